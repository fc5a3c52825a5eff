//! Writes the `figures` folder: each figure in every format.

use std::collections::HashSet;
use std::fs;
use std::path::Path;
use std::sync::Mutex;

use crate::Error;
use crate::figures::{default_figures, draw};
use crate::files::write;
use crate::groups::Design;
use crate::picture::Picture;
use crate::sheet::Sheet;
use crate::spec::{Figure, Kind, Look};

/// Lists the files of the last report, so that the next removes its own stale ones and nobody else's.
const LISTING: &str = ".written";
/// PNGs have 300 pixels to the inch.
const ZOOM: f32 = 300.0 / 96.0;
/// Figures are drawn on several threads, unless the records are so many that each thread's memory matters.
const THREADS: usize = 4;
const PARALLEL_RECORDS: usize = 30_000;

/// A figure whose files are written, and what the page shows of it.
#[derive(Debug)]
pub(crate) struct Exhibit {
    /// The stem of its files.
    pub name: String,
    pub title: String,
    pub caption: String,
    pub method: String,
    pub svg: String,
    /// Whether the sheet is the figure itself.
    pub is_table: bool,
    pub sheet: Sheet,
    pub slopes: Option<Sheet>,
    /// The ends of its files' names.
    pub formats: Vec<&'static str>,
    pub warnings: Vec<String>,
}

pub(crate) fn write_figures(
    folder: &Path,
    design: &Design,
    figures: &[Figure],
    style: &Look,
) -> Result<Vec<Exhibit>, Error> {
    let figures = if figures.is_empty() { &default_figures(design) } else { figures };
    let queue = Mutex::new(names(figures).into_iter().zip(figures).enumerate());
    let work = || {
        let next = || queue.lock().ok()?.next();
        std::iter::from_fn(next)
            .map(|(place, (name, figure))| (place, write_figure(folder, name, design, &figure.styled(style))))
            .collect::<Vec<_>>()
    };
    let most = if design.records.len() > PARALLEL_RECORDS { 1 } else { THREADS };
    let threads = std::thread::available_parallelism().map_or(1, usize::from).min(most);
    let mut done: Vec<_> = std::thread::scope(|scope| {
        let workers: Vec<_> = (0..threads).map(|_| scope.spawn(work)).collect();
        workers
            .into_iter()
            .flat_map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    });
    done.sort_by_key(|(place, _)| *place);
    let exhibits: Vec<Exhibit> = done.into_iter().map(|(_, exhibit)| exhibit).collect::<Result<_, _>>()?;

    let files: Vec<String> = exhibits
        .iter()
        .flat_map(|exhibit| exhibit.formats.iter().map(|format| format!("{}.{format}", exhibit.name)))
        .collect();
    let before = fs::read_to_string(folder.join(LISTING)).unwrap_or_default();
    for stale in before.lines().filter(|&name| !name.contains('/') && files.iter().all(|file| file != name)) {
        drop(fs::remove_file(folder.join(stale)));
    }
    write(&folder.join(LISTING), files.join("\n"))?;
    Ok(exhibits)
}

/// A stem for each figure's files: its `name`, or else its kind and y. They differ in more than case.
fn names(figures: &[Figure]) -> Vec<String> {
    let mut names = vec![String::new(); figures.len()];
    let (mut taken, mut order) = (HashSet::new(), (0..figures.len()).collect::<Vec<_>>());
    order.sort_by_key(|&place| figures[place].name.is_none());
    for place in order {
        let figure = &figures[place];
        let stem = figure.name.clone().unwrap_or_else(|| {
            let y = figure.y.first().map_or(String::new(), |y| y.replace('/', " per "));
            let words = y.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
            std::iter::once(figure.kind.name()).chain(words.take(6)).collect::<Vec<_>>().join("-")
        });
        let mut candidates = std::iter::once(stem.clone()).chain((2..).map(|number| format!("{stem}-{number}")));
        names[place] = candidates.find(|name| taken.insert(name.to_lowercase())).expect("the numbers never end");
    }
    names
}

fn write_figure(folder: &Path, name: String, design: &Design, figure: &Figure) -> Result<Exhibit, Error> {
    let drawn = draw(design, figure)?;
    let (picture, is_table) = (Picture::parse(&drawn.svg)?, figure.kind == Kind::Table);
    let mut files = vec![
        ("svg", drawn.svg.clone().into_bytes()),
        ("pdf", picture.pdf()?),
        ("png", picture.png(ZOOM)?),
        ("tikz", drawn.tikz.into_bytes()),
        ("csv", drawn.data.into_csv()?),
    ];
    if is_table {
        files.extend([("md", drawn.sheet.markdown().into()), ("tex", drawn.sheet.latex(&figure.look).into())]);
    }
    let (slope_table, slopes) = drawn.slopes.unzip();
    if let (Some(table), Some(sheet)) = (slope_table, &slopes) {
        files.extend([
            ("slopes.csv", table.into_csv()?),
            ("slopes.md", sheet.markdown().into()),
            ("slopes.tex", sheet.latex(&figure.look).into()),
        ]);
    }
    files.iter().try_for_each(|(format, bytes)| write(&folder.join(format!("{name}.{format}")), bytes))?;
    Ok(Exhibit {
        title: drawn.title,
        caption: figure.caption.clone().unwrap_or_default(),
        method: drawn.method,
        svg: drawn.svg,
        is_table,
        sheet: drawn.sheet,
        slopes,
        formats: files.iter().map(|(format, _)| *format).collect(),
        warnings: drawn
            .warnings
            .iter()
            .map(|warning| format!("figure {name}: {}", crate::escape::line(warning)))
            .collect(),
        name,
    })
}
