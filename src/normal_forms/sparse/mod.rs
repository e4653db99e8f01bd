//! The sparse path: unit pivots are eliminated and recorded, the dense functions get the connected
//! components of their Schur complement, and the record extends their answers.

mod cokernel;
mod elimination;
mod hermite;
mod product;
mod square;
mod systems;
#[cfg(test)]
mod tests;
mod wide;

pub(super) use cokernel::cokernel;
pub(super) use hermite::{hermite, hermite_with_transform, saturation};
pub(super) use product::product;
pub(super) use square::{determinant, smith_with_transforms};
pub(super) use systems::{kernel, solutions};
