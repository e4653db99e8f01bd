//! Cycles from their values at some of the cells.
//!
//! A triangle of unit pivots in the map that leaves degree k determines a cycle by its values at the
//! cells outside the pivots' rows.

use super::complex::Restriction;
use crate::context::Context;
use crate::error::Result;
use crate::matrix::SparseMatrix;
use crate::sparse::rows::{sparse_rows, transposed};
use crate::sparse::{Sums, Triangle, Vector, unit_triangle};

pub(super) struct Extension {
    triangle: Triangle,
    /// The columns of the map.
    columns: Vec<Vector>,
    /// For each cell, whether its value follows from the others.
    pub is_pivot: Vec<bool>,
}

impl Extension {
    /// For the last of the `maps`, which leaves a degree with so many `cells`.
    pub fn new(ctx: &Context, maps: &[&SparseMatrix], cells: usize) -> Result<Self> {
        let (mut triangle, mut is_pivot) = (Vec::new(), Vec::new());
        for map in maps {
            // Without the columns that the map before has paired, the search has little to choose.
            let part = Restriction::new(ctx, map, [&[], &is_pivot])?;
            (triangle, is_pivot) = (unit_triangle(ctx, &part.matrix)?, ctx.zeroed(map.rows())?);
            for (i, j) in &mut triangle {
                (*i, *j) = (part.rows[*i], part.cols[*j]);
                is_pivot[*i] = true;
            }
        }
        let columns = match maps.last() {
            Some(map) => transposed(ctx, &sparse_rows(ctx, map)?, map.cols())?,
            None => {
                is_pivot = ctx.zeroed(cells)?;
                Vec::new()
            }
        };
        Ok(Self {
            triangle,
            columns,
            is_pivot,
        })
    }

    /// Fills in the pivots' cells, so that the boundaries vanish in the pivots' columns.
    pub fn extended(&self, ctx: &Context, chains: &[Vector]) -> Result<Vec<Vector>> {
        let mut values = transposed(ctx, chains, self.is_pivot.len())?;
        let mut sums = Sums::new(ctx, chains.len())?;
        for &(i, j) in self.triangle.iter().rev() {
            let value = sums.minus_product(Vector::default(), &self.columns[j], &values)?;
            values[i] = if self.columns[j].get(i).is_one() {
                value
            } else {
                value.negated()
            };
        }
        transposed(ctx, &values, chains.len())
    }
}
