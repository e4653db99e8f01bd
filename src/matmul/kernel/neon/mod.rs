//! The microkernel in subtiles of 16 of aarch64's 32 registers, for three kinds of multiplication.

mod block;
mod dotprod;
mod i8mm;
mod widening;

pub(super) use block::{Block, arrange};
pub(super) use {dotprod::Dotprod, i8mm::I8mm, widening::Widening};
