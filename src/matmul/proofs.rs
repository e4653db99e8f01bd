//! Sums of digits that come as near to overflowing as their bounds allow.

use super::*;
use crate::context::Context;
use crate::matrix::{DenseMatrix, Entries};
use crate::random::Random;
use crate::testing::*;

/// The sum of all entries of a column times the largest digit, as lifting computes it.
fn assert_exact_sum(ctx: &Context, column: &DenseMatrix) -> usize {
    let (radix, half) = (Radix::new(ctx, MAX_NARROW_BASE), MAX_NARROW_BASE / 2);
    let (packed, planes) = radix
        .pack(ctx, &column.all_rows(ctx).unwrap(), column.bits())
        .unwrap();
    let mut sums = [0; TILE_COLS];
    packed
        .apply(ctx, &vec![half as i32; column.rows()], 0, &mut [&mut sums])
        .unwrap();
    let expected = to_rows(column)
        .concat()
        .into_iter()
        .sum::<crate::bigint::Int>()
        * half;
    assert_eq!(big(sums[0] + MAX_NARROW_BASE * sums[1]), expected);
    planes
}

#[test]
fn a_run_that_straddles_its_blocks_cannot_overflow() {
    let (ctx, mut random) = (Context::default(), Random::new(1));
    for depth in (150..400).flat_map(|depth| [depth; 2]) {
        // Three blocks of 32 rows fill a sum, and each has all its weight at one end.
        let ends: Vec<_> = (0..13).map(|_| 24 * random.below(2) as usize).collect();
        let column = from_fn(depth, 1, |i, _| {
            big(30_000 * i32::from((ends[i / 32]..ends[i / 32] + 8).contains(&(i % 32))))
        });
        assert_eq!(assert_exact_sum(&ctx, &column), 1);
    }
}

#[test]
fn only_the_top_planes_of_each_column_are_merged() {
    let (ctx, base) = (&Context::default(), MAX_NARROW_BASE);
    for (top, expected) in [(3, 2), (12, 3)] {
        let a = from_fn(2, 4, |_, j| big(if j == 3 { top * base * base } else { 1 }));
        let packed = Radix::new(ctx, base).pack(ctx, &a.all_rows(ctx).unwrap(), a.bits());
        assert_eq!(packed.unwrap().1, expected);
    }
}

#[test]
fn binary_digits_at_their_largest_cannot_overflow() {
    let ctx = Context::default();
    let lowest = |digits: u64| {
        (0..digits)
            .map(|k| big(-4096) << (13 * k))
            .sum::<crate::bigint::Int>()
    };
    let extremes = (1..42)
        .flat_map(|bits| [mersenne(bits), -mersenne(bits)])
        .chain([1, 2, 5].map(lowest));
    for value in extremes {
        for depth in [16, 128, 520] {
            let (a, b) = (
                from_fn(9, depth, |_, _| value.clone()),
                from_fn(depth, 32, |_, _| value.clone()),
            );
            assert_eq!(
                multiply(&ctx, &a, &b).unwrap(),
                from_fn(9, 32, |_, _| &value * &value * depth)
            );
        }
    }
}

#[test]
fn digit_products_at_the_overflow_bounds() {
    for ctx in &back_ends() {
        for base in [3, MAX_NARROW_BASE, MAX_NARROW_BASE + 2, MAX_BASE - 3] {
            for (depth, sign) in [(256, 1), (257, -1), (510, 1), (1500, -1)] {
                let half = base / 2;
                let row = |_| Entries::Words(vec![sign * half]);
                let packed = Radix::new(ctx, base)
                    .pack_remainders(ctx, (depth, 1), row)
                    .unwrap();
                let mut sums = [0; TILE_COLS];
                packed
                    .apply(ctx, &vec![half as i32; depth], depth, &mut [&mut sums])
                    .unwrap();
                assert_eq!(sums[0], sign * half * half * depth as i64);
            }
        }
    }
}

#[test]
fn a_full_top_plane_cannot_overflow() {
    let half = MAX_NARROW_BASE / 2;
    for ctx in &back_ends() {
        for top in [half + 1, 4095, 7700, 11590, 32767, 32768] {
            // The bound looks at blocks of rows, so let the large entries straddle them.
            for large in [0..600, 31..65, 255..257, 15..49] {
                let b = from_fn(600, 1, |i, _| {
                    big(if large.contains(&i) { top } else { half / 2 })
                });
                assert_exact_sum(ctx, &b);
            }
        }
    }
}

#[test]
fn the_largest_sums_of_strips_are_exact() {
    let moduli = [*STRIP_MODULI.start(), *STRIP_MODULI.end()];
    for (ctx, m) in back_ends().iter().flat_map(|ctx| moduli.map(|m| (ctx, m))) {
        // Residues next to the modulus in many rows, and then entries of many full digits.
        let long = [27, 28, 28 * 3 * strips::DEPTH as u32 - 1].map(mersenne);
        let entries = [big(-1), big(0)]
            .into_iter()
            .chain(long.into_iter().flat_map(|x| [-&x, x]));
        for entry in entries {
            let rows = if entry.bits() < 64 {
                2 * strips::DEPTH + 9
            } else {
                1
            };
            let a = from_fn(rows, 33, |_, j| &entry - j % 2);
            let mut digits = DigitStrips::default();
            digits.push_rows(ctx, &a).unwrap();
            let mut sums = Vec::new();
            digits
                .modulo(ctx, m)
                .unwrap()
                .left_product(&vec![m - 1; rows], &mut sums);
            for (j, &sum) in sums[..33].iter().enumerate() {
                assert_eq!(big(sum), (-(&entry - j % 2) * rows).mod_floor(&big(m)));
            }
        }
    }
}
