//! Families that another crate defines.

use cotree_algorithms::{Surface, Vertex};
use cotree_generators::Instance;
use cotree_generators::embedding::embed;
use cotree_generators::families::{Family, GenerateError, Kind, Parameter, Parameters, Request, generate};

const KEYS: &[Parameter] = &[Parameter::optional("extra", Kind::Count(0, 9), "More vertices")];
const RING: Family = Family::new("ring", "A cycle", KEYS, ring).with_check(|request| match request.vertices() {
    13 => Err(GenerateError::new("13 is unlucky")),
    _ => Ok(()),
});

fn ring(request: &Request) -> Result<Instance, GenerateError> {
    let count = request.vertices() + request.value::<usize>("extra")? + request.seed() as usize;
    let edges: Vec<_> = (0..count).map(|i| (Vertex::new(i), Vertex::new((i + 1) % count))).collect();
    Ok(embed(count, &edges, None).unwrap())
}

fn attempt(family: &Family, keys: &[(&str, &str)]) -> Result<Instance, GenerateError> {
    let mut parameters = Parameters::default();
    keys.iter().try_for_each(|(key, value)| parameters.set(family, key, value))?;
    generate(family, &parameters, 2)
}

#[test]
fn a_family_of_ones_own_takes_the_shared_keys() {
    let family = Family::find_among(&[&RING], "ring").unwrap();
    let instance =
        attempt(family, &[("vertices", "10"), ("extra", "3"), ("weights", "uniform"), ("pairs", "2")]).unwrap();
    assert_eq!((instance.surface.vertex_count(), instance.pairs.len()), (15, 2));
    assert!(instance.terminals.is_some() && instance.weights.unwrap().values.iter().any(|weight| weight > Some(1)));
}

#[test]
fn its_faults_are_errors() {
    const EMPTY: Family =
        Family::new("empty", "", &[], |_| Ok(Instance::new(Surface::from_rotations(&[vec![]]).unwrap())));
    const CLASH: Family = Family::new("clash", "", &[Parameter::new("zeros", Kind::Flag, "true", "")], ring);
    for (family, keys, words) in [
        (&RING, &[][..], "needs a value for extra"),
        (&RING, &[("vertices", "13")], "unlucky"),
        (&EMPTY, &[("corners", "5")], "no edges"),
        (&CLASH, &[], "every family takes already"),
    ] {
        let error = attempt(family, keys).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}
