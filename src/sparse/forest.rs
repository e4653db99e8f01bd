//! The connected components of the columns of a matrix, by union-find.

use crate::context::Context;
use crate::error::Result;

/// A tree for each component, whose root is its first column.
pub(super) struct Forest {
    parents: Vec<usize>,
    pub trees: usize,
}

impl Forest {
    pub fn new(ctx: &Context, cols: usize) -> Result<Self> {
        let parents = ctx.collect(0..cols)?;
        Ok(Self {
            parents,
            trees: cols,
        })
    }

    /// Joins `col` to the earlier columns of a row, and keeps their `root` up to date.
    #[inline]
    pub fn join(&mut self, root: &mut Option<usize>, mut col: usize) {
        let parents = &mut self.parents;
        while parents[col] != col {
            parents[col] = parents[parents[col]];
            col = parents[col];
        }
        let root = root.get_or_insert(col);
        parents[col.max(*root)] = col.min(*root);
        self.trees -= usize::from(col != *root);
        *root = col.min(*root);
    }

    /// For each column the number of its component, in the order of their roots.
    pub fn into_numbers(self) -> Vec<usize> {
        let (mut numbers, mut count) = (self.parents, 0);
        // A parent precedes its children, so it has its number by then.
        for col in 0..numbers.len() {
            let is_root = numbers[col] == col;
            numbers[col] = if is_root {
                count
            } else {
                numbers[numbers[col]]
            };
            count += usize::from(is_root);
        }
        numbers
    }
}
