//! One level of Strassen's product, with seven products of quarters instead of eight ("Gaussian
//! elimination is not optimal", 1969), in Winograd's form ("On multiplication of 2 x 2 matrices",
//! 1971).

use super::Ring;
use crate::context::Context;
use crate::error::Result;

/// One of the seven products. Quarters are numbered row by row.
struct Step {
    /// The signs with which the quarters of each factor are added up.
    left: [i8; 4],
    right: [i8; 4],
    target: Target,
}

enum Target {
    Quarter(usize),
    /// A running sum, cleared first or not, which is then added to these quarters.
    Sum {
        fresh: bool,
        quarters: &'static [usize],
    },
}

#[rustfmt::skip]
const STEPS: [Step; 7] = [
    Step { left: [1, 0, 0, 0], right: [1, 0, 0, 0], target: Target::Sum { fresh: true, quarters: &[0] } },
    Step { left: [-1, 0, 1, 1], right: [1, -1, 0, 1], target: Target::Sum { fresh: false, quarters: &[1] } },
    Step { left: [1, 0, -1, 0], right: [0, -1, 0, 1], target: Target::Sum { fresh: false, quarters: &[2, 3] } },
    Step { left: [0, 0, 1, 1], right: [-1, 1, 0, 0], target: Target::Sum { fresh: true, quarters: &[1, 3] } },
    Step { left: [0, 1, 0, 0], right: [0, 0, 1, 0], target: Target::Quarter(0) },
    Step { left: [1, 1, -1, -1], right: [0, 0, 0, 1], target: Target::Quarter(1) },
    Step { left: [0, 0, 0, -1], right: [1, -1, -1, 1], target: Target::Quarter(2) },
];

/// A right factor over a ring, prepared for the faster of the two products.
pub(super) struct Factor<R: Ring> {
    /// The columns of each half; 0 if the factor is too small to gain.
    half: usize,
    halves: Vec<R::Packed>,
    /// The columns after the halves.
    rest: Option<R::Packed>,
}

impl<R: Ring> Factor<R> {
    pub fn new(ctx: &Context, ring: &R, rows: &[&[R::Word]]) -> Result<Self> {
        let gains = ring.width() == 1
            && !ring.fuses()
            && 4 * rows.len() >= 3 * ring.strassen_rows()
            && rows[0].len() >= 2 * ring.strassen_rows();
        Self::with_half(
            ctx,
            ring,
            rows,
            if gains {
                rows[0].len() / 2 / R::ALIGN * R::ALIGN
            } else {
                0
            },
        )
    }

    /// Packs two halves of `half` columns, and the rest. Halves need entries of single words.
    pub fn with_half(ctx: &Context, ring: &R, rows: &[&[R::Word]], half: usize) -> Result<Self> {
        let steps = if half > 0 { &STEPS[..] } else { &[] };
        let halves = ctx.map(rows.len() * half, steps.iter(), |step| {
            let sum = add_quarters(ctx, ring, rows, half, 2 * half, step.right)?;
            ring.pack(ctx, &sum.chunks(half).collect::<Vec<_>>())
        })?;
        let rest: Vec<_> = rows.iter().map(|row| &row[2 * half..]).collect();
        let rest = (!rest[0].is_empty())
            .then(|| ring.pack(ctx, &rest))
            .transpose()?;
        Ok(Self { half, halves, rest })
    }

    pub fn is_halved(&self) -> bool {
        self.half > 0
    }

    /// `rows -= left * self`, where `left` holds `rows.len()` rows one after the other.
    pub fn subtract_product(
        &self,
        ctx: &Context,
        ring: &R,
        rows: &mut [&mut [R::Word]],
        left: &[R::Word],
    ) -> Result<()> {
        if let Some(rest) = &self.rest {
            let mut targets: Vec<_> = rows
                .iter_mut()
                .map(|row| &mut row[2 * self.half..])
                .collect();
            ring.subtract_product(ctx, &mut targets, left, rest)?;
        }
        if !self.is_halved() {
            return Ok(());
        }
        let (half, height, depth) = (self.half, rows.len().div_ceil(2), left.len() / rows.len());
        let left: Vec<_> = left.chunks(depth).collect();
        let mut quarters = [(); 4].map(|()| Vec::new());
        for (i, row) in rows.iter_mut().enumerate() {
            for (side, piece) in row.chunks_mut(half).take(2).enumerate() {
                quarters[2 * (i / height) + side].push(piece);
            }
        }
        let (mut sum, minus_one) = (ctx.zeroed(height * half)?, ring.entry(&(-1).into()));
        for (step, right) in STEPS.iter().zip(&self.halves) {
            let left = add_quarters(ctx, ring, &left, depth.div_ceil(2), depth, step.left)?;
            match step.target {
                Target::Quarter(quarter) if quarters[quarter].is_empty() => {}
                Target::Quarter(quarter) => {
                    let left = &left[..quarters[quarter].len() * depth.div_ceil(2)];
                    ring.subtract_product(ctx, &mut quarters[quarter], left, right)?;
                }
                Target::Sum {
                    fresh,
                    quarters: targets,
                } => {
                    if fresh {
                        sum.fill(R::Word::default());
                    }
                    ring.subtract_product(
                        ctx,
                        &mut sum.chunks_mut(half).collect::<Vec<_>>(),
                        &left,
                        right,
                    )?;
                    for &quarter in targets {
                        for (row, sum) in quarters[quarter].iter_mut().zip(sum.chunks(half)) {
                            ring.subtract_multiple(ctx, row, &minus_one, sum)?;
                        }
                    }
                }
            }
        }
        Ok(())
    }
}

/// The signed sum of the quarters of the first `cols` columns of `rows`, with rows of `half`
/// entries. The lower and right quarters may be one short.
fn add_quarters<R: Ring>(
    ctx: &Context,
    ring: &R,
    rows: &[&[R::Word]],
    half: usize,
    cols: usize,
    signs: [i8; 4],
) -> Result<Vec<R::Word>> {
    let height = rows.len().div_ceil(2);
    let factors = signs.map(|sign| ring.entry(&(-i64::from(sign)).into()));
    let mut sum = ctx.zeroed(height * half)?;
    for (i, sum) in sum.chunks_mut(half).enumerate() {
        for (row, factors) in rows[i..].iter().step_by(height).zip(factors.chunks(2)) {
            for (piece, factor) in row[..cols].chunks(half).zip(factors) {
                ring.subtract_multiple(ctx, sum, factor, piece)?;
            }
        }
    }
    Ok(sum)
}
