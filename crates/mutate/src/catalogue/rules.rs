//! The mutants that no table can give: a rule of one unit, broken in one way.

macro_rules! rules {
    ($($rule:ident $name:literal $($others:literal)?,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Rule {
            $($rule),+
        }

        impl Rule {
            pub(crate) const ALL: &[Self] = &[$(Self::$rule),+];

            /// The best suspect, and then what goes wrong.
            pub(super) fn name(self) -> &'static str {
                [$($name),+][self as usize]
            }

            pub(super) fn other_suspects(self) -> &'static str {
                [$(concat!($($others)?)),+][self as usize]
            }
        }
    };
}

rules! {
    NregZeroIsOne "GIF.NREG:0-as-1",
    EightDescriptors "GIF.NREG:descriptors-wrap-at-8",
    EmptyTagLoops "GIF.NLOOP:0-as-1",
    EopEndsTransfer "GIF.EOP:drops-the-rest",
    EopNeeded "GIF.EOP:needed-to-write",
    PreIgnored "GIF.PRE:ignored",
    PreAlways "GIF.PRE:always",
    PreWhenEmpty "GIF.PRE:in-empty-tag" "GIF.NLOOP",
    PreInRegList "GIF.PRE:in-reglist" "GIF.REGLIST",
    PreInImage "GIF.PRE:in-image" "GIF.IMAGE",
    PreEachLoop "GIF.PRE:in-every-loop" "GIF.NLOOP",
    PaddingWritten "GIF.REGLIST:padding-written",
    LoopsPadded "GIF.REGLIST:every-loop-padded",
    RegListAddress "GIF.REGLIST:a+d-writes" "GIF.A+D",
    PackedZUnshifted "GIF.PACKED:z-not-shifted" "XYZF2.Z XYZF2",
    PackedFUnshifted "GIF.PACKED:f-not-shifted" "XYZF2.F XYZF2",
    PackedFogUnshifted "GIF.PACKED:fog-not-shifted" "FOG.F FOG",
    PackedColourSaturates "GIF.PACKED:colour-saturates" "RGBAQ",
    AdcIgnoredInXyz "GIF.ADC:ignored-in-xyz2",
    AdcIgnoredInXyzf "GIF.ADC:ignored-in-xyzf2",
    AdcDropsVertex "GIF.ADC:drops-vertex",
    AdcWholeWord "GIF.ADC:any-bit-of-its-word" "GIF.PACKED",
    QOutlivesTag "GIF.Q:outlives-tag",
    QNotHeld "GIF.Q:not-held" "RGBAQ.Q",
    QUsedOnce "GIF.Q:used-once",
    QInAddressed "GIF.Q:replaces-a+d" "RGBAQ.Q GIF.A+D",
    NopAddressed "GIF.NOP:as-a+d",
    NopWithoutData "GIF.NOP:takes-no-data",
    Flg3Dropped "GIF.IMAGE:flg3-dropped",
    ImageRestarts "GIF.IMAGE:tag-restarts-upload",
    AddressWholeWord "GIF.A+D:address-not-masked",

    Xyz3Draws "XYZ3:draws",
    Xyzf3Draws "XYZF3:draws",
    Tex2Whole "TEX2:writes-all-of-tex0",
    DirectLoads "TEX0.CLD:loads-for-direct-colour" "TEX0.PSM",
    BuffersUnlatched "BITBLTBUF:not-latched" "BITBLTBUF.DBP TRXDIR",
    PositionUnlatched "TRXPOS:not-latched" "TRXPOS.DSAX TRXPOS.DSAY TRXDIR",
    SizeUnlatched "TRXREG:not-latched" "TRXREG.RRW TRXREG.RRH TRXDIR",
    IdleIgnored "TRXDIR.XDIR:idle-ignored" "TRXDIR",
    HwregRestarts "HWREG:restarts-upload",

    UploadClearsWord "BITBLTBUF.DPSM:upload-clears-rest-of-word",
    CopyClearsWord "BITBLTBUF.DPSM:copy-clears-rest-of-word" "TRXDIR.XDIR",
    CopyPixelByPixel "TRXPOS.DIR:copy-reads-what-it-wrote" "TRXDIR.XDIR",
    CopyAlwaysDown "TRXPOS.DIR:rows-always-downwards",
    CopyAlwaysRight "TRXPOS.DIR:columns-always-rightwards",

    FirstVertexColour "PRIM.IIP:flat-takes-first-vertex" "PRIM.KIND RGBAQ",
    SpriteFirstAlpha "RGBAQ.A:sprite-takes-first-vertex" "PRIM.KIND",
    SpriteFirstDepth "XYZ2.Z:sprite-takes-first-vertex" "PRIM.KIND",
    SpriteFirstFog "FOG.F:sprite-takes-first-vertex" "XYZF2.F PRIM.KIND PRIM.FGE",
    SpriteFirstQ "RGBAQ.Q:sprite-takes-first-vertex" "PRIM.KIND",
    FlatAlpha "PRIM.IIP:alpha-stays-flat" "RGBAQ.A",
    FlatFog "PRIM.FGE:fog-needs-iip" "PRIM.IIP FOG.F XYZF2.F",
    FlatDepth "XYZ2.Z:not-interpolated" "PRIM.KIND",
    FloatDepth "XYZ2.Z:held-as-float",
    TriangleDepthLow "XYZ2.Z:triangle-one-low" "PRIM.KIND",
    NoPerspective "RGBAQ.Q:no-perspective" "PRIM.FST",
    SpriteRounds "PRIM.KIND:sprite-edges-round" "XYZ2.X XYZ2.Y",
    PointTruncates "PRIM.KIND:point-truncates" "XYZ2.X XYZ2.Y",
    LineBackwards "PRIM.KIND:line-draws-last-not-first",
    EdgesAllInside "PRIM.KIND:triangle-edges-all-inside",
    EdgesAllOutside "PRIM.KIND:triangle-edges-all-outside",
    OneWinding "PRIM.KIND:one-winding-culled",
    NegativeClamped "XYOFFSET.OFX:negative-is-zero" "XYOFFSET.OFY XYZ2.X XYZ2.Y",
    NegativeTruncated "XYOFFSET.OFX:negative-loses-fraction" "XYOFFSET.OFY XYZ2.X XYZ2.Y",
    ScanmskSparesFlat "SCANMSK.MSK:not-for-flat-sprites",
    Aa1OnSprites "PRIM.AA1:blends-sprites",

    LevelTruncated "TEX1.K:level-truncated" "TEX1.MMIN",
    MinifiesAtZero "TEX1.MMIN:used-at-lod-0" "TEX1.MMAG",
    SmallUnfiltered "TEX1.MMAG:not-below-8-texels" "TEX0.TW TEX0.TH",
    RepeatMirrorsNegative "CLAMP.WMS:repeat-mirrors-negative" "CLAMP.WMT",
    ClampOnePast "CLAMP.WMS:clamp-one-past" "CLAMP.WMT",
    RegionInsideSize "CLAMP.MAXU:cut-to-size" "CLAMP.MAXV CLAMP.WMS CLAMP.WMT TEX0.TW",
    RegionAdds "CLAMP.WMS:region-repeat-adds" "CLAMP.WMT CLAMP.MAXU CLAMP.MAXV",
    WidensByRepeating "TEX0.PSM:5-bits-widen-to-255" "TEX0.CPSM",
    AemIgnoresTopBit "TEXA.AEM:ignores-bit-15",
    AemOn32 "TEXA.AEM:applies-to-32-bits",
    AemNotOn24 "TEXA.AEM:not-for-24-bits",
    AemIgnoresBlue "TEXA.AEM:ignores-blue",
    BilinearRounds "TEX1.MMAG:bilinear-rounds",
    BilinearCoarse "TEX1.MMAG:3-bit-weights",
    ModulateRounds "TEX0.TFX:modulate-rounds",
    ModulateWraps "TEX0.TFX:colour-wraps",
    ModulateAlphaWraps "TEX0.TFX:alpha-wraps" "TEX0.TCC",
    FogRounds "PRIM.FGE:fog-rounds" "FOG.F",
    FogBy255 "PRIM.FGE:fog-divides-by-255" "FOG.F",
    FogsAlpha "PRIM.FGE:fogs-alpha",
    DepthWraps "ZBUF.PSM:depth-wraps" "XYZ2.Z",
    DepthSigned "TEST.ZTST:signed" "XYZ2.Z",
    BlendRounds "PRIM.ABE:blend-rounds" "ALPHA",
    BlendTowardZero "PRIM.ABE:blend-cuts-toward-zero" "ALPHA",
    BlendNoNegative "PRIM.ABE:difference-clamped" "ALPHA.A ALPHA.B ALPHA",
    BlendFactorCapped "ALPHA.C:factor-capped-at-one" "ALPHA.FIX PRIM.ABE RGBAQ.A",

    AlphaBlended "PRIM.ABE:alpha-blended-too" "ALPHA RGBAQ.A",
    RgbOnlyIn16 "TEST.AFAIL:rgb-only-in-16-bits" "FRAME.PSM",
    RgbOnlyByTexture "TEST.AFAIL:rgb-only-by-texture-format" "TEX0.PSM",
    DateAnyAlpha "TEST.DATE:tests-whole-alpha",
    DatePassesIn24 "TEST.DATE:passes-in-24-bits" "FRAME.PSM",
    PabeAbove "PABE.PABE:needs-more-than-0x80",
    Opaque24 "FRAME.PSM:24-bit-alpha-is-stored-byte" "ALPHA.C",
    Opaque16 "FRAME.PSM:16-bit-alpha-is-255" "ALPHA.C",
    FrameWidens "FRAME.PSM:5-bits-widen-to-255" "PRIM.ABE",
    FrameRounds "FRAME.PSM:16-bits-round",
    Frame24WritesAlpha "FRAME.PSM:24-bits-write-alpha",
    MaskNotNarrowed "FRAME.FBMSK:not-narrowed" "FRAME.PSM",
    MaskByBytes "FRAME.FBMSK:whole-channels-only",
    Depth24Writes32 "ZBUF.PSM:24-bits-write-32",
    Depth24Reads32 "ZBUF.PSM:24-bits-read-32" "TEST.ZTST",
    DitherUnsigned "DIMX:unsigned" "DTHE.DTHE",
    DitherTransposed "DIMX:transposed" "DTHE.DTHE",
}
