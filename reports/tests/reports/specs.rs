use cotree_reports::{Claim, Fault, Figure, NamedColumns};
use serde_json::{Value, json};

fn parse(table: &Value) -> Result<Figure, Fault> {
    Figure::parse(table.as_object().unwrap(), &["vertices", "pivots", "algorithm", "seconds"])
}

#[test]
fn a_fault_names_its_key_and_cause() {
    for (table, key, words) in [
        (json!({"x": "vertices"}), "kind", "needs a `kind`"),
        (json!({"kind": "scalling"}), "kind", "\"scalling\"; the choices are scaling, distribution"),
        (json!({"kind": "scaling", "facets": "algorithm"}), "facets", "unknown key"),
        (json!({"kind": "scaling", "y": "pivots / verts"}), "y", "unknown column \"verts\""),
        (json!({"kind": "scaling", "x": "vertices /"}), "x", "at the end"),
        (json!({"kind": "scaling", "by": ["algorithm", "rule"]}), "by", "\"rule\""),
        (json!({"kind": "scaling", "facet": 3}), "facet", "not 3"),
        (json!({"kind": "scaling", "where": {"genus": 1}}), "where", "\"genus\""),
        (json!({"kind": "scaling", "exponent": "one"}), "exponent", "a number"),
        (json!({"kind": "scaling", "y_scale": "logarithmic"}), "y_scale", "linear, log"),
        (json!({"kind": "scaling", "name": "../up"}), "name", "names files"),
        (json!({"kind": "scaling", "baseline": ["a", "b"]}), "baseline", "each column of `by`"),
        (json!({"kind": "scaling", "where": {"vertices": {"abve": 1}}}), "where", "unknown bound \"abve\""),
        (json!({"kind": "scaling", "where": {"vertices": {"above": 2, "to": 2}}}), "where", "no number is > 2 and ≤ 2"),
        (json!({"kind": "scaling", "reference": "2 * pivots"}), "reference", "only the column of x"),
        (json!({"kind": "distribution", "reference": "vertices"}), "reference", "must be a number"),
        (json!({"kind": "scaling", "width": "3.3"}), "width", "\"84mm\""),
        (json!({"kind": "scaling", "height": "0in"}), "height", "from 1 to 50 inches"),
        (json!({"kind": "scaling", "font": "a\"><b"}), "font", "the name of a font"),
        (json!({"kind": "scaling", "x_range": [3, 1]}), "x_range", "no number is"),
        (json!({"kind": "scaling", "y_range": [0, 1], "y_scale": "log"}), "y_range", "positive"),
        (json!({"kind": "heatmap"}), "x", "needs `x`"),
        (json!({"kind": "profile", "baseline": "scan"}), "baseline", "no use for"),
    ] {
        let fault = parse(&table).unwrap_err();
        assert!(fault.key() == key && fault.to_string().contains(words), "{table}: {fault}");
    }
}

#[test]
fn a_figure_is_stored_as_the_table_it_came_from() {
    let table =
        json!({"kind": "scaling", "y": ["pivots", "seconds"], "where": {"vertices": [1, 2]}, "exponent": {"scan": 2}});
    let figure = parse(&table).unwrap();
    assert_eq!(serde_json::to_value(&figure).unwrap(), table);
    assert_eq!(serde_json::from_value::<Figure>(table).unwrap(), figure);
}

#[test]
fn a_claim_needs_its_columns_and_a_limit() {
    let good = json!({"name": "a", "kind": "slope", "x": "vertices", "y": "pivots", "at_most": 1});
    for (change, key, words) in [
        (json!({"at_most": null}), "at_most", "needs a limit"),
        (json!({"at_least": 2}), "at_least", "above `at_most`"),
        (json!({"at_most": "1"}), "at_most", "a number"),
        (json!({"name": null}), "name", "needs a `name`"),
        (json!({"x": null}), "x", "needs `x`"),
        (json!({"y": "pivot"}), "y", "unknown column"),
        (json!({"requires": ["sheets"]}), "requires", "unknown column"),
        (json!({"kind": "bound"}), "x", "no use for"),
        (json!({"kind": "ratio", "x": null}), "baseline", "needs a `baseline`"),
        (json!({"kind": "ratio", "x": null, "baseline": "scan"}), "baseline", "a table"),
        (json!({"kind": "ratio", "x": null, "baseline": {"rule": 1}}), "baseline", "unknown column"),
    ] {
        let mut table = good.as_object().unwrap().clone();
        table.extend(change.as_object().unwrap().clone());
        table.retain(|_, value| !value.is_null());
        let fault = Claim::parse(&table, &["vertices", "pivots"]).unwrap_err();
        assert!(fault.key() == key && fault.to_string().contains(words), "{change}: {fault}");
    }
}

#[test]
fn a_named_column_is_new_and_rests_on_known_ones() {
    for (table, words) in [
        (json!({"pivots": "1"}), "already"),
        (json!({"a": "b + 1", "b": "a"}), "defined by itself"),
        (json!({"a": "pivot"}), "unknown column"),
        (json!({"a-b": "pivots"}), "letters, digits and _"),
        (json!({"a": 3}), "in quotes"),
    ] {
        let fault = NamedColumns::parse(table.as_object().unwrap(), &["pivots"]).unwrap_err();
        assert!(fault.to_string().contains(words), "{table}: {fault}");
    }
}
