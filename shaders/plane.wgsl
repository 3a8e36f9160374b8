// Exact linear interpolation, in fixed point.

// A primitive's attributes.
const RED = 0u;
const GREEN = 1u;
const BLUE = 2u;
const ALPHA = 3u;
const FOG = 4u;
const Z = 5u;
const U = 6u;
const V = 7u;
const Q = 8u;

// One pixel of one primitive.
struct Sample {
    primitive: u32,
    pixel: vec2u,
}

fn interpolate(at: Sample, which: u32) -> i32 {
    let stored = primitives[at.primitive].attributes[which];
    if flag(primitives[at.primitive].varying_attributes, which) {
        return evaluate(planes[stored], at.pixel);
    }
    return i32(stored);
}

// The value at a pixel, rounded down, modulo 2^32. Coordinates have 11 bits, so the sum of a 20-bit
// limb just fits a word, and the carries can wait until the end.
fn evaluate(plane: Plane, pixel: vec2u) -> i32 {
    let sum = plane.at_origin + plane.per_x * pixel.x + plane.per_y * pixel.y;
    return i32(sum[3] + ((sum[2] + ((sum[1] + (sum[0] >> 20)) >> 20)) >> 20));
}
