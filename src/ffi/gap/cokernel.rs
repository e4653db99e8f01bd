//! A cokernel whose projection may stay factored, as `gap/matrix.gi` keeps it.

use std::mem::MaybeUninit;

use crate::bigint::Int;
use crate::ffi::call::{EdimOptions, EdimStatus};
use crate::ffi::matrix_in::{EdimMatrix, dense, matrix};
use crate::ffi::results::{deliver, deliver_all, one_row};
use crate::normal_forms::{self, Projection};
use crate::sparse::Recurrence;
use crate::sparse::rows::{into_sparse, rows_of};

/// As edim_cokernel, but `start` is the projection only if there are no `steps` with their `pivots`.
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_cokernel(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    invariants: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    start: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    generators: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    steps: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    pivots: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    let outputs = [
        ("invariants", invariants),
        ("start", start),
        ("generators", generators),
        ("steps", steps),
        ("pivots", pivots),
    ];
    deliver_all(options, outputs, |ctx| {
        let (invariants, projection, generators) =
            normal_forms::implicit_cokernel(ctx, matrix("A", a)?)?;
        let (start, steps) = match projection {
            Projection::Explicit(projection) => (projection, Vec::new()),
            Projection::Implicit(mut factors) => {
                factors.reduce(ctx, normal_forms::finite(&invariants))?;
                let start = into_sparse(ctx, factors.start, factors.width)?;
                (start.into(), factors.steps)
            }
        };
        let (pivots, steps) = (steps.into_iter().map(|(col, row)| (Int::from(col), row))).unzip();
        let steps = into_sparse(ctx, steps, start.rows())?.into();
        Ok([
            one_row(invariants),
            start,
            generators,
            steps,
            one_row(pivots),
        ])
    })
}

/// The projection that those three stand for. Here the `pivots` count from 1.
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_substitute(
    options: Option<&EdimOptions>,
    start: Option<&EdimMatrix>,
    steps: Option<&EdimMatrix>,
    pivots: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        let (start, pivots) = (matrix("start", start)?, dense(ctx, "pivots", pivots)?);
        let cols = pivots.row(0).iter().map(|col| col.limb(0) as usize - 1);
        let factors = Recurrence {
            steps: cols.zip(rows_of(ctx, matrix("steps", steps)?)?).collect(),
            start: rows_of(ctx, start)?,
            width: start.cols(),
        };
        Ok(normal_forms::written(ctx, factors, &[], true)?)
    })
}
