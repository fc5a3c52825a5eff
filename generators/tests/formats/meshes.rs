//! Mesh formats, and the repairs.

use crate::{Folder, census, edges, gzip, read, repairs, sample};

const POINTS: [[f32; 3]; 5] = [[0., 0., 0.], [2.5, 0., 0.], [2.5, 2.5, 0.], [0., 2.5, 0.], [1.25, 1.25, 1500.]];
const FACES: [&[i32]; 5] = [&[3, 2, 1, 0], &[0, 1, 4], &[1, 2, 4], &[2, 3, 4], &[3, 0, 4]];

/// The sample pyramid in binary PLY.
pub fn binary_ply(order: &str) -> Vec<u8> {
    let header = "element vertex 5\nproperty float x\nproperty float y\nproperty float z\n\
                  element face 5\nproperty list uchar int vertex_index\nend_header\n";
    let mut bytes = format!("ply\nformat binary_{order}_endian 1.0\n{header}").into_bytes();
    let word = |bits: u32| if order == "big" { bits.to_be_bytes() } else { bits.to_le_bytes() };
    bytes.extend(POINTS.as_flattened().iter().flat_map(|value| word(value.to_bits())));
    for face in FACES {
        bytes.push(face.len() as u8);
        bytes.extend(face.iter().flat_map(|&corner| word(corner as u32)));
    }
    bytes
}

/// The sample pyramid in binary OFF.
pub fn binary_off() -> Vec<u8> {
    let points = POINTS.as_flattened().iter().map(|value| value.to_bits() as i32);
    let faces = FACES.iter().flat_map(|face| [&[face.len() as i32], *face, &[0]].concat());
    b"OFF BINARY\n"
        .iter()
        .copied()
        .chain([5, 5, 0].into_iter().chain(points).chain(faces).flat_map(i32::to_be_bytes))
        .collect()
}

/// The sample square in binary STL, with a header that looks like text.
pub fn binary_stl() -> Vec<u8> {
    let mut bytes = [format!("{:80}", "solid square").as_bytes(), &[2, 0, 0, 0]].concat();
    for triangle in [[0, 0, 1, 2], [0, 0, 2, 3]] {
        bytes.extend(triangle.into_iter().flat_map(|corner| POINTS[corner]).flat_map(f32::to_le_bytes).chain([0; 2]));
    }
    bytes
}

/// OBJ with `count` distinct points and faces such as "1 2 3, 3 2 4".
fn obj(count: usize, faces: &str) -> String {
    let points = (0..count).map(|x| format!("v {x} {} 0\n", x * x));
    points.chain(faces.split(',').map(|face| format!("f {face}\n"))).collect()
}

#[test]
fn every_format_gives_the_same_pyramid() {
    let pyramid = sample("pyramid.off");
    assert_eq!(census(&pyramid), [5, 8, 5, 0, 1, 0]);
    let binary = [read("a.ply", binary_ply("big")), read("a", binary_ply("little")), read("a.off", binary_off())];
    for other in binary.into_iter().chain([sample("pyramid.ply")]) {
        assert_eq!(other, pyramid);
    }
    let from_obj = sample("pyramid.obj");
    assert_eq!((from_obj.surface, from_obj.coordinates), (pyramid.surface, pyramid.coordinates));
}

#[test]
fn stl_is_welded_in_both_forms() {
    let square = sample("square.stl");
    assert_eq!(census(&square), [4, 5, 3, 1, 1, 0]);
    for (name, bytes) in [("a.STL", binary_stl()), ("a", binary_stl()), ("a.stl.gz", gzip(binary_stl()))] {
        assert_eq!(read(name, bytes), square, "{name}");
    }
}

#[test]
fn off_headers_vary() {
    let triangle = read("a.off", "OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n");
    for text in [
        "3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2 0.5 0.5 0.5\n",
        "OFF3 1 3\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n0 1\n1 2\n2 0\n",
        "CNOFF 3 1 0\n0 0 0 0 0 1 9 9 9 9\n1 0 0 0 0 1 9 9 9 9\n0 1 0 0 0 1 9 9 9 9\n3 0 1 2\n",
        "nOFF\n2\n3 1 0\n0 0\n1 0\n0 1\n3 0 1 2\n",
        "4OFF\n3 1 0\n0 0 0 2\n2 0 0 2\n0 4 0 4\n3 0 1 2\n",
    ] {
        assert_eq!(read("a.off", text), triangle, "{text}");
    }
}

#[test]
fn triangle_strips_alternate_and_restart() {
    let header = "ply\nformat ascii 1.0\nelement vertex 7\nproperty float x\nproperty float y\n\
                  element tristrips 1\nproperty list int int vertex_indices\nend_header\n";
    let strips = read("a.ply", format!("{header}0 0\n0 1\n1 0\n1 1\n5 0\n5 1\n6 0\n9 0 1 2 3 3 -1 4 5 6\n"));
    assert_eq!((census(&strips), repairs(&strips)), ([7, 8, 5, 2, 2, 0], vec![]));
}

#[test]
fn defects_are_mended_and_vertices_keep_their_numbers() {
    let mesh = read("a.obj", obj(8, "2 3 4, 2 3 5 5, 4 6 7, 1 1 8"));
    let expected = [
        ("degenerate-faces", 1),
        ("repeated-corners", 1),
        ("unused-vertices", 2),
        ("clashing-winding", 1),
        ("pinched-vertices", 1),
    ];
    assert_eq!(repairs(&mesh), expected);
    assert_eq!(census(&mesh), [7, 8, 5, 2, 2, 0]);
    assert_eq!(
        Vec::from_iter(mesh.surface.vertices().map(|vertex| mesh.name(vertex))),
        ["2", "3", "4", "5", "6", "7", "9"]
    );
    assert!(mesh.surface.is_orientable() && edges(&mesh)[5].starts_with("9 6 "));
}

#[test]
fn a_moebius_band_is_recognised() {
    let band = read("a.obj", obj(5, "1 2 3, 2 3 4, 3 4 5, 4 5 1, 5 1 2"));
    assert_eq!((census(&band), band.surface.is_orientable()), ([5, 10, 6, 1, 1, 1], false));
}

#[test]
fn non_manifold_edges_need_leave_to_be_repaired() {
    let tetrahedra = obj(6, "1 2 3, 2 1 4, 3 2 4, 1 3 4, 1 2 5, 2 1 6, 5 2 6, 1 5 6");
    Folder::new().refuses(
        "a.obj",
        &tetrahedra,
        "a.obj:7: the mesh has 1 non-manifold edge, where more than two faces meet; the first joins vertices 1 and 2",
    );
    let apart = Folder::with(|options| options.repair = true).read("a.obj", &tetrahedra).unwrap();
    assert_eq!(
        (census(&apart), repairs(&apart)),
        ([8, 12, 8, 0, 2, 0], vec![("non-manifold-edges", 1), ("pinched-vertices", 2)])
    );
}

#[test]
fn seams_are_pointed_out_and_welded_on_request() {
    // A torus whose last row and column repeat the first, up to the rounding of sines.
    let angle = |step: usize| step as f64 * std::f64::consts::TAU / 4.0;
    let point = |at: usize| {
        let (around, radius) = (angle(at / 5), 3.0 + angle(at % 5).cos());
        format!("v {} {} {}\n", radius * around.cos(), radius * around.sin(), angle(at % 5).sin())
    };
    let quad = |at: usize| format!("f {} {} {} {}\n", at + 1, at + 2, at + 7, at + 6);
    let text: String = (0..25).map(point).chain((0..20).filter(|at| at % 5 < 4).map(quad)).collect();
    let open = read("a.obj", &text);
    assert_eq!((census(&open), repairs(&open)), ([25, 40, 17, 1, 1, 0], vec![("coincident-vertices", 9)]));
    let closed = Folder::with(|options| options.weld = true).read("a.obj", &text).unwrap();
    assert_eq!((census(&closed), repairs(&closed)), ([16, 32, 16, 0, 1, 1], vec![("welded-vertices", 9)]));
}

#[test]
fn free_forms_and_other_names_give_the_same_mesh() {
    let pyramid = sample("pyramid.off");
    let words = "5 5 8 0 0 0 2.5 0 0 2.5 2.5 0 0 2.5 0 1.25 1.25 1500 4 3 2 1 0 3 0 1 4 3 1 2 4 3 2 3 4 3 3 0 4";
    for text in [
        format!("OFF {words}"),
        format!("OFF\n{}", words.replace(' ', "\n")),
        format!("OFF\n{}", words.replace(" 0 2.5 2.5", "\n0 2.5 2.5")),
    ] {
        assert_eq!(read("a.off", &text), pyramid, "{text}");
    }
    let ply = crate::sample_text("pyramid.ply");
    assert_eq!(
        read(
            "a.ply",
            ply.replace("vertex_indices", "corners").replace("vertex_index", "corners").replace(" int ", " int64 ")
        ),
        pyramid
    );
    let curved = read("a.obj", obj(3, "1 2 3") + "vn 0 0 1\ncstype bezier\nsurf 0 1 0 1 1 2 3\nl 1 2\nl 2 3\n");
    assert_eq!(repairs(&curved), [("skipped-elements", 1), ("skipped-elements", 2)]);
}
