//! A residue number system: strips of long integers as residues modulo narrow primes, and back.
//!
//! Let `M` be the product of the primes `p`. If `r` is the residue of `x (M / p)^-1` modulo each,
//! then `x = sum(r M / p) - q M`. As `|x| < M / 4`, the integer `q` is the nearest to `sum(r / p)`
//! (Bernstein and Sorenson, "Modular exponentiation via the explicit Chinese remainder theorem",
//! 2007).

use std::iter::successors;

use super::conversion::ConversionMatrix;
use super::digits::{DIGIT_BITS, planes_for};
use crate::bigint::{Int, invert_word, residue, small_primes};
use crate::context::Context;
use crate::matmul::kernel::{Kernel, Line, TILE_COLS};
use crate::matmul::{MAX_NARROW_BASE, Modulus, NarrowRing, Ring};

/// The primes above 512 have more bits than this.
pub(super) const MAX_PRODUCT_BITS: u64 = 7400;
/// With so many places, `1 / p` fits 15 bits. The primes add up to less than 2^21, so `sum(r / p)` is
/// off by less than 1/8.
const FRACTION_BITS: u32 = 24;

pub(super) struct ResidueSystem {
    kernel: Kernel,
    pub rings: Vec<NarrowRing>,
    primes: Vec<i32>,
    /// `(M / p)^-1` modulo each prime.
    inverses: Vec<i32>,
    /// The map from all `r` to `sum(r / p)`, and to the planes of `sum(r M / p)`.
    crt_matrix: ConversionMatrix,
    /// The digits of `M`.
    product: Vec<i16>,
}

pub(super) struct Scratch {
    lines: Vec<Line>,
    sums: Vec<[i64; TILE_COLS]>,
}

fn balanced_digits(x: &Int, planes: usize) -> Vec<i16> {
    let mut carry = 0;
    let digit = |plane: usize| {
        let field = x.double_word_at((plane * DIGIT_BITS) as u64) as i16 & ((1 << DIGIT_BITS) - 1);
        let value = field + carry;
        carry = (value + (1 << (DIGIT_BITS - 1))) >> DIGIT_BITS;
        value - (carry << DIGIT_BITS)
    };
    (0..planes).map(digit).collect()
}

impl ResidueSystem {
    /// A system for integers of at most `bits` bits, up to [`MAX_PRODUCT_BITS`].
    pub fn new(ctx: &Context, bits: u64) -> Self {
        let all = small_primes();
        let mut narrow = all[..all.partition_point(|&p| p <= MAX_NARROW_BASE as u64)].iter();
        let (mut primes, mut product) = (Vec::new(), Int::ONE);
        while product.bits() <= bits + 2 {
            let prime = *narrow.next_back().expect("there are enough primes") as i32;
            primes.push(prime);
            product *= prime;
        }
        let (kernel, planes) = (Kernel::of(ctx), planes_for(product.bits()));
        let digits_and_inverse = |&prime: &i32| {
            let cofactor = &product / prime;
            let inverse = invert_word(residue(&cofactor, prime as u64) as i64, prime.into());
            let inverse = inverse.expect("the primes differ") as i32;
            (balanced_digits(&cofactor, planes), inverse)
        };
        let (digits, inverses): (Vec<_>, _) = primes.iter().map(digits_and_inverse).unzip();
        let weight = |output: usize, k: usize| match output {
            0 => i16::try_from((1 << FRACTION_BITS) / primes[k]).expect("a prime above 512"),
            _ => digits[k][output - 1],
        };
        let ring = |&prime: &i32| NarrowRing::new(ctx, Modulus::new(prime, 1));
        Self {
            kernel,
            rings: primes.iter().map(ring).collect(),
            crt_matrix: ConversionMatrix::new(kernel, (1 + planes, primes.len()), weight),
            product: balanced_digits(&product, planes),
            primes,
            inverses,
        }
    }

    /// The matrices of [`Self::reduce`] for a left and a right factor with so many planes. If the
    /// product of their residues is subtracted from zero, that leaves each `r`.
    pub fn reduction_matrices(&self, [left_planes, planes]: [usize; 2]) -> [ConversionMatrix; 2] {
        let reducer = |planes: usize, first: &dyn Fn(usize) -> i32| {
            let powers = self.primes.iter().enumerate().flat_map(|(k, &prime)| {
                let next = move |power: &i32| Some((power << DIGIT_BITS) % prime);
                successors(Some(first(k)), next).take(planes)
            });
            let powers: Vec<_> = powers.collect();
            let weight = |k: usize, plane| powers[k * planes + plane] as i16;
            ConversionMatrix::new(self.kernel, (self.primes.len(), planes), weight)
        };
        [
            reducer(left_planes, &|_| 1),
            reducer(planes, &|k| -self.inverses[k]),
        ]
    }

    /// Turns planes of `digits` into a row of `residues` for each prime, which must be zero. Both
    /// have rows of `stride` entries.
    pub fn reduce(
        &self,
        reducer: &ConversionMatrix,
        digits: &[i32],
        stride: usize,
        residues: &mut [u16],
    ) {
        let mut scratch = reducer.scratch();
        self.kernel.vectorised(
            #[inline(always)]
            || {
                for col in (0..stride).step_by(TILE_COLS) {
                    reducer.apply(
                        &mut scratch,
                        |plane| {
                            digits[plane * stride + col..]
                                .first_chunk()
                                .expect("padded")
                        },
                        #[inline(always)]
                        |k, sums| {
                            let strip = residues[k * stride + col..].first_chunk_mut();
                            self.rings[k].subtract_sums(*sums, strip.expect("padded"));
                        },
                    );
                }
            },
        );
    }

    pub fn scratch(&self) -> Scratch {
        Scratch {
            lines: self.crt_matrix.scratch(),
            sums: vec![[0; TILE_COLS]; 1 + self.product.len()],
        }
    }

    /// The planes of one strip, with sums of digits, from the first strips of the rows of `r`.
    pub fn reconstruct<'a>(&self, r: &[u16], stride: usize, scratch: &'a mut Scratch) -> &'a [i64] {
        let Scratch { lines, sums } = scratch;
        self.kernel.vectorised(
            #[inline(always)]
            || {
                sums.fill([0; TILE_COLS]);
                self.crt_matrix.apply(
                    lines,
                    |k| r[k * stride..].first_chunk().expect("padded"),
                    #[inline(always)]
                    |output, part| {
                        let (mut total, part) = (sums[output], part.0);
                        for j in 0..TILE_COLS {
                            total[j] += i64::from(part[j]);
                        }
                        sums[output] = total;
                    },
                );
                let mut q = [0; TILE_COLS];
                for j in 0..TILE_COLS {
                    q[j] = ((sums[0][j] + (1 << (FRACTION_BITS - 1))) >> FRACTION_BITS) as i32;
                }
                for (plane, &digit) in self.product.iter().enumerate() {
                    // The plane must be opaque, or the compiler vectorises across the planes.
                    let plane = std::hint::black_box(&mut sums[1 + plane]);
                    for j in 0..TILE_COLS {
                        plane[j] -= i64::from(q[j] * i32::from(digit));
                    }
                }
            },
        );
        sums[1..].as_flattened()
    }
}
