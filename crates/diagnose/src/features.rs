//! The parts of the GS that a scene uses, read from its packet.

use std::collections::BTreeSet;

use gs::reg::*;
use gs::{Backend, BackendError, Command, Draw, DrawState, Memory, Profile, Shape};

use program::Program;
use program::script::{Form, Op, Script};

/// Each is a phrase that can follow "uses".
pub(crate) type Features = BTreeSet<String>;

pub(crate) fn of(program: &Program) -> Features {
    let mut recorder =
        Recorder { features: Features::new(), size: (program.width, program.height) };
    recorder.fields(&Script::decode(program.packet.as_bytes()));
    // A packet that is refused has still told us what it could.
    let _ = program.play(&mut recorder, Profile::Ideal);
    recorder.features
}

/// How people speak of a field that is not neutral, if they do.
fn phrase(field: Field, value: u64) -> Option<String> {
    let name = field.value_name(value).unwrap_or_default();
    let words = match (field.register(), field.name()) {
        ("PRIM", "KIND") if name == "TRIANGLE_STRIP" => "triangle strips",
        ("PRIM", "KIND") if name == "TRIANGLE_FAN" => "triangle fans",
        ("PRIM", "FGE") => "fog",
        ("PRIM", "ABE") => "blending",
        ("PRIM", "FST") => "ST coordinates",
        ("PRIM", "CTXT") => "context 2",
        ("TEST", "ATE") => "the alpha test",
        ("TEST", "DATE") => "the destination alpha test",
        ("TEST", "ZTST") => "the depth test",
        ("ALPHA", "C") if name == "Ad" => "the frame's alpha",
        ("ALPHA", "C") => "ALPHA.FIX",
        ("TEX0", "TFX") => name,
        ("TEX1", "MXL") => "mipmaps",
        ("DTHE", _) => "dithering",
        ("FRAME", "FBP") => "a frame away from address 0",
        ("FRAME", "PSM") => return Some(format!("a {name} frame")),
        ("ZBUF", "PSM") => return Some(format!("a {name} depth buffer")),
        ("COLCLAMP", _) | (_, "TCC") => return Some(format!("{field} = 0")),
        ("XYOFFSET" | "SCANMSK" | "PABE" | "FBA", _) => field.register(),
        (_, "AA1" | "AFAIL" | "CSA" | "FBMSK") => field.name(),
        _ => return None,
    };
    Some(words.to_owned())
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

    /// What the table of fields can tell. The rest takes geometry.
    fn fields(&mut self, script: &Script) {
        let mut set = BTreeSet::new();
        script.each_step(|step, settings| {
            let fields = settings.fields(step.work, step.trigger).into_iter();
            set.extend(fields.filter(|&(field, value)| value != field.neutral()));
        });
        self.features.extend(set.into_iter().filter_map(|(field, value)| phrase(field, value)));
        for op in &script.ops {
            match op {
                Op::Tag(tag) => self.note(tag.head.nloop() == 0, "empty GIF tags"),
                Op::Write(write) => {
                    self.note(write.form == Form::RegList, "REGLIST");
                    self.note(write.form == Form::Packed, "PACKED vertices");
                    let name = write.register().register().unwrap_or_default();
                    self.note(["TEX2", "PRMODE", "XYZ3", "XYZF2"].contains(&name), name);
                }
                _ => {}
            }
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
        let between = |vertex| state.window(vertex).0 % 16 != 0 || state.window(vertex).1 % 16 != 0;
        self.note(draw.vertices.iter().any(between), "vertices between pixels");
        let varies =
            draw.vertices.windows(2).any(|two| two[0].rgbaq.colour() != two[1].rgbaq.colour());
        self.note(state.prim.iip() && varies, "Gouraud shading");
        let scissor = state.scissor.area();
        self.note(scissor.width < self.size.0 || scissor.height < self.size.1, "a tight scissor");
    }

    fn texture(&mut self, draw: &Draw<'_>) {
        let DrawState { prim, tex0, tex1, clamp, texa, .. } = *draw.state;
        self.note(true, "a texture");
        self.note(true, format!("a {} texture", tex0.psm()));
        self.note(tex0.psm().is_depth(), "a texture in a Z format");
        self.note(tex0.psm().is_indexed(), "a palette");
        self.note(tex0.psm().is_indexed(), format!("a {} palette", tex0.clut_psm()));
        let colours = if tex0.psm().is_indexed() { tex0.clut_psm() } else { tex0.psm() };
        self.note(colours.bits() == 16, "16-bit texels or palette entries");
        self.note(colours.bits() < 32 && texa.aem(), "TEXA.AEM");
        self.note(colours.bits() < 32 && texa.ta0() != texa.ta1(), "TEXA.TA0 and TA1");
        self.note(tex0.tbp0() != tex0.tbp0().page().block(), "a TBP0 inside a page");
        self.note(tex0.tw() != tex0.th(), "an oblong texture");
        self.note(tex1.mmag() == Filter::Bilinear || tex1.mmin() as u8 >= 4, "bilinear filtering");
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
