//! Dixon's lifting step: one more p-adic digit of the solutions of `X * A = d * B`.
//!
//! J. D. Dixon, "Exact solution of linear equations using p-adic expansions", Numer. Math. 40
//! (1982). Here `A`, `B`, `d` and the residual are all held as digits in base p, so that a step is
//! two products of short integers whatever the size of the entries. On lifting by matrix products,
//! see Chen and Storjohann, "A BLAS based C library for exact linear algebra on integer matrices"
//! (2005).

use super::tails::{LongEntries, digits_of};
use crate::bigint::Int;
use crate::context::{Context, costs};
use crate::error::{Error, Result};
use crate::float::hadamard_bits;
use crate::matmul::{DigitMatrix, Kernel, ModMatrix, Modulus, Radix, TILE_COLS, TILE_ROWS};
use crate::matrix::{DenseMatrix, Entries, ShortPlusLong};
use crate::modular::inverse_modulo_prime;

/// Planes from this one on reach no digit for so many steps. A single right-hand side meets them
/// only that often, with enough digits to fill the microkernel.
const DELAY: usize = TILE_ROWS;
/// With fewer digits in a matrix, all of it is in the first caches anyway.
const MIN_DELAYED_DIGITS: usize = 1 << 15;

/// A matrix whose leading square is invertible modulo p, prepared for lifting.
pub(crate) struct Lifter {
    pub(super) radix: Radix,
    pub(super) rows: usize,
    pub(super) cols: usize,
    /// The first so many columns belong to the leading square: all of it, unless other processes
    /// hold the rest.
    pivots: usize,
    /// Each column's absolute values sum to less than 2 to this power.
    pub(super) norm_bits: u64,
    /// No minor has more bits.
    pub(super) minor_bits: u64,
    pub(super) planes: usize,
    /// The hash of the matrix, if other processes may share the right-hand sides.
    pub(super) fingerprint: Option<u128>,
    matrix: DigitMatrix,
    /// The planes from [`DELAY`] on, if `matrix` ends there.
    upper: Option<DigitMatrix>,
    long: LongEntries,
    inverse: DigitMatrix,
}

impl Lifter {
    /// Prepares `a`, unless its leading square is singular modulo `prime`.
    pub fn new(ctx: &Context, a: &DenseMatrix, prime: i64) -> Result<Option<Self>> {
        let square = (a.rows() < a.cols())
            .then(|| a.columns(ctx, 0..a.rows()))
            .transpose()?;
        let residues = ModMatrix::of(ctx, Modulus::new(prime, 1), square.as_ref().unwrap_or(a))?;
        drop(square);
        let inverse = inverse_modulo_prime(ctx, residues)?;
        inverse
            .map(|inverse| Self::with_inverse(ctx, a, inverse))
            .transpose()
    }

    /// Takes the `inverse` of the leading square modulo the prime.
    pub fn with_inverse(ctx: &Context, a: &DenseMatrix, inverse: ModMatrix) -> Result<Self> {
        let radix = Radix::new(ctx, inverse.modulus().value.word().expect("a short prime"));
        Self::with_part_of_inverse(
            ctx,
            a,
            radix,
            (radix.pack_residues(ctx, inverse)?, a.rows()),
        )
    }

    /// Prepares the columns `a` of a matrix that is spread over processes. The first so many belong
    /// to the invertible square, and `inverse` has the columns of its inverse with their numbers.
    pub fn with_part_of_inverse(
        ctx: &Context,
        a: &DenseMatrix,
        radix: Radix,
        (inverse, pivots): (DigitMatrix, usize),
    ) -> Result<Self> {
        let ShortPlusLong { short, bits, long } = ShortPlusLong::of(ctx, a)?;
        let (rows, planes) = (short.all_rows(ctx)?, radix.digits_for(bits));
        let digits = planes.saturating_mul(a.rows() * a.cols());
        let ((matrix, planes), upper) = if planes >= 2 * DELAY && digits >= MIN_DELAYED_DIGITS {
            let [lower, upper] = radix.pack_in_two(ctx, &rows, [DELAY, planes])?;
            ((lower, planes), Some(upper))
        } else {
            (radix.pack(ctx, &rows, bits)?, None)
        };
        let longest = long.iter().map(|(.., x)| x.bits()).fold(bits, u64::max);
        let long = LongEntries::new(ctx, radix, &long)?;
        require_room(
            radix,
            a.rows().saturating_mul(planes).saturating_add(long.digits),
            "A",
        )?;
        Ok(Self {
            radix,
            rows: a.rows(),
            cols: a.cols(),
            pivots,
            norm_bits: norm_bits(a.rows(), longest),
            minor_bits: hadamard_bits(ctx, a)?,
            planes,
            fingerprint: ctx.fingerprint(&|hasher| a.describe(hasher)),
            matrix,
            upper,
            long,
            inverse,
        })
    }

    /// By Cramer's rule, no integral solution has more bits.
    pub(super) fn longest_integral_solution(&self, b: &DenseMatrix) -> u64 {
        self.minor_bits + norm_bits(self.rows, b.bits())
    }

    pub(super) fn into_inverse(self) -> DigitMatrix {
        self.inverse
    }

    /// About how long a step takes for this many right-hand sides.
    pub(super) fn step_nanos(&self, ctx: &Context, count: usize) -> usize {
        let sums = self.cols * (self.planes + 1) + self.long.digits / 4;
        costs::thin_product(ctx, self.multiply_adds(count)) + costs::lifting_carries(count, sums)
    }

    fn multiply_adds(&self, count: usize) -> usize {
        let upper = |upper: &DigitMatrix| upper.multiply_adds(count * DELAY) / DELAY;
        self.matrix.multiply_adds(count)
            + self.upper.as_ref().map_or(0, upper)
            + self.inverse.multiply_adds(count)
    }

    /// About how long it takes to lift an inverse with entries of this length.
    pub(super) fn inverse_nanos(&self, ctx: &Context, bits: u64) -> f64 {
        let steps = self.radix.digits_for(bits) * self.step_nanos(ctx, self.rows);
        // With so many rows the products are not thin.
        costs::product(ctx, steps as f64 * ctx.rates().thin_product)
    }
}

/// A sum of `rows` numbers of `bits` bits is below 2 to this power.
fn norm_bits(rows: usize, bits: u64) -> u64 {
    bits + u64::from(rows.next_power_of_two().ilog2())
}

/// The residual sums products of digits from two sources, each of which may fill half a word.
fn require_room(radix: Radix, products: usize, name: &'static str) -> Result<()> {
    if products > radix.max_products() / 2 {
        return Err(Error::argument(name, "has entries too long for lifting"));
    }
    Ok(())
}

/// Replaces the entries of some rows at this process's pivots by their entries at all pivots.
pub(crate) type Gather<'a> = &'a dyn Fn(&mut Vec<i32>) -> Result<()>;

/// The state of lifting some rows of right-hand sides together.
pub(crate) struct Lift<'a> {
    lifter: &'a Lifter,
    /// The digits of `d`.
    scale: &'a [i32],
    /// For each row, the planes of its right-hand side.
    targets: Vec<i32>,
    target_planes: usize,
    /// For each row, planes of `(x * A - d * b) / p^steps`, without the planes of `d * b` to come.
    residuals: Vec<i64>,
    /// For each row, what the long entries have still to add to them.
    tails: Vec<i64>,
    /// For each step from `first_kept` on, the digits of all rows.
    digits: Vec<i32>,
    first_kept: usize,
    pub steps: usize,
    /// The steps whose digits have met the upper planes.
    settled: usize,
    /// False once a column outside the leading square has shown that a row has no solution.
    pub solvable: Vec<bool>,
    sums: Vec<i64>,
    /// Room for the products with the upper planes, zero between steps.
    products: Vec<i64>,
    remainders: Vec<i32>,
}

impl<'a> Lift<'a> {
    pub fn new(
        ctx: &Context,
        lifter: &'a Lifter,
        b: &DenseMatrix,
        scale: &'a [i32],
    ) -> Result<Self> {
        let (count, cols, radix) = (b.rows(), lifter.cols, lifter.radix);
        let target_planes = radix.digits_for(b.bits());
        require_room(radix, target_planes.min(scale.len()), "B")?;
        let mut targets = ctx.zeroed(count * target_planes * cols)?;
        for (i, planes) in targets
            .chunks_mut((target_planes * cols).max(1))
            .enumerate()
        {
            radix.split(ctx, b.row(i), target_planes, planes)?;
        }
        Ok(Self {
            lifter,
            scale,
            targets,
            target_planes,
            residuals: ctx.zeroed(count * residual_len(lifter))?,
            tails: ctx.zeroed(count * lifter.long.room())?,
            digits: Vec::new(),
            first_kept: 0,
            steps: 0,
            settled: 0,
            solvable: vec![true; count],
            sums: ctx.zeroed(count * digits_len(lifter))?,
            products: Vec::new(),
            remainders: ctx.with_capacity((count * lifter.rows).max(cols))?,
        })
    }

    /// The steps after which [`Self::is_exact`] holds for integral solutions of this length.
    pub fn steps_for(&self, bits: u64) -> usize {
        self.lifter.radix.digits_for(bits).max(self.feeding_steps())
            + self.lifter.planes.max(self.lifter.long.planes)
    }

    fn feeding_steps(&self) -> usize {
        self.scale.len() + self.target_planes - 1
    }

    /// Whether the digits so far are all of row `i`: its residual is zero, which is the proof.
    pub fn is_exact(&self, i: usize) -> bool {
        let (len, room) = (residual_len(self.lifter), self.lifter.long.room());
        self.steps >= self.feeding_steps()
            && (self.settled..self.steps).all(|step| self.digits(step, i).iter().all(|&x| x == 0))
            && self.residuals[i * len..][..len].iter().all(|&x| x == 0)
            && self.tails[i * room..][..room].iter().all(|&x| x == 0)
    }

    pub fn is_finished(&self) -> bool {
        (0..self.solvable.len()).all(|i| !self.solvable[i] || self.is_exact(i))
    }

    pub fn step(&mut self, ctx: &Context) -> Result<()> {
        self.step_together(ctx, &|_| Ok(()))
    }

    /// A step of all processes that hold columns of the matrix.
    pub fn step_together(&mut self, ctx: &Context, gather: Gather<'_>) -> Result<()> {
        ctx.check()?;
        self.subtract_rhs(ctx);
        self.for_each_tail(|long, step, _, tails, residual| long.drain(step, tails, residual));
        let (lifter, count) = (self.lifter, self.solvable.len());
        let (rank, radix) = (lifter.rows, lifter.radix);
        let start = self.digits.len();
        ctx.grow(&mut self.digits, count * rank)?;
        self.digits.resize(start + count * rank, 0);

        let (remainders, pivots) = (&mut self.remainders, lifter.pivots);
        let reduce = |rows: &[i64], stride: usize, remainders: &mut Vec<i32>| {
            remainders.resize(count * pivots, 0);
            for (row, remainders) in rows
                .chunks(stride)
                .zip(remainders.chunks_mut(pivots.max(1)))
            {
                radix.remainders(&row[..pivots], remainders);
            }
            gather(remainders)
        };
        reduce(&self.residuals, residual_len(lifter), remainders)?;
        if remainders.iter().any(|&x| x != 0) {
            remainders.iter_mut().for_each(|x| *x = -*x);
            self.sums.fill(0);
            let mut sums: Vec<_> = self.sums.chunks_mut(digits_len(lifter)).collect();
            lifter
                .inverse
                .apply_by_columns(ctx, remainders, rank, &mut sums)?;
            reduce(&self.sums, digits_len(lifter), remainders)?;
            let digits = &mut self.digits[start..];
            digits.copy_from_slice(remainders);
            let mut residuals: Vec<_> = self.residuals.chunks_mut(residual_len(lifter)).collect();
            lifter
                .matrix
                .apply_by_columns(ctx, digits, rank, &mut residuals)?;
        }
        self.apply_delayed_planes(ctx)?;
        self.for_each_tail(|long, step, digits, tails, residual| {
            long.multiply(Kernel::of(ctx), step, digits, tails);
            long.drain(step, tails, residual);
            long.advance(step, tails);
        });
        self.divide_residuals();
        self.steps += 1;
        Ok(())
    }

    /// Adds the products with the upper planes, once the digits up to this step fill the
    /// microkernel.
    fn apply_delayed_planes(&mut self, ctx: &Context) -> Result<()> {
        let lifter = self.lifter;
        let count = self.solvable.len();
        let waiting = self.steps + 1 - self.settled;
        let Some(upper) = &lifter.upper else {
            self.settled += 1;
            return Ok(());
        };
        if waiting * count < DELAY {
            return Ok(());
        }
        let digits = &self.digits[(self.settled - self.first_kept) * count * lifter.rows..];
        self.settled += waiting;
        let residuals = self.residuals.chunks_mut(residual_len(lifter));
        if waiting == 1 {
            let mut rows: Vec<_> = residuals
                .map(|row| &mut row[DELAY * lifter.cols..])
                .collect();
            return upper.apply_by_columns(ctx, digits, lifter.rows, &mut rows);
        }
        let len = (lifter.planes - DELAY) * lifter.cols;
        let stride = len.next_multiple_of(TILE_COLS);
        self.products.resize(waiting * count * stride, 0);
        let mut rows: Vec<_> = self.products.chunks_mut(stride).collect();
        upper.apply_by_columns(ctx, digits, lifter.rows, &mut rows)?;
        Kernel::of(ctx).vectorised(
            #[inline(always)]
            || {
                for (i, residual) in residuals.enumerate() {
                    for age in 0..waiting {
                        let products = &mut rows[(waiting - 1 - age) * count + i][..len];
                        for (sum, product) in residual[(DELAY - age) * lifter.cols..]
                            .iter_mut()
                            .zip(products)
                        {
                            *sum += std::mem::take(product);
                        }
                    }
                    if !self.solvable[i] {
                        residual.fill(0);
                    }
                }
            },
        );
        Ok(())
    }

    /// Visits the step's digits, if there are any yet, the tails and the residual of each open row.
    fn for_each_tail(
        &mut self,
        visit: impl Fn(&LongEntries, usize, &[i32], &mut [i64], &mut [i64]),
    ) {
        let (long, rank) = (&self.lifter.long, self.lifter.rows);
        let rows = self
            .tails
            .chunks_mut(long.room().max(1))
            .zip(self.residuals.chunks_mut(residual_len(self.lifter)));
        for (i, (tails, residual)) in rows.enumerate().filter(|&(i, _)| self.solvable[i]) {
            let digits = self
                .digits
                .get(((self.steps - self.first_kept) * self.solvable.len() + i) * rank..);
            visit(
                long,
                self.steps,
                digits.unwrap_or_default(),
                tails,
                residual,
            );
        }
    }

    /// Subtracts this step's plane of `d * b`.
    fn subtract_rhs(&mut self, ctx: &Context) {
        let (cols, step) = (self.lifter.cols, self.steps);
        let planes = (step + 1).saturating_sub(self.scale.len())..self.target_planes.min(step + 1);
        let residuals = self.residuals.chunks_mut(residual_len(self.lifter));
        Kernel::of(ctx).vectorised(
            #[inline(always)]
            || {
                for (i, residual) in residuals.enumerate().filter(|&(i, _)| self.solvable[i]) {
                    for plane in planes.clone() {
                        let factor = i64::from(self.scale[step - plane]);
                        let target =
                            &self.targets[(i * self.target_planes + plane) * cols..][..cols];
                        for (sum, &digit) in residual.iter_mut().zip(target) {
                            *sum -= factor * i64::from(digit);
                        }
                    }
                }
            },
        );
    }

    fn divide_residuals(&mut self) {
        let lifter = self.lifter;
        let (cols, end) = (lifter.cols, (lifter.planes + 1) * lifter.cols);
        self.remainders.resize(cols, 0);
        let remainders = &mut self.remainders[..];
        for (residual, solvable) in self
            .residuals
            .chunks_mut(residual_len(lifter))
            .zip(&mut self.solvable)
        {
            let (lowest, higher) = residual.split_at_mut(cols);
            lifter.radix.carry(lowest, remainders, higher);
            debug_assert!(remainders[..lifter.pivots].iter().all(|&x| x == 0));
            residual.copy_within(cols..end, 0);
            residual[end - cols..end].fill(0);
            if remainders[lifter.pivots..].iter().any(|&x| x != 0) {
                *solvable = false;
                residual.fill(0);
            }
        }
    }

    /// The digits of row `i` that `step` found.
    pub fn digits(&self, step: usize, i: usize) -> &[i32] {
        let rank = self.lifter.rows;
        &self.digits[((step - self.first_kept) * self.solvable.len() + i) * rank..][..rank]
    }

    /// Drops the digits that no later step needs, for a caller that wants only the proof.
    pub fn forget_digits(&mut self) {
        let steps = self.settled - self.first_kept;
        self.digits
            .drain(..steps * self.solvable.len() * self.lifter.rows);
        self.first_kept = self.settled;
    }

    /// All rows of `factor` times the solution, modulo `p^steps`; zeros where there is none.
    pub fn scaled_rows(&self, ctx: &Context, factor: &Int, steps: usize) -> Result<Vec<Int>> {
        const RUN: usize = 256;
        assert_eq!(self.first_kept, 0, "digits were forgotten");
        let (radix, rank) = (self.lifter.radix, self.lifter.rows);
        let (factor, len) = (digits_of(ctx, radix, factor)?, self.solvable.len() * rank);
        let runs = ctx.map(
            len.saturating_mul(steps * steps) / 32,
            (0..len).step_by(RUN),
            |start| {
                let planes = self
                    .digits
                    .chunks(len)
                    .take(steps)
                    .map(|plane| &plane[start..len.min(start + RUN)]);
                Ok(radix
                    .scale(ctx, &planes.collect::<Vec<_>>(), &factor)?
                    .into_integers())
            },
        )?;
        let entries = runs.into_iter().flatten().enumerate();
        Ok(entries
            .map(|(k, x)| {
                if self.solvable[k / rank] {
                    x
                } else {
                    Int::ZERO
                }
            })
            .collect())
    }

    /// Row `i` of the solution modulo `p^steps`, or zeros if it has none.
    pub fn row(&self, ctx: &Context, i: usize, steps: usize) -> Result<Entries> {
        let steps = if self.solvable[i] { steps } else { 0 };
        let planes: Vec<_> = (0..steps).map(|step| self.digits(step, i)).collect();
        self.lifter.radix.join(ctx, &planes, self.lifter.rows)
    }
}

/// One plane more than the matrix has, for the carry, and room for the product's padding.
fn residual_len(lifter: &Lifter) -> usize {
    (lifter.planes + 1) * lifter.cols + TILE_COLS
}

fn digits_len(lifter: &Lifter) -> usize {
    lifter.pivots.max(1).next_multiple_of(TILE_COLS)
}
