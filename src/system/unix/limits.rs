//! What `ulimit` sets.

/// The limit that an error number speaks of.
pub fn shortage(error_number: i32) -> Option<&'static str> {
    match error_number {
        libc::EMFILE | libc::ENFILE => Some("too many files are open; see `ulimit -n`"),
        libc::EAGAIN => Some("no more processes or threads are allowed; see `ulimit -u` and `-v`"),
        libc::EFBIG => Some("it would pass the limit on a file's size; see `ulimit -f`"),
        libc::ENOMEM => Some("boglc ran out of memory; see `ulimit -v`"),
        _ => None,
    }
}

/// How many bytes this process may reserve, whether or not it uses them.
pub fn address_space() -> u64 {
    let limit = |resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the pointer is to a live `rlimit`.
        unsafe { libc::getrlimit(resource, &mut limit) };
        limit.rlim_cur
    };
    limit(libc::RLIMIT_AS).min(limit(libc::RLIMIT_DATA))
}
