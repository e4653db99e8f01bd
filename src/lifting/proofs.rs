//! Congruences that would pass for solutions under a weaker bound, and primes that hide the rank.

use super::dixon::{Lift, Lifter};
use super::*;
use crate::bigint::Int;
use crate::context::Context;
use crate::matrix::DenseMatrix;
use crate::multimodular::Cramer;
use crate::random::Random;
use crate::testing::*;

const P: i64 = 5791;

/// What the first `steps` digits prove, given the denominator.
fn proven(a: &DenseMatrix, b: &DenseMatrix, steps: usize, denominator: &Int) -> Option<Solution> {
    let ctx = &Context::default();
    let lifter = Lifter::new(ctx, a, P).unwrap().unwrap();
    let mut lift = Lift::new(ctx, &lifter, b, &[1]).unwrap();
    (0..steps).for_each(|_| lift.step(ctx).unwrap());
    let solution = lifter.reconstruct(ctx, &lift, steps, denominator.clone(), b.bits());
    solution.unwrap()
}

fn solves(x: &Solution, a: &DenseMatrix, b: &DenseMatrix) -> bool {
    let expected = from_fn(b.rows(), b.cols(), |i, j| {
        b.entry(i, j) * &x.denominator * u8::from(x.solvable[i])
    });
    naive_product(&x.numerators, a) == expected
}

#[test]
fn a_solution_modulo_the_primes_power_is_not_taken_for_one() {
    for (n, steps) in [(1, 3), (1, 4), (8, 3), (8, 5), (64, 7)] {
        let modulus = big(P).pow(steps);
        // The first column of `x * a` is as large as its lengths allow, and about half the modulus.
        for bits in modulus.bits() as u32 - 18..modulus.bits() as u32 - 6 {
            let a = from_fn(n, n, |i, j| {
                if j == 0 {
                    mersenne(bits)
                } else {
                    big(u8::from(i == j))
                }
            });
            let exact = naive_product(&from_fn(1, n, |_, _| big(255)), &a);
            let wrapped = from_fn(1, n, |_, j| exact.entry(0, j) - &modulus * u8::from(j == 0));
            assert!(proven(&a, &wrapped, steps, &big(1)).is_none_or(|x| solves(&x, &a, &wrapped)));
            let is_short = exact.bits() + 3 <= modulus.bits();
            assert_eq!(proven(&a, &exact, steps, &big(1)).is_some(), is_short);
        }
    }
    // Here it is the right-hand side that wraps around.
    let a = from_fn(1, 1, |_, _| big(1));
    let b = from_fn(1, 1, |_, _| (big(P).pow(3) + 1) / 2);
    assert!(proven(&a, &b, 3, &big(2)).is_none());
}

/// No single product comes near the modulus, but a column's sum is the modulus and a small rest.
#[test]
fn the_bound_on_a_column_counts_its_rows() {
    for (n, steps) in [(8, 4), (16, 5), (64, 7)] {
        let modulus = big(P).pow(steps);
        let entry = &modulus / (255 * n);
        let a = from_fn(n, n, |i, j| match j {
            0 => entry.clone(),
            _ => big(u8::from(i == j)),
        });
        let exact = naive_product(&from_fn(1, n, |_, _| big(255)), &a);
        let wrapped = from_fn(1, n, |_, j| exact.entry(0, j) - &modulus * u8::from(j == 0));
        assert!(proven(&a, &wrapped, steps, &big(1)).is_none());
    }
}

/// All ways of solving with `a`.
fn solvers(ctx: &Context, a: &DenseMatrix) -> [Solver; 3] {
    let direct = |rule| Solver::direct(ctx, a, P, rule).unwrap().unwrap();
    let lifter = Lifter::new(ctx, a, P).unwrap().unwrap();
    [
        Solver::Lifting(lifter.into()),
        direct(Cramer::FractionFree),
        direct(Cramer::Multimodular),
    ]
}

#[test]
fn a_column_that_is_wrong_only_far_up_has_no_solution() {
    let (ctx, mut random) = (&Context::default(), Random::new(1));
    for (count, long) in [(2, 0), (12, 0), (2, 900), (12, 900)] {
        let short = random_matrix(&mut random, 9, 11, 4);
        // A few long entries, which lifting sets aside. The last has zeros in its middle digits.
        let a = from_fn(9, 11, |i, j| match (i, j) {
            (0, 3) | (4, 10) if long > 0 => -mersenne(long),
            (5, 9) if long > 0 => big(P).pow(70) + 1,
            _ => short.entry(i, j),
        });
        let x = random_matrix(&mut random, count, 9, 5);
        let exact = naive_product(&x, &a);
        let error = |i: usize, j| match (i % 4, j) {
            (1, 9) if long > 0 => -x.entry(i, 5) * big(P).pow(70),
            (1, 9) | (3, 10) => big(P).pow(3 * i),
            _ => big(0),
        };
        let b = from_fn(count, 11, |i, j| exact.entry(i, j) + error(i, j));
        let expected: Vec<_> = (0..count)
            .map(|i| (0..11).all(|j| error(i, j).is_zero()))
            .collect();
        for solver in solvers(ctx, &a) {
            let found = solver.solve(ctx, Rhs::Rows(&b)).unwrap();
            assert!(found.solvable == expected && solves(&found, &a, &b));
            assert!(solver.spans(ctx, &exact).unwrap() && !solver.spans(ctx, &b).unwrap());
            let integral = solver.integral(ctx, &b, 5).unwrap();
            assert!(
                integral
                    .iter()
                    .map(Option::is_some)
                    .eq(expected.iter().copied())
            );
        }
    }
}

#[test]
fn a_residual_that_is_zero_too_early_proves_nothing() {
    let ctx = &Context::default();
    let identity = from_fn(2, 2, |i, j| big(u8::from(i == j)));
    // The right-hand side still has digits to come.
    let b = from_fn(9, 2, |_, _| big(P).pow(6) + 1);
    // The longest integral solution there is: all cofactors meet the right-hand side.
    let steep = from_fn(5, 5, |i, j| {
        big([1, -(1 << 20), 0, 0, 0][(j + 5 - i) % 5] * i32::from(j >= i))
    });
    for (a, b) in [
        (&identity, &b),
        (&steep, &from_fn(2, 5, |i, _| mersenne(50) * i)),
    ] {
        for solver in solvers(ctx, a) {
            assert!(solves(&solver.solve(ctx, Rhs::Rows(b)).unwrap(), a, b));
            let integral = solver.integral(ctx, b, u64::MAX).unwrap();
            assert!(integral.iter().all(Option::is_some));
        }
    }
}

#[test]
fn digits_that_wait_for_the_upper_planes_are_not_forgotten() {
    let (ctx, mut random) = (&Context::default(), Random::new(2));
    // The lower planes alone would leave no residual after one step.
    let lower = from_fn(40, 41, |i, j| big(u8::from(i == j)));
    let upper = random_matrix(&mut random, 40, 41, 99);
    let a = from_fn(40, 41, |i, j| {
        lower.entry(i, j) + upper.entry(i, j) * big(P).pow(20)
    });
    let solver = Solver::Lifting(Lifter::new(ctx, &a, P).unwrap().unwrap().into());
    for (count, bits) in [(1, 5), (1, 300), (3, 5), (7, 40), (9, 40)] {
        let x = random_matrix(&mut random, count, 40, bits);
        let x = from_fn(count, 40, |i, j| x.entry(i, j) * 2 + 1);
        let (exact, truncated) = (naive_product(&x, &a), naive_product(&x, &lower));
        let b = from_fn(count, 41, |i, j| [&truncated, &exact][i % 2].entry(i, j));
        let found = solver.solve(ctx, Rhs::Rows(&b)).unwrap();
        assert!(solves(&found, &a, &b) && (0..count).all(|i| found.solvable[i] == (i % 2 == 1)));
        let integral = solver.integral(ctx, &exact, bits + 2).unwrap();
        assert!(integral.iter().all(Option::is_some));
    }
}

#[test]
fn a_sample_does_not_depend_on_the_one_that_it_is_like() {
    let (ctx, mut random) = (&Context::default(), Random::new(3));
    let [a, b] = [0; 2].map(|_| random_matrix(&mut random, 12, 12, 9));
    let [ours, others] = [&a, &b].map(|a| solvers(ctx, a).into_iter().next().unwrap());
    let expected = ours.sample(ctx, 2).unwrap();
    for other in [ours.sample(ctx, 1).unwrap(), others.sample(ctx, 2).unwrap()] {
        let found = ours.sample_like(ctx, 2, Some(&other)).unwrap();
        assert_eq!(found.denominator, expected.denominator);
        assert_eq!(found.numerators, expected.numerators);
    }
}

#[test]
fn a_rank_modulo_the_first_prime_is_not_trusted() {
    let ctx = &Context::default();
    for (rows, cols) in [(2, 2), (2, 3), (3, 2), (40, 45), (45, 40)] {
        let order = rows.min(cols);
        let a = from_fn(rows, cols, |i, j| {
            big(i64::from(i == j) * if i == 0 { P * 5783 } else { 1 })
        });
        assert_eq!(rank(ctx, &a), Ok(order));
        assert_eq!(independent_columns(ctx, &a), Ok((0..order).collect()));
        assert_eq!(nullspace(ctx, &a).unwrap().rows(), rows - order);
        let b = from_fn(1, cols, |_, j| big(u8::from(j == 0)));
        assert_eq!(solve_any(ctx, &a, &b).unwrap().1, [true]);
    }
    // The second row is a multiple of the first, but modulo the prime only the reverse holds.
    let a = DenseMatrix::from_words(2, 1, vec![P, 1]).unwrap();
    assert_eq!(dependencies(ctx, &a).unwrap().0.rows(), [0]);
    let singular = DenseMatrix::from_words(2, 2, vec![1, 2, 2, 4]).unwrap();
    assert_eq!(rank(ctx, &singular), Ok(1));
    assert_eq!(dependencies(ctx, &singular).unwrap().0.rows(), [0]);
}
