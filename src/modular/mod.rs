//! Linear algebra over Z/m, all of it on packed products of small integers.

mod binary;
mod digit_product;
mod divisor;
mod elimination;
mod fused;
mod integer_product;
mod invariants;
mod kernel;
mod lane_product;
mod limbs;
mod long_product;
mod product;
#[cfg(test)]
mod proofs;
mod radix;
mod residues;
mod ring;
mod signed;
mod strassen;
#[cfg(test)]
mod tests;
mod tuning;
mod update;

pub(crate) use digit_product::DigitMatrix;
pub(crate) use elimination::{
    Goal, Split, eliminate, first_live_word, invert_panel, report_elimination,
};
pub(crate) use integer_product::{IntegerFactor, multiply, plain_product};
pub(crate) use invariants::{
    Inverse, Profile, determinant, inverse_at, inverse_mod, profile, rank,
};
pub(crate) use kernel::{Kernel, TILE_COLS, TILE_ROWS};
pub(crate) use lane_product::{Four, LANES, Lanewise, MAX_LANE_FACTOR_BITS, Numbers};
pub(crate) use radix::{MAX_BASE, MAX_NARROW_BASE, Radix};
pub(crate) use residues::Residues;
pub(crate) use ring::{LongRing, Modulus, NarrowRing, Ring, Width, WordRing, with_ring};
pub(crate) use tuning::{TASK_ROWS, elimination_nanos};
pub(crate) use update::{Row, Update, swap_entries};
