//! The integer points of an ellipsoid, by the enumeration of Fincke and Pohst (1985) in the order of
//! Schnorr and Euchner (1994). It lists all of them, and some that lie just outside.

use crate::context::{Context, Meter};
use crate::error::Result;

/// The search is cut into at least so many tasks, if it has them.
const TASKS: usize = 256;
/// Adding this to a small float leaves the nearest integer.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// The points `x` where the sum of `weights[k] * (x[k] + sum of x[j] * mu[k][j] for j > k)^2` is at
/// most 1. Each number has a relative error below 2^-50, and each `mu` is at most 1/2.
pub(super) struct Ellipsoid {
    pub weights: Vec<f64>,
    pub mu: Vec<Vec<f64>>,
}

/// The limits of a search.
#[derive(Clone, Copy)]
struct Limits {
    coordinate: f64,
    sum: f64,
}

/// The state of the search at one coordinate.
#[derive(Clone, Copy, Default)]
struct Level {
    centre: f64,
    step: f64,
    /// The sum of the terms of the later coordinates.
    above: f64,
    /// The last coordinate that has changed since the sums for the next centre were made.
    stale: usize,
}

impl Ellipsoid {
    /// A lower bound on the number of points: those in a box inside it.
    pub fn least_count(&self) -> f64 {
        let in_box = |k: usize| -> f64 {
            let sides = self.weights[..k]
                .iter()
                .map(|weight| 1.99 / (k as f64 * weight).sqrt());
            sides.map(|side| side.floor().max(1.0)).product()
        };
        (1..=self.weights.len()).map(in_box).fold(1.0, f64::max)
    }

    /// What the computed sum of a point inside can reach, if no coordinate is above `largest`.
    ///
    /// A centre is then off by at most `drift`. A term `w y^2` of at most 1 grows by at most
    /// `2 drift sqrt(w) + w drift^2` for that, and the roundings of the sum add less than 2^-30.
    pub fn computed_bound(&self, largest: f64) -> f64 {
        let n = self.weights.len() as f64;
        let drift = n * (n + 16.0) * largest * f64::EPSILON;
        let growth = |weight: &f64| 2.0 * drift * weight.sqrt() + weight * drift * drift;
        (1.0 + self.weights.iter().map(growth).sum::<f64>()) * (1.0 + 1.0 / f64::from(1 << 30))
    }

    /// The coordinates of one of each pair of nonzero points, or `None` if one may be above `largest`.
    pub fn points(&self, ctx: &Context, largest: f64) -> Result<Option<Vec<i64>>> {
        let limits = Limits {
            coordinate: largest,
            sum: self.computed_bound(largest),
        };
        let n = self.weights.len();
        // Each point of `found` has its coordinates from `fixed` on.
        let (mut found, mut fixed) = (vec![0; n], n);
        while fixed > 0 {
            let count = found.len() / n;
            let lowest = if count < TASKS { fixed - 1 } else { 0 };
            let nanos = if lowest == 0 {
                count * (50 << (fixed / 2).min(20))
            } else {
                0
            };
            let parts = ctx.map(nanos, found.chunks(n).enumerate(), |(index, start)| {
                ctx.advance_shared(
                    "listing short vectors",
                    if lowest == 0 {
                        index as f64 / count as f64
                    } else {
                        0.0
                    },
                )?;
                self.search(ctx, start, (lowest, fixed), limits)
            })?;
            found = ctx.with_capacity(parts.iter().flatten().map(Vec::len).sum())?;
            for part in parts {
                let Some(part) = part else {
                    return Ok(None);
                };
                found.extend(part);
            }
            fixed = lowest;
        }
        // The first point is zero.
        found.drain(..n);
        Ok(Some(found))
    }

    /// All ways to extend the coordinates of `start` from `fixed` on down to `lowest`, with the last
    /// nonzero one positive.
    fn search(
        &self,
        ctx: &Context,
        start: &[i64],
        (lowest, fixed): (usize, usize),
        limits: Limits,
    ) -> Result<Option<Vec<i64>>> {
        let (n, mut found, mut meter) = (start.len(), Vec::new(), Meter::new(ctx));
        let mut x = Vec::from_iter(start.iter().map(|&x| x as f64));
        // Row `k` holds the partial sums of centre `k`, from each coordinate on.
        let mut sums = vec![0.0; n * (n + 1)];
        let mut levels = vec![
            Level {
                stale: n - 1,
                ..Level::default()
            };
            n
        ];
        let mut centre = |k: usize, stale: usize, x: &[f64]| {
            let row = &mut sums[k * (n + 1)..][k + 1..=stale + 1];
            let (mut sum, count) = (row[row.len() - 1], row.len() - 1);
            for ((partial, x), mu) in row[..count]
                .iter_mut()
                .zip(&x[k + 1..=stale])
                .zip(&self.mu[k][k + 1..=stale])
                .rev()
            {
                sum -= x * mu;
                *partial = sum;
            }
            sum
        };
        let mut sum = 0.0;
        for k in (fixed..n).rev() {
            let offset = x[k] - centre(k, n - 1, &x);
            sum += self.weights[k] * offset * offset;
        }
        let (mut k, mut stale) = (fixed, n - 1);
        'descend: loop {
            meter.spend(4)?;
            k -= 1;
            let level = &mut levels[k];
            (level.centre, level.above) = (centre(k, stale, &x), sum);
            level.stale = level.stale.max(stale);
            x[k] = (level.centre + ROUNDER) - ROUNDER;
            level.step = 1.0f64.copysign(level.centre - x[k]);
            loop {
                let level = &mut levels[k];
                let offset = x[k] - level.centre;
                sum = level.above + self.weights[k] * offset * offset;
                if sum > limits.sum {
                    k += 1;
                    if k == fixed {
                        return Ok(Some(found));
                    }
                } else if x[k].abs() > limits.coordinate {
                    return Ok(None);
                } else if k > lowest {
                    stale = std::mem::replace(&mut level.stale, k);
                    continue 'descend;
                } else {
                    meter.spend(n)?;
                    ctx.grow(&mut found, n)?;
                    found.extend(x.iter().map(|&x| x as i64));
                }
                let level = &mut levels[k];
                if level.above == 0.0 {
                    x[k] += 1.0;
                } else {
                    x[k] += level.step;
                    level.step = -level.step - 1.0f64.copysign(level.step);
                }
            }
        }
    }
}
