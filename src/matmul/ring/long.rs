//! Moduli of any size, whose residues are runs of limbs.
//!
//! Modulo an odd number, products are reduced in Montgomery's way ("Modular multiplication without
//! trial division", 1985), which divides them by `R = 2^(64 (width + 1))`. One factor is multiplied
//! by `R` beforehand.

use std::borrow::Cow;

use super::interface::Ring;
use super::modulus::Modulus;
use crate::bigint::limbs::{LongDivisor, add_multiple, inverse_of_odd, negate, sub_multiple};
use crate::bigint::{Int, invert};
use crate::context::{Context, Meter, costs};
use crate::error::Result;
use crate::matmul::kernel::TILE_COLS;
use crate::matmul::long_product::{LongFactor, cost, depth_for, planes_for};
use crate::matmul::tuning::{
    MAX_DIGITWISE_BITS, MAX_UNROLLED_DEPTH, MIN_DIGITWISE_DEPTH, TASK_ROWS, UNBLOCKED_LONG_ROWS,
};
use crate::matrix::{Entries, Slice};

/// From this many limbs on, subquadratic products and divisions are worth their allocations.
const MIN_SUBQUADRATIC_WIDTH: usize = 96;

/// Up to this many limbs, an entry's sums stay in registers.
const MAX_UNROLLED_WIDTH: usize = 4;

pub(crate) struct LongRing {
    modulus: Modulus,
    limbs: Vec<u64>,
    divisor: LongDivisor,
    base: LongDivisor,
    reduction: Reduction,
    /// `R^2` modulo the modulus, for Montgomery's reduction only.
    r_squared: Vec<u64>,
}

#[derive(Clone, Copy)]
enum Reduction {
    /// A mask for a power of two: the bits of the top limb that count.
    Mask(u64),
    /// Montgomery's reduction, with the negative of the modulus's inverse modulo 2^64.
    Montgomery(u64),
    Division,
}

pub(crate) enum LongPacked {
    Digits(LongFactor),
    Rows(Vec<Vec<u64>>),
}

/// Evaluates `$body` with `$width` a constant where it is small, so that its loops are unrolled.
macro_rules! unrolled {
    ($ring:expr, |$width:ident| $body:expr) => { unrolled!($ring, $width, $body, 1 2 3 4) };
    ($ring:expr, $width:ident, $body:expr, $($small:literal)+) => {
        match $ring.width() {
            $($small => { let $width = $small; $body })+
            $width => $body,
        }
    };
}

impl LongRing {
    /// Leaves the residue of `2 * width + 1` limbs in the first `width`. The last must be far from
    /// full, and they must be a sum of products with one factor from [`Self::prepared`].
    #[inline(always)]
    fn reduce_wide(&self, width: usize, wide: &mut [u64]) {
        let (wide, m) = (&mut wide[..=2 * width], &self.limbs[..width]);
        match self.reduction {
            Reduction::Mask(mask) => wide[width - 1] &= mask,
            Reduction::Division => self.divisor.divide(width, wide),
            Reduction::Montgomery(inverse) => {
                let mut over = 0;
                for k in 0..=width {
                    let factor = wide[k].wrapping_mul(inverse);
                    let carry = add_multiple(&mut wide[k..k + width], m, factor);
                    let sum = u128::from(wide[k + width]) + u128::from(carry) + over;
                    (wide[k + width], over) = (sum as u64, sum >> 64);
                }
                // With `over` as its top bit, the result is below twice the modulus.
                wide.copy_within(width + 1.., 0);
                let borrow = sub_multiple(wide, m, 1);
                add_multiple(wide, m, borrow - over as u64);
            }
        }
    }

    /// [`Self::reduce_wide`] for a single product.
    #[inline(always)]
    fn multiply(&self, width: usize, [x, factor]: [&[u64]; 2], wide: &mut [u64]) {
        wide.fill(0);
        for (k, &limb) in x[..width].iter().enumerate() {
            wide[k + width] = add_multiple(&mut wide[k..k + width], &factor[..width], limb);
        }
        self.reduce_wide(width, wide);
    }

    /// These residues as the factors that [`Self::reduce_wide`] expects.
    fn prepared<'a>(&self, factors: &'a [u64]) -> Cow<'a, [u64]> {
        let Reduction::Montgomery(_) = self.reduction else {
            return factors.into();
        };
        let (mut scaled, mut room) = (factors.to_vec(), vec![0; 2 * self.width() + 1]);
        unrolled!(self, |width| {
            let mut registers = [0; 2 * MAX_UNROLLED_WIDTH + 1];
            let wide = registers.get_mut(..=2 * width).unwrap_or(&mut room);
            let nonzero = |entry: &&mut [u64]| entry.iter().any(|&limb| limb != 0);
            for entry in scaled.chunks_exact_mut(width).filter(nonzero) {
                self.multiply(width, [entry, &self.r_squared], wide);
                entry.copy_from_slice(&wide[..width]);
            }
        });
        scaled.into()
    }

    /// `row -= factors * others` for entries of `WIDTH` limbs, with one reduction for each.
    fn subtract_combination<const WIDTH: usize>(
        &self,
        row: &mut [u64],
        factors: &[u64],
        others: &[Vec<u64>],
    ) {
        let pairs = factors.as_chunks::<WIDTH>().0.iter().zip(others);
        let terms: Vec<_> = pairs
            .filter(|(factor, _)| **factor != [0; WIDTH])
            .map(|(&factor, other)| (factor, other.as_chunks::<WIDTH>().0))
            .collect();
        let len = terms.first().map_or(0, |(_, other)| other.len());
        for (j, entry) in row
            .as_chunks_mut::<WIDTH>()
            .0
            .iter_mut()
            .take(len)
            .enumerate()
        {
            // The limb products go column by column, so that each sum stays in three registers.
            let (mut wide, mut sum) = ([0; 2 * MAX_UNROLLED_WIDTH + 1], 0u128);
            for k in 0..=2 * WIDTH {
                let mut top = 0u64;
                for (factor, other) in terms.iter().filter(|_| k + 1 < 2 * WIDTH) {
                    for a in k.saturating_sub(WIDTH - 1)..WIDTH.min(k + 1) {
                        let product = u128::from(factor[a]) * u128::from(other[j][k - a]);
                        let (next, carry) = sum.overflowing_add(product);
                        (sum, top) = (next, top.wrapping_add(carry.into()));
                    }
                }
                (wide[k], sum) = (sum as u64, sum >> 64 | u128::from(top) << 64);
            }
            self.reduce_wide(WIDTH, &mut wide);
            self.subtract(WIDTH, entry, &wide);
        }
    }

    /// `entry -= residue`.
    #[inline(always)]
    fn subtract(&self, width: usize, entry: &mut [u64], residue: &[u64]) {
        let borrow = sub_multiple(&mut entry[..width], &residue[..width], 1);
        add_multiple(&mut entry[..width], &self.limbs[..width], borrow);
    }

    fn store(&self, value: &Int, entry: &mut [u64]) {
        let mut write = |residue: &Int| {
            (entry.iter_mut().enumerate()).for_each(|(k, limb)| *limb = residue.limb(k));
        };
        if value.bits() >= self.modulus.value.bits() {
            return write(&value.mod_floor(&self.modulus.value));
        }
        write(value);
        add_multiple(entry, &self.limbs, value.is_negative().into());
    }

    /// Puts the remainder of `entry` by the base in the first limbs of `wide`, then the quotient.
    #[inline(always)]
    fn divide(&self, entry: &[u64], wide: &mut [u64]) {
        wide[..entry.len()].copy_from_slice(entry);
        wide[entry.len()..].fill(0);
        match self.base.len() {
            1 => self.base.divide(1, wide),
            len => self.base.divide(len, wide),
        }
    }
}

impl Ring for LongRing {
    type Word = u64;
    type Packed = LongPacked;

    const ALIGN: usize = 1;
    const UNBLOCKED_ROWS: usize = UNBLOCKED_LONG_ROWS;

    fn new(_: &Context, modulus: Modulus) -> Self {
        let (limbs, bits): (Vec<_>, _) =
            (modulus.value.magnitude().collect(), modulus.value.bits());
        let reduction = if modulus.value.trailing_zeros() == Some(bits - 1) {
            Reduction::Mask(limbs[limbs.len() - 1] - 1)
        } else if limbs[0] % 2 == 1 && limbs.len() < MIN_SUBQUADRATIC_WIDTH {
            Reduction::Montgomery(inverse_of_odd(limbs[0]).wrapping_neg())
        } else {
            Reduction::Division
        };
        let (divisor, width, mut r_squared) =
            (LongDivisor::new(limbs.clone()), limbs.len(), Vec::new());
        if let Reduction::Montgomery(_) = reduction {
            r_squared.resize(2 * width + 4, 0);
            r_squared[2 * width + 2] = 1;
            divisor.divide(width, &mut r_squared);
            r_squared.truncate(width);
        }
        Self {
            divisor,
            r_squared,
            base: LongDivisor::new(modulus.base.magnitude().collect()),
            reduction,
            limbs,
            modulus,
        }
    }

    fn modulus(&self) -> &Modulus {
        &self.modulus
    }

    #[inline(always)]
    fn width(&self) -> usize {
        self.limbs.len()
    }

    /// A panel is two whole runs of the microkernel.
    fn panel_rows(&self) -> usize {
        depth_for(64, 64) / 2 * 4
    }

    fn planes(&self) -> usize {
        planes_for(self.modulus.value.bits()).saturating_pow(2)
    }

    fn reduce(&self, row: Slice<'_>, residues: &mut [u64]) {
        let (width, mut wide) = (self.width(), Vec::new());
        for (j, entry) in (0..row.len()).zip(residues.chunks_mut(width)) {
            let value = row.view(j);
            if value.limbs() <= width || width >= MIN_SUBQUADRATIC_WIDTH {
                self.store(&value, entry);
                continue;
            }
            value.write_magnitude(&mut wide);
            wide.push(0);
            unrolled!(self, |width| self.divisor.divide(width, &mut wide));
            entry.copy_from_slice(&wide[..width]);
            if value.is_negative() && !negate(entry) {
                add_multiple(entry, &self.limbs, 1);
            }
        }
    }

    fn value(&self, entry: &[u64]) -> Int {
        Int::from_twos_complement(entry.len() + 1, |k| entry.get(k).copied().unwrap_or(0))
    }

    fn lift(&self, row: &[u64]) -> Entries {
        let values = row.chunks(self.width()).map(|entry| self.value(entry));
        values.collect::<Vec<_>>().into()
    }

    fn find_pivot(&self, row: &[u64]) -> Option<usize> {
        let mut entries = row.chunks(self.width());
        if self.modulus.exponent == 1 {
            return entries.position(|entry| entry.iter().any(|&limb| limb != 0));
        } else if self.modulus.base == 2.into() {
            return entries.position(|entry| entry[0] % 2 == 1);
        }
        let mut wide = vec![0; self.width() + 1];
        entries.position(|entry| {
            self.divide(entry, &mut wide);
            wide[..self.base.len()].iter().any(|&limb| limb != 0)
        })
    }

    fn divide_by_base(&self, row: &[u64], quotients: &mut [u64]) {
        let (width, is_two) = (self.width(), self.modulus.base == 2.into());
        let narrower = quotients.len() / (row.len() / width);
        let mut wide = vec![0; width + self.base.len()];
        for (entry, quotient) in row.chunks(width).zip(quotients.chunks_mut(narrower)) {
            if is_two {
                for (k, limb) in quotient.iter_mut().enumerate() {
                    *limb = entry[k] >> 1 | entry.get(k + 1).map_or(0, |above| above << 63);
                }
            } else {
                self.divide(entry, &mut wide);
                quotient.copy_from_slice(&wide[self.base.len()..][..narrower]);
            }
        }
    }

    fn invert(&self, entry: &mut [u64]) -> bool {
        let inverse = invert(&self.value(entry), &self.modulus.value);
        inverse.map(|inverse| self.store(&inverse, entry)).is_some()
    }

    fn update(
        &self,
        ctx: &Context,
        row: &mut [u64],
        factor: &[u64],
        other: Option<&[u64]>,
    ) -> Result<()> {
        let factor = self.prepared(factor);
        let (mut meter, mut room) = (Meter::new(ctx), vec![0; 2 * self.width() + 1]);
        let len = other.map_or(row.len(), <[_]>::len).min(row.len());
        unrolled!(self, |width| {
            let (mut registers, factor) = ([0; 2 * MAX_UNROLLED_WIDTH + 1], &factor[..width]);
            let wide = registers.get_mut(..=2 * width).unwrap_or(&mut room);
            for (j, entry) in row[..len].chunks_exact_mut(width).enumerate() {
                let x = other.map_or(&*entry, |other| &other[j * width..][..width]);
                if x.iter().all(|&limb| limb == 0) {
                    continue;
                }
                meter.spend(width * width)?;
                if width >= MIN_SUBQUADRATIC_WIDTH {
                    self.store(&(self.value(x) * self.value(factor)), &mut wide[..width]);
                } else {
                    self.multiply(width, [x, factor], wide);
                }
                if other.is_some() {
                    self.subtract(width, entry, wide);
                } else {
                    entry.copy_from_slice(&wide[..width]);
                }
            }
        });
        Ok(())
    }

    fn pack(&self, ctx: &Context, rows: &[&[u64]]) -> Result<LongPacked> {
        let (width, bits) = (self.width(), self.modulus.value.bits());
        let cols = rows[0].len() / width;
        let is_unrolled = width <= MAX_UNROLLED_WIDTH && rows.len() <= MAX_UNROLLED_DEPTH;
        // The microkernel pads a narrow factor to a whole tile, and is quadratic in far more digits
        // than limbs.
        let in_kernel = costs::product(ctx, cost([TASK_ROWS, rows.len(), cols], [bits; 2]).0);
        let one_by_one = (TASK_ROWS * rows.len() * cols) as f64 * costs::multiply_add_modulo(bits);
        if is_unrolled
            || rows.len() < MIN_DIGITWISE_DEPTH
            || cols < TILE_COLS / 4
            || bits > MAX_DIGITWISE_BITS
            || one_by_one < in_kernel
        {
            ctx.require_memory(rows.len() * size_of_val(rows[0]))?;
            return Ok(LongPacked::Rows(
                rows.iter().map(|row| row.to_vec()).collect(),
            ));
        }
        let limb = |i: usize, j: usize, k| if k < width { rows[i][j * width + k] } else { 0 };
        // A panel updates at least as many rows as it has.
        LongFactor::new(ctx, [rows.len(), rows.len(), cols], [bits; 2], limb)
            .map(LongPacked::Digits)
    }

    fn subtract_product(
        &self,
        ctx: &Context,
        rows: &mut [&mut [u64]],
        left: &[u64],
        right: &LongPacked,
    ) -> Result<()> {
        let (width, stride) = (self.width(), left.len() / rows.len());
        let right = match right {
            LongPacked::Digits(right) => right,
            LongPacked::Rows(others) => {
                for (row, factors) in rows.iter_mut().zip(left.chunks(stride)) {
                    ctx.check()?;
                    let subtract = match width {
                        1 => Self::subtract_combination::<1>,
                        2 => Self::subtract_combination::<2>,
                        3 => Self::subtract_combination::<3>,
                        4 => Self::subtract_combination::<4>,
                        _ => {
                            for (factor, other) in factors.chunks(width).zip(others) {
                                self.subtract_multiple(ctx, row, factor, other)?;
                            }
                            continue;
                        }
                    };
                    subtract(self, row, &self.prepared(factors), others);
                }
                return Ok(());
            }
        };
        if left.iter().all(|&limb| limb == 0) {
            return Ok(());
        }
        let left = self.prepared(left);
        let limb = |i: usize, j: usize, k| {
            if k < width {
                left[i * stride + j * width + k]
            } else {
                0
            }
        };
        let mut room = vec![0; 2 * width + 1];
        right.multiply(ctx, (rows.len(), room.len()), limb, |i, first, strips| {
            unrolled!(self, |width| {
                let mut registers = [0; 2 * MAX_UNROLLED_WIDTH + 1];
                let wide = registers.get_mut(..=2 * width).unwrap_or(&mut room);
                let strips = &strips[..=2 * width];
                let entries = rows[i][first * width..].chunks_exact_mut(width);
                for (j, entry) in (0..TILE_COLS).zip(entries) {
                    for (limb, strip) in wide[..=2 * width].iter_mut().zip(strips) {
                        *limb = strip[j];
                    }
                    self.reduce_wide(width, wide);
                    self.subtract(width, entry, wide);
                }
            });
            Ok(())
        })
    }
}
