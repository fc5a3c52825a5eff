//! The processors and the memory that a process may use.

/// The processors that this process may run on. Empty where that cannot be set.
pub fn processors() -> Vec<usize> {
    #[cfg(target_os = "linux")]
    // SAFETY: all zeros are an empty set, and the calls stay within it.
    unsafe {
        let mut set: libc::cpu_set_t = std::mem::zeroed();
        libc::sched_getaffinity(0, size_of_val(&set), &mut set);
        (0..libc::CPU_SETSIZE as usize).filter(|&processor| libc::CPU_ISSET(processor, &set)).collect()
    }
    #[cfg(not(target_os = "linux"))]
    Vec::new()
}

/// Keeps this process, and all that it starts, on one of its [`processors`].
pub fn pin(processor: Option<usize>) {
    #[cfg(target_os = "linux")]
    if let Some(processor) = processor {
        // SAFETY: all zeros are an empty set, and the calls stay within it.
        unsafe {
            let mut set: libc::cpu_set_t = std::mem::zeroed();
            libc::CPU_SET(processor, &mut set);
            libc::sched_setaffinity(0, size_of_val(&set), &set);
        }
    }
}

/// The bytes that this process can still allocate, by the tightest of its limits, its cgroup's and the machine's.
pub fn spare_memory() -> Option<u64> {
    let read = |path: &str| std::fs::read_to_string(path).unwrap_or_default();
    let field = |text: &str, name: &str| {
        let kibibytes = text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?;
        Some(kibibytes.parse::<u64>().ok()? << 10)
    };
    let status = read("/proc/self/status");
    let own = [(libc::RLIMIT_AS, "VmSize:"), (libc::RLIMIT_DATA, "VmData:")].map(|(resource, used)| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the call only writes to the local.
        unsafe { libc::getrlimit(resource, &mut limit) };
        (limit.rlim_cur != libc::RLIM_INFINITY)
            .then(|| limit.rlim_cur.saturating_sub(field(&status, used).unwrap_or(0)))
    });
    let groups = read("/proc/self/cgroup");
    let group = std::path::Path::new(groups.lines().find_map(|line| line.strip_prefix("0::")).unwrap_or("/"));
    let caps = group
        .ancestors()
        .map(|group| read(&format!("/sys/fs/cgroup{}/memory.max", group.display())).trim().parse().ok());
    own.into_iter().chain(caps).chain([field(&read("/proc/meminfo"), "MemTotal:")]).flatten().min()
}

/// Limits the heap and the other private memory of this process and its children, and turns core files off.
pub fn limit_memory(bytes: Option<u64>) {
    for (resource, most) in [(libc::RLIMIT_DATA, bytes), (libc::RLIMIT_CORE, Some(0))] {
        let Some(most) = most else { continue };
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: the calls only touch the local. Lowering a soft limit cannot fail.
        unsafe {
            libc::getrlimit(resource, &mut limit);
            limit.rlim_cur = limit.rlim_cur.min(most as libc::rlim_t);
            libc::setrlimit(resource, &limit);
        }
    }
}

/// Hands freed memory back, so that the scratch space of a generator does not count towards a run's peak.
pub fn release_free_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: the call takes no pointers.
    unsafe {
        libc::malloc_trim(0);
    }
}
