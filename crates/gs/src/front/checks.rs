//! Spotting what the model cannot vouch for.
//!
//! A field with a reserved value reads as some assigned one, so writing it back changes the bits.

use crate::reg::*;
use crate::warning::Warnings;
use crate::{DrawState, LocalCopy, Psm, Warning};

pub(super) fn draw(state: &DrawState, warnings: &mut Warnings) {
    let DrawState { prim, tex0, tex1, alpha, frame, zbuf, .. } = *state;
    warnings.add_if(prim.fix(), Warning::FixedInterpolators);
    warnings.add_if(frame.buffer().psm.is_indexed(), Warning::IndexedFrame);

    let mut reserved = |condition, field| warnings.add_if(condition, Warning::Reserved(field));
    reserved(prim.kind() == PrimKind::Reserved, "PRIM.PRIM");
    reserved(frame.with_psm(frame.psm()) != frame, "FRAME.PSM");
    reserved(state.scanmsk.msk() == 1, "SCANMSK.MSK");
    if state.reads_depth() || state.writes_depth() {
        reserved(zbuf.with_psm(zbuf.psm()) != zbuf, "ZBUF.PSM");
    }
    if state.blends() {
        let assigned =
            alpha.with_a(alpha.a()).with_b(alpha.b()).with_c(alpha.c()).with_d(alpha.d());
        reserved(assigned != alpha, "ALPHA.A, B, C or D");
    }
    if prim.tme() {
        reserved(tex0.with_psm(tex0.psm()) != tex0, "TEX0.PSM");
        reserved(tex1.mxl() > 6, "TEX1.MXL");
        reserved(tex1.mxl() > 0 && tex1.mmin() == MinFilter::Reserved, "TEX1.MMIN");
    }
}

pub(super) fn clut(tex0: Tex0, warnings: &mut Warnings) {
    if tex0.cld() != Cld::Keep {
        warnings.add_if(tex0.cld() == Cld::Reserved, Warning::Reserved("TEX0.CLD"));
        warnings
            .add_if(tex0.csm() == Csm::Csm2 && tex0.clut_psm() != Psm::Ct16, Warning::Csm2Format);
    }
}

pub(super) fn transfer(buffers: BitBltBuf, direction: Direction, warnings: &mut Warnings) {
    let mut reserved = |condition, field| warnings.add_if(condition, Warning::Reserved(field));
    if matches!(direction, Direction::Download | Direction::Copy) {
        reserved(buffers.with_spsm(buffers.spsm()) != buffers, "BITBLTBUF.SPSM");
    }
    if matches!(direction, Direction::Upload | Direction::Copy) {
        reserved(buffers.with_dpsm(buffers.dpsm()) != buffers, "BITBLTBUF.DPSM");
    }
}

/// Whether a copy within one buffer, taken in its own order, writes a pixel before reading it.
pub(super) fn overruns_itself(copy: &LocalCopy) -> bool {
    let LocalCopy { from, to, .. } = *copy;
    let overlap = from.x.abs_diff(to.x) < from.width && from.y.abs_diff(to.y) < from.height;
    let ahead = if from.y == to.y {
        from.x != to.x && (to.x > from.x) != copy.right_to_left
    } else {
        (to.y > from.y) != copy.bottom_up
    };
    copy.source == copy.destination && overlap && ahead
}
