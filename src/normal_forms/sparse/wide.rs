//! A wide block in terms of a few of its columns. The dense functions would make it square.

use crate::context::Context;
use crate::error::Result;
use crate::lifting::independent_columns;
use crate::matrix::DenseMatrix;
use crate::normal_forms::dense;
use crate::sparse::Vector;

/// The independent columns and so many more mostly generate all others.
const SPARE_COLUMNS: usize = 8;

/// Columns that generate all others over Z.
pub(super) struct GeneratingColumns {
    pub cols: Vec<usize>,
    /// Each other column, with its factors for `cols`.
    pub others: Vec<(usize, Vector)>,
}

impl GeneratingColumns {
    /// Generating columns of `a`: all of them, unless it is wide.
    pub fn of(ctx: &Context, a: &DenseMatrix) -> Result<Self> {
        let (mut open, mut others) = (ctx.collect(0..a.cols())?, Vec::new());
        if a.cols() <= 2 * (a.rows() + SPARE_COLUMNS) {
            return Ok(Self { cols: open, others });
        }
        let (mut cols, columns) = (independent_columns(ctx, a)?, a.transposed(ctx)?);
        open.retain(|j| cols.binary_search(j).is_err());
        let mut count = SPARE_COLUMNS;
        while !open.is_empty() {
            // Neighbouring columns tend to be alike.
            let (step, mut places) = (open.len().div_ceil(count), 0..);
            cols.extend(open.extract_if(.., |_| places.next().is_some_and(|k| k % step == 0)));
            let [known, targets] = [&cols, &open].map(|list| columns.select_rows(ctx, list));
            let (factors, solved) = dense::solutions(ctx, &known?, &targets?)?;
            for (k, j) in std::mem::take(&mut open).into_iter().enumerate() {
                ctx.check()?;
                match solved[k] {
                    true => others.push((j, Vector::spread(factors.row(k), |place| place))),
                    false => open.push(j),
                }
            }
            count *= 2;
        }
        Ok(Self { cols, others })
    }
}
