//! A pixel's history, checked against the plain model and against its own arithmetic.

use std::collections::HashSet;

use gs::display::{Circuit, Privileged};
use gs::reg::*;
use gs::{Backend, Block, Buffer, BufferWidth, Gs, Packet, Path, Profile, Psm, Rect, Rgba};
use gs_random::{Flavour, Generator};
use gs_soft::{Plain, Soft};
use harness::inspect::{Explanation, History, Pixel, Position, Question, Subject, Tracer};
use harness::scene::{Fonts, Scene, TextRun};

const FRAME: Buffer = Buffer::new(Block(0), BufferWidth(1), Psm::Ct32);

fn history(packet: &Packet, pixel: Pixel) -> History {
    let mut gs = Gs::new(Tracer::new(Soft::new(), Position::START, pixel, usize::MAX));
    gs.transfer(Path::Three, packet.as_bytes()).unwrap();
    gs.into_backend().finish()
}

fn fill(packet: &mut Packet, buffer: Buffer, colour: Rgba, z: u32) {
    packet.set(Frame(0).with_buffer(buffer)).set(Scissor::around(Rect::new(0, 0, 256, 256)));
    packet.set(Prim(0).with_kind(PrimKind::Sprite)).set(Rgbaq::new(colour, 1.0));
    packet.set(Xyz::at(0, 0).with_z(z)).set(Xyz::at(64 * 16, 64 * 16).with_z(z));
}

fn titles(history: &History) -> Vec<&str> {
    history.entries.iter().map(|entry| entry.title.as_str()).collect()
}

/// Evaluates fully bracketed arithmetic from left to right.
fn evaluate(tokens: &mut std::iter::Peekable<std::str::SplitWhitespace>) -> i64 {
    let operand = |tokens: &mut std::iter::Peekable<std::str::SplitWhitespace>| {
        let token = tokens.next().unwrap();
        token.parse().unwrap_or_else(|_| {
            assert_eq!(token, "(");
            let inner = evaluate(tokens);
            assert_eq!(tokens.next(), Some(")"));
            inner
        })
    };
    let mut value = operand(tokens);
    while let Some(operator) = tokens.next_if(|&token| token != ")") {
        let right = operand(tokens);
        value = match operator {
            "+" => value + right,
            "-" => value - right,
            "*" => value * right,
            ">>" => value >> right,
            "," => value.min(right),
            other => panic!("unknown operator {other}"),
        };
    }
    value
}

/// Checks a line such as `R = (255 * 96) >> 7 = 191`, and says whether it was one.
fn check_formula(line: &str) -> bool {
    let ["R" | "G" | "B" | "A", formula, result] = line.split(" = ").collect::<Vec<_>>()[..] else {
        return false;
    };
    let spaced =
        formula.replace("min", "").replace('(', "( ").replace(')', " )").replace(',', " ,");
    let value = evaluate(&mut spaced.split_whitespace().peekable());
    assert_eq!(value, result.parse::<i64>().unwrap(), "{line}");
    true
}

#[test]
fn random_histories_miss_no_write_and_their_arithmetic_is_right() {
    let (mut labels, mut formulas) = (HashSet::new(), 0);
    for seed in 0..60u64 {
        let flavour = if seed % 6 == 0 { Flavour::Text } else { Flavour::Wild };
        let profile = Profile::ALL[seed as usize % 2];
        let mut generator = Generator::new(flavour, seed);
        let start = generator.memory();
        let packets: Vec<Packet> = generator.take(30).collect();
        let play = |backend: &mut dyn Backend| {
            backend.load(&start);
            let mut gs = Gs::with_profile(backend, profile);
            packets.iter().for_each(|packet| gs.transfer(Path::Three, packet.as_bytes()).unwrap());
            gs.memory().unwrap().clone()
        };
        let end = play(&mut Plain::new());

        // One tall buffer spans all of memory, so it sees most writes through an alias.
        let whole = Buffer::new(Block(0), BufferWidth(16), Psm::Ct32);
        let changed: Vec<_> = Rect::new(0, 0, 1024, 1024)
            .pixels()
            .filter(|&(x, y)| start.read(whole.locate(x, y)) != end.read(whole.locate(x, y)))
            .collect();
        for &(x, y) in changed.iter().step_by(changed.len() / 3 + 1) {
            let pixel = Pixel { buffer: whole, x, y };
            let mut tracer = Tracer::new(Soft::new(), Position::START, pixel, usize::MAX);
            assert!(play(&mut tracer) == end, "seed {seed}: tracing changed the result");
            let history = tracer.finish();

            let mut value = start.read(pixel.location());
            for entry in &history.entries {
                assert_eq!(entry.before, value, "seed {seed}: a write is missing\n{history}");
                value = entry.after;
                labels.extend(entry.lines.iter().map(|line| line.label));
                formulas += entry.lines.iter().filter(|line| check_formula(&line.text)).count();
            }
            assert_eq!(value, end.read(pixel.location()), "seed {seed}\n{history}");
        }
    }
    assert!(formulas > 500, "only {formulas} formulas were checked");
    for label in ["Alias", "Data", "From", "Mix", "Fog", "Alpha test", "Z write", "Blend"] {
        assert!(labels.contains(label), "no history had {label}");
    }
}

#[test]
fn a_glyph_pixel_names_every_stage_with_its_numbers() {
    let scene = Scene::text(TextRun::new("H"));
    let subject = Subject::from_scene("h", scene, &mut Fonts::new()).unwrap();
    let picture = subject.program().unwrap().run(Soft::new(), Profile::Ideal).unwrap();
    let mut pixels = Rect::new(0, 0, picture.width(), picture.height()).pixels();
    let (x, y) = pixels.find(|&(x, y)| picture.pixel(x, y).r == 255).unwrap();

    let explanation = Explanation::of(&subject, &Question::new(x, y), |_| {}).unwrap();
    assert_eq!(explanation.colour, picture.pixel(x, y));
    let [history] = &explanation.histories[..] else { panic!("{explanation}") };
    assert_eq!(history.entries.len(), 2, "{explanation}");
    assert_eq!(history.entries[1].texels.len(), 4);
    let text = explanation.to_string();
    for words in [
        "Draw 1, sprite 1 of 1",
        "Draw 2, triangle",
        "REGION_CLAMP",
        "weight 256/256",
        "page 376, block",
        "nibble",
        "index 15; CLUT slot 15 holds 0x80ffffff",
        "loaded after draw 1 from block 0x2f00",
        "R = (255 * 128) >> 7 = 255",
        "R = (((255 - 32) * 128) >> 7) + 32 = 255",
        "0x80382820 becomes 0x80ffffff",
    ] {
        assert!(text.contains(words), "no {words:?} in\n{text}");
    }
}

#[test]
fn uploads_copies_and_other_buffers_are_told() {
    let elsewhere = Buffer::new(Block(640), BufferWidth(1), Psm::Ct32);
    let mut packet = Packet::new();
    packet.upload(FRAME, Rect::new(0, 0, 2, 2), &Psm::Ct32.pack([1, 2, 3, 4]));
    packet.upload(elsewhere, Rect::new(8, 8, 2, 2), &Psm::Ct32.pack([5, 6, 7, 8]));
    packet.copy(elsewhere, Rect::new(8, 8, 2, 2), FRAME, (0, 0));
    packet.upload(Buffer { psm: Psm::T4HH, ..FRAME }, Rect::new(1, 1, 1, 1), &[9]);
    fill(&mut packet, Buffer { psm: Psm::Ct16, ..FRAME }, Rgba::new(8, 0, 0, 0), 0);
    packet.set(Test(0).with_zte(true).with_ztst(DepthTest::Always));
    fill(&mut packet, elsewhere, Rgba::default(), 77);

    let history = history(&packet, Pixel { buffer: FRAME, x: 1, y: 1 });
    let (upload, copy) = ("Upload before the first draw", "Copy before the first draw");
    let draws = ["Draw 1, sprite 1 of 1", "Draw 2, sprite 1 of 1"];
    assert_eq!(titles(&history), [upload, copy, upload, draws[0], draws[1]]);
    let values: Vec<u32> = history.entries.iter().map(|entry| entry.after).collect();
    assert_eq!(values, [4, 8, 0x9000_0008, 0x0001_0001, 77]);
    let text = history.to_string();
    for words in ["byte 12 of the data", "(9, 9) of the source", "(9, 1) of its frame", "Z buffer"]
    {
        assert!(text.contains(words), "no {words:?} in\n{text}");
    }
}

#[test]
fn a_write_to_the_rest_of_the_word_is_left_out() {
    let mut packet = Packet::new();
    packet.upload(Buffer { psm: Psm::T8H, ..FRAME }, Rect::new(0, 0, 4, 4), &[7; 16]);
    let pixel = Pixel { buffer: Buffer { psm: Psm::Ct24, ..FRAME }, x: 1, y: 1 };
    assert!(history(&packet, pixel).to_string().contains("No draw, upload or copy reaches it"));
}

#[test]
fn a_pixel_that_fails_a_test_is_told_why() {
    let mut packet = Packet::new();
    packet.set(Test(0).with_ate(true).with_atst(AlphaTest::GEqual).with_aref(64));
    fill(&mut packet, FRAME, Rgba::new(9, 9, 9, 63), 0);
    let text = history(&packet, Pixel { buffer: FRAME, x: 1, y: 1 }).to_string();
    assert!(text.contains("63 GEQUAL AREF 64: fails") && text.contains("stays as it is"), "{text}");
}

/// A dump in which frame n fills both `FRAME` and the buffer at page 8 with red n.
fn dump(display: &Privileged, frames: u8) -> (tempfile::TempDir, Subject) {
    let mut writer = gs_dump::Writer::new(Vec::new(), display).unwrap();
    for frame in 1..=frames {
        let mut packet = Packet::new();
        fill(&mut packet, FRAME, Rgba::new(frame, 0, 0, 0), 0);
        fill(&mut packet, Buffer { base: Block(256), ..FRAME }, Rgba::new(frame, 200, 0, 0), 0);
        writer.transfer(packet.as_bytes()).unwrap();
        writer.vsync().unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    files::write(folder.path().join("dump"), writer.finish().unwrap()).unwrap();
    let subject = Subject::open(folder.path().join("dump"), None).unwrap();
    (folder, subject)
}

#[test]
fn the_frame_is_chosen_and_the_history_bounded() {
    let mut display = Privileged::showing(FRAME, 32, 16);
    display.circuits[1].dispfb = display.circuits[1].dispfb.with_dbx(5).with_dby(7);
    let (_folder, subject) = dump(&display, 9);
    let mut question = Question::new(1, 2);
    (question.frame, question.keep) = (Some(6), 2);

    let explanation = Explanation::of(&subject, &question, |_| {}).unwrap();
    let history = &explanation.histories[0];
    assert_eq!(explanation.colour.r, 6);
    assert_eq!(history.pixel, Pixel { buffer: FRAME, x: 6, y: 9 });
    assert_eq!(titles(history), ["Draw 9, sprite 1 of 1", "Draw 11, sprite 1 of 1"]);
    assert_eq!((history.omitted, history.first_value()), (4, 4));
}

#[test]
fn both_read_circuits_are_followed() {
    let mut display = Privileged::showing(FRAME, 32, 16);
    let lower = display.circuits[1];
    display.circuits[0] = Circuit { dispfb: lower.dispfb.with_fbp(gs::Page(8)), ..lower };
    display.pmode = display.pmode.with_en1(true).with_alp(51);
    let (_folder, subject) = dump(&display, 1);

    let explanation = Explanation::of(&subject, &Question::new(1, 2), |_| {}).unwrap();
    let bases: Vec<_> = explanation.histories.iter().map(|h| h.pixel.buffer.base).collect();
    assert_eq!(bases, [Block(256), Block(0)]);
    assert_eq!(explanation.colour.g, 40);
    assert!(explanation.to_string().contains("by ALP, 51/255"), "{explanation}");
}

#[test]
fn a_built_in_scene_is_opened_by_name_and_explained_in_its_own_profile() {
    for case in harness::suite::cases().iter().step_by(16) {
        let (x, y) = (case.program().width / 3, case.program().height / 2);
        let subject = Subject::open(case.name(), None).unwrap();
        let explanation = Explanation::of(&subject, &Question::new(x, y), |_| {}).unwrap();
        assert_eq!(explanation.colour, case.expected().pixel(x, y), "{explanation}");
        assert_eq!(subject.profile(), case.profile());

        let slip = Subject::open(case.name().to_uppercase(), None).unwrap_err().to_string();
        assert!(slip.contains(&format!("did you mean {}?", case.name())), "{slip}");
    }
}
