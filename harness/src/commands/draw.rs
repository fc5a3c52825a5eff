//! `cotree draw`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use cotree_algorithms::{Edge, Vertex};
use cotree_generators::Instance;

use super::input::Input;
use super::output::write_file;
use super::variant::VariantFlags;
use crate::draw::page::{self, Film};
use crate::draw::sweep::{Part, Recording};
use crate::draw::{Camera, Heat, Panel, Scene, Sheet, marks};
use crate::failure::Failure;
use crate::problems;
use crate::registry::{Registry, Task, Wants};
use crate::system::tell;

const VIEW: &str = "The view";
const SWEEP: &str = "The sweep of --problem mssp";
/// A page takes time for every edge at every step; it holds at most this many of both together.
const MOST_EDGE_STEPS: usize = 40_000_000;
const MOST_LABELS: usize = 5_000;

/// Picture a file, or the answer to a problem on it
#[derive(Debug, Args)]
pub struct Draw {
    #[command(flatten)]
    input: Input,
    /// The picture: .svg, .png, .pdf, or .html, which steps through the pivots of mssp
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Solve this problem, as `cotree solve` would, and show the answer
    #[arg(long, value_name = "NAME")]
    problem: Option<String>,
    /// Show the moment before this pivot, from 1; up to four stand side by side [default: a telling one]
    #[arg(long, value_name = "N,…", value_delimiter = ',', help_heading = SWEEP)]
    pivot: Vec<usize>,
    /// What to show [default: all but the hair]
    #[arg(long, value_name = "PART,…", value_delimiter = ',', help_heading = SWEEP)]
    show: Vec<Part>,
    /// The width in pixels; a PNG has twice as many
    #[arg(long, value_name = "N", default_value_t = 900, value_parser = clap::value_parser!(u32).range(300..=4000), help_heading = VIEW)]
    width: u32,
    /// Magnify by this factor
    #[arg(long, value_name = "X", default_value_t = 1.0, value_parser = within(1.0, 1e4), help_heading = VIEW)]
    zoom: f64,
    /// Put this vertex in the middle
    #[arg(long, value_name = "VERTEX", allow_negative_numbers = true, help_heading = VIEW)]
    center: Option<String>,
    /// Turn a mesh about the vertical
    #[arg(long, value_name = "DEGREES", allow_negative_numbers = true, value_parser = within(-360.0, 360.0), help_heading = VIEW)]
    turn: Option<f64>,
    /// Look at a mesh from this far above
    #[arg(long, value_name = "DEGREES", allow_negative_numbers = true, value_parser = within(-360.0, 360.0), help_heading = VIEW)]
    tilt: Option<f64>,
    /// Colour the edges by the file's weights
    #[arg(long, value_name = "BY", help_heading = VIEW)]
    color: Option<Colouring>,
    /// Name every vertex
    #[arg(long, help_heading = VIEW)]
    labels: bool,
    /// The heading; an empty one leaves it out [default: the file's name]
    #[arg(long, value_name = "TEXT", help_heading = VIEW)]
    title: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Colouring {
    /// The lesser weight of the two directions
    Weight,
    /// Length divided by that weight, which shows the fast roads
    Speed,
}

fn within(least: f64, most: f64) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        let number = text.parse().ok().filter(|number| (least..=most).contains(number));
        number.ok_or_else(|| format!("give a number from {least} to {most}"))
    }
}

fn refuse<T>(reason: impl Into<String>) -> Result<T, Failure> {
    Err(Failure::Input(reason.into()))
}

impl Draw {
    /// Carries the command out.
    pub fn run(self, registry: &Registry, variant: &VariantFlags) -> Result<(), Failure> {
        let format = self.out.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let problem = self.problem.as_deref().map(|name| registry.problem(name)).transpose()?;
        let variant = problem.map(|problem| Ok::<_, Failure>((problem, variant.options(problem)?))).transpose()?;
        self.check(&format)?;
        let instance = self.input.read()?;
        let scene = Scene::new(&instance, &self.camera(&instance)?);
        let surface = &instance.surface;
        let name = self.input.file.file_name().unwrap_or_default().to_string_lossy();
        let heat = self.color.map(|by| weight_heat(&instance, &scene, by)).transpose()?.flatten();
        let mut sheet = Sheet {
            scene: &scene,
            title: self.title.clone().unwrap_or_else(|| name.into_owned()),
            subtitle: describe(&instance),
            width: f64::from(self.width),
            backdrop: marks::graph(&scene, problem.is_some() || heat.is_some()),
            heat,
            panels: Vec::new(),
            labels: Vec::new(),
            keeps_empty_entries: false,
        };
        let (mut film, mut start) = (Film::default(), 0);
        match variant {
            None => sheet.panels.push(Panel { layers: marks::contents(&scene, &instance), ..Panel::default() }),
            Some((problem, options)) if problem.name == "mssp" => {
                let task = problem.task(&instance, &options, Wants::default())?;
                task.warnings.iter().for_each(|warning| super::input::warn(&self.input.file, warning));
                start = self.sweep(&task, &mut sheet, (format == "html").then_some(&mut film))?;
            }
            Some((problem, options)) => {
                let task =
                    problem.task(&instance, &options, Wants { marks: true, progress: true, ..Wants::default() })?;
                task.warnings.iter().for_each(|warning| super::input::warn(&self.input.file, warning));
                let answer = problem.run(&task)?.answer;
                let value = answer.value.map_or("none".to_owned(), |value| value.to_string());
                sheet.subtitle = format!("{} by {}: {value} · {}", problem.name, answer.algorithm, sheet.subtitle);
                sheet.heat = sheet.heat.or_else(|| marks::heat(&scene, &answer.marks));
                let layers = marks::answer(&scene, &answer.marks);
                sheet.labels = named(&instance, marks::singled_out(&layers));
                sheet.panels.push(Panel { layers, ..Panel::default() });
            }
        }
        if self.labels {
            sheet.labels = named(&instance, surface.vertices().collect());
        }
        let bytes = match format.as_str() {
            "html" => page::html(&sheet, &film, start).into_bytes(),
            "svg" => sheet.svg().into_bytes(),
            _ => convert(&sheet.svg(), &format)?,
        };
        write_file(&self.out, |file| file.write_all(&bytes))
    }

    /// Refuses what cannot work, before anything is read.
    fn check(&self, format: &str) -> Result<(), Failure> {
        if !["svg", "png", "pdf", "html"].contains(&format) {
            refuse(format!("{}: a picture's name ends in .svg, .png, .pdf or .html", self.out.display()))
        } else if !cfg!(feature = "pictures") && ["png", "pdf"].contains(&format) {
            convert("", format).map(drop)
        } else if self.problem.as_deref() != Some("mssp") && !(self.pivot.is_empty() && self.show.is_empty()) {
            refuse("--pivot and --show need --problem mssp")
        } else if self.pivot.len() > if format == "html" { 1 } else { 4 } {
            refuse("a picture shows at most four pivots, and a page opens at one")
        } else {
            Ok(())
        }
    }

    fn camera(&self, instance: &Instance) -> Result<Camera, Failure> {
        let count = instance.surface.vertex_count();
        if count == 0 {
            return refuse("the input has no vertices to draw");
        } else if self.labels && count > MOST_LABELS && (count as f64) > MOST_LABELS as f64 * self.zoom * self.zoom {
            return refuse(format!("--labels has room for {MOST_LABELS} vertices in view, not {count}; add --zoom"));
        }
        let find = |name: &String| {
            let missing = || Failure::Input(format!("unknown center: the input has no vertex \"{name}\""));
            instance.vertex_finder()(name).ok_or_else(missing)
        };
        Ok(Camera {
            width: Sheet::panel_width(f64::from(self.width), self.pivot.len().max(1)),
            zoom: self.zoom,
            center: self.center.as_ref().map(find).transpose()?,
            angles: [self.turn, self.tilt],
        })
    }

    /// Runs the sweep, and adds its panels to `sheet` and its steps to `film`. Returns the step to open at.
    fn sweep(&self, task: &Task, sheet: &mut Sheet, film: Option<&mut Film>) -> Result<usize, Failure> {
        let (Task { instance, surface, options, .. }, scene) = (task, sheet.scene);
        let mut recording = Recording::new(surface);
        let face = problems::mssp::observe(task, &mut recording)?;
        let count = recording.pivots();
        if !recording.has_tree() {
            return refuse(format!("`{}` moves no tree, so there are no pivots to draw", options.algorithm()));
        } else if let Some(number) = self.pivot.iter().find(|number| !(1..=count).contains(number)) {
            return refuse(format!("there is no pivot {number}; this sweep has {count}, counted from 1"));
        }
        sheet.subtitle =
            format!("mssp: {count} pivots around {} corners · {}", surface.sides(face).count(), sheet.subtitle);
        let usual = Part::value_variants().iter().copied().filter(|&part| part != Part::Hair).collect();
        let parts: &Vec<Part> = if self.show.is_empty() { &usual } else { &self.show };
        let chosen = if self.pivot.is_empty() { vec![recording.telling_pivot(surface)] } else { self.pivot.clone() };
        for &number in &chosen {
            recording.replay(
                surface,
                |other| other == number,
                |now| sheet.panels.push(now.panel(scene, instance, face, parts)),
            );
        }
        let Some(film) = film else { return Ok(0) };
        let room = (MOST_EDGE_STEPS / surface.edge_count().max(1)).max(10);
        let first = chosen[0].min((count + 1).saturating_sub(room)).max(1);
        if room < count {
            tell(format_args!(
                "note: the page holds pivots {first} to {} of {count}; --pivot chooses the first",
                first + room - 1
            ));
        }
        let wanted = |number| (first..first + room).contains(&number);
        recording.replay(surface, wanted, |now| film.push(now.panel(scene, instance, face, parts)));
        sheet.panels[0].clear();
        sheet.keeps_empty_entries = true;
        Ok(chosen[0] - first)
    }
}

fn named(instance: &Instance, mut vertices: Vec<Vertex>) -> Vec<(Vertex, String)> {
    vertices.sort_unstable();
    vertices.dedup();
    vertices.into_iter().map(|vertex| (vertex, instance.name(vertex))).collect()
}

fn describe(instance: &Instance) -> String {
    let surface = &instance.surface;
    let kind = if surface.is_orientable() { "genus" } else { "non-orientable genus" };
    let origin = if instance.coordinates.is_some() { "" } else { ", laid out without coordinates" };
    format!("{} vertices, {} edges, {kind} {}{origin}", surface.vertex_count(), surface.edge_count(), surface.genus())
}

fn weight_heat(instance: &Instance, scene: &Scene, by: Colouring) -> Result<Option<Heat>, Failure> {
    let weights = instance.weights_from(None).map_err(|error| Failure::Input(error.to_string()))?;
    let value = |edge: Edge| {
        let weight = edge.darts().into_iter().filter_map(|dart| weights.values.get(dart)).min();
        let weight = weight.map_or(f64::NAN, |weight| weights.decimal(weight).to_f64());
        if by == Colouring::Weight { weight } else { marks::drawn_length(scene, edge.forward()) / weight }
    };
    let name = if by == Colouring::Weight { "weight" } else { "length / weight" };
    Ok(Heat::new(name, &instance.surface.edges().map(value).collect()))
}

#[cfg(feature = "pictures")]
fn convert(svg: &str, format: &str) -> Result<Vec<u8>, Failure> {
    let picture = cotree_reports::picture::Picture::parse(svg);
    let bytes = picture.and_then(|picture| if format == "png" { picture.png(2.0) } else { picture.pdf() });
    bytes.map_err(|error| Failure::Io(error.to_string()))
}

#[cfg(not(feature = "pictures"))]
fn convert(_: &str, format: &str) -> Result<Vec<u8>, Failure> {
    refuse(format!("this build cannot write .{format}; write .svg, or build with the feature `pictures`"))
}
