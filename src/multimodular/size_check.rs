//! A proof that `e A^-1` is integral, or is so but for a given [`Correction`] `C`.
//!
//! Let `X` be the least residue of `e A^-1 - C` modulo a product `P` of primes. Then
//! `A (X + C) = e I` modulo `P`, and if both sides are small enough they are equal. So only the
//! size of `X` matters. By the CRT, `X / P` is a sum of fractions modulo 1, one for each prime, and
//! a few more bits than the entries of `A` have hold that sum closely enough.

use std::hash::Hasher;

use super::Correction;
use super::primes::{BYTE_PRIMES, FIRST_PRIME, LAST_NARROW_PRIME, Primes, congruent_words};
use crate::bigint::{Int, invert_word, residue};
use crate::context::{Context, SumCheck, Term, costs};
use crate::error::Result;
use crate::float::log_norms;
use crate::matmul::{DigitMatrix, Kernel, ModMatrix, Modulus, NarrowRing, TASK_ROWS, TILE_COLS};
use crate::matrix::DenseMatrix;
use crate::modular::inverse_modulo_prime;

/// From this size on, primes of 8 bits give the most bits a second, in half a product each.
const MIN_ROWS_FOR_BYTES: usize = 5000;
/// A sum has a word that wraps around at 1, and below it as many limbs of this length as needed.
const LIMB_BITS: u64 = 32;

/// The primes and the precision of the proof.
pub(crate) struct SizeCheck<'a> {
    a: &'a DenseMatrix,
    scale: Int,
    pub(super) primes: Vec<u64>,
    /// The product of the primes.
    pub(super) modulus: Int,
    limbs: usize,
    /// Up to this computed length of a column of `X / P`, in units of the last limb, no entry of
    /// `A X` exceeds `P / 2`, by the Cauchy-Schwarz inequality.
    limit: f64,
    depth: usize,
}

impl<'a> SizeCheck<'a> {
    /// Plans the proof for `scale` times the inverse, whose columns are guessed to be at most
    /// 2^bits long, and for a correction of this `order`, or 1. `None` if the primes do not
    /// suffice. The first is given.
    pub fn new(
        ctx: &Context,
        a: &'a DenseMatrix,
        first_prime: u64,
        (scale, order): (&Int, &Int),
        bits: u64,
    ) -> Result<Option<Self>> {
        let in_bytes = a.rows() >= MIN_ROWS_FOR_BYTES && Kernel::of(ctx).has_bytes();
        Self::with_primes(ctx, a, (first_prime, in_bytes), (scale, order), bits)
    }

    pub(super) fn with_primes(
        ctx: &Context,
        a: &'a DenseMatrix,
        (first_prime, in_bytes): (u64, bool),
        (scale, order): (&Int, &Int),
        bits: u64,
    ) -> Result<Option<Self>> {
        let log_norm = log_norms(ctx, a)?.into_iter().fold(0.0, f64::max);
        let enough = least_modulus(a.rows(), log_norm, (scale, order), bits);
        let both = scale * order;
        // A group of primes up to this one leaves words that the vector lanes can reduce.
        let first = match a.has_long_entries() {
            true => FIRST_PRIME as u32,
            false => LAST_NARROW_PRIME,
        };
        let mut others = Primes::narrow(first, in_bytes)
            .filter(|&prime| prime != first_prime && residue(&both, prime) != 0);
        // The narrow primes have 11,000 bits in all.
        if !NarrowRing::serves(first_prime) || enough > 10_000.0 {
            return Ok(None);
        }
        let (mut primes, mut log) = (vec![first_prime], (first_prime as f64).log2());
        while log <= enough {
            let Some(prime) = others.next() else {
                return Ok(None);
            };
            primes.push(prime);
            log += (prime as f64).log2();
        }
        let error = rounding_error(a.rows(), &primes, !order.is_one());
        let limbs = (((6.0 * error).log2() + log_norm - 63.0) / LIMB_BITS as f64).ceil() as usize;
        let room = ((63 + limbs as u64 * LIMB_BITS) as f64 - log_norm).exp2();
        Ok(Some(Self {
            a,
            scale: scale.clone(),
            modulus: primes.iter().copied().product(),
            primes,
            limbs,
            limit: room - error,
            depth: if order.is_one() {
                0
            } else {
                Correction::depth(order)
            },
        }))
    }

    /// About how long the proof takes.
    pub fn nanos(&self, ctx: &Context) -> f64 {
        let inverse = costs::inverse(ctx, self.a.rows());
        let others = costs::residue_sums(ctx, self.a.rows(), self.limbs, self.depth);
        let share = |&prime: &u64| {
            if prime <= u64::from(*BYTE_PRIMES.end()) {
                0.5
            } else {
                1.0
            }
        };
        self.primes[1..].iter().map(share).sum::<f64>() * inverse
            + self.primes.len() as f64 * others
    }

    /// Runs the proof. It fails if the entries are not integers, and perhaps if they are longer
    /// than expected. `first_inverse` is that modulo the first prime.
    pub fn passes(
        &self,
        ctx: &Context,
        first_inverse: DigitMatrix,
        correction: Option<&Correction>,
    ) -> Result<bool> {
        assert_eq!(
            self.depth,
            correction.map_or(0, |c| Correction::depth(&c.order))
        );
        // Long sums are not worth a pass over memory for each prime.
        let group = if self.limbs > 0 {
            costs::PRIMES_PER_WORD
        } else {
            1
        };
        let groups: Vec<_> = self.primes[1..].chunks(group).collect();
        let term = |index: usize| match correction {
            Some(correction) if index >= groups.len() => {
                let prime = self.primes[index - groups.len()];
                self.correcting_term(ctx, correction, prime).map(Some)
            }
            _ => self.inverse_term(ctx, groups[index], index * group),
        };
        let description = |hasher: &mut dyn Hasher| {
            hasher.write(b"size");
            self.a.describe(hasher);
            self.scale.describe(hasher);
            hasher.write(bytemuck::cast_slice(&self.primes));
            hasher.write_usize(self.limbs);
            correction.inspect(|correction| correction.describe(hasher));
        };
        let check = SumCheck {
            sums: &mut self.first_sums(ctx, first_inverse)?,
            terms: groups.len() + correction.map_or(0, |_| self.primes.len()),
            term: &term,
            holds: &|sums| self.are_short(ctx, sums),
        };
        let words = if self.a.has_long_entries() { 8 } else { 0 };
        let bytes = self.a.rows().pow(2) * (2 * group + words);
        ctx.check_sum((self.nanos(ctx) as usize, bytes), &description, check)
    }

    /// The inverses modulo `primes`, which follow `done` others. `None` if one does not exist.
    fn inverse_term<'b>(
        &'b self,
        ctx: &'b Context,
        primes: &[u64],
        done: usize,
    ) -> Result<Option<Term<'b>>> {
        let (a, mut inverses) = (congruent_words(ctx, self.a, primes)?, Vec::new());
        for (index, &prime) in (done..).zip(primes) {
            let part = (index, self.primes.len() - 1);
            let invert =
                || inverse_modulo_prime(ctx, ModMatrix::of(ctx, Modulus::new(prime, 1), &a)?);
            let inverse = ctx.as_part("proving the largest divisor", part, invert)?;
            let Some(inverse) = inverse else {
                return Ok(None);
            };
            inverses.push((inverse, self.weights(prime, &self.scale)));
        }
        Ok(Some(Box::new(move |sums| self.add(ctx, sums, &inverses))))
    }

    fn correcting_term<'b>(
        &'b self,
        ctx: &'b Context,
        correction: &Correction,
        prime: u64,
    ) -> Result<Term<'b>> {
        let term = (
            correction.negated(ctx, prime)?,
            self.weights(prime, &Int::ONE),
        );
        Ok(Box::new(move |sums| self.add(ctx, sums, &[term])))
    }

    /// The words of a row of sums, followed by their limbs.
    fn stride(&self) -> usize {
        self.a.rows() * (1 + self.limbs)
    }

    /// Adds matrices of residues, each with its weights.
    fn add(&self, ctx: &Context, sums: &mut [i64], terms: &[(ModMatrix, Vec<i64>)]) -> Result<()> {
        let rows = sums.chunks_mut(self.stride()).enumerate();
        ctx.for_each(self.a.rows() * self.stride(), rows, |(i, sums)| {
            for (matrix, weights) in terms {
                add_row(Kernel::of(ctx), sums, weights, matrix.narrow_row(i));
            }
            Ok(())
        })
    }

    fn are_short(&self, ctx: &Context, sums: &mut [i64]) -> Result<bool> {
        let n = self.a.rows();
        let (mut squared_lengths, mut values) = (ctx.zeroed::<f64>(n)?, ctx.zeroed(n)?);
        for row in sums.chunks_mut(self.stride()) {
            ctx.check()?;
            Kernel::of(ctx).vectorised(
                #[inline(always)]
                || {
                    evaluate(row, &mut values);
                    for (sum, value) in squared_lengths.iter_mut().zip(&values) {
                        *sum += value * value;
                    }
                },
            );
        }
        // Rounding changes a sum of fewer than 2^32 squares by far less than a thousandth.
        let most = 0.999 * self.limit.powi(2);
        Ok(squared_lengths.iter().all(|&sum| sum <= most))
    }

    /// The terms from a packed inverse, which a product with the identity unpacks.
    fn first_sums(&self, ctx: &Context, inverse: DigitMatrix) -> Result<Vec<i64>> {
        let (n, weights) = (self.a.rows(), self.weights(self.primes[0], &self.scale));
        // From place `n - i` on, this is row `i` of the identity.
        let mut shifted_rows = ctx.zeroed(2 * n)?;
        shifted_rows[n] = 1;
        let mut sums: Vec<i64> = ctx.zeroed(n * self.stride())?;
        let padded = n.next_multiple_of(TILE_COLS);
        let bands = sums.chunks_mut(TASK_ROWS * self.stride()).enumerate();
        ctx.for_each(4 * n * n, bands, |(band, rows)| {
            let count = rows.len() / self.stride();
            let mut entries = ctx.zeroed(count * padded)?;
            let last = band * TASK_ROWS + count - 1;
            let mut reversed: Vec<_> = entries.chunks_mut(padded).rev().collect();
            inverse.apply(ctx, &shifted_rows[n - last..], 1, &mut reversed)?;
            for (row, entries) in rows.chunks_mut(self.stride()).zip(entries.chunks(padded)) {
                add_row(Kernel::of(ctx), row, &weights, &entries[..n]);
            }
            Ok(())
        })?;
        Ok(sums)
    }

    /// What a residue `factor` modulo `prime` adds to `X / P`, rounded down, modulo 1.
    fn weights(&self, prime: u64, factor: &Int) -> Vec<i64> {
        let others = residue(&(&self.modulus / prime), prime);
        let inverse = invert_word(others as i64, prime as i64).expect("distinct primes");
        let numerator = Int::from(residue(&(factor * inverse), prime));
        let low_bits = self.limbs as u64 * LIMB_BITS;
        let weight = (numerator << (64 + low_bits)) / prime;
        let limb = |k: u64| i64::from((&weight >> (low_bits - k * LIMB_BITS)).limb(0) as u32);
        let word = (&weight >> low_bits).limb(0) as i64;
        [word]
            .into_iter()
            .chain((1..=self.limbs as u64).map(limb))
            .collect()
    }
}

/// The logarithm of a modulus that exceeds four times both `e` and the entries of `A C`, as the proof
/// needs, and that lets columns of `X` pass if those of `e A^-1` are 2^bits long.
pub(super) fn least_modulus(
    n: usize,
    log_norm: f64,
    (scale, order): (&Int, &Int),
    bits: u64,
) -> f64 {
    let mut log_column = bits as f64 - 0.4;
    if !order.is_one() {
        log_column =
            (bits as f64).max(Correction::bits(order) as f64 + (n as f64).log2() / 2.0) + 0.6;
    }
    2.0 + (log_norm + log_column).max(scale.bits() as f64)
}

/// A bound for the length of a column of errors, in units of the last limb. Each weight is short by
/// less than a unit, and each residue is smaller than its prime.
pub(super) fn rounding_error(n: usize, primes: &[u64], corrected: bool) -> f64 {
    (primes.iter().sum::<u64>() << u8::from(corrected)) as f64 * (n as f64).sqrt()
}

/// No limb overflows: there are a thousand primes, of 14 bits at most.
fn add_row<T: Copy + Into<i64>>(kernel: Kernel, sums: &mut [i64], weights: &[i64], residues: &[T]) {
    kernel.vectorised(
        #[inline(always)]
        || {
            for (sums, weight) in sums.chunks_mut(residues.len()).zip(weights) {
                for (sum, &residue) in sums.iter_mut().zip(residues) {
                    *sum = sum.wrapping_add(weight.wrapping_mul(residue.into()));
                }
            }
        },
    );
}

/// A row of sums in units of the last limb, each as near to zero as it is modulo 1. Values are exact
/// until they are too large for a limb to cancel them.
#[inline(always)]
fn evaluate(sums: &mut [i64], values: &mut [f64]) {
    let n = values.len();
    for limb in (1..sums.len() / n).rev() {
        let (above, below) = sums[(limb - 1) * n..].split_at_mut(n);
        for (above, below) in above.iter_mut().zip(below) {
            *above = above.wrapping_add(*below >> LIMB_BITS);
            *below &= (1 << LIMB_BITS) - 1;
        }
    }
    values.fill(0.0);
    for limbs in sums.chunks(n) {
        for (value, &limb) in values.iter_mut().zip(limbs) {
            *value = *value * (1u64 << LIMB_BITS) as f64 + limb as f64;
        }
    }
}
