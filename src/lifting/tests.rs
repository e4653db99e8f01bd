//! Solutions are checked by multiplying back, ranks against Euclid's algorithm.

use super::*;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Error;
use crate::matrix::{DenseMatrix, RationalMatrix};
use crate::random::Random;
use crate::testing::*;

fn naive_rank(a: &DenseMatrix) -> usize {
    naive_divisors(a).len()
}

fn identity(n: usize) -> DenseMatrix {
    from_fn(n, n, |i, j| big(u8::from(i == j)))
}

fn assert_solves(x: &RationalMatrix, a: &DenseMatrix, b: &DenseMatrix, solvable: &[bool]) {
    let (d, mut lcm) = (&x.common_denominator, Int::ONE);
    let scaled = from_fn(b.rows(), a.rows(), |i, j| {
        let (numerator, denominator) =
            (x.numerators().entry(i, j), &Int::from(x.denominator(i, j)));
        assert!(denominator.is_positive() && crate::bigint::gcd(&numerator, denominator).is_one());
        if !lcm.is_multiple_of(denominator) {
            lcm = &lcm * denominator / lcm.gcd_by_num(denominator);
        }
        numerator * (d / denominator)
    });
    assert_eq!(lcm, *d);
    let expected = from_fn(b.rows(), a.cols(), |i, j| {
        b.entry(i, j) * d * u8::from(solvable[i])
    });
    assert!(naive_product(&scaled, a) == expected, "x * {a:?} = {b:?}");
}

fn check_inverse(ctx: &Context, a: &DenseMatrix) -> Int {
    let x = inverse(ctx, a).unwrap().unwrap();
    assert_solves(&x, a, &identity(a.rows()), &vec![true; a.rows()]);
    assert_eq!(
        exponent(ctx, a, None).unwrap().as_ref(),
        Some(&x.common_denominator)
    );
    x.common_denominator
}

fn check_any_shape(ctx: &Context, random: &mut Random, a: &DenseMatrix) {
    let (rows, cols, expected) = (a.rows(), a.cols(), naive_rank(a));
    assert_eq!(rank(ctx, a).unwrap(), expected);

    let count = [1, 3, 20][random.below(3) as usize];
    let inside = naive_product(&random_matrix(random, count, rows, 4), a);
    let b = from_fn(count, cols, |i, j| {
        inside.entry(i, j) + [0, 1, 5791 * 5791][i % 3] * random.within(1)
    });
    let (x, solvable) = solve_any(ctx, a, &b).unwrap();
    assert_solves(&x, a, &b, &solvable);
    for k in (0..count).filter(|&k| !solvable[k]).take(3) {
        let stacked = from_fn(rows + 1, cols, |i, j| {
            if i < rows {
                a.entry(i, j)
            } else {
                b.entry(k, j)
            }
        });
        assert_eq!(naive_rank(&stacked), expected + 1);
    }

    let kernel = nullspace(ctx, a).unwrap();
    assert_eq!(
        (kernel.rows(), naive_rank(&kernel)),
        (rows - expected, rows - expected)
    );
    assert_eq!(naive_product(&kernel, a).bits(), 0);
    assert!(
        to_rows(&kernel)
            .iter()
            .all(|row| row.iter().fold(big(0), |g, x| g.gcd_by_num(x)).is_one())
    );

    let ranks: Vec<_> = (0..=cols)
        .map(|n| naive_rank(&from_fn(rows, n, |i, j| a.entry(i, j))))
        .collect();
    let first: Vec<_> = (0..cols).filter(|&j| ranks[j + 1] > ranks[j]).collect();
    assert_eq!(independent_columns(ctx, a).unwrap(), first);

    if rows == cols && expected == rows {
        assert_eq!(
            check_inverse(ctx, a),
            naive_divisors(a).pop().unwrap_or(big(1))
        );
    } else if rows == cols {
        assert!(inverse(ctx, a).unwrap().is_none());
    }
}

#[test]
fn small_matrices_of_every_shape_and_rank() {
    let mut random = Random::new(1);
    for ctx in &back_ends() {
        for _ in 0..100 {
            let a = any_small_matrix(&mut random);
            check_any_shape(ctx, &mut random, &a);
        }
    }
}

#[test]
fn minors_divisible_by_the_first_primes() {
    let (ctx, mut random) = (Context::default(), Random::new(2));
    for unlucky in [big(5791), big(5791).pow(9), unlucky_primes()] {
        for (shape, rounds) in [
            ((3, 3), 0),
            ((3, 3), 2),
            ((4, 5), 2),
            ((5, 3), 0),
            ((4, 4), 2),
        ] {
            let a = planted(
                &mut random,
                shape,
                &[unlucky.clone(), big(1), big(1)],
                rounds,
            );
            check_any_shape(&ctx, &mut random, &a);
        }
    }
    // Modulo the first prime the second column would seem to be the first independent one.
    let a = DenseMatrix::from_words(1, 2, vec![5791, 1]).unwrap();
    assert_eq!(independent_columns(&ctx, &a).unwrap(), [0]);
}

#[test]
fn inverses_of_many_rows_and_long_entries() {
    let (ctx, mut random) = (Context::default().with_threads(3), Random::new(3));
    for (n, bits) in [(70, 3), (12, 62), (10, 200), (3, 12000)] {
        check_inverse(&ctx, &random_matrix(&mut random, n, n, bits));
    }
}

#[test]
fn inverses_with_a_large_prime_in_one_entry_or_in_two_divisors() {
    let (ctx, mut random) = (Context::default(), Random::new(5));
    for scaled in [&[3][..], &[0], &[2, 5]] {
        let a = random_matrix(&mut random, 9, 9, 200);
        let factor = |k: usize| {
            if scaled.contains(&k) {
                mersenne(61)
            } else {
                big(1)
            }
        };
        check_inverse(&ctx, &from_fn(9, 9, |i, j| a.entry(i, j) * factor(i)));
        check_inverse(
            &ctx,
            &from_fn(9, 9, |i, j| a.entry(i, j) * factor(i) * factor(j)),
        );
    }
}

#[test]
fn denominators_that_hide_in_one_row() {
    let ctx = Context::default();
    // Among so many sizes, some samples lose the factor 2 and have to go round again.
    for (n, hidden) in (9..700).map(|n| (n, big(2))).chain([(30, mersenne(89))]) {
        let b = DenseMatrix::from_words(n, 1, (0..n).map(|i| 2 - i64::from(i == n / 2)).collect())
            .unwrap();
        let a = from_fn(1, 1, |_, _| &hidden * 3);
        assert_solves(
            &solve(&ctx, &a, &b).unwrap().unwrap(),
            &a,
            &b,
            &vec![true; n],
        );
    }
    let a = from_fn(30, 30, |i, j| {
        if (i, j) == (17, 17) {
            mersenne(89)
        } else {
            big(u8::from(i == j))
        }
    });
    assert_eq!(check_inverse(&ctx, &a), mersenne(89));
    assert_eq!(exponent(&ctx, &a, Some(17)).unwrap(), Some(big(1)));
}

#[test]
fn integral_solutions_respect_their_bound() {
    let (ctx, mut random) = (Context::default(), Random::new(4));
    let half = random_matrix(&mut random, 9, 14, 5);
    let a = from_fn(9, 14, |i, j| half.entry(i, j) * 2);
    let x = from_fn(4, 9, |i, j| {
        big([[1000, 3], [-1000, 3], [1001, 3], [0, 0]][i][j % 2])
    });
    let exact = naive_product(&x, &a);
    let b = from_fn(6, 14, |i, j| match i {
        4 => half.entry(0, j),
        5 => a.entry(0, j) + u8::from(j == 13),
        _ => exact.entry(i, j),
    });
    let (found, flags) = integral_solutions(&ctx, &a, &b, &big(1000)).unwrap();
    assert_eq!(flags, [true, true, false, true, false, false]);
    assert_eq!(to_rows(&found)[..2], to_rows(&x)[..2]);
    assert!(matches!(
        integral_solutions(&ctx, &b, &b, &big(1)),
        Err(Error::Argument { name: "A", .. })
    ));
}

#[test]
fn digits_with_the_callers_prime() {
    let ctx = Context::default();
    let words = |rows, entries: &[i64]| DenseMatrix::from_words(rows, 2, entries.to_vec()).unwrap();
    let a = words(2, &[1, 2, 3, 4]);
    let inverse = words(2, &[-2, 1, -1, 2]);
    let v = words(1, &[1, 1]);
    let (digits, rest) = p_adic_digits(&ctx, &a, &inverse, &big(5), 3, &v).unwrap();
    assert_eq!((digits, rest), (vec![words(1, &[2, -2]); 3], v.clone()));
    assert!(p_adic_digits(&ctx, &a, &a, &big(5), 3, &v).is_err());
    assert!(
        p_adic_digits(&ctx, &a, &inverse, &big(5), 9, &words(1, &[4, 6]))
            .unwrap()
            .1
            .entry(0, 0)
            .is_zero()
    );
}

#[test]
fn rows_without_a_solution_leave_no_trace_in_the_denominator() {
    let a = DenseMatrix::from_words(1, 2, vec![7, 0]).unwrap();
    // Some samples cancel the second column, and so have a solution with the denominator 7.
    for (x, y) in (-40..40).map(|k| (514 + k, -374)).chain([(1, -1), (1, 1)]) {
        let b = from_fn(9, 2, |i, j| big([[1, x], [0, y], [0, 0]][i.min(2)][j]));
        let (solution, solvable) = solve_any(&Context::default(), &a, &b).unwrap();
        assert_solves(&solution, &a, &b, &solvable);
    }
}

#[test]
fn thousands_of_unlucky_primes() {
    let wide = (0..1 << 22)
        .rev()
        .filter(|&n| crate::bigint::is_small_prime(n))
        .take(2100);
    let entry = unlucky_primes() * wide.map(big).product::<Int>();
    let a = from_fn(1, 1, |_, _| entry.clone());
    assert_eq!(rank(&Context::default(), &a), Ok(1));
}

#[test]
fn the_table_of_denominators_is_in_order_of_use() {
    let (ctx, mut random) = (Context::default().with_threads(3), Random::new(7));
    for bits in [2, 40] {
        let x = inverse(&ctx, &random_matrix(&mut random, 60, 60, bits));
        let x = x.unwrap().unwrap();
        let mut seen = 0;
        for &index in &x.denominator_index {
            assert!(index <= seen);
            seen = seen.max(index + 1);
        }
        assert_eq!(seen as usize, x.denominators.len());
    }
}

#[test]
fn exponents_of_large_matrices_survive_an_unlucky_sample() {
    let (ctx, mut random) = (Context::default().with_threads(2), Random::new(8));
    let n = 330;
    let diagonal: Vec<_> = (0..n).map(|i| big([1, 6, 8191, 20][i % 4])).collect();
    let a = planted(&mut random, (n, n), &diagonal, 8);
    assert_eq!(exponent(&ctx, &a, None).unwrap(), Some(big(60 * 8191)));

    // The sample misses a factor 2 in a column where all its weights are even.
    let is_hidden = |n: usize| {
        let lifter = Solver::new(&ctx, &identity(n), 5791, n).unwrap().unwrap();
        let weights = lifter.sample(&ctx, many::SAMPLE_ROWS).unwrap().weights;
        let column = (0..n).find(|&j| (0..weights.rows()).all(|i| !weights.entry(i, j).bit(0)));
        column.map(|column| (n, column))
    };
    let (n, column) = (n..).find_map(is_hidden).unwrap();
    let a = from_fn(n, n, |i, j| big(u8::from(i == j) << u8::from(i == column)));
    assert_eq!(exponent(&ctx, &a, None).unwrap(), Some(big(2)));
}

/// Only a single vector is lifted in words.
#[test]
fn digits_in_words_equal_those_of_two_vectors() {
    let (ctx, mut random) = (Context::default(), Random::new(8));
    for (p, bits) in [2, 6, 251, 65535, 65537]
        .into_iter()
        .flat_map(|p| [3, 31, 32, 60].map(|bits| (big(p), bits)))
    {
        for n in [1, 2, 5, 15] {
            let a = random_matrix(&mut random, n, n, bits);
            let v = random_matrix(&mut random, 1, n, bits);
            let Some(inverse) = crate::modular::inverse_mod(&ctx, &a, &p).unwrap() else {
                continue;
            };
            let first_rows = |v: &DenseMatrix| {
                let (digits, rest) = p_adic_digits(&ctx, &a, &inverse, &p, 7, v).unwrap();
                let rows = digits.iter().chain([&rest]).map(|x| to_rows(x).remove(0));
                rows.collect::<Vec<_>>()
            };
            assert_eq!(
                first_rows(&v),
                first_rows(&v.select_rows(&ctx, &[0, 0]).unwrap())
            );
        }
    }
}

#[test]
fn block_diagonal_matrices_in_any_order() {
    let (ctx, random) = (&Context::default(), &mut Random::new(3));
    for a in block_matrices(4).take(8) {
        check_any_shape(ctx, random, &a);
        // A dense first row that depends on the others hides the blocks, and keeps the row space.
        let weights = from_fn(a.rows() + 1, a.rows(), |i, j| match i {
            0 => big(1000).pow(j),
            _ => big(u8::from(i == j + 1)),
        });
        let [form, hidden] =
            [&a, &naive_product(&weights, &a)].map(|a| reduced_echelon(ctx, a).unwrap());
        assert_eq!(form.common_denominator, hidden.common_denominator);
        for (i, j) in (0..a.rows()).flat_map(|i| (0..a.cols()).map(move |j| (i, j))) {
            let [x, y] = [&form, &hidden].map(|x| (x.numerators.entry(i, j), x.denominator(i, j)));
            assert_eq!(x, y);
        }
        if let Some(x) = (a.rows() == a.cols())
            .then(|| inverse(ctx, &a).unwrap())
            .flatten()
        {
            let b = random_matrix(random, 2, a.cols(), 9);
            assert_solves(&solve(ctx, &a, &b).unwrap().unwrap(), &a, &b, &[true; 2]);
            let of_rows = (0..3 * a.cols()).map(|k| Int::from(x.denominator(k % 3, k / 3)));
            let lcm = of_rows.fold(Int::ONE, |x, y| crate::bigint::lcm(&x, &y));
            assert_eq!(exponent(ctx, &a, Some(3)), Ok(Some(lcm)));
        }
    }
}

#[test]
fn block_triangular_systems_are_solved_by_substitution() {
    let (ctx, random) = (&Context::default(), &mut Random::new(5));
    for (n, size, bits) in [(128, 1, 1), (50, 7, 2), (48, 24, 4), (36, 2, 70)] {
        let triangle = block_triangle(random, n, size, bits);
        let (entry, a) = (|i, j| triangle.entry(i, j), shuffled(random, &triangle));
        let blocks = crate::sparse::coarse_triangular_blocks(ctx, &a)
            .unwrap()
            .unwrap();
        check_inverse(ctx, &a);
        // Rows of `a` begin in different blocks and cancel, and a zero row meets no block.
        let b = from_fn(5, n, |i, j| a.entry(i, j) * i + u8::from(i == 4));
        let x = substitution::by_substitution(ctx, (&a, &blocks), &b).unwrap();
        assert_solves(&x.unwrap(), &a, &b, &[true; 5]);

        let twice = |i: usize, j| entry(i - usize::from(i == n - 1), j) * u8::from(j + 2 >= n);
        let singular = from_fn(
            n,
            n,
            |i, j| if i + 2 < n { entry(i, j) } else { twice(i, j) },
        );
        assert!(inverse(ctx, &singular).unwrap().is_none());
        let b = from_fn(2, n, |i, j| {
            singular.entry(0, j) + i * usize::from(j == n - 1)
        });
        let (x, solvable) = solve_any(ctx, &singular, &b).unwrap();
        assert_solves(&x, &singular, &b, &solvable);
        assert!(solvable[0]);
    }
}
