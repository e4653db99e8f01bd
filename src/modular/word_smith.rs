//! The local Smith form modulo b^k, for a matrix that is too small to pay for the microkernel.
//!
//! Entries are words, so the precision is as high as a word allows and one pass is mostly enough.

use super::local_smith::Valuations;
use super::outcome::FactorFound;
use crate::bigint::{gcd, inverse_of_odd, invert_word};
use crate::context::Context;
use crate::matmul::Kernel;
use crate::matrix::{DenseMatrix, Slice};

/// Odd moduli below this take half words, which the processor multiplies many at a time.
pub(crate) const HALF_WORD_MODULUS: i64 = 1 << 31;

/// Arithmetic modulo a power of a base.
trait WordRing: Copy {
    type Word: Copy + Default + PartialEq;
    /// Rows are padded to a multiple of this.
    const LANES: usize;
    fn reduce(self, x: i64) -> Self::Word;
    fn is_zero(self, x: Self::Word) -> bool {
        x == Self::Word::default()
    }
    fn is_multiple(self, x: Self::Word) -> bool;
    /// Divides `entries` and the modulus by the base.
    fn divide_by_base(&mut self, entries: &mut [Self::Word]);
    /// The `b` with which [`Self::sub_multiple`] divides by `x`, or else the gcd with the base.
    fn invert(self, x: Self::Word) -> Result<Self::Word, FactorFound>;
    /// `row -= a * b * other`.
    fn sub_multiple(self, row: &mut [Self::Word], ab: [Self::Word; 2], other: &[Self::Word]);
}

/// A power of two. The bits above its exponent hold anything.
#[derive(Clone, Copy)]
struct Wrapping {
    mask: u64,
}

impl WordRing for Wrapping {
    type Word = u64;
    const LANES: usize = 1;

    #[inline(always)]
    fn reduce(self, x: i64) -> u64 {
        x as u64
    }

    #[inline(always)]
    fn is_zero(self, x: u64) -> bool {
        x & self.mask == 0
    }

    #[inline(always)]
    fn is_multiple(self, x: u64) -> bool {
        x.is_multiple_of(2)
    }

    #[inline(always)]
    fn divide_by_base(&mut self, entries: &mut [u64]) {
        entries.iter_mut().for_each(|x| *x >>= 1);
        self.mask >>= 1;
    }

    fn invert(self, x: u64) -> Result<u64, FactorFound> {
        Ok(inverse_of_odd(x))
    }

    #[inline(always)]
    fn sub_multiple(self, row: &mut [u64], [a, b]: [u64; 2], other: &[u64]) {
        let factor = a.wrapping_mul(b);
        for (x, y) in row.iter_mut().zip(other) {
            *x = x.wrapping_sub(factor.wrapping_mul(*y));
        }
    }
}

/// A power `m` of an odd base, below half the range `R` of a word. Products follow Montgomery,
/// "Modular multiplication without trial division" (1985).
#[derive(Clone, Copy)]
struct Odd<Word> {
    base: Word,
    /// The inverse of the base modulo `R`. It takes the multiples of the base to their quotients,
    /// which end at `quotients`.
    base_inverse: Word,
    quotients: Word,
    m: Word,
    m_inverse: Word,
}

macro_rules! odd_words {
    ($word:ty, $double:ty, $lanes:literal) => {
        impl Odd<$word> {
            fn new(base: u64, m: u64) -> Self {
                Self {
                    base: base as $word,
                    base_inverse: inverse_of_odd(base) as $word,
                    quotients: <$word>::MAX / base as $word,
                    m: m as $word,
                    m_inverse: inverse_of_odd(m) as $word,
                }
            }

            /// `a * b / R`.
            #[inline(always)]
            fn product(self, a: $word, b: $word) -> $word {
                let high =
                    |x, y| ((<$double>::from(x) * <$double>::from(y)) >> <$word>::BITS) as $word;
                let quotient = a.wrapping_mul(self.m_inverse).wrapping_mul(b);
                self.difference(high(a, b), high(quotient, self.m))
            }

            #[inline(always)]
            fn difference(self, a: $word, b: $word) -> $word {
                let difference = a.wrapping_sub(b);
                difference.min(difference.wrapping_add(self.m))
            }
        }

        impl WordRing for Odd<$word> {
            type Word = $word;
            const LANES: usize = $lanes;

            #[inline(always)]
            fn reduce(self, x: i64) -> $word {
                let m = self.m as i64;
                let rest = if x.unsigned_abs() < m as u64 {
                    x
                } else {
                    x % m
                };
                (rest + (m & rest >> 63)) as $word
            }

            #[inline(always)]
            fn is_multiple(self, x: $word) -> bool {
                x.wrapping_mul(self.base_inverse) <= self.quotients
            }

            #[inline(always)]
            fn divide_by_base(&mut self, entries: &mut [$word]) {
                for x in entries.iter_mut().chain([&mut self.m]) {
                    *x = x.wrapping_mul(self.base_inverse);
                }
                self.m_inverse = self.m_inverse.wrapping_mul(self.base);
            }

            /// `R^2 / x`, by Newton's steps from its residue modulo the base.
            fn invert(self, x: $word) -> Result<$word, FactorFound> {
                let residue = self.product(self.product(x, 1), 1) % self.base;
                let inverse = invert_word(residue as i64, self.base as i64);
                let factor = || FactorFound(gcd(&x.into(), &self.base.into()));
                let mut inverse = inverse.ok_or_else(factor)? as $word;
                loop {
                    let error =
                        self.difference(self.product(self.product(inverse, inverse), x), inverse);
                    if error == 0 {
                        return Ok(inverse);
                    }
                    inverse = self.difference(inverse, error);
                }
            }

            #[inline(always)]
            fn sub_multiple(self, row: &mut [$word], [a, b]: [$word; 2], other: &[$word]) {
                let factor = self.product(a, b);
                let row = row.as_chunks_mut::<$lanes>().0;
                let other = other.as_chunks::<$lanes>().0;
                for (x, y) in row.iter_mut().zip(other) {
                    *x = std::array::from_fn(|k| self.difference(x[k], self.product(factor, y[k])));
                    // With AVX-512 the compiler would join several chunks, behind costly tests for overlap.
                    std::hint::black_box(());
                }
            }
        }
    };
}

odd_words!(u32, u64, 8);
odd_words!(u64, u128, 1);

/// Counts the valuations below `precision`, for a base that is 2 or odd and whose power is at most
/// 2^62. The list ends early when no row or column is left.
pub(crate) fn valuations_in_words(
    ctx: &Context,
    a: &DenseMatrix,
    base: u64,
    precision: usize,
) -> Valuations {
    let m = base.pow(precision as u32);
    if base != 2 && m >= HALF_WORD_MODULUS as u64 {
        return count_valuations(Odd::<u64>::new(base, m), a, m, precision);
    }
    Kernel::of(ctx).vectorised(
        #[inline(always)]
        || match base {
            2 => count_valuations(Wrapping { mask: m - 1 }, a, m, precision),
            _ => count_valuations(Odd::<u32>::new(base, m), a, m, precision),
        },
    )
}

#[inline(always)]
fn count_valuations<W: WordRing>(
    mut ring: W,
    a: &DenseMatrix,
    m: u64,
    precision: usize,
) -> Valuations {
    let (mut rows, mut cols, zero) = (a.rows(), a.cols(), W::Word::default());
    let (stride, powers, mut room) = (cols.next_multiple_of(W::LANES), a.powers(m), Vec::new());
    let mut entries = Vec::with_capacity(rows * stride);
    for i in 0..rows {
        let Slice::Words { words, shift } = a.congruent_row(i, powers.as_ref(), &mut room) else {
            unreachable!("a congruent row is in words");
        };
        entries.extend(words.iter().map(|word| ring.reduce(word >> shift)));
        entries.resize((i + 1) * stride, zero);
    }
    // Rows are taken from the end, and the last live column makes way for each pivot. What lies
    // beyond the live columns is changed with them, but never read.
    let mut counts = Vec::new();
    loop {
        let before = cols;
        for i in (0..rows).rev() {
            let row = &entries[i * stride..][..cols];
            let Some(col) = row.iter().rposition(|&x| !ring.is_multiple(x)) else {
                continue;
            };
            let inverse = ring.invert(row[col])?;
            (rows, cols) = (rows - 1, cols - 1);
            let (others, pivot_row) = entries.split_at_mut(rows * stride);
            if i < rows {
                others[i * stride..][..=cols].swap_with_slice(&mut pivot_row[..=cols]);
            }
            pivot_row[col] = pivot_row[cols];
            let end = pivot_row[..cols]
                .iter()
                .rposition(|&x| x != zero)
                .map_or(0, |last| (last + 1).next_multiple_of(W::LANES));
            for row in others.chunks_exact_mut(stride) {
                let factor = row[col];
                row[col] = row[cols];
                if factor != zero && end > 0 {
                    ring.sub_multiple(row, [factor, inverse], &pivot_row[..end]);
                }
            }
        }
        counts.push(before - cols);
        if rows.min(cols) == 0 || counts.len() == precision {
            return Ok(counts);
        }
        let mut live = entries.chunks(stride).take(rows).map(|row| &row[..cols]);
        if before == cols && live.all(|row| row.iter().fold(true, |all, &x| all & ring.is_zero(x)))
        {
            counts.resize(precision, 0);
            return Ok(counts);
        }
        ring.divide_by_base(&mut entries[..rows * stride]);
    }
}
