//! `cotree list`: the registry as text, as JSON, or as a page of the manual.

use clap::Args;
use cotree_experiments::BUNDLED;
use cotree_generators::families::Parameter;
use serde_json::{Value, json};

use super::output::print;
use crate::experiment::Source;
use crate::failure::Failure;
use crate::registry::{COMMON, Kind, Problem, Registry, Setting};

/// List the problems, algorithms, families, parameters and bundled experiments
#[derive(Debug, Args)]
pub struct List {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Print the manual's page on problems and families
    #[arg(long, conflicts_with = "json")]
    markdown: bool,
}

/// A piece of the listing.
enum Block {
    Heading(usize, String),
    Text(String),
    /// The first row names the columns.
    Table(Vec<Vec<String>>),
}

impl List {
    /// Carries the command out.
    pub fn run(self, registry: &Registry) -> Result<(), Failure> {
        if self.json {
            return print(catalogue(registry));
        }
        let render = if self.markdown { Block::markdown } else { Block::plain };
        let preface = Block::Text(
            "`cotree list --markdown` prints this page, from the same declarations that `solve` and `run` use.".into(),
        );
        let title = [Block::Heading(1, "Problems and families".into()), preface].into_iter().filter(|_| self.markdown);
        let blocks = title
            .chain(problems(registry))
            .chain(families(registry))
            .chain(experiments().into_iter().filter(|_| !self.markdown));
        print(blocks.map(|block| render(&block)).collect::<Vec<_>>().join("\n\n"))
    }
}

fn table<const N: usize>(header: [&str; N], rows: impl Iterator<Item = [String; N]>) -> Option<Block> {
    let rows: Vec<Vec<String>> = std::iter::once(header.map(str::to_owned)).chain(rows).map(Vec::from).collect();
    (rows.len() > 1).then_some(Block::Table(rows))
}

fn code(words: &[&str]) -> String {
    words.iter().map(|word| format!("`{word}`")).collect::<Vec<_>>().join(", ")
}

fn values(kind: Kind) -> String {
    match kind {
        Kind::Choice(words) => code(words),
        Kind::Flag => "a flag".into(),
        Kind::Count => "a whole number".into(),
        Kind::Real => "a number".into(),
        Kind::Vertex => "a vertex".into(),
        Kind::File => "a file".into(),
    }
}

fn options(settings: &[Setting]) -> Option<Block> {
    let flag = |setting: &Setting| format!("`--{}`", setting.name.replace('_', "-"));
    table(["Option", "Values", "Meaning"], settings.iter().map(|it| [flag(it), values(it.kind), it.help.into()]))
}

fn problems(registry: &Registry) -> Vec<Block> {
    let intro = "`--algorithm auto`, the default, picks an algorithm to suit the instance. \
                 In an experiment an option is a key, with `_` for `-`. Every problem takes these:";
    let mut blocks = vec![Block::Heading(2, "Problems".into()), Block::Text(intro.into())];
    blocks.extend(options(COMMON));
    for problem in registry.problems() {
        blocks.push(Block::Heading(3, code(&[problem.name])));
        blocks.push(Block::Text(format!("{}.", problem.summary.trim_end_matches('.'))));
        let algorithms = problem.algorithms.iter().map(|algorithm| {
            let exact = if algorithm.exact { "yes" } else { "no" };
            [code(&[algorithm.name]), algorithm.bound.into(), exact.into(), algorithm.summary.into()]
        });
        blocks.extend(table(["Algorithm", "Time", "Exact", "Method"], algorithms));
        blocks.extend(options(problem.settings));
        let results = [
            ("`value`", problem.value.into()),
            ("Counters", code(problem.counters)),
            ("CSV columns", code(problem.columns)),
        ];
        let lines = results.iter().filter(|(_, text)| !text.is_empty()).map(|(name, text)| format!("- {name}: {text}"));
        blocks.push(Block::Text(lines.collect::<Vec<_>>().join("\n")));
    }
    blocks
}

fn parameters(parameters: &[Parameter]) -> Option<Block> {
    let row = |it: &Parameter| [code(&[it.name]), it.kind.to_string(), it.default.unwrap_or("").into(), it.help.into()];
    table(["Parameter", "Values", "Default", "Meaning"], parameters.iter().map(row))
}

fn families(registry: &Registry) -> Vec<Block> {
    let mut blocks = vec![Block::Heading(2, "Families".into()), Block::Text("Every family takes these:".into())];
    blocks.extend(parameters(Parameter::COMMON));
    for family in registry.families() {
        blocks.push(Block::Heading(3, code(&[family.name])));
        blocks.push(Block::Text(format!("{}.", family.summary.trim_end_matches('.'))));
        blocks.extend(parameters(family.own_parameters));
    }
    blocks
}

/// The name, the problem and the title of an experiment.
fn described(source: Source) -> [String; 3] {
    [source.stem(), source.peek("problem").unwrap_or_default(), source.peek("title").unwrap_or_default()]
}

fn experiments() -> Vec<Block> {
    let retired =
        BUNDLED.iter().filter_map(|bundled| Some(format!("`{}` (now `{}`)", bundled.name, bundled.successor?)));
    let retired = format!("Retired, and run only by name: {}.", Vec::from_iter(retired).join(", "));
    [Block::Heading(2, "Bundled experiments".into())]
        .into_iter()
        .chain(table(["Name", "Problem", "Title"], Source::current().map(described)))
        .chain([Block::Text(retired)])
        .collect()
}

impl Block {
    fn markdown(&self) -> String {
        match self {
            Self::Heading(level, text) => format!("{} {text}", "#".repeat(*level)),
            Self::Text(text) => text.clone(),
            Self::Table(rows) => {
                let line = |row: &Vec<String>| {
                    row.iter().map(|cell| format!("| {} ", cell.replace('|', "\\|"))).collect::<String>() + "|"
                };
                let mut lines: Vec<String> = rows.iter().map(line).collect();
                lines.insert(1, "|---".repeat(rows[0].len()) + "|");
                lines.join("\n")
            }
        }
    }

    fn plain(&self) -> String {
        let bare = |text: &str| text.replace('`', "");
        match self {
            Self::Heading(..=2, text) => text.to_uppercase(),
            Self::Heading(_, text) => bare(text),
            Self::Text(text) => bare(text).lines().map(|line| format!("  {line}")).collect::<Vec<_>>().join("\n"),
            Self::Table(rows) => {
                // The name, then what it means; the columns between go on a line of their own.
                let width = rows[1..].iter().map(|row| bare(&row[0]).chars().count()).max().unwrap_or(0);
                let entry = |row: &Vec<String>| {
                    let between =
                        rows[0].iter().zip(row).take(row.len() - 1).skip(1).filter(|(_, cell)| !cell.is_empty());
                    let between: Vec<String> =
                        between.map(|(name, cell)| format!("{}: {cell}", name.to_lowercase())).collect();
                    let meaning = &row[row.len() - 1];
                    bare(&format!(
                        "    {:width$}  {meaning}\n    {:width$}    {}",
                        bare(&row[0]),
                        "",
                        between.join("; ")
                    ))
                };
                rows[1..].iter().map(entry).collect::<Vec<_>>().join("\n")
            }
        }
    }
}

fn catalogue(registry: &Registry) -> Value {
    let setting = |setting: &Setting| {
        let choices = if let Kind::Choice(words) = setting.kind { Some(words) } else { None };
        json!({
            "name": setting.name, "values": values(setting.kind).replace('`', ""), "choices": choices,
            "help": setting.help, "changes_value": setting.changes_value,
        })
    };
    let problem = |problem: &&Problem| {
        let algorithms = problem.algorithms.iter();
        let algorithms =
            algorithms.map(|it| json!({"name": it.name, "summary": it.summary, "bound": it.bound, "exact": it.exact}));
        json!({
            "name": problem.name, "summary": problem.summary, "value": problem.value,
            "algorithms": Value::from_iter(algorithms), "options": Value::from_iter(problem.all_settings().map(setting)),
            "counters": problem.counters, "columns": problem.columns,
        })
    };
    let parameter = |it: &Parameter| json!({"name": it.name, "values": it.kind.to_string(), "default": it.default, "help": it.help});
    let families = registry.families().iter().map(|family| {
        let parameters = Value::from_iter(family.parameters().map(parameter));
        json!({"name": family.name, "summary": family.summary, "parameters": parameters})
    });
    let experiments = BUNDLED.iter().map(|bundled| {
        let [name, problem, title] = described(Source::of(bundled));
        json!({"name": name, "problem": problem, "title": title, "successor": bundled.successor})
    });
    json!({
        "problems": Value::from_iter(registry.problems().iter().map(problem)),
        "families": Value::from_iter(families),
        "experiments": Value::from_iter(experiments),
    })
}
