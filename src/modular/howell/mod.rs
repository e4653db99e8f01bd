//! The Howell form: the Hermite basis of the lattice that some rows generate together with `m Z^n`,
//! for any `m`.
//!
//! Column by column, one row is made to hold the gcd `g` of the column and `m`. It reduces all
//! other rows, and `m / g` times it, which is zero in that column, takes its place among the rows
//! still free. After J. A. Howell, "Spans in the module (Z_m)^s" (1986).

mod panel;
mod sweep;

use std::mem::take;
use std::ops::Range;

use crate::bigint::{Int, gcd};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::{Modulus, Ring, with_ring};
use crate::matrix::{DenseMatrix, Entries};
use panel::Panel;
use sweep::{Role, Row};

/// The columns in a panel. Long entries get no vector instructions, and a narrower panel.
const PANEL_COLS: usize = 64;
const LONG_PANEL_COLS: usize = 16;
/// With so many rows for each column, the pivots of a panel come from a sample...
const MIN_SAMPLED: usize = 3;
/// ...of so many rows more than it has columns. The others follow on all threads.
const SPARE_ROWS: usize = 32;

/// What is asked beyond the basis.
#[derive(Clone, Copy, Default)]
pub(crate) struct HowellOptions<'a> {
    /// The first so many rows generate nothing; they are only reduced.
    pub passive_rows: usize,
    /// The basis is that of the vectors that are zero in the first so many columns, without these.
    pub skipped: usize,
    /// The lattice's elementary divisors, if columns are to be added until they are the pivots.
    pub divisors: Option<&'a [Int]>,
}

pub(crate) struct Howell {
    /// The essential columns, whose pivot is above 1, ascending. The others are the identity's.
    pub essential: Vec<usize>,
    /// The essential columns in full.
    pub columns: DenseMatrix,
    /// The pivots, also of the skipped columns.
    pub pivots: Vec<Int>,
    pub passive_rows: DenseMatrix,
    pub additions: Vec<Addition>,
}

/// `factor` times column `from` is added to column `to`.
pub(crate) struct Addition {
    pub to: usize,
    pub from: usize,
    pub factor: Int,
}

/// The Howell form of `a` modulo `m >= 2`.
pub(crate) fn howell(
    ctx: &Context,
    a: &DenseMatrix,
    m: &Int,
    options: HowellOptions<'_>,
) -> Result<Howell> {
    with_ring!(ctx, Modulus::new(m.clone(), 1), |ring| {
        over_ring(ctx, &ring, a, options)
    })
}

fn over_ring<R: Ring>(
    ctx: &Context,
    ring: &R,
    a: &DenseMatrix,
    options: HowellOptions<'_>,
) -> Result<Howell> {
    let (cols, m) = (a.cols(), &ring.modulus().value);
    let len = cols.next_multiple_of(R::ALIGN) * ring.width();
    ctx.require_memory((a.rows() + cols).saturating_mul(len * size_of::<R::Word>()))?;
    let mut rows = ctx.map(ring.nanos(ctx, 64 * a.rows() * cols), 0..a.rows(), |i| {
        let mut entries = vec![R::Word::default(); len];
        ring.reduce(a.row(i), &mut entries[..cols * ring.width()]);
        let role = if i < options.passive_rows {
            Role::Passive
        } else {
            Role::Free
        };
        Ok(Row { role, entries })
    })?;
    let (mut pivots, mut additions) = (Vec::new(), Vec::new());
    let step = if R::ALIGN == 1 {
        LONG_PANEL_COLS
    } else {
        PANEL_COLS
    };
    for start in (0..cols).step_by(step) {
        let range = start..cols.min(start + step);
        let words = start * ring.width()..range.end * ring.width();
        let is_open = |row: &Row<R::Word>| {
            row.role == Role::Free && row.entries[words.clone()].iter().any(|&x| x != 0.into())
        };
        // Added columns reach only the rows of the panel.
        let mut is_sampled = options.divisors.is_none() && rows.len() > MIN_SAMPLED * step;
        loop {
            let mut busy = match is_sampled {
                true => take_last(&mut rows, step + SPARE_ROWS, is_open),
                false => take(&mut rows),
            };
            let mut panel = Panel::new(ctx, ring, &mut busy, range.clone())?;
            for col in range.clone() {
                ctx.advance("finding a triangular basis", col as f64 / cols as f64)?;
                let least = options.divisors.map_or(Int::ONE, |all| gcd(&all[col], m));
                let mut pivot = panel.ideal(panel.column(col), &least);
                if options.divisors.is_some() {
                    pivot =
                        add_columns_until(&mut panel, col..cols, (pivot, least), &mut additions)?;
                }
                if pivot != *m {
                    panel.eliminate(col, &pivot)?;
                }
                pivots.push(pivot);
            }
            panel.finish(&mut rows)?;
            let is_done = !rows.iter().any(is_open);
            rows.append(&mut busy);
            if is_done {
                break;
            }
            // The sample did not generate all rows. Its pivot rows are as good as any others.
            for row in &mut rows {
                if matches!(row.role, Role::Pivot(col) if col >= start) {
                    row.role = Role::Free;
                }
            }
            pivots.truncate(start);
            is_sampled = false;
        }
        rows.retain(|row| match row.role {
            Role::Free => row.entries[start * ring.width()..]
                .iter()
                .any(|&x| x != 0.into()),
            Role::Pivot(col) => col >= options.skipped,
            Role::Passive => true,
        });
    }
    let passive_rows = rows[..options.passive_rows].iter();
    let passive_rows = passive_rows.map(|row| ring.lift(&row.entries[..cols * ring.width()]));
    let (essential, columns) = basis_of(ctx, ring, &rows, &pivots, options.skipped)?;
    Ok(Howell {
        passive_rows: DenseMatrix::from_rows(ctx, options.passive_rows, cols, passive_rows)?,
        essential,
        columns,
        pivots,
        additions,
    })
}

/// Takes out the last `count` rows that `fit`, or all such.
fn take_last<T>(rows: &mut Vec<T>, count: usize, fit: impl Fn(&T) -> bool) -> Vec<T> {
    let fitting = (0..rows.len()).rev().filter(|&i| fit(&rows[i]));
    let first = fitting.take(count).last().unwrap_or(rows.len());
    rows.extract_if(first.., |row| fit(row)).collect()
}

/// Adds later `columns` to the first, until its `ideal` is the `least` one, which all of them
/// generate together.
fn add_columns_until<R: Ring>(
    panel: &mut Panel<'_, R>,
    columns: Range<usize>,
    (mut ideal, least): (Int, Int),
    additions: &mut Vec<Addition>,
) -> Result<Int> {
    let to = columns.start;
    // A column that did not help the last time is unlikely to help now.
    let resume = additions.last().map_or(0, |last| last.from).max(to + 1);
    let mut candidates = (resume..columns.end).chain(to + 1..resume);
    while ideal != least {
        let from = candidates
            .next()
            .expect("the divisor is the gcd of what is left");
        let other = panel.current(from)?;
        let joint = gcd(&ideal, &panel.ideal(&other, &least));
        let mut factor = Int::ZERO;
        // For each prime, at most one class of factors fails.
        while ideal != joint {
            panel.add_to_column(to, &other)?;
            factor += 1;
            ideal = panel.ideal(panel.column(to), &joint);
        }
        if !factor.is_zero() {
            additions.push(Addition { to, from, factor });
        }
    }
    Ok(least)
}

/// A column without a pivot row has the pivot `m`, and nothing else in its row.
fn basis_of<R: Ring>(
    ctx: &Context,
    ring: &R,
    rows: &[Row<R::Word>],
    pivots: &[Int],
    skipped: usize,
) -> Result<(Vec<usize>, DenseMatrix)> {
    let (pivots, width) = (&pivots[skipped..], ring.width());
    let essential: Vec<_> = (0..pivots.len()).filter(|&j| !pivots[j].is_one()).collect();
    let mut sorted = ctx.filled(pivots.len(), None)?;
    for row in rows {
        if let Role::Pivot(col) = row.role {
            sorted[col - skipped] = Some(&row.entries[skipped * width..]);
        }
    }
    let nanos = 2 * pivots.len() * essential.len() * width;
    let pieces = ctx.map(nanos, sorted.into_iter().enumerate(), |(i, row)| {
        let Some(row) = row else {
            let entry = |&j| if j == i { pivots[i].clone() } else { Int::ZERO };
            return Ok(Entries::from(
                essential.iter().map(entry).collect::<Vec<_>>(),
            ));
        };
        let mut words = Vec::with_capacity(essential.len() * width);
        (essential.iter()).for_each(|&j| words.extend(&row[j * width..][..ring.width()]));
        Ok(ring.lift(&words))
    })?;
    let columns = DenseMatrix::from_row_list(ctx, essential.len(), pieces)?;
    Ok((essential, columns))
}
