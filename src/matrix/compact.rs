//! Runs of integers in the narrowest type that holds them all.

use std::ops::Range;

use bytemuck::{Pod, cast_slice, cast_slice_mut};

use super::entries::{Entries, Slice};
use super::width::{Width, with_type};
use crate::context::Context;
use crate::error::Result;

const BETWEEN_CHECKS: usize = 1 << 16;
/// The side of the squares in which a matrix is transposed, so that both stay in the first cache.
const TILE: usize = 32;

/// A growable list of integers of 1, 2, 4 or 8 bytes each, or big ones.
#[derive(Clone, Default)]
pub(crate) struct Compact {
    /// Below the full width, its words are just aligned room for the entries.
    buffer: Entries,
    width: Width,
    len: usize,
}

impl Compact {
    /// An empty list with room for `len` of the narrowest entries.
    pub fn with_capacity(ctx: &Context, len: usize) -> Result<Self> {
        Ok(Self {
            buffer: Entries::with_capacity(ctx, Width::One.words_for(len))?,
            ..Self::default()
        })
    }

    pub(super) fn copy(&self, ctx: &Context) -> Result<Self> {
        ctx.require_memory(self.len * self.width as usize)?;
        Ok(self.clone())
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn slice(&self, range: Range<usize>) -> Slice<'_> {
        match (&self.buffer, self.width) {
            (Entries::Words(words), width) if width < Width::Eight => Slice::Short {
                bytes: width.part(cast_slice(words), range),
                width,
            },
            (entries, _) => entries.slice(range),
        }
    }

    pub fn all(&self) -> Slice<'_> {
        self.slice(0..self.len)
    }

    pub fn extend(&mut self, ctx: &Context, more: Slice<'_>) -> Result<()> {
        match more {
            Slice::Words { words, shift: 0 } => self.extend_words(ctx, words),
            _ => match Entries::from(more) {
                Entries::Words(words) => self.extend_words(ctx, &words),
                big => {
                    self.widen(ctx, Width::Eight)?;
                    self.len += big.len();
                    self.buffer.append(ctx, big)
                }
            },
        }
    }

    pub fn extend_words(&mut self, ctx: &Context, more: &[i64]) -> Result<()> {
        self.widen(ctx, Width::holding(more))?;
        let start = self.len;
        self.len += more.len();
        let Entries::Words(words) = &mut self.buffer else {
            return (more.iter()).try_for_each(|&word| self.buffer.push_word(ctx, word));
        };
        lengthen(ctx, words, self.width.words_for(self.len))?;
        store(self.width, words, start, more);
        Ok(())
    }

    /// Widens in place and from the end, so that the entries are never held twice.
    fn widen(&mut self, ctx: &Context, width: Width) -> Result<()> {
        let (Entries::Words(words), true) = (&mut self.buffer, width > self.width) else {
            return Ok(());
        };
        // Room that was made for a number of entries remains room for as many.
        let room = words.capacity() * (width as usize / self.width as usize);
        ctx.grow(words, room - words.len())?;
        lengthen(ctx, words, width.words_for(self.len))?;
        let mut run = Vec::new();
        for start in (0..self.len).step_by(BETWEEN_CHECKS).rev() {
            ctx.check()?;
            let range = start..self.len.min(start + BETWEEN_CHECKS);
            run.clear();
            (self.width).append_as_words(self.width.part(cast_slice(words), range), &mut run);
            store(width, words, start, &run);
        }
        self.width = width;
        Ok(())
    }

    /// Frees the spare room. The error is the list itself, if its entries are narrower than words.
    pub(super) fn into_entries(mut self) -> std::result::Result<Entries, Self> {
        if let Entries::Words(words) = &mut self.buffer {
            words.shrink_to_fit();
        }
        match self.width {
            Width::Eight => Ok(self.buffer),
            _ => Err(self),
        }
    }

    /// Reorders columns into rows, unless the entries are big and the matrix is not square.
    pub(super) fn transpose(&mut self, ctx: &Context, rows: usize, cols: usize) -> Result<bool> {
        assert_eq!(rows.checked_mul(cols), Some(self.len));
        match &mut self.buffer {
            _ if rows.min(cols) <= 1 => {}
            Entries::Big(values) if rows == cols => transpose_square(ctx, values, rows)?,
            Entries::Big(_) => return Ok(false),
            Entries::Words(words) => with_type!(self.width, T => match rows == cols {
                true => transpose_square(ctx, cast_slice_mut::<i64, T>(words), rows)?,
                false => *words = transposed::<T>(ctx, words, rows, cols)?,
            }),
        }
        Ok(true)
    }
}

fn lengthen(ctx: &Context, words: &mut Vec<i64>, len: usize) -> Result<()> {
    ctx.grow(words, len - words.len())?;
    words.resize(len, 0);
    Ok(())
}

/// Writes `values`, which must fit the width, from entry `start` on.
fn store(width: Width, words: &mut [i64], start: usize, values: &[i64]) {
    with_type!(width, T => {
        for (entry, &value) in cast_slice_mut::<i64, T>(words)[start..].iter_mut().zip(values) {
            *entry = value as T;
        }
    });
}

fn transpose_square<T>(ctx: &Context, entries: &mut [T], n: usize) -> Result<()> {
    for top in (0..n).step_by(TILE) {
        ctx.check()?;
        for left in (0..=top).step_by(TILE) {
            for i in top..n.min(top + TILE) {
                (left..i.min(left + TILE)).for_each(|j| entries.swap(i * n + j, j * n + i));
            }
        }
    }
    Ok(())
}

fn transposed<T: Pod>(ctx: &Context, words: &[i64], rows: usize, cols: usize) -> Result<Vec<i64>> {
    let mut result: Vec<i64> = ctx.zeroed(words.len())?;
    let (from, to): (&[T], &mut [T]) = (cast_slice(words), cast_slice_mut(&mut result));
    for top in (0..rows).step_by(TILE) {
        ctx.check()?;
        for j in 0..cols {
            (top..rows.min(top + TILE)).for_each(|i| to[i * cols + j] = from[j * rows + i]);
        }
    }
    Ok(result)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bigint::Int;
    use crate::random::Random;
    use crate::testing::random_matrix;

    #[test]
    fn entries_take_the_narrowest_type_that_holds_them() {
        let ctx = Context::default();
        let mut expected: Vec<i64> = (0..2 * BETWEEN_CHECKS as i64 + 3).map(|x| x % 99).collect();
        for sign in [0, -1] {
            let mut list = Compact::default();
            expected.truncate(2 * BETWEEN_CHECKS + 3);
            list.extend_words(&ctx, &expected).unwrap();
            for bytes in [1, 2, 4] {
                let top = 1 << (8 * bytes - 1);
                for (value, bytes) in [((top - 1) ^ sign, bytes), (top ^ sign, 2 * bytes)] {
                    list.extend_words(&ctx, &[value]).unwrap();
                    expected.push(value);
                    assert_eq!(list.buffer.len(), (expected.len() * bytes).div_ceil(8));
                    assert!(list.all().iter().eq(expected.iter().map(|&x| Int::from(x))));
                }
            }
        }
    }

    #[test]
    fn a_compact_matrix_behaves_like_one_of_words() {
        let (ctx, mut random) = (Context::default(), Random::new(1));
        for (rows, cols) in [(1, 3), (5, 5), (70, 70), (33, 67), (41, 2)] {
            for bits in [5, 13, 29, 50, 70] {
                let a = random_matrix(&mut random, rows, cols, bits);
                let mut list = Compact::default();
                a.nonempty_rows()
                    .for_each(|row| list.extend(&ctx, row).unwrap());
                let turned = list.clone().into_columns(&ctx, cols, rows).unwrap();
                let b = list.into_rows(rows, cols);
                assert_eq!((&b, b.bits()), (&a, a.bits()));
                assert_eq!(turned, a.transposed(&ctx).unwrap());
                assert_eq!(turned, b.transposed(&ctx).unwrap());
                assert_eq!(b.columns(&ctx, 1..cols), a.columns(&ctx, 1..cols));
                if bits < 32 {
                    let [a, b] = [a, b].map(|x| {
                        let rank = crate::rank(&ctx, &x.clone().into());
                        let square = crate::matmul::multiply(&ctx, &turned, &x);
                        (rank, square, crate::elementary_divisors(&ctx, &x.into()))
                    });
                    assert_eq!(a, b);
                }
            }
        }
    }
}
