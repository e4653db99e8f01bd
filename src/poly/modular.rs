//! Arithmetic in Z/p[x]. Each operation reduces one row by another, and tracks what it wants.

use std::ops::RangeInclusive;

use super::Poly;
use super::reduction::{PolyRow, Terms};
use crate::bigint::{Int, WordDivisor};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::{Modulus, with_ring};
use crate::matrix::Slice;

/// Z/p[x] for a prime. Results have coefficients in `0..p`.
#[derive(Clone, Copy)]
pub(crate) struct PolyRing<'a> {
    pub ctx: &'a Context,
    pub p: &'a Int,
}

/// What is wanted of a reduction.
enum Outcome {
    Pivot,
    Tracked,
    MonicTracked,
}

impl PolyRing<'_> {
    pub fn product(self, f: &[Int], g: &[Int]) -> Result<Poly> {
        let negated = Vec::from_iter(g.iter().map(|x| -x));
        self.reduce([&[Int::ONE], &negated], [f, &[]], 0, Outcome::Tracked)
    }

    pub fn product_of_all(self, mut factors: Vec<Poly>) -> Result<Poly> {
        while factors.len() > 1 {
            factors = self.ctx.map(0, factors.chunks(2), |pair| match pair {
                [f, g] => self.product(f, g),
                _ => Ok(pair[0].clone()),
            })?;
        }
        Ok(factors.pop().unwrap_or_else(|| vec![Int::ONE]))
    }

    /// `f / g` without the remainder, for a monic `g`.
    pub fn quotient(self, f: &[Int], g: &[Int]) -> Result<Poly> {
        self.reduce([g, &[-Int::ONE]], [f, &[]], g.len() - 1, Outcome::Tracked)
    }

    /// The gcd, for a monic `f`.
    pub fn gcd(self, f: &[Int], g: &[Int]) -> Result<Poly> {
        self.reduce([f, &[]], [g, &[]], 0, Outcome::Pivot)
    }

    /// The lcm of monic polynomials.
    pub fn lcm(self, f: &[Int], g: &[Int]) -> Result<Poly> {
        match f.len() == 1 || f == g {
            true => Ok(g.to_vec()),
            false => self.reduce([f, &[]], [g, g], 0, Outcome::MonicTracked),
        }
    }

    /// The largest factor of a monic `f` that is coprime to `g`.
    pub fn part_coprime_to(self, f: &[Int], g: &[Int]) -> Result<Poly> {
        let (mut part, mut common) = (f.to_vec(), self.gcd(f, g)?);
        while common.len() > 1 {
            part = self.quotient(&part, &common)?;
            common = self.gcd(&part, &self.product(&common, &common)?)?;
        }
        Ok(part)
    }

    /// The minimal polynomial of a linearly recurrent sequence, from at least twice as many terms as
    /// its degree; see von zur Gathen and Gerhard, "Modern Computer Algebra", section 12.3.
    pub fn generator(self, mut sequence: Vec<Int>) -> Result<Poly> {
        let mut power = vec![Int::ZERO; sequence.len()];
        power.push(Int::ONE);
        sequence.reverse();
        let (row, half) = ([&sequence[..], &[Int::ONE]], sequence.len() / 2);
        self.reduce([&power, &[]], row, half, Outcome::MonicTracked)
    }

    /// Reduces `row` to `len` terms by a monic `pivot`. Each has a polynomial and a tracked one.
    fn reduce(
        self,
        pivot: [&[Int]; 2],
        row: [&[Int]; 2],
        len: usize,
        wanted: Outcome,
    ) -> Result<Poly> {
        with_ring!(self.ctx, Modulus::new(self.p.clone(), 1), |ring| {
            let [pivot, mut row] = [pivot, row].map(|[terms, tracked]| PolyRow {
                terms: Terms::of(&ring, Slice::Big(terms)),
                tracked: Terms::of(&ring, Slice::Big(tracked)),
            });
            let mut basis = [pivot];
            row.reduce(self.ctx, &ring, &mut basis, len)?;
            match wanted {
                Outcome::Pivot => return Ok(basis[0].terms.lift(&ring)),
                Outcome::Tracked => {}
                Outcome::MonicTracked => row.tracked.make_monic(self.ctx, &ring)?,
            }
            Ok(row.tracked.lift(&ring))
        })
    }
}

/// The integers in `range` that are roots of `f`, whose coefficients are residues modulo `prime`.
pub(crate) fn roots_among(
    ctx: &Context,
    (f, prime): (&[u64], u64),
    range: RangeInclusive<i64>,
) -> Result<Vec<i64>> {
    let (m, mut roots) = (WordDivisor::new(prime), Vec::new());
    for root in range {
        ctx.check()?;
        let x = root.rem_euclid(prime as i64) as u64;
        if f.iter().rfold(0, |sum, c| (m.product(sum, x) + c) % prime) == 0 {
            roots.push(root);
        }
    }
    Ok(roots)
}
