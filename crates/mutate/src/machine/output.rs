//! The end of the pipeline, as a list of stages that can be put in any order.
//!
//! The plain path shades a primitive with every write masked, and this takes it from there.

use gs::reg::*;
use gs::{DrawState, Memory, Rgba};
use gs_soft::{Hardware, Stages};

use super::Changes;
use super::stages::{Shaded, widened};
use crate::catalogue::Rule::{self, *};
use crate::catalogue::{Change, Stage};

pub(super) struct Output<'a> {
    pub(super) changes: &'a Changes,
    pub(super) state: &'a DrawState,
    pub(super) memory: &'a mut Memory,
}

/// A pixel between two stages.
struct Pixel {
    x: u32,
    y: u32,
    z: u32,
    rgb: [i32; 3],
    alpha: u8,
    /// Its alpha once the texture function has been applied.
    textured_alpha: u8,
    /// What the alpha test has left it to write.
    afail: Option<AlphaFail>,
}

impl Pixel {
    fn colour(&self) -> Rgba {
        let [r, g, b] = self.rgb.map(|level| level as u8);
        Rgba::new(r, g, b, self.alpha)
    }
}

impl Output<'_> {
    /// Whether a mutant lies here. Antialiasing and indexed frames are left to the plain path.
    pub(super) fn is_needed(changes: &Changes, state: &DrawState) -> bool {
        let lies_here = |change: &Change| match *change {
            Change::Rule(rule) => rule as usize >= Rule::AlphaBlended as usize,
            Change::Order(moved, _) => moved != Stage::Fog,
            _ => false,
        };
        changes.list.iter().any(lies_here) && !state.prim.aa1() && !state.frame.psm().is_indexed()
    }

    /// A state under which every pixel reaches the blender, and none is written.
    pub(super) fn shading_only(mut state: DrawState) -> DrawState {
        (state.prim, state.frame) = (state.prim.with_abe(true), state.frame.with_fbmsk(u32::MAX));
        (state.test, state.pabe) = (Test(0), Pabe(0));
        state
    }

    pub(super) fn write(&mut self, shaded: Shaded) {
        let Some(primitive) = &shaded.primitive else { return };
        let mut order = Stage::ALL.to_vec();
        for change in &self.changes.list {
            if let Change::Order(moved, before) = *change {
                order.retain(|&stage| stage != moved);
                order.insert(order.iter().take_while(|&&stage| stage != before).count(), moved);
            }
        }
        let scanmsk = self.state.scanmsk;
        let drawn = |&(x, y): &(u32, u32)| primitive.covers(x, y) && !scanmsk.skips(y);
        let shades = shaded.colours.iter().zip(&shaded.depths).enumerate();
        for ((x, y), (n, (colour, &z))) in primitive.bounds.pixels().filter(drawn).zip(shades) {
            let rgb = [colour.r, colour.g, colour.b].map(i32::from);
            let alpha = shaded.textured.get(n).map_or(colour.a, |(.., vertex)| vertex.a);
            let mut pixel = Pixel { x, y, z, rgb, alpha, textured_alpha: colour.a, afail: None };
            if order.iter().all(|&stage| self.passes(stage, &mut pixel)) {
                self.store(&pixel);
            }
        }
    }

    fn has(&self, rule: Rule) -> bool {
        self.changes.has(rule)
    }

    fn passes(&mut self, stage: Stage, pixel: &mut Pixel) -> bool {
        let (state, test, under) = (self.state, self.state.test, self.destination(pixel));
        let bits = state.frame.psm().bits();
        match stage {
            Stage::TextureFunction => pixel.alpha = pixel.textured_alpha,
            Stage::AlphaTest if test.ate() && !Hardware.alpha_test(test, pixel.alpha) => {
                pixel.afail = Some(test.afail());
                return test.afail() != AlphaFail::Keep;
            }
            Stage::DestinationTest if test.date() && bits == 24 => return self.has(DatePassesIn24),
            Stage::DestinationTest if test.date() => {
                return (under.a >= if self.has(DateAnyAlpha) { 1 } else { 0x80 }) == test.datm();
            }
            Stage::Depth if test.zte() => return self.depth(pixel),
            Stage::Blend if state.prim.abe() => self.blend(pixel, under),
            Stage::Dither if state.dthe.dthe() && bits == 16 => {
                let (x, y) = (pixel.x, pixel.y);
                let entry = if self.has(DitherTransposed) { (y, x) } else { (x, y) };
                let offset = i32::from(state.dimx.at(entry.0, entry.1));
                let offset = if self.has(DitherUnsigned) { offset & 7 } else { offset };
                pixel.rgb = pixel.rgb.map(|level| level + offset);
            }
            Stage::Clamp if state.colclamp.clamp() => {
                pixel.rgb = pixel.rgb.map(|level| level.clamp(0, 255));
            }
            Stage::Fba if state.fba.fba() => pixel.alpha |= 0x80,
            Stage::Mask => self.mask(pixel, under),
            _ => {}
        }
        true
    }

    fn destination(&self, pixel: &Pixel) -> Rgba {
        let frame = self.state.frame.buffer();
        let colour = self.memory.colour(frame, pixel.x, pixel.y);
        match frame.psm.bits() {
            24 if self.has(Opaque24) => {
                Rgba::from_ct32(self.memory.words()[frame.locate(pixel.x, pixel.y).word()])
            }
            16 if self.has(Opaque16) && colour.a > 0 => Rgba { a: 0xFF, ..colour },
            16 if self.has(FrameWidens) => widened(colour),
            _ => colour,
        }
    }

    fn depth(&mut self, pixel: &Pixel) -> bool {
        let buffer = self.state.depth_buffer();
        let at = buffer.locate(pixel.x, pixel.y);
        let whole = |rule| buffer.psm.bits() == 24 && self.changes.has(rule);
        let stored = if whole(Depth24Reads32) {
            self.memory.words()[at.word()]
        } else {
            self.memory.read(at)
        };
        let passed = Hardware.depth_test(self.state.test, pixel.z, stored);
        let may_write = matches!(pixel.afail, None | Some(AlphaFail::ZbOnly));
        if passed && may_write && self.state.writes_depth() {
            if whole(Depth24Writes32) {
                self.memory.words_mut()[at.word()] = 0;
            }
            self.memory.write(at, pixel.z);
        }
        passed
    }

    fn blend(&self, pixel: &mut Pixel, under: Rgba) {
        let (alpha, source) = (self.state.alpha, pixel.colour());
        let least = if self.has(PabeAbove) { 0x81 } else { 0x80 };
        if self.state.pabe.pabe() && source.a < least {
            return;
        }
        pixel.rgb = Hardware.blend(alpha, source, under);
        if self.has(AlphaBlended) {
            let [over, under] = [source, under].map(|colour| Rgba { r: colour.a, ..colour });
            pixel.alpha = Hardware.blend(alpha, over, under)[0].clamp(0, 255) as u8;
        }
    }

    fn mask(&self, pixel: &mut Pixel, under: Rgba) {
        let bits = self.state.frame.psm().bits();
        let mut keep = Rgba::from_ct32(self.state.frame.fbmsk());
        if bits == 16 && self.has(MaskNotNarrowed) {
            keep = Rgba::from_ct16(keep.to_ct32() as u16);
        }
        if self.has(MaskByBytes) {
            keep = Rgba::from(keep.to_array().map(|bits| if bits == 0xFF { bits } else { 0 }));
        }
        let deciding = if self.has(RgbOnlyByTexture) { self.state.tex0.psm().bits() } else { bits };
        if pixel.afail == Some(AlphaFail::RgbOnly) && (deciding == 32 || self.has(RgbOnlyIn16)) {
            keep.a = 0xFF;
        }
        let merged = under.to_ct32() & keep.to_ct32() | pixel.colour().to_ct32() & !keep.to_ct32();
        let Rgba { r, g, b, a } = Rgba::from_ct32(merged);
        (pixel.rgb, pixel.alpha) = ([r, g, b].map(i32::from), a);
    }

    fn store(&mut self, pixel: &Pixel) {
        let (frame, colour) = (self.state.frame.buffer(), pixel.colour());
        let at = frame.locate(pixel.x, pixel.y);
        match frame.psm.bits() {
            _ if pixel.afail == Some(AlphaFail::ZbOnly) => {}
            16 if self.has(FrameRounds) => {
                let rounded = Rgba::from(colour.to_array().map(|level| level.saturating_add(4)));
                self.memory.write(at, Rgba { a: colour.a, ..rounded }.to_ct16().into());
            }
            16 => self.memory.write(at, colour.to_ct16().into()),
            24 if self.has(Frame24WritesAlpha) => {
                self.memory.words_mut()[at.word()] = colour.to_ct32()
            }
            _ => self.memory.write(at, colour.to_ct32()),
        }
    }
}
