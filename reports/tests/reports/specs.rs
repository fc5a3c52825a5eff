use cotree_reports::{Fault, Figure};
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
