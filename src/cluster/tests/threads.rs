//! Ranks as threads, so that the algorithms can be tested without MPI.

use std::collections::HashMap;
use std::sync::{Arc, Condvar, Mutex};

use crate::cluster::communicator::{Meanwhile, Parts, Transport};
use crate::cluster::wire::{bytes_of, numbers_of};
use crate::error::{Error, Result};

#[derive(Default)]
struct Board {
    /// The posts are keyed by communicator, number of the collective, and member.
    posts: HashMap<(Vec<usize>, usize, usize), Parts>,
    /// The ranks that have ended.
    gone: Vec<usize>,
}

/// One rank's view of a communicator.
struct Threads {
    board: Arc<(Mutex<Board>, Condvar)>,
    name: Vec<usize>,
    /// The members, as ranks of the world.
    members: Vec<usize>,
    rank: usize,
    calls: std::cell::Cell<usize>,
}

/// What a rank gets when it waits for one that has ended. Under MPI, the job would be aborted.
pub fn aborted() -> Error {
    Error::File("another rank has ended".into())
}

/// Runs `work` as each of so many ranks.
pub fn on_ranks<T: Send>(size: usize, work: impl Fn(Box<dyn Transport>) -> T + Sync) -> Vec<T> {
    struct Leaving<'a>(&'a (Mutex<Board>, Condvar), usize);
    impl Drop for Leaving<'_> {
        fn drop(&mut self) {
            self.0.0.lock().unwrap().gone.push(self.1);
            self.0.1.notify_all();
        }
    }
    let board = &Arc::<(Mutex<Board>, Condvar)>::default();
    let run = &|rank| {
        let _leaving = Leaving(board, rank);
        work(Box::new(Threads {
            board: Arc::clone(board),
            name: Vec::new(),
            members: (0..size).collect(),
            rank,
            calls: 0.into(),
        }))
    };
    std::thread::scope(|scope| {
        let ranks: Vec<_> = (0..size)
            .map(|rank| scope.spawn(move || run(rank)))
            .collect();
        ranks.into_iter().map(|rank| rank.join().unwrap()).collect()
    })
}

impl Threads {
    fn post(&self, parts: Parts) {
        self.calls.update(|calls| calls + 1);
        let key = (self.name.clone(), self.calls.get(), self.rank);
        self.board.0.lock().unwrap().posts.insert(key, parts);
        self.board.1.notify_all();
    }

    /// One of the parts that `member` has posted in the current collective.
    fn fetch(&self, member: usize, part: usize) -> Result<Vec<u8>> {
        let key = (self.name.clone(), self.calls.get(), member);
        let is_pending = |board: &mut Board| {
            !board.posts.contains_key(&key) && !board.gone.contains(&self.members[member])
        };
        let board = self
            .board
            .1
            .wait_while(self.board.0.lock().unwrap(), is_pending)
            .unwrap();
        let parts = board.posts.get(&key).ok_or_else(aborted)?;
        Ok(parts.iter().nth(part).unwrap_or_default().to_vec())
    }

    fn fetch_all(&self, part: usize) -> Result<Parts> {
        let all = (0..self.size()).map(|member| self.fetch(member, part));
        Ok(Parts::of(&all.collect::<Result<Vec<_>>>()?))
    }
}

impl Transport for Threads {
    fn size(&self) -> usize {
        self.members.len()
    }

    fn rank(&self) -> usize {
        self.rank
    }

    fn split(&self, color: usize) -> Box<dyn Transport> {
        let colors = self.all_gather(&[color as u8]).unwrap().bytes;
        let same: Vec<_> = (0..self.size())
            .filter(|&k| colors[k] == color as u8)
            .collect();
        Box::new(Self {
            board: Arc::clone(&self.board),
            name: [&self.name[..], &[self.calls.get(), color]].concat(),
            members: same.iter().map(|&k| self.members[k]).collect(),
            rank: same.binary_search(&self.rank).unwrap(),
            calls: 0.into(),
        })
    }

    fn broadcast(&self, root: usize, bytes: &mut [u8], meanwhile: Meanwhile<'_>) -> Result<()> {
        self.post(Parts::of(&[if root == self.rank {
            &bytes[..]
        } else {
            &[]
        }]));
        meanwhile()?;
        bytes.copy_from_slice(&self.fetch(root, 0)?);
        Ok(())
    }

    fn all_gather(&self, mine: &[u8]) -> Result<Parts> {
        self.post(Parts::of(&[mine]));
        self.fetch_all(0)
    }

    fn all_to_all(&self, parts: &Parts) -> Result<Parts> {
        self.post(parts.clone());
        self.fetch_all(self.rank)
    }

    fn all_sum(&self, words: &mut [u64]) -> Result<()> {
        let all = self.all_gather(bytes_of(words))?;
        words.fill(0);
        for theirs in all.iter() {
            for (sum, word) in words.iter_mut().zip(numbers_of(theirs)) {
                *sum = sum.wrapping_add(word);
            }
        }
        Ok(())
    }
}
