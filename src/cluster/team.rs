//! Groups of ranks, and the collective operations on them.

use std::rc::Rc;

use super::ledger::{Activity, Ledger};
use super::wire::{bytes_of, numbers_of};
use crate::error::{Error, Result};

/// What MPI provides. All members call the same methods in the same order.
pub(super) trait Transport {
    fn size(&self) -> usize;
    fn rank(&self) -> usize;
    /// The members that give the same `color`, in their order.
    fn split(&self, color: usize) -> Box<dyn Transport>;
    /// Copies the `bytes` of `root` to the others, and runs `meanwhile` while they travel.
    fn broadcast(&self, root: usize, bytes: &mut [u8], meanwhile: Meanwhile<'_>) -> Result<()>;
    /// Gives everyone what everyone has.
    fn gather(&self, mine: &[u8]) -> Result<Parts>;
    /// Sends part `i` to member `i`, and returns a part from each.
    fn exchange(&self, parts: &Parts) -> Result<Parts>;
    /// Replaces each word by its wrapping sum over the members.
    fn add(&self, words: &mut [u64]) -> Result<()>;
}

/// The message and the exit status for an error that cannot be returned, as a message is under way.
pub type Describe = fn(&Error) -> (String, u8);

pub(super) type Meanwhile<'a> = &'a mut dyn FnMut() -> Result<()>;

/// A run of bytes for each member, one after the other.
#[derive(Clone)]
pub(super) struct Parts {
    pub bytes: Vec<u8>,
    pub lens: Vec<usize>,
}

impl Parts {
    pub fn of(parts: &[impl AsRef<[u8]>]) -> Self {
        let parts: Vec<_> = parts.iter().map(AsRef::as_ref).collect();
        Self {
            bytes: parts.concat(),
            lens: parts.iter().map(|part| part.len()).collect(),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        self.lens
            .iter()
            .scan(&self.bytes[..], |rest, &len| rest.split_off(..len))
    }
}

/// Some ranks, or this one alone.
pub(super) struct Team {
    transport: Option<Box<dyn Transport>>,
    pub ledger: Rc<Ledger>,
}

impl Team {
    pub fn new(transport: Option<Box<dyn Transport>>) -> Self {
        Self {
            transport: transport.filter(|transport| transport.size() > 1),
            ledger: Rc::new(Ledger::new()),
        }
    }

    pub fn size(&self) -> usize {
        self.transport.as_ref().map_or(1, |all| all.size())
    }

    pub fn rank(&self) -> usize {
        self.transport.as_ref().map_or(0, |all| all.rank())
    }

    fn split(&self, color: usize) -> Self {
        Self {
            ledger: Rc::clone(&self.ledger),
            ..Self::new(self.transport.as_ref().map(|all| all.split(color)))
        }
    }

    pub fn broadcast(&self, root: usize, bytes: &mut [u8], meanwhile: Meanwhile<'_>) -> Result<()> {
        let Some(all) = &self.transport else {
            return meanwhile();
        };
        self.ledger
            .receive(if root == self.rank() { 0 } else { bytes.len() });
        self.ledger
            .during(Activity::Waiting, || all.broadcast(root, bytes, meanwhile))
    }

    pub fn gather(&self, mine: &[u8]) -> Result<Parts> {
        match &self.transport {
            Some(all) => self.receive(|| all.gather(mine)),
            None => Ok(Parts::of(&[mine])),
        }
    }

    pub fn exchange(&self, parts: Parts) -> Result<Parts> {
        match &self.transport {
            Some(all) => self.receive(|| all.exchange(&parts)),
            None => Ok(parts),
        }
    }

    fn receive(&self, operation: impl FnOnce() -> Result<Parts>) -> Result<Parts> {
        let parts = self.ledger.during(Activity::Waiting, operation)?;
        self.ledger
            .receive(parts.bytes.len() - parts.lens[self.rank()]);
        Ok(parts)
    }

    pub fn add(&self, words: &mut [u64]) -> Result<()> {
        let Some(all) = &self.transport else {
            return Ok(());
        };
        self.ledger.receive(size_of_val(words));
        self.ledger.during(Activity::Waiting, || all.add(words))
    }

    /// The numbers of each member.
    pub fn gather_numbers(&self, mine: &[u64]) -> Result<Vec<Vec<u64>>> {
        Ok(self
            .gather(bytes_of(mine))?
            .iter()
            .map(numbers_of)
            .collect())
    }

    /// The count of each member.
    pub fn gather_counts(&self, mine: usize) -> Result<Vec<usize>> {
        let all = self.gather_numbers(&[mine as u64])?;
        Ok(all.iter().map(|numbers| numbers[0] as usize).collect())
    }

    pub fn least(&self, mine: usize) -> Result<usize> {
        Ok(self.gather_counts(mine)?.into_iter().fold(mine, usize::min))
    }

    /// Returns once all members have called it.
    pub fn meet(&self) -> Result<()> {
        self.gather(&[0]).map(drop)
    }

    /// The numbers that the first member finds.
    pub fn ask_first(&self, find: impl FnOnce() -> Result<Vec<u64>>) -> Result<Vec<u64>> {
        let mine = if self.rank() == 0 {
            find()?
        } else {
            Vec::new()
        };
        Ok(self.gather_numbers(&mine)?.swap_remove(0))
    }
}

/// All ranks in a rectangle, counted down its columns.
pub(super) struct Grid {
    pub world: Team,
    /// The ranks that hold the same rows of the matrix as this one.
    pub row: Team,
    /// Those that hold the same columns.
    pub column: Team,
}

impl Grid {
    /// As near to a square as the number of ranks allows, and no wider than high.
    pub fn new(world: Team) -> Self {
        let divides = |width: &usize| world.size().is_multiple_of(*width);
        let width = (1..=world.size().isqrt()).rfind(divides).unwrap_or(1);
        let height = world.size() / width;
        Self {
            row: world.split(world.rank() % height),
            column: world.split(world.rank() / height),
            world,
        }
    }

    pub fn during<T>(&self, activity: Activity, work: impl FnOnce() -> T) -> T {
        self.world.ledger.during(activity, work)
    }
}
