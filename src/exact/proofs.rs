//! Inputs that meet the bounds of this folder, and near misses of its proofs.

use super::hermite_words::{reduce, take_gcd};
use super::*;
use crate::bigint::Int;
use crate::context::Context;
use crate::matrix::{DenseMatrix, SparseMatrix};
use crate::random::Random;
use crate::testing::*;

#[test]
fn the_bound_of_a_sparse_matrix_holds_where_it_is_reached() {
    let ctx = &Context::default();
    for (entry, n) in [(big(1), 1), (big(2), 40), (big(3), 41), (big(3).pow(50), 7)] {
        let a = from_fn(n + 1, n + 1, |i, j| entry.pow(i.min(1)) * u8::from(i == j));
        let a = SparseMatrix::from_dense(ctx, &a).unwrap();
        let (bound, bits) = (sparse_minor_bits(ctx, &a).unwrap(), entry.pow(n).bits());
        assert!(
            (bits..=bits + 1 + n as u64 / 2).contains(&bound),
            "{bound} for {bits}"
        );
    }
}

fn outer_product(u: &[Int], v: &[Int]) -> DenseMatrix {
    from_fn(u.len(), v.len(), |i, j| &u[i] * &v[j])
}

#[test]
fn rank_one_is_proven_and_no_neighbour_passes_for_it() {
    let (ctx, mut random) = (&Context::default(), Random::new(21));
    for round in 0..400 {
        let mut factor = |most_len: u64| {
            let (len, limbs) = (2 + random.below(most_len), 2 + random.below(9));
            let scale = big(1 + random.below(6)) << (random.below(3) * 45);
            let mut entries = Vec::from_iter((0..len).map(|_| edgy_integer(&mut random, limbs)));
            entries[0] = random_integer(&mut random, 64 * limbs).abs() + mersenne(70);
            Vec::from_iter(entries.iter().map(|entry| entry * &scale))
        };
        let (u, v) = (factor([2, 9, 40][round % 3]), factor([2, 9][round % 2]));
        let a = outer_product(&u, &v);

        let content = |entries: &[Int]| entries.iter().fold(big(0), |all, x| all.gcd_by_num(x));
        let divisor = only_divisor(ctx, &a).unwrap();
        assert_eq!(divisor, Some(content(&u) * content(&v)));

        // Neither a sign nor a high bit shows in the lowest words.
        let at = (
            1 + random.below(u.len() as u64 - 1),
            1 + random.below(v.len() as u64 - 1),
        );
        let error = match &u[at.0 as usize] * &v[at.1 as usize] {
            entry if round % 5 == 0 && !entry.is_zero() => entry * -2,
            _ => big(1) << (64 + random.below(a.bits() + 100)),
        };
        let near = a.map(ctx, |i, j, x| {
            x + &error * u8::from((i as u64, j as u64) == at)
        });
        assert_eq!(only_divisor(ctx, &near.unwrap()), Ok(None), "{a:?}");
    }
}

#[test]
fn rank_one_may_begin_with_zeros() {
    let (ctx, long) = (&Context::default(), mersenne(200));
    let u = [0, 0, 6, 0, -10, 14].map(|x| &long * x);
    let a = outer_product(&u, &[0, 0, -15, 0, 6, 9].map(big));
    assert_eq!(only_divisor(ctx, &a), Ok(Some(long * 6)));
}

#[test]
fn steps_in_words_refuse_to_wrap_round_to_a_short_row() {
    assert_eq!(reduce(&[1, 1 << 100], &mut [1 << 28, 0]), None);
    assert_eq!(reduce(&[1, i128::MAX], &mut [1, -i128::MAX]), None);
    assert_eq!(take_gcd(&mut [(1 << 64) + 3], &mut [2]), None);
    assert_eq!(take_gcd(&mut [3], &mut [(1 << 64) + 2]), None);
}
