//! Rational solutions over a common denominator.

use crate::bigint::{Int, gcd_with_all};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::DenseMatrix;

/// Proven solutions over a common denominator: the least one, if all rows have a solution.
pub(crate) struct Solution {
    pub numerators: DenseMatrix,
    pub denominator: Int,
    /// False for a right-hand side that has no solution; its row is zero.
    pub solvable: Vec<bool>,
}

impl Solution {
    /// Over the least common denominator.
    pub fn cancelled(mut self, ctx: &Context) -> Result<Self> {
        let entries = self.numerators.nonempty_rows().flat_map(|row| row.iter());
        let common = gcd_with_all(ctx, &self.denominator, entries)?;
        if !common.is_one() {
            self.numerators = self.numerators.map(ctx, |_, _, x| x / &common)?;
            self.denominator /= common;
        }
        Ok(self)
    }
}
