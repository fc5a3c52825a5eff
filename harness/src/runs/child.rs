//! Forked children under limits that need neither root nor cgroups.
//!
//! A child's standard error is a pipe to its parent. Lines that start with a mark carry its result, a draft of that, or
//! a new time limit; the rest is what it said as it died.

use std::fs::File;
use std::io::{self, Read, Write};
use std::mem::ManuallyDrop;
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::process::ExitStatusExt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitStatus;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::system::{self, Usage};

const RESULT: u8 = 1;
const LIMIT: u8 = 2;
const DRAFT: u8 = 3;

/// Whether this process is a copy made by [`fork_draft`].
static IS_DRAFT: AtomicBool = AtomicBool::new(false);

/// The parent looks at the clock this often, in seconds.
const TICK: f64 = 0.1;

/// How a child ended.
#[derive(Debug, PartialEq, Eq)]
pub enum End {
    /// It returned this text.
    Returned(String),
    /// It was killed at its time limit.
    Timeout,
    /// It asked for more memory than the limit leaves.
    Memory,
    /// It died, with this cause.
    Crashed(String),
}

/// How a child ended, and what it used.
pub struct Ended {
    pub end: End,
    /// What a copy of it returned, if it called [`fork_draft`].
    pub draft: Option<String>,
    pub usage: Usage,
}

/// In a child: makes a copy whose result is only a draft, and waits for its end. Gives true in the copy.
///
/// Other threads are not copied, so the copy must not need any.
pub fn fork_draft() -> bool {
    let original = std::process::id();
    // SAFETY: other threads are at rest between the timed parts of a run, and so hold no lock that the copy needs.
    let copy = unsafe { libc::fork() };
    assert!(copy >= 0, "cannot fork: {}", io::Error::last_os_error());
    if copy == 0 {
        system::die_with_parent(original);
        IS_DRAFT.store(true, Relaxed);
    } else {
        // However it ended, the original goes on.
        let _ = system::wait(copy);
    }
    copy == 0
}

/// In a child: replaces what is left of the time limit by `seconds`, or by none.
pub fn allow(seconds: Option<f64>) {
    send(LIMIT, &seconds.unwrap_or(f64::INFINITY).to_string());
}

/// In a child: sends standard output the way of standard error, so that a stray line reaches nobody else.
pub fn silence_output() {
    // SAFETY: both descriptors are open.
    unsafe { libc::dup2(libc::STDERR_FILENO, libc::STDOUT_FILENO) };
}

/// Pauses after a child was killed from outside. If the whole job is being stopped, our turn comes
/// meanwhile, and the run is left for the next time instead of being recorded as a crash.
pub fn await_own_end() {
    std::thread::sleep(Duration::from_millis(300));
}

/// In a child: ends it as if its body had returned `line`.
pub fn finish(line: &str) -> ! {
    send(if IS_DRAFT.load(Relaxed) { DRAFT } else { RESULT }, line);
    exit(0)
}

fn exit(status: i32) -> ! {
    // SAFETY: ends the copy without running the parent's destructors a second time.
    unsafe { libc::_exit(status) }
}

fn send(mark: u8, line: &str) {
    // SAFETY: descriptor 2 is open for the life of the process, and this handle never closes it.
    let mut pipe = ManuallyDrop::new(unsafe { File::from_raw_fd(libc::STDERR_FILENO) });
    // Without a parent to read it, the line does not matter.
    let _ = pipe.write_all(&[&[b'\n', mark], line.as_bytes(), b"\n"].concat());
}

/// Runs `body` in a copy of this process for at most `timeout` seconds. It must return one line.
///
/// The caller must be the only thread of its process: a copy has no other threads, so their locks and
/// pools would be stuck in it. The copy may start threads of its own.
pub fn supervise(timeout: Option<f64>, body: impl FnOnce() -> String) -> io::Result<Ended> {
    let (mut reader, writer) = io::pipe()?;
    let parent = std::process::id();
    // SAFETY: the process has one thread, so the copy is in a consistent state.
    let child = unsafe { libc::fork() };
    if child < 0 {
        return Err(io::Error::last_os_error());
    }
    if child == 0 {
        system::die_with_parent(parent);
        // SAFETY: both descriptors are open.
        unsafe { libc::dup2(writer.as_raw_fd(), libc::STDERR_FILENO) };
        drop((reader, writer));
        match catch_unwind(AssertUnwindSafe(body)) {
            Ok(line) => finish(&line),
            Err(_) => exit(101),
        }
    }
    drop(writer);

    let mut heard = Heard { left: timeout.unwrap_or(f64::INFINITY), ..Heard::default() };
    let finished = heard.listen(&mut reader);
    if !matches!(finished, Ok(true)) {
        // SAFETY: the child has not been waited for, so the id is still its own.
        unsafe { libc::kill(child, libc::SIGKILL) };
    }
    let (status, usage) = system::wait(child)?;
    let end = match (finished?, heard.result.take()) {
        (_, Some(line)) => End::Returned(line),
        (false, None) => End::Timeout,
        (true, None) => heard.cause_of_death(status),
    };
    Ok(Ended { end, draft: heard.draft, usage })
}

/// What a child has written so far.
#[derive(Default)]
struct Heard {
    /// Seconds until it is killed.
    left: f64,
    draft: Option<String>,
    result: Option<String>,
    last_words: Vec<String>,
}

impl Heard {
    /// Reads until the child closes the pipe, which gives true, or its time is up.
    fn listen(&mut self, pipe: &mut io::PipeReader) -> io::Result<bool> {
        let (mut line, mut buffer) = (Vec::new(), [0; 8192]);
        while self.left > 0.0 {
            let start = Instant::now();
            let mut poll = libc::pollfd { fd: pipe.as_raw_fd(), events: libc::POLLIN, revents: 0 };
            // SAFETY: one valid descriptor is passed.
            let ready = unsafe { libc::poll(&mut poll, 1, (self.left.min(TICK) * 1e3).ceil() as i32) } > 0;
            // A much longer gap means that we were suspended, and the child with us.
            self.left -= start.elapsed().as_secs_f64().min(2.0 * TICK);
            if !ready {
                continue;
            }
            let count = pipe.read(&mut buffer)?;
            if count == 0 {
                self.hear(&line);
                return Ok(true);
            }
            for piece in buffer[..count].split_inclusive(|&byte| byte == b'\n') {
                line.extend_from_slice(piece);
                if line.pop_if(|byte| *byte == b'\n').is_some() {
                    self.hear(&line);
                    line.clear();
                }
            }
        }
        Ok(false)
    }

    fn hear(&mut self, line: &[u8]) {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        match line {
            [] => {}
            [RESULT, rest @ ..] => self.result = Some(text(rest)),
            [DRAFT, rest @ ..] => self.draft = Some(text(rest)),
            [LIMIT, rest @ ..] => self.left = text(rest).parse().unwrap_or(self.left),
            _ if self.last_words.len() < 100 => self.last_words.push(text(line)),
            _ => {}
        }
    }

    fn cause_of_death(&self, status: ExitStatus) -> End {
        let signs = ["memory allocation of", "Cannot allocate memory", "OutOfMemory"];
        if self.last_words.iter().any(|line| signs.iter().any(|sign| line.contains(sign))) {
            return End::Memory;
        }
        if matches!(status.signal(), Some(libc::SIGINT | libc::SIGTERM | libc::SIGHUP | libc::SIGQUIT | libc::SIGKILL))
        {
            await_own_end();
        }
        let told = |line: &&String| !line.starts_with("note:") && !line.starts_with("stack backtrace");
        let words: Vec<&str> = self.last_words.iter().take_while(told).take(4).map(|line| line.trim()).collect();
        End::Crashed(if words.is_empty() { format!("it ended with {status}") } else { words.join(" ") })
    }
}
