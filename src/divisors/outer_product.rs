//! The proof that a matrix of long entries is a column times a row.
//!
//! It takes one product of half the length for each entry. The entries stay where they are, and
//! the products run in vector lanes.

use crate::bigint::{ExactDivisor, Int, gcd, limbs};
use crate::context::{Context, Meter};
use crate::error::Result;
use crate::matmul::{Four, LANES, Lanewise, MAX_LANE_FACTOR_BITS, Numbers};
use crate::matrix::Magnitude;

/// No longer entry has two factors that fit the lanes.
pub(super) const MAX_BITS: u64 = 2 * MAX_LANE_FACTOR_BITS;
/// An inexact division fills so many more bits with noise.
const TELLING_BITS: u64 = 16;
/// The gcd of a row is nearly always that of so many of its entries.
const MOST_GCDS: usize = 6;

/// True only if these `entries`, in rows of `cols > 0`, have rank one. It also says no if the first
/// row is zero, if a factor is too long for the lanes, or, rarely, if a guess goes wrong.
pub(crate) fn is_outer_product(
    ctx: &Context,
    entries: &[Magnitude<'_>],
    cols: usize,
) -> Result<bool> {
    let first = &entries[..cols];
    let Some(col) = first.iter().position(|entry| !entry.is_zero()) else {
        return Ok(false);
    };
    let lengths = entries.iter().map(|entry| limbs::bits(entry.limbs));
    let (bits, last) = (lengths.fold(0, u64::max), &entries[entries.len() - cols..]);
    if bits > MAX_BITS || !may_be_parallel(first, last) {
        return Ok(false);
    }
    let mut proof = Proof {
        lanes: Lanewise::new(ctx),
        entries,
        first,
        col,
        bits,
    };
    if !entries.chunks(cols).all(|row| proof.signs_agree(row)) {
        Ok(false)
    } else if (entries.len() / cols - 1) * (cols - 1) <= LANES {
        Ok(proof.by_minors())
    } else {
        proof.by_factors(ctx)
    }
}

/// Nearly every two rows that are not parallel show it in their lowest words.
pub(super) fn may_be_parallel(x: &[Magnitude<'_>], y: &[Magnitude<'_>]) -> bool {
    let low = |entry: Magnitude<'_>| entry.limbs.first().copied().unwrap_or(0);
    let mut minors = x.windows(2).zip(y.windows(2));
    minors.all(|(x, y)| low(x[0]).wrapping_mul(low(y[1])) == low(x[1]).wrapping_mul(low(y[0])))
}

struct Proof<'a> {
    lanes: Lanewise,
    entries: &'a [Magnitude<'a>],
    /// The first row, and a column in which it is not zero.
    first: &'a [Magnitude<'a>],
    col: usize,
    /// Of the longest entry.
    bits: u64,
}

impl Proof<'_> {
    /// Whether `row` is parallel to the first, given that their absolute values are.
    fn signs_agree(&self, row: &[Magnitude<'_>]) -> bool {
        let is_opposite = row[self.col].is_negative != self.first[self.col].is_negative;
        let mut pairs = row.iter().zip(self.first);
        pairs.all(|(x, y)| x.is_zero() | (x.is_negative ^ y.is_negative == is_opposite))
    }

    /// For one vector of minors, which takes less time than a gcd.
    fn by_minors(&mut self) -> bool {
        let (first, col, mut corners) = (self.first, self.col, [[&[][..]; LANES]; 4]);
        let later = self.entries.chunks(first.len()).skip(1);
        let places =
            later.flat_map(|row| (0..row.len()).filter(|&j| j != col).map(move |j| (row, j)));
        for (lane, (row, j)) in places.enumerate() {
            for (corner, entry) in corners
                .iter_mut()
                .zip([first[col], row[j], first[j], row[col]])
            {
                corner[lane] = entry.limbs;
            }
        }
        let [w, x, y, z] = corners.map(|numbers| self.lanes.four(numbers, (0, self.bits)));
        let left = self.lanes.product(&w, &x, 2 * self.bits);
        left.is_some() && left == self.lanes.product(&y, &z, 2 * self.bits)
    }

    /// Guesses a row and a column by divisions, and compares their product with every entry.
    fn by_factors(&mut self, ctx: &Context) -> Result<bool> {
        let Some((right, common)) = self.likely_primitive_row(ctx)? else {
            return Ok(false);
        };
        let mut unit = self.first[self.col].size();
        unit.divide_exactly(&(&common).into());
        let (cols, lanes) = (self.first.len(), &mut self.lanes);
        let divisor = Divisor::new(lanes, &unit, self.bits);
        let (mut meter, mut left) = (Meter::new(ctx), Four::default());
        for band in self.entries.chunks(LANES * cols) {
            let Some(quotients) = divisor.quotients(lanes, sizes(&band[self.col..], cols)) else {
                return Ok(false);
            };
            for (lane, row) in band.chunks(cols).enumerate() {
                left.repeat(&quotients, lane);
                for (entries, right) in row.chunks(LANES).zip(&right) {
                    meter.spend(self.bits as usize / 4)?;
                    if !lanes.is_product(&left, right, sizes(entries, 1)) {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }

    /// The sizes in the first row over their gcd, and that gcd, unless an inexact division goes unseen.
    fn likely_primitive_row(&mut self, ctx: &Context) -> Result<Option<(Vec<Four>, Int)>> {
        let (row, lanes, mut meter) = (self.first, &mut self.lanes, Meter::new(ctx));
        let (mut common, mut other) = (row[self.col].size(), row[row.len() - 1]);
        'anew: for _ in 0..MOST_GCDS {
            common = gcd(&common, &other.size());
            let divisor = Divisor::new(lanes, &common, self.bits);
            let mut fours = ctx.with_capacity(row.len().div_ceil(LANES))?;
            for entries in row.chunks(LANES) {
                meter.spend(self.bits as usize / 4)?;
                let Some(quotients) = divisor.quotients(lanes, sizes(entries, 1)) else {
                    return Ok(None);
                };
                for (lane, &entry) in entries.iter().enumerate() {
                    if !divisor.may_divide(entry.limbs, quotients.bits(lane)) {
                        other = entry;
                        continue 'anew;
                    }
                }
                fours.push(quotients);
            }
            return Ok(Some((fours, common)));
        }
        Ok(None)
    }
}

/// The absolute values of entries so far apart, and zeros in the other lanes.
#[inline]
fn sizes<'a>(entries: &[Magnitude<'a>], step: usize) -> Numbers<'a> {
    [0, 1, 2, 3].map(|k| entries.get(k * step).map_or(&[][..], |entry| entry.limbs))
}

/// A positive number whose inverse modulo a power of two gives exact quotients.
struct Divisor {
    bits: u64,
    twos: u64,
    /// Of the odd part.
    inverse: Four,
    precision: u64,
}

impl Divisor {
    fn new(lanes: &mut Lanewise, value: &Int, dividend_bits: u64) -> Self {
        let (bits, twos) = (value.bits(), value.trailing_zeros().expect("not zero"));
        let precision = dividend_bits + 1 - bits + TELLING_BITS;
        let inverse = ExactDivisor::from(value).inverse_of_odd_part(precision as usize / 64 + 2);
        let inverse = lanes.four([&inverse[..]; LANES], (0, precision));
        Self {
            bits,
            twos,
            inverse,
            precision,
        }
    }

    fn quotients(&self, lanes: &mut Lanewise, multiples: Numbers<'_>) -> Option<Four> {
        let low = lanes.four(multiples, (self.twos, self.precision));
        lanes.product(&self.inverse, &low, self.precision)
    }

    /// It does not if this says no.
    fn may_divide(&self, multiple: &[u64], quotient_bits: u64) -> bool {
        limbs::trailing_zeros(multiple).is_none_or(|twos| {
            twos >= self.twos && quotient_bits + self.bits <= limbs::bits(multiple) + 1
        })
    }
}
