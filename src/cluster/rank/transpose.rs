//! Transposing exact rows that are dealt to the ranks.

use crate::bigint::Int;
use crate::cluster::deal::reader_of;
use crate::cluster::team::{Parts, Team};
use crate::cluster::wire::{bytes_of, numbers_of};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{Compact, DenseMatrix, Entries};

const ENTRIES_PER_ROUND: usize = if cfg!(test) { 1 << 8 } else { 1 << 16 };

/// This rank's rows of the transpose, from its `rows` of a matrix that has `height` in all. Their
/// entries come in another order, which is the same on all ranks.
pub(super) fn transposed(
    ctx: &Context,
    world: &Team,
    rows: DenseMatrix,
    height: usize,
) -> Result<DenseMatrix> {
    let (size, mut columns) = (world.size(), Compact::default());
    let per_round = ENTRIES_PER_ROUND.div_ceil(rows.cols());
    let most = world.gather_counts(rows.rows())?.into_iter().max();
    for first in (0..most.unwrap_or(0)).step_by(per_round) {
        ctx.check()?;
        let mut outboxes = vec![Vec::new(); size];
        for i in first..rows.rows().min(first + per_round) {
            for (j, entry) in rows.row(i).iter().enumerate() {
                let (outbox, limbs) = (&mut outboxes[reader_of(j, size)], entry.magnitude());
                outbox.push((limbs.len() as u64) << 1 | u64::from(entry.is_negative()));
                outbox.extend(limbs);
            }
        }
        let messages = Vec::from_iter(outboxes.iter().map(|outbox| bytes_of(outbox)));
        let received = numbers_of(&world.exchange(Parts::of(&messages))?.bytes);
        let (mut rest, mut entries) = (&received[..], Entries::default());
        while let Some((&header, after)) = rest.split_first() {
            let limbs;
            (limbs, rest) = after.split_at(header as usize >> 1);
            entries.push(ctx, Int::from_slice(header & 1 == 1, limbs))?;
        }
        columns.extend(ctx, entries.all())?;
    }
    drop(rows);
    let count = columns.len() / height;
    columns.into_columns(ctx, count, height)
}
