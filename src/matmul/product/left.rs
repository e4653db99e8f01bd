//! The left factor, laid out to match a packed right one.

use bytemuck::cast_slice_mut;

use super::{Packed, Scheme};
use crate::matmul::kernel::{Lanes, TILE_ROWS, amx};
use crate::matmul::tuning::MAX_DEPTH_WORDS;

pub(super) struct PackedLeft {
    /// The factors by slab, plane, row and word, with the rows padded to a whole tile.
    pub words: Vec<i32>,
    /// The first word in use, which begins a cache line.
    pub start: usize,
    /// Winograd's term for each run of words, if words are paired.
    pub row_terms: Vec<i32>,
}

impl<S: Scheme> Packed<S> {
    pub(super) fn pack_left(&self, left: &[S::Factor], stride: usize, rows: usize) -> PackedLeft {
        let (planes, lanes) = (self.scheme.planes(), self.scheme.lanes());
        let (height, slab_depth) = (self.padded_height(rows), self.slab_depth());
        const LINE_WORDS: usize = 16;
        let len = planes * height * self.words;
        let mut words = vec![0; len + LINE_WORDS];
        let start = words.as_ptr().align_offset(64).min(LINE_WORDS);
        let packed = &mut words[start..][..len];
        let mut row_terms = Vec::new();
        let mut small = [0i16; 4 * MAX_DEPTH_WORDS];
        self.kernel.vectorised(
            #[inline(always)]
            || {
                let slabs = packed.chunks_mut(planes * height * self.slab_words);
                for (slab, start) in slabs.zip((0..self.depth).step_by(slab_depth)) {
                    let depth = slab_depth.min(self.depth - start);
                    let words = slab.len() / (planes * height);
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
                if self.separates_bytes() {
                    amx::separate_bytes(packed, 1);
                }
                // With fewer rows, the microkernel waits for the right factor to load.
                if let Some(pairing) = self.pairing.filter(|_| rows >= TILE_ROWS) {
                    for run in self.runs(packed, planes * height) {
                        row_terms.push(pairing.row_term(run));
                    }
                }
                let mut scratch = Vec::new();
                let slabs = packed.chunks_mut(planes * height * self.slab_words);
                for runs in slabs.flat_map(|slab| slab.chunks_mut(slab.len() / planes)) {
                    let words = runs.len() / height;
                    for (top, band) in (0..rows)
                        .step_by(TILE_ROWS)
                        .zip(runs.chunks_mut(TILE_ROWS * words))
                    {
                        let rows = (rows - top).min(TILE_ROWS).next_power_of_two();
                        self.kernel
                            .arrange_left(&mut band[..rows * words], rows, &mut scratch);
                    }
                }
            },
        );
        PackedLeft {
            words,
            start,
            row_terms,
        }
    }

    pub(super) fn padded_height(&self, rows: usize) -> usize {
        match self.matrix_unit {
            Some(_) => rows.next_multiple_of(amx::ROWS),
            None if rows < TILE_ROWS => rows.next_power_of_two(),
            None => rows.next_multiple_of(TILE_ROWS),
        }
    }
}
