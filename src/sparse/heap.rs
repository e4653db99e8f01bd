//! A priority queue whose items can change their keys.

use crate::context::Context;
use crate::error::Result;

const ABSENT: u32 = u32::MAX;
/// The children of a node. A wide heap is shallow, and finds them in few cache lines.
const ARITY: usize = 4;

/// The greatest key comes first, and among equals the greatest item.
pub(super) struct IndexedHeap<K> {
    nodes: Vec<(K, u32)>,
    places: Vec<u32>,
}

impl<K: Copy + Ord> IndexedHeap<K> {
    /// An empty heap for the items below `count`.
    pub fn new(ctx: &Context, count: usize) -> Result<Self> {
        Ok(Self {
            nodes: ctx.with_capacity(count)?,
            places: ctx.filled(count, ABSENT)?,
        })
    }

    /// Adds the item, or gives it a new key.
    pub fn set(&mut self, item: u32, key: K) {
        let (node, place) = ((key, item), self.places[item as usize]);
        if place == ABSENT {
            self.nodes.push(node);
            self.rise(self.nodes.len() - 1, node);
        } else if node > self.nodes[place as usize] {
            self.rise(place as usize, node);
        } else {
            self.sink(place as usize, node);
        }
    }

    pub fn pop(&mut self) -> Option<u32> {
        let (first, last) = (self.nodes.first()?.1, self.nodes.pop()?);
        if !self.nodes.is_empty() {
            self.sink(0, last);
        }
        self.places[first as usize] = ABSENT;
        Some(first)
    }

    fn put(&mut self, place: usize, node: (K, u32)) {
        self.nodes[place] = node;
        self.places[node.1 as usize] = place as u32;
    }

    fn rise(&mut self, mut place: usize, node: (K, u32)) {
        while place > 0 && self.nodes[(place - 1) / ARITY] < node {
            self.put(place, self.nodes[(place - 1) / ARITY]);
            place = (place - 1) / ARITY;
        }
        self.put(place, node);
    }

    fn sink(&mut self, mut place: usize, node: (K, u32)) {
        loop {
            let children = ARITY * place + 1..self.nodes.len().min(ARITY * (place + 1) + 1);
            match children.max_by_key(|&child| self.nodes[child]) {
                Some(child) if self.nodes[child] > node => {
                    self.put(place, self.nodes[child]);
                    place = child;
                }
                _ => return self.put(place, node),
            }
        }
    }
}
