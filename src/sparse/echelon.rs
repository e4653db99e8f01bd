//! The Hermite form of sparse rows, whose pivots need not be units.
//!
//! Each row in turn is cleared by the pivot rows so far, with Euclid's algorithm where a pivot does
//! not divide. Entries can explode that way, so the work has a budget.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem::{replace, take};

use super::vector::Vector;
use crate::bigint::{Int, bezout};
use crate::context::{Context, Meter};
use crate::error::Result;

/// A row that is worked on from left to right.
struct Sweep<'a> {
    meter: Meter<'a>,
    modulus: Option<&'a Int>,
    values: Vec<Int>,
    is_pending: Vec<bool>,
    pending: BinaryHeap<Reverse<u32>>,
    work: usize,
}

impl Sweep<'_> {
    /// Subtracts `factor` times the entries of `row` from column `first` on.
    fn subtract(&mut self, factor: &Int, row: &Vector, first: usize) -> Result<()> {
        for (j, value) in row.iter().filter(|(j, _)| *j >= first) {
            self.values[j].sub_mul(factor, &value);
            if !replace(&mut self.is_pending[j], true) {
                self.pending.push(Reverse(j as u32));
            }
            self.work += 1 + factor.limbs() * value.limbs() / 8;
            self.meter.spend(factor.limbs() * value.limbs())?;
        }
        Ok(())
    }

    fn add(&mut self, row: &Vector) -> Result<()> {
        self.subtract(&(-1).into(), row, 0)
    }

    /// Takes out the first nonzero entry.
    fn pop(&mut self) -> Option<(usize, Int)> {
        loop {
            let j = self.pending.pop()?.0 as usize;
            self.is_pending[j] = false;
            let value = take(&mut self.values[j]);
            let value = self
                .modulus
                .map_or_else(|| value.clone(), |m| value.mod_floor(m));
            if !value.is_zero() {
                return Some((j, value));
            }
        }
    }

    /// Takes out all entries, and puts `lead` before them.
    fn drain(&mut self, lead: Option<(usize, Int)>) -> Vector {
        let entries = lead.into_iter().chain(std::iter::from_fn(|| self.pop()));
        entries.map(|(j, x)| (j, Cow::Owned(x))).collect()
    }

    /// Clears the row by the `pivots`, or makes it one of them. Returns what is left of it beyond
    /// their columns.
    fn insert(&mut self, pivots: &mut [Vector]) -> Result<Vector> {
        while let Some((j, value)) = self.pop() {
            let Some(row) = pivots.get_mut(j) else {
                return Ok(self.drain(Some((j, value))));
            };
            // Modulo m, each column starts with the pivot m.
            let pivot = match (row.len(), self.modulus) {
                (0, Some(m)) => m.clone(),
                _ => row.get(j),
            };
            if pivot.is_zero() {
                *row = self.drain(Some((j, value)));
                if row.get(j).is_negative() {
                    *row = row.negated();
                }
            } else if let Some(quotient) = value.exact_quotient(&pivot) {
                self.subtract(&quotient, row, j + 1)?;
            } else {
                let (common, s, t) = bezout(&value.abs(), &pivot);
                let (tail, old) = (self.drain(None), take(row));
                self.subtract(&(-s * value.signum()), &tail, 0)?;
                self.subtract(&-t, &old, j + 1)?;
                *row = self.drain(Some((j, common.clone())));
                self.subtract(&(-pivot / &common), &tail, 0)?;
                self.subtract(&(value / &common), &old, j + 1)?;
            }
        }
        Ok(Vector::default())
    }

    /// The row, with its entries above the `pivots` reduced.
    fn reduced(&mut self, pivots: &[Vector]) -> Result<Vector> {
        let mut row = Vector::default();
        while let Some((j, mut value)) = self.pop() {
            if let Some(below) = pivots.get(j).filter(|below| below.len() > 0) {
                let quotient;
                (quotient, value) = value.div_mod_floor(&below.get(j));
                if !quotient.is_zero() {
                    self.subtract(&quotient, below, j + 1)?;
                }
            }
            row.push(j, Cow::Owned(value));
        }
        Ok(row)
    }
}

/// The nonzero rows of the Hermite form in the `active` columns, and then the rows that are left in
/// the `passive` ones. With a `modulus`, that times each unit vector counts as a row, but is not
/// returned. `None` if it takes more than `budget` steps.
pub(crate) fn hermite_rows(
    ctx: &Context,
    mut rows: Vec<Vector>,
    (active, passive): (usize, usize),
    modulus: Option<&Int>,
    budget: usize,
) -> Result<Option<Vec<Vector>>> {
    let mut sweep = Sweep {
        meter: Meter::new(ctx),
        modulus,
        values: ctx.filled(active + passive, Int::ZERO)?,
        is_pending: ctx.zeroed(active + passive)?,
        pending: BinaryHeap::new(),
        work: 0,
    };
    // A pivot row whose next entry lies far to the right sends no other row down a long chain.
    rows.sort_by_cached_key(|row| (row.len(), Reverse(row.iter().nth(1).map(|(j, _)| j))));
    let (mut pivots, mut others) = (ctx.filled(active, Vector::default())?, Vec::new());
    for row in rows {
        sweep.add(&row)?;
        others.extend(Some(sweep.insert(&mut pivots)?).filter(|left| left.len() > 0));
        if sweep.work > budget {
            return Ok(None);
        }
    }
    for j in (0..active).rev() {
        sweep.add(&take(&mut pivots[j]))?;
        pivots[j] = sweep.reduced(&pivots)?;
        if sweep.work > budget {
            return Ok(None);
        }
    }
    pivots.retain(|row| row.len() > 0);
    pivots.append(&mut others);
    Ok(Some(pivots))
}
