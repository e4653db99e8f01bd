//! Refusing a job before the system would kill it.
//!
//! Linux grants most allocations and kills later, so a failed allocation is too late a sign. Large
//! buffers are announced before they are made; slow growth is caught by `Context::check`.

use std::fs::read_to_string;
use std::path::Path;

use crate::error::{Error, Result};

/// So much is left free for small allocations, thread stacks and the error's own way out.
const HEADROOM: u64 = 48 << 20;
/// Smaller requests come out of the headroom, unasked.
const WORTH_ASKING: usize = 4 << 20;

/// Fails unless `bytes` more fit in memory.
pub(crate) fn require_memory(bytes: usize) -> Result<()> {
    if bytes < WORTH_ASKING {
        return Ok(());
    }
    let needed = (bytes as u64).saturating_add(HEADROOM);
    match available() {
        available @ Some(free) if free < needed => Err(Error::Memory { needed, available }),
        _ => Ok(()),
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

/// The least of what the machine, the cgroups and `ulimit` leave. It is unknown without `/proc`.
pub(super) fn available() -> Option<u64> {
    let limits = [on_machine(), in_cgroups(), under_ulimits()];
    limits.into_iter().flatten().min()
}

/// The number after `key` at the start of a line.
fn field(text: &str, key: &str) -> Option<u64> {
    let rest = text.lines().find_map(|line| line.strip_prefix(key))?;
    rest.split_whitespace().next()?.parse().ok()
}

fn own_usage(key: &str) -> Option<u64> {
    Some(field(&read_to_string("/proc/self/status").ok()?, key)? << 10)
}

/// The largest resident size so far in bytes, or 0 without `/proc`.
pub(crate) fn peak_memory() -> u64 {
    own_usage("VmHWM:").unwrap_or(0)
}

fn on_machine() -> Option<u64> {
    let text = read_to_string("/proc/meminfo").ok()?;
    Some((field(&text, "MemAvailable:")? + field(&text, "SwapFree:").unwrap_or(0)) << 10)
}

fn under_ulimits() -> Option<u64> {
    let limits = read_to_string("/proc/self/limits").ok()?;
    let left = |(limit, used)| Some(field(&limits, limit)?.saturating_sub(own_usage(used)?));
    let kinds = [
        ("Max address space", "VmSize:"),
        ("Max data size", "VmData:"),
    ];
    kinds.into_iter().filter_map(left).min()
}

fn in_cgroups() -> Option<u64> {
    let membership = read_to_string("/proc/self/cgroup").ok()?;
    in_cgroups_under(Path::new("/sys/fs/cgroup"), &membership)
}

/// Where a version of cgroups keeps its figures.
struct Accounts {
    limit: &'static str,
    usage: &'static str,
    /// The lines of `memory.stat` for what the kernel frees before it kills. Those for the whole
    /// page cache would not do: they include shared memory, which only swap can take.
    reclaimable: &'static [&'static str],
}

const V1: Accounts = Accounts {
    limit: "memory.limit_in_bytes",
    usage: "memory.usage_in_bytes",
    reclaimable: &["total_active_file ", "total_inactive_file "],
};

const V2: Accounts = Accounts {
    limit: "memory.max",
    usage: "memory.current",
    reclaimable: &["active_file ", "inactive_file ", "slab_reclaimable "],
};

fn left_in(group: &Path, accounts: &Accounts) -> Option<u64> {
    let read = |name| read_to_string(group.join(name)).ok();
    // Version 1 spells "no limit" as a huge number.
    let limit = field(&read(accounts.limit)?, "").filter(|&bytes| bytes < 1 << 62)?;
    let usage = field(&read(accounts.usage)?, "")?;
    let stat = read("memory.stat").unwrap_or_default();
    let keys = accounts.reclaimable.iter();
    let reclaimable = keys.filter_map(|key| field(&stat, key)).sum();
    Some(limit.saturating_sub(usage.saturating_sub(reclaimable)))
}

fn in_cgroups_under(root: &Path, membership: &str) -> Option<u64> {
    let left_on_line = |line: &str| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        let (mount, accounts) = match controllers {
            "" => (root.to_owned(), V2),
            _ if controllers.split(',').any(|name| name == "memory") => (root.join("memory"), V1),
            _ => return None,
        };
        let groups = Path::new(path.trim_start_matches('/')).ancestors();
        groups
            .filter_map(|group| left_in(&mount.join(group), &accounts))
            .min()
    };
    membership.lines().filter_map(left_on_line).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A folder with these files, in place of `/sys/fs/cgroup`.
    fn mount(name: &str, files: &[(&str, &str)]) -> std::path::PathBuf {
        let root = std::env::temp_dir().join(format!("edim-{name}-{}", std::process::id()));
        for (file, text) in files {
            std::fs::create_dir_all(root.join(file).parent().unwrap()).unwrap();
            std::fs::write(root.join(file), text).unwrap();
        }
        root
    }

    #[test]
    fn the_tightest_enclosing_cgroup_counts() {
        let files = [
            ("a/memory.max", "1000\n"),
            ("a/memory.current", "700\n"),
            ("a/memory.stat", "anon 600\ninactive_file 100\n"),
            ("a/b/memory.max", "max\n"),
            ("a/b/memory.current", "650\n"),
            ("memory/c/memory.limit_in_bytes", "500\n"),
            ("memory/c/memory.usage_in_bytes", "450\n"),
        ];
        let root = mount("cgroups", &files);
        assert_eq!(in_cgroups_under(&root, "0::/a/b\n"), Some(400));
        assert_eq!(in_cgroups_under(&root, "3:cpu:/a\n4:memory:/c\n"), Some(50));
        assert_eq!(in_cgroups_under(&root, "0::/\n"), None);
        std::fs::remove_dir_all(root).unwrap();
    }

    #[test]
    fn caches_are_free_and_shared_memory_is_not() {
        let v2 = "anon 100\nfile 850\nshmem 200\ninactive_file 50\nactive_file 600\n\
                  slab_reclaimable 30\nslab_unreclaimable 10\n";
        let v1 = "inactive_file 1\nactive_file 2\ntotal_cache 850\ntotal_shmem 200\n\
                  total_inactive_file 50\ntotal_active_file 600\n";
        let files = [
            ("memory.max", "1000\n"),
            ("memory.current", "990\n"),
            ("memory.stat", v2),
            ("memory/memory.limit_in_bytes", "1000\n"),
            ("memory/memory.usage_in_bytes", "990\n"),
            ("memory/memory.stat", v1),
        ];
        let root = mount("caches", &files);
        assert_eq!(in_cgroups_under(&root, "0::/\n"), Some(690));
        assert_eq!(in_cgroups_under(&root, "4:memory:/\n"), Some(660));
        // The two files are not read at one moment.
        std::fs::write(root.join("memory.current"), "500\n").unwrap();
        assert_eq!(in_cgroups_under(&root, "0::/\n"), Some(1000));
        std::fs::remove_dir_all(root).unwrap();
    }
}
