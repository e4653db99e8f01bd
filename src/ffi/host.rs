//! Whether this copy of the library is GAP's kernel module, and what the module then lends it.

/// Whether GAP has loaded this copy.
pub(super) fn is_gap() -> bool {
    cfg!(feature = "gap")
}
