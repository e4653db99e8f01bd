//! Elementary divisors and ranks. These functions keep a sparse matrix sparse.

use std::mem::MaybeUninit;

use num_bigint::BigInt;

use super::call::{EdimOptions, EdimStatus, answer, call, given, known};
use super::integer::EdimInteger;
use super::matrix_in::{EdimMatrix, dense, list, matrix};
use crate::Matrix;

fn is_zero(a: &Matrix) -> bool {
    match a {
        Matrix::Dense(a) => a.cols() == 0 || (0..a.rows()).all(|i| a.row(i).count_nonzero() == 0),
        Matrix::Sparse(a) => a.positions().is_empty(),
    }
}

/// The list of the nonzero elementary divisors of any matrix, ascending.
#[unsafe(no_mangle)]
pub extern "C" fn edim_elementary_divisors(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    call(options, |ctx| {
        let (a, result) = (matrix("A", a)?, given("result", result)?);
        result.write(EdimMatrix::list(crate::elementary_divisors(ctx, a)?));
        Ok(())
    })
}

/// The parts of the `rank` nonzero elementary divisors at the primes that divide an entry of the
/// list `factors`. These are nonzero, and need not be prime or coprime. EDIM_UNKNOWN for `rank` means
/// the smaller dimension. EDIM_NO_ANSWER if `rank` shows itself wrong.
#[unsafe(no_mangle)]
pub extern "C" fn edim_elementary_divisors_at(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    factors: Option<&EdimMatrix>,
    rank: usize,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    call(options, |ctx| {
        let (a, result) = (matrix("A", a)?, given("result", result)?);
        let rank = known(rank).unwrap_or(a.rows().min(a.cols()));
        let divisors =
            crate::elementary_divisors_at(ctx, a, &list(ctx, "factors", factors)?, rank)?;
        result.write(EdimMatrix::list(answer(divisors, "the rank is wrong")?));
        Ok(())
    })
}

/// The list m1, m2, ..., 0, where p^i divides mi nonzero elementary divisors. It is empty for rank 0.
///
/// `p` is a prime. `rank` is the rank over Q and `max_exponent` bounds the exponent of p in each
/// divisor; either may be EDIM_UNKNOWN. EDIM_NO_ANSWER if one of them shows itself wrong.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_p_part(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    p: EdimInteger,
    rank: usize,
    max_exponent: usize,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    call(options, |ctx| {
        let (a, result) = (matrix("A", a)?, given("result", result)?);
        // SAFETY: the header asks for a valid edim_integer.
        let p = unsafe { p.read("p") }?;
        let counts = crate::p_part(ctx, a, &p, known(rank), known(max_exponent))?;
        let mut counts = answer(counts, "the rank is wrong or the exponent is too small")?;
        if known(rank).map_or_else(|| !is_zero(a), |rank| rank > 0) {
            counts.push(0);
        }
        result.write(EdimMatrix::list(counts));
        Ok(())
    })
}

/// That list without its final 0, where divisors that p^(max_exponent + 1) divides count as zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_truncated_p_part(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    p: EdimInteger,
    max_exponent: usize,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    call(options, |ctx| {
        let (a, result) = (matrix("A", a)?, given("result", result)?);
        // SAFETY: the header asks for a valid edim_integer.
        let p = unsafe { p.read("p") }?;
        result.write(EdimMatrix::list(crate::truncated_p_part(
            ctx,
            a,
            &p,
            max_exponent,
        )?));
        Ok(())
    })
}

/// The rank over Q.
#[unsafe(no_mangle)]
pub extern "C" fn edim_rank(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<usize>>,
) -> EdimStatus {
    call(options, |ctx| {
        let (a, result) = (matrix("A", a)?, given("result", result)?);
        result.write(crate::rank(ctx, a)?);
        Ok(())
    })
}

/// The rank modulo m >= 2, as the row (m, rank). If a pivot shows that m is composite, there is such
/// a row for each of some coprime factors of m instead, ascending, and each rank holds modulo every
/// prime of its factor.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_rank_mod(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    m: EdimInteger,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    call(options, |ctx| {
        let (a, result) = (matrix("A", a)?, given("result", result)?);
        // SAFETY: the header asks for a valid edim_integer.
        let ranks = crate::rank_mod(ctx, a, &unsafe { m.read("m") }?)?;
        let rows = ranks.len();
        let entries: Vec<BigInt> = ranks
            .into_iter()
            .flat_map(|(m, rank)| [m, rank.into()])
            .collect();
        result.write(EdimMatrix::new(rows, 2, entries.into()));
        Ok(())
    })
}

/// The integer part of the product of the Euclidean norms of the nonzero rows.
#[unsafe(no_mangle)]
pub extern "C" fn edim_hadamard_bound(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    call(options, |ctx| {
        let (a, result) = (dense(ctx, "A", a)?, given("result", result)?);
        result.write(EdimMatrix::list([crate::hadamard_bound(ctx, &a)?]));
        Ok(())
    })
}
