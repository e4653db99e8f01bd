//! The Hermite basis of the rows of a matrix of full column rank, from its elementary divisors.
//!
//! The lattice is the intersection of two of coprime index. At the primes that divide many
//! divisors, the Howell form gives the *coarse* one. The other primes, which are the long ones,
//! divide the last few divisors only: a few solutions give a map whose kernel is the *fine* one.

use super::additions::{Addition, align, undone_on_map};
use super::howell::{Job, howell};
use super::points::integer_points;
use super::relations::{SPARE_ROWS, relations};
use super::triangle::Triangle;
use crate::bigint::{Int, gcd, part_coprime_to};
use crate::context::Context;
use crate::divisors::torsion;
use crate::error::Result;
use crate::lifting::{Solver, proven_basis};
use crate::matrix::DenseMatrix;
use crate::modular::multiply;

/// A fine part of rank `k` costs as much as a coarse one of `k` times the root of this many columns.
const FINE_COST: f64 = 8.0;

/// A homomorphism `x -> x * images` to vectors modulo `modulus`, which is zero on the lattice.
pub(super) struct Map {
    pub images: DenseMatrix,
    pub modulus: Int,
}

/// For a matrix and its transpose. If `aligned`, it is the basis after some additions of columns,
/// which make its pivots the elementary divisors.
pub(super) fn triangle(
    ctx: &Context,
    [a, transpose]: [&DenseMatrix; 2],
    aligned: bool,
) -> Result<(Triangle, Vec<Addition>)> {
    let found = torsion(ctx, transpose)?;
    let (divisors, last) = (
        &found.divisors,
        found.divisors.last().unwrap_or(&Int::ONE).clone(),
    );
    let (rank, fine) = cheapest_fine_part(ctx, divisors, found.cyclic, a.rows())?;
    let exponent = last / &fine;
    let (coarse, mut additions) = if exponent.is_one() {
        (Triangle::identity(ctx, a.cols())?, Vec::new())
    } else {
        let job = Job {
            divisors: aligned.then_some(divisors),
            ..Job::default()
        };
        let form = howell(ctx, a, &exponent, job)?;
        (form.basis, form.additions)
    };
    if fine.is_one() {
        return Ok((coarse, additions));
    }
    let mut map = match rank {
        None => Map {
            images: found.relations.transposed(ctx)?,
            modulus: fine.clone(),
        },
        Some(rank) => sampled_map(ctx, transpose, &fine, rank + SPARE_ROWS)?,
    };
    loop {
        let (known, count) = (additions.len(), map.images.cols());
        if aligned {
            map.images = undone_on_map(ctx, map.images, &additions)?;
            additions.extend(align(ctx, &mut map, &exponent)?);
        }
        let inner = relations(ctx, &coarse.times(ctx, &map.images)?, &map.modulus, 0)?.basis;
        if has_whole_index(&inner, divisors, &fine) {
            return Ok((coarse.sublattice(ctx, inner)?, additions));
        }
        additions.truncate(known);
        map = sampled_map(ctx, transpose, &fine, 2 * count)?;
    }
}

/// A kernel that holds the lattice is all of it at the primes of `fine` if it has its index there.
pub(super) fn has_whole_index(kernel: &Triangle, divisors: &[Int], fine: &Int) -> bool {
    let parts = divisors.iter().rev().map(|divisor| gcd(divisor, fine));
    kernel.pivots().iter().product::<Int>() == parts.take_while(|part| !part.is_one()).product()
}

/// The part of the last divisor that is left to the map, and how many divisors its primes divide;
/// `None` for the `cyclic` part, whose map is known.
fn cheapest_fine_part(
    ctx: &Context,
    divisors: &[Int],
    cyclic: Int,
    rows: usize,
) -> Result<(Option<usize>, Int)> {
    let (n, one) = (divisors.len(), Int::ONE);
    let last = divisors.last().unwrap_or(&one);
    let coarse_cost = |fine: &Int| (rows * n) as f64 * ((last.bits() - fine.bits()) as f64).powi(2);
    let mut best = (coarse_cost(&cyclic), None, cyclic);
    if (last / &best.2).word().is_none() {
        for rank in (0..).map(|k| 1 << k).take_while(|&rank| rank < n) {
            ctx.check()?;
            let fine = part_coprime_to(last, &divisors[n - 1 - rank]);
            let size = (rank + SPARE_ROWS) as f64 * last.bits() as f64;
            let cost = coarse_cost(&fine) + FINE_COST * size * size;
            if cost < best.0 {
                best = (cost, Some(rank), fine);
            }
        }
    }
    Ok((best.1, best.2))
}

/// From `count` random solutions for a minor, at the primes of `fine`.
pub(super) fn sampled_map(
    ctx: &Context,
    transpose: &DenseMatrix,
    fine: &Int,
    count: usize,
) -> Result<Map> {
    let basis = proven_basis(ctx, transpose)?;
    let minor = transpose.submatrix(ctx, basis.rows(), basis.cols())?;
    let solver = Solver::new(ctx, &minor, basis.prime, count)?.expect("an invertible minor");
    let sample = solver.sample(ctx, count)?;
    let modulus = &sample.denominator / part_coprime_to(&sample.denominator, fine);
    let maps = sample
        .numerators
        .map(ctx, |_, _, x| x.mod_floor(&modulus))?;
    // They are zero on the rows of the minor; some combinations are zero on the others too.
    let others = transpose.submatrix(ctx, basis.rows(), basis.other_cols())?;
    let combinations = integer_points(ctx, multiply(ctx, &maps, &others)?, &modulus, 0)?.left;
    let images = combinations.times(ctx, &maps)?.transposed(ctx)?;
    Ok(Map { images, modulus })
}
