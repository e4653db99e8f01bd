//! Which primes of the last divisor go to the Howell form, and which to maps. It changes the time only.

use super::relations::SPARE_ROWS;
use crate::bigint::{Int, part_coprime_to};
use crate::context::{Context, costs};
use crate::error::Result;

/// The last divisor as a product of pairwise coprime factors.
pub(super) struct Plan {
    pub howell_part: Int,
    /// The factors that go to maps, by falling rank.
    pub layers: Vec<Layer>,
}

#[derive(Clone)]
pub(super) struct Layer {
    pub exponent: Int,
    /// Its primes divide at most so many divisors.
    pub rank: usize,
}

impl Plan {
    /// The map for the `cyclic` part of the `divisors` is known, and others must be lifted.
    pub fn cheapest(ctx: &Context, divisors: &[Int], cyclic: &Int, rows: usize) -> Result<Self> {
        let (n, one) = (divisors.len(), Int::ONE);
        let last = divisors.last().unwrap_or(&one);
        let mut best = Self {
            howell_part: last / cyclic,
            layers: Vec::from_iter(Layer::of(cyclic.clone(), 1)),
        };
        let mut least = best.nanos(ctx, (rows, n));
        let (mut howell_part, mut layers) = (last.clone(), Vec::new());
        for rank in (0..).map(|k| 1 << k).take_while(|&rank| rank < n) {
            ctx.check()?;
            let sampling = costs::sampling(ctx, n, rank + SPARE_ROWS, last.bits());
            if sampling >= least {
                break;
            }
            let exponent = part_coprime_to(&howell_part, &divisors[n - 1 - rank]);
            howell_part /= &exponent;
            layers.splice(..0, Layer::of(exponent, rank));
            let (howell_part, layers) = (howell_part.clone(), layers.clone());
            let plan = Self {
                howell_part,
                layers,
            };
            if sampling + plan.nanos(ctx, (rows, n)) < least {
                (least, best) = (sampling + plan.nanos(ctx, (rows, n)), plan);
            }
        }
        Ok(best)
    }

    fn nanos(&self, ctx: &Context, shape: (usize, usize)) -> f64 {
        let bits = self.howell_part.bits();
        let howell_part = costs::howell_form(ctx, shape, bits) * f64::from(bits > 1);
        let of_layer =
            |layer: &Layer| costs::kernel_of_map(shape, layer.rank, layer.exponent.bits());
        howell_part + self.layers.iter().map(of_layer).sum::<f64>()
    }
}

impl Layer {
    fn of(exponent: Int, rank: usize) -> Option<Self> {
        (!exponent.is_one()).then_some(Self { exponent, rank })
    }
}
