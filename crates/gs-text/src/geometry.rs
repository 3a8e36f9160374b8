//! Points, boxes and the text's matrix, in pixels with y down.

use std::ops::Add;

/// A place in the picture. Pixel (0, 0) is the square from (0, 0) to (1, 1).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// Pixels to the right.
    pub x: f64,
    /// Pixels down.
    pub y: f64,
}

impl Point {
    /// The point (`x`, `y`).
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

/// An upright box.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bounds {
    /// The top left corner.
    pub min: Point,
    /// The bottom right corner.
    pub max: Point,
}

impl Bounds {
    /// The box that holds only `point`.
    pub(crate) fn at(point: Point) -> Self {
        Self { min: point, max: point }
    }

    /// This box, grown to hold `point`.
    pub(crate) fn with(self, point: Point) -> Self {
        Self {
            min: Point::new(self.min.x.min(point.x), self.min.y.min(point.y)),
            max: Point::new(self.max.x.max(point.x), self.max.y.max(point.y)),
        }
    }
}

/// A linear map, given by where it takes the two unit vectors.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Matrix {
    across: Point,
    down: Point,
}

impl Matrix {
    /// Scales, then slants, then rotates.
    pub(crate) fn new([scale_x, scale_y]: [f64; 2], slant: f64, degrees: f64) -> Self {
        let (sin, cos) = sin_cos(degrees);
        let turn = |x: f64, y: f64| Point::new(x * cos - y * sin, x * sin + y * cos);
        Self { across: turn(scale_x, 0.0), down: turn(-slant * scale_y, scale_y) }
    }

    pub(crate) fn apply(self, x: f64, y: f64) -> Point {
        Point::new(self.across.x * x + self.down.x * y, self.across.y * x + self.down.y * y)
    }

    /// Whether x depends only on x and y only on y, as on a sprite.
    pub(crate) fn is_upright(self) -> bool {
        self.across.y == 0.0 && self.down.x == 0.0
    }
}

/// Exact at right angles, and the same on every system, which the standard library's is not.
fn sin_cos(degrees: f64) -> (f64, f64) {
    match degrees.rem_euclid(360.0) {
        0.0 | 360.0 => (0.0, 1.0),
        90.0 => (1.0, 0.0),
        180.0 => (0.0, -1.0),
        270.0 => (-1.0, 0.0),
        other => libm::sincos(other.to_radians()),
    }
}
