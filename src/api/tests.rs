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

#[test]
fn matrices_are_made_printed_and_transposed() -> Result<()> {
    let (ctx, rows) = (
        &Context::default(),
        vec![vec![1, 0, -3], vec![0, 1i128 << 64, 0]],
    );
    for a in [Matrix::from(rows.clone()), SparseMatrix::from(rows).into()] {
        assert_eq!(a.to_string(), "[[1, 0, -3], [0, 18446744073709551616, 0]]");
        let lines = "[[ 1,  0],\n [ 0, 18446744073709551616],\n [-3,  0]]";
        assert_eq!(format!("{:#2}", a.transpose(ctx)?), lines);
    }
    let echelon = reduced_echelon(ctx, &vec![vec![2, 0, 1], vec![0, 3, -2]].into())?;
    assert_eq!(echelon.to_string(), "[[1, 0, 1/2], [0, 1, -2/3]]");
    assert_eq!(
        echelon.transpose(ctx)?.to_string(),
        "[[1, 0], [0, 1], [1/2, -2/3]]"
    );
    assert_eq!(
        Matrix::from(vec![Vec::<i64>::new(); 2]).to_string(),
        "[[], []]"
    );
    let ragged = DenseMatrix::try_from_rows(vec![vec![1, 2], vec![3], vec![4, 5, 6]]);
    let message = "<rows> must be equally long: row 0 has 2 entries, row 1 has 1";
    assert_eq!(ragged.unwrap_err().to_string(), message);
    Ok(())
}

#[test]
fn the_former_names_of_lll_give_the_same() -> Result<()> {
    let ctx = &Context::default();
    let dense = &DenseMatrix::from(vec![vec![2, 4], vec![3, 1], vec![5, 5]]);
    let a = &dense.clone().into();
    let HermiteDecomposition { form, left } = lll_hermite_form_with_transform(ctx, a)?;
    assert_eq!(form, vec![vec![1, -3], vec![0, 10], vec![0, 0]].into());
    assert_eq!(
        (&lll_hermite_form(ctx, a)?, &hermite(ctx, dense)?),
        (&form, &form)
    );
    assert_eq!(hermite_with_transform(ctx, dense)?, (form, left));
    let SmithDecomposition { form, left, right } = lll_smith_form_with_transforms(ctx, a)?;
    assert_eq!(smith_with_transforms(ctx, dense)?, (form, left, right));
    Ok(())
}

#[test]
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
fn the_floating_point_environment_of_the_host_is_its_own() {
    use crate::context::FloatEnvironment;

    let x = BigInt::from(3).pow(8000);
    let a = Matrix::from(vec![vec![x.clone(), 1.into()], vec![1.into(), x.clone()]]);
    let ctx = Context::default()
        .with_cancel(|| FloatEnvironment::current() != FloatEnvironment::DIRECTED);
    let before = FloatEnvironment::current();
    FloatEnvironment::DIRECTED.install();
    let (found, after) = (determinant(&ctx, &a), FloatEnvironment::current());
    before.install();
    assert_eq!(
        (found, after),
        (Ok(&x * &x - 1), FloatEnvironment::DIRECTED)
    );
}
