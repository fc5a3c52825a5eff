//! An open file, read once from start to end through a small buffer.

use std::fs::File;
use std::io::{self, BufRead, Read};
use std::ops::Range;
use std::path::Path;

use super::Line;
use super::decode::{FREE_BYTES, Gunzip, Transcoder, declared_encoding, utf16_order};
use crate::formats::ReadOptions;
use crate::formats::error::{FileError, Place, Result};

const CHUNK: usize = 1 << 16;

/// The content of a file, decompressed, and in UTF-8 if it was UTF-16.
pub struct Source<'a> {
    pub options: &'a ReadOptions,
    /// What starts a comment that runs to the end of its line.
    pub comment: Option<u8>,
    path: &'a Path,
    stream: Box<dyn Read>,
    /// The unread bytes are `buffer[start..end]`.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    line: usize,
    /// The size on disk, which is 0 for a pipe.
    size: u64,
    /// Whether a byte-order mark or UTF-16 has settled the encoding.
    is_unicode: bool,
}

impl<'a> Source<'a> {
    pub fn open(path: &'a Path, options: &'a ReadOptions) -> Result<Self> {
        let file = File::open(path).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => Place::file(path).error("there is no such file"),
            _ => FileError::io(path, &error),
        })?;
        let metadata = file.metadata().map_err(|error| FileError::io(path, &error))?;
        if metadata.is_dir() {
            return Place::file(path).refuse("this is a folder, not a file");
        }
        let (stream, buffer, size) = (Box::new(file), vec![0; CHUNK], metadata.len());
        let mut source =
            Self { options, comment: None, path, stream, buffer, start: 0, end: 0, line: 0, size, is_unicode: false };
        if source.peek(3)? == [0x1f, 0x8b, 8] {
            source.stream = Box::new(Gunzip::new(source.unread(), options.max_bytes));
        }
        if source.is_sized_as_binary_stl()? {
            return Ok(source);
        }
        match source.peek(8)? {
            [0xef, 0xbb, 0xbf, ..] => (source.start, source.is_unicode) = (source.start + 3, true),
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
                return source.place().refuse("the text is in UTF-32; save it as UTF-8");
            }
            head => {
                if let Some(order) = utf16_order(head) {
                    source.stream = Box::new(Transcoder::new(source.unread(), order));
                    source.is_unicode = true;
                }
            }
        }
        Ok(source)
    }

    /// Turns XML into valid UTF-8, from the encoding that it declares.
    pub fn decode_as_declared(&mut self) -> Result<()> {
        let declared = declared_encoding(self.peek(200)?).filter(|_| !self.is_unicode);
        self.stream = Box::new(Transcoder::new(self.unread(), declared.unwrap_or(encoding_rs::UTF_8)));
        Ok(())
    }

    /// Binary STL has no signature, and its first 80 bytes may look like anything. Its size gives it away.
    pub fn is_sized_as_binary_stl(&mut self) -> Result<bool> {
        let size = self.size;
        let count = self.peek(84)?.get(80..).and_then(|count| count.try_into().ok()).map(u32::from_le_bytes);
        Ok(count.is_some_and(|count| 84 + 50 * u64::from(count) == size))
    }

    /// Takes all that is unread out of this source, to be wrapped in a decoder.
    fn unread(&mut self) -> Box<dyn Read> {
        let held = io::Cursor::new(self.buffer[self.start..self.end].to_vec());
        self.start = self.end;
        Box::new(held.chain(std::mem::replace(&mut self.stream, Box::new(io::empty()))))
    }

    /// The line that was read last.
    pub fn place(&self) -> Place<'a> {
        Place { path: self.path, line: self.line }
    }

    /// How many of the `claimed` elements to reserve memory for: no more than a file of this size may hold.
    pub fn room(&self, claimed: usize) -> usize {
        claimed.min(self.size as usize)
    }

    /// What a failure to read means: bad content if a decoder reports it, else a fault of the system.
    pub fn failure(&self, error: &io::Error) -> FileError {
        match error.kind() {
            io::ErrorKind::InvalidData => self.place().error(error),
            _ => FileError::io(self.path, error),
        }
    }

    /// Reads on, and returns whether there was more.
    fn refill(&mut self) -> io::Result<bool> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.end == self.buffer.len() {
            self.buffer.resize(self.end + CHUNK, 0);
        }
        let count = loop {
            match self.stream.read(&mut self.buffer[self.end..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                outcome => break outcome?,
            }
        };
        self.end += count;
        Ok(count > 0)
    }

    /// The next `count` bytes, or as many as there are. They stay unread.
    #[inline]
    pub fn peek(&mut self, count: usize) -> Result<&[u8]> {
        while self.end - self.start < count && self.refill().map_err(|error| self.failure(&error))? {}
        Ok(&self.buffer[self.start..self.end.min(self.start + count)])
    }

    /// The next `N` bytes of binary data, which must be there to hold `what`.
    #[inline]
    pub fn bytes_for<const N: usize>(&mut self, what: impl Fn() -> String) -> Result<[u8; N]> {
        let Ok(bytes) = self.peek(N)?.try_into() else {
            return self.place().at(0).refuse(format!("the file ends within {}; is it cut short?", what()));
        };
        self.start += N;
        Ok(bytes)
    }

    /// Consumes a line, which LF, CRLF, CR or the file's end closes, and tells where it is in the buffer.
    #[inline]
    fn advance(&mut self) -> Result<Option<Range<usize>>> {
        let mut length = 0;
        loop {
            let unseen = &self.buffer[self.start + length..self.end];
            let found = memchr::memchr2(b'\n', b'\r', unseen);
            length += found.unwrap_or(unseen.len());
            if found.is_some() {
                break;
            }
            let limit = self.options.max_bytes.unwrap_or(FREE_BYTES);
            if length as u64 > limit {
                let cause = format!("the line is longer than the limit of {limit} bytes; --max-bytes raises it");
                return self.place().at(self.line + 1).refuse(cause);
            }
            if self.peek(length + 1)?.len() == length {
                break;
            }
        }
        let ending = match self.peek(length + 2)?[length..] {
            [] if length == 0 => return Ok(None),
            [] => 0,
            [b'\r', b'\n'] => 2,
            _ => 1,
        };
        let start = self.start;
        self.start += length + ending;
        self.line += 1;
        Ok(Some(start..start + length))
    }

    /// The next line that holds more than blanks and a comment.
    #[inline]
    pub fn line(&mut self) -> Result<Option<Line<'_>>> {
        while let Some(mut range) = self.advance()? {
            if let Some(at) = self.comment.and_then(|mark| memchr::memchr(mark, &self.buffer[range.clone()])) {
                range.end = range.start + at;
            }
            if self.buffer[range.clone()].iter().any(|&byte| byte > b' ') {
                return Ok(Some(Line::new(&self.buffer[range], self.place())));
            }
        }
        Ok(None)
    }

    /// As [`Source::line`], where the line must be there to hold `what`.
    #[inline]
    pub fn line_for(&mut self, what: impl Fn() -> String) -> Result<Line<'_>> {
        let place = self.place();
        self.line()?.ok_or_else(|| place.error(format!("the file ends before {}; is it cut short?", what())))
    }

    /// All that is unread.
    pub fn into_bytes(mut self) -> Result<Vec<u8>> {
        let limit = self.options.max_bytes.unwrap_or(FREE_BYTES.max(100 * self.size));
        let mut bytes = Vec::new();
        self.by_ref().take(limit.saturating_add(1)).read_to_end(&mut bytes).map_err(|error| self.failure(&error))?;
        if bytes.len() as u64 > limit {
            return self.place().refuse(format!("the text exceeds the limit of {limit} bytes; --max-bytes raises it"));
        }
        Ok(bytes)
    }
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

/// For parsers that split the text themselves. The place follows what they consume.
impl BufRead for Source<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.start == self.end {
            self.refill()?;
        }
        Ok(&self.buffer[self.start..self.end])
    }

    fn consume(&mut self, count: usize) {
        self.line = self.line.max(1) + memchr::memchr_iter(b'\n', &self.buffer[self.start..self.start + count]).count();
        self.start += count;
    }
}
