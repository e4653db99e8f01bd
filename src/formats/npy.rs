//! NumPy's `.npy` files.

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";

/// What precedes the 64-bit entries of a matrix, row after row.
pub(super) fn header(rows: usize, cols: usize) -> Vec<u8> {
    let text = format!("{{'descr': '<i8', 'fortran_order': False, 'shape': ({rows}, {cols}), }}");
    // The entries start at a multiple of 64 bytes.
    let text = format!("{text:117}\n");
    [MAGIC, &[1, 0, text.len() as u8, 0], text.as_bytes()].concat()
}
