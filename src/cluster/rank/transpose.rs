//! Transposing exact rows that are scattered over the ranks.

use crate::bigint::Int;
use crate::cluster::communicator::{Communicator, Parts};
use crate::cluster::scatter::reader_of;
use crate::cluster::wire::{bytes_of, numbers_of};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{Compact, DenseMatrix, Entries};

const ENTRIES_PER_ROUND: usize = if cfg!(test) { 1 << 8 } else { 1 << 16 };

/// This rank's rows of the transpose, from its `rows` of a matrix that has `height` in all. Their
/// entries come in another order, which is the same on all ranks.
pub(super) fn transposed(
    ctx: &Context,
    world: &Communicator,
    rows: DenseMatrix,
    height: usize,
) -> Result<DenseMatrix> {
    let (size, mut columns) = (world.size(), Compact::default());
    let per_round = ENTRIES_PER_ROUND.div_ceil(rows.cols());
    for first in (0..world.all_max(rows.rows())?).step_by(per_round) {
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
        let received = numbers_of(&world.all_to_all(Parts::of(&messages))?.bytes);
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
