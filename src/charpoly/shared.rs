//! One Krylov sequence over Z for all primes. With many chains its entries stay short, and each prime is
//! left with one elimination in place of that and a product of three times its cost.

use super::square::{Square, random_rows};
use crate::bigint::{Int, WordDivisor};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::{IntegerFactor, Kernel, TILE_ROWS};
use crate::matrix::{DenseMatrix, Entries};
use crate::modular::Sequence;
use crate::poly::{Poly, PolyRing};
use crate::random::Random;

/// At this length, 31 products of a digit and a residue below 2^31 fit a word.
const DIGIT_BITS: u64 = 26;
/// More would take over a few times the memory of the input.
const MAX_DIGITS: u64 = 24;
/// Longer chains have longer entries, and shorter ones a larger matrix of polynomials.
const CHAIN_LENGTH: usize = 24;

pub(super) struct SharedSequence {
    chains: usize,
    n: usize,
    /// For each step, the planes of its digits from the lowest up.
    steps: Vec<Vec<Vec<i32>>>,
}

impl SharedSequence {
    /// `None` if its entries would be too long, as the row `norm` tells.
    pub fn new(ctx: &Context, a: &Square<'_>, norm: &Int) -> Result<Option<Self>> {
        let n = a.order();
        let chains = n.div_ceil(CHAIN_LENGTH).next_multiple_of(TILE_ROWS);
        let len = n.div_ceil(chains);
        if norm.bits() * len as u64 > MAX_DIGITS * DIGIT_BITS {
            return Ok(None);
        }
        let (a, mut steps) = (a.to_dense(ctx)?, Vec::new());
        let mut rows = random_rows(ctx, &mut Random::new(3), (chains, n), 7)?;
        for step in 0..=len {
            let planes = (0..=rows.bits() / DIGIT_BITS).map(|plane| {
                let is_last = plane == rows.bits() / DIGIT_BITS;
                let mut digits = ctx.with_capacity(chains * n)?;
                for row in rows.nonempty_rows() {
                    let bits =
                        (0..n).map(|j| row.view(j).double_word_at(plane * DIGIT_BITS) as i32);
                    digits.extend(bits.map(|x| {
                        if is_last {
                            x
                        } else {
                            x & ((1 << DIGIT_BITS) - 1)
                        }
                    }));
                }
                Ok(digits)
            });
            steps.push(planes.collect::<Result<_>>()?);
            if step < len {
                rows = IntegerFactor::new(ctx, &a, (chains, rows.bits()))?.times(ctx, &rows)?;
            }
        }
        Ok(Some(Self { chains, n, steps }))
    }

    /// The characteristic polynomial modulo a prime below 2^32, if the sequence spans everything there.
    pub fn charpoly_modulo(&self, ctx: &Context, prime: u64) -> Result<Option<Poly>> {
        let (m, block, p) = (WordDivisor::new(prime), self.chains * self.n, &prime.into());
        let mut words = ctx.zeroed::<i64>(self.steps.len() * block)?;
        let steps = words.chunks_mut(block).zip(&self.steps);
        ctx.for_each(block * self.steps.len(), steps, |(sums, planes)| {
            let mut power = 1;
            for digits in planes {
                let weight =
                    (power as i64 - if 2 * power > prime { prime as i64 } else { 0 }) as i32;
                let terms = sums.iter_mut().zip(digits);
                Kernel::of(ctx).vectorised(
                    #[inline(always)]
                    || terms.for_each(|(sum, &digit)| *sum += i64::from(digit) * i64::from(weight)),
                );
                power = m.product(power, 1 << DIGIT_BITS);
            }
            Ok(())
        })?;
        let rows = DenseMatrix::new(
            self.steps.len() * self.chains,
            self.n,
            Entries::Words(words),
        );
        let chains = self.chains;
        let closure = Sequence { rows, chains }.closure(ctx, p)?.ok();
        let Some(space) = closure.filter(|space| space.lu.rank() == self.n) else {
            return Ok(None);
        };
        let orders = space.module.relative_orders(ctx, p)?;
        PolyRing { ctx, p }.product_of_all(orders).map(Some)
    }
}
