//! Products of long integers side by side: each vector lane multiplies its own pair in short digits.

use super::kernel::{Kernel, Quad, Quads};
use crate::context::Context;

const DIGIT_BITS: usize = 29;
/// So many products of digits and a carry fit a word.
const MAX_DIGITS: usize = 1 << (64 - 2 * DIGIT_BITS);
/// One factor of each product must be this short.
pub(crate) const MAX_LANE_FACTOR_BITS: u64 = (MAX_DIGITS * DIGIT_BITS) as u64;
/// So many digits of the left factor stay in registers, with as many sums.
const HELD: usize = 6;

pub(crate) const LANES: usize = 4;
const ZERO: Quad = [0; LANES];
const SHIFT: Quad = [DIGIT_BITS as u64; LANES];
const MASK: Quad = [(1 << DIGIT_BITS) - 1; LANES];

/// A natural number for each lane, as its limbs without leading zeros.
pub(crate) type Numbers<'a> = [&'a [u64]; LANES];

/// The same as digits. The last is not zero in all lanes.
#[derive(Default, PartialEq)]
pub(crate) struct Four(Vec<Quad>);

impl Four {
    fn trimmed(mut digits: Vec<Quad>) -> Self {
        while digits.pop_if(|digit| *digit == ZERO).is_some() {}
        Self(digits)
    }

    /// Becomes one of the `others`, in every lane.
    pub fn repeat(&mut self, others: &Self, lane: usize) {
        self.0.clear();
        (self.0).extend(others.0.iter().map(|digit| [digit[lane]; LANES]));
    }

    /// The length of one of the numbers.
    pub fn bits(&self, lane: usize) -> u64 {
        let top = self.0.iter().rposition(|digit| digit[lane] != 0);
        top.map_or(0, |k| {
            (k * DIGIT_BITS) as u64 + u64::from(self.0[k][lane].ilog2()) + 1
        })
    }

    fn may_multiply(&self, other: &Self) -> bool {
        self.0.len().min(other.0.len()) <= MAX_DIGITS
    }
}

/// The arithmetic on [`Four`]s, and its working memory.
pub(crate) struct Lanewise {
    kernel: Kernel,
    limbs: Vec<Quad>,
    sums: Vec<Quad>,
}

impl Lanewise {
    pub fn new(ctx: &Context) -> Self {
        let (kernel, limbs, sums) = (Kernel::of(ctx), Vec::with_capacity(32), Vec::new());
        Self {
            kernel,
            limbs,
            sums,
        }
    }

    /// At least so many `bits` of the numbers, from bit `first` on.
    pub fn four(&mut self, numbers: Numbers<'_>, (first, bits): (u64, u64)) -> Four {
        let (first, count) = (first as usize, (bits as usize).div_ceil(DIGIT_BITS));
        let mut digits = Vec::with_capacity(count);
        self.kernel.with_quads(
            #[inline(always)]
            |q| {
                let limbs = transposed(q, &mut self.limbs, numbers, first + count * DIGIT_BITS);
                for k in 0..count {
                    digits.push(q.and(word_at(q, limbs, first + k * DIGIT_BITS), MASK));
                }
            },
        );
        Four::trimmed(digits)
    }

    /// The products, modulo a power of two with at least so many `bits`. `None` if both are too long.
    pub fn product(&mut self, x: &Four, y: &Four, bits: u64) -> Option<Four> {
        x.may_multiply(y).then_some(())?;
        let count = (bits as usize).div_ceil(DIGIT_BITS);
        let mut digits = Vec::with_capacity(count);
        self.kernel.with_quads(
            #[inline(always)]
            |q| {
                let mut sum = ZERO;
                for &next in sums_of_products(q, &mut self.sums, (&x.0, &y.0), count) {
                    sum = q.add(next, q.shift_right(sum, SHIFT));
                    digits.push(q.and(sum, MASK));
                }
            },
        );
        Some(Four::trimmed(digits))
    }

    /// Whether the products are these numbers. It also says no if both factors are too long.
    #[inline]
    pub fn is_product(&mut self, x: &Four, y: &Four, numbers: Numbers<'_>) -> bool {
        let count = (x.0.len() + y.0.len()).next_multiple_of(2);
        let bits = count * DIGIT_BITS;
        if !x.may_multiply(y) || numbers.iter().any(|limbs| limbs.len() > bits / 64 + 1) {
            return false;
        }
        self.kernel.with_quads(
            #[inline(always)]
            |q| {
                let limbs = transposed(q, &mut self.limbs, numbers, bits);
                let sums = sums_of_products(q, &mut self.sums, (&x.0, &y.0), count);
                let (mut high, mut differing) = (ZERO, ZERO);
                for (k, pair) in sums.as_chunks::<2>().0.iter().enumerate() {
                    let low = q.add(pair[0], q.shift_right(high, SHIFT));
                    high = q.add(pair[1], q.shift_right(low, SHIFT));
                    let both = q.or(q.and(low, MASK), q.shift_left(high, SHIFT));
                    differing = q.or(
                        differing,
                        q.xor(both, word_at(q, limbs, 2 * k * DIGIT_BITS)),
                    );
                }
                let differing = q.and(differing, q.or(MASK, q.shift_left(MASK, SHIFT)));
                q.or(differing, word_at(q, limbs, bits)) == ZERO
            },
        )
    }
}

/// The first `len` items of a buffer that only grows.
#[inline(always)]
fn room(buffer: &mut Vec<Quad>, len: usize) -> &mut [Quad] {
    if buffer.len() < len {
        buffer.resize(len, ZERO);
    }
    &mut buffer[..len]
}

/// The limbs up to that with bit number `last`, and one more.
#[inline(always)]
fn transposed<'a>(
    q: Quads,
    buffer: &'a mut Vec<Quad>,
    numbers: Numbers<'_>,
    last: usize,
) -> &'a [Quad] {
    let limbs = room(buffer, last / 64 + 2);
    let [a, b, c, d] = numbers.map(|number| number.as_chunks().0);
    let (squares, mut done) = (limbs.as_chunks_mut().0.iter_mut(), 0);
    for (square, (((&a, &b), &c), &d)) in squares.zip(a.iter().zip(b).zip(c).zip(d)) {
        (*square, done) = (q.transposed([a, b, c, d]), done + LANES);
    }
    for (k, limb) in limbs.iter_mut().enumerate().skip(done) {
        *limb = numbers.map(|number| number.get(k).copied().unwrap_or(0));
    }
    limbs
}

/// The 64 bits from number `first` on.
#[inline(always)]
fn word_at(q: Quads, limbs: &[Quad], first: usize) -> Quad {
    let (low, high, shift) = (limbs[first / 64], limbs[first / 64 + 1], first as u64 % 64);
    q.or(
        q.shift_right(low, [shift; LANES]),
        q.shift_left(high, [64 - shift; LANES]),
    )
}

/// The first `count` sums of products of digits, without any carry.
#[inline(always)]
fn sums_of_products<'a>(
    q: Quads,
    buffer: &'a mut Vec<Quad>,
    (x, y): (&[Quad], &[Quad]),
    count: usize,
) -> &'a [Quad] {
    let sums = room(buffer, count + HELD);
    sums[..count.min(y.len())].fill(ZERO);
    sums[count.min(x.len() + y.len())..count].fill(ZERO);
    for (first, digits) in (0..count).step_by(HELD).zip(x.chunks(HELD)) {
        let x: [Quad; HELD] = std::array::from_fn(|k| *digits.get(k).unwrap_or(&ZERO));
        let (lower, upper) = sums[first..].split_at_mut(y.len().min(count - first));
        let mut open = [ZERO; HELD];
        for (sum, &y) in lower.iter_mut().zip(y) {
            *sum = q.add(q.add(*sum, open[0]), q.times_low_halves(x[0], y));
            for k in 1..HELD {
                open[k - 1] = q.add(open[k], q.times_low_halves(x[k], y));
            }
        }
        // Earlier digits have not come this far.
        upper[..HELD].copy_from_slice(&open);
    }
    &sums[..count]
}
