//! Blending, and what is written to frames of each format.

use gs::Psm::{self, *};
use gs::reg::*;
use gs::{Rect, Rgba};

use super::List;
use crate::art;
use crate::probe::*;

const SQUARE: Rect = Rect::new(2, 2, 44, 28);

pub(super) fn add(list: &mut List) {
    equations(list);
    list.probe("blend-order", "Translucent sprites of one draw blend in order.", |p| {
        p.set(FLAT.with_abe(true));
        for n in 0..8 {
            p.set(Rgbaq::new(Rgba { a: 0x50, ..art::colour(n) }, 1.0));
            p.corners(edges(Rect::new(2 + 4 * n, 1 + n, 28, 20)), 0);
        }
    });
    list.probe("blend-wraps", "With COLCLAMP = 0, a blend keeps its low eight bits.", |p| {
        p.set(ColClamp(0));
        over_letters(p, Ct32, BLENDED);
    });
    list.probe("blend-pabe", "With PABE, only pixels of alpha 0x80 or more are blended.", |p| {
        p.set(Pabe(1));
        over_letters(p, Ct32, BLENDED);
    });
    frames(list);
}

fn equations(list: &mut List) {
    let colours = || BlendColour::ALL.iter().copied().zip(["cs", "cd", "0"]);
    for ((a, first), (b, second)) in colours().flat_map(|a| colours().map(move |b| (a, b))) {
        let [minuend, subtrahend] = [first, second].map(|name| name.replace('c', "C"));
        let about = format!("({minuend} - {subtrahend}) * C >> 7, plus D, for all nine C and D.");
        list.probe(format!("blend-{first}-{second}"), about, |p| {
            p.letters(p.screen(), SCREEN, 3);
            p.lettered(Ct32, 16, 16);
            for (c, d) in Rect::new(0, 0, 3, 3).pixels() {
                let alpha = Alpha(0).with_a(a).with_b(b).with_c(BlendFactor::ALL[c as usize]);
                p.set(alpha.with_d(BlendColour::ALL[d as usize]).with_fix(0x5B));
                p.show_as(BLENDED, NEUTRAL, Rect::new(2 + 21 * c, 1 + 10 * d, 16, 8), (0, 4));
            }
        });
    }
}

/// Draws letters over other letters. A frame of any format but PSMCT32 is then shown as a texture,
/// since emulators widen its pixels for the screen in different ways.
fn over_letters(p: &mut Probe, psm: Psm, prim: Prim) {
    masked(p, psm, prim, 0);
}

fn masked(p: &mut Probe, psm: Psm, prim: Prim, fbmsk: u32) {
    let frame = if psm == Ct32 { p.screen() } else { texture(1, psm) };
    p.letters(frame, SCREEN, 3);
    p.lettered(Ct32, 16, 16);
    p.off_screen(frame, |p| {
        p.set(Frame(0).with_buffer(frame).with_fbmsk(fbmsk));
        p.show_as(prim, NEUTRAL, SQUARE, (0, 0));
    });
    if psm != Ct32 {
        // A console would dither the screen too.
        p.set(Dthe(0)).set(Texa(0).with_ta1(0x80)).set(tex0(frame, 64, 32));
        p.show(SCREEN, (0, 0));
    }
}

fn frames(list: &mut List) {
    let lower_half = Rect::new(0, 16, 64, 16);
    for psm in [Ct24, Ct16, Ct16S, Z32] {
        let about = format!("Letters drawn to a {psm} frame, which is then shown as a texture.");
        list.probe(format!("frame-{}", short(psm)), about, |p| over_letters(p, psm, TEXTURED));
    }
    for psm in [Ct24, Ct16] {
        let about = format!("Blending reads the pixels of a {psm} frame.");
        list.probe(format!("frame-{}-blended", short(psm)), about, |p| {
            let by_frame = Alpha::SOURCE_OVER.with_c(BlendFactor::Destination);
            p.set(if psm == Ct16 { by_frame } else { Alpha::SOURCE_OVER });
            over_letters(p, psm, BLENDED);
        });
    }
    for psm in [Ct32, Ct16] {
        let about = format!("Bits set in FBMSK keep their value in a {psm} frame; alpha is below.");
        list.probe(format!("frame-{}-masked", short(psm)), about, |p| {
            masked(p, psm, TEXTURED, 0x8C3C_F058);
            p.reveal_alpha(lower_half);
        });
    }
    list.probe("frame-fba", "FBA sets the top bit of the alpha written, shown as grey.", |p| {
        p.set(Fba(1));
        over_letters(p, Ct32, TEXTURED);
        p.reveal_alpha(SCREEN);
    });
    list.probe("frame-dithered", "DIMX is added before a colour is cut to 16 bits.", |p| {
        p.set(Dimx(0x6071_3524_7160_2435)).set(Dthe(1));
        over_letters(p, Ct16, TEXTURED);
    });
}
