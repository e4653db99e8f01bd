//! What a user can say about a file, and how a refusal asks for it.

use super::Format;

/// Who reads a file. A refusal spells the option that settles it as this caller does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Caller {
    /// `format: Some(Format::Rows)`
    #[default]
    Rust,
    /// `.format = "rows"`
    C,
    /// `ReadIntMat(file, rec(format := "rows"))`
    Gap,
    /// `--format rows`
    Shell,
}

/// What is known about a file. By default, nothing: the content tells the format.
///
/// ```
/// use edim::{Context, Format, ReadOptions};
///
/// let (ctx, text) = (Context::default(), "1 2\n3 4\n".as_bytes());
/// let mut options = ReadOptions::default();
/// assert!(options.read(&ctx, "text", text).is_err());
/// options.format = Some("4ti2".parse()?);
/// let (a, format) = options.read(&ctx, "text", text)?;
/// assert_eq!((a.rows(), a.cols(), format), (1, 2, Format::FourTiTwo));
/// # Ok::<(), edim::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format of the file.
    pub format: Option<Format>,
    /// Values at one position of a sparse matrix are added, instead of refused.
    pub sum_repeats: bool,
    /// The rows and columns in lines of `row column value` count from 0.
    pub zero_based: bool,
    /// Whose spelling of these options errors use.
    pub caller: Caller,
}

/// One option with its value.
#[derive(Clone, Copy)]
pub(super) enum Setting {
    Format(Format),
    SumRepeats,
    ZeroBased,
}

impl Caller {
    /// The `settings`, as this caller would write them.
    pub(super) fn spell(self, settings: &[Setting]) -> String {
        let one = |&setting: &Setting| match (self, setting) {
            (Self::Rust, Setting::Format(format)) => format!("format: Some(Format::{format:?})"),
            (Self::Rust, Setting::SumRepeats) => "sum_repeats: true".into(),
            (Self::Rust, Setting::ZeroBased) => "zero_based: true".into(),
            (Self::C, Setting::Format(format)) => format!(".format = \"{format}\""),
            (Self::C, Setting::SumRepeats) => ".sum_repeats = true".into(),
            (Self::C, Setting::ZeroBased) => ".zero_based = true".into(),
            (Self::Gap, Setting::Format(format)) => format!("format := \"{format}\""),
            (Self::Gap, Setting::SumRepeats) => "sumRepeats := true".into(),
            (Self::Gap, Setting::ZeroBased) => "zeroBased := true".into(),
            (Self::Shell, Setting::Format(format)) => format!("--format {format}"),
            (Self::Shell, Setting::SumRepeats) => "--sum-repeats".into(),
            (Self::Shell, Setting::ZeroBased) => "--zero-based".into(),
        };
        let all: Vec<_> = settings.iter().map(one).collect();
        match self {
            Self::Rust | Self::C => format!("{{ {} }}", all.join(", ")),
            Self::Gap => format!("ReadIntMat(file, rec({}))", all.join(", ")),
            Self::Shell => all.join(" "),
        }
    }
}
