//! The texture function, fog and AA1: from a texel and the vertex colour to the source colour.

use gs::Rgba;
use gs::reg::{FogCol, Prim, Tex0, Tfx};

#[inline]
pub(super) fn texture_function(tex0: Tex0, texel: Rgba, vertex: Rgba) -> Rgba {
    let channel = |t: u8, v: u8| match tex0.tfx() {
        Tfx::Modulate => modulate(t, v),
        Tfx::Decal => t,
        Tfx::Highlight | Tfx::Highlight2 => modulate(t, v).saturating_add(vertex.a),
    };
    let alpha = match tex0.tfx() {
        _ if !tex0.tcc() => vertex.a,
        Tfx::Modulate => modulate(texel.a, vertex.a),
        Tfx::Highlight => texel.a.saturating_add(vertex.a),
        Tfx::Decal | Tfx::Highlight2 => texel.a,
    };
    Rgba::new(
        channel(texel.r, vertex.r),
        channel(texel.g, vertex.g),
        channel(texel.b, vertex.b),
        alpha,
    )
}

/// A vertex colour of 0x80 is 1.0, so it can brighten a texel as well as darken it.
#[inline]
fn modulate(texel: u8, vertex: u8) -> u8 {
    ((u16::from(texel) * u16::from(vertex)) >> 7).min(255) as u8
}

/// Measured: it rounds down, so even F = 255 does not leave a colour alone.
#[inline]
pub(super) fn fog(fogcol: FogCol, colour: Rgba, f: u8) -> Rgba {
    let channel = |colour: u8, fog: u8| {
        let (colour, fog) = (i32::from(colour), i32::from(fog));
        (fog + (((colour - fog) * i32::from(f)) >> 8)) as u8
    };
    Rgba {
        r: channel(colour.r, fogcol.fcr()),
        g: channel(colour.g, fogcol.fcg()),
        b: channel(colour.b, fogcol.fcb()),
        a: colour.a,
    }
}

/// Guessed, as in PCSX2: AA1's coverage replaces alpha, but with ABE only an alpha of 1.0.
#[inline]
pub(super) fn covered_alpha(prim: Prim, alpha: u8, coverage: u8) -> u8 {
    if !prim.abe() || alpha == 0x80 { coverage } else { alpha }
}
