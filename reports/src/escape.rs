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

pub(crate) const SUPERSCRIPTS: [(char, char); 11] = [
    ('0', '⁰'),
    ('1', '¹'),
    ('2', '²'),
    ('3', '³'),
    ('4', '⁴'),
    ('5', '⁵'),
    ('6', '⁶'),
    ('7', '⁷'),
    ('8', '⁸'),
    ('9', '⁹'),
    ('−', '⁻'),
];

/// The letter that a superscript stands for.
pub(crate) fn lowered(letter: char) -> Option<char> {
    SUPERSCRIPTS.iter().find(|&&(_, raised)| raised == letter).map(|&(plain, _)| plain)
}

/// The small Greek letters, in the order of Unicode.
const GREEK: &str = "\\alpha \\beta \\gamma \\delta \\varepsilon \\zeta \\eta \\theta \\iota \\kappa \\lambda \\mu \\nu \\xi o \
                     \\pi \\rho \\varsigma \\sigma \\tau \\upsilon \\varphi \\chi \\psi \\omega";

/// For LaTeX, in a table or a picture.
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
            '−' => "$-$".into(),
            '√' => r"$\surd$".into(),
            '≤' => r"$\le$".into(),
            '≥' => r"$\ge$".into(),
            '≈' => r"$\approx$".into(),
            '→' => r"$\to$".into(),
            '·' => r"$\cdot$".into(),
            '†' => r"$\dagger$".into(),
            '–' => "--".into(),
            '…' => r"\dots{}".into(),
            '\u{fffd}' => "?".into(),
            'α'..='ω' => format!("${}$", GREEK.split(' ').nth(letter as usize - 'α' as usize)?),
            'Δ' => r"$\Delta$".into(),
            'Θ' => r"$\Theta$".into(),
            'Ω' => r"$\Omega$".into(),
            _ => format!("$^{{{}}}$", lowered(letter)?.to_string().replace('−', "-")),
        })
    })
    // The digits of an exponent join.
    .replace("}$$^{", "")
}

/// Whether a spreadsheet would run this CSV cell as a formula. Such a cell gets an apostrophe in front.
pub(crate) fn is_formula(text: &str) -> bool {
    let is_number = || text.parse::<f64>().is_ok_and(f64::is_finite);
    (text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@'])) && !is_number()
}
