//! The parts of the GS that a scene uses, read from its packet.

use std::collections::BTreeSet;

use gs::gif::{Descriptor, Gif, Mode, QUADWORD, Sink, Tag};
use gs::reg::*;
use gs::{Backend, BackendError, Command, Draw, DrawState, Memory, Path, Profile, Psm, Shape};

use program::Program;

/// Each is a phrase that can follow "uses".
pub(crate) type Features = BTreeSet<String>;

pub(crate) fn of(program: &Program) -> Features {
    let mut recorder =
        Recorder { features: Features::new(), size: (program.width, program.height) };
    recorder.tags(program.packet.as_bytes());
    Gif::default().feed(Path::Three, program.packet.as_bytes(), &mut recorder);
    // A packet that is refused has still told us what it could.
    let _ = program.play(&mut recorder, Profile::Ideal);
    recorder.features
}

struct Recorder {
    features: Features,
    size: (u32, u32),
}

impl Recorder {
    fn note(&mut self, applies: bool, feature: impl Into<String>) {
        if applies {
            self.features.insert(feature.into());
        }
    }

    fn tags(&mut self, mut packet: &[u8]) {
        while let Some(&quadword) = packet.first_chunk() {
            let tag = Tag::from_bytes(quadword);
            let (mode, empty) = (tag.head.flg(), tag.head.nloop() == 0);
            self.note(empty, "empty GIF tags");
            self.note(mode == Mode::RegList, "REGLIST");
            let addressed = tag.descriptor(0) == Descriptor::A_D;
            self.note(mode == Mode::Packed && !empty && !addressed, "PACKED vertices");
            packet = packet.get(QUADWORD * (1 + tag.data_quadwords())..).unwrap_or_default();
        }
    }

    fn raster(&mut self, draw: &Draw<'_>) {
        let state = draw.state;
        match state.shape() {
            Shape::Point => self.note(true, "points"),
            Shape::Line => self.note(true, "lines"),
            Shape::Triangle => self.note(true, "triangles"),
            Shape::Sprite => {}
        }
        self.note(state.prim.kind() == PrimKind::TriangleStrip, "triangle strips");
        self.note(state.prim.kind() == PrimKind::TriangleFan, "triangle fans");
        let between = |vertex| state.window(vertex).0 % 16 != 0 || state.window(vertex).1 % 16 != 0;
        self.note(draw.vertices.iter().any(between), "vertices between pixels");
        let varies =
            draw.vertices.windows(2).any(|two| two[0].rgbaq.colour() != two[1].rgbaq.colour());
        self.note(state.prim.iip() && varies, "Gouraud shading");
        self.note(state.prim.ctxt() == Context::Two, "context 2");
        self.note(state.xyoffset != XyOffset(0), "XYOFFSET");
        let scissor = state.scissor.area();
        self.note(scissor.width < self.size.0 || scissor.height < self.size.1, "a tight scissor");
        self.note(state.scanmsk.msk() != 0, "SCANMSK");
    }

    fn texture(&mut self, draw: &Draw<'_>) {
        let DrawState { prim, tex0, tex1, clamp, texa, .. } = *draw.state;
        self.note(true, "a texture");
        self.note(true, format!("a {} texture", tex0.psm()));
        self.note(tex0.psm().is_depth(), "a texture in a Z format");
        self.note(tex0.psm().is_indexed(), "a palette");
        self.note(tex0.psm().is_indexed(), format!("a {} palette", tex0.clut_psm()));
        self.note(tex0.psm().is_indexed() && tex0.csa() != 0, "CSA");
        let colours = if tex0.psm().is_indexed() { tex0.clut_psm() } else { tex0.psm() };
        self.note(colours.bits() == 16, "16-bit texels or palette entries");
        self.note(colours.bits() < 32 && texa.aem(), "TEXA.AEM");
        self.note(colours.bits() < 32 && texa.ta0() != texa.ta1(), "TEXA.TA0 and TA1");
        self.note(tex0.tfx() != Tfx::Decal, format!("{:?}", tex0.tfx()).to_uppercase());
        self.note(!tex0.tcc(), "TCC = 0");
        self.note(tex0.tbp0() != tex0.tbp0().page().block(), "a TBP0 inside a page");
        self.note(tex0.tw() != tex0.th(), "an oblong texture");
        self.note(tex1.mmag() == Filter::Bilinear || tex1.mmin() as u8 >= 4, "bilinear filtering");
        self.note(tex1.mxl() > 0, "mipmaps");
        self.note(!prim.fst(), "ST coordinates");
        self.note(
            !prim.fst() && draw.vertices.iter().any(|at| at.rgbaq.q() != 1.0),
            "a Q other than 1",
        );

        let (width, height) = draw.state.texture_size(0);
        let beyond = draw.vertices.iter().any(|at| match prim.fst() {
            true => u32::from(at.u) > 16 * width + 16 || u32::from(at.v) > 16 * height + 16,
            false => {
                [at.st.s(), at.st.t()].iter().any(|st| !(0.0..1.05).contains(&(st / at.rgbaq.q())))
            }
        });
        for mode in [clamp.wms(), clamp.wmt()] {
            let name = ["REPEAT", "CLAMP", "REGION_CLAMP", "REGION_REPEAT"][mode as usize];
            self.note(beyond || mode != Wrap::Repeat, format!("the wrap mode {name}"));
        }
    }

    fn output(&mut self, state: &DrawState) {
        let DrawState { prim, test, alpha, frame, .. } = *state;
        self.note(prim.fge(), "fog");
        self.note(test.ate(), "the alpha test");
        self.note(test.ate() && test.afail() != AlphaFail::Keep, "AFAIL");
        self.note(test.date(), "the destination alpha test");
        self.note(state.reads_depth(), "the depth test");
        self.note(state.reads_depth(), format!("a {} depth buffer", state.depth_buffer().psm));
        self.note(prim.abe(), "blending");
        self.note(prim.abe() && alpha.c() == BlendFactor::Destination, "the frame's alpha");
        self.note(prim.abe() && alpha.c() == BlendFactor::Fix, "ALPHA.FIX");
        self.note(prim.abe() && state.pabe.pabe(), "PABE");
        self.note(!state.colclamp.clamp(), "COLCLAMP = 0");
        self.note(state.dthe.dthe(), "dithering");
        self.note(state.fba.fba(), "FBA");
        self.note(frame.fbmsk() != 0, "FBMSK");
        self.note(frame.psm() != Psm::Ct32, format!("a {} frame", frame.psm()));
        self.note(frame.fbp().0 != 0, "a frame away from address 0");
    }
}

impl Sink for Recorder {
    fn write(&mut self, address: Address, _: u64) {
        let rare =
            [Address::TEX2_1, Address::TEX2_2, Address::PRMODE, Address::XYZ3, Address::XYZF2];
        self.note(
            rare.contains(&address),
            address.name().unwrap_or_default().trim_end_matches("_1"),
        );
    }

    fn image(&mut self, _: &[u8]) {}
}

impl Backend for Recorder {
    fn load(&mut self, _: &Memory) {}

    fn execute(&mut self, command: &Command<'_>) {
        match command {
            Command::Upload(upload) => {
                self.note(true, format!("a {} upload", upload.buffer.psm));
                self.note(upload.buffer.psm.is_depth(), "an upload in a Z format");
                self.note(upload.area.x != 0 || upload.area.y != 0, "an upload away from (0, 0)");
                self.note(upload.first > 0, "an upload in several parts");
            }
            Command::Copy(_) => self.note(true, "a local copy"),
            Command::LoadClut(load) => self.note(load.tex0.csm() == Csm::Csm2, "CSM2"),
            Command::Draw(draw) => {
                self.raster(draw);
                self.output(draw.state);
                if draw.state.prim.tme() {
                    self.texture(draw);
                }
            }
            _ => {}
        }
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        Err("features are recorded without drawing".into())
    }
}
