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
        var job: Job;
        var covered = false;
        while !covered && next < tiles.end {
            job = jobs[next];
            covered = covers(load_primitive(job.item), corner(job) + id.xy);
            next++;
        }
        if covered {
            draw_pixel(load_primitive(job.item), corner(job) + id.xy);
        }
    }
}

fn edges_at(primitive: Primitive, pixel: vec2u) -> vec4i {
    return primitive.edges_at_origin
        + primitive.edges_per_x * i32(pixel.x)
        + primitive.edges_per_y * i32(pixel.y);
}

fn covers(primitive: Primitive, pixel: vec2u) -> bool {
    let edges = edges_at(primitive, pixel);
    let in_bounds = all(pixel >= primitive.bounds.xy) & all(pixel < primitive.bounds.zw);
    return in_bounds & all(edges >= vec4(0));
}

fn draw_pixel(primitive: Primitive, pixel: vec2u) {
    load_state(primitive.registers);
    if state.scanmsk != 2 + pixel.y % 2 {
        write_fragment(shade(primitive, pixel));
    }
}

// Interpolates, textures, fogs and antialiases one pixel.
fn shade(primitive: Primitive, pixel: vec2u) -> Fragment {
    let at = interpolate(primitive, pixel);
    var colour = at.colour;
    if state.prim.tme {
        colour = texture_function(state.tex0, sample_texture(primitive, at), colour);
    }
    if state.prim.fge {
        colour = fog(state.fogcol, colour, at.fog);
    }
    let on_edge = primitive.falloff != 0;
    if state.prim.aa1 {
        let falling = coverage(unpack_falloff(primitive.falloff), edges_at(primitive, pixel).w);
        colour.a = covered_alpha(state.prim, colour.a, select(0x80, falling, on_edge));
    }
    return Fragment(pixel, at.z, colour, on_edge);
}
