//! Lines of `row column value`: the body of SMS and of Matrix Market's coordinate format.

use super::lines::Lines;
use super::number::Spelling;
use super::shape::{Shape, Symmetry};
use crate::error::Result;
use crate::matrix::{Entries, Slice, SparseMatrix};

/// How the list of entries ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    AfterCount(usize),
    /// With the line `0 0 0`.
    AtZeros,
}

pub(super) struct Coordinates {
    pub shape: Shape,
    pub end: End,
    pub symmetry: Symmetry,
    /// No values are given; all are 1.
    pub pattern: bool,
    pub spelling: Spelling,
}

impl Coordinates {
    pub fn read(&self, lines: &mut Lines) -> Result<SparseMatrix> {
        let (ctx, shape) = (lines.ctx, self.shape);
        let (mut positions, mut values) = self.reserve(lines)?;
        // Where each run of entries on consecutive lines starts, as (entry, line).
        let mut runs: Vec<(usize, u64)> = Vec::new();
        let (mut fields, mut last_line, mut closed) = (Entries::default(), 0, false);
        while lines.next_values(self.spelling, &mut fields)?.is_some() {
            if closed {
                return Err(lines.error("an entry follows the closing line '0 0 0'"));
            }
            let entry = fields.all();
            closed = self.end == End::AtZeros && entry.len() == 3 && entry.count_nonzero() == 0;
            if !closed {
                if runs.is_empty() || lines.number() != last_line + 1 {
                    ctx.grow(&mut runs, 1)?;
                    runs.push((positions.len(), lines.number()));
                }
                last_line = lines.number();
                ctx.grow(&mut positions, 1)?;
                positions.push(self.position(lines, entry)?);
                match self.pattern {
                    true => values.push_word(ctx, 1)?,
                    false => values.push_from(ctx, entry, 2)?,
                }
            }
            if let End::AfterCount(count) = self.end {
                shape.check_count(lines, positions.len(), count, false)?;
            }
            fields.clear();
        }
        match self.end {
            End::AfterCount(count) => shape.check_count(lines, positions.len(), count, true)?,
            End::AtZeros if closed => {}
            End::AtZeros => {
                return Err(
                    lines.error("the file is truncated: the closing line '0 0 0' is missing")
                );
            }
        }
        let mirrored = self.mirror(lines, &mut positions, &mut values)?;
        let given = positions.len() - mirrored.len();
        let line_of = |entry: usize| {
            let entry = entry.checked_sub(given).map_or(entry, |i| mirrored[i]);
            let (first, line) = runs[runs.partition_point(|run| run.0 <= entry) - 1];
            line + (entry - first) as u64
        };
        SparseMatrix::from_unsorted(ctx, shape.rows, shape.cols, positions, values)?.map_err(
            |pair| {
                let [a, b] = pair.map(line_of);
                let or_mirror = if mirrored.is_empty() {
                    ""
                } else {
                    " or its mirror image"
                };
                let cause = format!(
                    "this position{or_mirror} was given before, on line {}",
                    a.min(b)
                );
                lines.error_at(a.max(b), cause)
            },
        )
    }

    fn reserve(&self, lines: &Lines) -> Result<(Vec<(u32, u32)>, Entries)> {
        let End::AfterCount(count) = self.end else {
            return Ok(Default::default());
        };
        let ctx = lines.ctx;
        // Untouched buffers do not count as used, so their sum is announced first.
        ctx.require_memory(count.saturating_mul(size_of::<((u32, u32), i64)>()))
            .and_then(|()| {
                Ok((
                    ctx.with_capacity(count)?,
                    Entries::with_capacity(ctx, count)?,
                ))
            })
            .map_err(|error| self.shape.blame(lines, error))
    }

    fn position(&self, lines: &Lines, entry: Slice<'_>) -> Result<(u32, u32)> {
        let (len, expected) = match self.pattern {
            true => (2, "row and column"),
            false => (3, "row, column and value"),
        };
        if entry.len() != len {
            let found = entry.len();
            return Err(lines.error(format!(
                "expected {len} numbers ({expected}), found {found}"
            )));
        }
        let index = |field, name, bound: usize| match entry.word(field) {
            Some(index) if index >= 1 && index as u64 <= bound as u64 => Ok(index as u32 - 1),
            _ => Err(lines.about(
                &entry.get(field).to_string(),
                &format!("is out of range: {name} run from 1 to {bound}"),
            )),
        };
        let row = index(0, "rows", self.shape.rows)?;
        let col = index(1, "columns", self.shape.cols)?;
        if self.symmetry == Symmetry::Skew && row == col && !entry.is_zero(2) {
            return Err(lines.error("a skew-symmetric matrix has only zeros on its diagonal"));
        }
        Ok((row, col))
    }

    /// Appends the entries that symmetry implies, and returns which entries they mirror.
    fn mirror(
        &self,
        lines: &Lines,
        positions: &mut Vec<(u32, u32)>,
        values: &mut Entries,
    ) -> Result<Vec<usize>> {
        if self.symmetry == Symmetry::General {
            return Ok(Vec::new());
        }
        let ctx = lines.ctx;
        let mut mirrored = ctx.with_capacity(positions.len())?;
        mirrored.extend((0..positions.len()).filter(|&i| positions[i].0 != positions[i].1));
        ctx.grow(positions, mirrored.len())?;
        for chunk in mirrored.chunks(1 << 16) {
            ctx.check()?;
            for &i in chunk {
                positions.push((positions[i].1, positions[i].0));
                self.symmetry.push_mirror_image(ctx, values, i)?;
            }
        }
        Ok(mirrored)
    }
}
