//! The Schur complement of a triangle, by substitution: each pivot's column is expressed by the
//! kept ones, and the other rows are rewritten in those.
//!
//! Nothing is built that a later pivot would only rewrite, and an expression is dropped after its
//! last use. So a long chain with growing entries takes the memory of a few of its links.

use std::borrow::Cow;
use std::mem::take;

use super::domain::Domain;
use super::search::Triangle;
use super::sparse_rows::poll;
use super::sums::Sums;
use super::vector::Vector;
use crate::bigint::{Int, lcm};
use crate::context::Context;
use crate::error::Result;

/// A row with more entries, and several times more than the complement is wide, takes in each
/// expression at once. It would keep all of them alive otherwise.
const LONG_ROW: usize = 1 << 10;

pub(super) struct Complement {
    pub rows: Vec<Vector>,
    /// Over Q, what the rows have been multiplied by, unless that is 1.
    pub scales: Vec<Int>,
    /// Over Q, a common denominator of the pivots' columns in terms of the kept ones.
    pub denominator: Int,
}

impl From<Vec<Vector>> for Complement {
    fn from(rows: Vec<Vector>) -> Self {
        Self {
            rows,
            scales: Vec::new(),
            denominator: Int::ONE,
        }
    }
}

/// A vector in the kept columns over a denominator, which is 1 except over Q.
#[derive(Clone)]
struct Fraction(Vector, Int);

impl Default for Fraction {
    fn default() -> Self {
        Self(Vector::default(), Int::ONE)
    }
}

/// The complement of a triangle, unless it takes more than `budget` operations on words. Modulo m
/// its pivots must be 1. Without a budget, the `rows` are used up.
pub(super) fn substitute(
    ctx: &Context,
    domain: &Domain,
    (rows, cols): (&mut [Vector], usize),
    triangle: &Triangle,
    budget: Option<f64>,
) -> Result<Option<Complement>> {
    let (mut places, mut is_pivot) = (ctx.filled(cols, Some(0))?, ctx.filled(rows.len(), false)?);
    (triangle.iter()).for_each(|&(i, j)| (is_pivot[i], places[j]) = (true, None));
    (places.iter_mut().flatten().zip(0..)).for_each(|(place, new)| *place = new);
    let gaps = Vec::from_iter((0..cols).filter(|&j| places[j].is_none()));
    let width = cols - gaps.len();
    let start = |row: &Vector| Fraction(row.without(&gaps, |j| places[j]), Int::ONE);
    let is_long = |row: &Vector| row.len() > LONG_ROW.max(4 * width);

    let (mut uses, mut long_rows) = (ctx.zeroed::<u32>(cols)?, Vec::new());
    for (i, row) in rows.iter().enumerate() {
        poll(ctx, i)?;
        if is_long(row) {
            long_rows.push((i, start(row)));
        } else {
            row.for_each_at(&gaps, &places, |j, _| uses[j] += 1);
        }
    }
    // The entries of the long rows in the pivots' columns, by column.
    let mut waiting = Vec::new();
    for (k, (i, _)) in long_rows.iter().enumerate() {
        ctx.grow(&mut waiting, rows[*i].len())?;
        rows[*i].for_each_at(&gaps, &places, |j, _| waiting.push((j as u32, k as u32)));
    }
    waiting.sort_unstable();

    let mut sums = Sums::new(ctx, width)?;
    let mut expressions = ctx.filled(cols, Fraction::default())?;
    let mut complement = Complement::from(ctx.with_capacity(rows.len() - gaps.len())?);
    let (mut factors, count) = (Vec::new(), rows.len());
    let others = (0..count).filter(|&i| !is_pivot[i]).map(|i| (i, None));
    for (i, pivot) in (triangle.iter().map(|&(i, j)| (i, Some(j)))).chain(others) {
        factors.clear();
        let mut start = match long_rows.binary_search_by_key(&i, |long| long.0) {
            Ok(k) => take(&mut long_rows[k].1),
            Err(_) => {
                rows[i].for_each_at(&gaps, &places, |j, x| factors.push((j, x)));
                start(&rows[i])
            }
        };
        if matches!(domain, Domain::Integers) && pivot.is_some_and(|j| rows[i].get(j).is_negative())
        {
            start.0 = start.0.negated();
            factors.iter_mut().for_each(|(_, x)| x.negate());
        }
        let terms = factors.iter().map(|(j, x)| (x, &expressions[*j]));
        let mut sum = minus(domain, &mut sums, start, terms)?;
        if budget.is_some_and(|budget| sums.work() as f64 > budget) {
            return Ok(None);
        }
        for &(j, _) in &factors {
            uses[j] -= 1;
            if uses[j] == 0 {
                expressions[j] = Fraction::default();
            }
        }
        if let Some(j) = pivot {
            if let Domain::Rationals = domain {
                sum.1 *= rows[i].get(j);
                complement.denominator = lcm(&complement.denominator, &sum.1);
            }
            let first = waiting.partition_point(|entry| (entry.0 as usize) < j);
            for &(_, k) in (waiting[first..].iter()).take_while(|entry| entry.0 as usize == j) {
                let (long, partial) = &mut long_rows[k as usize];
                if *long != i {
                    let term = (&rows[*long].get(j), &sum);
                    *partial = minus(domain, &mut sums, take(partial), [term].into_iter())?;
                }
            }
            if uses[j] > 0 {
                expressions[j] = sum;
            }
        } else {
            complement.rows.push(sum.0);
            complement
                .scales
                .extend(Some(sum.1).filter(|s| !s.is_one()));
        }
        if budget.is_none() {
            rows[i] = Vector::default();
        }
    }
    Ok(Some(complement))
}

/// `start` minus each fraction times its factor.
fn minus<'a>(
    domain: &Domain,
    sums: &mut Sums,
    Fraction(mut start, below): Fraction,
    terms: impl Iterator<Item = (&'a Int, &'a Fraction)> + Clone,
) -> Result<Fraction> {
    let Domain::Rationals = domain else {
        let sum = sums.minus(start, terms.map(|(x, term)| (Cow::Borrowed(x), &term.0)))?;
        return Ok(Fraction(domain.reduced(sum), below));
    };
    let terms = terms.filter(|(_, term)| term.0.len() > 0);
    let common = (terms.clone()).fold(below.clone(), |common, (_, term)| lcm(&common, &term.1));
    if common != below {
        let factor = &common / &below;
        start = start.map(|_, x| x * &factor);
    }
    let terms = terms.map(|(x, term)| (Cow::Owned(&common / &term.1 * x), &term.0));
    Ok(Fraction(sums.minus(start, terms)?, common))
}
