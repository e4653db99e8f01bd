//! What an elimination modulo m finds.

use crate::bigint::Int;

/// A proper factor of the base, shown by a pivot that is neither a unit nor a multiple of it.
#[derive(Debug)]
pub(crate) struct FactorFound(pub Int);

/// The answer of an algorithm that takes the base for a prime, or the proof that it is none.
pub(crate) type OrFactor<T> = Result<T, FactorFound>;

/// The row rank profile, which is the first independent rows, and columns that make them an
/// invertible minor.
pub(crate) struct RankProfile {
    pub rank: usize,
    /// The rows of the minor, then the others, each ascending.
    pub rows: Vec<usize>,
    /// The columns of the pivots in their order, then the others.
    pub cols: Vec<usize>,
}

/// The pivots of an elimination.
pub(crate) struct Echelon {
    pub profile: RankProfile,
    /// The product of the pivots is the determinant of the minor in the orders of the profile.
    pub pivots: Vec<Int>,
}
