//! The fractions that one long cyclic summand of the cokernel puts into an inverse.
//!
//! They are `u v / D` modulo 1, for a column `u` and a row `v`. Write `u` in digits `U`, and let row
//! `k` of `T` be `v` times the `k`-th power of the digits' base, modulo `D`. Then `C = U T / D` has the
//! same fractions but small entries, and modulo a prime it is one product of short integers.

use std::hash::Hasher;

use crate::bigint::{Int, invert};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::{ModMatrix, Modulus, Ring, sub_product};
use crate::matrix::{DenseMatrix, Entries, Slice};

const DIGIT_BITS: u64 = 16;

/// The matrix `C`. If `D` divides `A u`, then `A C` is integral.
pub(crate) struct Correction {
    pub(super) order: Int,
    row: Vec<Int>,
    /// `U`.
    digits: DenseMatrix,
    /// Row `k` of `T` times the base is row `k + 1` plus `D` times row `k` of this.
    quotients: DenseMatrix,
}

fn digit(x: &Int, k: usize) -> i64 {
    i64::from((x.limb(k / 4) >> (DIGIT_BITS * (k as u64 % 4))) as u16)
}

impl Correction {
    /// The number of digits of a residue modulo `order`.
    pub(super) fn depth(order: &Int) -> usize {
        order.bits().div_ceil(DIGIT_BITS) as usize
    }

    /// The entries of `C` are below 2 to this power.
    pub(super) fn bits(order: &Int) -> u64 {
        DIGIT_BITS + u64::from(Self::depth(order).next_power_of_two().ilog2())
    }

    /// The entries of `column` and `row` must lie in `0..order`.
    pub fn new(ctx: &Context, order: Int, column: &[Int], row: Vec<Int>) -> Result<Self> {
        let (n, depth) = (row.len(), Self::depth(&order));
        let shift = DIGIT_BITS * depth as u64;
        let expansions = ctx.map(n * depth * depth / 16, row.iter(), |x| {
            Ok((x << shift) / &order)
        })?;
        let digits = (0..n * depth).map(|at| digit(&column[at / depth], at % depth));
        let quotients = (0..depth * n).map(|at| digit(&expansions[at % n], depth - 1 - at / n));
        Ok(Self {
            digits: DenseMatrix::new(n, depth, Entries::Words(ctx.collect(digits)?)),
            quotients: DenseMatrix::new(depth, n, Entries::Words(ctx.collect(quotients)?)),
            order,
            row,
        })
    }

    pub(super) fn describe(&self, hasher: &mut dyn Hasher) {
        self.order.describe(hasher);
        self.row.iter().for_each(|x| x.describe(hasher));
        self.digits.describe(hasher);
    }

    /// `-C` modulo a narrow prime that does not divide the order.
    pub(super) fn negated(&self, ctx: &Context, prime: u64) -> Result<ModMatrix> {
        let (n, modulus) = (self.row.len(), Modulus::new(prime, 1));
        let inverse = invert(&self.order, &modulus.value).expect("a unit");
        // Each row of quotients makes way for the row of `T / D` that it follows from.
        let mut right = ModMatrix::of(ctx, modulus.clone(), &self.quotients)?;
        let (ring, rows) = right.narrow_rows_mut();
        let minus_base = ring.entry(&-(Int::ONE << DIGIT_BITS));
        let mut next = vec![0; rows[0].len()];
        ring.reduce(Slice::Big(&self.row), &mut next);
        ring.scale(ctx, &mut next, &ring.entry(&inverse))?;
        for row in rows {
            row.swap_with_slice(&mut next);
            ring.scale(ctx, &mut next, &ring.entry(&-Int::ONE))?;
            ring.subtract_multiple(ctx, &mut next, &minus_base, row)?;
        }
        let left = ModMatrix::of(ctx, modulus.clone(), &self.digits)?;
        let mut product = ModMatrix::zero(ctx, modulus, (n, n))?;
        sub_product(ctx, product.all_mut(), left.all(), &right.all().pack(ctx)?)?;
        Ok(product)
    }
}
