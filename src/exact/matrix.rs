//! The mutable integer matrix, and the row operations of elimination over Z.

use std::ops::{Deref, DerefMut};

use crate::bigint::{Int, bezout};
use crate::context::{Context, Meter};
use crate::error::Result;
use crate::matrix::{DenseMatrix, Entries, Slice};

/// A row. Entries past its end are zero.
#[derive(Clone, Default)]
pub(crate) struct IntRow(pub Vec<Int>);

impl Deref for IntRow {
    type Target = Vec<Int>;

    fn deref(&self) -> &Vec<Int> {
        &self.0
    }
}

impl DerefMut for IntRow {
    fn deref_mut(&mut self) -> &mut Vec<Int> {
        &mut self.0
    }
}

impl From<Slice<'_>> for IntRow {
    fn from(row: Slice<'_>) -> Self {
        Self(row.iter().collect())
    }
}

impl IntRow {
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

/// A matrix that is changed row by row.
pub(crate) struct IntMatrix {
    pub rows: Vec<IntRow>,
    pub cols: usize,
}

impl IntMatrix {
    pub fn new(rows: Vec<IntRow>, cols: usize) -> Self {
        Self { rows, cols }
    }

    pub fn from_fn(
        ctx: &Context,
        (rows, cols): (usize, usize),
        entry: impl Fn(usize, usize) -> Int,
    ) -> Result<Self> {
        Self::require_room(ctx, rows, cols)?;
        let mut meter = Meter::new(ctx);
        let row = |i| {
            let row = IntRow((0..cols).map(|j| entry(i, j)).collect());
            meter.spend(row.iter().map(Int::limbs).sum()).map(|()| row)
        };
        Ok(Self::new((0..rows).map(row).collect::<Result<_>>()?, cols))
    }

    pub fn of(ctx: &Context, a: &DenseMatrix) -> Result<Self> {
        Self::require_room(ctx, a.rows(), a.cols())?;
        let mut meter = Meter::new(ctx);
        let rows = (0..a.rows()).map(|i| meter.spend(a.cols()).map(|()| a.row(i).into()));
        Ok(Self::new(rows.collect::<Result<_>>()?, a.cols()))
    }

    /// Fails unless a matrix of this shape fits in memory.
    pub fn require_room(ctx: &Context, rows: usize, cols: usize) -> Result<()> {
        let row = cols.saturating_add(1).saturating_mul(size_of::<Int>());
        ctx.require_memory(rows.saturating_mul(row))
    }

    /// The rows are freed on the way.
    pub fn into_dense(self, ctx: &Context) -> Result<DenseMatrix> {
        let (count, cols, mut meter) = (self.rows.len(), self.cols, Meter::new(ctx));
        let mut entries = Entries::with_capacity(ctx, count.saturating_mul(cols))?;
        for mut row in self.rows {
            meter.spend(cols + 1)?;
            for entry in row.iter_mut() {
                entries.push(ctx, std::mem::take(entry))?;
            }
            (row.len()..cols).try_for_each(|_| entries.push_word(ctx, 0))?;
        }
        Ok(DenseMatrix::new(count, cols, entries))
    }

    pub fn transposed(self, ctx: &Context) -> Result<Self> {
        let (count, mut meter) = (self.rows.len(), Meter::new(ctx));
        Self::require_room(ctx, self.cols, count)?;
        let mut columns = vec![IntRow::zeros(count); self.cols];
        for (i, row) in self.rows.into_iter().enumerate() {
            meter.spend(row.len())?;
            (columns.iter_mut().zip(row.0)).for_each(|(column, entry)| column[i] = entry);
        }
        Ok(Self::new(columns, count))
    }
}

/// The unimodular operation on two rows that turns their entries in one column into their gcd and 0.
pub(crate) struct GcdStep {
    pub gcd: Int,
    /// The two entries over their gcd.
    pub cofactors: [Int; 2],
    /// The weights of the two entries in their gcd.
    weights: [Int; 2],
}

impl GcdStep {
    /// Neither entry may be zero.
    pub fn new(pivot: &Int, entry: &Int) -> Self {
        let (gcd, t, s) = bezout(&entry.abs(), &pivot.abs());
        Self {
            cofactors: [pivot / &gcd, entry / &gcd],
            weights: [s * pivot.signum(), t * entry.signum()],
            gcd,
        }
    }

    /// Applies the step to an entry `x` of the pivot row, and to the entry `y` below that.
    #[inline]
    pub fn apply(&self, x: &mut Int, y: &mut Int) {
        let ([s, t], [a, b]) = (&self.weights, &self.cofactors);
        let (mut sum, mut difference) = (s * &*x, a * &*y);
        sum.add_mul(t, y);
        difference.sub_mul(b, x);
        (*x, *y) = (sum, difference);
    }
}
