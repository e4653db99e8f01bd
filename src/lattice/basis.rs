//! The reduction of Havas, Majewski and Matthews, "Extended gcd and Hermite normal form algorithms
//! via lattice basis reduction", Experimental Mathematics 7 (1998).
//!
//! It is LLL on the rows of `[A | I]` with the columns of `A` weighted ever more heavily. Rows
//! sink until they are in reversed echelon form. Those whose part in `A` has become zero gather at
//! the start, a basis of the kernel, and there the usual LLL goes on. No step is decided by the
//! Gram-Schmidt data of any other row, so only the kernel's are kept.
//!
//! The order of the steps and the rounding decide which of many valid answers comes out. They are
//! part of the interface.

use std::mem::swap;

use super::int::{Divisor, Int};
use super::vector::Vector;
use crate::{Context, Result};

/// The leading column of a zero row.
const NO_COLUMN: usize = usize::MAX;
/// In products of two limbs; a millisecond or less.
const WORK_BETWEEN_CHECKS: usize = 1 << 16;

/// Which of the algorithms runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// The Hermite form alone. The kernel has no bearing on it and is dropped.
    Form,
    /// The Hermite form and its transform.
    Transform,
    /// The same on one column, with no sign changed before the end.
    Gcd,
}

pub(super) struct Row {
    /// `transform * A`.
    pub image: Vector,
    pub transform: Vector,
    /// The first nonzero column of `image`.
    lead: usize,
    /// The Gram-Schmidt coefficient on each earlier kernel row `j`, times `gram[j + 1]`.
    lambda: Vector,
}

impl Row {
    fn find_lead(&mut self, start: usize) {
        let lead = (start..self.image.len()).find(|&j| !self.image[j].is_zero());
        self.lead = lead.unwrap_or(NO_COLUMN);
    }

    fn make_lead_positive(&mut self) {
        if self.image.get(self.lead).is_some_and(Int::is_negative) {
            self.image.negate();
            self.transform.negate();
            self.lambda.negate();
        }
    }
}

/// The Gram determinant of the first few kernel rows.
struct Gram {
    value: Int,
    divisor: Divisor,
}

impl From<Int> for Gram {
    fn from(value: Int) -> Self {
        let divisor = (&value).into();
        Self { value, divisor }
    }
}

struct Basis<'a> {
    ctx: &'a Context,
    goal: Goal,
    rows: Vec<Row>,
    /// One for each number of kernel rows, from none to all.
    gram: Vec<Gram>,
    scratch: [Int; 2],
    work: usize,
}

/// The reduced rows in echelon order. With [`Goal::Form`] the zero rows are left out.
pub(super) fn reduce(
    ctx: &Context,
    goal: Goal,
    images: impl ExactSizeIterator<Item = Vector>,
) -> Result<Vec<Row>> {
    let count = images.len();
    let mut basis = Basis {
        ctx,
        goal,
        rows: Vec::new(),
        gram: vec![Int::from(1).into()],
        scratch: Default::default(),
        work: 0,
    };
    for (index, image) in images.enumerate() {
        ctx.advance_untimed("reducing rows", index as f64 / count as f64)?;
        let mut row = Row {
            image,
            transform: match goal {
                Goal::Form => Vector::default(),
                _ => Vector::unit(index),
            },
            lead: 0,
            // A new unit vector is orthogonal to all that came before.
            lambda: Vector::zeros(basis.kernel_len()),
        };
        row.find_lead(0);
        if index + 1 == count && goal != Goal::Gcd {
            row.make_lead_positive();
        }
        basis.insert(row)?;
    }
    basis.rows.reverse();
    if let Some(first) = basis.rows.first_mut() {
        first.make_lead_positive();
    }
    Ok(basis.rows)
}

impl Basis<'_> {
    fn kernel_len(&self) -> usize {
        self.gram.len() - 1
    }

    fn insert(&mut self, row: Row) -> Result<()> {
        let mut k = self.rows.len();
        self.rows.push(row);
        while k < self.rows.len() {
            if self.rows[k].lead == NO_COLUMN && self.goal == Goal::Form {
                self.rows.remove(k);
                continue;
            }
            if self.rows[k].lead == NO_COLUMN && k == self.kernel_len() {
                self.extend_kernel()?;
            }
            if k == 0 {
                k = 1;
                continue;
            }
            let (lead_before, lead) = (self.rows[k - 1].lead, self.rows[k].lead);
            self.reduce_by(k, k - 1)?;
            if lead_before != NO_COLUMN && lead_before <= lead {
                self.rows.swap(k - 1, k);
                k -= 1;
            } else if k < self.kernel_len() && self.swap_if_shorter(k)? {
                k -= 1;
            } else {
                (0..k - 1).rev().try_for_each(|i| self.reduce_by(k, i))?;
                k += 1;
            }
        }
        Ok(())
    }

    /// Subtracts from row `k` the best multiple of the earlier row `i`.
    #[inline]
    fn reduce_by(&mut self, k: usize, i: usize) -> Result<()> {
        let (earlier, later) = self.rows.split_at_mut(k);
        let (row, by) = (&mut later[0], &mut earlier[i]);
        let q = if by.lead == NO_COLUMN {
            row.lambda[i].nearest_quotient(&self.gram[i + 1].value)
        } else {
            if self.goal != Goal::Gcd {
                by.make_lead_positive();
            }
            row.image[by.lead].nearest_quotient(&by.image[by.lead])
        };
        let mut work = 1;
        if !q.is_zero() {
            work += row.transform.sub_mul(&q, &by.transform, 0);
            work += row.lambda.sub_mul(&q, &by.lambda, 0);
            if by.lead == NO_COLUMN {
                row.lambda[i].sub_mul(&q, &self.gram[i + 1].value);
            } else {
                work += row.image.sub_mul(&q, &by.image, by.lead);
                row.find_lead(row.lead);
            }
        }
        self.spend(work)
    }

    /// Counts the row after the kernel as part of it, and gives every row its coefficient on it.
    fn extend_kernel(&mut self) -> Result<()> {
        let new = self.kernel_len();
        self.rows[new].image = Vector::default();
        for k in new..self.rows.len() {
            let (row, newest) = (&self.rows[k], &self.rows[new]);
            let mut product = row.transform.dot(&newest.transform);
            let [next, _] = &mut self.scratch;
            for j in 0..new {
                next.clear();
                next.add_mul(&self.gram[j + 1].value, &product);
                next.sub_mul(&row.lambda[j], &newest.lambda[j]);
                next.divide_exactly(&self.gram[j].divisor);
                swap(next, &mut product);
            }
            self.spend((row.transform.len() + new) * product.limbs().pow(2))?;
            if k == new {
                self.gram.push(product.into());
            } else {
                self.rows[k].lambda.push(product);
            }
        }
        Ok(())
    }

    /// Swaps the kernel rows `k - 1` and `k` unless Lovász's condition holds, with constant 3/4.
    fn swap_if_shorter(&mut self, k: usize) -> Result<bool> {
        let [before, old, after] = [k - 1, k, k + 1].map(|j| &self.gram[j]);
        let [x, y] = &mut self.scratch;
        let lambda = &self.rows[k].lambda[k - 1];
        x.clear();
        x.add_mul(&before.value, &after.value);
        x.add_mul(lambda, lambda);
        x.divide_exactly(&old.divisor);
        y.clear();
        y.add_mul(&4.into(), x);
        y.sub_mul(&3.into(), &old.value);
        if !y.is_negative() {
            return Ok(false);
        }
        let new = Gram::from(x.clone());
        let lambda = self.rows[k].lambda.pop().unwrap_or_default();
        for row in &mut self.rows[k + 1..] {
            let [first, second] = &mut row.lambda[k - 1..=k] else {
                unreachable!("the range has two entries");
            };
            x.clear();
            x.add_mul(&before.value, second);
            x.add_mul(&lambda, first);
            x.divide_exactly(&old.divisor);
            y.clear();
            y.add_mul(&after.value, first);
            y.sub_mul(&lambda, second);
            y.divide_exactly(&old.divisor);
            swap(first, x);
            swap(second, y);
        }
        let work = (self.rows.len() - k) * old.value.limbs().pow(2);
        self.gram[k] = new;
        self.rows.swap(k - 1, k);
        self.rows[k].lambda.push(lambda);
        self.spend(work).map(|()| true)
    }

    #[inline]
    fn spend(&mut self, work: usize) -> Result<()> {
        self.work += work;
        if self.work > WORK_BETWEEN_CHECKS {
            self.work = 0;
            self.ctx.check()?;
        }
        Ok(())
    }
}
