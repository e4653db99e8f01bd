//! Runs of integers: words while all of them fit.

use std::borrow::Cow;
use std::ops::Range;

use super::width::Width;
use crate::bigint::{Int, Powers};
use crate::context::Context;
use crate::error::Result;

/// A growable list of integers.
#[derive(Clone, Debug)]
pub(crate) enum Entries {
    Words(Vec<i64>),
    Big(Vec<Int>),
}

/// A borrowed run of integers.
#[derive(Clone, Copy)]
pub(crate) enum Slice<'a> {
    /// Each value is `word >> shift`, which lets a host lend its tagged integers uncopied.
    Words {
        words: &'a [i64],
        shift: u32,
    },
    /// Entries narrower than a word. A loop over many widens them first.
    Short {
        bytes: &'a [u8],
        width: Width,
    },
    Big(&'a [Int]),
}

/// An integer as a sign and borrowed limbs, without leading zeros.
#[derive(Clone, Copy)]
pub(crate) struct Magnitude<'a> {
    pub is_negative: bool,
    pub limbs: &'a [u64],
}

impl Default for Entries {
    fn default() -> Self {
        Self::Words(Vec::new())
    }
}

impl From<Vec<Int>> for Entries {
    fn from(values: Vec<Int>) -> Self {
        match values.iter().map(Int::word).collect() {
            Some(words) => Self::Words(words),
            None => Self::Big(values),
        }
    }
}

impl From<Slice<'_>> for Entries {
    fn from(slice: Slice<'_>) -> Self {
        match slice {
            Slice::Words { words, shift } => {
                Self::Words(words.iter().map(|word| word >> shift).collect())
            }
            Slice::Short { bytes, width } => {
                let mut words = Vec::new();
                width.append_as_words(bytes, &mut words);
                Self::Words(words)
            }
            Slice::Big(values) => values.to_vec().into(),
        }
    }
}

impl Entries {
    /// An empty list with room for `len` words.
    pub fn with_capacity(ctx: &Context, len: usize) -> Result<Self> {
        Ok(Self::Words(ctx.with_capacity(len)?))
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Words(words) => words.len(),
            Self::Big(values) => values.len(),
        }
    }

    pub fn slice(&self, range: Range<usize>) -> Slice<'_> {
        match self {
            Self::Words(words) => Slice::Words {
                words: &words[range],
                shift: 0,
            },
            Self::Big(values) => Slice::Big(&values[range]),
        }
    }

    pub fn all(&self) -> Slice<'_> {
        self.slice(0..self.len())
    }

    /// Empties the list, and keeps its room if that is for words.
    pub fn clear(&mut self) {
        match self {
            Self::Words(words) => words.clear(),
            Self::Big(_) => *self = Self::default(),
        }
    }

    /// Drops so many entries from the front, and keeps the room if that is for words.
    pub fn remove_first(&mut self, count: usize) {
        match self {
            Self::Words(words) => drop(words.drain(..count)),
            Self::Big(values) if count > 0 => *self = values.split_off(count).into(),
            Self::Big(_) => {}
        }
    }

    pub fn into_integers(self) -> Vec<Int> {
        match self {
            Self::Words(words) => words.into_iter().map(Int::from).collect(),
            Self::Big(values) => values,
        }
    }

    #[inline]
    pub fn push_word(&mut self, ctx: &Context, word: i64) -> Result<()> {
        match self {
            Self::Words(words) => ctx.grow(words, 1).map(|()| words.push(word)),
            Self::Big(values) => ctx.grow(values, 1).map(|()| values.push(word.into())),
        }
    }

    pub fn push(&mut self, ctx: &Context, value: Int) -> Result<()> {
        if let (Self::Words(_), Some(word)) = (&self, value.word()) {
            return self.push_word(ctx, word);
        }
        let values = self.widen(ctx)?;
        ctx.grow(values, 1).map(|()| values.push(value))
    }

    /// Appends entry `index` of `source`.
    #[inline]
    pub fn push_from(&mut self, ctx: &Context, source: Slice<'_>, index: usize) -> Result<()> {
        match source.word(index) {
            Some(word) => self.push_word(ctx, word),
            None => self.push(ctx, source.get(index)),
        }
    }

    /// Moves all of `other` to the end.
    pub fn append(&mut self, ctx: &Context, mut other: Self) -> Result<()> {
        if let (Self::Words(words), Self::Words(more)) = (&mut *self, &mut other) {
            return ctx.grow(words, more.len()).map(|()| words.append(more));
        }
        let (values, more) = (self.widen(ctx)?, other.widen(ctx)?);
        ctx.grow(values, more.len()).map(|()| values.append(more))
    }

    /// Goes back to words if all entries fit them.
    pub fn narrow(&mut self) {
        if let Self::Big(values) = self {
            *self = std::mem::take(values).into();
        }
    }

    pub fn widen(&mut self, ctx: &Context) -> Result<&mut Vec<Int>> {
        if let Self::Words(words) = self {
            let mut values = ctx.with_capacity(words.capacity())?;
            for chunk in words.chunks(1 << 16) {
                ctx.check()?;
                values.extend(chunk.iter().map(|&word| Int::from(word)));
            }
            *self = Self::Big(values);
        }
        match self {
            Self::Big(values) => Ok(values),
            Self::Words(_) => unreachable!("widened above"),
        }
    }
}

impl<'a> Slice<'a> {
    pub fn len(self) -> usize {
        match self {
            Self::Words { words, .. } => words.len(),
            Self::Short { bytes, width } => width.count(bytes),
            Self::Big(values) => values.len(),
        }
    }

    pub fn part(self, range: Range<usize>) -> Self {
        match self {
            Self::Words { words, shift } => Self::Words {
                words: &words[range],
                shift,
            },
            Self::Short { bytes, width } => Self::Short {
                bytes: width.part(bytes, range),
                width,
            },
            Self::Big(values) => Self::Big(&values[range]),
        }
    }

    /// The slice itself, or its entries as words in `room` if they are short.
    #[inline]
    pub fn widened(self, room: &'a mut Vec<i64>) -> Self {
        let Self::Short { bytes, width } = self else {
            return self;
        };
        room.clear();
        width.append_as_words(bytes, room);
        Self::Words {
            words: room,
            shift: 0,
        }
    }

    pub fn get(self, index: usize) -> Int {
        match self {
            Self::Words { words, shift } => (words[index] >> shift).into(),
            Self::Short { bytes, width } => width.get(bytes, index).into(),
            Self::Big(values) => values[index].clone(),
        }
    }

    /// The entry, without a copy of its limbs.
    #[inline]
    pub fn view(self, index: usize) -> Cow<'a, Int> {
        match self {
            Self::Words { words, shift } => Cow::Owned((words[index] >> shift).into()),
            Self::Short { bytes, width } => Cow::Owned(width.get(bytes, index).into()),
            Self::Big(values) => Cow::Borrowed(&values[index]),
        }
    }

    /// Limb `k` of the entry, in two's complement.
    #[inline(always)]
    pub fn limb(self, index: usize, k: usize) -> u64 {
        match self {
            Self::Words { words, shift } => {
                (words[index] >> if k == 0 { shift } else { 63 }) as u64
            }
            Self::Short { bytes, width } => {
                (width.get(bytes, index) >> if k == 0 { 0 } else { 63 }) as u64
            }
            Self::Big(values) => values[index].limb(k),
        }
    }

    /// The entry, if it fits a word.
    #[inline]
    pub fn word(self, index: usize) -> Option<i64> {
        match self {
            Self::Words { words, shift } => Some(words[index] >> shift),
            Self::Short { bytes, width } => Some(width.get(bytes, index)),
            Self::Big(values) => values[index].word(),
        }
    }

    #[inline]
    pub fn is_zero(self, index: usize) -> bool {
        match self {
            Self::Words { words, shift } => words[index] >> shift == 0,
            Self::Short { bytes, width } => width.get(bytes, index) == 0,
            Self::Big(values) => values[index].is_zero(),
        }
    }

    pub fn iter(self) -> impl ExactSizeIterator<Item = Int> + 'a {
        (0..self.len()).map(move |index| self.get(index))
    }

    /// An entry modulo the word of these `powers`, which must cover its length.
    #[inline(always)]
    pub fn residue(self, index: usize, powers: &Powers) -> u64 {
        let m = powers.modulus();
        match self.word(index) {
            Some(word) if word.unsigned_abs() < m => {
                (m * u64::from(word < 0)).wrapping_add_signed(word)
            }
            _ => powers.residue(&self.view(index)),
        }
    }

    /// The sum of the absolute values.
    pub fn absolute_sum(self) -> Int {
        match self {
            Self::Words { words, shift } => {
                let sizes = words
                    .iter()
                    .map(|word| i128::from((word >> shift).unsigned_abs()));
                sizes.sum::<i128>().into()
            }
            _ => self.iter().map(|x| x.abs()).sum(),
        }
    }

    pub fn count_nonzero(self) -> usize {
        match self {
            Self::Words { words, shift } => words.iter().filter(|&word| word >> shift != 0).count(),
            Self::Short { .. } => Entries::from(self).all().count_nonzero(),
            Self::Big(values) => values.iter().filter(|value| !value.is_zero()).count(),
        }
    }

    /// A bit for each of at most 64 entries, which is set unless the entry is zero.
    #[inline(always)]
    pub fn nonzero_bits(self) -> u64 {
        match self {
            Self::Words { words, shift } => (words.iter().enumerate())
                .fold(0, |all, (j, word)| all | u64::from(word >> shift != 0) << j),
            _ => (0..self.len()).fold(0, |all, j| all | u64::from(!self.is_zero(j)) << j),
        }
    }

    /// An estimate of the sum of the lengths in bits.
    pub fn total_bits(self) -> u64 {
        match self {
            Self::Words { .. } | Self::Short { .. } => self.len() as u64 * self.bits(),
            Self::Big(values) => values.iter().map(Int::bits).sum(),
        }
    }

    /// The length in bits of the largest absolute value.
    pub fn bits(self) -> u64 {
        match self {
            Self::Words { words, shift } => {
                let all = words
                    .iter()
                    .fold(0, |all, word| all | (word >> shift).unsigned_abs());
                u64::from(u64::BITS - all.leading_zeros())
            }
            Self::Short { .. } => Entries::from(self).all().bits(),
            Self::Big(values) => values.iter().map(Int::bits).max().unwrap_or(0),
        }
    }
}
