//! The sparse path: the sparse LU takes what pivots it can, the dense functions get the connected
//! components of their Schur complement, and the pivot rows extend their answers.

mod cokernel;
mod elimination;
mod hermite;
mod kernel;
mod product;
#[cfg(test)]
mod proofs;
mod square;
mod systems;
#[cfg(test)]
mod tests;
mod wide;

pub(super) use cokernel::cokernel;
pub(super) use hermite::{hermite, hermite_with_transform, saturation};
pub(super) use kernel::kernel;
pub(super) use product::{on_sparse_rows, product};
pub(super) use square::{determinant, determinant_mod, smith_with_transforms};
pub(super) use systems::{rational_solutions, solutions, solutions_mod};
