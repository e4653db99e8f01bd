//! Z/m in four sizes of entry, behind the operations that elimination needs.

mod interface;
mod long;
mod modulus;
mod narrow;
mod word;

pub(crate) use interface::Ring;
pub(crate) use modulus::{Modulus, Width};
pub(super) use narrow::NarrowScheme;
pub(crate) use {long::LongRing, narrow::NarrowRing, word::WordRing};

/// Evaluates `$body` with `$ring` bound to the narrowest ring for `$modulus`.
macro_rules! with_ring {
    ($ctx:expr, $modulus:expr, |$ring:ident| $body:expr) => {{
        use $crate::matmul::{LongRing, NarrowRing, Ring, Width, WordRing};
        let modulus = $modulus;
        match modulus.width() {
            Width::Narrow => {
                let $ring = NarrowRing::new($ctx, modulus);
                $body
            }
            Width::Half => {
                let $ring = WordRing::<i32>::new($ctx, modulus);
                $body
            }
            Width::Word => {
                let $ring = WordRing::<i64>::new($ctx, modulus);
                $body
            }
            Width::Long => {
                let $ring = LongRing::new($ctx, modulus);
                $body
            }
        }
    }};
}
pub(crate) use with_ring;
