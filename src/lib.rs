//! Exact linear algebra on large integer matrices: elementary divisors, rational solutions and
//! inverses, Hermite and Smith forms with their transforms, kernels and cokernels.
//!
//! [`hermite_form`] and its relatives suit large matrices. [`hermite`], [`hermite_with_transform`]
//! and [`smith_with_transforms`] use lattice reduction, which is slower and gives smaller transforms.
//!
//! Every answer is proven; random choices change only the time. Vectors are rows, so a system reads
//! `x * A = b`. Each function takes a [`Context`] with its threads, back end and callbacks.
//!
//! ```
//! use edim::{BigInt, Context, DenseMatrix, Matrix};
//!
//! let ctx = Context::from_env()?;
//! let a = Matrix::from(DenseMatrix::from_words(3, 3, vec![1, 2, 3, 4, 5, 6, 7, 8, 9])?);
//! assert_eq!(edim::rank(&ctx, &a)?, 2);
//! assert_eq!(edim::elementary_divisors(&ctx, &a)?, [1, 3].map(BigInt::from));
//! # Ok::<(), edim::Error>(())
//! ```

// The algorithms have hooks that only `cluster` uses.
#![cfg_attr(not(feature = "command"), allow(dead_code, unused_imports))]

mod api;
mod bigint;
#[cfg(feature = "command")]
#[doc(hidden)]
pub mod cluster;
mod context;
mod divisors;
mod error;
mod ffi;
mod formats;
mod homology;
mod lifting;
mod lll;
mod matmul;
mod matrix;
mod modular;
mod multimodular;
mod normal_forms;
mod random;
mod sparse;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;

pub use api::*;
pub use context::{Context, Progress, Simd};
pub use divisors::rank;
pub use error::{Error, Result};
pub use formats::{Caller, Format, ReadOptions, read_matrix, write_matrix};
pub use lifting::{independent_columns, inverse, nullspace, reduced_echelon, solve, solve_any};
pub use lll::{hermite, hermite_with_transform, smith_with_transforms};
pub use matrix::{DenseMatrix, Matrix, RationalMatrix, SparseMatrix};
pub use normal_forms::{
    hermite_form, hermite_form_with_transform, kernel, product, saturation,
    smith_form_with_transforms, solve_integral,
};
pub use num_bigint::BigInt;
