//! `check` on our own backends and on a user's folder, and `export`.

mod browser;
#[cfg(unix)]
mod docs;
mod experiments;
mod known;
mod own;
mod page;
#[cfg(unix)]
mod processes;
mod upscaled;

use std::fs;

use serde_json::Value;

use crate::sandbox::{Run, Sandbox};

const SCENE: &str = "version = 1\ntext = 'Hi'\ncanvas = '32x32'\n";

impl Sandbox {
    /// Runs a command that must end with status 1.
    #[track_caller]
    pub(crate) fn fails(&self, args: &[&str]) -> Run {
        let run = Run::of(&mut self.command(args));
        assert_eq!(run.status, Some(1), "{args:?}: {run:#?}");
        run
    }

    pub(crate) fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.text(name)).unwrap()
    }

    fn scene_names(&self, options: &[&str]) -> Vec<String> {
        self.ok(&[&["check", "--backend", "soft", "--json", "r.json"], options].concat());
        let name = |scene: &Value| scene["name"].as_str().unwrap().to_owned();
        self.json("r.json")["scenes"].as_array().unwrap().iter().map(name).collect()
    }
}

fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}

/// A folder `s` with one scene file and one dump, and no goldens.
pub(crate) fn folder() -> Sandbox {
    let sandbox = Sandbox::new();
    fs::create_dir_all(sandbox.path("s/menu")).unwrap();
    fs::write(sandbox.path("s/menu/hi.toml"), SCENE).unwrap();
    sandbox.ok(&["render", "Yo", "--backend", "soft", "--dump", "s/yo.gs", "-o", "yo.png"]);
    sandbox
}

#[test]
fn the_software_backend_passes_every_tier() {
    let run = Sandbox::new().ok(&["check", "--tier", "all", "--backend", "soft"]);
    assert!(run.stdout.ends_with("scenes passed on soft\n") && run.stderr.is_empty(), "{run:#?}");
}

#[cfg(feature = "wgpu")]
#[test]
fn both_backends_pass_by_default() {
    let run = Sandbox::new().ok(&["check", "--tier", "all"]);
    if !run.stdout.contains("passed on both") {
        assert!(std::env::var_os("CI").is_none(), "{run:#?}");
        eprintln!("NOT CHECKED on the GPU: {}", run.stderr);
    }
}

#[test]
fn shards_share_out_the_scenes_that_tier_and_filter_leave() {
    let sandbox = Sandbox::new();
    let choice = ["--filter", "clut-csa-*", "--filter", "size-tiny"];
    let whole = sandbox.scene_names(&choice);
    assert!(whole.contains(&"size-tiny".into()) && !whole.contains(&"clut-csa-8-bit".into()));
    assert_eq!(
        sandbox.scene_names(&[&choice[..], &["--tier", "console"]].concat()),
        ["clut-csa-8-bit"]
    );

    let shard = |k| sandbox.scene_names(&[&choice[..], &["--shard", k]].concat());
    let (mut parts, mut whole) = (["1/3", "2/3", "3/3"].map(shard).concat(), whole);
    parts.sort();
    whole.sort();
    assert_eq!(parts, whole);
}

#[test]
fn options_that_make_no_sense_are_refused() {
    let sandbox = folder();
    fs::create_dir(sandbox.path("empty")).unwrap();
    for (options, word) in [
        (&["--filter", "clut"][..], "no scene matches clut"),
        (&["--filter", "[a"], "glob"),
        (&["--filter", "boundary-12"], "console tier"),
        (&["--shard", "0/2"], "K/N"),
        (&["--shard", "3/2"], "K/N"),
        (&["--jobs", "0"], "--jobs"),
        (&["--bless"], "SCENES_DIR"),
        (&["s", "--bless", "--actual", "empty"], "--bless"),
        (&["--emulator", "emu 'open"], "quote"),
        (&["--emulator", " "], "empty"),
        (&["--emulator", "no-such-emulator {dump} {png}"], "no-such-emulator: cannot run it"),
        (&["--emulator", "emu", "--timeout", "0"], "above 0"),
        (&["--actual", "empty"], "holds no scene's picture"),
        (&["--actual", "nowhere"], "nowhere"),
        (&["--expect-fail", "nothing.txt"], "nothing.txt"),
        (&["--json", "nowhere/r.json"], "nowhere"),
        (&["--json", "r", "--junit", "r"], "two outputs"),
        (&["s", "--json", "s/yo.gs"], "would overwrite"),
        (&["empty"], "holds no scene file"),
        (&["--seed", "3"], "--tier random"),
        (&["--update-list"], "--expect-fail"),
        (&["s", "--tolerance", "300"], "0 to 255"),
    ] {
        sandbox.refuses(&[&["check"], options].concat(), &[word]);
    }
}

#[test]
fn a_folder_is_blessed_checked_and_fails_when_it_changes() {
    let (sandbox, check) = (folder(), ["check", "s", "--backend", "soft"]);
    assert!(sandbox.fails(&check).stdout.contains("--bless"));

    fs::copy(sandbox.path("yo.png"), sandbox.path("s/old.png")).unwrap();
    let blessed = sandbox.ok(&[&check[..], &["--bless"]].concat());
    assert!(blessed.stdout.matches("new ").count() == 2 && blessed.stderr.contains("old.png"));
    let picture = |name| files::read_picture(sandbox.path(name)).unwrap();
    assert!(picture("s/yo.png") == picture("yo.png"));
    assert_eq!(sandbox.scene_names(&["s"]), ["menu/hi", "yo"]);

    fs::write(sandbox.path("s/menu/hi.toml"), SCENE.replace("Hi", "Ho")).unwrap();
    assert!(sandbox.fails(&check).stdout.contains("menu/hi: "));
    assert!(sandbox.ok(&[&check[..], &["--bless"]].concat()).stdout.contains("changed "));
}

#[test]
fn a_bad_file_in_a_folder_is_named_and_nothing_is_blessed() {
    for (name, contents, word) in [
        ("s/z.toml", "version = 1\ntxet = 'a'", "txet"),
        ("s/z.gs", "no dump at all", "z.gs"),
        ("s/yo.toml", SCENE, "share the golden"),
    ] {
        let sandbox = folder();
        fs::write(sandbox.path(name), contents).unwrap();
        sandbox.refuses(&["check", "s", "--bless", "--backend", "soft"], &[word]);
        assert!(!sandbox.path("s/menu/hi.png").exists());
    }
}

#[test]
fn an_export_holds_what_its_manifest_says_and_passes_as_its_own_result() {
    let sandbox = Sandbox::new();
    let choice = ["--filter", "alias-t8h-under-frame", "--filter", "boundary-12", "--tier", "all"];
    sandbox.ok(&[&["export", "out"], &choice[..4]].concat());
    assert!(sandbox.text("out/exact.ini").contains("[EmuCore/GS]\nScreenshotSize = 2\n"));

    let manifest = sandbox.json("out/manifest.json");
    assert_eq!(
        (&manifest["version"], manifest["scenes"].as_array().unwrap().len()),
        (&1.into(), 2)
    );
    for scene in manifest["scenes"].as_array().unwrap() {
        let file = |key: &str| format!("out/{}", scene[key].as_str().unwrap());
        let name = scene["name"].as_str().unwrap();
        assert_eq!(file("dump"), format!("out/{name}.gs"));
        assert!(sandbox.text(&file("console_settings")).contains(&format!("save: {name}.bmp")));
        assert!(sandbox.path(&file("expected")).is_file());
        let frames = format!("frames/{name}");
        let options = ["--backend", "soft", "--profile", "console", "--frames", &frames];
        sandbox.ok(&[&["replay", &file("dump")], &options[..]].concat());
    }
    sandbox.ok(&[&["check", "--actual", "frames"], &choice[..]].concat());
    sandbox.ok(&[&["check", "--actual", "out/expected"], &choice[..]].concat());
    // The expected pictures must not be taken for an emulator's.
    sandbox.refuses(&[&["check", "--actual", "out"], &choice[..]].concat(), &["holds no"]);
}
