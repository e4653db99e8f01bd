//! The cokernel: cyclic summands from the pivots and the components, merged into invariant factors.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::mem::take;

use super::wide::GeneratingColumns;
use crate::bigint::{Int, coprime_base, invert, remove_factor};
use crate::context::{Context, Meter};
use crate::divisors::last_divisor;
use crate::error::Result;
use crate::matrix::{DenseMatrix, Matrix};
use crate::normal_forms::dense;
use crate::random::Random;
use crate::sparse::rows::{rows_of, transposed};
use crate::sparse::{
    Choice, ColumnOperations, Domain, Recurrence, Spanning, SparseLu, Sums, Vector, spanning_rows,
};

/// A cyclic summand, of order 0 if it is infinite.
struct Summand {
    order: Int,
    generator: Vector,
    /// The coordinate of each remaining column, and of each pivot row in its pivot's place.
    coordinate: Vector,
}

/// The invariants, the projection, and the rows of the generators.
type Group = (Vec<Int>, Recurrence, Vec<Vector>);

/// In each attempt, so many random rows join each sampled one.
const SPARE_ROWS: [usize; 2] = [0, 4];

pub fn cokernel(ctx: &Context, a: &Matrix) -> Result<Group> {
    let spanning = match a {
        Matrix::Sparse(a) => spanning_rows(ctx, a, &last_divisor)?,
        Matrix::Dense(_) => Spanning::default(),
    };
    from_few_rows(ctx, a, spanning)
}

/// The cokernel of the sampled rows if they have the divisors of all, and otherwise that of all.
pub(super) fn from_few_rows(
    ctx: &Context,
    a: &Matrix,
    Spanning { triangle, sample }: Spanning,
) -> Result<Group> {
    let of_rows = |rows| {
        let cols = (a.cols(), 0);
        let lu =
            SparseLu::from_triangle(ctx, Domain::Integers, rows, cols, &triangle, Choice::Any)?;
        of_lu(ctx, lu, a.cols())
    };
    if let Some((sampled, torsion, rank)) = sample {
        for spare in SPARE_ROWS {
            let (mut is_chosen, mut random) = (ctx.zeroed::<bool>(a.rows())?, Random::new(1));
            let spare = (0..spare * sampled.len()).map(|_| random.below(a.rows() as u64) as usize);
            let chosen = triangle
                .iter()
                .map(|pivot| pivot.0)
                .chain(sampled.iter().copied());
            chosen.chain(spare).for_each(|i| is_chosen[i] = true);
            let rows = rows_of(ctx, a)?.into_iter().zip(is_chosen);
            let group = of_rows(
                ctx.collect(rows.map(|(row, is)| if is { row } else { Vector::default() }))?,
            )?;
            if has_divisors(&group.0, &torsion, a.cols() - rank) {
                return Ok(group);
            }
        }
    }
    of_rows(rows_of(ctx, a)?)
}

/// Whether the `invariants` are that `torsion`, and then so many `free` ones.
fn has_divisors(invariants: &[Int], torsion: &[Int], free: usize) -> bool {
    let zeros = invariants.get(torsion.len()..).unwrap_or_default();
    invariants.starts_with(torsion) && zeros.len() == free && zeros.iter().all(Int::is_zero)
}

fn of_lu(ctx: &Context, mut lu: SparseLu, cols: usize) -> Result<Group> {
    let (mut summands, mut scale) = (Vec::new(), Int::ONE);
    // Dividing by the content brings new units. Their rows generate summands of that order.
    while let content = lu.remove_content(ctx)?
        && !content.is_one()
    {
        let before = lu.pivots.len();
        scale *= content;
        lu.eliminate(ctx, Choice::Any)?;
        summands.extend(lu.pivots[before..].iter().map(|pivot| Summand {
            order: scale.clone(),
            generator: pivot.entries.clone(),
            coordinate: Vector::unit(pivot.col),
        }));
    }
    let (operations, first) = (lu.diagonalise(ctx)?, summands.len());
    for part in lu.components(ctx)? {
        if let (0 | 1, &[col]) = (part.rows.len(), &part.cols[..]) {
            let entry = lu.sparse_block(&part).pop().unwrap_or_default().get(0);
            let summand = Summand {
                order: entry.abs() * &scale,
                generator: Vector::unit(col),
                coordinate: Vector::unit(col),
            };
            ctx.grow(&mut summands, 1)?;
            summands.extend((!summand.order.is_one()).then_some(summand));
            continue;
        }
        let mut block = lu.block(ctx, &part)?;
        if !scale.is_one() {
            block = block.map(ctx, |_, _, entry| entry * &scale)?;
        }
        summands.append(&mut of_block(ctx, &block, &part.cols)?);
    }
    if !operations.is_empty() {
        before_operations(ctx, &operations, &mut summands[first..], cols)?;
    }
    let (free, finite): (Vec<_>, _) = summands.into_iter().partition(|s| s.order.is_zero());
    let finite = invariant_factor_form(ctx, finite, cols)?;
    let parts = |s: Summand| (s.order, (s.generator, s.coordinate));
    let (invariants, (generators, coordinates)): (Vec<_>, (_, Vec<_>)) =
        finite.into_iter().chain(free).map(parts).unzip();
    let start = transposed(ctx, &coordinates, cols)?;
    let projection = lu.into_recurrence(start, invariants.len());
    Ok((invariants, projection, generators))
}

/// Carries summands over from the matrix that the `operations` leave to the one that they got.
fn before_operations(
    ctx: &Context,
    operations: &ColumnOperations,
    summands: &mut [Summand],
    cols: usize,
) -> Result<()> {
    summands.sort_by(|a, b| (a.order.is_zero(), &a.order).cmp(&(b.order.is_zero(), &b.order)));
    let finite = summands.iter().take_while(|s| !s.order.is_zero());
    let (moduli, count) = (
        Vec::from_iter(finite.map(|s| s.order.clone())),
        summands.len(),
    );
    let vectors = |s: &mut Summand| (take(&mut s.generator), take(&mut s.coordinate));
    let (generators, coordinates): (Vec<_>, Vec<_>) = summands.iter_mut().map(vectors).unzip();
    let mut generators = transposed(ctx, &generators, cols)?;
    operations.undo(ctx, (&mut generators, count))?;
    let mut coordinates = transposed(ctx, &coordinates, cols)?;
    operations.apply(ctx, (&mut coordinates, count), &moduli)?;
    let generators = transposed(ctx, &generators, count)?;
    let vectors = generators
        .into_iter()
        .zip(transposed(ctx, &coordinates, count)?);
    (summands.iter_mut().zip(vectors)).for_each(|(s, pair)| (s.generator, s.coordinate) = pair);
    Ok(())
}

/// The summands of a component that lies in these `cols`. A column that others generate gives an
/// infinite one, whose coordinate is its difference from their combination.
fn of_block(ctx: &Context, block: &DenseMatrix, cols: &[usize]) -> Result<Vec<Summand>> {
    let GeneratingColumns { cols: few, others } = GeneratingColumns::of(ctx, block)?;
    let placed = |entries: &mut dyn Iterator<Item = (usize, Int)>| {
        let mut entries: Vec<_> = entries.map(|(j, x)| (cols[j], Cow::Owned(x))).collect();
        entries.sort_unstable_by_key(|entry| entry.0);
        Vector::from_iter(entries)
    };
    let group = dense::cokernel(
        ctx,
        &block.submatrix(ctx, &ctx.collect(0..block.rows())?, &few)?,
    )?;
    let coordinates = group.projection.transposed(ctx)?;
    let mut summands = ctx.with_capacity(group.invariants.len() + others.len())?;
    for (i, order) in group.invariants.into_iter().enumerate() {
        ctx.check()?;
        let (generator, mut meter) = (group.generators.row(i), Meter::new(ctx));
        let mut entries: Vec<_> = few.iter().copied().zip(generator.iter()).collect();
        for (j, factors) in &others {
            let mut sum = Int::ZERO;
            (factors.iter()).for_each(|(k, factor)| sum.add_mul(&factor, &generator.view(k)));
            meter.spend(factors.len() * sum.limbs())?;
            entries.push((*j, sum));
        }
        summands.push(Summand {
            order,
            generator: placed(&mut entries.into_iter()),
            coordinate: placed(&mut few.iter().copied().zip(coordinates.row(i).iter())),
        });
    }
    for (j, factors) in others {
        ctx.check()?;
        let combination = factors.iter().map(|(k, factor)| (few[k], -&*factor));
        summands.push(Summand {
            order: Int::ZERO,
            generator: Vector::unit(cols[j]),
            coordinate: placed(&mut combination.chain([(j, Int::ONE)])),
        });
    }
    Ok(summands)
}

/// The group of these finite `summands`, in new ones whose orders each divide the next.
///
/// A summand splits into parts at coprime bases. The last new summand is the product of the largest
/// part at each base, and so on down.
fn invariant_factor_form(
    ctx: &Context,
    mut summands: Vec<Summand>,
    cols: usize,
) -> Result<Vec<Summand>> {
    summands.sort_by(|a, b| a.order.cmp(&b.order));
    if summands.is_sorted_by(|a, b| b.order.is_multiple_of(&a.order)) {
        return Ok(summands);
    }
    let mut orders: Vec<_> = summands.iter().map(|s| s.order.clone()).collect();
    orders.dedup();
    let bases = coprime_base(ctx, orders)?;
    let mut by_base = vec![Vec::new(); bases.len()];
    for summand in &summands {
        ctx.check()?;
        let (mut rest, mut next) = (summand.order.clone(), 0);
        while !rest.is_one() {
            // Once its small factors are gone, an order is most often a base itself.
            next = bases.binary_search(&rest).unwrap_or_else(|_| {
                let others = bases[next..].iter();
                next + others.take_while(|base| !rest.is_multiple_of(base)).count()
            });
            by_base[next].push((remove_factor(&mut rest, &bases[next]), summand));
        }
    }
    let mut groups = vec![Vec::new(); by_base.iter().map(Vec::len).max().unwrap_or(0)];
    for (base, mut parts) in bases.iter().zip(by_base) {
        parts.sort_by_key(|&(exponent, _)| Reverse(exponent));
        for (group, (exponent, summand)) in groups.iter_mut().rev().zip(parts) {
            group.push((base.pow(exponent), summand));
        }
    }
    let mut sums = Sums::new(ctx, cols)?;
    let merged = groups.iter().map(|parts| merged(ctx, &mut sums, parts));
    merged.collect()
}

/// The product of parts of summands, given by their pairwise coprime orders.
fn merged(ctx: &Context, sums: &mut Sums, parts: &[(Int, &Summand)]) -> Result<Summand> {
    let order: Int = parts.iter().map(|(part, _)| part).product();
    let (mut generators, mut coordinates) = (Vec::new(), Vec::new());
    for (part, summand) in parts {
        ctx.check()?;
        // `old` times the generator lies in the part, and `new` embeds the part in the product.
        let (old, new) = (&summand.order / part, &order / part);
        let inverse = invert(&(&old * &new), part).expect("the cofactors are coprime to the part");
        generators.push((Cow::Owned(-(old * inverse)), &summand.generator));
        coordinates.push((Cow::Owned(-new), &summand.coordinate));
    }
    let coordinate = sums.minus(Vector::default(), coordinates)?;
    Ok(Summand {
        generator: sums.minus(Vector::default(), generators)?,
        coordinate: coordinate.map(|_, value| value.mod_floor(&order)),
        order,
    })
}
