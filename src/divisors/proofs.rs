//! Every proof of the divisors, on matrices that hide a factor from the random solves.

use super::all::{Problem, Proof, SAMPLES};
use super::cyclic::CyclicGuess;
use super::long_rows::{WithoutLongRows, long_rows};
use super::*;
use crate::bigint::is_prime;
use crate::exact::collapse;
use crate::float::hadamard_bits;
use crate::lifting::Solver;
use crate::matrix::DenseMatrix;
use crate::random::Random;
use crate::testing::*;

/// Large enough for lifting and the size check.
const N: usize = 48;

fn check_each_proof(a: &DenseMatrix, expected: &[Int]) {
    let ctx = &Context::default();
    let determinant = Proof::Determinant(hadamard_bits(ctx, a).unwrap());
    for proof in [Proof::Exponent, determinant, Proof::Cyclic] {
        let (problem, solver) = Problem::new(ctx, a).unwrap();
        let found = problem.solve(ctx, solver, proof).unwrap();
        assert_eq!(found.divisors, expected, "{proof:?}");
        assert!(expected.last().unwrap().is_multiple_of(&found.cyclic));
        if !found.cyclic.is_one() {
            let images = to_rows(&naive_product(&found.relations, a)).concat();
            assert!(images.iter().all(|x| x.is_multiple_of(&found.cyclic)));
        }
    }
}

/// A column that is zero modulo `prime` on the weights of all samples, with 1 as its last entry.
fn hidden_from_samples(prime: i64) -> Vec<Int> {
    let ctx = &Context::default();
    let identity = from_fn(N, N, |i, j| big(u8::from(i == j)));
    let solver = Solver::new(ctx, &identity, 5791, N).unwrap().unwrap();
    let weights = [SAMPLES, 8].map(|count| to_rows(&solver.sample(ctx, count).unwrap().weights));
    let (prime, mut rows) = (big(prime), weights.concat());
    let (mut column, mut pivots) = (vec![big(0); N], Vec::new());
    for i in 0..rows.len() {
        let col = (0..N)
            .find(|&j| !rows[i][j].is_multiple_of(&prime))
            .unwrap();
        let inverse = crate::bigint::invert(&rows[i][col], &prime).unwrap();
        let pivot: Vec<_> = rows[i].iter().map(|x| x * &inverse % &prime).collect();
        for row in &mut rows {
            *row = row
                .iter()
                .zip(&pivot)
                .map(|(x, y)| (x - y * &row[col]) % &prime)
                .collect();
        }
        rows[i] = pivot;
        pivots.push(col);
    }
    pivots
        .iter()
        .zip(&rows)
        .for_each(|(&col, row)| column[col] = -&row[N - 1]);
    column[N - 1] = big(1);
    column
}

#[test]
fn a_prime_that_no_sample_shows() {
    for (prime, long) in [
        (2, big(1)),
        (7, big(1)),
        (7, mersenne(89)),
        (1009, mersenne(89)),
    ] {
        // Its inverse is `column * column^T / prime` modulo integers, apart from the long entry.
        let column = hidden_from_samples(prime);
        let shear = from_fn(N, N, |i, j| match (i == j, j == N - 1) {
            (false, true) => -&column[i],
            _ => big(u8::from(i == j)),
        });
        let diagonal = from_fn(N, N, |i, j| match i {
            _ if i != j => big(0),
            _ if i == N - 1 => big(prime),
            _ if i == N - 2 => long.clone(),
            _ => big(1),
        });
        let transposed = from_fn(N, N, |i, j| shear.entry(j, i));
        let a = naive_product(&naive_product(&transposed, &diagonal), &shear);
        let mut expected = vec![big(1); N];
        expected[N - 1] = &long * prime;
        check_each_proof(&a, &expected);
    }
}

#[test]
fn a_spurious_prime_that_only_the_rows_show() {
    // The minor's inverse is the last unit vector times `column^T / 1009` modulo integers.
    let column = hidden_from_samples(1009);
    let a = from_fn(N + 1, N, |i, j| match (i, j) {
        _ if i == N => big(u8::from(j == N - 1)),
        _ if i == j => big(if i == N - 1 { 1009 } else { 1 }),
        _ => -&column[j] * u8::from(i == N - 1),
    });
    check_each_proof(&a, &vec![big(1); N]);
}

#[test]
fn long_entries_are_shortened_for_several_primes_at_once() {
    let mut random = Random::new(7);
    let factorial = |k: usize| (1..=k).product::<Int>();
    let expected: Vec<_> = (0..N).map(|i| factorial(i / 2)).collect();
    for shape in [(N, N), (N + 2, N + 1)] {
        let a = planted(&mut random, shape, &expected, 5);
        assert!(a.has_long_entries());
        check_each_proof(&a, &expected);
    }
}

/// The samples show a part of `q^3`. The rest takes every length, so it fills the primes at some.
#[test]
fn a_determinant_that_meets_its_bound_needs_every_bit_of_it() {
    let ctx = &Context::default();
    for bits in 17..=64 {
        let mut below = (0..).map(|k| mersenne(bits) - k);
        let q = below.find(|q| is_prime(ctx, q).unwrap()).unwrap();
        let expected = Vec::from_iter((0..N).map(|i| q.pow(usize::from(i + 3 >= N))));
        let a = from_fn(N, N, |i, j| &expected[i] * u8::from(i == j));
        let (problem, solver) = Problem::new(ctx, &a).unwrap();
        let found = problem.solve(ctx, solver, Proof::Determinant(q.pow(3).bits()));
        assert_eq!(found.unwrap().divisors, expected);
    }
}

#[test]
fn a_lone_factor_beside_many_others() {
    let expected: Vec<_> = (0..N)
        .map(|i| big([1, 3, 6][usize::from(i >= 5) + usize::from(i == N - 1)]))
        .collect();
    for seed in 1..=6 {
        check_each_proof(
            &planted(&mut Random::new(seed), (N, N), &expected, 5),
            &expected,
        );
    }
}

#[test]
fn the_spurious_summand_of_a_minor_is_proven_cyclic_and_removed() {
    let (ctx, mut random) = (&Context::default(), Random::new(1));
    for (rows, cols, last) in [
        (N + 9, N + 7, big(1)),
        (N, N + 12, mersenne(61)),
        (N + 12, N, big(257 * 4)),
    ] {
        let mut expected: Vec<_> = (0..N).map(|i| big(if i < 40 { 1 } else { 12 })).collect();
        expected[N - 1] *= last;
        check_each_proof(
            &planted(&mut random, (rows, cols), &expected, 14),
            &expected,
        );
    }
    // The guess itself passes: the fallback is not what gave those answers.
    let a = random_matrix(&mut random, N, N, 6);
    let [solver, other] =
        [&a, &a.transposed(ctx).unwrap()].map(|a| Solver::new(ctx, a, 5791, 2).unwrap().unwrap());
    let [left, right] = [&solver, &other].map(|solver| solver.sample(ctx, SAMPLES).unwrap());
    let guess = CyclicGuess::new(ctx, &left, &right).unwrap();
    let check = solver
        .size_check(ctx, &a, &left, (&guess.scale, &guess.order))
        .unwrap()
        .unwrap();
    assert!(
        guess.order.bits() > 200
            && solver
                .passes(ctx, &check, guess.correction.as_ref())
                .unwrap()
    );
}

#[test]
fn bounds_on_the_exponents_settle_no_divisor_too_soon() {
    let (ctx, mut random) = (&Context::default(), Random::new(2));
    for exponents in [
        [0, 16, 16],
        [0, 16, 17],
        [5, 17, 17],
        [0, 62, 63],
        [1, 63, 200],
        [70, 90, 91],
        [0, 0, 1000],
    ] {
        for (base, n) in [(2, 3), (3, 3), (2, 40), (3, 40)] {
            let (base, exponent) = (big(base), |i: usize| exponents[(i + 3).saturating_sub(n)]);
            let diagonal: Vec<_> = (0..n).map(|i| base.pow(exponent(i))).collect();
            let a = planted(&mut random, (n, n), &diagonal, 3);
            let sum = (0..n).map(exponent).sum();
            let last = exponents[2];
            for limit in [
                Limit::Sum(sum),
                Limit::Each(last),
                Limit::Reached(last),
                Limit::Last(last),
            ] {
                let counts = local_smith_form(ctx, &a, &base, Rank::Proven(n), limit)
                    .unwrap()
                    .unwrap();
                assert_eq!(chain::multiples(&counts), naive_p_part(&diagonal, &base));
            }
        }
    }
}

#[test]
fn a_wrong_rank_is_refused_although_the_first_prime_agrees() {
    let ctx = &Context::default();
    for n in [1, 2, N] {
        let a = from_fn(n, n, |i, j| {
            big(i64::from(i == j) * if i == 0 { 5791 } else { 1 })
        });
        let mixed = planted(
            &mut Random::new(3),
            (n, n),
            &to_rows(&a)
                .concat()
                .into_iter()
                .filter(|x| !x.is_zero())
                .collect::<Vec<_>>(),
            6,
        );
        for (a, factor) in [(&a, 5791), (&mixed, 5791), (&mixed, 2)] {
            assert_eq!(
                elementary_divisors_at(ctx, &a.clone().into(), &[big(factor)], n - 1),
                Ok(None)
            );
        }
    }
    for n in [6, N] {
        let singular = planted(&mut Random::new(3), (n, n), &vec![big(1); n - 1], 9).into();
        for factors in [&[big(6)][..], &[]] {
            assert_eq!(elementary_divisors_at(ctx, &singular, factors, n), Ok(None));
        }
    }
}

#[test]
fn collapsing_keeps_the_divisors_at_the_edge_of_a_word() {
    let (ctx, mut random) = (&Context::default(), Random::new(4));
    let mut collapsed_count = 0;
    for round in 0..400 {
        let (n, bits) = (2 + round % 7, [2, 30, 31, 32, 61, 62, 63, 90][round % 8]);
        let mut entry = |keep: bool| {
            big(u8::from(keep))
                * if random.below(2) == 0 {
                    mersenne(bits)
                } else {
                    random_integer(&mut random, bits.into())
                }
        };
        let a = match round % 3 {
            // Unit pivots, of a matrix whose steps overflow...
            0 => from_fn(n, n + 1, |i, j| {
                if i == j && i < n - 1 {
                    big(1)
                } else {
                    entry(i >= n - 1 || j >= n - 1)
                }
            }),
            // ...pivots that divide their rows but not always their columns...
            1 => from_fn(n + 1, n, |i, j| {
                if i == j {
                    big(2)
                } else {
                    entry(j < i) * (2 - u8::from(i == n && j == n / 2))
                }
            }),
            // ...and a low rank without any.
            _ => naive_product(
                &from_fn(6, 1 + round % 2, |_, _| entry(true)),
                &from_fn(1 + round % 2, n, |_, _| entry(true)),
            ),
        };
        if let Some(collapsed) = collapse(ctx, &a).unwrap() {
            let diagonal = [collapsed.diagonal, naive_divisors(&collapsed.rest)].concat();
            let chain = Chain::of_diagonal(ctx, 0, diagonal).unwrap();
            assert_eq!(chain.divisors(ctx).unwrap(), naive_divisors(&a), "{a:?}");
            collapsed_count += 1;
        }
    }
    assert!(collapsed_count > 150, "{collapsed_count}");
    assert!(
        collapse(ctx, &random_matrix(&mut random, N, N, 7))
            .unwrap()
            .is_none()
    );
}

#[test]
fn multiples_of_the_first_prime_hide_no_rank() {
    let (ctx, mut random) = (&Context::default(), Random::new(6));
    for (rows, cols) in (1..7).flat_map(|rows| (1..7).map(move |cols| (rows, cols))) {
        let short = random_matrix(&mut random, rows, cols, 4);
        for (p, scale) in [(big(2), big(5791) << 100), (big(5791), big(5791).pow(10))] {
            let a = from_fn(rows, cols, |i, j| short.entry(i, j) * &scale);
            let (divisors, a) = (naive_divisors(&a), a.into());
            let part = Some(naive_p_part(&divisors, &p));
            assert_eq!(
                p_part(ctx, &a, &p, Some(divisors.len()), None),
                Ok(part.clone())
            );
            assert_eq!(p_part(ctx, &a, &p, None, None), Ok(part));
            assert_eq!(rank(ctx, &a), Ok(divisors.len()));
            assert_eq!(elementary_divisors(ctx, &a), Ok(divisors));
        }
    }
}

#[test]
fn a_stand_in_bounds_the_determinant_sharply() {
    let (ctx, mut random) = (&Context::default(), Random::new(5));
    for seed in 0..24 {
        let (short, count) = (random_matrix(&mut random, 12, 12, 6), 1 + seed % 4);
        // Row operations make the first rows long, and leave the determinant alone.
        let a = from_fn(12, 12, |i, j| {
            short.entry(i, j) + (short.entry(11 - i, j) << 300) * u8::from(i < count)
        });
        let long = long_rows(&a);
        assert_eq!(long, Vec::from_iter(0..count));
        let solver = Solver::new(ctx, &a, 5791, count).unwrap().unwrap();
        let sample = solver.sample(ctx, count).unwrap();
        let without_long_rows = WithoutLongRows::of(ctx, &a, &long, &sample)
            .unwrap()
            .unwrap();
        let size = |a: &DenseMatrix| elementary_divisors(ctx, &a.clone().into()).unwrap();
        let determinant: Int = naive_divisors(&short).iter().product();
        let other: Int = size(&without_long_rows.matrix).iter().product();
        // Both sides are shifted, since the exponent may be negative.
        let bound = other << (without_long_rows.more_bits + 200) as u64;
        assert!(&determinant << 200 <= bound && bound <= &determinant << 202);
    }
}

#[test]
fn long_rows_and_columns_that_cancel() {
    let mut random = Random::new(6);
    let expected: Vec<_> = (0..N).map(|i| big(1 + 5 * u8::from(i > 40))).collect();
    let short = planted(&mut random, (N, N), &expected, 3);
    for count in [1, 3] {
        let a = from_fn(N, N, |i, j| {
            short.entry(i, j) + (short.entry(N - 1 - i, j) << 2000) * u8::from(i < count)
        });
        for a in [from_fn(N, N, |i, j| a.entry(j, i)), a] {
            assert_eq!(torsion(&Context::default(), &a).unwrap().divisors, expected);
        }
    }
}
