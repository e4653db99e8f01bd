//! The rank and the rank profile over Q, proven: a minor is invertible modulo a prime, and lifting
//! shows that all other rows, or all other columns, depend on its own.

use super::basis::with_lucky_prime;
use super::blocks::{Placed, assembled};
use super::{Basis, Solution};
use crate::bigint::{Int, gcd_with_all};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{DenseMatrix, Entries, RationalMatrix, Slice};
use crate::sparse::{Part, Vector, diagonal_blocks, merged_rows};

impl Basis {
    /// Whether `a` has no larger rank over Q.
    pub(super) fn is_complete(&self, ctx: &Context, a: &DenseMatrix) -> Result<bool> {
        if self.other_rows().is_empty() || self.other_cols().is_empty() {
            Ok(true)
        } else if a.rows() <= a.cols() {
            self.spans(ctx, a, self.other_rows())
        } else {
            self.transposed(ctx)?
                .spans(ctx, &a.transposed(ctx)?, self.other_cols())
        }
    }

    /// Whether these `rows` of `a` depend on those of the basis.
    pub(super) fn spans(&self, ctx: &Context, a: &DenseMatrix, rows: &[usize]) -> Result<bool> {
        self.solver(ctx, a, rows.len())?
            .spans(ctx, &self.arrange(ctx, a, rows)?)
    }

    /// These `rows` of `a` as combinations of earlier rows of the basis, if they all are.
    fn express_by_earlier(
        &self,
        ctx: &Context,
        a: &DenseMatrix,
        rows: &[usize],
    ) -> Result<Option<Solution>> {
        let solution = self.express(ctx, a, a, rows)?;
        let uses_earlier_only = |(k, &row): (usize, &usize)| {
            let mut later = self.rows().partition_point(|&i| i < row)..self.rank();
            solution.solvable[k] && later.all(|j| solution.numerators.row(k).is_zero(j))
        };
        Ok(rows
            .iter()
            .enumerate()
            .all(uses_earlier_only)
            .then_some(solution))
    }
}

/// A minor of the size of the rank.
pub(crate) fn proven_basis(ctx: &Context, a: &DenseMatrix) -> Result<Basis> {
    with_lucky_prime(ctx, a, |prime| {
        let basis = Basis::new(ctx, a, prime)?;
        Ok(basis.is_complete(ctx, a)?.then_some(basis))
    })
}

pub(crate) fn rank(ctx: &Context, a: &DenseMatrix) -> Result<usize> {
    Ok(proven_basis(ctx, a)?.rank())
}

/// The column rank profile: the columns, counted from 0, that do not depend over Q on those before
/// them.
pub fn independent_columns(ctx: &Context, a: &DenseMatrix) -> Result<Vec<usize>> {
    let a = &a.transposed(ctx)?;
    with_lucky_prime(ctx, a, |prime| {
        let basis = Basis::new(ctx, a, prime)?;
        let mut skipped = basis.other_rows();
        if basis.other_cols().is_empty() {
            // Nothing after a complete basis needs a proof.
            skipped = &skipped[..skipped.partition_point(|i| Some(i) < basis.rows().last())];
        }
        let proven = basis.express_by_earlier(ctx, a, skipped)?.is_some();
        Ok(proven.then(|| basis.rows().to_vec()))
    })
}

/// The row rank profile, and all other rows as combinations of its rows.
pub(crate) fn dependencies(ctx: &Context, a: &DenseMatrix) -> Result<(Basis, Solution)> {
    with_lucky_prime(ctx, a, |prime| {
        let basis = Basis::new(ctx, a, prime)?;
        let solution = basis.express_by_earlier(ctx, a, basis.other_rows())?;
        Ok(solution.map(|solution| (basis, solution)))
    })
}

/// A basis over Q of the rows `x` with `x * a = 0`, as primitive integer rows.
///
/// There is one for each row of `a` that depends on those before it. It has its last nonzero entry
/// there, which is positive, and is zero at all other such rows.
pub fn nullspace(ctx: &Context, a: &DenseMatrix) -> Result<DenseMatrix> {
    if let Some(blocks) = diagonal_blocks(ctx, a)? {
        let last = |row: &Vector| row.iter().next_back().map(|(place, _)| place);
        return merged_rows(ctx, &blocks, a.rows(), last, |block| {
            Ok((nullspace(ctx, &block.of(ctx, a)?)?, &block.rows))
        });
    }
    let (basis, solution) = dependencies(ctx, a)?;
    let dependent = basis.other_rows();
    let mut entries = Entries::with_capacity(ctx, dependent.len().saturating_mul(a.rows()))?;
    for (k, &row) in dependent.iter().enumerate() {
        let mut vector = ctx.filled(a.rows(), Int::ZERO)?;
        let numerators = solution.numerators.row(k);
        let content = gcd_with_all(ctx, &solution.denominator, numerators.iter())?;
        for (&i, numerator) in basis.rows().iter().zip(numerators.iter()) {
            vector[i] = -numerator;
        }
        vector[row].clone_from(&solution.denominator);
        ctx.check()?;
        vector
            .into_iter()
            .try_for_each(|x| entries.push(ctx, x / &content))?;
    }
    Ok(DenseMatrix::new(dependent.len(), a.rows(), entries))
}

/// The reduced echelon form over Q, in the shape of `a`: each nonzero row starts with a 1 that is
/// alone in its column, and zero rows come last.
///
/// ```
/// let a = edim::DenseMatrix::from_words(2, 2, vec![2, 3, 4, 6])?;
/// let echelon = edim::reduced_echelon(&edim::Context::default(), &a)?;
/// assert_eq!(echelon.numerators().get(0, 1), 3.into());
/// assert_eq!(*echelon.denominator(0, 1), 2.into());
/// # Ok::<(), edim::Error>(())
/// ```
pub fn reduced_echelon(ctx: &Context, a: &DenseMatrix) -> Result<RationalMatrix> {
    if let Some(blocks) = diagonal_blocks(ctx, a)? {
        return echelon_by_blocks(ctx, a, &blocks);
    }
    let (basis, solution) = dependencies(ctx, &a.transposed(ctx)?)?;
    let others = solution.in_lowest_terms(ctx, None)?;
    let mut entries = Entries::with_capacity(ctx, a.rows().saturating_mul(a.cols()))?;
    let mut denominator_index = ctx.with_capacity(a.rows() * a.cols())?;
    let mut denominators = others.denominators;
    let one = denominators
        .iter()
        .position(Int::is_one)
        .unwrap_or_else(|| {
            denominators.push(Int::ONE);
            denominators.len() - 1
        }) as u32;
    for (i, &pivot) in basis.rows().iter().enumerate() {
        ctx.check()?;
        let mut dependent = basis.other_rows().iter().enumerate().peekable();
        for j in 0..a.cols() {
            if let Some((k, _)) = dependent.next_if(|&(_, &col)| col == j) {
                entries.push_from(ctx, others.numerators.row(k), i)?;
                denominator_index.push(others.denominator_index[k * basis.rank() + i]);
            } else {
                entries.push_word(ctx, (j == pivot).into())?;
                denominator_index.push(one);
            }
        }
    }
    entries.append(
        ctx,
        Entries::Words(ctx.zeroed((a.rows() - basis.rank()) * a.cols())?),
    )?;
    denominator_index.resize(entries.len(), one);
    Ok(RationalMatrix {
        numerators: DenseMatrix::new(a.rows(), a.cols(), entries),
        denominators,
        denominator_index,
        ..others
    })
}

/// The rows of the blocks' echelon forms, in the order of their pivots.
fn echelon_by_blocks(ctx: &Context, a: &DenseMatrix, blocks: &[Part]) -> Result<RationalMatrix> {
    let mut forms = ctx.with_capacity(blocks.len())?;
    for block in blocks {
        let (fractions, cols) = (reduced_echelon(ctx, &block.of(ctx, a)?)?, &block.cols);
        let pivot = |row: Slice<'_>| (0..cols.len()).find(|&j| !row.is_zero(j)).map(|j| cols[j]);
        let rows = fractions.numerators.nonempty_rows().map(pivot).collect();
        forms.push(Placed {
            fractions,
            rows,
            cols,
        });
    }
    let mut pivots = Vec::from_iter(forms.iter().flat_map(|form| &form.rows).flatten().copied());
    pivots.sort_unstable();
    for row in forms.iter_mut().flat_map(|form| &mut form.rows).flatten() {
        *row = pivots.partition_point(|pivot| pivot < row);
    }
    assembled(ctx, (a.rows(), a.cols()), forms)
}
