//! Each ambiguous file names its options, and each of those gives its reading.

use super::*;

#[test]
fn a_refusal_names_the_options_that_settle_it() {
    let cases: &[(&str, &[(&str, &str)])] = &[
        (
            "1 2\n3 4",
            &[("--format rows", "[1 2; 3 4]"), ("--format 4ti2", "[3 4]")],
        ),
        (
            "2 0",
            &[("--format rows", "[2 0]"), ("--format 4ti2", "[[], []]")],
        ),
        ("2 2  1 2 3", &[("--format rows", "[2 2 1 2 3]")]),
        (
            "2,0;3,0",
            &[
                ("--format csv", "[2 3]"),
                ("--format brackets", "[2 0; 3 0]"),
            ],
        ),
        (
            "[1, 2,\n3, 4]",
            &[
                ("--format gap", "[1 2 3 4]"),
                ("--format brackets", "[1 2; 3 4]"),
            ],
        ),
        (
            "1 2 1\n1 2 7",
            &[
                ("--format rows", "[1 2 1; 1 2 7]"),
                ("--format triples", "[0 7]"),
            ],
        ),
        (
            "1 2 2\n0 0 5\n0 1 7",
            &[("--format triples --zero-based", "[5 7]")],
        ),
        (
            "1 2 1\n1 2 7\n0 0 0",
            &[
                ("--format sms", "[0 7]"),
                ("--format rows", "[1 2 1; 1 2 7; 0 0 0]"),
            ],
        ),
        (
            &format!("1 2 16\n{}", "1 2 1\n1 1 -1\n".repeat(8)),
            &[("--format triples --sum-repeats", "[-8 8]")],
        ),
        ("1 2 M\n1 2 7\n1 2 1\n0 0 0", &[("--sum-repeats", "[0 8]")]),
        ("1 2 M\n0 1 7\n0 0 5\n0 0 0", &[("--zero-based", "[5 7]")]),
        (
            "%%MatrixMarket matrix coordinate integer general\n1 1 2\n1 1 9223372036854775807\n1 1 1",
            &[("--sum-repeats", "[9223372036854775808]")],
        ),
        (
            "%%MatrixMarket matrix coordinate integer symmetric\n2 2 2\n1 2 5\n2 1 1",
            &[("--sum-repeats", "[0 6; 6 0]")],
        ),
        ("5 6 1.000", &[("--format rows", "[5 6 1]")]),
        ("5,6,000", &[("--format rows", "[5 6 0]")]),
        ("5\t\t6\t7", &[("--format rows", "[5 6 7]")]),
        (
            "a b\n1 5 6\n2 7 8",
            &[
                ("--row-names", "[5 6; 7 8]"),
                ("--no-row-names", "[1 5 6; 2 7 8]"),
            ],
        ),
        ("x y 3\n4 5 6", &[("--headings", "[4 5 6]")]),
        (
            "1.00000000e+12 2 3",
            &[("--format rows", "[1000000000000 2 3]")],
        ),
        ("a,b\n1.2346e+05,2", &[("--format table", "[123460 2]")]),
        ("[[1.00000e+06]]", &[("--format brackets", "[1000000]")]),
        (
            "1 1 M\n1 1 1.00000e+06\n0 0 0",
            &[("--format sms", "[1000000]")],
        ),
    ];
    for (text, readings) in cases {
        let message = read_with("", text).expect_err(text).to_string();
        for (options, matrix) in *readings {
            assert!(message.contains(options), "{text:?}: {message}");
            let a = read_with(options, text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
            assert_eq!(dense(Ok(a.0)), dense(read(matrix)), "{text:?} {options}");
        }
    }
}

#[test]
fn rows_that_only_resemble_another_format_are_rows() {
    for (text, matrix) in [
        ("1 2 3 4", "[1 2 3 4]"),
        ("2 2 1 2 3 4", "[2 2 1 2 3 4]"),
        ("3 4 2\n0 2 1\n0 0 5", "[3 4 2; 0 2 1; 0 0 5]"),
        ("1 4 1\n0 3 2", "[1 4 1; 0 3 2]"),
        ("+1 2\n3 4", "[1 2; 3 4]"),
        ("10 20  5 30", "[10 20 5 30]"),
        (" 4 15  4", "[4 15 4]"),
        ("2,2,1,2,3,4", "[2 2 1 2 3 4]"),
        ("1 1 1\n0 0 1", "[1 1 1; 0 0 1]"),
        ("2 2 1\n0 0 0", "[2 2 1; 0 0 0]"),
        ("3 3 2\n1 1 5\n1 1 7", "[3 3 2; 1 1 5; 1 1 7]"),
        ("2,0;3,0\n4,0;5,0", "[2 3; 4 5]"),
    ] {
        assert_eq!(dense(read(text)), dense(read(matrix)), "{text:?}");
    }
}

#[test]
fn written_rows_read_back_and_have_a_plus_only_where_they_need_it() {
    let (ctx, mut random, mut marked) = (Context::default(), crate::random::Random::new(1), 0);
    for round in 0..6000 {
        let (rows, cols) = (1 + random.below(4) as usize, [1, 2, 3, 3, 6][round % 5]);
        let entries = Vec::from_iter((0..rows * cols).map(|_| random.below(4) as i64));
        let (a, mut text) = (words(rows, cols, &entries), Vec::new());
        let format = [Format::Rows, Format::Csv][round % 2];
        (format.write(&ctx, "f", &mut text, &a.clone().into())).unwrap();
        assert_eq!(dense(read(&text)), a);
        if let Some(bare) = text.strip_prefix(b"+") {
            assert!(read(bare).is_err());
            marked += 1;
        }
    }
    assert!(marked > 100);
}

#[test]
fn each_caller_sees_its_own_spelling() {
    for (caller, spelled) in [
        (
            Caller::Rust,
            "{ format: Some(Format::Triples), zero_based: true }",
        ),
        (Caller::C, "{ .format = \"triples\", .zero_based = true }"),
        (Caller::Gap, "rec(format := \"triples\", zeroBased := true)"),
    ] {
        let options = ReadOptions {
            caller,
            ..ReadOptions::default()
        };
        let outcome = options.read(&Context::default(), "f", "1 2 2\n0 0 5\n0 1 7".as_bytes());
        assert!(
            outcome.unwrap_err().to_string().contains(spelled),
            "{spelled}"
        );
    }
}

#[test]
fn a_named_format_is_not_exchanged_for_another() {
    for format in [
        "mtx", "rb", "octave", "npy", "meataxe", "sms", "triples", "4ti2",
    ] {
        let outcome = read_with(&format!("--format {format}"), "7 7 7 7\n1 2 3 4");
        assert!(matches!(outcome, Err(Error::File(_))), "{format}");
    }
    assert!(read_with("--format rows", "a b\n1 2").is_err());
    assert!(read_with("--format rows", npy::header(0, 0)).is_err());
    assert!(matches!(
        "xls".parse::<Format>(),
        Err(Error::Argument { name: "format", .. })
    ));
}

#[test]
fn triples_without_sizes_take_them_from_the_largest_indices() {
    for (text, options, matrix) in [
        ("0 0 1\n0 1 2\n1 1 3\n2 2 5", "", "[1 2 0; 0 3 0; 0 0 5]"),
        ("1,1,4\r\n2,3,0\r\n", "", "[4 0 0; 0 0 0]"),
        ("1 1 4", "--zero-based", "[0 0; 0 4]"),
        ("# repeated\n1 2 4\n1 2 3", "--sum-repeats", "[0 7]"),
    ] {
        let (a, _) = read_with(&format!("--format coo {options}"), text).unwrap();
        assert_eq!(dense(Ok(a)), dense(read(matrix)), "{text:?}");
    }
    for (text, cause) in [
        (
            "1 1 4\n1 1 5",
            "line 2: this position was given before, on line 1",
        ),
        ("1 1 4\n0 0 0", "--zero-based"),
        ("1 -1 4", "line 1: '-1' is out of range"),
        ("1 1", "expected 3 numbers"),
    ] {
        let message = read_with("--format coo", text).expect_err(text).to_string();
        assert!(message.contains(cause), "{message}");
    }
}
