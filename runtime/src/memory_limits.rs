//! How much memory Linux says is left, on the machine and in each control group around a process.

use alloc::{format, string::String};

/// Gives a file's text, by its path.
type Read<'a> = &'a dyn Fn(&str) -> Option<String>;

/// One version of control groups.
struct Version {
    /// As it is listed for the process, and as its folder under `/sys/fs/cgroup` is called.
    controller: &'static str,
    limit_file: &'static str,
    /// The line of `memory.stat` that counts what cannot be dropped to make room.
    used_field: &'static str,
}

const VERSIONS: [Version; 2] = [
    Version { controller: "memory", limit_file: "memory.limit_in_bytes", used_field: "total_rss" },
    Version { controller: "", limit_file: "memory.max", used_field: "anon" },
];

/// In bytes; `usize::MAX` if nothing is known.
pub fn available(read: Read) -> usize {
    let machine = read("/proc/meminfo").unwrap_or_default();
    let swap = field(&machine, "SwapFree:").unwrap_or(0);
    let mut least = field(&machine, "MemAvailable:").map_or(usize::MAX, |free| (free + swap) << 10);
    let groups = read("/proc/self/cgroup").unwrap_or_default();
    for version in &VERSIONS {
        let mut group = version.group(&groups).unwrap_or_default();
        // A container may see only its own group, at the root, whatever the list calls it.
        loop {
            least = least.min(version.room(group, read).unwrap_or(usize::MAX));
            let Some(slash) = group.bytes().rposition(|byte| byte == b'/') else { break };
            group = &group[..slash];
        }
    }
    least
}

impl Version {
    /// From lines such as `4:cpu,memory:/marking/7`.
    fn group<'a>(&self, groups: &'a str) -> Option<&'a str> {
        groups.split('\n').find_map(|line| {
            let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
            controllers.split(',').any(|name| name == self.controller).then_some(group)
        })
    }

    fn room(&self, group: &str, read: Read) -> Option<usize> {
        let file = |name| read(&format!("/sys/fs/cgroup/{}{group}/{name}", self.controller));
        let limit = number(&file(self.limit_file)?)?;
        let used = file("memory.stat").and_then(|text| field(&text, self.used_field));
        Some(limit.saturating_sub(used.unwrap_or(0)))
    }
}

fn field(text: &str, name: &str) -> Option<usize> {
    text.split('\n').find_map(|line| number(line.strip_prefix(name)?))
}

fn number(text: &str) -> Option<usize> {
    text.trim().split(' ').next()?.parse::<u64>().ok().map(|number| number as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with(files: &[(&str, &str)]) -> usize {
        let machine =
            [("/proc/meminfo", "MemFree: 1 kB\nMemAvailable:   90 kB\nSwapFree: 10 kB\n")];
        available(&|path| {
            let mut all = files.iter().chain(&machine);
            all.find(|file| file.0 == path.replace("//", "/")).map(|file| file.1.into())
        })
    }

    #[test]
    fn without_groups_the_machine_decides() {
        assert_eq!(with(&[]), 100 << 10);
        assert_eq!(available(&|_| None), usize::MAX);
    }

    #[test]
    fn the_tightest_group_around_the_process_decides() {
        let files = [
            ("/proc/self/cgroup", "0::/marking/7\n"),
            ("/sys/fs/cgroup/marking/7/memory.max", "max\n"),
            ("/sys/fs/cgroup/marking/memory.max", "9000\n"),
            ("/sys/fs/cgroup/marking/memory.stat", "anon_thp 5\nanon 1000\nfile 7000\n"),
            ("/sys/fs/cgroup/memory.max", "20000\n"),
        ];
        assert_eq!(with(&files), 8000);
    }

    #[test]
    fn version_1_is_read_from_outside_and_inside_a_container() {
        let groups = ("/proc/self/cgroup", "5:pids:/\n4:cpu,memory:/docker/ab\n0::/\n");
        let limit = "/sys/fs/cgroup/memory/docker/ab/memory.limit_in_bytes";
        assert_eq!(with(&[groups, (limit, "4096\n")]), 4096);
        let limit = "/sys/fs/cgroup/memory/memory.limit_in_bytes";
        let used = ("/sys/fs/cgroup/memory/memory.stat", "total_rss_huge 0\ntotal_rss 96\n");
        assert_eq!(with(&[groups, (limit, "4096\n"), used]), 4000);
    }
}
