//! The packed matrix product that all arithmetic is turned into.

use bytemuck::{Zeroable, cast, cast_slice_mut};

use super::kernel::{Kernel, Lanes, Line, TILE_COLS, TILE_ROWS, Tile, paired, prefetch};
use super::tuning::{BLOCK_BYTES, MAX_DEPTH_WORDS, MIN_PAIRED_WORDS, PRODUCTS_PER_NANO};
use crate::{Context, Result};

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

    /// The most products that may be summed in 32 bits before [`Self::absorb`]; at least 4.
    fn depth(&self) -> usize;

    /// The small signed integers that stand for `factors` in `plane`.
    fn split(&self, plane: usize, factors: &[Self::Factor], small: &mut [i16]);

    /// The same for the left factor, which must be unsigned in byte lanes.
    #[inline(always)]
    fn split_left(&self, plane: usize, factors: &[Self::Factor], small: &mut [i16]) {
        self.split(plane, factors, small);
    }

    /// Folds line `row` of each plane's tile into `out`.
    fn absorb(&self, tiles: &[Tile], row: usize, out: &mut [Self::Sum; TILE_COLS]);
}

/// A right factor, laid out in the order in which the kernel reads it.
pub(crate) struct Packed<S> {
    scheme: S,
    kernel: Kernel,
    depth: usize,
    /// The depth is cut into slabs of this many words, after each of which the sums are absorbed.
    slab_words: usize,
    strips: usize,
    /// The strips of `TILE_COLS` columns whose slab stays in the second-level cache together.
    block_strips: usize,
    /// By block, slab, strip, plane and word.
    lines: Vec<Line>,
    /// One for each run of words in `lines`, if words are paired.
    column_terms: Vec<Line>,
}

/// A left factor.
struct Left {
    /// By slab, plane, row and word, with the rows padded to a whole tile.
    words: Vec<i32>,
    /// One for each run of words, if words are paired.
    row_terms: Vec<i32>,
}

impl<S: Scheme> Packed<S> {
    /// Packs `rows`, each `cols` long, which is a multiple of `TILE_COLS`.
    pub fn new(ctx: &Context, scheme: S, rows: &[&[S::Factor]], cols: usize) -> Result<Self> {
        assert!(cols.is_multiple_of(TILE_COLS));
        let (planes, per_word) = (scheme.planes(), scheme.lanes().per_word());
        let words = rows.len().div_ceil(per_word);
        let slabs = words.div_ceil((scheme.depth() / per_word).min(MAX_DEPTH_WORDS));
        let slab_words = words.div_ceil(slabs.max(1)).max(1);
        let strips = cols / TILE_COLS;
        let mut lines = ctx.filled(strips * planes * words, Line::zeroed())?;
        let packed = Self {
            scheme,
            kernel: Kernel::of(ctx),
            depth: rows.len(),
            slab_words,
            strips,
            block_strips: (BLOCK_BYTES / (slab_words * planes * size_of::<Line>())).max(1),
            lines: Vec::new(),
            column_terms: Vec::new(),
        };
        let pairs = slab_words >= MIN_PAIRED_WORDS
            && packed.scheme.allows_pairing()
            && packed.kernel.gains_by_pairing();
        let runs = if pairs {
            strips * planes * packed.slabs()
        } else {
            0
        };
        let mut column_terms = ctx.filled(runs, Line::zeroed())?;
        let mut terms = column_terms.chunks_mut(packed.block_runs());
        let blocks = lines.chunks_mut(packed.block_lines()).enumerate();
        let blocks = blocks.map(|(index, block)| (index, block, terms.next().unwrap_or_default()));
        ctx.for_each(
            rows.len() * cols * planes / 4,
            blocks,
            |(index, block, terms)| {
                packed.kernel.vectorised(
                    #[inline(always)]
                    || {
                        packed.pack_block(rows, index * packed.block_strips * TILE_COLS, block);
                        for (term, run) in terms.iter_mut().zip(packed.runs(block)) {
                            *term = paired::column_terms(run);
                        }
                    },
                );
                Ok(())
            },
        )?;
        Ok(Self {
            lines,
            column_terms,
            ..packed
        })
    }

    fn slabs(&self) -> usize {
        self.words().div_ceil(self.slab_words)
    }

    fn block_runs(&self) -> usize {
        (self.block_strips * self.scheme.planes() * self.slabs()).max(1)
    }

    /// Cuts a block, or a left factor, into the runs of words that the kernel takes in one go.
    fn runs<'a, T>(&self, items: &'a [T]) -> impl Iterator<Item = &'a [T]> {
        let count = items.len() / self.words();
        let slabs = items.chunks(count * self.slab_words);
        slabs.flat_map(move |slab| slab.chunks(slab.len() / count))
    }

    /// The lines of each block, with their terms.
    fn blocks(&self) -> impl Iterator<Item = (&[Line], &[Line])> + Send {
        let mut terms = self.column_terms.chunks(self.block_runs());
        let blocks = self.lines.chunks(self.block_lines());
        blocks.map(move |block| (block, terms.next().unwrap_or_default()))
    }

    fn words(&self) -> usize {
        self.depth.div_ceil(self.scheme.lanes().per_word())
    }

    fn block_lines(&self) -> usize {
        (self.block_strips * self.scheme.planes() * self.words()).max(1)
    }

    /// About how long a product with this many rows takes on one core.
    pub fn nanos(&self, rows: usize) -> usize {
        rows.max(TILE_ROWS / 2) * self.lines.len() * 2 * TILE_COLS / PRODUCTS_PER_NANO
    }

    #[inline(always)]
    fn pack_block(&self, rows: &[&[S::Factor]], first_col: usize, block: &mut [Line]) {
        let (planes, lanes) = (self.scheme.planes(), self.scheme.lanes());
        let strips = block.len() / (planes * self.words());
        let cols = strips * TILE_COLS;
        let mut small = vec![[0i16; TILE_COLS]; strips * lanes.per_word()];
        let slabs = block.chunks_mut(strips * planes * self.slab_words);
        for (slab, rows) in slabs.zip(rows.chunks(self.slab_words * lanes.per_word())) {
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

    /// Absorbs `left * self` into the first columns of `out`, on one thread. Row `i` of the left
    /// factor starts at `left[i * stride]`.
    pub fn apply(
        &self,
        ctx: &Context,
        left: &[S::Factor],
        stride: usize,
        out: &mut [&mut [S::Sum]],
    ) -> Result<()> {
        let left = self.pack_left(left, stride, out.len());
        let heavy = self.nanos(out.len()) > 100_000;
        for (index, block) in self.blocks().enumerate() {
            if heavy {
                ctx.check()?;
            }
            self.apply_block(&left, block, index * self.block_strips * TILE_COLS, out);
        }
        Ok(())
    }

    /// [`Self::apply`] with the columns spread over threads, for a left factor of few rows.
    pub fn apply_by_columns(
        &self,
        ctx: &Context,
        left: &[S::Factor],
        stride: usize,
        out: &mut [&mut [S::Sum]],
    ) -> Result<()> {
        let nanos = self.nanos(out.len());
        if ctx.threads_for(nanos) == 1 {
            return self.apply(ctx, left, stride, out);
        }
        let left = self.pack_left(left, stride, out.len());
        let (cols, block_cols) = (self.strips * TILE_COLS, self.block_strips * TILE_COLS);
        let mut pieces: Vec<_> = out
            .iter_mut()
            .map(|row| row[..cols].chunks_mut(block_cols))
            .collect();
        let blocks = self.blocks().map(|block| {
            (
                block,
                pieces
                    .iter_mut()
                    .filter_map(Iterator::next)
                    .collect::<Vec<_>>(),
            )
        });
        ctx.for_each(nanos, blocks, |(block, mut out)| {
            self.apply_block(&left, block, 0, &mut out);
            Ok(())
        })
    }

    fn pack_left(&self, left: &[S::Factor], stride: usize, rows: usize) -> Left {
        let (planes, lanes) = (self.scheme.planes(), self.scheme.lanes());
        let (height, slab_depth) = (padded_height(rows), self.slab_words * lanes.per_word());
        let mut packed = vec![0; planes * height * self.words()];
        let mut small = [0i16; 4 * MAX_DEPTH_WORDS];
        self.kernel.vectorised(
            #[inline(always)]
            || {
                let slabs = packed.chunks_mut(planes * height * self.slab_words);
                for (slab, start) in slabs.zip((0..self.depth).step_by(slab_depth)) {
                    let depth = slab_depth.min(self.depth - start);
                    let words = depth.div_ceil(lanes.per_word());
                    for (plane, slab) in slab.chunks_mut(height * words).enumerate() {
                        for (i, words) in slab.chunks_mut(words).take(rows).enumerate() {
                            let factors = &left[i * stride + start..][..depth];
                            if lanes == Lanes::Halves {
                                self.scheme.split_left(
                                    plane,
                                    factors,
                                    &mut cast_slice_mut(words)[..depth],
                                );
                                continue;
                            }
                            self.scheme.split_left(plane, factors, &mut small[..depth]);
                            for (byte, &value) in
                                cast_slice_mut(words).iter_mut().zip(&small[..depth])
                            {
                                *byte = value as u8;
                            }
                        }
                    }
                }
            },
        );
        // With fewer rows, the kernel waits for the right factor to load.
        let row_terms = if rows >= TILE_ROWS && !self.column_terms.is_empty() {
            self.runs(&packed).map(paired::row_term).collect()
        } else {
            Vec::new()
        };
        Left {
            words: packed,
            row_terms,
        }
    }

    fn apply_block(
        &self,
        Left {
            words: left,
            row_terms,
        }: &Left,
        (block, column_terms): (&[Line], &[Line]),
        first_col: usize,
        out: &mut [&mut [S::Sum]],
    ) {
        let (planes, lanes) = (self.scheme.planes(), self.scheme.lanes());
        let (height, strips) = (
            padded_height(out.len()),
            block.len() / (planes * self.words()),
        );
        let mut tiles = vec![Tile::zeroed(); planes];
        let slabs = block.chunks(strips * planes * self.slab_words);
        for (slab, (right, left)) in slabs
            .zip(left.chunks(planes * height * self.slab_words))
            .enumerate()
        {
            let words = right.len() / (strips * planes);
            self.kernel.vectorised(
                #[inline(always)]
                || {
                    for (band, out) in out.chunks_mut(TILE_ROWS).enumerate() {
                        let band_in =
                            |plane: usize| &left[(plane * height + band * TILE_ROWS) * words..];
                        // Identity matrices and banded input make many of these zero.
                        if (0..planes).all(|plane| {
                            band_in(plane)[..out.len() * words].iter().all(|&x| x == 0)
                        }) {
                            continue;
                        }
                        for (strip, right) in right.chunks_exact(planes * words).enumerate() {
                            let col = first_col + strip * TILE_COLS;
                            for row in out.iter() {
                                prefetch(&row[col..][..TILE_COLS]);
                            }
                            for (plane, tile) in tiles.iter_mut().enumerate() {
                                let right = &right[plane * words..][..words];
                                let left = band_in(plane);
                                if row_terms.is_empty() {
                                    self.kernel.tile(lanes, out.len(), left, right, tile);
                                    continue;
                                }
                                let row = (slab * planes + plane) * height + band * TILE_ROWS;
                                let run = (slab * strips + strip) * planes + plane;
                                self.kernel.paired_tile(
                                    (left, &row_terms[row..]),
                                    (right, &column_terms[run]),
                                    tile,
                                );
                            }
                            for (i, row) in out.iter_mut().enumerate() {
                                let entries =
                                    row[col..].first_chunk_mut().expect("rows are padded");
                                self.scheme.absorb(&tiles, i, entries);
                            }
                        }
                    }
                },
            );
        }
    }
}

fn padded_height(rows: usize) -> usize {
    if rows < TILE_ROWS {
        rows.next_power_of_two()
    } else {
        rows.next_multiple_of(TILE_ROWS)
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
        Lanes::Bytes => {
            let (a, b, c, d) = (rows[0], rows[stride], rows[2 * stride], rows[3 * stride]);
            for j in 0..TILE_COLS {
                line.0[j] = cast([a[j] as i8, b[j] as i8, c[j] as i8, d[j] as i8]);
            }
        }
    }
}
