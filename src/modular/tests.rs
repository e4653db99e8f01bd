//! Ranks, determinants and inverses of planted matrices.

use super::*;
use crate::bigint::Int;
use crate::context::Context;
use crate::matmul::{Modulus, multiply};
use crate::matrix::DenseMatrix;
use crate::random::Random;
use crate::testing::{
    any_small_matrix, back_ends, big, from_fn, mersenne, moduli, naive_product, planted,
    random_matrix, shuffled,
};

#[test]
fn ranks_across_panels_on_every_back_end() {
    let mut random = Random::new(1);
    let diagonal: Vec<_> = (0..560)
        .map(|i| big([1, 1, 1, 2, 251, 1_000_003, 0][i % 7]))
        .collect();
    for shape in [(700, 570), (570, 1100)] {
        let a = planted(&mut random, shape, &diagonal, 6);
        for ctx in back_ends() {
            let ctx = ctx.with_threads(1 + random.below(4) as usize);
            for (m, expected) in [
                (2, 400),
                (3, 480),
                (251, 400),
                (16381, 480),
                (1_000_003, 400),
            ] {
                assert_eq!(rank(&ctx, &a, &big(m)).unwrap().unwrap(), expected);
            }
        }
    }
}

#[test]
fn the_profile_has_the_first_independent_rows() {
    let a = from_fn(600, 150, |i, j| big(u8::from(149 - j <= i / 4)) * (i % 4));
    let found = rank_profile(&Context::default(), &a, &big(7))
        .unwrap()
        .unwrap();
    assert_eq!(
        found.rows[..found.rank],
        (1..600).step_by(4).collect::<Vec<_>>()
    );
}

#[test]
fn inverses_modulo_anything() {
    let mut random = Random::new(2);
    for ctx in &back_ends() {
        for m in moduli()
            .into_iter()
            .chain([big(36), big(210) * mersenne(61) * mersenne(89)])
        {
            for n in [0, 1, 5, 37] {
                let diagonal: Vec<_> = (0..n)
                    .map(|i| big(if i == 3 { 1 + random.below(7) } else { 1 }))
                    .collect();
                let a = planted(&mut random, (n, n), &diagonal, 8);
                let inverse = inverse_mod(ctx, &a, &m).unwrap();
                assert_eq!(
                    inverse.is_some(),
                    diagonal.iter().all(|d| d.gcd_by_num(&m).is_one())
                );
                let Some(inverse) = inverse else { continue };
                let product = naive_product(&inverse, &a);
                for (i, j) in (0..n * n).map(|k| (k / n, k % n)) {
                    assert!(((product.entry(i, j) - u8::from(i == j)) % &m).is_zero());
                    assert!(-&m < inverse.entry(i, j) * 2 && inverse.entry(i, j) * 2 <= m);
                }
            }
        }
    }
}

#[test]
fn an_inverse_across_panels() {
    let (ctx, n) = (Context::default().with_threads(3), 550);
    let a = planted(&mut Random::new(3), (n, n), &vec![big(1); n], 5);
    for m in [2, 5791, 1_000_003].map(big) {
        let product = multiply(&ctx, &inverse_mod(&ctx, &a, &m).unwrap().unwrap(), &a).unwrap();
        assert!(
            (0..n * n).all(
                |k| (product.entry(k / n, k % n) - u8::from(k / n == k % n)).is_multiple_of(&m)
            )
        );
    }
}

#[test]
fn determinants_keep_their_sign() {
    let ctx = Context::default();
    for n in 1..40 {
        let reversed = from_fn(n, n, |i, j| {
            big(if i + j == n - 1 {
                2
            } else {
                u8::from(i + j > n)
            })
        });
        let expected = big(2).pow(n) * big(-1).pow(n / 2);
        for prime in [3, 5791, 1_000_003] {
            assert_eq!(
                determinant(&ctx, &reversed, prime).unwrap(),
                expected.mod_floor(&big(prime))
            );
        }
    }
}

/// Row 21 depends on the earlier ones but for its last entry, which no window holds.
#[test]
fn a_pivot_beyond_the_window_is_found_in_its_turn() {
    let (ctx, mut random) = (Context::default(), Random::new(4));
    for (m, n) in [(big(5791), 200), (big(1_000_003), 131), (mersenne(89), 120)] {
        let base = random_matrix(&mut random, 40, n, 12);
        let a = from_fn(40, n, |i, j| match i {
            21 => base.entry(3, j) - base.entry(20, j) + u8::from(j == n - 1),
            30 => base.entry(0, j) * 2,
            _ => base.entry(i, j),
        });
        let found = rank_profile(&ctx, &a, &m).unwrap().unwrap();
        assert_eq!((found.rank, &found.rows[39..]), (39, &[30][..]));
        assert_eq!(found.cols[21], n - 1);
    }
}

/// Its first panel is a long one, and most of its pivots lie beyond their places.
#[test]
fn a_large_inverse_modulo_a_power_of_two() {
    let (ctx, mut random, n) = (Context::default().with_threads(3), Random::new(5), 1300);
    let a = from_fn(n, n, |i, j| {
        let is_odd = i + j == n - 1 || i + j >= n && random.below(2) == 0;
        big(2 * random.below(1000) + u64::from(is_odd))
    });
    let (m, x) = (big(1 << 16), random_matrix(&mut random, 1, n, 8));
    let inverse = inverse_mod(&ctx, &a, &m).unwrap().unwrap();
    let back = naive_product(&naive_product(&x, &a), &inverse);
    assert!((0..n).all(|j| (back.entry(0, j) - x.entry(0, j)).is_multiple_of(&m)));
}

/// Checks `solve` and `right_kernel` against their definitions.
fn check_factors(ctx: &Context, random: &mut Random, a: &DenseMatrix, lu: &Pluq, m: &Int) {
    let RankProfile { rank, rows, cols } = lu.rank_profile();
    let pivot_rows = a.select_rows(ctx, &rows[..*rank]).unwrap();
    for bits in [5, 200] {
        let b = random_matrix(random, 3, a.cols(), bits);
        let image = naive_product(&lu.solve(ctx, &b).unwrap(), &pivot_rows);
        for (i, &j) in (0..3).flat_map(|i| cols[..*rank].iter().map(move |j| (i, j))) {
            assert!((image.entry(i, j) - b.entry(i, j)).is_multiple_of(m));
        }
    }
    let kernel = lu.right_kernel(ctx).unwrap();
    let free = kernel.select_rows(ctx, &cols[*rank..]).unwrap();
    assert_eq!(
        free,
        from_fn(free.rows(), free.rows(), |i, j| big(u8::from(i == j)))
    );
    let images = multiply(ctx, &pivot_rows, &kernel).unwrap();
    assert!(
        images
            .nonempty_rows()
            .flat_map(|row| row.iter())
            .all(|x| x.is_multiple_of(m))
    );
}

/// Dependent rows make the panels end between aligned columns, and zero columns force swaps.
#[test]
fn kept_factors_solve_across_ragged_panels() {
    let (mut random, back_ends) = (Random::new(6), back_ends());
    let moduli = [
        (big(2), 16),
        (big(3), 1),
        (big(3), 13),
        (big(5791), 1),
        (mersenne(61), 1),
        (mersenne(89), 1),
    ];
    for (round, (base, exponent)) in moduli.into_iter().enumerate() {
        let ctx = Context::default().with_simd(back_ends[round % back_ends.len()].simd());
        let ctx = &ctx.unwrap().with_threads(1 + round % 3);
        // Powers of two have the longest panels.
        let size = if base == big(2) {
            1100
        } else {
            580 - 280 * (base.limbs() - 1)
        };
        for (rows, cols) in [(0, 3), (3, 0), (40, 70), (size, size * 9 / 10)] {
            let b = random_matrix(&mut random, rows, cols, 4);
            let a = from_fn(rows, cols, |i, j| match i % 7 {
                _ if j % 50 == 9 => big(0),
                3 => b.entry(i - 1, j) + b.entry(i, j) * &base,
                _ => b.entry(i, j),
            });
            let modulus = Modulus::new(base.clone(), exponent);
            let lu = Pluq::in_blocks(ctx, &a, modulus.clone(), Keep::Factors)
                .unwrap()
                .unwrap();
            assert_eq!(lu.rank(), rank(ctx, &a, &base).unwrap().unwrap());
            check_factors(ctx, &mut random, &a, &lu, &modulus.value);
        }
    }
}

#[test]
fn words_and_blocks_take_the_same_pivots() {
    let (ctx, mut random) = (&Context::default(), Random::new(7));
    for round in 0..600 {
        let a = any_small_matrix(&mut random);
        let m = [2, 3, 35, 5791, (1 << 60) - 93][round % 5];
        let in_blocks = Pluq::in_blocks(ctx, &a, Modulus::new(m, 1), Keep::Pivots).unwrap();
        let in_words = Pluq::in_words(&a, m);
        let outcome = |lu: &OrFactor<Pluq>| match lu {
            Ok(lu) => Ok((
                lu.rank_profile().rows.clone(),
                lu.rank_profile().cols.clone(),
                lu.determinant(),
            )),
            Err(FactorFound(factor)) => Err(factor.clone()),
        };
        assert_eq!(outcome(&in_words), outcome(&in_blocks));
        in_words
            .iter()
            .for_each(|lu| check_factors(ctx, &mut random, &a, lu, &big(m)));
    }
}

#[test]
fn determinants_products_and_solutions_modulo_any_number() {
    let (ctx, random) = (&Context::default(), &mut Random::new(41));
    let moduli = [1, 2, 8, 360, 3 * 3 * 3 * 3 * 5 * 5, 32003, 1i64 << 40].map(big);
    for m in &[&moduli[..], &[mersenne(89), big(6).pow(30)]].concat() {
        for n in [0, 1, 2, 3, 5, 9, 40] {
            let factors = [1, 1, 1, 1, 2, 3, 6, 0];
            let diagonal = Vec::from_iter(
                (0..n).map(|i| big(factors[random.below(8).min(8 * (n - i < 5) as u64) as usize])),
            );
            let a = shuffled(
                random,
                &planted(&mut Random::new(n as u64), (n, n), &diagonal, 4),
            );
            let exact = crate::exact::determinant(ctx, &a).unwrap();
            assert_eq!(
                determinant_mod(ctx, &a, m),
                Ok(exact.mod_floor(m)),
                "{m} {a:?}"
            );
            let x = random_matrix(random, 4, n, 70);
            let reduced =
                |b: DenseMatrix| from_fn(b.rows(), b.cols(), |i, j| b.entry(i, j).mod_floor(m));
            let b = reduced(naive_product(&x, &a));
            assert_eq!(product_mod(ctx, &x, &a, m).unwrap(), b);
            let (y, solved) = solve_mod(ctx, &a, &b, m).unwrap();
            assert_eq!((reduced(naive_product(&y, &a)), solved), (b, vec![true; 4]));
        }
    }
}
