//! A seed gives the instance that it gave in release 0.1.0.

use cotree_generators::formats;

use super::make;

#[test]
fn instances_are_as_released() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("instance.emb");
    for (line, released) in [
        ("grid diagonals=random topology=klein weights=funnel", 0xbe8a50d4e6a2587a),
        ("torus model=flips corners=auto weights=uniform", 0xd1785c1d8e7f1943),
        ("torus weights=euclidean pairs=3 demands=2 circulation=true", 0x1dc873e5cdbb2e5f),
        ("surface genus=3 corners=auto weights=euclidean", 0x37cc17dbba88ba0c),
        ("surface genus=5 handles=thin weights=asymmetric", 0x9930ed5f97e30190),
        ("surface genus=2 orientable=false weights=zero-heavy", 0xb2b36777c5773c35),
        ("surface genus=2 orientable=false handles=thin", 0x81964b9264019bdb),
        ("roads overpasses=3", 0x28bed2075fc22afa),
        ("image", 0xc7ebc1db407b7cbf),
        ("sorting", 0xd67e808781d5eed7),
        ("vortex", 0xf579c17acca31940),
    ] {
        formats::write(&make(line, 7), &path).unwrap();
        // FNV-1a.
        let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        assert_eq!(std::fs::read(&path).unwrap().into_iter().fold(0xcbf2_9ce4_8422_2325, mix), released, "{line}");
    }
}
