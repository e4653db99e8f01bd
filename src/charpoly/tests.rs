use super::*;
use crate::bigint::Int;
use crate::context::Context;
use crate::matrix::{DenseMatrix, Matrix, SparseMatrix};
use crate::poly::Poly;
use crate::random::Random;
use crate::testing::*;

pub(super) fn naive_poly_product(factors: &[Poly]) -> Poly {
    factors.iter().fold(vec![Int::ONE], |f, g| {
        let mut product = vec![Int::ZERO; f.len() + g.len() - 1];
        for (i, j) in (0..f.len()).flat_map(|i| (0..g.len()).map(move |j| (i, j))) {
            product[i + j] += &f[i] * &g[j];
        }
        product
    })
}

pub(super) fn linear(root: i64) -> Poly {
    vec![big(-root), Int::ONE]
}

pub(super) fn random_monic(random: &mut Random, degree: usize, bits: u64) -> Poly {
    (0..degree)
        .map(|_| random_integer(random, bits))
        .chain([Int::ONE])
        .collect()
}

/// The sum of the companion matrices, after so many random similarities for each row.
pub(super) fn similar(random: &mut Random, polynomials: &[Poly], steps: usize) -> DenseMatrix {
    let n = polynomials.iter().map(|f| f.len() - 1).sum();
    let (mut a, mut first) = (vec![vec![Int::ZERO; n]; n], 0);
    for f in polynomials {
        let last = first + f.len() - 2;
        (first..last).for_each(|i| a[i][i + 1] = Int::ONE);
        (first..=last).for_each(|j| a[last][j] = -&f[j - first]);
        first = last + 1;
    }
    for _ in 0..steps * n {
        let ([i, j], sign) = (
            [0; 2].map(|_| random.below(n as u64) as usize),
            random.within(1),
        );
        for k in (0..n).filter(|_| i != j) {
            a[i][k] = &a[j][k] * sign + &a[i][k];
        }
        for row in a.iter_mut().filter(|_| i != j) {
            row[j] = &row[j] - &row[i] * sign;
        }
    }
    from_fn(n, n, |i, j| a[i][j].clone())
}

/// Checks all four functions on invariant factors, of which each divides the next.
fn check(ctx: &Context, a: DenseMatrix, chain: &[Poly]) {
    let (characteristic, minimal) = (
        naive_poly_product(chain),
        naive_poly_product(&chain[chain.len().max(1) - 1..]),
    );
    let sparse = Matrix::from(SparseMatrix::from_dense(ctx, &a).unwrap());
    for (a, primes) in [
        (a.into(), [big(2), big(32003), mersenne(89)]),
        (sparse, [3, 251, i32::MAX].map(big)),
    ] {
        assert_eq!(charpoly(ctx, &a).unwrap(), characteristic);
        assert_eq!(minpoly(ctx, &a).unwrap(), minimal);
        for p in primes.iter().filter(|p| p.bits() < 64 || a.rows() < 50) {
            let reduced = |f: &Poly| Vec::from_iter(f.iter().map(|x| x.mod_floor(p)));
            assert_eq!(charpoly_mod(ctx, &a, p).unwrap(), reduced(&characteristic));
            assert_eq!(minpoly_mod(ctx, &a, p).unwrap(), reduced(&minimal));
        }
    }
}

/// A chain in which each `(degree, count)` brings a new factor to so many further polynomials.
pub(super) fn chain(random: &mut Random, shape: &[(usize, usize)], bits: u64) -> Vec<Poly> {
    let (mut chain, mut factors) = (Vec::new(), Vec::new());
    for &(degree, count) in shape {
        factors.push(random_monic(random, degree, bits));
        chain.extend(vec![naive_poly_product(&factors); count]);
    }
    chain
}

#[test]
fn small_matrices_show_their_planted_polynomials() {
    let (ctx, random) = (&Context::default(), &mut Random::new(1));
    for round in 0..120 {
        let shape = Vec::from_iter(
            (0..round % 4).map(|_| (1 + random.below(4) as usize, 1 + random.below(3) as usize)),
        );
        let chain = chain(random, &shape, [0, 1, 8, 70][round / 4 % 4]);
        check(ctx, similar(random, &chain, round % 3 * 2), &chain);
    }
}

#[test]
fn large_matrices_take_every_method() {
    let (ctx, random) = (&Context::default().with_threads(2), &mut Random::new(2));
    // Cyclic, few invariant factors, many short ones, and one long one among many.
    let shapes: [&[_]; 5] = [
        &[(130, 1)],
        &[(30, 2), (9, 1)],
        &[(1, 90), (2, 15)],
        &[(2, 40), (45, 1)],
        &[(10, 13)],
    ];
    for (shape, steps) in shapes
        .into_iter()
        .flat_map(|shape| [(shape, 1), (shape, 6)])
    {
        let chain = chain(random, shape, 2);
        check(ctx, similar(random, &chain, steps), &chain);
    }
}

#[test]
fn integer_eigenvalues_may_repeat_often() {
    let (ctx, random) = (&Context::default(), &mut Random::new(4));
    // Jordan blocks and a shared factor leave a cofactor that no rank shows.
    for (roots, twice) in [(vec![0], 1), (vec![0, -3], 1), (vec![2], 2)] {
        let repeated = naive_poly_product(&Vec::from_iter(roots.iter().map(|&t| linear(t))));
        for (steps, shared) in [(0, 0), (5, 0), (5, 1)] {
            let mut chain = vec![repeated.clone(); 50 / roots.len()];
            let mut factors = vec![repeated.clone(); twice];
            factors.push(random_monic(random, shared, 20));
            chain.push(naive_poly_product(&factors));
            factors.push(random_monic(random, 60, 12));
            chain.push(naive_poly_product(&factors));
            check(ctx, similar(random, &chain, steps), &chain);
        }
    }
}

#[test]
fn sparse_cycles_have_their_polynomial_by_wiedemanns_method() {
    let (ctx, random) = (&Context::default(), &mut Random::new(3));
    let mut f = vec![Int::ZERO; 401];
    (f[0], f[7], f[400]) = (big(-3), big(2), Int::ONE);
    let chain = [f];
    check(ctx, similar(random, &chain, 0), &chain);
}

#[test]
fn unfit_arguments_are_named() {
    let (ctx, wide) = (&Context::default(), &from_fn(1, 2, |_, _| Int::ONE).into());
    let square = &from_fn(1, 1, |_, _| Int::ONE).into();
    for result in [
        charpoly(ctx, wide),
        minpoly(ctx, wide),
        minpoly_mod(ctx, wide, &big(2)),
    ] {
        assert_eq!(
            result.unwrap_err().to_string(),
            "<A> must be square, not 1 x 2"
        );
    }
    for p in [-3, 0, 1, 6].map(big) {
        for result in [charpoly_mod(ctx, square, &p), minpoly_mod(ctx, square, &p)] {
            assert_eq!(result.unwrap_err().to_string(), "<p> must be a prime");
        }
    }
}
