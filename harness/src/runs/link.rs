//! The near end of a job: starts a worker and talks to it.

use std::io::{self, BufRead, BufReader, Write};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use cotree_reports::Status;

use super::worker::{Reply, Request, Wanted, is_further_on, to_line};
use crate::experiment::{Keys, Limits};
use crate::failure::Failure;
use crate::store::{Record, Shape};
use crate::system;

/// What is known of an instance, or else the record that all runs on it get.
pub type Held<T> = Result<T, Box<Record>>;

/// A worker process, started when it is needed.
pub struct Link<'a> {
    folder: &'a Path,
    problem: &'a str,
    limits: Limits,
    /// The keys of the instance that the worker holds.
    held: Option<Keys>,
    process: Option<(Child, BufReader<ChildStdout>)>,
}

impl<'a> Link<'a> {
    pub fn new(folder: &'a Path, problem: &'a str, limits: Limits) -> Self {
        Self { folder, problem, limits, held: None, process: None }
    }

    /// Has an instance made, in place of the last one. Tells its shape and its repairs.
    pub fn hold(&mut self, keys: &Keys, seed: u64) -> Result<Held<(Shape, Vec<String>)>, Failure> {
        let wanted = || Wanted { keys: keys.clone(), seed };
        let mut reply = match self.held.take() {
            Some(held) if is_further_on(&held, keys) => self.ask(&Request::Advance(wanted()))?,
            Some(_) => self.ask(&Request::Release)?,
            None => Reply::Released,
        };
        // An advance can also fail at a graph on the way, which is not this one's fault.
        if !matches!(reply, Reply::Holding { .. }) {
            let (problem, limits) = (self.problem.to_owned(), self.limits);
            reply = self.ask(&Request::Hold { problem, limits, wanted: wanted() })?;
        }
        let Reply::Holding { shape, repairs } = reply else { return Ok(Err(outcome(reply).into())) };
        self.held = Some(keys.clone());
        Ok(Ok((shape, repairs)))
    }

    pub fn is_holding(&self) -> bool {
        self.held.is_some()
    }

    fn start(&self) -> io::Result<(Child, BufReader<ChildStdout>)> {
        let mut child = Command::new(system::own_executable()?)
            .arg0("cotree")
            .args(["worker", &std::process::id().to_string()])
            .current_dir(self.folder)
            .env_remove("RUST_BACKTRACE")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let replies = BufReader::new(child.stdout.take().expect("it is piped"));
        Ok((child, replies))
    }

    fn ask(&mut self, request: &Request) -> Result<Reply, Failure> {
        if self.process.is_none() {
            self.process = Some(self.start().map_err(|error| Failure::Io(format!("cannot start a worker: {error}")))?);
        }
        let (child, replies) = self.process.as_mut().expect("it has been started");
        // If the worker is gone, its last reply or the lack of one tells why.
        let _ = child.stdin.as_mut().expect("it is piped").write_all((to_line(request) + "\n").as_bytes());
        let mut line = String::new();
        let reply = replies.read_line(&mut line).ok().and_then(|_| serde_json::from_str(&line).ok());
        let reply = reply.unwrap_or_else(|| {
            super::child::await_own_end();
            Reply::Lost(Record::failed(Status::Crashed, "the worker process ended"))
        });
        if matches!(reply, Reply::Lost(_)) {
            self.stop();
        }
        Ok(reply)
    }

    /// Carries out one run on the instance that is held.
    pub fn run(&mut self, options: Keys) -> Result<Record, Failure> {
        self.ask(&Request::Run { options }).map(outcome)
    }

    fn stop(&mut self) {
        self.held = None;
        if let Some((mut child, _)) = self.process.take() {
            // This closes its input, at which it ends. A failure means that it is gone already.
            let _ = child.wait();
        }
    }
}

impl Drop for Link<'_> {
    fn drop(&mut self) {
        self.stop();
    }
}

fn outcome(reply: Reply) -> Record {
    match reply {
        Reply::Ran(record) | Reply::Lost(record) => record,
        Reply::Holding { .. } | Reply::Released => Record::failed(Status::Crashed, "the worker answered out of turn"),
    }
}
