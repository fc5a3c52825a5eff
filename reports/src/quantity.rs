//! A column or a formula, as a figure or a claim names it.

use crate::formula::Formula;
use crate::groups::{Design, group};
use crate::number::Unit;
use crate::records::{Column, Records, Role};
use crate::spec::Labels;
use crate::statistics::{Bounded, median};

#[derive(Clone, Debug)]
pub(crate) struct Quantity {
    /// As it is spelt.
    pub text: String,
    pub formula: Formula,
    pub unit: Unit,
}

impl Quantity {
    pub fn new(text: &str, records: &Records) -> Self {
        // Only the name of a trace or of a counter can fail to parse.
        let formula = Formula::parse(text).unwrap_or_else(|_| Formula::Column(text.to_owned()));
        Self { text: text.to_owned(), unit: formula.unit(&|name| records.column(name).unit()), formula }
    }

    pub fn of_column(column: &Column) -> Self {
        Self { text: column.name.clone(), formula: Formula::Column(column.name.clone()), unit: column.unit() }
    }

    /// Its entry in `labels`; or else the quantity in words, with the entries for its columns.
    /// A unit that the numbers carry is not repeated.
    pub fn labelled(&self, labels: &Labels) -> String {
        if let Some(label) = labels.get(&self.text) {
            return label.to_owned();
        }
        let plain = |word: &str| {
            let word = match self.unit {
                Unit::Seconds => word.replacen("cpu_seconds", "CPU time", 1).replacen("seconds", "time", 1),
                Unit::Bytes => word.replacen("bytes", "memory", 1),
                _ => word.to_owned(),
            };
            word.replace("fact_", "").replace('_', " ").replace("sqrt", "√")
        };
        let is_sign = |letter: char| !letter.is_alphanumeric() && letter != '_';
        let piece = |piece: &str| {
            let (word, sign) = piece.split_at(piece.trim_end_matches(is_sign).len());
            labels.get(word).map_or_else(|| plain(word), str::to_owned) + &sign.replace('*', "·")
        };
        let text: String = self.text.split_inclusive(is_sign).map(piece).collect();
        // The exponents 2.5 and 20 are no squares.
        let squared = |rest: &str| match rest.starts_with(|next: char| next.is_ascii_digit() || next == '.') {
            true => format!("^2{rest}"),
            false => format!("²{rest}"),
        };
        let mut pieces = text.split("^2");
        pieces.next().map(str::to_owned).into_iter().chain(pieces.map(squared)).collect()
    }

    /// Whether any of its columns passes `test`.
    pub fn uses(&self, records: &Records, test: impl Fn(&Column) -> bool) -> bool {
        self.formula.columns().into_iter().any(|name| test(records.column(name)))
    }

    /// Where each of `rows` stands on an axis of this quantity; NaN for the other rows, and where that is not known.
    ///
    /// The samples of an instance share their median, unless they are to stay `apart`.
    pub fn places(&self, design: &Design, rows: &[usize], apart: bool) -> Vec<f64> {
        let records = design.records;
        let counts_runs = matches!(&self.formula, Formula::Column(name) if records.column(name).role == Role::Identity);
        let of_instance = !self.uses(records, |column| column.role != Role::Property);
        let key = |&row: &usize| match () {
            () if counts_runs => (row, 0),
            () if apart => (design.cases.of[row], design.variants.of[row]),
            () if of_instance => (design.instances.of[row], 0),
            () => (design.instances.of[row], design.variants.of[row]),
        };
        let borrowed =
            |row| self.formula.evaluate(&|name| Bounded::exact(design.cell(records.column(name), row).number()));
        let mut places = vec![f64::NAN; records.len()];
        for together in group(rows.iter().copied(), key) {
            let mut place = median(together.iter().map(|&row| records.evaluate(&self.formula, row).certain()));
            if place.is_nan() && of_instance {
                place = borrowed(together[0]).certain();
            }
            together.iter().for_each(|&row| places[row] = place);
        }
        places
    }
}
