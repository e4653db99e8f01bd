//! Rows of integers, and their way from and to matrices.

use std::ops::{Deref, DerefMut};

use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{DenseMatrix, Entries, Slice};

/// A row. Entries past its end are zero.
#[derive(Clone, Default)]
pub(super) struct Vector(pub Vec<Int>);

impl Deref for Vector {
    type Target = Vec<Int>;

    fn deref(&self) -> &Vec<Int> {
        &self.0
    }
}

impl DerefMut for Vector {
    fn deref_mut(&mut self) -> &mut Vec<Int> {
        &mut self.0
    }
}

impl From<Slice<'_>> for Vector {
    fn from(row: Slice<'_>) -> Self {
        Self(row.iter().collect())
    }
}

impl Vector {
    pub fn zeros(len: usize) -> Self {
        Self(vec![Int::default(); len])
    }

    /// Row `index` of an identity matrix.
    pub fn unit(index: usize) -> Self {
        let mut unit = Self::zeros(index + 1);
        unit[index] = 1.into();
        unit
    }

    pub fn negate(&mut self) {
        self.iter_mut().for_each(Int::negate);
    }

    /// `self -= q * other`, where `other` is zero before `start`. Returns the work done, in
    /// products of two limbs.
    pub fn sub_mul(&mut self, q: &Int, other: &Self, start: usize) -> usize {
        if self.len() < other.len() {
            self.resize(other.len(), Int::default());
        }
        let mut limbs = 0;
        for (y, x) in self.iter_mut().zip(other.iter()).skip(start) {
            limbs += x.limbs();
            if !x.is_zero() {
                y.sub_mul(q, x);
            }
        }
        limbs * q.limbs()
    }

    pub fn dot(&self, other: &Self) -> Int {
        let mut sum = Int::default();
        for (x, y) in self.iter().zip(other.iter()) {
            sum.add_mul(x, y);
        }
        sum
    }
}

/// The matrix with these rows, which are freed on the way.
pub(super) fn to_matrix(ctx: &Context, rows: Vec<Vector>, cols: usize) -> Result<DenseMatrix> {
    let count = rows.len();
    let mut entries = Entries::with_capacity(ctx, count.saturating_mul(cols))?;
    for mut row in rows {
        ctx.check()?;
        for entry in row.iter_mut() {
            entries.push(ctx, std::mem::take(entry))?;
        }
        (row.len()..cols).try_for_each(|_| entries.push_word(ctx, 0))?;
    }
    Ok(DenseMatrix::new(count, cols, entries))
}

/// Fails unless a matrix of this shape fits in memory as rows of [`Int`].
pub(super) fn require_room(ctx: &Context, rows: usize, cols: usize) -> Result<()> {
    let row = cols.saturating_add(1).saturating_mul(size_of::<Int>());
    ctx.require_memory(rows.saturating_mul(row))
}
