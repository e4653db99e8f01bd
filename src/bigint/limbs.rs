//! Schoolbook arithmetic on unsigned limbs, lowest first, without allocation.

/// `y += factor * x` on the limbs that both have; returns the carry.
#[inline(always)]
pub(crate) fn add_multiple(y: &mut [u64], x: &[u64], factor: u64) -> u64 {
    y.iter_mut().zip(x).fold(0, |carry, (y, &x)| {
        let sum = u128::from(x) * u128::from(factor) + u128::from(*y) + u128::from(carry);
        *y = sum as u64;
        (sum >> 64) as u64
    })
}

/// `y -= factor * x` on the limbs that both have; returns the borrow.
#[inline(always)]
pub(crate) fn sub_multiple(y: &mut [u64], x: &[u64], factor: u64) -> u64 {
    // y - p = !(!y + p), which keeps the carry chain as short as that of a sum.
    y.iter_mut().zip(x).fold(0, |carry, (y, &x)| {
        let sum = u128::from(x) * u128::from(factor) + u128::from(!*y) + u128::from(carry);
        *y = !(sum as u64);
        (sum >> 64) as u64
    })
}

/// The length of a number without leading zeros.
#[inline]
pub(crate) fn bits(limbs: &[u64]) -> u64 {
    let unused = limbs.last().map_or(0, |top| top.leading_zeros());
    64 * limbs.len() as u64 - u64::from(unused)
}

/// Negates in two's complement; returns whether all limbs are zero.
#[inline(always)]
pub(crate) fn negate(limbs: &mut [u64]) -> bool {
    let mut carry = true;
    for limb in limbs {
        (*limb, carry) = (!*limb).overflowing_add(carry.into());
    }
    carry
}

/// Shifts by less than a limb, and drops what leaves the top.
#[inline(always)]
pub(crate) fn shift_left(limbs: &mut [u64], shift: u32) {
    let mut below = 0u64;
    for limb in limbs {
        (*limb, below) = (*limb << shift | below.unbounded_shr(64 - shift), *limb);
    }
}

/// Shifts by less than a limb, with zeros from the top.
#[inline(always)]
pub(crate) fn shift_right(limbs: &mut [u64], shift: u32) {
    let mut above = 0u64;
    for limb in limbs.iter_mut().rev() {
        (*limb, above) = (*limb >> shift | above.unbounded_shl(64 - shift), *limb);
    }
}

/// The inverse modulo 2^64. An odd number is its own inverse modulo 8, and each Newton step doubles
/// the bits.
#[inline]
pub(crate) fn inverse_of_odd(odd: u64) -> u64 {
    (0..5).fold(odd, |x, _| {
        x.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(x)))
    })
}

/// A positive word, prepared for divisions by it (Möller and Granlund, "Improved division by
/// invariant integers", 2011).
#[derive(Clone, Copy)]
pub(crate) struct WordDivisor {
    /// Shifted until its top bit is set.
    normal: u64,
    shift: u32,
    reciprocal: u64,
}

impl WordDivisor {
    pub fn new(value: u64) -> Self {
        let shift = value.leading_zeros();
        let normal = value << shift;
        let reciprocal = (u128::MAX / u128::from(normal)) as u64;
        Self {
            normal,
            shift,
            reciprocal,
        }
    }

    pub fn value(self) -> u64 {
        self.normal >> self.shift
    }

    /// Quotient and remainder by `normal`, which must exceed `high`.
    #[inline(always)]
    fn divide(self, high: u64, low: u64) -> (u64, u64) {
        let both = u128::from(high) << 64 | u128::from(low);
        let estimate = (u128::from(high) * u128::from(self.reciprocal)).wrapping_add(both);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = low.wrapping_sub(quotient.wrapping_mul(self.normal));
        let over = u64::from(rest > estimate as u64).wrapping_neg();
        let quotient = quotient.wrapping_add(over);
        let rest = rest.wrapping_add(self.normal & over);
        if rest >= self.normal {
            (quotient + 1, rest - self.normal)
        } else {
            (quotient, rest)
        }
    }

    /// Quotient and remainder of `high * 2^64 + low`, for `high` below the divisor.
    #[inline(always)]
    pub fn div_rem(self, high: u64, low: u64) -> (u64, u64) {
        let high = high << self.shift | low.unbounded_shr(64 - self.shift);
        let (quotient, rest) = self.divide(high, low << self.shift);
        (quotient, rest >> self.shift)
    }

    /// The remainder of a product, one of whose factors is below the divisor.
    #[inline(always)]
    pub fn product(self, a: u64, b: u64) -> u64 {
        let product = u128::from(a) * u128::from(b);
        self.div_rem((product >> 64) as u64, product as u64).1
    }

    /// The remainder of a power of a residue.
    pub fn power(self, base: u64, exponent: u64) -> u64 {
        let bits = (0..u64::BITS - exponent.leading_zeros()).rev();
        bits.fold(1, |x, bit| match exponent >> bit & 1 {
            1 => self.product(self.product(x, x), base),
            _ => self.product(x, x),
        })
    }

    /// The remainder of a dot product of residues, for a divisor up to 2^60.
    #[inline(always)]
    pub fn dot(self, a: &[u64], b: &[u64]) -> u64 {
        /// So many products, and one more residue, fit two words.
        const PRODUCTS_PER_SUM: usize = 255;
        let (mut rest, mut start, len) = (0, 0, a.len().min(b.len()));
        while start < len {
            let end = len.min(start + PRODUCTS_PER_SUM);
            let pairs = a[start..end].iter().zip(&b[start..end]);
            let sum = pairs.fold(u128::from(rest), |sum, (&a, &b)| {
                sum + u128::from(a) * u128::from(b)
            });
            let mut high = (sum >> 64) as u64;
            if high >= self.value() {
                high = self.div_rem(0, high).1;
            }
            (rest, start) = (self.div_rem(high, sum as u64).1, end);
        }
        rest
    }
}

/// A positive number, prepared for Knuth's long division by it.
#[derive(Clone)]
pub(crate) struct LongDivisor {
    /// Shifted until the top bit is set.
    normal: Vec<u64>,
    shift: u32,
    top: WordDivisor,
}

impl LongDivisor {
    /// The last of the `limbs` must not be zero.
    pub fn new(mut limbs: Vec<u64>) -> Self {
        let last = limbs.len() - 1;
        let shift = limbs[last].leading_zeros();
        shift_left(&mut limbs, shift);
        Self {
            top: WordDivisor::new(limbs[last]),
            normal: limbs,
            shift,
        }
    }

    pub fn len(&self) -> usize {
        self.normal.len()
    }

    /// Leaves the remainder in the first `len` limbs, which is [`Self::len`], and the quotient in
    /// the others. That must fit them. A constant `len` lets the compiler unroll the loops.
    #[inline(always)]
    pub fn divide(&self, len: usize, limbs: &mut [u64]) {
        let normal = &self.normal[..len];
        shift_left(limbs, self.shift);
        for start in (0..limbs.len() - len).rev() {
            let (window, top) = limbs[start..=start + len].split_at_mut(len);
            let mut quotient = if top[0] < self.top.normal {
                self.top.divide(top[0], window[len - 1]).0
            } else {
                u64::MAX
            };
            // The estimate is at most two too large.
            let mut above = top[0].wrapping_sub(sub_multiple(window, normal, quotient));
            while above != 0 {
                quotient -= 1;
                above = above.wrapping_add(add_multiple(window, normal, 1));
            }
            top[0] = quotient;
        }
        shift_right(&mut limbs[..len], self.shift);
    }
}
