//! Moduli up to 2^62, multiplied in limbs.
//!
//! Reduction estimates the quotient in floating point and takes the remainder modulo 2^64. The
//! quotients stay below 2^36, so they are off by little more than a half.

use super::{Modulus, Ring, update_each};
use crate::bigint::{WordDivisor, invert_word};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{Entries, Slice};
use crate::modular::divisor::{Divisor, nearest, to_float};
use crate::modular::kernel::{Kernel, Line, TILE_COLS};
use crate::modular::limbs::Limbs;
use crate::modular::product::{Packed, Scheme};
use crate::modular::tuning::{PANEL_WORDS, PRODUCTS_PER_NANO};

/// A residue plus a remainder still fits an `i64`.
pub(super) const MAX_MODULUS: u64 = 1 << 62;
const HALF_BITS: u32 = 31;

pub(crate) struct WordRing {
    modulus: Modulus,
    kernel: Kernel,
    scheme: WordScheme,
    base: i64,
}

#[derive(Clone)]
pub(crate) struct WordScheme {
    m: i64,
    limbs: Limbs,
    weights: Vec<Multiplier>,
}

/// A residue with its ratio to the modulus.
#[derive(Clone, Copy)]
struct Multiplier {
    value: i64,
    ratio: f64,
}

impl Multiplier {
    fn new(value: i128, m: i64) -> Self {
        let value = value.rem_euclid(m.into()) as i64;
        Self {
            value,
            ratio: value as f64 / m as f64,
        }
    }
}

/// `entry - product` in `0..m`, given the product modulo 2^64 and about `product / m`.
#[inline(always)]
fn subtract(entry: i64, product: i64, quotient: f64, m: i64) -> i64 {
    let entry = entry - product.wrapping_sub(nearest(quotient).wrapping_mul(m));
    // AVX2 compares 64-bit numbers only with their signs.
    let entry = entry + if entry < 0 { m } else { 0 };
    entry - if entry >= m { m } else { 0 }
}

impl Ring for WordRing {
    type Word = i64;
    type Packed = Packed<WordScheme>;

    fn new(ctx: &Context, modulus: Modulus) -> Self {
        let m = modulus
            .value
            .to::<u64>()
            .filter(|&m| m <= MAX_MODULUS)
            .expect("a word modulus") as i64;
        let limbs = Limbs::new((m - 1).ilog2() + 1);
        let weights = limbs
            .weights()
            .map(|weight| Multiplier::new(weight, m))
            .collect();
        Self {
            base: modulus.base.word().expect("at most the modulus"),
            modulus,
            kernel: Kernel::of(ctx),
            scheme: WordScheme { m, limbs, weights },
        }
    }

    fn modulus(&self) -> &Modulus {
        &self.modulus
    }

    fn panel_rows(&self) -> usize {
        2 * PANEL_WORDS
    }

    fn uses_matrix_unit(&self) -> bool {
        self.kernel.wants_matrix_unit
    }

    fn nanos(&self, products: usize) -> usize {
        products * self.scheme.planes() / PRODUCTS_PER_NANO
    }

    fn reduce(&self, row: Slice<'_>, residues: &mut [i64]) {
        let m = self.scheme.m;
        match row {
            Slice::Words { words, shift } => self.kernel.vectorised(
                #[inline(always)]
                || {
                    Divisor::new(m).for_each(words, shift, residues.iter_mut(), |entry, _, r| {
                        *entry = if r < 0 { r + m } else { r };
                    });
                },
            ),
            Slice::Short { .. } => self.reduce(Entries::from(row).all(), residues),
            Slice::Big(values) => {
                let m = WordDivisor::new(m as u64);
                for (entry, value) in residues.iter_mut().zip(values) {
                    *entry = value.residue(m) as i64;
                }
            }
        }
    }

    fn lift(&self, row: &[i64]) -> Entries {
        Entries::Words(row.to_vec())
    }

    fn find_pivot(&self, row: &[i64]) -> Option<usize> {
        row.iter()
            .position(|&entry| entry != 0 && entry % self.base != 0)
    }

    fn divide_by_base(&self, row: &[i64], quotients: &mut [i64]) {
        self.kernel.vectorised(
            #[inline(always)]
            || {
                Divisor::new(self.base)
                    .for_each(row, 0, quotients.iter_mut(), |entry, q, _| *entry = q)
            },
        );
    }

    fn invert(&self, entry: &mut [i64]) -> bool {
        let inverse = invert_word(entry[0], self.scheme.m);
        inverse.map(|inverse| entry[0] = inverse).is_some()
    }

    fn update(
        &self,
        _: &Context,
        row: &mut [i64],
        factor: &[i64],
        other: Option<&[i64]>,
    ) -> Result<()> {
        let (m, factor) = (self.scheme.m, other.map_or(-factor[0], |_| factor[0]));
        let low = Multiplier::new(factor.into(), m);
        self.kernel.vectorised(
            #[inline(always)]
            || {
                if m <= 1 << HALF_BITS {
                    return update_each(
                        row,
                        other,
                        #[inline(always)]
                        |start, x| subtract(start, x * low.value, to_float(x) * low.ratio, m),
                    );
                }
                let high = Multiplier::new(i128::from(factor) << HALF_BITS, m);
                update_each(
                    row,
                    other,
                    #[inline(always)]
                    |start, x| {
                        let (upper, lower) = (x >> HALF_BITS, x & ((1 << HALF_BITS) - 1));
                        let product = lower
                            .wrapping_mul(low.value)
                            .wrapping_add(upper.wrapping_mul(high.value));
                        let quotient = to_float(lower) * low.ratio + to_float(upper) * high.ratio;
                        subtract(start, product, quotient, m)
                    },
                );
            },
        );
        Ok(())
    }

    fn pack(&self, ctx: &Context, rows: &[&[i64]]) -> Result<Self::Packed> {
        Packed::new(ctx, self.scheme.clone(), rows, rows[0].len())
    }

    fn subtract_product(
        &self,
        ctx: &Context,
        rows: &mut [&mut [i64]],
        left: &[i64],
        right: &Self::Packed,
    ) -> Result<()> {
        right.apply(ctx, left, left.len() / rows.len(), rows)
    }
}

impl Scheme for WordScheme {
    type Factor = i64;
    type Sum = i64;

    fn planes(&self) -> usize {
        self.limbs.planes()
    }

    /// Factors are at most 2^11.
    fn allows_pairing(&self) -> bool {
        true
    }

    fn has_many_left_rows(&self) -> bool {
        true
    }

    fn depth(&self) -> usize {
        self.limbs.depth()
    }

    #[inline(always)]
    fn split(&self, plane: usize, factors: &[i64], small: &mut [i16]) {
        let (m, limb) = (self.m, self.limbs.splitter(plane));
        for (small, &x) in small.iter_mut().zip(factors) {
            *small = limb(if x > m / 2 { x - m } else { x });
        }
    }

    #[inline(always)]
    fn absorb<const ROWS: usize>(
        &self,
        tiles: &[[Line; ROWS]],
        row: usize,
        out: &mut [i64; TILE_COLS],
    ) {
        let (mut products, mut quotients) = ([0i64; TILE_COLS], [0f64; TILE_COLS]);
        for (tile, weight) in tiles.iter().zip(&self.weights) {
            for (j, &sum) in tile[row].0.iter().enumerate() {
                products[j] = products[j].wrapping_add(weight.value.wrapping_mul(sum.into()));
                quotients[j] += weight.ratio * f64::from(sum);
            }
        }
        let m = self.m;
        for j in 0..TILE_COLS {
            out[j] = subtract(out[j], products[j], quotients[j], m);
        }
    }
}
