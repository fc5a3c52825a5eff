use cotree_algorithms::approx::CoverAlgorithm::{self, Auto, Exact, Greedy, Ptas};
use cotree_algorithms::approx::{BallCover, Options, Pruning, ball_cover};
use cotree_algorithms::{Error, Surface, Vertex, Weights, check};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::common::{Shape, all_distances, grid, random_surface, random_weights, rng, small_surface};
use crate::{PRUNINGS, options, symmetric_weights};

#[derive(Debug)]
struct Case {
    surface: Surface,
    weights: Weights,
    clients: Vec<Vertex>,
    radius: i64,
}

impl Case {
    fn new(surface: Surface, weights: Weights, radius: i64) -> Self {
        Self { clients: surface.vertices().collect(), surface, weights, radius }
    }

    fn random(rng: &mut ChaCha8Rng, surface: Surface) -> Self {
        let weights = symmetric_weights(rng, &surface);
        let radius = rng.random_range(1..=1 + 2 * weights.iter().flatten().max().unwrap_or(0));
        let (mut case, share) = (Self::new(surface, weights, radius), if rng.random() { 1.0 } else { 0.6 });
        case.clients.retain(|_| rng.random_bool(share));
        case
    }

    fn try_solve(&self, options: &Options<CoverAlgorithm>) -> Result<BallCover, Error> {
        ball_cover(&self.surface, &self.weights, &self.clients, self.radius, options)
    }

    fn solve(&self, algorithm: CoverAlgorithm, epsilon: f64, pruning: Pruning) -> BallCover {
        let cover = self.try_solve(&options(algorithm, epsilon, pruning)).unwrap();
        let verdict = check::ball_cover(&self.surface, &self.weights, &self.clients, &cover.centers, cover.radius);
        assert_eq!(verdict, Ok(()), "{algorithm:?} {pruning:?} {self:?}");
        let stretch = if algorithm == Ptas { 1.0 + epsilon } else { 1.0 };
        assert!(cover.radius as f64 <= stretch * self.radius as f64);
        cover
    }

    /// Tries every center for the first uncovered client, with more and more centers.
    fn brute_force(&self) -> usize {
        fn covers(balls: &[u64], open: u64, centers: usize) -> bool {
            let serves = |ball: &u64| ball >> open.trailing_zeros() & 1 == 1;
            open == 0
                || (centers > 0 && balls.iter().any(|ball| serves(ball) && covers(balls, open & !ball, centers - 1)))
        }
        let ball = |row: &Vec<Option<i64>>| {
            (0..row.len()).filter(|&at| row[at].is_some_and(|gap| gap < self.radius)).map(|at| 1 << at).sum()
        };
        let balls: Vec<u64> = all_distances(&self.surface, &self.weights).iter().map(ball).collect();
        let clients = self.clients.iter().map(|client| 1 << client.index()).sum();
        (0..=self.clients.len()).find(|&centers| covers(&balls, clients, centers)).unwrap()
    }

    fn assert_guarantees(&self, epsilon: f64) {
        let optimum = self.brute_force();
        let greedy = self.solve(Greedy, epsilon, Pruning::Full);
        let harmonic: f64 = (1..=self.clients.len()).map(|count| 1.0 / count as f64).sum();
        assert!(greedy.lower_bound <= optimum && greedy.centers.len() as f64 <= harmonic * optimum as f64, "{self:?}");
        for pruning in PRUNINGS {
            assert_eq!(self.solve(Exact, epsilon, pruning).centers.len(), optimum, "{pruning:?} {self:?}");
            let centers = self.solve(Ptas, epsilon, pruning).centers.len();
            assert!(centers as f64 <= (1.0 + epsilon) * optimum as f64, "{pruning:?} {epsilon} {self:?}");
        }
    }
}

const EPSILONS: [f64; 5] = [1e-9, 0.1, 0.34, 0.5, 1.0];

#[test]
fn every_guarantee_holds_against_brute_force() {
    let mut rng = rng(1);
    for round in 0..600 {
        let surface = if round % 6 == 0 { grid(3, 2 + round % 4, false) } else { small_surface(&mut rng, 13, 0) };
        Case::random(&mut rng, surface).assert_guarantees(EPSILONS[round % 5]);
    }
}

#[test]
fn every_guarantee_holds_on_long_graphs_with_many_bands() {
    let mut rng = rng(2);
    for round in 0..100 {
        let shape = Shape { vertices: 22, chords: round % 5, ..Shape::default() };
        let surface = if round % 2 == 0 { grid(1 + round % 4 / 2, 12, false) } else { random_surface(&mut rng, shape) };
        Case::random(&mut rng, surface).assert_guarantees(EPSILONS[2 + round % 3]);
    }
}

#[test]
fn quantization_and_portals_cut_the_configurations_where_edges_are_short() {
    // Rungs far shorter than δ, on a ladder whose other edges are short against the radius.
    let (mut rng, surface) = (rng(3), grid(3, 14, false));
    let is_rung = |edge: cotree_algorithms::Edge| {
        surface.head(edge.forward()).index() == surface.tail(edge.forward()).index() + 1
    };
    let weights = surface
        .edges()
        .flat_map(|edge| [Some(rng.random_range(1..9) + if is_rung(edge) { 0 } else { 1000 }); 2])
        .collect();
    let case = Case::new(surface.clone(), weights, 3500);
    let [exact, scheme] = [Exact, Ptas].map(|algorithm| case.solve(algorithm, 0.25, Pruning::None));
    assert!(scheme.portals < exact.portals && 4 * scheme.centers.len() <= 5 * exact.centers.len());
    assert!(3 * scheme.work.configurations < 2 * exact.work.configurations, "{:?} {:?}", scheme.work, exact.work);
}

#[test]
fn shifting_cuts_the_configurations_where_balls_are_small() {
    let surface = grid(8, 8, false);
    let case = Case::new(surface.clone(), Weights::unit(&surface), 2);
    let [exact, scheme] = [Exact, Ptas].map(|algorithm| case.solve(algorithm, 0.99, Pruning::Bound));
    assert_eq!(exact.centers.len(), 16, "the domination number of the grid");
    assert!(scheme.radius == 2 && scheme.centers.len() < 32);
    assert!(scheme.work.configurations < exact.work.configurations, "{:?} {:?}", scheme.work, exact.work);
}

#[test]
fn the_carving_has_logarithmic_depth() {
    let mut rng = rng(4);
    for vertices in [10, 100, 1000] {
        let surface = random_surface(&mut rng, Shape { vertices, chords: vertices / 5, ..Shape::default() });
        let weights = random_weights(&mut rng, &surface, 1, 9, true);
        let depth = Case::new(surface, weights, 1).solve(Exact, 1.0, Pruning::None).work.depth;
        assert!(depth > 0 && depth as f64 <= 2.0 * (2.0 * vertices as f64).log(1.5), "{depth}");
    }
}

#[test]
fn the_programs_refuse_what_auto_hands_to_the_baseline() {
    let [torus, plane] =
        [true, false].map(|wraps| grid(12, 12, wraps)).map(|s| Case::new(s.clone(), Weights::unit(&s), 3));
    for algorithm in [Exact, Ptas] {
        assert_eq!(torus.try_solve(&Options::new(algorithm)), Err(Error::NotPlanar { genus: 1 }));
    }
    assert_eq!(torus.solve(Auto, 1.0, Pruning::Full).algorithm, Greedy);
    let within = |algorithm| {
        let mut options = Options::new(algorithm);
        options.budget = Some(2000);
        plane.try_solve(&options)
    };
    assert!(within(Exact).unwrap_err().to_string().starts_with("at width "));
    let (auto, greedy) = (within(Auto).unwrap(), within(Greedy).unwrap());
    assert_eq!((auto.algorithm, auto.centers), (Greedy, greedy.centers));
    assert!(auto.total_steps > greedy.total_steps, "the attempt that was given up counts too");
}

#[test]
fn extreme_radii_and_tolerances_are_ordinary_or_refused() {
    let surface = grid(3, 3, false);
    let weights: Weights = surface.darts().map(|_| Some(Weights::MAX_TOTAL / 24)).collect();
    for pruning in PRUNINGS {
        for (radius, optimum) in [(i64::MAX, 1), (Weights::MAX_TOTAL / 20, 3)] {
            let case = Case::new(surface.clone(), weights.clone(), radius);
            assert_eq!(case.solve(Exact, 1.0, pruning).centers.len(), optimum);
            assert!(case.solve(Ptas, 1e300, pruning).centers.len() <= optimum);
        }
    }
    assert!(Case::new(surface, weights, 0).try_solve(&Options::default()).unwrap_err().to_string().contains("radius"));
}

#[test]
fn the_checker_rejects_wrong_covers() {
    let path = grid(3, 1, false);
    let clients: Vec<Vertex> = path.vertices().collect();
    let verdict =
        |centers: &[Vertex], radius| check::ball_cover(&path, &Weights::unit(&path), &clients, centers, radius);
    assert_eq!(verdict(&clients[1..2], 2), Ok(()));
    assert!(verdict(&clients[1..2], 1).is_err() && verdict(&clients[..1], 2).is_err());
    assert!(verdict(&[clients[1]; 2], 2).is_err() && verdict(&[Vertex::new(3)], 9).is_err());
}

#[test]
fn the_relaxed_greedy_cover_is_the_plain_one_at_the_radius_of_the_scheme() {
    let mut smaller = 0;
    for seed in 0..500 {
        let rng = &mut rng(seed);
        let surface = small_surface(rng, 14, 0);
        let (case, epsilon) = (Case::random(rng, surface), [0.1, 0.5, 1.0][seed as usize % 3]);
        let relaxed = case.try_solve(&options(Greedy, epsilon, Pruning::Full).with_relax(true)).unwrap();
        let [plain, scheme] = [Greedy, Ptas].map(|algorithm| case.solve(algorithm, epsilon, Pruning::Full));
        assert_eq!(
            (plain.radius, relaxed.radius, relaxed.lower_bound),
            (case.radius, scheme.radius, plain.lower_bound)
        );
        let enlarged = Case { radius: scheme.radius, ..case }.solve(Greedy, epsilon, Pruning::Full);
        assert_eq!(relaxed.centers, enlarged.centers, "seed {seed}");
        smaller += u32::from(relaxed.centers.len() < plain.centers.len());
    }
    assert!(smaller > 20, "{smaller}");
}

#[test]
fn the_work_of_an_abandoned_program_is_counted() {
    let surface = grid(12, 12, false);
    let weights = random_weights(&mut rng(0), &surface, 1, 1000, true);
    let case = Case::new(surface, weights, 800);
    let [auto, greedy] = [Auto, Greedy]
        .map(|algorithm| case.try_solve(&Options::new(algorithm).with_budget(50).with_pruning(Pruning::None)).unwrap());
    assert!(auto.algorithm == Greedy && auto.total_steps > greedy.total_steps && greedy.total_steps > 0);
}
