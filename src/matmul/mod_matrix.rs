//! The matrix over Z/m for any modulus, and the product of its views.
//!
//! It chooses the narrowest ring inside, so that an algorithm on top of it is compiled once.

use std::ops::Range;

use super::{
    DigitMatrix, LongRing, Modulus, NarrowRing, Radix, Residues, Ring, Row, Update, WordRing,
    with_ring,
};
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{DenseMatrix, Entries, Slice};

pub(crate) enum ModMatrix {
    Narrow(Residues<NarrowRing>),
    Half(Residues<WordRing<i32>>),
    Word(Residues<WordRing<i64>>),
    Long(Residues<LongRing>),
}

/// Evaluates `$body` with `$residues` bound to the storage of a [`ModMatrix`].
macro_rules! with_residues {
    ($matrix:expr, |$residues:ident| $body:expr) => {
        match $matrix {
            $crate::matmul::ModMatrix::Narrow($residues) => $body,
            $crate::matmul::ModMatrix::Half($residues) => $body,
            $crate::matmul::ModMatrix::Word($residues) => $body,
            $crate::matmul::ModMatrix::Long($residues) => $body,
        }
    };
}
pub(crate) use with_residues;

/// A block of a matrix.
pub(crate) struct View<M> {
    matrix: M,
    rows: Range<usize>,
    cols: Range<usize>,
}

pub(crate) type ModRef<'a> = View<&'a ModMatrix>;
pub(crate) type ModMut<'a> = View<&'a mut ModMatrix>;

/// A block, prepared as a right factor.
pub(crate) struct PackedMod {
    /// `None` for an empty block.
    factor: Option<Factor>,
    depth: usize,
    cols: Range<usize>,
}

enum Factor {
    Narrow(Update<NarrowRing>),
    Half(Update<WordRing<i32>>),
    Word(Update<WordRing<i64>>),
    Long(Update<LongRing>),
}

macro_rules! variants {
    ($($variant:ident: $ring:ty),+) => {
        $(impl From<Residues<$ring>> for ModMatrix {
            fn from(residues: Residues<$ring>) -> Self {
                Self::$variant(residues)
            }
        }

        impl From<Update<$ring>> for Factor {
            fn from(update: Update<$ring>) -> Self {
                Self::$variant(update)
            }
        })+

        /// `c -= a * b`, on all threads. The columns of `c` are those that `b` had in its matrix.
        pub(crate) fn sub_product(ctx: &Context, c: ModMut, a: ModRef, b: &PackedMod) -> Result<()> {
            assert_eq!((a.rows.len(), a.cols.len(), &c.cols), (c.rows.len(), b.depth, &b.cols));
            match (c.matrix, a.matrix, &b.factor) {
                (_, _, None) => Ok(()),
                $((ModMatrix::$variant(target), ModMatrix::$variant(left), Some(Factor::$variant(right))) => {
                    subtract(ctx, View::new(target, c.rows, c.cols), View::new(left, a.rows, a.cols), right)
                })+
                _ => unreachable!("all three have one modulus"),
            }
        }

        /// `c -= factor * a`.
        pub(crate) fn sub_multiple(ctx: &Context, c: &mut ModMatrix, factor: &Int, a: &ModMatrix) -> Result<()> {
            match (c, a) {
                $((ModMatrix::$variant(target), ModMatrix::$variant(source)) => {
                    let (ring, rows) = target.split();
                    let factor = ring.entry(factor);
                    (rows.enumerate()).try_for_each(|(i, row)| ring.subtract_multiple(ctx, row, &factor, source.padded_row(i)))
                })+
                _ => unreachable!("both have one modulus"),
            }
        }
    };
}

variants!(Narrow: NarrowRing, Half: WordRing<i32>, Word: WordRing<i64>, Long: LongRing);

impl ModMatrix {
    pub fn of(ctx: &Context, modulus: Modulus, a: &DenseMatrix) -> Result<Self> {
        with_ring!(ctx, modulus, |ring| Ok(Residues::of(ctx, ring, a)?.into()))
    }

    /// The matrix whose row `i` is congruent to `row(i)`, and zero past its end.
    pub fn from_fn(
        ctx: &Context,
        modulus: Modulus,
        shape: (usize, usize),
        row: &(dyn Fn(usize) -> Entries + Sync),
    ) -> Result<Self> {
        with_ring!(ctx, modulus, |ring| {
            Residues::from_fn(ctx, ring, shape, |ring, i, residues| {
                let row = row(i);
                ring.reduce(row.all(), &mut residues[..row.len() * ring.width()]);
            })
            .map(Self::from)
        })
    }

    pub fn zero(ctx: &Context, modulus: Modulus, shape: (usize, usize)) -> Result<Self> {
        Self::from_fn(ctx, modulus, shape, &|_| Entries::default())
    }

    /// A matrix without rows, for [`Self::push_row`].
    pub fn empty(ctx: &Context, modulus: Modulus, cols: usize) -> Self {
        with_ring!(ctx, modulus, |ring| Residues::empty(ring, cols).into())
    }

    /// Appends the residues of a row. The first call makes room for the rows `expected`.
    pub fn push_row(&mut self, ctx: &Context, expected: usize, row: Slice<'_>) -> Result<()> {
        with_residues!(self, |matrix| {
            let (ring, residues) = matrix.push_row(ctx, expected)?;
            ring.reduce(row, residues);
        });
        Ok(())
    }

    pub fn rows(&self) -> usize {
        with_residues!(self, |matrix| matrix.rows)
    }

    pub fn cols(&self) -> usize {
        with_residues!(self, |matrix| matrix.cols)
    }

    pub fn modulus(&self) -> &Modulus {
        with_residues!(self, |matrix| matrix.ring.modulus())
    }

    /// The depth of the slabs in which to multiply by a factor that is made as it is needed, so
    /// that there are `least_slabs` of them.
    pub fn slab_depth(&self, least_slabs: usize) -> usize {
        with_residues!(self, |matrix| {
            let (ring, long) = (&matrix.ring, matrix.ring.strassen_rows());
            match matrix.cols >= least_slabs * long && !ring.uses_matrix_unit() {
                true => long,
                false => ring.panel_rows(),
            }
        })
    }

    pub fn is_zero(&self) -> bool {
        with_residues!(self, |matrix| {
            (0..matrix.rows).all(|i| matrix.row(i).iter().fold(0, |any, x| any | x) == 0)
        })
    }

    /// The representatives in `0..m` of a row.
    pub fn lifted_row(&self, index: usize) -> Entries {
        with_residues!(self, |matrix| matrix.ring.lift(matrix.row(index)))
    }

    /// The representatives in `0..m`.
    pub fn lift(&self, ctx: &Context) -> Result<DenseMatrix> {
        let rows = (0..self.rows()).map(|i| self.lifted_row(i));
        DenseMatrix::from_rows(ctx, self.rows(), self.cols(), rows)
    }

    /// A row of 16-bit residues, for loops that know the modulus to be narrow.
    #[inline]
    pub fn narrow_row(&self, index: usize) -> &[u16] {
        match self {
            Self::Narrow(matrix) => matrix.row(index),
            _ => unreachable!("the modulus is narrow"),
        }
    }

    /// The ring and the padded rows, for such loops.
    pub fn narrow_rows_mut(&mut self) -> (&NarrowRing, Vec<&mut [u16]>) {
        let Self::Narrow(matrix) = self else {
            unreachable!("the modulus is narrow");
        };
        let (ring, rows) = matrix.split();
        (ring, rows.collect())
    }

    pub fn negate(&mut self, ctx: &Context) -> Result<()> {
        with_residues!(self, |matrix| {
            let (ring, mut rows) = matrix.split();
            let minus_one = ring.entry(&(-1).into());
            rows.try_for_each(|row| ring.scale(ctx, row, &minus_one))
        })
    }

    /// Moves row `i` to place `places[i]`.
    pub fn permute_rows(&mut self, ctx: &Context, mut places: Vec<usize>) -> Result<()> {
        with_residues!(self, |matrix| {
            let mut rows = ctx.collect(matrix.split().1)?;
            for i in 0..places.len() {
                while let Ok([row, other]) = rows.get_disjoint_mut([i, places[i]]) {
                    row.swap_with_slice(other);
                    let place = places[i];
                    places.swap(i, place);
                }
            }
        });
        Ok(())
    }

    /// These ascending `rows` from `first_col` on, divided by the base, in the place of the matrix.
    /// The new `modulus` must have the same kind of ring.
    pub fn divided(
        self,
        ctx: &Context,
        modulus: Modulus,
        rows: &[usize],
        first_col: usize,
    ) -> Result<Self> {
        let shape = (rows, self.cols() - first_col);
        with_residues!(self, |matrix| {
            let quotients = matrix.shrunk(ctx, modulus, shape, |ring, old, row| {
                let entries = &old[first_col * ring.width()..];
                if !entries.is_empty() {
                    ring.divide_by_base(entries, row);
                }
            });
            quotients.map(Self::from)
        })
    }

    pub fn view(&self, rows: Range<usize>, cols: Range<usize>) -> ModRef<'_> {
        View::new(self, rows, cols)
    }

    pub fn view_mut(&mut self, rows: Range<usize>, cols: Range<usize>) -> ModMut<'_> {
        View::new(self, rows, cols)
    }

    pub fn all(&self) -> ModRef<'_> {
        self.view(0..self.rows(), 0..self.cols())
    }

    pub fn all_mut(&mut self) -> ModMut<'_> {
        self.view_mut(0..self.rows(), 0..self.cols())
    }
}

impl Radix {
    /// Packs a matrix modulo the base as one plane of digits, and frees it.
    pub fn pack_residues(&self, ctx: &Context, matrix: ModMatrix) -> Result<DigitMatrix> {
        self.pack_remainders(ctx, (matrix.rows(), matrix.cols()), |i| {
            matrix.lifted_row(i)
        })
    }
}

impl<M> View<M> {
    fn new(matrix: M, rows: Range<usize>, cols: Range<usize>) -> Self {
        Self { matrix, rows, cols }
    }
}

impl ModRef<'_> {
    pub fn to_matrix(&self, ctx: &Context) -> Result<ModMatrix> {
        with_residues!(self.matrix, |matrix| Ok(self
            .of(matrix)
            .shifted(ctx, 0)?
            .into()))
    }

    pub fn negated(&self, ctx: &Context) -> Result<ModMatrix> {
        let mut copy = self.to_matrix(ctx)?;
        copy.negate(ctx)?;
        Ok(copy)
    }

    pub fn pack(&self, ctx: &Context) -> Result<PackedMod> {
        let factor = match self.rows.is_empty() || self.cols.is_empty() {
            true => None,
            false => with_residues!(self.matrix, |matrix| Some(
                self.of(matrix).pack(ctx)?.into()
            )),
        };
        let (depth, cols) = (self.rows.len(), self.cols.clone());
        Ok(PackedMod {
            factor,
            depth,
            cols,
        })
    }

    fn of<M>(&self, storage: M) -> View<M> {
        View::new(storage, self.rows.clone(), self.cols.clone())
    }
}

impl<R: Ring> View<&Residues<R>> {
    fn row(&self, index: usize) -> &[R::Word] {
        let width = self.matrix.ring.width();
        &self.matrix.row(self.rows.start + index)[self.cols.start * width..self.cols.end * width]
    }

    /// A copy that starts with so many columns of zeros.
    fn shifted(&self, ctx: &Context, zeros: usize) -> Result<Residues<R>> {
        let ring = R::new(ctx, self.matrix.ring.modulus().clone());
        let shape = (self.rows.len(), zeros + self.cols.len());
        Residues::from_fn(ctx, ring, shape, |ring, i, row| {
            row[zeros * ring.width()..].copy_from_slice(self.row(i));
        })
    }

    /// The product works on aligned columns, so a block with other neighbours is padded first.
    fn pack(&self, ctx: &Context) -> Result<Update<R>> {
        let Self { matrix, rows, cols } = self;
        let (ring, zeros) = (&matrix.ring, cols.start % R::ALIGN);
        if zeros > 0 || cols.end < matrix.cols && !cols.end.is_multiple_of(R::ALIGN) {
            let copy = self.shifted(ctx, zeros)?;
            return View::new(&copy, 0..copy.rows, 0..copy.cols).pack(ctx);
        }
        let words = cols.start * ring.width()..cols.end.next_multiple_of(R::ALIGN) * ring.width();
        let rows = Vec::from_iter(rows.clone().map(|i| &matrix.padded_row(i)[words.clone()]));
        Update::new(ctx, ring, (&rows, 0), (0, &[]))
    }
}

fn subtract<R: Ring>(
    ctx: &Context,
    c: View<&mut Residues<R>>,
    a: View<&Residues<R>>,
    b: &Update<R>,
) -> Result<()> {
    let (ring, rows) = c.matrix.numbered_rows();
    let first = (c.cols.start - c.cols.start % R::ALIGN) * ring.width();
    let rows = rows.skip(c.rows.start).take(c.rows.len());
    let mut rows = ctx.collect(rows.map(|row| Row {
        index: row.index,
        entries: &mut row.entries[first..],
    }))?;
    let nanos = b.nanos(ctx, ring, rows.len());
    ctx.for_each(nanos, b.bands(ctx, ring, &mut rows), |(top, band)| {
        let mut factors = ctx.with_capacity(band.len() * a.cols.len() * ring.width())?;
        (top..top + band.len()).for_each(|i| factors.extend_from_slice(a.row(i)));
        b.subtract(ctx, ring, band, &factors)
    })
}
