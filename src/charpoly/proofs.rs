//! Inputs that meet the bounds of this folder, and primes that would fool a weaker proof.

use super::bounds::sharp_coefficient_bits;
use super::characteristic::by_minpoly;
use super::giant_steps::GiantSteps;
use super::minimal::squarefree_part;
use super::repeats::Repeats;
use super::sparse::{MAX_COLUMN_SUM, SparseOperator};
use super::tests::{chain, linear, naive_poly_product, random_monic, similar};
use super::wiedemann::Wiedemann;
use super::*;
use crate::bigint::Int;
use crate::context::Context;
use crate::context::costs::Stride;
use crate::matrix::{Matrix, SparseMatrix};
use crate::multimodular::Primes;
use crate::poly::{Poly, PolyRing};
use crate::random::Random;
use crate::testing::*;

#[test]
fn a_multiple_of_the_identity_meets_the_bounds_on_coefficients() {
    let ctx = &Context::default();
    for (n, x) in [(1, 1), (60, 1), (60, 3), (20, 1000)] {
        let a = from_fn(n, n, |i, j| big(if i == j { -x } else { 0 }));
        let f = naive_poly_product(&vec![vec![big(x), Int::ONE]; n]);
        let longest = f.iter().map(Int::bits).max().unwrap();
        let sharp = sharp_coefficient_bits(ctx, &a, x as u64).unwrap();
        for bits in [coefficient_bits(ctx, &Square::dense(&a)).unwrap(), sharp] {
            assert!((longest..longest + 6).contains(&bits), "{n} {x}");
        }
    }
}

#[test]
fn wrapping_ends_where_the_answer_outgrows_two_words() {
    let ctx = &Context::default();
    for bits in 60..68 {
        let x = mersenne(bits);
        let a = from_fn(2, 2, |i, j| if i == j { x.clone() } else { big(1) });
        assert_eq!(
            charpoly(ctx, &a.into()).unwrap(),
            [&x * &x - 1u32, &x * -2, Int::ONE]
        );
    }
}

#[test]
fn primes_that_agree_on_a_lower_degree_prove_nothing() {
    let ctx = &Context::default();
    for count in 1..6 {
        // Modulo the first primes the matrix is zero, or has two equal eigenvalues.
        let decoy: Int = Primes::word().take(count).product();
        let nilpotent = from_fn(3, 3, |i, j| &decoy * u8::from((i, j) == (0, 1)));
        assert_eq!(minpoly(ctx, &nilpotent.into()).unwrap(), [0, 0, 1].map(big));
        let diagonal = from_fn(3, 3, |i, j| &decoy * u8::from(i + j == 0));
        assert_eq!(
            minpoly(ctx, &diagonal.into()).unwrap(),
            [big(0), -&decoy, big(1)]
        );
    }
}

#[test]
fn a_short_candidate_that_fits_its_primes_must_still_vanish_by_size() {
    let (ctx, mut primes) = (&Context::default(), Primes::word());
    // One prime holds any true polynomial of degree 2 for this norm. It gives one with a larger value.
    let (first, norm) = (primes.next().unwrap(), Int::ONE << 28);
    let root = (first - 1) / 2;
    let image = |primes: &[u64]| {
        let one = |&p: &u64| match p == first {
            true => minimal_image(2, vec![0, root, 1]),
            false => minimal_image(3, vec![0, 0, 0, 1]),
        };
        Ok(primes.iter().map(|p| Some(one(p))).collect())
    };
    let job = crate::multimodular::Multimodular::new("", Primes::word(), 0.0);
    let found = proven_annihilator(ctx, (job, &image), &norm, 1, 0).unwrap();
    assert_eq!(found, (3, [0, 0, 0, 1].map(big).into()));
}

#[test]
fn a_proper_factor_of_the_minimal_polynomial_is_refused() {
    let (ctx, random, p) = (&Context::default(), &mut Random::new(1), &big(32003));
    let ring = PolyRing { ctx, p };
    for degree in [2, 12] {
        let mut chain = chain(random, &[(degree, 1), (5, 1)], 3);
        let almost = naive_poly_product(&chain[1..]);
        chain[1] = naive_poly_product(&chain);
        let (a, characteristic) = (
            similar(random, &chain, 3),
            ring.product(&chain[0], &chain[1]).unwrap(),
        );
        for (f, is_all) in [(&almost, false), (&chain[1], true)] {
            let f = ring.product(f, &[Int::ONE]).unwrap();
            assert_eq!(
                Square::dense(&a).is_root_of(ctx, p, &f, Some(&characteristic)),
                Ok(is_all)
            );
        }
    }
}

#[test]
fn blocks_with_a_common_eigenvalue_may_be_joined() {
    let (ctx, p) = (&Context::default(), &big(7));
    for (corner, minimal) in [(0, vec![5, 1]), (1, vec![4, 3, 1]), (7, vec![5, 1])] {
        let a = Matrix::from(from_fn(2, 2, |i, j| big([[2, corner], [0, 2]][i][j])));
        assert_eq!(
            minpoly_mod(ctx, &a, p).unwrap(),
            Vec::from_iter(minimal.into_iter().map(big))
        );
    }
}

#[test]
fn multiplicities_need_bits_of_their_own() {
    let ctx = &Context::default();
    // The minimal polynomial fits one narrow prime, and the numerator does not.
    let (n, x) = (300, 30);
    let a = from_fn(n, n, |i, j| big(if i + j == 0 { x } else { 0 }));
    let f = by_minpoly(ctx, &Square::dense(&a), &big(x)).unwrap();
    assert_eq!(
        f,
        [vec![Int::ZERO; n - 1], vec![big(-x), Int::ONE]].concat()
    );
}

#[test]
fn the_largest_sparse_sums_are_exact() {
    let (ctx, n, p) = (&Context::default(), 32, i32::MAX as u64);
    let column = |sum: u64| {
        let a = from_fn(n, n, |i, j| big(if i == j { sum } else { 0 }));
        SparseOperator::of(ctx, &SparseMatrix::from_dense(ctx, &a).unwrap()).unwrap()
    };
    assert!(column(MAX_COLUMN_SUM + 1).is_none());
    for sequence in column(MAX_COLUMN_SUM - 1)
        .unwrap()
        .sequences(ctx, &[p])
        .unwrap()
    {
        let holds =
            |pair: &[Int]| (&pair[0] * (MAX_COLUMN_SUM - 1) - &pair[1]).is_multiple_of(&big(p));
        assert!(sequence.windows(2).all(holds));
    }
}

#[test]
fn the_highest_coefficients_complete_a_short_recurrence() {
    let (ctx, random) = (&Context::default(), &mut Random::new(2));
    for shape in [[(1, 3), (40, 1)], [(2, 2), (67, 1)]] {
        let chain = chain(random, &shape, 40);
        let a = similar(random, &chain, 6);
        let a = &Square::dense(&a);
        let bits = coefficient_bits(ctx, a).unwrap();
        let found = Wiedemann::new(a, bits).run(ctx).unwrap();
        assert_eq!(found, Some(naive_poly_product(&chain)));
    }
    // All eigenvalues have the size of the norm, so the bound needs its factor n for each.
    let (n, x) = (63, 255);
    let a = from_fn(n, n, |i, j| big(if i == j { -x } else { 0 }));
    let f = naive_poly_product(&vec![vec![big(x), Int::ONE]; n]);
    let a = Square::dense(&a);
    let search = Wiedemann::new(&a, 0);
    assert_eq!(f[n - 1].bits(), search.highest_bits(1));
    assert!((1..=n).all(|r| f[n - r].bits() <= search.highest_bits(r)));
}

#[test]
fn an_eigenvalue_that_repeats_only_modulo_the_prime_is_not_divided_out() {
    let (ctx, p) = (&Context::default(), (1 << 31) - 1);
    let diagonal = [1, 1, 1 + p, 1 + (p << 32), 0, p, 7, 8, 9];
    let a = from_fn(9, 9, |i, j| big(diagonal[i] * u64::from(i == j)));
    let factors = [0, 1, 7, 8, 9].map(linear);
    let f = naive_poly_product(&factors);
    let f = Vec::from_iter(f.iter().map(|x| x.mod_floor(&big(p)).limb(0)));
    let repeats = Repeats::of(ctx, &Square::dense(&a), (&f, p), &|count| count == 4).unwrap();
    assert_eq!(repeats.times(ctx, vec![Int::ONE]).unwrap(), factors[1]);
}

#[test]
fn the_factor_without_repeats_meets_its_bound() {
    let ctx = &Context::default();
    // The other eigenvalues are about as large as the norm.
    let root = |i: usize| if i < 20 { (1 << 40) - 2 - i as i64 } else { 0 };
    let a = from_fn(60, 60, |i, j| big(-root(i) * i64::from(i == j)));
    let factors = Vec::from_iter((0..60).map(|i| vec![big(root(i)), Int::ONE]));
    let (a, f) = (&Square::dense(&a), naive_poly_product(&factors));
    let mut search = Wiedemann::new(a, 2400);
    assert_eq!(search.run(ctx).unwrap().as_ref(), Some(&f));
    assert_eq!(search.bits, f[40].bits() + 40);
}

#[test]
fn roots_that_agree_modulo_the_first_primes_stay_apart() {
    let ctx = &Context::default();
    for count in 1..5 {
        let decoy: Int = Primes::word().take(count).product();
        let [x, y] = [Int::ZERO, decoy].map(|root| vec![-root, Int::ONE]);
        let f = naive_poly_product(&[x.clone(), x.clone(), y.clone()]);
        assert_eq!(squarefree_part(ctx, &f), Ok(naive_poly_product(&[x, y])));
    }
}

#[test]
fn only_a_symmetric_matrix_is_taken_to_be_diagonalisable() {
    let ctx = &Context::default();
    // Each eigenvalue occurs twice. An entry beside the diagonal joins the first two in a Jordan block.
    let root = |i: usize| big(1000 + i / 2);
    for (above, below) in [(0, 0), (1, 0), (0, 1)] {
        let a = from_fn(60, 60, |i, j| match (i, j) {
            (0, 1) => big(above),
            (1, 0) => big(below),
            _ => root(i) * u8::from(i == j),
        });
        let lines = (0..60).filter(|&i| i % 2 == 0 || i == above + below);
        let f = naive_poly_product(&Vec::from_iter(lines.map(|i| vec![-root(i), Int::ONE])));
        let sparse = SparseMatrix::from_dense(ctx, &a).unwrap();
        assert_eq!(Square::dense(&a).is_symmetric(ctx), Ok(above == below));
        assert_eq!(minpoly(ctx, &sparse.into()), Ok(f));
    }
}

/// These eigenvalues, and 58 different long ones. The `corner` replaces the first two rows and columns.
fn with_long_eigenvalues(corner: [[i64; 2]; 2], short: &[i64]) -> (Matrix, Vec<Poly>) {
    let long = (0..58).map(|i| 1000 + 3 * i);
    let diagonal = Vec::from_iter([0, 0].iter().chain(short).copied().chain(long.clone()));
    let a = from_fn(diagonal.len(), diagonal.len(), |i, j| match i.max(j) {
        0 | 1 => big(corner[i][j]),
        _ => big(diagonal[i] * i64::from(i == j)),
    });
    let a = SparseMatrix::from_dense(&Context::default(), &a).unwrap();
    (a.into(), long.map(linear).collect())
}

#[test]
fn a_symmetric_pattern_does_not_make_a_matrix_diagonalisable() {
    let (a, mut factors) = with_long_eigenvalues([[8, 1], [-1, 6]], &[7]);
    factors.extend([7, 7].map(linear));
    assert_eq!(
        minpoly(&Context::default(), &a),
        Ok(naive_poly_product(&factors))
    );
}

#[test]
fn a_repeated_eigenvalue_keeps_its_sign() {
    let (a, mut factors) = with_long_eigenvalues([[2, 1], [0, -2]], &[2]);
    factors.extend([2, -2].map(linear));
    assert_eq!(
        minpoly(&Context::default(), &a),
        Ok(naive_poly_product(&factors))
    );
}

#[test]
fn the_highest_coefficients_lose_the_repeats_too() {
    let (ctx, random) = (&Context::default(), &mut Random::new(5));
    let (shared, long) = (
        vec![big(-3), Int::ZERO, Int::ONE],
        random_monic(random, 60, 40),
    );
    let mut chain = vec![linear(2); 40];
    chain.push(naive_poly_product(&[linear(2), shared.clone()]));
    chain.push(naive_poly_product(&[linear(2), shared, long]));
    let a = similar(random, &chain, 5);
    let a = &Square::dense(&a);
    let found = Wiedemann::new(a, coefficient_bits(ctx, a).unwrap()).run(ctx);
    assert_eq!(found, Ok(Some(naive_poly_product(&chain))));
}

#[test]
fn a_prime_with_a_shorter_recurrence_is_replaced() {
    let ctx = &Context::default();
    for skipped in 0..2 {
        // Modulo one of the first primes, two eigenvalues agree.
        let decoy = Primes::descending(crate::matmul::STRIP_MODULI).nth(skipped);
        let roots = Vec::from_iter((1..20).map(|k| k << 30).chain([decoy.unwrap() + (1 << 30)]));
        let a = from_fn(20, 20, |i, j| -big(roots[i]) * u8::from(i == j));
        let factors = Vec::from_iter(roots.iter().map(|&x| vec![big(x), Int::ONE]));
        let (a, bits) = (&Square::dense(&a), 700);
        let found = Wiedemann::new(a, bits).run(ctx).unwrap();
        assert_eq!(found, Some(naive_poly_product(&factors)));
    }
}

#[test]
fn giant_steps_have_room_for_powers_that_grow_like_the_norm() {
    let (ctx, n, p) = (&Context::default(), 35, (1 << 28) - 57);
    for (x, base, count) in [
        (-1, 1, 1),
        (4096, 1, 7),
        (-1 << 20, 2, 3),
        (1 << 30, 4, 2),
        (7, 4, 5),
    ] {
        // Each power is the last one times `n x`.
        let a = from_fn(n, n, |_, _| big(x));
        let steps = GiantSteps::new(ctx, &a, Stride { base, count }).unwrap();
        let terms = steps.sequence(ctx, p, 2 * n).unwrap();
        let holds = |pair: &[Int]| (&pair[0] * big(x) * n - &pair[1]).is_multiple_of(&big(p));
        assert!(terms.len() == 2 * n && !terms[1].is_zero() && terms[1..].windows(2).all(holds));
    }
}
