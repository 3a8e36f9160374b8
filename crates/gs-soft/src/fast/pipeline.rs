//! A draw's state, reduced to the choices that change the kernel's code.

use gs::DrawState;
use gs::reg::{Alpha, AlphaTest, DepthTest, Filter, Tfx};

/// Which stages run, with each unused choice in one fixed form. The kernel is compiled once for
/// any pipeline, and once more for each constant here, where the other stages fold away.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Pipeline {
    /// `None` without a texture.
    pub(super) filter: Option<Filter>,
    pub(super) tfx: Tfx,
    pub(super) tcc: bool,
    pub(super) fog: bool,
    pub(super) scan_mask: bool,
    pub(super) alpha_test: bool,
    pub(super) destination_test: bool,
    pub(super) depth_test: DepthTest,
    pub(super) depth_write: bool,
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

    /// Tints a glyph and lays it over a 32-bit frame.
    pub(super) const fn text(filter: Filter) -> Self {
        Self { filter: Some(filter), tcc: true, blend: Some(Alpha::SOURCE_OVER), ..Self::FILL }
    }

    /// `None` for mipmapping, which is left to the plain path.
    pub(super) fn new(state: &DrawState) -> Option<Self> {
        let DrawState { prim, tex0, test, frame, .. } = *state;
        let dither = state.dthe.dthe() && frame.psm().bits() == 16;
        (!prim.tme() || state.last_level() == 0).then(|| Self {
            filter: prim.tme().then(|| state.tex1.mmag()),
            tfx: if prim.tme() { tex0.tfx() } else { Tfx::Modulate },
            tcc: prim.tme() && tex0.tcc(),
            fog: prim.fge(),
            scan_mask: state.scanmsk.skips(0) || state.scanmsk.skips(1),
            alpha_test: test.ate() && test.atst() != AlphaTest::Always,
            destination_test: test.date(),
            depth_test: if test.zte() { test.ztst() } else { DepthTest::Always },
            depth_write: state.writes_depth(),
            blend: prim.abe().then_some(Alpha(state.alpha.0 & 0xFF)),
            pabe: prim.abe() && state.pabe.pabe(),
            dither,
            wraps: (prim.abe() || dither) && !state.colclamp.clamp(),
            fba: state.fba.fba(),
            frame_bits: frame.psm().bits(),
            frame_mask: frame.fbmsk() != 0,
            bounded: false,
        })
    }

    #[inline(always)]
    pub(super) fn uses_depth(self) -> bool {
        self.depth_write || matches!(self.depth_test, DepthTest::GEqual | DepthTest::Greater)
    }
}
