mod fused;
#[cfg(all(target_arch = "x86_64", unix))]
mod peak;
mod products;
mod tiles;

use crate::testing::moduli;
