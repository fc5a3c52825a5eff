//! One self-contained HTML page that steps through pictures.
//!
//! The page knows nothing of pivots. It holds the path data of each vertex, edge and dart, and for
//! each step the members that enter or leave each layer.

use std::collections::BTreeMap;

use serde_json::json;

use super::layer::Glyph;
use super::{Panel, Sheet, escape};

/// Pictures with the same layers, kept as their differences.
#[derive(Default)]
pub struct Film {
    last: Option<Panel>,
    captions: Vec<String>,
    /// For each step and layer, the members that are in just one of this picture and the one before.
    changes: Vec<Vec<Vec<usize>>>,
}

impl Film {
    /// Appends a picture.
    pub fn push(&mut self, mut panel: Panel) {
        let change = |(number, layer): (usize, &super::Layer)| {
            let before = self.last.iter().flat_map(|last| &last.layers[number].members);
            let mut both: Vec<usize> = before.chain(&layer.members).copied().collect();
            both.sort();
            both.chunk_by(|a, b| a == b).filter(|same| same.len() == 1).map(|same| same[0]).collect()
        };
        for layer in &mut panel.layers {
            layer.members.sort();
            layer.members.dedup();
        }
        self.changes.push(panel.layers.iter().enumerate().map(change).collect());
        self.captions.push(panel.caption.clone());
        self.last = Some(panel);
    }
}

/// The page for `sheet`. If `film` has pictures, it opens at the one numbered `start`, from 0.
pub fn html(sheet: &Sheet, film: &Film, start: usize) -> String {
    let layers = film.last.as_ref().map_or(&[][..], |panel| &panel.layers);
    let mut shapes: BTreeMap<Glyph, BTreeMap<usize, [String; 2]>> = BTreeMap::new();
    for (layer, members) in film.changes.iter().flat_map(|step| layers.iter().zip(step)) {
        let known = shapes.entry(layer.glyph).or_default();
        for &member in members {
            let trace = || layer.glyph.trace(sheet.scene, &[member]).map(|pen| pen.data().to_owned());
            known.entry(member).or_insert_with(trace);
        }
    }
    let shapes: BTreeMap<String, _> = shapes.into_iter().map(|(glyph, known)| (format!("{glyph:?}"), known)).collect();
    let layers: Vec<_> =
        layers.iter().map(|layer| json!({"name": layer.name, "glyph": format!("{:?}", layer.glyph)})).collect();
    // Without `<`, no name can end the script element.
    let data = format!(
        r#"{{"start":{start},"layers":{},"captions":{},"shapes":{},"changes":{}}}"#,
        json!(layers),
        json!(film.captions),
        json!(shapes),
        serde_json::to_string(&film.changes).expect("numbers are JSON"),
    )
    .replace('<', "\\u003c");
    let fillings = [escape(&sheet.title), sheet.svg(), data, String::new()];
    include_str!("page.html")
        .split("@@")
        .zip(fillings)
        .flat_map(|(fixed, filling)| [fixed.to_owned(), filling])
        .collect()
}
