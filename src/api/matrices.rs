//! Making, printing, measuring and transposing matrices.

use std::fmt::{self, Display, Formatter};
use std::sync::OnceLock;

use num_bigint::BigInt;

use crate::bigint::Int;
use crate::context::{Context, with_default_floats};
use crate::error::{Error, Result};
use crate::matrix::{DenseMatrix, Matrix, RationalMatrix, SparseMatrix};

impl Matrix {
    /// The length in bits of the largest absolute value of an entry.
    pub fn entry_bits(&self) -> u64 {
        match self {
            Self::Dense(dense) => dense.bits(),
            Self::Sparse(sparse) => sparse.values().bits(),
        }
    }

    /// The transpose, in the same storage.
    pub fn transpose(&self, ctx: &Context) -> Result<Self> {
        match self {
            Self::Dense(dense) => dense.transpose(ctx).map(Self::Dense),
            Self::Sparse(sparse) => sparse.transpose(ctx).map(Self::Sparse),
        }
    }
}

impl DenseMatrix {
    /// The matrix with these rows, or an error unless they are equally long.
    pub fn try_from_rows<T: Into<BigInt>>(rows: Vec<Vec<T>>) -> Result<Self> {
        let (count, cols) = (rows.len(), rows.first().map_or(0, Vec::len));
        if let Some(i) = rows.iter().position(|row| row.len() != cols) {
            let len = rows[i].len();
            let problem =
                format!("must be equally long: row 0 has {cols} entries, row {i} has {len}");
            return Err(Error::argument("rows", problem));
        }
        let entries = rows.into_iter().flatten().map(|x| Int::from(&x.into()));
        Ok(Self::new(count, cols, Vec::from_iter(entries).into()))
    }

    /// The transpose.
    pub fn transpose(&self, ctx: &Context) -> Result<Self> {
        with_default_floats(|| self.transposed(ctx))
    }
}

impl SparseMatrix {
    /// The transpose.
    pub fn transpose(&self, ctx: &Context) -> Result<Self> {
        with_default_floats(|| self.transposed(ctx))
    }
}

impl RationalMatrix {
    /// The integer matrix that is this one times its [`Self::common_denominator`].
    pub fn times_common_denominator(&self, ctx: &Context) -> Result<DenseMatrix> {
        with_default_floats(|| {
            let cofactor =
                |denominator| ctx.check().map(|()| &self.common_denominator / denominator);
            let cofactors = self.denominators.iter().map(cofactor);
            let cofactors = cofactors.collect::<Result<Vec<Int>>>()?;
            let cols = self.numerators.cols();
            self.numerators.map(ctx, |i, j, numerator| {
                numerator * &cofactors[self.denominator_index[i * cols + j] as usize]
            })
        })
    }

    /// The transpose.
    pub fn transpose(&self, ctx: &Context) -> Result<Self> {
        let (rows, cols) = (self.numerators.rows(), self.numerators.cols());
        let index = (0..rows * cols).map(|k| self.denominator_index[k % rows * cols + k / rows]);
        Ok(Self {
            numerators: self.numerators.transpose(ctx)?,
            denominators: self.denominators.clone(),
            denominator_index: ctx.collect(index)?,
            common_denominator: self.common_denominator.clone(),
            exported: OnceLock::new(),
        })
    }
}

/// The matrix with these rows. Panics where [`DenseMatrix::try_from_rows`] gives an error.
impl<T: Into<BigInt>> From<Vec<Vec<T>>> for DenseMatrix {
    fn from(rows: Vec<Vec<T>>) -> Self {
        Self::try_from_rows(rows).unwrap_or_else(|error| panic!("{error}"))
    }
}

/// The dense matrix with these rows. Panics unless they are equally long.
impl<T: Into<BigInt>> From<Vec<Vec<T>>> for Matrix {
    fn from(rows: Vec<Vec<T>>) -> Self {
        Self::Dense(rows.into())
    }
}

/// The nonzero entries of these rows. Panics unless they are equally long.
impl<T: Into<BigInt>> From<Vec<Vec<T>>> for SparseMatrix {
    fn from(rows: Vec<Vec<T>>) -> Self {
        let dense = rows.into();
        let sparse = with_default_floats(|| Self::from_dense(&Context::default(), &dense));
        sparse.unwrap_or_else(|error| panic!("{error}"))
    }
}

/// Writes a list of rows. `entry` is asked for each position, row after row.
fn write_rows(
    f: &mut Formatter<'_>,
    (rows, cols): (usize, usize),
    entry: &mut dyn FnMut(usize, usize) -> String,
) -> fmt::Result {
    let between_rows = if f.alternate() { ",\n " } else { ", " };
    let width = f.width().unwrap_or(0);
    f.write_str("[")?;
    for i in 0..rows {
        write!(f, "{}[", if i == 0 { "" } else { between_rows })?;
        for j in 0..cols {
            let text = with_default_floats(|| entry(i, j));
            write!(f, "{}{text:>width$}", if j == 0 { "" } else { ", " })?;
        }
        f.write_str("]")?;
    }
    f.write_str("]")
}

/// Prints `[[1, 2], [3, 4]]`. With `{:#}` each row has its own line, and a width pads each entry.
impl Display for Matrix {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dense(dense) => dense.fmt(f),
            Self::Sparse(sparse) => sparse.fmt(f),
        }
    }
}

/// Prints as [`Matrix`] does.
impl Display for DenseMatrix {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_rows(f, (self.rows(), self.cols()), &mut |i, j| {
            self.get(i, j).to_string()
        })
    }
}

/// Prints as [`Matrix`] does, with all zeros.
impl Display for SparseMatrix {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut entries = self.entries().peekable();
        write_rows(f, (self.rows(), self.cols()), &mut |i, j| {
            let stored = entries.next_if(|&(row, col, _)| (row, col) == (i, j));
            stored.map_or(BigInt::ZERO, |(.., value)| value).to_string()
        })
    }
}

/// Prints as [`Matrix`] does, with entries such as `-2` and `3/2`.
impl Display for RationalMatrix {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let numerators = &self.numerators;
        write_rows(
            f,
            (numerators.rows(), numerators.cols()),
            &mut |i, j| match (numerators.get(i, j), self.denominator(i, j)) {
                (numerator, one) if *one == BigInt::from(1) => numerator.to_string(),
                (numerator, denominator) => format!("{numerator}/{denominator}"),
            },
        )
    }
}
