//! Cancelling a common denominator against each entry.

use std::borrow::Borrow;
use std::collections::HashMap;
use std::hash::Hash;

use num_integer::Integer;

use super::Solution;
use crate::bigint::{Int, gcd, gcd_with_all, part_coprime_to};
use crate::context::{Context, costs};
use crate::error::Result;
use crate::float::hadamard_bits;
use crate::matrix::{DenseMatrix, Entries, RationalMatrix, Slice};
use crate::multimodular::absolute_determinant;

/// A table of all gcds with the denominator may have this many places for each entry...
const TABLE_PLACES_PER_ENTRY: usize = 8;
/// ...and this many in all, to stay in the cache.
const MAX_TABLE_PLACES: usize = 1 << 20;

/// A gcd with a number of this length is cheap.
const MAX_SHARED_BITS: u64 = 256;

/// From here on, Barrett's two products are quicker than a division.
const MIN_BARRETT_LIMBS: usize = 200;

/// Distinct factors, such as those that were cancelled.
pub(super) struct Factors<T> {
    pub list: Vec<T>,
    index: HashMap<T, u32>,
}

impl<T: Clone + Eq + Hash> Factors<T> {
    pub fn new() -> Self {
        Self {
            list: Vec::new(),
            index: HashMap::new(),
        }
    }

    pub fn index_of(&mut self, factor: T) -> u32 {
        *self.index.entry(factor).or_insert_with_key(|factor| {
            self.list.push(factor.clone());
            u32::try_from(self.list.len() - 1).expect("fewer than 2^32 denominators")
        })
    }
}

impl Solution {
    /// `inverse_of` names the matrix whose inverse this is, if any.
    pub(crate) fn in_lowest_terms(
        self,
        ctx: &Context,
        inverse_of: Option<&DenseMatrix>,
    ) -> Result<RationalMatrix> {
        let (rows, cols) = (self.numerators.rows(), self.numerators.cols());
        let shared = inverse_of.map_or(Ok(None), |a| self.shared_by_inverse(ctx, a))?;
        let mut entries = self.numerators.into_entries(ctx)?;
        let mut index = ctx.zeroed(rows * cols)?;
        let factors = match (&mut entries, self.denominator.word()) {
            (Entries::Words(words), Some(d)) => cancel_words(ctx, words, d, &mut index)?,
            _ => cancel_big(
                ctx,
                entries.widen(ctx)?,
                cols,
                &self.denominator,
                shared,
                &mut index,
            )?,
        };
        let factors = in_order_of_use(ctx, factors, &mut index)?;
        let needless = gcd_with_all(ctx, &self.denominator, &factors)?;
        Ok(RationalMatrix {
            numerators: DenseMatrix::new(rows, cols, entries),
            denominators: ctx.map(0, factors.iter(), |factor| Ok(&self.denominator / factor))?,
            denominator_index: index,
            common_denominator: self.denominator / needless,
            exported: Default::default(),
        })
    }

    /// A short divisor of the denominator `d` that holds its gcd with every entry, if that is cheap.
    ///
    /// Modulo a prime of `d` that does not divide `det / d`, the numerators have rank one: it
    /// divides an entry only if it divides one in the first row or column.
    fn shared_by_inverse(&self, ctx: &Context, a: &DenseMatrix) -> Result<Option<Int>> {
        let (d, n) = (&self.denominator, a.rows());
        if d.bits() <= MAX_SHARED_BITS {
            return Ok(None);
        }
        let bits = hadamard_bits(ctx, a)?;
        let by_determinant = costs::determinant(ctx, n, a.bits(), bits.saturating_sub(d.bits()));
        if by_determinant
            > (n * n.saturating_sub(2)) as f64 * 3.0 * costs::integer_product(d.bits() as f64)
        {
            return Ok(None);
        }
        let border =
            (0..n).flat_map(|k| [self.numerators.entry(0, k), self.numerators.entry(k, 0)]);
        let suspects =
            product_modulo(ctx, border, d)? * (absolute_determinant(ctx, a, d, bits)? / d);
        Ok(Some(d / part_coprime_to(d, &suspects))
            .filter(|shared| shared.bits() <= MAX_SHARED_BITS))
    }
}

/// Drops the unused `factors`, and gives the rest an order that does not depend on the threads.
fn in_order_of_use(ctx: &Context, mut factors: Vec<Int>, index: &mut [u32]) -> Result<Vec<Int>> {
    let mut places = ctx.filled(factors.len(), None)?;
    let mut used = ctx.with_capacity(factors.len())?;
    for run in index.chunks_mut(1 << 16) {
        ctx.check()?;
        for index in run {
            *index = *places[*index as usize].get_or_insert_with(|| {
                used.push(std::mem::take(&mut factors[*index as usize]));
                used.len() as u32 - 1
            });
        }
    }
    Ok(used)
}

fn cancel_words(ctx: &Context, words: &mut [i64], d: i64, index: &mut [u32]) -> Result<Vec<Int>> {
    let mut factors = Factors::new();
    let mut table = Vec::new();
    if d as usize <= MAX_TABLE_PLACES.min(TABLE_PLACES_PER_ENTRY * words.len()) {
        let small: Vec<_> = (1..=d.isqrt()).filter(|k| d % k == 0).collect();
        table.resize(d as usize, 0u8);
        // The divisors ascend, so the largest divisor of each place stays. Below 2^20 there are at
        // most 240.
        for divisor in small
            .iter()
            .copied()
            .chain(small.iter().rev().map(|k| d / k))
        {
            let position = factors.index_of(divisor) as u8;
            table
                .iter_mut()
                .step_by(divisor as usize)
                .for_each(|place| *place = position);
        }
    }
    for (words, index) in words.chunks_mut(1 << 16).zip(index.chunks_mut(1 << 16)) {
        ctx.check()?;
        for (word, index) in words.iter_mut().zip(index) {
            let rest = (word.unsigned_abs() % d as u64) as i64;
            *index = table
                .get(rest as usize)
                .map_or_else(|| factors.index_of(rest.gcd(&d)), |&i| i.into());
            *word /= factors.list[*index as usize];
        }
    }
    Ok(factors.list.into_iter().map(Int::from).collect())
}

/// A short number that is congruent to the product.
fn product_modulo(
    ctx: &Context,
    factors: impl Iterator<Item = impl Borrow<Int>>,
    m: &Int,
) -> Result<Int> {
    // Barrett's quotient is a little too small, which leaves the rest a few bits longer than `m`.
    let (bits, mut product) = (m.bits(), Int::ONE);
    let reciprocal = (m.limbs() >= MIN_BARRETT_LIMBS).then(|| (Int::ONE << (2 * bits + 128)) / m);
    for factor in factors {
        ctx.check()?;
        product *= factor.borrow();
        match &reciprocal {
            Some(reciprocal) if product.bits() <= 2 * bits + 128 => {
                let quotient = &((&product >> (bits - 1)) * reciprocal) >> (bits + 129);
                product.sub_mul(&quotient, m);
            }
            _ => product %= m,
        }
    }
    Ok(product)
}

fn cancel_big(
    ctx: &Context,
    values: &mut [Int],
    cols: usize,
    d: &Int,
    shared: Option<Int>,
    index: &mut [u32],
) -> Result<Vec<Int>> {
    const RUN: usize = 512;
    let run = cols.clamp(1, RUN);
    let nanos = values
        .len()
        .saturating_mul((d.bits().max(Slice::Big(values).bits()) as usize / 64 + 8).pow(2));
    let factors = std::sync::Mutex::new(Factors::new());
    ctx.for_each(
        nanos,
        values.chunks_mut(run).zip(index.chunks_mut(run)),
        |(values, index)| {
            // One large gcd, with the product, finds all that these entries share with `d`.
            let shared = match &shared {
                Some(shared) => shared.clone(),
                None => gcd(
                    &product_modulo(ctx, values.iter().filter(|value| !value.is_zero()), d)?,
                    d,
                ),
            };
            for (value, index) in values.iter_mut().zip(index) {
                ctx.check()?;
                let factor = if value.is_zero() {
                    d.clone()
                } else {
                    gcd(value, &shared)
                };
                if !factor.is_one() {
                    *value /= &factor;
                }
                *index = factors
                    .lock()
                    .expect("no panic under this lock")
                    .index_of(factor);
            }
            Ok(())
        },
    )?;
    Ok(factors.into_inner().expect("no panic under this lock").list)
}
