use super::*;
use crate::bigint::Int;
use crate::context::Context;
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
