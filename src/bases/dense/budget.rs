//! How long exact elimination may run before lifting takes over. It changes the time only.

use crate::bigint::Int;
use crate::context::{Context, Meter};
use crate::error::Result;
use crate::matrix::{DenseMatrix, Slice};

/// What lifting takes for the smallest matrix, in nanoseconds like all work here.
const SETUP: usize = 400_000;
/// A multiply-add, apart from its products of limbs.
const STEP: usize = 6;
/// While entries stay short, the pace is likely to drop, so it may be this many times too slow.
const PATIENCE: usize = 8;

pub(super) struct Budget<'a> {
    meter: Meter<'a>,
    spent: usize,
    /// About what lifting would take.
    total: usize,
    /// The number of rows or pivots that the total is for.
    steps: usize,
    /// The limbs of the longest factor seen, and those of a factor that has not grown.
    longest: usize,
    short: usize,
}

impl<'a> Budget<'a> {
    pub fn endless(ctx: &'a Context) -> Self {
        let (meter, total) = (Meter::new(ctx), usize::MAX);
        Self {
            meter,
            spent: 0,
            total,
            steps: 1,
            longest: 0,
            short: 0,
        }
    }

    /// For rows of `width` entries that start with those of `a`.
    pub fn for_hermite(ctx: &'a Context, a: &DenseMatrix, width: usize) -> Result<Self> {
        let (steps, area) = (
            a.rows().min(a.cols()).max(1),
            a.rows().saturating_mul(a.cols()),
        );
        let bits = a.bits() as usize;
        let row_bits = |row: Slice<'_>| row.bits() as usize;
        let digits = a.nonempty_rows().map(row_bits).sum::<usize>() / a.rows().max(1) / 13 + 1;
        let per_entry = 50 * digits + steps.saturating_mul(digits * digits) / 8;
        let total = SETUP.saturating_add(area.saturating_mul(per_entry));
        let _ = width;
        Ok(Self {
            total,
            steps,
            short: bits / 32 + 1,
            ..Self::endless(ctx)
        })
    }

    #[inline]
    pub fn product(&mut self, a: &Int, b: &Int) -> Result<()> {
        self.longest = self.longest.max(b.limbs());
        self.pass(STEP + a.limbs() * b.limbs())
    }

    /// A look at so many entries.
    #[inline]
    pub fn pass(&mut self, entries: usize) -> Result<()> {
        self.spent += entries;
        self.meter.spend(entries)
    }

    /// Whether the work so far is more than the share of so many `steps`.
    pub fn is_spent(&self, steps: usize) -> bool {
        let share = self.total / self.steps * steps.min(self.steps);
        let patience = if self.longest > self.short {
            1
        } else {
            PATIENCE
        };
        self.spent
            > share
                .saturating_mul(patience)
                .min(self.total.saturating_mul(2))
    }
}
