//! What is left of a report once it is written.

use crate::groups::Tally;

/// One experiment on the page that [`write_index`](crate::write_index) makes.
#[derive(Clone, Debug, Default)]
pub struct Entry {
    /// The name of the folder, ready for a link.
    pub(crate) link: String,
    pub(crate) title: String,
    pub(crate) description: String,
    pub(crate) notices: Vec<String>,
    pub(crate) tally: Tally,
    /// The SVG of the first figure.
    pub(crate) preview: Option<String>,
    pub(crate) figures: usize,
    pub(crate) warnings: Vec<String>,
}

impl Entry {
    /// What the user should be told, such as a figure that no run has data for.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
