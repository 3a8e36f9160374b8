// Everything that decides how a primitive is drawn.

struct DrawState {
    // The draw's place in `registers`, for the buffer of a mipmap level.
    index: u32,
    console: bool,
    prim: Prim,
    scanmsk: u32,
    tex0: Tex0,
    tex1: Tex1,
    clamp: Clamp,
    texa: Texa,
    clut: u32,
    fogcol: vec3i,
    test: Test,
    alpha: Alpha,
    pabe: bool,
    dimx: vec2u,
    dthe: bool,
    colclamp: bool,
    fba: bool,
    frame: Buffer,
    fbmsk: u32,
    depth: Buffer,
    zmsk: bool,
}

// The state of the primitive being drawn.
var<private> state: DrawState;

fn load_state(index: u32) {
    let r = load_registers(index);
    state.index = index;
    state.console = flag(r.console, 0);
    state.prim = decode_prim(r.prim);
    state.scanmsk = r.scanmsk & 3;
    state.tex0 = decode_tex0(r.tex0);
    state.tex1 = decode_tex1(r.tex1);
    state.clamp = decode_clamp(r.clamp);
    state.texa = decode_texa(r.texa);
    state.clut = r.clut;
    state.fogcol = from_ct32(r.fogcol).rgb;
    state.test = decode_test(r.test);
    state.alpha = decode_alpha(r.alpha);
    state.pabe = flag(r.pabe, 0);
    state.dimx = r.dimx;
    state.dthe = flag(r.dthe, 0);
    state.colclamp = flag(r.colclamp, 0);
    state.fba = flag(r.fba, 0);
    state.frame = unpack_buffer(r.frame);
    state.fbmsk = r.fbmsk;
    state.depth = unpack_buffer(r.depth);
    state.zmsk = field(r.zbuf, 32, 1) == 1;
}

fn texture_buffer(level: u32) -> Buffer {
    return unpack_buffer(load_level(state.index, level));
}

// Measured: an axis of more than 1024 texels wraps as if it had one. PCSX2 then takes a large
// texture for one of 8 texels instead, and `ideal` follows it.
fn texture_size(level: u32) -> vec2u {
    let written = state.tex0.size_log2;
    let mipmapped = state.tex1.mxl > 0 && state.tex1.mmin >= 2 && state.tex1.mmin <= 5;
    let oversize = select(0u, 3u, !state.console && written.x + written.y >= 19 && !mipmapped);
    let size_log2 = select(written, vec2(oversize), written > vec2(10u));
    return max((vec2(1u) << size_log2) >> vec2(level), vec2(1u));
}
