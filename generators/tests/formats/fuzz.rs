//! Seeded mutations of every sample. A reader may refuse them, but only cleanly.

use cotree_generators::formats::{self, ReadOptions};
use cotree_generators::{Instance, Role};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::graphs::PLANAR_CODE;
use crate::meshes::{binary_off, binary_ply, binary_stl};
use crate::{Folder, SAMPLES, gzip, sample_path};

const WORDS: &str = "0 1 2 3 4 -1 - 0.5 1,5 1,000 NaN inf 1e308 -1e308 1e-320 1e-400 255 65536 4294967295 4294967296 \
                     9223372036854775807 -9223372036854775808 99999999999999999999 % # \\ \" / é &amp; < > c e r END";

fn mutate(bytes: &mut Vec<u8>, rng: &mut ChaCha8Rng) {
    if bytes.is_empty() {
        return;
    }
    let at = rng.random_range(0..bytes.len());
    let around = |at: usize, is_end: fn(&u8) -> bool| {
        bytes[..at].iter().rposition(is_end).map_or(0, |end| end + 1)
            ..bytes[at..].iter().position(is_end).map_or(bytes.len(), |end| at + end)
    };
    let (word, line) = (around(at, |byte| b" \n,<>\"".contains(byte)), around(at, |&byte| byte == b'\n'));
    let other_line = around(rng.random_range(0..bytes.len()), |&byte| byte == b'\n');
    match rng.random_range(0..12) {
        0 => bytes[at] = rng.random(),
        1 => bytes[at] = rng.random_range(0..6),
        2 => bytes.truncate(at),
        3 => drop(bytes.remove(at)),
        4 => bytes.insert(at, *b"\n\r\t ,;-.0\0".choose(rng).unwrap()),
        5 => drop(bytes.drain(line)),
        6 => drop(bytes.splice(line.start..line.start, [&bytes[other_line], b"\n"].concat())),
        7 | 8 => drop(bytes.splice(word, [rng.random_range(b'0'..b'6')])),
        _ => drop(bytes.splice(word, Vec::from_iter(WORDS.split(' ')).choose(rng).unwrap().bytes())),
    }
}

/// What was accepted is a whole instance, which can be written in every format or is refused by it.
fn check(mut instance: Instance, folder: &Folder, rng: &mut ChaCha8Rng) {
    instance.surface.rotation_system().validate().unwrap();
    instance.repairs.clear();
    for role in [Role::Length, Role::Capacity, Role::Cost] {
        let chosen = instance.weights_for(role, None);
        assert!(chosen.iter().all(|chosen| chosen.weights.values.iter().len() == instance.surface.dart_count()));
    }
    assert_eq!(folder.copy(&instance, "copy.emb").as_ref(), Ok(&instance));
    let path = folder.put(["copy.off", "copy.obj", "copy.gr", "copy.min", "copy.graphml"].choose(rng).unwrap(), "");
    assert!(formats::write(&instance, &path).err().is_none_or(|error| !error.is_io()));
}

/// `COTREE_FUZZ_ROUNDS` makes a longer run of this.
#[test]
fn mutated_files_are_read_or_refused_but_never_crash() {
    let rounds = std::env::var("COTREE_FUZZ_ROUNDS").map_or(400, |rounds| rounds.parse().unwrap());
    let with_companion = |name: &str| {
        let load = |path: std::path::PathBuf| {
            (path.file_name().unwrap().to_str().unwrap().to_owned(), std::fs::read(path).unwrap())
        };
        Vec::from_iter(formats::files(&sample_path(name), &ReadOptions::default()).unwrap().into_iter().map(load))
    };
    let binary = [
        ("a.ply", binary_ply("big")),
        ("a.off", binary_off()),
        ("a.stl", binary_stl()),
        ("a.pc", PLANAR_CODE.into()),
        ("a.gz", gzip(PLANAR_CODE)),
    ];
    let inputs =
        SAMPLES.map(with_companion).into_iter().chain(binary.map(|(name, bytes)| vec![(name.to_owned(), bytes)]));
    for (seed, files) in (0..).zip(inputs) {
        let folder = Folder::with(|options| (options.repair, options.max_elements) = (true, Some(1000)));
        let (mut rng, mut refused) = (ChaCha8Rng::seed_from_u64(seed), 0);
        for _ in 0..rounds {
            let mut files = files.clone();
            for _ in 0..rng.random_range(1..4) {
                let which = rng.random_range(0..files.len());
                mutate(&mut files[which].1, &mut rng);
            }
            let paths = Vec::from_iter(files.iter().map(|(name, bytes)| folder.put(name, bytes)));
            if let Err(error) =
                formats::read_each(&paths[0], &folder.options, |instance| check(instance, &folder, &mut rng))
            {
                let message = error.to_string();
                assert!(
                    !error.is_io() && paths.iter().any(|path| message.starts_with(path.to_str().unwrap())),
                    "{message}"
                );
                assert!(!message.contains(char::is_control), "{message:?}");
                refused += 1;
            }
        }
        assert!(refused > rounds / 10, "{}: the mutations do too little", files[0].0);
    }
}
