// The texture unit: wrapping, texel fetch and filtering.

// WMS and WMT.
const REPEAT = 0u;
const CLAMP = 1u;
const REGION_CLAMP = 2u;
const REGION_REPEAT = 3u;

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

fn sample_level(bilinear: bool, level: u32, uv: vec2i) -> Rgba {
    // Texel n spans n to n + 1, so its centre, which bilinear mixes from, is half a texel in.
    let at = position(uv, level, select(0, 8, bilinear));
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

// Coordinates of level 0 as a place in `level`, less `centre`.
fn position(uv: vec2i, level: u32, centre: i32) -> vec2i {
    // Measured: a console cuts them toward zero, to signed 12.4 numbers. One that saturates skips
    // the half texel.
    let toward_zero = select(vec2(0), vec2((1 << level) - 1), uv < vec2(0));
    let cut = (uv + toward_zero) >> vec2(level);
    let saturated = clamp(cut, vec2(-0x8000), vec2(0x7FFF));
    let inside = (cut > vec2(-0x8000)) & (cut < vec2(0x8000));
    return select((uv >> vec2(level)) - centre, select(saturated, cut - centre, inside), state.console);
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
