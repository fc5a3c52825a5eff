//! Grey images, from PGM and PNG files.

use std::path::Path;

use super::{GenerateError, MAX_VERTICES};

/// Levels from 0 to 255, row by row from the top.
pub(super) struct Grey {
    pub width: usize,
    pub height: usize,
    pub levels: Vec<f64>,
}

impl Grey {
    /// Reads a file, whose content tells its format. Colours are reduced to their luma.
    pub fn read(path: &Path) -> Result<Self, GenerateError> {
        let decode = |bytes: Vec<u8>| match bytes.get(..2) {
            Some(b"P2" | b"P5") => Self::from_pgm(&bytes),
            Some(b"\x89P") => Self::from_png(&bytes),
            _ => Err("this is neither a PGM nor a PNG image".to_owned()),
        };
        let image = std::fs::read(path).map_err(|error| error.to_string()).and_then(decode);
        image.map_err(|cause| GenerateError(format!("{}: {cause}", path.display())))
    }

    /// The level between pixels, at shares of the width and the height.
    pub fn sample(&self, x: f64, y: f64) -> f64 {
        let split = |share: f64, length: usize| {
            let position = share * (length - 1) as f64;
            let whole = (position as usize).min(length - 2);
            (whole, position - whole as f64)
        };
        let ((column, right), (row, down)) = (split(x, self.width), split(y, self.height));
        let along = |row: usize| {
            let at = row * self.width + column;
            self.levels[at] * (1.0 - right) + self.levels[at + 1] * right
        };
        along(row) * (1.0 - down) + along(row + 1) * down
    }

    fn from_pgm(bytes: &[u8]) -> Result<Self, String> {
        let mut rest = &bytes[2..];
        let mut field = |what: &str| number(&mut rest).ok_or_else(|| format!("the PGM header lacks its {what}"));
        let (width, height, white) = (field("width")?, field("height")?, field("greatest level")?);
        let count = pixel_count(width, height)?;
        if !(1..=65_535).contains(&white) {
            return Err(format!("the greatest level must be from 1 to 65535, not {white}"));
        }
        let values: Vec<u32> = if bytes[1] == b'2' {
            std::iter::from_fn(|| number(&mut rest)).take(count).collect()
        } else {
            let pixels = rest.get(1..).unwrap_or_default().chunks_exact(if white < 256 { 1 } else { 2 });
            pixels.take(count).map(|pixel| pixel.iter().fold(0, |high, &low| high << 8 | u32::from(low))).collect()
        };
        if values.len() < count {
            return Err(format!("the image ends after {} of its {count} pixels", values.len()));
        }
        if let Some(pixel) = values.iter().position(|&value| value > white) {
            return Err(format!("pixel {pixel} is above the greatest level, {white}"));
        }
        let levels = values.into_iter().map(|value| f64::from(value) * 255.0 / f64::from(white)).collect();
        Ok(Self { width: width as usize, height: height as usize, levels })
    }

    fn from_png(bytes: &[u8]) -> Result<Self, String> {
        let broken = |error: png::DecodingError| format!("the PNG image is broken: {error}");
        let mut decoder = png::Decoder::new(bytes);
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().map_err(broken)?;
        pixel_count(reader.info().width, reader.info().height)?;
        let mut buffer = vec![0; reader.output_buffer_size()];
        let frame = reader.next_frame(&mut buffer).map_err(broken)?;
        pixel_count(frame.width, frame.height)?;
        let luma = |pixel: &[u8]| match *pixel {
            [red, green, blue, ..] => 0.299 * f64::from(red) + 0.587 * f64::from(green) + 0.114 * f64::from(blue),
            _ => f64::from(pixel[0]),
        };
        let levels = buffer[..frame.buffer_size()].chunks_exact(frame.color_type.samples()).map(luma).collect();
        Ok(Self { width: frame.width as usize, height: frame.height as usize, levels })
    }
}

fn pixel_count(width: u32, height: u32) -> Result<usize, String> {
    match u64::from(width) * u64::from(height) {
        _ if width < 2 || height < 2 => Err(format!("the image is {width} × {height}, but must be at least 2 × 2")),
        count if count > MAX_VERTICES => Err(format!("the image has {count} pixels; the limit is {MAX_VERTICES}")),
        count => Ok(count as usize),
    }
}

/// Takes the next decimal number from `rest`, after blanks and comments.
fn number(rest: &mut &[u8]) -> Option<u32> {
    *rest = rest.trim_ascii_start();
    while rest.first() == Some(&b'#') {
        *rest = rest[rest.iter().position(|byte| b"\r\n".contains(byte))?..].trim_ascii_start();
    }
    let digits = rest.split_off(..rest.iter().take_while(|byte| byte.is_ascii_digit()).count())?;
    std::str::from_utf8(digits).ok()?.parse().ok()
}
