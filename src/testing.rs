//! Seeded matrices and schoolbook oracles for the tests. Of the code under test they use only
//! the arithmetic of [`Int`], whose own tests hold it against num-bigint.

use std::io::{Write, stderr};
use std::sync::Once;

use num_bigint::BigInt;
use num_integer::Integer;

use crate::bigint::Int;
use crate::context::{Context, Simd};
use crate::matrix::DenseMatrix;
use crate::random::Random;

pub type Rows = Vec<Vec<Int>>;

/// One context for each back end that this processor runs. The others are named once on stderr.
pub fn back_ends() -> Vec<Context> {
    static NAMED: Once = Once::new();
    NAMED.call_once(|| {
        let family = match cfg!(target_arch = "aarch64") {
            true => &[Simd::I8mm, Simd::Dotprod][..],
            false => &[Simd::Amx, Simd::Avx512, Simd::AvxVnni, Simd::Avx2],
        };
        for simd in family {
            if !simd.is_available() {
                let note = format!(
                    "NOT TESTED: this processor lacks the {} back end\n",
                    simd.name()
                );
                // The test runner would swallow `eprintln!`.
                stderr().write_all(note.as_bytes()).unwrap();
            }
        }
    });
    let context = |simd| Context::default().with_simd(simd).ok();
    Simd::ALL.into_iter().filter_map(context).collect()
}

pub fn big(x: impl Into<Int>) -> Int {
    x.into()
}

impl Int {
    pub fn gcd_by_num(&self, other: &Self) -> Self {
        (&BigInt::from(self).gcd(&other.into())).into()
    }
}

pub fn mersenne(exponent: u32) -> Int {
    (Int::ONE << exponent.into()) - 1
}

/// Of at most `bits` bits, with either sign.
pub fn random_integer(random: &mut Random, bits: u64) -> Int {
    let words = bits.div_ceil(64);
    let mut limbs = Vec::from_iter((0..words).map(|_| random.word()));
    limbs.reverse();
    let value = &Int::from_limbs(false, limbs) >> (64 * words - bits);
    if random.below(2) == 0 { value } else { -value }
}

pub fn from_fn(
    rows: usize,
    cols: usize,
    mut entry: impl FnMut(usize, usize) -> Int,
) -> DenseMatrix {
    let entries: Vec<_> = (0..rows * cols)
        .map(|k| entry(k / cols, k % cols))
        .collect();
    DenseMatrix::new(rows, cols, entries.into())
}

pub fn random_matrix(random: &mut Random, rows: usize, cols: usize, bits: u64) -> DenseMatrix {
    from_fn(rows, cols, |_, _| random_integer(random, bits))
}

pub fn to_rows(a: &DenseMatrix) -> Rows {
    (0..a.rows()).map(|i| a.row(i).iter().collect()).collect()
}

pub fn naive_product(a: &DenseMatrix, b: &DenseMatrix) -> DenseMatrix {
    let (left, right) = (to_rows(a), to_rows(b));
    from_fn(a.rows(), b.cols(), |i, j| {
        left[i].iter().zip(&right).map(|(x, row)| x * &row[j]).sum()
    })
}

/// A matrix equivalent to this diagonal, mixed by `rounds` additions to each row and column.
pub fn planted(
    random: &mut Random,
    (rows, cols): (usize, usize),
    diagonal: &[Int],
    rounds: usize,
) -> DenseMatrix {
    let mut a = vec![vec![Int::ZERO; cols]; rows];
    diagonal
        .iter()
        .enumerate()
        .for_each(|(i, d)| a[i][i].clone_from(d));
    let mut pair = |n: usize| {
        (
            random.below(n as u64) as usize,
            random.below(n as u64) as usize,
            random.within(1),
        )
    };
    for _ in 0..rounds * rows {
        let (i, k, factor) = pair(rows);
        if i != k {
            a[i] = a[i]
                .iter()
                .zip(&a[k])
                .map(|(x, y)| x + y * factor)
                .collect();
            a.swap(i, k);
        }
    }
    for _ in 0..rounds * cols {
        let (j, k, factor) = pair(cols);
        for row in a.iter_mut().filter(|_| j != k) {
            row[j] = &row[j] + &row[k] * factor;
            row.swap(j, k);
        }
    }
    from_fn(rows, cols, |i, j| a[i][j].clone())
}

/// The nonzero elementary divisors, by Euclid's algorithm on rows and columns.
pub fn naive_divisors(a: &DenseMatrix) -> Vec<Int> {
    let (mut a, mut divisors) = (to_rows(a), Vec::<Int>::new());
    loop {
        let places = a
            .iter()
            .enumerate()
            .flat_map(|(i, row)| row.iter().enumerate().map(move |(j, x)| (x, i, j)));
        let Some((pivot, i, j)) = places
            .filter(|(x, ..)| !x.is_zero())
            .min_by(|a, b| a.0.cmp_abs(b.0))
        else {
            break;
        };
        let (pivot, top) = (pivot.clone(), a[i].clone());
        for (_, row) in a.iter_mut().enumerate().filter(|&(k, _)| k != i) {
            let quotient = &row[j] / &pivot;
            row.iter_mut()
                .zip(&top)
                .for_each(|(x, y)| *x -= &quotient * y);
        }
        if a.iter().filter(|row| !row[j].is_zero()).count() == 1 {
            a[i].iter_mut().for_each(|x| *x %= &pivot);
            if a[i].iter().all(Int::is_zero) {
                divisors.push(pivot.abs());
            } else {
                a[i][j] = pivot;
            }
        }
    }
    for i in 0..divisors.len() {
        for j in i + 1..divisors.len() {
            let common = divisors[i].gcd_by_num(&divisors[j]);
            divisors[j] = &divisors[i] * &divisors[j] / &common;
            divisors[i] = common;
        }
    }
    divisors
}

/// How many of `divisors` are multiples of `p`, `p^2`, ..., up to the first zero.
pub fn naive_p_part(divisors: &[Int], p: &Int) -> Vec<usize> {
    let count = |i| {
        divisors
            .iter()
            .filter(|d| d.is_multiple_of(&p.pow(i)))
            .count()
    };
    (1..).map(count).take_while(|&count| count > 0).collect()
}

/// A small matrix of any shape and rank, empty ones included.
pub fn any_small_matrix(random: &mut Random) -> DenseMatrix {
    let [rows, cols, inner] = [(); 3].map(|()| random.below(9) as usize);
    let bits = [1, 2, 5, 20, 63, 64, 130][random.below(7) as usize];
    match random.below(3) {
        0 => random_matrix(random, rows, cols, bits),
        1 => random_matrix(random, rows, rows, bits),
        _ => naive_product(
            &random_matrix(random, rows, inner, bits),
            &random_matrix(random, inner, cols, 3),
        ),
    }
}

/// The product of all primes that lifting tries first.
pub fn unlucky_primes() -> Int {
    (2..6000u32)
        .filter(|n| (2..*n).take_while(|d| d * d <= *n).all(|d| n % d != 0))
        .map(big)
        .product()
}

/// Up to `limbs` limbs, many of them at the edges where carries and signs go wrong.
pub fn edgy_integer(random: &mut Random, limbs: u64) -> Int {
    let edges = [0, 1, u64::MAX, 1 << 63, (1 << 63) - 1];
    let value = (0..random.below(limbs + 1)).fold(Int::ZERO, |value, _| {
        let limb = edges.get(random.below(8) as usize).copied();
        (&value << 64) + limb.unwrap_or_else(|| random.word() >> random.below(64))
    });
    if random.below(2) == 0 { value } else { -value }
}

/// The first and last modulus of each kind of lane and each number of limbs.
pub fn moduli() -> Vec<Int> {
    let narrow = [
        2,
        3,
        81,
        89,
        91,
        93,
        128,
        251,
        255,
        256,
        257,
        5791,
        8191,
        16383,
        16384,
        1 << 16,
    ]
    .map(big);
    let limbs = [22, 24, 31, 36, 48, 60, 62]
        .into_iter()
        .flat_map(|bits| [0, 1, 2].map(|k| mersenne(bits) + k));
    narrow
        .into_iter()
        .chain([16385, 65279, 65281, 65535, 65537, 1_000_003].map(big))
        .chain([mersenne(89)])
        .chain(
            [64, 128, 200, 330]
                .into_iter()
                .flat_map(|bits| [0, 1].map(|k| mersenne(bits) + k)),
        )
        .chain(limbs)
        .collect()
}

/// The matrix with its rows and columns in a random order.
pub fn shuffled(random: &mut Random, a: &DenseMatrix) -> DenseMatrix {
    let [rows, cols] = [a.rows(), a.cols()].map(|len| {
        let mut order = Vec::from_iter(0..len);
        order.sort_by_cached_key(|_| random.word());
        order
    });
    from_fn(a.rows(), a.cols(), |i, j| a.entry(rows[i], cols[j]))
}

/// An upper block triangular matrix with blocks of `size` rows, and no zero on its diagonal.
pub fn block_triangle(random: &mut Random, n: usize, size: usize, bits: u64) -> DenseMatrix {
    let full = random_matrix(random, n, n, bits);
    from_fn(n, n, |i, j| match i == j {
        true => full.entry(i, j).abs() + 1,
        false => full.entry(i, j) * u8::from(i / size <= j / size),
    })
}

/// Shuffled block diagonal matrices that are large enough to be split. Every other one has square blocks,
/// and the rest also have empty rows and columns.
pub fn block_matrices(seed: u64) -> impl Iterator<Item = DenseMatrix> {
    let mut random = Random::new(seed);
    (0..12).map(move |round| {
        let (mut rows, mut cols) = (Vec::new(), Vec::new());
        for block in (0..).take(9 + round) {
            let size = 1 + random.below(4) as usize;
            rows.extend(vec![block; size]);
            cols.extend(vec![block; [size, random.below(6) as usize][round % 2]]);
        }
        let scales = Vec::from_iter(
            rows.iter()
                .map(|_| [1, 1, 2, 6, 9][random.below(5) as usize]),
        );
        let a = from_fn(rows.len(), cols.len(), |i, j| {
            big(random.within(3 + 9 * round as i64) * scales[i] * i64::from(rows[i] == cols[j]))
        });
        shuffled(&mut random, &a)
    })
}
