//! How much memory Linux lets the process have.

use std::path::Path;

/// The least of the machine's memory and the limits of the process's control groups, as the
/// files under `root` give them.
pub fn memory_allowed(root: &Path) -> Option<usize> {
    let read = |path: &Path| std::fs::read_to_string(root.join(path)).ok();
    let number = |text: &str| text.split_whitespace().next()?.parse::<usize>().ok();
    let groups = read("proc/self/cgroup".as_ref()).unwrap_or_default();
    // A line is `0::/path` in version 2, and `4:memory:/path` in version 1.
    let group_of = |controller: &str| {
        let fields = groups.lines().filter_map(|line| line.split_once(':')?.1.split_once(':'));
        let mut own =
            fields.filter(|(controllers, _)| controllers.split(',').any(|it| it == controller));
        Path::new(own.next().map_or("", |(_, path)| path.trim_start_matches('/')))
    };
    let hierarchies = [
        ("", "sys/fs/cgroup", "memory.max"),
        ("memory", "sys/fs/cgroup/memory", "memory.limit_in_bytes"),
    ];
    // A group is held to the limits of all those above it too.
    let files = hierarchies.into_iter().flat_map(|(controller, mount, file)| {
        group_of(controller).ancestors().map(move |group| Path::new(mount).join(group).join(file))
    });
    let machine =
        read("proc/meminfo".as_ref()).and_then(|it| number(it.strip_prefix("MemTotal:")?));
    let limits = files.filter_map(|file| number(&read(&file)?));
    limits.chain(machine.map(|kibibytes| kibibytes.saturating_mul(1024))).min()
}

#[cfg(test)]
mod tests {
    fn allowed(files: &[(&str, &str)]) -> Option<usize> {
        let root = tempfile::tempdir().unwrap();
        for (path, text) in [("proc/meminfo", "MemTotal:  1000 kB\n")].iter().chain(files) {
            let path = root.path().join(path);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        super::memory_allowed(root.path())
    }

    #[test]
    fn the_tightest_group_above_the_process_counts() {
        assert_eq!(allowed(&[]), Some(1_024_000));
        assert_eq!(allowed(&[("sys/fs/cgroup/memory.max", "900\n")]), Some(900));
        let nested = [
            ("proc/self/cgroup", "0::/a/b/c\n"),
            ("sys/fs/cgroup/a/memory.max", "700\n"),
            ("sys/fs/cgroup/a/b/memory.max", "500\n"),
            ("sys/fs/cgroup/a/b/c/memory.max", "max\n"),
            ("sys/fs/cgroup/a/other/memory.max", "1\n"),
        ];
        assert_eq!(allowed(&nested), Some(500));
        let version_1 = [
            ("proc/self/cgroup", "5:cpu:/other\n4:blkio,memory:/job\n"),
            ("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "300\n"),
            ("sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1\n"),
        ];
        assert_eq!(allowed(&version_1), Some(300));
    }
}
