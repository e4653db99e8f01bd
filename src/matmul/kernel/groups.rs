//! The layout for tiles that are done in subtiles: words go in groups of two, and the groups of all
//! left rows lie side by side, so that one pointer follows them.

use bytemuck::{cast_slice, cast_slice_mut};

use super::tile::Line;

pub(super) const GROUP_WORDS: usize = 2;

pub(super) type Group<T> = [T; GROUP_WORDS];

/// Interleaves the groups of `rows` runs that lie one after the other.
#[inline(always)]
pub(super) fn interleave(band: &mut [i32], rows: usize, scratch: &mut Vec<i32>) {
    scratch.clear();
    scratch.extend_from_slice(band);
    let (runs, band): (&[Group<i32>], &mut [Group<i32>]) =
        (cast_slice(scratch), cast_slice_mut(band));
    for (i, run) in runs.chunks_exact(runs.len() / rows).enumerate() {
        for (place, &group) in band.chunks_exact_mut(rows).zip(run) {
            place[i] = group;
        }
    }
}

/// The factors of a tile of `ROWS` rows, by group.
#[derive(Clone, Copy)]
pub(super) struct Groups<'a, const ROWS: usize> {
    left: &'a [[Group<i32>; ROWS]],
    right: &'a [Group<Line>],
}

impl<'a, const ROWS: usize> Groups<'a, ROWS> {
    #[inline(always)]
    pub fn new(left: &'a [i32], right: &'a [Line]) -> Self {
        Self {
            left: cast_slice(&left[..ROWS * right.len()]),
            right: cast_slice(right),
        }
    }

    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = (&'a [Group<i32>; ROWS], &'a Group<Line>)> {
        self.left.iter().zip(self.right)
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub fn chunks(self, len: usize) -> impl Iterator<Item = Self> {
        let chunks = self.left.chunks(len).zip(self.right.chunks(len));
        chunks.map(|(left, right)| Self { left, right })
    }
}
