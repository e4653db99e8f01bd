//! Which primes of the last divisor go to the Howell form, and which to maps. It changes the time only.

use crate::bigint::{Int, part_coprime_to};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::elimination_nanos;

/// Pairwise coprime factors of the last divisor, with it for their product.
pub(super) struct Plan {
    pub coarse: Int,
    /// By falling rank.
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
            coarse: last / cyclic,
            layers: Vec::from_iter(Layer::of(cyclic.clone(), 1)),
        };
        let mut least = best.nanos(rows, n);
        let (mut coarse, mut layers) = (last.clone(), Vec::new());
        for rank in (0..).map(|k| 1 << k).take_while(|&rank| rank < n) {
            ctx.check()?;
            let sampling = sampling_nanos(n, rank, last.bits());
            if sampling >= least {
                break;
            }
            let exponent = part_coprime_to(&coarse, &divisors[n - 1 - rank]);
            coarse /= &exponent;
            layers.splice(..0, Layer::of(exponent, rank));
            let (coarse, layers) = (coarse.clone(), layers.clone());
            let plan = Self { coarse, layers };
            if sampling + plan.nanos(rows, n) < least {
                (least, best) = (sampling + plan.nanos(rows, n), plan);
            }
        }
        Ok(best)
    }

    fn nanos(&self, rows: usize, n: usize) -> f64 {
        let (bits, area) = (self.coarse.bits(), rows as f64 * n as f64);
        let products = n as f64 * (bits as f64 / 12.0).ceil().powi(2) / 100.0;
        let coarse = area * (products + 30.0 * step_nanos(bits)) * f64::from(bits > 1);
        let of_layer = |layer: &Layer| {
            let steps = (n * layer.rank) as f64 * (3 * layer.rank + 8) as f64;
            steps * (20.0 + step_nanos(layer.exponent.bits())) + 10.0 * area
        };
        coarse + self.layers.iter().map(of_layer).sum::<f64>()
    }
}

impl Layer {
    fn of(exponent: Int, rank: usize) -> Option<Self> {
        (!exponent.is_one()).then_some(Self { exponent, rank })
    }
}

/// A multiply-add modulo a number of this length, outside a matrix product.
fn step_nanos(bits: u64) -> f64 {
    match bits {
        ..=14 => 0.5,
        15..=62 => 4.0,
        _ => 15.0 + 2.0 * (bits.div_ceil(64) as f64).powi(2),
    }
}

/// Lifting a map for this rank, with fractions of `bits` bits.
fn sampling_nanos(n: usize, rank: usize, bits: u64) -> f64 {
    let (size, steps) = (n as f64, bits as f64 / 6.0 + 8.0);
    let solution = steps * size * (size / 10.0 + 4.0) + 2.0 * size * step_nanos(bits);
    50_000.0 + 6.0 * elimination_nanos(n, n) + (rank + 6) as f64 * solution
}
