//! The Schur complement of a triangle of unit pivots, as a black box that is never written out.
//!
//! The pivots are those of structured elimination, from [`super::search`].
//! A column of the complement is then one forward substitution, a row one
//! backward substitution, and so is any combination of them. Compare Bouillaguet and Delaplace,
//! "Sparse Gaussian elimination modulo p: an update", 2016.

use super::black_box::{BlackBox, SKETCH, Sketch};
use super::search::{Pivoting, Search};
use super::sparse_rows::{SparseRows, poll};
use crate::context::Context;
use crate::error::Result;
use crate::random::Random;

/// A pivot row is refused if its squared norm in the kept columns seems larger. That keeps most of
/// the complement in 16-bit lanes.
const MAX_NORM: f32 = (1 << 25) as f32;

pub(super) struct Schur {
    /// The rows and columns of the pivots. No such row has an entry in the column of a later one.
    pub triangle: Vec<(u32, u32)>,
    /// The other rows, in the order of the black box.
    pub others: Vec<u32>,
    /// How often a pivot row was refused for its norm.
    pub refusals: usize,
    /// The map from the kept columns to the other rows.
    pub forward: BlackBox,
    pub backward: BlackBox,
}

/// Random signs, always the same for a `place`.
pub(super) fn signs(place: usize) -> Sketch {
    let word = Random::new(place as u64).word();
    std::array::from_fn(|lane| 1 - 2 * (word >> lane & 1) as i32)
}

impl Schur {
    pub fn new(ctx: &Context, piece: &SparseRows<i32>) -> Result<Self> {
        let search = short_pivots(ctx, piece)?;
        let (kept, pivots) = (search.kept.len(), search.triangle.len());
        let mut nodes = ctx.zeroed::<u32>(piece.cols)?;
        let pivot_cols = search.triangle.iter().map(|(_, col)| col);
        (search.kept.iter().chain(pivot_cols).zip(0..)).for_each(|(&j, k)| nodes[j as usize] = k);
        let shape = (kept, pivots, search.others.len());
        let forward = BlackBox::new(ctx, shape, |edge| {
            for (k, &(i, pivot_col)) in search.triangle.iter().enumerate() {
                poll(ctx, k)?;
                let row = &piece.rows[i as usize];
                let unit = row[row.partition_point(|&(j, _)| j < pivot_col)].1;
                for &(j, value) in row.iter().filter(|&&(j, _)| j != pivot_col) {
                    edge(nodes[j as usize], (kept + k) as u32, -unit * value);
                }
            }
            for (k, &i) in search.others.iter().enumerate() {
                poll(ctx, k)?;
                for &(j, value) in &piece.rows[i as usize] {
                    edge(nodes[j as usize], (piece.cols + k) as u32, value);
                }
            }
            Ok(())
        })?;
        Ok(Self {
            triangle: search.triangle,
            others: search.others,
            refusals: search.refusals,
            backward: forward.transposed(ctx)?,
            forward,
        })
    }
}

/// The pivots of the shortest rows.
pub(super) fn short_pivots(ctx: &Context, piece: &SparseRows<i32>) -> Result<Search> {
    let values = ctx.filled(piece.cols, [0.0; SKETCH])?;
    Search::run(ctx, piece, &mut Shortest { piece, values })
}

/// The cost of a row is its norm in the kept columns. That comes from random `values` there, which
/// see cancellation as no count of entries would.
struct Shortest<'a> {
    piece: &'a SparseRows<i32>,
    values: Vec<[f32; SKETCH]>,
}

impl Shortest<'_> {
    fn sum(&self, i: u32) -> [f32; SKETCH] {
        let mut sums = [0.0; SKETCH];
        for &(col, factor) in &self.piece.rows[i as usize] {
            let terms = sums.iter_mut().zip(&self.values[col as usize]);
            terms.for_each(|(sum, value)| *sum += factor as f32 * value);
        }
        sums
    }
}

impl Pivoting for Shortest<'_> {
    fn cost(&self, i: u32) -> Option<u64> {
        let norm = self.sum(i).iter().map(|x| x * x).sum::<f32>() / SKETCH as f32;
        (norm <= MAX_NORM).then(|| norm.to_bits().into())
    }

    fn close(&mut self, col: u32, pivot: Option<(u32, i32)>) {
        self.values[col as usize] = match pivot {
            Some((i, unit)) => self.sum(i).map(|sum| -unit as f32 * sum),
            None => signs(col as usize).map(|sign| sign as f32),
        };
    }
}
