// The texture unit: level of detail, wrapping, texel fetch and filtering.

// WMS and WMT.
const REPEAT = 0u;
const CLAMP = 1u;
const REGION_CLAMP = 2u;
const REGION_REPEAT = 3u;

// MMIN.
const NEAREST = 0u;
const NEAREST_MIPMAP_NEAREST = 2u;
const NEAREST_MIPMAP_LINEAR = 3u;
const LINEAR_MIPMAP_NEAREST = 4u;
const LINEAR_MIPMAP_LINEAR = 5u;

// Which mipmap levels a pixel reads, and how.
struct Levels {
    bilinear: bool,
    level: u32,
    // How many sixteenths of the next level are mixed in.
    fraction: i32,
}

// The texture's colour at one pixel.
fn sample_texture(primitive: Primitive, at: Attributes) -> Rgba {
    let uv = coordinates(primitive, at);
    let levels = choose_levels(level_of_detail(at.q, primitive.q_exponent));
    // Drivers inline every call, so a loop halves the code that they must compile.
    var colour = Rgba();
    for (var next = 0u; next <= u32(levels.fraction != 0); next++) {
        let sampled = sample_level(levels.bilinear, levels.level + next, uv);
        colour = select(mix_colours(colour, sampled, levels.fraction), sampled, next == 0);
    }
    return colour;
}

// `LOD = (log2(1 / Q) << L) + K`, in sixteenths of a level.
fn level_of_detail(q: i32, q_exponent: i32) -> i32 {
    let tex1 = state.tex1;
    if tex1.lcm || tex1.mxl == 0 {
        return tex1.k;
    }
    return (((q_exponent * 128 - log2_in_128ths(max(magnitude(q), 1))) << tex1.l) >> 3) + tex1.k;
}

// Squaring a number doubles its logarithm, which brings the next bit in front of the point.
fn log2_in_128ths(number: u32) -> i32 {
    var logarithm = firstLeadingBit(number);
    var mantissa = (number << (31 - logarithm)) >> 16;
    for (var place = 0; place < 7; place++) {
        mantissa = (mantissa * mantissa) >> 15;
        let digit = mantissa >> 16;
        logarithm = (logarithm << 1) | digit;
        mantissa >>= digit;
    }
    return i32(logarithm);
}

fn choose_levels(lod: i32) -> Levels {
    let last = i32(state.tex1.mxl) * 16;
    if last == 0 || lod <= 0 {
        return Levels(state.tex1.mmag_bilinear, 0, 0);
    }
    let mmin = state.tex1.mmin;
    var used = 0;
    if mmin == NEAREST_MIPMAP_NEAREST || mmin == LINEAR_MIPMAP_NEAREST { used = (lod + 8) & ~15; }
    if mmin == NEAREST_MIPMAP_LINEAR || mmin == LINEAR_MIPMAP_LINEAR { used = lod; }
    let nearest = any(vec3(mmin) == vec3(NEAREST, NEAREST_MIPMAP_NEAREST, NEAREST_MIPMAP_LINEAR));
    return Levels(!nearest, u32(min(used, last) >> 4), min(used, last) & 15);
}

fn sample_level(bilinear: bool, level: u32, uv: vec2i) -> Rgba {
    // Texel n spans n to n + 1, so its centre, which bilinear mixes from, is half a texel in.
    let at = saturate_coordinates((uv >> vec2(level)) - select(0, 8, bilinear));
    let buffer = texture_buffer(level);
    // Mixes along u in both rows, then along v. A nearest texel is the first corner alone.
    var row = Rgba();
    var upper_row = Rgba();
    for (var corner = 0; corner < select(1, 4, bilinear); corner++) {
        let step = vec2(corner & 1, corner >> 1);
        let texel = fetch(buffer, wrap((at >> vec2(4u)) + step, level));
        row = select(mix_colours(row, texel, at.x & 15), texel, step.x == 0);
        upper_row = select(upper_row, row, step.y == 0);
    }
    return mix_colours(upper_row, row, at.y & 15);
}

// Measured: on a console the coordinate is a signed 12.4 number that saturates.
fn saturate_coordinates(sixteenths: vec2i) -> vec2i {
    return select(sixteenths, clamp(sixteenths, vec2(-32768), vec2(32767)), state.console);
}

// Brings a texel's column and row into the texture.
fn wrap(texel: vec2i, level: u32) -> vec2u {
    let mode = state.clamp.mode;
    let last = texture_size(level) - 1;
    let low = state.clamp.low >> vec2(level);
    let high = state.clamp.high >> vec2(level);
    let positive = vec2u(max(texel, vec2(0)));
    var wrapped = vec2u(texel) & last;
    wrapped = select(wrapped, min(positive, last), mode == vec2(CLAMP));
    wrapped = select(wrapped, min(max(positive, low), high), mode == vec2(REGION_CLAMP));
    return select(wrapped, (vec2u(texel) & low & last) | high, mode == vec2(REGION_REPEAT));
}

fn fetch(buffer: Buffer, texel: vec2u) -> Rgba {
    var value = read_pixel(locate(buffer, texel));
    var psm = buffer.psm;
    if is_indexed(psm) {
        value = clut_entry(state.clut, state.tex0, state.console, value);
        psm = state.tex0.cpsm;
    }
    return expand(state.texa, psm, value);
}

// Gives a texel or palette entry of `psm` its eight bits of alpha.
fn expand(texa: Texa, psm: u32, value: u32) -> Rgba {
    let ta0 = select(texa.ta0, 0, texa.aem && value == 0);
    let alpha = select(ta0, texa.ta1, flag(value, 15));
    var colour = from_ct32(value);
    if pixel_bits(psm) == 24 { colour.a = ta0; }
    if pixel_bits(psm) == 16 { colour = Rgba(from_ct16(value).rgb, alpha); }
    return colour;
}

// Goes `sixteenths` of the way from `a` to `b`, rounding down.
fn mix_colours(a: Rgba, b: Rgba, sixteenths: i32) -> Rgba {
    return a + (((b - a) * sixteenths) >> vec4(4u));
}
