//! The JSON that `--json` prints. Every leaf is an integer or a word of ours, so nothing needs
//! escaping, and a matrix is written as it is walked.

use std::fmt::{self, Display, Formatter};

use edim::Matrix;

pub type Fields = Vec<(&'static str, Json)>;

pub enum Json {
    Word(String),
    List(Vec<Json>),
    Object(Fields),
    Matrix(Matrix),
}

impl Json {
    pub fn word(value: impl Display) -> Self {
        Self::Word(value.to_string())
    }
}

impl FromIterator<Json> for Json {
    fn from_iter<I: IntoIterator<Item = Json>>(items: I) -> Self {
        Self::List(items.into_iter().collect())
    }
}

impl Display for Json {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Word(word) => write!(f, "\"{word}\""),
            Self::List(items) => list(f, items, |f, item| item.fmt(f)),
            Self::Object(fields) => {
                f.write_str("{")?;
                separated(f, fields, |f, (key, value)| write!(f, "\"{key}\":{value}"))?;
                f.write_str("}")
            }
            Self::Matrix(a) => matrix(f, a),
        }
    }
}

fn matrix(f: &mut Formatter, a: &Matrix) -> fmt::Result {
    write!(f, r#"{{"rows":"{}","columns":"{}","#, a.rows(), a.cols())?;
    match a {
        Matrix::Dense(a) => {
            f.write_str(r#""entries":"#)?;
            list(f, 0..a.rows(), |f, i| {
                list(f, 0..a.cols(), |f, j| write!(f, "\"{}\"", a.get(i, j)))
            })
        }
        Matrix::Sparse(a) => {
            f.write_str(r#""triples":"#)?;
            list(f, a.entries(), |f, (i, j, value)| {
                write!(f, r#"["{}","{}","{value}"]"#, i + 1, j + 1)
            })
        }
    }?;
    f.write_str("}")
}

fn list<T>(
    f: &mut Formatter,
    items: impl IntoIterator<Item = T>,
    write: impl Fn(&mut Formatter, T) -> fmt::Result,
) -> fmt::Result {
    f.write_str("[")?;
    separated(f, items, write)?;
    f.write_str("]")
}

fn separated<T>(
    f: &mut Formatter,
    items: impl IntoIterator<Item = T>,
    write: impl Fn(&mut Formatter, T) -> fmt::Result,
) -> fmt::Result {
    for (index, item) in items.into_iter().enumerate() {
        f.write_str(if index == 0 { "" } else { "," })?;
        write(f, item)?;
    }
    Ok(())
}
