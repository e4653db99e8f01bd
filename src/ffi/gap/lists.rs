//! GAP's plain lists, where GAP keeps them. Only this file turns an entry into an address.

use crate::ffi::integer::EdimInteger;
use crate::matrix::Magnitude;

/// A small integer is its value, shifted by this and tagged with a 1.
pub(super) const TAG_BITS: u32 = 2;

/// What only the glue can do, since it needs GAP's headers. Both functions only read, on any thread.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct EdimGapKernel {
    /// The limbs of an entry of a list, or none unless it is a large integer. They are never null.
    pub limbs: unsafe extern "C" fn(entry: i64) -> EdimInteger,
    /// Starts loading the large integers among `len` entries of a list.
    pub prefetch: unsafe extern "C" fn(entries: *const i64, len: usize),
}

/// Plain lists of one length.
pub(super) struct Lists {
    kernel: EdimGapKernel,
    starts: Vec<*const i64>,
    cols: usize,
}

// SAFETY: the lists are only read, and GAP neither runs nor moves them while this value lives.
unsafe impl Send for Lists {}
// SAFETY: as above.
unsafe impl Sync for Lists {}

impl Lists {
    /// Each start must be that of `cols` entries of a plain list, and GAP must not run or allocate
    /// until the last use of the result.
    pub unsafe fn new(kernel: EdimGapKernel, starts: Vec<*const i64>, cols: usize) -> Self {
        Self {
            kernel,
            starts,
            cols,
        }
    }

    pub fn rows(&self) -> usize {
        self.starts.len()
    }

    pub fn cols(&self) -> usize {
        self.cols
    }

    pub fn words(&self, index: usize) -> &[i64] {
        // SAFETY: the promise to `new`.
        unsafe { std::slice::from_raw_parts(self.starts[index], self.cols) }
    }

    pub fn entries(&self, index: usize) -> impl Iterator<Item = Entry<'_>> {
        let kernel = &self.kernel;
        self.words(index)
            .iter()
            .map(move |&word| Entry { word, kernel })
    }

    pub fn prefetch(&self, index: usize) {
        // SAFETY: these are the entries of a list.
        unsafe { (self.kernel.prefetch)(self.starts[index], self.cols) };
    }
}

/// An entry of one of the lists. It may be any object, or a hole.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    word: i64,
    kernel: &'a EdimGapKernel,
}

impl<'a> Entry<'a> {
    pub fn small(self) -> Option<i64> {
        (self.word & 1 == 1).then_some(self.word >> TAG_BITS)
    }

    /// The sign and limbs of a large integer. Any other entry has no limbs.
    pub fn large(self) -> Magnitude<'a> {
        // SAFETY: only `Lists::entries` makes an entry, and its limbs stay in place like the lists.
        unsafe { (self.kernel.limbs)(self.word).borrow() }
    }
}
