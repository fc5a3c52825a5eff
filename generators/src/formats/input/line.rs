//! The blank-separated fields of one line.

use cotree_algorithms::Vertex;

use super::number::{Number, real, whole};
use crate::formats::ReadOptions;
use crate::formats::error::{Place, Result, quoted};

/// Whether `word` is `keyword`, in either case.
#[inline]
pub fn is(word: &[u8], keyword: &str) -> bool {
    word.eq_ignore_ascii_case(keyword.as_bytes())
}

/// What is left of a line. Where a method takes `what`, that names the field in messages.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    rest: &'a [u8],
    pub place: Place<'a>,
}

impl<'a> Line<'a> {
    #[inline]
    pub fn new(rest: &'a [u8], place: Place<'a>) -> Self {
        Self { rest, place }
    }

    /// The next field, if there is one.
    #[inline]
    pub fn word(&mut self) -> Option<&'a [u8]> {
        let rest = &self.rest[self.rest.iter().position(|&byte| byte > b' ')?..];
        let (word, rest) = rest.split_at(rest.iter().position(|&byte| byte <= b' ').unwrap_or(rest.len()));
        self.rest = rest;
        Some(word)
    }

    /// The next field in lower case, for matching. It is empty if there is none, or it is longer than `buffer`.
    #[inline]
    pub fn keyword<'b>(&mut self, buffer: &'b mut [u8; 16]) -> &'b [u8] {
        let word = self.word().filter(|word| word.len() <= buffer.len()).unwrap_or_default();
        buffer.iter_mut().zip(word).for_each(|(slot, byte)| *slot = byte.to_ascii_lowercase());
        &buffer[..word.len()]
    }

    /// The unread fields, without the blanks around them.
    pub fn rest(&self) -> &'a [u8] {
        self.rest.trim_ascii()
    }

    #[inline]
    pub fn is_done(&self) -> bool {
        self.rest.iter().all(|&byte| byte <= b' ')
    }

    /// The number of unread fields.
    pub fn remaining(mut self) -> usize {
        std::iter::from_fn(|| self.word()).count()
    }

    /// Refuses any further field.
    #[inline]
    pub fn end(&mut self) -> Result<()> {
        self.word().map_or(Ok(()), |word| self.place.refuse(format!("{} is one field too many", quoted(word))))
    }

    #[inline]
    pub fn field(&mut self, what: &str) -> Result<&'a [u8]> {
        self.word().ok_or_else(|| self.place.error(format!("the line ends before its {what}")))
    }

    #[inline]
    fn parsed<T>(&mut self, what: &str, parse: impl Fn(&[u8]) -> std::result::Result<T, &'static str>) -> Result<T> {
        let word = self.field(what)?;
        parse(word).map_err(|fault| self.place.error(format!("the {what} {} {fault}", quoted(word))))
    }

    #[inline]
    pub fn whole(&mut self, what: &str) -> Result<i64> {
        self.parsed(what, whole)
    }

    #[inline]
    pub fn real(&mut self, what: &str) -> Result<f64> {
        self.parsed(what, real)
    }

    #[inline]
    pub fn number(&mut self, what: &str) -> Result<Number> {
        self.parsed(what, Number::parse)
    }

    /// As [`Line::number`], for a capacity, which may be infinite.
    #[inline]
    pub fn limit(&mut self, what: &str) -> Result<Number> {
        self.parsed(what, Number::limit)
    }

    /// As [`Line::limit`], where "-" stands for none.
    #[inline]
    pub fn number_or_dash(&mut self, what: &str) -> Result<Option<Number>> {
        self.parsed(what, |word| if word == b"-" { Ok(None) } else { Number::limit(word).map(Some) })
    }

    /// Two coordinates, and a third unless the line ends.
    #[inline]
    pub fn point(&mut self) -> Result<[f64; 3]> {
        let (x, y) = (self.real("x coordinate")?, self.real("y coordinate")?);
        Ok([x, y, if self.is_done() { 0.0 } else { self.real("z coordinate")? }])
    }

    /// Three coordinates.
    #[inline]
    pub fn point_in_space(&mut self) -> Result<[f64; 3]> {
        Ok([self.real("x coordinate")?, self.real("y coordinate")?, self.real("z coordinate")?])
    }

    /// The position, from 0, of one of `count` things that the file numbers from `first`.
    #[inline]
    pub fn index(&mut self, what: &str, first: usize, count: usize) -> Result<usize> {
        let number = self.whole(what)?;
        self.place.index(what, number, first, count)
    }

    #[inline]
    pub fn vertex(&mut self, first: usize, count: usize) -> Result<Vertex> {
        self.index("vertex", first, count).map(Vertex::new)
    }

    /// A header's count of `things`, within the limit.
    pub fn count(&mut self, things: &str, options: &ReadOptions) -> Result<usize> {
        let count = self.whole(&format!("number of {things}"))?;
        options.admit(self.place, things, count)
    }
}

impl Place<'_> {
    /// As [`Line::index`], for a `number` that is parsed already.
    #[inline]
    pub fn index(self, what: &str, number: i64, first: usize, count: usize) -> Result<usize> {
        match usize::try_from(number).ok().and_then(|number| number.checked_sub(first)) {
            Some(index) if index < count => Ok(index),
            _ if count == 0 => self.refuse(format!("{what} {number} is out of range: there are none")),
            _ => {
                self.refuse(format!("{what} {number} is out of range: they run from {first} to {}", first + count - 1))
            }
        }
    }
}
