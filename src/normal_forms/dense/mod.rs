//! Bases for a dense matrix of any shape and rank. `doc/algorithms.md` describes the methods.

mod additions;
mod blocks;
mod cokernel;
mod determinant;
mod diagonal;
mod free;
mod hermite;
mod hermite_basis;
mod lattice;
mod plan;
mod points;
#[cfg(test)]
mod proofs;
mod relations;
mod rounding;
mod smith;
mod systems;
#[cfg(test)]
mod tests;

pub(crate) use cokernel::{Cokernel, cokernel};
pub(crate) use determinant::determinant;
pub(crate) use free::saturation;
pub(crate) use hermite::{hermite, hermite_with_transform};
pub(crate) use relations::kernel_mod;
pub(crate) use smith::smith_with_transforms;
pub(crate) use systems::{kernel, solutions};
