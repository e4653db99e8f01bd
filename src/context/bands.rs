//! Cutting rows into tasks that get shorter, so that threads of any speed finish together.
//!
//! This is guided self-scheduling (Polychronopoulos and Kuck, IEEE Trans. Computers 36, 1987).

use super::state::Context;

/// Yields bands of rows, each after the number of its first row.
pub(crate) struct Bands<'a, T> {
    rest: &'a mut [T],
    first: usize,
    /// The rows of the same loop that come after these.
    later: usize,
    /// A band is this part of the rest, within the `heights`.
    parts: usize,
    heights: (usize, usize),
}

impl Context {
    /// Cuts `rows` for work of about `nanos` nanoseconds. The heights are multiples of the least.
    pub(crate) fn bands<'a, T>(
        &self,
        nanos: usize,
        rows: &'a mut [T],
        heights: (usize, usize),
    ) -> Bands<'a, T> {
        let parts = match self.threads_for(nanos) {
            1 => 1,
            threads => 2 * threads,
        };
        Bands {
            rest: rows,
            first: 0,
            later: 0,
            parts,
            heights,
        }
    }
}

impl<T> Bands<'_, T> {
    pub fn followed_by(self, later: usize) -> Self {
        Self { later, ..self }
    }
}

impl<'a, T> Iterator for Bands<'a, T> {
    type Item = (usize, &'a mut [T]);

    fn next(&mut self) -> Option<Self::Item> {
        let ((least, most), left) = (self.heights, self.rest.len());
        let height = (left + self.later)
            .div_ceil(self.parts)
            .next_multiple_of(least)
            .min(most);
        let band = self.rest.split_off_mut(..height.min(left))?;
        self.first += band.len();
        (left > 0).then_some((self.first - band.len(), band))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let (least, most) = self.heights;
        let shortest = if self.parts == 1 { most } else { least };
        (0, Some(self.rest.len().div_ceil(shortest)))
    }
}
