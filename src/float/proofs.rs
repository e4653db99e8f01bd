//! Inputs that meet the bounds of this folder.

use super::cholesky::cholesky_bits;
use super::norms::log_norm;
use super::*;
use crate::bigint::Int;
use crate::context::Context;
use crate::exact::hadamard_bound;
use crate::matmul::Kernel;
use crate::matrix::{DenseMatrix, Slice};
use crate::random::Random;
use crate::testing::*;

/// Sylvester's matrix times `factor`, whose determinant meets Hadamard's bound.
fn orthogonal(n: usize, factor: &Int) -> DenseMatrix {
    from_fn(n, n, |i, j| {
        factor * (1 - 2 * ((i & j).count_ones() % 2) as i64)
    })
}

#[test]
fn bounds_are_met_by_orthogonal_rows_and_by_a_long_column() {
    let ctx = Context::default();
    for factor in [1, 40, 62, 64, 300]
        .into_iter()
        .flat_map(|bits| [0, 1, 2].map(|k| mersenne(bits) + k))
    {
        for n in [1, 4, 16] {
            let exact = (factor.pow(n) * big(n).pow(n / 2)).bits();
            let a = orthogonal(n, &factor);
            for bound in [hadamard_bits(&ctx, &a), sharp_determinant_bits(&ctx, &a)] {
                assert!(
                    (exact..=exact + 1).contains(&bound.unwrap()),
                    "{n} {factor}"
                );
            }
            let signs = orthogonal(n, &big(255));
            let a = from_fn(n, n, |i, j| {
                signs.entry(i, j) * if j == 0 { mersenne(400) } else { big(1) }
            });
            let exact = (big(255).pow(n) * big(n).pow(n / 2) * mersenne(400)).bits();
            assert!((exact..=exact + 2).contains(&hadamard_bits(&ctx, &a).unwrap()));
            assert!((exact..=exact + 1).contains(&sharp_determinant_bits(&ctx, &a).unwrap()));
        }
    }
    // Its norm is just above a power of two, where floating point rounds down.
    let a = DenseMatrix::from_words(1, 2, vec![1 << 40, 1]).unwrap();
    assert!((40.0 + 1e-12..40.001).contains(&log_norms(&ctx, &a).unwrap()[0]));
    let tagged = Slice::Words {
        words: &[1 << 62 | 1],
        shift: 2,
    };
    assert!((60.0..60.001).contains(&log_norm(Kernel::of(&ctx), tagged)));
}

#[test]
fn cramers_bound_covers_a_right_hand_side_that_meets_every_cofactor() {
    let ctx = Context::default();
    // The first row is short, so that the bound has no slack from it.
    let signs = orthogonal(64, &big(1));
    let a = from_fn(64, 64, |i, j| signs.entry(i, j) * u8::from(i > 0 || j == 0));
    let b = from_fn(1, 64, |_, _| mersenne(70));
    let longest = (big(64).pow(31) * 64 * mersenne(70)).bits();
    assert!((longest..longest + 5).contains(&cramer_bits(&ctx, &a, &b).unwrap()));
}

#[test]
fn determinant_bounds_hold_and_are_sharp() {
    let (ctx, mut random) = (Context::default(), Random::new(6));
    for (n, bits) in [(1, 1), (2, 200), (5, 3), (17, 6), (21, 2)] {
        let a = from_fn(n, n, |i, j| {
            random_integer(&mut random, bits) + u8::from(i == j) * 2
        });
        let exact = naive_divisors(&a).iter().product::<Int>().bits();
        assert!((exact..exact + 2).contains(&cholesky_bits(&ctx, &a).unwrap().unwrap()));
        let bound = hadamard_bound(&ctx, &a).unwrap().bits();
        assert!(exact <= bound && (bound..bound + 3).contains(&hadamard_bits(&ctx, &a).unwrap()));
    }
    // Rounding makes the second row seem to depend on the first, but only by so much.
    let a = DenseMatrix::from_words(2, 2, vec![1 << 60, 1 << 60, 1 << 60, (1 << 60) + (1 << 30)])
        .unwrap();
    assert!((91..100).contains(&cholesky_bits(&ctx, &a).unwrap().unwrap()));
    for rounds in 1..60 {
        let ill_conditioned = planted(&mut random, (9, 9), &vec![big(1 << 20); 9], 3 * rounds);
        assert!(cholesky_bits(&ctx, &ill_conditioned).unwrap().unwrap() > 9 * 20);
    }
}
