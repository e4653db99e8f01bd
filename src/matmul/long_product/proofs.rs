//! Products by primes that are as large as their system allows.

use super::residue_system::MAX_PRODUCT_BITS;
use super::*;
use crate::bigint::Int;
use crate::matrix::DenseMatrix;
use crate::random::Random;
use crate::testing::*;

fn check(ctx: &Context, a: &DenseMatrix, b: &DenseMatrix) {
    let bits = [a.bits(), b.bits()];
    let limbs = product_bits(a.cols(), bits[0], bits[1]) as usize / 64 + 1;
    let factor = ByPrimes::new(ctx, (b.rows(), b.cols()), bits, |i, j, k| {
        b.row(i).limb(j, k)
    });
    let mut rows = vec![Vec::new(); a.rows()];
    let take = |i: usize, first: usize, strips: &[Strip]| {
        let entry = |j| Int::from_twos_complement(limbs, |k| strips[k][j]);
        rows[i].extend((0..TILE_COLS.min(b.cols() - first)).map(entry));
        Ok(())
    };
    let limb = |i, j, k| a.row(i).limb(j, k);
    (factor.unwrap().multiply(ctx, (a.rows(), limbs), limb, take)).unwrap();
    assert!(rows == to_rows(&naive_product(a, b)), "{bits:?} bits");
}

#[test]
fn the_largest_sums_keep_their_sign() {
    let most = (MAX_PRODUCT_BITS as u32 - 2) / 2;
    for (bits, less) in (2..200)
        .chain([1200, most])
        .flat_map(|bits| [(bits, 0), (bits, 1)])
    {
        let signed = |k: usize, bits| mersenne(bits) * (1 - 2 * (k as i32 % 2));
        let a = from_fn(2, 4, |i, _| signed(i, bits));
        check(
            &Context::default(),
            &a,
            &from_fn(4, 2, |_, j| signed(j, bits - less)),
        );
    }
}

#[test]
fn long_runs_of_extreme_digits_and_residues_cannot_overflow() {
    let lowest: Int = (0..280u64).map(|k| big(-4096) << (13 * k)).sum();
    let a = from_fn(2, 1, |i, _| &lowest + i);
    check(&Context::default(), &a, &from_fn(1, 2, |_, j| &lowest - j));
}

#[test]
fn ragged_products_on_every_back_end() {
    let mut random = Random::new(3);
    for ctx in &back_ends() {
        for ([rows, depth, cols], bits) in [([70, 33, 65], [89, 89]), ([3, 300, 5], [500, 40])] {
            let a = random_matrix(&mut random, rows, depth, bits[0]);
            check(ctx, &a, &random_matrix(&mut random, depth, cols, bits[1]));
        }
    }
}
