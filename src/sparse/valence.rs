//! A multiple of the divisors of a sparse matrix `A` for which `B = A^T A` has a few integer eigenvalues.
//!
//! Let `h` be the product of `x - e` over the eigenvalues `e` other than 0, so that `h(0)` is the valence of
//! Dumas, Saunders and Villard, "On efficient sparse integer matrix Smith normal form computations"
//! (2001). Modulo the rows of `A`, a vector `z h(B)` is `h(0) z`. If `z` lies in their rational span and
//! `z h(B) B = 0`, then `z h(B)` is zero, so `h(0) z` is an integer combination of them.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use bytemuck::Zeroable;

use super::Domain;
use super::black_box::{BlackBox, Line, SKETCH};
use super::lanes::{self, Reciprocal};
use super::pivoting::lightest;
use super::rows::sparse_rows;
use super::vector::Vector;
use crate::bigint::{Int, symmetric};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::SparseMatrix;
use crate::multimodular::Primes;
use crate::poly::{PolyRing, roots_among};
use crate::random::Random;

const PHASE: &str = "proving which primes divide the divisors";
/// Up to here the eigenvalues are few enough, and their primes too.
const MAX_NORM: i32 = 1 << 7;

/// `B` as the product of its factors.
pub(crate) struct Gram {
    rows: BlackBox,
    columns: BlackBox,
    /// The largest sum of sizes in a row of `A` times that in a column. No eigenvalue is larger.
    norm: i32,
}

/// Some vectors modulo a prime, one in each lane, and room for their products with `A^T`.
struct Lanes {
    m: Reciprocal,
    values: Vec<Line>,
    halfway: Vec<Line>,
}

impl Gram {
    /// `None` if its eigenvalues may be large.
    pub fn of(ctx: &Context, a: &SparseMatrix) -> Result<Option<Self>> {
        if a.values().bits() >= 32 {
            return Ok(None);
        }
        let (rows, shape) = (sparse_rows(ctx, a)?, (a.rows(), 0, a.cols()));
        let rows = BlackBox::new(ctx, shape, a.positions().len(), |i, edges| {
            edges.extend(
                rows[i]
                    .as_short()
                    .iter()
                    .map(|&(j, x)| (a.rows() as u32 + j, x)),
            );
        })?;
        let columns = rows.transposed(ctx)?;
        let norm = i32::try_from(rows.fan_in.saturating_mul(columns.fan_in)).ok();
        let norm = norm.filter(|&norm| norm <= MAX_NORM);
        Ok(norm.map(|norm| Self {
            rows,
            columns,
            norm,
        }))
    }

    /// With these primes, no sum in [`Self::step`] leaves its lane.
    fn primes(&self) -> impl Iterator<Item = i32> {
        Primes::descending(3..=(i32::MAX / self.norm) as u32).map(|p| p as i32)
    }

    fn zeros(&self, ctx: &Context, prime: i32) -> Result<Lanes> {
        Ok(Lanes {
            m: Reciprocal::new(prime),
            values: ctx.filled(self.rows.outputs, Line::zeroed())?,
            halfway: ctx.filled(self.rows.inputs, Line::zeroed())?,
        })
    }

    /// Multiplies by `B - shift`.
    fn step(
        &self,
        ctx: &Context,
        Lanes { m, values, halfway }: &mut Lanes,
        shift: i32,
    ) -> Result<()> {
        self.rows.gather(
            ctx,
            values,
            halfway,
            #[inline(always)]
            |line, sums| *line = sums,
        )?;
        self.columns.gather(
            ctx,
            halfway,
            values,
            #[inline(always)]
            |line, mut sums| {
                lanes::subtract(&mut sums, shift, line);
                lanes::reduce(&mut sums, *m);
                *line = sums;
            },
        )
    }

    /// The eigenvalues that a random vector shows modulo a prime, if they are all integers.
    pub fn likely_spectrum(&self, ctx: &Context) -> Result<Option<Vec<i32>>> {
        let prime = self.primes().next().expect("a prime");
        let (mut lanes, mut random) = (self.zeros(ctx, prime)?, Random::new(1));
        (lanes.values.iter_mut())
            .for_each(|line| line.0[0] = random.within(i64::from(prime / 2)) as i32);
        // Mere signs would often be orthogonal to an eigenvector, such as the one of all ones.
        let weights = ctx.collect(
            lanes
                .values
                .iter()
                .map(|_| random.within(i64::from(prime / 2))),
        )?;
        let (p, mut sequence) = (&Int::from(prime), Vec::new());
        // A longer recurrence than the integers allow shows in two more terms.
        for _ in 0..2 * (self.norm + 2) {
            let terms = lanes.values.iter().zip(&weights);
            let sum: i128 = terms
                .map(|(line, &x)| i128::from(i64::from(line.0[0]) * x))
                .sum();
            sequence.push(Int::from(sum).mod_floor(p));
            self.step(ctx, &mut lanes, 0)?;
        }
        let f = PolyRing { ctx, p }.generator(sequence)?;
        let f = Vec::from_iter(f.iter().map(|c| c.limb(0)));
        let roots = roots_among(ctx, (&f, prime as u64), 0..=self.norm.into())?;
        Ok((roots.len() + 1 == f.len()).then(|| roots.iter().map(|&root| root as i32).collect()))
    }

    /// Whether the product of `B - root` over the `roots`, from 0 to the norm, maps all `vectors` to zero.
    pub fn annihilates(&self, ctx: &Context, roots: &[i32], vectors: &[Vector]) -> Result<bool> {
        let (count, done) = (vectors.len().div_ceil(SKETCH), AtomicUsize::new(0));
        let nanos = (count * roots.len()).saturating_mul(self.rows.inputs * self.norm as usize);
        let batches = ctx.map(nanos, vectors.chunks(SKETCH), |batch| {
            let (bound, mut modulus) = (self.squared_bound(roots, batch), Int::ONE);
            for prime in self.primes() {
                // An entry that is a multiple of a larger modulus is zero.
                if &modulus * &modulus > bound {
                    break;
                }
                let (mut lanes, p) = (self.zeros(ctx, prime)?, &Int::from(prime));
                for (lane, vector) in batch.iter().enumerate() {
                    vector.for_each(|j, x| {
                        lanes.values[j].0[lane] = symmetric(&x, p).to().expect("is short")
                    });
                }
                (roots.iter()).try_for_each(|&root| self.step(ctx, &mut lanes, root))?;
                if lanes.values.iter().any(|line| line.0 != [0; SKETCH]) {
                    return Ok(false);
                }
                modulus *= p;
            }
            ctx.advance_shared(PHASE, done.fetch_add(1, Relaxed) as f64 / count as f64)?;
            Ok(true)
        })?;
        Ok(!batches.contains(&false))
    }

    /// A bound on the squared norms of those images. `B` is symmetric, with eigenvalues from 0 to the norm.
    pub(super) fn squared_bound(&self, roots: &[i32], vectors: &[Vector]) -> Int {
        let squared = |vector: &Vector| vector.iter().map(|(_, x)| &*x * &*x).sum::<Int>();
        let factors = roots
            .iter()
            .map(|&root| Int::from(root.max(self.norm - root).pow(2)));
        vectors.iter().map(squared).max().unwrap_or_default() * factors.product::<Int>()
    }
}

/// A few columns whose unit vectors generate the cokernel of `a`: the others follow from a triangle of
/// units.
pub(crate) fn generating_columns(ctx: &Context, a: &SparseMatrix) -> Result<Vec<u32>> {
    let pattern = Domain::Integers.pattern(ctx, &sparse_rows(ctx, a)?, a.cols())?;
    Ok(lightest(ctx, (&pattern.rows, a.cols()), &|_| 1, f32::INFINITY)?.kept)
}
