//! A small process that starts outside programs, and sees to it that nothing of them is left.
//!
//! It is small because a program's peak memory starts at that of the process that forked it. It has a process group
//! of its own, so whatever ends `cotree run` leaves it alive. Its input then closes, and it kills the program's
//! group and removes the scratch folder.

use std::io::{self, Read};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicI32, Ordering::SeqCst};
use std::sync::{Arc, Mutex, mpsc};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::helper::Helper;
use super::protocol::{receive, send};
use crate::experiment::Limits;
use crate::failure::Failure;
use crate::system::{self, Usage};

/// Only so much of the end of each stream is kept.
pub const OUTPUT_CAP: usize = 1 << 20;
const ERROR_CAP: usize = 1 << 12;

/// How long a process that left the group may keep the streams open.
const GRACE: Duration = Duration::from_millis(500);

/// The process group of the program that is running, or 0.
static GROUP: AtomicI32 = AtomicI32::new(0);

/// One start of a program.
#[derive(Debug, Serialize, Deserialize)]
pub struct Launch {
    pub executable: PathBuf,
    pub arguments: Vec<String>,
    pub folder: PathBuf,
    pub limits: Limits,
    pub processor: Option<usize>,
}

/// How it went.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Outcome {
    pub timed_out: bool,
    /// How it ended, unless with success.
    pub failure: Option<String>,
    /// Whether a signal ended it that people and schedulers stop jobs with.
    pub stopped: bool,
    pub seconds: f64,
    pub usage: Usage,
    /// The last line of standard output that is not blank.
    pub last_line: String,
    /// The end of standard error.
    pub last_words: String,
}

/// The near end.
pub struct Launcher {
    process: Helper,
    /// A folder that lasts as long as the launcher.
    pub scratch: PathBuf,
}

impl Launcher {
    pub fn start() -> Result<Self, Failure> {
        let mut process = Helper::start("launcher", |command| command.process_group(0))?;
        let scratch = process.receive().unwrap_or(Err("the launcher ended".to_owned()));
        let refusal =
            |cause| Failure::Io(format!("cannot make a scratch folder: {cause}\n  = TMPDIR chooses its place"));
        Ok(Self { scratch: scratch.map_err(refusal)?, process })
    }

    /// None if the launcher was killed.
    pub fn launch(&mut self, launch: &Launch) -> Option<Outcome> {
        self.process.send(launch);
        let group = self.process.receive().unwrap_or(0);
        self.process.receive().or_else(|| {
            kill_group(group);
            drop(std::fs::remove_dir_all(&self.scratch));
            None
        })
    }
}

fn kill_group(group: i32) {
    if group > 0 {
        // SAFETY: the call takes no pointers, and is allowed in a signal handler.
        unsafe { libc::kill(-group, libc::SIGKILL) };
    }
}

enum Event {
    Asked(Launch),
    Exited(Instant),
    Dismissed,
}

/// The far end: serves until standard input ends.
pub fn serve() -> io::Result<()> {
    extern "C" fn stop(_: libc::c_int) {
        kill_group(GROUP.load(SeqCst));
    }
    system::name_process();
    system::adopt_orphans();
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGQUIT] {
        // SAFETY: the handler loads an atomic and makes one call that is allowed there.
        unsafe { libc::signal(signal, stop as extern "C" fn(libc::c_int) as libc::sighandler_t) };
    }
    let scratch = tempfile::Builder::new().prefix("cotree-").tempdir();
    let path = scratch.as_ref().map_err(ToString::to_string);
    send(&path.and_then(|it| it.path().to_str().ok_or("its name is not UTF-8".to_owned())))?;
    let (events, inbox) = mpsc::channel();
    let requests = events.clone();
    std::thread::spawn(move || {
        while let Ok(Some(launch)) = receive() {
            let _ = requests.send(Event::Asked(launch));
        }
        let _ = requests.send(Event::Dismissed);
    });
    system::start_counting();
    while let Ok(Event::Asked(launch)) = inbox.recv() {
        let Some(outcome) = supervise(&launch, &events, &inbox)? else { break };
        if send(&outcome).is_err() {
            break;
        }
    }
    Ok(())
}

/// Runs one program to its end. None if the launcher was dismissed meanwhile.
fn supervise(
    launch: &Launch,
    events: &mpsc::Sender<Event>,
    inbox: &mpsc::Receiver<Event>,
) -> io::Result<Option<Outcome>> {
    let mut command = Command::new(&launch.executable);
    command.args(&launch.arguments).current_dir(&launch.folder).process_group(0);
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let (launcher, memory, processor) = (std::process::id(), launch.limits.memory, launch.processor);
    // SAFETY: the closure only makes system calls, on values that it owns.
    unsafe {
        command.pre_exec(move || {
            system::die_with_parent(launcher);
            system::limit_memory(memory);
            system::pin(processor);
            libc::signal(libc::SIGXFSZ, libc::SIG_DFL);
            Ok(())
        })
    };
    let (before, start) = (Usage::now(), Instant::now());
    let spawned = command.spawn();
    let group = spawned.as_ref().map_or(0, |child| child.id() as i32);
    GROUP.store(group, SeqCst);
    // Without a reader, the end of the input follows.
    let _ = send(&group);
    let mut child = match spawned {
        Ok(child) => child,
        Err(error) => {
            let is_script = error.kind() == io::ErrorKind::NotFound && launch.executable.is_file();
            let hint =
                if is_script { "; its #! line names no interpreter here, or ends in a carriage return" } else { "" };
            let failure = format!("could not be started as {}: {error}{hint}", launch.executable.display());
            return Ok(Some(Outcome { failure: Some(failure), ..Outcome::default() }));
        }
    };
    let output = Tail::of(child.stdout.take().expect("it is piped"), OUTPUT_CAP);
    let errors = Tail::of(child.stderr.take().expect("it is piped"), ERROR_CAP);
    let exits = events.clone();
    std::thread::spawn(move || {
        await_exit(group);
        let _ = exits.send(Event::Exited(Instant::now()));
    });

    let left = launch.limits.timeout.and_then(|limit| Duration::try_from_secs_f64(limit).ok()).unwrap_or(Duration::MAX);
    let first = inbox.recv_timeout(left.saturating_sub(start.elapsed())).ok();
    // The leader has not been reaped, so the group's id is still its own.
    kill_group(group);
    let _ = child.kill();
    let (timed_out, mut dismissed, mut next) = (first.is_none(), false, first);
    let end = loop {
        match next {
            Some(Event::Exited(end)) => break end,
            other => (dismissed, next) = (dismissed || other.is_some(), inbox.recv().ok()),
        }
    };
    GROUP.store(0, SeqCst);
    let (status, mut usage) = system::wait(group)?;
    while let Ok((_, orphan)) = system::wait(-group) {
        usage.cpu_seconds += orphan.cpu_seconds;
        usage.peak_bytes = usage.peak_bytes.max(orphan.peak_bytes);
    }
    usage.events = Usage::default().and_between(before, Usage::now()).events;
    Ok((!dismissed).then(|| Outcome {
        timed_out,
        failure: (!status.success()).then(|| format!("ended with {status}")),
        stopped: matches!(status.signal(), Some(libc::SIGINT | libc::SIGTERM | libc::SIGHUP | libc::SIGKILL)),
        seconds: (end - start).as_secs_f64(),
        usage,
        last_line: output.text().trim_end().rsplit(['\n', '\r']).next().unwrap_or("").to_owned(),
        last_words: errors.text(),
    }))
}

/// Waits until `child` has ended, but leaves it to be reaped.
fn await_exit(child: i32) {
    // SAFETY: all zeros are a valid `siginfo_t`, and the call only writes to it.
    let wait = || unsafe {
        libc::waitid(libc::P_PID, child as libc::id_t, &mut std::mem::zeroed(), libc::WEXITED | libc::WNOWAIT)
    };
    while wait() < 0 && io::Error::last_os_error().kind() == io::ErrorKind::Interrupted {}
}

/// The end of a stream, which a thread reads.
struct Tail {
    bytes: Arc<Mutex<Vec<u8>>>,
    cap: usize,
    /// Disconnected once the stream has ended.
    reading: mpsc::Receiver<()>,
}

impl Tail {
    fn of(mut stream: impl Read + Send + 'static, cap: usize) -> Self {
        let (bytes, (alive, reading)) = (Arc::new(Mutex::new(Vec::new())), mpsc::channel());
        let kept = Arc::downgrade(&bytes);
        std::thread::spawn(move || {
            let (_alive, mut buffer) = (alive, [0; 1 << 14]);
            loop {
                let (count, kept) = match (stream.read(&mut buffer), kept.upgrade()) {
                    (Ok(count @ 1..), Some(kept)) => (count, kept),
                    (Err(error), Some(_)) if error.kind() == io::ErrorKind::Interrupted => continue,
                    _ => return,
                };
                let mut kept = kept.lock().expect("nothing panics with it");
                kept.extend_from_slice(&buffer[..count]);
                if kept.len() > 2 * cap {
                    let excess = kept.len() - cap;
                    kept.drain(..excess);
                }
            }
        });
        Self { bytes, cap, reading }
    }

    fn text(self) -> String {
        let _ = self.reading.recv_timeout(GRACE);
        let bytes = self.bytes.lock().expect("nothing panics with it");
        String::from_utf8_lossy(&bytes[bytes.len().saturating_sub(self.cap)..]).into_owned()
    }
}
