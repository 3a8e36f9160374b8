// Texture coordinates, and their division by Q.

// No coordinate goes further from zero than this.
const COORDINATE_LIMIT = 1u << 27;

// Where a pixel samples the texture, in sixteenths of a texel.
fn coordinates(primitive: Primitive, at: Attributes) -> vec2i {
    if primitive.perspective < 0 {
        return at.uv;
    }
    if state.console {
        let rounds_up = flag(primitive.flags, ROUNDS_UP);
        return multiply(at.uv, reciprocal(at.q, rounds_up), state.tex0.size_log2 + 4);
    }
    return divide(at.uv, primitive.perspective, at.q);
}

// `(dividend << shift) / q`, which needs up to 59 bits, by long division. A `q` of 0 counts as 1.
fn divide(dividend: vec2i, shift: i32, q: i32) -> vec2i {
    let divisor = vec2(max(magnitude(q), 1));
    let limit = vec2(COORDINATE_LIMIT);
    let whole = vec2(magnitude(dividend.x), magnitude(dividend.y));
    var quotient = whole / divisor;
    var rest = whole - quotient * divisor;
    for (var left = shift; left > 0; left--) {
        let digit = vec2u(2 * rest >= divisor);
        quotient = 2 * min(quotient, limit) + digit;
        rest = 2 * rest - digit * divisor;
    }
    // Rounding down takes a negative result away from zero.
    let negative = (dividend ^ vec2(q)) < vec2(0);
    let rounded_away = min(quotient + vec2u(rest != vec2(0u)), limit);
    return select(vec2i(min(quotient, limit)), -vec2i(rounded_away), negative);
}

// Unlike `abs`, this is right for the lowest number too.
fn magnitude(number: i32) -> u32 {
    return select(u32(number), 0 - u32(number), number < 0);
}
