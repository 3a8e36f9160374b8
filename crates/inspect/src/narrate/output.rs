//! The working of AA1, the tests, blending and the writes.

use gs::reg::{AlphaFail, BlendColour, BlendFactor};
use gs::{DrawState, Rgba};
use gs_soft::Step;

use super::super::registers::{blend_equation, hardware_name};
use super::{CHANNELS, Story, show_colour, show_value};

impl Story {
    pub(super) fn output_step(&mut self, state: &DrawState, step: &Step) {
        let test = state.test;
        let verdict = |passed| if passed { "passes" } else { "fails, so nothing is written" };
        match *step {
            Step::Coverage { on_edge, coverage, before, after, .. } => {
                self.coverage(state, on_edge, coverage, (before, after));
            }
            Step::AlphaTest { alpha, passed } => self.alpha_test(state, alpha, passed),
            Step::DestinationAlphaTest { alpha, passed } => {
                let found = match state.frame.psm().bits() {
                    24 => "a 24-bit frame has none".to_owned(),
                    _ => format!("its alpha is {alpha}"),
                };
                let wanted = u8::from(test.datm());
                let rule = format!("the frame's top alpha bit must be {wanted}, and {found}");
                self.say("DATE", format!("{rule}: {}", verdict(passed)));
            }
            Step::DepthTest { z, stored, passed } => {
                let (name, psm) = (hardware_name(test.ztst()), state.depth_buffer().psm);
                let text = match state.reads_depth() {
                    true => format!("{z} (as {psm}) {name} the stored {stored}"),
                    false => name,
                };
                self.say("Depth test", format!("{text}: {}", verdict(passed)));
            }
            Step::DepthWrite { address, z } => self.say("Z write", format!("{z} to {address}")),
            Step::Blend { source, destination, result } => {
                self.blend(state, source, destination, result);
            }
            Step::Dither { offset } => {
                self.say("Dither", format!("DIMX adds {offset} to R, G and B at this pixel"));
                if state.frame.psm().bits() != 16 {
                    self.say("", "a console dithers frames of 24 and 32 bits too");
                }
            }
            Step::FrameWrite { address, colour, after, .. } => {
                self.unblended(state);
                self.frame_write(state, colour);
                let stored = show_value(state.frame.buffer().psm, after);
                self.say("", format!("stores {stored} in {address}"));
            }
            _ => {}
        }
    }

    fn coverage(&mut self, state: &DrawState, on_edge: bool, coverage: u8, alpha: (u8, u8)) {
        let place = match on_edge {
            true => "an edge pixel, which writes no Z; by its distance from the edge",
            false => "inside the triangle, so",
        };
        self.say("AA1", format!("{place} its coverage is {coverage} of 128"));
        let effect = match (state.prim.abe(), alpha) {
            (false, (before, after)) => {
                format!("alpha {before} becomes {after}, and blending is on though ABE is 0")
            }
            (true, (0x80, after)) => format!("alpha is exactly 128, so it becomes {after}"),
            (true, (before, _)) => format!("alpha stays {before}: with ABE, only 128 is replaced"),
        };
        self.say("", effect);
    }

    fn alpha_test(&mut self, state: &DrawState, alpha: u8, passed: bool) {
        let verdict = match state.test.afail() {
            _ if passed => "passes",
            AlphaFail::Keep => "fails, so nothing is written (AFAIL is KEEP)",
            AlphaFail::FbOnly => "fails, so Z is not written (AFAIL is FB_ONLY)",
            AlphaFail::ZbOnly => "fails, so only Z is written (AFAIL is ZB_ONLY)",
            AlphaFail::RgbOnly => "fails, so only the colour is written (AFAIL is RGB_ONLY)",
        };
        let (name, aref) = (hardware_name(state.test.atst()), state.test.aref());
        self.say("Alpha test", format!("{alpha} {name} AREF {aref}: {verdict}"));
    }

    fn blend(&mut self, state: &DrawState, source: Rgba, destination: Rgba, result: [i32; 3]) {
        let alpha = state.alpha;
        self.say("Blend", blend_equation(alpha));
        self.show("", format!("source Cs, As: {}", show_colour(source)), source);
        self.show("", format!("frame Cd, Ad: {}", show_colour(destination)), destination);
        let c = match alpha.c() {
            BlendFactor::Source => source.a,
            BlendFactor::Destination => destination.a,
            BlendFactor::Fix => alpha.fix(),
        };
        for (i, out) in result.into_iter().enumerate() {
            let [a, b, d] = [alpha.a(), alpha.b(), alpha.d()].map(|choice| match choice {
                BlendColour::Source => source.to_array()[i],
                BlendColour::Destination => destination.to_array()[i],
                BlendColour::Zero => 0,
            });
            self.say("", format!("{} = ((({a} - {b}) * {c}) >> 7) + {d} = {out}", CHANNELS[i]));
        }
        if result.iter().any(|channel| !(0..=255).contains(channel)) {
            match state.colclamp.clamp() {
                true => self.say("Clamp", "COLCLAMP is 1, so each channel stops at 0 and 255"),
                false => self.say("Clamp", "COLCLAMP is 0, so each channel keeps its low 8 bits"),
            }
        }
    }

    /// Says why there was no blend, if there was none.
    fn unblended(&mut self, state: &DrawState) {
        let mut this_pixel = self.lines.iter().rev().take_while(|line| line.label != "Covers");
        if !state.blends() {
            self.say("Blend", "off (ABE is 0)");
        } else if !this_pixel.any(|line| line.label == "Blend") {
            self.say("Blend", "skipped: PABE is 1, and alpha is below 128");
        }
    }

    fn frame_write(&mut self, state: &DrawState, colour: Rgba) {
        let (psm, fbmsk) = (state.frame.buffer().psm, state.frame_mask());
        self.show("Write", format!("{} as {psm}", show_colour(colour)), colour);
        if state.fba.fba() {
            self.say("", "FBA has set the top bit of alpha");
        }
        match psm.bits() {
            16 => self.say("", "which keeps the top 5 bits of R, G and B, and 1 of alpha"),
            24 => self.say("", "which has no alpha, and leaves the word's top byte alone"),
            _ => {}
        }
        if psm != state.frame.psm() {
            let written = state.frame.psm();
            self.say(
                "",
                format!("FRAME.PSM is {written}, so the bits of {fbmsk:#010x} keep their value"),
            );
        } else if fbmsk != 0 {
            self.say("", format!("FBMSK, {fbmsk:#010x}, marks the bits that keep their value"));
        }
    }
}
