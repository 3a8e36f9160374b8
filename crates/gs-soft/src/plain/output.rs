//! The end of the pipeline: the three tests, blending, and the writes to the frame and Z buffers.

use gs::reg::{Alpha, AlphaFail, AlphaTest, BlendColour, BlendFactor, DepthTest, Test};
use gs::{Buffer, DrawState, Memory, Rgba};

use super::{Stages, Step};

/// A pixel that has been shaded, and not yet tested.
#[derive(Clone, Copy)]
pub(super) struct Fragment {
    pub(super) x: u32,
    pub(super) y: u32,
    pub(super) z: u32,
    pub(super) colour: Rgba,
    /// It is one of AA1's edge pixels, which write no Z.
    pub(super) on_edge: bool,
}

pub(super) struct Output<'a, S> {
    state: &'a DrawState,
    frame: Buffer,
    depth: Buffer,
    memory: &'a mut Memory,
    stages: &'a S,
}

impl<'a, S: Stages> Output<'a, S> {
    pub(super) fn new(state: &'a DrawState, memory: &'a mut Memory, stages: &'a S) -> Self {
        Self { state, frame: state.frame.buffer(), depth: state.depth_buffer(), memory, stages }
    }

    pub(super) fn write(&mut self, fragment: Fragment, tell: &mut impl FnMut(Step)) {
        let (state, test) = (self.state, self.state.test);
        let Fragment { x, y, colour: source, .. } = fragment;

        let passed = !test.ate() || self.stages.alpha_test(test, source.a);
        if test.ate() {
            tell(Step::AlphaTest { alpha: source.a, passed });
        }
        let afail = (!passed).then(|| test.afail());
        if afail == Some(AlphaFail::Keep) {
            return;
        }

        let destination = self.memory.colour(self.frame, x, y);
        if test.date() {
            // Measured: nothing passes in a 24-bit frame, which has no alpha to test.
            let passed = self.frame.psm.bits() != 24 && (destination.a >= 0x80) == test.datm();
            tell(Step::DestinationAlphaTest { alpha: destination.a, passed });
            if !passed {
                return;
            }
        }

        let (z, z_address) =
            (self.stages.depth(self.depth.psm, fragment.z), self.depth.locate(x, y));
        if test.zte() {
            let stored = self.memory.read(z_address);
            let passed = self.stages.depth_test(test, z, stored);
            tell(Step::DepthTest { z, stored, passed });
            if !passed {
                return;
            }
        }

        // Guessed: Z goes first, which shows only where the two buffers share memory.
        if state.writes_depth()
            && !fragment.on_edge
            && matches!(afail, None | Some(AlphaFail::ZbOnly))
        {
            self.memory.write(z_address, z);
            tell(Step::DepthWrite { address: z_address, z });
        }
        if afail != Some(AlphaFail::ZbOnly) {
            let colour = self.final_colour(fragment, destination, tell);
            self.write_frame(x, y, colour, afail == Some(AlphaFail::RgbOnly), tell);
        }
    }

    fn final_colour(
        &self,
        fragment: Fragment,
        destination: Rgba,
        tell: &mut impl FnMut(Step),
    ) -> Rgba {
        let (state, source) = (self.state, fragment.colour);
        let mut rgb = [source.r, source.g, source.b].map(i32::from);
        if state.blends() && !(state.pabe.pabe() && source.a < 0x80) {
            rgb = self.stages.blend(state.alpha, source, destination);
            tell(Step::Blend { source, destination, result: rgb });
        }
        if state.dithers() {
            let offset = state.dimx.at(fragment.x, fragment.y);
            rgb = rgb.map(|channel| channel + i32::from(offset));
            tell(Step::Dither { offset });
        }
        if state.colclamp.clamp() {
            rgb = rgb.map(|channel| channel.clamp(0, 255));
        }
        let [r, g, b] = rgb.map(|channel| channel as u8);
        Rgba::new(r, g, b, if state.fba.fba() { source.a | 0x80 } else { source.a })
    }

    fn write_frame(
        &mut self,
        x: u32,
        y: u32,
        colour: Rgba,
        rgb_only: bool,
        tell: &mut impl FnMut(Step),
    ) {
        let mut keep = Rgba::from_ct32(self.state.frame_mask());
        if rgb_only && self.frame.psm.bits() == 32 {
            keep.a = 0xFF;
        }
        let [pixel, keep] = [colour, keep].map(|colour| match self.frame.psm.bits() {
            16 => colour.to_ct16().into(),
            _ => colour.to_ct32() & self.frame.psm.max_value(),
        });
        let address = self.frame.locate(x, y);
        let before = self.memory.read(address);
        let after = before & keep | pixel & !keep;
        self.memory.write(address, after);
        tell(Step::FrameWrite { address, colour, before, after });
    }
}

#[inline]
pub(super) fn alpha_test(test: Test, alpha: u8) -> bool {
    match test.atst() {
        AlphaTest::Never => false,
        AlphaTest::Always => true,
        AlphaTest::Less => alpha < test.aref(),
        AlphaTest::LEqual => alpha <= test.aref(),
        AlphaTest::Equal => alpha == test.aref(),
        AlphaTest::GEqual => alpha >= test.aref(),
        AlphaTest::Greater => alpha > test.aref(),
        AlphaTest::NotEqual => alpha != test.aref(),
    }
}

#[inline]
pub(super) fn depth_test(test: Test, z: u32, stored: u32) -> bool {
    match test.ztst() {
        DepthTest::Never => false,
        DepthTest::Always => true,
        DepthTest::GEqual => z >= stored,
        DepthTest::Greater => z > stored,
    }
}

/// `((A - B) * C >> 7) + D` for R, G and B. Alpha is never blended.
#[inline]
pub(super) fn blend(alpha: Alpha, source: Rgba, destination: Rgba) -> [i32; 3] {
    let [a, b, d] = [alpha.a(), alpha.b(), alpha.d()].map(|choice| match choice {
        BlendColour::Source => source.to_array().map(i32::from),
        BlendColour::Destination => destination.to_array().map(i32::from),
        BlendColour::Zero => [0; 4],
    });
    let c = i32::from(match alpha.c() {
        BlendFactor::Source => source.a,
        BlendFactor::Destination => destination.a,
        BlendFactor::Fix => alpha.fix(),
    });
    std::array::from_fn(|i| (((a[i] - b[i]) * c) >> 7) + d[i])
}
