//! GAP's lists of integers, read where GAP keeps them. Rows with a long entry are converted only
//! if they are needed whole: a residue is taken straight from GAP's limbs.

use std::mem::MaybeUninit;
use std::sync::{Arc, OnceLock};

use super::lists::{EdimGapKernel, Entry, Lists, TAG_BITS};
use crate::bigint::{Int, Powers, bytes_for, limbs};
use crate::context::Context;
use crate::error::Result;
use crate::ffi::call::{EdimOptions, EdimStatus, answer, array, call, given};
use crate::ffi::matrix_in::EdimMatrix;
use crate::matmul::Kernel;
use crate::matrix::{DenseMatrix, ForeignRows, Magnitude, Slice, SparseMatrix};

const WORDS_PER_TASK: usize = 1 << 16;
/// Fewer entries stay in the cache.
const MIN_LOW_WORDS: usize = 1 << 10;

struct GapRows {
    lists: Lists,
    /// This list is empty if all entries are small; otherwise it has a place for each row that is long.
    converted: Vec<Option<OnceLock<Vec<Int>>>>,
    /// The lowest word of each entry, if there are many and all rows are long. A power of two then
    /// needs no second trip to each entry.
    low_words: Vec<i64>,
    bits: Option<u64>,
}

impl GapRows {
    /// Which rows have an entry without a tag, or `None` if none has. With neither threads nor wide
    /// vectors, this would take a tenth of a large elimination.
    fn untagged(&self, ctx: &Context) -> Result<Option<Vec<bool>>> {
        // Memory delivers four rows side by side in two thirds of the time.
        let any_untagged = |rows: [usize; 4]| {
            let [a, b, c, d] = rows.map(|i| self.lists.words(i));
            let tags = Kernel::of(ctx).vectorised(
                #[inline(always)]
                || {
                    let columns = a.iter().zip(b).zip(c).zip(d);
                    columns.fold(1, |tags, (((a, b), c), d)| tags & a & b & c & d)
                },
            );
            tags == 0
        };
        let rows = self.lists.rows();
        let band = 4 * WORDS_PER_TASK.div_ceil(4 * self.lists.cols().max(1));
        let four_from = |first: usize| [0, 1, 2, 3].map(|k| (first + k).min(rows - 1));
        if rows < band && !(0..rows).step_by(4).map(four_from).any(any_untagged) {
            return Ok(None);
        }
        let mut flags = ctx.filled(rows, false)?;
        ctx.for_each(
            rows * self.lists.cols() / 2,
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
        let len = flags.len() * self.lists.cols();
        let keeps_low = len >= MIN_LOW_WORDS && !flags.contains(&false);
        let mut low_words = ctx.with_capacity(if keeps_low { len } else { 0 })?;
        for (i, &is_long) in flags.iter().enumerate() {
            if i % 16 == 15 || self.lists.cols() > 1000 {
                ctx.check()?;
            }
            let mut small = 0;
            self.lists.prefetch(i);
            for entry in self.lists.entries(i) {
                if let Some(value) = entry.small() {
                    small |= value.unsigned_abs();
                    low_words.extend(keeps_low.then_some(value));
                    continue;
                }
                let Magnitude { is_negative, limbs } = entry.large();
                let Some(&low) = limbs.first() else {
                    return Ok(false);
                };
                let low = if is_negative { low.wrapping_neg() } else { low };
                low_words.extend(keeps_low.then_some(low as i64));
                bits = bits.max(limbs::bits(limbs));
                bytes = bytes.saturating_add(size_of_val(limbs) + 2 * size_of::<u64>());
            }
            bits = bits.max((u64::BITS - small.leading_zeros()).into());
            bytes = bytes.saturating_add(usize::from(is_long) * self.lists.cols() * bytes_for(0));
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
        let words = self.lists.words(index);
        let Some(Some(converted)) = self.converted.get(index) else {
            return Slice::Words {
                words,
                shift: TAG_BITS,
            };
        };
        let convert = |entry: Entry<'_>| {
            if let Some(value) = entry.small() {
                return Int::from(value);
            }
            let Magnitude { is_negative, limbs } = entry.large();
            Int::from_slice(is_negative, limbs)
        };
        Slice::Big(converted.get_or_init(|| self.lists.entries(index).map(convert).collect()))
    }

    fn is_long(&self, index: usize) -> bool {
        matches!(self.converted.get(index), Some(Some(_)))
    }

    fn shorten(&self, index: usize, m: &Powers, words: &mut [i64]) {
        if m.modulus().is_power_of_two() && !self.low_words.is_empty() {
            for (word, low) in words
                .iter_mut()
                .zip(&self.low_words[index * self.lists.cols()..])
            {
                *word = low & (m.modulus() - 1) as i64;
            }
            return;
        }
        self.lists.prefetch(index);
        for (word, entry) in words.iter_mut().zip(self.lists.entries(index)) {
            *word = entry.small().unwrap_or_else(|| {
                let Magnitude { is_negative, limbs } = entry.large();
                m.add_limbs(0, limbs) as i64 * if is_negative { -1 } else { 1 }
            });
        }
    }

    fn bits(&self) -> Option<u64> {
        self.bits
    }
}

/// The matrix whose rows are plain lists of `cols` entries from `starts` on. EDIM_NO_ANSWER if an
/// entry is no integer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_gap_matrix(
    options: Option<&EdimOptions>,
    kernel: EdimGapKernel,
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
            // SAFETY: the glue frees the matrix before GAP runs again.
            lists: unsafe { Lists::new(kernel, starts, cols) },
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
