//! The divisor of a matrix of rank one with long entries.

use crate::bigint::{Int, gcd_with_all};
use crate::context::{Context, Meter};
use crate::error::Result;
use crate::matrix::{DenseMatrix, Slice};

/// The gcd of all entries if the rank is one, and otherwise `None`. The proof is that every row is
/// an integer multiple of one primitive row.
pub(crate) fn only_divisor(ctx: &Context, a: &DenseMatrix) -> Result<Option<Int>> {
    let Some(first) = a.nonempty_rows().find(|row| row.count_nonzero() > 0) else {
        return Ok(None);
    };
    if !may_be_parallel(first, a.row(a.rows() - 1)) {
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

/// Nearly every two rows that are not parallel show it in their lowest words, before any gcd.
fn may_be_parallel(x: Slice<'_>, y: Slice<'_>) -> bool {
    let product = |i: usize, j: usize| x.limb(i, 0).wrapping_mul(y.limb(j, 0));
    (1..x.len()).all(|j| product(j - 1, j) == product(j, j - 1))
}
