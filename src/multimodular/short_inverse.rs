//! A proof that `e A^-1` is integral, for short entries, that does not keep `A`.
//!
//! Inverses modulo a few primes become, in place, the digits of the least residue `X` of `e A^-1`.
//! `A` is then read once more, a band at a time, to check `A X = e I` modulo further numbers, until
//! the product of all moduli exceeds any entry of `A X - e I`.

use std::iter::repeat_n;

use super::primes::{FIRST_PRIME, Primes};
use crate::bigint::{Int, invert_word, residue};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::{Kernel, ModMatrix, Modulus, Ring, TASK_ROWS, sub_product};
use crate::matrix::{Entries, Rereadable, Slice};
use crate::modular::inverse_modulo_prime;

/// The product of so many primes fits a word and a double.
const MOST_DIGITS: usize = 4;
/// More bands take less memory, and `X` is packed for each.
const BANDS: usize = 8;
/// The longest modulus that is one factor of the microkernel.
const POWER_OF_TWO: u64 = 1 << 16;

/// The residue `X`, in symmetric digits of a mixed radix.
pub(crate) struct ShortInverse {
    n: usize,
    scale: Int,
    /// Each plane has its prime.
    planes: Vec<(i64, ModMatrix)>,
    modulus: i64,
}

impl ShortInverse {
    /// The most bits that its entries may have.
    pub const BITS: u64 = 50;

    /// The residue of `scale` times the inverse of the `n x n` matrix `a`, whose entries are
    /// guessed to have so many `bits`. `first` is the inverse at the first prime. `None` if they
    /// are not short.
    pub fn new(
        ctx: &Context,
        (a, n): (&dyn Rereadable, usize),
        first: ModMatrix,
        (scale, bits): (&Int, u64),
    ) -> Result<Option<Self>> {
        let mut x = Self {
            n,
            scale: scale.clone(),
            planes: Vec::new(),
            modulus: 1,
        };
        x.add_digit(ctx, FIRST_PRIME, first)?;
        let is_useful = |&prime: &u64| prime as i64 != FIRST_PRIME && residue(scale, prime) != 0;
        let mut primes = Primes::microkernel()
            .filter(is_useful)
            .take(MOST_DIGITS - 1);
        let mut more = (bits as usize + 2).div_ceil(13) - 1;
        while more > 0 || x.looks_truncated() {
            let next = primes.by_ref().take(more.max(1));
            let mut all =
                Vec::from_iter(next.map(|prime| ModMatrix::empty(ctx, Modulus::new(prime, 1), n)));
            let reduce = &mut |_, row: Slice<'_>| append(ctx, &mut all, (n, n), row);
            if x.planes.len() == MOST_DIGITS || !a.scan(ctx, reduce)? || all[0].rows() < n {
                return Ok(None);
            }
            let count = all.len();
            for (index, residues) in all.into_iter().enumerate() {
                let prime = residues.modulus().value.word().expect("a short prime");
                let invert = || inverse_modulo_prime(ctx, residues);
                let inverse = ctx.as_part("finding the inverse", (index, count), invert)?;
                let Some(inverse) = inverse else {
                    return Ok(None);
                };
                x.add_digit(ctx, prime, inverse)?;
            }
            more = 0;
        }
        Ok(Some(x))
    }

    /// One step of Garner's algorithm.
    fn add_digit(&mut self, ctx: &Context, prime: i64, mut plane: ModMatrix) -> Result<()> {
        let (ring, rows) = plane.narrow_rows_mut();
        let weight = Int::from(invert_word(self.modulus % prime, prime).expect("another prime"));
        let (scale, weight) = (ring.entry(&(&self.scale * &weight)), ring.entry(&weight));
        ctx.for_each(self.n * self.n, rows.into_iter().enumerate(), |(i, row)| {
            let mut known = ctx.zeroed(row.len())?;
            let words = &self.row(ctx, i);
            ring.reduce(Slice::Words { words, shift: 0 }, &mut known[..self.n]);
            ring.scale(ctx, row, &scale)?;
            ring.subtract_multiple(ctx, row, &weight, &known)
        })?;
        self.planes.push((prime, plane));
        self.modulus *= prime;
        Ok(())
    }

    /// Whether some entry comes near to half the modulus.
    fn looks_truncated(&self) -> bool {
        let (prime, top) = self.planes.last().expect("there is a first digit");
        let (near, width) = ((prime * 7 / 16) as u16, (prime / 8) as u16);
        let least = |i| top.narrow_row(i).iter().map(|x| x.wrapping_sub(near)).min();
        (0..self.n).any(|i| least(i) <= Some(width))
    }

    fn row(&self, ctx: &Context, index: usize) -> Vec<i64> {
        let mut entries = vec![0; self.n];
        Kernel::of(ctx).vectorised(
            #[inline(always)]
            || {
                let mut weight = 1;
                for (prime, plane) in &self.planes {
                    let m = *prime as i16;
                    for (entry, &x) in entries.iter_mut().zip(plane.narrow_row(index)) {
                        let digit = x as i16 - if x as i16 > m / 2 { m } else { 0 };
                        *entry += weight * i64::from(digit);
                    }
                    weight *= prime;
                }
            },
        );
        entries
    }

    /// Moduli enough to tell any entry of `A X - e I` from zero, by the Cauchy-Schwarz inequality.
    /// No row of `A` is longer than 2 to the `log_norm`.
    fn further_moduli(&self, ctx: &Context, log_norm: f64) -> Result<Vec<u64>> {
        let mut squares: Vec<f64> = ctx.zeroed(self.n)?;
        for i in 0..self.n {
            ctx.check()?;
            let terms = squares.iter_mut().zip(self.row(ctx, i));
            terms.for_each(|(sum, x)| *sum += (x as f64).powi(2));
        }
        let longest = squares.into_iter().fold(0.0, f64::max).sqrt();
        // Rounding changes a sum of fewer than 2^32 squares by far less than a thousandth.
        let bound = 1.001 * (log_norm.exp2() * longest + (self.scale.bits() as f64).exp2());
        let primes = Primes::microkernel().filter(|&prime| self.modulus % prime as i64 != 0);
        let mut product = self.modulus as f64;
        let is_needed = |&m: &u64| {
            let before = product;
            product *= m as f64;
            before <= bound
        };
        Ok([POWER_OF_TWO]
            .into_iter()
            .chain(primes)
            .take_while(is_needed)
            .collect())
    }

    /// Whether `A X = e I`. No row of `a` is longer than 2 to the `log_norm`.
    pub fn is_exact(&self, ctx: &Context, a: &dyn Rereadable, log_norm: f64) -> Result<bool> {
        let (n, moduli) = (self.n, self.further_moduli(ctx, log_norm)?);
        let height = n.div_ceil(BANDS).next_multiple_of(2 * TASK_ROWS);
        let empty = |&m: &u64| ModMatrix::empty(ctx, Modulus::new(m, 1), n);
        let (mut bands, mut seen) = (Vec::from_iter(moduli.iter().map(empty)), 0);
        let mut check = |_, row: Slice<'_>| {
            if seen == n || !append(ctx, &mut bands, (height, n), row)? {
                return Ok(false);
            }
            seen += 1;
            if seen == n || seen.is_multiple_of(height) {
                for band in std::mem::replace(&mut bands, moduli.iter().map(empty).collect()) {
                    if !self.inverts(ctx, &band, seen - band.rows())? {
                        return Ok(false);
                    }
                }
            }
            Ok(true)
        };
        if moduli.is_empty() {
            return Ok(true);
        }
        let scan = || a.scan(ctx, &mut check);
        Ok(ctx.as_part("proving the largest divisor", (0, 1), scan)? && seen == n)
    }

    /// Whether a `band` of `A`, from row `first` on, times `X` is that of `e I`.
    fn inverts(&self, ctx: &Context, band: &ModMatrix, first: usize) -> Result<bool> {
        let (n, modulus, depth) = (self.n, band.modulus(), band.slab_depth(BANDS));
        let scale = residue(&self.scale, modulus.value.limb(0)) as i64;
        let mut differences = ModMatrix::from_fn(ctx, modulus.clone(), (band.rows(), n), &|i| {
            Entries::Words(repeat_n(0, first + i).chain([scale]).collect())
        })?;
        for start in (0..n).step_by(depth) {
            let (cols, row) = (start..n.min(start + depth), |i| {
                Entries::Words(self.row(ctx, start + i))
            });
            let slab = ModMatrix::from_fn(ctx, modulus.clone(), (cols.len(), n), &row)?;
            let left = band.view(0..band.rows(), cols);
            sub_product(ctx, differences.all_mut(), left, &slab.all().pack(ctx)?)?;
        }
        Ok(differences.is_zero())
    }
}

/// Appends `row` to `all` matrices, which are to have this shape. False if it does not fit.
fn append(
    ctx: &Context,
    all: &mut [ModMatrix],
    (rows, cols): (usize, usize),
    row: Slice<'_>,
) -> Result<bool> {
    for residues in all {
        if row.len() != cols || residues.rows() == rows {
            return Ok(false);
        }
        residues.push_row(ctx, rows, row)?;
    }
    Ok(true)
}

#[cfg(test)]
mod proofs {
    use super::*;
    use crate::float::log_norms;
    use crate::matrix::DenseMatrix;
    use crate::testing::{big, from_fn};

    /// The residue from `digits` primes, whatever its size.
    fn residue_of(ctx: &Context, a: &DenseMatrix, scale: &Int, digits: usize) -> ShortInverse {
        let (n, scale) = (a.rows(), scale.clone());
        let (planes, modulus) = (Vec::new(), 1);
        let mut x = ShortInverse {
            n,
            scale,
            planes,
            modulus,
        };
        for &prime in &[5791, 8191, 8179][..digits] {
            let inverse =
                inverse_modulo_prime(ctx, ModMatrix::of(ctx, Modulus::new(prime, 1), a).unwrap());
            (x.add_digit(ctx, prime, inverse.unwrap().unwrap())).unwrap();
        }
        x
    }

    fn is_exact(a: &DenseMatrix, scale: &Int, digits: usize) -> bool {
        let ctx = &Context::default();
        let log_norm = log_norms(ctx, a).unwrap().into_iter().fold(0.0, f64::max);
        (residue_of(ctx, a, scale, digits).is_exact(ctx, a, log_norm)).unwrap()
    }

    #[test]
    fn a_congruence_passes_no_check_whose_bound_it_meets() {
        let moduli = [5791, POWER_OF_TWO as i64, 8191, 8179, 8171];
        for product in (1..=5).map(|count| moduli[..count].iter().copied().product::<Int>()) {
            // The error comes from the scale alone, or from a row times a short or a long column.
            let errs_by_product = |x: i64| {
                let entry = &product / x + 1;
                (&entry * x - &product, entry)
            };
            for (scale, entry) in [
                (&product + 3, big(3)),
                errs_by_product(1),
                errs_by_product(2000),
            ] {
                let a = from_fn(1, 1, |_, _| entry.clone());
                assert!(!is_exact(&a, &scale, 1), "{scale} / {entry}");
                assert!(is_exact(&a, &(&entry * -2895), 1));
            }
        }
    }

    /// `X` has a column of 64 entries of 2000 in a matrix that otherwise has short rows.
    #[test]
    fn the_bound_takes_the_lengths_of_columns() {
        let ctx = &Context::default();
        let a = from_fn(65, 65, |i, j| {
            big(if i == j { 1 } else { 2000 * i64::from(j == 0) })
        });
        let x = residue_of(ctx, &a, &Int::ONE, 1);
        let meets = (5791.0 * POWER_OF_TWO as f64 / 16000.0).log2();
        let count = |log_norm| x.further_moduli(ctx, log_norm).unwrap().len();
        assert_eq!([count(meets), count(meets - 0.01)], [2, 1]);
    }

    #[test]
    fn a_prime_of_the_digits_does_not_count_twice() {
        let ctx = &Context::default();
        let x = residue_of(ctx, &from_fn(1, 1, |_, _| big(3)), &Int::ONE, 3);
        let moduli = x.further_moduli(ctx, 200.0).unwrap();
        assert!(moduli.len() > 3 && moduli.iter().all(|&m| x.modulus % m as i64 != 0));
    }

    #[test]
    fn every_band_is_checked() {
        for (row, digits) in [(0, 1), (127, 2), (128, 3), (299, 2)] {
            let a = from_fn(300, 300, |i, j| match (i == j, i == row) {
                (true, true) => big(3),
                (true, false) => big(1),
                (false, _) => {
                    big(i64::from(j == (i + 1) && i % 2 == 0 && i != row && j != row) << 20)
                }
            });
            assert_eq!(is_exact(&a, &big(3), digits), digits > 1);
            assert!(!is_exact(&a, &big(1), digits));
        }
    }
}
