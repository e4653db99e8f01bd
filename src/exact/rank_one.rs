//! The divisor of a matrix of rank one with long entries.

use crate::bigint::{Int, gcd_with_all, residue};
use crate::context::{Context, Meter};
use crate::error::Result;
use crate::matrix::{DenseMatrix, Slice};

/// The gcd of all entries if the rank is one, and otherwise `None`. The proof is that every row is
/// an integer multiple of one primitive row.
pub(crate) fn only_divisor(ctx: &Context, a: &DenseMatrix) -> Result<Option<Int>> {
    let mut rows = (0..a.rows())
        .map(|i| a.row(i))
        .filter(|row| row.count_nonzero() > 0);
    let Some(first) = rows.next() else {
        return Ok(None);
    };
    if rows
        .next_back()
        .is_some_and(|last| !may_be_parallel(first, last))
    {
        return Ok(None);
    }
    let col = (0..a.cols()).find(|&j| !first.is_zero(j));
    let col = col.expect("the row is not zero");
    let content = gcd_with_all(ctx, &first.get(col).abs(), first.iter())?;
    let primitive = ctx.map(0, 0..a.cols(), |j| Ok(&*first.view(j) / &content))?;
    let (mut meter, mut factors) = (Meter::new(ctx), ctx.with_capacity(a.rows())?);
    for row in a.nonempty_rows() {
        let factor = &*row.view(col) / &primitive[col];
        for (j, entry) in primitive.iter().enumerate() {
            meter.spend(factor.limbs() * entry.limbs())?;
            if &factor * entry != *row.view(j) {
                return Ok(None);
            }
        }
        factors.push(factor);
    }
    gcd_with_all(ctx, &content, factors).map(Some)
}

/// Nearly every two rows that are not parallel show it before any gcd: in their lowest words, or
/// modulo an odd number if those are zero.
fn may_be_parallel(x: Slice<'_>, y: Slice<'_>) -> bool {
    const ODD: u64 = u32::MAX as u64;
    let low = |i: usize, j: usize| x.limb(i, 0).wrapping_mul(y.limb(j, 0));
    let odd = |i: usize, j: usize| residue(&x.view(i), ODD) * residue(&y.view(j), ODD) % ODD;
    (1..x.len()).all(|j| match [low(j - 1, j), low(j, j - 1)] {
        [0, 0] => odd(j - 1, j) == odd(j, j - 1),
        [left, right] => left == right,
    })
}
