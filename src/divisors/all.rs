//! All elementary divisors of a dense matrix `A`, proven.
//!
//! Take a nonsingular minor `M` of the size of the rank. The torsion of `A` is a subquotient of the
//! cokernel of `M`, so no other primes matter than those of `M`. A few random solves suggest the
//! largest divisor of `M`, as in Eberly, Giesbrecht and Villard, "On computing the determinant and
//! Smith form of an integer matrix" (2000). The cheapest of three proofs follows:
//!
//! - That multiple of `M^-1` is integral. Then its primes are all there are.
//! - The determinant of `M` is computed, from its triangular blocks if it has some. At the primes
//!   outside its quotient by the suggestion, the cokernel is cyclic.
//! - A short multiple of `M^-1` is integral but for one long cyclic summand.
//!
//! Where the cokernel is cyclic, gcds with other minors tell how much of it belongs to `A`. At the
//! other primes the local Smith form of `A` is computed.

use std::borrow::Cow;
use std::cell::OnceCell;

use super::chain::{Chain, valuation_sum};
use super::congruent::SharedResidues;
use super::cyclic::{CyclicGuess, short_part};
use super::long_rows::{WithoutLongRows, long_rows};
use super::precision::{Limit, Rank, local_smith_form};
use crate::bigint::{Int, gcd, gcd_with_all, lcm, part_coprime_to, valuation};
use crate::context::{Context, costs};
use crate::error::Result;
use crate::exact;
use crate::float::{hadamard_bits, sharp_determinant_bits};
use crate::lifting::{self, Basis, Sample, Solver, proven_basis};
use crate::matmul::{Modulus, multiply};
use crate::matrix::DenseMatrix;
use crate::modular::{Valuations, valuations};
use crate::multimodular::{FIRST_PRIME, absolute_determinant};
use crate::sparse::{diagonal_blocks, useful_triangular_blocks};

/// So many solves show the last so many divisors of the minor, at all but the smallest primes.
pub(super) const SAMPLES: usize = 2;
/// The sharp bound for a determinant gains at most so many bits a row.
const SHARP_BOUND_GAIN: u64 = 20;
/// Guessing a cyclic summand takes as long as so many products of its order, for each row.
const GUESS_PRODUCTS: f64 = 8.0;
/// Beside the sample and the proof, all divisors take about so many eliminations.
const OTHER_ELIMINATIONS: f64 = 10.0;
/// For a smaller matrix, the exponent is found from the inverse at once.
const MIN_SAMPLED_ORDER: usize = 33;

/// The nonzero elementary divisors, and a map that shows their long part.
pub(crate) struct Torsion {
    pub divisors: Vec<Int>,
    /// A factor of the last divisor that is coprime to its cofactor and to all others. It is 1
    /// unless the rows are independent.
    pub cyclic: Int,
    /// A few rows `x` with `x * A = 0` modulo `cyclic`, whose entries have no factor of it in common.
    pub relations: DenseMatrix,
}

/// How the suggestion is proven.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Proof {
    Exponent,
    /// The determinant has at most so many bits.
    Determinant(u64),
    Cyclic,
}

pub(super) struct Problem<'a> {
    a: &'a DenseMatrix,
    rank: usize,
    minor: Cow<'a, DenseMatrix>,
    /// The rows and columns of the minor, unless it is all of `a`.
    basis: Option<Basis>,
    prime: i64,
    sample: Sample,
    transposed_sample: OnceCell<Sample>,
}

pub(crate) fn torsion(ctx: &Context, a: &DenseMatrix) -> Result<Torsion> {
    torsion_within(ctx, a, u64::MAX)
}

/// [`torsion`] where the product of the divisors is known to have at most `product_bits` bits.
pub(super) fn torsion_within(ctx: &Context, a: &DenseMatrix, product_bits: u64) -> Result<Torsion> {
    let (problem, solver) = Problem::new(ctx, a)?;
    problem.solve_cheaply(ctx, solver, product_bits)
}

/// [`lifting::exponent`]. With all rows it is the last divisor, which may have a cheaper proof.
pub(crate) fn exponent(ctx: &Context, a: &DenseMatrix, rows: Option<usize>) -> Result<Option<Int>> {
    let n = a.rows();
    let is_last_divisor = n == a.cols() && rows.is_none_or(|rows| rows >= n);
    // A checkpoint names the steps of lifting.
    if is_last_divisor
        && n >= MIN_SAMPLED_ORDER
        && !ctx.is_distributed()
        && diagonal_blocks(ctx, a)?.is_none()
        && let Some(solver) = Solver::new(ctx, a, FIRST_PRIME, SAMPLES)?
    {
        let (mut problem, solver) = Problem::with_solver(ctx, a, Some(solver))?;
        return match problem.cheapest_proof(ctx, &solver, u64::MAX)? {
            Proof::Exponent => solver.exponent(ctx, a, Some(&problem.sample)).map(Some),
            proof => Ok(problem.solve(ctx, solver, proof)?.divisors.pop()),
        };
    }
    lifting::exponent(ctx, a, rows)
}

impl<'a> Problem<'a> {
    pub fn solve_cheaply(
        mut self,
        ctx: &Context,
        solver: Solver,
        product_bits: u64,
    ) -> Result<Torsion> {
        let proof = self.cheapest_proof(ctx, &solver, product_bits)?;
        self.solve(ctx, solver, proof)
    }

    pub fn new(ctx: &Context, a: &'a DenseMatrix) -> Result<(Self, Solver)> {
        let solver = (a.rows() == a.cols()).then(|| Solver::new(ctx, a, FIRST_PRIME, SAMPLES));
        Self::with_solver(ctx, a, solver.transpose()?.flatten())
    }

    /// `solver` is that of `a` at the first prime, if there is one.
    pub fn with_solver(
        ctx: &Context,
        a: &'a DenseMatrix,
        mut solver: Option<Solver>,
    ) -> Result<(Self, Solver)> {
        let (mut minor, mut basis, mut prime) = (Cow::Borrowed(a), None, FIRST_PRIME);
        if solver.is_none() {
            let found = basis.insert(proven_basis(ctx, a)?);
            (minor, prime) = (
                Cow::Owned(a.submatrix(ctx, found.rows(), found.cols())?),
                found.prime,
            );
            solver = Solver::new(ctx, &minor, prime, SAMPLES)?;
        }
        let solver = solver.expect("an invertible minor");
        let problem = Self {
            a,
            rank: minor.rows(),
            minor,
            basis,
            prime,
            sample: solver.sample(ctx, SAMPLES)?,
            transposed_sample: OnceCell::new(),
        };
        Ok((problem, solver))
    }

    fn cheapest_proof(
        &mut self,
        ctx: &Context,
        solver: &Solver,
        product_bits: u64,
    ) -> Result<Proof> {
        if let Some(determinant) = &self.sample.determinant {
            return Ok(Proof::Determinant(determinant.bits()));
        }
        let (n, minor, largest) = (self.rank, &*self.minor, &self.sample.denominator);
        let short = short_part(largest);
        let long = largest / &short;
        let second_bits = self.independent_part(ctx, &long)?.bits() - 1;
        let shape = (self.a.rows(), self.a.cols());
        let by_exponent = solver.exponent_nanos(ctx, minor, &self.sample)?
            + costs::elimination_modulo(ctx, shape, long.bits());
        let mut best = (by_exponent, Proof::Exponent);
        if long.limbs() > 1
            && let Some(check) = solver.size_check(ctx, minor, &self.sample, (&short, &long))?
        {
            let is_needed_anyway = self.a.rows() > n;
            let other_sample =
                solver.sample_nanos(ctx, &self.sample) / 2.0 * f64::from(!is_needed_anyway);
            let rest =
                costs::elimination_modulo(ctx, shape, second_bits) * f64::from(second_bits > 0);
            let guess = n as f64 * GUESS_PRODUCTS * costs::integer_product(long.bits() as f64);
            let by_summand = check.nanos(ctx) + other_sample + guess + rest;
            if by_summand < best.0 {
                best = (by_summand, Proof::Cyclic);
            }
        }
        let (entry_bits, known_bits) = (minor.bits(), largest.bits() + second_bits);
        let by_determinant =
            |bits: u64| costs::determinant(ctx, n, entry_bits, bits.saturating_sub(known_bits));
        let mut bits = hadamard_bits(ctx, minor)?;
        if let Some(size) =
            self.determinant_by_blocks(ctx, solver, by_determinant(bits).min(best.0))?
        {
            return Ok(Proof::Determinant(
                self.sample.determinant.insert(size).bits(),
            ));
        }
        let without_long_rows =
            self.without_long_rows(ctx, solver, by_determinant(bits).min(best.0))?;
        let (even, more_bits) =
            (without_long_rows.as_ref()).map_or((minor, 0), |b| (&b.matrix, b.more_bits));
        if without_long_rows.is_some() {
            bits = bits.min(hadamard_bits(ctx, even)?.saturating_add_signed(more_bits));
        }
        let sharpening = costs::cholesky(ctx, n);
        let at_best = by_determinant(bits.saturating_sub(SHARP_BOUND_GAIN * n as u64));
        if at_best + 2.0 * sharpening < best.0 && sharpening < by_determinant(bits) {
            bits = bits.min(sharp_determinant_bits(ctx, even)?.saturating_add_signed(more_bits));
        }
        // A proper minor may be larger than the product.
        if self.basis.is_none() {
            bits = bits.min(product_bits);
        }
        Ok(if by_determinant(bits) < best.0 {
            Proof::Determinant(bits)
        } else {
            best.1
        })
    }

    /// The size of the minor's determinant from its triangular blocks, if that takes under `nanos`.
    fn determinant_by_blocks(
        &self,
        ctx: &Context,
        solver: &Solver,
        nanos: f64,
    ) -> Result<Option<Int>> {
        let (minor, elimination) = (&*self.minor, |n| costs::elimination(ctx, (n, n)));
        let blocks = useful_triangular_blocks(ctx, minor)?;
        // A block takes as many eliminations of its own size as the whole would.
        let whole = nanos + solver.sample_nanos(ctx, &self.sample);
        let eliminations = whole / elimination(self.rank) + OTHER_ELIMINATIONS;
        let bits = if blocks.is_empty() { 0 } else { minor.bits() };
        let ways = |n| {
            [
                costs::fraction_free_solve(n, bits, 0),
                eliminations * elimination(n),
            ]
        };
        let all = blocks.iter().map(|block| ways(block.rows.len()));
        if blocks.is_empty() || all.map(|[exact, lifted]| exact.min(lifted)).sum::<f64>() >= nanos {
            return Ok(None);
        }
        let product = blocks.iter().try_fold(Int::ONE, |product, block| {
            let ([exact, lifted], block) = (ways(block.rows.len()), block.of(ctx, minor)?);
            Ok(match exact < lifted {
                true => product * exact::determinant(ctx, &block)?.abs(),
                false => product * torsion(ctx, &block)?.divisors.iter().product::<Int>(),
            })
        });
        product.map(Some)
    }

    /// The minor without its few long rows or columns, if that takes well under `nanos`.
    fn without_long_rows(
        &self,
        ctx: &Context,
        solver: &Solver,
        nanos: f64,
    ) -> Result<Option<WithoutLongRows>> {
        if !self.minor.has_long_entries() || nanos < costs::elimination(ctx, (self.rank, self.rank))
        {
            return Ok(None);
        }
        let (mut lines, mut long) = (Cow::Borrowed(&*self.minor), long_rows(&self.minor));
        if (1..=SAMPLES).contains(&long.len()) {
            return WithoutLongRows::of(ctx, &lines, &long, &self.sample);
        } else if long.is_empty() && solver.sample_nanos(ctx, &self.sample) < nanos {
            lines = Cow::Owned(self.minor.transposed(ctx)?);
            long = long_rows(&lines);
        }
        if long.is_empty() || solver.sample_nanos(ctx, &self.sample) * long.len() as f64 > nanos {
            return Ok(None);
        }
        let solver = Solver::new(ctx, &lines, self.prime, long.len())?;
        let sample = solver
            .expect("an invertible minor")
            .sample(ctx, long.len())?;
        WithoutLongRows::of(ctx, &lines, &long, &sample)
    }

    /// The part of `long` at which the two solutions look independent. It divides two divisors.
    fn independent_part(&self, ctx: &Context, long: &Int) -> Result<Int> {
        if long.limbs() <= 1 {
            return Ok(Int::ONE);
        }
        let sample = &self.sample;
        let pairing = multiply(ctx, &sample.numerators, &sample.weights.transposed(ctx)?)?;
        let at = |i, j| pairing.entry(i, j);
        Ok(long / gcd(long, &(at(0, 0) * at(1, 1) - at(0, 1) * at(1, 0))))
    }

    pub fn solve(self, ctx: &Context, solver: Solver, proof: Proof) -> Result<Torsion> {
        let mut chain = Chain::new(self.rank);
        let cyclic = match proof {
            _ if self.rank == 0 => Int::ONE,
            Proof::Exponent => {
                let exponent = solver.exponent(ctx, &self.minor, Some(&self.sample))?;
                self.eliminate_at(ctx, &mut chain, &exponent, true)?;
                Int::ONE
            }
            Proof::Determinant(bits) => {
                drop(solver);
                self.by_determinant(ctx, &mut chain, bits)?
            }
            Proof::Cyclic => match self.by_cyclic_summand(ctx, &mut chain, solver)? {
                Some(cyclic) => cyclic,
                None => {
                    self.by_determinant(ctx, &mut chain, sharp_determinant_bits(ctx, &self.minor)?)?
                }
            },
        };
        chain.multiply_last(self.rank.min(1), &cyclic);
        Ok(Torsion {
            divisors: chain.divisors(ctx)?,
            cyclic: if self.rank == self.a.rows() {
                cyclic
            } else {
                Int::ONE
            },
            relations: self.sample.numerators,
        })
    }

    fn transposed_sample(&self, ctx: &Context) -> Result<&Sample> {
        if let Some(sample) = self.transposed_sample.get() {
            return Ok(sample);
        }
        let solver = Solver::new(ctx, &self.minor.transposed(ctx)?, self.prime, SAMPLES)?;
        let solver = solver.expect("an invertible minor");
        let sample = solver.sample_like(ctx, SAMPLES, Some(&self.sample))?;
        Ok(self.transposed_sample.get_or_init(|| sample))
    }

    /// Finds the parts at the primes of `multiple`, which bounds each. It may be `sharp`.
    fn eliminate_at(
        &self,
        ctx: &Context,
        chain: &mut Chain,
        multiple: &Int,
        sharp: bool,
    ) -> Result<()> {
        let (a, rank, is_reached) = (self.a, self.rank, sharp && self.basis.is_none());
        let congruent = SharedResidues::new(a, multiple);
        chain.multiply_parts_of(ctx, a, vec![multiple.clone()], |base| {
            let exponent = valuation(multiple, base);
            let limit = if is_reached {
                Limit::Reached(exponent)
            } else {
                Limit::Each(exponent)
            };
            congruent.at(ctx, base, |a| {
                local_smith_form(ctx, a, base, Rank::Proven(rank), limit)
            })
        })
    }

    /// A divisor of the factor by which the minor's determinant exceeds the product of the divisors,
    /// and all of it at the primes where both samples have the whole cokernel.
    fn spurious_factor(&self, ctx: &Context) -> Result<Int> {
        let Some(basis) = &self.basis else {
            return Ok(Int::ONE);
        };
        let other_cols = self.a.submatrix(ctx, basis.rows(), basis.other_cols())?;
        let mut factor = index_of(ctx, &self.sample, &other_cols)?;
        if !basis.other_rows().is_empty() {
            let other_rows = self.a.submatrix(ctx, basis.other_rows(), basis.cols())?;
            factor *= index_of(
                ctx,
                self.transposed_sample(ctx)?,
                &other_rows.transposed(ctx)?,
            )?;
        }
        Ok(factor)
    }

    /// Returns the cyclic part, and leaves the others in `chain`. `None` if the guess is wrong.
    fn by_cyclic_summand(
        &self,
        ctx: &Context,
        chain: &mut Chain,
        solver: Solver,
    ) -> Result<Option<Int>> {
        let guess = CyclicGuess::new(ctx, &self.sample, self.transposed_sample(ctx)?)?;
        let check =
            solver.size_check(ctx, &self.minor, &self.sample, (&guess.scale, &guess.order))?;
        match check {
            Some(check) if solver.passes(ctx, &check, guess.correction.as_ref())? => {}
            _ => return Ok(None),
        }
        self.eliminate_at(ctx, chain, &guess.scale, false)?;
        Ok(Some(
            &guess.order / part_coprime_to(&self.spurious_factor(ctx)?, &guess.scale),
        ))
    }

    /// Returns the cyclic part, and leaves the others in `chain`.
    fn by_determinant(&self, ctx: &Context, chain: &mut Chain, bits: u64) -> Result<Int> {
        let sample = &self.sample;
        let determinant = match &sample.determinant {
            Some(determinant) => determinant.clone(),
            None => absolute_determinant(ctx, &self.minor, &self.known_divisor(ctx, bits)?, bits)?,
        };
        // A multiple of the product of the divisors of `a`, exact at the primes outside `doubtful`.
        let multiple = &determinant / self.spurious_factor(ctx)?;
        let mut doubtful = &determinant / &sample.denominator;
        if let Some(transposed) = self.transposed_sample.get() {
            doubtful *= &determinant / &transposed.denominator;
        }
        let cyclic = part_coprime_to(&multiple, &doubtful);
        let rest = multiple / &cyclic;
        let seen = &sample.denominator / part_coprime_to(&sample.denominator, &rest);
        let (a, rank, is_whole) = (self.a, self.rank, self.basis.is_none());
        chain.multiply_parts_of(ctx, a, vec![rest.clone(), seen], |base| {
            let sum = valuation(&rest, base);
            if is_whole {
                // A subgroup of the cokernel that has its whole order is the cokernel.
                let subgroup =
                    sampled_valuations(ctx, &sample.numerators, &sample.denominator, base)?;
                if subgroup
                    .as_ref()
                    .map_or(true, |counts| valuation_sum(counts) == sum)
                {
                    return Ok(subgroup);
                }
            }
            local_smith_form(ctx, a, base, Rank::Proven(rank), Limit::Sum(sum))
        })?;
        Ok(cyclic)
    }

    /// A divisor of the minor's determinant, as large as is cheap: each bit of it saves one in the
    /// CRT.
    fn known_divisor(&self, ctx: &Context, bits: u64) -> Result<Int> {
        let sample = &self.sample;
        let unknown = bits.saturating_sub(sample.denominator.bits());
        if costs::determinant(ctx, self.rank, self.minor.bits(), unknown) < costs::TRIAL_DIVISION {
            return Ok(sample.denominator.clone());
        }
        let few_columns = sample
            .numerators
            .columns(ctx, 0..self.rank.min(2 * SAMPLES))?;
        let mut chain = Chain::new(self.rank.max(SAMPLES));
        chain.multiply_parts(ctx, vec![sample.denominator.clone()], |base| {
            // At a long base, a few columns nearly always show as much as all.
            let columns = if base.limbs() > 1 {
                &few_columns
            } else {
                &sample.numerators
            };
            let subgroup = match sampled_valuations(ctx, columns, &sample.denominator, base)? {
                Ok(counts) => counts,
                factor => return Ok(factor),
            };
            // A small prime in every sampled divisor is likely to be in many more.
            if subgroup[1..].iter().sum::<usize>() == SAMPLES && base.bits() <= 16 {
                return local_smith_form(
                    ctx,
                    &*self.minor,
                    base,
                    Rank::Proven(self.rank),
                    Limit::Last(usize::MAX),
                );
            }
            Ok(Ok(subgroup))
        })?;
        Ok(lcm(&chain.product(), &sample.denominator))
    }
}

/// The positive valuations of the subgroup of the cokernel that some columns of a sample show.
fn sampled_valuations(
    ctx: &Context,
    numerators: &DenseMatrix,
    denominator: &Int,
    base: &Int,
) -> Result<Valuations> {
    let exponent = valuation(denominator, base);
    if exponent == 0 {
        return Ok(Ok(vec![0]));
    }
    // A pivot of the numerators of valuation `i` generates a cyclic group of order
    // `base^(exponent - i)`.
    let pivots = valuations(ctx, numerators, Modulus::new(base.clone(), exponent))?;
    Ok(pivots.map(|mut pivots| {
        pivots.resize(exponent + 1, 0);
        pivots.reverse();
        pivots
    }))
}

/// A divisor of the factor by which more columns shrink the gcd of the maximal minors, and all of
/// it at the primes where the sample's denominator has all of the minor's determinant.
///
/// Multiplying by the sample maps the cokernel to (Q/Z)^k, one to one at those primes.
fn index_of(ctx: &Context, sample: &Sample, columns: &DenseMatrix) -> Result<Int> {
    let images = multiply(ctx, &sample.numerators, columns)?;
    let entries = images.nonempty_rows().flat_map(|row| row.iter());
    Ok(&sample.denominator / gcd_with_all(ctx, &sample.denominator, entries)?)
}
