//! Colours and markers.

use plotters::style::RGBColor;

/// A place on the page, from its top left corner.
pub(super) type Pixel = (f64, f64);

const fn hex(rgb: u32) -> RGBColor {
    RGBColor((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8)
}

pub(super) const INK: RGBColor = hex(0x222222);
pub(super) const MUTED: RGBColor = hex(0x666666);
pub(super) const GRID: RGBColor = hex(0xe2e2e2);
pub(super) const FAINT: RGBColor = hex(0xf4f4f4);

/// The number of series that differ in colour.
pub(crate) const COLOURS: usize = 8;

/// Okabe and Ito's colours for colour-blind readers, with a wine red for their yellow, which is lost on white.
const PALETTE: [u32; COLOURS] = [0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x333333, 0x882255];

/// The look of a series. There are seven markers to eight colours, so 56 series differ in one or the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Style(pub usize);

impl Style {
    pub(super) fn colour(self) -> RGBColor {
        hex(PALETTE[self.0 % COLOURS])
    }

    /// The corners of the marker, of about the weight of a unit circle; none for the circle itself.
    pub(super) fn outline(self) -> Vec<(f64, f64)> {
        let fourfold = |quarter: &[(f64, f64)]| -> Vec<(f64, f64)> {
            let turns = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].into_iter();
            turns
                .flat_map(|(cos, sin)| quarter.iter().map(move |(x, y)| (x * cos - y * sin, x * sin + y * cos)))
                .collect()
        };
        match self.0 % 7 {
            0 => Vec::new(),
            1 => fourfold(&[(0.88, 0.88)]),
            2 => vec![(0.0, -1.3), (1.2, 0.85), (-1.2, 0.85)],
            3 => fourfold(&[(1.25, 0.0)]),
            4 => vec![(0.0, 1.3), (-1.2, -0.85), (1.2, -0.85)],
            5 => fourfold(&[(1.2, -0.4), (1.2, 0.4), (0.4, 0.4)]),
            _ => fourfold(&[(0.56, 0.0), (1.13, 0.56), (0.56, 1.13)]),
        }
    }
}

/// The colours of a heat map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ramp {
    /// Light to dark through the hues of viridis.
    Sequential,
    /// Blue to vermilion, for ratios, with white at 1.
    Diverging,
}

impl Ramp {
    pub(super) fn colour(self, fraction: f64) -> RGBColor {
        let stops: &[u32] = match self {
            Self::Sequential => &[0xfde725, 0xa0da39, 0x4ac16d, 0x1fa187, 0x277f8e, 0x365c8d, 0x46327e, 0x440154],
            Self::Diverging => &[0x00548a, 0x6bb0dc, 0xf7f7f7, 0xf0a263, 0xa63f00],
        };
        let place = fraction.clamp(0.0, 1.0) * (stops.len() - 1) as f64;
        let (from, to) = (hex(stops[place.floor() as usize]), hex(stops[place.ceil() as usize]));
        let mix =
            |from: u8, to: u8| (f64::from(from) + (f64::from(to) - f64::from(from)) * place.fract()).round() as u8;
        RGBColor(mix(from.0, to.0), mix(from.1, to.1), mix(from.2, to.2))
    }
}

/// Whether text on this colour must be white.
pub(super) fn is_dark(RGBColor(red, green, blue): RGBColor) -> bool {
    0.299 * f64::from(red) + 0.587 * f64::from(green) + 0.114 * f64::from(blue) < 130.0
}
