//! The keys that fit a figure to a page. `.ci/latex` typesets the results.

use cotree_reports::Report;
use serde_json::{Value, json};

use crate::common::{Written, assert_numbers, stopped, sweep};

fn styled(style: Value, figures: Value) -> Written {
    let mut report = Report::new("In print");
    (report.style, report.figures) = serde_json::from_value(json!([style, figures])).unwrap();
    Written::of(&report, &sweep(stopped(1.0)))
}

#[test]
fn a_figure_has_the_size_and_the_font_that_it_asks_for() {
    let style = json!({"width": "3.3in", "height": "63.5mm", "font_size": 9, "font": "serif", "notes": false});
    let figures = json!([{"kind": "scaling", "title": ""}, {"kind": "cactus", "width": "5in", "notes": true},
                         {"kind": "profile", "height": "1in", "font": "Times"}]);
    let written = styled(style, figures);
    let svg = written.read("figures/scaling.svg");
    // Text of 110 units in a picture of 2904 is 9 points in 3.3 inches.
    assert!(
        svg.contains(r#"width="316.8" height="240" viewBox="0 0 2904 2200""#) && svg.contains(r#"font-size="110""#),
        "{svg}"
    );
    let pdf = String::from_utf8_lossy(&std::fs::read(written.path("figures/scaling.pdf")).unwrap()).into_owned();
    assert!(pdf.contains("/MediaBox [0 0 237.") && pdf.contains("DejaVuSerif") && !pdf.contains("DejaVuSans"));
    assert!(!svg.contains("30 timeout") && written.read("figures/cactus.svg").contains("30 timeout"));
    assert!(written.read("index.html").contains("Medians over 10 inputs."));
    assert!(written.read("figures/cactus.svg").contains(r#"width="480" height="240""#));
    let [font, height] = &written.warnings[..] else { panic!("{:?}", written.warnings) };
    assert!(font.contains("only the SVG asks for the font Times") && height.contains("needs a `height` of"));
}

#[test]
fn labels_ranges_and_a_curve_of_theory() {
    let figure = json!({"kind": "scaling", "where": {"family": "grid"}, "labels": {"walk": "Thesis"},
        "reference": "1e-7 * vertices * log(vertices)", "y_range": [0.002, 0.2], "fit_range": {"at_least": 4000}, "exponent": {"walk": 1}});
    let written = styled(json!({"labels": {"walk": "lost", "scan": "CCE", "vertices": "n"}}), json!([figure]));
    let svg = written.read("figures/scaling.svg");
    for text in [">Thesis<", ">CCE<", ">1e-7 · n · log(n)<", "Outside the axes"] {
        assert!(svg.contains(text), "{text}: {svg}");
    }
    assert!(svg.contains(">100 ms<") && !svg.contains(">1 ms<") && written.read("summary.tex").contains("CCE"));
    assert_numbers(
        &written.row("figures/scaling.slopes.csv", &[("series", "Thesis")]),
        &[("points", 3.0), ("predicted", 1.0)],
    );

    // The plot has the numbers of the data, and the curve of theory ends at 1e-7 · 64000 · log 64000.
    let tikz = written.read("figures/scaling.tikz");
    for text in
        ["\\begin{axis}", "ymode=log, ymin=0.002,", "(4000,0.0096) (16000,0.0384) (64000,0.1536)", "(64000,0.102181)"]
    {
        assert!(tikz.contains(text), "{text}: {tikz}");
    }
}

#[test]
fn a_table_is_cut_to_its_width_and_loses_nothing() {
    let written = styled(
        json!({}),
        json!([{"kind": "table", "x": "algorithm", "by": "vertices", "name": "narrow", "width": "2in"},
                                           {"kind": "table", "x": "algorithm", "by": "vertices", "name": "wide", "width": "7in"}]),
    );
    let [narrow, wide] = ["narrow", "wide"].map(|name| written.read(&format!("figures/{name}.tex")));
    assert!(wide.matches("\\toprule").count() == 1 && narrow.matches("\\toprule").count() > 1);
    for time in ["1.20 ms", "9.60 ms", "307 ms", "154 ms", "30 timeout"] {
        assert!(narrow.contains(time) && wide.contains(time), "{time}: {narrow}");
    }
    assert!(written.read("figures/narrow.svg").contains(r#"width="192""#));
}
