//! How long exact elimination may run before lifting takes over. It changes the time only.

use crate::bigint::Int;
use crate::context::{Context, Meter, costs};
use crate::error::Result;
use crate::float::hadamard_bits;
use crate::matrix::DenseMatrix;

/// Up to this rank, and up to the second with entries of a byte, lifting does not pay.
const SMALL_RANKS: [usize; 2] = [12, 24];
/// The matrix collapses if at most one row in so many needs a gcd.
const ROWS_PER_GCD: usize = 4;

pub(super) struct Budget<'a> {
    meter: Meter<'a>,
    spent: usize,
    /// About what lifting would take for each pivot, and how many there can be.
    share: usize,
    rank: usize,
    pub gcds: usize,
    /// Pivots other than 1 that needed no gcd.
    pub plain_pivots: usize,
}

impl<'a> Budget<'a> {
    pub fn endless(ctx: &'a Context) -> Self {
        Self {
            meter: Meter::new(ctx),
            spent: 0,
            share: usize::MAX,
            rank: 1,
            gcds: 0,
            plain_pivots: 0,
        }
    }

    pub fn of(ctx: &'a Context, a: &DenseMatrix) -> Result<Self> {
        let rank = a.rows().min(a.cols());
        let mut bits =
            a.nonempty_rows().map(|row| row.bits()).sum::<u64>() / a.rows().max(1) as u64;
        if rank <= SMALL_RANKS[usize::from(bits <= 8)] {
            return Ok(Self::endless(ctx));
        } else if a.has_long_entries() {
            // A long column makes every row long, but adds its length to a minor only once.
            bits = bits.min(hadamard_bits(ctx, a)? / rank as u64);
        }
        let share = costs::lifted_hermite_form((a.rows(), a.cols()), bits as usize) as usize / rank;
        Ok(Self {
            share,
            rank,
            ..Self::endless(ctx)
        })
    }

    pub fn is_endless(&self) -> bool {
        self.share == usize::MAX
    }

    #[inline]
    pub fn product(&mut self, a: &Int, b: &Int) -> Result<()> {
        self.pass(costs::row_step(a.limbs() * b.limbs()))
    }

    /// Charges for a look at so many entries.
    #[inline]
    pub fn pass(&mut self, entries: usize) -> Result<()> {
        self.spent += entries;
        self.meter.spend(entries)
    }

    /// Whether the work is more than the share of so many `rows`. A collapse to many pivots above 1
    /// may go on: its entries stay short, and its exponent would make lifting slow.
    pub fn is_spent(&self, rows: usize) -> bool {
        let collapses = self.gcds * ROWS_PER_GCD <= rows;
        let allowed = self.share.saturating_mul(rows.min(self.rank));
        match collapses {
            true => self.plain_pivots * 2 < rows.min(self.rank) && self.spent / 4 > allowed,
            // Each row costs more than the last, so the first get less than their share.
            false => self.spent > allowed / self.rank * rows.min(self.rank),
        }
    }
}
