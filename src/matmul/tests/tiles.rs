//! Every tile against sums in plain words, quickly enough for an emulator.

use crate::context::Context;
use crate::matmul::{Modulus, NarrowRing, Ring};
use crate::random::Random;
use crate::testing::back_ends;

const COLS: usize = 32;

/// The rows of `left` and `right` lie one after the other.
fn check(m: u32, left: &[u16], right: &[u16]) {
    let right: Vec<_> = right.chunks(COLS).collect();
    let mut expected = Vec::new();
    for row in left.chunks(right.len()) {
        let terms = |j| (row.iter().zip(&right)).map(move |(&a, b)| i64::from(a) * i64::from(b[j]));
        expected
            .extend((0..COLS).map(|j: usize| (-terms(j).sum::<i64>()).rem_euclid(m.into()) as u16));
    }
    for ctx in &back_ends() {
        let (ring, mut found) = (
            NarrowRing::new(ctx, Modulus::new(m, 1)),
            vec![0; expected.len()],
        );
        let (mut rows, packed): (Vec<_>, _) =
            (found.chunks_mut(COLS).collect(), ring.pack(ctx, &right));
        ring.subtract_product(ctx, &mut rows, left, &packed.unwrap())
            .unwrap();
        assert!(
            found == expected,
            "{:?}, modulus {m}, depth {}",
            ctx.simd(),
            right.len()
        );
    }
}

#[test]
fn tiles_of_every_height_and_ragged_depths() {
    let mut random = Random::new(1);
    for m in [7, 81, 128, 251, 256, 5791, 1 << 16] {
        for rows in 1..=17 {
            for depth in [1, 2, 3, 4, 5, 8, 9, 51, 110] {
                let [left, right] = [rows * depth, depth * COLS].map(|len| {
                    (0..len)
                        .map(|_| random.below(m.into()) as u16)
                        .collect::<Vec<_>>()
                });
                check(m, &left, &right);
            }
        }
    }
}

/// AVX2 saturates a pair of byte products, and wraps their sum, at 16 bits.
#[test]
fn the_largest_bytes_neither_saturate_nor_wrap() {
    const DEPTH: usize = 1024;
    for m in 2..=257u32 {
        let values = [m - 1, m / 2, (m - 1) / 2, m.div_ceil(2)].map(|x| x as u16);
        let left = values.map(|x| [x; DEPTH]);
        check(m, left.as_flattened(), &values.repeat(DEPTH * COLS / 4));
    }
}

/// `dev/test-arm` names the back end of each processor that it emulates.
#[test]
fn the_default_back_end_is_the_fastest() {
    let fastest = back_ends()[0].simd();
    assert_eq!(Context::default().simd(), fastest);
    if let Ok(name) = std::env::var("EDIM_TEST_SIMD") {
        assert_eq!(fastest.name(), name);
    }
}
