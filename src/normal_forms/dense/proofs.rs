//! Every proof and bound of the dense path, on input that a guess or a shortcut gets wrong.

use super::additions::applied_to_vectors;
use super::determinant::from_divisors;
use super::diagonal::{Diagonal, has_smith_pivots};
use super::hermite_basis::HermiteBasis;
use super::lattice::{by_plan, has_whole_index, sampled_map};
use super::plan::{Layer, Plan};
use super::points::integer_points;
use super::relations::relations;
use super::rounding::{self, leftover_bits, rounded_solution};
use super::systems::{lifted_solutions, transform_by_points};
use super::tests::{allowed_bits, from_rows, identity, naive_basis, naive_kernel, small_matrices};
use super::*;
use crate::bigint::Int;
use crate::context::Context;
use crate::divisors::torsion;
use crate::exact::{self, reduce_first_rows};
use crate::lifting::Solver;
use crate::matrix::DenseMatrix;
use crate::matrix::assembly::{delta, side_by_side};
use crate::modular::{HowellOptions, howell};
use crate::multimodular::FIRST_PRIME;
use crate::random::Random;
use crate::testing::*;

/// The last rows generate too little, and those that generate more come before some that need them.
#[test]
fn relations_use_later_rows_only() {
    let (ctx, random, m) = (&Context::default(), &mut Random::new(4), big(720));
    for cols in [1, 1, 1, 2, 2, 3] {
        let a = from_fn(45, cols, |i, _| {
            big(random.below(9) * [1, 2, 6, 12, 60, 720][i / 8])
        });
        assert_eq!(kernel_mod(ctx, &a, &m).unwrap(), naive_kernel(&a, &m));
    }
}

/// The quotient has more generators than the first combinations of columns can show.
#[test]
fn exact_division_finds_unlucky_combinations() {
    let (ctx, random) = (&Context::default(), &mut Random::new(5));
    for (d, unit) in [(big(12), big(1)), (mersenne(89) * 6, mersenne(89))] {
        let n = from_fn(28, 30, |_, j| {
            random_integer(random, 3) * unit.pow(j.min(1))
        });
        let points = integer_points(ctx, n.clone(), &d, 0).unwrap();
        let left = points.left.to_matrix(ctx).unwrap();
        let images = naive_product(&left, &n);
        assert_eq!(
            from_fn(28, 30, |i, j| points.right.entry(i, j) * &d),
            images
        );
        let mut rows = to_rows(&left);
        rows.retain(|row| !row.contains(&d));
        assert_eq!(from_rows(&rows, 28), kernel_mod(ctx, &n, &d).unwrap());
    }
}

/// One or two solutions cannot show a group that needs three generators.
#[test]
fn the_index_finds_too_small_a_sample() {
    let (ctx, random, sampled_part) = (&Context::default(), &mut Random::new(10), big(77));
    let divisors = [1, 2, 2, 22, 154, 154].map(big);
    let transpose = planted(random, (6, 9), &divisors, 4);
    for count in [1, 2, 12] {
        let map = sampled_map(ctx, &transpose, &sampled_part, count).unwrap();
        let kernel = relations(ctx, &map.images, &map.modulus, 0).unwrap().basis;
        assert_eq!(
            has_whole_index(&kernel, &divisors, &sampled_part),
            count == 12
        );
    }
}

/// The layers claim too low a rank, so that their first maps, and some second ones, are too small.
#[test]
fn layers_are_tried_until_they_have_their_index() {
    let (ctx, random) = (&Context::default(), &mut Random::new(15));
    let divisors = [1, 2, 2, 6, 6, 6, 6, 6, 6, 6, 30, 30, 420, 1260].map(big);
    for round in 0..24 {
        let square = planted(random, (14, 14), &divisors, 1 + round % 4);
        // With multiples of rows in front, the first minor has more at the primes of the layers.
        let extra = round % 3;
        let a = from_fn(extra + 14, 14, |i, j| match i < extra {
            true => square.entry(i, j) * 21,
            false => square.entry(i - extra, j),
        });
        let transpose = a.transposed(ctx).unwrap();
        let found = torsion(ctx, &transpose).unwrap();
        for aligned in [false, true] {
            let layers = [9, 35].map(|exponent| Layer {
                exponent: big(exponent),
                rank: 1,
            });
            let plan = Plan {
                howell_part: big(4),
                layers: layers.into(),
            };
            let (form, additions) =
                by_plan(ctx, [&a, &transpose], (&found, plan), aligned).unwrap();
            let mixed = applied_to_vectors(ctx, a.clone(), &additions).unwrap();
            assert_eq!(form.to_matrix(ctx).unwrap(), naive_basis(&mixed));
            assert!(if aligned {
                form.pivots() == divisors[1..]
            } else {
                additions.is_empty()
            });
        }
    }
}

/// The first entries have more in common with the denominator than the last.
#[test]
fn a_common_factor_is_that_of_all_entries() {
    let ctx = &Context::default();
    let numerators = from_fn(1, 3, |_, j| big([24, 12, 6][j]));
    let points = integer_points(ctx, numerators, &big(48), 0).unwrap();
    assert_eq!(points.left.pivots(), [big(8)]);
    assert_eq!(to_rows(&points.right), [[4, 2, 1].map(big)]);
}

#[test]
fn solutions_exist_for_the_lattice_alone() {
    let (ctx, random) = (&Context::default(), &mut Random::new(6));
    // Only its last row makes the lattice whole.
    let tall = from_fn(90, 2, |i, j| {
        big(random.within(9) * 2 + i64::from(i + j == 90))
    });
    for a in small_matrices(6).chain([tall]) {
        let (basis, whole) = (naive_basis(&a), saturation(ctx, &a).unwrap());
        let sources = [&a, &whole, &identity(a.cols())];
        let combine = |x: &DenseMatrix| naive_product(&random_matrix(random, 4, x.rows(), 2), x);
        let targets = sources.map(combine).each_ref().map(to_rows).concat();
        let b = from_rows(&targets, a.cols());
        for solve in [solutions, lifted_solutions] {
            let (x, solvable) = solve(ctx, &a, &b).unwrap();
            assert!(x.bits() <= allowed_bits(ctx, &a) + b.bits());
            for (i, image) in to_rows(&naive_product(&x, &a)).iter().enumerate() {
                let joined = [to_rows(&basis), vec![targets[i].clone()]].concat();
                assert_eq!(
                    solvable[i],
                    naive_basis(&from_rows(&joined, a.cols())) == basis,
                    "{a:?}"
                );
                assert!(if solvable[i] {
                    *image == targets[i]
                } else {
                    x.row(i).bits() == 0
                });
            }
        }
    }
}

fn naive_determinant(rows: &[Vec<Int>]) -> Int {
    let cofactor = |i: usize| {
        let others = rows[..i].iter().chain(&rows[i + 1..]);
        let minor: Vec<_> = others.map(|row| row[1..].to_vec()).collect();
        naive_determinant(&minor) * &rows[i][0] * [1, -1][i % 2]
    };
    match rows.len() {
        0 => Int::ONE,
        n => (0..n).map(cofactor).sum(),
    }
}

#[test]
fn determinants_agree_with_laplace() {
    let (ctx, random) = (&Context::default(), &mut Random::new(9));
    for round in 0..400 {
        let (n, bits) = (round % 7, [1, 3, 70][round % 3]);
        // The first prime shows neither sign nor rank if it divides.
        let scale = [1, 2, FIRST_PRIME, 1, 1][round % 5];
        let a = from_fn(n, n, |_, _| {
            random_integer(random, bits) * scale * random.below(3)
        });
        let expected = naive_determinant(&to_rows(&a));
        assert_eq!(determinant(ctx, &a).unwrap(), expected, "{a:?}");
        assert_eq!(from_divisors(ctx, &a).unwrap(), expected, "{a:?}");
        assert_eq!(exact::determinant(ctx, &a).unwrap(), expected);
    }
    let wide = side_by_side(ctx, &identity(2), &identity(2)).unwrap();
    assert!(determinant(ctx, &wide).is_err());
}

#[test]
fn a_hermite_form_is_a_smith_form_on_three_conditions() {
    let ctx = &Context::default();
    for (words, expected) in [
        ([1, 1, 5, 0, 2, 4, 0, 0, 6], true),
        ([1, 0, 0, 0, 1, 0, 0, 0, 1], true),
        ([1, 0, 5, 0, 1, 3, 0, 0, 6], true),
        ([2, 0, 0, 0, 1, 0, 0, 0, 6], false),
        ([1, 0, 0, 0, 4, 0, 0, 0, 6], false),
        ([1, 0, 0, 0, 2, 3, 0, 0, 6], false),
        ([2, 0, 1, 0, 2, 0, 0, 0, 6], false),
    ] {
        let form = HermiteBasis::of(ctx, &from_fn(3, 3, |i, j| big(words[3 * i + j]))).unwrap();
        assert_eq!(has_smith_pivots(&form), expected, "{words:?}");
        let a = form.to_matrix(ctx).unwrap();
        let mut divisors = naive_divisors(&a);
        divisors.retain(|d| !d.is_one());
        assert_eq!(Diagonal::of(ctx, &a).unwrap().invariants, divisors);
    }
}

#[test]
fn words_stop_before_they_overflow() {
    let (random, mut stopped) = (&mut Random::new(12), 0);
    let edges = [0, 1, -1, 2, i64::MAX, i64::MIN, 1 << 62, -(1 << 32)];
    for round in 0..4000 {
        let [rows, cols] = [(); 2].map(|()| 1 + random.below(5) as usize);
        let word = |_| match random.below(8 << (round % 3)) as usize {
            edge @ ..8 if round % 4 > 0 => edges[edge],
            _ => random.word() as i64 >> (round % 64),
        };
        let mut words: Vec<_> = (0..rows * cols).map(word).collect();
        let matrix = |words: &[i64]| from_fn(rows, cols, |i, j| big(words[i * cols + j]));
        let mut expected = to_rows(&matrix(&words));
        let done = reduce_first_rows(&mut words, cols);
        let mut form = to_rows(&naive_basis(&from_rows(&expected[..done], cols)));
        form.resize(done, vec![Int::ZERO; cols]);
        expected.splice(..done, form);
        assert_eq!(to_rows(&matrix(&words)), expected);
        assert!(done == rows || round % 4 > 0 || round % 64 < 56);
        stopped += usize::from(done < rows);
    }
    assert!(stopped > 500);
    let long = from_fn(2, 2, |i, j| (big(i) << 64) + j + 1);
    let basis = exact::hermite_basis(&Context::default(), &long).unwrap();
    assert_eq!(basis, Some(naive_basis(&long)));
}

#[test]
fn rounding_errs_by_less_than_two() {
    let (ctx, random) = (&Context::default(), &mut Random::new(13));
    // The fractions in fixed point then lose nearly 1 in the last place, each in one direction.
    let d = big(1009);
    let solver = Solver::new(ctx, &from_fn(1, 1, |_, _| d.clone()), 7, 4);
    let solver = solver.unwrap().unwrap();
    let factors = from_fn(20, 4, |_, _| mersenne(100) - random.below(1 << 20));
    for sign in [1, -1] {
        for value in (1..1009).step_by(7) {
            let few = from_fn(4, 1, |_, _| big(sign * value));
            let rounded = rounded_solution(ctx, &solver, &factors, &few).unwrap();
            for (i, row) in to_rows(&naive_product(&factors, &few)).iter().enumerate() {
                assert!((&row[0] - rounded.entry(i, 0) * &d).abs() < &d * 2);
            }
        }
    }
}

#[test]
fn what_rounding_leaves_fits_its_bits() {
    for (n, bits) in [(1, 1), (2, 7), (5, 24), (64, 3), (65, 3), (127, 3)] {
        let largest = mersenne(bits) * (2 * n) - 1;
        assert!(largest.bits() < leftover_bits(n, bits.into()));
        assert!(leftover_bits(n, bits.into()) <= largest.bits() + 3);
    }
}

#[test]
fn rounded_transforms_are_exact_or_refused() {
    let (ctx, random) = (&Context::default(), &mut Random::new(14));
    let (mut found, mut square) = (0, 0);
    for round in 0..150 {
        let (rows, cols) = (4 + round % 7, 3 + round % 5);
        let a = random_matrix(random, rows, cols, [9, 20, 24, 16, 22, 62][round % 6]);
        let basis = naive_basis(&a);
        let Some(transform) = rounding::transform(ctx, &a, &basis).unwrap() else {
            continue;
        };
        assert_eq!(transform, transform_by_points(ctx, &a, &basis).unwrap());
        found += 1;
        if rows == cols {
            let outside = from_fn(rows, cols, |i, j| basis.entry(i, j) + delta(i * j, 0));
            square += 1;
            assert!(
                rounding::solution(ctx, &a, &outside, None)
                    .unwrap()
                    .is_none()
            );
        }
    }
    assert!(found > 80 && square > 8, "{found} {square}");
    // The errors of more long columns could add up to more than the bound.
    for (cols, is_rounded) in [(4, true), (5, false)] {
        let long = random_matrix(random, 3, cols, 90);
        let found = rounding::solution(ctx, &identity(cols), &long, None).unwrap();
        assert_eq!(found, is_rounded.then_some(long));
    }
}

#[test]
fn a_row_that_the_sample_of_a_panel_misses() {
    let (ctx, mut random) = (&Context::default(), Random::new(9));
    for (m, cols) in [(big(360), 70), (big(115_200), 70), (mersenne(61) * 48, 20)] {
        // Only the first rows are odd, and only they reach the last column but one.
        let dense = random_matrix(&mut random, 200, cols, 5);
        let a = from_fn(200, cols, |i, j| match i < 3 {
            true => dense.entry(i, j),
            false => dense.entry(i, j) * 6 * u8::from(j != cols - 2),
        });
        let found = howell(ctx, &a, &m, HowellOptions::default()).unwrap();
        let found = HermiteBasis {
            essential: found.essential,
            columns: found.columns,
        };
        let with_m = from_fn(200 + cols, cols, |i, j| match i < cols {
            true => &m * delta(i, j),
            false => a.entry(i - cols, j),
        });
        let by_lll = crate::lll::hermite(ctx, &with_m).unwrap();
        assert!(found.to_matrix(ctx).unwrap() == naive_basis(&by_lll));
    }
}

#[test]
fn rows_outside_the_sample_follow_unit_pivots_by_a_product() {
    let (ctx, mut random) = (&Context::default(), Random::new(10));
    for (m, cols) in [(big(360), 70), (big(115_200), 70), (mersenne(89) * 6, 20)] {
        // The lattice of this form holds `m` times each vector, and only its last pivot is not 1.
        let last = random_matrix(&mut random, cols, 1, 100);
        let form = from_fn(cols, cols, |i, j| match (i + 1 == cols, j + 1 == cols) {
            (true, true) => &m / 2,
            (false, true) => last.entry(i, 0).mod_floor(&(&m / 2)),
            _ => big(delta(i, j)),
        });
        let a = naive_product(&random_matrix(&mut random, 300, cols, 5), &form);
        let found = howell(ctx, &a, &m, HowellOptions::default()).unwrap();
        let found = HermiteBasis {
            essential: found.essential,
            columns: found.columns,
        };
        assert!(found.to_matrix(ctx).unwrap() == form);
    }
}
