// egui's triangles: a texel times the vertex colour, both premultiplied and gamma-encoded.

// The target encodes what it is given, so that must be undone first.
override DECODE: bool = false;

@group(0) @binding(0) var picture: texture_2d<f32>;
@group(0) @binding(1) var picture_sampler: sampler;

struct Varyings {
    @builtin(position) position: vec4<f32>,
    @location(0) uv: vec2<f32>,
    @location(1) colour: vec4<f32>,
}

@vertex
fn vertex(
    @location(0) points: vec2<f32>,
    @location(1) uv: vec2<f32>,
    @location(2) colour: vec4<f32>,
    @location(3) screen_points: vec2<f32>,
) -> Varyings {
    let across = points / screen_points * 2.0 - 1.0;
    return Varyings(vec4(across.x, -across.y, 0.0, 1.0), uv, colour);
}

@fragment
fn fragment(in: Varyings) -> @location(0) vec4<f32> {
    let colour = in.colour * textureSampleLevel(picture, picture_sampler, in.uv, 0.0);
    if DECODE {
        let curve = pow((colour.rgb + 0.055) / 1.055, vec3(2.4));
        return vec4(select(curve, colour.rgb / 12.92, colour.rgb < vec3(0.04045)), colour.a);
    }
    return colour;
}
