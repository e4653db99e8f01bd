//! Refusing a job before the system would kill it.
//!
//! Linux grants most allocations and kills later, so a failed allocation is too late a sign. Large
//! buffers are announced before they are made; slow growth is caught by [`Context::check`].

use std::fs::read_to_string;
use std::path::Path;

use bytemuck::Zeroable;

use super::{Context, system};
use crate::{Error, Result};

/// Left free for small allocations, thread stacks and the error's own way out.
const HEADROOM: u64 = 48 << 20;
/// Smaller requests come out of the headroom, unasked.
const WORTH_ASKING: usize = 4 << 20;
const BETWEEN_CHECKS: usize = 1 << 20;

impl Context {
    /// Fails unless `bytes` more fit in memory.
    pub(crate) fn require_memory(&self, bytes: usize) -> Result<()> {
        if bytes < WORTH_ASKING {
            return Ok(());
        }
        let needed = (bytes as u64).saturating_add(HEADROOM);
        match available() {
            available @ Some(free) if free < needed => Err(Error::Memory { needed, available }),
            _ => Ok(()),
        }
    }

    /// An empty vector with room for `len` items, or the error that says how much it needed.
    pub(crate) fn with_capacity<T>(&self, len: usize) -> Result<Vec<T>> {
        let mut buffer = Vec::new();
        self.grow(&mut buffer, len)?;
        system::prefer_huge_pages(buffer.spare_capacity_mut());
        Ok(buffer)
    }

    /// `len` zeros. Large buffers come cleared from the system, by the thread that first writes them.
    pub(crate) fn zeroed<T: Zeroable>(&self, len: usize) -> Result<Vec<T>> {
        let bytes = len.saturating_mul(size_of::<T>());
        self.require_memory(bytes)?;
        let mut buffer = bytemuck::try_zeroed_vec(len).map_err(|()| refused(bytes))?;
        system::prefer_huge_pages(&mut buffer);
        Ok(buffer)
    }

    /// `len` copies of `value`.
    pub(crate) fn filled<T: Clone>(&self, len: usize, value: T) -> Result<Vec<T>> {
        let mut buffer = self.with_capacity(len)?;
        while len - buffer.len() > BETWEEN_CHECKS {
            buffer.resize(buffer.len() + BETWEEN_CHECKS, value.clone());
            self.check()?;
        }
        buffer.resize(len, value);
        Ok(buffer)
    }

    /// All `items`. A matrix of few entries may still have too many rows to list.
    pub(crate) fn collect<T>(&self, mut items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
        let mut buffer = self.with_capacity(items.len())?;
        while items.len() > BETWEEN_CHECKS {
            buffer.extend(items.by_ref().take(BETWEEN_CHECKS));
            self.check()?;
        }
        buffer.extend(items);
        Ok(buffer)
    }

    /// Makes room for `more` items, growing geometrically.
    pub(crate) fn grow<T>(&self, buffer: &mut Vec<T>, more: usize) -> Result<()> {
        if buffer.capacity() - buffer.len() >= more {
            return Ok(());
        }
        let more = more.max(buffer.len() / 2);
        let bytes = more.saturating_mul(size_of::<T>());
        self.require_memory(bytes)?;
        buffer.try_reserve_exact(more).map_err(|_| refused(bytes))
    }
}

fn refused(bytes: usize) -> Error {
    Error::Memory {
        needed: bytes as u64,
        available: available(),
    }
}

/// Fails if memory is low and shrinking so fast that it would be gone within two more looks.
/// Returns what is available, to be passed in as `before` next time.
pub(super) fn require_headroom(before: Option<u64>) -> Result<Option<u64>> {
    let available = available();
    if let (Some(free), Some(before)) = (available, before) {
        let needed = HEADROOM / 2 + 2 * before.saturating_sub(free).min(HEADROOM);
        if free < needed && free < before {
            return Err(Error::Memory { needed, available });
        }
    }
    Ok(available)
}

/// The least of what the machine, the cgroups and `ulimit` leave. Unknown without `/proc`.
fn available() -> Option<u64> {
    [on_machine(), in_cgroups(), under_ulimits()]
        .into_iter()
        .flatten()
        .min()
}

/// The number after `key` at the start of a line.
fn field(text: &str, key: &str) -> Option<u64> {
    let rest = text.lines().find_map(|line| line.strip_prefix(key))?;
    rest.split_whitespace().next()?.parse().ok()
}

fn on_machine() -> Option<u64> {
    let text = read_to_string("/proc/meminfo").ok()?;
    Some((field(&text, "MemAvailable:")? + field(&text, "SwapFree:").unwrap_or(0)) << 10)
}

fn under_ulimits() -> Option<u64> {
    let limits = read_to_string("/proc/self/limits").ok()?;
    let left = |(limit, used)| {
        let limit = field(&limits, limit)?;
        let used = field(&read_to_string("/proc/self/status").ok()?, used)?;
        Some(limit.saturating_sub(used << 10))
    };
    let kinds = [
        ("Max address space", "VmSize:"),
        ("Max data size", "VmData:"),
    ];
    kinds.into_iter().filter_map(left).min()
}

fn in_cgroups() -> Option<u64> {
    in_cgroups_under(
        Path::new("/sys/fs/cgroup"),
        &read_to_string("/proc/self/cgroup").ok()?,
    )
}

fn in_cgroups_under(root: &Path, membership: &str) -> Option<u64> {
    const V2: [&str; 3] = ["memory.max", "memory.current", "inactive_file "];
    const V1: [&str; 3] = [
        "memory.limit_in_bytes",
        "memory.usage_in_bytes",
        "total_inactive_file ",
    ];
    let left_in = |group: &Path, [limit, usage, cache]: [&str; 3]| {
        let read = |name| read_to_string(group.join(name)).ok();
        // Version 1 spells "no limit" as a huge number.
        let limit = field(&read(limit)?, "").filter(|&bytes| bytes < 1 << 62)?;
        let reclaimable = read("memory.stat").and_then(|stat| field(&stat, cache));
        Some((limit + reclaimable.unwrap_or(0)).saturating_sub(field(&read(usage)?, "")?))
    };
    let left_on_line = |line: &str| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        let (mount, files) = match controllers {
            "" => (root.to_owned(), V2),
            _ if controllers.split(',').any(|name| name == "memory") => (root.join("memory"), V1),
            _ => return None,
        };
        let groups = Path::new(path.trim_start_matches('/')).ancestors();
        groups
            .filter_map(|group| left_in(&mount.join(group), files))
            .min()
    };
    membership.lines().filter_map(left_on_line).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_enclosing_cgroup_counts() {
        let root = std::env::temp_dir().join(format!("edim-cgroups-{}", std::process::id()));
        for (file, text) in [
            ("a/memory.max", "1000\n"),
            ("a/memory.current", "700\n"),
            ("a/memory.stat", "anon 600\ninactive_file 100\n"),
            ("a/b/memory.max", "max\n"),
            ("a/b/memory.current", "650\n"),
            ("memory/c/memory.limit_in_bytes", "500\n"),
            ("memory/c/memory.usage_in_bytes", "450\n"),
        ] {
            std::fs::create_dir_all(root.join(file).parent().unwrap()).unwrap();
            std::fs::write(root.join(file), text).unwrap();
        }
        assert_eq!(in_cgroups_under(&root, "0::/a/b\n"), Some(400));
        assert_eq!(in_cgroups_under(&root, "3:cpu:/a\n4:memory:/c\n"), Some(50));
        assert_eq!(in_cgroups_under(&root, "0::/\n"), None);
        std::fs::remove_dir_all(root).unwrap();
    }

    #[test]
    fn an_impossible_buffer_is_an_error() {
        let refused = Context::default().with_capacity::<u64>(1 << 50);
        assert!(matches!(refused, Err(Error::Memory { needed, .. }) if needed >= 1 << 53));
    }
}
