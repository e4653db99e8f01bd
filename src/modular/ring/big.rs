//! Moduli of any size.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::{Modulus, Ring};
use crate::bigint::{bytes_for, invert};
use crate::matrix::{Entries, Slice};
use crate::modular::integer_product::IntegerFactor;
use crate::modular::tuning::{PANEL_WORDS, STRASSEN_WORDS, UNBLOCKED_BIG_ROWS};
use crate::{Context, Result};

pub(crate) struct BigRing(Modulus);

impl BigRing {
    fn update<T>(
        &self,
        ctx: &Context,
        row: &mut [BigInt],
        others: impl IntoIterator<Item = T>,
        value: impl Fn(BigInt, T) -> BigInt,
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
    type Entry = BigInt;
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

    fn zeros(ctx: &Context, len: usize) -> Result<Vec<BigInt>> {
        ctx.filled(len, BigInt::ZERO)
    }

    fn reduce(&self, row: Slice<'_>, residues: &mut [BigInt]) {
        for (entry, value) in residues.iter_mut().zip(row.iter()) {
            *entry = value.mod_floor(&self.0.value);
        }
    }

    fn lift<'a>(residues: impl Iterator<Item = &'a BigInt>) -> Entries {
        residues.cloned().collect::<Vec<_>>().into()
    }

    fn find_pivot(&self, row: &[BigInt]) -> Option<usize> {
        row.iter()
            .position(|entry| !entry.is_multiple_of(&self.0.base))
    }

    fn divide_by_base(&self, row: &[BigInt], quotients: &mut [BigInt]) {
        for (quotient, entry) in quotients.iter_mut().zip(row) {
            *quotient = entry / &self.0.base;
        }
    }

    fn invert(&self, entry: &BigInt) -> Option<BigInt> {
        invert(entry, &self.0.value)
    }

    fn scale(&self, ctx: &Context, row: &mut [BigInt], factor: &BigInt) -> Result<()> {
        self.update(ctx, row, std::iter::repeat(factor), |entry, factor| {
            entry * factor
        })
    }

    fn subtract_multiple(
        &self,
        ctx: &Context,
        row: &mut [BigInt],
        factor: &BigInt,
        other: &[BigInt],
    ) -> Result<()> {
        if factor.is_zero() {
            return Ok(());
        }
        self.update(ctx, row, other, |entry, other| entry - factor * other)
    }

    fn pack(&self, ctx: &Context, rows: &[&[BigInt]]) -> Result<IntegerFactor> {
        let slices: Vec<_> = rows.iter().map(|row| Slice::Big(row)).collect();
        IntegerFactor::new(ctx, &slices, rows[0].len(), self.0.value.bits())
    }

    fn subtract_product(
        &self,
        ctx: &Context,
        rows: &mut [&mut [BigInt]],
        left: &[BigInt],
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
