//! What only the methods for GAP's own operations ask over other fields. An entry over the cyclotomic
//! field of conductor n is n coefficients side by side.

use std::mem::MaybeUninit;

use crate::bigint::Int;
use crate::charpoly::Square;
use crate::context::Context;
use crate::cyclotomic::{self, Combinations, CycMatrix, Field};
use crate::error::Result;
use crate::ffi::call::{EdimOptions, EdimStatus, Outcome, refuse};
use crate::ffi::integer::EdimInteger;
use crate::ffi::matrix_in::{EdimMatrix, dense, matrix};
use crate::ffi::results::{deliver, deliver_all, one_row};
use crate::lifting::Solution;
use crate::matrix::Matrix;
use crate::modular::{require_prime, semi_echelon};
use crate::normal_forms;

fn over_field<T>(
    ctx: &Context,
    a: Option<&EdimMatrix>,
    conductor: usize,
    work: impl FnOnce(&Context, &CycMatrix<'_>) -> Result<T>,
) -> Outcome<T> {
    let (field, a) = (Field::new(conductor)?, dense(ctx, "A", a)?);
    Ok(work(ctx, &CycMatrix::new(ctx, &field, &a)?)?)
}

/// Columns counted from 1, with 0 for none.
fn pivot_list(pivots: &[Option<usize>]) -> Matrix {
    one_row(
        pivots
            .iter()
            .map(|col| col.map_or(Int::ZERO, |col| (col + 1).into()))
            .collect(),
    )
}

fn parts(found: Combinations) -> [Matrix; 3] {
    [
        pivot_list(&found.pivots),
        found.numerators.into(),
        one_row(found.denominators),
    ]
}

/// The product over a positive `denominator`, with all cancelled that its entries share with that.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_gap_scaled_product(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    b: Option<&EdimMatrix>,
    denominator: EdimInteger,
    numerators: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    rest: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver_all(
        options,
        [("numerators", numerators), ("rest", rest)],
        |ctx| {
            let product = normal_forms::product(ctx, matrix("A", a)?, matrix("B", b)?)?;
            let Matrix::Dense(numerators) = product else {
                return refuse("A", "must be dense");
            };
            // SAFETY: the glue passes a valid edim_integer.
            let denominator = unsafe { denominator.read("denominator") }?;
            let solvable = Vec::new();
            let found = Solution {
                numerators,
                denominator,
                solvable,
            }
            .cancelled(ctx)?;
            Ok([found.numerators.into(), one_row(vec![found.denominator])])
        },
    )
}

/// The product over a cyclotomic field.
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_field_product(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    b: Option<&EdimMatrix>,
    conductor: usize,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        let (field, b) = (Field::new(conductor)?, dense(ctx, "B", b)?);
        let b = CycMatrix::new(ctx, &field, &b)?;
        over_field(ctx, a, conductor, |ctx, a| cyclotomic::product(ctx, a, &b))
    })
}

/// The determinant over a cyclotomic field.
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_field_determinant(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    conductor: usize,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        over_field(ctx, a, conductor, cyclotomic::determinant)
    })
}

/// The characteristic polynomial over a cyclotomic field.
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_field_charpoly(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    conductor: usize,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        over_field(ctx, a, conductor, cyclotomic::charpoly)
    })
}

/// The minimal polynomial over a cyclotomic field.
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_field_minpoly(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    conductor: usize,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        over_field(ctx, a, conductor, cyclotomic::minpoly)
    })
}

/// For each row that depends on those before it, its weights on the others. Its pivot is 0.
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_relations(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    conductor: usize,
    pivots: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    numerators: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    denominators: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    let outputs = [
        ("pivots", pivots),
        ("numerators", numerators),
        ("denominators", denominators),
    ];
    deliver_all(options, outputs, |ctx| {
        over_field(ctx, a, conductor, cyclotomic::relations).map(parts)
    })
}

/// The pivot column of each row, and the vectors of the semi-echelon form. If `weights` is 1, every row
/// gets a vector, followed by the multiples of the independent rows that make it.
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_semi_echelon(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    conductor: usize,
    weights: usize,
    pivots: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    numerators: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    denominators: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    let outputs = [
        ("pivots", pivots),
        ("numerators", numerators),
        ("denominators", denominators),
    ];
    deliver_all(options, outputs, |ctx| {
        let form = |ctx: &_, a: &CycMatrix<'_>| cyclotomic::semi_echelon_form(ctx, a, weights == 1);
        over_field(ctx, a, conductor, form).map(parts)
    })
}

/// The same modulo a prime, without denominators.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_gap_semi_echelon_mod(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    p: EdimInteger,
    weights: usize,
    pivots: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    rows: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver_all(options, [("pivots", pivots), ("rows", rows)], |ctx| {
        // SAFETY: the glue passes a valid edim_integer.
        let (a, p) = (dense(ctx, "A", a)?, unsafe { p.read("p") }?);
        require_prime(ctx, &p)?;
        let form = semi_echelon(ctx, &a, &p, weights == 1)?;
        let wanted = (0..a.rows()).filter(|&i| weights == 1 || form.columns[i].is_some());
        let cols = ctx.collect(0..a.cols() + usize::from(weights == 1) * form.pivots.len())?;
        let rows = form
            .rows
            .lift(ctx)?
            .submatrix(ctx, &Vec::from_iter(wanted), &cols)?;
        Ok([pivot_list(&form.columns), rows.into()])
    })
}

/// The dimension of the Krylov space of some `vectors` modulo `p`. If that is 0, the matrix is over a
/// cyclotomic field, and any large prime will do.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_gap_krylov_rank(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    vectors: Option<&EdimMatrix>,
    conductor: usize,
    p: EdimInteger,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        // SAFETY: the glue passes a valid edim_integer.
        let (vectors, p) = (dense(ctx, "B", vectors)?, unsafe { p.read("p") }?);
        if vectors.rows() == 0 || vectors.bits() > 1 {
            return refuse("B", "must be rows of zeros and ones");
        } else if p.is_zero() {
            let rank = |ctx: &_, a: &CycMatrix<'_>| cyclotomic::krylov_rank(ctx, a, &vectors);
            return over_field(ctx, a, conductor, rank).map(Int::from);
        }
        let a = dense(ctx, "A", a)?;
        a.require_square("A")?;
        vectors.require_cols("B", a.cols())?;
        require_prime(ctx, &p)?;
        Ok(Square::dense(&a).krylov_rank(ctx, &p, &vectors)?.into())
    })
}
