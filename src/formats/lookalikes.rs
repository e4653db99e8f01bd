//! Other formats that can pass for plain rows.

use std::collections::HashSet;

use super::format::Format;
use super::options::Setting;
use crate::matrix::{DenseMatrix, Slice};

/// If so many rows could be entries of a sparse matrix, the rest need not be looked at.
const CONVINCING_ENTRIES: usize = 1 << 16;
/// Fewer rows than this fit a sparse matrix by chance, unless they fit it in every way.
const TELLING_ENTRIES: usize = 16;

/// Watches whether rows of three values are the sizes and the entries of a sparse matrix.
pub(super) struct TriplesCheck {
    sizes: [i64; 3],
    later_rows: usize,
    fit_from_one: bool,
    fit_from_zero: bool,
    seen: HashSet<(i64, i64)>,
    has_repeats: bool,
    has_values: bool,
    zero_rows: usize,
    ends_with_zeros: bool,
    is_triangular: bool,
}

impl TriplesCheck {
    pub fn after(first: Slice<'_>) -> Option<Self> {
        (first.len() == 3).then_some(())?;
        Some(Self {
            sizes: [first.word(0)?, first.word(1)?, first.word(2)?],
            later_rows: 0,
            fit_from_one: true,
            fit_from_zero: true,
            seen: HashSet::new(),
            has_repeats: false,
            has_values: false,
            zero_rows: 0,
            ends_with_zeros: false,
            is_triangular: true,
        })
    }

    pub fn see(&mut self, row: Slice<'_>) {
        self.later_rows += 1;
        self.ends_with_zeros = row.count_nonzero() == 0;
        self.is_triangular &= (0..self.later_rows.min(3)).all(|k| row.is_zero(k));
        self.zero_rows += usize::from(self.ends_with_zeros);
        if self.later_rows < CONVINCING_ENTRIES && (self.fit_from_one || self.fit_from_zero) {
            let ([height, width, _], [i, j]) =
                (self.sizes, [0, 1].map(|k| row.word(k).unwrap_or(-1)));
            self.fit_from_one &=
                self.ends_with_zeros || (1..=height).contains(&i) && (1..=width).contains(&j);
            self.fit_from_zero &= (0..height).contains(&i) && (0..width).contains(&j);
            self.has_repeats |= !self.seen.insert((i, j));
            self.has_values |= !row.is_zero(2);
        }
    }

    /// The options that would read the file as a sparse matrix, if it looks like one.
    pub fn reading(&self) -> Option<Vec<Setting>> {
        let ([height, width, count], later) = (self.sizes, self.later_rows as i64);
        let has_room = self.has_values && (height, width) != (1, 1);
        let is_telling = has_room && self.later_rows >= TELLING_ENTRIES;
        let is_closed = self.ends_with_zeros && self.zero_rows == 1;
        // As entries, the rows of a triangular matrix would run backwards.
        let is_triangular = self.is_triangular && later > 1;
        let mut settings = if later == 0 || is_triangular || self.has_repeats && !is_telling {
            return None;
        } else if self.fit_from_one
            && is_closed
            && (has_room && count == later - 1 || is_telling && !self.has_repeats)
        {
            vec![Setting::Format(Format::Sms)]
        } else if count == later && self.fit_from_one && self.zero_rows == 0 {
            vec![Setting::Format(Format::Triples)]
        } else if count == later && self.fit_from_zero && has_room && later > 1 {
            vec![Setting::Format(Format::Triples), Setting::ZeroBased]
        } else {
            return None;
        };
        settings.extend(self.has_repeats.then_some(Setting::SumRepeats));
        Some(settings)
    }
}

/// Whether the `first` of `rows` lines of two values may be the sizes of the others.
pub(super) fn may_be_sizes(first: Slice<'_>, rows: usize) -> bool {
    let (Some(height), Some(width)) = (first.word(0), first.word(1)) else {
        return false;
    };
    rows == 1 && height.min(width) == 0 || (height, width) == (rows as i64 - 1, 2)
}

/// How much the only line of a file looks like FLINT's.
#[derive(PartialEq, Eq)]
pub(super) enum Flint {
    No,
    Perhaps,
    Yes,
}

impl Flint {
    pub fn of(line: &str, values: Slice<'_>) -> Self {
        let Some(is_telling) = has_flints_gap(line) else {
            return Self::No;
        };
        match values.get(0) * values.get(1) + 2 == values.len().into() {
            true => Self::Yes,
            false if is_telling => Self::Perhaps,
            false => Self::No,
        }
    }
}

/// FLINT puts two spaces after the sizes, and one between all else. If `line` does, it says whether
/// that is telling: a short third entry among longer ones, in columns of one width, does the same.
pub(super) fn has_flints_gap(line: &str) -> Option<bool> {
    let line = line.trim();
    let (sizes, entries) = line.split_once("  ")?;
    let (rows, cols) = sizes.split_once(' ')?;
    let is_size = |size: &str| size.parse::<u32>().is_ok() && !size.starts_with(['0', '+']);
    (is_size(rows) && is_size(cols) && !entries.starts_with(' ') && !entries.contains("  ")).then(
        || {
            let (width, count) = (cols.len() + 1, entries.split(' ').count());
            width <= 2 || line.len() != rows.len() + width * (count + 1)
        },
    )
}

/// Whether the plain rows of `a` could be taken for sizes and entries. A plus sign before the
/// first entry tells them apart, since sizes have none.
pub(super) fn needs_plus(a: &DenseMatrix) -> bool {
    let Some(mut triples) = TriplesCheck::after(a.row(0)) else {
        return a.cols() == 2 && may_be_sizes(a.row(0), a.rows());
    };
    a.nonempty_rows().skip(1).for_each(|row| triples.see(row));
    triples.reading().is_some()
}

/// Whether only the first entry of `line` has a plus sign.
pub(super) fn has_plus(line: &[u8]) -> bool {
    matches!(line, [b'+', rest @ ..] if !rest.contains(&b'+'))
}

/// Whether the only line of a file may be rows between semicolons, with commas between entries.
pub(super) fn may_be_matlab(line: &str) -> bool {
    let fields = line.split(';').filter(|field| !field.trim().is_empty());
    let mut commas = fields.map(|field| field.matches(',').count());
    let first = commas.next().unwrap_or(0);
    first > 0 && line.contains(';') && commas.all(|count| count == first)
}
