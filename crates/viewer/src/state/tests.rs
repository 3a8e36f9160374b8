//! The state, driven with no window and no egui.

use std::path::PathBuf;
use std::sync::Arc;

use gs::display::Privileged;
use gs::reg::*;
use gs::{Block, Buffer, BufferWidth, Packet, Picture, Profile, Psm, Rect, Rgba};
use gs_soft::Soft;
use harness::faults::Kind;
use harness::scene::{Fonts, Scene, TextRun};

use super::*;

const FRAME: Buffer = Buffer::new(Block(0), BufferWidth(1), Psm::Ct32);

impl State {
    fn of(subject: impl Into<std::ffi::OsString>) -> Self {
        let options = Options { subject: Some(subject.into()), ..Options::default() };
        let mut state = Self::new(options, &(Arc::new(|| {}) as Wake));
        state.settle();
        state
    }

    fn settle(&mut self) -> &mut Self {
        while self.update() || self.is_busy() {
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        self
    }

    fn shown(&mut self) -> Picture {
        let source = self.settle().source;
        Picture::clone(&self.picture(source).unwrap().unwrap()).opaque()
    }

    fn pick_at(&mut self, x: u32, y: u32) {
        self.pick(self.snapshot().unwrap().moment.surface.pixel(x, y));
        self.settle();
    }
}

fn draw(scene: &Scene) -> Picture {
    scene.build(&mut Fonts::new()).unwrap().run(Soft::new(), scene.profile).unwrap()
}

fn text(text: &str) -> Picture {
    draw(&Scene::text(TextRun::new(text)))
}

/// Frame n fills a buffer that is not displayed with green n, then the screen with red n.
fn write_dump(folder: &tempfile::TempDir, frames: u8) -> PathBuf {
    let mut writer = gs_dump::Writer::new(Vec::new(), &Privileged::showing(FRAME, 64, 32)).unwrap();
    for n in 1..=frames {
        let mut packet = Packet::new();
        packet.set(Scissor::around(Rect::new(0, 0, 64, 16)));
        for (base, colour) in [(Block(320), [0, n, 0, 0]), (Block(0), [n, 0, 0, 0])] {
            packet.set(Frame(0).with_buffer(Buffer { base, ..FRAME }));
            packet.set(Prim(0).with_kind(PrimKind::Sprite)).set(Rgbaq::new(colour.into(), 1.0));
            packet.set(Xyz::at(0, 0)).set(Xyz::at(1024, 256));
        }
        writer.transfer(packet.as_bytes()).unwrap();
        writer.vsync().unwrap();
    }
    let path = folder.path().join("game.gs");
    files::write(&path, writer.finish().unwrap()).unwrap();
    path
}

#[test]
fn live_text_follows_every_edit() {
    let mut state = State::of("Hi");
    assert_eq!(state.shown(), text("Hi"));

    let mut run = TextRun::new("Ho");
    run.options.scale = [1.5; 2];
    run.psm = Some(font::ColorMode::Ct16);
    *state.runs().next().unwrap() = run.clone();
    state.recipe.profile = Profile::Console;
    let mut scene = Scene::text(run);
    scene.profile = Profile::Console;
    assert_eq!(state.shown(), draw(&scene));
}

#[test]
fn a_half_typed_escape_is_reported_until_it_is_mended() {
    let mut state = State::of("A");
    state.runs().next().unwrap().text = r"A\u{4".to_owned();
    assert_eq!(state.shown(), text("A"));
    assert!(state.refusal.as_ref().unwrap().contains(r"\u{4"));
    for (typed, drawn) in [("A", "A"), (r"A\u{", "A"), (r"A\u{42}", "AB")] {
        state.runs().next().unwrap().text = typed.to_owned();
        assert_eq!(state.shown(), text(drawn));
        assert_eq!(state.refusal.is_some(), typed.ends_with('{'));
    }
}

#[test]
fn steps_go_by_draw_and_by_frame_and_follow_the_target() {
    let folder = tempfile::tempdir().unwrap();
    let mut state = State::of(write_dump(&folder, 3));
    let step = |state: &mut State, stride, forward| {
        state.step(stride, forward);
        let Rgba { r, g, .. } = state.shown().pixel(0, 0);
        (state.cursor().frame, r, g)
    };
    assert_eq!(state.shown().pixel(0, 0).r, 3);
    assert_eq!(step(&mut state, Stride::Draw, false), (2, 0, 3));
    assert_eq!(step(&mut state, Stride::Draw, false), (1, 2, 0));
    assert_eq!(step(&mut state, Stride::Frame, false), (0, 1, 0));
    state.follow = false;
    assert_eq!(step(&mut state, Stride::Draw, true), (1, 1, 0));
    assert_eq!(step(&mut state, Stride::Frame, true), (1, 2, 0));
}

#[test]
fn a_picked_pixel_brings_its_draw_and_texels_to_the_side_panes() {
    let mut state = State::of("Hi");
    let picture = state.shown();
    let mut pixels = Rect::new(0, 0, picture.width(), picture.height()).pixels();
    let (x, y) = pixels.find(|&(x, y)| x < 10 && picture.pixel(x, y).r == 255).unwrap();
    state.pick_at(x, y);

    let inspected = state.inspected().unwrap();
    let entry = state.entry_at(&inspected).unwrap();
    assert!(entry.title.starts_with("Draw 2, triangle"), "{}", entry.title);
    assert_eq!(entry.texels.len(), 4);
    let texel = entry.texels[0].1;
    assert_eq!(inspected.memory.read(texel.address), 15);
    assert_eq!(state.shown(), picture, "the picture stays where it was");

    state.step(Stride::Draw, false);
    assert!(state.settle().focus().is_none() && state.history().is_some());
    state.pick(None);
    assert!(state.settle().history().is_none());
}

#[test]
fn a_history_reaches_back_through_frames() {
    let folder = tempfile::tempdir().unwrap();
    let mut state = State::of(write_dump(&folder, 3));
    state.pick_at(1, 1);
    let entries = &state.history().unwrap().entries;
    let told: Vec<_> =
        entries.iter().map(|e| (e.position.frame, e.position.draws, e.after)).collect();
    assert_eq!(told, [(1, 2, 1), (2, 4, 2), (3, 6, 3)]);
}

#[test]
fn every_fault_shows_on_its_own_scene() {
    let mut state = State::of("");
    for kind in Kind::all() {
        state.open(kind.scene().into());
        state.set_fault(kind.typical(), true);
        assert!(state.settle().mismatch().unwrap().is_some(), "{}", kind.name());
        state.set_fault(kind.typical(), false);
        state.source = Source::Golden;
        assert_eq!(state.settle().mismatch(), Some(None), "{}", kind.name());
    }
}

#[test]
fn the_gpu_agrees_at_every_step() {
    let mut state = State::of("Hi");
    state.source = Source::Wgpu;
    if let Some(Err(why)) = state.settle().picture(Source::Wgpu) {
        assert!(std::env::var_os("CI").is_none(), "{why}");
        let skipped = format!("SKIPPED the viewer's wgpu picture: {why}\n");
        std::io::Write::write_all(&mut std::io::stderr(), skipped.as_bytes()).unwrap();
        return;
    }
    for stride in [Stride::Primitive, Stride::Primitive, Stride::Draw, Stride::Draw] {
        assert_eq!(state.settle().mismatch(), Some(None));
        state.step(stride, false);
    }
    assert_ne!(state.shown(), text("Hi"));
    state.close();
}

#[test]
fn files_are_told_apart_by_content() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let reference = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../font/builtin/sans.pf");
    files::write(path("scene.toml"), "version = 1\ntext = 'one'").unwrap();
    harness::write_png(path("scene.png"), &text("one")).unwrap();
    harness::write_png(path("shot"), &text("ono")).unwrap();
    std::fs::copy(reference, path("typeface")).unwrap();

    let mut state = State::of(path("scene.toml"));
    state.open(path("shot"));
    assert_eq!(state.shown(), text("ono"));
    state.source = Source::Diff;
    assert_eq!(state.settle().pair(), [Source::Golden, Source::Emulator]);
    assert!(state.mismatch().unwrap().is_some());

    state.open(path("typeface"));
    assert_eq!(state.settle().runs().next().unwrap().font, Some(path("typeface")));
    assert!(state.lacks(Source::Golden).is_some(), "an edited scene has no golden");
    assert_eq!(state.error, None);
}

#[test]
fn a_bad_file_is_reported_and_what_is_on_show_stays() {
    let folder = tempfile::tempdir().unwrap();
    let mut state = State::of("Hi");
    let cases: [(&str, &[u8], &str); 5] = [
        ("a.gs", b"junk", "not a PCSX2 GS dump"),
        ("a.toml", b"version = 1\ntxet = 'a'", "line 2"),
        ("a.png", b"\x89PNG\r\n", "a.png"),
        ("a.pf", b"junk", "a.pf"),
        ("a", b"\xff\0\x01", "as a font"),
    ];
    for (name, bytes, words) in cases {
        files::write(folder.path().join(name), bytes).unwrap();
        state.open(folder.path().join(name));
        assert_eq!(state.shown(), text("Hi"));
        let error = state.error.clone().unwrap();
        assert!(error.contains(name) && error.contains(words), "{error}");
    }
    assert!(State::of("absent.gs").error.unwrap().contains("absent.gs"));
}

#[test]
fn a_dump_that_turns_bad_is_shown_up_to_there() {
    let folder = tempfile::tempdir().unwrap();
    let path = write_dump(&folder, 2);
    files::write(&path, [std::fs::read(&path).unwrap(), vec![9; 64]].concat()).unwrap();
    let mut state = State::of(path);
    assert_eq!(state.shown().pixel(0, 0).r, 2);
    assert!(state.document().unwrap().tape.warnings[0].contains("packet type"));
}

#[test]
fn what_is_saved_draws_the_same_and_never_replaces_an_input() {
    let folder = tempfile::tempdir().unwrap();
    let path = |format: Format| folder.path().join("saved").with_extension(format.extension());
    let mut state = State::of("Hi");
    state.runs().next().unwrap().options.slant = 0.25;
    state.recipe.profile = Profile::Console;
    let picture = state.shown();
    Format::ALL.into_iter().for_each(|format| state.save(format, &path(format)).unwrap());

    assert_eq!(harness::read_picture(path(Format::Png)).unwrap(), picture);
    for format in [Format::Scene, Format::Dump] {
        let mut reopened = State::of(path(format));
        assert_eq!(reopened.recipe.profile == Profile::Console, format == Format::Scene);
        reopened.recipe.profile = Profile::Console;
        assert_eq!(reopened.shown(), picture);
        for input in [path(format), path(Format::Png)] {
            assert!(reopened.save(Format::Png, &input).is_err());
        }
    }
}

#[test]
fn reloading_reads_the_file_again() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scene.toml");
    files::write(&path, "version = 1\ntext = 'old'").unwrap();
    let mut state = State::of(&path);
    files::write(&path, "version = 1\ntext = 'new'").unwrap();
    state.reload();
    assert_eq!(state.shown(), text("new"));
}
