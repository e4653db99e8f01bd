//! Matrices of fractions.

use super::call::Outcome;
use super::matrix_in::EdimMatrix;
use crate::context::Context;
use crate::matrix::RationalMatrix;

/// A matrix of fractions in lowest terms. What its accessors return belongs to it, and lasts until
/// it is freed. They return null for null.
pub struct EdimFractions {
    numerators: Box<EdimMatrix>,
    denominators: Box<EdimMatrix>,
    indices: Vec<u32>,
    common_denominator: Box<EdimMatrix>,
}

impl EdimFractions {
    pub(super) fn new(ctx: &Context, x: RationalMatrix) -> Outcome<Box<Self>> {
        Ok(Box::new(Self {
            numerators: EdimMatrix::owning(ctx, x.numerators)?,
            denominators: EdimMatrix::list(x.denominators),
            indices: x.denominator_index,
            common_denominator: EdimMatrix::list([x.common_denominator]),
        }))
    }
}

/// The matrix of the numerators.
#[unsafe(no_mangle)]
pub extern "C" fn edim_fractions_numerators(x: Option<&EdimFractions>) -> Option<&EdimMatrix> {
    Some(&x?.numerators)
}

/// A list of the denominators, all positive. Many entries share each.
#[unsafe(no_mangle)]
pub extern "C" fn edim_fractions_denominators(x: Option<&EdimFractions>) -> Option<&EdimMatrix> {
    Some(&x?.denominators)
}

/// For each entry, row after row, the position of its denominator in that list.
#[unsafe(no_mangle)]
pub extern "C" fn edim_fractions_indices(x: Option<&EdimFractions>) -> *const u32 {
    x.map_or(std::ptr::null(), |x| x.indices.as_ptr())
}

/// The lcm of the denominators of all entries.
#[unsafe(no_mangle)]
pub extern "C" fn edim_fractions_lcm(x: Option<&EdimFractions>) -> Option<&EdimMatrix> {
    Some(&x?.common_denominator)
}

/// Frees a matrix of fractions. Null is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn edim_fractions_free(x: Option<Box<EdimFractions>>) {
    drop(x);
}
