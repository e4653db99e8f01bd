mod elimination;
#[cfg(all(target_arch = "x86_64", unix))]
mod peak;
mod products;

use crate::bigint::Int;
use crate::testing::{big, mersenne};

/// The first and last modulus of each kind of lane and each number of limbs.
fn moduli() -> Vec<Int> {
    let narrow = [2, 3, 251, 255, 256, 257, 5791, 8191, 16383, 16384, 1 << 16].map(big);
    let limbs = [22, 33, 44, 55, 62]
        .into_iter()
        .flat_map(|bits| [0, 1, 2].map(|k| mersenne(bits) + k));
    narrow
        .into_iter()
        .chain([big(16385), big(65535), big(1_000_003), mersenne(89)])
        .chain(
            [64, 128, 200, 330]
                .into_iter()
                .flat_map(|bits| [0, 1].map(|k| mersenne(bits) + k)),
        )
        .chain(limbs)
        .collect()
}
