//! The matrix unit's instructions: four registers of sums, and two for each factor.

use std::cell::Cell;

use bytemuck::{Zeroable, cast_slice, cast_slice_mut};

use super::{ROWS, Unit, group_words};
use crate::matmul::kernel::tile::{Lanes, Line};

type Tile = [Line; ROWS];

thread_local! {
    static CLAIMED: Cell<bool> = const { Cell::new(false) };
}

/// This thread's matrix registers, each shaped as 16 rows of 16 words.
pub(crate) struct Registers {
    upper_sums: Tile,
    on_one_thread: std::marker::PhantomData<*const ()>,
}

impl Registers {
    pub fn claim(_: Unit) -> Self {
        assert!(!CLAIMED.replace(true), "the matrix registers are in use");
        let mut shapes = [0u8; 64];
        shapes[0] = 1;
        for register in 0..8 {
            (shapes[16 + 2 * register], shapes[48 + register]) = (64, 16);
        }
        // SAFETY: a `Unit` shows that the instruction is usable. It reads these 64 bytes.
        unsafe { std::arch::asm!("ldtilecfg [{}]", in(reg) &shapes, options(nostack, readonly)) };
        Self {
            upper_sums: Tile::zeroed(),
            on_one_thread: std::marker::PhantomData,
        }
    }

    /// Sets `sums` to `left * right` modulo 2^32, or modulo 2^16 if they `wrap` there. `left` holds
    /// `ROWS` rows of `right.len()` words, in whole groups whose bytes are separated.
    #[inline(always)]
    pub fn tile(
        &mut self,
        lanes: Lanes,
        wrap: bool,
        left: &[i32],
        right: &[Line],
        sums: &mut Tile,
    ) {
        let (words, group) = (right.len(), group_words(lanes));
        assert!(words > 0 && words.is_multiple_of(group) && left.len() >= ROWS * words);
        // Sums the products of the given steps of each group, one from each side, into `$sums`.
        macro_rules! pass {
            ($sums:expr, $($multiply:literal $left:literal $right:literal),+) => {
                // SAFETY: `self` shows that the registers are usable and shaped. By the assertion
                // the loop reads `ROWS` rows of `words` words and `words` lines, which exist. It
                // writes one `Tile`.
                unsafe {
                    std::arch::asm!(
                        ".irp n,0,1,2,3", r"tilezero tmm\n", ".endr",
                        "2:",
                        $(
                            concat!("tileloadd tmm4, [{top} + {stride} + 64 * ", $left, "]"),
                            concat!("tileloadd tmm6, [{right} + {line} + 2048 * ", $right, "]"),
                            concat!($multiply, " tmm0, tmm4, tmm6"),
                            concat!("tileloadd tmm7, [{right} + {line} + 2048 * ", $right, " + 64]"),
                            concat!($multiply, " tmm1, tmm4, tmm7"),
                            concat!("tileloadd tmm5, [{bottom} + {stride} + 64 * ", $left, "]"),
                            concat!($multiply, " tmm2, tmm5, tmm6"),
                            concat!($multiply, " tmm3, tmm5, tmm7"),
                        )+
                        "lea {top}, [{top} + 4 * {group}]",
                        "lea {bottom}, [{bottom} + 4 * {group}]",
                        "add {right}, {group_of_lines}",
                        "sub {words}, {group}",
                        "jnz 2b",
                        "tilestored [{sums} + {line}], tmm0",
                        "tilestored [{sums} + {line} + 64], tmm1",
                        "tilestored [{sums} + {line} + 2048], tmm2",
                        "tilestored [{sums} + {line} + 2048 + 64], tmm3",
                        top = inout(reg) left.as_ptr() => _,
                        bottom = inout(reg) left[ROWS / 2 * words..].as_ptr() => _,
                        right = inout(reg) right.as_ptr() => _,
                        words = inout(reg) words => _,
                        stride = in(reg) words * size_of::<i32>(),
                        line = in(reg) size_of::<Line>(),
                        group = in(reg) group,
                        group_of_lines = in(reg) group * size_of::<Line>(),
                        sums = in(reg) std::ptr::from_mut::<Tile>($sums),
                        out("tmm0") _, out("tmm1") _, out("tmm2") _, out("tmm3") _,
                        out("tmm4") _, out("tmm5") _, out("tmm6") _, out("tmm7") _,
                        options(nostack),
                    )
                }
            };
        }
        if lanes == Lanes::Bytes {
            return pass!(sums, "tdpbusd" 0 0);
        }
        pass!(&mut self.upper_sums, "tdpbusd" 0 1, "tdpbsud" 1 0);
        pass!(sums, "tdpbuud" 0 0);
        add_shifted(sums, &self.upper_sums, 8);
        if !wrap {
            pass!(&mut self.upper_sums, "tdpbssd" 1 1);
            add_shifted(sums, &self.upper_sums, 16);
        }
    }
}

impl Drop for Registers {
    /// Registers in use make each switch of threads, and each signal, save 8 KiB more.
    fn drop(&mut self) {
        // SAFETY: `self` shows that the instruction is usable, and nothing else uses the registers.
        unsafe { std::arch::asm!("tilerelease", options(nostack, nomem)) };
        CLAIMED.set(false);
    }
}

#[inline(always)]
fn add_shifted(sums: &mut Tile, terms: &Tile, bits: u32) {
    // Line by line, the compiler would gather columns.
    let (sums, terms): (&mut [i32], &[i32]) = (cast_slice_mut(sums), cast_slice(terms));
    for (sum, term) in sums.iter_mut().zip(terms) {
        *sum = sum.wrapping_add(term << bits);
    }
}
