//! Topology and geometry of the families.

use cotree_algorithms::{Dart, Surface, Vertex};

use super::{face_sizes, is_simple, least_vertices, make, topology};

#[test]
fn grids_have_their_topology_and_unit_spacing() {
    let kinds =
        [("plane", (0, true, 0)), ("cylinder", (0, true, 2)), ("torus", (1, true, 0)), ("klein", (2, false, 0))];
    for (name, expected) in kinds {
        for (diagonals, vertices) in ["false", "true", "random"].into_iter().flat_map(|d| (4..60).map(move |n| (d, n)))
        {
            let line = format!("grid topology={name} diagonals={diagonals} vertices={vertices}");
            let instance = make(&line, 3);
            let (surface, coordinates) = (&instance.surface, instance.coordinates.unwrap());
            assert_eq!(topology(surface), expected, "{line}");
            assert!(2 * surface.vertex_count().abs_diff(vertices) <= vertices.isqrt() + 1, "{line}");
            for dart in surface.darts() {
                let [x, y, _] = coordinates.offset(surface.tail(dart), surface.head(dart));
                assert!(x.abs() <= 1.0 && y.abs() <= 1.0, "{line}");
            }
        }
    }
}

#[test]
fn tori_of_any_size_are_triangulated() {
    for (model, vertices) in ["delaunay", "flips"].into_iter().flat_map(|model| (4..200).map(move |n| (model, n))) {
        let surface = make(&format!("torus model={model} vertices={vertices}"), vertices as u64).surface;
        assert_eq!((topology(&surface), surface.vertex_count()), ((1, true, 0), vertices));
        assert_eq!(face_sizes(&surface), vec![3; 2 * vertices]);
        assert!(vertices < 100 || is_simple(&surface));
    }
}

#[test]
fn no_point_lies_in_a_circumcircle_of_the_delaunay_torus() {
    for seed in 0..5 {
        let instance = make("torus vertices=300", seed);
        let (surface, coordinates) = (&instance.surface, instance.coordinates.unwrap());
        for face in surface.faces() {
            let corners: Vec<_> = surface.boundary(face).map(|dart| surface.tail(dart)).collect();
            let ([ax, ay, _], [bx, by, _]) = [1, 2].map(|i| coordinates.offset(corners[0], corners[i])).into();
            let (a, b, area) = (ax * ax + ay * ay, bx * bx + by * by, 2.0 * (ax * by - ay * bx));
            assert!(area > 0.0, "faces run counterclockwise");
            let (x, y) = ((by * a - ay * b) / area, (ax * b - bx * a) / area);
            for [px, py, _] in surface.vertices().map(|vertex| coordinates.offset(corners[0], vertex)) {
                assert!((px - x).hypot(py - y) > x.hypot(y) - 1e-9);
            }
        }
    }
}

#[test]
fn surfaces_are_simple_triangulations_from_the_least_size_up() {
    for options in ["fat", "thin", "fat orientable=false", "thin orientable=false"] {
        let orientable = !options.ends_with("false");
        for genus in (usize::from(!orientable)..20).chain([64, 300]) {
            let line = |vertices: usize| format!("surface genus={genus} handles={options} vertices={vertices}");
            let least = least_vertices(&format!("surface genus={genus} handles={options}"));
            for vertices in [least, least + 1, 3 * least, 13 * least.min(400)] {
                let surface = make(&line(vertices), genus as u64).surface;
                assert_eq!((topology(&surface), surface.vertex_count()), ((genus, orientable, 0), vertices));
                assert!(is_simple(&surface) && face_sizes(&surface)[0] == 3, "{}", line(vertices));
            }
        }
    }
}

/// The darts of a breadth-first tree that takes only `open` darts.
fn breadth_first(surface: &Surface, root: Vertex, open: impl Fn(Dart) -> bool) -> Vec<Dart> {
    let (mut seen, mut tree) = (surface.vertex_map(false), Vec::new());
    let mut queue = std::collections::VecDeque::from([root]);
    seen[root] = true;
    while let Some(vertex) = queue.pop_front() {
        for &dart in surface.leaving(vertex) {
            if open(dart) && !std::mem::replace(&mut seen[surface.head(dart)], true) {
                queue.push_back(surface.head(dart));
                tree.push(dart);
            }
        }
    }
    tree
}

/// The fewest edges in a non-separating cycle. Each meets the fundamental cycle of a leftover edge.
fn shortest_non_separating_cycle(surface: &Surface) -> usize {
    use cotree_algorithms::surface::{Holes, Signatures, TreeCotree};
    let decompose = |tree: &[Dart]| {
        let mut parent = surface.vertex_map(None);
        tree.iter().for_each(|&dart| parent[surface.head(dart)] = Some(dart));
        TreeCotree::with_tree(surface, |vertex| parent[vertex], None, Holes::Filled)
    };
    let basis = decompose(&breadth_first(surface, Vertex::new(0), |_| true));
    let signatures = Signatures::new(surface, &basis);
    let bits: Vec<u64> = surface.edges().map(|edge| signatures.support(edge).map(|i| 1 << i).sum()).collect();
    let cycles = basis.leftover().iter().flat_map(|edge| basis.fundamental_cycle(surface, edge.forward()));
    let roots: std::collections::BTreeSet<Vertex> = cycles.map(|dart| surface.tail(dart)).collect();
    let through = |root| {
        let mut reach = surface.vertex_map((0, 0));
        for dart in breadth_first(surface, root, |_| true) {
            let (depth, class) = reach[surface.tail(dart)];
            reach[surface.head(dart)] = (depth + 1, class ^ bits[dart.edge().index()]);
        }
        let closed =
            surface.edges().map(|edge| (edge.darts().map(|dart| reach[surface.tail(dart)]), bits[edge.index()]));
        closed.filter(|([a, b], class)| a.1 ^ b.1 != *class).map(|([a, b], _)| a.0 + b.0 + 1).min().unwrap()
    };
    roots.into_iter().map(through).min().unwrap()
}

#[test]
fn fat_handles_have_no_cycle_much_shorter_than_the_root_of_n_over_g() {
    for (genus, vertices) in [(1, 400), (1, 6400), (4, 400), (4, 6400), (16, 3200)] {
        let root = (f64::from(vertices) / f64::from(genus)).sqrt();
        for orientable in [true, false] {
            let line = format!("surface genus={genus} vertices={vertices} orientable={orientable}");
            let ratio = shortest_non_separating_cycle(&make(&line, 1).surface) as f64 / root;
            assert!((0.25..1.0).contains(&ratio), "{line}: {ratio}");
            assert_eq!(shortest_non_separating_cycle(&make(&format!("{line} handles=thin"), 1).surface), 3);
        }
    }
}

#[test]
fn random_triangulations_have_the_degrees_of_their_model() {
    // In a Poisson-Delaunay triangulation 29.5% of the vertices have degree 6, and 1.1% degree 3. In a
    // uniform one the shares are 11.7% and 21.1%.
    let share = |line: &str, degree: usize| {
        let surface = make(&format!("{line} vertices=20000"), 2).surface;
        surface.vertices().filter(|&vertex| surface.leaving(vertex).len() == degree).count() as f64 / 20_000.0
    };
    for line in ["torus", "surface genus=0", "surface genus=9", "surface genus=3 orientable=false"] {
        assert!((0.27..0.35).contains(&share(line, 6)) && (0.003..0.02).contains(&share(line, 3)), "{line}");
    }
    assert!(
        (share("torus model=flips", 6) - 0.117).abs() < 0.01 && (share("torus model=flips", 3) - 0.211).abs() < 0.01
    );
}

#[test]
fn neighbours_have_nearby_numbers() {
    for family in ["grid", "torus", "torus model=flips", "surface genus=5", "roads"] {
        let surface = make(&format!("{family} vertices=20000"), 0).surface;
        let ends = |edge: cotree_algorithms::Edge| edge.darts().map(|dart| surface.tail(dart).index());
        let near = surface.edges().map(ends).filter(|[a, b]| a.abs_diff(*b) <= 256).count();
        assert!(near * 10 > surface.edge_count() * 7, "{family}: {near} of {}", surface.edge_count());
        let drift =
            |edge: cotree_algorithms::Edge| ends(edge)[0].abs_diff(edge.index() * 20_000 / surface.edge_count());
        assert!(surface.edges().filter(|&edge| drift(edge) <= 512).count() * 10 > surface.edge_count() * 8, "{family}");
    }
}

#[test]
fn roads_are_strongly_connected_with_one_handle_for_each_overpass() {
    let small = (4..120).map(|vertices| (vertices, 0, "one_way=1 chains=0.3"));
    for (vertices, overpasses, more) in small.chain([(50, 0, "chains=1"), (3000, 120, ""), (20_000, 20, "")]) {
        let instance = make(&format!("roads vertices={vertices} overpasses={overpasses} {more}"), vertices as u64);
        let (surface, weights) = (&instance.surface, instance.weights.unwrap().values);
        assert_eq!((topology(surface), surface.vertex_count()), ((overpasses, true, 0), vertices));
        assert_eq!(breadth_first(surface, Vertex::new(0), |dart| weights.get(dart).is_some()).len(), vertices - 1);
        assert_eq!(
            breadth_first(surface, Vertex::new(0), |dart| weights.get(dart.rev()).is_some()).len(),
            vertices - 1
        );
        assert!(weights.check_lengths(surface).unwrap().min > 0);
        if vertices == 20_000 {
            let degrees: Vec<usize> = surface.vertices().map(|vertex| surface.leaving(vertex).len()).collect();
            assert!(degrees.iter().filter(|degree| (2..=4).contains(*degree)).count() > 19_000);
            assert!(degrees.iter().filter(|&&degree| degree == 2).count() > 12_000);
            assert!((1000..2500).contains(&weights.iter().filter(Option::is_none).count()));
        }
    }
}
