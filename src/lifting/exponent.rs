//! The largest elementary divisor of a nonsingular matrix: the least `d` with `d A^-1` integral.
//!
//! Random solves give a divisor `d` of it. Let `X` be the least residue of `d A^-1` modulo a product
//! `P` of primes. Then `A X = d I` modulo `P`, and if both sides are small enough they are equal.
//! So only the size of `X` matters. By the Chinese remainder theorem `X / P` is a sum of fractions
//! modulo 1, one for each prime, and one word for each entry holds that sum closely enough.

use std::ops::Range;

use super::many::SAMPLE_ROWS;
use super::{Lifter, Targets};
use crate::bigint::{Int, invert_word, is_small_prime, residue};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::DenseMatrix;
use crate::modular::{Inverse, Kernel, Modulus, NarrowRing, Ring, TASK_ROWS, TILE_COLS};
use crate::remainders::{LAST_NARROW_PRIME, squared_norms};

/// But for bad luck, the sample's weights make it so much longer than a column of the inverse.
const WEIGHT_BITS: u64 = 8;
/// An inverse modulo a prime costs as much as a product with so many more rows.
const INVERSE_OVERHEAD: usize = 300;
/// Entries of more digits are sure to be too long for the size check.
const MAX_PLANES: usize = 4;
/// From this size on, primes of 8 bits give the most bits a second, in half a product each.
const MIN_ROWS_FOR_BYTES: usize = 5000;
const BYTE_PRIMES: Range<u32> = 128..256;

impl Lifter {
    /// The largest elementary divisor of `a`, the square matrix that this lifter was made for.
    pub fn exponent(mut self, ctx: &Context, a: &DenseMatrix) -> Result<Int> {
        let (n, prime) = (a.rows(), self.radix.base());
        if n >= INVERSE_OVERHEAD && self.planes <= MAX_PLANES {
            let sample = self.sample(ctx, SAMPLE_ROWS)?;
            let (scale, bits) = (sample.denominator, sample.numerators.bits());
            let affordable = self.products_for_inverse(bits) * n / (n + INVERSE_OVERHEAD);
            let in_bytes = n >= MIN_ROWS_FOR_BYTES && Kernel::of(ctx).has_bytes();
            let check = SizeCheck::new(
                ctx,
                a,
                (prime, in_bytes),
                &scale,
                bits.saturating_sub(WEIGHT_BITS),
            )?;
            if let Some(check) = check.filter(|check| check.products() <= affordable) {
                if check.passes(ctx, self)? {
                    return Ok(scale);
                }
                self = Self::of_square(ctx, a, prime)?.expect("it was invertible before");
            }
        }
        Ok(self.denominator(ctx, Targets::Identity(n))?.0)
    }
}

/// A proof that `scale` times the inverse of `a` is integral.
pub(super) struct SizeCheck<'a> {
    a: &'a DenseMatrix,
    scale: &'a Int,
    /// The first is the lifter's.
    primes: Vec<i64>,
    /// Their product, which exceeds twice the scale.
    modulus: Int,
    /// Up to this computed length of a column of `X / P`, in units of 2^-64, no entry of `A X`
    /// exceeds `P / 2`, by the Cauchy-Schwarz inequality.
    limit: u64,
}

impl<'a> SizeCheck<'a> {
    /// With primes enough for columns up to 2^bits long; `None` if a word is too short for that.
    pub fn new(
        ctx: &Context,
        a: &'a DenseMatrix,
        (first_prime, in_bytes): (i64, bool),
        scale: &'a Int,
        bits: u64,
    ) -> Result<Option<Self>> {
        let longest_row = squared_norms(ctx, a)?.into_iter().max().unwrap_or_default();
        let Some(norm) = (longest_row.sqrt() + 1u8).to::<u64>() else {
            return Ok(None);
        };
        let enough = (&(Int::from(norm) * 3) << bits).max(scale * 2);
        let bytes = BYTE_PRIMES.rev().filter(|_| in_bytes);
        let mut others = bytes
            .chain((BYTE_PRIMES.end..=LAST_NARROW_PRIME).rev())
            .filter(|&n| is_small_prime(n) && residue(scale, n.into()) != 0)
            .map(i64::from)
            .filter(|&prime| prime != first_prime);
        let (mut primes, mut modulus) = (vec![first_prime], Int::from(first_prime));
        while modulus <= enough {
            ctx.check()?;
            let Some(prime) = others.next() else {
                return Ok(None);
            };
            primes.push(prime);
            modulus *= prime;
        }
        // Each weight is short by less than a unit, and each residue is smaller than its prime.
        let error = primes.iter().sum::<i64>() as u64 * (a.rows().isqrt() as u64 + 1);
        let room = (1 << 63) / norm;
        Ok((6 * error <= room).then(|| Self {
            a,
            scale,
            primes,
            modulus,
            limit: room - error,
        }))
    }

    /// The cost, in products of two such matrices.
    fn products(&self) -> usize {
        let halves = |&prime: &i64| if prime < BYTE_PRIMES.end.into() { 1 } else { 2 };
        self.primes[1..].iter().map(halves).sum::<usize>() / 2
    }

    /// False if the entries are not integers, and perhaps if they are longer than expected.
    pub fn passes(&self, ctx: &Context, lifter: Lifter) -> Result<bool> {
        let (n, kernel) = (self.a.rows(), Kernel::of(ctx));
        let mut fractions = self.first_fractions(ctx, lifter)?;
        for (index, &prime) in self.primes[1..].iter().enumerate() {
            let ring = NarrowRing::new(ctx, Modulus::new(prime, 1));
            let part = (index, self.primes.len() - 1);
            let inverse = ctx.as_part("proving the largest divisor", part, || {
                Inverse::of(ctx, self.a, ring)
            })?;
            let Some(inverse) = inverse.expect("a prime does not split") else {
                return Ok(false);
            };
            let weight = self.weight(prime);
            ctx.for_each(n * n, fractions.chunks_mut(n).enumerate(), |(i, row)| {
                kernel.vectorised(
                    #[inline(always)]
                    || {
                        for (sum, &entry) in row.iter_mut().zip(inverse.row(i)) {
                            *sum = sum.wrapping_add(weight.wrapping_mul(entry.into()));
                        }
                    },
                );
                Ok(())
            })?;
        }
        let mut squared_lengths: Vec<f64> = ctx.zeroed(n)?;
        for row in fractions.chunks(n) {
            ctx.check()?;
            kernel.vectorised(
                #[inline(always)]
                || {
                    for (sum, &fraction) in squared_lengths.iter_mut().zip(row) {
                        *sum += fraction as f64 * fraction as f64;
                    }
                },
            );
        }
        // Rounding changes a sum of fewer than 2^32 squares by far less than a thousandth.
        let most = 0.999 * (self.limit as f64).powi(2);
        Ok(squared_lengths.iter().all(|&sum| sum <= most))
    }

    /// The terms of `X / P` from the lifter's inverse, which a product with the identity unpacks.
    fn first_fractions(&self, ctx: &Context, lifter: Lifter) -> Result<Vec<i64>> {
        assert_eq!(lifter.radix.base(), self.primes[0]);
        let (n, inverse, weight) = (
            self.a.rows(),
            lifter.into_inverse(),
            self.weight(self.primes[0]),
        );
        // From place `n - i` on, this is row `i` of the identity.
        let mut shifted_rows = ctx.zeroed(2 * n)?;
        shifted_rows[n] = 1;
        let mut fractions: Vec<i64> = ctx.zeroed(n * n)?;
        let stride = n.next_multiple_of(TILE_COLS);
        ctx.for_each(
            4 * n * n,
            fractions.chunks_mut(TASK_ROWS * n).enumerate(),
            |(band, rows)| {
                let count = rows.len() / n;
                let mut entries = ctx.zeroed(count * stride)?;
                let last = band * TASK_ROWS + count - 1;
                let mut reversed: Vec<_> = entries.chunks_mut(stride).rev().collect();
                inverse.apply(ctx, &shifted_rows[n - last..], 1, &mut reversed)?;
                for (row, entries) in rows.chunks_mut(n).zip(entries.chunks(stride)) {
                    for (fraction, &entry) in row.iter_mut().zip(entries) {
                        *fraction = weight.wrapping_mul(entry);
                    }
                }
                Ok(())
            },
        )?;
        Ok(fractions)
    }

    /// What an entry 1 of the inverse modulo `prime` adds to `X / P`, rounded down, modulo 1.
    fn weight(&self, prime: i64) -> i64 {
        let reduce = |x: &Int| residue(x, prime as u64) as i64;
        let inverse =
            invert_word(reduce(&(&self.modulus / prime)), prime).expect("distinct primes");
        let numerator = (reduce(self.scale) * inverse).rem_euclid(prime);
        ((i128::from(numerator) << 64) / i128::from(prime)) as i64
    }
}
