//! What is written can be read back.

use cotree_generators::formats;
use cotree_generators::{Instance, Names};

use crate::{Folder, SAMPLES, census, edges, generated, read, sample, sample_text};

fn instances() -> impl Iterator<Item = Instance> {
    let shapes = [
        "grid",
        "grid topology=cylinder",
        "grid topology=klein",
        "torus",
        "surface genus=2",
        "surface genus=3 orientable=false",
    ];
    let weights = ["unit", "euclidean", "asymmetric", "zero-heavy"];
    shapes
        .into_iter()
        .flat_map(move |shape| weights.map(|weights| generated(&format!("{shape} vertices=200 weights={weights}"), 1)))
}

#[test]
fn version_1_stays_readable_and_is_written_as_it_was() {
    let (instance, folder) = (sample("version-1.emb"), Folder::new());
    assert_eq!((census(&instance), instance.surface.is_orientable()), ([4, 4, 2, 1, 2, 1], false));
    assert_eq!(edges(&instance), ["depot Rua São João 1.5 2", "Rua São João 7 3 -", "7 depot 0 0.25", "7 7 4 4"]);
    assert_eq!(instance.capacities.as_ref().unwrap().values.as_slice(), [50, 60, 70, 0, 10, 10, 0, 0]);
    let path = folder.put("copy.emb", "");
    assert_eq!(formats::write(&instance, &path), Ok(vec![]));
    assert!(std::fs::read_to_string(path).unwrap().lines().eq(sample_text("version-1.emb").lines().skip(2)));
}

#[test]
fn emb_holds_everything_exactly() {
    let folder = Folder::new();
    for mut instance in instances().chain(SAMPLES.map(sample)).chain([read("a.emb", "p emb 1 0 0")]) {
        instance.repairs.clear();
        assert_eq!(folder.copy(&instance, "a.emb").as_ref(), Ok(&instance));
        assert_eq!(folder.copy(&instance, "a.EMB.gz"), Ok(instance));
    }
}

#[test]
fn edited_weights_count_even_where_they_were_derived() {
    let text = |weight: u32| format!("p emb 1 2 1\ne 0 1 {weight} 5\nr 0 0\nr 1 1\nx 0 0 0\nx 1 3 4\nunweighted\n");
    assert_eq!(read("a.emb", text(5).replace("x 0 0 0\nx 1 3 4\n", "").replace('5', "1")).weights, None);
    assert_eq!(edges(&read("a.emb", text(6))), ["0 1 6 5"]);
}

#[test]
fn meshes_keep_the_topology() {
    let folder = Folder::new();
    for instance in instances() {
        for name in ["a.off", "a.obj"] {
            let copy = folder.copy(&instance, name).unwrap();
            assert_eq!(
                (census(&copy), copy.surface.is_orientable()),
                (census(&instance), instance.surface.is_orientable())
            );
        }
    }
    assert!(
        folder
            .copy(&sample("streets.graphml"), "a.off")
            .is_err_and(|error| error.to_string().contains("has a parallel edge"))
    );
}

#[test]
fn graphs_keep_their_edges_and_weights() {
    let samples = ["kite.gr", "streets.graphml", "pyramid.obj", "lone.graph"].map(sample);
    for mut instance in instances().take(8).chain(samples) {
        assert_eq!(edges(&Folder::new().copy(&instance, "a.graphml").unwrap()), edges(&instance));
        instance.names = Names::From(1);
        assert_eq!(edges(&Folder::new().copy(&instance, "a.gr.gz").unwrap()), edges(&instance));
    }
    for name in ["kite.gr", "flow.max", "ship.min", "city-edges.csv"] {
        assert_eq!(Folder::new().copy(&sample(name), &name.replace("csv", "graphml")), Ok(sample(name)));
    }
}

#[test]
fn a_writer_says_what_it_leaves_out() {
    let folder = Folder::new();
    let warnings = formats::write(&sample("flow.max"), &folder.put("a.gr", "")).unwrap();
    assert_eq!(warnings, [".gr leaves out the terminals; .emb keeps everything"]);
    folder.put("a.co", "");
    assert!(formats::write(&sample("flow.max"), &folder.put("a.max", "")).unwrap()[0].contains("a.co"));
    assert!(folder.copy(&sample("kite.gr"), "b.max").is_err() && folder.copy(&sample("kite.gr"), "b.png").is_err());
}
