// Exact linear interpolation, in fixed point.

// A primitive's attributes at one pixel.
struct Attributes {
    colour: Rgba,
    fog: i32,
    z: u32,
    uv: vec2i,
    q: i32,
}

// Most attributes of most primitives are constant, so this visits only those that vary.
fn interpolate(primitive: Primitive, pixel: vec2u) -> Attributes {
    var colour = primitive.colour;
    var others = primitive.fog_z_u_v;
    var q = primitive.q;
    for (var left = primitive.flags & VARYING; left != 0; left &= left - 1) {
        // Masks pick the attribute out, since indexing a local array is slow.
        let which = firstTrailingBit(left);
        let in_colour = vec4(which) == vec4u(0, 1, 2, 3);
        let in_others = vec4(which) == vec4u(4, 5, 6, 7);
        let stored = dot(vec4i(in_colour), colour) + dot(vec4i(in_others), others);
        let exact = evaluate(load_plane(u32(select(stored, q, which == 8))), pixel);
        // Measured: a console cuts U and V toward zero.
        let toward_zero = state.console && primitive.perspective < 0 && which >= 6;
        let value = exact.whole + i32(toward_zero && exact.whole < 0 && exact.has_fraction);
        colour = select(colour, vec4(value), in_colour);
        others = select(others, vec4(value), in_others);
        q = select(q, value, which == 8);
    }
    if primitive.blocks >= 0 {
        let blocks = load_blocks(u32(primitive.blocks));
        let place = place_in_block(blocks, pixel);
        colour = walk(colour, blocks.colour_lags, place);
        others.x = walk(others.xxxx, vec4(blocks.fog_lag), place).x;
    }
    // The ends of a line can pass 0 or 255.
    colour = clamp(colour, Rgba(0), Rgba(255));
    var z = u32(others.y);
    if primitive.depth >= 0 {
        z = saturated_depth(load_depth(u32(primitive.depth)), pixel);
    }
    return Attributes(colour, clamp(others.x, 0, 255), z, others.zw, q);
}

struct Value {
    // Rounded down, modulo 2^32.
    whole: i32,
    has_fraction: bool,
}

// Coordinates have 11 bits, so the sum of a 20-bit limb just fits a word, and the carries can wait
// until the end.
fn evaluate(plane: Plane, pixel: vec2u) -> Value {
    let sum = plane.at_origin + plane.per_x * pixel.x + plane.per_y * pixel.y;
    let second = sum[1] + (sum[0] >> 20);
    let third = sum[2] + (second >> 20);
    // The lowest 12 bits hold nothing but the rounding of the terms.
    let fraction = (third | second | (sum[0] & 0xFF000)) & 0xFFFFF;
    return Value(i32(sum[3] + (third >> 20)), fraction != 0);
}
