//! Sorting the entries of a sparse matrix.

use std::ops::Range;

use crate::context::Context;
use crate::error::Result;
use crate::random::Random;

pub(super) const BETWEEN_CHECKS: usize = 1 << 18;

/// The first pass writes to at most so many places in turn, which then stay in the first cache.
const MOST_BANDS: usize = 256;
const SHORT_ROW: usize = 16;

type Sorted = (Vec<(u32, u32)>, Vec<i64>);

/// The entries in order, by counting: first into bands of rows, then each band into its rows.
/// `None` if a position occurs twice, or if there are too few entries for that to pay.
pub(super) fn by_counting(
    ctx: &Context,
    rows: usize,
    positions: &[(u32, u32)],
    words: &[i64],
) -> Result<Option<Sorted>> {
    let len = positions.len();
    if rows / 4 > len || !(MOST_BANDS..=u32::MAX as usize).contains(&len) {
        return Ok(None);
    }
    let band_rows = rows.div_ceil(MOST_BANDS).next_power_of_two();
    let (mut sorted, mut values): Sorted = (ctx.zeroed(len)?, ctx.zeroed(len)?);
    let (mut band_ends, mut row_ends) = ([0; MOST_BANDS], ctx.zeroed(band_rows)?);
    let band_of = |row| row >> band_rows.trailing_zeros();
    distribute(
        ctx,
        (positions, words),
        (&mut sorted, &mut values),
        &mut band_ends,
        band_of,
    )?;
    let (mut copy, mut keys): (Sorted, _) = Default::default();
    for band in runs(&band_ends).filter(|band| band.len() > 1) {
        let (positions, words) = (&mut sorted[band.clone()], &mut values[band]);
        replace(ctx, &mut copy.0, positions.iter().copied())?;
        replace(ctx, &mut copy.1, words.iter().copied())?;
        distribute(
            ctx,
            (&copy.0, &copy.1),
            (positions, words),
            &mut row_ends,
            |row| row & (band_rows - 1),
        )?;
        for row in runs(&row_ends) {
            let (positions, words) = (&mut positions[row.clone()], &mut words[row]);
            let is_distinct = match positions.len() {
                _ if positions.is_sorted_by(|a, b| a.1 < b.1) => true,
                ..=SHORT_ROW => sort_short_row(positions, words),
                _ => sort_row(ctx, positions, words, (&mut keys, &mut copy.1))?,
            };
            if !is_distinct {
                return Ok(None);
            }
        }
    }
    Ok(Some((sorted, values)))
}

/// Puts each entry after those with smaller columns, which takes no branch. False after a repeat.
fn sort_short_row(positions: &mut [(u32, u32)], words: &mut [i64]) -> bool {
    let (mut cols, mut copy, mut filled) = ([u32::MAX; SHORT_ROW], [0; SHORT_ROW], 0u32);
    for (k, (position, &word)) in positions.iter().zip(&*words).enumerate() {
        (cols[k], copy[k]) = (position.1, word);
    }
    for k in 0..positions.len() {
        let place = cols
            .iter()
            .map(|&col| u32::from(col < cols[k]))
            .sum::<u32>() as usize;
        (positions[place].1, words[place]) = (cols[k], copy[k]);
        filled |= 1 << place;
    }
    filled.count_ones() as usize == positions.len()
}

/// False if a column occurs twice. The last two are room to work in.
fn sort_row(
    ctx: &Context,
    positions: &mut [(u32, u32)],
    words: &mut [i64],
    (keys, copy): (&mut Vec<u64>, &mut Vec<i64>),
) -> Result<bool> {
    let key = |(index, &(_, col)): (usize, &(u32, u32))| u64::from(col) << 32 | index as u64;
    replace(ctx, keys, positions.iter().enumerate().map(key))?;
    replace(ctx, copy, words.iter().copied())?;
    sort_distinct(ctx, keys)?;
    for ((position, word), &key) in positions.iter_mut().zip(words).zip(&*keys) {
        (position.1, *word) = ((key >> 32) as u32, copy[key as u32 as usize]);
    }
    Ok(positions.is_sorted_by(|a, b| a.1 < b.1))
}

/// Copies entries in the order of the `class` of their rows, and otherwise as they come. Sets where
/// each class `ends`.
fn distribute(
    ctx: &Context,
    (positions, words): (&[(u32, u32)], &[i64]),
    (new_positions, new_words): (&mut [(u32, u32)], &mut [i64]),
    ends: &mut [u32],
    class: impl Fn(usize) -> usize,
) -> Result<()> {
    ends.fill(0);
    positions
        .iter()
        .for_each(|&(row, _)| ends[class(row as usize)] += 1);
    ends.iter_mut()
        .fold(0, |start, count| start + std::mem::replace(count, start));
    for (positions, words) in positions
        .chunks(BETWEEN_CHECKS)
        .zip(words.chunks(BETWEEN_CHECKS))
    {
        ctx.check()?;
        for (&position, &word) in positions.iter().zip(words) {
            let end = &mut ends[class(position.0 as usize)];
            let place = std::mem::replace(end, *end + 1) as usize;
            (new_positions[place], new_words[place]) = (position, word);
        }
    }
    Ok(())
}

fn runs(ends: &[u32]) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    ends.iter()
        .map(move |&end| std::mem::replace(&mut start, end as usize)..end as usize)
}

fn replace<T>(
    ctx: &Context,
    list: &mut Vec<T>,
    items: impl ExactSizeIterator<Item = T>,
) -> Result<()> {
    list.clear();
    ctx.grow(list, items.len()).map(|()| list.extend(items))
}

/// Quicksort down to runs that are short enough to sort without a look at the context.
pub(super) fn sort_distinct<T: Ord + Copy>(ctx: &Context, items: &mut [T]) -> Result<()> {
    if items.len() <= BETWEEN_CHECKS {
        items.sort_unstable();
        return ctx.check();
    }
    let mut random = Random::new(items.len() as u64);
    let mut sample = [(); 63].map(|()| items[random.below(items.len() as u64) as usize]);
    let (pivot, mut lower) = (*sample.select_nth_unstable(31).1, 0);
    for index in 0..items.len() {
        if index % BETWEEN_CHECKS == 0 {
            ctx.check()?;
        }
        items.swap(lower, index);
        lower += usize::from(items[lower] < pivot);
    }
    let (below, rest) = items.split_at_mut(lower);
    sort_distinct(ctx, below)?;
    sort_distinct(ctx, rest)
}
