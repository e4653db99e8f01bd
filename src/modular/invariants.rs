//! Rank, independent rows and columns, determinant and inverse modulo m.

use super::{Goal, Split, binary, eliminate};
use crate::bigint::{Int, coprime_base, invert, remove_factor};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::matmul::{DigitMatrix, Modulus, Radix, Residues, Ring, with_ring};
use crate::matrix::{DenseMatrix, Entries};

/// The rank modulo `m >= 2`.
pub(crate) fn rank(
    ctx: &Context,
    a: &DenseMatrix,
    m: &Int,
) -> Result<std::result::Result<usize, Split>> {
    if *m == Int::from(2) && a.rows().min(a.cols()) >= binary::MIN_SIZE {
        return binary::rank(ctx, a).map(Ok);
    }
    Ok(profile(ctx, a, m)?.map(|profile| profile.rank))
}

/// The first independent rows modulo m, and columns that make them an invertible minor.
pub(crate) struct Profile {
    pub rank: usize,
    /// Those of the minor, then the others, each ascending.
    pub rows: Vec<usize>,
    /// Those of the minor, then the others.
    pub cols: Vec<usize>,
}

pub(crate) fn profile(
    ctx: &Context,
    a: &DenseMatrix,
    m: &Int,
) -> Result<std::result::Result<Profile, Split>> {
    with_ring!(ctx, Modulus::new(m.clone(), 1), |ring| {
        let echelon = eliminate(ctx, &mut Residues::of(ctx, ring, a)?, Goal::Complement)?;
        Ok(echelon.map(|e| Profile {
            rank: e.rank(),
            rows: e.row_order,
            cols: e.col_order,
        }))
    })
}

/// The determinant of a square matrix, in `0..prime`.
pub(crate) fn determinant(ctx: &Context, a: &DenseMatrix, prime: i64) -> Result<Int> {
    with_ring!(ctx, Modulus::new(prime, 1), |ring| {
        let echelon = eliminate(ctx, &mut Residues::of(ctx, ring, a)?, Goal::Complement)?;
        let echelon = echelon.expect("a prime does not split");
        if echelon.rank() < a.rows() {
            return Ok(Int::ZERO);
        }
        let sign = Int::from(sign(echelon.col_order));
        let product = echelon
            .pivots
            .into_iter()
            .fold(sign, |product, pivot| product * pivot % prime);
        Ok(product.mod_floor(&prime.into()))
    })
}

fn sign(mut permutation: Vec<usize>) -> i32 {
    let mut sign = 1;
    for i in 0..permutation.len() {
        while permutation[i] != i {
            let image = permutation[i];
            permutation.swap(i, image);
            sign = -sign;
        }
    }
    sign
}

/// The inverse with entries in `]-m/2, m/2]`.
pub(crate) fn inverse_mod(ctx: &Context, a: &DenseMatrix, m: &Int) -> Result<Option<DenseMatrix>> {
    a.require_square("A")?;
    if *m < Int::from(2) {
        return Err(Error::argument("p", "must be at least 2"));
    }
    let Some(inverse) = inverse_at(ctx, a, Modulus::new(m.clone(), 1))? else {
        return Ok(None);
    };
    let half = m / 2;
    inverse
        .map(ctx, |_, _, x| if x > half { x - m } else { x })
        .map(Some)
}

/// The inverse with entries in `0..m`.
pub(crate) fn inverse_at(
    ctx: &Context,
    a: &DenseMatrix,
    modulus: Modulus,
) -> Result<Option<DenseMatrix>> {
    let n = a.rows();
    let factor = with_ring!(ctx, modulus.clone(), |ring| {
        match Inverse::of(ctx, a, ring)? {
            Ok(None) => return Ok(None),
            Ok(Some(inverse)) => {
                return DenseMatrix::from_rows(ctx, n, n, (0..n).map(|i| inverse.lifted_row(i)))
                    .map(Some);
            }
            Err(Split(factor)) => factor,
        }
    });
    let (mut inverse, mut known) = (DenseMatrix::zero(ctx, n, n)?, Int::ONE);
    for base in coprime_base(ctx, [&modulus.base / &factor, factor])? {
        let exponent = remove_factor(&mut modulus.value.clone(), &base);
        let part = Modulus::new(base, exponent);
        let Some(piece) = inverse_at(ctx, a, part.clone())? else {
            return Ok(None);
        };
        let scale = invert(&known, &part.value).expect("the parts are coprime");
        inverse = inverse.map(ctx, |i, j, x| {
            ((piece.entry(i, j) - &x) * &scale).mod_floor(&part.value) * &known + x
        })?;
        known *= part.value;
    }
    Ok(Some(inverse))
}

/// Packs the inverse of a square matrix modulo the base, a prime; `None` if there is none.
pub(crate) fn packed_inverse(
    ctx: &Context,
    radix: &Radix,
    a: &DenseMatrix,
) -> Result<Option<DigitMatrix>> {
    with_ring!(ctx, Modulus::new(radix.base(), 1), |ring| {
        let inverse = Inverse::of(ctx, a, ring)?.expect("a prime does not split");
        let shape = (a.rows(), a.cols());
        let pack =
            |inverse: Inverse<_>| radix.pack_remainders(ctx, shape, |i| inverse.lifted_row(i));
        inverse.map(pack).transpose()
    })
}

/// The inverse of a square matrix over a ring.
pub(crate) struct Inverse<R: Ring> {
    matrix: Residues<R>,
    /// Where each row is. Swapping the columns of a matrix swaps the rows of its inverse.
    places: Vec<usize>,
}

impl<R: Ring> Inverse<R> {
    /// `None` if there is none.
    pub fn of(
        ctx: &Context,
        a: &DenseMatrix,
        ring: R,
    ) -> Result<std::result::Result<Option<Self>, Split>> {
        Self::in_place(ctx, Residues::of(ctx, ring, a)?)
    }

    pub fn in_place(
        ctx: &Context,
        mut matrix: Residues<R>,
    ) -> Result<std::result::Result<Option<Self>, Split>> {
        let echelon = match eliminate(ctx, &mut matrix, Goal::Inverse)? {
            Ok(echelon) if echelon.rank() == matrix.rows => echelon,
            other => return Ok(other.map(|_| None)),
        };
        let mut places = vec![0; matrix.rows];
        for (k, &col) in echelon.col_order.iter().enumerate() {
            places[col] = k;
        }
        Ok(Ok(Some(Self { matrix, places })))
    }

    pub fn row(&self, index: usize) -> &[R::Word] {
        self.matrix.row(self.places[index])
    }

    /// The ring, and the rows in order, with their padding.
    pub fn rows_mut(&mut self) -> (&R, Vec<&mut [R::Word]>) {
        let (ring, rows) = self.matrix.split();
        let mut rows: Vec<_> = rows.collect();
        let take = |&place: &usize| std::mem::take(&mut rows[place]);
        (ring, self.places.iter().map(take).collect())
    }

    /// The representatives in `0..m`.
    pub fn lifted_row(&self, index: usize) -> Entries {
        self.matrix.ring.lift(self.row(index))
    }
}
