//! Lists of sparse vectors as matrices.

use std::borrow::Cow;

use super::Vector;
use crate::bigint::Int;
use crate::context::{Context, Meter};
use crate::error::Result;
use crate::matrix::{DenseMatrix, Entries, Matrix, SparseMatrix};

pub(crate) fn rows_of(ctx: &Context, a: &Matrix) -> Result<Vec<Vector>> {
    SparseMatrix::check_shape(a.rows(), a.cols())?;
    let (mut rows, mut meter) = (ctx.filled(a.rows(), Vector::default())?, Meter::new(ctx));
    match a {
        Matrix::Dense(a) => {
            for (row, entries) in rows.iter_mut().zip(a.nonempty_rows()) {
                meter.spend(a.cols())?;
                *row = Vector::spread(entries, |j| j);
            }
        }
        Matrix::Sparse(a) => {
            let values = a.values();
            for (k, &(i, j)) in a.positions().iter().enumerate() {
                meter.spend(1)?;
                rows[i as usize].push(j as usize, values.view(k));
            }
        }
    }
    Ok(rows)
}

/// The rows of `a`, with its columns at these ascending `places`.
pub(crate) fn spread_rows(a: &DenseMatrix, places: &[usize]) -> impl Iterator<Item = Vector> {
    (0..a.rows()).map(|i| Vector::spread(a.row(i), |j| places[j]))
}

pub(crate) fn stored_entries(rows: &[Vector]) -> usize {
    rows.iter().map(Vector::len).sum()
}

pub(crate) fn transposed(ctx: &Context, rows: &[Vector], cols: usize) -> Result<Vec<Vector>> {
    ctx.require_memory(stored_entries(rows) * size_of::<(u32, i32)>())?;
    let (mut columns, mut meter) = (ctx.filled(cols, Vector::default())?, Meter::new(ctx));
    for (i, row) in rows.iter().enumerate() {
        meter.spend(row.len())?;
        row.iter().for_each(|(j, value)| columns[j].push(i, value));
    }
    Ok(columns)
}

/// The matrix of this shape that has the given `(row, column, value)` and zeros.
pub(crate) fn dense_from<'a>(
    ctx: &Context,
    (rows, cols): (usize, usize),
    nonzeros: impl Iterator<Item = (usize, usize, Cow<'a, Int>)>,
) -> Result<DenseMatrix> {
    let mut entries = Entries::Words(ctx.zeroed(rows.saturating_mul(cols))?);
    let mut meter = Meter::new(ctx);
    for (i, j, value) in nonzeros {
        meter.spend(value.limbs())?;
        match (&mut entries, value.word()) {
            (Entries::Words(words), Some(word)) => words[i * cols + j] = word,
            _ => entries.widen(ctx)?[i * cols + j] = value.into_owned(),
        }
    }
    Ok(DenseMatrix::new(rows, cols, entries))
}

/// The nonzero entries as `(row, column, value)`, sorted.
pub(crate) fn entries_of<'a>(
    rows: impl IntoIterator<Item = &'a Vector>,
) -> impl Iterator<Item = (usize, usize, Cow<'a, Int>)> {
    let rows = rows.into_iter().enumerate();
    rows.flat_map(|(i, row)| row.iter().map(move |(j, value)| (i, j, value)))
}

pub(crate) fn to_dense(ctx: &Context, rows: &[Vector], cols: usize) -> Result<DenseMatrix> {
    dense_from(ctx, (rows.len(), cols), entries_of(rows))
}

/// The sparse matrix of these rows, each of which is freed once it is copied.
pub(crate) fn into_sparse(ctx: &Context, rows: Vec<Vector>, cols: usize) -> Result<SparseMatrix> {
    let (count, mut meter) = (rows.len(), Meter::new(ctx));
    let nonzero = |row: &Vector| match row {
        Vector::Lanes(lanes, _) => super::lanes::count_nonzero(lanes),
        _ => row.len(),
    };
    let len = rows.iter().map(nonzero).sum();
    let (mut positions, mut values) = (ctx.with_capacity(len)?, Entries::with_capacity(ctx, len)?);
    for (i, row) in rows.into_iter().enumerate() {
        meter.spend(row.len())?;
        if let (Some(row), Entries::Words(words)) = (row.short(), &mut values) {
            positions.extend(row.iter().map(|&(j, _)| (i as u32, j)));
            words.extend(row.iter().map(|&(_, value)| i64::from(value)));
            continue;
        }
        for (j, value) in row.iter() {
            positions.push((i as u32, j as u32));
            values.push(ctx, value.into_owned())?;
        }
    }
    let sparse = SparseMatrix::from_unsorted(ctx, count, cols, positions, values)?;
    Ok(sparse.expect("places rise"))
}
