//! The Smith form of a small matrix modulo a multiple of its divisors, by gcd steps.
//!
//! See Hafner and McCurley, "Asymptotically fast triangularization of matrices over rings" (1991).

use super::matrix::{GcdStep, IntMatrix, IntRow};
use crate::bigint::{Int, check_if_long, gcd};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::DenseMatrix;

/// The gcds of `m` with the first elementary divisors; it divides all later ones.
pub(crate) fn divisors_modulo(ctx: &Context, a: &DenseMatrix, m: &Int) -> Result<Vec<Int>> {
    let residue = |i, j| a.row(i).view(j).mod_floor(m);
    let mut a = IntMatrix::from_fn(ctx, (a.rows(), a.cols()), residue)?;
    let mut chain = Vec::<Int>::new();
    while let Some(mut pivot_row) = take_pivot_row(&mut a) {
        for row in &mut a.rows {
            clear_last_entry(ctx, &mut pivot_row, row, m)?;
        }
        let mut divisor = gcd(&pivot_row[a.cols - 1], m);
        if !pivot_row.iter().all(|x| x.is_multiple_of(&divisor)) {
            // Column operations will make the pivot smaller.
            a.rows.push(pivot_row);
            a = a.transposed(ctx)?;
            continue;
        }
        a.cols -= 1;
        a.rows.iter_mut().for_each(|row| row.truncate(a.cols));
        for earlier in &mut chain {
            if !divisor.is_multiple_of(earlier) {
                ctx.check()?;
                let common = gcd(earlier, &divisor);
                divisor *= &*earlier / &common;
                *earlier = common;
            }
        }
        chain.push(divisor);
    }
    Ok(chain)
}

/// Takes out the last nonzero row, after swapping columns so that its last entry is not zero.
fn take_pivot_row(a: &mut IntMatrix) -> Option<IntRow> {
    a.rows.retain(|row| row.iter().any(|x| !x.is_zero()));
    let col = a.rows.last()?.iter().rposition(|x| !x.is_zero())?;
    a.rows.iter_mut().for_each(|row| row.swap(col, a.cols - 1));
    a.rows.pop()
}

/// Makes the last entry of `row` zero, and that of `pivot_row` the gcd of the two.
fn clear_last_entry(ctx: &Context, pivot_row: &mut [Int], row: &mut [Int], m: &Int) -> Result<()> {
    let (pivot, entry) = (&pivot_row[row.len() - 1], &row[row.len() - 1]);
    if entry.is_zero() {
        return Ok(());
    }
    let step = entry
        .exact_quotient(pivot)
        .ok_or_else(|| GcdStep::new(pivot, entry));
    for (x, y) in pivot_row.iter_mut().zip(row) {
        check_if_long(ctx, m)?;
        match &step {
            Ok(quotient) => y.sub_mul(quotient, x),
            Err(step) => {
                step.apply(x, y);
                *x = x.mod_floor(m);
            }
        }
        *y = y.mod_floor(m);
    }
    Ok(())
}
