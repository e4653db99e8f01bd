//! A finite module over Z/p[x], given by generators and relations.

use super::reduction::{PolyRow, Terms};
use super::{Poly, PolyRing};
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matmul::{Modulus, Ring, with_ring};
use crate::matrix::{DenseMatrix, Entries, Slice};

/// One relation for each of `k` generators, in weak Popov form: entry `i k + j` of a row is the
/// coefficient of `x^i` times generator `j`, and the last entry of row `j` is 1 and belongs to
/// generator `j`.
pub(crate) struct Presentation(Vec<Entries>);

impl Presentation {
    /// Each of the `ends` is a term that equals its row of `weights` on earlier terms of the `basis`.
    pub fn new(
        ctx: &Context,
        basis: &[usize],
        ends: &[usize],
        weights: &DenseMatrix,
    ) -> Result<Self> {
        let mut relations = vec![Entries::default(); ends.len()];
        for (i, &end) in ends.iter().enumerate() {
            let (row, terms) = (
                weights.row(i),
                basis.iter().enumerate().filter(|term| *term.1 < end),
            );
            relations[end % ends.len()] = if let Slice::Words { words, shift: 0 } = row {
                let mut relation = ctx.zeroed(end + 1)?;
                terms.for_each(|(k, &term)| relation[term] = -words[k]);
                relation[end] = 1;
                Entries::Words(relation)
            } else {
                let mut relation = ctx.filled(end + 1, Int::ZERO)?;
                terms.for_each(|(k, &term)| relation[term] = -row.get(k));
                relation[end] = Int::ONE;
                Entries::Big(relation)
            };
        }
        Ok(Self(relations))
    }

    /// Polynomials whose product is the characteristic polynomial of `x`: the order of one generator,
    /// that of the next modulo the first, and so on.
    pub fn relative_orders(&self, ctx: &Context, p: &Int) -> Result<Vec<Poly>> {
        self.orders(ctx, p, false)
    }

    /// The minimal polynomial of `x`.
    pub fn exponent(&self, ctx: &Context, p: &Int) -> Result<Poly> {
        let mut orders = self.orders(ctx, p, true)?.into_iter();
        orders.try_fold(vec![Int::ONE], |f, g| PolyRing { ctx, p }.lcm(&f, &g))
    }

    /// The orders of enough generators, in the whole module or else modulo those before them.
    fn orders(&self, ctx: &Context, p: &Int, in_whole: bool) -> Result<Vec<Poly>> {
        with_ring!(ctx, Modulus::new(p.clone(), 1), |ring| {
            let rows = self.0.iter().map(|row| Terms::of(&ring, row.all()));
            let mut relations = Vec::from_iter(rows);
            let whole = in_whole.then(|| relations.clone());
            let (k, mut orders) = (relations.len(), Vec::new());
            // Where all relations are constant, the module is zero.
            while let Some(j) = relations.iter().position(|relation| relation.len > k) {
                let mut order = factor_out(ctx, &ring, &mut relations, j)?;
                if let Some(whole) = whole.as_ref().filter(|_| !orders.is_empty()) {
                    order = factor_out(ctx, &ring, &mut whole.clone(), j)?;
                }
                orders.push(order);
            }
            Ok(orders)
        })
    }
}

/// Passes to the quotient by generator `j`, and returns its order.
fn factor_out<R: Ring>(
    ctx: &Context,
    ring: &R,
    relations: &mut Vec<Terms<R>>,
    j: usize,
) -> Result<Poly> {
    let k = relations.len();
    let mut basis = Vec::from_iter(relations.drain(..).map(|mut terms| PolyRow {
        tracked: terms.extract(ring, j, k),
        terms,
    }));
    let mut row = PolyRow {
        terms: Terms::zeros(ring, 0),
        tracked: Terms::zeros(ring, 0),
    };
    std::mem::swap(&mut row, &mut basis[j]);
    row.reduce(ctx, ring, &mut basis, 0)?;
    row.tracked.make_monic(ctx, ring)?;
    relations.extend(basis.into_iter().map(|row| row.terms));
    Ok(row.tracked.lift(ring))
}
