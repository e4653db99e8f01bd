//! Dense factorisations over Z/m: PLUQ, inverse, local Smith form and Howell form.

mod binary;
mod block_lu;
mod elimination;
mod howell;
mod inverse;
mod local_smith;
mod outcome;
mod pluq;
#[cfg(test)]
mod proofs;
#[cfg(test)]
mod tests;
mod word_lu;
mod word_smith;

pub(crate) use elimination::{
    Goal, eliminate_residues, first_live_word, invert_panel, report_elimination,
};
pub(crate) use howell::{Addition, Howell, HowellOptions, howell};
pub(crate) use inverse::{inverse_mod, inverse_modulo_prime};
pub(crate) use local_smith::{
    Complement, Layout, Valuations, Whole, valuations, valuations_of_residues,
};
pub(crate) use outcome::{FactorFound, OrFactor, RankProfile};
pub(crate) use pluq::{Keep, Pluq, determinant, permutation_sign, rank, rank_profile};
pub(crate) use word_smith::{HALF_WORD_MODULUS, valuations_in_words};
