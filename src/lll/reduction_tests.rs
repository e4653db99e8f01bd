//! Reduced bases, short vectors and small transforms, against exact Gram-Schmidt and known lattices.

use super::products::{identity, is_zero_row, padded, rows_in};
use super::*;
use crate::error::Error;
use crate::normal_forms::determinant;
use crate::random::Random;
use crate::testing::{
    any_small_matrix, back_ends, big, from_fn, naive_product, planted, random_integer,
    random_matrix, to_rows,
};
use crate::{hermite_form, smith_form_with_transforms, solve_integral};

pub(super) fn words(rows: &[&[i64]]) -> DenseMatrix {
    from_fn(rows.len(), rows[0].len(), |i, j| big(rows[i][j]))
}

fn transposed(a: &DenseMatrix) -> DenseMatrix {
    from_fn(a.cols(), a.rows(), |i, j| a.entry(j, i))
}

pub(super) fn gram_of(a: &DenseMatrix) -> DenseMatrix {
    naive_product(a, &transposed(a))
}

/// Whether a Gram matrix is definite and reduced, by Bareiss's elimination.
pub(super) fn is_reduced(gram: &DenseMatrix, (numerator, denominator): (u32, u32)) -> bool {
    let (mut rows, mut before) = (to_rows(gram), Int::ONE);
    for k in 0..rows.len() {
        let (pivot, column) = (
            rows[k][k].clone(),
            Vec::from_iter(rows.iter().map(|row| row[k].clone())),
        );
        if !pivot.is_positive() || column[k + 1..].iter().any(|x| x.abs() * 100 > &pivot * 51) {
            return false;
        }
        if rows
            .get(k + 1)
            .is_some_and(|next| &next[k + 1] * denominator < &pivot * numerator)
        {
            return false;
        }
        for (i, row) in rows.iter_mut().enumerate().skip(k + 1) {
            for j in k + 1..=i {
                row[j] = (&row[j] * &pivot - &column[i] * &column[j]) / &before;
            }
        }
        before = pivot;
    }
    true
}

fn is_unimodular(a: &DenseMatrix) -> bool {
    determinant(&Context::default(), &a.clone().into())
        .unwrap()
        .is_unit()
}

/// Checks the three reductions of `a`.
fn check(a: &DenseMatrix, fraction: (u32, u32)) {
    let (ctx, delta) = (
        &Context::default(),
        &Delta::fraction(fraction.0, fraction.1),
    );
    let (m, found) = (a.rows(), basis(ctx, a, delta).unwrap());
    let form = |a: DenseMatrix| hermite_form(ctx, &a.into()).unwrap();
    assert_eq!(
        form(padded(ctx, &found, (m, a.cols())).unwrap()),
        form(a.clone())
    );
    assert!(is_reduced(&gram_of(&found), fraction), "{a:?}");

    let (reduced, transform) = basis_with_transform(ctx, a, delta).unwrap();
    assert_eq!(naive_product(&transform, a), reduced);
    let (gram, other) = gram_with_transform(ctx, &gram_of(a), delta).unwrap();
    assert_eq!(gram_of(&naive_product(&other, a)), gram);
    for transform in [transform, other] {
        let reduced = naive_product(&transform, a);
        assert!(is_unimodular(&transform));
        assert!((found.rows()..m).all(|i| is_zero_row(&reduced, i)));
        for part in [
            rows_in(ctx, &reduced, 0..found.rows()),
            rows_in(ctx, &transform, found.rows()..m),
        ] {
            assert!(is_reduced(&gram_of(&part.unwrap()), fraction), "{a:?}");
        }
    }
}

fn knapsack(random: &mut Random, n: usize, bits: u64) -> DenseMatrix {
    from_fn(n, n + 1, |i, j| match j {
        0 => random_integer(random, bits),
        _ => big(u8::from(i + 1 == j)),
    })
}

fn q_ary(random: &mut Random, n: usize, q: i64) -> DenseMatrix {
    from_fn(n, n, |i, j| match (i < n / 2, j < n / 2) {
        (true, _) => big(q * i64::from(i == j)),
        (false, true) => big(random.within(q / 2)),
        (false, false) => big(u8::from(i == j)),
    })
}

#[test]
fn small_matrices_of_any_shape_and_rank() {
    let mut random = Random::new(1);
    for round in 0..150 {
        check(
            &any_small_matrix(&mut random),
            [(99, 100), (26, 100), (999_999, 1_000_000)][round % 3],
        );
    }
}

#[test]
fn long_graded_and_dependent_rows() {
    let random = &mut Random::new(2);
    let divisors = vec![Int::ONE; 9];
    for a in [
        knapsack(random, 10, 1500),
        q_ary(random, 36, 65537),
        planted(random, (40, 12), &divisors, 6),
        from_fn(8, 8, |i, _| {
            random_integer(random, 1 + 400 * (i as u64 * 5 % 8))
        }),
        from_fn(7, 6, |_, j| random_integer(random, 1 + 300 * j as u64)),
        from_fn(12, 12, |i, j| big(i).pow(3 * j)),
        from_fn(40, 2, |i, j| big(j + 1) << (40 - i as u64)),
    ] {
        check(&a, (99, 100));
    }
}

#[test]
fn every_back_end_and_number_of_threads_gives_the_same_basis() {
    let a = q_ary(&mut Random::new(3), 70, 1 << 20);
    let reduce = |ctx: Context| basis(&ctx, &a, &Delta::default()).unwrap();
    let first = reduce(Context::default().with_threads(1));
    for ctx in back_ends() {
        assert_eq!(reduce(ctx.with_threads(3)), first);
    }
}

#[test]
fn unfit_gram_matrices_are_refused() {
    let ctx = &Context::default();
    for (gram, problem) in [
        (words(&[&[-1]]), "must be positive"),
        (words(&[&[0, 1], &[1, 0]]), "must be positive"),
        (
            words(&[&[1, 1, 0], &[1, 1, 0], &[0, 0, -1]]),
            "must be positive",
        ),
        (
            words(&[&[0, 1, 0], &[1, 0, 0], &[0, 0, 0]]),
            "must be positive",
        ),
        (words(&[&[2, 1], &[0, 2]]), "must be symmetric"),
        (words(&[&[2, 1]]), "must be square"),
    ] {
        let reduced = gram_with_transform(ctx, &gram, &Delta::default()).unwrap_err();
        for error in [reduced, short_vectors(ctx, &gram, &big(2)).unwrap_err()] {
            assert!(
                error.to_string().starts_with(&format!("<G> {problem}")),
                "{error}"
            );
        }
    }
}

#[test]
fn short_vectors_are_those_of_a_search_in_a_box() {
    let (ctx, random) = (&Context::default(), &mut Random::new(4));
    for round in 0..40 {
        // The identity in the form keeps each coordinate within the root of the bound.
        let (n, bound) = (1 + round % 4, big(random.below(16)));
        let gram = gram_of(&random_matrix(random, n, 2, 2));
        let gram = from_fn(n, n, |i, j| gram.entry(i, j) + u8::from(i == j));
        let mut expected = Vec::new();
        for index in 7usize.pow(n as u32) / 2 + 1..7usize.pow(n as u32) {
            let v = from_fn(1, n, |_, j| {
                big(index / 7usize.pow((n - 1 - j) as u32) % 7) - 3
            });
            let norm = naive_product(&naive_product(&v, &gram), &transposed(&v)).entry(0, 0);
            expected.extend((norm <= bound).then(|| (norm, to_rows(&v).remove(0))));
        }
        expected.sort();
        let (vectors, norms) = short_vectors(ctx, &gram, &bound).unwrap();
        assert_eq!(
            Vec::from_iter(norms.into_iter().zip(to_rows(&vectors))),
            expected
        );
    }
}

#[test]
fn long_coordinates_are_listed_and_too_many_vectors_refused() {
    let ctx = &Context::default();
    let (vectors, _) = short_vectors(ctx, &words(&[&[1]]), &big(3000 * 3000)).unwrap();
    assert_eq!(vectors, from_fn(3000, 1, |i, _| big(i + 1)));
    if cfg!(target_os = "linux") {
        let result = short_vectors(ctx, &identity(ctx, 8).unwrap(), &big(1_000_000));
        assert!(matches!(result, Err(Error::Memory { .. })));
    }
}

#[test]
fn small_transforms_kernels_and_solutions_meet_their_identities() {
    let (ctx, random) = (&Context::default(), &mut Random::new(5));
    for _ in 0..60 {
        let dense = any_small_matrix(random);
        let a = &dense.clone().into();
        let (form, left) = small_hermite(ctx, a).unwrap();
        assert_eq!(form, hermite_form(ctx, a).unwrap());
        assert!(is_unimodular(&left) && naive_product(&left, &dense) == form);
        let (rank, kernel) = (
            crate::lifting::rank(ctx, &dense).unwrap(),
            small_kernel(ctx, a).unwrap(),
        );
        assert_eq!(kernel, rows_in(ctx, &left, rank..dense.rows()).unwrap());
        assert!(is_reduced(&gram_of(&kernel), (99, 100)));

        let (form, left, right) = small_smith(ctx, a).unwrap();
        assert_eq!(form, smith_form_with_transforms(ctx, a).unwrap().0);
        assert_eq!(naive_product(&naive_product(&left, &dense), &right), form);
        assert!(is_unimodular(&left) && is_unimodular(&right));

        let inside = naive_product(&random_matrix(random, 3, dense.rows(), 70), &dense);
        let b = from_fn(3, dense.cols(), |i, j| {
            inside.entry(i, j) + u8::from(i == 1)
        });
        let (solutions, found) = small_solutions(ctx, a, &b.clone().into()).unwrap();
        assert_eq!(found, solve_integral(ctx, a, &b.clone().into()).unwrap().1);
        let expected = from_fn(3, dense.cols(), |i, j| b.entry(i, j) * u8::from(found[i]));
        assert_eq!(naive_product(&solutions, &dense), expected);
    }
}

#[test]
fn small_transforms_are_about_as_small_as_those_of_exact_lll() {
    let (ctx, random) = (&Context::default(), &mut Random::new(6));
    let dense = random_matrix(random, 30, 15, 7);
    let (a, most) = (
        &dense.clone().into(),
        hermite_with_transform(ctx, &dense).unwrap().1.bits() + 1,
    );
    assert!(small_hermite(ctx, a).unwrap().1.bits() <= most);
    assert!(small_smith(ctx, a).unwrap().1.bits() <= most);
    assert!(
        small_smith(ctx, &transposed(&dense).into())
            .unwrap()
            .2
            .bits()
            <= most
    );
    let b = random_matrix(random, 2, 15, 7).into();
    assert!(small_solutions(ctx, a, &b).unwrap().0.bits() <= most);
}
