//! What version 0.1.0 made public. A program written against it must keep compiling and working,
//! so nothing is ever taken out of this file.

use std::num::NonZeroUsize;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::time::Duration;

use gs::{Memory, Picture, Profile};
use harness::check::{Check, Command, Emulator, Error, Finding, Outcome, Report, Shard, Status};
use harness::faults::{self, Fault, Kind};
use harness::scene::{Fonts, Scene, Tier};
use harness::suite::{self, Case};
use harness::{BackendChoice, Blessed, Golden, Mismatch, Program, Tolerance};

#[expect(unused_imports, reason = "that the paths resolve is the test")]
mod paths {
    mod files_ {
        use files::{
            Encoding, Error, MIB, Output, PictureError, Rgba, RgbaImage, TextError,
            UnknownEncoding, create_dir, decode_picture, decode_text, encode_png, list, open,
            protect_inputs, read, read_picture, read_stdin, read_text, write, write_png,
        };
    }
    mod font_ {
        use font::{
            Code, CodeSet, ColorMode, Error, Export, Fan, Finding, Font, Format, GlyphId, GsBlock,
            GsColor, GsFont, GsGlyph, Info, LineMetrics, Lint, OpenOptions, Severity, SheetOptions,
            Size, Table,
        };
    }
    mod gs_ {
        use gs::{
            Backend, BackendError, Block, Buffer, BufferWidth, ClutLoad, Command, Draw, DrawState,
            Error, Gs, LocalCopy, Location, MAX_PIXELS_PER_PACKET, Memory, Packet, Page, Path,
            Picture, Profile, Psm, Rect, Rgba, Shape, State, UnknownProfile, Upload,
            UploadProgress, Vertex, Warning,
        };
    }
    mod gs_display_ {
        use gs::display::{Circuit, DispFb, Display, Pmode, Privileged, Smode2};
    }
    mod gs_gif_ {
        use gs::gif::{
            Descriptor, Gif, Mode, Packet, Path, PathState, QUADWORD, Sink, Tag, TagHead,
        };
    }
    mod gs_reg_ {
        use gs::reg::{
            Address, Alpha, AlphaFail, AlphaTest, BitBltBuf, BlendColour, BlendFactor, Clamp, Cld,
            ColClamp, Context, ContextRegisters, Csm, DepthTest, Dimx, Direction, Dthe, Fba,
            FieldInfo, Filter, Fog, FogCol, Frame, MinFilter, MipTbp1, MipTbp2, Pabe, PrModeCont,
            Prim, PrimKind, Register, Registers, Rgbaq, ScanMsk, Scissor, St, Test, Tex0, Tex1,
            TexClut, Texa, Tfx, TrxDir, TrxPos, TrxReg, Uv, Wrap, XyOffset, Xyz, Xyzf, Zbuf,
        };
    }
    mod gs_setup_ {
        use gs::setup::{Coordinates, Edge, Plane, Primitive, coverage};
    }
    mod gs_dump_ {
        use gs_dump::{
            Dump, Error, Player, Reader, Record, Start, Writer, looks_like_dump, unpack, write,
        };
    }
    mod gs_soft_ {
        use gs_soft::{Axis, Clut, Hardware, Levels, Plain, Soft, Stages, Step, Texel};
    }
    mod gs_text_ {
        use gs_text::{
            Bounds, CacheGrid, CacheUse, Canvas, Error, Layout, Options, Painter, Point, Style,
            Text,
        };
    }
    mod harness_ {
        use harness::{
            BackendChoice, Blessed, Disagreement, Engine, Golden, Mismatch, NoGpu, Program, Replay,
            Timing, Tolerance, UnknownBackend, compare, diff_picture, encode_png, read_picture,
            write_png,
        };
    }
    mod harness_check_ {
        use harness::check::{
            Check, Command, Emulator, Error, Finding, Outcome, Report, Shard, Status,
        };
    }
    mod harness_faults_ {
        use harness::faults::{Fault, Kind, UnknownFault, replay, run};
    }
    mod harness_inspect_ {
        use harness::inspect::{
            Entry, Explanation, Extracted, Extraction, History, Line, Pixel, Position, Question,
            Records, Subject, Texture, Tracer, describe_buffer, describe_field, texel_coordinates,
        };
    }
    mod harness_scene_ {
        use harness::scene::{BuildError, Fonts, Scene, Step, SyntaxError, TextRun, Tier};
    }
    mod harness_scene_value_ {
        use harness::scene::value::{colour, filter, number, point, scale, size, style};
    }
    mod harness_suite_ {
        use harness::suite::{Case, cases, unused_memory};
    }
    #[cfg(feature = "wgpu")]
    mod wgpu_ {
        use gs_wgpu::{Adapter, Counters, Device, Error, Gpu};
        use harness::check_device;
    }
}

struct Idle;

impl Emulator for Idle {
    fn run(&mut self, memory: &Memory, _: &[u8]) -> Memory {
        memory.clone()
    }
}

/// The functions that moved to other crates keep their signatures.
const _: () = {
    type Checked = Result<Report, Error>;
    let _: fn() -> Check = Check::suite;
    let _: fn(PathBuf) -> Result<Check, Error> = Check::folder;
    let _: fn(Check, &[Tier]) -> Check = Check::tiers;
    let _: fn(Check, &str) -> Result<Check, Error> = Check::filter;
    let _: fn(Check, Shard) -> Check = Check::shard;
    let _: fn(Check, PathBuf) -> Result<Check, Error> = Check::expect_failures;
    let _: fn(Check, NonZeroUsize) -> Check = Check::jobs;
    let _: fn(Check, fn(usize)) -> Check = Check::on_progress;
    let _: fn(&Check) -> Result<Vec<&str>, Error> = Check::names;
    let _: fn(&Check) -> &[PathBuf] = Check::inputs;
    let _: fn(&Check) -> Blessings = Check::bless;
    type Blessings = Result<Vec<(PathBuf, Blessed)>, Error>;
    let _: fn(&Check, PathBuf) -> Result<(), Error> = Check::export;
    let _: fn(&Check, BackendChoice) -> Checked = Check::backend;
    let _: fn(&Check, &mut Idle) -> Checked = Check::emulator;
    let _: fn(&Check, &Command) -> Checked = Check::command;
    let _: fn(&Check, PathBuf) -> Checked = Check::pictures;
    let _: fn(&str) -> Result<Command, Error> = str::parse;
    let _: fn(Command, Duration) -> Command = Command::timeout;
    let _: fn(&Command) -> &[String] = Command::words;
    let _: [fn(&Report) -> String; 6] = [
        Report::to_html,
        Report::to_json,
        Report::to_junit,
        Report::to_failure_list,
        Report::verdict,
        Report::details,
    ];
    let _: fn(&Report) -> &[Outcome] = Report::outcomes;
    let _: fn(&Report) -> &[Finding] = Report::findings;
    let _: fn(&Outcome) -> Status = Outcome::status;
    let _: fn(&Outcome) -> Option<String> = Outcome::message;
    let _: [fn(&Finding) -> &str; 2] = [Finding::name, Finding::explanation];
    let _: [fn(&Finding) -> &[String]; 2] = [Finding::evidence, Finding::scenes];
    let _: fn(&Finding) -> Option<&'static Kind> = Finding::kind;
    let _: fn(&Finding) -> Option<&str> = Finding::cure;
    let _: fn(&[Fault], Profile, Memory, &[u8]) -> Played = faults::run;
    type Played = Result<Memory, gs::Error>;
    let _: fn() -> &'static [Case] = suite::cases;
    let _: fn(&Case) -> &Program = Case::program;
    let _: fn(&Case) -> &Picture = Case::expected;
    let _: fn(&Picture, &Picture, Tolerance) -> Option<Mismatch> = harness::compare;
    let _: fn(&Golden) -> &Path = Golden::path;
    let _: fn(&Scene, &mut Fonts) -> Result<Program, harness::scene::BuildError> = Scene::build;
};

/// They can still cross threads and be held across a panic.
const _: () = {
    const fn shared<T: Send + Sync + Clone + UnwindSafe + RefUnwindSafe + std::fmt::Debug>() {}
    const fn sent<T: Send + Sync>() {}
    shared::<(Report, Outcome, Finding, Command, Scene, Program, Golden, Fault)>();
    sent::<(Check, Error, Case)>();
};

#[test]
fn every_released_scene_keeps_its_name() {
    for name in include_str!("released-scenes.txt").lines() {
        assert_eq!(Case::named(name).map(Case::edition), Some(1), "{name}");
        assert!(suite::cases().iter().any(|case| case.name() == name), "{name}");
    }
}

#[test]
fn every_released_kind_keeps_its_name() {
    let names = "alpha-scale buffer-width clut-load-rule clut-offset clut-order clut-stale \
        clut-unlatched copy-format depth-range filter-indices frame-alias gif-count \
        half-texel late-draw nibble-order region-clamp sprite-edge stale-texture \
        swizzle texa upload-extent upload-odd-width uv-boundary";
    for name in names.split(' ') {
        assert_eq!(name.parse::<Fault>().map(|fault| fault.kind().name()), Ok(name));
    }
}
