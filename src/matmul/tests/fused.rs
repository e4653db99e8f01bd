//! Products that are large enough for the fused levels of Strassen's, against sums in plain words.

use crate::matmul::{ModMatrix, Modulus, NarrowRing, Residues, Ring};
use crate::matrix::DenseMatrix;
use crate::random::Random;
use crate::testing::back_ends;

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
        let ring = || NarrowRing::new(ctx, Modulus::new(m, 1));
        let [mut c, a, mut b] = [(cols, &c), (depth, &a), (cols, &b)].map(|(cols, entries)| {
            let matrix = DenseMatrix::from_words(entries.len() / cols, cols, entries.clone());
            Residues::of(ctx, ring(), &matrix.unwrap()).unwrap()
        });
        let right = ring()
            .pack(ctx, &Vec::from_iter(b.split().1.map(|row| &*row)))
            .unwrap();
        let left = Vec::from_iter((0..rows).flat_map(|i| a.row(i).to_vec()));
        ring()
            .subtract_product(ctx, &mut Vec::from_iter(c.split().1), &left, &right)
            .unwrap();
        assert!(
            ModMatrix::from(c).lift(ctx).unwrap() == expected,
            "{:?} {m} {rows} {depth} {cols}",
            ctx.simd()
        );
    }
}

#[test]
fn ragged_shapes_at_each_level() {
    let mut random = Random::new(1);
    for m in [1 << 8, 1 << 11, 1 << 16] {
        for shape in [[1, 384, 256], [19, 397, 290], [34, 771, 545]] {
            check(m, shape, |_, _| random.below(m as u64) as i64);
        }
    }
}

#[test]
fn several_bands_among_rows_of_zeros() {
    let mut random = Random::new(2);
    check(1 << 11, [150, 385, 256], |i, _| {
        random.below(if i % 11 == 3 { 1 } else { 1 << 11 }) as i64
    });
}
