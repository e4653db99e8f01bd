use super::*;

/// Gives one byte at a time, so that every line ending and character is split.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(1).read(buffer)
    }
}

#[test]
fn files_as_people_save_them_read_like_clean_ones() {
    let expected = words(2, 3, &[1, 0, -3, 0, 50, 6]);
    for (index, clean) in SAMPLES.into_iter().enumerate() {
        assert_eq!(matches!(read(clean), Ok(Matrix::Sparse(_))), index / 2 == 1);
        let quoted = clean.replace(' ', "\",\"").replace('\n', "\"\n\"");
        let texts = [
            clean.into(),
            clean.trim_end().into(),
            clean.to_uppercase(),
            clean.to_lowercase(),
            clean.replace('\n', "\r\n"),
            clean.replace('\n', "\r"),
            clean.replace('\n', " \n\n\t\n"),
            clean.replace('\n', "\n# caf\u{e9} \u{1f600}\n% 1 2\n// 3\n"),
            clean
                .replace("6\n", "6 # six\n")
                .replace("3\n", "3\t% three\n"),
            clean.replace(" -3", " \u{2212}3"),
            clean.replace(' ', "\t"),
            clean.replace(' ', "  \t "),
            clean.replace(' ', ", "),
            clean.replace(' ', ",").replace('\n', ",,\n,,\n"),
            format!("sep=;\n{}", clean.replace(' ', ";")),
            format!("\u{feff}{clean}"),
            format!("\n# title\n{clean}\x1a"),
            format!("\"{quoted}\""),
        ];
        for text in texts {
            let (units, points) = (text.encode_utf16(), text.chars().map(u32::from));
            let (head, tail) = text.as_bytes().split_at(7);
            let encodings = [
                text.clone().into_bytes(),
                units.clone().flat_map(u16::to_le_bytes).collect(),
                units.flat_map(u16::to_be_bytes).collect(),
                points.clone().flat_map(u32::to_le_bytes).collect(),
                points.flat_map(u32::to_be_bytes).collect(),
                [b"# caf\xe9\n", text.as_bytes()].concat(),
                [gzip(head), gzip(tail)].concat(),
                [gzip(head), gzip(tail), vec![0; 1 + index * 100]].concat(),
            ];
            for bytes in encodings {
                assert_eq!(dense(read(&bytes)), expected, "{text:?}");
                let slowly = read_stream(&Context::default(), Trickle(&bytes));
                assert_eq!(dense(slowly), expected, "{text:?}");
            }
        }
    }
}

#[test]
fn symmetry_fills_in_the_other_triangle() {
    let symmetric = words(3, 3, &[1, 2, 3, 2, 4, 0, 3, 0, 6]);
    let skew = words(3, 3, &[0, -2, -3, 2, 0, -5, 3, 5, 0]);
    let pattern = words(2, 2, &[1, 1, 1, 0]);
    for (text, expected) in [
        ("array integer symmetric\n3 3\n1\n2\n3\n4\n0\n6", &symmetric),
        (
            "coordinate real symmetric\n3 3 5\n1 1 1\n2 1 2\n1 3 3\n2 2 4\n3 3 6",
            &symmetric,
        ),
        ("array integer skew-symmetric\n3 3\n2\n3\n5", &skew),
        (
            "coordinate integer skew-symmetric\n3 3 3\n2 1 2\n1 3 -3\n3 2 5",
            &skew,
        ),
        ("coordinate pattern symmetric\n2 2 2\n1 1\n2 1", &pattern),
    ] {
        assert_eq!(&dense(read(market(text))), expected, "{text}");
    }
    for body in [
        "array integer skew-symmetric\n2 2\n",
        "coordinate integer skew-symmetric\n2 2 1\n2 1 ",
    ] {
        let a = dense(read(market(&format!("{body}{}", i64::MIN))));
        assert_eq!(
            (a.entry(1, 0), -a.entry(0, 1)),
            (i64::MIN.into(), i64::MIN.into())
        );
    }
}

#[test]
fn integers_of_every_length_are_exact() {
    for len in 1..50 {
        for digits in ["9".repeat(len), "1234567890".repeat(5)[..len].into()] {
            let value: num_bigint::BigInt = digits.parse().unwrap();
            let a = dense(read(format!(
                "{digits} -{digits} {digits}\n+{digits} 0 {digits}.0"
            )));
            let expected = [1, -1, 1, 1, 0, 1].map(|sign| &value * sign);
            assert_eq!(
                a,
                DenseMatrix::from_integers(2, 3, expected.into()).unwrap()
            );
        }
    }
    let a = dense(read(market(
        "array real general\n1 1\n1.2345678901234567e25",
    )));
    assert_eq!(a.entry(0, 0).to_string(), "12345678901234567000000000");
    assert_eq!(dense(read("1,0;2,00;1e3")), words(1, 3, &[1, 2, 1000]));
}

#[test]
fn decimals_are_exact_in_every_spelling() {
    let mut random = crate::random::Random::new(1);
    let values: Vec<i64> = (0..2000)
        .map(|k| (random.below(u64::MAX) as i64 >> (11 + k % 53)) * 10i64.pow(k % 3))
        .map(|value| value as f64 as i64)
        .collect();
    let spelled = values.iter().enumerate().map(|(k, &value)| match k % 5 {
        0 => format!("{:.18e}\n", value as f64),
        1 => format!("{value:E}\n"),
        2 => format!("{value}.\n"),
        3 => format!("{value}00e-2\n"),
        _ => format!("{value}.000000\n"),
    });
    let text = market("array real general\n1 2000\n") + &spelled.collect::<String>();
    assert_eq!(dense(read(text)), words(1, 2000, &values));
    for fraction in ["1.5", "15e-1", "1.0000000000000000001", "1e-19"] {
        assert_refused(
            market(&format!("array real general\n1 1\n{fraction}\n")),
            3,
            "fraction",
        );
    }
    let large = dense(read(market("array real general\n1 2\n1e19\n-2.0e19\n")));
    assert_eq!(large.entry(0, 0) * -2, large.entry(0, 1));
    assert_eq!(large.entry(0, 0).to_string(), "10000000000000000000");
}

#[test]
fn a_first_line_of_two_is_a_header_only_where_rows_differ_from_it() {
    assert_eq!(dense(read("2 1\n1 2")), words(2, 2, &[2, 1, 1, 2]));
    assert_eq!(dense(read("2 1\n1\n2")), words(2, 1, &[1, 2]));
    assert_eq!(dense(read("2 2\n1 2\n3\n4")), words(2, 2, &[1, 2, 3, 4]));
    assert_eq!(dense(read("5 7")), words(1, 2, &[5, 7]));
    assert_eq!(dense(read("5")), words(1, 1, &[5]));
    let wide = vec!["-12345"; 30_000].join(" ");
    assert_eq!(
        dense(read(format!("2 30000\n{wide}\n{wide}"))),
        words(2, 30_000, &[-12345; 60_000])
    );
}

#[test]
fn ambiguous_files_are_refused() {
    for (text, line) in [
        ("# sizes or a row?\n2 2\n1 2\n3 4", 2),
        ("0 0", 1),
        ("3 3 2\n1 1 5\n2 3 7", 1),
        ("1 2 3\n4 5 1.000", 2),
        ("1;2;3\n4;5;1,000", 2),
        ("7,2,1,000", 1),
        ("2 2 M\n1 1 12.345\n0 0 0", 2),
    ] {
        assert_refused(text, line, "ambiguous");
    }
    for rounded in [
        "1 1.23457E+15",
        "1 1.2346e+05",
        "1 1.2000e+05",
        "1.00000000e+12 2\n3 4",
        "[[1.23456789e+09]]",
    ] {
        assert_refused(rounded, 1, "rounded");
    }
    assert_refused("1,2,3\n4,,6", 2, "missing");
    assert_refused("1\t\t3\n4\t\t6", 1, "empty");
    assert_refused("7,\n,7", 2, "empty");
}

#[test]
fn errors_name_the_line_and_the_cause() {
    for (text, line, cause) in [
        ("", 1, "no matrix"),
        ("# only\n\n% comments", 3, "no matrix"),
        (
            "1 2 3\r\n\r\n4 5",
            3,
            "length 2, but that on line 1 has length 3",
        ),
        ("1 2 3\n4 x 6", 2, "'x' is not an integer"),
        ("1 2.5 3", 1, "fraction"),
        ("1,5 2,5", 1, "'5 2' is not an integer"),
        ("1;2,5", 1, "fraction"),
        ("1 50%", 1, "not an integer"),
        ("1 50 %", 1, "not an integer"),
        ("1,2,3\n#N/A,2,3", 2, "not an integer"),
        ("1 2 3-4", 1, "not an integer"),
        ("1 - 2", 1, "not an integer"),
        ("1 nan", 1, "not an integer"),
        ("1e99999", 1, "exponent"),
        ("1 2 3\n4 5 \0", 2, "not text"),
        ("2 3\n1 2 3\n4 5", 3, "truncated"),
        ("1 3\n1 2 3\n4", 3, "more entries"),
        ("2 2 M\n1 1 1/2\n0 0 0", 2, "'1/2' is a fraction"),
        (
            "2 2 M\n3 1 1\n0 0 0",
            2,
            "'3' is out of range: rows run from 1 to 2",
        ),
        ("2 2 M\n1 0 1\n0 0 0", 2, "columns run from 1 to 2"),
        ("2 2 M\n4294967297 1 1\n0 0 0", 2, "out of range"),
        ("2 2 M\n1 1\n0 0 0", 2, "expected 3 numbers"),
        ("2 2 M\n1 1 1", 2, "truncated"),
        ("2 2 M\n0 0 0\n1 1 1", 3, "follows the closing line"),
        (
            "2 2 M\n2 2 1\n\n1 2 0\n#\n1 1 1\n1 2 5\n0 0 0",
            7,
            "before, on line 4",
        ),
        ("-1 2 M\n0 0 0", 1, "at least 0"),
        ("4294967296 2 M\n0 0 0", 1, "less than 2^32"),
    ] {
        assert_refused(text, line, cause);
    }
    for (text, line, cause) in [
        ("coordinate integer", 1, "expected '%%MatrixMarket"),
        ("coordinate complex general", 1, "'complex'"),
        ("array real hermitian", 1, "'hermitian'"),
        ("array pattern general", 1, "pattern"),
        ("array integer general\n%", 2, "truncated"),
        ("array integer general\n1 1 1", 2, "sizes"),
        (
            "array integer general\n2 2\n1 2\n3 4",
            3,
            "one value on each line",
        ),
        ("array integer general\n1 2\n1", 3, "after 1 of the 2"),
        ("array integer general\n1 1\n1\n2", 4, "more entries"),
        ("array integer symmetric\n2 3", 2, "symmetry"),
        (
            "array real general\n1 1\n1.0000000000000000000001",
            3,
            "fraction",
        ),
        ("coordinate integer general\n2 2 5", 2, "that many"),
        ("coordinate integer general\n2 2 2\n1 1 1", 3, "truncated"),
        (
            "coordinate integer general\n2 2 1\n1 1 1\n2 2 1",
            4,
            "more entries",
        ),
        (
            "coordinate pattern general\n2 2 1\n1 1 1",
            3,
            "expected 2 numbers",
        ),
        (
            "coordinate integer symmetric\n2 2 2\n2 1 1\n1 2 1",
            4,
            "before, on line 3",
        ),
        (
            "coordinate integer symmetric\n3 3 5\n1 1 1\n2 2 1\n3 1 1\n3 3 1\n1 3 1",
            7,
            "before, on line 5",
        ),
        (
            "coordinate integer skew-symmetric\n2 2 1\n1 1 1",
            3,
            "diagonal",
        ),
    ] {
        assert_refused(market(text), line, cause);
    }
}

#[test]
fn a_header_beyond_memory_is_refused_before_the_entries() {
    let huge = "4000000000 4000000000";
    assert_refused(format!("{huge}\n1\nx"), 1, "not enough memory");
    for rest in [
        format!("array integer general\n{huge}\nx"),
        format!("array integer symmetric\n{huge}\nx"),
        format!("coordinate integer general\n{huge} 1000000000000000\nx"),
    ] {
        assert_refused(market(&rest), 2, "not enough memory");
    }
    let sparse = read(format!("{huge} M\n4000000000 1 7\n0 0 0")).unwrap();
    assert_eq!(sparse.rows(), 4_000_000_000);
}

#[test]
fn a_header_that_fits_only_as_words_gives_an_error_with_its_place() {
    // Whether the words, the big integers or the count fail depends on the machine's memory.
    for rows in [1u64 << 28, 1 << 30] {
        let outcome = read(format!("{rows} 2\n1 99999999999999999999 3"));
        assert!(matches!(outcome, Err(Error::File(message)) if message.starts_with("f, line ")));
    }
}

#[test]
fn damaged_and_foreign_archives_are_refused() {
    let packed = gzip(SAMPLES[0].as_bytes());
    for len in 2..packed.len() {
        assert!(matches!(read(&packed[..len]), Err(Error::File(_))), "{len}");
    }
    for tail in [&b"x"[..], b"\0\0x", &[&[0], &packed[..]].concat()] {
        assert!(matches!(
            read([&packed, tail].concat()),
            Err(Error::File(_))
        ));
    }
    let mut flipped = packed.clone();
    flipped[packed.len() - 6] ^= 1;
    assert!(matches!(read(flipped), Err(Error::File(_))));
    let message = read(b"BZh91AY").unwrap_err().to_string();
    assert_eq!(message, "f: this is a bzip2 file; unpack it first");
}

#[test]
fn an_endless_file_can_be_cancelled() {
    let ctx = Context::default().with_cancel(|| true);
    let outcome = read_stream(&ctx, io::repeat(b'\n'));
    assert!(matches!(outcome, Err(Error::Cancelled)));
}
