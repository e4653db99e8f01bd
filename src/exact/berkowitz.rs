//! The characteristic polynomial of a tiny matrix, without a division.
//!
//! S. J. Berkowitz, "On computing the determinant in small parallel time using a small number of
//! processors" (1984).

use super::matrix::IntMatrix;
use crate::bigint::Int;
use crate::context::{Context, Meter};
use crate::error::Result;
use crate::matrix::DenseMatrix;

/// The coefficients, from the constant term up.
pub(crate) fn berkowitz(ctx: &Context, a: &DenseMatrix) -> Result<Vec<Int>> {
    let (n, rows, mut meter) = (a.rows(), IntMatrix::of(ctx, a)?.rows, Meter::new(ctx));
    // The polynomial of the leading block, from its highest term down.
    let mut reversed = vec![Int::ONE];
    let (mut column, mut next) = (vec![Int::ZERO; n], vec![Int::ZERO; n]);
    for k in 0..n {
        // The weights of the closed walks from `k` through the leading block, by length.
        let mut walks = vec![rows[k][k].clone()];
        (column.iter_mut().zip(&rows[..k])).for_each(|(x, row)| x.clone_from(&row[k]));
        for step in 0..k {
            for i in if step + 1 < k { 0 } else { k }..=k {
                next[i].clear();
                (rows[i].iter().zip(&column[..k])).for_each(|(x, y)| next[i].add_mul(x, y));
                meter.spend(k * next[i].limbs().pow(2))?;
            }
            walks.push(next[k].clone());
            std::mem::swap(&mut column, &mut next);
        }
        reversed.push(Int::ZERO);
        for i in (1..=k + 1).rev() {
            let (earlier, rest) = reversed.split_at_mut(i);
            (earlier.iter().rev().zip(&walks)).for_each(|(x, walk)| rest[0].sub_mul(x, walk));
            meter.spend(k * rest[0].limbs().pow(2))?;
        }
    }
    reversed.reverse();
    Ok(reversed)
}
