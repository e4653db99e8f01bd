//! Elementary divisors and ranks. These functions keep a sparse matrix sparse.

use std::mem::MaybeUninit;

use super::call::{EdimOptions, EdimStatus, Outcome, answer, known};
use super::integer::EdimInteger;
use super::matrix_in::{EdimMatrix, dense, list, matrix};
use super::results::deliver;
use crate::divisors;
use crate::exact;
use crate::matrix::DenseMatrix;

/// The `counts` of a p-part as a list, which ends with 0 unless the rank is 0.
pub(super) fn p_part_list(
    counts: Option<Vec<usize>>,
    rank: usize,
    is_zero: impl FnOnce() -> bool,
) -> Outcome<Vec<usize>> {
    let mut counts = answer(counts, "the rank is wrong or the exponent is too small")?;
    if known(rank).map_or_else(|| !is_zero(), |rank| rank > 0) {
        counts.push(0);
    }
    Ok(counts)
}

/// The list of the nonzero elementary divisors of any matrix, ascending.
#[unsafe(no_mangle)]
pub extern "C" fn edim_elementary_divisors(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        Ok(divisors::elementary_divisors(ctx, matrix("A", a)?)?)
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
    deliver(options, result, |ctx| {
        let (a, factors) = (matrix("A", a)?, list(ctx, "factors", factors)?);
        let rank = known(rank).unwrap_or(a.rows().min(a.cols()));
        answer(
            divisors::elementary_divisors_at(ctx, a, &factors, rank)?,
            "the rank is wrong",
        )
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
    deliver(options, result, |ctx| {
        let a = matrix("A", a)?;
        // SAFETY: the header asks for a valid edim_integer.
        let p = unsafe { p.read("p") }?;
        let counts = divisors::p_part(ctx, a, &p, known(rank), known(max_exponent))?;
        p_part_list(counts, rank, || a.is_zero())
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
    deliver(options, result, |ctx| {
        // SAFETY: the header asks for a valid edim_integer.
        let p = unsafe { p.read("p") }?;
        Ok(divisors::truncated_p_part(
            ctx,
            matrix("A", a)?,
            &p,
            max_exponent,
        )?)
    })
}

/// The rank over Q.
#[unsafe(no_mangle)]
pub extern "C" fn edim_rank(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<usize>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        Ok(divisors::rank(ctx, matrix("A", a)?)?)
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
    deliver(options, result, |ctx| {
        // SAFETY: the header asks for a valid edim_integer.
        let m = unsafe { m.read("m") }?;
        let ranks = divisors::rank_mod(ctx, matrix("A", a)?, &m)?;
        let entries: Vec<_> = ranks
            .into_iter()
            .flat_map(|(m, rank)| [m, rank.into()])
            .collect();
        Ok(DenseMatrix::new(entries.len() / 2, 2, entries.into()))
    })
}

/// The integer part of the product of the Euclidean norms of the nonzero rows.
#[unsafe(no_mangle)]
pub extern "C" fn edim_hadamard_bound(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        Ok(exact::hadamard_bound(ctx, &*dense(ctx, "A", a)?)?)
    })
}
