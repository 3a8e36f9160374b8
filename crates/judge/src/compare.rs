//! Whether two pictures are the same. Alpha plays no part, since a screen does not show it.

use std::fmt;

use gs::{Picture, Rgba};

/// How far a picture may be from the expected one. The default allows nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tolerance {
    /// The difference allowed in each channel of every pixel.
    pub levels: u8,
    /// The number of pixels that may differ by more than that.
    pub pixels: u32,
}

impl Tolerance {
    /// Every pixel must be equal.
    pub const EXACT: Self = Self::new(0, 0);

    /// Allows `levels` everywhere, and any difference in at most `pixels` pixels.
    pub const fn new(levels: u8, pixels: u32) -> Self {
        Self { levels, pixels }
    }
}

/// How a picture differs from the expected one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mismatch {
    /// The sizes differ.
    Size {
        /// The expected width and height.
        expected: (u32, u32),
        /// The actual width and height.
        actual: (u32, u32),
    },
    /// Too many pixels differ by more than the tolerance's levels.
    #[non_exhaustive]
    Pixels {
        /// How many.
        count: u32,
        /// The largest difference in one channel.
        levels: u8,
        /// The first of them, in reading order.
        first: (u32, u32),
        /// What that pixel should be.
        expected: Rgba,
        /// What it is.
        actual: Rgba,
    },
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hex = |Rgba { r, g, b, .. }| format!("{r:02x}{g:02x}{b:02x}");
        match *self {
            Self::Size { expected, actual: (width, height) } => {
                write!(f, "the picture is {width}x{height}, not {}x{}", expected.0, expected.1)
            }
            Self::Pixels { count, levels, first: (x, y), expected, actual } => {
                let pixels = if count == 1 { "pixel differs" } else { "pixels differ" };
                let (expected, actual) = (hex(expected), hex(actual));
                write!(
                    f,
                    "{count} {pixels}, by up to {levels}; {x},{y} is {actual}, not {expected}"
                )
            }
        }
    }
}

/// How `actual` differs from `expected`, if by more than `tolerance` allows.
pub fn compare(expected: &Picture, actual: &Picture, tolerance: Tolerance) -> Option<Mismatch> {
    if size(expected) != size(actual) {
        return Some(Mismatch::Size { expected: size(expected), actual: size(actual) });
    }
    if expected == actual {
        return None;
    }
    let pairs = expected.bytes().as_chunks().0.iter().zip(actual.bytes().as_chunks().0);
    let distances = (0..).zip(pairs.map(|(&a, &b)| distance(a, b)));
    let mut wrong = distances.filter(|&(_, levels)| levels > tolerance.levels);
    let (index, levels): (u32, u8) = wrong.next()?;
    let (count, levels) = wrong.fold((1, levels), |(n, most), (_, next)| (n + 1, most.max(next)));
    let (x, y) = (index % actual.width(), index / actual.width());
    let (expected, actual) = (expected.pixel(x, y), actual.pixel(x, y));
    let mismatch = Mismatch::Pixels { count, levels, first: (x, y), expected, actual };
    (count > tolerance.pixels).then_some(mismatch)
}

/// Shows where two pictures differ. Equal pixels are a dim grey copy; the others run from yellow,
/// for one level, to red. Where only one picture reaches, it is magenta.
pub fn diff_picture(expected: &Picture, actual: &Picture) -> Picture {
    let width = expected.width().max(actual.width());
    let height = expected.height().max(actual.height());
    Picture::from_fn(width, height, |x, y| {
        let pixel = |p: &Picture| (x < p.width() && y < p.height()).then(|| p.pixel(x, y));
        let (Some(expected), Some(actual)) = (pixel(expected), pixel(actual)) else {
            return Rgba::new(255, 0, 255, 255);
        };
        match distance(expected.to_array(), actual.to_array()) {
            0 => {
                let grey = expected.r / 12 + expected.g / 6 + expected.b / 24;
                Rgba::new(grey, grey, grey, 255)
            }
            levels => Rgba::new(255, 228u8.saturating_sub(levels.saturating_mul(8)), 0, 255),
        }
    })
}

fn size(picture: &Picture) -> (u32, u32) {
    (picture.width(), picture.height())
}

/// The largest difference between two pixels in red, green or blue.
pub fn distance(a: [u8; 4], b: [u8; 4]) -> u8 {
    a[0].abs_diff(b[0]).max(a[1].abs_diff(b[1])).max(a[2].abs_diff(b[2]))
}
