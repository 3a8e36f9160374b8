//! Earlier scenes, sent in each of the GS's other ways of saying the same thing.

use gs::reg::Address;

use super::List;
use crate::rewrite::Rewrite::{self, *};

pub(super) fn add(list: &mut List) {
    let mut twins = |prefix: &str, how: &str, rewrites: &'static [Rewrite], originals: &str| {
        for original in originals.split_whitespace() {
            list.twin(format!("{prefix}-{original}"), original, how, rewrites);
        }
    };
    let vertices = "vertex-colour vertex-uv vertex-st vertex-fog-f vertex-xyz2-place \
        vertex-xyz2-depth vertex-xyzf2-place vertex-xyzf2-depth vertex-xyzf2-f contexts-clamp \
        gif-contexts";
    twins("packed", "under PACKED descriptors", &[Packed], vertices);
    twins("packed", "under PACKED descriptors", &[Packed], "vertex-q");
    twins("reglist", "in REGLISTs", &[RegList], vertices);
    let queued = "vertex-xyz3-place vertex-xyz3-depth vertex-xyzf3-place vertex-xyzf3-depth \
        vertex-xyzf3-f";
    twins("reglist", "in REGLISTs", &[RegList], queued);

    let attributes = "field-prim-iip field-prim-tme field-prim-fge field-prim-abe field-prim-fst \
        contexts-alpha aa1-inside";
    twins("prmode", "with attributes from PRMODE", &[Prmode], attributes);
    let palettes = "field-tex0-psm field-tex0-cbp field-tex0-cpsm field-tex0-csm clut-csa-ct16 \
        clut-cld2 clut-cld3 clut-cld4 clut-cld5 clut-cld0-other-cbp clut-reload-upload \
        texture-direct-formats field-texclut-cov";
    twins("tex2", "with the format and palette from TEX2", &[Tex2], palettes);
    let uploads = "upload-offset upload-unaligned-ct24 upload-unaligned-t4";
    twins("hwreg", "with its data written to HWREG", &[Hwreg], uploads);

    let others = "clut-cld0-other-cbp clut-csa-ct16 mipmap-automatic";
    twins("context2", "in context 2", &[OtherContext], others);
    decoys(list);
}

/// The registers that no chart varies get their contexts tested in this way.
fn decoys(list: &mut List) {
    macro_rules! both {
        ($($register:ident $original:literal,)+) => {$(
            let how = "while the other context gets other values";
            let (one, two) = (format!("context1-{}", $original), format!("context2-{}", $original));
            list.twin(one, $original, how, &[Decoy(Address::$register)]);
            let how = "in context 2, while context 1 gets other values";
            list.twin(two, $original, how, &[Decoy(Address::$register), OtherContext]);
        )+};
    }
    both! {
        XYOFFSET_1 "raster-offset-bits",
        SCISSOR_1 "raster-scissor-moved",
        FRAME_1 "frame-widths",
        ZBUF_1 "depth-formats",
        TEX2_1 "clut-tex2-in-turn",
    }
}
