// The rasteriser: takes each pixel of a tile through the other units.
//
// A job is one primitive in one 8x8 tile. In every frame and Z format, a pixel's word within its
// block depends only on its place in its tile, so an invocation keeps to its own word.

@compute @workgroup_size(8, 8)
fn draw_tiles(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_id) id: vec3u) {
    let tiles = queue(workgroup.x);
    var next = tiles.start;
    while next < tiles.end {
        // Each pixel skips ahead by itself, so that neighbours in different primitives are shaded
        // side by side.
        var at: Sample;
        var covered: bool;
        loop {
            let job = jobs[next];
            at = Sample(job.item, corner(job) + id.xy);
            covered = covers(at);
            next++;
            continuing { break if covered || next == tiles.end; }
        }
        if covered {
            draw_pixel(at);
        }
    }
}

fn covers(at: Sample) -> bool {
    let primitive = &primitives[at.primitive];
    let bounds = (*primitive).bounds;
    let pixel = vec2i(at.pixel);
    let edges = (*primitive).edges_at_origin
        + (*primitive).edges_per_x * pixel.x
        + (*primitive).edges_per_y * pixel.y;
    return all(at.pixel >= bounds.xy) & all(at.pixel < bounds.zw) & all(edges >= vec3(0));
}

fn draw_pixel(at: Sample) {
    load_state(primitives[at.primitive].registers);
    if state.scanmsk != 2 + at.pixel.y % 2 {
        write_fragment(shade(at));
    }
}

// Interpolates, textures and fogs one pixel.
fn shade(at: Sample) -> Fragment {
    var colour = Rgba(byte(at, RED), byte(at, GREEN), byte(at, BLUE), byte(at, ALPHA));
    if state.prim.tme {
        colour = texture_function(state.tex0, sample_texture(at), colour);
    }
    if state.prim.fge {
        colour = fog(state.fogcol, colour, byte(at, FOG));
    }
    return Fragment(at.pixel, u32(interpolate(at, Z)), colour);
}

// The ends of a line can pass 0 or 255.
fn byte(at: Sample, which: u32) -> i32 {
    return clamp(interpolate(at, which), 0, 255);
}
