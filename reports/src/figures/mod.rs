//! From records to figures: a [`View`] selects and pairs the runs, and each kind turns it into marks and tables.

mod canvas;
mod curves;
mod defaults;
mod estimates;
mod grids;
mod points;
mod series;
mod tables;
mod view;

pub(crate) use defaults::default_figures;

use crate::Error;
use crate::groups::Design;
use crate::plot::{Format, Paper, Plot, draw_sheet};
use crate::sheet::{COLUMN, Sheet};
use crate::spec::{Figure, Kind, Look};
use crate::table::Table;
use view::View;

/// A figure, drawn.
#[derive(Debug)]
pub(crate) struct Drawn {
    pub title: String,
    pub svg: String,
    pub tikz: String,
    /// How the numbers were made, for the caption.
    pub method: String,
    /// The numbers that the figure shows.
    pub data: Table,
    /// The same for a reader; empty if they are too many to be of use.
    pub sheet: Sheet,
    /// The fitted slopes, if there are any.
    pub slopes: Option<(Table, Sheet)>,
    pub warnings: Vec<String>,
}

/// What a kind makes of a view.
#[derive(Default)]
struct Content {
    /// The title, if the figure sets none.
    subject: String,
    /// `None` for a table, which is drawn from its sheet.
    plot: Option<Plot>,
    method: String,
    data: Table,
    sheet: Sheet,
    slopes: Option<(Table, Sheet)>,
}

pub(crate) fn draw(design: &Design, figure: &Figure) -> Result<Drawn, Error> {
    let mut view = View::new(design, figure);
    let content = match figure.kind {
        Kind::Scaling => points::scaling(&mut view),
        Kind::Distribution => points::distribution(&mut view),
        Kind::Scatter => points::scatter(&mut view),
        Kind::Heatmap => grids::heatmap(&mut view),
        Kind::Table => grids::table(&mut view),
        Kind::Profile => curves::profile(&mut view),
        Kind::Cactus => curves::cactus(&mut view),
        Kind::Trace => curves::trace(&mut view),
    };
    let Content { subject, plot, method, data, sheet, slopes } = content;
    let title = figure.title.clone().unwrap_or_else(|| capitalized(&subject));
    let mut warnings = view.warnings;
    let mut plot = plot.or_else(|| (sheet.height() == 0).then(Plot::default));
    if warnings.is_empty() && plot.as_ref().is_some_and(|plot| plot.panels.is_empty()) {
        warnings.push("no run has data for it".to_owned());
    }
    let (mut notes, look) = (view.notes, &figure.look);
    notes.extend(plot.as_mut().and_then(Plot::clip));
    // What the picture does not say, the page still does.
    let printed = look.notes != Some(false);
    let method =
        if printed && figure.kind != Kind::Table { method } else { [&[method], &notes[..]].concat().join(" ") };
    // A plot for LaTeX is as wide as a column by default, if it has few enough panels to fit in one.
    let fits_column = plot.as_ref().is_some_and(|plot| plot.panels.len() <= 2 && plot.horizontal.categories.len() <= 4);
    let column = Look { width: look.width.or(fits_column.then_some(COLUMN)), ..look.clone() };
    let [svg, tikz] = [(Format::Svg, look), (Format::Tikz, &column)].map(|(format, look)| {
        let paper = Paper { format, title: &title, notes: printed.then_some(&notes[..]), look };
        plot.as_ref().map_or_else(|| draw_sheet(paper, &sheet), |plot| plot.draw(paper))
    });
    let (svg, tikz) = (svg?, tikz?.text);
    warnings.extend(svg.warnings);
    Ok(Drawn { title, svg: svg.text, tikz, method, data, sheet, slopes, warnings })
}

fn capitalized(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
