//! Dense factorisations over Z/m.

mod binary;
mod elimination;
mod invariants;
#[cfg(test)]
mod tests;

pub(crate) use elimination::{
    Goal, Split, eliminate, first_live_word, invert_panel, report_elimination,
};
pub(crate) use invariants::{
    Inverse, Profile, determinant, inverse_at, inverse_mod, packed_inverse, profile, rank,
};
