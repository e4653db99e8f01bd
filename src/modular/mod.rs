//! Dense factorisations over Z/m: PLUQ, Krylov spaces, and the local Smith, Howell and semi-echelon
//! forms.

mod binary;
mod block_lu;
mod elimination;
mod howell;
mod inverse;
mod krylov;
mod local_smith;
mod outcome;
mod parts;
mod pluq;
#[cfg(test)]
mod proofs;
mod semi_echelon;
mod systems;
#[cfg(test)]
mod tests;
mod word_lu;
mod word_smith;

pub(crate) use binary::BitMatrix;
pub(crate) use elimination::{
    Goal, eliminate_residues, first_live_word, invert_panel, report_elimination,
};
pub(crate) use howell::{Addition, Howell, HowellOptions, howell};
pub(crate) use inverse::{inverse_mod, inverse_modulo_prime, inverse_of_residues};
pub(crate) use krylov::{Krylov, Operator, Sequence, krylov};
pub(crate) use local_smith::{
    Complement, Layout, Valuations, Whole, valuations, valuations_of_residues,
};
pub(crate) use outcome::{FactorFound, OrFactor, RankProfile};
pub(crate) use parts::by_coprime_parts;
pub(crate) use pluq::{Keep, Pluq, determinant, permutation_sign, rank, rank_profile};
pub(crate) use semi_echelon::{SemiEchelon, semi_echelon};
pub(crate) use systems::{
    determinant_mod, echelon_mod, kernel_modulo_prime, product_mod, require_prime, solve_mod,
};
pub(crate) use word_smith::{HALF_WORD_MODULUS, valuations_in_words};
