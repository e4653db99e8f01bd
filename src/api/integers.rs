//! Lists of big integers, which are num-bigint's in the API and our own inside.

use num_bigint::BigInt;

use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;

pub(super) fn import(values: &[BigInt]) -> Vec<Int> {
    values.iter().map(Int::from).collect()
}

pub(super) fn export(ctx: &Context, values: Vec<Int>) -> Result<Vec<BigInt>> {
    ctx.collect(values.into_iter().map(|value| (&value).into()))
}
