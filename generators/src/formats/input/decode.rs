//! Undoes compression and text encodings, as the bytes stream past.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{Decoder, Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::bufread::MultiGzDecoder;

/// A gzip may always expand to this size, and a line be this long.
pub(super) const FREE_BYTES: u64 = 64 << 20;
/// Beyond that a gzip may expand by this factor. Meshes and graphs reach 3 to 30.
const MAX_EXPANSION: u64 = 100;

/// UTF-8 where it is valid, and Windows-1252 elsewhere.
pub fn to_text(bytes: &[u8]) -> Cow<'_, str> {
    let mixed = |_| {
        let pieces = bytes
            .utf8_chunks()
            .flat_map(|chunk| [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
        Cow::Owned(pieces.collect())
    };
    str::from_utf8(bytes).map_or_else(mixed, Cow::Borrowed)
}

/// Decompresses, and gives up on data that expands without end.
pub(super) struct Gunzip {
    decoder: MultiGzDecoder<BufReader<io::Take<Box<dyn Read>>>>,
    expanded: u64,
    limit: Option<u64>,
}

impl Gunzip {
    pub fn new(compressed: Box<dyn Read>, limit: Option<u64>) -> Self {
        Self { decoder: MultiGzDecoder::new(BufReader::new(compressed.take(u64::MAX))), expanded: 0, limit }
    }
}

impl Read for Gunzip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let refusal = |cause: String| io::Error::new(io::ErrorKind::InvalidData, cause);
        let count = self.decoder.read(buffer).map_err(|error| match error.raw_os_error() {
            Some(_) => error,
            None => refusal(format!("the gzip data is damaged or cut short ({error})")),
        })?;
        self.expanded += count as u64;
        let consumed = u64::MAX - self.decoder.get_ref().get_ref().limit();
        let limit = self.limit.unwrap_or(FREE_BYTES.max(MAX_EXPANSION * consumed));
        if self.expanded > limit {
            return Err(refusal(format!(
                "{consumed} bytes of gzip expand beyond the limit of {limit} bytes; --max-bytes raises it"
            )));
        }
        Ok(count)
    }
}

/// The byte order of a text that starts with `head`, if it is UTF-16, with a mark or without.
pub(super) fn utf16_order(head: &[u8]) -> Option<&'static Encoding> {
    let is_ascii = |low: usize| {
        let plain = |unit: &[u8]| unit[1 - low] == 0 && matches!(unit[low], b'\t' | b'\n' | b'\r' | b' '..=b'~');
        head.len() >= 8 && head[..8].chunks(2).all(plain)
    };
    match head {
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        _ => is_ascii(0).then_some(UTF_16LE).or(is_ascii(1).then_some(UTF_16BE)),
    }
}

/// The encoding that the XML declaration in `head` names.
pub(super) fn declared_encoding(head: &[u8]) -> Option<&'static Encoding> {
    let declaration = head.split(|&byte| byte == b'>').next()?;
    let rest = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    // The declaration was legible byte by byte, so a claim of UTF-16 is false.
    Encoding::for_label(rest.split(|byte| b"\"'".contains(byte)).nth(1)?).map(Encoding::output_encoding)
}

/// Turns text into UTF-8. What is malformed becomes the replacement character.
pub(super) struct Transcoder {
    encoded: BufReader<Box<dyn Read>>,
    decoder: Decoder,
    decoded: io::Cursor<Vec<u8>>,
}

impl Transcoder {
    pub fn new(encoded: Box<dyn Read>, encoding: &'static Encoding) -> Self {
        let decoder = encoding.new_decoder_with_bom_removal();
        Self { encoded: BufReader::new(encoded), decoder, decoded: io::Cursor::default() }
    }
}

impl Read for Transcoder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.fill_buf()?.is_empty() {
            let encoded = self.encoded.fill_buf()?;
            if encoded.is_empty() {
                break;
            }
            let mut decoded = vec![0; 3 * encoded.len() + 16];
            let (_, read, written, _) = self.decoder.decode_to_utf8(encoded, &mut decoded, false);
            decoded.truncate(written);
            self.encoded.consume(read);
            self.decoded = io::Cursor::new(decoded);
        }
        self.decoded.read(buffer)
    }
}
