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
    for (var left = primitive.varying_attributes; left != 0; left &= left - 1) {
        // Masks pick the attribute out, since indexing a local array is slow.
        let which = firstTrailingBit(left);
        let in_colour = vec4(which) == vec4u(0, 1, 2, 3);
        let in_others = vec4(which) == vec4u(4, 5, 6, 7);
        let stored = dot(vec4i(in_colour), colour) + dot(vec4i(in_others), others);
        let value = evaluate(load_plane(u32(select(stored, q, which == 8))), pixel);
        colour = select(colour, vec4(value), in_colour);
        others = select(others, vec4(value), in_others);
        q = select(q, value, which == 8);
    }
    // The ends of a line can pass 0 or 255.
    colour = clamp(colour, Rgba(0), Rgba(255));
    var z = u32(others.y);
    if primitive.depth >= 0 {
        z = saturate_depth(z, evaluate(load_plane(u32(primitive.depth)), pixel));
    }
    return Attributes(colour, clamp(others.x, 0, 255), z, others.zw, q);
}

// Fits a depth to 32 bits, given its `low` 32 bits and, near enough, its 256th part.
fn saturate_depth(low: u32, rough: i32) -> u32 {
    let high = (rough - i32(low >> 8) + (1 << 23)) >> 24;
    return select(select(low, 0u, high < 0), 0xFFFFFFFFu, high > 0);
}

// The value at a pixel, rounded down, modulo 2^32. Coordinates have 11 bits, so the sum of a 20-bit
// limb just fits a word, and the carries can wait until the end.
fn evaluate(plane: Plane, pixel: vec2u) -> i32 {
    let sum = plane.at_origin + plane.per_x * pixel.x + plane.per_y * pixel.y;
    return i32(sum[3] + ((sum[2] + ((sum[1] + (sum[0] >> 20)) >> 20)) >> 20));
}
