// AA1's coverage, which falls off with a pixel's distance from the exact edge.

struct Falloff {
    // The distance of one whole pixel along the minor axis.
    pixel: i32,
    // The distance at which the primitive's fourth edge is 0.
    reach: i32,
    // The pixels lie on both sides of a line, and not just outside a triangle.
    of_line: bool,
}

fn unpack_falloff(packed: u32) -> Falloff {
    let pixel = i32(packed & 0xFFFFFF);
    return Falloff(pixel, pixel - i32((packed >> 24) & 0x7F), flag(packed, 31));
}

// From 0 to 127, given the value of the fourth edge.
fn coverage(falloff: Falloff, limit: i32) -> i32 {
    let away = falloff.reach - 16 * limit;
    // A line's nearer pixel has what its other one leaves.
    let nearer = falloff.of_line && -falloff.pixel < 2 * away && 2 * away <= falloff.pixel;
    let part = select(falloff.pixel - abs(away), abs(away), nearer);
    // `(0xFFFF * part / pixel) >> 9`, with the shift done first so that it fits.
    let share = (128 * part - ((part + 511) >> 9)) / falloff.pixel;
    return select(share, 127 - share, nearer);
}
