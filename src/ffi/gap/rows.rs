//! GAP's lists of integers, read where GAP keeps them. Rows with a long entry are converted only
//! if they are needed whole: a residue is taken straight from GAP's limbs.

use std::mem::MaybeUninit;
use std::sync::{Arc, OnceLock};

use crate::bigint::{Int, Powers, bytes_for, limbs};
use crate::context::Context;
use crate::error::Result;
use crate::ffi::call::{EdimOptions, EdimStatus, answer, array, call, given};
use crate::ffi::integer::EdimInteger;
use crate::ffi::matrix_in::EdimMatrix;
use crate::matmul::Kernel;
use crate::matrix::{DenseMatrix, ForeignRows, Magnitude, Slice, SparseMatrix};

/// A small integer is its value, shifted by this and tagged with a 1.
const TAG_BITS: u32 = 2;
const WORDS_PER_TASK: usize = 1 << 16;
/// Fewer entries stay in the cache.
const MIN_LOW_WORDS: usize = 1 << 10;

unsafe extern "C" {
    /// The limbs of an entry of a list, or none unless it is a large integer. It only reads.
    ///
    /// cbindgen:ignore
    fn edim_gap_limbs(entry: i64) -> EdimInteger;

    /// Starts loading the large integers among `len` entries of a list.
    ///
    /// cbindgen:ignore
    fn edim_gap_prefetch(entries: *const i64, len: usize);
}

struct GapRows {
    starts: Vec<*const i64>,
    cols: usize,
    /// Empty if all entries are small; otherwise there is a place for each row that is long.
    converted: Vec<Option<OnceLock<Vec<Int>>>>,
    /// The lowest word of each entry, if there are many and all rows are long. A power of two then
    /// needs no second trip to each entry.
    low_words: Vec<i64>,
    bits: Option<u64>,
}

// SAFETY: the rows are only read, and GAP neither runs nor moves them while an operation computes.
unsafe impl Send for GapRows {}
// SAFETY: as above.
unsafe impl Sync for GapRows {}

impl GapRows {
    fn words(&self, index: usize) -> &[i64] {
        // SAFETY: the glue gives the start of a plain list of this length.
        unsafe { std::slice::from_raw_parts(self.starts[index], self.cols) }
    }

    fn prefetch(&self, index: usize) {
        // SAFETY: these are the entries of a list.
        unsafe { edim_gap_prefetch(self.starts[index], self.cols) };
    }

    /// The sign and limbs of an entry without a tag. There are none if it is no integer.
    fn limbs(&self, entry: i64) -> (bool, &[u64]) {
        // SAFETY: `entry` is from one of the rows, and its limbs stay where they are like these.
        // The pointer is never null. With a branch for the empty case here, Rust 1.95 at opt-level 1
        // drops the caller's test for it.
        unsafe {
            let EdimInteger { limbs, size } = edim_gap_limbs(entry);
            (
                size < 0,
                std::slice::from_raw_parts(limbs, size.unsigned_abs()),
            )
        }
    }

    /// Which rows have an entry without a tag, or `None` if none has. With neither threads nor wide
    /// vectors, this would take a tenth of a large elimination.
    fn untagged(&self, ctx: &Context) -> Result<Option<Vec<bool>>> {
        // Memory delivers four rows side by side in two thirds of the time.
        let any_untagged = |rows: [usize; 4]| {
            let [a, b, c, d] = rows.map(|i| self.words(i));
            let tags = Kernel::of(ctx).vectorised(
                #[inline(always)]
                || {
                    let columns = a.iter().zip(b).zip(c).zip(d);
                    columns.fold(1, |tags, (((a, b), c), d)| tags & a & b & c & d)
                },
            );
            tags == 0
        };
        let rows = self.starts.len();
        let band = 4 * WORDS_PER_TASK.div_ceil(4 * self.cols.max(1));
        let four_from = |first: usize| [0, 1, 2, 3].map(|k| (first + k).min(rows - 1));
        if rows < band && !(0..rows).step_by(4).map(four_from).any(any_untagged) {
            return Ok(None);
        }
        let mut flags = ctx.filled(rows, false)?;
        ctx.for_each(
            rows * self.cols / 2,
            flags.chunks_mut(band).enumerate(),
            |(index, flags)| {
                for (first, flags) in (index * band..).step_by(4).zip(flags.chunks_mut(4)) {
                    if any_untagged(four_from(first)) {
                        for (i, flag) in (first..).zip(flags) {
                            *flag = any_untagged([i; 4]);
                        }
                    }
                }
                Ok(())
            },
        )?;
        Ok(flags.contains(&true).then_some(flags))
    }

    /// Finds the long rows and the longest entry, and says whether all entries are integers.
    fn inspect(&mut self, ctx: &Context) -> Result<bool> {
        let Some(flags) = self.untagged(ctx)? else {
            return Ok(true);
        };
        let (mut bits, mut bytes) = (0, 0usize);
        let len = flags.len() * self.cols;
        let keeps_low = len >= MIN_LOW_WORDS && !flags.contains(&false);
        let mut low_words = ctx.with_capacity(if keeps_low { len } else { 0 })?;
        for (i, &is_long) in flags.iter().enumerate() {
            if i % 16 == 15 || self.cols > 1000 {
                ctx.check()?;
            }
            let mut small = 0;
            self.prefetch(i);
            for &entry in self.words(i) {
                if entry & 1 == 1 {
                    small |= (entry >> TAG_BITS).unsigned_abs();
                    low_words.extend(keeps_low.then_some(entry >> TAG_BITS));
                    continue;
                }
                let (is_negative, limbs) = self.limbs(entry);
                let Some(&low) = limbs.first() else {
                    return Ok(false);
                };
                let low = if is_negative { low.wrapping_neg() } else { low };
                low_words.extend(keeps_low.then_some(low as i64));
                bits = bits.max(limbs::bits(limbs));
                bytes = bytes.saturating_add(size_of_val(limbs) + 2 * size_of::<u64>());
            }
            bits = bits.max((u64::BITS - small.leading_zeros()).into());
            bytes = bytes.saturating_add(usize::from(is_long) * self.cols * bytes_for(0));
        }
        // A conversion cannot fail, so its memory is asked for now.
        ctx.require_memory(bytes)?;
        self.converted =
            ctx.collect(flags.into_iter().map(|is_long| is_long.then(OnceLock::new)))?;
        (self.bits, self.low_words) = (Some(bits), low_words);
        Ok(true)
    }
}

impl ForeignRows for GapRows {
    fn row(&self, index: usize) -> Slice<'_> {
        let words = self.words(index);
        let Some(Some(converted)) = self.converted.get(index) else {
            return Slice::Words {
                words,
                shift: TAG_BITS,
            };
        };
        let convert = |&entry: &i64| {
            if entry & 1 == 1 {
                return Int::from(entry >> TAG_BITS);
            }
            let (negative, limbs) = self.limbs(entry);
            Int::from_slice(negative, limbs)
        };
        Slice::Big(converted.get_or_init(|| words.iter().map(convert).collect()))
    }

    fn is_long(&self, index: usize) -> bool {
        matches!(self.converted.get(index), Some(Some(_)))
    }

    fn lend<'a>(&'a self, index: usize, small: &'a mut [u64], list: &mut Vec<Magnitude<'a>>) {
        let entries = self.words(index).iter().zip(small.chunks_mut(1));
        list.extend(entries.map(|(&entry, room)| {
            room[0] = (entry >> TAG_BITS).unsigned_abs();
            let (is_negative, limbs) = match entry & 1 {
                0 => self.limbs(entry),
                _ => (entry < 0, &room[..usize::from(room[0] != 0)]),
            };
            Magnitude { is_negative, limbs }
        }));
    }

    fn shorten(&self, index: usize, m: &Powers, words: &mut [i64]) {
        if m.modulus().is_power_of_two() && !self.low_words.is_empty() {
            for (word, low) in words.iter_mut().zip(&self.low_words[index * self.cols..]) {
                *word = low & (m.modulus() - 1) as i64;
            }
            return;
        }
        self.prefetch(index);
        for (word, &entry) in words.iter_mut().zip(self.words(index)) {
            *word = entry >> TAG_BITS;
            if entry & 1 == 0 {
                let (negative, limbs) = self.limbs(entry);
                *word = m.add_limbs(0, limbs) as i64 * if negative { -1 } else { 1 };
            }
        }
    }

    fn bits(&self) -> Option<u64> {
        self.bits
    }
}

/// The matrix whose rows are plain lists of `cols` entries from `starts` on. EDIM_NO_ANSWER if an
/// entry is no integer.
///
/// cbindgen:ignore
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_gap_matrix(
    options: Option<&EdimOptions>,
    rows: usize,
    cols: usize,
    starts: *const *const i64,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    call(options, |ctx| {
        let result = given("result", result)?;
        SparseMatrix::check_shape(rows, cols)?;
        // SAFETY: the glue gives a start for each row.
        let starts = ctx.collect(unsafe { array("starts", starts, rows) }?.iter().copied())?;
        let mut source = GapRows {
            starts,
            cols,
            converted: Vec::new(),
            low_words: Vec::new(),
            bits: None,
        };
        answer(source.inspect(ctx)?.then_some(()), "an entry is no integer")?;
        let lent = DenseMatrix::foreign(rows, cols, Arc::new(source));
        result.write(Box::new(EdimMatrix(lent.into())));
        Ok(())
    })
}
