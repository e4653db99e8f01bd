//! Communicators, their collective operations, and the process grid.

use std::rc::Rc;

use super::profile::{Activity, Profile};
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
    fn all_gather(&self, mine: &[u8]) -> Result<Parts>;
    /// Sends part `i` to member `i`, and returns a part from each.
    fn all_to_all(&self, parts: &Parts) -> Result<Parts>;
    /// Replaces each word by its wrapping sum over the members.
    fn all_sum(&self, words: &mut [u64]) -> Result<()>;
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
pub(super) struct Communicator {
    transport: Option<Box<dyn Transport>>,
    pub profile: Rc<Profile>,
}

impl Communicator {
    pub fn new(transport: Option<Box<dyn Transport>>) -> Self {
        Self {
            transport: transport.filter(|transport| transport.size() > 1),
            profile: Rc::new(Profile::new()),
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
            profile: Rc::clone(&self.profile),
            ..Self::new(self.transport.as_ref().map(|all| all.split(color)))
        }
    }

    pub fn broadcast(&self, root: usize, bytes: &mut [u8], meanwhile: Meanwhile<'_>) -> Result<()> {
        let Some(all) = &self.transport else {
            return meanwhile();
        };
        self.profile
            .receive(if root == self.rank() { 0 } else { bytes.len() });
        self.profile
            .during(Activity::Waiting, || all.broadcast(root, bytes, meanwhile))
    }

    pub fn all_gather(&self, mine: &[u8]) -> Result<Parts> {
        match &self.transport {
            Some(all) => self.receive(|| all.all_gather(mine)),
            None => Ok(Parts::of(&[mine])),
        }
    }

    pub fn all_to_all(&self, parts: Parts) -> Result<Parts> {
        match &self.transport {
            Some(all) => self.receive(|| all.all_to_all(&parts)),
            None => Ok(parts),
        }
    }

    fn receive(&self, operation: impl FnOnce() -> Result<Parts>) -> Result<Parts> {
        let parts = self.profile.during(Activity::Waiting, operation)?;
        self.profile
            .receive(parts.bytes.len() - parts.lens[self.rank()]);
        Ok(parts)
    }

    pub fn all_sum(&self, words: &mut [u64]) -> Result<()> {
        let Some(all) = &self.transport else {
            return Ok(());
        };
        self.profile.receive(size_of_val(words));
        self.profile
            .during(Activity::Waiting, || all.all_sum(words))
    }

    /// The numbers of each member.
    pub fn gather_numbers(&self, mine: &[u64]) -> Result<Vec<Vec<u64>>> {
        let all = self.all_gather(bytes_of(mine))?;
        Ok(all.iter().map(numbers_of).collect())
    }

    /// The count of each member.
    pub fn gather_counts(&self, mine: usize) -> Result<Vec<usize>> {
        let all = self.gather_numbers(&[mine as u64])?;
        Ok(all.iter().map(|numbers| numbers[0] as usize).collect())
    }

    pub fn all_min(&self, mine: usize) -> Result<usize> {
        Ok(self.gather_counts(mine)?.into_iter().fold(mine, usize::min))
    }

    pub fn all_max(&self, mine: usize) -> Result<usize> {
        Ok(self.gather_counts(mine)?.into_iter().fold(mine, usize::max))
    }

    pub fn barrier(&self) -> Result<()> {
        self.all_gather(&[0]).map(drop)
    }

    /// Runs `find` on rank 0, and gives all members its numbers.
    pub fn on_root(&self, find: impl FnOnce() -> Result<Vec<u64>>) -> Result<Vec<u64>> {
        let mine = if self.rank() == 0 { find()? } else { vec![] };
        Ok(self.gather_numbers(&mine)?.swap_remove(0))
    }
}

/// The process grid: all ranks in a rectangle, in column-major order.
pub(super) struct Grid {
    pub world: Communicator,
    /// The ranks that hold the same rows of the matrix as this one.
    pub row: Communicator,
    /// The ranks that hold the same columns.
    pub column: Communicator,
}

impl Grid {
    /// The grid is as near to a square as the number of ranks allows, and no wider than high.
    pub fn new(world: Communicator) -> Self {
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
        self.world.profile.during(activity, work)
    }
}
