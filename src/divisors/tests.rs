//! Elementary divisors against Euclid's algorithm and planted answers.

use super::*;
use crate::matrix::{DenseMatrix, SparseMatrix};
use crate::random::Random;
use crate::testing::*;

/// Both ways to all divisors, whichever suits the size of `a`.
fn check_both_ways(ctx: &Context, a: &DenseMatrix, expected: &[Int]) {
    assert_eq!(small_divisors(ctx, a).unwrap(), expected, "{a:?}");
    assert_eq!(torsion(ctx, a).unwrap().divisors, expected, "{a:?}");
}

/// Every function of this module, on `a` in both storages.
fn check(ctx: &Context, a: &DenseMatrix, expected: &[Int], primes: &[Int]) {
    check_both_ways(ctx, a, expected);
    let r = expected.len();
    for a in &[
        a.clone().into(),
        SparseMatrix::from_dense(ctx, a).unwrap().into(),
    ] {
        assert_eq!(elementary_divisors(ctx, a).unwrap(), expected, "{a:?}");
        assert_eq!(rank(ctx, a).unwrap(), r);
        let multiple = [expected.last().cloned().unwrap_or(big(1)), big(-35)];
        assert_eq!(
            elementary_divisors_at(ctx, a, &multiple, r)
                .unwrap()
                .as_deref(),
            Some(expected)
        );
        assert_eq!(
            elementary_divisors_at(ctx, a, &multiple, r + 1).unwrap(),
            None
        );
        for p in primes {
            let part = naive_p_part(expected, p);
            let top = part.len();
            for (rank, bound) in [
                (None, None),
                (Some(r), None),
                (Some(r), Some(top)),
                (Some(r), Some(usize::MAX)),
            ] {
                assert_eq!(
                    p_part(ctx, a, p, rank, bound).unwrap().as_ref(),
                    Some(&part),
                    "{p} {a:?}"
                );
            }
            assert_eq!(p_part(ctx, a, p, Some(r + 1), None).unwrap(), None);
            if let Some(bound) = top.checked_sub(1) {
                assert_eq!(p_part(ctx, a, p, Some(r), Some(bound)).unwrap(), None);
                let lower = part[..bound]
                    .iter()
                    .map(|count| count - part[bound])
                    .take_while(|&count| count > 0);
                assert_eq!(
                    truncated_p_part(ctx, a, p, bound).unwrap(),
                    lower.collect::<Vec<_>>()
                );
            }
        }
        let ranks = rank_mod(ctx, a, &primes.iter().product()).unwrap();
        for p in primes {
            let (_, found) = ranks
                .iter()
                .find(|(factor, _)| factor.is_multiple_of(p))
                .unwrap();
            assert_eq!(
                *found,
                expected.iter().filter(|d| !d.is_multiple_of(p)).count()
            );
        }
    }
}

#[test]
fn small_matrices_of_every_shape_and_rank() {
    let mut random = Random::new(1);
    for ctx in &back_ends() {
        for _ in 0..150 {
            let a = any_small_matrix(&mut random);
            check(ctx, &a, &naive_divisors(&a), &[big(2), big(3), big(7)]);
        }
    }
}

#[test]
fn planted_chains_of_small_and_large_primes() {
    let (ctx, mut random) = (Context::default(), Random::new(2));
    let primes = [
        big(2),
        big(3),
        big(251),
        big(5791),
        big(65537),
        mersenne(31),
        mersenne(61),
        mersenne(89),
    ];
    for _ in 0..30 {
        let [r, more_rows, more_cols] = [20, 6, 6].map(|bound| random.below(bound) as usize);
        let mut divisor = big(1);
        let mut next = |_| {
            if random.below(4) == 0 {
                let p = &primes[random.below(8) as usize];
                divisor *= p.pow(if p.bits() < 3 {
                    1 << random.below(8)
                } else {
                    1 + random.below(2) as usize
                });
            }
            divisor.clone()
        };
        let expected: Vec<_> = (0..r).map(&mut next).collect();
        let shape = (
            r + more_rows.saturating_sub(2),
            r + more_cols.saturating_sub(2),
        );
        check(
            &ctx,
            &planted(&mut random, shape, &expected, 6),
            &expected,
            &primes,
        );
    }
}

#[test]
fn many_valuations_across_panels() {
    let mut random = Random::new(3);
    let chain = [
        (1, 130),
        (3, 170),
        (6, 30),
        (60, 100),
        (14400, 90),
        (115_200, 9),
    ];
    let expected: Vec<_> = chain
        .into_iter()
        .flat_map(|(d, count)| vec![big(d); count])
        .collect();
    let square = planted(&mut random, (529, 529), &expected, 8).into();
    let oblong = planted(&mut random, (600, 540), &expected, 8).into();
    for (threads, ctx) in back_ends().into_iter().enumerate() {
        let ctx = ctx.with_threads(3 - threads % 3);
        assert_eq!(elementary_divisors(&ctx, &square).unwrap(), expected);
        for p in [2, 3, 5].map(big) {
            assert_eq!(
                p_part(&ctx, &oblong, &p, Some(529), None).unwrap(),
                Some(naive_p_part(&expected, &p))
            );
        }
    }
}

/// A product `X * Y` where the maximal minors of each factor are long but coprime.
#[test]
fn spurious_minors_cancel() {
    let (ctx, mut random) = (Context::default(), Random::new(4));
    for (rows, r, cols) in [(14, 12, 12), (12, 12, 13), (15, 11, 14), (13, 12, 13)] {
        for _ in 0..8 {
            let inner = random_matrix(&mut random, r, r, 4);
            let left = naive_product(&random_matrix(&mut random, rows, r, 5), &inner);
            let a = naive_product(&left, &random_matrix(&mut random, r, cols, 5));
            check_both_ways(&ctx, &a, &naive_divisors(&a));
        }
    }
}

#[test]
fn long_divisors_that_repeat() {
    let (ctx, mut random) = (Context::default(), Random::new(5));
    for n in [12, 13, 16] {
        let half = random_matrix(&mut random, n, n, 9);
        let skew = from_fn(n, n, |i, j| half.entry(i, j) - half.entry(j, i));
        let thrice = from_fn(18, 18, |i, j| {
            half.entry(i % 6, j % 6) * u8::from(i / 6 >= j / 6)
        });
        for a in [skew, thrice] {
            check(&ctx, &a, &naive_divisors(&a), &[big(2)]);
        }
    }
    let expected = [big(1), unlucky_primes(), unlucky_primes() * 4];
    check(
        &ctx,
        &planted(&mut random, (3, 4), &expected, 3),
        &expected,
        &[big(2), big(5791)],
    );
}

#[test]
fn tiny_matrices_full_of_common_factors() {
    let (ctx, mut random) = (Context::default(), Random::new(6));
    for _ in 0..3000 {
        let [rows, cols] = [(); 2].map(|()| 1 + random.below(5) as usize);
        let entries = [0, 0, 0, 2, -3, 4, 6, 9, -10, 12, 15, 36];
        let a = from_fn(rows, cols, |_, _| big(entries[random.below(12) as usize]));
        check_both_ways(&ctx, &a, &naive_divisors(&a));
    }
}

#[test]
fn a_composite_p_is_refused() {
    let a = from_fn(1, 1, |_, _| big(1)).into();
    for p in [big(-3), big(1), big(4), mersenne(67)] {
        assert!(matches!(
            p_part(&Context::default(), &a, &p, None, None),
            Err(Error::Argument { name: "p", .. })
        ));
    }
}

#[test]
fn triangular_blocks_give_the_determinant_and_long_ranks() {
    let (ctx, random) = (&Context::default(), &mut Random::new(7));
    for (n, size, bits) in [(60, 1, 4), (48, 3, 3), (80, 40, 3), (36, 2, 70)] {
        let triangle = block_triangle(random, n, size, bits);
        let a = shuffled(random, &triangle);
        // Adding the sum of all rows to each but the first hides the blocks.
        let sum = |j| {
            (1..n)
                .map(|i| a.entry(i, j))
                .fold(a.entry(0, j), |x, y| x + y)
        };
        let sums = Vec::from_iter((0..n).map(sum));
        let mixed = from_fn(n, n, |i, j| a.entry(i, j) * u8::from(i > 0) + &sums[j]);
        let expected = torsion(ctx, &mixed).unwrap().divisors;
        assert_eq!(torsion(ctx, &a).unwrap().divisors, expected);
        assert_eq!(exponent(ctx, &a, None).unwrap().as_ref(), expected.last());
        assert_eq!(
            lifting::exponent(ctx, &a, None).unwrap().as_ref(),
            expected.last()
        );
        for m in [mersenne(89), mersenne(89) * 2] {
            for (factor, rank) in rank_mod(ctx, &a.clone().into(), &m).unwrap() {
                let units = expected.iter().filter(|d| d.gcd_by_num(&factor).is_one());
                assert_eq!(rank, units.count());
            }
        }
    }
}

#[test]
fn a_lifted_complement_has_the_deep_valuations() {
    let (ctx, random) = (&Context::default(), &mut Random::new(8));
    let depths = [0, 0, 0, 0, 0, 0, 0, 1, 12, 13, 40, 41];
    for base in [2, 3, 77, 5791].map(big) {
        let divisors = depths.map(|depth| base.pow(depth));
        for (shape, precision) in [
            ((12, 12), 42),
            ((15, 13), 41),
            ((12, 16), 13),
            ((13, 13), 1),
        ] {
            let a = planted(random, shape, &divisors, 5);
            let modulus = crate::matmul::Modulus::new(base.clone(), precision);
            match complement::valuations_by_complement(ctx, &a, modulus).unwrap() {
                Ok(mut counts) => {
                    counts.resize(precision, 0);
                    let planted = |k| depths.iter().filter(|&&depth| depth == k).count();
                    assert_eq!(counts, Vec::from_iter((0..precision).map(planted)));
                }
                Err(found) => assert!(base == big(77) && [7, 11].map(big).contains(&found.0)),
            }
        }
    }
}
