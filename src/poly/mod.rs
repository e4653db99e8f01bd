//! Polynomials over Z/p and Z. Coefficients run from the constant term up.

mod integer;
mod modular;
mod presentation;
mod reduction;

pub(crate) use integer::{derivative, from_power_sums, product_of_powers};
pub(crate) use modular::{PolyRing, roots_among};
pub(crate) use presentation::Presentation;

/// The last coefficient is not zero.
pub(crate) type Poly = Vec<crate::bigint::Int>;
