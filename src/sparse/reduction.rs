//! A sparse matrix over Z as a diagonal and a few dense blocks, from the sparse LU.
//!
//! Divisors need only the equivalence class. So what the LU leaves may be split into components,
//! divided and transposed, which mostly lets the LU go on.

use super::complement::Filled;
use super::duplicates::drop_duplicates;
use super::lu::{Leftover, SparseLu};
use super::round::Round;
use super::rows::{remove_content, to_dense};
use super::sampling::{Exponent, SampledSchur};
use super::sparse_rows::{SparseRows, poll};
use super::triangle::Choice;
use super::tuning::*;
use super::{Domain, dense, euclid};
use crate::bigint::Int;
use crate::context::{Context, costs};
use crate::error::Result;
use crate::matrix::{DenseMatrix, SparseMatrix, Work};

/// A part that has lost one line in so many gets another LU.
const SHRINKAGE: usize = 8;

/// A block-diagonal matrix, without its zeros.
#[derive(Default)]
pub(crate) struct Reduction {
    /// The size of an identity block.
    pub units: usize,
    /// Single entries, all greater than 1, in any order.
    pub diagonal: Vec<Int>,
    pub blocks: Vec<Block>,
    /// With [`Choice::Short`], the parts that are left in place of blocks, each with its scale.
    pub growing: Vec<(Int, SparseRows)>,
}

/// The product of a positive `scale` and a matrix without a zero row or column.
pub(crate) struct Block {
    pub scale: Int,
    pub matrix: DenseMatrix,
}

/// The rows and columns of some pivots.
pub(crate) type Minor = Vec<(usize, usize)>;

/// What a reduction is for.
#[derive(Clone, Copy)]
pub(crate) struct Purpose<'a> {
    /// What will be done with the dense blocks.
    pub work: Work,
    /// A caller that goes on modulo a number asks for [`Choice::Short`].
    pub choice: Choice,
    /// A way to find the last divisor of a sample, if the work is over Z anyway.
    pub exponent: Option<Exponent<'a>>,
}

/// A matrix that is equivalent to `a` over Z.
pub(crate) fn reduce(ctx: &Context, a: &SparseMatrix, purpose: Purpose<'_>) -> Result<Reduction> {
    let mut parts = Parts::new(ctx, purpose);
    parts
        .pending
        .push((SparseRows::new(ctx, a)?, Int::ONE, Method::Lu));
    parts.finish()
}

/// [`reduce`] for a matrix without an empty row or column, and a unimodular minor.
pub(crate) fn reduce_with_pivots(
    ctx: &Context,
    a: &SparseMatrix,
    purpose: Purpose<'_>,
) -> Result<(Reduction, Minor)> {
    let mut parts = Parts::new(ctx, purpose);
    let lu = parts.factorised(SparseRows::new(ctx, a)?)?;
    let place = |(i, j)| if a.rows() >= a.cols() { (i, j) } else { (j, i) };
    let pivots = ctx.collect(lu.pivots.iter().map(|pivot| place((pivot.row, pivot.col))))?;
    parts.accept_lu(lu, &Int::ONE)?;
    Ok((parts.finish()?, pivots))
}

/// The methods for a part, in the order in which they are tried.
#[derive(Clone, Copy, PartialEq)]
enum Method {
    Lu,
    /// Unit pivots in dense rows.
    DenseRows,
    /// Pivots of any size.
    Euclid,
}

struct Parts<'a> {
    ctx: &'a Context,
    purpose: Purpose<'a>,
    done: Reduction,
    /// The parts that wait, each with its scale, and the first method that has not had its turn.
    pending: Vec<(SparseRows, Int, Method)>,
}

impl<'a> Parts<'a> {
    fn new(ctx: &'a Context, purpose: Purpose<'a>) -> Self {
        Self {
            ctx,
            purpose,
            done: Reduction::default(),
            pending: Vec::new(),
        }
    }

    fn finish(mut self) -> Result<Reduction> {
        let ctx = self.ctx;
        while let Some((piece, scale, method)) = self.pending.pop() {
            let (order, is_wide) = (piece.order(), piece.rows.len() < piece.cols);
            for (count, mut part) in piece.components(ctx)?.enumerate() {
                poll(ctx, count)?;
                let content = remove_content(ctx, &mut part.rows)?;
                // The LU stops at a wide matrix, and counts the lines of other components against it.
                let has_changed = is_wide || SHRINKAGE * (order - part.order()) > order;
                let is_new = !content.is_one() || method == Method::DenseRows && has_changed;
                let method = if is_new { Method::Lu } else { method };
                let scale = &scale * content;
                if part.order() == 1 {
                    self.record(&scale, 1)?;
                } else if part.reduce_laplacian(ctx)? {
                    self.accept(Round::of_units(0, part), &scale, method)?;
                } else if self.is_quicker_dense(&part) {
                    self.push_dense_block(part, &scale)?;
                } else if method == Method::Lu && part.order() > TINY_ORDER {
                    self.accept_lu(self.factorised(part)?, &scale)?;
                } else if self.purpose.choice == Choice::Short && part.order() > TINY_ORDER {
                    self.done.growing.push((scale, part));
                } else {
                    self.single_pivots(part.tall(ctx)?, &scale, method)?;
                }
            }
        }
        Ok(self.done)
    }

    fn factorised(&self, piece: SparseRows) -> Result<SparseLu> {
        let (ctx, Purpose { work, choice, .. }) = (self.ctx, self.purpose);
        SparseLu::without_factors(ctx, Domain::Integers, piece.tall(ctx)?, choice, work)
    }

    /// Records the pivots of an LU, and those that samples find in its black box.
    fn accept_lu(&mut self, lu: SparseLu, scale: &Int) -> Result<()> {
        let Leftover {
            units,
            rest,
            filled,
        } = lu.into_leftover();
        self.record(scale, units)?;
        let round = filled
            .map(|filled| self.round_of(filled))
            .transpose()?
            .flatten();
        match round.filter(|round| round.is_substantial(rest.cols)) {
            Some(round) => self.accept(round, scale, Method::Lu),
            None => self.accept(Round::of_units(0, rest), scale, Method::DenseRows),
        }
    }

    /// Samples a large complement, and writes out a small one. `None` if its entries are too long, or
    /// if it is better held as residues.
    fn round_of(&self, filled: Filled) -> Result<Option<Round>> {
        let (is_tall, entries, exponent) = (filled.is_tall, filled.entries, self.purpose.exponent);
        let rest = SampledSchur::with_combinations(self.ctx, &filled.schur, filled.combinations)?;
        if self.purpose.choice == Choice::Short && entries > MAX_WRITTEN_FOR_RESIDUES {
            let sampled = is_tall.then(|| rest.divisors(exponent));
            Ok(sampled.transpose()?.flatten().map(|(round, _)| round))
        } else if is_tall || entries > MAX_WRITTEN {
            rest.eliminate(exponent)
        } else {
            rest.written_out(entries)
        }
    }

    /// Takes pivots one by one, in dense rows or by Euclid's algorithm, if that is worth it.
    fn single_pivots(&mut self, piece: SparseRows, scale: &Int, method: Method) -> Result<()> {
        let (ctx, sparsity, modular_nanos) =
            (self.ctx, piece.sparsity(), self.modular_nanos(&piece));
        let is_dense = sparsity < DENSE_SPARSITY && piece.rows.len() > TINY_ORDER;
        if method != Method::Euclid && is_dense && piece.is_short() && piece.has_unit() {
            if modular_nanos >= costs::DENSE_ROUND * piece.area() as f64 * piece.order() as f64 {
                return self.accept(dense::best_round(ctx, piece)?, scale, Method::Euclid);
            }
        } else if (piece.order() <= TINY_ORDER || sparsity >= FULL_SPARSITY)
            && let Some(round) = euclid::round(ctx, &piece, modular_nanos, None)?
        {
            // Rows that were too dense for units stay so.
            let next = if method == Method::Euclid && is_dense {
                method
            } else {
                Method::Lu
            };
            return self.accept(round, scale, next);
        }
        self.push_dense_block(piece, scale)
    }

    fn modular_nanos(&self, piece: &SparseRows) -> f64 {
        modular_nanos(self.ctx, self.purpose.work, (piece.rows.len(), piece.cols))
    }

    /// Whether the dense engine is through before another round would be.
    fn is_quicker_dense(&self, piece: &SparseRows) -> bool {
        piece.order() > TINY_ORDER
            && self.modular_nanos(piece) < costs::SPARSE_ROUND * piece.nonzeros() as f64
    }

    /// Records the pivots of a round, and queues the rest.
    fn accept(&mut self, round: Round, scale: &Int, next: Method) -> Result<()> {
        self.record(scale, round.units)?;
        for (count, pivot) in round.diagonal.into_iter().enumerate() {
            poll(self.ctx, count)?;
            self.record(&(scale * pivot), 1)?;
        }
        if round.rest.nonzeros() > 0 {
            self.ctx.grow(&mut self.pending, 1)?;
            self.pending.push((round.rest, scale.clone(), next));
        }
        Ok(())
    }

    fn record(&mut self, entry: &Int, count: usize) -> Result<()> {
        if entry.is_unit() {
            self.done.units += count;
            return Ok(());
        }
        let diagonal = &mut self.done.diagonal;
        (self.ctx).require_memory(count.saturating_mul(8 * entry.limbs()))?;
        self.ctx.grow(diagonal, count)?;
        diagonal.resize(diagonal.len() + count, entry.abs());
        Ok(())
    }

    fn push_dense_block(&mut self, piece: SparseRows, scale: &Int) -> Result<()> {
        let piece = drop_duplicates(self.ctx, piece)?.tall(self.ctx)?;
        let (scale, matrix) = (scale.clone(), to_dense(self.ctx, &piece.rows, piece.cols)?);
        self.done.blocks.push(Block { scale, matrix });
        Ok(())
    }
}
