//! Integer, modular and rational solutions of `x * a = b`. The columns of `a` are the equations, and the rows
//! of `b` join them as passive unknowns, each of which is -1 in its own solution.

use std::borrow::Cow;

use super::elimination::equations_of;
use crate::bigint::{Int, lcm};
use crate::context::Context;
use crate::error::Result;
use crate::lifting::{self, Solution};
use crate::matmul::Modulus;
use crate::matrix::assembly::modulo;
use crate::matrix::{DenseMatrix, Matrix, RationalMatrix};
use crate::modular::{FactorFound, by_coprime_parts, solve_mod};
use crate::normal_forms::{Found, dense};
use crate::sparse::{Choice, Domain, Obstacle, Part, SparseLu, Vector, guessed_solutions};

/// The integer solutions, and which exist.
pub fn solutions(ctx: &Context, a: &Matrix, b: &Matrix) -> Result<(Found, Vec<bool>)> {
    let (equations, (rows, count)) = (equations_of(ctx, &[a, b])?, (a.rows(), b.rows()));
    let mut solved = ctx.filled(count, true)?;
    if let Some(mut values) = guessed_solutions(ctx, &equations, (rows, count))? {
        values.truncate(rows);
        return Ok((Found::Columns(values, count), solved));
    }
    let mut lu = SparseLu::new(ctx, Domain::Integers, equations, (rows, count), Choice::Any)?;
    (lu.eliminate_primitive_rows(ctx)?.into_iter()).for_each(|i| solved[i] = false);
    let mut values = ctx.filled(rows, Vector::default())?;
    for part in lu.components(ctx)?.iter().filter(|p| !p.rows.is_empty()) {
        let over_q = match lu.is_sparse(part) {
            true => integral_ones(ctx, lu.sparse_block(part), (part.cols.len(), count))?,
            false => None,
        };
        let (x, flags) = match over_q {
            Some(found) => found,
            None => {
                let targets = lu.transposed_passive(ctx, part)?;
                dense::solutions(ctx, &lu.transposed_block(ctx, part)?, &targets)?
            }
        };
        (solved.iter_mut().zip(flags)).for_each(|(all, flag)| *all &= flag);
        place(ctx, &x, part, &mut values)?;
    }
    Ok((extended(ctx, &lu, values, &Int::ONE, &solved)?, solved))
}

/// The solutions modulo `m >= 2`, and which exist.
pub fn solutions_mod(
    ctx: &Context,
    (a, b): (&Matrix, &Matrix),
    m: &Int,
) -> Result<(DenseMatrix, Vec<bool>)> {
    of_equations_modulo(
        ctx,
        equations_of(ctx, &[a, b])?,
        (a.rows(), b.rows()),
        (m, 0),
    )
}

fn of_equations_modulo(
    ctx: &Context,
    equations: Vec<Vector>,
    (unknowns, count): (usize, usize),
    (m, depth): (&Int, usize),
) -> Result<(DenseMatrix, Vec<bool>)> {
    let lu = SparseLu::new(
        ctx,
        Domain::modulo(m.clone()),
        equations,
        (unknowns, count),
        Choice::Any,
    )?;
    let (mut solved, mut values) = (
        ctx.filled(count, true)?,
        ctx.filled(unknowns, Vector::default())?,
    );
    for part in lu.components(ctx)?.iter().filter(|p| !p.rows.is_empty()) {
        let x = of_component_modulo(ctx, (&lu, part), (m, depth), &mut solved)?;
        place(ctx, &x, part, &mut values)?;
    }
    let x = extended(ctx, &lu, values, &Int::ONE, &solved)?.dense(ctx)?;
    Ok((modulo(ctx, x, |_| m)?, solved))
}

/// The solutions of one component. Those that fail are `solved` no more.
fn of_component_modulo(
    ctx: &Context,
    (lu, part): (&SparseLu, &Part),
    (m, depth): (&Int, usize),
    solved: &mut [bool],
) -> Result<DenseMatrix> {
    let cols = (part.cols.len(), solved.len());
    let keep = |solved: &mut [bool], (x, flags): (DenseMatrix, Vec<bool>)| {
        (solved.iter_mut().zip(flags)).for_each(|(all, flag)| *all &= flag);
        x
    };
    match lu.obstacle(ctx, part, depth)? {
        None => {
            let (block, targets) = (
                lu.transposed_block(ctx, part)?,
                lu.transposed_passive(ctx, part)?,
            );
            Ok(keep(solved, solve_mod(ctx, &block, &targets, m)?))
        }
        // The entries are residues other than 0, so the content is a proper factor.
        Some(Obstacle::Content(content)) => {
            let mut equations = lu.sparse_block(part);
            for row in &mut equations {
                ctx.check()?;
                let inexact = row.iter().filter(|(_, x)| !x.is_multiple_of(&content));
                inexact.for_each(|(j, _)| solved[j - cols.0] = false);
                *row = row.map(|_, x| x / &content);
            }
            Ok(keep(
                solved,
                of_equations_modulo(ctx, equations, cols, (&(m / content), depth + 1))?,
            ))
        }
        Some(Obstacle::Factor(factor)) => {
            let modulus = Modulus::new(m.clone(), 1);
            let joined = by_coprime_parts(ctx, &modulus, FactorFound(factor), &mut |m| {
                let found =
                    of_equations_modulo(ctx, lu.sparse_block(part), cols, (&m.value, depth + 1))?;
                Ok(Some(keep(solved, found)))
            })?;
            Ok(joined.expect("each part has some"))
        }
    }
}

/// Makes the columns of `x` the `values` of the unknowns of `part`.
fn place(ctx: &Context, x: &DenseMatrix, part: &Part, values: &mut [Vector]) -> Result<()> {
    for (i, row) in x.nonempty_rows().enumerate() {
        ctx.check()?;
        (part.cols.iter().enumerate()).for_each(|(j, &col)| values[col].push(i, row.view(j)));
    }
    Ok(())
}

/// The solutions times `denominator`, from their `values` in the Schur complement. Those that are
/// not `solved` become zero.
fn extended(
    ctx: &Context,
    lu: &SparseLu,
    mut values: Vec<Vector>,
    denominator: &Int,
    solved: &[bool],
) -> Result<Found> {
    let (unknowns, count) = (values.len(), solved.len());
    if solved.contains(&false) {
        (values.iter_mut()).for_each(|value| *value = value.moved(|i| solved[i].then_some(i)));
    }
    let side = |i: usize| solved[i].then(|| (i, Cow::Owned(-denominator)));
    values.extend((0..count).map(|i| Vector::from_iter(side(i))));
    lu.extend(ctx, &mut values, count)?;
    values.truncate(unknowns);
    Ok(Found::Columns(values, count))
}

/// The integer solutions, if the rational ones settle them: where those are integers, or unique.
fn integral_ones(
    ctx: &Context,
    equations: Vec<Vector>,
    (unknowns, count): (usize, usize),
) -> Result<Option<(DenseMatrix, Vec<bool>)>> {
    let lu = SparseLu::new(
        ctx,
        Domain::Rationals,
        equations,
        (unknowns, count),
        Choice::Any,
    )?;
    if lu.pivots.is_empty() {
        return Ok(None);
    }
    let Solution {
        numerators,
        denominator,
        mut solvable,
    } = rational_ones(ctx, &lu, (unknowns, count))?;
    let is_fraction = |&i: &usize| {
        !numerators
            .row(i)
            .iter()
            .all(|x| x.is_multiple_of(&denominator))
    };
    let fractions: Vec<_> = (0..count).filter(is_fraction).collect();
    if !fractions.is_empty() && !has_unique_solutions(ctx, &lu)? {
        return Ok(None);
    }
    fractions.into_iter().for_each(|i| solvable[i] = false);
    Ok(Some((
        numerators.map(ctx, |_, _, x| x / &denominator)?,
        solvable,
    )))
}

fn has_unique_solutions(ctx: &Context, lu: &SparseLu) -> Result<bool> {
    for part in lu.components(ctx)?.iter().filter(|p| !p.cols.is_empty()) {
        let cols = part.cols.len();
        if part.rows.len() < cols || lifting::rank(ctx, &lu.block(ctx, part)?)? < cols {
            return Ok(false);
        }
    }
    Ok(true)
}

fn rational_ones(
    ctx: &Context,
    lu: &SparseLu,
    (unknowns, count): (usize, usize),
) -> Result<Solution> {
    let (mut solvable, mut found, mut common) = (ctx.filled(count, true)?, Vec::new(), Int::ONE);
    for part in lu
        .components(ctx)?
        .into_iter()
        .filter(|p| !p.rows.is_empty())
    {
        let targets = lu.transposed_passive(ctx, &part)?;
        if part.cols.is_empty() {
            (0..count).for_each(|i| solvable[i] &= targets.row(i).count_nonzero() == 0);
            continue;
        }
        let (x, flags) = lifting::solve_any(ctx, &lu.transposed_block(ctx, &part)?, &targets)?;
        (solvable.iter_mut().zip(flags)).for_each(|(all, flag)| *all &= flag);
        common = lcm(&common, &x.common_denominator);
        found.push((part, x));
    }
    let denominator = common * &lu.denominator;
    let mut values = ctx.filled(unknowns, Vector::default())?;
    for (part, x) in found {
        let factors = ctx.map(0, x.denominators.iter(), |below| Ok(&denominator / below))?;
        let factor = |i, j| &factors[x.denominator_index[i * part.cols.len() + j] as usize];
        let numerators = x.numerators.map(ctx, |i, j, entry| entry * factor(i, j))?;
        place(ctx, &numerators, &part, &mut values)?;
    }
    Ok(Solution {
        numerators: extended(ctx, lu, values, &denominator, &solvable)?.dense(ctx)?,
        denominator,
        solvable,
    })
}

/// The rational solutions, and which exist. `None` if they must be `unique` and are not.
pub fn rational_solutions(
    ctx: &Context,
    (a, b): (&Matrix, &Matrix),
    unique: bool,
) -> Result<Option<(RationalMatrix, Vec<bool>)>> {
    let (equations, cols) = (equations_of(ctx, &[a, b])?, (a.rows(), b.rows()));
    let mut lu = SparseLu::new(ctx, Domain::Integers, equations, cols, Choice::Any)?;
    lu.eliminate_over_rationals(ctx)?;
    if unique && !has_unique_solutions(ctx, &lu)? {
        return Ok(None);
    }
    let solution = rational_ones(ctx, &lu, cols)?;
    let solvable = solution.solvable.clone();
    Ok(Some((solution.in_lowest_terms(ctx, None)?, solvable)))
}
