//! NumPy's files.

use super::*;

pub(super) fn array(description: &str, fortran: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let text =
        format!("{{'descr': {description}, 'fortran_order': {fortran}, 'shape': {shape}, }}\n");
    let len = (text.len() as u32).to_le_bytes();
    [b"\x93NUMPY\x02\x00", &len[..], text.as_bytes(), data].concat()
}

#[test]
fn every_type_of_entry_is_exact() {
    macro_rules! check {
        ($($type:ty, $name:literal, $values:expr;)*) => {$(
            let values: [$type; 3] = $values;
            let expected = DenseMatrix::from_integers(1, 3, values.map(|x| (x as i128).into()).into());
            for (order, bytes) in [('<', values.map(<$type>::to_le_bytes)), ('>', values.map(<$type>::to_be_bytes))] {
                let file = array(&format!("'{order}{}'", $name), "False", "(3,)", &bytes.concat());
                assert_eq!(Ok(dense(read(file))), expected, "{order}{}", $name);
            }
        )*};
    }
    check! {
        i8, "i1", [i8::MIN, 1, i8::MAX];
        i16, "i2", [i16::MIN, 1, i16::MAX];
        i32, "i4", [i32::MIN, 1, i32::MAX];
        i64, "i8", [i64::MIN, 1, i64::MAX];
        u8, "u1", [0, 1, u8::MAX];
        u16, "u2", [0, 1, u16::MAX];
        u32, "u4", [0, 1, u32::MAX];
        u64, "u8", [0, 1, u64::MAX];
        f32, "f4", [-0.0, -3.0, 16777215.0];
        f64, "f8", [-0.0, -3.0, 9007199254740991.0];
    }
    assert_eq!(
        dense(read(array("'|b1'", "True", "(2, 2)", &[0, 1, 0, 0]))),
        words(2, 2, &[0, 0, 1, 0])
    );
    assert_eq!(
        dense(read(array("'|i1'", "False", "()", &[7]))),
        words(1, 1, &[7])
    );
}

#[test]
fn unfit_arrays_are_refused_with_their_cause() {
    let floats = |value: f64| {
        array(
            "'<f8'",
            "True",
            "(2, 1)",
            &[0.0, value].map(f64::to_le_bytes).concat(),
        )
    };
    for (file, cause) in [
        (floats(0.5), "f, row 2, column 1: 5e-1 is not an integer"),
        (floats(f64::NAN), "not an integer"),
        (floats(f64::INFINITY), "not an integer"),
        (floats(9007199254740992.0), "rounded"),
        (array("'|O'", "False", "(1, 1)", b"pickle"), "never loaded"),
        (
            array("[('a', '<i4')]", "False", "(1,)", &[0; 4]),
            "must hold integers",
        ),
        (array("'|i1'", "False", "(1, 1, 1)", &[1]), "two dimensions"),
        (array("'|i1'", "0", "(1, 1)", &[1]), "not the header"),
        (array("'|i1'", "False", "(2, 1)", &[1]), "truncated"),
        (array("'|i1'", "False", "(1, 1)", &[1, 2]), "more data"),
        (
            array("'|i1'", "False", "(4000000000, 4000000000)", &[1]),
            "not enough memory",
        ),
    ] {
        let message = read(file).unwrap_err().to_string();
        assert!(
            message.starts_with('f') && message.contains(cause),
            "{message}"
        );
    }
}
