//! Exact linear algebra on large integer matrices.

mod bigint;
mod context;
mod error;
mod matrix;
mod random;

pub use context::{Context, Progress, Simd};
pub use error::{Error, Result};
pub use matrix::{DenseMatrix, Matrix, RationalMatrix, SparseMatrix};
pub use num_bigint::BigInt;
