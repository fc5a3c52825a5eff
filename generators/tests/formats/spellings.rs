//! However a file was saved, it gives the same instance as the clean one.

use cotree_generators::formats::{self, ReadOptions};

use crate::{Folder, SAMPLES, edges, gzip, read, repairs, sample, sample_path, sample_text};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| c as u8).collect()
}

#[test]
fn encodings_line_ends_and_compression_change_nothing() {
    let savers: [fn(&str) -> Vec<u8>; 10] = [
        |text| format!("\u{feff}{text}").into(),
        |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        |text| utf16(text, u16::to_le_bytes),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\n{}", text.replace('\n', "\n\n")).into(),
        |text| text.replace('\n', " \t\n").into(),
        |text| text.trim_end().into(),
        |text| gzip(text),
        |text| {
            [
                gzip(utf16(&format!("\u{feff}{}", &text[..3]), u16::to_le_bytes)),
                gzip(utf16(&text[3..], u16::to_le_bytes)),
            ]
            .concat()
        },
    ];
    for name in SAMPLES {
        for (number, save) in savers.iter().enumerate() {
            let folder = Folder::new();
            let copy = |path: &std::path::PathBuf| {
                let name = path.file_name().unwrap().to_str().unwrap();
                let name = if number % 2 == 0 { name.to_owned() } else { name.to_uppercase() };
                folder.put(&name, save(&std::fs::read_to_string(path).unwrap()))
            };
            let copies =
                Vec::from_iter(formats::files(&sample_path(name), &ReadOptions::default()).unwrap().iter().map(copy));
            assert_eq!(formats::read(&copies[0], &folder.options), Ok(sample(name)), "{name}, way {number}");
        }
    }
}

#[test]
fn keywords_may_be_in_either_case_and_the_content_tells_the_format() {
    for name in ["pyramid.off", "pyramid.obj", "pyramid.ply", "square.stl", "flow.max", "ship.min", "tree.stp"] {
        let text = sample_text(name);
        for text in [text.to_uppercase(), text.to_lowercase(), text.replace(' ', "\t")] {
            assert_eq!(read("data.txt", &text), sample(name), "{text}");
        }
    }
    assert_eq!(read("misnamed.obj", sample_text("pyramid.off")), sample("pyramid.off"));
}

#[test]
fn a_legacy_code_page_is_harmless_in_comments_and_noted_in_names() {
    assert_eq!(read("a.obj", latin1(&format!("# Größe\n{}", sample_text("pyramid.obj")))), sample("pyramid.obj"));
    assert_eq!(read("a.graphml", latin1(&sample_text("streets.graphml"))), sample("streets.graphml"));
    let declared =
        "<?xml version='1.0' encoding='ISO-8859-1'?><graphml><graph><edge source='é' target='ü'/></graph></graphml>";
    assert_eq!(edges(&read("a.graphml", latin1(declared))), ["é ü 1 1"]);
    Folder::new().refuses(
        "a.graphml",
        latin1(&declared.replace("ISO-8859-1", "UTF-8")),
        "not in the declared encoding",
    );
    let table = read("a.csv", latin1("source,target\nKöln,Bonn\n"));
    assert_eq!((edges(&table), repairs(&table)), (vec!["Köln Bonn 1 1".into()], vec![("legacy-encoding", 1)]));
}

#[test]
fn tables_come_in_many_dialects() {
    let clean = read("a.csv", "source,target,weight\n1,2,0.5\n2,3,1234.5\n");
    for text in [
        "Source;Target;Weight\n1;2;0,5\n2;3;1234,5\n",
        "Roads, as of May; draft\n\nsource;target;weight;\n1;2;0,5;\n;;;\n2;3;1.234,5;\n",
        "sep=|\nweight (km)|TO|FROM\n0.5|2|1\n1 234.5|3|2\n",
        "\"u\"\t\"v\"\t\"length\"\n\"1\"\t\"2\"\t\"0.5\"\n\"2\"\t\"3\"\t\"1,234.5\"\n",
        "# source target cost\n1  2  0.5\n# a remark\n2 3 1234.5\n",
        "1, 2, 0.5\n2, 3, 1234.5\n",
    ] {
        assert_eq!(read("a.csv", text), clean, "{text}");
    }
}

#[test]
fn an_ambiguous_number_is_never_guessed_in_silence() {
    let folder = Folder::new();
    folder.refuses("a.csv", "source,target,weight\n1,2,\"1,234\"\n", "a.csv:2: \"1,234\" is ambiguous");
    folder.refuses("a.csv", "source,target,weight\n1,2,1,5\n", "a.csv:2: the row has 4 cells where 3 are expected");
    folder.refuses(
        "a.csv",
        "source;target;weight\n1;2;0,5\n\n2;3;0.5\n",
        "a.csv:4: the weight \"0.5\" is not a number as",
    );
    folder.refuses("a.gr", "p sp 2 1\na 1 2 1,234\n", "a.gr:2: the length \"1,234\" is ambiguous");
    assert_eq!(edges(&read("a.csv", "source;target;weight\n1;2;1,234\n")), ["1 2 1.234 1.234"]);
    assert_eq!(repairs(&read("a.csv", "source;target;weight\n1;2;1.234\n")), [("ambiguous-numbers", 1)]);
}

#[test]
fn other_text_and_tables_get_the_same_treatment() {
    let folder = Folder::new();
    let text = formats::read_text(&folder.put("a.toml", utf16("\u{feff}a = 'é'\r\n", u16::to_le_bytes)));
    assert_eq!(text.unwrap(), "a = 'é'\n");
    let pairs = |text: &str| {
        let mut pairs = Vec::new();
        let keep = |pair: [&str; 2]| {
            pairs.push(pair.join(">"));
            if pair[0] == "9" { Err("no such vertex".into()) } else { Ok(()) }
        };
        formats::read_columns(&folder.put("p.csv", text), ["source", "target"], keep)
            .map(|()| pairs)
            .map_err(|error| error.line())
    };
    assert_eq!(pairs("1 2\n3 4\n"), Ok(vec!["1>2".into(), "3>4".into()]));
    assert_eq!(pairs("Title\nnote,target,source\nx,2,1\n"), Ok(vec!["1>2".into()]));
    assert_eq!(pairs("source,target\n1,2\n\n9,2\n"), Err(Some(4)));
    assert_eq!(pairs("sorce,target\n1,2\n"), Err(Some(1)));
}
