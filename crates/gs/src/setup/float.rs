//! The PS2's floats, as `ideal` reads them.

/// S, T and Q are scaled to stay within 2 to this power.
pub(super) const MAGNITUDE_BITS: i32 = 30;

/// The PS2's floats have no infinities, NaNs or denormals: the top exponent is an ordinary one.
pub(super) fn widen(value: f32) -> f64 {
    match value.to_bits() >> 23 & 0xFF {
        0 => 0.0,
        0xFF => f64::from(f32::from_bits(value.to_bits() - (1 << 23))) * 2.0,
        _ => value.into(),
    }
}

/// The power of two that brings the largest of `values` just below 2^[`MAGNITUDE_BITS`].
pub(super) fn scale_exponent(values: impl IntoIterator<Item = f64>) -> i32 {
    let largest = values.into_iter().map(f64::abs).fold(f32::MIN_POSITIVE.into(), f64::max);
    MAGNITUDE_BITS - 1 - ((largest.to_bits() >> 52) as i32 - 1023)
}

/// `value` times 2^`exponent`, rounded down. The power is built from bits, so that it is exact.
pub(super) fn scaled(value: f64, exponent: i32) -> i64 {
    (value * f64::from_bits(((1023 + exponent) as u64) << 52)).floor() as i64
}
