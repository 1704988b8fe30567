//! The memory that Linux offers this process, read from `/proc` and `/sys`.
//!
//! The `sysinfo` crate, which serves other systems, is slow to compile for the sake of one number.

use std::fs::read_to_string;
use std::path::Path;

/// The available bytes, or the limit on this process if that is less. Tests give their own `root`.
pub(super) fn usable_memory(root: &Path) -> Option<u64> {
    let available = available_memory(root);
    let limit = control_group_limit(root);
    [available, limit].into_iter().flatten().min()
}

fn available_memory(root: &Path) -> Option<u64> {
    let report = read_to_string(root.join("proc/meminfo")).ok()?;
    let amount = report
        .lines()
        .find_map(|line| line.strip_prefix("MemAvailable:"))?;
    let kibibytes: u64 = amount.strip_suffix("kB")?.trim().parse().ok()?;
    kibibytes.checked_mul(1024)
}

/// The limit that a container, a Slurm job or a systemd unit puts on this process.
fn control_group_limit(root: &Path) -> Option<u64> {
    let memberships = read_to_string(root.join("proc/self/cgroup")).ok()?;
    memberships
        .lines()
        .filter_map(|membership| limit_of_membership(root, membership))
        .min()
}

/// The least limit on a group or its ancestors. A membership reads `number:controllers:group`.
fn limit_of_membership(root: &Path, membership: &str) -> Option<u64> {
    let (_, rest) = membership.split_once(':')?;
    let (controllers, group) = rest.split_once(':')?;
    let (mount, file) = if controllers.is_empty() {
        // Version 2 of control groups has one tree for all controllers.
        ("sys/fs/cgroup", "memory.max")
    } else if controllers.split(',').any(|name| name == "memory") {
        ("sys/fs/cgroup/memory", "memory.limit_in_bytes")
    } else {
        return None;
    };
    // A container may see its own group at the top of the tree, so a missing file is no fault.
    // Nor is the word "max", which means that there is no limit.
    let limit_of = |group: &Path| {
        let text = read_to_string(root.join(mount).join(group).join(file)).ok()?;
        text.trim().parse().ok()
    };
    let group = Path::new(group.trim_start_matches('/'));
    group.ancestors().filter_map(limit_of).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    const FOUR_MIB_AVAILABLE: (&str, &str) = (
        "proc/meminfo",
        "MemTotal:   9000 kB\nMemFree:    1000 kB\nMemAvailable:   4096 kB\n",
    );

    fn usable_with(files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        usable_memory(root.path())
    }

    #[test]
    fn a_generous_limit_leaves_the_available_memory() {
        let usable = usable_with(&[
            FOUR_MIB_AVAILABLE,
            ("proc/self/cgroup", "0::/\n"),
            ("sys/fs/cgroup/memory.max", "9000000\n"),
        ]);
        assert_eq!(usable, Some(4 << 20));
    }

    #[test]
    fn the_tightest_ancestor_sets_the_limit() {
        let usable = usable_with(&[
            FOUR_MIB_AVAILABLE,
            ("proc/self/cgroup", "0::/slurm/job/step\n"),
            ("sys/fs/cgroup/slurm/memory.max", "3000\n"),
            ("sys/fs/cgroup/slurm/job/memory.max", "2000\n"),
            ("sys/fs/cgroup/slurm/job/step/memory.max", "max\n"),
        ]);
        assert_eq!(usable, Some(2000));
    }

    #[test]
    fn a_version_1_container_finds_its_limit_at_the_top() {
        let usable = usable_with(&[
            FOUR_MIB_AVAILABLE,
            ("proc/self/cgroup", "5:cpu:/other\n4:memory:/box/1\n0::/\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "5000\n"),
            ("sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1\n"),
        ]);
        assert_eq!(usable, Some(5000));
    }

    #[test]
    fn either_source_may_be_missing() {
        assert_eq!(usable_with(&[FOUR_MIB_AVAILABLE]), Some(4 << 20));
        assert_eq!(usable_with(&[]), None);
    }
}
