//! Emulators to diagnose that owe nothing to the catalogue of faults.

use gs::gif::{Gif, Sink};
use gs::reg::*;
use gs::setup::{Plane, Primitive};
use gs::{Backend, Buffer, Command, DrawState, Gs, Location, Memory, Packet, Path, Profile};
use gs::{Psm, Rect, Rgba, Vertex};
use gs_soft::{Clut, Hardware, Plain, Stages, Texel};
use harness::check::Emulator;
use harness::faults::{self, Fault};

/// Any function from memory and a packet to memory.
pub(crate) struct Simple<F>(pub(crate) F);

impl<F: FnMut(&Memory, &[u8]) -> Memory> Emulator for Simple<F> {
    fn run(&mut self, memory: &Memory, packet: &[u8]) -> Memory {
        self.0(memory, packet)
    }
}

pub(crate) fn with_faults(faults: &[Fault], profile: Profile) -> impl Emulator + use<> {
    let faults = faults.to_vec();
    Simple(move |memory: &Memory, packet: &[u8]| {
        faults::run(&faults, profile, memory.clone(), packet).unwrap()
    })
}

/// Changes register writes on their way to another emulator.
pub(crate) fn rewriting(
    change: fn(Address, u64) -> u64,
    mut emulator: impl Emulator,
) -> impl Emulator {
    struct Filter(Packet, fn(Address, u64) -> u64);
    impl Sink for Filter {
        fn write(&mut self, address: Address, value: u64) {
            self.0.write(address, self.1(address, value));
        }
        fn image(&mut self, data: &[u8]) {
            self.0.image(data);
        }
    }
    Simple(move |memory: &Memory, packet: &[u8]| {
        let mut filter = Filter(Packet::new(), change);
        Gif::default().feed(Path::Three, packet, &mut filter);
        emulator.run(memory, filter.0.as_bytes())
    })
}

/// What an [`Own`] emulator does differently.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Quirk {
    None,
    // Forms of known kinds that are not simulated.
    SwizzleBothWays,
    CsaTimesEight,
    IndicesRounded,
    RegionOneTooFar,
    DepthSignBit,
    // A simulated form, with other arithmetic.
    BlendOver255,
    BilinearUncentred,
    // Outside the catalogue.
    FogInverted,
    BlendRoundsUp,
    GreaterOrEqual,
    RepeatClamps,
    WeightsExchanged,
    Ct16Replicated,
    AlphaTestIgnored,
}

/// An emulator that uses all the freedom it has: it rounds its filter and its fog in another way,
/// and its gradients, like floating-point ones, land a hair low.
#[derive(Clone, Copy)]
pub(crate) struct Own(pub(crate) Quirk);

impl Emulator for Own {
    fn run(&mut self, memory: &Memory, packet: &[u8]) -> Memory {
        let plain = Plain::resume(*self, memory.clone(), Clut::default());
        let mut gs = Gs::new(Uploads(*self, plain));
        gs.transfer(Path::Three, packet).unwrap();
        gs.into_backend().1.into_memory()
    }
}

/// Makes uploads share a sampler's wrong swizzle.
struct Uploads(Own, Plain<Own>);

impl Backend for Uploads {
    fn load(&mut self, _: &Memory) {}

    fn execute(&mut self, command: &Command<'_>) {
        match command {
            Command::Upload(upload) if self.0.scrambles(upload.buffer) => {
                for ((x, y), value) in upload.pixels() {
                    let data = [value as u8];
                    let mut one = upload.with_data(&data);
                    (one.area, one.first, one.count) = (Rect::new(x, y ^ 1, 1, 1), 0, 1);
                    self.1.execute(&Command::Upload(one));
                }
            }
            _ => self.1.execute(command),
        }
    }

    fn memory(&mut self) -> Result<&Memory, gs::BackendError> {
        self.1.memory()
    }
}

impl Own {
    fn scrambles(self, buffer: Buffer) -> bool {
        self.0 == Quirk::SwizzleBothWays && buffer.psm == Psm::T8
    }
}

impl Stages for Own {
    fn set_up(&self, state: &DrawState, vertices: &[Vertex]) -> Option<Primitive> {
        let mut primitive = Hardware.set_up(state, vertices)?;
        let uncentred = self.0 == Quirk::BilinearUncentred && state.tex1.mmag() == Filter::Bilinear;
        // A sixteenth of a texel, which under perspective is Q's share of the dividend.
        let (unit, shift) = match primitive.texture.perspective {
            Some(shift) => (primitive.texture.q, shift),
            None => (Plane { at_origin: 1 << Plane::FRACTION_BITS, ..Plane::default() }, 0),
        };
        let half = |sixteenth: i128| (8 * i128::from(uncentred) * sixteenth) >> shift;
        for plane in [&mut primitive.texture.u, &mut primitive.texture.v] {
            if state.prim.kind() == PrimKind::TriangleFan {
                plane.at_origin -= 1 << 40;
            }
            plane.at_origin += half(unit.at_origin);
            plane.per_x += half(unit.per_x);
            plane.per_y += half(unit.per_y);
        }
        Some(primitive)
    }

    fn wrap(&self, mut axis: gs_soft::Axis, n: i32) -> u32 {
        match (self.0, axis.mode) {
            (Quirk::RegionOneTooFar, Wrap::RegionClamp) => axis.max += 1,
            (Quirk::RepeatClamps, Wrap::Repeat) => axis.mode = Wrap::Clamp,
            _ => {}
        }
        Hardware.wrap(axis, n)
    }

    fn texel_address(&self, buffer: Buffer, x: u32, y: u32) -> Location {
        buffer.locate(x, y ^ u32::from(self.scrambles(buffer)))
    }

    fn clut_slot(&self, state: &DrawState, index: u32) -> u32 {
        match self.0 {
            Quirk::CsaTimesEight => 8 * u32::from(state.tex0.csa()) + index,
            _ => Hardware.clut_slot(state, index),
        }
    }

    fn expand(&self, texa: Texa, psm: Psm, value: u32) -> Rgba {
        let colour = Hardware.expand(texa, psm, value);
        let [r, g, b, _] = colour.to_array().map(|level| level | level >> 5);
        let replicated = self.0 == Quirk::Ct16Replicated && psm.bits() == 16;
        if replicated { Rgba { r, g, b, ..colour } } else { colour }
    }

    fn bilinear(&self, texels: &[Texel; 4], at: (u8, u8), decode: &dyn Fn(u32) -> Rgba) -> Rgba {
        let (u, v) = if self.0 == Quirk::WeightsExchanged { (at.1, at.0) } else { at };
        let (u, v) = (u32::from(u), u32::from(v));
        let weights = [(16 - u) * (16 - v), u * (16 - v), (16 - u) * v, u * v];
        let mix = |of: &dyn Fn(&Texel) -> u32| {
            (texels.iter().zip(weights).map(|(at, weight)| of(at) * weight).sum::<u32>() + 128)
                / 256
        };
        if self.0 == Quirk::IndicesRounded && texels[0].entry.is_some() {
            return decode(mix(&|texel| texel.value));
        }
        std::array::from_fn(|i| mix(&|texel| texel.colour.to_array()[i].into()) as u8).into()
    }

    fn fog(&self, fogcol: FogCol, colour: Rgba, f: u8) -> Rgba {
        let f = u32::from(if self.0 == Quirk::FogInverted { !f } else { f });
        let mix =
            |own: u8, fog: u8| ((u32::from(own) * f + u32::from(fog) * (255 - f)) / 255) as u8;
        let (r, g) = (mix(colour.r, fogcol.fcr()), mix(colour.g, fogcol.fcg()));
        Rgba::new(r, g, mix(colour.b, fogcol.fcb()), colour.a)
    }

    fn alpha_test(&self, test: Test, alpha: u8) -> bool {
        self.0 == Quirk::AlphaTestIgnored || Hardware.alpha_test(test, alpha)
    }

    fn depth(&self, psm: Psm, z: u32) -> u32 {
        let negative = self.0 == Quirk::DepthSignBit && z > psm.max_value() && psm == Psm::Z24;
        if negative { 0 } else { Hardware.depth(psm, z) }
    }

    fn depth_test(&self, test: Test, z: u32, stored: u32) -> bool {
        let lax = self.0 == Quirk::GreaterOrEqual && test.ztst() == DepthTest::Greater;
        (lax && z == stored) || Hardware.depth_test(test, z, stored)
    }

    fn blend(&self, alpha: Alpha, source: Rgba, destination: Rgba) -> [i32; 3] {
        let blend = |alpha| Hardware.blend(alpha, source, destination);
        let base = blend(alpha.with_b(alpha.a()));
        let difference =
            blend(alpha.with_c(BlendFactor::Fix).with_fix(0x80).with_d(BlendColour::Zero));
        let factor = i32::from([source.a, destination.a, alpha.fix()][alpha.c() as usize]);
        std::array::from_fn(|i| match self.0 {
            Quirk::BlendOver255 => base[i] + difference[i] * factor / 255,
            Quirk::BlendRoundsUp => base[i] + ((difference[i] * factor + 64) >> 7),
            _ => base[i] + ((difference[i] * factor) >> 7),
        })
    }
}
