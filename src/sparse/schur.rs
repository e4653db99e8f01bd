//! The Schur complement of a triangle of unit pivots, as a black box that is never written out.
//!
//! The pivots are those of structured elimination, as in [`super::substitution`], but found from
//! the pattern alone. A column of the complement is then one forward substitution, a row one
//! backward substitution, and so is any combination of them. Compare Bouillaguet and Delaplace,
//! "Sparse Gaussian elimination modulo p: an update", 2016.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::black_box::{BlackBox, SKETCH, Sketch};
use super::pattern::Pattern;
use super::round::PHASE;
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
    /// Whether a pivot was refused for its norm.
    pub was_limited: bool,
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
        let search = PivotSearch::run(ctx, piece)?;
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
            was_limited: search.was_limited,
            backward: forward.transposed(ctx)?,
            forward,
        })
    }
}

/// The pivots, kept columns and other rows, in the order of closing, which keeps neighbours close.
#[derive(Default)]
pub(super) struct PivotSearch {
    pub triangle: Vec<(u32, u32)>,
    kept: Vec<u32>,
    others: Vec<u32>,
    was_limited: bool,
}

impl PivotSearch {
    /// Takes the shortest pivot row that is ready. Its norm comes from random values at the kept
    /// columns, which see cancellation as no count of entries would.
    pub fn run(ctx: &Context, piece: &SparseRows<i32>) -> Result<Self> {
        let (mut search, mut pattern) = (Self::default(), Pattern::new(ctx, piece)?);
        let mut values = ctx.filled(piece.cols, [0f32; SKETCH])?;
        let sum = |i: u32, values: &[[f32; SKETCH]]| {
            let mut sums = [0.0; SKETCH];
            for &(col, factor) in &piece.rows[i as usize] {
                let terms = sums.iter_mut().zip(&values[col as usize]);
                terms.for_each(|(sum, value)| *sum += factor as f32 * value);
            }
            sums
        };
        let mut is_placed = ctx.filled(piece.rows.len(), false)?;
        let mut woken = ctx.collect(0..piece.rows.len() as u32)?;
        let mut ready = BinaryHeap::new();
        for closed in 0..=piece.cols {
            if closed % 1024 == 0 {
                ctx.advance_untimed(PHASE, closed as f64 / piece.cols as f64)?;
            }
            for i in woken.drain(..).filter(|&i| pattern.is_ready(i)) {
                if pattern.is_pivot_row(i) {
                    let norm = sum(i, &values).iter().map(|x| x * x).sum::<f32>() / SKETCH as f32;
                    if norm <= MAX_NORM {
                        ready.push(Reverse(u64::from(norm.to_bits()) << 32 | u64::from(i)));
                    }
                    search.was_limited |= norm > MAX_NORM;
                } else if !std::mem::replace(&mut is_placed[i as usize], true) {
                    search.others.push(i);
                }
            }
            let mut rows = std::iter::from_fn(|| ready.pop()).map(|key| key.0 as u32);
            let col = if let Some(i) = rows.find(|&i| pattern.is_pivot_row(i)) {
                let pivot = pattern.open_entry(&piece.rows[i as usize]);
                let &(col, unit) = pivot.expect("is a pivot row");
                values[col as usize] = sum(i, &values).map(|sum| -unit as f32 * sum);
                is_placed[i as usize] = true;
                search.triangle.push((i, col));
                col
            } else if closed < piece.cols {
                let col = pattern.best_to_keep().expect("a column is open");
                values[col as usize] = signs(col as usize).map(|sign| sign as f32);
                search.kept.push(col);
                col
            } else {
                break;
            };
            pattern.close(col, &mut woken);
        }
        Ok(search)
    }
}
