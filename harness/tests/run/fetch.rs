//! Inputs with an address: `fetch` against a server on loopback, and `reproduce` of a folder without its copies.

use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use super::{cells, fails, rows, with};
use crate::common::Sandbox;

const EDGES: &str = "0 0 1 2\n1 1 2 3\n";
const NODES: &str = "0 0 0\n1 1 0\n2 1 1\n";

/// Serves the two files, and some faults. Gives its address, and the number of requests so far.
fn server() -> (String, Arc<AtomicUsize>) {
    let (listener, requests) = (TcpListener::bind("127.0.0.1:0").unwrap(), Arc::new(AtomicUsize::new(0)));
    let (address, count) = (format!("http://{}", listener.local_addr().unwrap()), requests.clone());
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let head: Vec<String> =
                BufReader::new(&stream).lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
            count.fetch_add(1, SeqCst);
            let whole = |body: &str| format!("200 OK\r\nContent-Length: {}\r\n\r\n{body}", body.len());
            let reply = match head[0].split(' ').nth(1).unwrap() {
                "/town.cedge" => whole(EDGES),
                "/town.cnode?raw=1" => whole(NODES),
                "/moved/town.cedge" => {
                    "302 Found\r\nLocation: /town.cedge\r\nConnection: close\r\nContent-Length: 0\r\n\r\n".to_owned()
                }
                "/other/town.cedge" => whole(NODES),
                "/cut/town.cedge" => format!("200 OK\r\nContent-Length: 99\r\n\r\n{EDGES}"),
                "/long/town.cedge" => format!("200 OK\r\n\r\n{}", EDGES.repeat(1000)),
                _ => "404 Not Found\r\nContent-Length: 0\r\n\r\n".to_owned(),
            };
            let _ = write!(stream, "HTTP/1.1 {reply}");
        }
    });
    (address, requests)
}

fn hash(text: &str) -> String {
    blake3::hash(text.as_bytes()).to_string()
}

fn experiment(instances: &str) -> Sandbox {
    with(&format!("problem = \"shortest-paths\"\n[[instances]]\n{instances}\n[[variants]]\n"))
}

fn town(address: &str) -> Sandbox {
    let companion = format!("{{ url = \"{address}/town.cnode?raw=1\", blake3 = \"{}\" }}", hash(NODES));
    let url = format!("{address}/moved/town.cedge");
    experiment(&format!(
        "files = [{{ path = \"town.cedge\", url = \"{url}\", blake3 = \"{}\", companion = {companion} }}]",
        hash(EDGES)
    ))
}

#[test]
fn only_fetch_uses_the_network_and_only_once() {
    let (address, requests) = server();
    let sandbox = town(&address);
    sandbox.refuses("run e.toml", "`cotree fetch`");
    assert_eq!(requests.load(SeqCst), 0);
    assert!(sandbox.ok("fetch e.toml").contains("fetched town.cedge"));
    assert!(sandbox.ok("fetch e.toml").contains("in the cache already"));
    sandbox.ok("run e.toml");
    assert_eq!(cells(&rows(&sandbox, "results/e"), &["file", "value"]), ["town.cedge 7"]);
    assert!(sandbox.read("results/e/manifest.json").contains("town.cnode"));
    assert_eq!(requests.load(SeqCst), 3);

    sandbox.write(&format!(".cache/{}/town.cedge", hash(EDGES)), "damaged");
    sandbox.refuses("run e.toml", "`cotree fetch`");
    assert!(sandbox.ok("fetch e.toml").contains("fetched town.cedge"));
}

#[test]
fn a_bad_download_leaves_nothing() {
    let (address, _) = server();
    let cases = [
        ("other/", "", 2, hash(NODES)),
        ("cut/", "", 1, "cannot download".to_owned()),
        ("absent/", "", 1, "404".to_owned()),
        ("long/", "--max-bytes 1KiB", 2, "--max-bytes".to_owned()),
        ("", "--max-bytes 5", 2, "--max-bytes".to_owned()),
    ];
    for (folder, flags, status, words) in cases {
        let sandbox = experiment(&format!("url = \"{address}/{folder}town.cedge\"\nblake3 = \"{}\"", hash(EDGES)));
        let outcome = sandbox.run(&format!("fetch e.toml {flags}"));
        assert!(outcome.status == Some(status) && outcome.stderr.contains(&words), "{folder}: {outcome:?}");
        assert_eq!(fs::read_dir(sandbox.path(".cache")).map_or(0, Iterator::count), 0);
    }
}

#[test]
fn a_failed_handshake_is_an_error() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("https://{}/town.cedge", listener.local_addr().unwrap());
    std::thread::spawn(move || listener.accept().unwrap().0.write_all(b"HTTP/1.1 400 Bad Request\r\n\r\n"));
    fails(
        &experiment(&format!("url = \"{url}\"\nblake3 = \"{}\"", hash(EDGES))),
        "fetch e.toml",
        "cannot download https://",
    );
}

#[test]
fn an_address_is_checked_with_its_line() {
    let sound = hash(EDGES);
    let cases = [
        ("url = \"http://127.0.0.1/a.off\"".to_owned(), "needs a blake3\n  ┌─ e.toml:3:7"),
        ("url = \"http://127.0.0.1/a.off\"\nblake3 = \"abc\"".to_owned(), "64 hexadecimal digits"),
        (format!("url = \"ftp://127.0.0.1/a.off\"\nblake3 = \"{sound}\""), "an http:// or https:// address"),
        (format!("url = \"http://127.0.0.1\"\nblake3 = \"{sound}\""), "has no name"),
        (format!("files = [\"a\", \"b\"]\nblake3 = \"{sound}\""), "is of one file"),
    ];
    for (instances, words) in cases {
        ["run e.toml", "fetch e.toml"].iter().for_each(|line| experiment(&instances).refuses(line, words));
    }
    let sandbox = experiment(&format!("files = [\"town.cedge\"]\nblake3 = \"{sound}\""));
    sandbox.write("town.cedge", "0 0 1 5\n");
    sandbox.refuses("run e.toml", "not the one named");
}

#[test]
fn reproduce_finds_an_input_by_its_hash_or_says_where_it_comes_from() {
    let (address, _) = server();
    let sandbox = town(&address);
    sandbox.ok("fetch e.toml");
    sandbox.write("town.cedge", EDGES);
    sandbox.ok("run e.toml");
    fs::remove_dir_all(sandbox.path("results/e/inputs")).unwrap();
    // The edges are where they were, and the nodes in the cache.
    fs::remove_dir_all(sandbox.path(format!(".cache/{}", hash(EDGES)))).unwrap();
    sandbox.ok("reproduce results/e");

    sandbox.write("town.cedge", "0 0 1 9\n1 1 2 3\n");
    sandbox.refuses("reproduce results/e", &format!("town.cedge; it comes from {address}/moved/town.cedge"));
    sandbox.write("data/deep/renamed", EDGES);
    assert!(sandbox.command("reproduce results/e").env("COTREE_DATA", "data").output().unwrap().status.success());
    sandbox.ok("fetch results/e");
    sandbox.ok("reproduce results/e");
    assert!(!sandbox.path("results/e/inputs").exists());

    let table = sandbox.read("results/e/records/000001.jsonl");
    sandbox.write("results/e/records/000001.jsonl", table.replace("\"value\":\"7", "\"value\":\"8"));
    fails(&sandbox, "reproduce results/e", "the value was 8");
}

#[test]
fn the_bundled_experiments_agree_on_every_address() {
    let mut known = BTreeMap::new();
    for bundled in cotree_experiments::BUNDLED {
        let table: toml::Table = bundled.text.parse().unwrap();
        let files =
            table["instances"].as_array().unwrap().iter().filter_map(|it| it.get("files")?.as_array()).flatten();
        for file in files.flat_map(|file| [Some(file), file.get("companion")]).flatten().filter(|file| file.is_table())
        {
            let address = (file["url"].to_string(), file["blake3"].to_string());
            assert_eq!(*known.entry(file["path"].to_string()).or_insert(address.clone()), address, "{}", bundled.name);
        }
    }
    assert!(known.len() > 20);
}
