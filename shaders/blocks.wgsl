// Gouraud colour and fog, as a console walks them across a triangle: inside a block of pixels they
// lag behind their planes.

// The planes of a primitive that has blocks are in 1024ths of a level.
const BLOCK_FRACTION_BITS = 10u;

// A pixel's place in its block: the columns past the third, the rows below the first, and 1 if the
// block starts above the anchor.
fn place_in_block(blocks: Blocks, pixel: vec2u) -> vec3i {
    let along = (blocks.direction * (i32(pixel.x) - blocks.x0)) & (blocks.width - 1);
    let rows = i32(pixel.y & 1) - blocks.odd_rows;
    let early = 16 * (i32(pixel.y) - rows) < blocks.anchor_y;
    return vec3(blocks.direction * (along - 2), rows, i32(early));
}

// Four values at that place. A lag is three signed bytes, one for each of its parts.
fn walk(on_plane: vec4i, lags: vec4i, place: vec3i) -> vec4i {
    let across = (lags << vec4(24u)) >> vec4(24u);
    let down = (lags << vec4(16u)) >> vec4(24u);
    let early = (lags << vec4(8u)) >> vec4(24u);
    let value = on_plane - across * place.x - down * place.y + early * place.z;
    return value >> vec4(BLOCK_FRACTION_BITS);
}
