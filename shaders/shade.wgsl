// The texture function, fog and AA1: from a texel and the vertex colour to the source colour.

// TFX.
const MODULATE = 0u;
const DECAL = 1u;
const HIGHLIGHT = 2u;
const HIGHLIGHT2 = 3u;

fn texture_function(tex0: Tex0, texel: Rgba, vertex: Rgba) -> Rgba {
    // A vertex colour of 0x80 is 1.0, so it can brighten a texel as well as darken it.
    let product = (texel * vertex) >> vec4(7u);
    var colour = product;
    if tex0.tfx == DECAL { colour = texel; }
    if tex0.tfx == HIGHLIGHT { colour = Rgba(product.rgb, texel.a) + vertex.a; }
    if tex0.tfx == HIGHLIGHT2 { colour = Rgba(product.rgb + vertex.a, texel.a); }
    if !tex0.tcc { colour.a = vertex.a; }
    return min(colour, Rgba(255));
}

fn fog(fogcol: vec3i, colour: Rgba, f: i32) -> Rgba {
    return Rgba(fogcol + (((colour.rgb - fogcol) * f) >> vec3(8u)), colour.a);
}

// AA1's coverage replaces alpha, but with ABE only an alpha of 1.0.
fn covered_alpha(prim: Prim, alpha: i32, covered: i32) -> i32 {
    return select(alpha, covered, !prim.abe || alpha == 0x80);
}
