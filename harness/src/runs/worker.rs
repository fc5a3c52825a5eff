//! The far end of a job: makes instances and solves on them, as lines of JSON on standard input ask.
//!
//! Every request gets one reply before the next is sent. So nothing is ever read ahead, and the worker
//! and its holder can take turns at the same two pipes. Paths are relative to the result folder.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;
use std::sync::OnceLock;

use cotree_generators::{Instance, families, formats};
use cotree_reports::Status;
use serde::{Deserialize, Serialize};

use super::child::{self, End};
use crate::experiment::units::{show_bytes, show_seconds};
use crate::experiment::{Keys, Limits, pairs, parameters, read_options};
use crate::failure::Failure;
use crate::registry::{Check, Number, Problem, Registry, Solved, Wants};
use crate::store::{Answer, Record, Shape};
use crate::system;

#[derive(Debug, Serialize, Deserialize)]
pub enum Request {
    /// Answered by `Holding`, or else by `Lost`.
    Hold { problem: String, limits: Limits, wanted: Wanted },
    /// In place of `Release` and `Hold`, if [`is_further_on`]. Answered as `Hold` is.
    Advance(Wanted),
    /// Answered by `Ran`, or else by `Lost`.
    Run { options: Keys },
    /// Answered by `Released`.
    Release,
}

/// An instance.
#[derive(Debug, Serialize, Deserialize)]
pub struct Wanted {
    pub keys: Keys,
    pub seed: u64,
}

/// Whether one pass through a file of many graphs comes to `next` at or after `held`.
pub fn is_further_on(held: &Keys, next: &Keys) -> bool {
    let (mut from, mut to) = (read_options(held), read_options(next));
    let graphs = from.graph.take().zip(to.graph.take());
    graphs.is_some_and(|(from, to)| from <= to) && from == to && held.get("file") == next.get("file")
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Reply {
    Holding {
        shape: Shape,
        repairs: Vec<String>,
    },
    Ran(Record),
    Released,
    /// There is no instance, for this reason, and the worker ends.
    Lost(Record),
}

/// The time that a check may take, for the hook that announces it.
static CHECK_TIMEOUT: OnceLock<Option<f64>> = OnceLock::new();

/// Serves requests until standard input ends.
pub fn serve(registry: &Registry, parent: u32) -> io::Result<()> {
    system::die_with_parent(parent);
    system::name_process();
    while let Some(Request::Hold { problem, limits, wanted }) = receive()? {
        let (end, _) = child::supervise(limits.setup_timeout, || {
            system::limit_memory(limits.memory);
            farewell(hold(registry, &problem, limits, &wanted))
        })?;
        let reply = match end {
            End::Returned(line) => serde_json::from_str(&line)?,
            failed => Reply::Lost(casualty(failed, "making the instance", limits.setup_timeout, limits)),
        };
        send(&reply)?;
        if matches!(reply, Reply::Lost(_)) {
            break;
        }
    }
    Ok(())
}

fn receive() -> io::Result<Option<Request>> {
    let mut line = String::new();
    Ok(if io::stdin().read_line(&mut line)? == 0 { None } else { Some(serde_json::from_str(&line)?) })
}

fn send(reply: &Reply) -> io::Result<()> {
    io::stdout().write_all((to_line(reply) + "\n").as_bytes())
}

/// `message` as one line of JSON.
pub fn to_line(message: &impl Serialize) -> String {
    serde_json::to_string(message).expect("keys are text")
}

/// Makes instances and serves runs on them, until it is released. Nothing here may start a thread.
fn hold(registry: &Registry, problem: &str, limits: Limits, wanted: &Wanted) -> Result<(), Failure> {
    let problem = registry.problem(problem)?;
    CHECK_TIMEOUT.get_or_init(|| limits.setup_timeout);
    let serve = |instance: &Instance| {
        serve_runs(problem, instance, limits).map_err(|error| Failure::Io(format!("cannot start a run: {error}")))
    };
    let Some(path) = wanted.keys.get("file").filter(|_| !wanted.keys.contains_key("family")).map(Path::new) else {
        let family = registry.family(wanted.keys.get("family").map_or("", String::as_str))?;
        return serve(&families::generate(family, &parameters(family, &wanted.keys)?, wanted.seed)?).map(drop);
    };
    let options = read_options(&wanted.keys);
    let Some(mut next) = serve(&*slit(Cow::Owned(formats::read(path, &options)?), wanted)?)? else { return Ok(()) };

    // Reading the file anew for each of its graphs would take quadratic time.
    let mut graph = 0;
    formats::read_each(path, &options, |instance| {
        while read_options(&next.keys).graph == Some(graph) {
            match slit(Cow::Borrowed(&instance), &next).and_then(|instance| serve(&instance)) {
                Ok(Some(wanted)) => next = wanted,
                ended => child::finish(&farewell(ended.map(drop))),
            }
        }
        graph += 1;
    })?;
    Err(Failure::Input(format!("{} has only {graph} graphs", path.display())))
}

/// The holder's result.
fn farewell(ended: Result<(), Failure>) -> String {
    to_line(&ended.map_or_else(|failure| Reply::Lost(refusal(failure)), |()| Reply::Released))
}

fn slit<'a>(instance: Cow<'a, Instance>, wanted: &Wanted) -> Result<Cow<'a, Instance>, Failure> {
    let Some(corners) = wanted.keys.get("corners").and_then(|corners| corners.parse().ok()) else {
        return Ok(instance);
    };
    Ok(Cow::Owned(families::slit(&instance, corners, wanted.seed)?))
}

/// Forks a child for each run. Returns the instance to advance to, if any.
fn serve_runs(problem: &Problem, instance: &Instance, limits: Limits) -> io::Result<Option<Wanted>> {
    let repairs = instance.repairs.iter().map(|repair| repair.message.clone()).collect();
    let holding = Reply::Holding { shape: shape(instance), repairs };
    system::release_free_memory();
    child::allow(None);
    send(&holding)?;
    loop {
        match receive()? {
            Some(Request::Run { options }) => send(&Reply::Ran(run(problem, instance, &options, limits)?))?,
            Some(Request::Advance(wanted)) => {
                child::allow(limits.setup_timeout);
                return Ok(Some(wanted));
            }
            _ => return Ok(None),
        }
    }
}

fn run(problem: &Problem, instance: &Instance, options: &Keys, limits: Limits) -> io::Result<Record> {
    let (end, usage) = child::supervise(limits.timeout, || {
        child::silence_output();
        to_line(&solve(problem, instance, options).unwrap_or_else(refusal))
    })?;
    let mut record: Record = match end {
        End::Returned(line) => serde_json::from_str(&line)?,
        End::Timeout { renewed: true } => casualty(end, "checking the answer", limits.setup_timeout, limits),
        failed => casualty(failed, "the run", limits.timeout, limits),
    };
    // On a busy machine the parent may have been too slow to kill it.
    if record.answer.as_ref().zip(limits.timeout).is_some_and(|(answer, timeout)| answer.seconds > timeout) {
        record = casualty(End::Timeout { renewed: false }, "the run", limits.timeout, limits);
    }
    record.cpu_seconds.get_or_insert(usage.cpu_seconds);
    record.peak_bytes.get_or_insert(usage.peak_bytes);
    Ok(record)
}

fn shape(Instance { surface, .. }: &Instance) -> Shape {
    Shape {
        vertices: surface.vertex_count() as u64,
        edges: surface.edge_count() as u64,
        faces: (surface.face_count() - surface.hole_count()) as u64,
        holes: surface.hole_count() as u64,
        genus: surface.genus() as u64,
        corners: surface.largest_face().map_or(0, |face| surface.boundary(face).count()) as u64,
    }
}

fn solve(problem: &Problem, instance: &Instance, keys: &Keys) -> Result<Record, Failure> {
    let options = problem.options(pairs(keys)).map_err(Failure::Input)?;
    let task = problem.task(instance, &options, Wants::default())?;
    task.before_checks.set(Some(|| child::allow(CHECK_TIMEOUT.get().copied().flatten())));
    let Solved { answer, check, solving, checking, usage } = problem.run(&task)?;
    let finite = |trace: Vec<f64>| trace.into_iter().map(|number| number.is_finite().then_some(number)).collect();
    let answer = Answer {
        algorithm: answer.algorithm.to_owned(),
        exact: problem.algorithm(answer.algorithm).is_some_and(|algorithm| algorithm.exact),
        value: answer.value.map(|value| value.to_string()),
        rounded: matches!(answer.value, Some(Number::Real(_))),
        verified: check != Check::None,
        check: Some(check),
        counters: answer.counters.into_iter().map(|(name, count)| (name.to_owned(), count)).collect(),
        facts: answer.facts.into_iter().map(|(name, fact)| (name.to_owned(), fact)).collect(),
        traces: answer.traces.into_iter().map(|(name, trace)| (name.to_owned(), finite(trace))).collect(),
        seconds: solving.as_secs_f64(),
        verify_seconds: checking.as_secs_f64(),
    };
    Ok(Record {
        answer: Some(answer),
        // The kernel counts microseconds.
        cpu_seconds: Some((usage.cpu_seconds * 1e6).round() / 1e6),
        peak_bytes: Some(usage.peak_bytes).filter(|&bytes| bytes > 0),
        ..Record::default()
    })
}

fn refusal(failure: Failure) -> Record {
    match failure {
        Failure::Input(reason) => Record { bad_input: true, ..Record::failed(Status::Unsupported, reason) },
        Failure::Unsupported(reason) => Record::failed(Status::Unsupported, reason),
        Failure::Wrong(reason) => Record::failed(Status::Wrong, reason),
        Failure::Io(reason) => Record::failed(Status::Crashed, reason),
    }
}

/// The record of a child that did not return from its `work`.
fn casualty(end: End, work: &str, timeout: Option<f64>, limits: Limits) -> Record {
    let (status, reason) = match (end, limits.memory) {
        (End::Crashed(cause) | End::Returned(cause), _) => {
            return Record::failed(Status::Crashed, format!("{work} crashed: {cause}"));
        }
        (End::Timeout { .. }, _) => {
            (Status::Timeout, format!("{work} took more than {}", show_seconds(timeout.unwrap_or(0.0))))
        }
        (End::Memory, Some(bytes)) => (Status::Memory, format!("{work} needed more than {}", show_bytes(bytes))),
        (End::Memory, None) => (Status::Memory, format!("{work} needed more memory than the system gives")),
    };
    Record { limits: Some(limits), ..Record::failed(status, reason) }
}
