//! Keeps text as text in each format. Titles, labels and file names pass through here.

/// One line, without the control characters that XML forbids and terminals obey.
pub(crate) fn line(text: &str) -> String {
    let plain = |letter: char| match letter {
        '\n' | '\r' | '\t' => ' ',
        '\u{fffe}' | '\u{ffff}' => '\u{fffd}',
        _ if letter.is_control() => '\u{fffd}',
        _ => letter,
    };
    text.chars().map(plain).collect()
}

fn replace(text: &str, rule: impl Fn(char) -> Option<String>) -> String {
    let mut escaped = String::with_capacity(text.len());
    for letter in line(text).chars() {
        match rule(letter) {
            Some(replacement) => escaped.push_str(&replacement),
            None => escaped.push(letter),
        }
    }
    escaped
}

/// For HTML and SVG, between tags or in a quoted attribute.
pub(crate) fn xml(text: &str) -> String {
    replace(text, |letter| match letter {
        '&' => Some("&amp;".into()),
        '<' => Some("&lt;".into()),
        '>' => Some("&gt;".into()),
        '"' => Some("&quot;".into()),
        '\'' => Some("&#39;".into()),
        _ => None,
    })
}

/// For one segment of a link.
pub(crate) fn url(name: &[u8]) -> String {
    let plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte);
    name.iter().map(|&byte| if plain(byte) { char::from(byte).into() } else { format!("%{byte:02X}") }).collect()
}

/// For a cell of a Markdown table.
pub(crate) fn markdown(text: &str) -> String {
    replace(text, |letter| "\\`*_[]<>|&~$".contains(letter).then(|| format!("\\{letter}")))
}

/// For a cell of a LaTeX table.
pub(crate) fn latex(text: &str) -> String {
    replace(text, |letter| {
        Some(match letter {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{letter}"),
            // At the start of a row, these would be taken for arguments of the `\\` before.
            '[' | '*' => format!("{{{letter}}}"),
            '\\' => r"\textbackslash{}".into(),
            '^' => r"\textasciicircum{}".into(),
            '~' => r"\textasciitilde{}".into(),
            '<' | '>' | '|' => format!("${letter}$"),
            'µ' => r"$\mu$".into(),
            '×' => r"$\times$".into(),
            '∞' => r"$\infty$".into(),
            'ε' => r"$\varepsilon$".into(),
            '−' => "$-$".into(),
            '√' => r"$\surd$".into(),
            '≤' => r"$\le$".into(),
            '≥' => r"$\ge$".into(),
            '\u{fffd}' => "?".into(),
            _ => return None,
        })
    })
}

/// Whether a spreadsheet would run this CSV cell as a formula. Such a cell gets an apostrophe in front.
pub(crate) fn is_formula(text: &str) -> bool {
    let is_number = || text.parse::<f64>().is_ok_and(f64::is_finite);
    (text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@'])) && !is_number()
}
