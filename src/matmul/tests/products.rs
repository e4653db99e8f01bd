//! Every back end against the schoolbook product.

use bytemuck::{Zeroable, cast};

use super::moduli;
use crate::bigint::Int;
use crate::context::Context;
use crate::matmul::divisor::Divisor;
use crate::matmul::kernel::{Kernel, Lanes, Line, TILE_ROWS, Tile};
use crate::matmul::strassen::Factor;
use crate::matmul::{
    MAX_NARROW_BASE, Modulus, Radix, Residues, Ring, TILE_COLS, multiply, with_ring,
};
use crate::matrix::DenseMatrix;
use crate::random::Random;
use crate::testing::{back_ends, big, from_fn, mersenne, naive_product, random_matrix};

/// `c - a * b` in `0..m`.
fn subtract_product<R: Ring>(
    ctx: &Context,
    ring: R,
    matrices: [&DenseMatrix; 3],
    halved: bool,
) -> DenseMatrix {
    let [mut c, a, mut b] =
        matrices.map(|x| Residues::of(ctx, R::new(ctx, ring.modulus().clone()), x).unwrap());
    let right: Vec<_> = b.split().1.map(|row| &*row).collect();
    let left: Vec<_> = (0..a.rows).flat_map(|i| a.row(i).to_vec()).collect();
    let mut rows: Vec<_> = c.split().1.collect();
    let half = if halved && ring.width() == 1 {
        right[0].len() / 2 / R::ALIGN * R::ALIGN
    } else {
        0
    };
    let right = Factor::with_half(ctx, &ring, &right, half).unwrap();
    right
        .subtract_product(ctx, &ring, &mut rows, &left)
        .unwrap();
    DenseMatrix::from_rows(
        ctx,
        c.rows,
        c.cols,
        (0..c.rows).map(|i| ring.lift(c.row(i))),
    )
    .unwrap()
}

fn check_modular(m: &Int, c: &DenseMatrix, a: &DenseMatrix, b: &DenseMatrix) {
    let product = naive_product(a, b);
    let expected = from_fn(c.rows(), c.cols(), |i, j| {
        (c.entry(i, j) - product.entry(i, j)).mod_floor(m)
    });
    for (ctx, halved) in back_ends()
        .iter()
        .flat_map(|ctx| [(ctx, false), (ctx, true)])
    {
        let found = with_ring!(ctx, Modulus::new(m.clone(), 1), |ring| subtract_product(
            ctx,
            ring,
            [c, a, b],
            halved
        ));
        assert!(
            found == expected,
            "{:?}, modulus {m}, depth {}",
            ctx.simd(),
            a.cols()
        );
    }
}

#[test]
fn modular_products_of_ragged_sizes() {
    let mut random = Random::new(1);
    for m in moduli() {
        for (rows, depth, cols) in [
            (1, 1, 1),
            (2, 3, 33),
            (3, 5, 31),
            (7, 33, 2),
            (9, 18, 65),
            (1, 530, 3),
            (1, 1, 64),
            (5, 7, 100),
            (8, 47, 33),
            (9, 50, 2),
            (17, 51, 3),
            (32, 64, 1),
            (35, 65, 33),
        ] {
            let bits = [8, 50, 51, 63, 70][random.below(5) as usize];
            let [c, a, b] = [(rows, cols), (rows, depth), (depth, cols)]
                .map(|(r, c)| random_matrix(&mut random, r, c, bits));
            check_modular(&m, &c, &a, &b);
        }
    }
}

#[test]
fn modular_products_of_several_blocks_and_slabs() {
    let mut random = Random::new(3);
    for (m, cols) in [(1 << 16, 420), (1_000_003, 130)] {
        let [c, a, b] =
            [(9, cols), (9, 601), (601, cols)].map(|(r, c)| random_matrix(&mut random, r, c, 24));
        check_modular(&big(m), &c, &a, &b);
    }
}

/// On some processors no product chooses this tile.
#[test]
fn the_paired_tile_equals_the_plain_one() {
    let mut random = Random::new(4);
    let mut word =
        || cast([(); 2].map(|()| [-16383i16, 16383, -1, 0, 77][random.below(5) as usize]));
    for (ctx, words) in back_ends()
        .iter()
        .flat_map(|ctx| [2, 4, 6, 256].map(|n| (ctx, n)))
    {
        let Some(pairing) = Kernel::of(ctx).any_pairing() else {
            continue;
        };
        let mut left: Vec<i32> = (0..TILE_ROWS * words).map(|_| word()).collect();
        let right: Vec<_> = (0..words)
            .map(|_| Line([(); TILE_COLS].map(|()| word())))
            .collect();
        let row_terms: Vec<_> = left
            .chunks(words)
            .map(|row| pairing.row_term(row))
            .collect();
        let column_terms = pairing.column_terms(&right);
        let (kernel, mut plain, mut found) = (Kernel::of(ctx), Tile::zeroed(), Tile::zeroed());
        kernel.arrange_left(&mut left, TILE_ROWS, &mut Vec::new());
        kernel.microkernel(Lanes::Halves, TILE_ROWS, &left, &right, &mut plain);
        kernel.winograd_microkernel((&left, &row_terms), (&right, &column_terms), &mut found);
        assert_eq!(found.map(|line| line.0), plain.map(|line| line.0));
    }
}

/// Residues whose factors in the microkernel are as large as they get, of either sign.
fn extremes(m: &Int) -> Vec<Int> {
    let bits = (m - 1u32).bits();
    let limb = if (15..=16).contains(&bits) {
        8
    } else {
        bits.div_ceil(bits.div_ceil(12))
    };
    let lowest_limbs: Int = (1..=bits / limb).map(|i| big(1) << (i * limb - 1)).sum();
    let top = big(1) << (bits - 1);
    vec![
        m / 2 - 1,
        m / 2,
        m / 2 + 1,
        m - 1,
        -&lowest_limbs,
        &top - &lowest_limbs,
        lowest_limbs - top - 1,
    ]
}

#[test]
fn modular_products_at_the_overflow_bounds() {
    for m in moduli() {
        let values = extremes(&m);
        // Enough rows for the paired tile; halved, they take the plain one.
        let (rows, n) = (9, values.len());
        // Depths at which a slab is as long as some lane allows.
        for depth in [30, 128, 256, 510, 512, 1024, 2049] {
            let (a, b) = (
                from_fn(rows, depth, |i, _| values[i % n].clone()),
                from_fn(depth, n, |_, j| values[j].clone()),
            );
            check_modular(
                &m,
                &from_fn(rows, n, |i, j| big((i + j) % 2) * (&m - 1)),
                &a,
                &b,
            );
        }
    }
}

#[test]
fn splitting_a_long_row_of_big_integers_can_be_cancelled() {
    let ctx = Context::default().with_cancel(|| true);
    let (radix, row) = (
        Radix::new(&ctx, MAX_NARROW_BASE),
        from_fn(1, 10_000, |_, _| mersenne(89)),
    );
    let outcome = radix.split(&ctx, row.row(0), 8, &mut vec![0; 80_000]);
    assert_eq!(outcome, Err(crate::error::Error::Cancelled));
}

#[test]
fn integer_products_of_any_length() {
    let mut random = Random::new(2);
    for ctx in &back_ends() {
        for (left, right) in [
            (0, 5),
            (1, 1),
            (12, 13),
            (62, 63),
            (64, 7),
            (200, 500),
            (3000, 9),
        ] {
            for (rows, depth, cols) in [(0, 9, 2), (2, 0, 2), (2, 9, 0), (1, 8, 1), (11, 40, 35)] {
                let (a, b) = (
                    random_matrix(&mut random, rows, depth, left),
                    random_matrix(&mut random, depth, cols, right),
                );
                assert_eq!(multiply(ctx, &a, &b).unwrap(), naive_product(&a, &b));
            }
        }
        for bits in 1..130 {
            let (a, b) = (
                from_fn(1, 15, |_, _| -mersenne(bits)),
                from_fn(15, 2, |_, j| -mersenne(bits) - j),
            );
            assert_eq!(multiply(ctx, &a, &b).unwrap(), naive_product(&a, &b));
        }
    }
}

#[test]
fn division_is_exact_at_the_edge_of_floating_point() {
    for m in [
        2,
        3,
        5791,
        (1 << 22) - 3,
        (1 << 50) + 1,
        (1 << 53) + 1,
        1 << 62,
    ] {
        let near_half = (1i64 << 50) / m * m - m / 2;
        for x in [0, near_half, 1 << 50, i64::MAX - 2]
            .into_iter()
            .flat_map(|x| [x - 1, x, x + 1, -x - 1, -x])
        {
            Divisor::new(m).for_each(&[x], 0, [()].into_iter(), |(), quotient, remainder| {
                assert_eq!(big(quotient) * m + remainder, big(x));
                assert!(remainder.abs() <= m / 2);
            });
        }
    }
}
