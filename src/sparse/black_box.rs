//! A black box, or linear operator: a straight-line program that is evaluated on a cache line of
//! vectors at a time.
//!
//! Only nodes that receive something are visited, so a sparse vector costs what it touches.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use bytemuck::{Pod, Zeroable, cast_slice, cast_slice_mut};

use super::lanes::{Lane, Reciprocal};
use super::sparse_rows::poll;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::matmul::Kernel;
use crate::modular::BitMatrix;
use crate::random::Random;

/// The vectors of one task: a line of the narrowest lanes.
pub(super) const BATCH: usize = 64;
/// The vectors of a [`Sketch`].
pub(super) const SKETCH: usize = 16;
/// The nodes between two looks at the context.
const BETWEEN_CHECKS: usize = 1 << 16;
const INPUTS_PER_TASK: usize = 1 << 12;

/// The values of a few random vectors at one place, modulo 2^32.
pub(super) type Sketch = [i32; SKETCH];

/// Random signs, always the same for a `place`.
pub(super) fn signs(place: usize) -> Sketch {
    let word = Random::new(place as u64).word();
    std::array::from_fn(|lane| 1 - 2 * (word >> lane & 1) as i32)
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub(super) struct Line(pub Sketch);

/// A linear map as a graph, with nodes numbered from the inputs to the outputs. Each passes
/// multiples of its value on to later ones, and outputs pass nothing on.
pub(super) struct BlackBox {
    /// Where the edges of each node begin.
    starts: Vec<usize>,
    /// The receiving node, and the factor.
    edges: Vec<(u32, i32)>,
    pub inputs: usize,
    pub outputs: usize,
    /// The largest sum of absolute factors that a node receives.
    pub fan_in: u64,
    /// Cleared states, one for each thread that has been here.
    idle: Mutex<Vec<State>>,
}

/// A consumer of the images of a batch of vectors.
pub(super) trait Sink: Send {
    /// Takes the values at `output` of the vectors from number `first` on. Outputs that it does not
    /// hear of are zero, and for each vector they come in order.
    fn accept<L: Lane>(&mut self, output: usize, first: usize, values: &[L]);
}

impl BlackBox {
    /// The map with about so many edges, to which `list` appends those of each node but the outputs.
    pub fn new(
        ctx: &Context,
        (inputs, inner, outputs): (usize, usize, usize),
        count: usize,
        mut list: impl FnMut(usize, &mut Vec<(u32, i32)>),
    ) -> Result<Self> {
        let nodes = inputs + inner + outputs;
        let (mut starts, mut edges) = (ctx.with_capacity(nodes + 1)?, ctx.with_capacity(count)?);
        for node in 0..inputs + inner {
            poll(ctx, node)?;
            starts.push(edges.len());
            list(node, &mut edges);
        }
        starts.resize(nodes + 1, edges.len());
        let mut received = ctx.zeroed::<u64>(nodes)?;
        (edges.iter()).for_each(|&(to, x)| received[to as usize] += u64::from(x.unsigned_abs()));
        Ok(Self {
            starts,
            edges,
            inputs,
            outputs,
            fan_in: received.into_iter().fold(1, u64::max),
            idle: Mutex::default(),
        })
    }

    /// The number of nodes that are neither inputs nor outputs.
    pub fn inner(&self) -> usize {
        self.nodes() - self.outputs - self.inputs
    }

    fn nodes(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    fn edges_of(&self, node: usize) -> &[(u32, i32)] {
        &self.edges[self.starts[node]..self.starts[node + 1]]
    }

    pub fn transposed(&self, ctx: &Context) -> Result<Self> {
        let (inputs, first_output) = (self.inputs, self.nodes() - self.outputs);
        let mirrored = |node: usize| match node {
            _ if node < inputs => self.nodes() - inputs + node,
            _ if node < first_output => self.nodes() - 1 - node,
            _ => node - first_output,
        };
        let mut ends = ctx.zeroed::<usize>(self.nodes() + 2)?;
        (self.edges.iter()).for_each(|&(to, _)| ends[mirrored(to as usize) + 2] += 1);
        (2..ends.len()).for_each(|node| ends[node] += ends[node - 1]);
        let (mut edges, mut fan_in) = (ctx.filled(self.edges.len(), (0, 0))?, 1);
        for node in (inputs..first_output).rev().chain(0..inputs) {
            poll(ctx, node)?;
            let mut received = 0;
            for &(to, factor) in self.edges_of(node) {
                let end = &mut ends[mirrored(to as usize) + 1];
                (edges[*end], *end) = ((mirrored(node) as u32, factor), *end + 1);
                received += u64::from(factor.unsigned_abs());
            }
            fan_in = received.max(fan_in);
        }
        ends.pop();
        Ok(Self {
            starts: ends,
            edges,
            inputs: self.outputs,
            outputs: inputs,
            fan_in,
            idle: Mutex::default(),
        })
    }

    /// The transposed map on a sketch with these values at some outputs: the `digest` of each input
    /// that is not zero, in order. These values only guide choices.
    ///
    /// A sketch reaches nearly every node, and gathering waits less for memory than passing on does.
    pub fn sketch_transposed<T: Send>(
        &self,
        ctx: &Context,
        outputs: impl Iterator<Item = (usize, Sketch)>,
        digest: impl Fn(usize, &Sketch) -> T + Sync,
    ) -> Result<Vec<T>> {
        let (kernel, inner) = (Kernel::of(ctx), self.inner());
        let mut lines = ctx.filled(inner + self.outputs, Line::zeroed())?;
        outputs.for_each(|(output, values)| lines[inner + output] = Line(values));
        kernel.vectorised(
            #[inline(always)]
            || {
                for k in (0..inner).rev() {
                    poll(ctx, k)?;
                    lines[k] = Line(self.gathered(self.inputs + k, &lines));
                }
                Ok::<_, Error>(())
            },
        )?;
        let firsts = (0..self.inputs).step_by(INPUTS_PER_TASK);
        let bands = ctx.map(2 * self.starts[self.inputs], firsts, |first| {
            let mut found = Vec::with_capacity(INPUTS_PER_TASK.min(self.inputs - first));
            kernel.vectorised(
                #[inline(always)]
                || {
                    for input in first..self.inputs.min(first + INPUTS_PER_TASK) {
                        let values = self.gathered(input, &lines);
                        if values != [0; SKETCH] {
                            found.push(digest(input, &values));
                        }
                    }
                },
            );
            Ok(found)
        })?;
        let mut all = ctx.with_capacity(self.inputs)?;
        bands.into_iter().for_each(|band| all.extend(band));
        Ok(all)
    }

    /// The transposed map, if there are no inner nodes: `update` gets the line of each input, and its image
    /// of the `outputs` modulo 2^32.
    #[inline(always)]
    pub fn gather(
        &self,
        ctx: &Context,
        outputs: &[Line],
        inputs: &mut [Line],
        update: impl Fn(&mut Sketch, Sketch),
    ) -> Result<()> {
        for (first, lines) in (0..)
            .step_by(INPUTS_PER_TASK)
            .zip(inputs.chunks_mut(INPUTS_PER_TASK))
        {
            ctx.check()?;
            Kernel::of(ctx).vectorised(
                #[inline(always)]
                || {
                    for (input, line) in (first..).zip(lines) {
                        update(&mut line.0, self.gathered(input, outputs));
                    }
                },
            );
        }
        Ok(())
    }

    /// What `node` gets back along its edges, from the `lines` of all nodes but the inputs.
    #[inline(always)]
    fn gathered(&self, node: usize, lines: &[Line]) -> Sketch {
        let mut sums = Sketch::default();
        for &(to, factor) in self.edges_of(node) {
            let Line(values) = lines[to as usize - self.inputs];
            super::lanes::subtract(&mut sums, factor.wrapping_neg(), &values);
        }
        sums
    }

    /// Whether the widest lanes hold all sums of residues modulo `m`.
    pub fn serves(&self, m: i32) -> bool {
        self.fan_in < (1 << 50).min(i64::MAX as u64 / (m as u64 / 2))
    }

    /// The images of `count` vectors, of which `entries` lists one as `(input, value)`. Each batch
    /// gets a new sink. Returns `None` if a value on the way is too long for the widest lanes.
    ///
    /// With a `modulus`, the values must be smallest residues, and so are the images.
    pub fn apply<S: Sink, I: Iterator<Item = (usize, i32)>>(
        &self,
        ctx: &Context,
        modulus: Option<i32>,
        count: usize,
        entries: impl Fn(usize) -> I + Sync,
        new_sink: impl Fn(Range<usize>) -> S + Sync,
    ) -> Result<Option<Vec<S>>> {
        if modulus.is_some_and(|m| !self.serves(m)) {
            return Ok(None);
        }
        let (m, may_fit_bytes) = (modulus.map(Reciprocal::new), AtomicBool::new(true));
        let batches = (0..count.div_ceil(BATCH)).map(|k| k * BATCH..count.min((k + 1) * BATCH));
        let nanos = batches.len().saturating_mul(self.edges.len());
        let sinks = ctx.map(nanos, batches, |batch| {
            self.with_state(ctx, |state| {
                let (mut sink, mut rest) = (new_sink(batch.clone()), batch);
                if may_fit_bytes.load(Relaxed) {
                    self.apply_in_lanes::<i8, _>(ctx, (state, m), &mut rest, &entries, &mut sink)?;
                    may_fit_bytes.fetch_and(rest.is_empty(), Relaxed);
                }
                self.apply_in_lanes::<i16, _>(ctx, (state, m), &mut rest, &entries, &mut sink)?;
                self.apply_in_lanes::<i32, _>(ctx, (state, m), &mut rest, &entries, &mut sink)?;
                self.apply_in_lanes::<i64, _>(ctx, (state, m), &mut rest, &entries, &mut sink)?;
                Ok(rest.is_empty().then_some(sink))
            })
        })?;
        Ok(sinks.into_iter().collect())
    }

    /// The matrix modulo 2 whose column `k` is the image of the unit vector at `input(k)`. All
    /// factors must be odd.
    pub fn images_of_bits(
        &self,
        ctx: &Context,
        count: usize,
        input: &dyn Fn(usize) -> usize,
    ) -> Result<BitMatrix> {
        let (kernel, first_output) = (Kernel::of(ctx), self.nodes() - self.outputs);
        let mut images = BitMatrix::zero(ctx, self.outputs, count)?;
        let mut lines = ctx.filled(self.nodes(), Line::zeroed())?;
        for first in (0..count).step_by(8 * size_of::<Line>()) {
            ctx.check()?;
            for bit in 0..(count - first).min(8 * size_of::<Line>()) {
                cast_slice_mut::<_, u64>(&mut lines[input(first + bit)].0)[bit / 64] |=
                    1 << (bit % 64);
            }
            kernel.vectorised(
                #[inline(always)]
                || {
                    for node in 0..self.nodes() {
                        let Line(bits) = std::mem::replace(&mut lines[node], Line::zeroed());
                        if bits.iter().fold(0, |any, word| any | word) == 0 {
                            continue;
                        } else if node >= first_output {
                            images.set_line(node - first_output, first, bytemuck::cast(bits));
                        }
                        for &(to, _) in self.edges_of(node) {
                            let sums = lines[to as usize].0.iter_mut();
                            sums.zip(bits).for_each(|(sum, word)| *sum ^= word);
                        }
                    }
                },
            );
        }
        Ok(images)
    }

    /// Takes vectors off the front of `rest` for as long as these lanes are exact.
    fn apply_in_lanes<L: Lane, I: Iterator<Item = (usize, i32)>>(
        &self,
        ctx: &Context,
        (state, m): (&mut State, Option<Reciprocal>),
        rest: &mut Range<usize>,
        entries: &impl Fn(usize) -> I,
        sink: &mut impl Sink,
    ) -> Result<()> {
        // While no node passes on a larger value, no sum leaves its lane.
        let limit = L::LIMIT / self.fan_in;
        if m.is_some_and(|m| m.modulus as u64 / 2 > limit || m.modulus as u64 > L::LIMIT) {
            return Ok(());
        }
        while rest.start < rest.end {
            let (first, count) = (
                rest.start,
                rest.len().min(size_of::<Line>() / size_of::<L>()),
            );
            let mut fits = true;
            for lane in 0..count {
                for (input, value) in entries(first + lane) {
                    fits &= u64::from(value.unsigned_abs()) <= limit;
                    cast_slice_mut(&mut state.lines[input].0)[lane] = L::wrap(value);
                    state.pending.insert(input);
                }
            }
            let take = |output, line: &Line| {
                sink.accept::<L>(output, first, &cast_slice(&line.0)[..count]);
            };
            if !fits || !self.propagate::<L>(ctx, (state, m), limit, take)? {
                state.clear();
                break;
            }
            rest.start += count;
        }
        Ok(())
    }

    /// Evaluates the pending nodes. Returns false, with no output taken, if one exceeds `limit`.
    fn propagate<L: Lane>(
        &self,
        ctx: &Context,
        (state, m): (&mut State, Option<Reciprocal>),
        limit: u64,
        mut take: impl FnMut(usize, &Line),
    ) -> Result<bool> {
        let first_output = self.nodes() - self.outputs;
        let (lines, pending) = (&mut state.lines[..], &mut state.pending);
        Kernel::of(ctx).vectorised(
            #[inline(always)]
            || {
                let (mut node, mut visited) = (0, 0);
                while let Some(next) = pending.take_next(node) {
                    (node, visited) = (next, visited + 1);
                    if visited % BETWEEN_CHECKS == 0 {
                        ctx.check()?;
                    }
                    let mut line = std::mem::replace(&mut lines[node], Line::zeroed());
                    if let Some(m) = m {
                        super::lanes::reduce::<L>(cast_slice_mut(&mut line.0), m);
                    }
                    if line.0.iter().fold(0, |any, word| any | word) == 0 {
                        continue;
                    } else if node >= first_output {
                        take(node - first_output, &line);
                        continue;
                    }
                    let values: &[L] = cast_slice(&line.0);
                    if !super::lanes::is_within(values, limit) {
                        return Ok(false);
                    }
                    for &(to, factor) in self.edges_of(node) {
                        let sums = cast_slice_mut(&mut lines[to as usize].0);
                        super::lanes::subtract(sums, L::wrap(-factor), values);
                        pending.insert(to as usize);
                    }
                }
                Ok(true)
            },
        )
    }

    fn with_state<T>(
        &self,
        ctx: &Context,
        work: impl FnOnce(&mut State) -> Result<T>,
    ) -> Result<T> {
        let idle = || self.idle.lock().expect("no panic holds the lock");
        let spare = idle().pop();
        let mut state = spare.map_or_else(|| State::new(ctx, self.nodes()), Ok)?;
        let result = work(&mut state)?;
        idle().push(state);
        Ok(result)
    }
}

/// The sums that have arrived. Only those of pending nodes are not zero.
struct State {
    lines: Vec<Line>,
    pending: NodeSet,
}

impl State {
    fn new(ctx: &Context, nodes: usize) -> Result<Self> {
        let words = nodes.div_ceil(64);
        Ok(Self {
            lines: ctx.filled(nodes, Line::zeroed())?,
            pending: NodeSet {
                words: ctx.zeroed(words + 1)?,
                is_used: ctx.zeroed(words + 1)?,
            },
        })
    }

    fn clear(&mut self) {
        let mut node = 0;
        while let Some(next) = self.pending.take_next(node) {
            (node, self.lines[next]) = (next, Line::zeroed());
        }
    }
}

/// A bit for each node, and a byte for each word of them, to skip empty stretches.
struct NodeSet {
    words: Vec<u64>,
    is_used: Vec<u8>,
}

impl NodeSet {
    #[inline(always)]
    fn insert(&mut self, node: usize) {
        self.words[node / 64] |= 1 << (node % 64);
        self.is_used[node / 64] = 1;
    }

    /// Removes the first node. None may be less than `least`.
    #[inline(always)]
    fn take_next(&mut self, least: usize) -> Option<usize> {
        let mut index = least / 64;
        while self.words[index] == 0 {
            self.is_used[index] = 0;
            index += memchr::memchr(1, &self.is_used[index..])?;
        }
        let word = self.words[index];
        self.words[index] = word & (word - 1);
        Some(64 * index + word.trailing_zeros() as usize)
    }
}
