//! The rank modulo m, and the local Smith form modulo a power, from the sparse LU.

use std::mem::take;

use super::Choice;
use super::domain::Domain;
use super::lu::SparseLu;
use super::rows::entries_of;
use crate::bigint::{Int, gcd};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::Kernel;
use crate::modular::{FactorFound, Valuations, rank_profile, valuations};

impl SparseLu {
    /// For each power of the base below the modulus, how many divisors have exactly that one. The
    /// factorisation stays one of the matrix only if the modulus is the base.
    pub fn valuations(&mut self, ctx: &Context) -> Result<Valuations> {
        let (mut counts, mut counted) = (Vec::new(), 0);
        loop {
            counts.push(self.pivots.len() - counted);
            counted = self.pivots.len();
            let modulus = self.domain.modulus().expect("is modular").clone();
            let common = entries_of(&self.rest).map(|(_, _, x)| gcd(&x, &modulus.base));
            let (mut has_unit, mut factor) = (self.residual.is_some(), None);
            for common in common.filter(|common| *common != modulus.base) {
                if common.is_one() {
                    has_unit = true;
                    break;
                }
                factor = Some(common);
            }
            if has_unit {
                return self.with_dense_rest(ctx, counts);
            } else if let Some(factor) = factor {
                return Ok(Err(FactorFound(factor)));
            } else if self.rest.is_empty() {
                return Ok(Ok(counts));
            }
            self.domain = Domain::Modulo(modulus.lowered());
            for row in &mut self.rest {
                row.divide(Kernel::of(ctx), &modulus.base);
                *row = self.domain.reduced(take(row));
            }
            self.eliminate(ctx, Choice::Any)?;
        }
    }

    /// A basis of the column space modulo a prime, as its columns in the input.
    pub fn independent_columns(&self, ctx: &Context) -> Result<Vec<usize>> {
        let prime = &self.domain.modulus().expect("is modular").value;
        let mut cols = ctx.collect(self.pivots.iter().map(|pivot| pivot.col))?;
        for part in self.components(ctx)?.iter().filter(|p| p.has_entries()) {
            if *prime == Int::from(2) {
                let found = self.reversed_bits(ctx, part)?.pivot_columns(ctx)?;
                cols.extend(found.iter().map(|j| part.cols[part.cols.len() - 1 - j]));
            } else {
                let profile = rank_profile(ctx, &self.transposed_block(ctx, part)?, prime)?;
                let profile = profile.expect("a prime has no proper factor");
                cols.extend(profile.rows[..profile.rank].iter().map(|&j| part.cols[j]));
            }
        }
        Ok(cols)
    }

    /// Adds the valuations of the Schur complement, from the last of the `counts` on.
    fn with_dense_rest(&self, ctx: &Context, mut counts: Vec<usize>) -> Result<Valuations> {
        let (modulus, first) = (self.domain.modulus().expect("is modular"), counts.len() - 1);
        for part in self.components(ctx)?.iter().filter(|p| p.has_entries()) {
            let found = match &self.residual {
                Some(residual) => residual.valuations(ctx)?,
                None if modulus.value == Int::from(2) => {
                    Ok(vec![self.reversed_bits(ctx, part)?.rank(ctx)?])
                }
                None => valuations(ctx, &self.block(ctx, part)?, modulus.clone())?,
            };
            let Ok(found) = found else {
                return Ok(found);
            };
            counts.resize(counts.len().max(first + found.len()), 0);
            (counts[first..].iter_mut().zip(found)).for_each(|(count, more)| *count += more);
        }
        Ok(Ok(counts))
    }
}
