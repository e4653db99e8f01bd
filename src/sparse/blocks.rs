//! Blocks that the zeros of a matrix show, in any order of its rows and columns.
//!
//! The block triangular form is that of Dulmage and Mendelsohn: a matching of rows and columns, and
//! then the strong components of the graph that it leaves. See Pothen and Fan, "Computing the block
//! triangular form of a sparse matrix" (1990).

use super::Vector;
use super::forest::Forest;
use super::rows::{spread_rows, to_dense};
use crate::context::{Context, Meter};
use crate::error::Result;
use crate::matmul::Kernel;
use crate::matrix::{DenseMatrix, Matrix};

/// With fewer rows or columns, a dense matrix gains nothing by a split.
const MIN_SPLIT_ORDER: usize = 16;
/// Nor does it pay for its copy, unless one row in so many lies outside the largest block.
const ROWS_PER_GAIN: usize = 16;
/// Each further block of a triangular form saves less, and rescales all unknowns before it.
const MAX_COARSE_BLOCKS: usize = 8;

/// Some rows and columns, ascending.
#[derive(Default)]
pub(crate) struct Part {
    pub rows: Vec<usize>,
    pub cols: Vec<usize>,
}

impl Part {
    pub fn of(&self, ctx: &Context, a: &DenseMatrix) -> Result<DenseMatrix> {
        a.submatrix(ctx, &self.rows, &self.cols)
    }

    /// All rows and columns of these disjoint parts.
    pub fn union(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut union = Self::default();
        for mut part in parts {
            union.rows.append(&mut part.rows);
            union.cols.append(&mut part.cols);
        }
        union.rows.sort_unstable();
        union.cols.sort_unstable();
        union
    }

    pub fn has_entries(&self) -> bool {
        !self.rows.is_empty() && !self.cols.is_empty()
    }
}

/// The connected components, where `support` gives the columns of a row's nonzero entries. An empty
/// row or column is one by itself.
pub(super) fn components<I: Iterator<Item = usize>>(
    ctx: &Context,
    (rows, cols): (usize, usize),
    support: impl Fn(usize) -> I,
) -> Result<Vec<Part>> {
    let (mut forest, mut meter) = (Forest::new(ctx, cols)?, Meter::new(ctx));
    for i in 0..rows {
        meter.spend(cols + 1)?;
        let mut root = None;
        support(i).for_each(|j| forest.join(&mut root, j));
        if forest.trees == 1 {
            break;
        }
    }
    let mut parts = ctx.collect((0..forest.trees).map(|_| Part::default()))?;
    let numbers = forest.into_numbers();
    (0..cols).for_each(|j| parts[numbers[j]].cols.push(j));
    for i in 0..rows {
        match support(i).next() {
            Some(j) => parts[numbers[j]].rows.push(i),
            None => {
                ctx.grow(&mut parts, 1)?;
                parts.push(Part {
                    rows: vec![i],
                    cols: Vec::new(),
                });
            }
        }
    }
    Ok(parts)
}

/// The blocks of a block diagonal form, if a split pays. Empty rows and columns join the last.
pub(crate) fn diagonal_blocks(ctx: &Context, a: &DenseMatrix) -> Result<Option<Vec<Part>>> {
    let support = |i| {
        let row = a.row(i);
        (0..row.len()).filter(move |&j| !row.is_zero(j))
    };
    // A checkpoint names its results by the whole matrix.
    let is_whole = a.rows().min(a.cols()) < MIN_SPLIT_ORDER || ctx.is_distributed();
    // A row without a zero, which most dense matrices begin with, joins all columns.
    if is_whole || a.row(0).count_nonzero() == a.cols() {
        return Ok(None);
    }
    let parts = components(ctx, (a.rows(), a.cols()), support)?.into_iter();
    let (mut blocks, empty): (Vec<_>, Vec<_>) = parts.partition(Part::has_entries);
    let heights = || blocks.iter().map(|block| block.rows.len());
    let others = heights().sum::<usize>() - heights().max().unwrap_or(0);
    if others * ROWS_PER_GAIN < a.rows() {
        return Ok(None);
    }
    let last = blocks.pop();
    blocks.push(Part::union(empty.into_iter().chain(last)));
    Ok(Some(blocks))
}

/// The rows that `of_block` gives for each block, in the order of their `key`. It also says where their
/// entries belong in a row of length `width`.
pub(crate) fn merged_rows(
    ctx: &Context,
    blocks: &[Part],
    width: usize,
    key: fn(&Vector) -> Option<usize>,
    of_block: impl Fn(&Part) -> Result<(DenseMatrix, &[usize])>,
) -> Result<DenseMatrix> {
    let mut rows = Vec::new();
    for block in blocks {
        let (own, places) = of_block(block)?;
        rows.extend(spread_rows(&own, places));
    }
    rows.sort_by_cached_key(key);
    to_dense(ctx, &rows, width)
}

/// The square diagonal blocks of the finest block triangular form of a square matrix: the rows of each
/// are zero in the columns of all later ones. `None` says that its zeros alone make it singular.
pub(crate) fn triangular_blocks(ctx: &Context, a: &DenseMatrix) -> Result<Option<Vec<Part>>> {
    let support = Support::of(ctx, a)?;
    let owners = support.matching(ctx)?;
    (owners.map(|owners| support.strong_components(ctx, &owners))).transpose()
}

/// A block of a coarse form has at least so many rows.
fn least_coarse_order(a: &DenseMatrix) -> usize {
    (a.rows() / MAX_COARSE_BLOCKS).max(MIN_SPLIT_ORDER)
}

/// [`triangular_blocks`] if they may be worth the search, and otherwise none.
pub(crate) fn useful_triangular_blocks(ctx: &Context, a: &DenseMatrix) -> Result<Vec<Part>> {
    let (n, least) = (a.rows(), least_coarse_order(a));
    // The rows of the last block have that many zeros, and a checkpoint names the whole matrix.
    let has_zeros = |i| a.row(i).count_nonzero() + least <= n;
    if n != a.cols() || n < 2 * least || ctx.is_distributed() || !(0..n).any(has_zeros) {
        return Ok(Vec::new());
    }
    let blocks = triangular_blocks(ctx, a)?.filter(|blocks| blocks.len() > 1);
    Ok(blocks.unwrap_or_default())
}

/// The diagonal blocks of a block triangular form, if substitution pays. They are large enough for
/// products, and the rows of each are zero in the columns of those before it.
pub(crate) fn coarse_triangular_blocks(
    ctx: &Context,
    a: &DenseMatrix,
) -> Result<Option<Vec<Part>>> {
    let (mut blocks, mut open, mut size) = (Vec::new(), Vec::new(), 0);
    for block in useful_triangular_blocks(ctx, a)? {
        size += block.rows.len();
        open.push(block);
        if size >= least_coarse_order(a) {
            blocks.push(Part::union(open.drain(..)));
            size = 0;
        }
    }
    let last = blocks.pop();
    if blocks.is_empty() {
        return Ok(None);
    }
    blocks.push(Part::union(open.into_iter().chain(last)));
    blocks.reverse();
    Ok(Some(blocks))
}

/// The diagonal blocks of the finest block triangular form that is similar to a square matrix by a
/// permutation. Each has the same rows as columns.
pub(crate) fn principal_blocks(ctx: &Context, a: &Matrix) -> Result<Vec<Part>> {
    let support = match a {
        Matrix::Dense(a) => Support::of(ctx, a)?,
        Matrix::Sparse(a) => {
            let (n, words) = (a.rows(), a.rows().div_ceil(64));
            let mut bits = ctx.zeroed::<u64>(n.saturating_mul(words))?;
            for &(i, j) in a.positions() {
                bits[i as usize * words + j as usize / 64] |= 1 << (j % 64);
            }
            Support { n, bits }
        }
    };
    support.strong_components(ctx, &ctx.collect(0..a.rows())?)
}

/// A bit for each entry of a square matrix, which is set unless the entry is zero.
struct Support {
    n: usize,
    bits: Vec<u64>,
}

/// The first column of `row` that is also `open`. It is then open no more.
fn take_first(row: &[u64], open: &mut [u64]) -> Option<usize> {
    let word = row.iter().zip(&*open).position(|(x, y)| x & y != 0)?;
    let bit = (row[word] & open[word]).trailing_zeros() as usize;
    open[word] ^= 1 << bit;
    Some(64 * word + bit)
}

impl Support {
    fn of(ctx: &Context, a: &DenseMatrix) -> Result<Self> {
        let (n, words) = (a.rows(), a.rows().div_ceil(64));
        let mut bits = ctx.zeroed::<u64>(n * words)?;
        for (i, row) in a.nonempty_rows().enumerate() {
            ctx.check()?;
            Kernel::of(ctx).vectorised(
                #[inline(always)]
                || {
                    for (word, first) in bits[i * words..].iter_mut().zip((0..n).step_by(64)) {
                        *word = row.part(first..n.min(first + 64)).nonzero_bits();
                    }
                },
            );
        }
        Ok(Self { n, bits })
    }

    fn row(&self, i: usize) -> &[u64] {
        &self.bits[i * self.n.div_ceil(64)..][..self.n.div_ceil(64)]
    }

    fn all_columns(&self) -> Vec<u64> {
        vec![u64::MAX; self.n.div_ceil(64)]
    }

    /// For each column a row of its own with an entry there, by augmenting paths.
    fn matching(&self, ctx: &Context) -> Result<Option<Vec<usize>>> {
        let (mut owners, mut free) = (ctx.filled(self.n, 0)?, self.all_columns());
        // With short rows first, a triangular matrix needs no path.
        let mut rows = ctx.collect(0..self.n)?;
        rows.sort_by_cached_key(|&i| self.row(i).iter().map(|x| x.count_ones()).sum::<u32>());
        for start in rows {
            ctx.check()?;
            // Each column on the path is to pass to the owner of the one before it.
            let (mut path, mut unseen) = (Vec::new(), self.all_columns());
            let end = loop {
                let row = self.row(path.last().map_or(start, |&col| owners[col]));
                if let Some(col) = take_first(row, &mut free) {
                    break col;
                } else if let Some(col) = take_first(row, &mut unseen) {
                    path.push(col);
                } else if path.pop().is_none() {
                    return Ok(None);
                }
            };
            let hand_over = |row, col: usize| std::mem::replace(&mut owners[col], row);
            path.into_iter().chain([end]).fold(start, hand_over);
        }
        Ok(Some(owners))
    }

    /// The strong components of the graph in which a column leads to all those of its owner, by Gabow's
    /// "Path-based depth-first search for strong and biconnected components" (2000).
    fn strong_components(&self, ctx: &Context, owners: &[usize]) -> Result<Vec<Part>> {
        let (mut unseen, all, mut parts) = (self.all_columns(), self.all_columns(), Vec::new());
        // The columns that are in no part yet, and the places among them where a component may begin.
        let (mut stack, mut boundaries, mut path) = (Vec::new(), Vec::new(), Vec::new());
        loop {
            let row = path
                .last()
                .map_or(&all[..], |&(col, _)| self.row(owners[col]));
            if let Some(col) = take_first(row, &mut unseen).filter(|&col| col < self.n) {
                ctx.check()?;
                let reaches = |&j: &usize| self.row(owners[col])[j / 64] >> (j % 64) & 1 == 1;
                let earliest = stack.iter().position(reaches).unwrap_or(stack.len());
                boundaries.push(stack.len());
                boundaries.truncate(boundaries.partition_point(|&place| place <= earliest));
                path.push((col, stack.len()));
                stack.push(col);
            } else if let Some((_, place)) = path.pop() {
                if boundaries.pop_if(|last| *last == place).is_some() {
                    let cols = stack.split_off(place);
                    let rows = cols.iter().map(|&col| owners[col]).collect();
                    parts.push(Part::union([Part { rows, cols }]));
                }
            } else {
                return Ok(parts);
            }
        }
    }
}
