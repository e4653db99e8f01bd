//! The sparse path against the dense one where answers are unique, and else by their identities.

use super::elimination::*;
use super::*;
use crate::context::Context;
use crate::error::Result;
use crate::exact::hadamard_bound;
use crate::matmul::multiply;
use crate::matrix::{DenseMatrix, Matrix, SparseMatrix};
use crate::normal_forms::{self, Found, dense, projection};
use crate::random::Random;
use crate::sparse::tests::scattered_rows;
use crate::sparse::{Choice, hermite_rows, rows};
use crate::testing::{back_ends, big, from_fn, naive_product, random_matrix};

pub(super) fn sparse(a: &DenseMatrix) -> Matrix {
    (SparseMatrix::from_dense(&Context::default(), a).unwrap()).into()
}

/// With about `count` of the `values` in each row.
fn scattered(random: &mut Random, shape: [usize; 2], count: u64, values: &[i64]) -> DenseMatrix {
    from_fn(shape[0], shape[1], |_, _| {
        let value = values[random.below(values.len() as u64) as usize];
        big(value * i64::from(random.below(shape[1] as u64) < count))
    })
}

/// Any shape, with all units or none, common factors, and entries around the limit of a lane.
fn samples() -> impl Iterator<Item = (Random, DenseMatrix)> {
    const EDGE: i64 = i32::MAX as i64;
    const VALUES: [&[i64]; 7] = [
        &[1, -1],
        &[1, -1, 2, -3],
        &[2, -2, 6, 12],
        &[2, 3, -4, 9, 10, 35],
        &[1, -1, 1, 30_000, -46_341],
        &[1, -1, 1, EDGE, -EDGE, -EDGE - 1],
        &[1, -1, i64::MIN, 6],
    ];
    (0..210).map(|seed| {
        let mut random = Random::new(seed);
        let mut shape = [(); 2].map(|()| random.below(if seed < 70 { 6 } else { 40 }) as usize);
        if seed % 3 == 0 {
            shape[1] = shape[0];
        }
        let count = 1 + random.below(4);
        let a = scattered(&mut random, shape, count, VALUES[seed as usize % 7]);
        (random, a)
    })
}

fn written(found: Found) -> DenseMatrix {
    found.dense(&Context::default()).unwrap()
}

fn is_unimodular(a: &DenseMatrix) -> bool {
    (dense::determinant(&Context::default(), a).unwrap()).is_unit()
}

#[test]
fn hermite_forms_are_those_of_the_dense_path() -> Result<()> {
    let ctx = &Context::default();
    for (_, a) in samples() {
        let [form, left] = hermite_with_transform(ctx, &sparse(&a))?.map(written);
        assert_eq!(form, dense::hermite(ctx, &a)?, "{a:?}");
        assert_eq!(form, written(hermite(ctx, &sparse(&a))?), "{a:?}");
        assert!(
            naive_product(&left, &a) == form && is_unimodular(&left),
            "{a:?}"
        );
        assert_eq!(
            written(saturation(ctx, &sparse(&a))?),
            dense::saturation(ctx, &a)?
        );
    }
    Ok(())
}

#[test]
fn kernels_are_those_of_the_dense_path() -> Result<()> {
    for (mut random, a) in samples() {
        check_kernel(&a, None)?;
        check_kernel(
            &a,
            Some([1, 2, 12, 360, i64::MAX][random.below(5) as usize]),
        )?;
    }
    Ok(())
}

/// The Hermite basis is that of the dense path, and any basis spans the same.
pub(super) fn check_kernel(a: &DenseMatrix, m: Option<i64>) -> Result<()> {
    let (ctx, m) = (&Context::default(), m.map(big));
    let wanted = match &m {
        Some(m) => dense::kernel_mod(ctx, a, m)?,
        None => dense::kernel(ctx, a)?,
    };
    assert!(
        written(kernel(ctx, &sparse(a), m.as_ref(), false)?) == wanted,
        "{m:?}"
    );
    let any = kernel(ctx, &sparse(a), m.as_ref(), true)?.sparse(ctx)?;
    let form = hermite_rows(
        ctx,
        rows::sparse_rows(ctx, &any)?,
        (a.rows(), 0),
        m.as_ref(),
        usize::MAX,
    )?;
    assert!(
        written(Found::Rows(form.unwrap(), a.rows())) == wanted,
        "{m:?}"
    );
    Ok(())
}

#[test]
fn kernels_modulo_m_pass_through_a_black_box() -> Result<()> {
    for m in [2, 7] {
        let a = scattered_rows(m as u64, (610, 600), [40, 3, 0]);
        check_kernel(&a.to_dense(&Context::default())?, Some(m))?;
    }
    Ok(())
}

/// Large and sparse, with few units or none: bands, arrows and the Laplacian of a bipartite graph.
fn without_units() -> impl Iterator<Item = DenseMatrix> {
    (0..4).map(|case| {
        let (mut random, n) = (Random::new(case), 260);
        from_fn(n + 2 * usize::from(case == 0), n, |i, j| {
            let other = [2, -3, 4, 6, 5][random.below(5) as usize];
            big(match case {
                0 if i == j || i == j + 2 => 2 + i as i32 % 2,
                1 if i.abs_diff(j) <= 1 => other,
                2 if i == j || i.min(j) == 0 => other,
                3 if i == j => [n as i32 - 2, 2][usize::from(i > 1)],
                3 if i.min(j) < 2 && i.max(j) > 1 => -1,
                _ => 0,
            })
        })
    })
}

#[test]
fn matrices_without_units_have_the_answers_of_the_dense_path() -> Result<()> {
    let (ctx, mut random, mut over_q) = (&Context::default(), Random::new(1), 0);
    for (case, a) in without_units().enumerate() {
        let mut lu = eliminated(ctx, &sparse(&a), Choice::Any)?;
        lu.eliminate_over_rationals(ctx)?;
        over_q += usize::from(!lu.denominator.is_one() && lu.rest_order() < 8);
        if a.rows() == a.cols() {
            assert_eq!(determinant(ctx, &sparse(&a))?, dense::determinant(ctx, &a)?);
        }
        check_kernel(&a, None)?;
        check_kernel(&a, Some(12))?;
        // The others have dense transforms with long entries, which take seconds.
        if matches!(case, 0 | 3) {
            let [form, left] = hermite_with_transform(ctx, &sparse(&a))?.map(written);
            assert!(multiply(ctx, &left, &a)? == form);
            assert!(form == dense::hermite(ctx, &a)?);
        }
        assert!(written(hermite(ctx, &sparse(&a))?) == dense::hermite(ctx, &a)?);
        check_solutions(&mut random, &a)?;

        let b = random_matrix(&mut random, 2, a.cols(), 3);
        let (x, solved) = rational_solutions(ctx, (&sparse(&a), &sparse(&b)), false)?.unwrap();
        assert_eq!(solved, crate::lifting::solve_any(ctx, &a, &b)?.1);
        let wanted = b.map(ctx, |i, _, entry| {
            entry * &x.common_denominator * u8::from(solved[i])
        })?;
        assert!(naive_product(&x.times_common_denominator(ctx)?, &a) == wanted);
        let unique = rational_solutions(ctx, (&sparse(&a), &sparse(&b)), true)?;
        assert_eq!(unique.is_some(), crate::lifting::rank(ctx, &a)? == a.rows());
    }
    assert!(over_q >= 3, "{over_q}");
    Ok(())
}

#[test]
fn solutions_exist_where_the_dense_path_has_them() -> Result<()> {
    samples().try_for_each(|(mut random, a)| check_solutions(&mut random, &a))
}

fn check_solutions(random: &mut Random, a: &DenseMatrix) -> Result<()> {
    let ctx = &Context::default();
    let inside = naive_product(&random_matrix(random, 6, a.rows(), 4), a);
    let noise = scattered(random, [6, a.cols()], 1, &[1, 2]);
    let b = from_fn(6, a.cols(), |i, j| {
        inside.entry(i, j) + noise.entry(i, j) * (i % 2)
    });
    let (x, solved) = solutions(ctx, &sparse(a), &sparse(&b))?;
    assert_eq!(solved, dense::solutions(ctx, a, &b)?.1, "{a:?}");
    let (x, wanted) = (
        written(x),
        b.map(ctx, |i, _, entry| entry * u8::from(solved[i]))?,
    );
    assert_eq!(naive_product(&x, a), wanted, "{a:?}");
    assert!((0..6).all(|i| solved[i] || x.row(i).count_nonzero() == 0));
    Ok(())
}

#[test]
fn a_factored_projection_gives_the_coordinates_of_the_written_one() -> Result<()> {
    let (ctx, mut random) = (&Context::default(), Random::new(1));
    for (_, a) in samples() {
        let (invariants, recurrence, _) = cokernel(ctx, &sparse(&a))?;
        let finite = &invariants[..invariants.partition_point(|order| !order.is_zero())];
        let parts = projection::Projection::factored(ctx, recurrence, finite)?;
        let factors = (&parts.start, &parts.steps, &parts.pivots[..]);
        let whole = projection::written(ctx, factors)?.to_dense(ctx)?;
        assert_eq!(
            whole,
            *normal_forms::cokernel(ctx, &sparse(&a))?.1.to_dense(ctx)?
        );
        let v = random_matrix(&mut random, 3, a.cols(), 40);
        let coordinates = projection::coordinates(ctx, factors, &v.clone().into())?;
        assert_eq!(*coordinates.to_dense(ctx)?, naive_product(&v, &whole));
    }
    Ok(())
}

#[test]
fn determinants_have_their_sign() -> Result<()> {
    let ctx = &Context::default();
    for (mut random, a) in samples().filter(|(_, a)| a.rows() == a.cols()) {
        // A shifted diagonal makes most of them nonsingular.
        let (n, shift) = (a.rows(), random.below(5) as usize);
        let shifted = a.map(ctx, |i, j, entry| entry - u8::from((i + shift) % n == j))?;
        for a in [a, shifted] {
            assert_eq!(determinant(ctx, &sparse(&a))?, dense::determinant(ctx, &a)?);
        }
    }
    Ok(())
}

#[test]
fn smith_transforms_are_unimodular() -> Result<()> {
    let ctx = &Context::default();
    for (_, a) in samples() {
        let [form, left, right] = smith_with_transforms(ctx, &sparse(&a))?.map(written);
        assert_eq!(form, dense::smith_with_transforms(ctx, &a)?.0, "{a:?}");
        assert_eq!(naive_product(&naive_product(&left, &a), &right), form);
        assert!(is_unimodular(&left) && is_unimodular(&right), "{a:?}");
    }
    Ok(())
}

#[test]
fn cokernels_are_mapped_onto_their_invariants() -> Result<()> {
    // Without units, a wide matrix stays one block. Only one column may make its first row odd.
    let wide = (0..12).map(|seed| {
        let shape = [2 + seed as usize % 4, 70];
        let a = scattered(&mut Random::new(seed), shape, 50, &[4, -6, 10, 12, 30]);
        from_fn(shape[0] + 1, 70, |i, j| match (i % shape[0], j) {
            (0, 33) => big(9 * (seed % 2)),
            (i, _) => a.entry(i, j) * (1 + 2 * (i as i64 % 2)),
        })
    });
    // A few long and dense rows. Some vanish, some show a content, and the longest entries overflow.
    let long = [1, 3, 900, 1 << 20].map(|largest| {
        let mut random = Random::new(largest as u64);
        let basis = scattered(&mut random, [24, 140], 139, &[1, -1, 2, 3]);
        let basis = from_fn(24, 140, |i, j| {
            basis.entry(i, j) * (1 + 2 * (i as i64 / 12))
        });
        let mixing = from_fn(32, 24, |i, j| match random.below(6) {
            _ if i == j => big(1),
            0 if i > j => big(largest),
            _ => big(0),
        });
        naive_product(&mixing, &basis)
    });
    (samples().map(|(_, a)| a).chain(wide).chain(long)).try_for_each(|a| check_cokernel(&a))
}

fn check_cokernel(a: &DenseMatrix) -> Result<()> {
    let ctx = &Context::default();
    let (orders, projection, generators) = normal_forms::cokernel(ctx, &sparse(a))?;
    assert_eq!(orders, dense::cokernel(ctx, a)?.invariants, "{a:?}");
    let (projection, generators) = (projection.to_dense(ctx)?, generators.to_dense(ctx)?);
    let coordinates = |rows: &DenseMatrix| {
        multiply(ctx, rows, &projection)?.map(ctx, |_, j, x| match &orders[j] {
            order if order.is_zero() => x,
            order => x.mod_floor(order),
        })
    };
    let one = from_fn(orders.len(), orders.len(), |i, j| u8::from(i == j).into());
    assert_eq!(coordinates(a)?.bits(), 0, "{a:?}");
    assert_eq!(coordinates(&generators)?, one, "{a:?}");
    Ok(())
}

#[test]
fn euclids_algorithm_leaves_the_dense_functions_little() -> Result<()> {
    let ctx = &Context::default();
    // The band and the arrow are connected, and have no unit.
    let [band, arrow] = [1, 2].map(|case| without_units().nth(case).unwrap());
    // Without its last rows and with a factor, it has free summands and a content.
    let wide = from_fn(arrow.rows() - 3, arrow.cols(), |i, j| arrow.entry(i, j) * 6);
    for a in [band, wide] {
        let mut lu = eliminated(ctx, &sparse(&a), Choice::Any)?;
        assert!(!lu.diagonalise(ctx)?.is_empty());
        assert!(lu.components(ctx)?.iter().all(|part| part.cols.len() < 64));
        check_cokernel(&a)?;
        assert!(written(saturation(ctx, &sparse(&a))?) == dense::saturation(ctx, &a)?);
        let [form, left, right] = smith_with_transforms(ctx, &sparse(&a))?;
        let [left, right] = [left, right].map(|found| found.stored(ctx, true));
        let (form, left, right) = (written(form), left?, right?);
        let image = normal_forms::product(ctx, &left, &sparse(&a))?;
        assert!(*normal_forms::product(ctx, &image, &right)?.to_dense(ctx)? == form);
        // A transform that is not unimodular would show in the divisors, or else at a prime.
        let divisors = crate::divisors::elementary_divisors(ctx, &sparse(&a))?;
        let diagonal = |i, j| {
            divisors
                .get(i)
                .filter(|_| i == j)
                .map_or(big(0), Clone::clone)
        };
        assert!(form == from_fn(a.rows(), a.cols(), diagonal));
        for transform in [left, right] {
            let ranks = crate::divisors::rank_mod(ctx, &transform, &big(30))?;
            assert!(ranks.iter().all(|(_, rank)| *rank == transform.rows()));
        }
    }
    Ok(())
}

#[test]
fn products_are_exact_on_every_back_end() -> Result<()> {
    for ctx in &back_ends() {
        for (mut random, a) in samples() {
            let count = 1 + random.below(70);
            let b = scattered(&mut random, [a.cols(), 70], count, &[1, -1, 46_341]);
            let rows = on_sparse_rows(ctx, &sparse(&a), &b.clone().into())?;
            assert_eq!(rows::to_dense(ctx, &rows, 70)?, naive_product(&a, &b));
        }
    }
    Ok(())
}

#[test]
fn a_sum_leaves_half_words_exactly_where_it_must() -> Result<()> {
    let ctx = &Context::default();
    for last in [i32::MAX / 2, i32::MAX / 2 + 1, i32::MAX] {
        let column = DenseMatrix::from_words(2, 1, vec![1 << 30, last.into()])?;
        for sign in [1, -1] {
            let row = DenseMatrix::from_words(1, 2, vec![sign; 2])?;
            let sum = on_sparse_rows(ctx, &sparse(&row), &sparse(&column))?[0].negated();
            assert_eq!(sum.get(0), big(-sign * ((1 << 30) + i64::from(last))));
        }
    }
    Ok(())
}

#[test]
fn transforms_stay_within_twice_the_digits_of_a_minor() -> Result<()> {
    let (ctx, mut random) = (&Context::default(), Random::new(1));
    for shape in [[90, 90], [120, 70], [70, 120]] {
        let a = scattered(&mut random, shape, 5, &[1, -1, 2, -3]);
        let bound = hadamard_bound(ctx, &a)?.min(hadamard_bound(ctx, &a.transposed(ctx)?)?);
        let [_, left, right] = smith_with_transforms(ctx, &sparse(&a))?;
        let [_, hermite] = hermite_with_transform(ctx, &sparse(&a))?;
        for transform in [left, right, hermite].map(written) {
            assert!(transform.bits() <= 2 * bound.bits(), "{shape:?}");
        }
    }
    Ok(())
}

#[test]
fn pivots_leave_short_entries_unless_long_ones_spare_most_columns() -> Result<()> {
    let ctx = &Context::default();
    let remainder = |a: DenseMatrix| {
        let lu = eliminated(ctx, &a.into(), Choice::Any)?;
        let largest = (lu.components(ctx)?.into_iter()).max_by_key(|part| part.cols.len());
        lu.block(ctx, &largest.expect("something remains"))
    };
    let relations = scattered(&mut Random::new(1), [900, 600], 10, &[1, -1, 9, -20]);
    assert!(remainder(relations)?.bits() < 32);
    let band = from_fn(300, 300, |i, j| big([4, -1, 0][i.abs_diff(j).min(2)]));
    assert_eq!(remainder(band)?.cols(), 1);
    Ok(())
}

#[test]
fn a_long_cycle_leaves_a_single_entry() -> Result<()> {
    let (ctx, n) = (&Context::default(), 3000);
    let row = |i| [(i, i, if i == 0 { 6 } else { 1 }), (i, (i + 1) % n, 1)];
    let entries = (0..n).flat_map(row).map(|(i, j, x)| (i, j, x.into()));
    let a = SparseMatrix::from_entries(ctx, n, n, entries)?.into();
    for choice in [Choice::Any, Choice::First, Choice::Last] {
        assert_eq!(eliminated(ctx, &a, choice)?.pivots.len(), n - 1);
    }
    assert_eq!(determinant(ctx, &a)?, big(5));
    Ok(())
}

#[test]
fn modular_determinants_and_systems_are_those_of_the_dense_path() -> Result<()> {
    let ctx = &Context::default();
    // These two fill in, and leave a black box.
    let large = [[700, 700], [660, 700]].map(|shape| {
        let mut random = Random::new(shape[0] as u64);
        let a = scattered(&mut random, shape, 12, &[1, -1, 2, 3]);
        (random, a)
    });
    for (k, (mut random, a)) in large.into_iter().chain(samples()).enumerate() {
        let m = &[big(32003), big(7), big(2), big(12), big(81), big(1) << 70][k % 6];
        if a.rows() == a.cols() {
            let expected = crate::modular::determinant_mod(ctx, &a, m)?;
            assert_eq!(determinant_mod(ctx, &sparse(&a), m)?, expected, "{k}");
        }
        let inside = naive_product(&random_matrix(&mut random, 4, a.rows(), 3), &a);
        let b = from_fn(4, a.cols(), |i, j| {
            inside.entry(i, j) * i + u8::from(i == 3 && j == 0)
        });
        let (x, solved) = solutions_mod(ctx, (&sparse(&a), &b.clone().into()), m)?;
        assert_eq!(solved, crate::modular::solve_mod(ctx, &a, &b, m)?.1, "{k}");
        let expected = b.map(ctx, |i, _, entry| entry.mod_floor(m) * u8::from(solved[i]))?;
        assert_eq!(
            naive_product(&x, &a).map(ctx, |_, _, entry| entry.mod_floor(m))?,
            expected,
            "{k}"
        );
    }
    Ok(())
}

#[test]
fn chains_without_units_stay_sparse_modulo_composite_numbers() -> Result<()> {
    let ctx = &Context::default();
    // A dense copy of the first two would take 80 GB.
    for (n, diagonal, above, m) in [
        (100_000, 2, 3, big(6)),
        (100_000, 2, 6, big(16)),
        (300, 10, 15, big(900)),
        (300, 2, 2, big(2).pow(303) * 3),
    ] {
        let entry = |k: usize| (k / 2, k.div_ceil(2), big([diagonal, above][k % 2]));
        let a = Matrix::from(crate::sparse::tests::sparse(
            n,
            n,
            (0..2 * n - 1).map(entry),
        ));
        assert_eq!(determinant_mod(ctx, &a, &m)?, big(diagonal).pow(n) % &m);
        // The second row of `b` is odd in a column of even entries.
        let times_a = |x: &dyn Fn(usize) -> crate::bigint::Int, j: usize| {
            (x(j) * diagonal + j.checked_sub(1).map_or(big(0), |i| x(i) * above)).mod_floor(&m)
        };
        let b = from_fn(2, n, |i, j| {
            times_a(&|k| big(k % 7), j) + u8::from(i == 1 && j == 0)
        });
        let (x, solved) = solutions_mod(ctx, (&a, &b.clone().into()), &m)?;
        assert_eq!(solved, [true, false]);
        assert!((0..n).all(|j| times_a(&|k| x.entry(0, k), j) == b.entry(0, j)));
        assert_eq!(x.row(1).count_nonzero(), 0);
    }
    Ok(())
}
