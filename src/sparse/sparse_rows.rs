//! A part of the matrix as sparse rows, and the rearrangements that cost one pass over it.

use std::mem::take;

use super::value::Value;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matrix::SparseMatrix;

pub(super) const PHASE: &str = "reducing the sparse matrix";

/// A sparse row: columns and values, sorted by column.
pub(super) type Row<T> = Vec<(u32, T)>;

/// A sparse matrix without stored zeros. Rows and columns may be empty.
#[derive(Clone)]
pub(super) struct SparseRows<T> {
    pub rows: Vec<Row<T>>,
    pub cols: usize,
}

pub(super) enum AnyRows {
    Narrow(SparseRows<i32>),
    Wide(SparseRows<Int>),
}

impl AnyRows {
    pub fn new(ctx: &Context, a: &SparseMatrix) -> Result<Self> {
        let values = a.values();
        Ok(if values.bits() < 32 {
            Self::Narrow(SparseRows::new(ctx, a, |k| {
                values.word(k).expect("is short") as i32
            })?)
        } else {
            Self::Wide(SparseRows::new(ctx, a, |k| values.get(k))?)
        })
    }
}

/// The two kinds of entries that a piece can have.
pub(super) trait Stored: Value {
    fn narrowest(ctx: &Context, piece: SparseRows<Self>) -> Result<AnyRows>;
}

impl Stored for i32 {
    fn narrowest(_: &Context, piece: SparseRows<Self>) -> Result<AnyRows> {
        Ok(AnyRows::Narrow(piece))
    }
}

impl Stored for Int {
    fn narrowest(ctx: &Context, piece: SparseRows<Self>) -> Result<AnyRows> {
        if piece.values().any(|value| value.narrow().is_none()) {
            return Ok(AnyRows::Wide(piece));
        }
        piece
            .converted(ctx, |value| value.narrow().expect("fits"))
            .map(AnyRows::Narrow)
    }
}

impl<T: Value> SparseRows<T> {
    fn new(ctx: &Context, a: &SparseMatrix, value: impl Fn(usize) -> T) -> Result<Self> {
        let positions = a.positions();
        // Where columns outnumber entries, an array with a place for each would dwarf the matrix.
        let mut used = Vec::new();
        if a.cols() > positions.len() {
            used = ctx.with_capacity(positions.len())?;
            used.extend(positions.iter().map(|&(_, col)| col));
            used.sort_unstable();
            used.dedup();
        }
        let renumber = |col| used.binary_search(&col).map_or(col, |place| place as u32);
        ctx.require_memory(positions.len() * size_of::<(u32, T)>())?;
        let (mut rows, mut first) = (Vec::new(), 0);
        for run in positions.chunk_by(|a, b| a.0 == b.0) {
            poll(ctx, rows.len())?;
            ctx.grow(&mut rows, 1)?;
            let entries = run.iter().zip(first..);
            rows.push(entries.map(|(at, k)| (renumber(at.1), value(k))).collect());
            first += run.len();
        }
        let cols = if a.cols() > positions.len() {
            used.len()
        } else {
            a.cols()
        };
        Ok(Self { rows, cols })
    }

    pub fn nonzeros(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }

    /// The smaller dimension.
    pub fn order(&self) -> usize {
        self.rows.len().min(self.cols)
    }

    pub fn area(&self) -> usize {
        self.rows.len().saturating_mul(self.cols)
    }

    /// The number of places for each entry, in a matrix that is not zero.
    pub fn sparsity(&self) -> usize {
        self.area() / self.nonzeros()
    }

    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.rows.iter().flatten().map(|(_, value)| value)
    }

    pub fn column_counts(&self, ctx: &Context) -> Result<Vec<u32>> {
        let mut counts = ctx.filled(self.cols, 0)?;
        for (i, row) in self.rows.iter().enumerate() {
            poll(ctx, i)?;
            row.iter().for_each(|&(col, _)| counts[col as usize] += 1);
        }
        Ok(counts)
    }

    /// For each column, what `item` makes of the row number and value of its entries.
    pub fn columns<U>(&self, ctx: &Context, item: impl Fn(u32, &T) -> U) -> Result<Vec<Vec<U>>> {
        ctx.require_memory(self.nonzeros() * size_of::<U>())?;
        let mut columns = ctx.with_capacity(self.cols)?;
        let counts = self.column_counts(ctx)?;
        columns.extend(
            counts
                .iter()
                .map(|&count| Vec::with_capacity(count as usize)),
        );
        for (i, row) in self.rows.iter().enumerate() {
            poll(ctx, i)?;
            for (col, value) in row {
                columns[*col as usize].push(item(i as u32, value));
            }
        }
        Ok(columns)
    }

    pub fn transposed(self, ctx: &Context) -> Result<Self> {
        let rows = self.columns(ctx, |i, value| (i, value.clone()))?;
        Ok(Self {
            rows,
            cols: self.rows.len(),
        })
    }

    /// The matrix or its transpose, whichever has no more columns than rows.
    pub fn tall(self, ctx: &Context) -> Result<Self> {
        if self.rows.len() >= self.cols {
            Ok(self)
        } else {
            self.transposed(ctx)
        }
    }

    pub fn converted<U>(&self, ctx: &Context, convert: impl Fn(&T) -> U) -> Result<SparseRows<U>> {
        ctx.require_memory(self.nonzeros() * size_of::<(u32, U)>())?;
        let mut rows = ctx.with_capacity(self.rows.len())?;
        for row in &self.rows {
            poll(ctx, rows.len())?;
            rows.push(
                row.iter()
                    .map(|(col, value)| (*col, convert(value)))
                    .collect(),
            );
        }
        Ok(SparseRows {
            rows,
            cols: self.cols,
        })
    }

    pub fn widened(&self, ctx: &Context) -> Result<SparseRows<Int>> {
        self.converted(ctx, |value| value.clone().into())
    }

    pub fn content(&self, ctx: &Context) -> Result<T> {
        let mut content = T::from(0);
        for (k, value) in self.values().enumerate() {
            if content.bits() > 64 {
                ctx.check()?;
            }
            poll(ctx, k)?;
            content = value.gcd(&content);
            if content.is_unit() {
                break;
            }
        }
        Ok(content)
    }

    /// Divides by the content, and returns it.
    pub fn remove_content(&mut self, ctx: &Context) -> Result<T> {
        let content = self.content(ctx)?;
        if content.is_unit() {
            return Ok(content);
        }
        for (i, row) in self.rows.iter_mut().enumerate() {
            poll(ctx, i)?;
            row.iter_mut()
                .for_each(|(_, value)| *value = value.divide(&content).0);
        }
        Ok(content)
    }

    /// In a square matrix whose rows all sum to zero, as a Laplacian's do, a column follows from
    /// the others; and likewise a row. Without them the dense engine has a nonsingular matrix,
    /// which is much easier. Returns whether any line was dropped.
    pub fn reduce_laplacian(&mut self, ctx: &Context) -> Result<bool> {
        let (zero, one) = (T::from(0), T::from(1));
        let sums_to_zero = |row: &Row<T>| {
            let sum =
                (row.iter()).try_fold(zero.clone(), |sum, entry| sum.minus_product(&one, &entry.1));
            sum.is_some_and(|sum| sum.is_zero())
        };
        if self.rows.len() != self.cols || !self.rows.iter().all(sums_to_zero) {
            return Ok(false);
        }
        let columns = self.columns(ctx, |i, value| (i, value.clone()))?;
        // The shortest lines lie at the rim, where they break no chain of substitutions.
        let shortest = |lines: &[Row<T>]| (0..lines.len()).min_by_key(|&k| lines[k].len());
        if let Some(i) = shortest(&self.rows).filter(|_| columns.iter().all(sums_to_zero)) {
            self.rows[i].clear();
        }
        let col = shortest(&columns).expect("is not empty");
        for &(i, _) in &columns[col] {
            self.rows[i as usize].retain(|&(j, _)| j as usize != col);
        }
        Ok(true)
    }

    /// The connected components, without empty rows or columns.
    pub fn components(mut self, ctx: &Context) -> Result<impl Iterator<Item = Self> + use<T>> {
        const UNUSED: u32 = u32::MAX;
        self.rows.retain(|row| !row.is_empty());
        let mut parents = ctx.filled(self.cols, UNUSED)?;
        for (i, row) in self.rows.iter().enumerate() {
            poll(ctx, i)?;
            let mut root = UNUSED;
            for &(mut col, _) in row {
                parents[col as usize] = parents[col as usize].min(col);
                while parents[col as usize] != col {
                    parents[col as usize] = parents[parents[col as usize] as usize];
                    col = parents[col as usize];
                }
                if root != UNUSED {
                    parents[root.max(col) as usize] = root.min(col);
                }
                root = root.min(col);
            }
        }
        // A parent precedes its children, so one pass turns the forest into component numbers.
        let (mut component, mut places) = (parents, ctx.filled(self.cols, 0)?);
        let mut widths: Vec<u32> = Vec::new();
        for col in 0..self.cols {
            component[col] = match component[col] {
                UNUSED => continue,
                parent if parent as usize == col => {
                    ctx.grow(&mut widths, 1)?;
                    widths.push(0);
                    widths.len() as u32 - 1
                }
                parent => component[parent as usize],
            };
            places[col] = widths[component[col] as usize];
            widths[component[col] as usize] += 1;
        }
        let mut order = ctx.with_capacity(self.rows.len())?;
        for (i, row) in self.rows.iter_mut().enumerate() {
            poll(ctx, i)?;
            order.push((component[row[0].0 as usize], i as u32));
            row.iter_mut()
                .for_each(|(col, _)| *col = places[*col as usize]);
        }
        order.sort_unstable();
        let mut done = 0;
        Ok((0..).zip(widths).map(move |(number, width)| {
            let members = order[done..].iter().take_while(|member| member.0 == number);
            let rows: Vec<_> = members
                .map(|&(_, i)| take(&mut self.rows[i as usize]))
                .collect();
            done += rows.len();
            Self {
                rows,
                cols: width as usize,
            }
        }))
    }
}

/// A dense row as a sparse one.
pub(super) fn nonzeros<T: Value>(values: impl ExactSizeIterator<Item = T>) -> Row<T> {
    let (mut row, mut len) = (vec![(0, T::from(0)); values.len()], 0);
    // Writing every value avoids a branch that cannot be predicted.
    for (col, value) in (0..).zip(values) {
        let step = usize::from(!value.is_zero());
        row[len] = (col, value);
        len += step;
    }
    // Shrinking in place would leave the heap full of holes.
    row[..len].to_vec()
}

/// [`Context::check`] for the `step`-th round of a loop whose rounds may be shorter than a check.
pub(super) fn poll(ctx: &Context, step: usize) -> Result<()> {
    if step % 64 == 63 { ctx.check() } else { Ok(()) }
}
