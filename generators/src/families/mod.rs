//! Seeded families of instances.
//!
//! A family builds the embedded graph and its coordinates. The steps that all share follow: the long
//! face, the holes, the terminals, the weights, what single problems need, and the numbering. Each step
//! draws from a random stream of its own, so changing the weights leaves the surface as it was.
//!
//! A new family is one file, and one entry in [`FAMILIES`]. Another crate makes one with [`Family::new`].

mod corners;
mod delaunay;
mod dumbbell;
mod extras;
mod grey;
mod grid;
mod holes;
mod hyperbolic;
mod image;
mod layout;
mod many_pivots;
mod mesh;
mod parameters;
mod planted_cut;
mod refine;
mod roads;
mod search;
mod shuffle;
mod slab;
mod sorting;
mod spiral;
mod surface;
mod tie_trap;
mod torus;
mod uniform_map;
mod vortex;
mod weights;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

pub use corners::slit;
pub use parameters::{Kind, MAX_VERTICES, Parameter, Parameters};

use crate::Instance;

/// Every family, in the order of the manual.
pub const FAMILIES: &[&Family] = &[
    &grid::GRID,
    &torus::TORUS,
    &surface::SURFACE,
    &roads::ROADS,
    &image::IMAGE,
    &sorting::SORTING,
    &vortex::VORTEX,
    &uniform_map::UNIFORM_MAP,
    &hyperbolic::HYPERBOLIC,
    &dumbbell::DUMBBELL,
    &planted_cut::PLANTED_CUT,
    &spiral::SPIRAL,
    &many_pivots::MANY_PIVOTS,
    &tie_trap::TIE_TRAP,
];

/// A way to make instances of any size.
#[derive(Debug)]
#[non_exhaustive]
pub struct Family {
    /// The name in commands and experiments.
    pub name: &'static str,
    /// One line on what it makes.
    pub summary: &'static str,
    /// The parameters beyond those that every family takes.
    pub own_parameters: &'static [Parameter],
    /// Whether the family is built around its largest face, so that `corners = auto` keeps it.
    has_source_face: bool,
    /// Refuses combinations of values that cannot be built, without building.
    check: fn(&Request) -> Result<(), GenerateError>,
    /// Builds the graph, and where the family has its own, the coordinates, terminals and weights.
    build: fn(&Request) -> Result<Instance, GenerateError>,
}

/// Why parameters were refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct GenerateError(String);

impl GenerateError {
    /// A refusal, which should name the cause and the way out.
    pub fn new(reason: impl Into<String>) -> Self {
        Self(reason.into())
    }
}

/// Makes the instance of `family` that `parameters` and `seed` determine, in O(n log n) time.
///
/// The result is the same on every platform.
///
/// # Errors
/// As [`Family::check`]; also if a file cannot be read, or the graph is too small for a parameter.
///
/// # Examples
/// ```
/// use cotree_generators::families::{Family, Parameters, generate};
///
/// let torus = Family::find("torus")?;
/// let mut parameters = Parameters::default();
/// parameters.set(torus, "vertices", "500")?;
/// let surface = generate(torus, &parameters, 1)?.surface;
/// assert_eq!((surface.vertex_count(), surface.genus()), (500, 1));
/// # Ok::<(), cotree_generators::families::GenerateError>(())
/// ```
pub fn generate(family: &Family, parameters: &Parameters, seed: u64) -> Result<Instance, GenerateError> {
    family.check(parameters)?;
    let request = Request { family, parameters, seed };
    let mut instance = corners::provide(family.built(&request)?, &request)?;
    holes::punch(&mut instance, &request)?;
    if instance.terminals.is_none() {
        instance.terminals = search::far_apart(&instance.surface);
    }
    weights::assign(&mut instance, &request)?;
    extras::add(&mut instance, &request)?;
    Ok(if request.number("shuffle") { shuffle::renumber(instance, request.random(Stream::Shuffle)) } else { instance })
}

impl Family {
    /// A family of your own, for [`generate`].
    ///
    /// `build` makes the embedded graph, and may add coordinates, terminals and weights. The keys that
    /// every family takes are then carried out on it, so `own_parameters` must not repeat their names.
    ///
    /// # Examples
    /// ```
    /// use cotree_algorithms::Vertex;
    /// use cotree_generators::families::{Family, GenerateError, Kind, Parameter, Parameters, generate};
    ///
    /// const KEYS: &[Parameter] = &[Parameter::new("hubs", Kind::Count(1, 2), "1", "Vertices joined to all others")];
    /// const FAN: Family = Family::new("fan", "Hubs with leaves in common", KEYS, |request| {
    ///     let (hubs, vertices) = (request.value("hubs")?, request.vertices());
    ///     let spokes = (0..hubs).flat_map(|hub| (hubs..vertices).map(move |leaf| (Vertex::new(hub), Vertex::new(leaf))));
    ///     cotree_generators::embedding::embed(vertices, &Vec::from_iter(spokes), None)
    ///         .map_err(|error| GenerateError::new(error.to_string()))
    /// });
    ///
    /// let mut parameters = Parameters::default();
    /// parameters.set(&FAN, "hubs", "2")?;
    /// assert_eq!(generate(&FAN, &parameters, 1)?.surface.edge_count(), 2 * 998);
    /// # Ok::<(), GenerateError>(())
    /// ```
    pub const fn new(
        name: &'static str,
        summary: &'static str,
        own_parameters: &'static [Parameter],
        build: fn(&Request) -> Result<Instance, GenerateError>,
    ) -> Self {
        Self { name, summary, own_parameters, has_source_face: false, check: |_| Ok(()), build }
    }

    /// Adds a quick test of the values, so that an experiment is refused before anything is built.
    #[must_use]
    pub const fn with_check(self, check: fn(&Request) -> Result<(), GenerateError>) -> Self {
        Self { check, ..self }
    }

    /// The family of that name in [`FAMILIES`].
    ///
    /// # Errors
    /// If there is none; the message lists those that there are.
    pub fn find(name: &str) -> Result<&'static Self, GenerateError> {
        Self::find_among(FAMILIES, name)
    }

    /// The family of that name in `families`.
    ///
    /// # Errors
    /// As [`Family::find`].
    pub fn find_among<'a>(families: &[&'a Self], name: &str) -> Result<&'a Self, GenerateError> {
        let found = families.iter().copied().find(|family| family.name == name);
        found.ok_or_else(|| parameters::unknown("family", name, families.iter().map(|family| family.name)))
    }

    /// The family's own parameters, then those that every family takes.
    pub fn parameters(&self) -> impl Iterator<Item = &'static Parameter> + Clone + use<> {
        self.own_parameters.iter().chain(Parameter::COMMON)
    }

    /// Checks that the values go together, in constant time. [`Parameters::set`] checks each alone.
    ///
    /// # Errors
    /// The first contradiction, such as more handles than the vertices allow.
    pub fn check(&self, parameters: &Parameters) -> Result<(), GenerateError> {
        let is_common = |own: &&Parameter| Parameter::COMMON.iter().any(|common| common.name == own.name);
        if let Some(own) = self.own_parameters.iter().find(is_common) {
            return refuse(format!("family {} declares \"{}\", which every family takes already", self.name, own.name));
        }
        parameters.iter().try_for_each(|(key, value)| Parameters::default().set(self, key, value))?;
        let request = Request { family: self, parameters, seed: 0 };
        weights::check(&request)?;
        extras::check(&request)?;
        (self.check)(&request)
    }

    /// What `build` makes, if the shared steps can work on it.
    fn built(&self, request: &Request) -> Result<Instance, GenerateError> {
        let instance = (self.build)(request)?;
        let (vertices, darts) = (instance.surface.vertex_count(), instance.surface.dart_count());
        let fault = if darts == 0 {
            "no edges"
        } else if instance.coordinates.as_ref().is_some_and(|all| all.points.as_slice().len() != vertices) {
            "another number of points than of vertices"
        } else if instance.weights.as_ref().is_some_and(|own| own.values.iter().count() != darts) {
            "another number of weights than of darts"
        } else if instance.terminals.is_some_and(|(source, sink)| source.max(sink).index() >= vertices) {
            "a terminal that is not a vertex"
        } else {
            return Ok(instance);
        };
        refuse(format!("family {} built an instance with {fault}", self.name))
    }
}

/// What is asked of a family: checked values, with the defaults behind them.
#[derive(Debug)]
pub struct Request<'a> {
    family: &'a Family,
    parameters: &'a Parameters,
    seed: u64,
}

/// The independent random streams of one seed. Their numbers must never change.
#[derive(Clone, Copy)]
enum Stream {
    Shape = 0,
    Slit = 1,
    Weights = 2,
    Pairs = 3,
    Demands = 4,
    Circulation = 5,
    Holes = 6,
    Shuffle = 7,
}

impl Stream {
    fn of(self, seed: u64) -> ChaCha8Rng {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        random.set_stream(self as u64);
        random
    }
}

impl Request<'_> {
    /// The value of `key`, or its default, as a number, a `bool`, a `String` or a path.
    ///
    /// # Errors
    /// If the key has neither, or its value is not a `T`.
    pub fn value<T: std::str::FromStr>(&self, key: &str) -> Result<T, GenerateError> {
        let (family, wanted) = (self.family.name, std::any::type_name::<T>());
        let Some(text) = self.text(key) else { return refuse(format!("family {family} needs a value for {key}")) };
        text.parse().or_else(|_| refuse(format!("family {family} cannot read {key} = \"{text}\" as {wanted}")))
    }

    /// The number of vertices asked for, which is 4 or more.
    pub fn vertices(&self) -> usize {
        self.number("vertices")
    }

    /// The seed, which with the parameters must determine the instance.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The value of `key` as text, or its default, if it has either.
    pub fn text(&self, key: &str) -> Option<&str> {
        let default = || self.family.parameters().find(|parameter| parameter.name == key)?.default;
        self.parameters.get(key).or_else(default)
    }

    fn is(&self, key: &str, word: &str) -> bool {
        self.text(key) == Some(word)
    }

    /// The value of a numeric parameter that has a default.
    fn number<T: std::str::FromStr>(&self, key: &str) -> T {
        self.optional(key).expect("the value was checked, or is the default")
    }

    fn optional<T: std::str::FromStr>(&self, key: &str) -> Option<T> {
        self.text(key)?.parse().ok()
    }

    fn random(&self, stream: Stream) -> ChaCha8Rng {
        stream.of(self.seed)
    }
}

fn refuse<T>(reason: impl Into<String>) -> Result<T, GenerateError> {
    Err(GenerateError::new(reason))
}
