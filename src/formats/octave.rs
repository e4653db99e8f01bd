//! The text files of Octave's `save`. Their header looks like comments, but must not be skipped.

use super::coordinates::{Coordinates, End};
use super::lines::Lines;
use super::number::Spelling;
use super::shape::{Shape, Symmetry};
use super::sink::{Content, RowSink};
use super::triplets::Triplets;
use super::{fields, sized};
use crate::bigint::Int;
use crate::error::Result;
use crate::matrix::Entries;

/// No variable has more lines of header.
const MOST_KEYS: usize = 6;
const SPELLING: Spelling = Spelling::Ungrouped;
/// Words in the names of the types that hold no integer matrix.
const OTHER_TYPES: [&str; 7] = [
    "complex",
    "range",
    "double_range",
    "string",
    "sq_string",
    "cell",
    "struct",
];

/// The lines `# key: value` after a variable's name, in lower case.
pub(super) struct Header(Vec<(String, String)>);

impl Header {
    /// The header that follows the current line, if it is one of Octave's.
    pub fn peek(lines: &mut Lines) -> Result<Option<Self>> {
        let header = lines.peek(|lines| {
            let mut pairs = Vec::new();
            while pairs.len() < MOST_KEYS && lines.advance()? {
                let line = lines.text();
                match fields::key_and_value(&line) {
                    Some((key, _)) if key == "name" => break,
                    Some(pair) => pairs.push(pair),
                    None if fields::is_blank(&line) => {}
                    None => break,
                }
            }
            Ok(Self(pairs))
        })?;
        let has = |key| header.get(key).is_some();
        let has_sizes = has("rows") && has("columns") || has("ndims") || has("orient");
        let is_octave = header.get("type").is_some_and(|name| {
            match name.rsplit(' ').next().unwrap_or_default() {
                "matrix" => has_sizes,
                "scalar" | "bool" => true,
                last => OTHER_TYPES.contains(&last),
            }
        });
        Ok(is_octave.then_some(header))
    }

    fn get(&self, key: &str) -> Option<&str> {
        self.0
            .iter()
            .find(|pair| pair.0 == key)
            .map(|pair| &*pair.1)
    }

    fn number(&self, lines: &Lines, key: &str) -> Result<Int> {
        let missing = || lines.error(format!("the header of this variable lacks '{key}'"));
        let value = self.get(key).ok_or_else(missing)?;
        lines.integer(value, SPELLING)
    }

    fn shape(&self, lines: &Lines, [rows, cols]: [&str; 2]) -> Result<Shape> {
        Shape::new(
            lines,
            &self.number(lines, rows)?,
            &self.number(lines, cols)?,
        )
    }

    /// Reads the variable that the current line names.
    pub fn read(&self, lines: &mut Lines, sink: &mut dyn RowSink) -> Result<Content> {
        const SIZES: [&str; 2] = ["rows", "columns"];
        let name = self.get("type").unwrap_or_default();
        let is = |word: &str| name.split(' ').any(|part| part == word);
        lines.has_a_variable = true;
        if OTHER_TYPES.into_iter().any(is) {
            Err(lines.about(name, "is not read: the variable must be a real matrix"))
        } else if !is("matrix") {
            let shape = Shape::new(lines, &Int::ONE, &Int::ONE)?;
            sized::read_columns(lines, shape, SPELLING, sink)
        } else if is("sparse") {
            let shape = self.shape(lines, SIZES)?;
            let count = shape.count(lines, &self.number(lines, "nnz")?)?;
            let body = Coordinates {
                spelling: SPELLING,
                fixed_base: Some(1),
                ..Coordinates::general(shape, End::AfterCount(count))
            };
            body.read(lines, sink)
        } else if is("diagonal") {
            read_one_in_each_row(lines, self.shape(lines, SIZES)?, None, sink)
        } else if is("permutation") {
            let by_columns = self.get("orient") == Some("c");
            read_one_in_each_row(
                lines,
                self.shape(lines, ["size"; 2])?,
                Some(by_columns),
                sink,
            )
        } else if let Some(dimensions) = self.get("ndims") {
            let mut sizes = Entries::default();
            lines.next_values(SPELLING, &mut sizes)?;
            if dimensions != "2" || sizes.len() != 2 {
                return Err(lines.error("expected the sizes of an array with two dimensions"));
            }
            let shape = Shape::new(lines, &sizes.all().get(0), &sizes.all().get(1))?;
            sized::read_columns(lines, shape, SPELLING, sink)
        } else {
            sized::read_rows(lines, self.shape(lines, SIZES)?, Entries::default(), sink)
        }
    }
}

/// A diagonal, or a permutation: the column of each row's 1 or, `by_columns`, the reverse.
fn read_one_in_each_row(
    lines: &mut Lines,
    shape: Shape,
    by_columns: Option<bool>,
    sink: &mut dyn RowSink,
) -> Result<Content> {
    let (ctx, count, mut listed) = (lines.ctx, shape.rows.min(shape.cols), Entries::default());
    sized::read_list(lines, (shape, count), SPELLING, |run| {
        listed.append(ctx, run.into())
    })?;
    let mut triplets = Triplets::start(sink, (Some(shape.rows), shape.cols), Symmetry::General, 0)?;
    let (one, mut taken) = (Entries::Words(vec![1]), ctx.zeroed::<bool>(count)?);
    for k in 0..count as u32 {
        let Some(by_columns) = by_columns else {
            triplets.add(lines, (k, k), listed.all(), k as usize)?;
            continue;
        };
        let image = (listed.all().get(k as usize) - 1).to::<u32>();
        let is_new = |&i: &u32| {
            taken
                .get_mut(i as usize)
                .is_some_and(|t| !std::mem::replace(t, true))
        };
        let Some(image) = image.filter(is_new) else {
            return Err(lines.error_at(shape.line, "this variable is not a permutation"));
        };
        triplets.add(
            lines,
            if by_columns { (image, k) } else { (k, image) },
            one.all(),
            0,
        )?;
    }
    triplets.finish(lines, shape)
}
