//! Whatever is left out unasked is reported, and options settle it.

use super::*;

const CELLS: &str = "cell,a,b\n1,2,0\n2,0,2\n3,2,2";

#[test]
fn a_note_says_what_was_left_out_the_shape_and_the_options() {
    assert_eq!(
        load_with("", CELLS).unwrap().note.unwrap(),
        "f: left out the headings 'cell,a,b', and read a 3 x 3 matrix; --headings confirms this, \
         and --row-names leaves out the first column too"
    );
    for (text, part) in [
        (
            "Run\n%%MatrixMarket matrix array integer general\n1 2\n1\n2",
            "title 'Run', and read a 1 x 2",
        ),
        ("Run\n# name: A\n# type: scalar\n5", "title 'Run'"),
        ("One\nTwo\n[[1, 2]]", "2 lines of titles from 'One' on"),
        ("Run\n2 2 M\n0 0 0", "title 'Run', and read a 2 x 2"),
        (
            ",a\nx,7\nTotal,7",
            "row names from 'x' on, and read a 2 x 1",
        ),
        ("NA,NA\n4,5", "headings 'NA,NA', and read a 1 x 2"),
        ("name,1,2\nx,5,6", "--headings leaves out the first row too"),
    ] {
        let note = load_with("", text).unwrap().note.expect(text);
        assert!(note.contains(part), "{note}");
    }
}

#[test]
fn each_note_is_an_error_when_strict_and_ends_with_the_options_that_it_names() {
    let mut noted = 0;
    for (index, (format, text)) in tables::TEXTS.iter().chain(systems::TEXTS).enumerate() {
        let Some(note) = load_with("", text).unwrap().note else {
            assert!(index >= tables::TEXTS.len(), "{text:?}");
            assert_eq!(load_with("--strict", text).unwrap().format, *format);
            continue;
        };
        assert!(
            note.contains("read a 2 x 3 matrix") && !note.contains('\n'),
            "{note}"
        );
        let refusal = load_with("--strict", text).unwrap_err().to_string();
        assert!(refusal.contains("would leave out"), "{refusal}");
        let options = note
            .split_once(" confirms")
            .unwrap()
            .0
            .rsplit_once("; ")
            .unwrap()
            .1;
        let settled = load_with(&format!("{options} --strict"), text);
        assert_eq!(dense(settled.map(|it| it.matrix)), sample(), "{text:?}");
        noted += 1;
    }
    assert!(noted > tables::TEXTS.len());
    for text in SAMPLES {
        assert_eq!(
            load_with("", format!("# a comment\n{text}")).unwrap().note,
            None
        );
    }
}

#[test]
fn options_settle_the_labels() {
    for (text, options, matrix) in [
        (CELLS, "--row-names", "[2 0; 0 2; 2 2]"),
        (CELLS, "--no-row-names", "[1 2 0; 2 0 2; 3 2 2]"),
        (CELLS, "--headings", "[1 2 0; 2 0 2; 3 2 2]"),
        (
            CELLS,
            "--format rows --headings --row-names",
            "[2 0; 0 2; 2 2]",
        ),
        ("0,1,2\n5,6,7", "--headings", "[5 6 7]"),
        ("0,1,2\n5,6,7", "--headings --row-names", "[6 7]"),
        ("10 2 0\n20 0 2", "--row-names", "[2 0; 0 2]"),
        ("x 5\n7 8", "--row-names", "[5; 8]"),
        ("a,b\n1,2\n3,4", "--headings", "[1 2; 3 4]"),
        (",a,b\n7,1,2", "--no-row-names", "[7 1 2]"),
        ("x,1,2\n1,5,6", "--no-headings --row-names", "[1 2; 5 6]"),
        ("id,a\n7,8", "--format table", "[8]"),
        ("id,a\n7,8", "--format table --no-row-names", "[7 8]"),
        ("0,1,2\n1,2,5", "--format coo --headings", "[0 5]"),
        ("i,j,value\n1,2,5", "--format coo --headings", "[0 5]"),
    ] {
        let reading = load_with(&format!("{options} --strict"), text);
        assert_eq!(
            dense(reading.map(|it| it.matrix)),
            dense(read(matrix)),
            "{text:?} {options}"
        );
    }
    for (text, options, cause) in [
        (CELLS, "--no-headings", "'cell' is not an integer"),
        ("Run\n[[1]]", "--no-headings", "'Run' is not an integer"),
        ("x,1\ny,2", "--no-row-names", "'x' is not an integer"),
        ("a,b\nx,1\ny,2", "--headings --strict", "the row names"),
        ("Run\na,b\n1,1", "--row-names --strict", "the title"),
        ("Run\n0,1,2\n5,6,7", "--headings", "--format table"),
    ] {
        let message = load_with(options, text).expect_err(text).to_string();
        assert!(message.contains(cause), "{text:?} {options}: {message}");
    }
}

#[test]
fn no_heading_is_special() {
    for heading in ["id", "index", "name", "cell", "a"] {
        let reading = load_with("", format!("{heading},x\n7,8")).unwrap();
        assert!(reading.note.is_some());
        assert_eq!(dense(Ok(reading.matrix)), words(1, 2, &[7, 8]));
    }
}

#[test]
fn a_denominator_is_no_title() {
    let (ctx, a) = (Context::default(), sample().into());
    for &format in Format::ALL
        .iter()
        .filter(|it| it.is_writable() && **it != Format::Npy)
    {
        let mut text = b"denominator 2\n".to_vec();
        format.write(&ctx, "f", &mut text, &a).unwrap();
        assert_refused(&text, 1, "fractions");
        assert!(read_with(&format!("--format {format} --headings"), &text).is_err());
    }
}
