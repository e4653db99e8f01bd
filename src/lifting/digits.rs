//! Lifting with the caller's own modulus and inverse, where the digits themselves are wanted.

use crate::bigint::{Int, symmetric};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::matmul::{IntegerFactor, plain_product};
use crate::matrix::{DenseMatrix, Entries};

/// Many solutions end within so many digits, before packing the matrices has paid.
const PLAIN_STEPS: usize = 4;
/// For smaller matrices, packing never pays.
const MIN_PACKED_ENTRIES: usize = 256;

/// Up to `steps` symmetric digits of the solution of `x * a = v`, and what is left of `v`.
pub(crate) fn p_adic_digits(
    ctx: &Context,
    a: &DenseMatrix,
    inverse: &DenseMatrix,
    p: &Int,
    steps: usize,
    v: &DenseMatrix,
) -> Result<(Vec<DenseMatrix>, DenseMatrix)> {
    if *p < Int::from(2) {
        return Err(Error::argument("p", "must be at least 2"));
    }
    if (inverse.rows(), inverse.cols()) != (a.cols(), a.rows()) {
        return Err(Error::argument(
            "invA",
            format!("must be {} x {}", a.cols(), a.rows()),
        ));
    }
    v.require_cols("v", a.cols())?;
    if let Some(found) = digits_in_words([a, inverse, v], p, steps) {
        return Ok(found);
    }
    let (mut digits, mut rest) = (Vec::new(), v.clone().into_entries(ctx)?.into_integers());
    let mut factors = None;
    while digits.len() < steps && !rest.iter().all(Int::is_zero) {
        if digits.len() == PLAIN_STEPS && a.rows() * a.cols() >= MIN_PACKED_ENTRIES {
            let left = ((steps - PLAIN_STEPS).saturating_mul(v.rows()), p.bits());
            factors = Some([
                IntegerFactor::new(ctx, inverse, left)?,
                IntegerFactor::new(ctx, a, left)?,
            ]);
        }
        let times = |left: &DenseMatrix, index: usize| match &factors {
            Some(factors) => factors[index].times(ctx, left),
            None => plain_product(ctx, left, [inverse, a][index]),
        };
        let reduced = |values: &[Int], cols| {
            let residues: Vec<_> = values.iter().map(|x| symmetric(x, p)).collect();
            DenseMatrix::new(v.rows(), cols, residues.into())
        };
        let unreduced = times(&reduced(&rest, a.cols()), 0)?.into_entries(ctx)?;
        let digit = reduced(&unreduced.into_integers(), a.rows());
        let product = times(&digit, 1)?.into_entries(ctx)?;
        for (k, entry) in rest.iter_mut().enumerate() {
            *entry -= &*product.all().view(k);
            let problem = || Error::argument("invA", "must be the inverse of <A> modulo <p>");
            *entry = entry.exact_quotient(p).ok_or_else(problem)?;
        }
        ctx.check()?;
        ctx.grow(&mut digits, 1)?;
        digits.push(digit);
    }
    Ok((digits, DenseMatrix::new(v.rows(), v.cols(), rest.into())))
}

/// [`p_adic_digits`] for a few steps on one vector, where the matrices are small and all is short.
/// `None` otherwise, and if the inverse is wrong.
fn digits_in_words(
    [a, inverse, v]: [&DenseMatrix; 3],
    p: &Int,
    steps: usize,
) -> Option<(Vec<DenseMatrix>, DenseMatrix)> {
    let is_small = (1..MIN_PACKED_ENTRIES).contains(&(a.rows() * a.cols()));
    if !is_small || v.rows() != 1 || steps > MIN_PACKED_ENTRIES {
        return None;
    }
    // Under 2^8 products of a residue of 16 bits and an entry of 32 fit a word.
    let words = |matrix: &DenseMatrix| {
        let mut words = Vec::with_capacity(matrix.rows() * matrix.cols());
        for row in matrix.nonempty_rows() {
            for j in 0..row.len() {
                words.push(i64::from(i32::try_from(row.word(j)?).ok()?));
            }
        }
        Some(words)
    };
    let (p, mut rest) = (i64::from(p.to::<u16>()?), words(v)?);
    let (rows, columns, mut digits) = (words(a)?, words(inverse)?, Vec::new());
    let symmetric = |x: i64| (x + (p - 1) / 2).rem_euclid(p) - (p - 1) / 2;
    let add_product = |sums: &mut [i64], factors: &[i64], sign: i64, matrix: &[i64]| {
        for (&factor, row) in factors.iter().zip(matrix.chunks(sums.len())) {
            let factor = sign * symmetric(factor);
            sums.iter_mut()
                .zip(row)
                .for_each(|(sum, x)| *sum += factor * x);
        }
    };
    while digits.len() < steps && rest.iter().any(|&x| x != 0) {
        let mut digit = vec![0; a.rows()];
        add_product(&mut digit, &rest, 1, &columns);
        add_product(&mut rest, &digit, -1, &rows);
        digit.iter_mut().for_each(|x| *x = symmetric(*x));
        for x in &mut rest {
            *x = (*x % p == 0).then_some(*x / p)?;
        }
        digits.push(DenseMatrix::new(1, a.rows(), Entries::Words(digit)));
    }
    Some((digits, DenseMatrix::new(1, a.cols(), Entries::Words(rest))))
}
