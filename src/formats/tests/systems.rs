//! What other systems print and save.

use super::*;
use Format::*;

/// Each is [`sample`].
pub(super) const TEXTS: &[(Format, &str)] = &[
    (
        Gap,
        "local A;\nA := # the matrix\n[ [ 1, 0, -\\\n3 ], [ 0, 5\\\n0,\n6, ] ];;\nreturn A;",
    ),
    (Gap, "return\n[[1,0,-3],[0,50,6]];"),
    (Brackets, "((1, 0, -3), (0, 50, 6))"),
    (Brackets, "[[\"1\", \"0\", \"-3\"], [\"0\", \"50\", \"6\"]]"),
    (
        Brackets,
        "a = np.array([[ 1.,  0., -3.],\n [ 0., 5.e+01,  6.]], dtype=float32)",
    ),
    (Brackets, "[[ 1  0\n  -3]\n [ 0 50\n   6]]"),
    (
        Brackets,
        "matrix(ZZ, 2, 3, [1, 0, -3, 0, 50, 6], sparse=True)",
    ),
    (Brackets, "Matrix([\n[1,  0, -3],\n[0, 50,  6]])"),
    (Brackets, "matrix([1,0,-3],[0,50,6])"),
    (Brackets, "matrix {{1, 0, -3}, {0, 50, 6}}"),
    (Brackets, "%1 = [1, 0, -3; 0, 50, 6] \\\\ from gp"),
    (Brackets, "%2 =\n[1  0 -3]\n\n[0 50  6]\n"),
    (
        Brackets,
        "% a comment\nA = [\n 1 0 ...\n -3 % first\n 0, 50, 6;\n];",
    ),
    (Brackets, "A =\n[1 0 -3\n 0 50 6]"),
    (
        Brackets,
        "(* Created with\n a notebook *)\nm = {{1, 0, -3},\n {0, 50, 6}};",
    ),
    (Brackets, "Out[3]= {{1, 0, \u{2212}3}, {0, 50, 6}}"),
    (Brackets, "[ 1  0\n    -3]\n[ 0 50\n     6]"),
    (
        Brackets,
        "Matrix(IntegerRing(), 2, 3, \\[ 1, 0,\n-3, 0, /* then */ 50, 6 ])",
    ),
    (
        Brackets,
        "A := RMatrixSpace(Integers(), 2, 3) ! [1, 0, -3, 0, 50, 6]; // Magma",
    ),
    (Brackets, "[1 0 -3; 0 50 6] % MATLAB"),
    (Brackets, "[1, 0, -3 % first\n0, 50, 6] % two rows"),
    (Brackets, "{{1, 0, -3}, // first\n{0, 50, 6}}; // C\n// end"),
    (Brackets, "[[1, 0, -3], [0, 50, 6]] // JavaScript"),
    (Flint, "2 3  1 0 -3 0 50 6"),
    (FourTiTwo, "A title\n2 3\n1 0\n-3 0 50 6"),
    (MeatAxe, "integer-matrix rows=2 cols=3\n1 0 -3 0\n50 6"),
    (Polymake, "<(3) (0 1) (2 -3)\n0 50 6\n>"),
    (Polymake, "1 0 -3\n(3) (1 50) (2 6)"),
    (
        Octave,
        "# Created by Octave 8.4.0\n# name: A\n# type: int32 matrix\n# ndims: 2\n 2 3\n 1\n 0\n 0\n 50\n -3\n 6",
    ),
    (
        Octave,
        "# name: A\n# type: global matrix\n# rows: 2\n# columns: 3\n 1 0 -3\n 0 50 6",
    ),
    (Rows, "# name: A\n# type: Gram matrix\n1 0 -3\n0 50 6"),
    (
        RutherfordBoeing,
        "1 2 3\n 4 1 1 2 1\nRRA 2 3 4 0\n(4I1) (4I1) (1P,2D9.2) (3F4.0)\nF 1 0\n1235\n1212\n \
         1.00D+00 5.00D+01\n-3.00D+00+6.00D+00\n 1.5 2.5",
    ),
];

#[test]
fn the_sample_files_give_what_is_required() {
    let expected = words(3, 4, &[2, 0, -4, 4, -6, 6, 0, 12, 10, -4, -16, 0]);
    let files = sample_files();
    assert!(files.len() >= 30);
    for (name, bytes, required) in files {
        match (read_with("", &bytes), required.split_once('\t').unwrap()) {
            (Ok((a, format)), ("read" | "read or refused", matrix)) => {
                assert_eq!(dense(Ok(a)), dense(read(matrix)), "{name}");
                let named = read_with(&format!("--format {format}"), gzip(&bytes));
                assert_eq!(dense(named.map(|found| found.0)), expected, "{name}");
            }
            (Err(Error::File(_)), ("refused" | "read or refused", _)) => {}
            (outcome, _) => panic!("{name} gave {outcome:?}"),
        }
    }
}

#[test]
fn what_systems_print_is_read() {
    for (format, text) in TEXTS {
        assert_read(text, *format, &sample());
    }
    for (text, rows, cols, entries) in [
        ("[]", 0, 0, &[][..]),
        ("[;]", 0, 0, &[]),
        ("[[], []]", 2, 0, &[]),
        ("matrix(0,3)", 0, 3, &[]),
        ("array([], shape=(0, 3), dtype=int64)", 0, 3, &[]),
        ("Mat(5)", 1, 1, &[5]),
        ("Mat([5, 7])", 1, 2, &[5, 7]),
        ("[5; 7]", 2, 1, &[5, 7]),
        ("[1, 2,\n 3]", 1, 3, &[1, 2, 3]),
        (
            "MatrixAlgebra(IntegerRing(), 2) ! [1, 2, 3, 4]",
            2,
            2,
            &[1, 2, 3, 4],
        ),
    ] {
        assert_read(text, Brackets, &words(rows, cols, entries));
    }
    let shift = words(3, 3, &[0, 1, 0, 0, 0, 1, 1, 0, 0]);
    for (variable, expected) in [
        ("scalar\n-7", &words(1, 1, &[-7])),
        (
            "diagonal matrix\n# rows: 2\n# columns: 3\n4\n5",
            &words(2, 3, &[4, 0, 0, 0, 5, 0]),
        ),
        (
            "permutation matrix\n# size: 3\n# orient: r\n2\n3\n1",
            &shift,
        ),
        (
            "permutation matrix\n# size: 3\n# orient: c\n3\n1\n2",
            &shift,
        ),
    ] {
        assert_read(&format!("# name: x\n# type: {variable}"), Octave, expected);
    }
    for (kind, values, expected) in [("psa", "", [0, 1, 1, 0]), ("iza", "7", [0, -7, 7, 0])] {
        let text = format!("t\n3 1 1 1\n{kind} 2 2 1 0\n(3I2) (3I2) (3I2)\n 1 2 2\n 2\n{values}");
        assert_read(&text, RutherfordBoeing, &words(2, 2, &expected));
    }
}

#[test]
fn nothing_is_evaluated_or_left_out() {
    for (text, line, cause) in [
        ("[[1, 2^3]]", 1, "'2^3' is not an integer"),
        ("[[1, 2]] * 3", 1, "'*' is not the end"),
        ("[1, 2; 3, 4]'", 1, "not the end"),
        ("[1, 2]~", 1, "not the end"),
        ("[1, 2][1]", 1, "not the end"),
        ("A = 2*[[1, 2]]", 1, "nothing in a file is evaluated"),
        ("A = 2 *\n[[1, 2]]", 1, "not an integer"),
        (
            "A := TransposedMat([[1, 2]]);",
            1,
            "'TransposedMat' is not a list",
        ),
        ("A := [[1]];\nB := [[2]];", 2, "one matrix"),
        ("A := [[1]];\nreturn B;", 2, "name of the matrix"),
        ("[1 -2, 3]", 1, "commas"),
        ("[[7 // 2,\n 3]]", 1, "not an integer"),
        ("[[7 % 2,\n 3]]", 1, "not an integer"),
        (
            "{{2,0},{0,3}} // Inverse",
            1,
            "'// Inverse' may be an operation",
        ),
        ("{{2,0} // Reverse,\n{0,3}}", 1, "operation"),
        ("[5,4;6,8] % p", 1, "'% p' may be an operation"),
        ("[5;6]%p \\\\ in gp", 1, "operation"),
        ("np.array([[5, 4]]) // n", 1, "operation"),
        ("[[7 % p,\n 3]]", 1, "operation"),
        ("[[1,, 2]]", 1, "',' is not an integer"),
        ("[[1, 2\n3]]", 2, "lacks a comma"),
        ("[[1 .. 3]]", 1, "not an integer"),
        ("[1 2 ...\n 8 9]", 1, "left out"),
        (
            "[[1, 2],\n [3]]",
            2,
            "length 1, but that on line 1 has length 2",
        ),
        ("[1 2\n3]", 2, "length 1"),
        ("[[1, 2], [3, 4]", 1, "truncated"),
        ("[[1, 2}]", 1, "'}'"),
        ("{{1}} (* open", 1, "inside a comment"),
        ("matrix(GF(5), [[7]])", 1, "'GF' is not the ring"),
        ("matrix(Integers(5), [[7]])", 1, "'5' is not ')'"),
        ("matrix(c(1, 2), 2)", 1, "'c'"),
        (
            "matrix(ZZ, 2, [1, 2, 3, 4, 5, 6])",
            1,
            "the sizes say 2 x 2",
        ),
        ("array([[1, 2]], order='F')", 1, "'order'"),
        ("Matrix([1, 2])", 1, "a column in SymPy"),
        ("matrix field=5 rows=1 cols=2\n12", 1, "finite fields"),
        ("integer matrix rows=2 cols=1\n12", 2, "truncated"),
        ("(3) (1 5) (1 6)", 1, "indices rise"),
        ("(3) (3 5)", 1, "below 3"),
        ("(3) (1 5)\n(4)", 2, "length 4"),
        ("<1 2\n3 4", 2, "truncated"),
        ("<1 2\n>\n3 4", 3, "follows the closing"),
        (
            "# name: A\n# type: scalar\n1\n# name: B\n# type: scalar\n2",
            4,
            "second variable",
        ),
        (
            "# name: A\n# type: range\n# base, limit, increment\n1 5 1",
            1,
            "'range'",
        ),
        (
            "# name: A\n# type: matrix\n# ndims: 3\n1 1 1\n5",
            4,
            "two dimensions",
        ),
        (
            "# name: A\n# type: permutation matrix\n# size: 2\n# orient: c\n1\n1",
            1,
            "not a permutation",
        ),
        ("t\n1 1 1 1\ncua 1 1 1 0\n(2I2) (2I2) (2F4.1)", 3, "complex"),
        (
            "t\n1 1 1 1\niua 1 1 1 0\n(2I2) (2I2) (2I2)\n 1 1",
            5,
            "pointers",
        ),
        (
            "t\n1 1 1 1\niua 1 1 1 0\n(2I2) (2I2) (2I2)\n 1 2\n 2",
            6,
            "rows run",
        ),
        (
            "t\n1 1 1 1\niua 1 1 1 0\n(2I2) (2I2) (2I2)\n 1 2\n 1",
            6,
            "truncated",
        ),
        (
            "t\n1 1 1 1\niua 1 1 1 0\n(2I2) (2I2) (2I2)\n 1 2\n 1\n 5\n 6",
            8,
            "more entries",
        ),
        (
            "t\n1 1 1 1\nrua 1 1 1 0\n(2I2) (2I2) (2F4.1)\n 1 2\n 1\n  50",
            7,
            "decimal point",
        ),
    ] {
        assert_refused(text, line, cause);
    }
}

#[test]
fn lists_nest_at_most_two_deep() {
    for depth in [3, 1_000_000] {
        assert_refused("[".repeat(depth) + "1" + &"]".repeat(depth), 1, "two deep");
    }
}

#[test]
fn long_lists_and_long_entries_keep_their_order() {
    let ctx = Context::default();
    let a = DenseMatrix::zero(&ctx, 100, 100).unwrap();
    let a = a
        .map(&ctx, |i, j, _| {
            crate::bigint::Int::from(i * 100 + j) << (i as u64 / 30 * 20)
        })
        .unwrap();
    let mut text = Vec::new();
    Brackets
        .write(&ctx, "f", &mut text, &a.clone().into())
        .unwrap();
    assert_eq!(dense(read(text)), a);
}
