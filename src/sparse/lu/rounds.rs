//! The rounds of the sparse LU: which triangle comes next, and whether it is worth its complement.

use super::{Pivot, SparseLu};
use crate::bigint::Int;
use crate::context::{Context, costs};
use crate::error::Result;
use crate::matrix::Work;
use crate::modular::Keep;
use crate::sparse::complement::{Rest, Terms, complement};
use crate::sparse::domain::Domain;
use crate::sparse::long_rows;
use crate::sparse::rows::stored_entries;
use crate::sparse::search::Pivots;
use crate::sparse::sparse_rows::{PHASE, poll};
use crate::sparse::substitution::Complement;
use crate::sparse::triangle::{self, Choice, Offer};
use crate::sparse::tuning::*;
use crate::sparse::vector::Vector;

/// A round costs about as much for each stored entry as the dense functions do for so many places
/// and one pivot.
const PLACES_PER_ENTRY: usize = 32;
/// A round that takes fewer than one in so many of the possible pivots is slow.
const SLOW_SHARE: usize = 64;
/// A prescribed order of pivots is given up after so many slow rounds.
const MAX_SLOW_ROUNDS: usize = 16;

impl SparseLu {
    /// Takes a triangle of pivots at a time, while that costs less than it saves.
    pub fn eliminate(&mut self, ctx: &Context, choice: Choice) -> Result<()> {
        let mut slow_rounds = 0;
        'rounds: while self.residual.is_none() && self.filled.is_none() {
            self.drop_zero_rows();
            let (done, left) = (self.pivots.len(), self.rest.len().min(self.active));
            ctx.advance_untimed(PHASE, done as f64 / (done + left) as f64)?;
            let costs = ctx.collect(self.cols[..self.active].iter().map(|&j| self.followers[j]))?;
            if choice == Choice::Any && matches!(self.domain, Domain::Integers) {
                let triangle =
                    long_rows::make_triangle(ctx, &mut self.rest, self.cols.len(), &costs)?;
                if !triangle.is_empty() {
                    self.take(ctx, &Pivots::of(triangle), Terms::Any)?;
                    continue;
                }
            }
            let offers = self.offers(ctx, &costs, choice)?;
            let largest = offers.first().map_or(0, |offer| offer.0.triangle.len());
            slow_rounds += usize::from(SLOW_SHARE * largest < left);
            let is_ordered = matches!(choice, Choice::First | Choice::Last);
            let is_patient = slow_rounds <= MAX_SLOW_ROUNDS;
            if largest == 0 || is_ordered && !is_patient && self.has_sparse_rest(ctx)? {
                break;
            }
            // Modulo a power, a few pivots may be all that hides a common factor.
            let is_power = self.domain.modulus().is_some_and(|m| m.exponent > 1);
            for (pivots, terms) in offers {
                if (self.pays(ctx, &pivots, choice)?
                    || is_power && is_patient && self.has_sparse_rest(ctx)?)
                    && self.take(ctx, &pivots, terms)?
                {
                    continue 'rounds;
                }
            }
            break;
        }
        Ok(())
    }

    /// Whether only the equivalence class over Z is wanted.
    fn is_for_divisors(&self) -> bool {
        self.keep == Keep::Pivots && matches!(self.domain, Domain::Integers)
    }

    /// The triangles for the next round, the most promising one first, and the terms for each.
    fn offers(&self, ctx: &Context, costs: &[u64], choice: Choice) -> Result<Vec<(Pivots, Terms)>> {
        let width = self.cols.len();
        if self.is_for_divisors() && !has_triangles_for_divisors(&self.rest, self.active) {
            return Ok(Vec::new());
        }
        let offers = triangle::find(
            ctx,
            &self.domain,
            (&self.rest, width),
            costs,
            (choice, self.keep),
        )?;
        let terms = |rival: Option<(_, f64)>| match (&self.domain, rival) {
            (Domain::Rationals, _) => {
                let rival = dense_nanos(ctx, &self.rest, width);
                Terms::Easier {
                    rival,
                    allowed: rival,
                }
            }
            (_, Some((shape, rival))) => {
                let allowed = rival.min(modular_nanos(ctx, self.work, shape) / 2.0);
                Terms::Easier { rival, allowed }
            }
            _ if self.is_for_divisors() => Terms::Sampled,
            _ => Terms::Any,
        };
        let with_terms = |offer: Offer| (offer.pivots, terms(offer.rival));
        Ok(offers.into_iter().map(with_terms).collect())
    }

    /// Whether a round with these pivots saves the dense functions more than it costs.
    fn pays(&self, ctx: &Context, pivots: &Pivots, choice: Choice) -> Result<bool> {
        let count = pivots.triangle.len();
        let (stored, left) = (stored_entries(&self.rest), self.rest.len().min(self.active));
        let places = self.cols.len() * self.cols.len().max(self.rest.len());
        let spares_places = count.saturating_mul(places) >= PLACES_PER_ENTRY * stored;
        let work = match &self.domain {
            _ if count == 0 => return Ok(false),
            // Only samples can make a round of few pivots worth its fill.
            Domain::Integers if self.keep == Keep::Pivots => {
                let is_sampled = stored >= MIN_BLACK_BOX_ENTRIES
                    && is_tall(pivots.others.len(), pivots.kept.len());
                return Ok(SUBSTITUTION_SHARE * count > left || is_sampled);
            }
            Domain::Integers => return Ok(spares_places),
            Domain::Rationals => {
                let parts = self.components(ctx)?;
                let order: usize = parts.iter().map(|p| p.rows.len().min(p.cols.len())).sum();
                return Ok(SUBSTITUTION_SHARE * (order - count) <= order);
            }
            Domain::Modulo(_) if 2 * count >= left => return Ok(true),
            Domain::Modulo(modulus) if modulus.value == Int::from(2) => Work::BinaryRank,
            // A prescribed order serves a Hermite basis, which costs far more than an elimination.
            Domain::Modulo(_) if choice != Choice::Any => return Ok(spares_places),
            Domain::Modulo(modulus) => Work::Elimination(modulus.value.bits()),
        };
        let (mut nanos, mut order) = (0.0, 0);
        for part in self.components(ctx)?.iter().filter(|p| p.has_entries()) {
            let (rows, cols) = (part.rows.len(), part.cols.len());
            nanos += work.nanos(ctx, (rows, cols)).expect("is modular");
            nanos += costs::CONVERSION * (rows * cols) as f64;
            order += rows.min(cols);
        }
        Ok(nanos * count as f64 / order as f64 > costs::SPARSE_ROUND / 16.0 * stored as f64)
    }

    /// Eliminates a triangle, unless its complement fails the `terms`.
    pub(super) fn take(&mut self, ctx: &Context, pivots: &Pivots, terms: Terms) -> Result<bool> {
        let (before, triangle) = (self.pivots.len(), &pivots.triangle);
        ctx.grow(&mut self.pivots, triangle.len())?;
        for &(i, j) in triangle.iter().rev() {
            poll(ctx, self.pivots.len())?;
            let (mut value, mut entries) = (Int::ONE, Vector::default());
            if !self.is_for_divisors() {
                value = self.rest[i].get(j);
            }
            if let Domain::Modulo(_) = self.domain {
                self.domain.normalise(&mut self.rest[i], &value);
            }
            if self.keep == Keep::Factors {
                entries = self.rest[i].moved(|j| Some(self.cols[j]));
                if let Domain::Integers = self.domain {
                    self.domain.normalise(&mut entries, &value);
                }
            }
            self.pivots.push(Pivot {
                row: self.rows[i],
                col: self.cols[j],
                value,
                entries,
            });
        }
        let matrix = (&mut self.rest[..], self.cols.len());
        match complement(ctx, &self.domain, matrix, (pivots, terms))? {
            Rest::Written(Complement {
                rows,
                scales,
                denominator,
            }) => {
                self.rest = rows;
                self.multipliers.extend(scales);
                self.denominator *= denominator.abs();
            }
            Rest::Filled(filled) => self.filled = Some(*filled),
            Rest::Residual(residual) => (self.rest, self.residual) = (Vec::new(), Some(*residual)),
            Rest::Refused => {
                self.pivots.truncate(before);
                return Ok(false);
            }
        }
        for pivot in &self.pivots[before..] {
            let more = self.followers[pivot.col];
            for (col, _) in pivot.entries.iter() {
                if let Some(count) = self.followers.get_mut(col) {
                    *count = count.saturating_add(more);
                }
            }
        }
        triangle
            .iter()
            .for_each(|&(i, j)| (self.rows[i], self.cols[j]) = (usize::MAX, usize::MAX));
        self.rows.retain(|&i| i != usize::MAX);
        self.cols.retain(|&j| j != usize::MAX);
        self.active -= triangle.len();
        Ok(true)
    }
}
