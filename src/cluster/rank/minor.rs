//! A largest minor that is invertible modulo a prime, and its inverse.
//!
//! This is Gauss-Jordan elimination in place. The ranks take turns to reduce a panel of their rows,
//! which travels while the previous one is applied.

use std::cmp::Reverse;

use crate::cluster::communicator::Communicator;
use crate::cluster::profile::Activity;
use crate::cluster::wire::{Lanes, NUMBER_BYTES, bytes_of, take_counts, to_numbers};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::{Residues, Ring, Row, Update};
use crate::matrix::{Compact, DenseMatrix};
use crate::modular::invert_panel;

pub(super) struct Minor {
    pub prime: i64,
    /// The columns of the pivots, in their order, and then the others.
    pub cols: Vec<usize>,
    /// The rank that has each pivot's row.
    pub owners: Vec<usize>,
    /// This rank's rows with a pivot, in that order.
    pub rows: Vec<usize>,
    /// The rows of the inverse that have those pivots' numbers, as columns.
    pub inverse: DenseMatrix,
}

impl Minor {
    pub fn rank(&self) -> usize {
        self.owners.len()
    }

    /// Finds the minor of the matrix of which this rank has these `rows`.
    pub fn find<R: Ring>(
        ctx: &Context,
        world: &Communicator,
        ring: R,
        rows: &DenseMatrix,
    ) -> Result<Self> {
        let mut residues = Residues::of(ctx, ring, rows)?;
        let (stride, width) = (residues.stride(), rows.cols());
        let (ring, waiting) = residues.numbered_rows();
        let (mut waiting, mut done) = (ctx.collect(waiting)?, Vec::new());
        let (mut cols, mut owners) = (ctx.collect(0..width)?, Vec::new());
        let mut heights = world.gather_counts(waiting.len())?;
        let (height, lanes) = (heights.iter().sum::<usize>(), Lanes::of(ring));
        let panel_rows = world.all_min(ring.panel_rows())?;
        let apply = |update: &Option<Update<R>>, rows: &mut [Row<'_, R::Word>]| match update {
            Some(update) => {
                (world.profile).during(Activity::Updates, || update.apply(ctx, ring, rows))
            }
            None => Ok(()),
        };
        // The rows of the latest panel come after `settled`, and must not be cleared by themselves.
        let (mut latest, mut settled) = (None, 0);
        while let Some(owner) = (0..heights.len()).min_by_key(|&rank| Reverse(heights[rank]))
            && heights[owner] > 0
        {
            let left = heights.iter().sum::<usize>() as f64 / height as f64;
            ctx.advance("inverting modulo a prime", 1.0 - left)?;
            let (count, first) = (heights[owner].min(panel_rows), owners.len());
            heights[owner] -= count;
            let (mut panel, mut message) = (Vec::new(), Vec::new());
            if owner == world.rank() {
                panel = waiting.split_off(waiting.len() - count);
                apply(&latest, &mut panel)?;
                let reduce = || invert_panel(ctx, ring, &mut panel, first);
                let found_in = world.profile.during(Activity::Panels, reduce)?;
                panel.truncate(found_in.len());
                let header = [&[found_in.len()], &found_in[..]].concat();
                message.extend_from_slice(bytes_of(&to_numbers(&header)));
                (panel.iter()).for_each(|row| lanes.append(row.entries, &mut message));
            }
            let len = (1 + count) * NUMBER_BYTES + count * stride / ring.width() * lanes.bytes;
            let more = len - message.len();
            ctx.grow(&mut message, more)?;
            message.resize(len, 0);
            world.broadcast(owner, &mut message, &mut || {
                apply(&latest, &mut waiting)?;
                apply(&latest.take(), &mut done[..settled])
            })?;
            settled = done.len();
            done.append(&mut panel);

            let message = &mut &message[..];
            let pivots = take_counts(message, 1)[0];
            if pivots > 0 {
                let found_in = take_counts(message, pivots);
                let mut entries = ctx.zeroed(pivots * stride)?;
                lanes.take(message, &mut entries);
                let panel = Vec::from_iter(entries.chunks(stride));
                latest = Some(Update::new(ctx, ring, (&panel, 0), (first, &found_in))?);
                (first..)
                    .zip(found_in)
                    .for_each(|(k, col)| cols.swap(k, col));
                owners.resize(first + pivots, owner);
            }
        }
        apply(&latest.take(), &mut done[..settled])?;

        let prime = ring.modulus().value.word().expect("a short prime");
        let rank = owners.len();
        let mut columns = Compact::with_capacity(ctx, done.len() * rank)?;
        for row in &done {
            ctx.check()?;
            columns.extend(ctx, ring.lift(&row.entries[..rank * ring.width()]).all())?;
        }
        let (rows, count) = (Vec::from_iter(done.iter().map(|row| row.index)), done.len());
        drop(residues);
        Ok(Self {
            inverse: columns.into_columns(ctx, rank, count)?,
            rows,
            prime,
            cols,
            owners,
        })
    }
}
