//! The features that charts combine, in groups of related ones.

use super::Swatch;
use super::swatch::settings;

/// The settings that turn a feature on, and those without which it would not show.
#[derive(Clone, Copy)]
pub(crate) struct Feature(&'static str, &'static str);

/// A word for scene names, a phrase for their descriptions, and the features.
pub(crate) type Group = (&'static str, &'static str, &'static [Feature]);

const TEXTURED: &str = "PRIM.TME=1";
const BLENDED: &str = "PRIM.ABE=1";
const EXPANDED: &str = "PRIM.TME=1 TEXA.TA0=0x60 TEXA.TA1=0xC0";
const KEYED: &str =
    "PRIM.TME=1 PRIM.ABE=1 TEX0.TCC=1 TEX0.PSM=PSMT4 TEX0.CPSM=PSMCT16 TEXA.TA1=0xC0";
const FAILING: &str = "TEST.ATE=1 TEST.ATST=LESS TEST.AREF=0x80 ZBUF.ZMSK=0";
const WRITES_DEPTH: &str = "ZBUF.ZMSK=0";

/// Each of these groups meets every other, and itself.
#[rustfmt::skip]
pub(crate) const PRINCIPALS: &[Group] = &[
    ("shading", "Gouraud colour, fog and the texture functions", &[
        Feature("PRIM.IIP=1", "PRIM.KIND=TRIANGLE TEX0.TFX=MODULATE"),
        Feature("PRIM.FGE=1", TEXTURED),
        Feature("TEX0.TCC=0", "PRIM.TME=1 PRIM.ABE=1"),
        Feature("TEX0.TFX=MODULATE", TEXTURED),
        Feature("TEX0.TFX=HIGHLIGHT", "PRIM.TME=1 TEX0.TCC=0"),
        Feature("TEX0.TFX=HIGHLIGHT2", TEXTURED),
    ]),
    ("sampling", "ST, filtering, mipmaps and wrapping", &[
        Feature("PRIM.FST=0", TEXTURED),
        Feature("TEX1.MMAG=LINEAR", "PRIM.TME=1 TEX1.MMIN=LINEAR"),
        Feature("TEX1.MXL=1 TEX1.MMIN=NEAREST_MIPMAP_NEAREST", "PRIM.TME=1 TEX1.LCM=1 TEX1.K=16"),
        Feature("CLAMP.WMS=CLAMP CLAMP.WMT=CLAMP", TEXTURED),
        Feature("CLAMP.WMS=REGION_CLAMP CLAMP.WMT=REGION_CLAMP",
            "PRIM.TME=1 CLAMP.MINU=2 CLAMP.MAXU=6 CLAMP.MINV=2 CLAMP.MAXV=4"),
        Feature("CLAMP.WMS=REGION_REPEAT CLAMP.WMT=REGION_REPEAT",
            "PRIM.TME=1 CLAMP.MINU=3 CLAMP.MAXU=4 CLAMP.MINV=5 CLAMP.MAXV=2"),
    ]),
    ("lookup", "CSA and TEXA", &[
        Feature("TEX0.CSA=5", "PRIM.TME=1 TEX0.PSM=PSMT4"),
        Feature("TEXA.TA0=0x30", KEYED),
        Feature("TEXA.AEM=1", KEYED),
    ]),
    ("tests", "the alpha and destination tests", &[
        Feature("TEST.ATE=1", "TEST.ATST=GEQUAL TEST.AREF=0x80"),
        Feature("TEST.AFAIL=FB_ONLY", "TEST.ATE=1 TEST.ATST=GEQUAL TEST.AREF=0x80 ZBUF.ZMSK=0"),
        Feature("TEST.AFAIL=ZB_ONLY", FAILING),
        Feature("TEST.AFAIL=RGB_ONLY", FAILING),
        Feature("TEST.DATE=1", ""),
        Feature("TEST.DATM=1", "TEST.DATE=1"),
    ]),
    ("depth", "depth tests and writes", &[
        Feature("TEST.ZTST=GEQUAL", ""),
        Feature("TEST.ZTST=GREATER", ""),
        Feature(WRITES_DEPTH, ""),
    ]),
    ("blending", "blending and its overflow", &[
        Feature(BLENDED, ""),
        Feature("ALPHA.C=Ad", BLENDED),
        Feature("ALPHA.C=FIX", "PRIM.ABE=1 ALPHA.FIX=0x2B"),
        Feature("PABE.PABE=1", BLENDED),
        Feature("COLCLAMP.CLAMP=0", "PRIM.ABE=1 ALPHA.B=2"),
    ]),
    ("output", "masks, dithering and FBA", &[
        Feature("SCISSOR.SCAX1=4", ""),
        Feature("SCANMSK.MSK=2", ""),
        Feature("FRAME.FBMSK=0x40C03C58", ""),
        Feature("DTHE.DTHE=1", "PRIM.TME=1 TEX0.TFX=MODULATE PRIM.ABE=1 FRAME.PSM=PSMCT16"),
        Feature("FBA.FBA=1", ""),
    ]),
];

/// Each of these groups meets every principal one.
#[rustfmt::skip]
pub(crate) const PARTNERS: &[Group] = &[
    ("lines", "points and lines", &[
        Feature("PRIM.KIND=POINT", ""), Feature("PRIM.KIND=LINE", ""), Feature("PRIM.KIND=LINE_STRIP", ""),
    ]),
    ("triangles", "triangles, strips and fans", &[
        Feature("PRIM.KIND=TRIANGLE", ""), Feature("PRIM.KIND=TRIANGLE_STRIP", ""),
        Feature("PRIM.KIND=TRIANGLE_FAN", ""),
    ]),
    ("context2", "context 2", &[Feature("PRIM.CTXT=1", ""), Feature("PRIM.CTXT=1", TEXTURED)]),
    ("textures", "textures of 32, 24 and 16 bits", &[
        Feature("TEX0.PSM=PSMCT32", TEXTURED), Feature("TEX0.PSM=PSMCT24", EXPANDED),
        Feature("TEX0.PSM=PSMCT16", EXPANDED), Feature("TEX0.PSM=PSMCT16S", EXPANDED),
    ]),
    ("indices", "indexed textures", &[
        Feature("TEX0.PSM=PSMT8", TEXTURED), Feature("TEX0.PSM=PSMT4", TEXTURED),
        Feature("TEX0.PSM=PSMT8H", TEXTURED), Feature("TEX0.PSM=PSMT4HL", TEXTURED),
        Feature("TEX0.PSM=PSMT4HH", TEXTURED),
    ]),
    ("z-textures", "textures in Z formats", &[
        Feature("TEX0.PSM=PSMZ32", TEXTURED), Feature("TEX0.PSM=PSMZ24", EXPANDED),
        Feature("TEX0.PSM=PSMZ16", EXPANDED), Feature("TEX0.PSM=PSMZ16S", EXPANDED),
    ]),
    ("frames", "frames of 24 and 16 bits", &[
        Feature("FRAME.PSM=PSMCT24", ""), Feature("FRAME.PSM=PSMCT16", ""), Feature("FRAME.PSM=PSMCT16S", ""),
    ]),
    ("z-frames", "frames in Z formats", &[
        Feature("FRAME.PSM=PSMZ32", ""), Feature("FRAME.PSM=PSMZ24", ""),
        Feature("FRAME.PSM=PSMZ16", ""), Feature("FRAME.PSM=PSMZ16S", ""),
    ]),
    ("z-buffers", "Z buffers of 24 and 16 bits", &[
        Feature("ZBUF.PSM=PSMZ24", WRITES_DEPTH), Feature("ZBUF.PSM=PSMZ16", WRITES_DEPTH),
        Feature("ZBUF.PSM=PSMZ16S", WRITES_DEPTH),
    ]),
];

impl Feature {
    /// Whether the two set the same field, so that only one of them can be on.
    pub(crate) fn excludes(self, other: Self) -> bool {
        settings(self.0).any(|(own, _)| settings(other.0).any(|(field, _)| field == own))
    }

    /// A swatch with all of `features`. Where two disagree, the later one has its way.
    pub(crate) fn combine(features: &[Self]) -> Swatch {
        let lists = features.iter().map(|f| f.1).chain(features.iter().map(|f| f.0));
        let mut swatch = lists.fold(Swatch::new(), Swatch::with);
        let of_alpha = |f: &Self| ["TCC", "TEXA", "AFAIL", "FBA"].iter().any(|w| f.0.contains(w));
        swatch.shows_alpha = features.iter().any(of_alpha);
        swatch
    }
}
