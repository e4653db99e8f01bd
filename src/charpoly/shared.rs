//! One Krylov sequence over Z for all primes. With many chains its entries stay short, and each prime is
//! left with one elimination in place of that and a product of three times its cost.

use std::iter::successors;

use super::bounds::row_norm;
use super::square::{PHASE, Square, random_rows, residues};
use crate::bigint::{Int, WordDivisor};
use crate::context::{Context, costs};
use crate::error::Result;
use crate::matmul::{IntegerFactor, Kernel, ModMatrix, Modulus, TILE_ROWS};
use crate::matrix::Entries;
use crate::modular::{Keep, Pluq};
use crate::multimodular::{Multimodular, Primes};
use crate::poly::{Poly, PolyRing, Presentation};
use crate::random::Random;

/// At this length, 31 products of a digit and a residue below 2^31 fit a word.
const DIGIT_BITS: u64 = 26;
/// More would take over a few times the memory of the input.
const MAX_DIGITS: u64 = 12;
/// Longer chains have longer entries, and shorter ones a larger matrix of polynomials.
const CHAIN_LENGTH: usize = 24;

/// The characteristic polynomial, of at most so many `bits`, unless the sequence is too long or spans too
/// little.
pub(super) fn by_shared_sequence(ctx: &Context, a: &Square<'_>, bits: u64) -> Result<Option<Poly>> {
    let (n, Some(shared)) = (a.order(), SharedSequence::new(ctx, a, &row_norm(a))?) else {
        return Ok(None);
    };
    // A sequence that spans everything for one prime does so for all but a few.
    let mut spans = false;
    for prime in Primes::microkernel().take(2) {
        spans = spans || shared.charpoly_modulo(ctx, prime)?.is_some();
    }
    let nanos = costs::shared_charpoly_bit(ctx, n);
    let mut job = Multimodular::new(PHASE, Primes::microkernel(), nanos);
    job.bytes = n.saturating_pow(2).saturating_mul(12);
    let image = |&prime: &u64| {
        Ok(shared
            .charpoly_modulo(ctx, prime)?
            .map(|f| residues(&f).into()))
    };
    let images = |primes: &[u64]| primes.iter().map(image).collect();
    spans.then(|| job.run(ctx, bits, &images, None)).transpose()
}

struct SharedSequence {
    chains: usize,
    /// For each digit from the lowest up, the first vector that is long enough to have it.
    firsts: Vec<usize>,
    /// For each coordinate, the runs of those digits in the first `n + chains` vectors.
    coordinates: Vec<Vec<i32>>,
}

impl SharedSequence {
    /// `None` if its entries would be too long, as the row `norm` tells.
    fn new(ctx: &Context, a: &Square<'_>, norm: &Int) -> Result<Option<Self>> {
        let n = a.order();
        let longest = (MAX_DIGITS * DIGIT_BITS / norm.bits().max(1)) as usize;
        let wanted = longest.clamp(CHAIN_LENGTH / 2, CHAIN_LENGTH);
        let chains = n.div_ceil(wanted).next_multiple_of(TILE_ROWS);
        let len = n.div_ceil(chains);
        if len > longest {
            return Ok(None);
        }
        let (a, mut firsts) = (a.to_dense(ctx)?, Vec::new());
        let mut runs = ctx.filled(n, Vec::<Vec<i32>>::new())?;
        let mut rows = random_rows(ctx, &mut Random::new(3), (chains, n), 7)?;
        for step in 0..=len {
            firsts.resize(
                firsts.len().max((rows.bits() / DIGIT_BITS) as usize + 1),
                step * chains,
            );
            let count = chains.min(n + chains - step * chains);
            ctx.require_memory(2 * n * count * firsts.len() * size_of::<i32>())?;
            for (j, runs) in runs.iter_mut().enumerate() {
                runs.resize(firsts.len(), Vec::new());
                for (digit, run) in runs.iter_mut().enumerate() {
                    // The highest digit has the sign.
                    let mask = if digit + 1 == firsts.len() {
                        -1
                    } else {
                        (1 << DIGIT_BITS) - 1
                    };
                    let bits = |i| {
                        rows.row(i)
                            .view(j)
                            .double_word_at(digit as u64 * DIGIT_BITS)
                    };
                    run.extend((0..count).map(|i| bits(i) as i32 & mask));
                }
            }
            if step < len {
                rows = IntegerFactor::new(ctx, &a, (chains, rows.bits()))?.times(ctx, &rows)?;
            }
        }
        let coordinates = ctx.collect(runs.into_iter().map(|runs| runs.concat()))?;
        Ok(Some(Self {
            chains,
            firsts,
            coordinates,
        }))
    }

    /// The characteristic polynomial modulo a prime below 2^32, if the first `n` vectors are a basis there.
    fn charpoly_modulo(&self, ctx: &Context, prime: u64) -> Result<Option<Poly>> {
        let (m, n, p) = (
            WordDivisor::new(prime),
            self.coordinates.len(),
            &Int::from(prime),
        );
        let powers = successors(Some(1), |&power| Some(m.product(power, 1 << DIGIT_BITS)));
        let balanced = |x: u64| (x as i64 - if 2 * x > prime { prime as i64 } else { 0 }) as i32;
        let (weights, len) = (
            Vec::from_iter(powers.take(self.firsts.len()).map(balanced)),
            n + self.chains,
        );
        let row = |j: usize| {
            let (mut sums, mut digits) = (vec![0; len], &self.coordinates[j][..]);
            for (&first, &weight) in self.firsts.iter().zip(&weights) {
                let terms = sums[first..].iter_mut().zip(digits);
                Kernel::of(ctx).vectorised(
                    #[inline(always)]
                    move || {
                        terms.for_each(|(sum, &digit)| *sum += i64::from(digit) * i64::from(weight))
                    },
                );
                digits = &digits[len - first..];
            }
            Entries::Words(sums)
        };
        // With the vectors as columns, the echelon form has the relations, and nothing is left to solve.
        let columns = ModMatrix::from_fn(ctx, Modulus::new(prime, 1), (n, len), &row)?;
        let lu =
            Pluq::of_residues(ctx, columns, Keep::Factors)?.expect("a prime has no proper factor");
        let (basis, ends) = lu.rank_profile().cols.split_at(n);
        if lu.rank() < n || basis.iter().any(|&vector| vector >= n) {
            return Ok(None);
        }
        let weights = lu.reduced_columns(ctx)?.transposed(ctx)?;
        let orders = Presentation::new(ctx, basis, ends, &weights)?.relative_orders(ctx, p)?;
        PolyRing { ctx, p }.product_of_all(orders).map(Some)
    }
}
