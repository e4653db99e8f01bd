//! The determinant with its sign.

use std::mem::{swap, take};

use crate::bigint::{ExactDivisor, Int, is_small_prime, residue};
use crate::context::{Context, Meter};
use crate::divisors::elementary_divisors;
use crate::error::Result;
use crate::lifting::solve;
use crate::matmul::MAX_NARROW_BASE;
use crate::matrix::{DenseMatrix, Matrix, Slice};
use crate::modular;

/// Up to this size, primes and lifting do not pay.
fn max_small_rows(a: &DenseMatrix) -> usize {
    match a.bits() {
        ..=16 => 26,
        17..=64 => 16,
        _ => 10,
    }
}

pub(crate) fn determinant(ctx: &Context, a: &DenseMatrix) -> Result<Int> {
    a.require_square("A")?;
    let n = a.rows();
    let (below, above) = bandwidths(ctx, a)?;
    if below == 0 || above == 0 {
        let times_pivot = |product, i| ctx.check().map(|()| product * a.entry(i, i));
        (0..n).try_fold(Int::ONE, times_pivot)
    } else if below * above <= n / 4 || n <= max_small_rows(a) {
        fraction_free(ctx, a)
    } else {
        from_divisors(ctx, a)
    }
}

/// How far from the diagonal the nonzero entries lie, below it and above it.
fn bandwidths(ctx: &Context, a: &DenseMatrix) -> Result<(usize, usize)> {
    let (n, mut below, mut above) = (a.rows(), 0, 0);
    for (i, row) in a.nonempty_rows().enumerate() {
        ctx.check()?;
        let first = (0..i.saturating_sub(below)).find(|&j| !row.is_zero(j));
        let last = (i + above + 1..n).rfind(|&j| !row.is_zero(j));
        (below, above) = (
            first.map_or(below, |j| i - j),
            last.map_or(above, |j| j - i),
        );
    }
    Ok((below, above))
}

/// A row that Bareiss's elimination has not made a pivot row yet.
struct Row<'a> {
    original: Slice<'a>,
    /// Empty until a step changes it.
    entries: Vec<Int>,
    /// The step after the last that changed it. Those that meet a zero would only scale it.
    level: usize,
}

impl Row<'_> {
    fn is_zero(&self, col: usize) -> bool {
        (self.entries.get(col)).map_or_else(|| self.original.is_zero(col), Int::is_zero)
    }

    fn entries(&mut self) -> &mut Vec<Int> {
        if self.entries.is_empty() {
            self.entries.extend(self.original.iter());
        }
        &mut self.entries
    }
}

/// Bareiss's elimination, which skips zeros.
pub(super) fn fraction_free(ctx: &Context, a: &DenseMatrix) -> Result<Int> {
    let untouched = |original| Row {
        original,
        entries: Vec::new(),
        level: 0,
    };
    let mut rows: Vec<_> = a.nonempty_rows().map(untouched).collect();
    let (mut minor, mut negated, mut meter) = (Int::ONE, false, Meter::new(ctx));
    let (mut divisors, mut scratch) = (Vec::new(), Int::ZERO);
    for col in 0..a.rows() {
        let Some(offset) = rows[col..].iter().position(|row| !row.is_zero(col)) else {
            return Ok(Int::ZERO);
        };
        rows.swap(col, col + offset);
        divisors.push(ExactDivisor::from(&minor));
        let (mut pivot_row, level) = (take(rows[col].entries()), rows[col].level);
        let is_negative = pivot_row[col].is_negative();
        negated ^= (offset > 0) ^ is_negative;
        for x in pivot_row[col..].iter_mut().filter(|x| !x.is_zero()) {
            if level < col {
                *x *= &minor;
                x.divide_exactly(&divisors[level]);
            }
            if is_negative {
                x.negate();
            }
            meter.spend(minor.limbs() * x.limbs())?;
        }
        minor = take(&mut pivot_row[col]);
        for row in rows[col + 1..].iter_mut().filter(|row| !row.is_zero(col)) {
            let (factor, divisor) = (take(&mut row.entries()[col]), &divisors[row.level]);
            let pairs = row.entries.iter_mut().zip(&pivot_row).skip(col + 1);
            for (x, y) in pairs.filter(|(x, y)| !(x.is_zero() && y.is_zero())) {
                scratch.clear();
                scratch.add_mul(x, &minor);
                scratch.sub_mul(&factor, y);
                scratch.divide_exactly(divisor);
                swap(x, &mut scratch);
                meter.spend(minor.limbs() * x.limbs())?;
            }
            row.level = col + 1;
        }
    }
    Ok(if negated { -minor } else { minor })
}

/// The elementary divisors give its size, and one residue its sign.
pub(super) fn from_divisors(ctx: &Context, a: &DenseMatrix) -> Result<Int> {
    let first = modular::determinant(ctx, a, MAX_NARROW_BASE)?;
    // One vector in the kernel is far cheaper than the divisors.
    if first.is_zero() && solve(ctx, a, &DenseMatrix::zero(ctx, 0, a.cols())?)?.is_none() {
        return Ok(Int::ZERO);
    }
    let divisors = elementary_divisors(ctx, &Matrix::Dense(a.clone()))?;
    let size =
        (divisors.iter()).try_fold(Int::ONE, |product, d| ctx.check().map(|()| product * d))?;
    let shows_sign = |&p: &u32| is_small_prime(p) && residue(&size, p.into()) != 0;
    let prime = (MAX_NARROW_BASE as u32..)
        .find(shows_sign)
        .expect("a prime that is no factor");
    let value = match first.is_zero() {
        true => modular::determinant(ctx, a, prime.into())?,
        false => first,
    };
    Ok(if value == residue(&size, prime.into()).into() {
        size
    } else {
        -size
    })
}
