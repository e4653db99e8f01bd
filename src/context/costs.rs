//! The cost model: about how many nanoseconds each primitive takes on one core.
//!
//! Operations compare these to choose a method, which changes the time only. The speed of the
//! microkernel comes from the table in `rates.rs`. The numbers here are for scalar code and passes over
//! memory, which differ little among processors.

use super::state::Context;

/// Rows and columns.
type Shape = (usize, usize);

/// What a residue modulo a narrow prime, or a digit in that base, holds.
pub(crate) const NARROW_PRIME_BITS: u64 = 12;
/// Word primes are below 2 to this power, so that 256 products fit two words.
pub(crate) const WORD_PRIME_BITS: u64 = 60;
/// The product of so many narrow primes fits a word, so one pass over long entries serves them all.
pub(crate) const PRIMES_PER_WORD: usize = 4;

/// One vector is multiplied modulo primes of this length, in strips of so many columns.
pub(crate) const STRIP_BITS: u64 = 28;
pub(crate) const STRIP_COLS: usize = 32;

/// Looking for the small primes of a number takes at least so long.
pub(crate) const TRIAL_DIVISION: f64 = 50_000.0;
/// Making a matrix sparse or dense, for each place.
pub(crate) const CONVERSION: f64 = 2.0;
/// A round of the sparse reduction, for each nonzero entry.
pub(crate) const SPARSE_ROUND: f64 = 1000.0;
/// A round on dense rows of 16 bits, for each place and pivot.
pub(crate) const DENSE_ROUND: f64 = 1.0 / 32.0;
/// A multiply-add in sparse rows with wide entries, for each product of two words.
pub(crate) const SPARSE_MULTIPLY_ADD: f64 = 30.0;

/// The shorter side and the number of places.
fn order_and_area((rows, cols): Shape) -> (f64, f64) {
    (rows.min(cols) as f64, rows as f64 * cols as f64)
}

/// A product of two integers of this length.
pub(crate) fn integer_product(bits: f64) -> f64 {
    let limbs = bits / 64.0;
    let subquadratic = match limbs < 3e4 {
        true => 12.0 * limbs.max(32.0).log2(),
        false => 300.0,
    };
    15.0 + limbs * (0.55 * limbs).min(subquadratic)
}

/// A multiply-add of integers of these lengths, by the schoolbook method.
pub(crate) fn multiply_add(a_bits: u64, b_bits: u64) -> f64 {
    3.0 + (a_bits / 64 + 1) as f64 * (b_bits / 64 + 1) as f64
}

/// A multiply-add modulo a number of this length, outside a matrix product.
pub(crate) fn multiply_add_modulo(bits: u64) -> f64 {
    match bits {
        ..=14 => 0.5,
        15..=62 => 4.0,
        _ => 15.0 + 2.0 * (bits.div_ceil(64) as f64).powi(2),
    }
}

/// A step of a row operation over Z with so many products of limbs.
#[inline]
pub(crate) fn row_step(limb_products: usize) -> usize {
    limb_products + if limb_products > 1 { 24 } else { 6 }
}

/// So many multiply-adds of the microkernel, in a product with many rows.
pub(crate) fn product(ctx: &Context, multiply_adds: f64) -> f64 {
    multiply_adds / ctx.rates().product
}

/// [`product`] with a few rows, or in a task of a parallel loop.
#[inline]
pub(crate) fn thin_product(ctx: &Context, multiply_adds: usize) -> usize {
    (multiply_adds as f64 / ctx.rates().thin_product) as usize
}

/// Reducing and eliminating a matrix of words modulo a narrow prime.
pub(crate) fn elimination(ctx: &Context, (rows, cols): Shape) -> f64 {
    let (short, long) = (rows.min(cols) as f64, rows.max(cols) as f64);
    let products = short * short * (long - short / 3.0) / 2.0;
    1000.0
        + 250.0 * short
        + 20.0 * rows as f64
        + 2.0 * short * long
        + products / ctx.rates().elimination
}

/// [`elimination`] modulo a number of this length.
pub(crate) fn elimination_modulo(ctx: &Context, shape: Shape, bits: u64) -> f64 {
    let ((order, area), digits) = (order_and_area(shape), bits.div_ceil(NARROW_PRIME_BITS));
    match bits {
        ..=14 => elimination(ctx, shape),
        15..=16 => elimination(ctx, shape) * 2.0,
        17..=62 => elimination(ctx, shape) * (digits * (digits + 1) / 2) as f64,
        _ => {
            let planes = (digits as f64).powi(2);
            area * (product(ctx, order / 3.0 * planes) + order.min(10.0) * (15.0 + planes / 25.0))
        }
    }
}

/// A product modulo a number of this length, by dot products of words and on the microkernel.
pub(crate) fn product_modulo(ctx: &Context, shape: [usize; 3], bits: u64) -> [f64; 2] {
    let ([rows, depth, cols], digits) = (shape.map(|x| x as f64), bits.div_ceil(NARROW_PRIME_BITS));
    let planes = match bits {
        ..=14 => 1.0,
        15..=16 => 2.0,
        _ => (digits * (digits + 1) / 2) as f64,
    };
    let padded = shape[2].next_multiple_of(32) as f64;
    let entries = rows * (depth + padded) + depth * padded;
    [
        0.5 * rows * depth * cols + 6.0 * rows * cols + 2.0 * depth * (rows + cols),
        3000.0
            + 60.0 * rows
            + entries * (1.0 + 0.6 * planes)
            + product(ctx, rows * depth * padded * planes),
    ]
}

/// The semi-echelon form over Q by the CRT, for an answer of this length.
pub(crate) fn semi_echelon_form(ctx: &Context, shape: Shape, bits: u64) -> f64 {
    let (area, primes) = (
        order_and_area(shape).1,
        (3 * bits + 50) as f64 / NARROW_PRIME_BITS as f64,
    );
    primes * (4.0 * elimination(ctx, shape) + 40.0 * area)
        + area * chinese_remainder(2.0 * bits as f64)
}

/// Berkowitz's algorithm on `n` rows with entries of `bits` bits on average, for an answer of
/// `answer_bits`. It takes powers of the leading blocks, whose entries have at most `leading_bits`.
pub(crate) fn berkowitz(n: usize, [bits, leading_bits]: [u64; 2], answer_bits: u64) -> f64 {
    if answer_bits < 128 {
        return 0.3 * (n as f64).powi(4);
    }
    let longer = (n as u64 * (bits.max(leading_bits) + 2) / 3).max(bits);
    let step = multiply_add(bits, longer)
        .min(integer_product(bits as f64) * longer as f64 / (bits + 2) as f64);
    (n as f64).powi(4) / 4.0 * (2.0 + step)
}

/// One bit of the characteristic polynomial of `n` rows with entries of `bits` bits, by word primes and
/// by narrow ones.
pub(crate) fn charpoly_bit(ctx: &Context, n: usize, bits: u64) -> [f64; 2] {
    let ([in_words, narrow], size) = (determinant_bit(ctx, n, bits), n as f64);
    let sequence = |bits| product_modulo(ctx, [n; 3], bits).map(|nanos| nanos + 200.0 * size);
    [
        in_words + sequence(WORD_PRIME_BITS)[0] / WORD_PRIME_BITS as f64,
        2.0 * narrow + sequence(NARROW_PRIME_BITS)[1] / NARROW_PRIME_BITS as f64,
    ]
}

/// The same from a Krylov sequence over Z, which leaves each narrow prime one elimination.
pub(crate) fn shared_charpoly_bit(ctx: &Context, n: usize) -> f64 {
    3.0 * elimination(ctx, (n, n)) / NARROW_PRIME_BITS as f64
}

/// A longer giant step would take over three times the memory of a matrix of words.
pub(crate) const MAX_POWER_BITS: u64 = 160;

/// A giant step is the power `count` of the power `base`, which is reached by squaring.
#[derive(Clone, Copy)]
pub(crate) struct Stride {
    pub base: usize,
    pub count: usize,
}

/// The best stride for Wiedemann's method on `n` dense rows with entries of `bits` bits, and its time for
/// a polynomial of this `degree` and `answer_bits`.
pub(crate) fn giant_steps(
    ctx: &Context,
    (n, bits): (usize, u64),
    (degree, answer_bits): (usize, u64),
) -> (Stride, f64) {
    let (size, order) = (n as f64, degree as f64);
    let primes = (answer_bits / STRIP_BITS + 1) as f64;
    let rate = ctx.rates().thin_product / if n <= 1000 { 5.0 } else { 10.0 };
    let power_bits = |steps: usize| bits + (steps as u64 - 1) * (answer_bits / degree as u64 + 1);
    let (mut stride, mut powering) = (Stride { base: 1, count: 1 }, 0.0);
    let mut best = (stride, f64::INFINITY);
    loop {
        let (base, steps) = (stride.base, stride.base * stride.count);
        let area = size * (n + steps).next_multiple_of(STRIP_COLS) as f64;
        let digits = (power_bits(steps) / STRIP_BITS + 1) as f64;
        let products = area * (digits + 8.0 + 2.0 * order / steps as f64) / rate;
        let recurrence = 3000.0 + order * (400.0 + order);
        let nanos = powering + 3.0 * area * digits + primes * (products + recurrence);
        if nanos < best.1 {
            best = (stride, nanos);
        }
        let longer = power_bits(steps + base);
        if longer > MAX_POWER_BITS || steps >= degree {
            return best;
        }
        let planes = (longer / NARROW_PRIME_BITS) as f64;
        let entry = if longer < 62 {
            stride.base *= 2;
            10.0
        } else {
            stride.count += 1;
            100.0 + 10.0 * planes
        };
        powering += 3000.0 + area * (entry + product(ctx, size * planes));
    }
}

/// The rank modulo 2, on rows of bits.
pub(crate) fn binary_rank(shape: Shape) -> f64 {
    let (order, area) = order_and_area(shape);
    area * order / 4000.0
}

/// The PLUQ in plain words modulo a number of `modulus_bits`, of entries of `bits` bits, and `count`
/// solutions with it.
pub(crate) fn word_pluq(shape: Shape, [bits, modulus_bits]: [u64; 2], count: usize) -> f64 {
    let ((order, area), limbs) = (order_and_area(shape), (bits / 64) as f64);
    let (sides, pivot) = (order * count as f64, 10.0 + 4.0 * modulus_bits as f64);
    let entries = (area + sides) * (20.0 + 0.5 * limbs);
    let products = order * (area / 2.0 - order * order / 6.0 + sides);
    5.0 * limbs + order * pivot + entries + 0.5 * products
}

/// Finding a word prime, and [`word_pluq`] modulo it for an `n x n` matrix.
fn word_prime(n: usize, bits: u64, count: usize) -> f64 {
    2000.0 + word_pluq((n, n), [bits, WORD_PRIME_BITS], count)
}

/// The local Smith form in plain words, modulo a number of this length.
pub(crate) fn word_smith_form(shape: Shape, is_power_of_two: bool, bits: u64) -> f64 {
    let step = match bits {
        _ if is_power_of_two => 0.15,
        ..=31 => 0.2,
        _ => 1.5,
    };
    let (order, area) = order_and_area(shape);
    area * (1.0 + order / 2.5 * step) + 4.0 * order * shape.0 as f64
}

/// The Howell form modulo a number of this length.
pub(crate) fn howell_form(ctx: &Context, shape: Shape, bits: u64) -> f64 {
    let planes = (bits.div_ceil(NARROW_PRIME_BITS) as f64).powi(2);
    let each = product(ctx, shape.1 as f64 * planes) + 30.0 * multiply_add_modulo(bits);
    order_and_area(shape).1 * each
}

/// Cutting a lattice of this shape down to the kernel of a map with `rank` columns, modulo a number
/// of this length.
pub(crate) fn kernel_of_map(shape: Shape, rank: usize, bits: u64) -> f64 {
    let steps = (shape.1 * rank) as f64 * (3 * rank + 8) as f64;
    steps * (20.0 + multiply_add_modulo(bits)) + 10.0 * order_and_area(shape).1
}

/// The length of the determinant of `n` random rows with entries of `bits` bits.
fn minor_bits(n: usize, bits: u64) -> f64 {
    n as f64 * (bits as f64 + (n as f64).max(1.0).log2() / 2.0)
}

/// Cramer's rule by fraction-free LU, for `count` right-hand sides and `n` rows of `bits` bits.
pub(crate) fn fraction_free_solve(n: usize, bits: u64, count: usize) -> f64 {
    let (minor, n) = (minor_bits(n, bits), n as f64);
    n.powi(3) * integer_product(minor / 3.0)
        + count as f64 * n * n * 2.0 * integer_product(minor / 1.5)
}

/// The fraction-free LU of a square matrix whose rows, or columns, have these ascending lengths.
pub(crate) fn fraction_free_lu(lengths: &[u64]) -> f64 {
    let (mut pivot, mut later) = (0, lengths.iter().sum::<u64>());
    let steps = lengths.iter().zip((1..lengths.len() as u64).rev());
    let step = |(&bits, left): (&u64, u64)| {
        (pivot, later) = (pivot + bits + 2, later - bits);
        (left * left) as f64 * (15.0 + 3.0 * multiply_add(pivot, pivot + later / left))
    };
    steps.map(step).sum()
}

/// Cramer's rule modulo word primes.
pub(crate) fn multimodular_solve(n: usize, bits: u64, count: usize) -> f64 {
    let minor = minor_bits(n, bits);
    let primes = minor / WORD_PRIME_BITS as f64 + 1.0;
    primes * word_prime(n, bits, count)
        + (count as f64 * n as f64 + 4.0) * (chinese_remainder(minor) + 100.0 * primes)
}

/// Putting together one integer of this length from its residues.
pub(crate) fn chinese_remainder(bits: f64) -> f64 {
    3.0 * integer_product(bits)
}

/// One bit of the determinant of `n` rows with entries of `bits` bits, by word primes and by narrow
/// ones.
pub(crate) fn determinant_bit(ctx: &Context, n: usize, bits: u64) -> [f64; 2] {
    let reducing = (n * n) as f64 * (bits / 64).min(1) as f64 * (10.0 + bits as f64 / 128.0);
    let narrow_prime = elimination(ctx, (n, n)) + reducing / PRIMES_PER_WORD as f64;
    [
        word_prime(n, bits, 0) / WORD_PRIME_BITS as f64,
        narrow_prime / NARROW_PRIME_BITS as f64,
    ]
}

/// So many `unknown` bits of that determinant, the quicker way.
pub(crate) fn determinant(ctx: &Context, n: usize, bits: u64, unknown: u64) -> f64 {
    let [in_words, in_kernel] = determinant_bit(ctx, n, bits);
    unknown as f64 * in_words.min(in_kernel)
}

/// The bound on a determinant from a Cholesky factor.
pub(crate) fn cholesky(ctx: &Context, n: usize) -> f64 {
    16.0 * elimination(ctx, (n, n))
}

/// An inverse modulo a narrow prime.
pub(crate) fn inverse(ctx: &Context, n: usize) -> f64 {
    3.0 * elimination(ctx, (n, n))
}

/// Adding residues to sums of `1 + limbs` words each, after a product of this `depth`.
pub(crate) fn residue_sums(ctx: &Context, n: usize, limbs: usize, depth: usize) -> f64 {
    (n * n) as f64 * (product(ctx, depth as f64) + 1.0 + 2.0 * limbs as f64)
}

/// What a step of lifting adds to its products, for `count` residuals of so many sums.
pub(crate) fn lifting_carries(count: usize, sums: usize) -> usize {
    count * sums + 500
}

/// One attempt at rational reconstruction, after so many steps that gave so many bits.
pub(crate) fn reconstruction(steps: usize, bits: f64) -> f64 {
    600.0 * steps as f64 + 250.0 * integer_product(bits / 2.0)
}

/// Lifting `count` solutions of `minor` bits, for a small matrix with `n` rows and so many digits.
pub(crate) fn lifting(ctx: &Context, (n, digits): (usize, f64), minor: f64, count: usize) -> f64 {
    let (n, count) = (n as f64, count as f64);
    let steps = minor / NARROW_PRIME_BITS as f64 + 4.0;
    let row_step = product(ctx, digits) + digits / n.max(1.0);
    10_000.0
        + steps * (2.0 * (800.0 + 3.0 * row_step) + count * row_step)
        + (count * n * 2.0 + 100.0) * integer_product(minor)
}

/// A multiply-add of a `minor` and an entry of so many bits, in a product that checks solutions.
pub(crate) fn check_of_entry(minor: f64, bits: u64) -> f64 {
    5.0 + minor * bits as f64 / 7000.0
}

/// Lifting `count` random solutions with fractions of `bits` bits, for an `n x n` matrix.
pub(crate) fn sampling(ctx: &Context, n: usize, count: usize, bits: u64) -> f64 {
    let (size, steps) = (n as f64, bits as f64 / 6.0 + 8.0);
    let solution = steps * size * (size / 10.0 + 4.0) + 2.0 * size * multiply_add_modulo(bits);
    50_000.0 + 2.0 * inverse(ctx, n) + count as f64 * solution
}

/// A Hermite form by lifting, for entries of this length.
pub(crate) fn lifted_hermite_form(shape: Shape, bits: usize) -> f64 {
    let ((order, area), digits) = (order_and_area(shape), (bits / 13 + 1) as f64);
    150_000.0 + area * (50.0 * digits + order * digits * digits / 8.0)
}

/// In Lübeck's algorithm on entries of `bits` bits, a valuation that has pivots, and a division of
/// the rows that are `left`.
pub(crate) fn luebeck_steps(ctx: &Context, shape: Shape, bits: u64, left: usize) -> [f64; 2] {
    let ((order, area), planes) = (order_and_area(shape), (bits / 12 + 1) as f64);
    let rows = ((left + shape.0) as f64 - order).max(4.0);
    [
        12.0 * elimination(ctx, shape) + area * (30.0 + 10.0 * planes) + 10_000.0,
        rows * shape.1 as f64 * (100.0 + planes * (5.0 + order / 40.0)) + 5000.0,
    ]
}

/// The local Smith form modulo a number of `modulus_bits`, from the Schur complement of so many `units`,
/// for entries of `bits` bits.
pub(crate) fn lifted_complement(
    ctx: &Context,
    shape: Shape,
    units: usize,
    [bits, modulus_bits]: [u64; 2],
) -> f64 {
    let rest = (shape.0 - units, shape.1 - units);
    let (count, (_, area)) = (rest.0.min(rest.1), order_and_area(shape));
    let [planes, steps] = [bits, modulus_bits].map(|bits| (bits / NARROW_PRIME_BITS + 1) as f64);
    let step =
        thin_product(ctx, count.max(8) * area as usize) as f64 + 8.0 * (count * units) as f64;
    let start = 20_000.0 + elimination(ctx, shape) + inverse(ctx, units) + 8.0 * planes * area;
    start + steps * (planes + 1.0) * step + 3.0 * elimination_modulo(ctx, rest, modulus_bits)
}

/// All divisors of a block that unimodular operations have left, were its rank full. The longest
/// entry of a row has `mean_bits` on average, and at most `most_bits`.
pub(crate) fn divisors_of_block(
    ctx: &Context,
    shape: Shape,
    mean_bits: f64,
    most_bits: usize,
) -> f64 {
    /// The bits of a row that its Cholesky bound gets rid of. The others cost determinants.
    const FORGIVEN_BITS: f64 = 16.0;
    let (order, area) = order_and_area(shape);
    // Those operations leave the determinant alone, so the entries say little about it.
    let determinant_bits = order * (8.0 + mean_bits / 8.0);
    let lifting = 0.1 * area * (1.0 + most_bits as f64 / 24.0) * determinant_bits;
    let primes = order * (mean_bits - FORGIVEN_BITS).max(0.0) / NARROW_PRIME_BITS as f64;
    // The passes of an elimination count only for a small block, whose determinant is seldom needed.
    200_000.0 + lifting + primes * thin_product(ctx, (area * order / 3.0) as usize) as f64
}
