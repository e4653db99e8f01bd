use super::bounds::cholesky_bits;
use super::*;
use crate::bigint::Int;
use crate::context::Context;
use crate::matrix::DenseMatrix;
use crate::modular::Radix;
use crate::random::Random;
use crate::testing::*;

#[test]
fn determinant_bounds_hold_and_are_sharp() {
    let (ctx, mut random) = (Context::default(), Random::new(6));
    for (n, bits) in [(1, 1), (2, 200), (5, 3), (17, 6), (21, 2)] {
        let a = from_fn(n, n, |i, j| {
            random_integer(&mut random, bits) + u8::from(i == j) * 2
        });
        let exact = naive_divisors(&a).iter().product::<Int>().bits();
        assert!((exact..exact + 3).contains(&cholesky_bits(&ctx, &a).unwrap().unwrap()));
        let bound = hadamard_bound(&ctx, &a).unwrap().bits();
        assert!(exact <= bound && (bound..bound + 3).contains(&hadamard_bits(&ctx, &a).unwrap()));
    }
    for rounds in 1..60 {
        let ill_conditioned = planted(&mut random, (9, 9), &vec![big(1 << 20); 9], 3 * rounds);
        assert!(cholesky_bits(&ctx, &ill_conditioned).unwrap().unwrap() > 9 * 20);
    }
}

/// Whether the size check, with primes for `bits` bits, accepts `scale` times the inverse of `a`.
fn size_check(ctx: &Context, a: &DenseMatrix, prime: i64, scale: &Int, bits: u64) -> Option<bool> {
    let [in_halves, in_bytes] = [false, true].map(|in_bytes| {
        let inverse = Radix::new(ctx, prime)
            .pack_inverse(ctx, a)
            .unwrap()
            .unwrap();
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
