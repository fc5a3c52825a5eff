//! One run of one variant on one instance: what the problem's code is given, and how it is timed.

use std::borrow::Cow;
use std::cell::Cell;
use std::time::{Duration, Instant};

use cotree_algorithms::check::Violation;
use cotree_algorithms::{Error, Surface, Vertex, Weights};
use cotree_generators::{Instance, Role, RoleWeights, Scaled, WeightSource};

use super::answer::{Answer, Number};
use super::check::Check;
use super::options::Options;
use crate::failure::Failure;
use crate::system::Usage;

/// What the caller wants beyond the value and the counters.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Wants {
    /// The answer as a table.
    pub rows: bool,
    /// The answer as marks on the surface.
    pub marks: bool,
    /// The first tree and the pivots of a sweep.
    pub pivots: bool,
    /// Progress and advice on standard error, because a person is waiting.
    pub progress: bool,
}

/// Everything that a problem's `solve` may use.
#[derive(Debug)]
pub struct Task<'a> {
    /// The instance.
    pub instance: &'a Instance,
    /// The instance's embedded graph.
    pub surface: &'a Surface,
    /// The weights that the problem's role and the options chose.
    pub weights: Cow<'a, Scaled<Weights>>,
    /// The column, field or rule that gave them.
    pub weights_from: &'a str,
    /// Why they may not be what the file means.
    pub(crate) warnings: Vec<String>,
    /// The variant.
    pub options: &'a Options,
    /// What to put in the answer.
    pub wants: Wants,
    solving: Cell<Duration>,
    checking: Cell<Duration>,
    check: Cell<Option<Check>>,
    usage: Cell<Usage>,
    /// Called as the first check begins. If it gives false, nothing is checked.
    pub(crate) before_checks: Cell<Option<fn() -> bool>>,
    skips_checks: Cell<bool>,
}

/// An answer with its timings.
#[derive(Debug)]
pub struct Solved {
    /// The answer.
    pub answer: Answer,
    /// What an independent check has shown.
    pub check: Check,
    /// The time from the embedded graph with its weights to the answer.
    pub solving: Duration,
    /// The time spent checking.
    pub checking: Duration,
    /// The processor time on the clock, and the process's peak memory when the clock last stopped.
    pub usage: Usage,
}

impl<'a> Task<'a> {
    /// Resolves the weights, and sets the clocks to zero.
    pub(super) fn new(instance: &'a Instance, role: Role, options: &'a Options, wants: Wants) -> Result<Self, Failure> {
        let chosen = instance.weights_for(role, options.text("weights").map(weight_source));
        let RoleWeights { weights, origin, warnings, .. } =
            chosen.map_err(|error| Failure::Input(error.to_string()))?;
        Ok(Self {
            instance,
            surface: &instance.surface,
            weights,
            weights_from: origin,
            warnings,
            options,
            wants,
            solving: Cell::default(),
            checking: Cell::default(),
            check: Cell::default(),
            usage: Cell::default(),
            before_checks: Cell::default(),
            skips_checks: Cell::default(),
        })
    }

    /// The answer with what the clocks show.
    pub(crate) fn conclude(&self, answer: Answer) -> Solved {
        let (solving, checking) = (self.solving.get(), self.checking.get());
        Solved { answer, check: self.check.get().unwrap_or_default(), solving, checking, usage: self.usage.get() }
    }

    /// Refuses the value of a flow or a cut that only unlimited capacities keep finite.
    pub(super) fn require_limited(&self, answer: &Answer) -> Result<(), Failure> {
        let Some(Number::Exact(value)) = answer.value else { return Ok(()) };
        let scale = 10i128.saturating_pow(self.weights.decimals.saturating_sub(value.decimals()));
        let is_vast = value.units().saturating_mul(scale) >= i128::from(Instance::UNLIMITED);
        if is_vast && self.weights.values.iter().any(|capacity| capacity == Some(Instance::UNLIMITED)) {
            let cause = "every cut has an arc of unlimited capacity, or sums to 2^63 − 1, which stands for that";
            return Err(Failure::Input(format!("the value is unbounded: {cause}")));
        }
        Ok(())
    }

    /// The seed of the algorithm's random choices.
    pub fn seed(&self) -> u64 {
        self.options.count("seed").unwrap_or(0)
    }

    /// The vertex that a [`Kind::Vertex`](super::Kind::Vertex) option names, if it is set.
    pub fn vertex(&self, key: &str) -> Result<Option<Vertex>, Failure> {
        let Some(name) = self.options.text(key) else { return Ok(None) };
        self.instance.vertex_finder()(name).map(Some).ok_or_else(|| {
            let first = self.surface.vertices().next().map(|first| self.instance.name(first));
            let hint = first.map_or(String::new(), |first| format!("; the first is called {first}"));
            Failure::Input(format!("unknown {key}: the input has no vertex \"{name}\"{hint}"))
        })
    }

    /// The option `source`, else the instance's source, else the first vertex.
    pub fn source(&self) -> Result<Vertex, Failure> {
        let own = self.instance.terminals.map(|(source, _)| source);
        self.vertex("source")?.or(own).or(self.surface.vertices().next()).ok_or_else(no_vertices)
    }

    /// The option `sink`, else the instance's sink, else the last vertex.
    pub fn sink(&self) -> Result<Vertex, Failure> {
        let own = self.instance.terminals.map(|(_, sink)| sink);
        self.vertex("sink")?.or(own).or(self.surface.vertices().next_back()).ok_or_else(no_vertices)
    }

    /// Runs `algorithm` on the clock, and words its refusal with the file's vertex names.
    pub fn time<T>(&self, algorithm: impl FnOnce() -> Result<T, Error>) -> Result<T, Failure> {
        let (before, start) = (Usage::now(), Instant::now());
        let result = algorithm();
        self.solving.set(self.solving.get() + start.elapsed());
        self.usage.set(self.usage.get().and_between(before, Usage::now()));
        result.map_err(|error| self.refuse(&error))
    }

    /// The failure for an error of the library.
    pub fn refuse(&self, error: &Error) -> Failure {
        let reason = error.describe(|vertex| self.instance.name(vertex));
        if error.is_unsupported() {
            Failure::Unsupported(format!("`{}` does not apply: {reason}", self.options.algorithm()))
        } else {
            Failure::Input(reason)
        }
    }

    /// Whether the answer is to be checked at all.
    pub fn verifies(&self) -> bool {
        self.options.text("verify") != Some("none") && !self.skips_checks.get()
    }

    /// Whether a check must cover the whole answer, however long that takes.
    pub fn verifies_fully(&self) -> bool {
        self.options.text("verify") == Some("full")
    }

    /// Runs a `check` that shares no logic with the algorithm, unless checking is off. If it passes, the answer
    /// is [`Check::Valid`].
    pub fn verify(&self, check: impl FnOnce() -> Result<(), Violation>) -> Result<(), Failure> {
        self.verify_as(Check::Valid, check)
    }

    /// As [`Self::verify`], for a check that shows `level`.
    pub fn verify_as(&self, level: Check, check: impl FnOnce() -> Result<(), Violation>) -> Result<(), Failure> {
        self.grade(|| check().map(|()| level))
    }

    /// As [`Self::verify`], for a check that finds out how much it can show. Of several checks, the weakest counts.
    pub fn grade(&self, check: impl FnOnce() -> Result<Check, Violation>) -> Result<(), Failure> {
        if let Some(goes_on) = self.before_checks.take().filter(|_| self.verifies()) {
            self.skips_checks.set(!goes_on());
        }
        if self.verifies() {
            let start = Instant::now();
            let level =
                check().map_err(|violation| Failure::Wrong(format!("the answer failed its check: {violation}")))?;
            self.checking.set(self.checking.get() + start.elapsed());
            self.check.set(Some(self.check.get().map_or(level, |earlier| earlier.min(level))));
        }
        Ok(())
    }
}

/// What a value of the option `weights` stands for.
pub fn weight_source(word: &str) -> WeightSource {
    match word {
        "unit" => WeightSource::Unit,
        "euclidean" => WeightSource::Euclidean,
        "geodesic" => WeightSource::Geodesic,
        _ => WeightSource::File,
    }
}

fn no_vertices() -> Failure {
    Failure::Input("the input has no vertices".to_owned())
}
