//! The packed matrix product in planes of small integers, for any shape. Packing and blocking
//! follow Goto and van de Geijn, "Anatomy of high-performance matrix multiplication", 2008. Sums
//! are reduced only when they could overflow: the delayed reduction of Dumas, Giorgi and Pernet,
//! "Dense linear algebra over word-size prime fields", 2008.

mod apply;
mod left;
mod lines;

use std::mem::take;

use bytemuck::{Zeroable, cast, cast_slice_mut};

use super::kernel::{Kernel, Lanes, Line, Pairing, TILE_COLS, TILE_ROWS, amx};
use super::tuning::{BLOCK_BYTES, MAX_DEPTH_WORDS, MIN_MATRIX_UNIT_DEPTH, MIN_PAIRED_WORDS};
use crate::context::Context;
use crate::error::Result;
pub(super) use apply::column_blocks;
use lines::Lines;

// A slab holds at least one group of the matrix unit.
const _: () = assert!(MIN_MATRIX_UNIT_DEPTH >= 64 && MAX_DEPTH_WORDS >= 32);

/// How a product of some kind of entries is made of products of small integers, one per plane.
pub(crate) trait Scheme: Sync {
    type Factor: Sync;
    type Sum: Send;

    fn lanes(&self) -> Lanes {
        Lanes::Halves
    }

    fn planes(&self) -> usize;

    /// Whether the lanes are halves, and a left and a right factor may be added in 16 bits.
    fn allows_pairing(&self) -> bool {
        false
    }

    /// Whether left factors mostly fill the tall tiles of the matrix unit.
    fn has_many_left_rows(&self) -> bool {
        false
    }

    /// Whether [`Self::delayed_reduction`] reads only the low 16 bits of the sums.
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    fn wraps_in_16_bits(&self) -> bool {
        false
    }

    /// The most products that may be summed in 32 bits before [`Self::delayed_reduction`]; at least 4.
    fn depth(&self) -> usize;

    /// The small signed integers that stand for `factors` in `plane`.
    fn split(&self, plane: usize, factors: &[Self::Factor], small: &mut [i16]);

    /// [`Self::split`] for the left factor, which some byte lanes take unsigned.
    #[inline(always)]
    fn split_left(&self, plane: usize, factors: &[Self::Factor], small: &mut [i16]) {
        self.split(plane, factors, small);
    }

    /// Folds line `row` of each plane's tile into `out`.
    fn delayed_reduction<const ROWS: usize>(
        &self,
        tiles: &[[Line; ROWS]],
        row: usize,
        out: &mut [Self::Sum; TILE_COLS],
    );
}

/// A right factor, laid out in the order in which the microkernel reads it.
pub(crate) struct Packed<S> {
    scheme: S,
    kernel: Kernel,
    matrix_unit: Option<amx::Unit>,
    pairing: Option<Pairing>,
    depth: usize,
    /// The depth in words, padded to what the microkernel takes.
    words: usize,
    /// The depth is cut into slabs of this many words, after each of which the sums are reduced.
    slab_words: usize,
    strips: usize,
    /// The strips of `TILE_COLS` columns whose slab stays in the second-level cache together.
    block_strips: usize,
    /// The factors by block, slab, strip, plane and word.
    lines: Lines,
    /// Winograd's terms for each run of words in `lines`, if words are paired.
    column_terms: Vec<Line>,
}

impl<S: Scheme> Packed<S> {
    /// Packs `rows`, each `cols` long, which is a multiple of `TILE_COLS`.
    pub fn new(ctx: &Context, scheme: S, rows: &[&[S::Factor]], cols: usize) -> Result<Self> {
        let mut packed = Self::blank(ctx, scheme, rows.len(), cols)?;
        packed.fill(ctx, 0, rows)?;
        Ok(packed)
    }

    /// Packs `depth` rows that `write` makes from their numbers, in the memory of a slab of them. It
    /// gets `stride >= cols` factors, which hold zeros or an earlier row.
    pub fn from_fn(
        ctx: &Context,
        scheme: S,
        (depth, cols, stride): (usize, usize, usize),
        write: impl Fn(usize, &mut [S::Factor]) -> Result<()> + Sync,
    ) -> Result<Self>
    where
        S::Factor: Zeroable + Send,
    {
        let mut packed = Self::blank(ctx, scheme, depth, cols)?;
        let height = packed.slab_depth();
        let mut buffer = ctx.zeroed(height.min(depth) * stride)?;
        for (slab, first) in (0..depth).step_by(height).enumerate() {
            let buffer = &mut buffer[..height.min(depth - first) * stride];
            let nanos = buffer.len();
            ctx.for_each(
                nanos,
                buffer.chunks_mut(TILE_ROWS * stride).enumerate(),
                |(band, rows)| {
                    let mut rows = (first + band * TILE_ROWS..).zip(rows.chunks_mut(stride));
                    rows.try_for_each(|(i, row)| write(i, row))
                },
            )?;
            packed.fill(ctx, slab, &buffer.chunks(stride).collect::<Vec<_>>())?;
        }
        Ok(packed)
    }

    fn blank(ctx: &Context, scheme: S, depth: usize, cols: usize) -> Result<Self> {
        assert!(cols.is_multiple_of(TILE_COLS));
        let (planes, per_word) = (scheme.planes(), scheme.lanes().per_word());
        let kernel = Kernel::of(ctx);
        let is_large =
            scheme.has_many_left_rows() && depth.min(scheme.depth()) >= MIN_MATRIX_UNIT_DEPTH;
        let matrix_unit = is_large.then(|| kernel.matrix_unit()).flatten();
        let group = matrix_unit.map_or(kernel.group_words(), |_| amx::group_words(scheme.lanes()));
        let groups = depth.div_ceil(per_word * group);
        let slabs = groups.div_ceil((scheme.depth() / per_word).min(MAX_DEPTH_WORDS) / group);
        let (words, slab_words) = (groups * group, groups.div_ceil(slabs.max(1)).max(1) * group);
        let strips = cols / TILE_COLS;
        let pairs =
            slab_words >= MIN_PAIRED_WORDS && scheme.allows_pairing() && matrix_unit.is_none();
        let pairing = kernel.pairing().filter(|_| pairs);
        let runs = strips * planes * words.div_ceil(slab_words);
        Ok(Self {
            scheme,
            kernel,
            matrix_unit,
            pairing,
            depth,
            words,
            slab_words,
            strips,
            block_strips: (BLOCK_BYTES / (slab_words * planes * size_of::<Line>())).max(1),
            lines: Lines::zeroed(ctx, strips * planes * words)?,
            column_terms: ctx.filled(pairing.map_or(0, |_| runs), Line::zeroed())?,
        })
    }

    /// Packs the `rows` of whole slabs, from `first_slab` on.
    fn fill(&mut self, ctx: &Context, first_slab: usize, rows: &[&[S::Factor]]) -> Result<()> {
        let (mut lines, mut column_terms) = (take(&mut self.lines), take(&mut self.column_terms));
        let (planes, count) = (self.scheme.planes(), rows.len().div_ceil(self.slab_depth()));
        let words =
            first_slab * self.slab_words..self.words.min((first_slab + count) * self.slab_words);
        let mut terms = column_terms.chunks_mut(self.block_runs());
        let blocks = lines.chunks_mut(self.block_lines()).enumerate();
        let blocks = blocks.map(|(index, block)| (index, block, terms.next().unwrap_or_default()));
        let nanos = rows.len() * self.strips * TILE_COLS * planes / 4;
        ctx.for_each(nanos, blocks, |(index, block, terms)| {
            let runs = block.len() / self.words;
            let slabs = &mut block[runs * words.start..runs * words.end];
            self.kernel.vectorised(
                #[inline(always)]
                || {
                    self.pack_slabs(
                        rows,
                        index * self.block_strips * TILE_COLS,
                        runs / planes,
                        slabs,
                    );
                    if self.separates_bytes() {
                        amx::separate_bytes(cast_slice_mut(slabs), TILE_COLS);
                    }
                    self.kernel.arrange_right(self.scheme.lanes(), slabs);
                    if let Some(pairing) = self.pairing {
                        let terms = terms.iter_mut().skip(first_slab * runs);
                        for (term, run) in terms.zip(self.runs(slabs, runs)) {
                            *term = pairing.column_terms(run);
                        }
                    }
                },
            );
            Ok(())
        })?;
        (self.lines, self.column_terms) = (lines, column_terms);
        Ok(())
    }

    fn slab_depth(&self) -> usize {
        self.slab_words * self.scheme.lanes().per_word()
    }

    fn slabs(&self) -> usize {
        self.words.div_ceil(self.slab_words)
    }

    fn block_runs(&self) -> usize {
        (self.block_strips * self.scheme.planes() * self.slabs()).max(1)
    }

    /// Cuts slabs, of either factor, into the `count` runs of words that each holds. The
    /// microkernel takes a run in one go.
    fn runs<'a, T>(&self, items: &'a [T], count: usize) -> impl Iterator<Item = &'a [T]> {
        let slabs = items.chunks(count * self.slab_words);
        slabs.flat_map(move |slab| slab.chunks(slab.len() / count))
    }

    /// The lines of each block, with their terms.
    fn blocks(&self) -> impl Iterator<Item = (&[Line], &[Line])> + Send {
        let mut terms = self.column_terms.chunks(self.block_runs());
        let blocks = self.lines.chunks(self.block_lines());
        blocks.map(move |block| (block, terms.next().unwrap_or_default()))
    }

    fn block_lines(&self) -> usize {
        (self.block_strips * self.scheme.planes() * self.words).max(1)
    }

    /// The multiply-adds in a product with this many rows. A few rows take as long as half a tile.
    pub fn multiply_adds(&self, rows: usize) -> usize {
        rows.max(TILE_ROWS / 2) * self.lines.len() * 2 * TILE_COLS
    }

    #[inline(always)]
    fn pack_slabs(
        &self,
        rows: &[&[S::Factor]],
        first_col: usize,
        strips: usize,
        lines: &mut [Line],
    ) {
        let (planes, lanes) = (self.scheme.planes(), self.scheme.lanes());
        let cols = strips * TILE_COLS;
        let mut small = vec![[0i16; TILE_COLS]; strips * lanes.per_word()];
        let slabs = lines.chunks_mut(strips * planes * self.slab_words);
        for (slab, rows) in slabs.zip(rows.chunks(self.slab_depth())) {
            let words = slab.len() / (strips * planes);
            for (word, rows) in rows.chunks(lanes.per_word()).enumerate() {
                for plane in 0..planes {
                    for (row, small) in rows.iter().zip(small.chunks_mut(strips)) {
                        self.scheme.split(
                            plane,
                            &row[first_col..][..cols],
                            small.as_flattened_mut(),
                        );
                    }
                    small[rows.len() * strips..].fill([0; TILE_COLS]);
                    for strip in 0..strips {
                        let line = &mut slab[(strip * planes + plane) * words + word];
                        interleave(lanes, &small[strip..], strips, line);
                    }
                }
            }
        }
    }

    fn separates_bytes(&self) -> bool {
        self.matrix_unit.is_some() && self.scheme.lanes() == Lanes::Halves
    }
}

/// Puts `rows[0]`, `rows[stride]`, ... side by side in the words of `line`.
#[inline(always)]
fn interleave(lanes: Lanes, rows: &[[i16; TILE_COLS]], stride: usize, line: &mut Line) {
    match lanes {
        Lanes::Halves => {
            let (a, b) = (rows[0], rows[stride]);
            for j in 0..TILE_COLS {
                line.0[j] = cast([a[j], b[j]]);
            }
        }
        _ => {
            let (a, b, c, d) = (rows[0], rows[stride], rows[2 * stride], rows[3 * stride]);
            for j in 0..TILE_COLS {
                line.0[j] = cast([a[j] as i8, b[j] as i8, c[j] as i8, d[j] as i8]);
            }
        }
    }
}
