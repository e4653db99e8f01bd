//! Long products by a Fourier transform in floating point, with a proven bound on its error.
//!
//! The digits of an integer are the real and imaginary parts of a polynomial modulo `X^n - i`. Each
//! level splits every modulus `X^2m - r^2` into `X^m - r` and `X^m + r`, down to the degree
//! [`LANES`], where the polynomials are multiplied as at school. This is the right-angle convolution
//! of Crandall and Fagin, "Discrete weighted transforms and large-integer arithmetic" (1994). Each
//! product is also checked modulo a prime.

use std::array::from_fn;
use std::hint::black_box;
use std::ops::{Add, Mul, Range, Sub};
use std::sync::OnceLock;

use super::Int;

const LANES: usize = 4;
/// The roots of all levels are kept, in a megabyte at most. Longer products are left to dashu.
const MAX_DEPTH: usize = 16;
/// So many levels work on a part that stays in the first-level cache.
const INNER_DEPTH: usize = 7;
/// The largest prime in a word.
const CHECK_PRIME: u128 = (1 << 64) - 59;

/// Complex numbers, one in each lane.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
struct Block {
    re: [f64; LANES],
    im: [f64; LANES],
}

macro_rules! in_each_lane {
    ($trait:ident $method:ident, |$x:ident, $y:ident, $k:ident| $re:expr, $im:expr) => {
        impl $trait for Block {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                let ($x, $y, mut result) = (self, other, self);
                for $k in 0..LANES {
                    (result.re[$k], result.im[$k]) = ($re, $im);
                }
                result
            }
        }
    };
}

in_each_lane!(Add add, |x, y, k| x.re[k] + y.re[k], x.im[k] + y.im[k]);
in_each_lane!(Sub sub, |x, y, k| x.re[k] - y.re[k], x.im[k] - y.im[k]);
in_each_lane!(Mul mul, |x, y, k|
    x.re[k] * y.re[k] - x.im[k] * y.im[k], x.re[k] * y.im[k] + x.im[k] * y.re[k]);

#[inline(always)]
fn splat(re: f64, im: f64) -> Block {
    Block {
        re: [re; LANES],
        im: [im; LANES],
    }
}

/// The longest digits with which a transform of `2^log` points is sure to round to the product.
///
/// The error of a coefficient is at most the norms of both factors, times the rounding of a sum, a
/// product and a root, `(1 + sqrt 5 + 2) 2^-53`, for each level of the three transforms and for the
/// product between them (Percival, Math. Comp. 72, 2003). The norms multiply to `2^(log + 2 bits - 2)`
/// at most, so the error is below `(log + 1) 2^(log + 2 bits - 51)`.
fn digit_bits(log: usize) -> usize {
    (50 - log - (log + 1).next_power_of_two().ilog2() as usize) / 2
}

/// The product, unless it is too long or fails its check.
pub(super) fn product(a: &Int, b: &Int) -> Option<Int> {
    let digits = |x: &Int, bits: usize| (x.bits() as usize + 1).div_ceil(bits);
    let (depth, bits) = (1..=MAX_DEPTH)
        .map(|depth| (depth, digit_bits(depth + LANES.ilog2() as usize)))
        .find(|&(depth, bits)| digits(a, bits) + digits(b, bits) <= (2 * LANES) << depth)?;
    let [mut x, mut y] = [a, b].map(|factor| split(factor, digits(factor, bits), bits, depth));
    convolve_fastest(&mut x, &mut y);
    let product = join(&x, bits, a.limbs() + b.limbs());
    (residue(a) * residue(b) % CHECK_PRIME == residue(&product)).then_some(product)
}

/// `x` modulo [`CHECK_PRIME`], by Horner's rule on eight limbs at a time. Unlike a division, this
/// costs only a few hundredths of the transforms.
fn residue(x: &Int) -> u128 {
    /// The powers of 2^64 modulo the prime. All are below 2^53, so no sum overflows.
    const POWERS: [u64; 10] = {
        let (mut powers, mut k) = ([1; 10], 1);
        while k < powers.len() {
            powers[k] = powers[k - 1] * ((1 << 64) - CHECK_PRIME) as u64;
            k += 1;
        }
        powers
    };
    let append = |above: u128, limbs: &[u64]| -> u128 {
        let term = |limb: u64, k: usize| u128::from(limb) * u128::from(POWERS[k]);
        let below: u128 = limbs
            .iter()
            .enumerate()
            .map(|(k, &limb)| term(limb, k))
            .sum();
        below + term(above as u64, limbs.len()) + term((above >> 64) as u64, limbs.len() + 1)
    };
    let (top, low) = x.parts();
    let top = if top < 0 { CHECK_PRIME } else { 0 }.wrapping_add_signed(top.into());
    let (groups, highest) = low.as_chunks::<8>();
    groups
        .iter()
        .rfold(append(top, highest), |above, group| append(above, group))
        % CHECK_PRIME
}

/// The first `count` digits of at most `2^(bits - 1)` in size, in `2^depth` blocks.
fn split(x: &Int, count: usize, bits: usize, depth: usize) -> Vec<Block> {
    let (top, low) = x.parts();
    let sign = (top >> 63) as u64;
    let limbs = [low, &[top as u64, sign, sign, sign]].concat();
    let (mut blocks, mut carry) = (vec![Block::default(); 1 << depth], 0);
    for index in 0..count.div_ceil(LANES) {
        let (limb, shift) = (index * LANES * bits / 64, index * LANES * bits % 64);
        let window = |i: usize| limbs[i] >> shift | limbs[i + 1] << 1 << (63 - shift);
        let fields = u128::from(window(limb + 1)) << 64 | u128::from(window(limb));
        let pairs = [fields as u64, (fields >> (2 * bits)) as u64];
        let digits = from_fn(|k| {
            let field = (pairs[k / 2] << (64 - bits * (k % 2 + 1))) as i64 >> (64 - bits);
            (field + std::mem::replace(&mut carry, i64::from(field < 0))) as f64
        });
        let block = &mut blocks[index & ((1 << depth) - 1)];
        *if index >> depth == 0 {
            &mut block.re
        } else {
            &mut block.im
        } = digits;
    }
    blocks
}

/// The lowest `len` limbs of the integer whose digits, times the number of blocks, these nearly are.
fn join(blocks: &[Block], bits: usize, len: usize) -> Int {
    /// Adding this leaves the nearest integer in the low bits.
    const ROUNDER: f64 = (3u64 << 51) as f64;
    let (scale, mask) = (1.0 / blocks.len() as f64, (1 << bits) - 1);
    let (mut limbs, mut carry) = (vec![0; len + 2], 0);
    let (mut position, mut current) = (0, 0);
    for index in 0..(64 * len).div_ceil(LANES * bits) {
        let lanes = match blocks.get(index) {
            Some(block) => block.re,
            None => blocks
                .get(index - blocks.len())
                .map_or([0.0; LANES], |block| block.im),
        };
        for pair in lanes.as_chunks::<2>().0 {
            let mut fields = 0;
            for (k, value) in pair.iter().enumerate() {
                carry += (value * scale + ROUNDER).to_bits() as i64 - ROUNDER.to_bits() as i64;
                fields |= (carry as u64 & mask) << (k * bits);
                carry >>= bits;
            }
            let shift = position % 64;
            current |= fields << shift;
            limbs[position / 64] = current;
            position += 2 * bits;
            if shift + 2 * bits >= 64 {
                current = fields >> (64 - shift);
            }
        }
    }
    limbs[position / 64] = current;
    Int::from_twos_complement(len, |k| limbs[k])
}

fn convolve_fastest(x: &mut [Block], y: &mut [Block]) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn in_vectors(x: &mut [Block], y: &mut [Block]) {
            convolve(x, y);
        }
        // SAFETY: the processor has just been asked.
        return unsafe { in_vectors(x, y) };
    }
    convolve(x, y);
}

/// Sets `x` to the product modulo `X^n - i`, times the number of blocks.
#[inline(always)]
fn convolve(x: &mut [Block], y: &mut [Block]) {
    let depth = x.len().ilog2() as usize;
    let outer = depth.saturating_sub(INNER_DEPTH);
    for factor in [&mut *x, &mut *y] {
        transform::<true>(factor, 0, 0..outer);
    }
    let len = x.len() >> outer;
    for (part, (x, y)) in x.chunks_mut(len).zip(y.chunks_mut(len)).enumerate() {
        for factor in [&mut *x, &mut *y] {
            transform::<true>(factor, part, outer..depth);
        }
        let roots = &roots(depth - 1)[part * len / 2..];
        for ((x, y), &[re, im]) in x.chunks_exact_mut(2).zip(y.chunks_exact(2)).zip(roots) {
            x[0] = times(x[0], y[0], splat(re, im));
            x[1] = times(x[1], y[1], splat(-re, -im));
        }
        transform::<false>(x, part, outer..depth);
    }
    transform::<false>(x, 0, 0..outer);
}

/// Takes the remainder number `part` of the first of these `levels` through them, or back.
#[inline(always)]
fn transform<const FORWARD: bool>(blocks: &mut [Block], part: usize, levels: Range<usize>) {
    for step in 0..levels.len() {
        let down = if FORWARD {
            step
        } else {
            levels.len() - 1 - step
        };
        let roots = &roots(levels.start + down)[part << down..];
        let len = blocks.len() >> down;
        for (remainder, &[re, im]) in blocks.chunks_exact_mut(len).zip(roots) {
            let (low, high) = remainder.split_at_mut(len / 2);
            // Where they are opaque, the compiler vectorises within the blocks and not across them.
            let root = splat(re, if FORWARD { im } else { black_box(-im) });
            for (x, y) in low.iter_mut().zip(high) {
                let (first, second) = (*x, if FORWARD { *y * root } else { *y });
                *x = first + second;
                black_box(());
                *y = first - second;
                if !FORWARD {
                    *y = *y * root;
                }
                black_box(());
            }
        }
    }
}

/// The product of two polynomials modulo `X^LANES - root`.
#[inline(always)]
fn times(x: Block, y: Block, root: Block) -> Block {
    let wrapped = y * root;
    term::<0>(x, y, wrapped)
        + term::<1>(x, y, wrapped)
        + (term::<2>(x, y, wrapped) + term::<3>(x, y, wrapped))
}

#[inline(always)]
fn term<const POWER: usize>(x: Block, y: Block, wrapped: Block) -> Block {
    let mut shifted = y;
    for k in 0..LANES {
        let source = if k < POWER { wrapped } else { y };
        let lane = (k + LANES - POWER) % LANES;
        (shifted.re[k], shifted.im[k]) = (source.re[lane], source.im[lane]);
    }
    splat(x.re[POWER], x.im[POWER]) * shifted
}

/// For each modulus of a level, the `r` that splits it.
fn roots(level: usize) -> &'static [[f64; 2]] {
    static ROOTS: [OnceLock<Vec<[f64; 2]>>; MAX_DEPTH] = [const { OnceLock::new() }; MAX_DEPTH];
    ROOTS[level].get_or_init(|| {
        let reversed = |j: u32| j.reverse_bits().unbounded_shr(32 - level as u32);
        let root = |j| root(1 + 4 * i128::from(reversed(j)), level + 2);
        (0..1 << level).map(root).collect()
    })
}

/// `exp(i pi numerator / 2^log)` to within 2^-52, for an angle up to pi. The system's sine promises
/// no accuracy, so this sums the series around `i` in fixed point.
fn root(numerator: i128, log: usize) -> [f64; 2] {
    const ONE: i64 = 1 << 61;
    const PI: i128 = 0x6487_ED51_10B4_611A;
    let angle = (PI * (numerator - (1 << (log - 1)))) >> log;
    let (mut term, mut sums) = (ONE, [0; 2]);
    for n in 0..26 {
        sums[(n + 1) % 2] += if (n + 1) % 4 < 2 { term } else { -term };
        term = ((i128::from(term) * angle) >> 61) as i64 / (n as i64 + 1);
    }
    sums.map(|sum| sum as f64 / ONE as f64)
}

#[cfg(test)]
mod proofs {
    use dashu_int::IBig;

    use super::*;
    use crate::random::Random;
    use crate::testing::{mersenne, random_integer};

    #[test]
    fn roots_are_as_accurate_as_the_bound_needs() {
        for numerator in 0..=1024 {
            let (sin, cos) = (numerator as f64 * std::f64::consts::PI / 1024.0).sin_cos();
            let [re, im] = root(numerator, 10);
            assert!((re - cos).hypot(im - sin) <= 2.0 * f64::EPSILON);
        }
    }

    #[test]
    fn residues_are_those_of_a_division() {
        let mut random = Random::new(2);
        for bits in (1..1500).step_by(31) {
            let x = random_integer(&mut random, bits.into());
            for x in [-&x, x, mersenne(bits), -mersenne(bits)] {
                assert_eq!(
                    residue(&x),
                    crate::bigint::residue(&x, CHECK_PRIME as u64).into()
                );
            }
        }
    }

    #[test]
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    fn a_product_that_was_rounded_wrongly_is_replaced() {
        use crate::context::FloatEnvironment;

        let x = random_integer(&mut Random::new(3), 64 * 200);
        let expected = Int::from(IBig::from(&x) * IBig::from(&x));
        // This also stores the roots, which other tests share.
        assert!(product(&x, &x).as_ref() == Some(&expected));
        let before = FloatEnvironment::current();
        FloatEnvironment::DIRECTED.install();
        let (checked, replaced) = black_box((product(black_box(&x), &x), x.times(black_box(&x))));
        before.install();
        assert!(checked.is_none() && replaced == expected);
    }

    #[test]
    fn the_largest_digits_round_to_the_product() {
        let mut random = Random::new(1);
        for depth in 1..=MAX_DEPTH {
            let (bits, count) = (digit_bits(depth + 2), (LANES << depth) - 1);
            let length = (bits * count) as u32;
            let largest = -(mersenne(length) / mersenne(bits as u32)) << (bits as u64 - 1);
            let [short, long] =
                [70, 2 * length - 99].map(|n| random_integer(&mut random, n.into()));
            for (a, b) in [
                (&largest, &largest),
                (&short, &long),
                (&mersenne(length), &largest),
            ] {
                let expected = Int::from(IBig::from(a) * IBig::from(b));
                assert!(product(a, b) == Some(expected), "{depth}");
            }
        }
    }
}
