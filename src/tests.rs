//! What holds for every public function.

use crate::*;

#[test]
fn countless_empty_rows_or_columns_give_an_answer_or_an_error() {
    const COUNTLESS: usize = 1 << 50;
    let (ctx, seven) = (&Context::default(), &BigInt::from(7));
    let empty = |rows, cols| DenseMatrix::from_words(rows, cols, Vec::new()).unwrap();
    for (rows, cols) in [(COUNTLESS, 0), (0, COUNTLESS), (0, 0)] {
        let (a, b) = (&empty(rows, cols), &empty(COUNTLESS - cols, cols));
        let any = &Matrix::from(a.clone());
        assert_eq!(rank(ctx, any), Ok(0));
        assert_eq!(elementary_divisors(ctx, any), Ok(Vec::new()));
        assert_eq!(p_part(ctx, any, seven, None, None), Ok(Some(Vec::new())));
        let outcomes = [
            hadamard_bound(ctx, a).err(),
            nullspace(ctx, a).err(),
            independent_columns(ctx, a).err(),
            solve(ctx, a, b).err(),
            solve_any(ctx, a, b).err(),
            integral_solutions(ctx, a, b, seven).err(),
            p_adic_digits(ctx, a, &empty(cols, rows), seven, 3, b).err(),
            hermite(ctx, a).err(),
            hermite_with_transform(ctx, a).err(),
            smith_with_transforms(ctx, a).err(),
        ];
        for error in outcomes.into_iter().flatten() {
            assert!(matches!(
                error,
                Error::Memory { .. } | Error::Argument { .. }
            ));
        }
    }
}
