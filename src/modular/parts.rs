//! Starting again for coprime parts of a modulus, once a pivot has shown a factor of it.

use super::outcome::FactorFound;
use crate::bigint::{Int, coprime_base, invert, remove_factor};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::Modulus;
use crate::matrix::DenseMatrix;

/// Joins by the CRT what `piece` gives for each part, with entries in `0..m`. `None` if one has none.
pub(crate) fn by_coprime_parts(
    ctx: &Context,
    modulus: &Modulus,
    FactorFound(factor): FactorFound,
    piece: &mut dyn FnMut(Modulus) -> Result<Option<DenseMatrix>>,
) -> Result<Option<DenseMatrix>> {
    let (mut joined, mut known) = (None::<DenseMatrix>, Int::ONE);
    for base in coprime_base(ctx, [&modulus.base / &factor, factor])? {
        let exponent = remove_factor(&mut modulus.value.clone(), &base);
        let part = Modulus::new(base, exponent);
        let Some(piece) = piece(part.clone())? else {
            return Ok(None);
        };
        let scale = invert(&known, &part.value).expect("the parts are coprime");
        let join =
            |i, j, x: Int| ((piece.entry(i, j) - &x) * &scale).mod_floor(&part.value) * &known + x;
        joined = Some(match joined {
            Some(earlier) => earlier.map(ctx, join)?,
            None => piece,
        });
        known *= part.value;
    }
    Ok(joined)
}
