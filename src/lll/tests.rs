use std::sync::atomic::{AtomicUsize, Ordering};

use super::*;
use crate::error::Error;
use crate::random::Random;
use crate::testing::{
    edgy_integer, from_fn, naive_divisors, naive_product, random_matrix, to_rows,
};

type Rows = Vec<Vec<Int>>;

fn dot(x: &[Int], y: &[Int]) -> Int {
    x.iter().zip(y).map(|(x, y)| x * y).sum()
}

/// Bareiss's elimination; the last pivot is the determinant up to sign.
fn is_unimodular(a: &DenseMatrix) -> bool {
    let (mut a, mut last) = (to_rows(a), Int::ONE);
    while !a.is_empty() {
        let Some(i) = a.iter().position(|row| !row[0].is_zero()) else {
            return false;
        };
        let pivot = a.remove(i);
        for row in &mut a {
            let entry = |j: usize| (&row[j] * &pivot[0] - &row[0] * &pivot[j]) / &last;
            *row = (1..row.len()).map(entry).collect();
        }
        last = pivot[0].clone();
    }
    last.abs().is_one()
}

/// Of any shape and rank, with small, sparse or long entries.
fn any_matrix(random: &mut Random) -> DenseMatrix {
    let [m, n, inner] = [(); 3].map(|()| random.below(8) as usize);
    let kind = random.below(5);
    let mut fill = |m, n| {
        let entry = |_, _| match kind {
            0 => edgy_integer(random, 2),
            1 => (random.within(3) * (random.below(3) / 2) as i64).into(),
            _ => random.within(9).into(),
        };
        from_fn(m, n, entry)
    };
    match kind {
        4 => naive_product(&fill(m, inner), &fill(inner, n)),
        _ => fill(m, n),
    }
}

/// Checks the echelon form and returns the rank.
fn assert_hermite(h: &DenseMatrix) -> usize {
    let h = to_rows(h);
    let lead = |row: &Vec<Int>| row.iter().position(|x| !x.is_zero());
    let leads: Vec<_> = h.iter().map_while(lead).collect();
    assert!(leads.is_sorted_by(|a, b| a < b));
    assert!(h[leads.len()..].iter().all(|row| lead(row).is_none()));
    for (i, &j) in leads.iter().enumerate() {
        assert!(h[i][j].is_positive());
        assert!(h[..i].iter().all(|row| row[j].abs() * 2 <= h[i][j]));
    }
    leads.len()
}

/// The last `kernel` rows are LLL-reduced, and all others are size-reduced by them.
fn assert_reduced(transform: &DenseMatrix, kernel: usize) {
    // Each orthogonal vector is scaled by the Gram determinant of those before it.
    let (mut orthogonal, mut gram) = (Rows::new(), vec![Int::ONE]);
    for (k, row) in to_rows(transform).into_iter().rev().enumerate() {
        let (mut rest, mut lambda) = (row.clone(), Int::ZERO);
        for (j, star) in orthogonal.iter().enumerate() {
            lambda = dot(&row, star);
            assert!(lambda.abs() * 2 <= gram[j + 1]);
            for (x, y) in rest.iter_mut().zip(star) {
                *x = (&*x * &gram[j + 1] - &lambda * y) / &gram[j];
            }
        }
        if k < kernel {
            gram.push(dot(&row, &rest));
            orthogonal.push(rest);
            assert!(
                k == 0 || (&gram[k - 1] * &gram[k + 1] + lambda.pow(2)) * 4 >= gram[k].pow(2) * 3
            );
        }
    }
}

#[test]
fn hermite_transforms_are_unimodular_and_reduced() {
    let (ctx, mut random) = (Context::default(), Random::new(3));
    for _ in 0..1000 {
        let a = any_matrix(&mut random);
        let (h, l) = hermite_with_transform(&ctx, &a).unwrap();
        assert_eq!(naive_product(&l, &a), h);
        assert!(is_unimodular(&l));
        assert_reduced(&l, a.rows() - assert_hermite(&h));
        assert_eq!(hermite(&ctx, &a).unwrap(), h);
    }
}

#[test]
fn a_lifted_transform_is_the_one_that_the_steps_give() {
    let (ctx, mut random) = (Context::default(), Random::new(7));
    for (rows, cols, bits) in [(24, 24, 1), (30, 30, 7), (25, 31, 3), (24, 24, 70)] {
        let a = random_matrix(&mut random, rows, cols, bits);
        assert!(is_worth_lifting(&ctx, &a).unwrap());
        let (h, l) = hermite_with_transform(&ctx, &a).unwrap();
        let stepwise = with_transform(&ctx, rows_of(&a), cols).unwrap();
        assert_eq!(
            h,
            IntMatrix::new(stepwise.form, cols)
                .into_dense(&ctx)
                .unwrap()
        );
        assert_eq!(
            l,
            IntMatrix::new(stepwise.transform, rows)
                .into_dense(&ctx)
                .unwrap()
        );
    }
}

#[test]
fn a_large_kernel_is_reduced() {
    let a = random_matrix(&mut Random::new(8), 36, 12, 8);
    let (h, l) = hermite_with_transform(&Context::default(), &a).unwrap();
    assert_eq!(naive_product(&l, &a), h);
    assert_reduced(&l, 24);
}

#[test]
fn smith_transforms_give_a_divisor_chain() {
    let (ctx, mut random) = (Context::default(), Random::new(4));
    for _ in 0..1000 {
        let a = any_matrix(&mut random);
        let (s, l, r) = smith_with_transforms(&ctx, &a).unwrap();
        assert_eq!(naive_product(&naive_product(&l, &a), &r), s);
        assert!(is_unimodular(&l) && is_unimodular(&r));
        let diagonal: Vec<_> = (0..assert_hermite(&s)).map(|i| s.entry(i, i)).collect();
        let nonzero = to_rows(&s).concat().into_iter().filter(|x| !x.is_zero());
        assert_eq!(nonzero.collect::<Vec<_>>(), diagonal);
        assert_eq!(diagonal, naive_divisors(&a));
    }
}

#[test]
fn multipliers_combine_to_the_gcd() {
    let (ctx, mut random) = (Context::default(), Random::new(5));
    for round in 0..1000 {
        let common = edgy_integer(&mut random, 1);
        let number = |_| edgy_integer(&mut random, 2) * &common;
        let numbers: Vec<_> = (0..round % 9).map(number).collect();
        let (gcd, multipliers) = extended_gcd(&ctx, &numbers).unwrap();
        assert_eq!(gcd, numbers.iter().fold(Int::ZERO, |g, n| g.gcd_by_num(n)));
        assert_eq!(multipliers.len(), numbers.len());
        assert_eq!(dot(&multipliers, &numbers), gcd);
    }
}

#[test]
fn many_numbers_get_tiny_multipliers() {
    let mut random = Random::new(6);
    let numbers: Vec<Int> = (0..40).map(|_| random.within(1 << 40).into()).collect();
    let (_, multipliers) = extended_gcd(&Context::default(), &numbers).unwrap();
    assert!(multipliers.iter().all(|c| c.bits() <= 2));
}

#[test]
fn a_single_long_euclid_can_be_cancelled() {
    let polls = AtomicUsize::new(0);
    let ctx = Context::default().with_cancel(move || polls.fetch_add(1, Ordering::Relaxed) > 5);
    let numbers = [3, 5].map(|base| Int::from(base).pow(30_000));
    assert_eq!(extended_gcd(&ctx, &numbers), Err(Error::Cancelled));
}

#[test]
fn a_transform_too_large_for_memory_is_refused() {
    let ctx = Context::default();
    let tall = DenseMatrix::from_words(1 << 24, 0, vec![]);
    let tall = tall.unwrap();
    if cfg!(target_os = "linux") {
        let refused = hermite_with_transform(&ctx, &tall);
        assert!(matches!(refused, Err(Error::Memory { .. })));
    }
}
