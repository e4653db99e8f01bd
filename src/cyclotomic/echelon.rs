//! Relations among rows, and the semi-echelon form. Each comes with linear identities that prove it.

use super::certified::{Certificate, DEPENDENT, Elimination, ProvenRow, proven_rows, rank_of};
use super::matrix::CycMatrix;
use crate::bigint::Int;
use crate::context::{Context, costs};
use crate::error::Result;
use crate::exact;
use crate::matrix::assembly::{delta, stacked, table};
use crate::matrix::{DenseMatrix, Entries};
use crate::modular::{Keep, Pluq, RankProfile, SemiEchelon, semi_echelon};

/// Rows of fractions, each over a denominator of its own.
pub(crate) struct Combinations {
    /// For each row of the matrix that is independent of those before it, a pivot column.
    pub pivots: Vec<Option<usize>>,
    pub numerators: DenseMatrix,
    pub denominators: Vec<Int>,
}

/// For each row that depends on those before it, its weights on the independent rows. The pivots only
/// tell which those are.
pub(crate) fn relations(ctx: &Context, a: &CycMatrix<'_>) -> Result<Combinations> {
    let eliminate = |a: &DenseMatrix, p: &Int| {
        let lu = Pluq::modulo_prime(ctx, a, p.clone(), Keep::Factors)?;
        let RankProfile { rank, rows, cols } = lu.rank_profile();
        let (mut key, mut order) = (
            ctx.filled(rows.len(), DEPENDENT)?,
            ctx.collect(0..cols.len())?,
        );
        let mut places = order.clone();
        // The pivot is the first nonzero entry in the order that the swaps have left.
        for k in 0..*rank {
            let place = places[cols[k]];
            (key[rows[k]], places[order[k]]) = (place, place);
            order.swap(k, place);
        }
        let others = a.select_rows(ctx, &rows[*rank..])?;
        Ok(Elimination {
            key,
            entries: lu.solve(ctx, &others)?.into_entries(ctx)?,
            minors: vec![lu.minor().limb(0); others.rows()],
        })
    };
    let lengths = |key: &[usize]| vec![rank_of(key); key.len() - rank_of(key)];
    let (key, rows) = proven_rows(ctx, a, Certificate::Weights, &eliminate, &lengths)?;
    let cols = rank_of(&key);
    assembled(ctx, a, key, rows, cols)
}

/// The vectors of the semi-echelon form. `with_weights`, every row has one, followed by the weights of the
/// independent rows that make it, besides a dependent row itself.
pub(crate) fn semi_echelon_form(
    ctx: &Context,
    a: &CycMatrix<'_>,
    with_weights: bool,
) -> Result<Combinations> {
    let nanos = |bits| costs::semi_echelon_form(ctx, a.shape(), bits);
    if a.field.conductor == 1
        && let Some((pivots, rows)) =
            exact::semi_echelon(ctx, a.coefficients, with_weights, &nanos)?
    {
        let key = Vec::from_iter(pivots.iter().map(|col| col.unwrap_or(DEPENDENT)));
        let cols = a.shape().1 + usize::from(with_weights) * rank_of(&key);
        return assembled(ctx, a, key, rows, cols);
    }
    match with_weights {
        true => semi_echelon_with_weights(ctx, a),
        false => semi_echelon_vectors(ctx, a),
    }
}

pub(super) fn semi_echelon_with_weights(ctx: &Context, a: &CycMatrix<'_>) -> Result<Combinations> {
    let cols = a.shape().1;
    let eliminate = |a: &DenseMatrix, p: &Int| {
        let form = semi_echelon(ctx, a, p, true)?;
        let ((key, leading), mut known) = (key_and_minors(&form, p), 0);
        let (mut entries, mut minors) = (Entries::default(), Vec::new());
        for (i, pivot) in form.columns.iter().enumerate() {
            known += usize::from(pivot.is_some());
            entries.append(
                ctx,
                form.rows
                    .lifted_row(i)
                    .slice(0..cols + form.pivots.len())
                    .into(),
            )?;
            minors.push(leading[known]);
        }
        Ok(Elimination {
            key,
            entries,
            minors,
        })
    };
    let lengths = |key: &[usize]| vec![cols + rank_of(key); key.len()];
    let (key, rows) = proven_rows(ctx, a, Certificate::Weights, &eliminate, &lengths)?;
    let width = cols + rank_of(&key);
    assembled(ctx, a, key, rows, width)
}

/// Weights can be far longer than the vectors, so the proof takes the column operations that turn the
/// vectors into unit vectors. If they leave each row within the first so many coordinates, it lies in
/// the span of as many vectors.
pub(super) fn semi_echelon_vectors(ctx: &Context, a: &CycMatrix<'_>) -> Result<Combinations> {
    let cols = a.shape().1;
    let eliminate = |a: &DenseMatrix, p: &Int| {
        let form = semi_echelon(ctx, a, p, false)?;
        let ((key, leading), rank) = (key_and_minors(&form, p), form.pivots.len());
        let rows = (0..a.rows()).filter(|&i| key[i] != DEPENDENT);
        let vectors =
            DenseMatrix::from_rows(ctx, rank, cols, rows.map(|i| form.rows.lifted_row(i)))?;
        let (columns, pivots) = (
            vectors.transposed(ctx)?,
            Vec::from_iter(form.columns.into_iter().flatten()),
        );
        let mut is_other = ctx.filled(cols, true)?;
        pivots.iter().for_each(|&j| is_other[j] = false);
        let others =
            columns.select_rows(ctx, &Vec::from_iter((0..cols).filter(|&j| is_other[j])))?;
        let triangle = Pluq::modulo_prime(
            ctx,
            &columns.select_rows(ctx, &pivots)?,
            p.clone(),
            Keep::Factors,
        )?;
        let operations = triangle.solve(
            ctx,
            &stacked(ctx, table(ctx, (rank, rank), delta)?, others)?,
        )?;
        let mut entries = operations.into_entries(ctx)?;
        entries.append(ctx, vectors.into_entries(ctx)?)?;
        let minors = (0..cols)
            .map(|k| k.min(rank))
            .chain(1..=rank)
            .map(|k| leading[k])
            .collect();
        Ok(Elimination {
            key,
            entries,
            minors,
        })
    };
    let lengths = |key: &[usize]| [vec![rank_of(key); cols], vec![cols; rank_of(key)]].concat();
    let (key, mut rows) = proven_rows(ctx, a, Certificate::Columns, &eliminate, &lengths)?;
    assembled(ctx, a, key, rows.split_off(cols), cols)
}

/// The key of a form, and its leading minors from the empty one on.
fn key_and_minors(form: &SemiEchelon, p: &Int) -> (Vec<usize>, Vec<u64>) {
    let mut leading = vec![1];
    (form.pivots.iter().enumerate()).for_each(|(k, x)| leading.push((x * leading[k] % p).limb(0)));
    let key = form.columns.iter().map(|col| col.unwrap_or(DEPENDENT));
    (key.collect(), leading)
}

fn assembled(
    ctx: &Context,
    a: &CycMatrix<'_>,
    key: Vec<usize>,
    mut rows: Vec<ProvenRow>,
    cols: usize,
) -> Result<Combinations> {
    let denominators = Vec::from_iter(rows.iter_mut().filter_map(Vec::pop));
    let rows = ctx.map(0, rows.into_iter(), |row| a.field.spread(ctx, row))?;
    Ok(Combinations {
        pivots: key
            .iter()
            .map(|&place| (place != DEPENDENT).then_some(place))
            .collect(),
        numerators: DenseMatrix::from_rows(ctx, rows.len(), cols * a.field.conductor, rows)?,
        denominators,
    })
}
