//! Polling the context at a steady pace, whether steps are tiny or huge.

use super::state::Context;
use crate::error::Result;

/// The unit is a product of two limbs, so this takes a millisecond or less.
const WORK_BETWEEN_CHECKS: usize = 1 << 16;

pub(crate) struct Meter<'a> {
    ctx: &'a Context,
    work: usize,
}

impl<'a> Meter<'a> {
    pub fn new(ctx: &'a Context) -> Self {
        Self { ctx, work: 0 }
    }

    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<()> {
        self.work += work;
        if self.work > WORK_BETWEEN_CHECKS {
            self.work = 0;
            self.ctx.check()?;
        }
        Ok(())
    }
}
