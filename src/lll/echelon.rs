//! The reduction of Havas, Majewski and Matthews, "Extended gcd and Hermite normal form algorithms
//! via lattice basis reduction", Experimental Mathematics 7 (1998).
//!
//! It is LLL on the rows of `[A | I]` with the columns of `A` weighted ever more heavily. Rows
//! sink until they are in reversed echelon form. One whose part in `A` has become zero sinks past
//! all of them into the kernel, where the usual LLL goes on. No step is decided by the
//! Gram-Schmidt data of any other row, so only the kernel's are kept.
//!
//! The order of the steps and the rounding decide which of many valid answers comes out. They are
//! part of the interface.

use super::delta::Delta;
use super::integral::{Combination, ExactBasis};
use crate::context::{Context, Meter};
use crate::error::Result;
use crate::exact::IntRow;

/// Which of the algorithms runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// The Hermite form alone. The kernel has no bearing on it and is dropped.
    Form,
    /// The Hermite form and its transform.
    Transform,
    /// Both for one column, with no sign changed before the end.
    Gcd,
}

/// `form = transform * A`. Zero rows of the form are empty.
pub(super) struct Reduced {
    pub form: Vec<IntRow>,
    pub transform: Vec<IntRow>,
}

struct Row {
    image: IntRow,
    /// The first nonzero column of `image`, or its length.
    lead: usize,
    transform: Combination,
}

impl Row {
    fn find_lead(&mut self) {
        let zeros = self.image[self.lead..].iter().take_while(|x| x.is_zero());
        self.lead += zeros.count();
    }

    #[inline(always)]
    fn make_lead_positive(&mut self) {
        if self.image.get(self.lead).is_some_and(|x| x.is_negative()) {
            self.image.negate();
            self.transform.negate();
        }
    }
}

struct Echelon<'a> {
    meter: Meter<'a>,
    goal: Goal,
    /// The nonzero rows, by falling leading column.
    rows: Vec<Row>,
    kernel: ExactBasis,
}

/// Reduces the matrix with these rows, which all have one length.
pub(super) fn reduce(
    ctx: &Context,
    goal: Goal,
    images: impl ExactSizeIterator<Item = IntRow>,
) -> Result<Reduced> {
    let count = images.len();
    let mut echelon = Echelon {
        meter: Meter::new(ctx),
        goal,
        rows: Vec::new(),
        kernel: ExactBasis::new(Delta::fraction(3, 4)),
    };
    for (index, image) in images.enumerate() {
        ctx.advance_untimed("reducing rows", index as f64 / count as f64)?;
        let mut row = Row {
            image,
            lead: 0,
            transform: match goal {
                Goal::Form => Combination::default(),
                _ => echelon.kernel.unit(index),
            },
        };
        row.find_lead();
        if index + 1 == count && goal != Goal::Gcd {
            row.make_lead_positive();
        }
        echelon.insert(row)?;
    }
    let Echelon {
        mut rows, kernel, ..
    } = echelon;
    rows.iter_mut().for_each(Row::make_lead_positive);
    let rows = rows.into_iter().rev();
    let (mut form, mut transform): (Vec<_>, Vec<_>) =
        rows.map(|row| (row.image, row.transform.factors)).unzip();
    form.resize(count, IntRow::default());
    transform.extend(kernel.rows.into_iter().rev().map(|row| row.factors));
    Ok(Reduced { form, transform })
}

impl Echelon<'_> {
    fn insert(&mut self, row: Row) -> Result<()> {
        let mut k = self.rows.len();
        self.rows.push(row);
        while let Some(row) = self.rows.get(k) {
            if row.lead == row.image.len() {
                let zero = self.rows.remove(k).transform;
                if self.goal != Goal::Form {
                    let mut others: Vec<_> =
                        self.rows.iter_mut().map(|row| &mut row.transform).collect();
                    self.kernel.insert(&mut self.meter, zero, &mut others)?;
                    k = 0;
                }
            } else if k > 0 && self.rows[k - 1].lead <= row.lead {
                self.reduce_by(k, k - 1)?;
                self.rows.swap(k - 1, k);
                k -= 1;
            } else {
                (0..k).rev().try_for_each(|i| self.reduce_by(k, i))?;
                self.kernel
                    .reduce(&mut self.meter, &mut self.rows[k].transform)?;
                k += 1;
            }
        }
        Ok(())
    }

    /// Makes row `k` as small as possible in the leading column of the earlier row `i`.
    #[inline]
    fn reduce_by(&mut self, k: usize, i: usize) -> Result<()> {
        let (earlier, later) = self.rows.split_at_mut(k);
        let (row, by) = (&mut later[0], &mut earlier[i]);
        if self.goal != Goal::Gcd {
            by.make_lead_positive();
        }
        let q = row.image[by.lead].nearest_quotient(&by.image[by.lead]);
        let mut work = 1;
        if !q.is_zero() {
            work += row.transform.sub_mul(&q, &by.transform);
            work += row.image.sub_mul(&q, &by.image, by.lead);
            row.find_lead();
        }
        self.meter.spend(work)
    }
}
