//! Downloads inputs into the cache. Nothing else in cotree uses the network.

use std::fs;
use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::experiment::address::Address;
use crate::experiment::inputs::has_hash;
use crate::experiment::units::show_bytes;
use crate::failure::Failure;
use crate::system::tell;

/// A server that says nothing for this long is given up.
const PATIENCE: Duration = Duration::from_secs(60);

/// Where there is no terminal for a bar, a line tells the progress this often.
const LOG_INTERVAL: Duration = Duration::from_secs(10);

/// Makes sure that the cache has the file at `url`. Gives its place, and its size if it was downloaded now.
///
/// The file appears there whole and with the right hash, or not at all.
pub fn fetch(address: &Address, url: &str, most_bytes: u64) -> Result<(PathBuf, Option<u64>), Failure> {
    let no_cache =
        || Failure::Input(format!("there is no cache for {:?}\n  = set COTREE_CACHE to a folder", address.name));
    let place = address.cached().ok_or_else(no_cache)?;
    if has_hash(&place, &address.blake3) {
        return Ok((place, None));
    }
    let home = place.parent().expect("it lies in the folder of its hash");
    let cache = home.parent().expect("that lies in the cache");
    let failed = |cause: &dyn std::fmt::Display| Failure::Io(format!("cannot download {url}: {cause}"));
    let too_large =
        || Failure::Input(format!("{url} is larger than {}\n  = --max-bytes raises the limit", show_bytes(most_bytes)));

    // A program that has chosen a provider of its own keeps it.
    #[allow(
        deprecated,
        reason = "it lacks post-quantum key exchange, and what we fetch is public and checked by its hash"
    )]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let patience = Some(PATIENCE);
    let config =
        ureq::Agent::config_builder().timeout_resolve(patience).timeout_connect(patience).timeout_per_read(patience);
    let agent = config.user_agent(concat!("cotree/", env!("CARGO_PKG_VERSION"))).build().new_agent();
    let body = agent.get(url).call().map_err(|error| failed(&error))?.into_body();
    let length = body.content_length();
    if length.is_some_and(|length| length > most_bytes) {
        return Err(too_large());
    }
    // A file without a name leaves nothing behind, however the process ends.
    let draft = fs::create_dir_all(cache).and_then(|()| tempfile::tempfile_in(cache));
    let mut draft = draft.map_err(|error| Failure::io(cache, error))?;
    let (mut reader, mut hasher, mut buffer) = (body.into_reader(), blake3::Hasher::new(), vec![0; 1 << 16]);
    let (bar, mut logged) = (progress(&address.name, length), Instant::now());
    loop {
        let count = reader.read(&mut buffer).map_err(|error| failed(&error))?;
        if count == 0 {
            break;
        }
        if hasher.update(&buffer[..count]).count() > most_bytes {
            return Err(too_large());
        }
        draft.write_all(&buffer[..count]).map_err(|error| Failure::io(cache, error))?;
        bar.set_position(hasher.count());
        if bar.is_hidden() && logged.elapsed() > LOG_INTERVAL {
            tell(format_args!("{}: {} so far", address.name, show_bytes(hasher.count())));
            logged = Instant::now();
        }
    }
    let found = hasher.finalize().to_string();
    if found != address.blake3 {
        let hashes = format!("its BLAKE3 hash is {found}, and the experiment names {}", address.blake3);
        return Err(Failure::Input(format!("{url} is not the file that is wanted, and was not kept\n  = {hashes}")));
    }
    let mut keep = || {
        fs::create_dir_all(home)?;
        let mut whole = tempfile::Builder::new()
            .permissions(std::os::unix::fs::PermissionsExt::from_mode(0o644))
            .tempfile_in(cache)?;
        io::Seek::rewind(&mut draft)?;
        io::copy(&mut draft, whole.as_file_mut())?;
        whole.as_file().sync_data()?;
        whole.persist(&place).map_err(io::Error::from)
    };
    keep().map_err(|error| Failure::io(&place, error))?;
    Ok((place, Some(hasher.count())))
}

fn progress(name: &str, length: Option<u64>) -> ProgressBar {
    let template =
        if length.is_some() { "{prefix} [{bar:24}] {bytes}/{total_bytes} {eta}" } else { "{prefix} {bytes}" };
    let style = ProgressStyle::with_template(template).expect("the template is valid").progress_chars("=> ");
    length.map_or_else(ProgressBar::no_length, ProgressBar::new).with_style(style).with_prefix(name.to_owned())
}
