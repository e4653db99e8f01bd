//! Plain elimination over Z, for matrices whose pivots divide their rows and columns.
//!
//! Triangular, Vandermonde, Hankel and many other structured matrices collapse like this, however
//! long their inverses are. Rows are taken one at a time, so any other matrix is given up after a
//! few of them, before it has been copied.

use std::ops::Range;

use super::matrix::GcdStep;
use super::rank_one::only_divisor;
use crate::bigint::{Int, check_if_long};
use crate::context::{Context, Meter};
use crate::error::Result;
use crate::matmul::{Kernel, MAX_NARROW_BASE};
use crate::matrix::{DenseMatrix, Entries, Slice};
use crate::modular::rank;

/// The search ends once so many rows, and one for each so many pivots, have had no pivot.
const MAX_MISSES: usize = 4;
/// Beyond this rank, Euclid's algorithm on rows makes their entries too long.
const LOW_RANK: usize = 2;

/// A matrix equivalent to the input: these positive entries on the diagonal, and then `rest`.
pub(crate) struct Collapsed {
    pub diagonal: Vec<Int>,
    pub rest: DenseMatrix,
}

/// A row that is zero at earlier pivots, and clears the column `col` in later ones.
struct Pivot {
    col: usize,
    value: Int,
    /// The entries from the first nonzero one, at `start`, to the last.
    start: usize,
    entries: Entries,
    bits: u64,
}

/// Splits off a diagonal, if what is left is much easier than `a`.
pub(crate) fn collapse(ctx: &Context, a: &DenseMatrix) -> Result<Option<Collapsed>> {
    if a.has_long_entries()
        && let Some(divisor) = only_divisor(ctx, a)?
    {
        let (diagonal, rest) = (vec![divisor], DenseMatrix::zero(ctx, 0, 0)?);
        return Ok(Some(Collapsed { diagonal, rest }));
    }
    match isolate_pivots(ctx, a)? {
        None if a.has_long_entries() => Ok(few_generators(ctx, a)?.map(|rest| Collapsed {
            diagonal: Vec::new(),
            rest,
        })),
        collapsed => Ok(collapsed),
    }
}

/// A few rows with the same span over Z, by Euclid's algorithm on rows, if the rank is that low.
fn few_generators(ctx: &Context, a: &DenseMatrix) -> Result<Option<DenseMatrix>> {
    // The rank modulo a prime is a cheap lower bound.
    let first = a.select_rows(ctx, &Vec::from_iter(0..a.rows().min(2 * LOW_RANK + 2)))?;
    let rank = rank(ctx, &first, &MAX_NARROW_BASE.into())?.unwrap_or(LOW_RANK + 1);
    if rank > LOW_RANK || 2 * rank >= a.rows() {
        return Ok(None);
    }
    let (mut meter, kernel, mut pivots) = (Meter::new(ctx), Kernel::of(ctx), Vec::<Pivot>::new());
    for source in a.nonempty_rows() {
        let mut row = Entries::from(source);
        loop {
            let cleared = clear(ctx, (&mut meter, kernel), &mut row, &pivots)?;
            let Some(pivot) = pivots.get_mut(cleared) else {
                break;
            };
            pivot.take_gcd(ctx, row.widen(ctx)?)?;
        }
        if let Some(col) = (0..a.cols()).find(|&j| !row.all().is_zero(j)) {
            pivots.push(Pivot::at(row.all(), col, 0..a.cols()));
        }
        // The prime may have hidden some of the rank.
        if pivots.len() > LOW_RANK.min((a.rows() - 1) / 2)
            || pivots
                .iter()
                .any(|pivot| pivot.bits > 4 * LOW_RANK as u64 * a.bits())
        {
            return Ok(None);
        }
    }
    let count = pivots.len();
    DenseMatrix::from_rows(
        ctx,
        count,
        a.cols(),
        pivots.into_iter().map(|pivot| pivot.entries),
    )
    .map(Some)
}

fn isolate_pivots(ctx: &Context, a: &DenseMatrix) -> Result<Option<Collapsed>> {
    let (mut meter, kernel) = (Meter::new(ctx), Kernel::of(ctx));
    let (mut pivots, mut waiting) = (Vec::<Pivot>::new(), Vec::<Entries>::new());
    let (mut next, mut longest) = (0, 0);
    while next < a.rows() && waiting.len() < MAX_MISSES + pivots.len() / MAX_MISSES {
        if next % 32 == 31 {
            ctx.advance_untimed("eliminating exactly", next as f64 / a.rows() as f64)?;
        }
        let mut row = Entries::from(a.row(next));
        longest = longest.max(row.all().bits());
        next += 1;
        let cleared = clear(ctx, (&mut meter, kernel), &mut row, &pivots)?;
        if cleared < pivots.len() {
            waiting.push(row);
            demote_pivots(ctx, &mut pivots, cleared, &mut waiting, a.cols())?;
            break;
        }
        match row.all().bits() {
            0 => {}
            bits if bits > longest + longest / 4 + 4 => waiting.push(row),
            _ => match Pivot::of(&mut meter, row.all())? {
                Some(pivot) => pivots.push(pivot),
                None => waiting.push(row),
            },
        }
    }
    let order = a.rows().min(a.cols());
    // Rows that have vanished are as much of a gain as pivots.
    if 4 * (next - waiting.len()) < a.rows() && 4 * pivots.len() < order {
        return Ok(None);
    }
    ctx.require_memory((a.rows() - next).saturating_mul(a.cols() * size_of::<i64>()))?;
    for i in next..a.rows() {
        ctx.check()?;
        longest = longest.max(a.row(i).bits());
        waiting.push(a.row(i).into());
    }
    let mut index = 0;
    while index < waiting.len() {
        let cleared = clear(ctx, (&mut meter, kernel), &mut waiting[index], &pivots)?;
        demote_pivots(ctx, &mut pivots, cleared, &mut waiting, a.cols())?;
        index += 1;
    }
    waiting.retain(|row| row.all().bits() > 0);
    let mut is_free = ctx.filled(a.cols(), true)?;
    pivots.iter().for_each(|pivot| is_free[pivot.col] = false);
    let cols: Vec<_> = (0..a.cols()).filter(|&j| is_free[j]).collect();
    let all = ctx.collect(0..waiting.len())?;
    let rest =
        DenseMatrix::from_rows(ctx, all.len(), a.cols(), waiting)?.submatrix(ctx, &all, &cols)?;
    if 2.0 * relative_cost(&rest, rest.bits()) > relative_cost(a, longest) {
        return Ok(None);
    }
    let diagonal = pivots.iter().map(|pivot| pivot.value.abs()).collect();
    Ok(Some(Collapsed { diagonal, rest }))
}

/// A number in proportion to the time that the divisors would take.
fn relative_cost(a: &DenseMatrix, bits: u64) -> f64 {
    let (rows, cols) = (a.rows() as f64, a.cols() as f64);
    rows * cols * rows.min(cols) * (bits as f64 + 12.0).powi(2)
}

/// Makes ordinary rows of the pivots from number `keep` on. They came from unimodular operations.
fn demote_pivots(
    ctx: &Context,
    pivots: &mut Vec<Pivot>,
    keep: usize,
    rows: &mut Vec<Entries>,
    cols: usize,
) -> Result<()> {
    for Pivot { start, entries, .. } in pivots.drain(keep..) {
        let mut row = Entries::Words(ctx.zeroed(start)?);
        let after = Entries::Words(ctx.zeroed(cols - start - entries.len())?);
        row.append(ctx, entries)?;
        row.append(ctx, after)?;
        rows.push(row);
    }
    Ok(())
}

/// Clears the columns of the `pivots` in `row`, up to the first that does not divide its entry.
/// Returns how many those are.
fn clear(
    ctx: &Context,
    (meter, kernel): (&mut Meter, Kernel),
    row: &mut Entries,
    pivots: &[Pivot],
) -> Result<usize> {
    // While the row is in words, this bounds its entries.
    let mut height = u128::MAX >> 1;
    for (index, pivot) in pivots.iter().enumerate() {
        if row.all().is_zero(pivot.col) {
            continue;
        }
        let Some(factor) = row.all().view(pivot.col).exact_quotient(&pivot.value) else {
            return Ok(index);
        };
        if let (Entries::Words(words), Entries::Words(others), Some(factor)) =
            (&mut *row, &pivot.entries, factor.word())
        {
            let growth = u128::from(factor.unsigned_abs()) << pivot.bits;
            if !fits_a_word(height, growth) {
                height = 1 << Slice::Words { words, shift: 0 }.bits();
            }
            if fits_a_word(height, growth) {
                height += growth;
                kernel.vectorised(
                    #[inline(always)]
                    || {
                        for (word, other) in words[pivot.start..].iter_mut().zip(others) {
                            *word -= factor * other;
                        }
                    },
                );
                meter.spend(others.len() / 8 + 1)?;
                continue;
            }
        }
        let others = pivot.entries.all();
        for (j, entry) in row.widen(ctx)?[pivot.start..][..others.len()]
            .iter_mut()
            .enumerate()
        {
            entry.sub_mul(&factor, &others.view(j));
        }
        meter.spend(others.len() * factor.limbs() * (pivot.bits as usize / 64 + 1))?;
    }
    row.narrow();
    Ok(pivots.len())
}

/// Whether a sum of two integers of at most these sizes fits a word.
fn fits_a_word(a: u128, b: u128) -> bool {
    a.saturating_add(b) <= i64::MAX as u128
}

impl Pivot {
    /// The first of the smallest entries of a nonzero row, if it divides the others.
    fn of(meter: &mut Meter, row: Slice<'_>) -> Result<Option<Self>> {
        let nonzero = (0..row.len()).filter(|&j| !row.is_zero(j));
        let smallest = nonzero
            .clone()
            .min_by(|&i, &j| row.view(i).cmp_abs(&row.view(j)));
        let col = smallest.expect("a nonzero row");
        let value = row.get(col);
        for j in nonzero.clone().filter(|_| !value.is_unit()) {
            meter.spend(value.limbs() * row.view(j).limbs())?;
            if !row.view(j).is_multiple_of(&value) {
                return Ok(None);
            }
        }
        let start = nonzero.clone().next().unwrap_or(col);
        let last = { nonzero }.next_back().unwrap_or(col);
        Ok(Some(Self::at(row, col, start..last + 1)))
    }

    /// `row` must be zero outside `range`.
    fn at(row: Slice<'_>, col: usize, range: Range<usize>) -> Self {
        Self {
            col,
            value: row.get(col),
            start: range.start,
            entries: row.part(range).into(),
            bits: row.bits(),
        }
    }

    /// Makes the value its gcd with the entry of `row`, and that entry zero. The pivot must hold a
    /// whole row.
    fn take_gcd(&mut self, ctx: &Context, row: &mut [Int]) -> Result<()> {
        let step = GcdStep::new(&self.value, &row[self.col]);
        for (x, y) in self.entries.widen(ctx)?.iter_mut().zip(row) {
            check_if_long(ctx, x)?;
            step.apply(x, y);
        }
        (self.value, self.bits) = (step.gcd, self.entries.all().bits());
        Ok(())
    }
}
