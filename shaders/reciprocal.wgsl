// A console does not divide by Q: it multiplies by a reciprocal of 16 bits.
//
// At any pixel that is drawn, S, T and Q lie within 2^23.

struct Reciprocal {
    // At most 2^16.
    factor: u32,
    fraction_bits: u32,
}

// A `q` that is not positive gives a half. One that `rounds_up` has 7/10 added before the cut.
fn reciprocal(q: i32, rounds_up: bool) -> Reciprocal {
    let divisor = u32(select(2, q, q > 0));
    let fraction_bits = firstLeadingBit(divisor) + 16;
    // Long division, a byte at a time.
    let high = 1u << (fraction_bits - 8);
    let low = (high % divisor) << 8;
    let whole = ((high / divisor) << 8) + low / divisor;
    return Reciprocal(whole + u32(rounds_up && 10 * (low % divisor) >= 3 * divisor), fraction_bits);
}

// `(st << shifts) * reciprocal`, cut toward zero.
fn multiply(st: vec2i, by: Reciprocal, shifts: vec2u) -> vec2i {
    // The product has 39 bits: `upper`, and a byte below that.
    let size = vec2(magnitude(st.x), magnitude(st.y));
    let lower = (size & vec2(0xFFu)) * by.factor;
    let upper = (size >> vec2(8u)) * by.factor + (lower >> vec2(8u));
    // The product goes right by `excess` bits less 11, so that is never negative.
    let excess = by.fraction_bits + 11 - shifts;
    let right = max(excess, vec2(19u)) - 19;
    let left = 19 - min(excess, vec2(19u));
    let kept = min(upper >> right, vec2(COORDINATE_LIMIT) >> left);
    let product = vec2i((kept << left) | (((lower & vec2(0xFFu)) << left) >> vec2(8u)));
    return select(product, -product, st < vec2(0));
}
