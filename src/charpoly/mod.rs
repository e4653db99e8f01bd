//! Characteristic and minimal polynomials, over Z and modulo a prime.

mod blocks;
mod bounds;
mod characteristic;
mod evaluation;
mod giant_steps;
mod minimal;
mod modular;
#[cfg(test)]
mod proofs;
mod repeats;
mod shared;
mod sparse;
mod square;
#[cfg(test)]
mod tests;
mod wiedemann;

pub(crate) use blocks::{charpoly_mod, minpoly_mod};
pub(crate) use bounds::{coefficient_bits, row_norm};
pub(crate) use characteristic::{charpoly, minpoly};
pub(crate) use minimal::{minimal_image, proven_annihilator};
pub(crate) use square::Square;
