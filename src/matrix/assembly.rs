//! Matrices from formulas and from pieces.

use super::{DenseMatrix, Entries};
use crate::bigint::Int;
use crate::context::{Context, Meter};
use crate::error::Result;

/// The matrix of all `entry(row, column)`.
pub(crate) fn table(
    ctx: &Context,
    (rows, cols): (usize, usize),
    mut entry: impl FnMut(usize, usize) -> Int,
) -> Result<DenseMatrix> {
    let mut entries = Entries::with_capacity(ctx, rows.saturating_mul(cols))?;
    let mut meter = Meter::new(ctx);
    for i in 0..if cols == 0 { 0 } else { rows } {
        for j in 0..cols {
            let value = entry(i, j);
            meter.spend(value.limbs().pow(2))?;
            match value.word() {
                Some(word) => entries.push_word(ctx, word)?,
                None => entries.push(ctx, value)?,
            }
        }
    }
    Ok(DenseMatrix::new(rows, cols, entries))
}

/// The matrix after `change(row, column, entry)` on each entry. Long ones are changed in place.
pub(crate) fn changed(
    ctx: &Context,
    a: DenseMatrix,
    change: impl Fn(usize, usize, &mut Int) + Sync,
) -> Result<DenseMatrix> {
    let (rows, cols) = (a.rows(), a.cols());
    let mut values = match a.into_entries(ctx)? {
        Entries::Big(values) => values,
        Entries::Words(words) => {
            return table(ctx, (rows, cols), |i, j| {
                let mut x = words[i * cols + j].into();
                change(i, j, &mut x);
                x
            });
        }
    };
    let nanos = values.iter().map(|x| x.limbs().pow(2) / 4).sum();
    ctx.for_each(
        nanos,
        values.chunks_mut(cols.max(1)).enumerate(),
        |(i, row)| {
            let mut meter = Meter::new(ctx);
            row.iter_mut().enumerate().try_for_each(|(j, x)| {
                change(i, j, x);
                meter.spend(x.limbs().pow(2))
            })
        },
    )?;
    Ok(DenseMatrix::new(rows, cols, values.into()))
}

/// The matrix with each entry reduced to `0..modulus(column)`.
pub(crate) fn modulo<'a>(
    ctx: &Context,
    a: DenseMatrix,
    modulus: impl Fn(usize) -> &'a Int + Sync,
) -> Result<DenseMatrix> {
    let (rows, cols) = (a.rows(), a.cols());
    let moduli: Option<Vec<_>> = (0..cols).map(|j| modulus(j).word()).collect();
    let mut entries = a.into_entries(ctx)?;
    let (Entries::Words(words), Some(moduli)) = (&mut entries, moduli) else {
        let a = DenseMatrix::new(rows, cols, entries);
        return table(ctx, (rows, cols), |i, j| {
            a.row(i).view(j).mod_floor(modulus(j))
        });
    };
    for row in words.chunks_mut(cols.max(1)) {
        ctx.check()?;
        let unreduced = row
            .iter_mut()
            .zip(&moduli)
            .filter(|(x, m)| !(0..**m).contains(*x));
        unreduced.for_each(|(x, &m)| *x = x.rem_euclid(m));
    }
    Ok(DenseMatrix::new(rows, cols, entries))
}

/// An entry of the identity matrix.
pub(crate) fn delta(i: usize, j: usize) -> Int {
    u8::from(i == j).into()
}

pub(crate) fn side_by_side(ctx: &Context, a: &DenseMatrix, b: &DenseMatrix) -> Result<DenseMatrix> {
    let pieces = (0..a.rows()).flat_map(|i| [a.row(i).into(), b.row(i).into()]);
    DenseMatrix::from_rows(ctx, a.rows(), a.cols() + b.cols(), pieces)
}

pub(crate) fn stacked(ctx: &Context, a: DenseMatrix, b: DenseMatrix) -> Result<DenseMatrix> {
    let (rows, cols) = (a.rows() + b.rows(), a.cols());
    let mut entries = a.into_entries(ctx)?;
    entries.append(ctx, b.into_entries(ctx)?)?;
    Ok(DenseMatrix::new(rows, cols, entries))
}

/// For each number below `len`, its place in `list`.
pub(crate) fn places(ctx: &Context, list: &[usize], len: usize) -> Result<Vec<Option<usize>>> {
    let mut places = ctx.filled(len, None)?;
    (list.iter().enumerate()).for_each(|(place, &item)| places[item] = Some(place));
    Ok(places)
}

/// The matrix that has the columns of each part at the places listed with it, and otherwise zeros.
/// It takes the parts apart, so that no long entry is held twice.
pub(crate) fn interleaved<'a>(
    ctx: &Context,
    (rows, cols): (usize, usize),
    parts: impl IntoIterator<Item = (DenseMatrix, &'a [usize])>,
) -> Result<DenseMatrix> {
    with_columns(ctx, DenseMatrix::zero(ctx, rows, cols)?, parts)
}

/// [`interleaved`], with the other columns from `a`.
pub(crate) fn with_columns<'a>(
    ctx: &Context,
    a: DenseMatrix,
    parts: impl IntoIterator<Item = (DenseMatrix, &'a [usize])>,
) -> Result<DenseMatrix> {
    let (rows, cols) = (a.rows(), a.cols());
    let mut all = a.into_entries(ctx)?;
    for (part, places) in parts {
        let (mut entries, width) = (part.into_entries(ctx)?, places.len().max(1));
        if let (Entries::Words(all), Entries::Words(words)) = (&mut all, &mut entries) {
            scatter(
                ctx,
                all.chunks_mut(cols.max(1)),
                words.chunks_mut(width),
                places,
            )?;
        } else {
            let (all, values) = (all.widen(ctx)?, entries.widen(ctx)?);
            scatter(
                ctx,
                all.chunks_mut(cols.max(1)),
                values.chunks_mut(width),
                places,
            )?;
        }
    }
    Ok(DenseMatrix::new(rows, cols, all))
}

fn scatter<'a, T: 'a>(
    ctx: &Context,
    rows: impl Iterator<Item = &'a mut [T]>,
    pieces: impl Iterator<Item = &'a mut [T]>,
    places: &[usize],
) -> Result<()> {
    for (row, piece) in rows.zip(pieces) {
        ctx.check()?;
        (places.iter().zip(piece)).for_each(|(&j, x)| std::mem::swap(&mut row[j], x));
    }
    Ok(())
}
