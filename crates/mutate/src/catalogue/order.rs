//! The stages of the pixel pipeline, which mutants put in another order.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    TextureFunction,
    Fog,
    AlphaTest,
    DestinationTest,
    /// The test, and the write that follows from it.
    Depth,
    Blend,
    Dither,
    Clamp,
    Fba,
    Mask,
}

impl Stage {
    /// In the order of the GS.
    pub(crate) const ALL: [Self; 10] = [
        Self::TextureFunction,
        Self::Fog,
        Self::AlphaTest,
        Self::DestinationTest,
        Self::Depth,
        Self::Blend,
        Self::Dither,
        Self::Clamp,
        Self::Fba,
        Self::Mask,
    ];

    /// Moves past more than one stage that emulators are tempted to make.
    pub(super) const LEAPS: [(Self, Self); 6] = [
        (Self::AlphaTest, Self::TextureFunction),
        (Self::Depth, Self::AlphaTest),
        (Self::Clamp, Self::Blend),
        (Self::Fba, Self::AlphaTest),
        (Self::Fba, Self::Blend),
        (Self::Mask, Self::Blend),
    ];

    pub(super) fn name(self) -> &'static str {
        self.words().0
    }

    pub(super) fn suspects(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::TextureFunction => ("texture-function", "TEX0.TFX TEX0.TCC PRIM.TME"),
            Self::Fog => ("fog", "PRIM.FGE"),
            Self::AlphaTest => ("alpha-test", "TEST.ATE TEST.ATST TEST.AFAIL"),
            Self::DestinationTest => ("destination-test", "TEST.DATE"),
            Self::Depth => ("depth", "ZBUF.ZMSK TEST.ZTST"),
            Self::Blend => ("blend", "PRIM.ABE"),
            Self::Dither => ("dither", "DTHE.DTHE"),
            Self::Clamp => ("clamp", "COLCLAMP.CLAMP"),
            Self::Fba => ("fba", "FBA.FBA"),
            Self::Mask => ("mask", "FRAME.FBMSK"),
        }
    }
}
