//! Hadamard's bound in exact arithmetic.

use crate::bigint::{Int, sum_of_squares};
use crate::context::{Context, Meter};
use crate::error::Result;
use crate::matmul::Kernel;
use crate::matrix::{DenseMatrix, Entries, Slice, SparseMatrix};

fn squared_norm(kernel: Kernel, row: Slice<'_>) -> Int {
    if let Slice::Short { .. } = row {
        return squared_norm(kernel, Entries::from(row).all());
    } else if let Slice::Words { words, shift } = row {
        let values = words.iter().map(|word| word >> shift);
        let (all, sum) = kernel.vectorised(
            #[inline(always)]
            || {
                values.clone().fold((0, 0i64), |(all, sum), x| {
                    (all | x.unsigned_abs(), sum.wrapping_add(x.wrapping_mul(x)))
                })
            },
        );
        // A row has fewer than 2^32 entries.
        if all < 1 << 15 {
            return sum.into();
        } else if all < 1 << 47 {
            return values.map(|x| i128::from(x).pow(2)).sum::<i128>().into();
        }
    }
    sum_of_squares((0..row.len()).map(|j| row.view(j)))
}

/// The integer part of the product of the norms of the nonzero rows.
pub(crate) fn hadamard_bound(ctx: &Context, a: &DenseMatrix) -> Result<Int> {
    /// The norms of so many entries are multiplied in one task.
    const BAND_ENTRIES: usize = 1 << 12;
    let bits = if a.has_long_entries() {
        a.bits() as usize
    } else {
        0
    };
    let band = (BAND_ENTRIES / a.cols().max(1) / (1 + bits / 256)).max(1);
    let product = |first: usize| {
        let norms =
            (first..a.rows().min(first + band)).map(|i| squared_norm(Kernel::of(ctx), a.row(i)));
        Ok(norms.filter(|norm| !norm.is_zero()).product::<Int>())
    };
    if a.cols() == 0 {
        return Ok(Int::ONE);
    } else if a.rows() <= band {
        return Ok(product(0)?.sqrt());
    }
    let mut factors = ctx.map(a.rows() * a.cols(), (0..a.rows()).step_by(band), product)?;
    while factors.len() > 1 {
        factors = ctx.map(0, factors.chunks(2), |pair| Ok(pair.iter().product()))?;
    }
    Ok(factors[0].sqrt())
}

/// Hadamard's bound for the bits of any minor. On a mesh, that of the reduced matrix is several times
/// as large.
pub(crate) fn sparse_minor_bits(ctx: &Context, a: &SparseMatrix) -> Result<u64> {
    let (mut sixteenths, mut first, mut meter) = (0, 0, Meter::new(ctx));
    for row in a.positions().chunk_by(|a, b| a.0 == b.0) {
        let square = sum_of_squares((first..first + row.len()).map(|k| a.values().view(k)));
        meter.spend(row.len() * square.limbs())?;
        sixteenths += match square.limbs() {
            1 => square.pow(8).bits(),
            _ => 8 * square.bits(),
        };
        first += row.len();
    }
    Ok(sixteenths.div_ceil(16))
}
