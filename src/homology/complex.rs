//! Boundary maps that are known to form a complex.

use std::borrow::Cow;

use crate::bigint::{Int, is_prime};
use crate::context::{Context, Meter};
use crate::error::{Error, Result};
use crate::matrix::{Entries, Matrix, SparseMatrix};
use crate::normal_forms::product;
use crate::sparse::rows::sparse_rows;
use crate::sparse::{Choice, Domain, SparseLu};

/// Which groups of a complex are wanted.
#[derive(Default)]
pub(crate) struct Theory {
    /// A prime, for coefficients in its field.
    pub modulus: Option<Int>,
    pub cohomology: bool,
}

pub(super) fn lu_modulo(ctx: &Context, a: &SparseMatrix, p: &Int) -> Result<SparseLu> {
    let (domain, rows) = (Domain::modulo(p.clone()), sparse_rows(ctx, a)?);
    SparseLu::new(ctx, domain, rows, (a.cols(), 0), Choice::Any)
}

pub(super) struct Complex<'a> {
    /// The number of cells in each degree.
    pub cells: Vec<usize>,
    /// `maps[k]` leads from degree `k + 1` to degree `k`.
    pub maps: Vec<Cow<'a, SparseMatrix>>,
}

impl<'a> Complex<'a> {
    /// With a `modulus`, the products of the maps need to vanish modulo it only.
    pub fn new(ctx: &Context, boundaries: &[&'a Matrix], modulus: Option<&Int>) -> Result<Self> {
        if let Some(p) = modulus
            && !is_prime(ctx, p)?
        {
            return Err(Error::argument("modulus", "must be a prime"));
        }
        let refuse = |problem: String| Err(Error::argument("boundaries", problem));
        let Some(first) = boundaries.first() else {
            return refuse("must hold at least one map".into());
        };
        let (mut cells, mut maps) = (vec![first.cols()], Vec::new());
        for (k, &map) in boundaries.iter().enumerate() {
            // A host's empty list of rows has no width to compare.
            let has_width = map.rows() > 0 || map.cols() > 0 || matches!(map, Matrix::Sparse(_));
            if has_width && map.cols() != cells[k] {
                let (next, rows, cols) = (k + 1, cells[k], map.cols());
                return refuse(format!(
                    "must fit together, but map {k} has {rows} rows and map {next} has {cols} columns"
                ));
            }
            maps.push(match map {
                Matrix::Sparse(sparse) => Cow::Borrowed(sparse),
                Matrix::Dense(dense) if has_width => {
                    Cow::Owned(SparseMatrix::from_dense(ctx, dense)?)
                }
                Matrix::Dense(_) => Cow::Owned(SparseMatrix::from_entries(ctx, 0, cells[k], [])?),
            });
            cells.push(map.rows());
        }
        for k in 1..maps.len() {
            if let Some(row) = first_row_of_product(ctx, &maps[k], &maps[k - 1], modulus)? {
                let (next, row) = (k + 1, row + 1);
                return refuse(format!(
                    "must form a complex, but row {row} of map {next} times map {k} is not zero"
                ));
            }
        }
        Ok(Self { cells, maps })
    }

    /// The complex of the transposed maps, with its degrees in reverse order.
    pub fn dual(self, ctx: &Context) -> Result<Self> {
        let maps = (self.maps.iter().rev()).map(|map| Ok(Cow::Owned(map.transposed(ctx)?)));
        Ok(Self {
            maps: maps.collect::<Result<_>>()?,
            cells: self.cells.into_iter().rev().collect(),
        })
    }
}

/// The first row of `a * b` that is not zero, or no multiple of the `modulus`.
fn first_row_of_product(
    ctx: &Context,
    a: &SparseMatrix,
    b: &SparseMatrix,
    modulus: Option<&Int>,
) -> Result<Option<usize>> {
    let terms = u64::from(a.cols().checked_ilog2().unwrap_or(0)) + 1;
    let words = a.words().zip(b.words());
    let Some((left, right)) = words.filter(|_| a.values().bits() + b.values().bits() + terms < 64)
    else {
        return Ok(match product(ctx, &a.clone().into(), &b.clone().into())? {
            Matrix::Sparse(product) => {
                let mut entries = product.positions().iter().zip(product.values().iter());
                let found = entries.find(|(_, x)| modulus.is_none_or(|m| !x.is_multiple_of(m)));
                found.map(|(at, _)| at.0 as usize)
            }
            Matrix::Dense(_) => unreachable!("both factors are sparse"),
        });
    };
    let mut starts = ctx.zeroed::<usize>(b.rows() + 1)?;
    (b.positions().iter()).for_each(|&(i, _)| starts[i as usize + 1] += 1);
    (0..b.rows()).for_each(|i| starts[i + 1] += starts[i]);
    let (mut sums, mut meter) = (ctx.zeroed::<i64>(b.cols())?, Meter::new(ctx));
    // While all rows are zero, the sums need no clearing.
    let (mut factors, mut nonzero) = (left.iter(), 0isize);
    for row in a.positions().chunk_by(|x, y| x.0 == y.0) {
        for (&(_, k), factor) in row.iter().zip(&mut factors) {
            let run = starts[k as usize]..starts[k as usize + 1];
            meter.spend(run.len())?;
            for (&(_, j), value) in b.positions()[run.clone()].iter().zip(&right[run]) {
                let sum = &mut sums[j as usize];
                nonzero -= isize::from(*sum != 0);
                *sum += factor * value;
                nonzero += isize::from(*sum != 0);
            }
        }
        if let Some(m) = modulus.filter(|_| nonzero != 0) {
            let runs = row
                .iter()
                .map(|&(_, k)| starts[k as usize]..starts[k as usize + 1]);
            for &(_, j) in runs.flat_map(|run| &b.positions()[run]) {
                let sum = &mut sums[j as usize];
                if *sum != 0 && Int::from(*sum).is_multiple_of(m) {
                    (*sum, nonzero) = (0, nonzero - 1);
                }
            }
        }
        if nonzero != 0 {
            return Ok(Some(row[0].0 as usize));
        }
    }
    Ok(None)
}

/// A submatrix without an empty row or column, and where its lines come from.
pub(super) struct Restriction {
    pub matrix: SparseMatrix,
    pub rows: Vec<usize>,
    pub cols: Vec<usize>,
}

impl Restriction {
    /// Leaves out the rows and the columns that have a flag. A list of flags may end early.
    pub fn new(ctx: &Context, a: &SparseMatrix, left_out: [&[bool]; 2]) -> Result<Self> {
        let stays = |side: usize, line: u32| left_out[side].get(line as usize) != Some(&true);
        let len = a.positions().len();
        let (mut positions, mut values) =
            (ctx.with_capacity(len)?, Entries::with_capacity(ctx, len)?);
        let (mut rows, mut places) = (Vec::new(), ctx.zeroed::<u32>(a.cols())?);
        let mut meter = Meter::new(ctx);
        for (k, &(i, j)) in a.positions().iter().enumerate() {
            meter.spend(1)?;
            if stays(0, i) && stays(1, j) {
                if rows.last() != Some(&(i as usize)) {
                    ctx.grow(&mut rows, 1)?;
                    rows.push(i as usize);
                }
                places[j as usize] = 1;
                positions.push((rows.len() as u32 - 1, j));
                values.push_from(ctx, a.values(), k)?;
            }
        }
        let mut cols = ctx.with_capacity(len.min(a.cols()))?;
        for (j, place) in places
            .iter_mut()
            .enumerate()
            .filter(|(_, place)| **place == 1)
        {
            *place = cols.len() as u32;
            cols.push(j);
        }
        (positions.iter_mut()).for_each(|(_, j)| *j = places[*j as usize]);
        let matrix = SparseMatrix::from_unsorted(ctx, rows.len(), cols.len(), positions, values)?;
        let matrix = matrix.expect("no position occurs twice");
        Ok(Self { matrix, rows, cols })
    }
}

#[cfg(test)]
mod proofs {
    use super::*;
    use crate::testing::{big, from_fn, mersenne};

    /// Each product fits a word. Their sum does not, and is zero modulo 2^64 in the last two cases.
    #[test]
    fn a_sum_of_many_products_does_not_wrap_around() {
        let ctx = &Context::default();
        for (terms, entry) in [(3, mersenne(31)), (16, big(1 << 30)), (256, big(1 << 28))] {
            let [a, b] = [(1, terms), (terms, 1)].map(|(rows, cols)| {
                SparseMatrix::from_dense(ctx, &from_fn(rows, cols, |_, _| entry.clone())).unwrap()
            });
            assert_eq!(first_row_of_product(ctx, &a, &b, None), Ok(Some(0)));
        }
    }

    #[test]
    fn sums_that_cancel_are_zero_and_the_first_other_row_is_named() {
        let ctx = &Context::default();
        let sparse = |rows: &[[i32; 3]]| {
            SparseMatrix::from_dense(ctx, &from_fn(rows.len(), 3, |i, j| big(rows[i][j]))).unwrap()
        };
        let b = sparse(&[[2, 0, 4], [0, 3, 3], [2, 3, 7]]);
        let a = [[1, 1, -1], [0, 0, 0], [-5, -5, 5], [1, 2, -1], [1, 0, 0]];
        assert_eq!(
            first_row_of_product(ctx, &sparse(&a[..3]), &b, None),
            Ok(None)
        );
        assert_eq!(
            first_row_of_product(ctx, &sparse(&a), &b, None),
            Ok(Some(3))
        );
        assert_eq!(
            first_row_of_product(ctx, &sparse(&a[4..]), &b, None),
            Ok(Some(0))
        );
    }
}
