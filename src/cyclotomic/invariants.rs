//! Products, determinants and polynomials. A bound on their conjugates bounds their coefficients.

use std::hash::{DefaultHasher, Hasher};

use super::field::Embeddings;
use super::matrix::CycMatrix;
use crate::bigint::Int;
use crate::charpoly::{Square, coefficient_bits, minimal_image, proven_annihilator, row_norm};
use crate::context::{Context, costs};
use crate::error::{Error, Result};
use crate::float::hadamard_bits;
use crate::matmul::multiply_mod;
use crate::matrix::{DenseMatrix, Entries};
use crate::modular::{Keep, Pluq};
use crate::multimodular::{Image, Multimodular, Primes};

/// The images of some numbers under each embedding.
type Conjugates<'a> = &'a (dyn Fn(&Embeddings<'_>) -> Result<Vec<Entries>> + Sync);

impl CycMatrix<'_> {
    /// A driver for work that costs as much as so many eliminations in each embedding.
    pub(super) fn driver(
        &self,
        ctx: &Context,
        phase: &'static str,
        eliminations: f64,
    ) -> Multimodular<'static> {
        let ((rows, cols), bits) = (self.shape(), self.coefficients.bits());
        let nanos = |prime_bits| {
            let in_words = costs::word_pluq((rows, cols), [0, prime_bits], 0);
            let converting = (rows * cols) as f64 * (20.0 + bits as f64 / 100.0);
            eliminations * in_words.min(costs::elimination_modulo(ctx, (rows, cols), prime_bits))
                + converting
        };
        let mut job = self.field.driver(phase, &nanos);
        job.bytes = self.bytes();
        job
    }

    /// The numbers with these `conjugates`, none of which has over so many bits, in so many rows.
    fn bounded(
        &self,
        ctx: &Context,
        job: Multimodular<'_>,
        (rows, bits): (usize, u64),
        conjugates: Conjugates<'_>,
    ) -> Result<DenseMatrix> {
        let image = |&prime: &u64| {
            let maps = self.field.modulo(prime);
            Ok(Some(maps.interpolate(ctx, conjugates(&maps)?)?.into()))
        };
        let images = |primes: &[u64]| primes.iter().map(image).collect();
        let coefficients = job.run(ctx, bits + self.field.spread_bits(), &images, None)?;
        let entries = self.field.spread(ctx, coefficients)?;
        Ok(DenseMatrix::new(rows, entries.len() / rows, entries))
    }

    /// What `work` makes of each image.
    fn for_images(
        &self,
        ctx: &Context,
        maps: &Embeddings<'_>,
        work: &(dyn Fn(&DenseMatrix) -> Result<Vec<Int>> + Sync),
    ) -> Result<Vec<Entries>> {
        let images = self.images(ctx, maps)?;
        let nanos = images.len() * costs::elimination(ctx, self.shape()) as usize;
        ctx.map(nanos, images.into_iter(), |image| Ok(work(&image)?.into()))
    }
}

pub(crate) fn product(ctx: &Context, a: &CycMatrix<'_>, b: &CycMatrix<'_>) -> Result<DenseMatrix> {
    let ((rows, depth), (height, cols)) = (a.shape(), b.shape());
    if depth != height {
        return Err(Error::argument(
            "B",
            format!("must have {depth} rows, not {height}"),
        ));
    }
    let bits = row_norm(&Square::dense(&*a.sizes(ctx)?)).bits() + b.sizes(ctx)?.bits();
    let one = |bits| {
        let converting =
            (20 + a.coefficients.bits() / 100) as usize * (rows + depth) * (depth + cols);
        let [in_words, in_kernel] = costs::product_modulo(ctx, [rows, depth, cols], bits);
        in_words.min(in_kernel) + converting as f64
    };
    // A short product may leave most of a word prime unused.
    let nanos =
        |width: u64| one(width) * (bits + 4).next_multiple_of(width) as f64 / (bits + 4) as f64;
    let mut job = a.field.driver("multiplying", &nanos);
    job.bytes = a.bytes() + b.bytes();
    a.bounded(ctx, job, (rows, bits), &|maps| {
        let pairs = a.images(ctx, maps)?.into_iter().zip(b.images(ctx, maps)?);
        let nanos = pairs.len() * one(maps.prime.bits()) as usize;
        ctx.map(nanos, pairs, |(a, b)| {
            multiply_mod(ctx, &a, &b, &maps.prime)?.into_entries(ctx)
        })
    })
}

/// A matrix of one entry.
pub(crate) fn determinant(ctx: &Context, a: &CycMatrix<'_>) -> Result<DenseMatrix> {
    a.require_square()?;
    let job = a.driver(ctx, "finding the determinant", 1.0);
    a.bounded(
        ctx,
        job,
        (1, hadamard_bits(ctx, &*a.sizes(ctx)?)?),
        &|maps| {
            a.for_images(ctx, maps, &|image| {
                let lu = Pluq::modulo_prime(ctx, image, maps.prime.clone(), Keep::Pivots)?;
                Ok(vec![lu.determinant()])
            })
        },
    )
}

/// One row, from the constant term up.
pub(crate) fn charpoly(ctx: &Context, a: &CycMatrix<'_>) -> Result<DenseMatrix> {
    a.require_square()?;
    let bits = coefficient_bits(ctx, &Square::dense(&*a.sizes(ctx)?))?;
    let job = a.driver(ctx, "finding the characteristic polynomial", 4.0);
    a.bounded(ctx, job, (1, bits), &|maps| {
        a.for_images(ctx, maps, &|image| {
            Square::dense(image).charpoly_modulo(ctx, &maps.prime)
        })
    })
}

/// One row, from the constant term up.
pub(crate) fn minpoly(ctx: &Context, a: &CycMatrix<'_>) -> Result<DenseMatrix> {
    let (n, field) = (a.require_square()?, a.field);
    let image = |&prime: &u64| -> Result<Option<Image>> {
        let maps = field.modulo(prime);
        let minimal = |image: &_| {
            Ok(Square::dense(image)
                .minpoly_modulo(ctx, &maps.prime, false)?
                .0)
        };
        let conjugates = a.for_images(ctx, &maps, &minimal)?;
        let len = conjugates[0].len();
        if conjugates.iter().any(|f| f.len() != len) {
            return Ok(None);
        }
        Ok(Some(minimal_image(
            len - 1,
            maps.interpolate(ctx, conjugates)?,
        )))
    };
    let images = |primes: &[u64]| primes.iter().map(image).collect();
    let mut job = a.driver(ctx, "finding the minimal polynomial", 4.0);
    job.extend(ctx, &images, 0)?;
    if job.images.len() == (n + 1) * field.degree() {
        return charpoly(ctx, a);
    }
    let (norm, parts) = (row_norm(&Square::dense(&*a.sizes(ctx)?)), field.degree());
    let (_, f) = proven_annihilator(ctx, (job, &images), &norm, parts, field.spread_bits())?;
    let entries = field.spread(ctx, f)?;
    Ok(DenseMatrix::new(1, entries.len(), entries))
}

/// The dimension of the Krylov space of integer `vectors` modulo one large prime: a lower bound, which
/// is seldom less.
pub(crate) fn krylov_rank(
    ctx: &Context,
    a: &CycMatrix<'_>,
    vectors: &DenseMatrix,
) -> Result<usize> {
    vectors.require_cols("B", a.require_square()?)?;
    // A fixed prime could be one that a user's entries hold.
    let mut hasher = DefaultHasher::new();
    a.coefficients.describe(&mut hasher);
    let top = (1 << 30) + (hasher.finish() >> 34);
    let prime = Primes::split(a.field.conductor as u64, top)
        .next()
        .expect("many primes split");
    let maps = a.field.modulo(prime);
    Square::dense(&a.images(ctx, &maps)?[0]).krylov_rank(ctx, &maps.prime, vectors)
}
