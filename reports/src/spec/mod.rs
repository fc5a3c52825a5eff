//! The tables of an experiment that speak to its report: figures, claims, the style and named columns.

/// Lets a type serialize as the table that it was read from, which it keeps in its field `table`.
macro_rules! stored_as_table {
    ($name:ty) => {
        impl From<$name> for serde_json::Map<String, serde_json::Value> {
            fn from(parsed: $name) -> Self {
                parsed.table
            }
        }
    };
}

mod claim;
mod columns;
mod figure;
mod filter;
mod keys;
mod style;

pub use claim::Claim;
pub(crate) use claim::Question;
pub use columns::NamedColumns;
pub use figure::Figure;
#[cfg(feature = "folder")]
pub(crate) use figure::{Kind, Scale};
pub(crate) use filter::{Filter, Range};
pub use keys::Fault;
pub use style::FigureStyle;
pub(crate) use style::{Labels, Look};
