//! Words as short limbs, multiplied by Karatsuba's identity (Karatsuba and Ofman, "Multiplication
//! of multidigit numbers on automata", 1963).
//!
//! With limbs `a_i`, `b_i` in base `B`, `a * b` is a weighted sum of the products `a_i * b_i` and
//! `(a_i + a_j) * (b_i + b_j)`: `n (n + 1) / 2` planes instead of `n^2`.

use super::kernel::exact_depth;
use super::signed::Signed;

/// A sum of two such limbs still allows 127 products in 32 bits.
const MAX_LIMB_BITS: u32 = 12;

#[derive(Clone)]
pub(crate) struct Limbs {
    count: u32,
    bits: u32,
    planes: Vec<(u32, u32)>,
    /// Whether left factors stay whole, so that each plane is one limb of the right factor.
    pub is_one_sided: bool,
}

impl Limbs {
    /// Limbs for values of at most `2^(bits - 1)` in size, with `bits <= 62`.
    pub fn new(bits: u32) -> Self {
        let count = bits.div_ceil(MAX_LIMB_BITS);
        let planes = (0..count)
            .flat_map(|j| (0..=j).map(move |i| (i, j)))
            .collect();
        Self {
            count,
            bits: bits.div_ceil(count),
            planes,
            is_one_sided: false,
        }
    }

    /// Limbs for values that fit an `i16`, which take two planes instead of three.
    pub fn one_sided() -> Self {
        Self {
            count: 2,
            bits: 8,
            planes: vec![(0, 0), (1, 1)],
            is_one_sided: true,
        }
    }

    pub fn planes(&self) -> usize {
        self.planes.len()
    }

    /// The most products that fit a sum, each limb being at most `2^(bits - 1)` in size.
    pub fn depth(&self) -> usize {
        match self.is_one_sided {
            true => exact_depth(1 << 15, 1 << (self.bits - 1)),
            false => exact_depth(1 << self.bits, 1 << self.bits),
        }
    }

    /// The weight of each plane's product.
    pub fn weights(&self) -> impl Iterator<Item = i128> {
        let power = |exponent: u32| 1i128 << (exponent * self.bits);
        self.planes.iter().map(move |&(i, j)| {
            if self.is_one_sided {
                return power(i);
            }
            let mixed = (0..self.count).filter(|&k| i == j && k != i);
            power(i + j) - mixed.map(|k| power(i + k)).sum::<i128>()
        })
    }

    /// The function that takes a value to its factor in `plane`.
    #[inline(always)]
    pub fn splitter<W: Signed>(&self, plane: usize) -> impl Fn(W) -> i16 {
        let (half, top) = (1i64 << (self.bits - 1), self.count - 1);
        // Adding half a limb everywhere turns balanced limbs into bit fields; the top one is signed.
        let offset = W::wrap((0..top).map(|i| half << (i * self.bits)).sum());
        let field = |i: u32| {
            if i == top {
                (-1, 0)
            } else {
                (2 * half - 1, half)
            }
        };
        let (i, j) = self.planes[plane];
        let (mask_i, bias_i) = field(i);
        let (mask_j, bias_j) = if i == j { (0, 0) } else { field(j) };
        let [mask_i, mask_j, bias] = [mask_i, mask_j, bias_i + bias_j].map(W::wrap);
        let (shift_i, shift_j) = (i * self.bits, j * self.bits);
        #[inline(always)]
        move |value| {
            let fields = value + offset;
            ((fields >> shift_i & mask_i) + (fields >> shift_j & mask_j) - bias).word() as i16
        }
    }
}
