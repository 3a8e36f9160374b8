//! The texture that a draw is bound to, as colours.

use gs::reg::{MinFilter, Texa, Wrap};
use gs::{Buffer, DrawState, Memory, Picture, Rect, Rgba, Shape, Vertex};
use gs_soft::{Axis, Clut, Hardware, Stages};

/// One mipmap level of a draw's texture, with all that it takes to turn its texels into colours.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Texture {
    /// Where the texels lie.
    pub buffer: Buffer,
    /// The width and height: those of TW and TH, or more if a region reaches further.
    pub size: (u32, u32),
    /// The colour of each index, with CSA and TEXA applied. Empty unless texels are indices.
    pub palette: Vec<Rgba>,
    texa: Texa,
}

impl Texture {
    /// What a draw under `state` samples at `level`, while the CLUT buffer holds `clut`.
    pub fn new(state: &DrawState, level: u8, clut: &Clut) -> Self {
        let (buffer, clut_psm) = (state.texture_buffer(level), state.tex0.clut_psm());
        let [width, height] = Axis::both(state, level).map(|axis| match axis.mode {
            Wrap::Repeat | Wrap::Clamp => axis.size,
            Wrap::RegionClamp => axis.size.max((axis.max + 1).next_power_of_two()),
            Wrap::RegionRepeat => axis.size.max(((axis.min | axis.max) + 1).next_power_of_two()),
        });
        let indices = if buffer.psm.is_indexed() { 1 << buffer.psm.bits() } else { 0 };
        let entry = |index| clut.entry(clut_psm, Hardware.clut_slot(state, index));
        let palette = (0..indices).map(|index| Hardware.expand(state.texa, clut_psm, entry(index)));
        let texa = if matches!(buffer.psm.bits(), 16 | 24) { state.texa } else { Texa(0) };
        Self { buffer, size: (width, height), palette: palette.collect(), texa }
    }

    /// The colour that a texel's stored `value` stands for. Alpha is the GS's, so 128 is 1.0.
    pub fn colour(&self, value: u32) -> Rgba {
        let direct = || Hardware.expand(self.texa, self.buffer.psm, value);
        self.palette.get(value as usize).copied().unwrap_or_else(direct)
    }

    /// The colour of every texel.
    pub fn picture(&self, memory: &Memory) -> Picture {
        let (width, height) = self.size;
        Picture::from_fn(width, height, |x, y| self.colour(memory.read(self.buffer.locate(x, y))))
    }
}

/// Where each vertex of one primitive lies on level 0 of its texture, in texels. A Q of zero gives
/// numbers that are not finite.
pub fn texel_coordinates(
    state: &DrawState,
    vertices: &[Vertex],
) -> impl Iterator<Item = (f64, f64)> {
    vertices.iter().map(move |vertex| {
        if state.prim.fst() {
            return (f64::from(vertex.u) / 16.0, f64::from(vertex.v) / 16.0);
        }
        let has_q = if state.shape() == Shape::Sprite { &vertices[1] } else { vertex };
        let scale = |log2: u8| f64::from(1u32 << log2) / f64::from(has_q.rgbaq.q());
        let (s, t) = (f64::from(vertex.st.s()), f64::from(vertex.st.t()));
        (s * scale(state.tex0.tw()), t * scale(state.tex0.th()))
    })
}

/// The last mipmap level that the filter can choose.
pub(super) fn last_used_level(state: &DrawState) -> u8 {
    match state.tex1.mmin() {
        MinFilter::Nearest | MinFilter::Linear | MinFilter::Reserved => 0,
        _ => state.last_level(),
    }
}

/// The texels of `level` that one primitive shows: those whose centres it spans. A filter, or a
/// coordinate on a texel's centre, also brushes the next cell, which is no use of that cell.
pub(super) fn footprint(state: &DrawState, level: u8, vertices: &[Vertex]) -> Rect {
    // Where Q changes sign, the coordinates pass through infinity between the vertices.
    let sign = |vertex: &Vertex| vertex.rgbaq.q().is_sign_negative();
    let bounded = state.prim.fst() || vertices.iter().all(|v| sign(v) == sign(&vertices[0]));
    let [across, down] = [0, 1].map(|index| {
        let axis = Axis::both(state, level)[index];
        let (mut low, mut high, mut finite) = (f64::MAX, f64::MIN, bounded);
        for (u, v) in texel_coordinates(state, vertices) {
            let n = [u, v][index] / f64::from(1u32 << level);
            (low, high, finite) = (low.min(n), high.max(n), finite && n.is_finite());
        }
        // A pixel on the far edge is never drawn, and a line's ends overshoot: both are ignored.
        let (first, last) = ((low - 0.5).ceil(), (high - 0.5).ceil() - 1.0);
        let (first, last) = if first <= last { (first, last) } else { (low.floor(), low.floor()) };
        reach(axis, finite.then_some((first as i32, last as i32)))
    });
    Rect::new(across.0, down.0, across.1 - across.0 + 1, down.1 - down.0 + 1)
}

/// The first and last texel that a span of coordinates can wrap to.
fn reach(axis: Axis, span: Option<(i32, i32)>) -> (u32, u32) {
    let (low, high) = span.unwrap_or((i32::MIN, i32::MAX));
    let ends = (Hardware.wrap(axis, low), Hardware.wrap(axis, high));
    match axis.mode {
        Wrap::Clamp | Wrap::RegionClamp => ends,
        Wrap::Repeat if low.abs_diff(high) < axis.size && ends.0 <= ends.1 => ends,
        Wrap::Repeat => (0, axis.size - 1),
        Wrap::RegionRepeat => (axis.max, axis.min | axis.max),
    }
}
