//! The PLUQ in plain words, for matrices too small to fill the microkernel.
//!
//! In Doolittle's order every entry of the factors is one dot product, which is reduced once.

use super::outcome::{Echelon, FactorFound, OrFactor, RankProfile};
use crate::bigint::{Powers, WordDivisor, gcd, invert_word};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{DenseMatrix, Entries, Slice};

pub(super) struct WordLu {
    m: WordDivisor,
    /// Powers of 2^64 that reduce entries of so many bits.
    powers: (Powers, u64),
    /// The room for each column.
    stride: usize,
    /// `L` and `U` of the pivot rows, by columns. The diagonal of `L` is 1, and that of `U` is stored
    /// inverted.
    factors: Vec<u64>,
}

impl WordLu {
    /// Takes the same pivots as the blocked elimination, modulo `2 <= m < 2^60`.
    pub fn new(a: &DenseMatrix, m: u64) -> OrFactor<(Self, Echelon)> {
        let (stride, divisor) = (a.rows().min(a.cols()), WordDivisor::new(m));
        let mut lu = Self {
            m: divisor,
            powers: (Powers::new(divisor, a.bits()), a.bits()),
            stride,
            factors: vec![0; stride * a.cols()],
        };
        let (mut rows, mut cols) = (Vec::from_iter(0..a.rows()), Vec::from_iter(0..a.cols()));
        let (mut row, mut pivots) = (vec![0; a.cols()], Vec::with_capacity(stride));
        let mut room = Vec::new();
        for i in 0..a.rows() {
            let rank = pivots.len();
            if rank == stride {
                break;
            }
            let source = a.congruent_row(i, Some(&lu.powers.0), &mut room);
            lu.forward(&lu.powers.0, source, &cols, rank, &mut row);
            let Some(col) = (rank..a.cols()).find(|&j| row[j] != 0) else {
                continue;
            };
            rows[rank..=i].rotate_right(1);
            if col != rank {
                row.swap(rank, col);
                cols.swap(rank, col);
                (0..rank).for_each(|k| lu.factors.swap(rank * stride + k, col * stride + k));
            }
            let pivot = row[rank];
            let factor = || FactorFound(gcd(&pivot.into(), &m.into()));
            row[rank] = invert_word(pivot as i64, m as i64).ok_or_else(factor)? as u64;
            for (column, &entry) in lu.factors.chunks_exact_mut(stride).zip(&row) {
                column[rank] = entry;
            }
            pivots.push(pivot.into());
        }
        let profile = RankProfile {
            rank: pivots.len(),
            rows,
            cols,
        };
        Ok((lu, Echelon { profile, pivots }))
    }

    /// These `cols` of `b`, which are those of the pivots, times the inverse of the minor.
    pub fn solve(&self, ctx: &Context, b: &DenseMatrix, cols: &[usize]) -> Result<DenseMatrix> {
        let longer = (b.bits() > self.powers.1).then(|| Powers::new(self.m, b.bits()));
        let (powers, rank) = (longer.as_ref().unwrap_or(&self.powers.0), cols.len());
        let mut solutions: Vec<i64> = ctx.zeroed(b.rows() * rank)?;
        for (i, x) in bytemuck::cast_slice_mut(&mut solutions)
            .chunks_mut(rank.max(1))
            .enumerate()
        {
            if i % 64 == 63 {
                ctx.check()?;
            }
            self.forward(powers, b.row(i), cols, rank, x);
            for j in (0..rank).rev() {
                x[j] = self.subtract_dot(x[j], &x[j + 1..], &self.column(j)[j + 1..rank]);
            }
        }
        Ok(DenseMatrix::new(b.rows(), rank, Entries::Words(solutions)))
    }

    /// The inverse of the minor times the columns from `rank` to `cols`.
    pub fn reduced_columns(&self, rank: usize, cols: usize) -> DenseMatrix {
        let mut words = vec![0; rank * (cols - rank)];
        for col in rank..cols {
            let mut rest = self.column(col)[..rank].to_vec();
            for i in (0..rank).rev() {
                let entry = self.m.product(rest[i], self.column(i)[i]);
                for (x, &above) in rest[..i].iter_mut().zip(self.column(i)) {
                    *x = self.subtract_dot(*x, &[entry], &[above]);
                }
                words[i * (cols - rank) + col - rank] = entry as i64;
            }
        }
        DenseMatrix::new(rank, cols - rank, Entries::Words(words))
    }

    fn column(&self, index: usize) -> &[u64] {
        &self.factors[index * self.stride..][..self.stride]
    }

    /// Sets `row` to the multipliers of the first `rank` rows of `U`, and to what they leave of
    /// these `cols` of `source`.
    fn forward(
        &self,
        powers: &Powers,
        source: Slice<'_>,
        cols: &[usize],
        rank: usize,
        row: &mut [u64],
    ) {
        for (j, &col) in cols.iter().enumerate() {
            let (known, column) = (rank.min(j), self.column(j));
            let entry = source.residue(col, powers);
            row[j] = self.subtract_dot(entry, &row[..known], &column[..known]);
            if j < rank {
                row[j] = self.m.product(row[j], column[j]);
            }
        }
    }

    #[inline(always)]
    fn subtract_dot(&self, start: u64, a: &[u64], b: &[u64]) -> u64 {
        let (m, rest) = (self.m, self.m.dot(a, b));
        start
            .checked_sub(rest)
            .unwrap_or_else(|| start + m.value() - rest)
    }
}
