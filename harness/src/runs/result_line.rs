//! The line of JSON with which an outside program ends.

use std::collections::BTreeMap;

use serde_json::Value;
use serde_json::value::RawValue;

use crate::store::Answer;

/// A program with more counters and facts than this has mistaken them for its output.
const MOST_NAMES: usize = 200;

/// Every whole number up to this is a float.
const WHOLE_FLOATS: f64 = (1u64 << 53) as f64;

/// Reads `line`, or says what is wrong with it. Also gives the program's own timing, if it has one.
pub fn parse(line: &str) -> Result<(Answer, Option<f64>), String> {
    let Ok(fields) = serde_json::from_str::<BTreeMap<String, &RawValue>>(line.trim_start_matches('\u{feff}')) else {
        return Err(match line {
            "" => "printed nothing, where a line such as {\"value\": 1234} is needed".to_owned(),
            _ => format!("printed {} last, which is no JSON object such as {{\"value\": 1234}}", abridged(line)),
        });
    };
    let raw = fields.get("value").ok_or_else(|| format!("printed {}, which has no \"value\"", abridged(line)))?.get();
    let mut answer = Answer::default();
    if raw != "null" {
        let number = number(raw.trim_matches('"'))
            .ok_or_else(|| format!("gave the value {}, which is no number", abridged(raw)))?;
        (answer.value, answer.rounded) = (Some(number.0), number.1);
    }
    let field = |name: &str| {
        let parsed = fields.get(name).map_or(Ok(Value::Null), |raw| serde_json::from_str(raw.get()));
        parsed.map_err(|error| format!("gave \"{name}\" that cannot be read: {error}"))
    };
    let seconds = match field("seconds")? {
        Value::Null => None,
        given => given.as_f64().filter(|seconds| *seconds >= 0.0).map(Some).ok_or_else(|| {
            format!("gave {} as its seconds, where a number from 0 is needed", abridged(&given.to_string()))
        })?,
    };
    for group in ["counters", "facts"] {
        let entries = match field(group)? {
            Value::Null => continue,
            Value::Object(entries) if entries.len() <= MOST_NAMES => entries,
            _ => return Err(format!("gave \"{group}\" that are no object of at most {MOST_NAMES} names")),
        };
        for (name, value) in entries {
            if name.is_empty() || name.len() > 100 || name.contains(char::is_control) {
                return Err(format!("gave {} as a name among its {group}", abridged(&name)));
            }
            let whole = value.as_f64().filter(|count| count.fract() == 0.0 && (0.0..=WHOLE_FLOATS).contains(count));
            match value.as_u64().or(whole.map(|count| count as u64)).filter(|_| group == "counters") {
                Some(count) => _ = answer.counters.insert(name, count),
                // What counts nothing is still kept.
                None => _ = answer.facts.insert(name, value.as_str().map_or_else(|| value.to_string(), str::to_owned)),
            }
        }
    }
    Ok((answer, seconds))
}

/// The number in the spelling of our own values, and whether it is a float that may have been rounded.
fn number(text: &str) -> Option<(String, bool)> {
    let float = text.parse::<f64>().ok().filter(|float| float.is_finite())?;
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    Some(match whole.parse::<i128>() {
        Ok(whole) if !text.contains('.') => (whole.to_string(), false),
        _ if float.fract() == 0.0 && float.abs() < WHOLE_FLOATS => ((float as i64).to_string(), false),
        Ok(_) if fraction.bytes().all(|digit| digit.is_ascii_digit()) => {
            (text.trim_end_matches('0').trim_end_matches('.').to_owned(), true)
        }
        _ => (float.to_string(), true),
    })
}

fn abridged(text: &str) -> String {
    let end = text.floor_char_boundary(80);
    format!("`{}{}`", text[..end].replace(char::is_control, " "), if end < text.len() { "…" } else { "" })
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn a_value_keeps_every_digit_and_loses_its_spelling() {
        let cases = [
            ("123456789012345678901234567", Some("123456789012345678901234567"), false),
            ("5.0", Some("5"), false),
            ("-0.0", Some("0"), false),
            ("1e3", Some("1000"), false),
            ("2.50", Some("2.5"), true),
            ("-0.25", Some("-0.25"), true),
            ("1e-3", Some("0.001"), true),
            ("\"7\"", Some("7"), false),
            ("null", None, false),
        ];
        for (written, value, rounded) in cases {
            let (answer, seconds) = parse(&format!("{{\"value\": {written}}}")).unwrap();
            assert_eq!((answer.value.as_deref(), answer.rounded, seconds), (value, rounded, None), "{written}");
        }
    }

    #[test]
    fn what_is_no_count_becomes_a_fact() {
        let (answer, seconds) =
            parse(r#"{"value": 1, "seconds": 2, "counters": {"a": 3.0, "b": 0.5}, "facts": {"c": "x"}}"#).unwrap();
        assert_eq!((Vec::from_iter(answer.counters), seconds), (vec![("a".to_owned(), 3)], Some(2.0)));
        assert_eq!(Vec::from_iter(answer.facts.values()), ["0.5", "x"]);
    }

    #[test]
    fn a_bad_line_is_named() {
        let cases = [
            ("", "printed nothing"),
            ("done", "`done` last"),
            ("[1]", "no JSON object"),
            ("{\"value\": NaN}", "no JSON object"),
            ("{}", "no \"value\""),
            ("{\"value\": true}", "no number"),
            ("{\"value\": 1e999}", "no number"),
            ("{\"value\": 1, \"seconds\": -1}", "as its seconds"),
            ("{\"value\": 1, \"counters\": [1]}", "no object"),
        ];
        for (line, words) in cases {
            assert!(parse(line).is_err_and(|cause| cause.contains(words)), "{line}");
        }
    }
}
