//! The kernel's accounts of a process: time, memory and the processor's own counters.

use std::io;
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;

use serde::{Deserialize, Serialize};

/// What a process has used.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Usage {
    /// User and system time, over all threads.
    pub cpu_seconds: f64,
    /// The largest resident set so far.
    pub peak_bytes: u64,
    /// Instructions and cache misses in user mode, after [`start_counting`] where the kernel offers them.
    pub events: [Option<u64>; 2],
}

impl Usage {
    /// This process's account until now.
    pub fn now() -> Self {
        // SAFETY: all zeros are a valid `rusage`, and the call only writes to it.
        let account = Self::from(unsafe {
            let mut usage = std::mem::zeroed();
            libc::getrusage(libc::RUSAGE_SELF, &mut usage);
            usage
        });
        Self { events: counters::read(), ..account }
    }

    /// This, and what was used from `before` to `after`.
    pub fn and_between(self, before: Self, after: Self) -> Self {
        let count = |at: usize| Some(self.events[at].unwrap_or(0) + after.events[at]?.checked_sub(before.events[at]?)?);
        let cpu_seconds = self.cpu_seconds + after.cpu_seconds - before.cpu_seconds;
        Self { cpu_seconds, peak_bytes: after.peak_bytes, events: [count(0), count(1)] }
    }
}

impl From<libc::rusage> for Usage {
    fn from(usage: libc::rusage) -> Self {
        let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
        let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
        Self {
            cpu_seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
            peak_bytes: usage.ru_maxrss as u64 * unit,
            events: [None; 2],
        }
    }
}

/// Waits for a child, or with a negative id for any child in that group.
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

pub use counters::{counts_events, start_counting};

#[cfg(target_os = "linux")]
mod counters {
    use std::sync::Mutex;

    use perf_event::events::{Event, Hardware};
    use perf_event::{Builder, Counter};

    static COUNTERS: Mutex<[Option<Counter>; 2]> = Mutex::new([None, None]);

    fn open(event: impl Event) -> Option<Counter> {
        Builder::new(event).inherit(true).enabled(true).build().ok()
    }

    /// Counts the events of this thread, and of the threads and processes that it starts from now on.
    pub fn start_counting() {
        *COUNTERS.lock().expect("nothing panics with it") = [Hardware::INSTRUCTIONS, Hardware::CACHE_MISSES].map(open);
    }

    /// Whether the kernel lets us count instructions.
    pub fn counts_events() -> bool {
        open(Hardware::INSTRUCTIONS).is_some()
    }

    /// A counter that had to share the processor with others has missed events, and gives none.
    pub fn read() -> [Option<u64>; 2] {
        COUNTERS.lock().expect("nothing panics with it").each_mut().map(|counter| {
            let data = counter.as_mut()?.read_full().ok()?;
            (data.time_running() == data.time_enabled()).then(|| data.count())
        })
    }

    #[cfg(test)]
    mod tests {
        use perf_event::events::Software;

        use super::super::Usage;

        /// Page faults stand in for the processor's events, which few virtual machines offer.
        #[test]
        fn events_are_counted_between_two_accounts_and_across_threads() {
            let faults = super::open(Software::PAGE_FAULTS);
            let is_offered = faults.is_some();
            *super::COUNTERS.lock().unwrap() = [faults, None];
            let before = Usage::now();
            std::thread::spawn(|| drop(std::hint::black_box(vec![1u8; 64 << 20]))).join().unwrap();
            let [faults, absent] = Usage::default().and_between(before, Usage::now()).events;
            assert_eq!((faults.map(|count| count >= 32), absent), (is_offered.then_some(true), None));
        }
    }
}

#[cfg(not(target_os = "linux"))]
mod counters {
    pub fn start_counting() {}

    pub fn counts_events() -> bool {
        false
    }

    pub fn read() -> [Option<u64>; 2] {
        [None; 2]
    }
}
