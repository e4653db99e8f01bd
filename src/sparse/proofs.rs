//! Each exact pass over a complement, on a matrix that its sketch or sample misjudges.

use super::black_box::{BlackBox, SKETCH};
use super::images::Images;
use super::local_smith::Columns;
use super::sampling::SampledSchur;
use super::schur::{Schur, signs};
use super::sparse_rows::SparseRows;
use super::tests::{Naive, divisors_after};
use crate::context::Context;
use crate::matmul::Modulus;
use crate::testing::{back_ends, big, from_fn};

/// Without a unit there is no pivot, and the matrix is its own complement.
fn complement_of(rows: Vec<Vec<(u32, i32)>>, cols: usize) -> Schur {
    let schur = Schur::new(&Context::default(), &SparseRows { rows, cols }).unwrap();
    assert!(schur.triangle.is_empty());
    schur
}

#[test]
fn lanes_widen_before_a_sum_leaves_them() {
    for ctx in &back_ends() {
        // The input goes through one inner node to the output, and is multiplied at both.
        for (first, second) in [(1, 3), (3, 1), (1, 1 << 20), (1 << 15, 1 << 15)] {
            let black_box = BlackBox::new(ctx, (1, 1, 1), |edge| {
                edge(0, 1, first);
                edge(1, 2, second);
                Ok(())
            })
            .unwrap();
            for value in [
                1,
                2,
                10922,
                10923,
                32767,
                32768,
                65537,
                715_827_882,
                715_827_883,
            ] {
                let input = |k| std::iter::once((0, [value, -value][k]));
                let images = Images::all(black_box.apply(ctx, 2, input, Images::new).unwrap());
                let exact = value.checked_mul(first).and_then(|x| x.checked_mul(second));
                assert_eq!(images, exact.map(|x| vec![vec![(0, x)], vec![(0, -x)]]));
            }
        }
    }
}

#[test]
fn a_value_beyond_the_widest_lanes_gives_no_image() {
    let ctx = &Context::default();
    let black_box = BlackBox::new(ctx, (1, 3, 1), |edge| {
        (0..4).for_each(|node| edge(node, node + 1, 1 << 16));
        Ok(())
    });
    let (black_box, input) = (black_box.unwrap(), |_| std::iter::once((0, 1)));
    assert!(
        black_box
            .apply(ctx, 1, input, Images::new)
            .unwrap()
            .is_none()
    );
}

#[test]
fn a_column_that_hides_from_the_sketch_is_not_dropped() {
    // Two rows with the same random signs cancel in every combination.
    let mut seen = std::collections::HashMap::<[i32; SKETCH], usize>::new();
    let (a, b) = (0..)
        .find_map(|b| Some((seen.insert(signs(b), b)?, b)))
        .unwrap();
    let mut rows = vec![Vec::new(); b + 1];
    (rows[a], rows[b]) = (vec![(0, 2)], vec![(0, -2)]);
    let ctx = &Context::default();
    let forward = BlackBox::new(ctx, (1, 0, b + 1), |edge| {
        for (i, row) in rows.iter().enumerate() {
            row.iter()
                .for_each(|&(j, value)| edge(j, 1 + i as u32, value));
        }
        Ok(())
    })
    .unwrap();
    let schur = Schur {
        triangle: Vec::new(),
        was_limited: false,
        backward: forward.transposed(ctx).unwrap(),
        forward,
    };
    let rest = SampledSchur::new(ctx, &schur).unwrap();
    assert_eq!(rest.estimate_shape().unwrap().1, 0);
    assert_eq!(
        divisors_after(rest.eliminate(&Naive).unwrap().unwrap()),
        [big(2)]
    );
}

#[test]
fn a_sample_that_misses_a_row_is_refused() {
    let ctx = &Context::default();
    let multiples = |values: &[i32], sampled: i32, exponent| {
        let schur = complement_of(values.iter().map(|&x| vec![(0, x)]).collect(), 1);
        let sample = from_fn(1, 1, |_, _| big(sampled));
        let columns = Columns::new(&schur, vec![0]);
        columns
            .multiples(ctx, &sample, Modulus::new(3, exponent))
            .unwrap()
    };
    assert_eq!(multiples(&[9, 18, 27], 9, 3), Some(vec![1, 1]));
    assert_eq!(multiples(&[9, 18, 6], 9, 3), None);
    assert_eq!(multiples(&[9, 18, 2], 9, 3), None);
    assert_eq!(multiples(&[9, 18, 27], 9, 2), None);
}

#[test]
fn a_divisor_beyond_the_first_precision_is_found() {
    let (ctx, deep) = (&Context::default(), 3i32.pow(12));
    let schur = complement_of(
        vec![vec![(0, 2 * deep), (1, 6)], vec![(0, deep), (1, 6)]],
        2,
    );
    let divisors = Columns::new(&schur, vec![0, 1])
        .divisors(ctx, &[3, 2, 5])
        .unwrap();
    assert_eq!(divisors, Some(vec![big(3), big(2 * deep)]));
}

#[test]
fn a_wrapped_quotient_is_no_proof_of_a_multiple() {
    for d in [1, 2, 3, 12, 1 << 30, 46_341, i32::MAX] {
        let top = i32::MAX / d * d;
        for value in [0, 1, 2, 6, 24, d - 1, d, top - 1, top, i32::MAX] {
            let mut row = [value, -value];
            assert_eq!(super::lanes::are_multiples(&row, d), value % d == 0);
            super::lanes::divide_exactly(&mut row, d);
            assert!(value % d != 0 || row == [value / d, -value / d]);
        }
    }
}
