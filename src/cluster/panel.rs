//! Bringing a panel to reduced echelon form, when its columns lie on a row of the grid.
//!
//! The ranks gather a window of columns with units, a few more than the panel has rows. Each runs the
//! same small elimination on it, and applies the inverse of the minor to its own columns in one
//! product. Rows without a pivot go round again, until no rank sees a unit in them.

use std::cmp::Reverse;

use super::communicator::Communicator;
use super::wire::{Lanes, bytes_of, take_counts, to_numbers};
use crate::bigint::Int;
use crate::context::Context;
use crate::divisors::not_a_prime;
use crate::error::Result;
use crate::matmul::{Residues, Ring, Row, Update};
use crate::modular::{Goal, eliminate_residues};

/// With so many more columns than rows, a random window nearly always has a pivot for each.
const SPARE_COLS: usize = 24;
/// Spare columns let a rank that has more left than the others give more of the pivots.
const SPARE_COLS_PER_RANK: usize = 4;

/// A column of the panel.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    /// Its owner's number in the row of the grid.
    pub rank: usize,
    pub col: usize,
}

/// Some columns of all rows of the panel, the same on each rank.
struct Window<W> {
    places: Vec<Place>,
    /// The entries, in row-major order.
    entries: Vec<W>,
}

/// The pivots of a panel, by place, each with its row. In their columns, those rows are left as an
/// identity matrix. `live` of this rank's columns may hold a unit.
pub(super) fn reduce<R: Ring>(
    ctx: &Context,
    comm: &Communicator,
    panel: &mut Residues<R>,
    live: usize,
) -> Result<Vec<(Place, usize)>> {
    let (mut open, mut pivots) = (Vec::from_iter(0..panel.rows), Vec::<(Place, usize)>::new());
    while !open.is_empty() {
        let quota = (open.len() + SPARE_COLS) / comm.size() + SPARE_COLS_PER_RANK;
        let taken = pivots.iter().filter(|(place, _)| place.rank == comm.rank());
        let cols = columns_with_units(panel, &open, quota);
        let window = gather_window(ctx, comm, panel, &cols, live - taken.count())?;
        if window.places.is_empty() {
            break;
        }
        pivots.append(&mut clear_window(ctx, panel, &window, &mut open)?);
    }
    pivots.sort_unstable();
    Ok(pivots)
}

/// Up to `quota` of the columns in which the `open` rows have units, ascending. The rows choose in
/// turn, so that those of a sparse panel each bring their own pivot.
fn columns_with_units<R: Ring>(panel: &Residues<R>, open: &[usize], quota: usize) -> Vec<usize> {
    let (ring, mut is_chosen, mut chosen) = (&panel.ring, vec![false; panel.cols], Vec::new());
    let mut cursors: Vec<_> = open.iter().map(|&i| (panel.row(i), 0)).collect();
    while !cursors.is_empty() {
        cursors.retain_mut(|(row, col)| {
            while chosen.len() < quota {
                *col += is_chosen[*col..].iter().take_while(|&&is| is).count();
                let Some(offset) = ring.find_pivot(&row[*col * ring.width()..]) else {
                    break;
                };
                *col += offset;
                if !std::mem::replace(&mut is_chosen[*col], true) {
                    chosen.push(*col);
                    return true;
                }
            }
            false
        });
    }
    chosen.sort_unstable();
    chosen
}

/// The window of the `cols` of each rank. Elimination prefers its first columns, so those of ranks
/// that have many `left` come first, which keeps the blocks equally wide.
fn gather_window<R: Ring>(
    ctx: &Context,
    comm: &Communicator,
    panel: &Residues<R>,
    cols: &[usize],
    left: usize,
) -> Result<Window<R::Word>> {
    let (lanes, width) = (Lanes::of(&panel.ring), panel.ring.width());
    let mut mine = ctx.with_capacity(panel.rows * cols.len() * width)?;
    for row in (0..panel.rows).map(|i| panel.row(i)) {
        select(row, cols, width, &mut mine);
    }
    let mut message = bytes_of(&to_numbers(&[&[left, cols.len()], cols].concat())).to_vec();
    lanes.append(&mine, &mut message);

    let parts = comm.all_gather(&message)?;
    let (mut offers, mut bodies) = (Vec::new(), Vec::new());
    for (rank, mut part) in parts.iter().enumerate() {
        let header = take_counts(&mut part, 2);
        for (k, col) in take_counts(&mut part, header[1]).into_iter().enumerate() {
            offers.push((Reverse(header[0] - k), Place { rank, col }, offers.len()));
        }
        bodies.push((part, header[1] * width));
    }
    offers.sort_unstable();
    let (places, order): (Vec<_>, Vec<_>) =
        offers.iter().map(|&(_, place, at)| (place, at)).unzip();
    let mut row = ctx.zeroed(order.len() * width)?;
    let mut entries = ctx.with_capacity(panel.rows * row.len())?;
    for _ in 0..panel.rows {
        join_pieces(lanes, &mut bodies, &mut row);
        select(&row, &order, width, &mut entries);
    }
    Ok(Window { places, entries })
}

/// Fills `row` with the next so many words from each rank's message.
pub(super) fn join_pieces<W: bytemuck::Pod>(
    lanes: Lanes,
    messages: &mut [(&[u8], usize)],
    mut row: &mut [W],
) {
    for (message, words) in messages {
        lanes.take(message, row.split_off_mut(..*words).expect("room for all"));
    }
}

fn select<W: Copy>(row: &[W], cols: &[usize], width: usize, entries: &mut Vec<W>) {
    match width {
        1 => entries.extend(cols.iter().map(|&col| row[col])),
        _ => entries.extend(cols.iter().flat_map(|&col| &row[col * width..][..width])),
    }
}

/// Finds the pivots that the `open` rows have in the window, and clears their columns in all rows.
fn clear_window<R: Ring>(
    ctx: &Context,
    panel: &mut Residues<R>,
    window: &Window<R::Word>,
    open: &mut Vec<usize>,
) -> Result<Vec<(Place, usize)>> {
    let (ring, rows) = panel.numbered_rows();
    let mut rows: Vec<_> = rows.collect();
    let (width, cols) = (ring.width(), window.places.len());
    let window_row = |i: usize| &window.entries[i * cols * width..][..cols * width];
    let copy = |_: &R, i: usize, row: &mut [R::Word]| row.copy_from_slice(window_row(open[i]));
    let same_ring = R::new(ctx, ring.modulus().clone());
    let mut small = Residues::from_fn(ctx, same_ring, (open.len(), cols), copy)?;
    let (echelon, _) =
        eliminate_residues(ctx, &mut small, Goal::Inverse)?.map_err(|_| not_a_prime())?;
    let (profile, rank) = (&echelon.profile, echelon.profile.rank);
    let (found, pivot_cols) = (&profile.rows[..rank], &profile.cols[..rank]);
    let order: Vec<_> = profile.rows.iter().map(|&i| open[i]).collect();

    let is_pivot_row = |row: &mut Row<'_, R::Word>| order[..rank].binary_search(&row.index).is_ok();
    let mut pivot_rows: Vec<_> = rows.extract_if(.., is_pivot_row).collect();
    let as_factor = |rows: &[Row<'_, R::Word>]| {
        let entries: Vec<_> = rows.iter().map(|row| &*row.entries).collect();
        Update::new(ctx, ring, (&entries, 0), (0, &[]))
    };
    let mut factors = ctx.with_capacity(rank * rank * width)?;
    let minus_one = ring.entry(&-Int::ONE);
    let mut inverse: Vec<_> = small.split().1.collect();
    for &i in found {
        let negated = &mut *inverse[i];
        ring.scale(ctx, negated, &minus_one)?;
        factors.extend_from_slice(&negated[..rank * width]);
    }
    let before = as_factor(&pivot_rows)?;
    pivot_rows
        .iter_mut()
        .for_each(|row| row.entries.fill(0.into()));
    before.subtract(ctx, ring, &mut pivot_rows, &factors)?;
    drop(before);
    if !rows.is_empty() {
        factors.clear();
        for row in &rows {
            select(window_row(row.index), pivot_cols, width, &mut factors);
        }
        as_factor(&pivot_rows)?.subtract(ctx, ring, &mut rows, &factors)?;
    }
    *open = order[rank..].to_vec();
    let places = pivot_cols.iter().map(|&col| window.places[col]);
    Ok(places.zip(order).collect())
}
