//! One vector times a matrix, modulo primes of 28 bits.
//!
//! The microkernel needs its right factor packed, which one vector at a time does not repay. Here the
//! product that reduces a matrix of long integers leaves it in the form that the next product reads.

use std::array::from_fn;
use std::hint::black_box;
use std::iter::successors;
use std::ops::RangeInclusive;

use bytemuck::{cast_slice, cast_slice_mut};

use super::divisor::{nearest, to_float};
use super::kernel::Kernel;
use crate::bigint::WordDivisor;
use crate::context::costs::{STRIP_BITS, STRIP_COLS};
use crate::context::{Context, Meter};
use crate::error::Result;
use crate::matrix::DenseMatrix;

/// The moduli for which [`combination`] is exact.
pub(crate) const STRIP_MODULI: RangeInclusive<u32> = 1 << 17..=(1 << STRIP_BITS) - 1;
/// So many products and a residue fit a word.
pub(super) const DEPTH: usize = 255;

/// Some columns of a row, two in each word, which is how the vector units multiply them.
type Strip = [u64; STRIP_COLS / 2];

/// A matrix of integers, as the digits of each entry plus half their range.
#[derive(Default)]
pub(crate) struct DigitStrips {
    bands: Vec<Band>,
}

/// Some rows, with as many digits as their longest entry needs.
struct Band {
    rows: usize,
    digits: usize,
    /// By columns, then by rows, then by digits.
    strips: Vec<Strip>,
}

/// A matrix of residues.
pub(crate) struct ResidueStrips {
    kernel: Kernel,
    m: u32,
    rows: usize,
    /// By columns, then by rows.
    strips: Vec<Strip>,
}

impl DigitStrips {
    /// Appends the rows of `a`, of which there must be one.
    pub fn push_rows(&mut self, ctx: &Context, a: &DenseMatrix) -> Result<()> {
        let (rows, digits) = (a.rows(), (a.bits() / STRIP_BITS) as usize + 1);
        let mut strips =
            ctx.zeroed((a.cols().div_ceil(STRIP_COLS) * rows).saturating_mul(digits))?;
        let lanes: &mut [[u32; STRIP_COLS]] = cast_slice_mut(&mut strips);
        for (i, row) in a.nonempty_rows().enumerate() {
            for j in 0..a.cols() {
                let entry = row.view(j);
                let own = &mut lanes[(j / STRIP_COLS * rows + i) * digits..][..digits];
                for (k, strip) in own.iter_mut().enumerate() {
                    let bits = entry.double_word_at(k as u64 * STRIP_BITS) as u32;
                    strip[j % STRIP_COLS] = bits % (1 << STRIP_BITS);
                }
                own[digits - 1][j % STRIP_COLS] ^= 1 << (STRIP_BITS - 1);
            }
        }
        self.bands.push(Band {
            rows,
            digits,
            strips,
        });
        Ok(())
    }

    /// The residues modulo one of [`STRIP_MODULI`].
    pub fn modulo(&self, ctx: &Context, m: u32) -> Result<ResidueStrips> {
        assert!(STRIP_MODULI.contains(&m));
        let (divisor, kernel) = (WordDivisor::new(m.into()), Kernel::of(ctx));
        let times = |x: u32, bits: u64| divisor.product(x.into(), 1 << bits) as u32;
        let powers = successors(Some(1), |&power| Some(times(power, STRIP_BITS)));
        let longest = self.bands.iter().map(|band| band.digits).max();
        let weights = Vec::from_iter(powers.take(longest.unwrap_or(0)));
        let rows = self.bands.iter().map(|band| band.rows).sum();
        let lengths = self
            .bands
            .iter()
            .map(|band| band.strips.len() / band.digits);
        let mut strips = ctx.zeroed::<Strip>(lengths.sum())?;
        let (mut first, mut meter) = (0, Meter::new(ctx));
        for band in &self.bands {
            meter.spend(2 * band.strips.len())?;
            let weights = &weights[..band.digits];
            let start = (m - times(weights[band.digits - 1], STRIP_BITS - 1)).into();
            let columns = band.strips.chunks(band.rows * band.digits);
            kernel.vectorised(
                #[inline(always)]
                || {
                    for (residues, column) in strips.chunks_mut(rows).zip(columns) {
                        let pairs = residues[first..].iter_mut().zip(column.chunks(band.digits));
                        for (residues, digits) in pairs {
                            *residues = combination(m, start, weights, digits);
                        }
                    }
                },
            );
            first += band.rows;
        }
        Ok(ResidueStrips {
            kernel,
            m,
            rows,
            strips,
        })
    }
}

impl ResidueStrips {
    /// Sets `product` to the residues `x` times this matrix, followed by some padding.
    pub fn left_product(&self, x: &[u32], product: &mut Vec<u32>) {
        product.clear();
        self.kernel.vectorised(
            #[inline(always)]
            || {
                for column in self.strips.chunks(self.rows) {
                    let strip = combination(self.m, 0, &x[..self.rows], column);
                    product.extend_from_slice(cast_slice(&strip));
                }
            },
        );
    }
}

/// `start` plus the sum of the `strips` with these `weights`, modulo `m`. No number has over 28 bits.
#[inline(always)]
fn combination(m: u32, start: u64, weights: &[u32], strips: &[Strip]) -> Strip {
    const LOW: u64 = u32::MAX as u64;
    /// Without so many bits a sum is an exact float, and its quotient is off by less than one.
    const DROPPED: u32 = 13;
    let scale = f64::from(1 << DROPPED) / f64::from(m);
    let (mut low, mut high): (Strip, Strip) = (from_fn(|_| start), from_fn(|_| start));
    for (weights, strips) in weights.chunks(DEPTH).zip(strips.chunks(DEPTH)) {
        for (&weight, strip) in weights.iter().zip(strips) {
            // This keeps the compiler from vectorising across the rows, which takes twice as long.
            black_box(());
            for k in 0..STRIP_COLS / 2 {
                low[k] += (strip[k] & LOW) * u64::from(weight);
                high[k] += (strip[k] >> 32) * u64::from(weight);
            }
        }
        for sums in [&mut low, &mut high] {
            for sum in sums {
                let quotient = nearest(to_float((*sum >> DROPPED) as i64) * scale) as u64;
                let rest = sum.wrapping_sub((quotient & LOW) * u64::from(m));
                // The rest lies between -m and m, and its low half has the sign.
                let sign = rest >> 31 & 1;
                *sum = rest.wrapping_add(sign * u64::from(m)) & LOW;
            }
        }
    }
    from_fn(|k| low[k] | high[k] << 32)
}
