//! Zeroed lines that the system provides only when they are first written, on whichever thread.

use std::ops::{Deref, DerefMut, Range};

use bytemuck::{cast_slice, cast_slice_mut};

use crate::context::Context;
use crate::error::Result;
use crate::matmul::kernel::{Line, TILE_COLS};

/// Lines that are aligned by hand, since an aligned allocation would be cleared at once. The
/// default value only holds a place, and cannot be read.
#[derive(Default)]
pub(super) struct Lines {
    words: Vec<i32>,
    aligned: Range<usize>,
}

impl Lines {
    pub fn zeroed(ctx: &Context, count: usize) -> Result<Self> {
        let words: Vec<i32> = ctx.zeroed((count + 1).saturating_mul(TILE_COLS))?;
        let start = words.as_ptr().addr().wrapping_neg() % align_of::<Line>() / size_of::<i32>();
        let aligned = start..start + count * TILE_COLS;
        Ok(Self { words, aligned })
    }
}

impl Deref for Lines {
    type Target = [Line];

    fn deref(&self) -> &[Line] {
        cast_slice(&self.words[self.aligned.clone()])
    }
}

impl DerefMut for Lines {
    fn deref_mut(&mut self) -> &mut [Line] {
        cast_slice_mut(&mut self.words[self.aligned.clone()])
    }
}
