//! Carrying the steps of a panel to whole rows, a band of them on each thread.

use std::ops::Range;

use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matmul::{Ring, TASK_ROWS};
use crate::matrix::Entries;

/// The columns of so many rows stay in the second-level cache.
const MAX_BAND: usize = 8 * TASK_ROWS;
/// A multiply-add of a step takes as long as so many in a product.
const STEP_COST: usize = 8;
/// With so many rows for each column of the panel, a product beats the steps that make its factor.
const MIN_ROWS_FOR_PRODUCT: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// The row may still become a pivot row, and is zero in all finished columns.
    Free,
    /// The row has the pivot of this column.
    Pivot(usize),
    Passive,
}

pub(super) struct Row<W> {
    pub role: Role,
    /// The entries, padded to the ring's alignment.
    pub entries: Vec<W>,
}

/// The reduction of one column by a pivot row.
pub(super) struct Step<W> {
    /// The column's place in the panel.
    pub live: usize,
    pub ideal: Int,
    /// The pivot row from that place on, with its multipliers.
    pub pivot_row: Vec<W>,
}

impl<W: Clone> Step<W> {
    pub fn reduce<R: Ring<Word = W>>(
        &self,
        ctx: &Context,
        ring: &R,
        columns: &mut [Vec<W>],
    ) -> Result<()> {
        let mut quotients = columns[self.live].clone();
        if !self.ideal.is_one() {
            let values = match (ring.lift(&quotients), self.ideal.word()) {
                (Entries::Words(words), Some(d)) => {
                    Entries::Words(words.into_iter().map(|x| x / d).collect())
                }
                (values, _) => Entries::Big(values.all().iter().map(|x| x / &self.ideal).collect()),
            };
            ring.reduce(values.all(), &mut quotients);
        }
        let factors = self.pivot_row.chunks(ring.width());
        for (column, factor) in columns[self.live..].iter_mut().zip(factors) {
            ring.subtract_multiple(ctx, column, factor, &quotients)?;
        }
        Ok(())
    }
}

/// These `words` of each row, with room for `more` rows.
pub(super) fn column_of<W: Copy>(
    ctx: &Context,
    rows: &[Row<W>],
    words: Range<usize>,
    more: usize,
) -> Result<Vec<W>> {
    let mut column = ctx.with_capacity((rows.len() + more) * words.len())?;
    (rows.iter()).for_each(|row| column.extend(row.entries[words.clone()].iter().copied()));
    Ok(column)
}

pub(super) struct Sweep<'a, R: Ring> {
    ctx: &'a Context,
    ring: &'a R,
    range: Range<usize>,
    /// The number of sources, the words of a row that they reach, and their packed form.
    depth: usize,
    tail: Range<usize>,
    packed: Option<R::Packed>,
}

impl<'a, R: Ring> Sweep<'a, R> {
    pub fn new(
        ctx: &'a Context,
        ring: &'a R,
        range: Range<usize>,
        sources: &[Vec<R::Word>],
    ) -> Result<Self> {
        let used = |source: &Vec<_>| source.iter().rposition(|&x| x != R::Word::default());
        let last = sources.iter().filter_map(used).max();
        let len = last.map_or(0, |last| {
            (last + 1).next_multiple_of(R::ALIGN * ring.width())
        });
        let sources: Vec<_> = sources.iter().map(|source| &source[..len]).collect();
        let start = range.end.next_multiple_of(R::ALIGN) * ring.width();
        Ok(Self {
            ctx,
            ring,
            range,
            depth: sources.len(),
            tail: start..start + len,
            packed: last.map(|_| ring.pack(ctx, &sources)).transpose()?,
        })
    }

    /// Gives `rows` their entries in the panel's `columns`, and the tails that the later ones call for.
    pub fn write_back(&self, rows: &mut [Row<R::Word>], columns: &[Vec<R::Word>]) -> Result<()> {
        let (ctx, ring, width) = (self.ctx, self.ring, self.ring.width());
        let (panel, multipliers) = columns.split_at(self.range.len());
        let nanos = ring.nanos(ctx, rows.len() * self.depth * self.tail.len() / width);
        ctx.for_each(
            nanos,
            rows.chunks_mut(TASK_ROWS).enumerate(),
            |(band, rows)| {
                let (mut tails, mut left) = (Vec::new(), Vec::new());
                for (i, row) in (band * TASK_ROWS..).zip(rows) {
                    let places = row.entries[self.range.start * width..].chunks_mut(ring.width());
                    for (place, column) in places.zip(panel) {
                        place.copy_from_slice(&column[i * width..][..ring.width()]);
                    }
                    let before = left.len();
                    for column in multipliers {
                        left.extend_from_slice(&column[i * width..][..ring.width()]);
                    }
                    match left[before..].iter().any(|&x| x != 0.into()) {
                        true => tails.push(&mut row.entries[self.tail.clone()]),
                        false => left.truncate(before),
                    }
                }
                match &self.packed {
                    Some(packed) if !tails.is_empty() => {
                        ring.subtract_product(ctx, &mut tails, &left, packed)
                    }
                    _ => Ok(()),
                }
            },
        )
    }

    /// Takes other `rows` through the `steps`.
    pub fn replay(&self, rows: &mut [Row<R::Word>], steps: &[Step<R::Word>]) -> Result<()> {
        let is_linear = steps.iter().all(|step| step.ideal.is_one());
        let has_many_steps = 2 * steps.len() > self.range.len();
        match is_linear && has_many_steps && rows.len() >= MIN_ROWS_FOR_PRODUCT * self.range.len() {
            true => self.by_product(rows, steps),
            false => self.step_by_step(rows, steps),
        }
    }

    /// Steps with unit pivots round nothing, so what they do to unit vectors tells it for all rows.
    fn by_product(&self, rows: &mut [Row<R::Word>], steps: &[Step<R::Word>]) -> Result<()> {
        let (ctx, ring, width) = (self.ctx, self.ring, self.ring.width());
        let is_zero = |words: &[R::Word]| words.iter().all(|&x| x == 0.into());
        // A border of zeros, as beside the rows of a kernel, adds nothing to the product's depth.
        let is_used = |&col: &usize| {
            rows.iter()
                .any(|row| !is_zero(&row.entries[col * width..][..width]))
        };
        let Some(last) = self.range.clone().rfind(is_used) else {
            return Ok(());
        };
        let (used, end) = (self.range.start * width..(last + 1) * width, self.tail.end);
        let minus_one = ring.entry(&(-1).into());
        let mut images = ctx.map(0, self.range.start..last + 1, |col| {
            let (role, mut entries) = (Role::Passive, ctx.zeroed(end)?);
            entries[col * width..][..width].copy_from_slice(&minus_one);
            Ok(Row { role, entries })
        })?;
        self.step_by_step(&mut images, steps)?;
        let images = Vec::from_iter(images.iter().map(|row| &row.entries[used.start..]));
        let packed = ring.pack(ctx, &images)?;
        let nanos = ring.nanos(ctx, rows.len() * images.len() * (end - used.start) / width);
        ctx.for_each(nanos, rows.chunks_mut(TASK_ROWS), |rows| {
            let (mut targets, mut left) = (Vec::new(), Vec::new());
            for row in rows
                .iter_mut()
                .filter(|row| !is_zero(&row.entries[used.clone()]))
            {
                left.extend_from_slice(&row.entries[used.clone()]);
                row.entries[used.clone()].fill(0.into());
                targets.push(&mut row.entries[used.start..end]);
            }
            match targets.is_empty() {
                true => Ok(()),
                false => ring.subtract_product(ctx, &mut targets, &left, &packed),
            }
        })
    }

    fn step_by_step(&self, rows: &mut [Row<R::Word>], steps: &[Step<R::Word>]) -> Result<()> {
        let (ctx, ring, width) = (self.ctx, self.ring, self.ring.width());
        let per_step = STEP_COST * self.range.len() + self.tail.len() / width;
        let nanos = ring.nanos(ctx, rows.len() * steps.len() * per_step);
        let bands = ctx.bands(nanos, rows, (TASK_ROWS, MAX_BAND));
        ctx.for_each(nanos, bands, |(_, rows)| {
            let column =
                |col: usize| column_of(ctx, rows, col * width..(col + 1) * ring.width(), 0);
            let mut columns = self.range.clone().map(column).collect::<Result<Vec<_>>>()?;
            let zeros = vec![R::Word::default(); rows.len() * width];
            columns.resize(self.range.len() + self.depth, zeros);
            for step in steps {
                ctx.check()?;
                step.reduce(ctx, ring, &mut columns)?;
            }
            self.write_back(rows, &columns)
        })
    }
}
