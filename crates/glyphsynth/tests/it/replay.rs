//! `replay`, end to end.

use std::fs;

use gs::display::Privileged;
use gs::reg::{Frame, Prim, PrimKind, Rgbaq, Scissor, Xyz};
use gs::{Block, Buffer, BufferWidth, Packet, Psm, Rect, Rgba};

use crate::sandbox::Sandbox;

const FRAME: Buffer = Buffer::new(Block(0), BufferWidth(1), Psm::Ct32);
/// The length of a vsync with its registers.
const VSYNC: usize = 8195;

fn clear(red: u8) -> Packet {
    let mut packet = Packet::new();
    packet.set(Frame(0).with_buffer(FRAME)).set(Scissor::around(Rect::new(0, 0, 2048, 2048)));
    packet.set(Prim(0).with_kind(PrimKind::Sprite)).set(Rgbaq::new(Rgba::new(red, 0, 0, 0), 1.0));
    packet.set(Xyz::at(0, 0)).set(Xyz::at(64 * 16, 32 * 16));
    packet
}

/// A vsync follows each packet but the last, which is never displayed.
fn dump(packets: &[Packet]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut writer = gs_dump::Writer::new(&mut file, &Privileged::showing(FRAME, 64, 32)).unwrap();
    for packet in packets {
        writer.transfer(packet.as_bytes()).unwrap();
        writer.vsync().unwrap();
    }
    file.truncate(file.len() - VSYNC);
    file
}

fn sandbox(name: &str, file: &[u8]) -> Sandbox {
    let sandbox = Sandbox::new();
    fs::write(sandbox.path(name), file).unwrap();
    sandbox
}

fn red(sandbox: &Sandbox, name: &str) -> u8 {
    let picture = files::read_picture(sandbox.path(name)).unwrap();
    assert_eq!((picture.dimensions(), picture.get_pixel(63, 31)[3]), ((64, 32), 255));
    picture.get_pixel(63, 31)[0]
}

#[test]
fn the_picture_is_the_last_vsyncs_and_the_memory_is_the_last_packets() {
    let sandbox = sandbox("Game.GS", &dump(&[10, 20, 30].map(clear)));
    sandbox.ok(&["replay", "Game.GS", "-o", "a.png", "--vram", "a.bin"]);
    let memory = fs::read(sandbox.path("a.bin")).unwrap();
    assert_eq!((red(&sandbox, "a.png"), memory[0], memory.len()), (20, 30, 4 << 20));

    sandbox.ok(&["replay", "Game.GS", "-o", "b.png", "--frames", "out"]);
    let names = ["out/Game_frame00001.png", "out/Game_frame00002.png", "b.png"];
    assert_eq!(names.map(|name| red(&sandbox, name)), [10, 20, 20]);
    assert_eq!(fs::read_dir(sandbox.path("out")).unwrap().count(), 2);
}

#[test]
fn a_dump_cut_short_plays_as_far_as_it_goes_with_a_warning() {
    let file = dump(&[10, 20].map(clear));
    let sandbox = sandbox("cut.gs", &file[..file.len() - 1]);
    let run = sandbox.ok(&["replay", "cut.gs", "--vram", "a.bin"]);
    assert!(run.stderr.contains("warning: cut.gs: the dump is cut short"), "{run:?}");
    assert_eq!(fs::read(sandbox.path("a.bin")).unwrap()[0], 10);
}

#[test]
fn what_is_not_modelled_is_named_once() {
    let mut packet = clear(10);
    packet.set(Prim(0).with_kind(PrimKind::Line).with_fix(true)).set(Xyz(0)).set(Xyz(64));
    let sandbox = sandbox("a.gs", &dump(&[packet.clone(), packet]));
    assert_eq!(sandbox.ok(&["replay", "a.gs"]).stderr.matches("PRIM.FIX").count(), 1);
}

#[test]
fn loops_print_their_times_and_leave_the_same_memory() {
    let sandbox = sandbox("a.gs", &dump(&[clear(10)]));
    let run = sandbox.ok(&["replay", "a.gs", "--loops", "3", "--threads", "2", "--vram", "a.bin"]);
    let words: Vec<_> = run.stdout.lines().last().unwrap().split(' ').collect();
    assert_eq!([words[0], words[2]], ["median_ms", "min_ms"]);
    assert!(words[1].parse::<f64>().unwrap() >= words[3].parse().unwrap());
    assert_eq!(fs::read(sandbox.path("a.bin")).unwrap()[0], 10);
}

#[test]
fn bad_dumps_and_outputs_are_refused_and_nothing_is_written() {
    let mut file = dump(&[clear(10)]);
    let sandbox = sandbox("a.gs", &file);
    sandbox.refuses(&["replay", "a.gs", "--vram", "./a.gs"], &["a.gs"]);
    sandbox.refuses(&["replay", "a.gs", "--vram", "a.bin", "-o", "no/a.png"], &["a.png"]);
    sandbox.refuses(&["replay", "absent.gs"], &["absent.gs"]);

    let refused = |file: &[u8], cause| {
        fs::write(sandbox.path("bad.gs"), file).unwrap();
        sandbox
            .refuses(&["replay", "bad.gs", "--vram", "a.bin", "-o", "a.png"], &["bad.gs", cause]);
    };
    refused(b"Not a dump at all.", "not a PCSX2 GS dump");
    file.push(9);
    refused(&file, "packet type");
    file[8] = 10;
    refused(&file, "version 10");
}

#[test]
#[cfg(target_os = "linux")]
fn a_packet_that_asks_for_endless_work_is_refused_quickly() {
    let mut packet = clear(10);
    for _ in 0..5000 {
        packet.set(Xyz::at(0, 0)).set(Xyz::at(32768, 32768));
    }
    let sandbox = sandbox("a.gs", &dump(&[packet]));
    sandbox.refuses_within_caps(
        &["replay", "a.gs", "--vram", "a.bin"],
        &["a.gs", "packet 1", "limit"],
    );
}

#[test]
fn upscaled_pictures_are_the_same_from_a_scene_its_dump_and_each_frame() {
    let sandbox = sandbox("game.gs", &dump(&[10, 20, 30].map(clear)));
    let read = |name: &str| files::read_picture(sandbox.path(name)).unwrap();
    sandbox.ok(&["replay", "game.gs", "--upscale", "2", "--frames", "out"]);
    sandbox.ok(&["replay", "game.gs", "--upscale", "2", "-o", "last.png", "--vram", "a.bin"]);
    let names = ["out/game_frame00001.png", "out/game_frame00002.png", "last.png"];
    assert_eq!(names.map(|name| read(name).get_pixel(127, 63)[0]), [10, 20, 20]);
    assert_eq!(fs::read(sandbox.path("a.bin")).unwrap()[0], 30);

    let text = ["render", "Hi", "--canvas", "32x32", "--backend", "soft"];
    sandbox.ok(&[&text[..], &["--upscale", "3", "--dump", "hi.gs"]].concat());
    sandbox.ok(&["replay", "hi.gs", "--upscale", "3", "-o", "hi.png"]);
    assert!(read("hi.png").dimensions() == (96, 96) && read("hi.png") == read("render.png"));

    sandbox.refuses(&["replay", "hi.gs", "--upscale", "9", "-o", "a.png"], &["2 to 8"]);
    sandbox.refuses(&["replay", "hi.gs", "--upscale", "2"], &["--output"]);
    sandbox.refuses(
        &["replay", "hi.gs", "--upscale", "2", "--backend", "both", "-o", "a.png"],
        &["soft"],
    );
}
