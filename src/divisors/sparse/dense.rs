//! Unit pivots in a matrix that has filled in, chosen to keep its entries small.
//!
//! A pivot subtracts the product of its row and column, so the one where their norms have the
//! smallest product changes least. Pivots are found a panel at a time among the shortest rows,
//! and one sweep applies the panel to all others.

use super::lanes::{self, Lane, WIDTH, magnitude};
use super::piece::{Piece, poll};
use super::{PHASE, Round};
use crate::modular::Kernel;
use crate::{Context, Result};

/// The most pivots between two sweeps. Their rows should stay in the second-level cache.
const PANEL: usize = 32;
/// The shortest rows, among which a panel is chosen.
const CANDIDATES: usize = 64;
/// The shortest of those, which offer a pivot each.
const OFFERS: usize = 8;
/// A panel ends before a pivot that costs this many times its best: other rows may be better.
const SLACK: f32 = 4.0;
/// The rows of one task.
const BAND: usize = 256;

pub(super) fn eliminate(ctx: &Context, piece: Piece<i32>) -> Result<Round<i32>> {
    let mut units = 0;
    let order = piece.order();
    let mut table: Table<i32> = if piece.values().all(|&value| magnitude(value) <= i16::LIMIT) {
        let mut table = Table::<i16>::new(ctx, piece)?;
        if table.eliminate(ctx, &mut units, order)? == End::NoUnit {
            return table.into_round(ctx, units);
        }
        table.compacted(ctx)?
    } else {
        Table::new(ctx, piece)?
    };
    table.eliminate(ctx, &mut units, order)?;
    table.into_round(ctx, units)
}

#[derive(PartialEq)]
enum End {
    NoUnit,
    Overflow,
}

#[derive(Clone)]
struct Row<L> {
    entries: Vec<L>,
    /// Squared.
    norm: f32,
    height: u64,
    has_unit: bool,
}

impl<L: Lane> Row<L> {
    fn new(kernel: Kernel, entries: Vec<L>) -> Self {
        let mut row = Self {
            entries,
            norm: 0.0,
            height: 0,
            has_unit: false,
        };
        kernel.vectorised(
            #[inline(always)]
            || row.measure(),
        );
        row
    }

    #[inline(always)]
    fn measure(&mut self) {
        self.norm = lanes::norm(&self.entries);
        self.height = lanes::height(&self.entries);
        self.has_unit = lanes::has_unit(&self.entries);
    }

    /// Subtracts `factor * source` unless that might overflow. Leaves `height` a mere bound.
    #[inline(always)]
    fn subtract(&mut self, factor: i32, source: &Self) -> bool {
        let growth = magnitude(factor) * source.height;
        if self.height + growth > L::LIMIT {
            self.height = lanes::height(&self.entries);
            if self.height + growth > L::LIMIT {
                return false;
            }
        }
        self.height += growth;
        lanes::subtract(&mut self.entries, L::wrap(factor), &source.entries);
        true
    }

    /// Clears the columns of these pivots, and tells whether it got through without overflow.
    #[inline(always)]
    fn clear(&mut self, pivots: &[Pivot<L>]) -> bool {
        let (mut changed, mut fits) = (false, true);
        for Pivot { row, col } in pivots {
            let factor = self.entries[*col].into() * row.entries[*col].into();
            if factor != 0 && fits {
                changed = true;
                fits = self.subtract(factor, row);
            }
        }
        if changed {
            self.measure();
        }
        fits
    }
}

/// A row with a unit at `col`, and zeros at the columns of earlier pivots.
struct Pivot<L> {
    row: Row<L>,
    col: usize,
}

struct Table<L> {
    kernel: Kernel,
    rows: Vec<Row<L>>,
    /// Squared. Between sweeps they are estimates.
    column_norms: Vec<f32>,
}

impl<L: Lane> Table<L> {
    fn new(ctx: &Context, piece: Piece<i32>) -> Result<Self> {
        let (kernel, width) = (Kernel::of(ctx), piece.cols.next_multiple_of(WIDTH));
        ctx.require_memory(piece.rows.len().saturating_mul(width * size_of::<L>()))?;
        let mut rows = ctx.with_capacity(piece.rows.len())?;
        for row in piece.rows {
            poll(ctx, rows.len())?;
            let mut entries = vec![L::default(); width];
            row.iter()
                .for_each(|&(col, value)| entries[col as usize] = L::wrap(value));
            rows.push(Row::new(kernel, entries));
        }
        let mut table = Self {
            kernel,
            rows,
            column_norms: vec![0.0; width],
        };
        table.sweep(ctx, &[])?;
        Ok(table)
    }

    fn eliminate(&mut self, ctx: &Context, units: &mut usize, order: usize) -> Result<End> {
        loop {
            ctx.advance_untimed(PHASE, *units as f64 / order as f64)?;
            let pivots = self.panel();
            if pivots.is_empty() {
                return Ok(End::NoUnit);
            }
            if !self.sweep(ctx, &pivots)? {
                // Row operations are all that has happened, so the pivot rows can go back.
                self.rows.extend(pivots.into_iter().map(|pivot| pivot.row));
                self.sweep(ctx, &[])?;
                return Ok(End::Overflow);
            }
            *units += pivots.len();
            let live = self.column_norms.iter().filter(|&&norm| norm > 0.0).count();
            if 4 * live.next_multiple_of(WIDTH) < 3 * self.column_norms.len() {
                let empty = Self {
                    kernel: self.kernel,
                    rows: Vec::new(),
                    column_norms: Vec::new(),
                };
                *self = std::mem::replace(self, empty).compacted(ctx)?;
            }
        }
    }

    /// Takes the next pivot rows out of the table.
    fn panel(&mut self) -> Vec<Pivot<L>> {
        let key = |row: &Row<L>| (!row.has_unit, row.norm.to_bits());
        self.rows.sort_by_key(key);
        let count = self.rows.len().min(CANDIDATES);
        let mut candidates: Vec<_> = self.rows.drain(..count).collect();
        let (mut pivots, norms) = (Vec::new(), &mut self.column_norms);
        let mut limit = f32::INFINITY;
        while pivots.len() < PANEL {
            candidates.retain(|row| row.height > 0);
            candidates.sort_by_key(key);
            let offers = candidates
                .iter()
                .take(OFFERS)
                .enumerate()
                .filter_map(|(i, row)| {
                    let col = self.kernel.vectorised(
                        #[inline(always)]
                        || lanes::lightest_unit(&row.entries, norms),
                    )?;
                    Some((row.norm * norms[col], i, col))
                });
            let Some((cost, i, col)) = offers
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .filter(|best| best.0 <= limit)
            else {
                break;
            };
            limit = limit.min(SLACK * cost);
            let pivot = [Pivot {
                row: candidates.remove(i),
                col,
            }];
            let fits = self.kernel.vectorised(
                #[inline(always)]
                || {
                    let column_norm = norms[col];
                    for (norm, &value) in norms.iter_mut().zip(&pivot[0].row.entries) {
                        *norm += column_norm * (value.into() as f32).powi(2);
                    }
                    let mut fits = true;
                    for row in &mut candidates {
                        fits &= row.clear(&pivot);
                    }
                    fits
                },
            );
            pivots.extend(pivot);
            if !fits {
                break;
            }
        }
        self.rows.append(&mut candidates);
        pivots
    }

    /// Applies `pivots` to all rows, drops the zero rows and measures the columns. Tells whether
    /// every row got through without overflow.
    fn sweep(&mut self, ctx: &Context, pivots: &[Pivot<L>]) -> Result<bool> {
        let (kernel, width) = (self.kernel, self.column_norms.len());
        let nanos = self.rows.len() * width * (8 + pivots.len()) / 32;
        let bands = ctx.map(nanos, self.rows.chunks_mut(BAND), |band| {
            let (mut norms, mut fits) = (vec![0.0; width], true);
            kernel.vectorised(
                #[inline(always)]
                || {
                    for row in band {
                        fits &= row.clear(pivots);
                        lanes::add_squares(&mut norms, &row.entries);
                    }
                },
            );
            Ok((norms, fits))
        })?;
        self.rows.retain(|row| row.height > 0);
        self.column_norms.fill(0.0);
        for (norms, _) in &bands {
            self.column_norms
                .iter_mut()
                .zip(norms)
                .for_each(|(sum, norm)| *sum += norm);
        }
        Ok(bands.iter().all(|&(_, fits)| fits))
    }

    /// Without the zero columns, and in lanes that are no narrower.
    fn compacted<M: Lane>(self, ctx: &Context) -> Result<Table<M>> {
        let live: Vec<_> = (0..self.column_norms.len())
            .filter(|&col| self.column_norms[col] > 0.0)
            .collect();
        let width = live.len().next_multiple_of(WIDTH);
        ctx.require_memory(self.rows.len() * width * (size_of::<M>() - size_of::<L>()))?;
        let mut column_norms: Vec<_> = live.iter().map(|&col| self.column_norms[col]).collect();
        column_norms.resize(width, 0.0);
        let mut rows = ctx.with_capacity(self.rows.len())?;
        for Row {
            entries: old,
            norm,
            height,
            has_unit,
        } in self.rows
        {
            poll(ctx, rows.len())?;
            let mut entries = Vec::with_capacity(width);
            entries.extend(live.iter().map(|&col| M::wrap(old[col].into())));
            entries.resize(width, M::default());
            rows.push(Row {
                entries,
                norm,
                height,
                has_unit,
            });
        }
        Ok(Table {
            kernel: self.kernel,
            rows,
            column_norms,
        })
    }

    fn into_round(self, ctx: &Context, units: usize) -> Result<Round<i32>> {
        let mut rows = ctx.with_capacity(self.rows.len())?;
        for row in self.rows {
            poll(ctx, rows.len())?;
            let entries = (0..)
                .zip(row.entries)
                .map(|(col, value)| (col, value.into()));
            let mut row: Vec<_> = entries.filter(|&(_, value)| value != 0).collect();
            row.shrink_to_fit();
            rows.push(row);
        }
        let rest = Piece {
            rows,
            cols: self.column_norms.len(),
        };
        Ok(Round {
            units,
            diagonal: Vec::new(),
            rest,
        })
    }
}
