//! Small integer eigenvalues with several eigenvectors, such as 0 in a matrix of low rank.
//!
//! If `A - t` has a kernel of dimension `k`, then `k` invariant factors hold `x - t`. So the characteristic
//! polynomial has that factor at least `k - 1` times more often than the minimal one.

use super::bounds::row_norm;
use super::square::Square;
use crate::bigint::Int;
use crate::context::{Context, Meter};
use crate::divisors::{rank, rank_mod};
use crate::error::Result;
use crate::poly::{Poly, product_of_powers, roots_among};

/// A minimal polynomial that is shorter for each rank to prove is found sooner without them.
const MIN_BITS_PER_RANK: u64 = 64;

/// The roots, with their multiplicities, of a factor of the quotient of the two polynomials.
#[derive(Default)]
pub(super) struct Repeats(Vec<(i64, usize)>);

impl Repeats {
    /// Those among the roots of `f`, a factor of the minimal polynomial modulo `prime`. No rank is proven
    /// unless the degree that the prime promises `is_enough`.
    pub fn of(
        ctx: &Context,
        a: &Square<'_>,
        (f, prime): (&[u64], u64),
        is_enough: &dyn Fn(usize) -> bool,
    ) -> Result<Self> {
        let (n, norm, mut likely) = (a.order(), row_norm(a), Self::default());
        let bits = f.len() as u64 * norm.bits();
        if bits < MIN_BITS_PER_RANK {
            return Ok(likely);
        }
        let bound = norm.min(n.into()).limb(0) as i64;
        let roots = roots_among(ctx, (f, prime), -bound..=bound)?;
        if bits < MIN_BITS_PER_RANK * roots.len() as u64 {
            return Ok(likely);
        }
        for root in roots {
            let rank = rank_mod(ctx, &a.shifted(ctx, root)?, &prime.into())?[0].1;
            (likely.0).extend((rank + 1 < n).then(|| (root, n - rank - 1)));
        }
        if !is_enough(likely.degree()) {
            return Ok(Self::default());
        }
        for (root, count) in &mut likely.0 {
            *count = (n - rank(ctx, &a.shifted(ctx, *root)?)?).saturating_sub(1);
        }
        Ok(likely)
    }

    pub fn degree(&self) -> usize {
        self.0.iter().map(|&(_, count)| count).sum()
    }

    fn roots(&self) -> impl Iterator<Item = i64> {
        (self.0.iter()).flat_map(|&(root, count)| std::iter::repeat_n(root, count))
    }

    pub fn times(&self, ctx: &Context, f: Poly) -> Result<Poly> {
        let linear = self.roots().map(|root| vec![(-root).into(), Int::ONE]);
        product_of_powers(ctx, linear.chain([f]).collect())
    }

    /// The highest coefficients of a quotient by the factor, from as many of the dividend.
    pub fn divide(&self, ctx: &Context, mut highest: Poly) -> Result<Poly> {
        let mut meter = Meter::new(ctx);
        for root in self.roots().filter(|&root| root != 0) {
            for k in (1..highest.len()).rev() {
                let carry = &highest[k] * root;
                meter.spend(carry.limbs())?;
                highest[k - 1] += carry;
            }
        }
        Ok(highest)
    }
}
