//! The rank modulo 2 on rows of bits, by the method of the Four Russians: Albrecht, Bard and Hart,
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

pub(super) fn rank(ctx: &Context, a: &DenseMatrix) -> Result<usize> {
    let (kernel, lines) = (Kernel::of(ctx), a.cols().div_ceil(LINE_BITS));
    let mut bits = ctx.filled(a.rows() * lines, Bits::default())?;
    let powers = a.powers(2);
    ctx.for_each(
        a.rows() * a.cols() / 2,
        bits.chunks_mut(lines).enumerate(),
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
    let mut rows: Vec<_> = bits.chunks_mut(lines).collect();
    let mut tables = ctx.filled((TABLES << TABLE_BITS) * lines, Bits::default())?;
    for col in (0..a.cols()).step_by(PASS_BITS) {
        ctx.advance(
            "eliminating",
            1.0 - (1.0 - col as f64 / a.cols() as f64).powi(3),
        )?;
        kernel.vectorised(
            #[inline(always)]
            || clear_columns(&mut rows, col, &mut tables),
        );
    }
    Ok(a.rows() - rows.len())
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

/// Takes the pivot rows of `PASS_BITS` columns out of `rows`, and clears those columns in the rest.
#[inline(always)]
fn clear_columns(rows: &mut Vec<&mut [Bits]>, col: usize, tables: &mut [Bits]) {
    let first = col / LINE_BITS;
    let window = |row: &[Bits]| (row[0].0[col % LINE_BITS / 64] >> (col % 64)) as u32;
    let Some(width) = rows.first().map(|row| row.len() - first) else {
        return;
    };
    let add = |row: &mut [Bits], other: &[Bits]| {
        row.iter_mut()
            .zip(other)
            .for_each(|(line, &other)| *line = line.xor(other));
    };

    // Each pivot row has, among the pivot columns, a one in its own only.
    let mut pivots: Vec<(u32, &mut [Bits])> = Vec::with_capacity(PASS_BITS);
    let mut i = 0;
    while i < rows.len() && pivots.len() < PASS_BITS {
        let start = window(&rows[i][first..]);
        let used = pivots.iter().filter(|(bit, _)| start >> bit & 1 == 1);
        let rest = used
            .clone()
            .fold(start, |rest, (_, pivot)| rest ^ window(pivot));
        if rest == 0 {
            i += 1;
            continue;
        }
        let (row, bit) = (&mut rows.swap_remove(i)[first..], rest.trailing_zeros());
        used.for_each(|(_, pivot)| add(row, pivot));
        for (_, pivot) in pivots
            .iter_mut()
            .filter(|(_, pivot)| window(pivot) >> bit & 1 == 1)
        {
            add(pivot, row);
        }
        pivots.push((bit, row));
    }
    if pivots.is_empty() {
        return;
    }

    let tables = &mut tables[..(TABLES << TABLE_BITS) * width];
    for (t, table) in tables.chunks_mut(width << TABLE_BITS).enumerate() {
        table[..width].fill(Bits::default());
        for k in 0..TABLE_BITS {
            let (known, new) = table[..width << (k + 1)].split_at_mut(width << k);
            new.copy_from_slice(known);
            if let Some((_, pivot)) = pivots
                .iter()
                .find(|(bit, _)| *bit as usize == t * TABLE_BITS + k)
            {
                new.chunks_mut(width).for_each(|sum| add(sum, pivot));
            }
        }
    }
    for row in rows {
        let row = &mut row[first..][..width];
        let keys = window(row).to_le_bytes();
        let sum = |t: usize| &tables[((t << TABLE_BITS) + usize::from(keys[t])) * width..][..width];
        let (a, b, c, d) = (sum(0), sum(1), sum(2), sum(3));
        for j in 0..width {
            row[j] = row[j].xor(a[j]).xor(b[j]).xor(c[j]).xor(d[j]);
        }
    }
}
