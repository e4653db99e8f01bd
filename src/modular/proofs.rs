//! Inputs that meet the bounds of this folder.

use super::*;
use crate::context::Context;
use crate::multimodular::Primes;
use crate::random::Random;
use crate::testing::*;

#[test]
fn a_dot_product_of_the_largest_residues_does_not_overflow() {
    // The last column of both factors is full of -1.
    let n = 300;
    let a = from_fn(n, n, |i, j| {
        big(i32::from(i == j) - i32::from((i == n - 1) != (j == n - 1)))
    });
    let prime = Primes::word().next().unwrap();
    assert_eq!(
        Pluq::in_words(&a, prime).unwrap().determinant(),
        big(prime + 2 - n as u64)
    );
}

#[test]
fn words_hold_the_largest_powers_that_they_are_given() {
    let (ctx, mut random) = (&Context::default(), Random::new(5));
    let primes = [
        3,
        7,
        46337,
        46349,
        65521,
        (1 << 31) - 1,
        (1 << 32) - 5,
        (1 << 62) - 57,
    ];
    for (base, top) in primes
        .into_iter()
        .flat_map(|p| [31, 32, 62].map(|top| (p, top)))
    {
        let precision = (1u64 << top).ilog(base).max(1) as usize;
        let exponents = [
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            precision / 2,
            precision - 1,
            precision,
        ];
        let diagonal = exponents.map(|exponent| big(base).pow(exponent));
        let a = planted(&mut random, (12, 13), &diagonal, 40);
        let count = |valuation| {
            exponents
                .iter()
                .filter(|&&exponent| exponent == valuation)
                .count()
        };
        assert_eq!(
            valuations_in_words(ctx, &a, base, precision).unwrap(),
            Vec::from_iter((0..precision).map(count))
        );
    }
}
