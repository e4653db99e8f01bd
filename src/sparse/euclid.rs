//! Rounds of pivots that need not be units, and the replay of their operations.

use std::borrow::Cow;
use std::mem::take;
use std::rc::Rc;

use super::markowitz::{self, Limits, Record};
use super::recurrence::substitute;
use super::round::Round;
use super::sparse_rows::SparseRows;
use super::sums::Sums;
use super::tuning::{DENSE_SPARSITY, EUCLID_PASSES, MIN_RETURN, TINY_ORDER};
use super::vector::Vector;
use crate::bigint::Int;
use crate::context::{Context, costs};
use crate::error::Result;

/// A round of Euclid's algorithm, which adds its operations to the `record`. Entries can explode, so
/// it runs on a copy, and counts only if it saves time: the dense engine's for the divisors, or
/// `modular_nanos` if that is less.
pub(super) fn round(
    ctx: &Context,
    piece: &SparseRows,
    modular_nanos: f64,
    record: Option<&mut Record>,
) -> Result<Option<Round>> {
    let before = piece.dense_nanos(ctx);
    let words = piece.rows.iter().map(Vector::words).sum::<usize>() as f64;
    let affordable =
        before.min(modular_nanos / MIN_RETURN) / (MIN_RETURN * costs::SPARSE_MULTIPLY_ADD);
    let mut count = (piece.order() / 4).max(TINY_ORDER);
    let mut passes = if count < piece.order() {
        EUCLID_PASSES
    } else {
        f64::INFINITY
    };
    loop {
        let budget = affordable.min(passes * words);
        let (limits, mut own) = (Limits { count, budget }, Record::default());
        let kept = record.is_some().then_some(&mut own);
        let round = markowitz::eliminate(ctx, piece.copied(ctx)?, limits, kept)?;
        let pivots = round.units + round.diagonal.len();
        let saved = before - round.rest.dense_nanos(ctx);
        if round.rest.nonzeros() == 0
            || pivots > 0 && saved > MIN_RETURN * costs::SPARSE_MULTIPLY_ADD * words
        {
            record.into_iter().for_each(|all| all.append(&mut own));
            return Ok(Some(round));
        }
        // The estimate may rise before it falls, so a very sparse matrix gets a longer try.
        let is_exhausted = pivots < count && budget == affordable;
        if is_exhausted || piece.sparsity() < DENSE_SPARSITY {
            return Ok(None);
        }
        (count, passes) = (count.saturating_mul(2), EUCLID_PASSES * passes);
    }
}

/// A unimodular matrix `R` as a product of steps. Like a pivot row, a step has 1 in its column, and
/// elsewhere the multiple of that column which it subtracts there. But a column may have many steps.
#[derive(Default)]
pub(crate) struct ColumnOperations(pub(super) Vec<(usize, Vector)>);

impl ColumnOperations {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Multiplies `values`, which has rows of `width` places, by `R` from the left. The first columns
    /// matter only modulo the ascending `moduli`.
    pub fn apply(
        &self,
        ctx: &Context,
        (values, width): (&mut [Vector], usize),
        moduli: &[Int],
    ) -> Result<()> {
        let steps = self.0.iter().map(|(col, step)| (*col, step));
        substitute(ctx, steps, (values, width), moduli)
    }

    /// Multiplies the matrix with these `columns` of `height` places by the inverse of `R` from the
    /// right.
    pub fn undo(&self, ctx: &Context, columns: (&mut [Vector], usize)) -> Result<()> {
        let operations = self.0.iter().rev().flat_map(|(col, step)| {
            let others = step.iter().filter(move |(j, _)| j != col);
            others.map(move |(j, factor)| (j, -&*factor, *col))
        });
        replay(ctx, columns, operations)
    }
}

/// For each `(target, factor, source)` in turn, subtracts that multiple of one line from another.
///
/// A line collects its terms until it is read. A hub would be copied for each of them otherwise.
pub(super) fn replay(
    ctx: &Context,
    (lines, width): (&mut [Vector], usize),
    operations: impl Iterator<Item = (usize, Int, usize)>,
) -> Result<()> {
    type Line = (Rc<Vector>, Vec<(Int, Rc<Vector>)>);
    let mut sums = Sums::new(ctx, width)?;
    let mut read = |(value, terms): &mut Line| -> Result<Rc<Vector>> {
        if !terms.is_empty() {
            let (start, terms) = (Rc::unwrap_or_clone(take(value)), take(terms));
            let terms = terms.iter().map(|(x, line)| (Cow::Borrowed(x), &**line));
            *value = Rc::new(sums.minus(start, terms)?);
        }
        Ok(value.clone())
    };
    let waiting = |line: &mut Vector| (Rc::new(take(line)), Vec::new());
    let mut state: Vec<Line> = ctx.collect(lines.iter_mut().map(waiting))?;
    for (target, factor, source) in operations {
        let source = read(&mut state[source])?;
        if source.len() > 0 {
            state[target].1.push((factor, source));
        }
    }
    for (line, mut last) in lines.iter_mut().zip(state) {
        read(&mut last)?;
        *line = Rc::unwrap_or_clone(last.0);
    }
    Ok(())
}
