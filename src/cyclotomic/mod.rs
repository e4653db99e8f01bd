//! Matrices over the ring of integers of a cyclotomic field, of which Z is the smallest.
//!
//! With the conductor `n`, an entry is `n` integers side by side: the coefficients of the powers of a
//! primitive `n`-th root of unity. Modulo a prime that is 1 modulo `n`, such a matrix is `phi(n)` ordinary
//! ones, so every operation here is multimodular.

mod certified;
mod echelon;
mod field;
mod invariants;
mod matrix;
#[cfg(test)]
mod proofs;

pub(crate) use echelon::{Combinations, relations, semi_echelon_form};
pub(crate) use field::Field;
pub(crate) use invariants::{charpoly, determinant, krylov_rank, minpoly, product};
pub(crate) use matrix::CycMatrix;
