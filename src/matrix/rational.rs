//! Matrices of fractions.

use std::sync::OnceLock;

use num_bigint::BigInt;

use super::DenseMatrix;
use crate::bigint::Int;

/// A matrix of fractions in lowest terms, with positive denominators.
#[derive(Clone, Debug)]
pub struct RationalMatrix {
    pub(crate) numerators: DenseMatrix,
    /// Few distinct denominators occur, so entries point into a table of them.
    pub(crate) denominators: Vec<Int>,
    pub(crate) denominator_index: Vec<u32>,
    pub(crate) common_denominator: Int,
    /// The denominators and their lcm in the public type, once they are asked for.
    pub(crate) exported: OnceLock<(Vec<BigInt>, BigInt)>,
}

impl RationalMatrix {
    /// The numerators.
    pub fn numerators(&self) -> &DenseMatrix {
        &self.numerators
    }

    /// The denominator of an entry, counted from 0. Panics outside the matrix.
    pub fn denominator(&self, row: usize, col: usize) -> &BigInt {
        let cols = self.numerators.cols();
        assert!(col < cols);
        &self.exported().0[self.denominator_index[row * cols + col] as usize]
    }

    /// The lcm of all denominators.
    pub fn common_denominator(&self) -> &BigInt {
        &self.exported().1
    }

    fn exported(&self) -> &(Vec<BigInt>, BigInt) {
        self.exported.get_or_init(|| {
            let denominators = self.denominators.iter().map(BigInt::from).collect();
            (denominators, (&self.common_denominator).into())
        })
    }
}
