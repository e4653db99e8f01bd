use num_traits::One;

use super::*;
use crate::Context;
use crate::random::Random;
use crate::testing::{big, mersenne, random_integer};

#[test]
fn gcd_and_inverse_agree_with_num_bigint() {
    let mut random = Random::new(1);
    for round in 0..400 {
        let common = random_integer(&mut random, round % 70);
        let [a, b] = [round, round / 3].map(|bits| random_integer(&mut random, bits));
        assert_eq!(
            gcd(&(&a * &common), &(&b * &common)),
            Integer::gcd(&(&a * &common), &(&b * &common))
        );
        let m = b.abs() + 2;
        assert_eq!(invert(&a, &m), a.mod_floor(&m).modinv(&m));
    }
}

#[test]
fn primes_are_told_from_strong_pseudoprimes() {
    let ctx = Context::default();
    for prime in [
        big(2),
        big(65537),
        big(4_294_967_311u64),
        mersenne(61),
        mersenne(89),
        mersenne(521),
    ] {
        assert!(is_prime(&ctx, &prime).unwrap());
    }
    // The last two fool the first 12 and the first 13 primes as witnesses.
    for composite in [
        -7,
        0,
        1,
        561,
        1 << 40,
        3_215_031_751,
        318_665_857_834_031_151_167_461i128,
        3_317_044_064_679_887_385_961_981,
    ] {
        assert!(!is_prime(&ctx, &big(composite)).unwrap(), "{composite}");
    }
}

#[test]
fn a_coprime_base_generates_its_numbers() {
    let (ctx, mut random) = (Context::default(), Random::new(2));
    let atoms = [
        big(2),
        big(251),
        big(65521),
        big(65537),
        mersenne(31),
        mersenne(61),
        mersenne(89),
    ];
    for _ in 0..100 {
        let mut number = |_| {
            atoms
                .iter()
                .map(|p| p.pow(random.below(6).saturating_sub(2) as u32))
                .product()
        };
        let numbers: Vec<BigInt> = (0..3).map(&mut number).collect();
        let base = coprime_base(&ctx, numbers.clone()).unwrap();
        for (i, member) in base.iter().enumerate() {
            assert!(
                base[..i]
                    .iter()
                    .all(|other| Integer::gcd(other, member).is_one())
            );
        }
        for mut number in numbers {
            base.iter()
                .for_each(|member| _ = remove_factor(&mut number, member));
            assert!(number.is_one());
        }
    }
    let factors = cheap_factors(
        &ctx,
        vec![big(12) * 1_000_003 * 1_000_033 * mersenne(61).pow(2)],
    )
    .unwrap();
    assert_eq!(
        factors,
        [big(2), big(3), big(1_000_003), big(1_000_033), mersenne(61)]
    );
}

#[test]
fn fractions_come_back_from_their_residues() {
    let (ctx, mut random) = (Context::default(), Random::new(3));
    let m = mersenne(2203);
    for bits in (0..2100).step_by(37) {
        let (r, s) = (
            random_integer(&mut random, bits),
            random_integer(&mut random, 2100 - bits).abs() + 1,
        );
        let common = Integer::gcd(&r, &s);
        let (r, s) = (r / &common, s / common);
        let x = &r * s.modinv(&m).unwrap();
        let expected = Some((r.clone(), s.clone()));
        assert_eq!(likeliest_fraction(&ctx, &x, &m).unwrap(), expected);
        assert_eq!(
            rational_from_residue(&ctx, &m, &(r.abs() + 1), &s, &x).unwrap(),
            expected
        );
        assert_eq!(
            rational_from_residue(&ctx, &m, &r.abs(), &s, &x).unwrap(),
            None
        );
    }
}
