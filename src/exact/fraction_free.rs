//! Bareiss's fraction-free LU factorisation, in which every entry is a minor.
//!
//! E. H. Bareiss, "Sylvester's identity and multistep integer-preserving Gaussian elimination"
//! (1968). A step would only scale a row that has a zero in its column, so such rows are skipped,
//! and a later step makes up for it.

use std::mem::{swap, take};

use super::matrix::{IntMatrix, IntRow};
use crate::bigint::{ExactDivisor, Int};
use crate::context::{Context, Meter, costs};
use crate::error::Result;
use crate::matrix::DenseMatrix;
use crate::modular::permutation_sign;

pub(crate) struct FractionFreeLu {
    /// Row `k` holds minors of size `k + 1` from its pivot on, as does that column below it.
    rows: Vec<IntRow>,
    pivot_cols: Vec<usize>,
    /// The pivots but the last, which are all positive.
    divisors: Vec<ExactDivisor>,
    /// The last pivot, or 1.
    minor: Int,
    /// Whether the row operations have determinant -1.
    is_negated: bool,
}

impl FractionFreeLu {
    pub fn new(ctx: &Context, a: IntMatrix) -> Result<Self> {
        Self::eliminate(ctx, a, None)
    }

    /// With a `source` it seeks only the determinant, and stops at a column without a pivot. Each row
    /// is then empty before its first nonzero entry and after its pivot, so a band takes little memory.
    fn eliminate(
        ctx: &Context,
        IntMatrix { rows, cols }: IntMatrix,
        source: Option<&DenseMatrix>,
    ) -> Result<Self> {
        // For each row, the column in which it is read, and its number in the source.
        let start = |a: &DenseMatrix, i| ((0..cols).find(|&j| !a.row(i).is_zero(j)), i);
        let mut starts = match source {
            Some(a) => ctx.map(0, 0..rows.len(), |i| Ok(start(a, i)))?,
            None => Vec::new(),
        };
        let order = rows.len().min(cols);
        // For each row, the steps up to the last that changed it.
        let (mut steps, mut meter) = (vec![0; rows.len()], Meter::new(ctx));
        let mut lu = Self {
            rows,
            pivot_cols: Vec::with_capacity(order),
            divisors: Vec::with_capacity(order),
            minor: Int::ONE,
            is_negated: false,
        };
        for col in 0..cols {
            let rank = lu.rank();
            if let Some(a) = source {
                for (row, &(_, i)) in
                    (lu.rows.iter_mut().zip(&starts)).filter(|(_, start)| start.0 == Some(col))
                {
                    meter.spend(cols)?;
                    *row = a.row(i).into();
                }
            }
            let found = (rank..lu.rows.len()).find(|&i| !is_zero_at(&lu.rows[i], col));
            match found {
                Some(row) => {
                    lu.rows.swap(rank, row);
                    steps.swap(rank, row);
                    if source.is_some() {
                        starts.swap(rank, row);
                    }
                    lu.is_negated ^= row != rank;
                    lu.step(&mut meter, col, &mut steps[rank..])?;
                }
                None if source.is_none() => continue,
                None => break,
            }
            if source.is_some() {
                lu.rows[rank] = IntRow::default();
            }
        }
        Ok(lu)
    }

    /// Clears a column below the next row. `steps` starts at that row.
    fn step(&mut self, meter: &mut Meter, col: usize, steps: &mut [usize]) -> Result<()> {
        let rank = self.rank();
        if rank > 0 {
            self.divisors.push((&self.minor).into());
        }
        let divisor = |steps: usize| steps.checked_sub(1).map(|last| &self.divisors[last]);
        let (pivot_row, below) = self.rows[rank..].split_first_mut().expect("it has a pivot");
        let is_negative = pivot_row[col].is_negative();
        for x in pivot_row[col..].iter_mut().filter(|x| !x.is_zero()) {
            if steps[0] < rank {
                *x *= &self.minor;
                divisor(steps[0]).inspect(|divisor| x.divide_exactly(divisor));
                meter.spend(self.minor.limbs() * x.limbs())?;
            }
            if is_negative {
                x.negate();
            }
        }
        let (pivot, mut scratch) = (&pivot_row[col], take(&mut self.minor));
        for (row, steps) in below.iter_mut().zip(&mut steps[1..]) {
            if is_zero_at(row, col) {
                continue;
            }
            let (factor, rest) = row[col..].split_first_mut().expect("it has this column");
            let (pairs, divisor) = (rest.iter_mut().zip(&pivot_row[col + 1..]), divisor(*steps));
            for (x, y) in pairs.filter(|(x, y)| !(x.is_zero() && y.is_zero())) {
                scratch.clear();
                scratch.add_mul(x, pivot);
                scratch.sub_mul(factor, y);
                divisor.inspect(|divisor| scratch.divide_exactly(divisor));
                swap(x, &mut scratch);
                meter.spend(pivot.limbs() * x.limbs())?;
            }
            // After skipped steps, the factor is a minor of a smaller size.
            if *steps < rank {
                factor.clear();
            }
            *steps = rank + 1;
        }
        scratch.clone_from(pivot);
        self.minor = scratch;
        self.is_negated ^= is_negative;
        self.pivot_cols.push(col);
        Ok(())
    }

    pub fn rank(&self) -> usize {
        self.pivot_cols.len()
    }

    /// The pivot of a step, counted from 0: the absolute value of a minor of the next size.
    pub fn pivot(&self, step: usize) -> &Int {
        &self.rows[step][self.pivot_cols[step]]
    }

    /// More minors of that size up to sign, and some zeros.
    pub fn other_minors(&self, step: usize) -> impl Iterator<Item = &Int> {
        let col = self.pivot_cols[step];
        let below = self.rows[step + 1..].iter().map(move |row| &row[col]);
        below.chain(&self.rows[step][col + 1..])
    }
}

fn is_zero_at(row: &IntRow, col: usize) -> bool {
    row.get(col).is_none_or(Int::is_zero)
}

/// The determinant of a square matrix.
pub(crate) fn determinant(ctx: &Context, a: &DenseMatrix) -> Result<Int> {
    let unread = IntMatrix::new(vec![IntRow::default(); a.rows()], a.cols());
    let lu = FractionFreeLu::eliminate(ctx, unread, Some(a))?;
    Ok(match (lu.rank() == a.rows(), lu.is_negated) {
        (false, _) => Int::ZERO,
        (true, true) => -lu.minor,
        (true, false) => lu.minor,
    })
}

/// The rows and the columns of a square matrix, in the order of their lengths. A few long ones then
/// meet short pivots only.
pub(crate) struct LineOrder {
    pub rows: Vec<usize>,
    pub cols: Vec<usize>,
    /// Whether most lines are far shorter than the mean.
    pub has_few_long_lines: bool,
    has_long_rows: bool,
}

/// The order in which fraction-free elimination beats lifting, if there is one.
pub(crate) fn line_order(ctx: &Context, a: &DenseMatrix) -> Result<Option<LineOrder>> {
    // A checkpoint holds the results of the other method.
    if !a.has_long_entries() || a.rows() != a.cols() || ctx.is_distributed() {
        return Ok(None);
    }
    let n = a.rows();
    let mut lengths = [ctx.zeroed::<u64>(n)?, ctx.zeroed(n)?];
    for (i, row) in a.nonempty_rows().enumerate() {
        ctx.check()?;
        for (j, bits) in (0..n).map(|j| row.view(j).bits()).enumerate() {
            lengths[0][i] = bits.max(lengths[0][i]);
            lengths[1][j] = bits.max(lengths[1][j]);
        }
    }
    let [rows, cols] = lengths.each_mut().map(|lengths| {
        let mut order = Vec::from_iter(0..n);
        order.sort_by_key(|&k| lengths[k]);
        lengths.sort_unstable();
        order
    });
    let has_long_rows = lengths[0].iter().sum::<u64>() < lengths[1].iter().sum();
    let shorter = &lengths[usize::from(!has_long_rows)];
    let pays = costs::fraction_free_lu(shorter) <= costs::sampling(ctx, n, 1, shorter.iter().sum());
    Ok(pays.then_some(LineOrder {
        rows,
        cols,
        has_few_long_lines: 8 * n as u64 * shorter[(n - 1) / 2] < shorter.iter().sum(),
        has_long_rows,
    }))
}

/// A square matrix or its transpose in its [`line_order`], and the sign of that.
pub(crate) fn long_lines_last(
    ctx: &Context,
    a: &DenseMatrix,
) -> Result<Option<(DenseMatrix, i32)>> {
    let Some(order) = line_order(ctx, a)? else {
        return Ok(None);
    };
    let mut sorted = a.submatrix(ctx, &order.rows, &order.cols)?;
    // Only columns are eliminated strictly in order: a zero could make a long row the pivot's.
    if order.has_long_rows {
        sorted = sorted.transposed(ctx)?;
    }
    let sign = permutation_sign(order.rows) * permutation_sign(order.cols);
    Ok(Some((sorted, sign)))
}

/// The absolute value `d` of the determinant of a nonsingular `a`, and the `x` with `x * a = d * b`.
pub(crate) fn solve(ctx: &Context, a: &DenseMatrix, b: &DenseMatrix) -> Result<(Int, Vec<Int>)> {
    let (n, count) = (a.rows(), b.rows());
    let order = line_order(ctx, a)?;
    let row = |i: usize| order.as_ref().map_or(i, |order| order.rows[i]);
    let col = |j: usize| order.as_ref().map_or(j, |order| order.cols[j]);
    let equations = IntMatrix::from_fn(ctx, (n, n + count), |j, i| match i.checked_sub(n) {
        None => a.entry(row(i), col(j)),
        Some(side) => b.entry(side, col(j)),
    })?;
    let FractionFreeLu {
        mut rows,
        divisors,
        minor,
        ..
    } = FractionFreeLu::new(ctx, equations)?;
    let (mut solutions, mut meter) = (ctx.filled(count * n, Int::ZERO)?, Meter::new(ctx));
    for (x, side) in solutions.chunks_mut(n.max(1)).zip(n..) {
        swap(&mut x[row(n - 1)], &mut rows[n - 1][side]);
        for (k, pivot) in divisors.iter().enumerate().rev() {
            let mut sum = &rows[k][side] * &minor;
            (k + 1..n).for_each(|j| sum.sub_mul(&rows[k][j], &x[row(j)]));
            sum.divide_exactly(pivot);
            x[row(k)] = sum;
            meter.spend(n * minor.limbs().pow(2))?;
        }
    }
    Ok((minor, solutions))
}
