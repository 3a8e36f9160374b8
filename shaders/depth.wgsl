// Depth that can leave its 32 bits: that of AA1's edges, and that of a console's triangle, which
// falls just short of its plane by an amount that depends on the row.

fn saturated_depth(depth: Depth, pixel: vec2u) -> u32 {
    let row = i32(pixel.y);
    let later = select(depth.upper, depth.lower, row >= depth.middle_row);
    let low = u32(evaluate(load_plane(select(later, depth.first, row == depth.first_row)), pixel).whole);
    let rough = evaluate(load_plane(depth.rough), pixel).whole;
    let high = (rough - i32(low >> 8) + (1 << 23)) >> 24;
    return select(select(low, 0u, high < 0), 0xFFFFFFFFu, high > 0);
}
