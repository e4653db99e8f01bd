//! Moduli whose residues are factors of the microkernel as they are. A row times a scalar uses
//! Shoup's precomputed quotient (see Harvey, "Faster arithmetic for number-theoretic transforms",
//! 2014).

use super::interface::{Ring, update_each};
use super::modulus::{Modulus, is_narrow};
use crate::bigint::{WordDivisor, invert_word};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::divisor::Divisor;
use crate::matmul::fused::FusedStrassen;
use crate::matmul::kernel::{Kernel, Lanes, Line, TILE_COLS, exact_depth};
use crate::matmul::product::{Packed, Scheme};
use crate::matmul::tuning::{MIN_MATRIX_UNIT_DEPTH, PANEL_WORDS, STRASSEN_WORDS};
use crate::matrix::{Entries, Slice};

pub(crate) struct NarrowRing {
    modulus: Modulus,
    kernel: Kernel,
    scheme: NarrowScheme,
    /// `ceil(2^32 / base)`, which divides 16-bit numbers by the base (Lemire, Kaser and Kurz,
    /// "Faster remainder by direct computation", 2019).
    base_reciprocal: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct NarrowScheme {
    m: u32,
    reciprocal: f32,
    lanes: Lanes,
}

pub(crate) enum NarrowPacked {
    Plain(Packed<NarrowScheme>),
    Fused(FusedStrassen),
}

impl NarrowRing {
    /// A right factor for left ones with a stride of their own.
    pub fn pack_plain(&self, ctx: &Context, rows: &[&[u16]]) -> Result<Packed<NarrowScheme>> {
        Packed::new(ctx, self.scheme, rows, rows[0].len())
    }

    pub fn serves(m: u64) -> bool {
        is_narrow(m)
    }

    /// Subtracts sums of less than 2^20 times the modulus from a strip of residues.
    #[inline(always)]
    pub fn subtract_sums(&self, sums: Line, strip: &mut [u16; TILE_COLS]) {
        self.scheme.delayed_reduction(&[[sums]], 0, strip);
    }
}

impl Ring for NarrowRing {
    type Word = u16;
    type Packed = NarrowPacked;

    fn new(ctx: &Context, modulus: Modulus) -> Self {
        let kernel = Kernel::of(ctx);
        let m = modulus
            .value
            .to::<u32>()
            .filter(|&m| is_narrow(m.into()))
            .expect("a narrow modulus");
        let base = modulus.base.to::<u32>().expect("at most the modulus");
        Self {
            modulus,
            kernel,
            scheme: NarrowScheme {
                m,
                reciprocal: 1.0 / m as f32,
                lanes: kernel.lanes_modulo(m),
            },
            base_reciprocal: u32::MAX / base + 1,
        }
    }

    fn modulus(&self) -> &Modulus {
        &self.modulus
    }

    fn panel_rows(&self) -> usize {
        PANEL_WORDS * self.scheme.lanes.per_word()
    }

    fn strassen_rows(&self) -> usize {
        STRASSEN_WORDS * self.scheme.lanes.per_word()
    }

    fn uses_matrix_unit(&self) -> bool {
        self.kernel.wants_matrix_unit && self.scheme.depth() >= MIN_MATRIX_UNIT_DEPTH
    }

    fn fuses(&self) -> bool {
        let NarrowScheme { m, lanes, .. } = self.scheme;
        m.is_power_of_two() && lanes == Lanes::Halves && self.kernel.prefers_wrapping()
    }

    fn planes(&self) -> usize {
        1
    }

    fn reduce(&self, row: Slice<'_>, residues: &mut [u16]) {
        let m = i64::from(self.scheme.m);
        match row {
            Slice::Words { words, shift } => self.kernel.vectorised(
                #[inline(always)]
                || {
                    if self.scheme.m.is_power_of_two() {
                        for (entry, word) in residues.iter_mut().zip(words) {
                            *entry = (word >> shift & (m - 1)) as u16;
                        }
                    } else if self.scheme.are_short(words, shift) {
                        for (entry, &word) in residues.iter_mut().zip(words) {
                            let rest = self.scheme.remainder(word as i32 >> shift);
                            *entry = rest.min(rest.wrapping_add(m as u16));
                        }
                    } else {
                        Divisor::new(m).for_each(
                            words,
                            shift,
                            residues.iter_mut(),
                            |entry, _, r| {
                                *entry = (r as u16).min((r as u16).wrapping_add(m as u16));
                            },
                        );
                    }
                },
            ),
            Slice::Short { .. } => self.reduce(Entries::from(row).all(), residues),
            Slice::Big(values) => {
                let m = WordDivisor::new(m as u64);
                for (entry, value) in residues.iter_mut().zip(values) {
                    *entry = value.residue(m) as u16;
                }
            }
        }
    }

    fn lift(&self, row: &[u16]) -> Entries {
        Entries::Words(row.iter().map(|&x| x.into()).collect())
    }

    fn find_pivot(&self, row: &[u16]) -> Option<usize> {
        let reciprocal = self.base_reciprocal;
        let fits = |&entry: &u16| u32::from(entry).wrapping_mul(reciprocal) >= reciprocal;
        self.kernel.vectorised(
            #[inline(always)]
            || {
                let (runs, _) = row.as_chunks::<TILE_COLS>();
                let mut start = 0;
                for run in runs {
                    if run.iter().fold(false, |any, entry| any | fits(entry)) {
                        break;
                    }
                    start += TILE_COLS;
                }
                Some(start + row[start..].iter().position(fits)?)
            },
        )
    }

    fn divide_by_base(&self, row: &[u16], quotients: &mut [u16]) {
        let reciprocal = u64::from(self.base_reciprocal);
        self.kernel.vectorised(
            #[inline(always)]
            || {
                for (quotient, &entry) in quotients.iter_mut().zip(row) {
                    *quotient = ((u64::from(entry) * reciprocal) >> 32) as u16;
                }
            },
        );
    }

    fn invert(&self, entry: &mut [u16]) -> bool {
        let inverse = invert_word(entry[0].into(), self.scheme.m.into());
        inverse.map(|inverse| entry[0] = inverse as u16).is_some()
    }

    fn update(
        &self,
        _: &Context,
        row: &mut [u16],
        factor: &[u16],
        other: Option<&[u16]>,
    ) -> Result<()> {
        let m = self.scheme.m as u16;
        let factor = other.map_or(factor[0], |_| m.wrapping_sub(factor[0]));
        self.kernel.vectorised(
            #[inline(always)]
            || {
                if self.scheme.m.is_power_of_two() {
                    return update_each(
                        row,
                        other,
                        #[inline(always)]
                        |start, x| x.wrapping_mul(factor).wrapping_add(start) & m.wrapping_sub(1),
                    );
                }
                if factor == 1 || factor == m - 1 {
                    // The step either adds `x`, or its complement and `m + 1`.
                    let (flip, offset) = if factor == 1 {
                        (0, 0)
                    } else {
                        (u16::MAX, m + 1)
                    };
                    return update_each(
                        row,
                        other,
                        #[inline(always)]
                        |start, x| {
                            let sum = (x ^ flip).wrapping_add(offset) + start;
                            sum.min(sum.wrapping_sub(m))
                        },
                    );
                }
                // Shoup's quotient is at most one too small, so the sum is below three times the modulus.
                let scaled = ((u32::from(factor) << 16) / self.scheme.m) as u16;
                update_each(
                    row,
                    other,
                    #[inline(always)]
                    |start, x| {
                        let quotient = ((u32::from(x) * u32::from(scaled)) >> 16) as u16;
                        let sum = x
                            .wrapping_mul(factor)
                            .wrapping_sub(quotient.wrapping_mul(m))
                            + start;
                        let sum = sum.min(sum.wrapping_sub(m));
                        sum.min(sum.wrapping_sub(m))
                    },
                );
            },
        );
        Ok(())
    }

    fn pack(&self, ctx: &Context, rows: &[&[u16]]) -> Result<Self::Packed> {
        match self.fuses() {
            true => {
                FusedStrassen::new(ctx, (self.scheme.m - 1) as u16, rows).map(NarrowPacked::Fused)
            }
            false => self.pack_plain(ctx, rows).map(NarrowPacked::Plain),
        }
    }

    fn subtract_product(
        &self,
        ctx: &Context,
        rows: &mut [&mut [u16]],
        left: &[u16],
        right: &Self::Packed,
    ) -> Result<()> {
        match right {
            NarrowPacked::Plain(right) => right.apply(ctx, left, left.len() / rows.len(), rows),
            NarrowPacked::Fused(right) => right.subtract_product(ctx, rows, left),
        }
    }
}

impl NarrowScheme {
    /// Whether each `word >> shift` suits [`Self::remainder`], and each word fits 32 bits.
    #[inline(always)]
    fn are_short(&self, words: &[i64], shift: u32) -> bool {
        let bits = (20 + self.m.ilog2() + shift).min(31);
        let shifted = words.iter().map(|word| word.wrapping_add(1 << bits));
        shifted.fold(0, |all, x| all | x) as u64 >> (bits + 1) == 0
    }

    /// The low bits of a remainder of `x` that is smaller than the modulus, for `|x| <= 2^20 m`.
    #[inline(always)]
    fn remainder(&self, x: i32) -> u16 {
        /// Adding this leaves the nearest integer in the low 16 bits, among others.
        const ROUNDER: f32 = (3 << 22) as f32;
        let quotient = (x as f32 * self.reciprocal + ROUNDER).to_bits();
        (x as u32).wrapping_sub(quotient.wrapping_mul(self.m)) as u16
    }
}

impl Scheme for NarrowScheme {
    type Factor = u16;
    type Sum = u16;

    fn lanes(&self) -> Lanes {
        self.lanes
    }

    fn planes(&self) -> usize {
        1
    }

    /// Factors are at most 2^13, unless the modulus divides 2^16.
    fn allows_pairing(&self) -> bool {
        self.lanes == Lanes::Halves
    }

    fn has_many_left_rows(&self) -> bool {
        true
    }

    fn wraps_in_16_bits(&self) -> bool {
        self.m.is_power_of_two()
    }

    /// Besides fitting a sum, the quotient in `remainder` stays below 2^20, where an `f32` has it to
    /// within 1/4.
    fn depth(&self) -> usize {
        let half = u64::from(self.m / 2);
        match self.lanes {
            _ if self.m.is_power_of_two() => usize::MAX,
            Lanes::Halves => exact_depth(half, half).min((1 << 21) / half as usize),
            _ => (1 << 20) / half as usize,
        }
    }

    #[inline(always)]
    fn split(&self, _: usize, factors: &[u16], small: &mut [i16]) {
        let (m, largest) = (self.m as u16, ((self.m - 1) / 2) as u16);
        for (small, &x) in small.iter_mut().zip(factors) {
            *small = if x > largest { x.wrapping_sub(m) } else { x } as i16;
        }
    }

    #[inline(always)]
    fn split_left(&self, plane: usize, factors: &[u16], small: &mut [i16]) {
        match self.lanes {
            Lanes::Halves | Lanes::SignedBytes => self.split(plane, factors, small),
            _ => small.copy_from_slice(bytemuck::cast_slice(factors)),
        }
    }

    #[inline(always)]
    fn delayed_reduction<const ROWS: usize>(
        &self,
        tiles: &[[Line; ROWS]],
        row: usize,
        out: &mut [u16; TILE_COLS],
    ) {
        let (sums, m, mut entries) = (tiles[0][row].0, self.m as u16, *out);
        if self.m.is_power_of_two() {
            for j in 0..TILE_COLS {
                entries[j] = entries[j].wrapping_sub(sums[j] as u16) & m.wrapping_sub(1);
            }
        } else {
            for j in 0..TILE_COLS {
                // The remainder is smaller than the modulus, so this lies between -m and 2m.
                let entry = entries[j].wrapping_sub(self.remainder(sums[j]));
                entries[j] = entry.min(entry.wrapping_add(m)).min(entry.wrapping_sub(m));
            }
        }
        *out = entries;
    }
}
