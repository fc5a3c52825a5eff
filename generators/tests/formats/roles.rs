//! Each problem gets the numbers of its role.

use cotree_generators::formats;
use cotree_generators::{Instance, Role, WeightSource};

use crate::{Folder, edges, read, repairs, sample, sample_text, warning};

/// Where the weights for `role` come from, and those of the darts that are present.
fn seen(instance: &Instance, role: Role) -> String {
    let chosen = instance.weights_for(role, None).unwrap();
    let show =
        |units| if units == Instance::UNLIMITED { "inf".into() } else { chosen.weights.decimal(units).to_string() };
    format!("{}: {}", chosen.origin, Vec::from_iter(chosen.weights.values.iter().flatten().map(show)).join(" "))
}

fn refusal(instance: &Instance, role: Role) -> String {
    instance.weights_for(role, None).unwrap_err().to_string()
}

fn doubts(instance: &Instance, role: Role) -> String {
    instance.weights_for(role, None).unwrap().warnings.join("\n")
}

fn arcs(header: &str, rows: &str) -> Instance {
    Folder::with(|options| options.directed = true).read("a.csv", format!("source,target,{header}\n{rows}\n")).unwrap()
}

#[test]
fn each_role_has_its_own_attribute() {
    let pipes = sample("pipes.graphml");
    assert_eq!(seen(&pipes, Role::Length), "length: 70 80 90");
    assert_eq!(seen(&pipes, Role::Cost), "cost: 2 4 1");
    assert_eq!(seen(&pipes, Role::Capacity), "capacity: inf 1.5 2.25");
    assert!(doubts(&pipes, Role::Capacity).contains("lower bounds") && pipes.repairs.is_empty());
    assert_eq!(pipes.demands.unwrap().values.as_slice(), [-3, 0, 3]);
    assert_eq!(pipes.lower_bounds.unwrap().values.as_slice(), [1, 0, 0, 0, 0, 0]);
    assert_eq!(seen(&sample("ship.min"), Role::Capacity), "capacity: 2 5 9");
    assert_eq!(seen(&sample("falls_net.tntp"), Role::Capacity), "Capacity: 2500.5 2400 90");
    assert_eq!(seen(&sample("falls_net.tntp"), Role::Length), "Length: 6 6 4");
    assert_eq!(seen(&sample("lanes.edgelist"), Role::Capacity), "capacity: 7 7 inf inf inf inf");
}

#[test]
fn paths_take_a_capacity_only_where_there_is_nothing_else() {
    for name in ["time", "travel_time", "dist", "free_flow_time", "length_km", "minutes"] {
        let both = arcs(&format!("capacity,{name}"), "1,2,900,4");
        assert_eq!(
            (seen(&both, Role::Length), seen(&both, Role::Capacity)),
            (format!("{name}: 4"), "capacity: 900".into())
        );
    }
    let alone = arcs("capacity,slope", "1,2,900,4");
    assert_eq!((seen(&alone, Role::Length).as_str(), &alone.capacities), ("capacity: 900", &None));
    assert!(doubts(&alone, Role::Length).contains("slope") && refusal(&alone, Role::Cost).contains("no costs"));
    assert!(
        doubts(&arcs("length,bandwidth", "1,2,3,4"), Role::Capacity)
            .contains("--capacity-column takes one of bandwidth")
    );
}

#[test]
fn a_column_that_is_asked_for_wins() {
    let table = "u,v,capacity,lanes,toll\n1,2,900,2,5\n";
    let mut folder = Folder::with(|options| options.weight_column = Some("toll".into()));
    assert_eq!(seen(&folder.read("a.csv", table).unwrap(), Role::Capacity), "toll: 5 5");
    folder.options.capacity_column = Some("lanes".into());
    let both = folder.read("a.csv", table).unwrap();
    assert_eq!([Role::Cost, Role::Capacity].map(|role| seen(&both, role)), ["toll: 5 5", "lanes: 2 2"]);
    folder.refuses(
        "a.csv",
        "u,v,toll\n1,2,3\n",
        "a.csv:1: there is no column \"lanes\" for the capacities, among toll",
    );
}

#[test]
fn no_limit_rounds_nothing() {
    for none in ["", "NA", "nan", "inf", "Infinity", "9223372036854775807", "9.223372036854776e+18"] {
        for table in [
            arcs("capacity", &format!("1,2,{none}\n2,3,0.25")),
            arcs("cost,capacity", &format!("1,2,1,{none}\n2,3,1,0.25")),
        ] {
            assert_eq!(
                (seen(&table, Role::Capacity).as_str(), repairs(&table)),
                ("capacity: inf 0.25", vec![]),
                "{none}"
            );
        }
    }
    let dimacs = read("a.max", "p max 3 2\nn 1 s\nn 3 t\na 1 2 inf\na 2 3 0.4\n");
    assert_eq!(seen(&dimacs, Role::Capacity), "capacity: inf 0.4");
    assert!(refusal(&arcs("weight", "1,2,3\n2,3,inf"), Role::Length).contains("a.csv:3: the weight is unlimited"));
}

#[test]
fn a_fault_in_another_role_waits_for_the_problem_that_asks() {
    let table = arcs("length,capacity", "1,2,3,high");
    assert_eq!(seen(&table, Role::Length), "length: 3");
    assert!(refusal(&table, Role::Capacity).contains("a.csv:2: the capacity \"high\" is not a number"));
    let two_way = read("a.csv", "u,v,cost,lower,upper\n1,2,3,1,5\n");
    assert!(refusal(&two_way, Role::Cost).contains("a.csv:2: an edge that runs both ways cannot have a lower bound"));
    let weighted = read("a.stp", sample_text("tree.stp").replace("EOF", "SECTION NodeWeights\nNW 3\nEND\nEOF"));
    assert!(refusal(&weighted, Role::Connection).contains("NodeWeights") && warning(&weighted).contains("NodeWeights"));
    assert_eq!(edges(&weighted), edges(&sample("tree.stp")));
}

#[test]
fn a_missing_cost_is_zero_and_demands_may_come_from_a_table_of_nodes() {
    let folder = Folder::with(|options| options.directed = true);
    folder.put("nodes.csv", "id,supply\nt,-2.5\ns,2.5\n");
    let network = folder.read("edges.csv", "from,to,weight,capacity\ns,m,,4\nm,t,6,5\n").unwrap();
    assert_eq!([Role::Length, Role::Cost].map(|role| seen(&network, role)), ["weight: 1 6", "weight: 0 6"]);
    assert_eq!(network.demands.unwrap().values.as_slice(), [25, -25, 0]);
}

#[test]
fn a_reverse_column_goes_with_its_own_forward_column() {
    assert_eq!(edges(&read("a.csv", "source,target,length,cost,reverse_cost\n1,2,400,30,35\n")), ["1 2 30 35"]);
    let stray = read("a.csv", "source,target,length,reverse_cost\n1,2,400,35\n");
    assert!(edges(&stray) == ["1 2 400 400"] && warning(&stray).contains("reverse_cost"));
    let routing = "source,target,length,cost,reverse_cost\n1,2,7,3,-3\n2,3,8,-0.5,4\n3,4,9,-1,-1\n";
    assert_eq!(
        (edges(&read("a.csv", routing)), repairs(&read("a.csv", routing))),
        (vec!["1 2 3 -".into(), "3 2 4 -".into()], vec![("closed-edges", 1)])
    );
    let by_length = Folder::with(|options| options.weight_column = Some("length".into())).read("a.csv", routing);
    assert_eq!(edges(&by_length.unwrap()), ["1 2 7 -", "3 2 8 -"]);
    let pipes = read("a.csv", "source,target,length,capacity,reverse_capacity\n1,2,7,30,20\n");
    assert_eq!([Role::Length, Role::Capacity].map(|role| seen(&pipes, role)), ["length: 7 7", "capacity: 30 20"]);
}

#[test]
fn degrees_are_no_lengths() {
    let folder = Folder::new();
    for (axes, points, is_warned) in
        [("lon,lat", "0,0\nb,1,0", true), ("x,y", "11.5,48.1\nb,11.6,48.2", true), ("x,y", "0.1,0.2\nb,0.9,0.7", false)]
    {
        folder.put("nodes.csv", format!("id,{axes}\na,{points}\n"));
        let map = folder.read("edges.csv", "from,to,oneway\na,b,yes\n").unwrap();
        assert_eq!(doubts(&map, Role::Length).contains("--weights geodesic"), is_warned, "{axes} {points}");
    }
    // A quarter of a meridian, and of the equator across the date line.
    for points in ["10,0\nb,10,90", "135,0\nb,-135,0"] {
        folder.put("nodes.csv", format!("id,lon,lat\na,{points}\n"));
        let map = folder.read("edges.csv", "from,to\na,b\n").unwrap();
        let chosen = map.weights_for(Role::Length, Some(WeightSource::Geodesic)).unwrap();
        let metres = chosen.weights.decimal(chosen.weights.values.iter().flatten().next().unwrap()).to_f64();
        assert!((metres - 6_371_009.0 * std::f64::consts::FRAC_PI_2).abs() < 0.01 && chosen.warnings.is_empty());
    }
    folder.put("nodes.csv", "id,x,y\na,500000,5\nb,1,1\n");
    assert!(folder.read("edges.csv", "from,to\na,b\n").unwrap().weights_from(Some(WeightSource::Geodesic)).is_err());
}

#[test]
fn writers_carry_the_roles() {
    let (pipes, folder) = (sample("pipes.graphml"), Folder::new());
    assert_eq!(folder.copy(&pipes, "a.graphml").as_ref(), Ok(&pipes));
    let min = folder.copy(&pipes, "a.min").unwrap();
    assert_eq!([Role::Cost, Role::Capacity].map(|role| seen(&min, role)), ["cost: 2 4 1", "capacity: inf 1.5 2.25"]);
    assert_eq!(min.lower_bounds, pipes.lower_bounds);
    let for_flows = folder.copy(&pipes.with_weights_for(Role::Capacity, None).unwrap(), "a.emb").unwrap();
    assert_eq!((seen(&for_flows, Role::Capacity).as_str(), for_flows.capacities), ("weight: inf 1.5 2.25", None));
}

#[test]
fn version_2_is_written_only_where_version_1_does_not_suffice() {
    let text = |instance: &Instance| {
        let folder = Folder::new();
        formats::write(instance, &folder.put("a.emb", "")).unwrap();
        std::fs::read_to_string(folder.folder.path().join("a.emb")).unwrap()
    };
    let second = sample("version-2.emb");
    assert_eq!([Role::Cost, Role::Capacity].map(|role| seen(&second, role)), ["cost: 2 4 5", "capacity: inf 1.5 2"]);
    assert_eq!(text(&second), sample_text("version-2.emb"));
    assert!(["ship.min", "flow.max"].iter().all(|name| text(&sample(name)).starts_with("p emb 1 ")));
    let first = sample("version-1.emb");
    assert!(
        seen(&first, Role::Capacity).starts_with("weight: 1.5 2")
            && doubts(&first, Role::Capacity).contains("cap records")
    );
}

#[test]
fn only_files_that_read_differently_are_revised() {
    for (text, for_paths, for_flows) in [
        ("u,v,length\n1,2,3\n", false, false),
        ("u,v,cost,reverse_cost\n1,2,3,-1\n", false, false),
        ("u,v,length,capacity\n1,2,3,4\n", false, true),
        ("u,v,time,capacity\n1,2,3,4\n", true, true),
        ("u,v,cost,reverse_cost\n1,2,3,-3\n", true, true),
        ("u,v,key,reversed,length\n1,2,0,False,3\n", true, true),
        ("# Directed graph\n1 2\n", true, true),
    ] {
        let revised = [Role::Length, Role::Capacity].map(|role| read("a.csv", text).revision(role, None).is_some());
        assert_eq!(revised, [for_paths, for_flows], "{text}");
    }
}
