//! Breaks text into lines, by whatever measure.

use crate::escape;

/// Breaks `text` into at most `most` lines of at most `room`. If it needs more, its middle is left out.
pub(crate) fn wrap(text: &str, room: f64, most: usize, width: &dyn Fn(&str) -> f64) -> Vec<String> {
    let (text, mut lines) = (escape::line(text), Vec::new());
    let mut rest = text.trim();
    while !rest.is_empty() {
        let fits = fitting(rest.chars(), room, width).max(rest.ceil_char_boundary(1));
        if fits < rest.len() && lines.len() + 1 == most {
            let half = (room - width("…")) / 2.0;
            let (head, tail) = (fitting(rest.chars(), half, width), fitting(rest.chars().rev(), half, width));
            lines.push(format!("{}…{}", &rest[..head], &rest[rest.len() - tail..]));
            break;
        }
        let whole_words = fits == rest.len() || rest[fits..].starts_with(' ');
        let gap = rest[..fits].rfind(' ').or_else(|| rest[..fits].rfind(['/', '-', '_']));
        let end = gap.filter(|_| !whole_words).map_or(fits, |gap| gap + 1);
        lines.push(rest[..end].trim_end().to_owned());
        rest = rest[end..].trim_start();
    }
    lines
}

/// How many bytes of `letters` fit in `room`.
fn fitting(letters: impl Iterator<Item = char>, room: f64, width: &dyn Fn(&str) -> f64) -> usize {
    let mut used = 0.0;
    let fitting = letters.take_while(|letter| {
        used += width(letter.encode_utf8(&mut [0; 4]));
        used <= room + 0.01
    });
    fitting.map(char::len_utf8).sum()
}
