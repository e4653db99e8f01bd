//! Products with a sparse matrix, for several vectors or primes in the lanes of exact floating point.
//!
//! They serve Krylov spaces, and Wiedemann's "Solving sparse linear equations over finite fields"
//! (1986), which needs memory for only a few vectors.

use crate::bigint::Int;
use crate::context::{Context, costs};
use crate::error::Result;
use crate::matmul::Kernel;
use crate::matrix::{DenseMatrix, Entries, SparseMatrix};
use crate::modular::Operator;
use crate::random::Random;

pub(super) const LANES: usize = 8;
/// Residues are below 2^30 in size, or barely above.
pub(super) const PRIME_BITS: u64 = 31;
/// With no larger sum of sizes in a column, every sum stays below 2^52 and is exact.
pub(super) const MAX_COLUMN_SUM: u64 = 1 << 21;
/// A denser matrix is multiplied sooner by the microkernel.
const MIN_PLACES_PER_ENTRY: usize = 16;

type Lanes = [f64; LANES];

pub(crate) struct SparseOperator {
    n: usize,
    entries: Vec<(u32, u32, f64)>,
}

/// The matrix modulo one prime.
pub(super) struct Reduced<'a>(&'a SparseOperator, u64);

/// A modulus for each lane.
struct Moduli {
    values: Lanes,
    reciprocals: Lanes,
}

impl Moduli {
    /// Spare lanes repeat the primes.
    fn new(primes: &[u64]) -> Self {
        let values = std::array::from_fn(|lane| primes[lane % primes.len()] as f64);
        let reciprocals = values.map(f64::recip);
        Self {
            values,
            reciprocals,
        }
    }

    /// Remainders of at most half the modulus and one more, for sums below 2^52.
    #[inline(always)]
    fn reduce(&self, sums: Lanes) -> Lanes {
        /// Adding and subtracting this rounds a number below 2^51 to an integer.
        const ROUNDER: f64 = (3u64 << 51) as f64;
        std::array::from_fn(|k| {
            sums[k] - (sums[k] * self.reciprocals[k] + ROUNDER - ROUNDER) * self.values[k]
        })
    }
}

impl SparseOperator {
    /// `None` if the matrix is too dense, or its entries too large.
    pub(super) fn of(ctx: &Context, a: &SparseMatrix) -> Result<Option<Self>> {
        let n = a.rows();
        let is_thin = a.positions().len() <= n.saturating_mul(n) / MIN_PLACES_PER_ENTRY;
        let Some(words) = a.words().filter(|_| is_thin && n as u64 <= MAX_COLUMN_SUM) else {
            return Ok(None);
        };
        let mut sums = ctx.zeroed::<u64>(n)?;
        let entries = ctx.collect(a.positions().iter().zip(words).map(|(&(i, j), &x)| {
            sums[j as usize] = sums[j as usize].saturating_add(x.unsigned_abs());
            (i, j, x as f64)
        }))?;
        let fits = sums.iter().all(|&sum| sum <= MAX_COLUMN_SUM);
        Ok(fits.then_some(Self { n, entries }))
    }

    /// The operator, if it is quicker than the dense one modulo this prime.
    pub(super) fn modulo(&self, ctx: &Context, p: &Int) -> Option<Reduced<'_>> {
        let dense = costs::product_modulo(ctx, [self.n; 3], p.bits())[1];
        let pays =
            self.step_nanos() * (self.n / LANES + 1) as f64 + 4.0 * (self.n as f64).powi(2) < dense;
        (pays && p.bits() <= PRIME_BITS).then(|| Reduced(self, p.limb(0)))
    }

    /// The time of one product in all lanes.
    pub(super) fn step_nanos(&self) -> f64 {
        self.entries.len() as f64 + 3.0 * self.n as f64
    }

    /// Replaces `x` by its product with the matrix. `sums` is zero before and after.
    #[inline(always)]
    fn step(&self, moduli: &Moduli, x: &mut [Lanes], sums: &mut [Lanes]) {
        for &(i, j, value) in &self.entries {
            let (x, sum) = (x[i as usize], &mut sums[j as usize]);
            *sum = std::array::from_fn(|k| sum[k] + value * x[k]);
        }
        for (x, sum) in x.iter_mut().zip(sums) {
            *x = moduli.reduce(std::mem::take(sum));
        }
    }

    /// For each lane the `2 n` numbers `v A^i u`, with random `v` and `u`, modulo its prime.
    pub(super) fn sequences(&self, ctx: &Context, primes: &[u64]) -> Result<[Vec<Int>; LANES]> {
        let (n, moduli, mut random) = (self.n, Moduli::new(primes), Random::new(primes[0]));
        let mut vector = |bound: u64| {
            let lanes = |_| std::array::from_fn(|_| random.within(bound as i64) as f64);
            ctx.collect((0..n).map(lanes))
        };
        let (mut x, u): (Vec<Lanes>, Vec<Lanes>) =
            (vector(1 << 29)?, vector(MAX_COLUMN_SUM / n as u64)?);
        let (mut sums, mut sequences) = (ctx.zeroed(n)?, [const { Vec::new() }; LANES]);
        for i in 0..2 * n {
            ctx.advance("finding a recurrence", i as f64 / (2 * n) as f64)?;
            let terms = Kernel::of(ctx).vectorised(
                #[inline(always)]
                || {
                    let mut dot = [0.0; LANES];
                    for (x, u) in x.iter().zip(&u) {
                        dot = std::array::from_fn(|k| dot[k] + x[k] * u[k]);
                    }
                    self.step(&moduli, &mut x, &mut sums);
                    dot
                },
            );
            for (sequence, term) in sequences.iter_mut().zip(terms) {
                sequence.push((term as i64).into());
            }
        }
        Ok(sequences)
    }
}

impl Operator for Reduced<'_> {
    /// The `rows` must be no larger than residues.
    fn times(&self, ctx: &Context, rows: &DenseMatrix) -> Result<DenseMatrix> {
        let (Self(a, p), n) = (self, self.0.n);
        let (moduli, mut words) = (Moduli::new(&[*p]), ctx.zeroed(rows.rows() * n)?);
        let nanos = a.step_nanos() as usize * rows.rows() / LANES;
        ctx.for_each(
            nanos,
            words.chunks_mut(LANES * n).enumerate(),
            |(band, words)| {
                let (mut x, mut sums) = (ctx.zeroed::<Lanes>(n)?, ctx.zeroed(n)?);
                for lane in 0..words.len() / n {
                    let row = rows.row(band * LANES + lane);
                    for (j, x) in x.iter_mut().enumerate() {
                        x[lane] = row.word(j).expect("a residue") as f64;
                    }
                }
                Kernel::of(ctx).vectorised(
                    #[inline(always)]
                    || a.step(&moduli, &mut x, &mut sums),
                );
                for (lane, row) in words.chunks_mut(n).enumerate() {
                    (row.iter_mut().zip(&x)).for_each(|(word, x)| *word = x[lane] as i64);
                }
                Ok(())
            },
        )?;
        Ok(DenseMatrix::new(rows.rows(), n, Entries::Words(words)))
    }
}
