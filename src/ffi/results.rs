//! Handing an answer to the caller: all of its parts, or none.

use std::mem::MaybeUninit;

use super::call::{EdimOptions, EdimStatus, Outcome, call, given, room};
use super::fractions::EdimFractions;
use super::matrix_in::{EdimMatrix, matrix};
use crate::bigint::Int;
use crate::context::Context;
use crate::matrix::{DenseMatrix, Matrix, RationalMatrix};

type Output<'a, T> = Option<&'a mut MaybeUninit<T>>;

/// A list among outputs that are matrices.
pub(super) fn one_row(entries: Vec<Int>) -> Matrix {
    DenseMatrix::new(1, entries.len(), entries.into()).into()
}

/// What an algorithm returns, and the form in which C gets it.
pub(super) trait Answer {
    type InC;

    fn to_c(self, ctx: &Context) -> Outcome<Self::InC>;
}

impl Answer for usize {
    type InC = Self;

    fn to_c(self, _: &Context) -> Outcome<Self> {
        Ok(self)
    }
}

impl Answer for DenseMatrix {
    type InC = Box<EdimMatrix>;

    fn to_c(self, ctx: &Context) -> Outcome<Self::InC> {
        EdimMatrix::owning(ctx, self)
    }
}

impl Answer for Matrix {
    type InC = Box<EdimMatrix>;

    fn to_c(self, ctx: &Context) -> Outcome<Self::InC> {
        match self {
            Self::Dense(dense) => dense.to_c(ctx),
            sparse => Ok(Box::new(EdimMatrix(sparse))),
        }
    }
}

impl Answer for Int {
    type InC = Box<EdimMatrix>;

    fn to_c(self, _: &Context) -> Outcome<Self::InC> {
        Ok(EdimMatrix::list([self]))
    }
}

impl<T: Into<Int>> Answer for Vec<T> {
    type InC = Box<EdimMatrix>;

    fn to_c(self, _: &Context) -> Outcome<Self::InC> {
        Ok(EdimMatrix::list(self))
    }
}

impl Answer for RationalMatrix {
    type InC = Box<EdimFractions>;

    fn to_c(self, ctx: &Context) -> Outcome<Self::InC> {
        EdimFractions::new(ctx, self)
    }
}

/// The body of an entry point with one output.
pub(super) fn deliver<A: Answer>(
    options: Option<&EdimOptions>,
    result: Output<'_, A::InC>,
    body: impl FnOnce(&Context) -> Outcome<A>,
) -> EdimStatus {
    deliver_all(options, [("result", result)], |ctx| Ok([body(ctx)?]))
}

/// The same with several, each given with its name.
pub(super) fn deliver_all<A: Answer, const N: usize>(
    options: Option<&EdimOptions>,
    outputs: [(&'static str, Output<'_, A::InC>); N],
    body: impl FnOnce(&Context) -> Outcome<[A; N]>,
) -> EdimStatus {
    call(options, |ctx| {
        for (name, output) in &outputs {
            given(name, output.as_ref())?;
        }
        let parts = body(ctx)?.into_iter().map(|part| part.to_c(ctx));
        let outputs = outputs.into_iter().filter_map(|(_, output)| output);
        for (output, part) in outputs.zip(parts.collect::<Outcome<Vec<_>>>()?) {
            output.write(part);
        }
        Ok(())
    })
}

/// The same for solutions. `solved` must have room for a flag for each row of `b`.
pub(super) unsafe fn deliver_solved<A: Answer>(
    options: Option<&EdimOptions>,
    (b, solved): (Option<&EdimMatrix>, *mut bool),
    result: Output<'_, A::InC>,
    body: impl FnOnce(&Context) -> Outcome<(A, Vec<bool>)>,
) -> EdimStatus {
    call(options, |ctx| {
        let result = given("result", result)?;
        // SAFETY: the caller's promise.
        let solved = unsafe { room("solved", solved, matrix("B", b)?.rows()) }?;
        let (answer, flags) = body(ctx)?;
        result.write(answer.to_c(ctx)?);
        for (target, flag) in solved.iter_mut().zip(flags) {
            target.write(flag);
        }
        Ok(())
    })
}
