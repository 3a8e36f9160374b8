// The records that every pixel reads. Their twins are in `gs-wgpu`.
//
// Each array lies in a texture of four words to a texel, because llvmpipe loads from a texture
// for all its lanes at once, and from a buffer one word and one lane at a time.

@group(0) @binding(6) var registers: texture_2d<u32>;
@group(0) @binding(7) var primitives: texture_2d<u32>;
@group(0) @binding(8) var planes: texture_2d<u32>;

fn texel_of(table: texture_2d<u32>, index: u32) -> vec4u {
    return textureLoad(table, vec2(index % 1024, index / 1024), 0);
}

// The registers of a draw as they were written, low word first.
struct Registers {
    tex0: vec2u,
    tex1: vec2u,
    clamp: vec2u,
    texa: vec2u,
    alpha: vec2u,
    dimx: vec2u,
    zbuf: vec2u,
    prim: u32,
    scanmsk: u32,
    fogcol: u32,
    test: u32,
    pabe: u32,
    dthe: u32,
    colclamp: u32,
    fba: u32,
    fbmsk: u32,
    // The profile is `console`.
    console: u32,
    // The version of the CLUT buffer that the draw sees.
    clut: u32,
    // These two are for `unpack_buffer`.
    frame: u32,
    depth: u32,
}

// Nine texels: the fields above, then the buffers of the seven mipmap levels.
fn load_registers(index: u32) -> Registers {
    let a = texel_of(registers, 9 * index);
    let b = texel_of(registers, 9 * index + 1);
    let c = texel_of(registers, 9 * index + 2);
    let d = texel_of(registers, 9 * index + 3);
    let e = texel_of(registers, 9 * index + 4);
    let f = texel_of(registers, 9 * index + 5);
    let g = texel_of(registers, 9 * index + 6);
    return Registers(
        a.xy, a.zw, b.xy, b.zw, c.xy, c.zw, d.xy,
        d.z, d.w, e.x, e.y, e.z, e.w, f.x, f.y, f.z, f.w, g.x, g.y, g.z,
    );
}

fn load_level(index: u32, level: u32) -> u32 {
    let word = 27 + level;
    let wanted = vec4(word % 4) == vec4u(0, 1, 2, 3);
    return dot(texel_of(registers, 9 * index + word / 4), vec4u(wanted));
}

// A point, line, triangle or sprite after set-up.
struct Primitive {
    // The first column and row, and those just past the last.
    bounds: vec4u,
    // The four edges' values at pixel (0, 0), and their change for a column and for a row.
    edges_at_origin: vec4i,
    edges_per_x: vec4i,
    edges_per_y: vec4i,
    // The attributes, in the order of the bits of `VARYING`.
    colour: vec4i,
    fog_z_u_v: vec4i,
    q: i32,
    // How far to shift U and V before dividing by Q, or -1 not to divide.
    perspective: i32,
    q_exponent: i32,
    registers: u32,
    flags: u32,
    // For `unpack_falloff`, or 0 if these are not AA1's edge pixels.
    falloff: u32,
    // Indices for `load_depth` and `load_blocks`, or -1.
    depth: i32,
    blocks: i32,
}

// In `flags`: a bit for each attribute that is an index into `planes`. The others are constants.
const VARYING = 0x1FFu;
// The bit that says how a console rounds its reciprocal of Q.
const ROUNDS_UP = 9u;

fn load_primitive(index: u32) -> Primitive {
    let a = texel_of(primitives, 8 * index);
    let b = vec4i(texel_of(primitives, 8 * index + 1));
    let c = vec4i(texel_of(primitives, 8 * index + 2));
    let d = vec4i(texel_of(primitives, 8 * index + 3));
    let e = vec4i(texel_of(primitives, 8 * index + 4));
    let f = vec4i(texel_of(primitives, 8 * index + 5));
    let g = vec4i(texel_of(primitives, 8 * index + 6));
    let h = texel_of(primitives, 8 * index + 7);
    return Primitive(a, b, c, d, e, f, g.x, g.y, g.z, u32(g.w), h.x, h.y, i32(h.z), i32(h.w));
}

// A value that is linear in x and y. Each term is in 32.60 fixed point, as three 20-bit limbs of
// fraction, lowest first, and then the whole number.
struct Plane {
    at_origin: vec4u,
    per_x: vec4u,
    per_y: vec4u,
}

fn load_plane(index: u32) -> Plane {
    let first = 3 * index;
    return Plane(texel_of(planes, first), texel_of(planes, first + 1), texel_of(planes, first + 2));
}

// These two take the place of a plane in `planes`.

struct Depth {
    first_row: i32,
    middle_row: i32,
    // The planes of the first row, of those above the middle row, and of the rest.
    first: u32,
    upper: u32,
    lower: u32,
    // A plane that is near enough to their 256th part, for the bits above 32.
    rough: u32,
}

fn load_depth(index: u32) -> Depth {
    let a = vec4i(texel_of(planes, 3 * index));
    let b = texel_of(planes, 3 * index + 1);
    return Depth(a.x, a.y, b.x, b.y, b.z, b.w);
}

struct Blocks {
    x0: i32,
    direction: i32,
    width: i32,
    anchor_y: i32,
    colour_lags: vec4i,
    fog_lag: i32,
    odd_rows: i32,
}

fn load_blocks(index: u32) -> Blocks {
    let a = vec4i(texel_of(planes, 3 * index));
    let b = vec4i(texel_of(planes, 3 * index + 1));
    let c = vec4i(texel_of(planes, 3 * index + 2));
    return Blocks(a.x, a.y, a.z, a.w, b, c.x, c.y);
}
