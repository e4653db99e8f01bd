use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::determinant::from_divisors;
use super::hermite::lifted_basis;
use super::systems::lifted_transform;
use super::*;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::exact::hadamard_bound;
use crate::matrix::DenseMatrix;
use crate::matrix::assembly::delta;
use crate::random::Random;
use crate::testing::*;

pub(super) fn identity(n: usize) -> DenseMatrix {
    from_fn(n, n, delta)
}

fn transposed(a: &DenseMatrix) -> DenseMatrix {
    from_fn(a.cols(), a.rows(), |i, j| a.entry(j, i))
}

pub(super) fn from_rows(rows: &[Vec<Int>], cols: usize) -> DenseMatrix {
    from_fn(rows.len(), cols, |i, j| rows[i][j].clone())
}

/// The nonzero rows of the Hermite form, by Euclid's algorithm on rows.
pub(super) fn naive_basis(a: &DenseMatrix) -> DenseMatrix {
    let (mut rows, mut rank) = (to_rows(a), 0);
    for col in 0..a.cols() {
        let smallest = |rows: &Rows, rank| {
            let nonzero = (rank..rows.len()).filter(|&i| !rows[i][col].is_zero());
            nonzero.min_by(|&i, &k| rows[i][col].cmp_abs(&rows[k][col]))
        };
        while let Some(best) = smallest(&rows, rank) {
            rows.swap(rank, best);
            if rows[rank][col].is_negative() {
                rows[rank].iter_mut().for_each(Int::negate);
            }
            let pivot = rows[rank].clone();
            for (_, row) in rows.iter_mut().enumerate().filter(|&(i, _)| i != rank) {
                let quotient = row[col].div_mod_floor(&pivot[col]).0;
                (row.iter_mut().zip(&pivot)).for_each(|(x, y)| x.sub_mul(&quotient, y));
            }
            if smallest(&rows, rank + 1).is_none() {
                rank += 1;
                break;
            }
        }
    }
    from_rows(&rows[..rank], a.cols())
}

/// The `x` with `x * a = 0` modulo `m`, which may be 0.
pub(super) fn naive_kernel(a: &DenseMatrix, m: &Int) -> DenseMatrix {
    let (rows, cols) = (a.rows(), a.cols());
    let bordered = from_fn(rows + cols, cols + rows, |i, j| match i < rows {
        true if j < cols => a.entry(i, j),
        true => delta(i, j - cols),
        false => delta(i - rows, j) * m,
    });
    let mut basis = to_rows(&naive_basis(&bordered));
    basis.retain_mut(|row| row.drain(..cols).all(|x| x.is_zero()));
    basis.retain(|row| !row.contains(m) || m.is_zero());
    from_rows(&basis, rows)
}

pub(super) fn is_unimodular(ctx: &Context, a: &DenseMatrix) -> bool {
    from_divisors(ctx, a).unwrap().is_unit()
}

/// Twice the length of a bound for all minors, and a little.
pub(super) fn allowed_bits(ctx: &Context, a: &DenseMatrix) -> u64 {
    let rank = crate::lifting::rank(ctx, a).unwrap() as u64;
    let by_rank = rank * (a.bits() + u64::from((rank + 1).ilog2()) / 2 + 1);
    2 * by_rank.min(hadamard_bound(ctx, a).unwrap().bits()) + 8
}

/// Small ones of all kinds, many with several invariants.
pub(super) fn small_matrices(seed: u64) -> impl Iterator<Item = DenseMatrix> {
    let mut random = Random::new(seed);
    (0..300).map(move |round| {
        if round % 2 == 0 {
            return any_small_matrix(&mut random);
        }
        let [rows, cols] = [(); 2].map(|()| 1 + random.below(9) as usize);
        let factors = [1, 1, 2, 3, 4, 5, 6, 12, 35, 1 << 40, i64::MAX];
        let rank = rows.min(cols).saturating_sub(random.below(3) as usize / 2);
        let diagonal: Vec<_> = (0..rank)
            .map(|_| big(factors[random.below(11) as usize]))
            .collect();
        planted(&mut random, (rows, cols), &diagonal, round % 5)
    })
}

/// Several panels wide, over each ring, with and without a long cyclic part.
fn large_matrices() -> Vec<DenseMatrix> {
    let random = &mut Random::new(7);
    let mut mixed = |shape, rank, factors: [Int; 3], rounds| {
        let diagonal: Vec<_> = (0..rank).map(|i| factors[i % 3].pow(i % 2)).collect();
        planted(random, shape, &diagonal, rounds)
    };
    let mut all = vec![
        mixed((70, 70), 70, [2, 6, 45].map(big), 4),
        mixed((75, 68), 68, [2, 3, 5].map(big), 0),
        mixed((72, 80), 67, [1024, 81, 35].map(big), 3),
        mixed((22, 20), 20, [big(6), mersenne(70), big(10)], 4),
    ];
    for (rows, cols) in [(36, 36), (30, 45), (50, 25)] {
        let a = random_matrix(random, rows, cols, 7);
        all.push(from_fn(rows, cols, |i, j| a.entry(i, j) * [1, 6, 4][j % 3]));
        all.push(a);
    }
    all.push(random_matrix(random, 60, 34, 7));
    all.push(random_matrix(random, 34, 40, 7));
    // Long factors in the last few divisors, which a sampled map must find.
    let long = [mersenne(521) * 6, mersenne(521) * mersenne(107) * 12];
    for (shape, rounds) in [((40, 40), 3), ((44, 40), 3), ((40, 40), 0)] {
        let diagonal: Vec<_> = (0..40)
            .map(|i| long.get(i / 2).cloned().unwrap_or(big(5).pow(i % 2)))
            .collect();
        all.push(planted(random, shape, &diagonal, rounds));
    }
    // The powers modulo a prime have divisors in several layers.
    all.push(from_fn(53, 53, |i, j| big(i).pow(j) % 53));
    all
}

#[test]
fn hermite_forms_agree_with_euclid() {
    let ctx = &Context::default();
    for a in small_matrices(1).chain(block_matrices(1)) {
        let (basis, form) = (naive_basis(&a), hermite(ctx, &a).unwrap());
        let mut rows = to_rows(&basis);
        rows.resize(a.rows(), vec![Int::ZERO; a.cols()]);
        assert_eq!(form, from_rows(&rows, a.cols()), "{a:?}");
        assert_eq!(lifted_basis(ctx, &a).unwrap(), basis, "{a:?}");
        let (again, left) = hermite_with_transform(ctx, &a).unwrap();
        assert_eq!(again, form);
        for left in [left, lifted_transform(ctx, &a, &basis).unwrap()] {
            assert_eq!(naive_product(&left, &a), form);
            assert!(
                is_unimodular(ctx, &left) && left.bits() <= allowed_bits(ctx, &a),
                "{a:?}"
            );
        }
    }
}

#[test]
fn large_hermite_forms_are_reduced_and_equivalent() {
    for a in large_matrices() {
        let ctx = &Context::default();
        let (form, left) = hermite_with_transform(ctx, &a).unwrap();
        assert_eq!(naive_product(&left, &a), form);
        assert!(is_unimodular(ctx, &left) && left.bits() <= allowed_bits(ctx, &a));
        let basis = naive_basis(&form);
        assert_eq!(to_rows(&form)[..basis.rows()], to_rows(&basis));
        for ctx in back_ends() {
            assert_eq!(lifted_basis(&ctx, &a).unwrap(), basis);
        }
    }
}

#[test]
fn kernels_and_saturations_agree_with_euclid() {
    let ctx = &Context::default();
    let orthogonal = |a: &DenseMatrix| naive_kernel(&transposed(a), &Int::ZERO);
    for a in small_matrices(2).chain(block_matrices(2).take(6)) {
        let (expected, none) = (naive_kernel(&a, &Int::ZERO), identity(0));
        assert_eq!(kernel(ctx, &a).unwrap(), expected, "{a:?}");
        assert_eq!(lifted_transform(ctx, &a, &none).unwrap(), expected, "{a:?}");
        assert_eq!(
            saturation(ctx, &a).unwrap(),
            orthogonal(&orthogonal(&a)),
            "{a:?}"
        );
    }
}

#[test]
fn kernels_modulo_anything_agree_with_euclid() {
    let ctx = &Context::default();
    let moduli = [1, 2, 12, 360, 1 << 16, 30030, 3i64 << 60].map(big);
    let moduli = [&moduli[..], &[big(6).pow(40), mersenne(127)]].concat();
    for (a, m) in small_matrices(3).zip(moduli.iter().cycle()) {
        assert_eq!(
            kernel_mod(ctx, &a, m).unwrap(),
            naive_kernel(&a, m),
            "{a:?} {m}"
        );
    }
}

#[test]
fn smith_forms_and_cokernels_meet_their_definitions() {
    let diagonal = from_fn(60, 60, |i, j| delta(i, j) * (i + 1));
    let ctx = &Context::default();
    for a in small_matrices(8)
        .chain(large_matrices())
        .chain(block_matrices(3))
        .chain([diagonal])
    {
        let (form, left, right) = smith_with_transforms(ctx, &a).unwrap();
        assert_eq!(
            naive_product(&naive_product(&left, &a), &right),
            form,
            "{a:?}"
        );
        for transform in [left, right] {
            assert!(is_unimodular(ctx, &transform), "{a:?}");
            assert!(transform.bits() <= allowed_bits(ctx, &a), "{a:?}");
        }
        let mut divisors = naive_divisors(&form);
        assert_eq!(
            crate::divisors::elementary_divisors(ctx, &a.clone().into()).unwrap(),
            divisors
        );
        divisors.resize(a.cols(), Int::ZERO);
        assert_eq!(
            form,
            from_fn(a.rows(), a.cols(), |i, j| delta(i, j) * &divisors[j])
        );

        let Cokernel {
            invariants,
            projection,
            generators,
        } = cokernel(ctx, &a).unwrap();
        divisors.retain(|d| !d.is_one());
        assert_eq!(invariants, divisors);
        let coordinates = |v: &DenseMatrix| {
            let image = naive_product(v, &projection);
            from_fn(v.rows(), divisors.len(), |i, j| {
                match divisors[j].is_zero() {
                    true => image.entry(i, j),
                    false => image.entry(i, j).mod_floor(&divisors[j]),
                }
            })
        };
        assert_eq!(coordinates(&a).bits(), 0, "{a:?}");
        assert_eq!(coordinates(&generators), identity(divisors.len()), "{a:?}");
        assert_eq!(coordinates(&identity(a.cols())), projection);
    }
}

#[test]
fn a_cancelled_call_says_so() {
    type Call = fn(&Context, &DenseMatrix) -> Result<()>;
    let calls: [Call; 7] = [
        |ctx, a| hermite_with_transform(ctx, a).map(drop),
        |ctx, a| smith_with_transforms(ctx, a).map(drop),
        |ctx, a| cokernel(ctx, a).map(drop),
        |ctx, a| kernel(ctx, a).map(drop),
        |ctx, a| kernel_mod(ctx, a, &big(360)).map(drop),
        |ctx, a| solutions(ctx, a, a).map(drop),
        |ctx, a| saturation(ctx, a).map(drop),
    ];
    let random = &mut Random::new(11);
    let divisors: Vec<_> = (0..28).map(|i| big(6).pow(i / 10)).collect();
    for a in [
        random_matrix(random, 40, 32, 5),
        planted(random, (34, 32), &divisors, 4),
    ] {
        for call in calls {
            // The outcome, and the number of polls.
            let cancelled_at = |last: usize| {
                let polls = Arc::new(AtomicUsize::new(0));
                let counter = polls.clone();
                let cancel = move || counter.fetch_add(1, Ordering::Relaxed) >= last;
                let outcome = call(&Context::default().with_threads(1).with_cancel(cancel), &a);
                (outcome, polls.load(Ordering::Relaxed))
            };
            let (outcome, polls) = cancelled_at(usize::MAX);
            assert!(outcome.is_ok() && polls > 0);
            for last in (0..polls).step_by(polls / 5 + 1) {
                assert!(matches!(cancelled_at(last).0, Err(Error::Cancelled)));
            }
        }
    }
}

#[test]
fn divisors_in_words_are_right_or_absent() {
    let (mut random, mut found) = (Random::new(9), 0);
    for _ in 0..500 {
        let a = any_small_matrix(&mut random);
        let words: Option<Vec<_>> = to_rows(&a).concat().iter().map(Int::word).collect();
        if let Some(mut words) = words.filter(|words| !words.is_empty())
            && let Some(divisors) = crate::exact::divisors_in_words(&mut words, a.cols())
        {
            assert_eq!(
                divisors.into_iter().map(big).collect::<Vec<_>>(),
                naive_divisors(&a)
            );
            found += 1;
        }
    }
    assert!(found > 100);
    let mut too_long = [1 << 40, 0, 0, (1 << 40) - 1];
    assert_eq!(crate::exact::divisors_in_words(&mut too_long, 2), None);
}

#[test]
fn determinants_of_shuffled_block_triangular_matrices_keep_their_signs() {
    let (ctx, random) = (&Context::default(), &mut Random::new(5));
    let mut zeros = 0;
    for round in 0..60 {
        let (n, size) = (27 + round % 5 * 11, 1 + round % 4 * 3);
        // Fewer entries leave blocks that split further, or that have no matching.
        let share = [1, 1, 2][round % 3];
        let a = from_fn(n, n, |i, j| {
            big(random.within(500) * i64::from(i / size <= j / size && random.below(share) == 0))
        });
        let a = shuffled(random, &a);
        let expected = crate::exact::determinant(ctx, &a).unwrap();
        assert_eq!(determinant(ctx, &a).unwrap(), expected, "{a:?}");
        zeros += usize::from(expected.is_zero());
    }
    assert!((5..30).contains(&zeros), "{zeros}");
}

#[test]
fn a_long_row_is_eliminated_as_a_column() {
    let (ctx, random) = (&Context::default(), &mut Random::new(7));
    let a = from_fn(14, 14, |i, _| {
        random_integer(random, if i == 3 { 3000 } else { 5 })
    });
    let (sorted, _) = crate::exact::long_lines_last(ctx, &a).unwrap().unwrap();
    assert!(sorted.columns(ctx, 0..13).unwrap().bits() <= 5);
}

#[test]
fn a_few_long_rows_or_columns_may_lie_anywhere() {
    let (ctx, random) = (&Context::default(), &mut Random::new(6));
    for (rows, cols) in [(1, 1), (1, 14), (14, 1), (2, 2), (14, 2)] {
        let a = from_fn(14, 14, |i, j| {
            random_integer(random, if i < rows && j < cols { 3000 } else { 5 }) * [1, 6][i % 2]
        });
        let a = shuffled(random, &a);
        assert!(crate::exact::long_lines_last(ctx, &a).unwrap().is_some());
        assert_eq!(determinant(ctx, &a), crate::exact::determinant(ctx, &a));
        let by_lifting = crate::divisors::torsion(ctx, &a).unwrap().divisors;
        assert_eq!(
            crate::divisors::elementary_divisors(ctx, &a.into()),
            Ok(by_lifting)
        );
    }
}

#[test]
fn hermite_forms_grow_from_the_last_block() {
    let (ctx, random) = (&Context::default(), &mut Random::new(11));
    let by_blocks =
        |a: &_| crate::exact::hermite_by_blocks(ctx, a, &|a| Ok(naive_basis(a))).unwrap();
    for (size, bits) in [(1, 4), (2, 3), (5, 6), (7, 70), (12, 3)] {
        let triangle = block_triangle(random, 24, size, bits);
        // The rows are in another order and have both signs. The last block is wide, tall or singular.
        let entry = |i: usize, j: usize| triangle.entry(i * 7 % 24, j) * [1, -1][i % 2];
        let tail = |i: usize, j: usize| triangle.entry(i.min(22), j.min(23)) * (1 + j / 24);
        for a in [
            from_fn(24, 24, entry),
            from_fn(24, 26, tail),
            from_fn(27, 24, tail),
            from_fn(24, 24, tail),
        ] {
            assert_eq!(by_blocks(&a), Some(lifted_basis(ctx, &a).unwrap()), "{a:?}");
        }
        if size > 1 {
            // The first block is singular, so a combination of its rows belongs to the later ones.
            let row = |i, j| if i == 1 && j < size { 0 } else { i };
            let a = from_fn(24, 24, |i, j| triangle.entry(row(i, j), j));
            assert_eq!(by_blocks(&a), None);
        }
    }
}
