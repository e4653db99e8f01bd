//! Block Krylov spaces modulo a prime: what a matrix makes of some vectors, and the relations there.
//!
//! See Dumas, Pernet and Wan, "Efficient computation of the characteristic polynomial" (2005), and
//! Pernet and Storjohann, "Faster algorithms for the characteristic polynomial" (2007).

use super::pluq::{Keep, Pluq};
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matmul::ModFactor;
use crate::matrix::{DenseMatrix, Entries};
use crate::poly::Presentation;

/// A square matrix modulo a prime, of which only products are needed.
pub(crate) trait Operator {
    /// A matrix that is congruent to `rows` times this one.
    fn times(&self, ctx: &Context, rows: &DenseMatrix) -> Result<DenseMatrix>;
}

impl Operator for ModFactor {
    fn times(&self, ctx: &Context, rows: &DenseMatrix) -> Result<DenseMatrix> {
        ModFactor::times(self, ctx, rows)
    }
}

/// The rows of `V`, `V A`, `V A^2` and so on, for some vectors `V`. Each of those starts a chain.
pub(crate) struct Sequence {
    rows: DenseMatrix,
    chains: usize,
}

/// The smallest invariant subspace that holds some vectors.
pub(crate) struct Krylov {
    /// The factors of the sequence, whose pivot rows are a basis.
    pub lu: Pluq,
    /// The subspace as a module, with the vectors for generators.
    pub module: Presentation,
}

impl Sequence {
    pub fn new(start: DenseMatrix) -> Self {
        let chains = start.rows();
        Self {
            rows: start,
            chains,
        }
    }

    /// The sequence with so many more products.
    pub fn extended(self, ctx: &Context, a: &dyn Operator, steps: usize) -> Result<Self> {
        let Self { rows, chains } = self;
        let (known, n) = (rows.rows(), rows.cols());
        let mut last = rows.select_rows(ctx, &ctx.collect(known - chains..known)?)?;
        let height = known + steps * chains;
        let mut entries = Entries::with_capacity(ctx, height.saturating_mul(n))?;
        entries.append(ctx, rows.into_entries(ctx)?)?;
        for step in 0..steps {
            ctx.advance("finding a Krylov space", step as f64 / steps as f64)?;
            last = a.times(ctx, &last)?;
            entries.append(ctx, last.clone().into_entries(ctx)?)?;
        }
        let rows = DenseMatrix::new(height, n, entries);
        Ok(Self { rows, chains })
    }

    /// The subspace, if each chain has reached a row that depends on those before it. Otherwise about
    /// how many steps are missing.
    pub fn closure(&self, ctx: &Context, p: &Int) -> Result<std::result::Result<Krylov, usize>> {
        let (Self { rows, chains }, n) = (self, self.rows.cols());
        let lu = Pluq::modulo_prime(ctx, rows, p.clone(), Keep::Factors)?;
        let basis = &lu.rank_profile().rows[..lu.rank()];
        // Once a row of a chain is dependent, so are all its later ones.
        let mut ends = ctx.collect(0..*chains)?;
        basis.iter().for_each(|row| ends[row % chains] += chains);
        if let open @ 1.. = ends.iter().filter(|&&end| end >= rows.rows()).count() {
            return Ok(Err((n - lu.rank()).div_ceil(open) + 1));
        }
        let weights = lu.solve(ctx, &rows.select_rows(ctx, &ends)?)?;
        let module = Presentation::new(ctx, basis, &ends, &weights)?;
        Ok(Ok(Krylov { lu, module }))
    }
}

/// The Krylov space of the rows of `start`, whose chains are expected to end after so many `steps`.
pub(crate) fn krylov(
    ctx: &Context,
    (a, p): (&dyn Operator, &Int),
    start: DenseMatrix,
    mut steps: usize,
) -> Result<Krylov> {
    let mut sequence = Sequence::new(start);
    loop {
        sequence = sequence.extended(ctx, a, steps)?;
        match sequence.closure(ctx, p)? {
            Ok(space) => return Ok(space),
            Err(missing) => steps = missing,
        }
    }
}
