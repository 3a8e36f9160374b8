//! `explain` and `textures`.

use std::fs;

use crate::sandbox::Sandbox;

/// Holds `h.toml` and its dump, `h.gs`.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    fs::write(sandbox.path("h.toml"), "version = 1\ntext = 'H'\ncanvas = '32x32'").unwrap();
    sandbox.ok(&["render", "--scene", "h.toml", "--backend", "soft", "--dump", "h.gs"]);
    sandbox
}

#[test]
fn a_scene_and_its_dump_tell_the_same_story() {
    let sandbox = sandbox();
    let [scene, dump] = ["h.toml", "h.gs"].map(|name| {
        let told = sandbox.ok(&["explain", name, "--pixel", "7,14"]).stdout;
        told.split_once('\n').unwrap().1.to_owned()
    });
    assert_eq!(scene, dump);
    assert!(scene.contains("Draw 2, triangle") && scene.contains("CLUT slot"), "{scene}");
}

#[test]
fn explain_takes_a_profile_and_a_bound() {
    let args = ["explain", "h.gs", "--pixel", "7,14", "--profile", "console", "--last", "1"];
    let told = sandbox().ok(&args).stdout;
    assert!(told.contains("console profile") && told.contains("1 earlier write"), "{told}");
    assert!(!told.contains("Draw 1,"), "{told}");
}

#[test]
fn explain_refuses_what_it_cannot_answer() {
    let sandbox = sandbox();
    fs::write(sandbox.path("junk"), [0x89, 0xFF, 0, 1]).unwrap();
    fs::write(sandbox.path("junk.gs"), "version = 1").unwrap();
    sandbox.refuses(&["explain", "h.toml", "--pixel", "32,0"], &["h.toml", "outside", "32x32"]);
    sandbox.refuses(&["explain", "h.toml", "--pixel", "-1,0"], &["two whole numbers"]);
    sandbox.refuses(&["explain", "h.toml", "--pixel", "0,0", "--frame", "2"], &["no frame 2"]);
    sandbox
        .refuses(&["explain", "junk", "--pixel", "0,0"], &["junk", "not a GS dump, nor a scene"]);
    sandbox.refuses(&["explain", "junk.gs", "--pixel", "0,0"], &["junk.gs", "not a PCSX2 GS dump"]);
    sandbox.refuses(&["explain", "absent", "--pixel", "0,0"], &["absent"]);
}

#[test]
fn textures_finds_the_glyph_cache() {
    let sandbox = sandbox();
    let said = sandbox.ok(&["textures", "h.gs", "-o", "out"]).stdout;
    assert!(said.contains("1 texture and 1 palette"), "{said}");
    let cache = files::read_picture(sandbox.path("out/texture-0001-t4-512x512.png")).unwrap();
    assert!(cache.pixels().any(|texel| texel.0 == [255; 4]));
}

#[test]
fn textures_makes_nothing_from_bad_input_and_keeps_its_input() {
    let sandbox = sandbox();
    fs::write(sandbox.path("junk.gs"), "junk").unwrap();
    fs::copy(sandbox.path("h.gs"), sandbox.path("index.json")).unwrap();
    sandbox.refuses(&["textures", "junk.gs", "-o", "out"], &["junk.gs"]);
    sandbox.refuses(&["textures", "h.gs", "-o", "h.toml"], &["h.toml"]);
    sandbox.refuses(&["textures", "index.json", "-o", "."], &["index.json"]);
}
