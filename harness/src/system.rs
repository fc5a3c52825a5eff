//! What the harness asks of the kernel: accounting, limits and signals.

use std::io::{self, Write};
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::ExitStatus;

/// The kernel's account of a process.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    /// User and system time, over all threads.
    pub cpu_seconds: f64,
    /// The largest resident set so far.
    pub peak_bytes: u64,
}

impl Usage {
    /// This process's account until now.
    pub fn now() -> Self {
        // SAFETY: all zeros are a valid `rusage`, and the call only writes to it.
        Self::from(unsafe {
            let mut usage = std::mem::zeroed();
            libc::getrusage(libc::RUSAGE_SELF, &mut usage);
            usage
        })
    }
}

impl From<libc::rusage> for Usage {
    fn from(usage: libc::rusage) -> Self {
        let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
        let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
        Self {
            cpu_seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
            peak_bytes: usage.ru_maxrss as u64 * unit,
        }
    }
}

/// Waits for a forked child.
pub fn wait(child: libc::pid_t) -> io::Result<(ExitStatus, Usage)> {
    // SAFETY: all zeros are a valid `rusage`.
    let (mut status, mut usage) = (0, unsafe { std::mem::zeroed() });
    // SAFETY: the call only writes to the two locals.
    while unsafe { libc::wait4(child, &mut status, 0, &mut usage) } < 0 {
        let error = io::Error::last_os_error();
        if error.kind() != io::ErrorKind::Interrupted {
            return Err(error);
        }
    }
    Ok((ExitStatus::from_raw(status), usage.into()))
}

/// Has the kernel kill this process when `parent` ends, however that ends.
pub fn die_with_parent(parent: u32) {
    #[cfg(target_os = "linux")]
    // SAFETY: the call takes no pointers.
    unsafe {
        libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
    }
    if std::os::unix::process::parent_id() != parent {
        // SAFETY: the call takes no pointers.
        unsafe { libc::_exit(1) }
    }
}

/// Makes this process show as `cotree`, by whatever path it was started.
pub fn name_process() {
    #[cfg(target_os = "linux")]
    // SAFETY: the name is a valid C string.
    unsafe {
        libc::prctl(libc::PR_SET_NAME, c"cotree".as_ptr());
    }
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

/// Makes Ctrl-C say how to go on, and a file-size limit an error of the write instead of a signal.
pub fn prepare_for_long_work() {
    extern "C" fn interrupted(signal: libc::c_int) {
        let text = b"\ninterrupted; finished runs are kept, and the same command resumes\n";
        // SAFETY: all three calls are allowed in a signal handler.
        unsafe {
            libc::write(libc::STDERR_FILENO, text.as_ptr().cast(), text.len());
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
    // SAFETY: the handler is sound, as above.
    unsafe {
        libc::signal(libc::SIGINT, interrupted as extern "C" fn(libc::c_int) as libc::sighandler_t);
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}

/// The running executable. On Linux the path still leads to it after a compiler has replaced the file.
pub fn own_executable() -> io::Result<PathBuf> {
    Some(PathBuf::from("/proc/self/exe")).filter(|link| link.exists()).map_or_else(std::env::current_exe, Ok)
}

/// This machine's name.
pub fn host() -> String {
    let mut name = [0u8; 256];
    // SAFETY: the call writes at most the length given.
    unsafe { libc::gethostname(name.as_mut_ptr().cast(), name.len()) };
    String::from_utf8_lossy(name.split(|&byte| byte == 0).next().unwrap_or_default()).into_owned()
}

/// Writes a line to standard error. A log that is closed or full must not stop the work.
pub fn tell(line: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{line}");
}
