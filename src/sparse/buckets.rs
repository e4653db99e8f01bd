//! A priority queue of rows or columns by their number of entries.

use crate::context::Context;
use crate::error::Result;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Link {
    /// The line's number of entries, or 0 outside the queue.
    count: u32,
    previous: u32,
    next: u32,
}

/// One doubly linked list for each count. The line that came last is the first of its list.
pub(super) struct Buckets {
    heads: Vec<u32>,
    links: Vec<Link>,
    /// One bit for each list that is not empty.
    occupied: Vec<u64>,
    /// No list below this is occupied.
    lowest: usize,
    len: usize,
}

impl Buckets {
    pub fn new(ctx: &Context, counts: &[u32], max_count: usize) -> Result<Self> {
        let outside = Link {
            count: 0,
            previous: NONE,
            next: NONE,
        };
        let mut queue = Self {
            heads: ctx.filled(max_count + 1, NONE)?,
            links: ctx.filled(counts.len(), outside)?,
            occupied: vec![0; max_count / 64 + 1],
            lowest: 0,
            len: 0,
        };
        for (line, &count) in counts.iter().enumerate() {
            queue.set(line as u32, count);
        }
        Ok(queue)
    }

    /// Files `line` under `count`; 0 takes it out.
    pub fn set(&mut self, line: u32, count: u32) {
        let Link {
            count: old,
            previous,
            next,
        } = self.links[line as usize];
        if old != 0 {
            self.len -= 1;
            if previous != NONE {
                self.links[previous as usize].next = next;
            } else {
                self.heads[old as usize] = next;
            }
            if next != NONE {
                self.links[next as usize].previous = previous;
            } else if previous == NONE {
                self.occupied[old as usize / 64] &= !(1 << (old % 64));
            }
        }
        let next = self.heads[count as usize];
        self.links[line as usize] = Link {
            count,
            previous: NONE,
            next,
        };
        if count != 0 {
            self.len += 1;
            if next != NONE {
                self.links[next as usize].previous = line;
            }
            self.heads[count as usize] = line;
            self.occupied[count as usize / 64] |= 1 << (count % 64);
            self.lowest = self.lowest.min(count as usize);
        }
    }

    /// Takes out a line with the lowest count.
    pub fn pop(&mut self) -> Option<u32> {
        if self.len == 0 {
            return None;
        }
        let word = (self.lowest / 64..).find(|&word| self.occupied[word] != 0)?;
        self.lowest = 64 * word + self.occupied[word].trailing_zeros() as usize;
        let line = self.heads[self.lowest];
        self.set(line, 0);
        Some(line)
    }
}
