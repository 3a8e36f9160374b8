//! Exact linear interpolation, in fixed point.

use super::geometry::{Point, twice_area};

/// A value that is linear in a pixel's x and y, rounded down.
///
/// The three terms are true fractions rounded *up* to 60 bits. Over 2048 pixels each way they
/// overshoot by less than 2^-48, and no fraction that set-up makes comes that close below a whole
/// number. So [`at`](Self::at) is the exact result, with no division. Only the low 92 bits of each
/// term matter to it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Plane {
    /// The value at pixel (0, 0).
    pub at_origin: i128,
    /// The change from one column to the next.
    pub per_x: i128,
    /// The change from one row to the next.
    pub per_y: i128,
}

impl Plane {
    /// The bits of each term that lie below the binary point.
    pub const FRACTION_BITS: u32 = 60;

    /// The rounding of the terms stays below this bit.
    const NOISE_BITS: u32 = 12;

    pub(super) fn constant(value: i64) -> Self {
        Self::from_fixed([value.into(), 0, 0], 0)
    }

    /// A plane from its three terms, which have `fraction_bits`.
    pub(super) fn from_fixed(terms: [i128; 3], fraction_bits: u32) -> Self {
        let [at_origin, per_x, per_y] =
            terms.map(|term| term << (Self::FRACTION_BITS - fraction_bits));
        Self { at_origin, per_x, per_y }
    }

    /// The value at pixel (`x`, `y`), modulo 2^32.
    #[inline]
    pub fn at(&self, x: u32, y: u32) -> i32 {
        (self.sum(x, y) >> Self::FRACTION_BITS) as i32
    }

    /// As [`at`](Self::at), but a negative value is rounded up.
    #[inline]
    pub(super) fn toward_zero(&self, x: u32, y: u32) -> i32 {
        let (whole, fraction) = (self.at(x, y), self.sum(x, y) & ((1 << Self::FRACTION_BITS) - 1));
        whole + i32::from(whole < 0 && fraction >> Self::NOISE_BITS != 0)
    }

    /// The value at pixel (`x`, `y`), with its fraction.
    #[inline]
    pub(super) fn sum(&self, x: u32, y: u32) -> i128 {
        let across = self.per_x.wrapping_mul(x.into());
        let down = self.per_y.wrapping_mul(y.into());
        self.at_origin.wrapping_add(across).wrapping_add(down)
    }
}

/// How much the second and third vertex count at each place, out of `total`. The first vertex
/// has the rest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ramp {
    origin: Point,
    /// Each weight's change for a sixteenth of a pixel across, and down.
    weights: [Point; 2],
    /// Below 2^32. Zero stands for [`Ramp::SECOND`].
    total: i64,
}

impl Ramp {
    /// The second vertex alone, everywhere.
    pub(super) const SECOND: Self = Self { total: 0, ..Self::along_x(0, 1) };

    /// From the first vertex to the second, going by x alone.
    pub(super) const fn along_x(from: i64, to: i64) -> Self {
        let weights = [Point { x: (to - from).signum(), y: 0 }, Point { x: 0, y: 0 }];
        Self { origin: Point { x: from, y: 0 }, weights, total: (to - from).abs() }
    }

    /// From the first vertex to the second, going by y alone.
    pub(super) const fn along_y(from: i64, to: i64) -> Self {
        let weights = [Point { x: 0, y: (to - from).signum() }, Point { x: 0, y: 0 }];
        Self { origin: Point { x: 0, y: from }, weights, total: (to - from).abs() }
    }

    /// Barycentric weights: a vertex counts as much as the triangle opposite it is large.
    pub(super) fn triangle([a, b, c]: [Point; 3]) -> Self {
        let twice_area = twice_area([a, b, c]);
        let turn =
            |x: i64, y: i64| Point { x: x * twice_area.signum(), y: y * twice_area.signum() };
        let weights = [turn(c.y - a.y, a.x - c.x), turn(a.y - b.y, b.x - a.x)];
        Self { origin: a, weights, total: twice_area.abs() }
    }

    /// What set-up divides by: an extent, or twice a triangle's area.
    pub(super) fn divisor(&self) -> u64 {
        self.total as u64
    }

    /// The plane through a value at each vertex. The values have `fraction_bits`: at most 16 for a
    /// triangle, and otherwise 32.
    pub(super) fn plane(&self, [first, second, third]: [i64; 3], fraction_bits: u32) -> Plane {
        if self.total == 0 || (first == second && first == third) {
            return Plane::from_fixed([second.into(), 0, 0], fraction_bits);
        }
        let rises = [i128::from(second - first), i128::from(third - first)];
        let slope = |of: fn(Point) -> i64| {
            rises[0] * i128::from(of(self.weights[0])) + rises[1] * i128::from(of(self.weights[1]))
        };
        let (across, down) = (slope(|weight| weight.x), slope(|weight| weight.y));
        let at_origin = i128::from(first) * i128::from(self.total)
            - across * i128::from(self.origin.x)
            - down * i128::from(self.origin.y);
        let fixed = |numerator| fixed_point(numerator, i128::from(self.total) << fraction_bits);
        Plane { at_origin: fixed(at_origin), per_x: fixed(across * 16), per_y: fixed(down * 16) }
    }
}

/// `numerator / denominator` in a plane's fixed point, rounded up.
pub(super) fn fixed_point(numerator: i128, denominator: i128) -> i128 {
    let (whole, rest) = (numerator.div_euclid(denominator), numerator.rem_euclid(denominator));
    let fraction = ((rest as u128) << Plane::FRACTION_BITS).div_ceil(denominator as u128);
    (whole << Plane::FRACTION_BITS).wrapping_add(fraction as i128)
}
