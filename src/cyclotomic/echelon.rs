//! Relations among rows, and the semi-echelon form, proven by size.
//!
//! Each row of an answer says that some combination of the rows of the matrix is a given vector, or
//! zero. That holds modulo all primes so far. Once its numerators and denominator are so short that
//! the difference is below their product, it holds exactly. So time follows the size of the answer.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::matrix::CycMatrix;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::float::log_norms;
use crate::matrix::{DenseMatrix, Entries};
use crate::modular::{Keep, Pluq, RankProfile, semi_echelon};
use crate::multimodular::{Combiner, Image};

/// In a key, this marks a row that depends on those before it.
const DEPENDENT: usize = usize::MAX;
/// The first try leaves so many bits for the answer.
const FIRST_BITS: u64 = 24;

/// Rows of fractions, each over a denominator of its own.
pub(crate) struct Combinations {
    /// For each row of the matrix that is independent of those before it, a pivot column.
    pub pivots: Vec<Option<usize>>,
    pub numerators: DenseMatrix,
    pub denominators: Vec<Int>,
}

/// An elimination in one embedding.
struct Elimination {
    /// Where each row found its pivot. A bad prime finds it later.
    key: Vec<usize>,
    /// The rows of the answer, one after the other.
    entries: Entries,
    /// For each of them, a minor that clears its denominators.
    minors: Vec<u64>,
}

type Eliminate<'a> = &'a (dyn Fn(&DenseMatrix, &Int) -> Result<Elimination> + Sync);
/// The numerators of a row, and then its denominator.
type ProvenRow = Vec<Int>;

fn rank_of(key: &[usize]) -> usize {
    key.iter().filter(|&&place| place != DEPENDENT).count()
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
    let (key, rows) = proven_rows(ctx, a, 2.0, &eliminate, &lengths)?;
    let cols = rank_of(&key);
    assembled(ctx, a, key, rows, cols)
}

/// For each independent row, its vector in the semi-echelon form. With weights, every row comes with
/// those of the independent rows that make its vector, besides a dependent row itself.
pub(crate) fn semi_echelon_form(
    ctx: &Context,
    a: &CycMatrix<'_>,
    with_weights: bool,
) -> Result<Combinations> {
    let cols = a.shape().1;
    // A dependent row needs no vector, and no proof either if it comes after a full basis.
    let parts = |key: &[usize]| {
        let (rank, mut known) = (rank_of(key), 0);
        let is_needed = |(i, &place): (usize, &usize)| {
            known += usize::from(place != DEPENDENT);
            let first = if place == DEPENDENT { cols } else { 0 };
            (first == 0 || with_weights || known < cols).then_some((i, known, first..cols + rank))
        };
        Vec::from_iter(key.iter().enumerate().filter_map(is_needed))
    };
    let eliminate = |a: &DenseMatrix, p: &Int| {
        let form = semi_echelon(ctx, a, p, true)?;
        let key = Vec::from_iter(form.columns.iter().map(|col| col.unwrap_or(DEPENDENT)));
        let mut leading = vec![Int::ONE];
        (form.pivots.iter().enumerate()).for_each(|(k, x)| leading.push(&leading[k] * x % p));
        let (mut entries, mut minors) = (Entries::default(), Vec::new());
        for (i, known, range) in parts(&key) {
            entries.append(ctx, form.rows.lifted_row(i).slice(range).into())?;
            minors.push(leading[known].limb(0));
        }
        Ok(Elimination {
            key,
            entries,
            minors,
        })
    };
    let lengths = |key: &[usize]| parts(key).iter().map(|part| part.2.len()).collect();
    let (key, rows) = proven_rows(ctx, a, 8.0, &eliminate, &lengths)?;
    let (degree, width) = (
        a.field.degree(),
        cols + usize::from(with_weights) * rank_of(&key),
    );
    let wanted = rows
        .into_iter()
        .zip(parts(&key))
        .filter_map(|(mut row, (_, _, range))| {
            row.splice(0..0, vec![Int::ZERO; range.start * degree]);
            row.drain(width * degree..row.len() - 1);
            (with_weights || range.start == 0).then_some(row)
        });
    assembled(ctx, a, key.clone(), wanted.collect(), width)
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

/// The key over the field, and the rows of the answer, which have these `lengths` for a key.
fn proven_rows(
    ctx: &Context,
    a: &CycMatrix<'_>,
    eliminations: f64,
    eliminate: Eliminate<'_>,
    lengths: &(dyn Fn(&[usize]) -> Vec<usize> + Sync),
) -> Result<(Vec<usize>, Vec<ProvenRow>)> {
    let (field, degree) = (a.field, a.field.degree());
    let image = |&prime: &u64| {
        let maps = field.modulo(prime);
        let images = a.images(ctx, &maps)?.into_iter();
        let found = ctx.map(0, images, |image| eliminate(&image, &maps.prime))?;
        let (key, m) = (found[0].key.clone(), maps.m);
        if found.iter().any(|other| other.key != key) {
            return Ok(None);
        }
        // The norm of a minor clears the same denominators, and is rational.
        let norm = |k: usize| {
            found
                .iter()
                .fold(1, |norm, one| m.product(norm, one.minors[k]))
        };
        let norms = Vec::from_iter((0..found[0].minors.len()).map(norm));
        let values = maps.interpolate(ctx, found.into_iter().map(|one| one.entries).collect())?;
        let (mut residues, mut values) = (
            ctx.with_capacity(values.len() + norms.len())?,
            values.iter(),
        );
        for (len, norm) in lengths(&key).into_iter().zip(norms) {
            residues.extend(
                (&mut values)
                    .take(len * degree)
                    .map(|&x| m.product(x, norm)),
            );
            residues.push(norm);
        }
        Ok(Some(Image { key, residues }))
    };
    let images = |primes: &[u64]| primes.iter().map(image).collect();
    let mut job = a.driver(ctx, "eliminating", eliminations);
    job.extend(ctx, &images, 0)?;
    if job.images.len() == 0 {
        return Ok((job.images.key, Vec::new()));
    }
    let (entry_bits, mut logs) = (a.sizes(ctx)?.bits(), log_norms(ctx, a.coefficients)?);
    logs.sort_unstable_by(|x, y| y.total_cmp(x));
    let (mut key, mut rows, mut bits) = (Vec::new(), Vec::new(), 0);
    loop {
        let rank = rank_of(&job.images.key);
        let margin = entry_bits + Int::from((rank + 2) * degree).bits() + 1;
        // By Hadamard's and Parseval's bounds, the norms of the minors are no longer than this.
        let per_row = (field.conductor as f64 / degree as f64).log2() / 2.0;
        let most = degree as f64 * logs[..rank].iter().map(|log| log + per_row).sum::<f64>();
        let enough = most as u64 + field.spread_bits() + margin + 2;
        bits = match (2 * bits).max(margin + FIRST_BITS) {
            doubled if bits < enough && 3 * doubled > 2 * enough => enough,
            doubled => doubled,
        };
        job.extend(ctx, &images, bits)?;
        if key != job.images.key {
            key.clone_from(&job.images.key);
            rows.clear();
        }
        if rank_of(&key) == rank
            && finishes(
                ctx,
                &job.combiner(ctx)?,
                &mut rows,
                (&lengths(&key), degree),
                margin,
            )?
        {
            return Ok((key, rows.into_iter().flatten().collect()));
        }
    }
}

/// Adds the `rows` that are `margin` bits shorter than the modulus, until one is not.
fn finishes(
    ctx: &Context,
    combiner: &Combiner<'_>,
    rows: &mut Vec<Option<ProvenRow>>,
    (lengths, degree): (&[usize], usize),
    margin: u64,
) -> Result<bool> {
    rows.resize(lengths.len(), None);
    let ranges = lengths.iter().scan(0, |end, len| {
        let start = std::mem::replace(end, *end + len * degree + 1);
        Some(start..*end)
    });
    let is_short = |x: &Int| x.bits() + margin <= combiner.modulus().bits();
    let (nanos, has_failed) = (
        combiner.nanos(degree * lengths.iter().sum::<usize>()),
        AtomicBool::new(false),
    );
    let open = rows.iter_mut().zip(ranges).filter(|(row, _)| row.is_none());
    ctx.for_each(nanos, open, |(row, range)| {
        if has_failed.load(Relaxed) {
            return Ok(());
        }
        let mut found = ProvenRow::with_capacity(range.len());
        for k in range.clone().rev() {
            match combiner.integer(ctx, k)? {
                x if is_short(&x) => found.push(x),
                _ => break,
            }
        }
        found.reverse();
        if found.len() < range.len() {
            // The minor may be far longer than the least denominator.
            found = combiner
                .fractions(ctx, range, margin.max(16))?
                .unwrap_or_default();
        } else if found[found.len() - 1].is_negative() {
            found.iter_mut().for_each(Int::negate);
        }
        match !found.is_empty() && found.iter().all(is_short) {
            true => *row = Some(found),
            false => has_failed.store(true, Relaxed),
        }
        Ok(())
    })?;
    Ok(!has_failed.into_inner())
}
