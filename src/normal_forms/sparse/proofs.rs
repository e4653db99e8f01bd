//! The proofs of the sparse path, on input that a sample or a shortcut gets wrong.

use super::tests::{check_kernel, sparse};
use super::{cokernel, solutions};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::DenseMatrix;
use crate::sparse::Spanning;
use crate::testing::{big, from_fn};

#[test]
fn sampled_rows_that_span_less_are_refused() -> Result<()> {
    let ctx = &Context::default();
    let a = sparse(&DenseMatrix::from_words(3, 2, vec![4, 0, 0, 1, 2, 0])?);
    for rows in [vec![0, 1], vec![2], vec![1, 2]] {
        let spanning = Spanning {
            triangle: Vec::new(),
            sample: Some((rows, vec![big(2)], 2)),
        };
        assert_eq!(cokernel::from_few_rows(ctx, &a, spanning)?.0, [big(2)]);
    }
    Ok(())
}

#[test]
fn a_kernel_over_the_rationals_is_saturated() -> Result<()> {
    let entry = |i: usize, j| i.checked_sub(j).and_then(|k| [4, 3, 10].get(k).copied());
    check_kernel(
        &from_fn(302, 300, |i, j| big(entry(i, j).unwrap_or(0))),
        None,
    )
}

/// The equations are `2 x_i - 3 x_(i+1) = b_i`, and in the second case also `2 x_n = 1`.
#[test]
fn a_fraction_rules_out_integer_solutions_only_if_it_is_unique() -> Result<()> {
    let (ctx, n) = (&Context::default(), 300);
    for (cols, wanted) in [(n - 1, true), (n, false)] {
        let a = from_fn(n, cols, |i, j| {
            big(2 * i32::from(i == j) - 3 * i32::from(i == j + 1))
        });
        let b = from_fn(1, cols, |_, j| big(u8::from(j == cols - 1)));
        assert_eq!(solutions(ctx, &sparse(&a), &sparse(&b))?.1, [wanted]);
    }
    Ok(())
}

#[test]
fn a_right_side_that_an_equation_does_not_divide_has_no_solution() -> Result<()> {
    let (ctx, n) = (&Context::default(), 300);
    let a = from_fn(n, n, |i, j| big(2 * u8::from(i == j || i == j + 1)));
    let b = from_fn(2, n, |i, j| big((2 + i) * usize::from(j == 7)));
    assert_eq!(solutions(ctx, &sparse(&a), &sparse(&b))?.1, [true, false]);
    Ok(())
}
