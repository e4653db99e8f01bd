//! Moduli of any size.

use super::{Modulus, Ring};
use crate::bigint::{Int, bytes_for, invert};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{Entries, Slice};
use crate::modular::integer_product::IntegerFactor;
use crate::modular::tuning::{PANEL_WORDS, STRASSEN_WORDS, UNBLOCKED_BIG_ROWS};

pub(crate) struct BigRing(Modulus);

impl BigRing {
    fn update<T>(
        &self,
        ctx: &Context,
        row: &mut [Int],
        others: impl IntoIterator<Item = T>,
        value: impl Fn(Int, T) -> Int,
    ) -> Result<()> {
        for (j, (entry, other)) in row.iter_mut().zip(others).enumerate() {
            if j % 16 == 0 {
                ctx.check()?;
            }
            *entry = value(std::mem::take(entry), other) % &self.0.value;
            if entry.is_negative() {
                *entry += &self.0.value;
            }
        }
        Ok(())
    }
}

impl Ring for BigRing {
    type Entry = Int;
    type Packed = IntegerFactor;

    const ALIGN: usize = 1;
    const UNBLOCKED_ROWS: usize = UNBLOCKED_BIG_ROWS;

    fn new(_: &Context, modulus: Modulus) -> Self {
        Self(modulus)
    }

    fn modulus(&self) -> &Modulus {
        &self.0
    }

    fn panel_rows(&self) -> usize {
        2 * PANEL_WORDS
    }

    fn strassen_rows(&self) -> usize {
        STRASSEN_WORDS
    }

    fn nanos(&self, products: usize) -> usize {
        products.saturating_mul((self.0.value.bits() as usize / 64 + 1).saturating_pow(2))
    }

    /// A remainder may keep the room of the product that it came from.
    fn entry_bytes(&self) -> usize {
        bytes_for(2 * self.0.value.bits())
    }

    fn zeros(ctx: &Context, len: usize) -> Result<Vec<Int>> {
        ctx.filled(len, Int::ZERO)
    }

    fn reduce(&self, row: Slice<'_>, residues: &mut [Int]) {
        for (entry, value) in residues.iter_mut().zip(row.iter()) {
            *entry = value.mod_floor(&self.0.value);
        }
    }

    fn lift<'a>(residues: impl Iterator<Item = &'a Int>) -> Entries {
        residues.cloned().collect::<Vec<_>>().into()
    }

    fn find_pivot(&self, row: &[Int]) -> Option<usize> {
        row.iter()
            .position(|entry| !entry.is_multiple_of(&self.0.base))
    }

    fn divide_by_base(&self, row: &[Int], quotients: &mut [Int]) {
        for (quotient, entry) in quotients.iter_mut().zip(row) {
            *quotient = entry / &self.0.base;
        }
    }

    fn invert(&self, entry: &Int) -> Option<Int> {
        invert(entry, &self.0.value)
    }

    fn scale(&self, ctx: &Context, row: &mut [Int], factor: &Int) -> Result<()> {
        self.update(ctx, row, std::iter::repeat(factor), |entry, factor| {
            entry * factor
        })
    }

    fn subtract_multiple(
        &self,
        ctx: &Context,
        row: &mut [Int],
        factor: &Int,
        other: &[Int],
    ) -> Result<()> {
        if factor.is_zero() {
            return Ok(());
        }
        self.update(ctx, row, other, |entry, other| entry - factor * other)
    }

    fn pack(&self, ctx: &Context, rows: &[&[Int]]) -> Result<IntegerFactor> {
        let slices: Vec<_> = rows.iter().map(|row| Slice::Big(row)).collect();
        IntegerFactor::new(ctx, &slices, rows[0].len(), self.0.value.bits())
    }

    fn subtract_product(
        &self,
        ctx: &Context,
        rows: &mut [&mut [Int]],
        left: &[Int],
        right: &IntegerFactor,
    ) -> Result<()> {
        let left: Vec<_> = left
            .chunks(left.len() / rows.len())
            .map(Slice::Big)
            .collect();
        right.multiply(ctx, &left, |i, product| {
            self.update(ctx, rows[i], product, |entry, product| entry - product)
        })
    }
}
