//! Products that are large enough for the fused levels of Strassen's, against sums in plain words.

use crate::context::Context;
use crate::matrix::DenseMatrix;
use crate::modular::{Modulus, Residues, Ring, with_ring};
use crate::random::Random;
use crate::testing::back_ends;

fn residues<R: Ring>(ctx: &Context, ring: &R, cols: usize, entries: &[i64]) -> Residues<R> {
    let a = DenseMatrix::from_words(entries.len() / cols, cols, entries.to_vec()).unwrap();
    Residues::of(ctx, R::new(ctx, ring.modulus().clone()), &a).unwrap()
}

/// Checks `c - a * b`, whose entries come from `entry(row, column)`.
fn check(m: i64, [rows, depth, cols]: [usize; 3], mut entry: impl FnMut(usize, usize) -> i64) {
    let [c, a, b] = [(rows, cols), (rows, depth), (depth, cols)]
        .map(|(rows, cols)| Vec::from_iter((0..rows * cols).map(|k| entry(k / cols, k % cols))));
    let mut expected = c.clone();
    for (sums, factors) in expected.chunks_mut(cols).zip(a.chunks(depth)) {
        for (x, row) in factors.iter().zip(b.chunks(cols)) {
            sums.iter_mut().zip(row).for_each(|(sum, y)| *sum -= x * y);
        }
        sums.iter_mut().for_each(|sum| *sum = sum.rem_euclid(m));
    }
    let expected = DenseMatrix::from_words(rows, cols, expected).unwrap();
    for ctx in &back_ends() {
        with_ring!(ctx, Modulus::new(m, 1), |ring| {
            let [mut c, a, mut b] = [(cols, &c), (depth, &a), (cols, &b)]
                .map(|(cols, entries)| residues(ctx, &ring, cols, entries));
            let right = ring.pack(ctx, &Vec::from_iter(b.split().1.map(|row| &*row)));
            let left = Vec::from_iter((0..rows).flat_map(|i| a.row(i).to_vec()));
            ring.subtract_product(
                ctx,
                &mut Vec::from_iter(c.split().1),
                &left,
                &right.unwrap(),
            )
            .unwrap();
            let found = c.lift(ctx).unwrap();
            assert!(
                found == expected,
                "{:?} {m} {rows} {depth} {cols}",
                ctx.simd()
            );
        });
    }
}

#[test]
fn ragged_shapes_at_each_level() {
    let mut random = Random::new(1);
    for m in [251, 1 << 11, 1 << 16, 1_000_003] {
        for shape in [[1, 384, 256], [19, 397, 290], [34, 771, 545]] {
            check(m, shape, |_, _| random.below(m as u64) as i64);
        }
    }
}

#[test]
fn several_bands_among_rows_of_zeros() {
    let mut random = Random::new(2);
    for m in [251, 1 << 11] {
        check(m, [150, 385, 256], |i, _| {
            random.below(if i % 11 == 3 { 1 } else { m as u64 }) as i64
        });
    }
}

/// All factors are as large as they get, so the sums of parts are too.
#[test]
fn the_largest_factors_fit_at_each_depth() {
    for (m, depth) in [
        (2047, 1024),
        (2895, 1024),
        (2897, 1024),
        (4093, 512),
        (4097, 512),
    ] {
        check(m, [32, depth, 512], |_, _| m / 2);
    }
    // Limbs of 11 bits overflow at this depth, and must not be fused.
    for bits in [10, 11] {
        let (m, value) = (
            (1 << (2 * bits)) - 1,
            -(1 << (bits - 1)) * ((1 << bits) - 1),
        );
        check(m, [16, 512, 256], |_, _| value);
    }
}
