//! What every ring offers to elimination and to products.

use bytemuck::Pod;

use super::modulus::Modulus;
use crate::bigint::Int;
use crate::context::{Context, costs};
use crate::error::Result;
use crate::matmul::kernel::TILE_COLS;
use crate::matmul::tuning::{STRASSEN_WORDS, UNBLOCKED_ROWS};
use crate::matrix::{Entries, Slice};

/// Arithmetic on rows of residues in `0..m`. A row is a flat run of words, and so is one entry.
pub(crate) trait Ring: Sync + Sized {
    type Word: Copy + Default + PartialEq + From<u8> + Into<Int> + Pod + Send + Sync + 'static;
    type Packed: Send + Sync;

    /// Rows are padded, and worked on, in multiples of this many entries.
    const ALIGN: usize = TILE_COLS;
    /// Up to this many rows are eliminated without products.
    const UNBLOCKED_ROWS: usize = UNBLOCKED_ROWS;

    fn new(ctx: &Context, modulus: Modulus) -> Self;
    fn modulus(&self) -> &Modulus;

    /// The words of an entry, lowest first.
    #[inline(always)]
    fn width(&self) -> usize {
        1
    }
    /// How many pivots to gather for one product.
    fn panel_rows(&self) -> usize;
    /// How many pivots make Strassen's product pay.
    fn strassen_rows(&self) -> usize {
        STRASSEN_WORDS
    }
    /// Whether large products go to the matrix unit, where they wait for memory above all.
    fn uses_matrix_unit(&self) -> bool {
        false
    }
    /// Whether its product takes levels of Strassen's by itself.
    fn fuses(&self) -> bool {
        false
    }
    /// The multiply-adds of the microkernel for one in this ring.
    fn planes(&self) -> usize;
    /// The approximate time of this many multiply-adds in a task of a product.
    fn nanos(&self, ctx: &Context, products: usize) -> usize {
        costs::thin_product(ctx, products.saturating_mul(self.planes()))
    }

    fn reduce(&self, row: Slice<'_>, residues: &mut [Self::Word]);
    /// The representative of one entry.
    #[inline]
    fn value(&self, entry: &[Self::Word]) -> Int {
        entry[0].into()
    }
    /// The representatives of a row.
    fn lift(&self, row: &[Self::Word]) -> Entries;
    /// The residue of one integer.
    fn entry(&self, value: &Int) -> Vec<Self::Word> {
        let mut entry = vec![Self::Word::default(); self.width()];
        self.reduce(Slice::Big(std::slice::from_ref(value)), &mut entry);
        entry
    }
    /// The first entry that the base does not divide.
    fn find_pivot(&self, row: &[Self::Word]) -> Option<usize>;
    /// Divides by the base, which must divide every entry. Entries of `quotients` may be narrower,
    /// if they fit.
    fn divide_by_base(&self, row: &[Self::Word], quotients: &mut [Self::Word]);
    /// Replaces a unit by its inverse, and says whether it is one.
    fn invert(&self, entry: &mut [Self::Word]) -> bool;

    /// `row -= factor * other`, or without `other`, `row *= factor`.
    fn update(
        &self,
        ctx: &Context,
        row: &mut [Self::Word],
        factor: &[Self::Word],
        other: Option<&[Self::Word]>,
    ) -> Result<()>;

    /// `row -= factor * other`.
    #[inline]
    fn subtract_multiple(
        &self,
        ctx: &Context,
        row: &mut [Self::Word],
        factor: &[Self::Word],
        other: &[Self::Word],
    ) -> Result<()> {
        if factor.iter().all(|&word| word == 0.into()) {
            return Ok(());
        }
        self.update(ctx, row, factor, Some(other))
    }

    /// `row *= factor`.
    fn scale(&self, ctx: &Context, row: &mut [Self::Word], factor: &[Self::Word]) -> Result<()> {
        self.update(ctx, row, factor, None)
    }

    /// Prepares at least one row as a right factor.
    fn pack(&self, ctx: &Context, rows: &[&[Self::Word]]) -> Result<Self::Packed>;
    /// `rows -= left * right`, where `left` holds `rows.len()` rows one after the other.
    fn subtract_product(
        &self,
        ctx: &Context,
        rows: &mut [&mut [Self::Word]],
        left: &[Self::Word],
        right: &Self::Packed,
    ) -> Result<()>;
}

/// Sets each entry of `row` to `step(start, x)`: with itself and the entry of `other`, or without
/// `other`, with zero and itself.
#[inline(always)]
pub(super) fn update_each<T: Copy + Default>(
    row: &mut [T],
    other: Option<&[T]>,
    step: impl Fn(T, T) -> T,
) {
    match other {
        Some(other) => {
            for (entry, &x) in row.iter_mut().zip(other) {
                *entry = step(*entry, x);
            }
        }
        None => {
            for entry in row {
                *entry = step(T::default(), *entry);
            }
        }
    }
}
