//! Moduli up to 2^62, multiplied in limbs. A row times a scalar below 2^31 uses Shoup's precomputed
//! quotient, as [`super::narrow`] does.
//!
//! Reduction estimates the quotient, and takes the remainder in wrapping entries. Estimates in
//! floating point stay below 2^36, so they are off by little more than a half.

use super::interface::{Ring, update_each};
use super::modulus::{MAX_WORD_MODULUS, Modulus};
use crate::bigint::{WordDivisor, invert_word};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::divisor::{Divisor, nearest};
use crate::matmul::kernel::{Kernel, Line, TILE_COLS};
use crate::matmul::limbs::Limbs;
use crate::matmul::product::{Packed, Scheme};
use crate::matmul::signed::Signed;
use crate::matmul::tuning::{PANEL_WORDS, STRASSEN_WORDS};
use crate::matrix::{Entries, Slice};

const HALF_BITS: u32 = 31;

/// Z/m for a modulus that fits a `W`.
pub(crate) struct WordRing<W> {
    modulus: Modulus,
    kernel: Kernel,
    scheme: WordScheme<W>,
    base: i64,
}

#[derive(Clone)]
pub(crate) struct WordScheme<W> {
    m: W,
    limbs: Limbs,
    weights: Vec<Multiplier<W>>,
}

/// A residue with its ratio to the modulus.
#[derive(Clone, Copy)]
struct Multiplier<W> {
    value: W,
    ratio: f64,
}

impl<W: Signed> Multiplier<W> {
    fn new(value: i128, m: W) -> Self {
        let value = value.rem_euclid(m.word().into()) as i64;
        Self {
            value: W::wrap(value),
            ratio: value as f64 / m.word() as f64,
        }
    }
}

/// `entry - product` in `0..m`, given the wrapped product and about `product / m`.
#[inline(always)]
fn subtract<W: Signed>(entry: W, product: W, quotient: f64, m: W) -> W {
    let remainder = product.add_product(W::wrap(nearest(quotient)), W::default() - m);
    (entry - remainder.nonnegative(m)).nonnegative(m)
}

impl<W: Signed> Ring for WordRing<W> {
    type Word = W;
    type Packed = Packed<WordScheme<W>>;

    fn new(ctx: &Context, modulus: Modulus) -> Self {
        let m = modulus
            .value
            .to::<u64>()
            .filter(|&m| m <= MAX_WORD_MODULUS && W::wrap(m as i64).word() == m as i64)
            .expect("a modulus that fits an entry") as i64;
        let limbs = match (m - 1).ilog2() + 1 {
            ..=16 => Limbs::one_sided(),
            bits => Limbs::new(bits),
        };
        let m = W::wrap(m);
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
        let long = 4 * PANEL_WORDS;
        match self.scheme.depth() >= long && !self.uses_matrix_unit() {
            true => long,
            false => long / 2,
        }
    }

    /// Strassen's additions cost the same for any number of planes.
    fn strassen_rows(&self) -> usize {
        STRASSEN_WORDS << u8::from(self.scheme.planes() <= 3)
    }

    fn uses_matrix_unit(&self) -> bool {
        self.kernel.wants_matrix_unit
    }

    fn planes(&self) -> usize {
        self.scheme.planes()
    }

    fn reduce(&self, row: Slice<'_>, residues: &mut [W]) {
        let m = self.scheme.m;
        match row {
            Slice::Words { words, shift } => self.kernel.vectorised(
                #[inline(always)]
                || {
                    Divisor::new(m.word()).for_each(
                        words,
                        shift,
                        residues.iter_mut(),
                        |entry, _, r| {
                            *entry = W::wrap(r).nonnegative(m);
                        },
                    );
                },
            ),
            Slice::Short { .. } => self.reduce(Entries::from(row).all(), residues),
            Slice::Big(values) => {
                let m = WordDivisor::new(m.word() as u64);
                for (entry, value) in residues.iter_mut().zip(values) {
                    *entry = W::wrap(value.residue(m) as i64);
                }
            }
        }
    }

    fn lift(&self, row: &[W]) -> Entries {
        Entries::Words(row.iter().map(|x| x.word()).collect())
    }

    fn find_pivot(&self, row: &[W]) -> Option<usize> {
        row.iter()
            .position(|entry| entry.word() != 0 && entry.word() % self.base != 0)
    }

    fn divide_by_base(&self, row: &[W], quotients: &mut [W]) {
        self.kernel.vectorised(
            #[inline(always)]
            || {
                let entries = quotients.iter_mut();
                Divisor::new(self.base)
                    .for_each(row, 0, entries, |entry, q, _| *entry = W::wrap(q));
            },
        );
    }

    fn invert(&self, entry: &mut [W]) -> bool {
        let inverse = invert_word(entry[0].word(), self.scheme.m.word());
        inverse.map(|inverse| entry[0] = W::wrap(inverse)).is_some()
    }

    fn update(&self, _: &Context, row: &mut [W], factor: &[W], other: Option<&[W]>) -> Result<()> {
        let (m, zero, factor) = (self.scheme.m, W::default(), factor[0]);
        let factor = other.map_or((zero - factor).nonnegative(m), |_| factor);
        self.kernel.vectorised(
            #[inline(always)]
            || {
                if factor == 1.into() {
                    return update_each(
                        row,
                        other,
                        #[inline(always)]
                        |start, x| (start - x).nonnegative(m),
                    );
                } else if factor == m - 1.into() {
                    return update_each(
                        row,
                        other,
                        #[inline(always)]
                        |start, x| (start - m + x).nonnegative(m),
                    );
                } else if size_of::<W>() == 4 {
                    // Shoup's quotient is at most one too small.
                    let (factor, modulus) = (factor.word() as u32, m.word() as u32);
                    let scaled = ((u64::from(factor) << 32) / u64::from(modulus)) as u32;
                    return update_each(
                        row,
                        other,
                        #[inline(always)]
                        |start, x| {
                            let x = x.word() as u32;
                            let quotient = ((u64::from(x) * u64::from(scaled)) >> 32) as u32;
                            let rest = x
                                .wrapping_mul(factor)
                                .wrapping_sub(quotient.wrapping_mul(modulus));
                            let rest = rest.min(rest.wrapping_sub(modulus));
                            (start - W::wrap(rest.into())).nonnegative(m)
                        },
                    );
                }
                let factor = i128::from(factor.word());
                let (low, high) = (
                    Multiplier::new(factor, m),
                    Multiplier::new(factor << HALF_BITS, m),
                );
                update_each(
                    row,
                    other,
                    #[inline(always)]
                    |start, x| {
                        let (upper, lower) = (x >> HALF_BITS, x & W::wrap((1 << HALF_BITS) - 1));
                        let product = zero
                            .add_product(lower, low.value)
                            .add_product(upper, high.value);
                        let quotient = lower.float() * low.ratio + upper.float() * high.ratio;
                        subtract(start, product, quotient, m)
                    },
                );
            },
        );
        Ok(())
    }

    fn pack(&self, ctx: &Context, rows: &[&[W]]) -> Result<Self::Packed> {
        Packed::new(ctx, self.scheme.clone(), rows, rows[0].len())
    }

    fn subtract_product(
        &self,
        ctx: &Context,
        rows: &mut [&mut [W]],
        left: &[W],
        right: &Self::Packed,
    ) -> Result<()> {
        right.apply(ctx, left, left.len() / rows.len(), rows)
    }
}

impl<W: Signed> WordScheme<W> {
    /// Applies `limb` to the representatives in `-m / 2..m / 2`.
    #[inline(always)]
    fn split_by(&self, factors: &[W], small: &mut [i16], limb: impl Fn(W) -> i16) {
        let (m, largest) = (self.m, (self.m - 1.into()) >> 1);
        for (small, &x) in small.iter_mut().zip(factors) {
            *small = limb(if x > largest { x - m } else { x });
        }
    }
}

impl<W: Signed> Scheme for WordScheme<W> {
    type Factor = W;
    type Sum = W;

    fn planes(&self) -> usize {
        self.limbs.planes()
    }

    /// Sums of limbs are at most 2^12; a whole factor meets a limb of at most 128.
    fn allows_pairing(&self) -> bool {
        !self.limbs.is_one_sided || self.m.word() / 2 + 128 <= i16::MAX.into()
    }

    fn has_many_left_rows(&self) -> bool {
        true
    }

    fn depth(&self) -> usize {
        self.limbs.depth()
    }

    #[inline(always)]
    fn split(&self, plane: usize, factors: &[W], small: &mut [i16]) {
        self.split_by(factors, small, self.limbs.splitter(plane));
    }

    #[inline(always)]
    fn split_left(&self, plane: usize, factors: &[W], small: &mut [i16]) {
        match self.limbs.is_one_sided {
            true => self.split_by(factors, small, |x| x.word() as i16),
            false => self.split(plane, factors, small),
        }
    }

    #[inline(always)]
    fn delayed_reduction<const ROWS: usize>(
        &self,
        tiles: &[[Line; ROWS]],
        row: usize,
        out: &mut [W; TILE_COLS],
    ) {
        let (mut products, mut quotients) = ([W::default(); TILE_COLS], [0f64; TILE_COLS]);
        for (tile, weight) in tiles.iter().zip(&self.weights) {
            for (j, &sum) in tile[row].0.iter().enumerate() {
                products[j] = products[j].add_product(weight.value, W::wrap(sum.into()));
                quotients[j] += weight.ratio * f64::from(sum);
            }
        }
        let m = self.m;
        for j in 0..TILE_COLS {
            out[j] = subtract(out[j], products[j], quotients[j], m);
        }
    }
}
