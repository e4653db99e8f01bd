//! Residues and numbers as bytes, for messages and files. All supported machines are little-endian.

use bytemuck::{Pod, cast_slice, cast_slice_mut, pod_collect_to_vec};

use crate::matmul::Ring;

pub(super) const NUMBER_BYTES: usize = size_of::<u64>();

pub(super) fn bytes_of(numbers: &[u64]) -> &[u8] {
    cast_slice(numbers)
}

pub(super) fn numbers_of(bytes: &[u8]) -> Vec<u64> {
    pod_collect_to_vec(bytes)
}

/// Takes `count` numbers off the front of a message.
pub(super) fn take_counts(bytes: &mut &[u8], count: usize) -> Vec<usize> {
    let front = bytes.split_off(..count * NUMBER_BYTES);
    to_counts(&numbers_of(front.expect("a whole message")))
}

pub(super) fn to_counts(numbers: &[u64]) -> Vec<usize> {
    numbers.iter().map(|&number| number as usize).collect()
}

pub(super) fn to_numbers(counts: &[usize]) -> Vec<u64> {
    counts.iter().map(|&count| count as u64).collect()
}

/// Appends a record: its key, the length of its body, and the body.
pub(super) fn push_record(list: &mut Vec<u64>, key: &[u64], body: &[u64]) {
    list.extend(key.iter().chain(&[body.len() as u64]).chain(body));
}

/// The keys and bodies of the records in a list.
pub(super) fn records<const N: usize>(
    mut list: &[u64],
) -> impl Iterator<Item = ([u64; N], &[u64])> {
    std::iter::from_fn(move || {
        let (&key, rest) = list.split_first_chunk()?;
        let (&len, rest) = rest.split_first()?;
        list = rest;
        Some((key, list.split_off(..len as usize)?))
    })
}

pub(super) fn halves(hash: u128) -> [u64; 2] {
    [hash as u64, (hash >> 64) as u64]
}

pub(super) fn from_halves([low, high]: [u64; 2]) -> u128 {
    u128::from(low) | u128::from(high) << 64
}

/// The narrowest lanes that hold the residues of a ring: 1, 2 or 4 bytes, or whole words.
#[derive(Clone, Copy)]
pub(super) struct Lanes {
    /// The bytes of one entry.
    pub bytes: usize,
    in_memory: usize,
}

impl Lanes {
    pub fn of<R: Ring>(ring: &R) -> Self {
        let needed = (&ring.modulus().value - 1u32).bits().div_ceil(8) as usize;
        let in_memory = ring.width() * size_of::<R::Word>();
        let bytes = match needed {
            ..=4 => needed.next_power_of_two(),
            _ => in_memory,
        };
        Self { bytes, in_memory }
    }

    /// The bytes that these entries take.
    pub fn len<W>(self, entries: &[W]) -> usize {
        size_of_val(entries) / self.in_memory * self.bytes
    }

    pub fn append<W: Pod>(self, entries: &[W], bytes: &mut Vec<u8>) {
        if self.bytes == self.in_memory {
            return bytes.extend_from_slice(cast_slice(entries));
        }
        let start = bytes.len();
        bytes.resize(start + self.len(entries), 0);
        let target = (&mut bytes[start..], self.bytes);
        recast((cast_slice(entries), self.in_memory), target);
    }

    /// Fills `entries` from the front of `bytes`, and takes that off.
    pub fn take<W: Pod>(self, bytes: &mut &[u8], entries: &mut [W]) {
        let front = bytes.split_off(..self.len(entries));
        let source = (front.expect("a whole message"), self.bytes);
        recast(source, (cast_slice_mut(entries), self.in_memory));
    }
}

/// Copies numbers between lanes of two sizes. Both hold them.
fn recast((source, from): (&[u8], usize), (target, to): (&mut [u8], usize)) {
    #[inline(always)]
    fn each(source: &[u8], from: usize, target: &mut [u8], to: usize) {
        for (x, y) in source.chunks_exact(from).zip(target.chunks_exact_mut(to)) {
            let (low, high) = y.split_at_mut(from.min(to));
            low.copy_from_slice(&x[..low.len()]);
            high.fill(0);
        }
    }
    // With constant sizes the loop is vectorised.
    match (from, to) {
        _ if from == to => target.copy_from_slice(source),
        (1, 2) => each(source, 1, target, 2),
        (2, 1) => each(source, 2, target, 1),
        (4, 8) => each(source, 4, target, 8),
        (8, 4) => each(source, 8, target, 4),
        _ => each(source, from, target, to),
    }
}
