//! Integers and matrices as the input of a hash.

use std::hash::Hasher;

use super::DenseMatrix;
use crate::bigint::Int;

impl Int {
    /// Feeds `hasher` with the value.
    pub(crate) fn describe(&self, hasher: &mut dyn Hasher) {
        hasher.write_i64(self.signum() * self.magnitude().len() as i64);
        self.magnitude().for_each(|limb| hasher.write_u64(limb));
    }
}

impl DenseMatrix {
    /// Feeds `hasher` with the shape and the entries, in whatever way they are stored.
    pub(crate) fn describe(&self, hasher: &mut dyn Hasher) {
        /// This value stands for an entry that has been described on its own.
        const APART: i64 = i64::MIN;
        hasher.write_usize(self.rows());
        hasher.write_usize(self.cols());
        let mut words = Vec::new();
        for row in self.nonempty_rows() {
            words.clear();
            words.extend((0..row.len()).map(|j| row.word(j).unwrap_or(APART)));
            hasher.write(bytemuck::cast_slice(&words));
            for j in (0..row.len()).filter(|&j| words[j] == APART) {
                row.view(j).describe(hasher);
            }
        }
    }
}
