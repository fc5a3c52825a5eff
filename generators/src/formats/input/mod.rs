//! The layer under every reader: bytes, lines, fields and numbers.

mod decode;
mod line;
mod number;
mod source;

pub(super) use decode::to_text;
pub(super) use line::{Line, is};
pub(super) use number::{Column, Number, Parsed, is_missing, real};
pub(super) use source::Source;
