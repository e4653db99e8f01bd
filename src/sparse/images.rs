//! What is kept of the images of vectors under a black box.

use std::ops::Range;

use super::black_box::Sink;
use super::lanes::Lane;
use super::sparse_rows::Row;

/// Each image as a sparse vector.
pub(super) struct Images<'a> {
    first: usize,
    places: Option<&'a [Option<u32>]>,
    vectors: Vec<Row<i32>>,
    are_short: bool,
}

impl<'a> Images<'a> {
    pub fn new(batch: Range<usize>) -> Self {
        Self {
            first: batch.start,
            places: None,
            vectors: vec![Vec::new(); batch.len()],
            are_short: true,
        }
    }

    /// Images with each output at its place, if it has one. The vectors are then unsorted.
    pub fn at(batch: Range<usize>, places: &'a [Option<u32>]) -> Self {
        Self {
            places: Some(places),
            ..Self::new(batch)
        }
    }

    /// The vectors of all batches, if their entries fit.
    pub fn all(batches: Option<Vec<Self>>) -> Option<Vec<Row<i32>>> {
        let short = batches.filter(|all| all.iter().all(|batch| batch.are_short))?;
        Some(short.into_iter().flat_map(|batch| batch.vectors).collect())
    }
}

impl Sink for Images<'_> {
    #[inline(always)]
    fn accept<L: Lane>(&mut self, output: usize, first: usize, values: &[L]) {
        let Some(place) = self.places.map_or(Some(output as u32), |all| all[output]) else {
            return;
        };
        for (vector, &value) in self.vectors[first - self.first..].iter_mut().zip(values) {
            if value != L::default() {
                self.are_short &= !value.exceeds(i32::MAX as u64);
                vector.push((place, value.half_word()));
            }
        }
    }
}

/// The gcd of its first value and all entries of the images.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Content(pub i64);

impl Sink for Content {
    #[inline(always)]
    fn accept<L: Lane>(&mut self, _: usize, _: usize, values: &[L]) {
        for &value in values {
            let value: i64 = value.into();
            if value.checked_rem(self.0) != Some(0) {
                self.0 = num_integer::gcd(self.0, value);
            }
        }
    }
}
