//! The little drawing that a sheet needs.

use files::{Rgba, RgbaImage};

pub(super) type Rgb = [u8; 3];

/// A label's digits are 3 by 5 pixels, with a column between them.
pub(super) const DIGIT_WIDTH: u32 = 4;
pub(super) const DIGIT_HEIGHT: u32 = 5;
/// 0 to F. Each octal digit is a row, from the top.
const DIGITS: [u16; 16] = [
    0o75557, 0o26227, 0o71747, 0o71717, 0o55711, 0o74717, 0o74757, 0o71122, 0o75757, 0o75717,
    0o25755, 0o65656, 0o34443, 0o65556, 0o74647, 0o74644,
];

/// An opaque picture on which each point is `zoom` pixels square.
pub(super) struct Canvas {
    pub picture: RgbaImage,
    zoom: u32,
}

impl Canvas {
    pub(super) fn new(width: u32, height: u32, zoom: u32, [r, g, b]: Rgb) -> Self {
        Self {
            picture: RgbaImage::from_pixel(width * zoom, height * zoom, Rgba([r, g, b, 255])),
            zoom,
        }
    }

    /// Blends straight RGBA over one point.
    pub(super) fn blend(&mut self, x: u32, y: u32, [r, g, b, alpha]: [u8; 4]) {
        if alpha == 0 {
            return;
        }
        let (zoom, alpha) = (self.zoom, u32::from(alpha));
        for n in 0..zoom * zoom {
            let pixel = self.picture.get_pixel_mut(x * zoom + n % zoom, y * zoom + n / zoom);
            for (under, over) in pixel.0.iter_mut().zip([r, g, b]) {
                *under = ((u32::from(over) * alpha + u32::from(*under) * (255 - alpha) + 127) / 255)
                    as u8;
            }
        }
    }

    pub(super) fn fill(&mut self, x: u32, y: u32, width: u32, height: u32, [r, g, b]: Rgb) {
        let [x, y, width, height] = [x, y, width, height].map(|n| (n * self.zoom) as usize);
        let across = self.picture.width() as usize;
        let rows = self.picture.as_chunks_mut().0.chunks_mut(across).skip(y).take(height);
        rows.for_each(|row| row[x..x + width].fill([r, g, b, 255]));
    }

    /// Writes hexadecimal digits. Any other character is a question mark.
    pub(super) fn label(&mut self, x: u32, y: u32, text: &str, [r, g, b]: Rgb) {
        for (x, character) in (x..).step_by(DIGIT_WIDTH as usize).zip(text.chars()) {
            let rows = character.to_digit(16).map_or(0o71202, |digit| DIGITS[digit as usize]);
            for n in (0..15).filter(|n| rows >> (14 - n) & 1 == 1) {
                self.blend(x + n % 3, y + n / 3, [r, g, b, 255]);
            }
        }
    }
}
