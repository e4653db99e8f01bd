//! Block sizes and crossovers. They change the time only.
//!
//! Chosen on a Zen 4 core (32 KiB and 1 MiB of cache) with the "p-parts" rows of `make bench`;
//! those of the matrix unit on a Xeon core (48 KiB and 2 MiB).

/// The longest run of the microkernel. Eight left rows of it take a quarter of the first-level
/// cache.
pub(super) const MAX_DEPTH_WORDS: usize = 256;

/// The part of a right factor that is reused from the second-level cache.
pub(super) const BLOCK_BYTES: usize = 256 << 10;

/// The residues of a band of a long product stay in the last-level cache until they are combined.
pub(super) const RESIDUE_BAND_BYTES: usize = 4 << 20;

/// In shorter runs of the microkernel, pairing words saves less than its extra terms cost.
pub(super) const MIN_PAIRED_WORDS: usize = 24;

/// Sums of byte products that must be widened more often than this are no faster than halves.
pub(super) const MIN_SMALL_BYTE_WORDS: u16 = 4;

/// How far ahead a tile of one or two rows asks for the right factor: a page.
#[cfg(target_arch = "x86_64")]
pub(super) const PREFETCHED_GROUPS: usize = 16;

/// Rows of the left factor per task: enough to pay for loading the right factor.
pub(crate) const TASK_ROWS: usize = 64;

/// Tasks shrink to this where that leaves each thread several, so that slow cores hold nobody up.
pub(super) const MIN_TASK_ROWS: usize = 16;

/// Rows per task for the matrix unit, which is through with a right factor sooner.
pub(super) const MATRIX_UNIT_TASK_ROWS: usize = 256;

/// Pivots per update of the rest of the matrix, in microkernel words.
pub(super) const PANEL_WORDS: usize = 128;

/// With so many more columns than rows, a random window misses a pivot once in 2^16 times.
pub(crate) const WINDOW_SLACK: usize = 16;

/// A panel is reduced by way of a window if it is so many times as wide.
pub(crate) const MIN_WINDOWS_PER_ROW: usize = 3;

/// Up to so many rows, row operations beat packing.
pub(super) const UNBLOCKED_ROWS: usize = 16;

/// Row operations beat packing up to here if entries have several limbs.
pub(super) const UNBLOCKED_LONG_ROWS: usize = 2;

/// Up to this many products per sum, residues of a few limbs are multiplied sooner than they are split.
pub(super) const MAX_UNROLLED_DEPTH: usize = 8;

/// Big integers are multiplied digit by digit in the microkernel up to this length, and beyond it
/// one by one, where subquadratic products have caught up.
pub(super) const MAX_DIGITWISE_BITS: u64 = 20_000;

/// With no more rows or products per sum, words are multiplied sooner than they are packed.
pub(super) const MAX_PLAIN_ORDER: usize = 8;

/// With fewer products per sum, splitting residues into digits costs more than it saves.
pub(super) const MIN_DIGITWISE_DEPTH: usize = 4;

/// Saving a plane of digits is worth a reduction after so few products.
pub(super) const MIN_MERGED_DEPTH: usize = 64;

/// Among more planes, it is not worth splitting the entries twice.
pub(super) const MAX_MERGED_PLANES: usize = 6;

/// Strassen's product saves about a tenth at this depth in microkernel words, or half of it for
/// entries of many limbs. Below it, its additions and the longer panels cost as much as it saves.
pub(super) const STRASSEN_WORDS: usize = 512;

/// The long panels for the fused product. This and the next four were chosen on a Zen 3 core
/// (32 KiB and 512 KiB of cache), with the "processors" rows.
pub(crate) const FUSED_PANELS: [usize; 3] = [1024, 768, 512];

/// A level pays if it leaves so many products in a sum, and so many columns.
pub(super) const MIN_LEAF_DEPTH: usize = 192;
pub(super) const MIN_LEAF_COLS: usize = 128;

/// The sums of so many rows and columns take an eighth of the second-level cache.
pub(super) const FUSED_TASK_ROWS: usize = 128;
pub(super) const FUSED_BLOCK_COLS: usize = 256;

/// A long panel may take this much memory even where that is over half of its matrix.
pub(crate) const SMALL_FACTOR_BYTES: usize = 8 << 20;

/// The matrix unit takes 64 factors at a time, so a smaller depth is mostly padding.
pub(super) const MIN_MATRIX_UNIT_DEPTH: usize = 64;
