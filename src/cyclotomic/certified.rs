//! Rows of fractions from eliminations modulo primes, proven by size.
//!
//! The rows satisfy some identities modulo all primes so far. Once their numerators and denominators are
//! so short that the two sides differ by less than the product of the primes, the identities hold exactly.
//! So time follows the size of the answer.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::matrix::CycMatrix;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::float::log_norms;
use crate::matrix::{DenseMatrix, Entries};
use crate::multimodular::{Combiner, Image};

/// In a key, this marks a row that depends on those before it.
pub(super) const DEPENDENT: usize = usize::MAX;
/// The first try leaves so many bits for the answer.
const FIRST_BITS: u64 = 12;

/// An elimination in one embedding.
pub(super) struct Elimination {
    /// Where each row found its pivot. A bad prime finds it later.
    pub key: Vec<usize>,
    /// The rows of the answer, one after the other.
    pub entries: Entries,
    /// For each of them, a minor that clears its denominators.
    pub minors: Vec<u64>,
}

/// What the identities multiply. Each is a sum of at most two products more than the rank.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Certificate {
    /// Entries of the answer, and those of the matrix.
    Weights,
    /// Those, and also two entries of the answer.
    Columns,
}

type Eliminate<'a> = &'a (dyn Fn(&DenseMatrix, &Int) -> Result<Elimination> + Sync);
/// The numerators of a row, and then its positive denominator.
pub(super) type ProvenRow = Vec<Int>;

pub(super) fn rank_of(key: &[usize]) -> usize {
    key.iter().filter(|&&place| place != DEPENDENT).count()
}

/// The key over the field, and the rows of the answer, which have these `lengths` for a key.
pub(super) fn proven_rows(
    ctx: &Context,
    a: &CycMatrix<'_>,
    certificate: Certificate,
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
    let mut job = a.driver(ctx, "eliminating", 4.0);
    job.extend(ctx, &images, 0)?;
    if job.images.len() == 0 {
        return Ok((job.images.key, Vec::new()));
    }
    let (entry_bits, mut logs) = (a.sizes(ctx)?.bits(), log_norms(ctx, a.coefficients)?);
    logs.sort_unstable_by(|x, y| y.total_cmp(x));
    let mut bits = 0;
    loop {
        let rank = rank_of(&job.images.key);
        // By Hadamard's and Parseval's bounds, the norms of the minors are no longer than this.
        let per_row = (field.conductor as f64 / degree as f64).log2() / 2.0;
        let most = degree as f64 * logs[..rank].iter().map(|log| log + per_row).sum::<f64>();
        let most = most as u64 + field.spread_bits() + 1;
        bits = match (bits * 3 / 2).max(FIRST_BITS) {
            more if bits < most && 4 * more > 3 * most => most,
            more => more,
        };
        let other_bits = match certificate {
            Certificate::Weights => entry_bits,
            Certificate::Columns => entry_bits.max(bits + Int::from(degree).bits()),
        };
        job.extend(
            ctx,
            &images,
            bits + other_bits + Int::from((rank + 2) * degree).bits(),
        )?;
        let key = &job.images.key;
        if rank_of(key) == rank
            && let Some(rows) = short_rows(ctx, &job.combiner(ctx)?, (&lengths(key), degree), bits)?
        {
            return Ok((job.images.key, rows));
        }
    }
}

/// The rows, if all their integers have at most so many `bits`.
fn short_rows(
    ctx: &Context,
    combiner: &Combiner<'_>,
    (lengths, degree): (&[usize], usize),
    bits: u64,
) -> Result<Option<Vec<ProvenRow>>> {
    let ranges = Vec::from_iter(lengths.iter().scan(0, |end, len| {
        let start = std::mem::replace(end, *end + len * degree + 1);
        Some(start..*end)
    }));
    let (is_short, has_failed) = (|x: &Int| x.bits() <= bits, AtomicBool::new(false));
    let nanos = combiner.nanos(degree * lengths.iter().sum::<usize>());
    // The last rows are the likeliest to be too long.
    let rows = ctx.map(nanos, ranges.into_iter().rev(), |range| {
        if has_failed.load(Relaxed) {
            return Ok(None);
        }
        let mut row = ProvenRow::with_capacity(range.len());
        for k in range.clone().rev() {
            match combiner.integer(ctx, k)? {
                x if is_short(&x) => row.push(x),
                _ => break,
            }
        }
        row.reverse();
        if row.len() < range.len() {
            // The minor may be far longer than the least denominator.
            let margin = combiner.modulus().bits() - bits;
            row = combiner.fractions(ctx, range, margin)?.unwrap_or_default();
        } else if row[row.len() - 1].is_negative() {
            row.iter_mut().for_each(Int::negate);
        }
        let is_found = !row.is_empty() && row.iter().all(is_short);
        has_failed.fetch_or(!is_found, Relaxed);
        Ok(is_found.then_some(row))
    })?;
    Ok(rows.into_iter().rev().collect())
}
