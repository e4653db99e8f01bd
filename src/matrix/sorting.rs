//! Sorting the entries of a sparse matrix.

use std::ops::Range;

use crate::context::Context;
use crate::error::Result;
use crate::random::Random;

pub(super) const BETWEEN_CHECKS: usize = 1 << 18;

/// The first pass writes to at most so many places in turn, which then stay in the first cache.
const MOST_BANDS: usize = 256;
const SHORT_ROW: usize = 16;

/// Sorts the entries by counting: first into bands of rows, then each band into its rows. It changes
/// nothing and returns false if a position occurs twice, or if the entries are too few for it to pay.
pub(super) fn by_counting(
    ctx: &Context,
    (rows, cols): (usize, usize),
    positions: &mut [(u32, u32)],
    words: &mut [i64],
) -> Result<bool> {
    let len = positions.len();
    if rows / 4 > len || !(MOST_BANDS..=u32::MAX as usize).contains(&len) {
        return Ok(false);
    }
    let bits = |count: usize| count.next_power_of_two().ilog2();
    let (row_bits, col_bits) = (bits(rows.div_ceil(MOST_BANDS)), bits(cols));
    let sizes = words.iter().fold(0, |all, word| all | word ^ word >> 63);
    // Fresh memory costs as much as the sorting, so an entry is one word if it can be.
    match row_bits + col_bits < sizes.leading_zeros() {
        true => Keys::<1> { row_bits, col_bits }.sort(ctx, positions, words),
        false => Keys::<2> { row_bits, col_bits }.sort(ctx, positions, words),
    }
}

/// Entries in `N` words. From the top they hold the row within its band, the column and the value.
#[derive(Clone, Copy)]
struct Keys<const N: usize> {
    row_bits: u32,
    col_bits: u32,
}

impl<const N: usize> Keys<N> {
    /// The bits of the first word that lie below the position.
    #[inline(always)]
    fn low_bits(self) -> u32 {
        63 - self.row_bits - self.col_bits
    }

    #[inline(always)]
    fn of(self, (row, col): (u32, u32), value: i64) -> [u64; N] {
        let (row, low) = (u64::from(row) & mask(self.row_bits), self.low_bits());
        let mut key = [value as u64; N];
        key[0] = (row << self.col_bits | u64::from(col)) << low << 1 | key[0] & mask(low + 1);
        key
    }

    #[inline(always)]
    fn row(self, key: &[u64; N]) -> usize {
        (key[0] >> 1 >> (63 - self.row_bits)) as usize
    }

    #[inline(always)]
    fn col(self, key: &[u64; N]) -> u32 {
        (key[0] >> 1 >> self.low_bits() & mask(self.col_bits)) as u32
    }

    #[inline(always)]
    fn value(self, key: &[u64; N]) -> i64 {
        let spare = if N == 1 { 63 - self.low_bits() } else { 0 };
        (key[N - 1] as i64) << spare >> spare
    }

    fn sort(self, ctx: &Context, positions: &mut [(u32, u32)], words: &mut [i64]) -> Result<bool> {
        let (mut keys, mut band_ends) = (ctx.zeroed(positions.len())?, [0; MOST_BANDS]);
        let entries = positions.iter().zip(&*words);
        let classed =
            entries.map(|(&at, &value)| ((at.0 >> self.row_bits) as usize, self.of(at, value)));
        distribute(ctx, classed, &mut keys, &mut band_ends)?;

        let (mut by_rows, mut row_ends) = (Vec::new(), ctx.zeroed(1 << self.row_bits)?);
        for band in runs(&band_ends).filter(|band| band.len() > 1) {
            let keys = &mut keys[band];
            if by_rows.len() < keys.len() {
                by_rows = ctx.zeroed(keys.len())?;
            }
            let classed = keys.iter().map(|key| (self.row(key), *key));
            distribute(ctx, classed, &mut by_rows, &mut row_ends)?;
            for row in runs(&row_ends) {
                if !self.sort_row(ctx, &by_rows[row.clone()], &mut keys[row])? {
                    return Ok(false);
                }
            }
        }
        for (band, run) in (0u32..).zip(runs(&band_ends)) {
            ctx.check()?;
            let places = positions[run.clone()]
                .iter_mut()
                .zip(&mut words[run.clone()]);
            for ((position, word), key) in places.zip(&keys[run]) {
                *position = (band << self.row_bits | self.row(key) as u32, self.col(key));
                *word = self.value(key);
            }
        }
        Ok(true)
    }

    /// Sorts a row by column. Returns false if a column occurs twice.
    #[inline(always)]
    fn sort_row(self, ctx: &Context, row: &[[u64; N]], sorted: &mut [[u64; N]]) -> Result<bool> {
        let rises = |row: &[[u64; N]]| row.is_sorted_by(|a, b| self.col(a) < self.col(b));
        if rises(row) {
            sorted.copy_from_slice(row);
            return Ok(true);
        } else if row.len() > SHORT_ROW {
            let numbered = |(k, key)| u64::from(self.col(key)) << 32 | k as u64;
            let mut order = ctx.collect(row.iter().enumerate().map(numbered))?;
            sort_distinct(ctx, &mut order)?;
            (sorted.iter_mut().zip(order)).for_each(|(key, k)| *key = row[k as u32 as usize]);
            return Ok(rises(sorted));
        }
        // Each entry goes after those with smaller columns, which takes no branch.
        let (mut cols, mut places, mut filled) = ([0; SHORT_ROW], [0u32; SHORT_ROW], 0u32);
        (cols.iter_mut().zip(row)).for_each(|(col, key)| *col = self.col(key));
        for &other in &cols[..row.len()] {
            for (place, &col) in places.iter_mut().zip(&cols) {
                *place += u32::from(other < col);
            }
        }
        for (key, place) in row.iter().zip(places) {
            sorted[place as usize] = *key;
            filled |= 1 << place;
        }
        Ok(filled + 1 == 1 << row.len())
    }
}

#[inline(always)]
fn mask(bits: u32) -> u64 {
    !u64::MAX.unbounded_shl(bits)
}

/// Copies items in the order of their classes, and otherwise as they come. Sets where each class `ends`.
#[inline(always)]
fn distribute<T>(
    ctx: &Context,
    mut items: impl ExactSizeIterator<Item = (usize, T)> + Clone,
    sorted: &mut [T],
    ends: &mut [u32],
) -> Result<()> {
    ends.fill(0);
    items.clone().for_each(|(class, _)| ends[class] += 1);
    ends.iter_mut()
        .fold(0, |start, count| start + std::mem::replace(count, start));
    while items.len() > 0 {
        ctx.check()?;
        for (class, item) in items.by_ref().take(BETWEEN_CHECKS) {
            let end = &mut ends[class];
            sorted[std::mem::replace(end, *end + 1) as usize] = item;
        }
    }
    Ok(())
}

fn runs(ends: &[u32]) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    ends.iter()
        .map(move |&end| std::mem::replace(&mut start, end as usize)..end as usize)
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
