//! Large dense matrices that are read again instead of kept.

use std::cell::{Cell, OnceCell};

use super::all::Problem;
use super::chain::Chain;
use super::pieces::BlockDiagonal;
use super::precision::{Limit, Operand, Rank, first_precision, local_smith_form};
use super::{divisors_of_pieces, elementary_divisors, p_part, p_part_of_operand};
use crate::bigint::{Int, is_prime, valuation};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::float::log_norms;
use crate::lifting::{self, Solver, guess_short_inverse};
use crate::matmul::{ModMatrix, Modulus};
use crate::matrix::{DenseMatrix, Matrix, Rereadable, Slice, Work};
use crate::modular::{Valuations, Whole, inverse_modulo_prime, valuations, valuations_of_residues};
use crate::multimodular::{FIRST_PRIME, ShortInverse};

/// Below this, memory does not matter and a second reading would.
const MIN_ENTRIES: usize = if cfg!(test) { 400 } else { 1 << 23 };

/// [`p_part`], and whether the matrix is zero. The first precision is nearly always enough, and needs
/// only residues.
pub(crate) fn p_part_by_rereading(
    ctx: &Context,
    a: &dyn Rereadable,
    p: &Int,
    rank: Option<usize>,
    max_exponent: Option<usize>,
) -> Result<(Option<Vec<usize>>, bool)> {
    let bound = max_exponent
        .filter(|_| rank.is_some())
        .unwrap_or(usize::MAX);
    if rank != Some(0) && is_prime(ctx, p)? {
        let precision = first_precision(ctx, p, bound.saturating_add(1));
        let first = first_valuations(ctx, a, Modulus::new(p.clone(), precision))?;
        if let Some((shape, counts)) = first {
            let a = Reread {
                source: a,
                shape,
                first: Cell::new(Some((precision, counts))),
                whole: OnceCell::new(),
            };
            return Ok((p_part_of_operand(ctx, &a, p, rank, max_exponent)?, false));
        }
    }
    let a = a.whole(ctx)?;
    Ok((p_part(ctx, &a, p, rank, max_exponent)?, a.is_zero()))
}

/// The shape and the valuations. `None`, mostly after a few rows, if the matrix is small, mostly
/// zero or has long entries.
fn first_valuations(
    ctx: &Context,
    a: &dyn Rereadable,
    modulus: Modulus,
) -> Result<Option<((usize, usize), Valuations)>> {
    let (mut residues, mut nonzero) = (None, 0);
    let is_complete = a.scan(ctx, &mut |rows, row: Slice<'_>| {
        let (cols, expected) = (row.len(), rows.unwrap_or(0));
        let residues = residues.get_or_insert_with(|| ModMatrix::empty(ctx, modulus.clone(), cols));
        let height = rows.unwrap_or(cols);
        let most = Work::Streaming.most_nonzeros(ctx, (residues.rows(), cols), true) as usize;
        let is_sparse = nonzero < most && residues.rows() > height / 16;
        let is_long = matches!(row, Slice::Big(_));
        if height.saturating_mul(cols) < MIN_ENTRIES || is_sparse || is_long {
            return Ok(false);
        } else if nonzero < 2 * most + cols {
            nonzero += row.count_nonzero();
        }
        residues.push_row(ctx, expected, row)?;
        Ok(true)
    })?;
    let Some(residues) = residues.filter(|_| is_complete && nonzero > 0) else {
        return Ok(None);
    };
    let shape = (residues.rows(), residues.cols());
    Ok(Some((
        shape,
        valuations_of_residues(ctx, &Whole, residues)?,
    )))
}

/// A matrix whose lowest valuations are known. Any further question reads it whole.
struct Reread<'a> {
    source: &'a dyn Rereadable,
    shape: (usize, usize),
    /// The precision, and the valuations below it.
    first: Cell<Option<(usize, Valuations)>>,
    whole: OnceCell<DenseMatrix>,
}

impl Reread<'_> {
    fn read(&self, ctx: &Context) -> Result<&DenseMatrix> {
        if let Some(a) = self.whole.get() {
            return Ok(a);
        }
        let a = read_again(ctx, self.source, self.shape)?;
        Ok(self.whole.get_or_init(|| a))
    }
}

fn read_again(ctx: &Context, a: &dyn Rereadable, shape: (usize, usize)) -> Result<DenseMatrix> {
    match a.whole(ctx)? {
        Matrix::Dense(a) if a.shape() == shape => Ok(a),
        _ => Err(Error::argument("A", "changed while it was in use")),
    }
}

impl Operand for Reread<'_> {
    fn whole(&self) -> Option<&DenseMatrix> {
        self.whole.get()
    }

    fn shape(&self) -> (usize, usize) {
        self.shape
    }

    fn valuations(&self, ctx: &Context, modulus: Modulus) -> Result<Valuations> {
        match self.first.take() {
            Some((precision, first)) if precision == modulus.exponent => Ok(first),
            _ => valuations(ctx, self.read(ctx)?, modulus),
        }
    }

    fn rank(&self, ctx: &Context, _: usize) -> Result<usize> {
        lifting::rank(ctx, self.read(ctx)?)
    }
}

/// [`elementary_divisors`]. If a short multiple of the inverse is integral, that is proven while the
/// matrix is out of memory.
pub(crate) fn divisors_by_rereading(ctx: &Context, source: &dyn Rereadable) -> Result<Vec<Int>> {
    let matrix = source.whole(ctx)?;
    let n = matrix.rows();
    let pieces = BlockDiagonal::of(ctx, &matrix, Work::Lifting)?;
    let is_large = n == matrix.cols() && n * n >= MIN_ENTRIES;
    let a = match &pieces.blocks[..] {
        [(_, std::borrow::Cow::Borrowed(a))] if is_large && a.bits() < 32 && source.is_quick() => {
            *a
        }
        _ => return divisors_of_pieces(ctx, pieces),
    };
    let Some(inverse) =
        inverse_modulo_prime(ctx, ModMatrix::of(ctx, Modulus::new(FIRST_PRIME, 1), a)?)?
    else {
        return divisors_in_memory(ctx, a, None);
    };
    let guess = guess_short_inverse(ctx, a, &inverse)?;
    let Some((largest, bits)) = guess.filter(|&(_, bits)| bits <= ShortInverse::BITS) else {
        return divisors_in_memory(ctx, a, Some(Solver::from_inverse(ctx, a, inverse)?));
    };
    let log_norm = log_norms(ctx, a)?.into_iter().fold(0.0, f64::max);
    drop(pieces);
    drop(matrix);

    let x = ShortInverse::new(ctx, (source, n), inverse, (&largest, bits))?;
    let is_proven = x.map_or(Ok(false), |x| x.is_exact(ctx, source, log_norm))?;
    let a = read_again(ctx, source, (n, n))?;
    if !is_proven {
        return elementary_divisors(ctx, &a.into());
    }
    let mut chain = Chain::new(n);
    chain.multiply_parts(ctx, vec![largest.clone()], |base| {
        let limit = Limit::Reached(valuation(&largest, base));
        local_smith_form(ctx, &a, base, Rank::Proven(n), limit)
    })?;
    chain.divisors(ctx)
}

/// The divisors of a matrix in memory, with the solver at the first prime if there is one.
fn divisors_in_memory(ctx: &Context, a: &DenseMatrix, solver: Option<Solver>) -> Result<Vec<Int>> {
    let (problem, solver) = Problem::with_solver(ctx, a, solver)?;
    Ok(problem.solve_cheaply(ctx, solver, u64::MAX)?.divisors)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::matrix::Scanner;
    use crate::random::Random;
    use crate::testing::{big, from_fn, naive_p_part, planted, random_matrix};

    impl Rereadable for DenseMatrix {
        fn whole(&self, _: &Context) -> Result<Matrix> {
            Ok(self.clone().into())
        }

        fn scan(&self, _: &Context, take: Scanner<'_>) -> Result<bool> {
            (self.nonempty_rows()).try_fold(true, |goes_on, row| Ok(goes_on && take(None, row)?))
        }

        fn is_quick(&self) -> bool {
            true
        }
    }

    /// Counts how often it is read whole, and how often scanned.
    struct Counted(DenseMatrix, Cell<[usize; 2]>);

    impl Rereadable for Counted {
        fn whole(&self, ctx: &Context) -> Result<Matrix> {
            self.1.update(|[whole, scans]| [whole + 1, scans]);
            Rereadable::whole(&self.0, ctx)
        }

        fn scan(&self, ctx: &Context, take: Scanner<'_>) -> Result<bool> {
            self.1.update(|[whole, scans]| [whole, scans + 1]);
            self.0.scan(ctx, take)
        }

        fn is_quick(&self) -> bool {
            true
        }
    }

    fn with_last(n: usize, last: &[i64]) -> Vec<Int> {
        let ones = std::iter::repeat_n(1, n - last.len());
        ones.chain(last.iter().copied()).map(big).collect()
    }

    #[test]
    fn a_p_part_reads_the_whole_only_if_divisors_are_left() {
        let (ctx, mut random) = (&Context::default(), Random::new(1));
        for (shape, divisors, reads) in [
            ((40, 40), with_last(40, &[2, 6, 48]), [0, 1]),
            ((50, 40), with_last(40, &[4]), [0, 1]),
            ((40, 40), with_last(40, &[2, 1 << 30]), [1, 1]),
            ((40, 45), with_last(38, &[2, 8]), [1, 1]),
            ((9, 9), with_last(9, &[2]), [1, 1]),
        ] {
            let a = Counted(planted(&mut random, shape, &divisors, 4), Cell::default());
            let part = |rank, most| p_part_by_rereading(ctx, &a, &big(2), rank, most).unwrap().0;
            let (expected, rank) = (Some(naive_p_part(&divisors, &big(2))), Some(divisors.len()));
            assert_eq!((part(None, None), a.1.get()), (expected.clone(), reads));
            assert_eq!(part(rank, Some(30)), expected);
            assert_eq!([part(rank, Some(0)), part(Some(41), None)], [None, None]);
        }
    }

    #[test]
    fn all_divisors_are_found_with_a_short_inverse_and_without() {
        let (ctx, mut random) = (&Context::default(), Random::new(2));
        let mut proofs = 0;
        for round in 0..40 {
            let last = [&[][..], &[2, 6, 360], &[8191], &[5791], &[3, 3 << 12]][round % 5];
            let (n, is_singular) = (60 + 7 * round, round % 7 == 6);
            let divisors = with_last(n - usize::from(is_singular), last);
            let a = planted(&mut random, (n, n), &divisors, 4 + round % 8);
            let a = Counted(a, Cell::default());
            assert_eq!(divisors_by_rereading(ctx, &a), Ok(divisors));
            proofs += usize::from(a.1.get()[0] == 2);
        }
        assert!(proofs >= 10, "{proofs}");
        let a = random_matrix(&mut random, 50, 50, 5);
        let expected = elementary_divisors(ctx, &a.clone().into());
        assert_eq!(divisors_by_rereading(ctx, &a), expected);
    }

    /// Two rows are chosen so that the samples, whose weights are known, all miss a factor 2.
    #[test]
    fn a_wrong_guess_is_not_taken_for_the_largest_divisor() {
        let (ctx, n) = (&Context::default(), 300);
        let mut random = Random::new(8);
        let weights = Vec::from_iter((0..8 * n).map(|_| random.within(16)));
        let parities = |i: usize| Vec::from_iter((0..8).map(|k| weights[k * n + i] & 1));
        let pairs = (0..n).flat_map(|i| (0..i).map(move |j| (i, j)));
        let (i, j) = { pairs }
            .find(|&(i, j)| parities(i) == parities(j))
            .unwrap();
        // Modulo 2, the only relation between the rows is that these two are equal.
        let b = planted(&mut random, (n, n), &with_last(n, &[]), 8);
        let a = from_fn(n, n, |row, col| match row == i {
            true => b.entry(i, col) * 2 + b.entry(j, col),
            false => b.entry(row, col),
        });
        let residues = ModMatrix::of(ctx, Modulus::new(FIRST_PRIME, 1), &a).unwrap();
        let inverse = inverse_modulo_prime(ctx, residues).unwrap().unwrap();
        let guess = guess_short_inverse(ctx, &a, &inverse).unwrap().unwrap();
        let a = Counted(a, Cell::default());
        assert_eq!(divisors_by_rereading(ctx, &a), Ok(with_last(n, &[2])));
        assert!(guess.0.is_one() && a.1.get()[0] == 2);
    }
}
