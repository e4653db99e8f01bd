//! Matrices that would fool a weaker proof of the rank.

use super::*;
use crate::cluster::rank::{FIRST_PRIME, proven_rank};
use crate::matmul::MAX_BASE;
use crate::multimodular::Primes;
use crate::testing::{from_fn, naive_product, random_matrix};

fn rank_on(size: usize, path: &std::path::Path, a: &DenseMatrix) -> usize {
    on_cluster(size, |ctx, cluster| {
        proven_rank(ctx, &cluster.0, input(path), (a.rows(), a.cols()))
    })
}

#[test]
fn the_rank_is_proven_with_long_and_with_many_relations() {
    let (scratch, mut random) = (Scratch::new("cluster-rank"), Random::new(5));
    for (round, (rows, rank, cols, bits)) in [
        (60, 59, 60, 9),
        (45, 30, 140, 5),
        (150, 20, 120, 3),
        (9, 4, 7, 200),
        (7, 4, 9, 200),
        (40, 0, 40, 1),
        (50, 33, 33, 2),
    ]
    .into_iter()
    .enumerate()
    {
        let a = naive_product(
            &random_matrix(&mut random, rows, rank, bits),
            &random_matrix(&mut random, rank, cols, bits),
        );
        let size = SIZES[1 + round % 5];
        assert_eq!(rank_on(size, &scratch.file("a.g", &a), &a), rank);
    }
}

/// Few projections see that denominator, so they often all lose it.
#[test]
fn a_denominator_that_only_one_relation_needs_is_found() {
    let scratch = Scratch::new("cluster-lost-factor");
    for cols in 2..12 {
        for odd in 1..cols {
            let a = from_fn(cols + 1, cols, |_, j| big(2 - u8::from(j == odd)));
            assert_eq!(rank_on(2, &scratch.file("a.g", &a), &a), 1);
        }
    }
}

/// Modulo the first primes, and modulo high powers of them, these have a smaller rank.
#[test]
fn the_proof_of_the_rank_is_not_fooled_by_its_primes() {
    let scratch = Scratch::new("cluster-unlucky");
    let first = big(FIRST_PRIME);
    for last in [
        first.clone(),
        first.pow(40),
        Primes::lifting(FIRST_PRIME, || MAX_BASE)
            .take(5)
            .map(big)
            .product(),
    ] {
        let divisors = chain(&[(big(1), 20), (last.clone(), 1)]);
        let mut inputs = [(21, 21), (40, 35), (30, 100)]
            .map(|shape| mixed(shape, &divisors))
            .to_vec();
        // One rank sees the entry that matters, in one of many columns.
        inputs.extend([0, 99].map(|col| {
            from_fn(100, 100, |i, j| match i == 99 && j == col {
                true => last.clone(),
                false => big(u8::from(i < 20 && j == i + 1)),
            })
        }));
        for (a, size) in inputs.iter().zip([2, 3, 4, 3, 2]) {
            assert_eq!(rank_on(size, &scratch.file("a.g", a), a), 21);
        }
    }
}

/// The second column is 3/2 of the first for many digits, so the guess of that denominator succeeds.
#[test]
fn a_relation_that_fails_late_is_not_taken_on_trust() {
    let scratch = Scratch::new("cluster-late");
    let error = big(FIRST_PRIME).pow(40);
    let a = from_fn(3, 2, |i, j| {
        &error * u8::from(i + j == 3) + (i + 1) * (j + 2)
    });
    assert_eq!(rank_on(2, &scratch.file("a.g", &a), &a), 2);
}
