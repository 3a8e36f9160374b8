//! A console does not divide by Q: it multiplies by a reciprocal of 16 bits.

/// How the pixels of one primitive turn S, T and Q into coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reciprocal {
    /// The base-2 logarithms of the texture's width and height, in sixteenths of a texel.
    pub shifts: [u32; 2],
    /// Measured: for a constant Q the reciprocal is rounded down. Where Q varies, 7/10 is added
    /// first, which is a fit that misses 2% of one draw's readings.
    pub rounds_up: bool,
}

impl Reciprocal {
    /// `1 / q`, as a number of at most 2^16 and the count of its bits that are fraction. A `q` that
    /// is not positive gives a half.
    #[inline]
    pub fn of(self, q: i32) -> (i64, u32) {
        let q = i64::from(if q > 0 { q } else { 2 });
        let fraction_bits = q.ilog2() + 16;
        let (whole, rest) = ((1 << fraction_bits) / q, (1 << fraction_bits) % q);
        (whole + i64::from(self.rounds_up && 10 * rest >= 3 * q), fraction_bits)
    }

    /// U and V in sixteenths of a texel, with `fraction_bits` more, cut toward zero.
    #[inline]
    pub(super) fn apply(self, st: [i32; 2], q: i32, fraction_bits: u32) -> [i128; 2] {
        let (factor, scale) = self.of(q);
        [0, 1].map(|axis| {
            let product = i128::from(i64::from(st[axis]) * factor);
            ((product.abs() << (self.shifts[axis] + fraction_bits)) >> scale) * product.signum()
        })
    }
}
