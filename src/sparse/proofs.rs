//! Each exact pass over a complement, on a matrix that its sketch or sample misjudges.

use super::black_box::{BlackBox, SKETCH, signs};
use super::images::{Images, dense_images};
use super::local_smith::Columns;
use super::sampling::SampledSchur;
use super::schur::Schur;
use super::sparse_rows::SparseRows;
use super::tests::{divisors_after, schur_of};
use super::{Vector, guessed_kernel, guessed_solutions};
use crate::bigint::symmetric;
use crate::context::Context;
use crate::divisors::last_divisor;
use crate::matmul::Modulus;
use crate::multimodular::FIRST_PRIME;
use crate::testing::{back_ends, big, from_fn};

/// Without a unit there is no pivot, and the matrix is its own complement.
fn complement_of(rows: Vec<Vec<(u32, i32)>>, cols: usize) -> Schur {
    let ctx = &Context::default();
    let schur = schur_of(ctx, &SparseRows::of_short(ctx, rows, cols).unwrap());
    assert_eq!(schur.forward.inner(), 0);
    schur
}

/// The black box of this shape with the edges `(from, to, factor)`.
fn black_box(shape: (usize, usize, usize), all: &[(usize, usize, i32)]) -> BlackBox {
    let list = |node, edges: &mut Vec<_>| {
        let own = all.iter().filter(|edge| edge.0 == node);
        edges.extend(own.map(|&(_, to, factor)| (to as u32, factor)));
    };
    BlackBox::new(&Context::default(), shape, all.len(), list).unwrap()
}

#[test]
fn lanes_widen_before_a_sum_leaves_them() {
    for ctx in &back_ends() {
        // The input goes through one inner node to the output, and is multiplied at both.
        for (first, second) in [(1, 3), (3, 1), (1, 1 << 20), (1 << 15, 1 << 15)] {
            let direct = black_box((1, 1, 1), &[(0, 1, first), (1, 2, second)]);
            let reversed = black_box((1, 1, 1), &[(0, 1, second), (1, 2, first)]);
            let both = [direct, reversed.transposed(ctx).unwrap()];
            for value in [
                1,
                2,
                42,
                43,
                128,
                10922,
                10923,
                32767,
                32768,
                65537,
                715_827_882,
                715_827_883i32,
            ] {
                let input = |k| std::iter::once((0, [value, -value][k]));
                let exact = value.checked_mul(first).and_then(|x| x.checked_mul(second));
                for map in &both {
                    let images = Images::all(map.apply(ctx, None, 2, input, Images::new).unwrap());
                    assert_eq!(images, exact.map(|x| vec![vec![(0, x)], vec![(0, -x)]]));
                }
            }
        }
    }
}

#[test]
fn a_value_beyond_the_widest_lanes_gives_no_image() {
    let ctx = &Context::default();
    let black_box = black_box(
        (1, 3, 1),
        &[0, 1, 2, 3].map(|node| (node, node + 1, 1 << 16)),
    );
    let input = |_| std::iter::once((0, 1));
    assert!(
        black_box
            .apply(ctx, None, 1, input, Images::new)
            .unwrap()
            .is_none()
    );
}

#[test]
fn a_column_that_hides_from_the_sketch_is_not_dropped() {
    // Two rows with the same random signs cancel in every combination.
    let mut seen = std::collections::HashMap::<[i32; SKETCH], usize>::new();
    let (a, b) = (0..)
        .find_map(|b| Some((seen.insert(signs(b), b)?, b)))
        .unwrap();
    let ctx = &Context::default();
    let forward = black_box((1, 0, b + 1), &[(0, 1 + a, 2), (0, 1 + b, -2)]);
    let backward = forward.transposed(ctx).unwrap();
    let schur = Schur { forward, backward };
    let rest = SampledSchur::new(ctx, &schur).unwrap();
    assert_eq!(rest.estimate_shape().unwrap().1, 0);
    assert_eq!(
        divisors_after(rest.eliminate(Some(&last_divisor)).unwrap().unwrap()),
        [big(2)]
    );
}

#[test]
fn sampling_gives_way_where_it_proves_nothing() {
    let cases = [
        // The columns are dependent.
        (vec![vec![(0, 2), (1, 3)]; 40], 2, vec![1]),
        // The prime is too large for the local Smith form.
        (vec![vec![(0, 1_000_003)]; 40], 1, vec![1_000_003]),
        // A row has been divided, and too few are left for combinations.
        (vec![vec![(0, 2)], vec![(1, 1031)]], 2, vec![1, 2062]),
    ];
    for (rows, cols, divisors) in cases {
        let (ctx, schur) = (&Context::default(), complement_of(rows, cols));
        let round = SampledSchur::new(ctx, &schur)
            .unwrap()
            .eliminate(Some(&last_divisor));
        let divisors = Vec::from_iter(divisors.into_iter().map(big));
        assert_eq!(divisors_after(round.unwrap().unwrap()), divisors);
    }
}

#[test]
fn a_long_image_is_not_cut_to_half_a_word() {
    let map = black_box((1, 1, 1), &[(0, 1, 1 << 16), (1, 2, 1 << 16)]);
    let input = |_| std::iter::once((0, 1));
    let images = dense_images(&Context::default(), &map, None, 1, input, None);
    assert!(images.unwrap().is_none());
}

#[test]
fn an_entry_is_not_cut_to_the_narrow_lanes() {
    let (ctx, rows) = (
        &Context::default(),
        vec![vec![(0, 65539), (1, 1)], vec![(0, 3), (1, 1)]],
    );
    let round = super::dense::best_round(ctx, SparseRows::of_short(ctx, rows, 2).unwrap());
    assert_eq!(divisors_after(round.unwrap()), [big(1), big(65536)]);
}

#[test]
fn rows_with_one_fingerprint_need_not_be_duplicates() {
    let ctx = &Context::default();
    let a = from_fn(2, 2, |i, j| big(3 + 2 * j) + (big(i * j) << 64u64));
    let rows = super::rows::rows_of(ctx, &a.into()).unwrap();
    let piece = super::duplicates::drop_duplicates(ctx, SparseRows { rows, cols: 2 });
    assert_eq!(piece.unwrap().nonzeros(), 4);
}

#[test]
fn a_sample_that_misses_a_row_is_refused() {
    let ctx = &Context::default();
    let multiples = |values: &[i32], sampled: i32, exponent| {
        let schur = complement_of(values.iter().map(|&x| vec![(0, x)]).collect(), 1);
        let sample = from_fn(1, 1, |_, _| big(sampled));
        let columns = Columns::new([&schur.forward, &schur.backward], vec![0]);
        columns
            .multiples(ctx, &sample, &Modulus::new(3, exponent))
            .unwrap()
    };
    assert_eq!(multiples(&[9, 18, 27], 9, 3), Some(vec![1, 1]));
    assert_eq!(multiples(&[9, 18, 6], 9, 3), None);
    assert_eq!(multiples(&[9, 18, 2], 9, 3), None);
    assert_eq!(multiples(&[9, 18, 27], 9, 2), Some(vec![1, 1]));
    assert_eq!(multiples(&[9, 18, 3], 9, 2), None);
    assert_eq!(multiples(&[3, 2], 3, 1), None);
}

#[test]
fn a_divisor_beyond_the_first_precision_is_found() {
    let (ctx, deep) = (&Context::default(), 3i32.pow(12));
    let schur = complement_of(
        vec![vec![(0, 2 * deep), (1, 6)], vec![(0, deep), (1, 6)]],
        2,
    );
    // Rows that are too few to span all make way for combinations.
    for likely in [&[][..], &[1], &[0, 1]] {
        let columns = Columns::new([&schur.forward, &schur.backward], vec![0, 1]);
        let divisors = columns.divisors(ctx, &[3, 2, 5], likely).unwrap();
        assert_eq!(divisors, Some(vec![big(3), big(2 * deep)]));
    }
}

#[test]
fn a_wrapped_quotient_is_no_proof_of_a_multiple() {
    for d in [1, 2, 3, 12, 1 << 30, 46_341, i32::MAX] {
        let top = i32::MAX / d * d;
        for value in [0, 1, 2, 6, 24, d - 1, d, top - 1, top, i32::MAX] {
            let mut row = [value, -value];
            assert_eq!(super::lanes::are_multiples(&row, d), value % d == 0);
            super::lanes::divide_exactly(&mut row, d);
            assert!(value % d != 0 || row == [value / d, -value / d]);
        }
    }
}

#[test]
fn residues_are_exact_at_the_limits_of_each_lane() {
    let moduli = [
        2,
        3,
        22,
        23,
        127,
        128,
        180,
        181,
        182,
        256,
        257,
        32767,
        32768,
        46_341,
        65_537,
        1 << 30,
        i32::MAX,
    ];
    for (ctx, m) in back_ends().iter().flat_map(|ctx| moduli.map(|m| (ctx, m))) {
        for (factor, terms) in [
            (1, 1),
            (1, 2),
            (1, 363),
            (m / 2, 1),
            (m / 2, 2),
            (-(m / 2), 4),
            (m / 2, 9),
        ] {
            let edges = (0..terms).map(|input| (input, terms, factor));
            let edges = Vec::from_iter(edges.chain([(terms, terms + 1, 1)]));
            let (black_box, values) = (black_box((terms, 1, 1), &edges), [m / 2, m / 2 + 1 - m, 1]);
            let input = |k: usize| (0..terms).map(move |input| (input, values[k]));
            let images = Images::all(
                black_box
                    .apply(ctx, Some(m), 3, input, Images::new)
                    .unwrap(),
            );
            let exact = |value| big(value) * big(factor) * big(terms);
            let residue = |value| symmetric(&exact(value), &big(m)).to::<i32>().unwrap();
            let expected =
                values.map(|value| Vec::from_iter(Some((0, residue(value))).filter(|x| x.1 != 0)));
            let fits = exact(m / 2).bits() < 64;
            assert_eq!(black_box.serves(m), fits);
            // Alone, a small value would fit lanes that the modulus does not.
            let alone = black_box.apply(ctx, Some(m), 1, |_| input(2), Images::new);
            assert_eq!(
                Images::all(alone.unwrap()),
                fits.then(|| expected[2..].to_vec())
            );
            assert_eq!(
                images,
                fits.then(|| expected.to_vec()),
                "{m} {factor} {terms}"
            );
        }
    }
}

/// The equations `2 x_i = 2 x_(i+1)` for 1200 unknowns, and `last` for the last of them.
fn chain_and(last: Vec<(u32, i32)>) -> Vec<Vector> {
    let links = (0..1199).map(|i| vec![(i, 2), (i + 1, -2)]);
    links.chain([last]).map(Vector::of_short).collect()
}

#[test]
fn a_kernel_that_exists_only_modulo_the_prime_is_refused() {
    let nullity = |last| {
        let found = guessed_kernel(&Context::default(), &chain_and(last), 1200).unwrap();
        found.map(|(_, nullity)| nullity)
    };
    assert_eq!(nullity(vec![]), Some(1));
    assert_eq!(nullity(vec![(1199, 5)]), Some(0));
    assert_eq!(nullity(vec![(1199, FIRST_PRIME as i32)]), None);
}

#[test]
fn a_solution_that_holds_only_modulo_the_prime_is_refused() {
    let solution = |factor, side| {
        let equations = chain_and(vec![(1199, factor), (1200, side)]);
        let values = guessed_solutions(&Context::default(), &equations, (1200, 1)).unwrap();
        values.map(|values| values[0].get(0))
    };
    assert_eq!(solution(3, -21), Some(big(-7)));
    assert_eq!(solution(3, 22), None);
    assert_eq!(solution(1, 1 << 30), None);
}

#[test]
fn an_image_that_the_first_primes_divide_is_not_zero() {
    let ctx = &Context::default();
    let a = super::tests::sparse(2, 2, [(0, 0, big(11)), (1, 1, big(1))]);
    let gram = super::Gram::of(ctx, &a).unwrap().unwrap();
    let primes = crate::multimodular::Primes::descending(3..=i32::MAX as u32 / 121);
    let product: crate::bigint::Int = primes.take(3).map(big).product();
    let annihilates = |roots: &[i32], x| {
        let vector = Vector::from_iter([(0, std::borrow::Cow::Owned(x))]);
        gram.annihilates(ctx, roots, &[vector]).unwrap()
    };
    assert!(!annihilates(&[120], product.clone()) && annihilates(&[0, 1, 121], product.clone()));
    // The eigenvectors at both ends meet the bound.
    let unit = [Vector::unit(0)];
    assert_eq!(gram.squared_bound(&[0, 21], &unit), big(121 * 100).pow(2));
    assert_eq!(
        gram.squared_bound(&[121, 100], &unit),
        big(121 * 100).pow(2)
    );
    let long = Vector::from_iter([(0, std::borrow::Cow::Owned(product))]);
    assert!(
        !gram
            .annihilates(ctx, &[1], &[Vector::unit(1), long])
            .unwrap()
    );
}

#[test]
fn the_largest_sums_of_a_gram_matrix_stay_in_their_lanes() {
    let ctx = &Context::default();
    // The eigenvalues are 0 and 89, and the norm is 104. A sum that wraps leaves no eigenvector.
    let a = super::tests::sparse(1, 2, [(0, 0, big(5)), (0, 1, big(8))]);
    let gram = super::Gram::of(ctx, &a).unwrap().unwrap();
    for x in (0..64).flat_map(|k| [208, 104, 52, 2].map(|part| i32::MAX / part - k)) {
        let vector = Vector::from_iter([0, 1].map(|j| (j, std::borrow::Cow::Owned(big(x)))));
        assert!(gram.annihilates(ctx, &[0, 89], &[vector]).unwrap());
    }
}
