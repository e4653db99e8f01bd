//! Conversions between digits and residues as products by a small fixed matrix (Doliskani, Giorgi,
//! Lebreton and Schost, "Simultaneous conversions with the residue number system using linear
//! algebra", 2018).

use bytemuck::{Zeroable, cast};

use crate::matmul::kernel::{Kernel, Lanes, Line, TILE_COLS, TILE_ROWS};

/// The words of one sum, each with two products. Such a product must be less than 2^25.
const RUN_WORDS: usize = 32;

pub(super) struct ConversionMatrix {
    kernel: Kernel,
    inputs: usize,
    outputs: usize,
    words: usize,
    /// The matrix, by band, run, row and word.
    weights: Vec<i32>,
}

impl ConversionMatrix {
    pub fn new(
        kernel: Kernel,
        (outputs, inputs): (usize, usize),
        weight: impl Fn(usize, usize) -> i16,
    ) -> Self {
        let words = inputs.div_ceil(2).next_multiple_of(kernel.group_words());
        let padded = |i, k| {
            if i < outputs && k < inputs {
                weight(i, k)
            } else {
                0
            }
        };
        let (mut weights, mut scratch) = (Vec::new(), Vec::new());
        for top in (0..outputs).step_by(TILE_ROWS) {
            for first in (0..words).step_by(RUN_WORDS) {
                let start = weights.len();
                for i in top..top + TILE_ROWS {
                    let word = |k| cast::<_, i32>([padded(i, 2 * k), padded(i, 2 * k + 1)]);
                    weights.extend((first..words.min(first + RUN_WORDS)).map(word));
                }
                kernel.arrange_left(&mut weights[start..], TILE_ROWS, &mut scratch);
            }
        }
        Self {
            kernel,
            inputs,
            outputs,
            words,
            weights,
        }
    }

    pub fn scratch(&self) -> Vec<Line> {
        vec![Line::zeroed(); self.words]
    }

    /// Gives `take` each output in one or more parts, which add up to it. The lowest 16 bits of each
    /// `input` count, with a sign.
    #[inline(always)]
    pub fn apply<'a, T: Copy + Into<i32> + 'a>(
        &self,
        scratch: &mut [Line],
        input: impl Fn(usize) -> &'a [T; TILE_COLS],
        mut take: impl FnMut(usize, &Line),
    ) {
        for (k, line) in scratch.iter_mut().enumerate() {
            // Inputs beyond the last have no weight.
            let (low, high) = (
                input((2 * k).min(self.inputs - 1)),
                input((2 * k + 1).min(self.inputs - 1)),
            );
            for j in 0..TILE_COLS {
                line.0[j] = cast([low[j].into() as i16, high[j].into() as i16]);
            }
        }
        self.kernel.arrange_right(Lanes::Halves, scratch);
        let mut sums = [Line::zeroed(); TILE_ROWS];
        for (band, weights) in self.weights.chunks(TILE_ROWS * self.words).enumerate() {
            let runs = weights.chunks(TILE_ROWS * RUN_WORDS);
            for (left, right) in runs.zip(scratch.chunks(RUN_WORDS)) {
                (self.kernel).microkernel(Lanes::Halves, TILE_ROWS, left, right, &mut sums);
                for (i, sums) in (band * TILE_ROWS..self.outputs).zip(&sums) {
                    take(i, sums);
                }
            }
        }
    }
}
