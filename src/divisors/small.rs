//! All elementary divisors of a matrix that is too small to pay for primes, packing and lifting.
//!
//! Fraction-free elimination gives the rank and some minors of each size. The gcd of those of size
//! `k` is a multiple of the first `k` divisors, so elimination modulo that gcd finds these.

use std::mem::take;

use crate::bigint::{ExactDivisor, Int, bezout, bytes_for, check_if_long, gcd, gcd_with_all};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::DenseMatrix;
use crate::multimodular::Cramer;

/// Rows times columns times rank, up to which this is the quicker way.
const MAX_STEPS: usize = 5000;

type Rows = Vec<Vec<Int>>;

pub(super) fn is_small(a: &DenseMatrix) -> bool {
    let order = a.rows().min(a.cols());
    (a.rows() * a.cols()).saturating_mul(order) <= MAX_STEPS
        && Cramer::cheapest(order, a.bits(), 1).0 == Cramer::FractionFree
}

pub(super) fn small_divisors(ctx: &Context, a: &DenseMatrix) -> Result<Vec<Int>> {
    let longest_minor = a.rows().min(a.cols()) as u64 * (a.bits() + 4);
    ctx.require_memory(a.rows() * a.cols() * bytes_for(longest_minor))?;
    let minors = minors(ctx, rows_of(a, |x| x))?;
    let rank = minors.len();
    // The determinant is a needlessly long modulus, and the last divisor follows from it anyway.
    let has_determinant = rank > 0 && rank == a.rows().max(a.cols());
    let count = rank - usize::from(has_determinant);
    let mut divisors = vec![Int::ONE; count];
    if let Some(minors) = minors[..count].last() {
        let modulus = gcd_with_all(ctx, &minors[0].abs(), &minors[1..])?;
        if !modulus.is_one() {
            divisors = diagonal_modulo(ctx, rows_of(a, |x| x.mod_floor(&modulus)), &modulus)?;
            divisors.resize(count, modulus);
        }
    }
    if has_determinant {
        divisors.push(minors[count][0].abs() / divisors.iter().product::<Int>());
    }
    Ok(divisors)
}

fn rows_of(a: &DenseMatrix, change: impl Fn(Int) -> Int) -> Rows {
    a.nonempty_rows()
        .map(|row| row.iter().map(&change).collect())
        .collect()
}

/// Moves a nonzero entry to the end of the last row, if there is one.
fn place_pivot(rows: &mut Rows) -> bool {
    rows.retain(|row| row.iter().any(|x| !x.is_zero()));
    let Some(last) = rows.last() else {
        return false;
    };
    let col = last.iter().rposition(|x| !x.is_zero());
    let (col, end) = (col.expect("zero rows are gone"), last.len() - 1);
    rows.iter_mut().for_each(|row| row.swap(col, end));
    true
}

fn pop<T>(items: &mut Vec<T>) -> T {
    items.pop().expect("a pivot lies at the end")
}

/// Up to sign, some minors of each size up to the rank, the first of them not zero, by Bareiss's elimination.
fn minors(ctx: &Context, mut rows: Rows) -> Result<Rows> {
    let (mut by_size, mut scratch) = (Rows::new(), Int::ZERO);
    while place_pivot(&mut rows) {
        let mut pivot_row = pop(&mut rows);
        let mut minors = vec![pop(&mut pivot_row)];
        let smaller = by_size
            .last()
            .map(|minors| ExactDivisor::from(&minors[0].abs()));
        for row in &mut rows {
            let factor = pop(row);
            for (entry, other) in row.iter_mut().zip(&pivot_row) {
                check_if_long(ctx, entry)?;
                scratch.clear();
                scratch.add_mul(entry, &minors[0]);
                scratch.sub_mul(&factor, other);
                if let Some(smaller) = &smaller {
                    scratch.divide_exactly(smaller);
                }
                std::mem::swap(entry, &mut scratch);
            }
            minors.push(factor);
        }
        minors.append(&mut pivot_row);
        by_size.push(minors);
    }
    Ok(by_size)
}

/// The gcds of `m` with the first elementary divisors; it divides all later ones.
fn diagonal_modulo(ctx: &Context, mut rows: Rows, m: &Int) -> Result<Vec<Int>> {
    let mut chain = Vec::<Int>::new();
    while place_pivot(&mut rows) {
        let mut pivot_row = pop(&mut rows);
        for row in &mut rows {
            clear_last_entry(ctx, &mut pivot_row, row, m)?;
        }
        let mut divisor = gcd(&pivot_row[pivot_row.len() - 1], m);
        if !pivot_row.iter().all(|x| x.is_multiple_of(&divisor)) {
            // Column operations will make the pivot smaller.
            rows.push(pivot_row);
            rows = transposed(rows);
            continue;
        }
        rows.iter_mut().for_each(|row| _ = pop(row));
        for earlier in &mut chain {
            if !divisor.is_multiple_of(earlier) {
                ctx.check()?;
                let common = gcd(earlier, &divisor);
                divisor *= &*earlier / &common;
                *earlier = common;
            }
        }
        chain.push(divisor);
    }
    Ok(chain)
}

/// Makes the last entry of `row` zero, and that of `pivot_row` the gcd of the two.
fn clear_last_entry(ctx: &Context, pivot_row: &mut [Int], row: &mut [Int], m: &Int) -> Result<()> {
    let (a, b) = (&pivot_row[row.len() - 1], &row[row.len() - 1]);
    if b.is_zero() {
        return Ok(());
    }
    let (common, mix) = if b.is_multiple_of(a) {
        (a.clone(), None)
    } else {
        let (common, s, t) = bezout(a, b);
        (common, Some((s, t)))
    };
    let (a, b) = (a / &common, b / common);
    for (x, y) in pivot_row.iter_mut().zip(row) {
        check_if_long(ctx, m)?;
        let cleared = (&a * &*y - &b * &*x).mod_floor(m);
        if let Some((s, t)) = &mix {
            *x = (s * &*x + t * &*y).mod_floor(m);
        }
        *y = cleared;
    }
    Ok(())
}

fn transposed(mut rows: Rows) -> Rows {
    (0..rows[0].len())
        .map(|j| rows.iter_mut().map(|row| take(&mut row[j])).collect())
        .collect()
}
