//! Vectors whose allocation fails with an error, and whose filling can be cancelled.

use bytemuck::Zeroable;

use super::memory::{available, require_memory};
use super::state::Context;
use super::system;
use crate::error::{Error, Result};

const BETWEEN_CHECKS: usize = 1 << 20;

impl Context {
    /// See [`require_memory`].
    pub(crate) fn require_memory(&self, bytes: usize) -> Result<()> {
        require_memory(bytes)
    }

    /// An empty vector with room for `len` items, or the error that says how much it needed.
    pub(crate) fn with_capacity<T>(&self, len: usize) -> Result<Vec<T>> {
        let mut buffer = Vec::new();
        self.grow(&mut buffer, len)?;
        system::prefer_huge_pages(buffer.spare_capacity_mut());
        Ok(buffer)
    }

    /// `len` zeros. Large buffers come cleared from the system, by the thread that first writes them.
    pub(crate) fn zeroed<T: Zeroable>(&self, len: usize) -> Result<Vec<T>> {
        let bytes = len.saturating_mul(size_of::<T>());
        self.require_memory(bytes)?;
        let mut buffer = bytemuck::try_zeroed_vec(len).map_err(|()| refused(bytes))?;
        system::prefer_huge_pages(&mut buffer);
        Ok(buffer)
    }

    /// `len` copies of `value`.
    pub(crate) fn filled<T: Clone>(&self, len: usize, value: T) -> Result<Vec<T>> {
        let mut buffer = self.with_capacity(len)?;
        while len - buffer.len() > BETWEEN_CHECKS {
            buffer.resize(buffer.len() + BETWEEN_CHECKS, value.clone());
            self.check()?;
        }
        buffer.resize(len, value);
        Ok(buffer)
    }

    /// All `items`. A matrix of few entries may still have too many rows to list.
    pub(crate) fn collect<T>(&self, items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
        let mut buffer = self.with_capacity(items.len())?;
        for item in items {
            buffer.push(item);
            if buffer.len().is_multiple_of(BETWEEN_CHECKS) {
                self.check()?;
            }
        }
        Ok(buffer)
    }

    /// Makes room for `more` items, growing geometrically.
    pub(crate) fn grow<T>(&self, buffer: &mut Vec<T>, more: usize) -> Result<()> {
        if buffer.capacity() - buffer.len() >= more {
            return Ok(());
        }
        let more = more.max(buffer.len() / 2);
        let bytes = more.saturating_mul(size_of::<T>());
        self.require_memory(bytes)?;
        buffer.try_reserve_exact(more).map_err(|_| refused(bytes))
    }
}

fn refused(bytes: usize) -> Error {
    Error::Memory {
        needed: bytes as u64,
        available: available(),
    }
}
