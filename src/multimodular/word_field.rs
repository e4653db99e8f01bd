//! Elimination modulo a prime of 60 bits, for matrices too small to fill the kernel's tiles.
//!
//! In Doolittle's order every entry of the factors is one dot product, which is reduced once.

use crate::bigint::{Powers, WordDivisor, invert_word};
use crate::matrix::{DenseMatrix, Slice};

/// So many products of residues, and one more residue, fit two words.
const PRODUCTS_PER_SUM: usize = 255;

/// A square matrix as `L U`, with its columns permuted.
pub(super) struct Factored {
    prime: WordDivisor,
    powers: Powers,
    n: usize,
    /// Both by columns. The diagonal of `L` is 1, and that of `U` is stored inverted.
    lower: Vec<u64>,
    upper: Vec<u64>,
    columns: Vec<usize>,
    pub determinant: u64,
}

impl Factored {
    /// `None` if `a` is singular modulo `prime`. No entry, here or in [`Self::solve`], may have more
    /// than `bits` bits.
    pub fn new(a: &DenseMatrix, prime: u64, bits: u64) -> Option<Self> {
        let (n, m) = (a.rows(), WordDivisor::new(prime));
        let mut factored = Self {
            prime: m,
            powers: Powers::new(m, bits),
            n,
            lower: vec![0; n * n],
            upper: vec![0; n * n],
            columns: (0..n).collect(),
            determinant: 1,
        };
        let mut row = vec![0; n];
        for i in 0..n {
            factored.eliminate(a.row(i), i, &mut row);
            let pivot = (i..n).find(|&j| row[j] != 0)?;
            if pivot != i {
                row.swap(i, pivot);
                factored.columns.swap(i, pivot);
                (0..i).for_each(|k| factored.upper.swap(i * n + k, pivot * n + k));
                factored.determinant = prime - factored.determinant;
            }
            factored.determinant = m.product(factored.determinant, row[i]);
            row[i] = invert_word(row[i] as i64, prime as i64)? as u64;
            for (j, &entry) in row.iter().enumerate() {
                let factor = if j < i {
                    &mut factored.lower
                } else {
                    &mut factored.upper
                };
                factor[j * n + i] = entry;
            }
        }
        Some(factored)
    }

    /// Sets `x` to the determinant times the solution of `x * a = b`.
    pub fn solve(&self, b: Slice<'_>, x: &mut [u64]) {
        let n = self.n;
        self.eliminate(b, n, x);
        for j in (0..n).rev() {
            x[j] = self.subtract_dot(x[j], &x[j + 1..], &self.lower[j * n..][j + 1..n]);
        }
        for entry in x {
            *entry = self.prime.product(*entry, self.determinant);
        }
    }

    /// Sets `row` to the multipliers of the first `rank` rows of `U`, and to what they leave.
    fn eliminate(&self, source: Slice<'_>, rank: usize, row: &mut [u64]) {
        for (j, &col) in self.columns.iter().enumerate() {
            let (known, column) = (rank.min(j), &self.upper[j * self.n..]);
            let entry = self.powers.residue(&source.view(col));
            row[j] = self.subtract_dot(entry, &row[..known], &column[..known]);
            if j < rank {
                row[j] = self.prime.product(row[j], column[j]);
            }
        }
    }

    #[inline]
    fn subtract_dot(&self, start: u64, a: &[u64], b: &[u64]) -> u64 {
        let (m, mut rest) = (self.prime, 0);
        for (a, b) in a.chunks(PRODUCTS_PER_SUM).zip(b.chunks(PRODUCTS_PER_SUM)) {
            let products = a
                .iter()
                .zip(b)
                .map(|(&a, &b)| u128::from(a) * u128::from(b));
            let sum = products.sum::<u128>() + u128::from(rest);
            rest = m.div_rem(m.div_rem(0, (sum >> 64) as u64).1, sum as u64).1;
        }
        start
            .checked_sub(rest)
            .unwrap_or_else(|| start + m.value() - rest)
    }
}
