//! Inputs that would fool a weaker proof of reducedness, or of the completeness of short vectors.

use super::block::{BLOCK, Block};
use super::certificate::Frame;
use super::enumeration::Ellipsoid;
use super::few::{Intervals, few_by_rows};
use super::reduction_tests::{gram_of, is_reduced, words};
use super::rounds::FloatBasis;
use super::{Delta, basis, gram_with_transform, short_vectors};
use crate::bigint::Int;
use crate::context::Context;
use crate::float::{Ldl, times_power};
use crate::matmul::Kernel;
use crate::matrix::DenseMatrix;
use crate::normal_forms::determinant;
use crate::random::Random;
use crate::testing::{big, from_fn, to_rows};

/// The frame whose coefficients are `guess / 2^10` below the diagonal.
fn frame(gram: &DenseMatrix, guess: &mut dyn FnMut(usize, usize) -> i64) -> Option<Frame> {
    let (ctx, n) = (&Context::default(), gram.rows());
    let vectors = from_fn(n, n, |i, j| match i > j {
        true => big(guess(i, j)),
        false => big(1024 * i64::from(i == j)),
    });
    let unused = Ldl::new(ctx, &words(&[&[1]]), 0.0).unwrap().unwrap();
    Frame::with_vectors(ctx, gram, unused, vectors, 10).unwrap()
}

fn is_proven(gram: &DenseMatrix, guess: &mut dyn FnMut(usize, usize) -> i64, delta: f64) -> bool {
    frame(gram, guess).is_some_and(|frame| frame.proves_reduced(&frame.products, delta))
}

#[test]
fn both_conditions_are_held_to_their_limits() {
    let verdict = |along: i64, second: i64| {
        let gram = gram_of(&words(&[&[10_000, 0], &[along, second]]));
        is_proven(&gram, &mut |_, _| -along * 1024 / 10_000, 0.99)
    };
    assert!(verdict(5099, 20_000) && !verdict(5101, 20_000));
    assert!(verdict(0, 9950) && !verdict(0, 9949));
    assert!(verdict(-5000, 8603) && !verdict(-5000, 8602));
}

#[test]
fn intervals_hold_both_conditions_to_their_limits() {
    let verdict = |along: i64, second: i64| {
        let gram = [
            100_000_000,
            10_000 * along,
            10_000 * along,
            along * along + second * second,
        ];
        Intervals::of(&gram, 2).unwrap().proves_reduced(0.99)
    };
    assert!(verdict(5099, 20_000) && !verdict(5101, 20_000));
    assert!(verdict(0, 9950) && !verdict(0, 9949));
    assert!(verdict(-5000, 8603) && !verdict(-5000, 8602));
}

#[test]
fn intervals_take_no_rounding_error_for_a_norm() {
    let mut random = Random::new(3);
    for _ in 0..200 {
        // Three vectors in a plane, two of them nearly parallel.
        let a = from_fn(3, 2, |i, _| {
            big(random.within(100) + [1 << 20, 1 << 20, 0][i])
        });
        let gram = to_rows(&gram_of(&a)).concat();
        let gram = Vec::from_iter(gram.iter().map(|x| x.word().unwrap()));
        assert!(Intervals::of(&gram, 3).is_none());
    }
}

#[test]
fn a_block_that_floats_misjudge_is_not_taken() {
    // These norms fall by less than the blocks swap for.
    let a = words(&[&[1 << 30, 0], &[0, (1 << 30) - 9]]);
    let delta = Delta::fraction(999_999_999, 1_000_000_000);
    assert_eq!(few_by_rows(&Context::default(), &a, &delta), None);
}

#[test]
fn an_inexact_frame_proves_nothing_false() {
    // Each basis lies near the limits, and each frame is off by up to a few hundredths.
    let (mut random, mut proven) = (Random::new(1), 0);
    for round in 0..4000 {
        let mut near = |x: i64, spread| x + random.within(spread);
        let (a, b, c) = (near(0, 500), near(0, 500), near(490, 30));
        let last = [near(870, 30), 2000][round % 2];
        let gram = gram_of(&words(&[&[1000, 0, 0], &[a, 1000, 0], &[b, c, last]]));
        let exact = [-a, a * c / 1000 - b, -c];
        let mut guess =
            |i: usize, j: usize| near(exact[i + j - 1] * 1024 / 1000, 150 >> (round % 5));
        if is_proven(&gram, &mut guess, 0.99) {
            proven += 1;
            assert!(is_reduced(&gram, (99, 100)), "{gram:?}");
        }
    }
    assert!(proven > 500);
}

#[test]
fn a_frame_far_from_orthogonal_does_not_prove_a_form_definite() {
    // Each vector has a cosine of only 0.55 with the one before, but the form is indefinite.
    let chain = from_fn(9, 9, |i, j| big([100, 55, 0][i.abs_diff(j).min(2)]));
    assert!(frame(&chain, &mut |_, _| 0).unwrap().errors().is_none());
    assert!(frame(&words(&[&[-1]]), &mut |_, _| 0).is_none());
}

#[test]
fn a_frame_vector_that_is_too_long_hides_no_coefficient() {
    // The coefficient 0.52 looks like 0.5.
    let gram = gram_of(&words(&[&[1, 0, 0], &[0, 1000, 0], &[0, 520, 2000]]));
    assert!(!is_proven(
        &gram,
        &mut |i, j| [200 * 1024, 0, -532][i + j - 1],
        0.99
    ));
}

#[test]
fn a_refined_frame_proves_what_a_rough_one_cannot() {
    let gram = gram_of(&words(&[&[1000, 0, 0], &[400, 1000, 0], &[300, 500, 900]]));
    let rough = frame(&gram, &mut |i, j| [-300, 0, -500][i + j - 1]).unwrap();
    assert!(!rough.proves_reduced(&rough.products, 0.99));
    let sharp = rough.refined(&Context::default(), &gram).unwrap().unwrap();
    assert!(sharp.proves_reduced(&sharp.products, 0.99));
}

#[test]
fn what_floats_cannot_decide_is_left_to_exact_arithmetic() {
    // The norms fall by less than floats resolve, but by more than this constant allows.
    let (ctx, long) = (&Context::default(), Int::ONE << 200);
    let delta = Delta::new(&long - 1, long.clone()).unwrap();
    let a = from_fn(6, 6, |i, j| (&long - (i as i64) * 1000) * u8::from(i == j));
    let reversed = a.select_rows(ctx, &[5, 4, 3, 2, 1, 0]).unwrap();
    assert_eq!(basis(ctx, &a, &delta).unwrap(), reversed);
}

#[test]
fn a_negative_direction_below_the_precision_of_floats_is_found() {
    for sign in [1, -1] {
        let long = |i: usize| (Int::ONE << 300) + i * i;
        let gram = from_fn(8, 8, |i, j| {
            long(i) * long(j) + if i == j && i > 0 { [1, sign][i / 7] } else { 0 }
        });
        let result = gram_with_transform(&Context::default(), &gram, &Delta::default());
        assert_eq!(result.is_ok(), sign == 1);
    }
}

#[test]
fn a_transform_in_floats_stops_before_it_is_inexact() {
    let (ctx, mut random) = (&Context::default(), Random::new(2));
    let is_unimodular = |n, entry: &dyn Fn(usize, usize) -> f64| {
        let transform = from_fn(n, n, |i, j| big(entry(i, j) as i128));
        determinant(ctx, &transform.into()).unwrap().is_unit()
    };
    for round in 0..90 {
        // The last Gram-Schmidt norms are tiny, and a full reduction would need long entries.
        let (n, fall) = ([4, 12, 36][round % 3], round as i64 / 3 * 2 + 10);
        let mut entry = |i: usize, j: usize| {
            let bits = fall * (i64::from(j > 0) + i64::from(3 * j > 2 * n));
            times_power(random.word() as f64 * f64::from(j <= i), -64 - bits)
        };
        let factor = Vec::from_iter((0..n * n).map(|k| entry(k / n, k % n)));
        let mut basis = FloatBasis::new(ctx, n, |i, j| factor[i * n + j]).unwrap();
        basis.reduce(ctx, 0.99).unwrap();
        assert!(is_unimodular(n, &|i, j| basis.transform(i)[j]));
        let block = Block::<BLOCK>::reduced(Kernel::of(ctx), factor.chunks(n).take(BLOCK), 0.99);
        assert!(is_unimodular(n.min(BLOCK), &|i, j| block.transform[i][j]));
    }
}

#[test]
fn vectors_on_the_bound_are_not_lost_to_rounding() {
    // Nine ninths add up to more than 1 in floats.
    let cubic = from_fn(9, 9, |i, j| big(u8::from(i == j)));
    let (_, norms) = short_vectors(&Context::default(), &cubic, &big(9)).unwrap();
    assert_eq!(
        norms.iter().filter(|&norm| *norm == big(9)).count(),
        34_802 / 2
    );
}

#[test]
fn a_rounded_centre_loses_no_vector() {
    // The point (-1, 3) lies on the boundary if `mu` stands for 1/3.
    let ellipsoid = Ellipsoid {
        weights: vec![1e24, 1.0 / 9.0],
        mu: vec![vec![0.0, (1.0 + 2.0 * f64::EPSILON) / 3.0], vec![0.0; 2]],
    };
    let points = ellipsoid.points(&Context::default(), 4.0).unwrap().unwrap();
    assert_eq!(points, [-1, 3]);
    // The bound on that error holds only for coordinates up to the limit.
    assert_eq!(ellipsoid.points(&Context::default(), 2.0), Ok(None));
}

#[test]
fn vectors_just_beyond_the_bound_are_left_out() {
    let long = Int::ONE << 200;
    let gram = from_fn(3, 3, |i, j| (&long + u8::from(i == 1)) * u8::from(i == j));
    let (vectors, _) = short_vectors(&Context::default(), &gram, &(&long * 2)).unwrap();
    assert_eq!(
        vectors,
        words(&[&[0, 0, 1], &[1, 0, 0], &[0, 1, 0], &[1, 0, -1], &[1, 0, 1]])
    );
}
