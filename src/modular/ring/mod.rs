//! Z/m in three sizes of entry, behind the operations that elimination needs.

mod big;
mod narrow;
mod word;

use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{Entries, Slice};
pub(crate) use {big::BigRing, narrow::NarrowRing, word::WordRing};

/// `base^exponent`. The base is treated as a prime until a pivot shows a factor of it.
#[derive(Clone, Debug)]
pub(crate) struct Modulus {
    pub base: Int,
    pub exponent: usize,
    pub value: Int,
}

/// The ring that serves a modulus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Width {
    Narrow,
    Word,
    Big,
}

impl Modulus {
    pub fn new(base: impl Into<Int>, exponent: usize) -> Self {
        let base = base.into();
        Self {
            value: base.pow(exponent),
            base,
            exponent,
        }
    }

    /// With the exponent one less.
    pub fn lowered(&self) -> Self {
        Self {
            base: self.base.clone(),
            exponent: self.exponent - 1,
            value: &self.value / &self.base,
        }
    }

    pub fn width(&self) -> Width {
        match self.value.to::<u64>() {
            Some(m) if NarrowRing::serves(m) => Width::Narrow,
            Some(m) if m <= word::MAX_MODULUS => Width::Word,
            _ => Width::Big,
        }
    }
}

/// Evaluates `$body` with `$ring` bound to the narrowest ring for `$modulus`.
macro_rules! with_ring {
    ($ctx:expr, $modulus:expr, |$ring:ident| $body:expr) => {{
        use $crate::modular::{BigRing, NarrowRing, Ring, Width, WordRing};
        let modulus = $modulus;
        match modulus.width() {
            Width::Narrow => {
                let $ring = NarrowRing::new($ctx, modulus);
                $body
            }
            Width::Word => {
                let $ring = WordRing::new($ctx, modulus);
                $body
            }
            Width::Big => {
                let $ring = BigRing::new($ctx, modulus);
                $body
            }
        }
    }};
}
pub(crate) use with_ring;

/// Arithmetic on rows of residues in `0..m`.
pub(crate) trait Ring: Sync + Sized {
    type Entry: Clone + Default + PartialEq + From<u8> + Into<Int> + Send + Sync + 'static;
    type Packed: Send + Sync;

    /// Rows are padded, and worked on, in multiples of this many entries.
    const ALIGN: usize;
    /// Up to this many rows are eliminated without products.
    const UNBLOCKED_ROWS: usize;

    fn new(ctx: &Context, modulus: Modulus) -> Self;
    fn modulus(&self) -> &Modulus;

    /// How many pivots to gather for one product.
    fn panel_rows(&self) -> usize;
    /// How many make Strassen's product pay.
    fn strassen_rows(&self) -> usize;
    /// Whether large products go to the matrix unit, where they wait for memory above all.
    fn uses_matrix_unit(&self) -> bool {
        false
    }
    /// About how long this many multiply-adds take in a product.
    fn nanos(&self, products: usize) -> usize;
    /// The memory of an entry.
    fn entry_bytes(&self) -> usize {
        size_of::<Self::Entry>()
    }

    fn zeros(ctx: &Context, len: usize) -> Result<Vec<Self::Entry>>;
    fn reduce(&self, row: Slice<'_>, residues: &mut [Self::Entry]);
    fn lift<'a>(residues: impl Iterator<Item = &'a Self::Entry>) -> Entries;
    /// The first entry that the base does not divide.
    fn find_pivot(&self, row: &[Self::Entry]) -> Option<usize>;
    /// The base must divide every entry.
    fn divide_by_base(&self, row: &[Self::Entry], quotients: &mut [Self::Entry]);
    fn invert(&self, entry: &Self::Entry) -> Option<Self::Entry>;

    fn scale(&self, ctx: &Context, row: &mut [Self::Entry], factor: &Self::Entry) -> Result<()>;
    /// `row -= factor * other`.
    fn subtract_multiple(
        &self,
        ctx: &Context,
        row: &mut [Self::Entry],
        factor: &Self::Entry,
        other: &[Self::Entry],
    ) -> Result<()>;

    /// Prepares at least one row as a right factor.
    fn pack(&self, ctx: &Context, rows: &[&[Self::Entry]]) -> Result<Self::Packed>;
    /// `rows -= left * right`, where `left` holds `rows.len()` rows one after the other.
    fn subtract_product(
        &self,
        ctx: &Context,
        rows: &mut [&mut [Self::Entry]],
        left: &[Self::Entry],
        right: &Self::Packed,
    ) -> Result<()>;
}
