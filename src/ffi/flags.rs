//! The flags of the functions whose names end in `_as`. `cbindgen.toml` defines them for C.

use super::call::{Outcome, refuse};

pub(super) const SPARSE: u32 = 1;
pub(super) const ANY_BASIS: u32 = 2;
pub(super) const COHOMOLOGY: u32 = 4;

/// Whether each of the `known` flags is set. No other may be.
pub(super) fn read<const N: usize>(flags: u32, known: [u32; N]) -> Outcome<[bool; N]> {
    match known.iter().fold(flags, |left, flag| left & !flag) {
        0 => Ok(known.map(|flag| flags & flag != 0)),
        left => refuse("flags", format!("must not have the bits {left:#x} here")),
    }
}
