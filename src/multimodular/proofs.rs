//! Inputs that meet the bounds of this folder, and congruences that would fool a weaker one.

use super::driver::{enough_primes, quotient_bits};
use super::size_check::least_modulus;
use super::*;
use crate::bigint::{Int, invert, is_prime};
use crate::context::Context;
use crate::matmul::{ModMatrix, Modulus, Radix};
use crate::matrix::DenseMatrix;
use crate::modular::inverse_modulo_prime;
use crate::random::Random;
use crate::testing::*;

#[test]
fn primes_tell_apart_all_integers_of_a_length_and_no_more() {
    let ctx = Context::default();
    for bits in 0..300 {
        let known = [8191, 3];
        let primes = enough_primes(&ctx, &mut Primes::microkernel().skip(1), &known, bits).unwrap();
        let product: Int = primes.iter().chain(&known).copied().product();
        assert!(product > mersenne(bits as u32) * 2);
        assert!(
            primes
                .last()
                .is_none_or(|&last| (product / last).bits() <= bits + 2)
        );
    }
    for (bits, divisor) in [(9, 1), (9, 2), (9, 3), (9, 256), (9, 255)] {
        let longest = (mersenne(bits) / divisor).bits();
        assert_eq!(quotient_bits(bits.into(), &big(divisor)), longest);
    }
    assert!(
        Primes::word()
            .take(40)
            .all(|prime| prime < 1 << 60 && is_prime(&ctx, &big(prime)).unwrap())
    );
    assert!(Primes::word().take(40).is_sorted_by(|a, b| a > b));
}

#[test]
fn determinants_as_long_as_their_bound() {
    let ctx = Context::default();
    // Small matrices take word primes, and large ones the kernel's.
    for (n, lengths) in [(1, 1..200), (150, 20..34)] {
        for bits in lengths {
            let last = -mersenne(bits) * 6;
            let a = from_fn(n, n, |i, j| {
                if i + j == 0 {
                    last.clone()
                } else {
                    big(u8::from(i == j))
                }
            });
            for divisor in [1, 2] {
                assert_eq!(
                    absolute_determinant(&ctx, &a, &big(divisor), last.bits()),
                    Ok(-&last)
                );
            }
        }
    }
}

#[test]
fn both_forms_of_cramers_rule_solve_with_unlucky_primes_too() {
    let (ctx, mut random) = (Context::default(), Random::new(1));
    let unlucky: Int = Primes::word().take(3).product();
    for (n, bits) in [(0, 1), (1, 70), (2, 3), (5, 130), (9, 20)] {
        let diagonal: Vec<_> = (0..n)
            .map(|i| if i == 0 { unlucky.clone() } else { big(i) })
            .collect();
        let a = planted(&mut random, (n, n), &diagonal, 4);
        let b = random_matrix(&mut random, 3, n, bits);
        for rule in [Cramer::FractionFree, Cramer::Multimodular] {
            let (determinant, x) = rule.solve(&ctx, &a, &b, Denominator::Determinant).unwrap();
            assert_eq!(determinant, diagonal.iter().product());
            assert_eq!(
                naive_product(&x, &a),
                from_fn(3, n, |i, j| b.entry(i, j) * &determinant)
            );
        }
    }
}

#[test]
fn the_size_check_counts_its_rounding_and_its_scale() {
    let (ctx, mut random) = (Context::default(), Random::new(2));
    let modulus = |a: &DenseMatrix, scale: &Int| {
        SizeCheck::new(&ctx, a, 5791, (scale, &Int::ONE), 12)
            .unwrap()
            .unwrap()
            .modulus
    };
    for bits in (20..130).flat_map(|bits| [bits; 6]) {
        // `entry * x = scale` holds modulo the primes, for the smallest `x` that is too large.
        let entry = (Int::ONE << bits) + random_integer(&mut random, bits).abs();
        let a = from_fn(1, 1, |_, _| entry.clone());
        let product = modulus(&a, &Int::ONE);
        let scale = &entry - &product % &entry;
        if entry.is_multiple_of(&big(5791)) || modulus(&a, &scale) != product {
            continue;
        }
        assert_eq!(
            size_check(&ctx, &a, 5791, &scale, 12),
            Some(false),
            "{entry}"
        );
        assert_eq!(
            size_check(&ctx, &a, 5791, &(&entry * 4095), 12),
            Some(true),
            "{entry}"
        );
    }
    let a = from_fn(1, 1, |_, _| big(3));
    let scale = modulus(&a, &Int::ONE) + 3;
    assert_eq!(size_check(&ctx, &a, 5791, &scale, 12), Some(false));
}

#[test]
fn the_rounding_error_is_met_when_all_residues_are_largest() {
    let primes = [8191, 5791, 257];
    for (n, corrected) in [(1, false), (16, false), (16, true)] {
        let entry = primes.iter().map(|prime| prime - 1).sum::<u64>() * (1 + u64::from(corrected));
        let column = (n as f64 * (entry as f64).powi(2)).sqrt();
        assert!(
            (column..1.01 * column).contains(&size_check::rounding_error(n, &primes, corrected))
        );
    }
}

#[test]
fn a_correction_has_the_fractions_of_its_product_and_stays_within_its_bound() {
    let ctx = Context::default();
    for bits in [16, 64, 250] {
        // All digits of the column are full, and all shifts of the row's first entry are near the order.
        let order = mersenne(bits) * 2 + 1;
        let (column, row) = ([mersenne(bits), big(5)], vec![&order - 1, &order / 3]);
        let correction = Correction::new(&ctx, order.clone(), &column, row.clone()).unwrap();
        let negated = correction.negated(&ctx, 5791).unwrap();
        for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let term = |k: u64| (&column[i] >> (16 * k)) % 65536 * ((&row[j] << (16 * k)) % &order);
            let exact: Int = (0..=u64::from(bits) / 16).map(term).sum();
            assert!((&exact - &column[i] * &row[j]).is_multiple_of(&order));
            let inverse = invert(&order, &big(5791)).unwrap();
            assert_eq!(
                big(negated.narrow_row(i)[j]),
                (-&exact * inverse).mod_floor(&big(5791))
            );
            // Four times an entry of `A C`, for rows of norm 2^7 and 16 such entries in a column.
            let needed = (exact / &order * (4 << 7) * 4).bits() as f64;
            let modulus = least_modulus(16, 7.0, (&Int::ONE, &order), 0);
            assert!(needed <= modulus && (i + j > 0 || modulus < needed + 3.0));
        }
    }
    assert_eq!(least_modulus(16, 7.0, (&mersenne(90), &Int::ONE), 0), 92.0);
}

/// Whether the size check, with primes for `bits` bits, accepts `scale` times the inverse of `a`.
fn size_check(ctx: &Context, a: &DenseMatrix, prime: i64, scale: &Int, bits: u64) -> Option<bool> {
    let [in_halves, in_bytes] = [false, true].map(|in_bytes| {
        let residues = ModMatrix::of(ctx, Modulus::new(prime, 1), a).unwrap();
        let inverse = inverse_modulo_prime(ctx, residues).unwrap().unwrap();
        let inverse = Radix::new(ctx, prime).pack_residues(ctx, inverse).unwrap();
        let check =
            SizeCheck::with_primes(ctx, a, (prime as u64, in_bytes), (scale, &Int::ONE), bits)
                .unwrap()?;
        Some(check.passes(ctx, inverse, None).unwrap())
    });
    assert_eq!(in_halves == Some(true), in_bytes == Some(true));
    in_halves
}

#[test]
fn the_size_check_accepts_multiples_of_the_exponent_and_nothing_else() {
    let mut random = Random::new(7);
    for ctx in &back_ends() {
        for (n, prime) in [(1, 5791), (5, 8191), (33, 16381), (70, 5791)] {
            for last in [2, 360, 8179 * 251 * 2] {
                let diagonal: Vec<_> = (1..=n)
                    .map(|i| big(if i == n { last } else { 1 }))
                    .collect();
                let a = planted(&mut random, (n, n), &diagonal, 6);
                assert_eq!(size_check(ctx, &a, prime, &big(last), 60), Some(true));
                assert_eq!(size_check(ctx, &a, prime, &big(7 * last), 60), Some(true));
                for bits in [0, 10, 60] {
                    for scale in [1, last / 2, last + 1] {
                        assert_eq!(size_check(ctx, &a, prime, &big(scale), bits), Some(false));
                    }
                }
            }
        }
    }
}

#[test]
fn the_size_check_is_not_fooled_by_a_congruence() {
    let (ctx, modulus) = (Context::default(), 5791 * 8191 * 8179i64);
    // Entries that are 1 or -1 modulo the first primes, and norms so large that the errors count.
    let multiples = (0..20).map(|shift| modulus << shift);
    for multiple in multiples.chain((2..62).map(|shift| 1 << shift)) {
        for entry in [multiple - 1, multiple + 1] {
            let a = from_fn(1, 1, |_, _| big(entry));
            assert_ne!(
                size_check(&ctx, &a, 5791, &big(1), 0),
                Some(true),
                "{entry}"
            );
        }
    }
    // Its inverse has an entry of size 2^36.
    let a = from_fn(4, 4, |i, j| {
        big([1, 4096, 0, 0][(j + 4 - i) % 4] * i32::from(j >= i))
    });
    assert_eq!(size_check(&ctx, &a, 5791, &big(1), 5), Some(false));
    assert_eq!(size_check(&ctx, &a, 5791, &big(1), 37), Some(true));
}

#[test]
fn short_solutions_end_cramers_rule_only_once_a_product_proves_them() {
    let (ctx, random) = (&Context::default(), &mut Random::new(2));
    let long = random_matrix(random, 12, 12, 3000);
    let a = naive_product(&random_matrix(random, 12, 12, 3), &long);
    let b = naive_product(&random_matrix(random, 3, 12, 3), &long);
    // Modulo the first hundred primes, the second system is the first.
    let decoy: Int = Primes::word().take(100).product();
    let near = from_fn(3, 12, |i, j| b.entry(i, j) + &decoy * u8::from(i + j == 13));
    for (b, is_short) in [(b, true), (near, false)] {
        let (d, x) = Cramer::Multimodular
            .solve(ctx, &a, &b, Denominator::Any)
            .unwrap();
        assert_eq!(d.bits() < 100, is_short);
        assert_eq!(
            naive_product(&x, &a),
            from_fn(3, 12, |i, j| b.entry(i, j) * &d)
        );
    }
}
