//! A draw's state, reduced to the choices that change the kernel's code.

use gs::DrawState;
use gs::reg::{Alpha, AlphaTest, DepthTest, Filter, Tfx};

use crate::{Hardware, Stages};

/// Which stages run, with each unused choice in one fixed form. The kernel is compiled once for
/// any pipeline, and once more for each constant here, where the other stages fold away.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Pipeline {
    /// `None` without a texture. With mipmaps, it is bilinear if that of any pixel can be.
    pub(super) filter: Option<Filter>,
    /// The level or the filter depends on the level of detail.
    pub(super) mipmaps: bool,
    pub(super) antialiased: bool,
    pub(super) tfx: Tfx,
    pub(super) tcc: bool,
    pub(super) fog: bool,
    pub(super) scan_mask: bool,
    pub(super) alpha_test: bool,
    pub(super) destination_test: bool,
    pub(super) depth_test: DepthTest,
    pub(super) depth_write: bool,
    pub(super) depth_max: u32,
    /// Z takes half of a word.
    pub(super) narrow_depth: bool,
    /// ALPHA without FIX, if blending is on.
    pub(super) blend: Option<Alpha>,
    pub(super) pabe: bool,
    pub(super) dither: bool,
    /// COLCLAMP is off, and a colour can leave its range.
    pub(super) wraps: bool,
    pub(super) fba: bool,
    pub(super) frame_bits: u32,
    pub(super) frame_mask: bool,
    /// No tint and no alpha is above 1.0, so nothing needs clamping. Only a job can tell.
    pub(super) bounded: bool,
}

impl Pipeline {
    /// Clears a 32-bit frame.
    pub(super) const FILL: Self = Self {
        filter: None,
        mipmaps: false,
        antialiased: false,
        depth_max: u32::MAX,
        narrow_depth: false,
        tfx: Tfx::Modulate,
        tcc: false,
        fog: false,
        scan_mask: false,
        alpha_test: false,
        destination_test: false,
        depth_test: DepthTest::Always,
        depth_write: false,
        blend: None,
        pabe: false,
        dither: false,
        wraps: false,
        fba: false,
        frame_bits: 32,
        frame_mask: false,
        bounded: false,
    };

    /// The blend that adds the source, times its alpha, to the frame.
    pub(super) const ADDED: Alpha = Alpha(0x48);

    /// Tints a glyph and lays it over a 32-bit frame.
    pub(super) const fn text(filter: Filter) -> Self {
        Self { filter: Some(filter), tcc: true, blend: Some(Alpha::SOURCE_OVER), ..Self::FILL }
    }

    /// `None` if no pixel can pass the tests.
    pub(super) fn new(state: &DrawState) -> Option<Self> {
        let DrawState { prim, tex0, test, .. } = *state;
        let frame_bits = state.frame.buffer().psm.bits();
        let (dither, blends) = (state.dithers(), state.blends());
        let (filter, mipmaps) = filtering(state);
        let uses_depth = state.reads_depth() || state.writes_depth();
        let hopeless =
            (test.zte() && test.ztst() == DepthTest::Never) || (test.date() && frame_bits == 24);
        (!hopeless).then(|| Self {
            filter: prim.tme().then_some(filter),
            mipmaps: prim.tme() && mipmaps,
            antialiased: state.antialiases(),
            depth_max: if uses_depth { state.zbuf.psm().max_value() } else { u32::MAX },
            narrow_depth: uses_depth && state.zbuf.psm().bits() == 16,
            tfx: if prim.tme() { tex0.tfx() } else { Tfx::Modulate },
            tcc: prim.tme() && tex0.tcc(),
            fog: prim.fge(),
            scan_mask: state.scanmsk.skips(0) || state.scanmsk.skips(1),
            alpha_test: test.ate() && test.atst() != AlphaTest::Always,
            destination_test: test.date(),
            depth_test: if test.zte() { test.ztst() } else { DepthTest::Always },
            depth_write: state.writes_depth(),
            blend: blends.then_some(Alpha(state.alpha.0 & 0xFF)),
            pabe: blends && state.pabe.pabe(),
            dither,
            wraps: (blends || dither) && !state.colclamp.clamp(),
            fba: state.fba.fba(),
            frame_bits,
            frame_mask: state.frame_mask() != 0,
            bounded: false,
        })
    }

    /// A fill that does the same to Z, which must not be of 16 bits.
    #[inline(always)]
    pub(super) fn clearing(self) -> Self {
        Self { depth_write: self.depth_write, depth_max: self.depth_max, ..Self::FILL }
    }

    /// A texture laid on a 32-bit frame with the same filter and TCC, and this `blend`.
    #[inline(always)]
    pub(super) fn laying(self, blend: Option<Alpha>) -> Self {
        let filter =
            if self.filter == Some(Filter::Bilinear) { Filter::Bilinear } else { Filter::Nearest };
        Self { filter: Some(filter), tcc: self.tcc, blend, ..Self::FILL }
    }

    /// The same, with this `blend` and nothing else between its tests and a 32-bit frame, and with no
    /// 16-bit Z or AA1.
    #[inline(always)]
    pub(super) fn with_simple_output(self, blend: Option<Alpha>) -> Self {
        let [destination_test, pabe, dither, wraps, fba, frame_mask, bounded] = [false; 7];
        Self {
            blend,
            frame_bits: 32,
            narrow_depth: false,
            antialiased: false,
            destination_test,
            pabe,
            dither,
            wraps,
            fba,
            frame_mask,
            bounded,
            ..self
        }
    }

    #[inline(always)]
    pub(super) fn uses_depth(self) -> bool {
        self.depth_write || matches!(self.depth_test, DepthTest::GEqual | DepthTest::Greater)
    }

    /// Whether Z is written only after a test that needs the pixel's colour or the frame's.
    #[inline(always)]
    pub(super) fn depth_waits(self) -> bool {
        self.depth_write && (self.alpha_test || self.destination_test)
    }
}

/// The widest filter, and whether there is more to sampling than that filter on level 0.
fn filtering(state: &DrawState) -> (Filter, bool) {
    let k = i32::from(state.tex1.k());
    let lods = if state.tex1.lcm() || state.prim.fst() { [k, k] } else { [0, 1 << 12] };
    let [near, far] = lods.map(|lod| Hardware.levels(state, lod));
    let filter = if near.filter == Filter::Bilinear { near.filter } else { far.filter };
    (filter, near != far || (far.level, far.fraction) != (0, 0))
}
