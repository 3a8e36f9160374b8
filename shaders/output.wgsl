// The end of the pipeline: the three tests, blending, and the writes to the frame and Z buffers.

// AFAIL, and a fifth outcome for a pixel that passes.
const KEEP = 0u;
const FB_ONLY = 1u;
const ZB_ONLY = 2u;
const RGB_ONLY = 3u;
const PASSED = 4u;

// A pixel that has been shaded, and not yet tested.
struct Fragment {
    pixel: vec2u,
    z: u32,
    colour: Rgba,
    // It is one of AA1's edge pixels, which write no Z.
    on_edge: bool,
}

fn write_fragment(fragment: Fragment) {
    let test = state.test;
    let outcome = select(test.afail, PASSED, !test.ate || alpha_test(test, fragment.colour.a));
    if outcome == KEEP {
        return;
    }

    let address = locate(state.frame, fragment.pixel);
    let destination = frame_colour(read_pixel(address));
    // Measured: nothing passes in a 24-bit frame, which has no alpha to test.
    if test.date && (pixel_bits(state.frame.psm) == 24 || (destination.a >= 0x80) != test.datm) {
        return;
    }

    if test.zte {
        let z = min(fragment.z, max_value(state.depth.psm));
        let z_address = locate(state.depth, fragment.pixel);
        if !depth_test(test, z, z_address) {
            return;
        }
        // Guessed: Z goes first, which shows only where the two buffers share memory.
        if !state.zmsk && !fragment.on_edge && (outcome == PASSED || outcome == ZB_ONLY) {
            write_pixel(z_address, z);
        }
    }
    if outcome != ZB_ONLY {
        write_frame(address, final_colour(fragment, destination), outcome == RGB_ONLY);
    }
}

// A pixel of the frame, with the alpha that blending reads there.
fn frame_colour(pixel: u32) -> Rgba {
    let size = pixel_bits(state.frame.psm);
    let wide = from_ct32(pixel | select(0, 0x80000000u, size == 24));
    return select(wide, from_ct16(pixel), size == 16);
}

fn alpha_test(test: Test, alpha: i32) -> bool {
    switch test.atst {
        case 0: { return false; }
        case 1: { return true; }
        case 2: { return alpha < test.aref; }
        case 3: { return alpha <= test.aref; }
        case 4: { return alpha == test.aref; }
        case 5: { return alpha >= test.aref; }
        case 6: { return alpha > test.aref; }
        default: { return alpha != test.aref; }
    }
}

// NEVER and ALWAYS leave the Z buffer unread, so the host need not reserve it for them.
fn depth_test(test: Test, z: u32, address: Location) -> bool {
    if test.ztst < 2 {
        return test.ztst == 1;
    }
    let stored = read_pixel(address);
    return select(z > stored, z >= stored, test.ztst == 2);
}

fn final_colour(fragment: Fragment, destination: Rgba) -> Rgba {
    let source = fragment.colour;
    var rgb = source.rgb;
    if (state.prim.abe || state.prim.aa1) && !(state.pabe && source.a < 0x80) {
        rgb = blend(state.alpha, source, destination);
    }
    // Measured: a console dithers frames of 24 and 32 bits too.
    if state.dthe && (pixel_bits(state.frame.psm) == 16 || state.console) {
        let cell = fragment.pixel % 4;
        rgb += sign_extend(field(state.dimx, 16 * cell.y + 4 * cell.x, 3), 3);
    }
    if state.colclamp {
        rgb = clamp(rgb, vec3(0), vec3(255));
    }
    return Rgba(rgb & vec3(0xFF), source.a | select(0, 0x80, state.fba));
}

// `((A - B) * C >> 7) + D` for R, G and B. Alpha is never blended.
fn blend(alpha: Alpha, source: Rgba, destination: Rgba) -> vec3i {
    let a = blend_input(alpha.a, source, destination, 0).rgb;
    let b = blend_input(alpha.b, source, destination, 0).rgb;
    let c = blend_input(alpha.c, source, destination, alpha.fix).a;
    let d = blend_input(alpha.d, source, destination, 0).rgb;
    return (((a - b) * c) >> vec3(7u)) + d;
}

fn blend_input(choice: u32, source: Rgba, destination: Rgba, constant: i32) -> Rgba {
    return select(select(Rgba(constant), destination, choice == 1), source, choice == 0);
}

fn write_frame(address: Location, colour: Rgba, rgb_only: bool) {
    let size = pixel_bits(state.frame.psm);
    let keep = state.fbmsk | select(0, 0xFF000000u, rgb_only && size == 32);
    var written = address;
    written.mask &= ~select(keep, to_ct16(from_ct32(keep)), size == 16);
    write_pixel(written, select(to_ct32(colour), to_ct16(colour), size == 16));
}
