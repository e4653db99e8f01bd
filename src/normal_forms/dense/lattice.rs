//! The Hermite basis of the rows of a matrix of full column rank, from its elementary divisors.
//!
//! The lattice is an intersection of several with coprime indices. At the primes that divide many
//! divisors, the Howell form gives one. The other primes, which are the long ones, divide the last
//! few divisors only: a few solutions give a map whose kernel is another. Compare Pernet and Stein,
//! "Fast computation of Hermite normal forms of random integer matrices" (2010).

use super::additions::{Homomorphism, align, undone_on_map};
use super::hermite_basis::HermiteBasis;
use super::plan::Plan;
use super::points::integer_points;
use super::relations::{SPARE_ROWS, relations};
use crate::bigint::{Int, gcd, part_coprime_to};
use crate::context::Context;
use crate::divisors::{Torsion, torsion};
use crate::error::Result;
use crate::lifting::{Solver, proven_basis};
use crate::matmul::multiply;
use crate::matrix::DenseMatrix;
use crate::matrix::assembly::table;
use crate::modular::{Addition, Howell, HowellOptions, howell};

/// A map is first tried with so many columns more than its group has generators.
const SPARE_COLUMNS: usize = 1;

/// The Hermite basis of `a`. If `aligned`, it is the basis after some additions of columns, which
/// make its pivots the elementary divisors.
pub(super) fn hermite_by_divisors(
    ctx: &Context,
    [a, transpose]: [&DenseMatrix; 2],
    aligned: bool,
) -> Result<(HermiteBasis, Vec<Addition>)> {
    let found = torsion(ctx, transpose)?;
    let plan = Plan::cheapest(ctx, &found.divisors, &found.cyclic, a.rows())?;
    by_plan(ctx, [a, transpose], (&found, plan), aligned)
}

pub(super) fn by_plan(
    ctx: &Context,
    [a, transpose]: [&DenseMatrix; 2],
    (found, plan): (&Torsion, Plan),
    aligned: bool,
) -> Result<(HermiteBasis, Vec<Addition>)> {
    let divisors = &found.divisors;
    let (mut form, mut additions) = if plan.howell_part.is_one() {
        (HermiteBasis::identity(ctx, a.cols())?, Vec::new())
    } else {
        let options = HowellOptions {
            divisors: aligned.then_some(divisors),
            ..HowellOptions::default()
        };
        let Howell {
            essential,
            columns,
            additions,
            ..
        } = howell(ctx, a, &plan.howell_part, options)?;
        (HermiteBasis { essential, columns }, additions)
    };
    let Some(highest) = plan.layers.first() else {
        return Ok((form, additions));
    };
    let sampled_part: Int = plan.layers.iter().map(|layer| &layer.exponent).product();
    let mut whole = match sampled_part == found.cyclic {
        true => Homomorphism {
            images: found.relations.transposed(ctx)?,
            modulus: sampled_part.clone(),
        },
        false => sampled_map(ctx, transpose, &sampled_part, highest.rank + SPARE_ROWS)?,
    };
    let mut exponent = plan.howell_part;
    for layer in plan.layers {
        let (known, mut count) = (additions.len(), layer.rank + SPARE_COLUMNS);
        form = loop {
            let mut map = whole.part(ctx, &layer.exponent, count)?;
            if aligned {
                map.images = undone_on_map(ctx, map.images, &additions)?;
                additions.extend(align(ctx, &mut map, &exponent)?);
            }
            let inner = relations(ctx, &form.times(ctx, &map.images)?, &map.modulus, 0)?.basis;
            if has_whole_index(&inner, divisors, &layer.exponent) {
                break form.sublattice(ctx, inner)?;
            }
            additions.truncate(known);
            if count >= whole.images.cols() {
                whole = sampled_map(ctx, transpose, &sampled_part, 2 * count)?;
            }
            count = whole.images.cols();
        };
        exponent *= layer.exponent;
    }
    Ok((form, additions))
}

impl Homomorphism {
    /// Its first `count` columns, at the primes of `part`.
    fn part(&self, ctx: &Context, part: &Int, count: usize) -> Result<Self> {
        let modulus = &self.modulus / part_coprime_to(&self.modulus, part);
        let count = count.min(self.images.cols());
        if modulus == self.modulus {
            let images = self.images.columns(ctx, 0..count)?;
            return Ok(Self { images, modulus });
        }
        let shape = (self.images.rows(), count);
        let images = table(ctx, shape, |i, j| {
            self.images.entry(i, j).mod_floor(&modulus)
        })?;
        Ok(Self { images, modulus })
    }
}

/// A kernel that holds the lattice equals it at the primes of `sampled_part` if its index does.
pub(super) fn has_whole_index(kernel: &HermiteBasis, divisors: &[Int], sampled_part: &Int) -> bool {
    let parts = divisors
        .iter()
        .rev()
        .map(|divisor| gcd(divisor, sampled_part));
    kernel.pivots().iter().product::<Int>() == parts.take_while(|part| !part.is_one()).product()
}

/// A map from `count` random solutions for a minor, at the primes of `sampled_part`.
pub(super) fn sampled_map(
    ctx: &Context,
    transpose: &DenseMatrix,
    sampled_part: &Int,
    count: usize,
) -> Result<Homomorphism> {
    let basis = proven_basis(ctx, transpose)?;
    let minor = transpose.submatrix(ctx, basis.rows(), basis.cols())?;
    let solver = Solver::new(ctx, &minor, basis.prime, count)?.expect("an invertible minor");
    let sample = solver.sample(ctx, count)?;
    let modulus = &sample.denominator / part_coprime_to(&sample.denominator, sampled_part);
    let maps = sample
        .numerators
        .map(ctx, |_, _, x| x.mod_floor(&modulus))?;
    // The maps are zero on the rows of the minor; some combinations are zero on the others too.
    let others = transpose.submatrix(ctx, basis.rows(), basis.other_cols())?;
    let combinations = integer_points(ctx, multiply(ctx, &maps, &others)?, &modulus, 0)?.left;
    let images = combinations.times(ctx, &maps)?.transposed(ctx)?;
    Ok(Homomorphism { images, modulus })
}
