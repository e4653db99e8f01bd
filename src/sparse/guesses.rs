//! Kernels and solutions with short entries, guessed modulo one prime and proven by a product.
//!
//! Elimination over Z can make long entries on the way to a short answer, as it does for a Laplacian.
//! Modulo a prime nothing grows.

use std::borrow::Cow;

use super::Choice;
use super::domain::Domain;
use super::lu::SparseLu;
use super::rows::{has_only_units, stored_entries};
use super::sums::Sums;
use super::tuning::stays_sparse;
use super::vector::Vector;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::modular::{Keep, Pluq};
use crate::multimodular::FIRST_PRIME;

/// With fewer unknowns, entries cannot grow enough for a guess to pay.
const MIN_UNKNOWNS: usize = 256;
/// A larger kernel is seldom short.
const MAX_NULLITY: usize = 16;
/// A larger Schur complement takes too long for a guess.
const MAX_REST: usize = 1 << 10;
/// Solutions are longer than kernels, so they get a prime near the limit of the black box's lanes.
const SOLVING_PRIME: i64 = (1 << 28) - 57;

/// Whether a guess is worth its time, which needs a kernel that may be small. Where all entries are
/// units, the elimination over Z finds the same pivots, and mostly keeps the entries short.
pub(crate) fn is_worth_guessing(equations: &[Vector], unknowns: usize) -> bool {
    let count_free = || {
        let mut is_free = vec![true; unknowns];
        (equations.iter()).for_each(|row| row.for_each(|j, _| is_free[j] = false));
        is_free.into_iter().filter(|&is_free| is_free).count()
    };
    unknowns >= MIN_UNKNOWNS
        && unknowns <= equations.len() + MAX_NULLITY
        && stays_sparse((equations.len(), unknowns), stored_entries(equations))
        && !has_only_units(equations)
        && count_free() <= MAX_NULLITY
}

/// A basis of the integer solutions of these `equations`, as the values of each unknown, and its
/// size. `None` if the guess fails or is not worth trying.
///
/// The rank modulo a prime is a lower bound, and the vectors that pass the check give the upper one.
/// They are the identity at the free unknowns, so they span all integer solutions.
pub(crate) fn guessed_kernel(
    ctx: &Context,
    equations: &[Vector],
    unknowns: usize,
) -> Result<Option<(Vec<Vector>, usize)>> {
    if !is_worth_guessing(equations, unknowns) {
        return Ok(None);
    }
    let mut lu = factored(ctx, equations, (unknowns, 0), FIRST_PRIME)?;
    if unknowns > lu.pivots.len() + lu.rest_rows() + MAX_NULLITY {
        return Ok(None);
    }
    let nullity = unknowns - lu.valuations(ctx)?.expect("a prime has no proper factor")[0];
    let (mut values, mut count) = (ctx.filled(unknowns, Vector::default())?, 0);
    if nullity == 0 {
        return Ok(Some((values, 0)));
    } else if nullity > MAX_NULLITY || lu.rest_order() > MAX_REST {
        return Ok(None);
    }
    for part in lu.components(ctx)?.iter().filter(|p| !p.cols.is_empty()) {
        let block = lu.transposed_block(ctx, part)?.transposed(ctx)?;
        let kernel =
            Pluq::modulo_prime(ctx, &block, FIRST_PRIME, Keep::Factors)?.right_kernel(ctx)?;
        for (j, &col) in part.cols.iter().enumerate() {
            values[col] = Vector::spread(kernel.row(j), |k| count + k);
        }
        count += kernel.cols();
    }
    Ok(checked(ctx, &lu, equations, values, count)?.map(|values| (values, count)))
}

/// For each of the `count` passive columns of the `equations`, an integer solution with that column
/// for its right-hand side, as the values of each unknown. `None` as for [`guessed_kernel`].
pub(crate) fn guessed_solutions(
    ctx: &Context,
    equations: &[Vector],
    (unknowns, count): (usize, usize),
) -> Result<Option<Vec<Vector>>> {
    let active = |row: &Vector| row.moved(|j| (j < unknowns).then_some(j));
    let is_few = unknowns >= MIN_UNKNOWNS && count <= MAX_NULLITY;
    if !is_few || !is_worth_guessing(&ctx.collect(equations.iter().map(active))?, unknowns) {
        return Ok(None);
    }
    let lu = factored(ctx, equations, (unknowns, count), SOLVING_PRIME)?;
    if lu.residual.is_some() || lu.rest_order() > MAX_REST {
        return Ok(None);
    }
    let mut values = ctx.filled(unknowns, Vector::default())?;
    for part in lu.components(ctx)?.iter().filter(|p| p.has_entries()) {
        let block = lu.transposed_block(ctx, part)?;
        let pluq = Pluq::modulo_prime(ctx, &block, SOLVING_PRIME, Keep::Factors)?;
        let x = pluq.solve(ctx, &lu.transposed_passive(ctx, part)?)?;
        let (x, used) = (x.transposed(ctx)?, &pluq.rank_profile().rows[..pluq.rank()]);
        for (k, &j) in used.iter().enumerate() {
            values[part.cols[j]] = Vector::spread(x.row(k), |i| i);
        }
    }
    values.extend((0..count).map(|i| Vector::from_iter([(i, Cow::Owned(Int::from(-1)))])));
    checked(ctx, &lu, equations, values, count)
}

fn factored(
    ctx: &Context,
    equations: &[Vector],
    cols: (usize, usize),
    prime: i64,
) -> Result<SparseLu> {
    let rows = ctx.collect(equations.iter().cloned())?;
    SparseLu::new(ctx, Domain::modulo(prime), rows, cols, Choice::Any)
}

/// The `values`, extended to the pivots and made small, if they satisfy the `equations` over Z.
fn checked(
    ctx: &Context,
    lu: &SparseLu,
    equations: &[Vector],
    mut values: Vec<Vector>,
    count: usize,
) -> Result<Option<Vec<Vector>>> {
    lu.extend(ctx, &mut values, count)?;
    let values = ctx.collect(values.into_iter().map(|value| lu.domain.reduced(value)))?;
    let mut sums = Sums::new(ctx, count)?;
    for equation in equations {
        if (sums
            .minus_product(Vector::default(), equation, &values)?
            .lead())
        .is_some()
        {
            return Ok(None);
        }
    }
    Ok(Some(values))
}
