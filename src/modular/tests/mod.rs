mod elimination;
mod fused;
#[cfg(all(target_arch = "x86_64", unix))]
mod peak;
mod products;
mod tiles;

use crate::bigint::Int;
use crate::testing::{big, mersenne};

/// The first and last modulus of each kind of lane and each number of limbs.
fn moduli() -> Vec<Int> {
    let narrow = [
        2,
        3,
        81,
        89,
        91,
        93,
        128,
        251,
        255,
        256,
        257,
        5791,
        8191,
        16383,
        16384,
        1 << 16,
    ]
    .map(big);
    let limbs = [22, 24, 31, 36, 48, 60, 62]
        .into_iter()
        .flat_map(|bits| [0, 1, 2].map(|k| mersenne(bits) + k));
    narrow
        .into_iter()
        .chain([16385, 65279, 65281, 65535, 65537, 1_000_003].map(big))
        .chain([mersenne(89)])
        .chain(
            [64, 128, 200, 330]
                .into_iter()
                .flat_map(|bits| [0, 1].map(|k| mersenne(bits) + k)),
        )
        .chain(limbs)
        .collect()
}
