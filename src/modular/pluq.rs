//! The PLUQ factorisation modulo m, as a value: rank profile, determinant, solutions and kernel.
//!
//! See Dumas, Pernet and Sultan, "Fast computation of the rank profile matrix and the generalized
//! Bruhat decomposition" (2017). All pivots are units, so modulo a power of the base the rank is that
//! modulo the base.

use super::binary;
use super::block_lu::BlockLu;
use super::elimination::{Goal, eliminate};
use super::outcome::{Echelon, OrFactor, RankProfile};
use super::word_lu::WordLu;
use crate::bigint::{Int, WordDivisor};
use crate::context::{Context, costs};
use crate::error::Result;
use crate::matmul::{ModMatrix, Modulus};
use crate::matrix::DenseMatrix;
use crate::matrix::assembly::{delta, table};

/// The factorisation in plain words neither polls nor uses threads.
const MAX_WORD_NANOS: f64 = 1e7;

/// How much of a factorisation is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    /// The rank profile and the determinant. An elimination that stores no `L` is quicker.
    Pivots,
    Factors,
}

pub(crate) struct Pluq {
    modulus: Int,
    echelon: Echelon,
    factors: Factors,
}

enum Factors {
    Dropped,
    Words(WordLu),
    Blocks(Box<BlockLu>),
}

impl Pluq {
    pub fn of(
        ctx: &Context,
        a: &DenseMatrix,
        modulus: Modulus,
        keep: Keep,
    ) -> Result<OrFactor<Self>> {
        match word_modulus(ctx, a, &modulus) {
            Some(m) => Ok(Self::in_words(a, m)),
            None => Self::in_blocks(ctx, a, modulus, keep),
        }
    }

    /// [`Self::of`] where no factor can be found.
    pub fn modulo_prime(
        ctx: &Context,
        a: &DenseMatrix,
        prime: impl Into<Int>,
        keep: Keep,
    ) -> Result<Self> {
        Ok(Self::of(ctx, a, Modulus::new(prime, 1), keep)?.expect("a prime has no proper factor"))
    }

    pub(super) fn in_words(a: &DenseMatrix, m: u64) -> OrFactor<Self> {
        let (lu, echelon) = WordLu::new(a, m)?;
        Ok(Self {
            modulus: m.into(),
            echelon,
            factors: Factors::Words(lu),
        })
    }

    pub(super) fn in_blocks(
        ctx: &Context,
        a: &DenseMatrix,
        modulus: Modulus,
        keep: Keep,
    ) -> Result<OrFactor<Self>> {
        Self::of_residues(ctx, ModMatrix::of(ctx, modulus, a)?, keep)
    }

    pub fn of_residues(ctx: &Context, mut matrix: ModMatrix, keep: Keep) -> Result<OrFactor<Self>> {
        let goal = match keep {
            Keep::Pivots => Goal::Complement,
            Keep::Factors => Goal::Factors,
        };
        let value = matrix.modulus().value.clone();
        let (echelon, ranks) = match eliminate(ctx, &mut matrix, goal)? {
            Ok(found) => found,
            Err(factor) => return Ok(Err(factor)),
        };
        let factors = match keep {
            Keep::Pivots => Factors::Dropped,
            Keep::Factors => {
                Factors::Blocks(BlockLu::new(ctx, matrix, &echelon.profile, &ranks)?.into())
            }
        };
        Ok(Ok(Self {
            modulus: value,
            echelon,
            factors,
        }))
    }

    pub fn rank(&self) -> usize {
        self.echelon.profile.rank
    }

    pub fn rank_profile(&self) -> &RankProfile {
        &self.echelon.profile
    }

    pub fn into_rank_profile(self) -> RankProfile {
        self.echelon.profile
    }

    /// The determinant of a square matrix, in `0..m`. Below full rank it is 0, which is right modulo
    /// the base.
    pub fn determinant(&self) -> Int {
        let profile = &self.echelon.profile;
        if profile.rank < profile.rows.len() {
            return Int::ZERO;
        }
        (self.minor() * permutation_sign(profile.cols.clone())).mod_floor(&self.modulus)
    }

    /// The determinant of the minor, in the orders of the profile.
    pub fn minor(&self) -> Int {
        let pivots = &self.echelon.pivots;
        match self.modulus.to().map(WordDivisor::new) {
            Some(m) => (pivots
                .iter()
                .fold(1, |product, x| m.product(product, x.residue(m))))
            .into(),
            None => (pivots.iter()).fold(Int::ONE, |product, x| product * x % &self.modulus),
        }
    }

    /// For each row of `b`, the weights in `0..m` of the combination of the pivot rows that agrees
    /// with it in the pivot columns. For an invertible matrix `a`, that is `x` with `x * a = b`.
    pub fn solve(&self, ctx: &Context, b: &DenseMatrix) -> Result<DenseMatrix> {
        let cols = &self.echelon.profile.cols[..self.rank()];
        match &self.factors {
            _ if b.rows() == 0 => DenseMatrix::zero(ctx, 0, cols.len()),
            Factors::Words(lu) => lu.solve(ctx, b, cols),
            Factors::Blocks(lu) => {
                lu.solve(ctx, &b.submatrix(ctx, &ctx.collect(0..b.rows())?, cols)?)
            }
            Factors::Dropped => unreachable!("the caller keeps the factors"),
        }
    }

    /// The inverse of the minor times the pivot rows, in the columns without a pivot.
    pub fn reduced_columns(&self, ctx: &Context) -> Result<DenseMatrix> {
        let RankProfile { rank, cols, .. } = &self.echelon.profile;
        match &self.factors {
            Factors::Words(lu) => Ok(lu.reduced_columns(*rank, cols.len())),
            Factors::Blocks(lu) => lu.reduced_columns(ctx),
            Factors::Dropped => unreachable!("the caller keeps the factors"),
        }
    }

    /// A basis of the columns that the pivot rows map to zero, with entries in `]-m, 1]`. Its rows at
    /// the columns without a pivot are the identity.
    pub fn right_kernel(&self, ctx: &Context) -> Result<DenseMatrix> {
        let RankProfile { rank, cols, .. } = &self.echelon.profile;
        let reduced = self.reduced_columns(ctx)?;
        let mut places = ctx.zeroed(cols.len())?;
        (cols.iter().enumerate()).for_each(|(k, &col)| places[col] = k);
        table(ctx, (cols.len(), cols.len() - rank), |i, j| {
            match places[i].checked_sub(*rank) {
                Some(k) => delta(k, j),
                None => -reduced.entry(places[i], j),
            }
        })
    }
}

/// The modulus, if plain words are quicker than the microkernel.
fn word_modulus(ctx: &Context, a: &DenseMatrix, modulus: &Modulus) -> Option<u64> {
    let (shape, bits) = ((a.rows(), a.cols()), modulus.value.bits());
    let fits = modulus.exponent == 1 && bits <= costs::WORD_PRIME_BITS;
    // Both ways reduce the entries, so their length does not count.
    let in_words = costs::word_pluq(shape, [0, bits], 0);
    let pays = || in_words < costs::elimination_modulo(ctx, shape, bits).min(MAX_WORD_NANOS);
    modulus
        .value
        .to()
        .filter(|_| fits && shape.0.min(shape.1) > 0 && pays())
}

/// The rank profile modulo `m >= 2`.
pub(crate) fn rank_profile(
    ctx: &Context,
    a: &DenseMatrix,
    m: &Int,
) -> Result<OrFactor<RankProfile>> {
    Ok(Pluq::of(ctx, a, Modulus::new(m.clone(), 1), Keep::Pivots)?.map(Pluq::into_rank_profile))
}

/// The rank modulo `m >= 2`.
pub(crate) fn rank(ctx: &Context, a: &DenseMatrix, m: &Int) -> Result<OrFactor<usize>> {
    if *m == Int::from(2) && a.rows().min(a.cols()) >= binary::MIN_SIZE {
        return binary::rank(ctx, a).map(Ok);
    }
    Ok(rank_profile(ctx, a, m)?.map(|profile| profile.rank))
}

/// The determinant of a square matrix, in `0..prime`.
pub(crate) fn determinant(ctx: &Context, a: &DenseMatrix, prime: i64) -> Result<Int> {
    Ok(Pluq::modulo_prime(ctx, a, prime, Keep::Pivots)?.determinant())
}

/// The sign of a permutation, by sorting it with transpositions.
pub(crate) fn permutation_sign(mut permutation: Vec<usize>) -> i32 {
    let mut sign = 1;
    for i in 0..permutation.len() {
        while permutation[i] != i {
            let image = permutation[i];
            permutation.swap(i, image);
            sign = -sign;
        }
    }
    sign
}
