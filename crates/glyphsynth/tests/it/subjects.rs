//! Every verb that takes a dump or a scene takes it in every form.

use std::fs;
use std::io::Write;

use crate::sandbox::Sandbox;

const NAME: &str = "clut-csa-two";

fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = rawzip::ZipArchiveWriter::new(Vec::new());
    for (name, data) in members {
        let (mut entry, config) = archive.new_file(*name).start().unwrap();
        let mut writer = config.wrap(&mut entry);
        writer.write_all(data).unwrap();
        let (_, descriptor) = writer.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap()
}

/// Holds the scene as `a.gs`, in `one.zip` and in `two.zip`, and its picture as `a.png`.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok(&["render", "--scene", NAME, "--backend", "soft", "-o", "a.png", "--dump", "a.gs"]);
    let dump = fs::read(sandbox.path("a.gs")).unwrap();
    fs::write(sandbox.path("one.zip"), zip(&[("log.txt", b""), ("a.gs", &dump)])).unwrap();
    fs::write(sandbox.path("two.zip"), zip(&[("in/a.gs", &dump), ("in/b.gs", b"")])).unwrap();
    sandbox
}

fn verbs(subject: &str) -> [Vec<&str>; 5] {
    [
        vec!["replay", subject, "-o", "b.png"],
        vec!["draws", subject],
        vec!["trim", subject, "--frames", "1", "-o", "b.gs"],
        vec!["explain", subject, "--pixel", "1,1"],
        vec!["textures", subject, "-o", "found"],
    ]
}

#[test]
fn a_scenes_name_and_a_zip_do_for_the_dump() {
    let sandbox = sandbox();
    let read = |name| fs::read(sandbox.path(name)).unwrap();
    let listed = sandbox.ok(&["draws", "a.gs"]).stdout;
    for subject in [NAME, "one.zip", "two.zip/in/a.gs"] {
        let runs = verbs(subject).map(|args| sandbox.ok(&args));
        sandbox.ok(&["replay", "b.gs", "-o", "c.png"]);
        assert!(read("b.png") == read("a.png") && read("c.png") == read("a.png"), "{subject}");
        assert_eq!(runs[1].stdout, listed, "{subject}");
    }
}

#[test]
fn a_slip_or_a_choice_is_met_with_what_could_be_meant() {
    let sandbox = sandbox();
    for args in verbs("clut-csa-too").into_iter().chain([vec!["render", "--scene", "clut-csa-too"]])
    {
        sandbox.refuses(&args, &["did you mean clut-csa-two?"]);
    }
    for args in verbs("two.zip") {
        sandbox.refuses(&args, &["2 dumps", "a.gs", "b.gs"]);
    }
}

#[test]
fn the_zip_that_holds_the_dump_is_never_overwritten() {
    let sandbox = sandbox();
    sandbox.refuses(&["replay", "two.zip/a.gs", "--vram", "two.zip"], &["would overwrite"]);
    sandbox
        .refuses(&["trim", "two.zip/a.gs", "--frames", "1", "-o", "two.zip"], &["would overwrite"]);
}

#[test]
fn replay_takes_a_scene_file_and_keeps_it() {
    let sandbox = Sandbox::new();
    fs::write(sandbox.path("h.toml"), "version = 1\ntext = 'H'").unwrap();
    sandbox.ok(&["render", "--scene", "h.toml", "--backend", "soft", "-o", "a.png"]);
    sandbox.ok(&["replay", "h.toml", "-o", "b.png"]);
    assert!(fs::read(sandbox.path("a.png")).unwrap() == fs::read(sandbox.path("b.png")).unwrap());
    sandbox.refuses(&["replay", "h.toml", "-o", "h.toml"], &["would overwrite"]);
}

#[test]
fn render_writes_the_program_that_draws_the_scene() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["render", "--scene", NAME, "--backend", "soft", "--elf", "a.elf"]);
    let program = harness::suite::Case::named(NAME).unwrap().program();
    let scene = ps2_elf::Scene::new(NAME, program.packet.as_bytes(), program.display());
    let (elf, gs) = (fs::read(sandbox.path("a.elf")).unwrap(), gs::Gs::new(gs_soft::Soft::new()));
    let mut machine = ps2_elf::Machine::load(&elf, gs).unwrap();
    machine.run().unwrap();
    let printed = ps2_elf::Log::parse(machine.serial()).picture(&scene).unwrap();
    assert!(printed == harness::read_picture(sandbox.path("render.png")).unwrap());
    sandbox.refuses(&["render", "a", "--backend", "soft", "--elf", "render.png"], &["two outputs"]);
}
