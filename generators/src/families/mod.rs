//! Seeded families of instances.
//!
//! A family builds the embedded graph and its coordinates. The steps that all share follow: the long
//! face, the terminals, the weights, and what single problems need. Each step draws from a random
//! stream of its own, so changing the weights leaves the surface as it was.
//!
//! A new family is one file, and one entry in [`FAMILIES`].

mod corners;
mod delaunay;
mod extras;
mod grey;
mod grid;
mod image;
mod layout;
mod mesh;
mod parameters;
mod refine;
mod roads;
mod search;
mod sorting;
mod surface;
mod torus;
mod vortex;
mod weights;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

pub use corners::slit;
pub use parameters::{Kind, MAX_VERTICES, Parameter, Parameters};

use crate::Instance;

/// Every family, in the order of the manual.
pub const FAMILIES: &[&Family] =
    &[&grid::GRID, &torus::TORUS, &surface::SURFACE, &roads::ROADS, &image::IMAGE, &sorting::SORTING, &vortex::VORTEX];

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
    let mut instance = corners::provide((family.build)(&request)?, &request)?;
    if instance.terminals.is_none() {
        instance.terminals = search::far_apart(&instance.surface);
    }
    weights::assign(&mut instance, &request)?;
    extras::add(&mut instance, &request)?;
    Ok(instance)
}

impl Family {
    /// The family of that name.
    ///
    /// # Errors
    /// If there is none; the message names the nearest.
    pub fn find(name: &str) -> Result<&'static Self, GenerateError> {
        let found = FAMILIES.iter().copied().find(|family| family.name == name);
        found.ok_or_else(|| parameters::unknown("family", name, FAMILIES.iter().map(|family| family.name)))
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
        parameters.iter().try_for_each(|(key, value)| Parameters::default().set(self, key, value))?;
        let request = Request { family: self, parameters, seed: 0 };
        weights::check(&request)?;
        extras::check(&request)?;
        (self.check)(&request)
    }
}

/// What is asked of a family: checked values, with the defaults behind them.
struct Request<'a> {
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
}

impl Stream {
    fn of(self, seed: u64) -> ChaCha8Rng {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        random.set_stream(self as u64);
        random
    }
}

impl Request<'_> {
    fn text(&self, key: &str) -> Option<&str> {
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

    fn vertices(&self) -> usize {
        self.number("vertices")
    }

    fn random(&self, stream: Stream) -> ChaCha8Rng {
        stream.of(self.seed)
    }
}

fn refuse<T>(reason: impl Into<String>) -> Result<T, GenerateError> {
    Err(GenerateError(reason.into()))
}
