//! Titles, headings and row names.

use super::*;
use Format::{Csv, Table};

/// Each is [`sample`].
pub(super) const TEXTS: &[(Format, &str)] = &[
    (Table, "a,b,c\n1,0,-3\n0,50,6"),
    (
        Table,
        "Table 1\nExported on 2024-01-05 at 10:30\n\na;b;c\n1;0;-3,0\n0;50;6",
    ),
    (Table, ",a,b,c\n17,1,0,-3\n4,0,50,6"),
    (Table, ";a;b;c\nx;1,0;0;-3\ny;0;50;6"),
    (Table, ",\"a;1\",\"b,2\",c\n7,1,0,-3\n4,0,50,6"),
    (Table, ",0,1,2\n0,1,0,-3\n1,0,50,6"),
    (Table, ",5,7,9\nx,1,0,-3\ny,0,50,6"),
    (Table, "id,0,1,2\n0,1,0,-3\n1,0,50,6"),
    (
        Table,
        "name,a,b,c\nfirst row,1,0,-3\n\"second, last\",0,50,6",
    ),
    (
        Table,
        "\tcol 1\tcol 2\tcol 3\nrow 1\t1\t0\t-3\nrow 2\t0\t50\t6",
    ),
    (
        Table,
        ",Relations,,,\n,,a,b,c\n,r1,1,0,-3\n,r2,0,50,6\n,,,,",
    ),
    (Table, "\"V1\" \"V2\" \"V3\"\n\"1\" 1 0 -3\n\"2\" 0 50 6"),
    (
        Table,
        "\"\" \"V1\" \"V2\" \"V3\"\n\"5\" 1 0 -3\n\"2\" 0 50 6",
    ),
    (Table, "   0   1  2\n0  1   0 -3\n1  0  50  6"),
    (Table, "   a   b  c\n0  1   0 -3\n1  0  50  6"),
    (Csv, "Relations\n1 0 -3\n0 50 6"),
    (Csv, "My matrix\n1 0 -3\n0 50 6"),
    (Csv, "A =\n\n   1    0   -3\n   0   50    6"),
    (Csv, "\"1\" 1 0 -3\n\"2\" 0 50 6"),
    (Csv, "r1 1 0 -3\nr2 0 50 6"),
];

#[test]
fn labels_are_left_out() {
    for (format, text) in TEXTS {
        assert_read(text, *format, &sample());
    }
    // Without a corner, numbers are a row: this is the table of a cyclic group.
    assert_eq!(dense(read("0,1\n1,0")), words(2, 2, &[0, 1, 1, 0]));
    let (a, _) = read_with("--format table", "0,1,2\n1,0,-3\n0,50,6").unwrap();
    assert_eq!(dense(Ok(a)), sample());
}

#[test]
fn a_damaged_row_never_passes_for_a_label() {
    for (text, line, cause) in [
        ("1 x 3\n4 5 6", 1, "'x' is not an integer"),
        ("x 2 3\n4 5 6", 1, "'x' is not an integer"),
        ("x y 3\n4 5 6", 1, "--headings"),
        ("x 2 3", 1, "'x' is not an integer"),
        ("1.000.000;2.000.000\n4;5", 1, "not an integer"),
        ("\"1 2 3\n4 5 6", 1, "not an integer"),
        ("NA,7\n4,5", 1, "'NA' is not an integer"),
        (". . .\n4 5 6", 1, "'.' is not an integer"),
        ("A = 1 2 3\n4 5 6", 1, "'=' is not an integer"),
        ("a,b\n1,2\nc,d\n3,4", 3, "'c' is not an integer"),
        (",2,3\n4,5,6", 1, "empty"),
        (",1,2\n4,5,6", 2, "ambiguous"),
        ("r1,1,x\nr2,3,4\nr3,5,6", 1, "not an integer"),
        ("r1,1\nr2,3,4\nr3,5,6", 2, "length 2"),
        ("r1,1,2\nr2,,4", 2, "missing"),
        ("r1,1,2\nr2,3,4\n5,6,7", 3, "no name"),
        ("row 1 5 6\nrow 2 7 8", 2, "names two rows"),
        (",,a,b\n0,0,5,6\n0,1,7,8", 1, "do not match"),
        (",a,b\n1,5,\n2,6,", 1, "do not match"),
        ("a,b,c\n1,5,\n2,6,", 1, "do not match"),
        ("a,b,\n5,6,1\n7,8,2", 1, "ambiguous"),
        ("Title\nr1,1,(2)\nr2,3,(4)", 2, "'(2)' is not an integer"),
        (
            "\x1b[1m%%MatrixMarket matrix array integer general\n2 1\n1\n2",
            1,
            "not an integer",
        ),
        ("only words", 1, "'only' is not an integer"),
    ] {
        let message = read_with("", text)
            .map(|found| found.0)
            .expect_err(text)
            .to_string();
        assert!(
            message.starts_with(&format!("f, line {line}: ")) && message.contains(cause),
            "{text:?}: {message}"
        );
    }
    assert_refused("word\n".repeat(200) + "1", 1, "not an integer");
}
