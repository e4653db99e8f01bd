//! Elimination modulo 2 on rows of bits, by the method of the Four Russians: Albrecht, Bard and Hart,
//! "Efficient multiplication of dense matrices over GF(2)" (2010).

use crate::context::Context;
use crate::error::Result;
use crate::matmul::Kernel;
use crate::matrix::{DenseMatrix, Slice};

/// One cache line of a row.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Bits([u64; WORDS]);

const WORDS: usize = 8;
const LINE_BITS: usize = 64 * WORDS;
/// A pass clears `TABLES * TABLE_BITS` columns, with one table look-up for each `TABLE_BITS`.
const TABLES: usize = 4;
const TABLE_BITS: usize = 8;
const PASS_BITS: usize = TABLES * TABLE_BITS;

impl Bits {
    #[inline(always)]
    fn xor(mut self, other: Self) -> Self {
        for (word, other) in self.0.iter_mut().zip(other.0) {
            *word ^= other;
        }
        self
    }
}

/// Below this many columns or rows the tables do not pay.
pub(super) const MIN_SIZE: usize = 256;

/// A matrix modulo 2.
pub(crate) struct BitMatrix {
    rows: usize,
    cols: usize,
    /// Each row takes at least one whole line.
    lines: usize,
    bits: Vec<Bits>,
}

/// The column of a pivot, and its row.
type PivotRow<'a> = (usize, &'a mut [Bits]);

impl BitMatrix {
    pub fn zero(ctx: &Context, rows: usize, cols: usize) -> Result<Self> {
        let lines = cols.div_ceil(LINE_BITS).max(1);
        let bits = ctx.filled(rows.saturating_mul(lines), Bits::default())?;
        Ok(Self {
            rows,
            cols,
            lines,
            bits,
        })
    }

    pub fn set(&mut self, row: usize, col: usize) {
        self.bits[row * self.lines + col / LINE_BITS].0[col % LINE_BITS / 64] |= 1 << (col % 64);
    }

    /// Sets the 512 entries from `col` on, which is a multiple of that.
    #[inline(always)]
    pub fn set_line(&mut self, row: usize, col: usize, words: [u64; WORDS]) {
        self.bits[row * self.lines + col / LINE_BITS] = Bits(words);
    }

    pub fn rank(self, ctx: &Context) -> Result<usize> {
        Ok(self.pivot_columns(ctx)?.len())
    }

    pub fn pivot_columns(mut self, ctx: &Context) -> Result<Vec<usize>> {
        Ok(self
            .eliminate(ctx, false)?
            .iter()
            .map(|pivot| pivot.0)
            .collect())
    }

    /// The basis of the columns that the matrix maps to zero whose last ones lie alone in their
    /// places, ordered by those. Each is the ascending list of its ones.
    pub fn right_kernel(mut self, ctx: &Context) -> Result<Vec<Vec<u32>>> {
        let mut basis = ctx.filled(self.cols, Some(Vec::new()))?;
        let mut pivots = self.eliminate(ctx, true)?;
        pivots.sort_unstable_by_key(|pivot| pivot.0);
        let words = pivots
            .iter()
            .flat_map(|(_, row)| row.iter().flat_map(|line| line.0));
        ctx.require_memory(words.map(|word| 8 * word.count_ones() as usize).sum())?;
        for (col, row) in pivots {
            ctx.check()?;
            basis[col] = None;
            for (k, mut word) in row.iter().flat_map(|line| line.0).enumerate() {
                while word != 0 {
                    if let Some(ones) = &mut basis[64 * k + word.trailing_zeros() as usize] {
                        ones.push(col as u32);
                    }
                    word &= word - 1;
                }
            }
        }
        let vectors = basis.into_iter().zip(0..).filter_map(|(ones, col)| {
            let mut ones = ones?;
            ones.push(col);
            Some(ones)
        });
        Ok(vectors.collect())
    }

    /// The rows of an echelon form, which is `reduced` if that is wanted.
    fn eliminate(&mut self, ctx: &Context, reduced: bool) -> Result<Vec<PivotRow<'_>>> {
        let (kernel, cols) = (Kernel::of(ctx), self.cols);
        let mut rows = ctx.collect(self.bits.chunks_mut(self.lines))?;
        let mut pivots = ctx.with_capacity(self.rows.min(cols))?;
        let mut tables = Vec::new();
        for col in (0..cols).step_by(PASS_BITS) {
            ctx.advance(
                "eliminating",
                1.0 - (1.0 - col as f64 / cols as f64).powi(3),
            )?;
            kernel.vectorised(
                #[inline(always)]
                || {
                    let found = take_pivots(&mut rows, col);
                    let earlier = if reduced { &mut pivots[..] } else { &mut [] };
                    let earlier = earlier.iter_mut().map(|pivot: &mut PivotRow| &mut *pivot.1);
                    let others = rows.iter_mut().map(|row| &mut **row).chain(earlier);
                    clear_columns(others, col, &found, &mut tables);
                    pivots.extend(found);
                },
            );
        }
        Ok(pivots)
    }
}

pub(super) fn rank(ctx: &Context, a: &DenseMatrix) -> Result<usize> {
    let (kernel, mut matrix) = (Kernel::of(ctx), BitMatrix::zero(ctx, a.rows(), a.cols())?);
    let powers = a.powers(2);
    ctx.for_each(
        a.rows() * a.cols() / 2,
        matrix.bits.chunks_mut(matrix.lines).enumerate(),
        |(i, row)| {
            let mut room = Vec::new();
            let source = a.congruent_row(i, powers.as_ref(), &mut room);
            kernel.vectorised(
                #[inline(always)]
                || pack(source, row),
            );
            Ok(())
        },
    )?;
    matrix.rank(ctx)
}

#[inline(always)]
fn pack(row: Slice<'_>, bits: &mut [Bits]) {
    let targets = bits.iter_mut().flat_map(|line| &mut line.0);
    let Slice::Words { words, shift } = row else {
        unreachable!("a congruent row is in words");
    };
    for (target, words) in targets.zip(words.chunks(64)) {
        let mut bits = 0;
        for (j, word) in words.iter().enumerate() {
            bits |= ((word >> shift) as u64 & 1) << j;
        }
        *target = bits;
    }
}

/// The `PASS_BITS` entries from `col` on.
#[inline(always)]
fn window(row: &[Bits], col: usize) -> u32 {
    (row[col / LINE_BITS].0[col % LINE_BITS / 64] >> (col % 64)) as u32
}

#[inline(always)]
fn add(row: &mut [Bits], other: &[Bits]) {
    (row.iter_mut().zip(other)).for_each(|(line, &other)| *line = line.xor(other));
}

/// Takes the pivot rows of `PASS_BITS` columns out of `rows`, which are zero before `col`. Each has,
/// among the pivot columns, a one in its own only.
#[inline(always)]
fn take_pivots<'a>(rows: &mut Vec<&'a mut [Bits]>, col: usize) -> Vec<PivotRow<'a>> {
    let (first, mut i) = (col / LINE_BITS, 0);
    let mut pivots: Vec<PivotRow> = Vec::with_capacity(PASS_BITS);
    while i < rows.len() && pivots.len() < PASS_BITS {
        let start = window(rows[i], col);
        if start == 0 {
            i += 1;
            continue;
        }
        let used = pivots.iter().filter(|(j, _)| start >> (j - col) & 1 == 1);
        let rest = (used.clone()).fold(start, |rest, (_, pivot)| rest ^ window(pivot, col));
        if rest == 0 {
            i += 1;
            continue;
        }
        let (row, bit) = (rows.swap_remove(i), rest.trailing_zeros());
        used.for_each(|(_, pivot)| add(&mut row[first..], &pivot[first..]));
        for (_, pivot) in &mut pivots {
            if window(pivot, col) >> bit & 1 == 1 {
                add(&mut pivot[first..], &row[first..]);
            }
        }
        pivots.push((col + bit as usize, row));
    }
    pivots
}

/// Clears the columns of those `pivots` in all `rows`.
#[inline(always)]
fn clear_columns<'a>(
    rows: impl Iterator<Item = &'a mut [Bits]>,
    col: usize,
    pivots: &[PivotRow],
    tables: &mut Vec<Bits>,
) {
    let first = col / LINE_BITS;
    let Some(width) = pivots.first().map(|(_, row)| row.len() - first) else {
        return;
    };
    tables.resize((TABLES << TABLE_BITS) * width, Bits::default());
    for (t, table) in tables.chunks_mut(width << TABLE_BITS).enumerate() {
        table[..width].fill(Bits::default());
        for k in 0..TABLE_BITS {
            let (known, new) = table[..width << (k + 1)].split_at_mut(width << k);
            new.copy_from_slice(known);
            if let Some((_, pivot)) = pivots.iter().find(|(j, _)| j - col == t * TABLE_BITS + k) {
                new.chunks_mut(width)
                    .for_each(|sum| add(sum, &pivot[first..]));
            }
        }
    }
    for row in rows {
        let keys = window(row, col).to_le_bytes();
        if keys == [0; TABLES] {
            continue;
        }
        let row = &mut row[first..][..width];
        let sum = |t: usize| &tables[((t << TABLE_BITS) + usize::from(keys[t])) * width..][..width];
        let (a, b, c, d) = (sum(0), sum(1), sum(2), sum(3));
        for j in 0..width {
            row[j] = row[j].xor(a[j]).xor(b[j]).xor(c[j]).xor(d[j]);
        }
    }
}
