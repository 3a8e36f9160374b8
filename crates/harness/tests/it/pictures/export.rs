//! The files with which pictures are made elsewhere.

use std::path::Path;

use harness::check::Export;
use serde_json::Value;

use super::*;

fn manifest(folder: &Path) -> Value {
    serde_json::from_slice(&fs::read(folder.join("manifest.json")).unwrap()).unwrap()
}

#[test]
fn own_scenes_and_dumps_are_exported_in_every_form_at_about_the_stated_size() {
    let folder = tempfile::tempdir().unwrap();
    let (scenes, out) = (folder.path().join("scenes"), folder.path().join("out"));
    fs::create_dir_all(scenes.join("menu")).unwrap();
    fs::write(scenes.join("menu/title.toml"), "version = 1\ntext = 'Start'\n").unwrap();
    let case = Case::named("texture-t4").unwrap();
    case.program().write_dump(fs::File::create(scenes.join("game.gs")).unwrap()).unwrap();

    let (check, mut how) = (Check::folder(&scenes).unwrap(), Export::default());
    (how.compress, how.programs) = (true, true);
    let stated = check.export_size(how).unwrap();
    assert_eq!(check.export_as(&out, how).unwrap(), [""; 0]);
    let written: u64 =
        files::list(&out).unwrap().iter().map(|it| it.metadata().unwrap().len()).sum();
    assert!(written < 1 << 20 && (stated..2 * stated).contains(&written), "{stated} {written}");

    let manifest = manifest(&out);
    assert_eq!(manifest["programs"][0]["elf"], "all-core.elf");
    assert_eq!(manifest["scenes"][1]["dump"], "menu/title.gs.zst");
    for scene in manifest["scenes"].as_array().unwrap() {
        let path = |key: &str| out.join(scene[key].as_str().unwrap());
        let dump = gs_dump::Dump::read(fs::File::open(path("dump")).unwrap()).unwrap();
        let mut player = dump.play(gs_soft::Soft::new(), Profile::Ideal).unwrap();
        let expected = harness::read_picture(path("expected")).ok();
        assert_eq!(player.picture().unwrap(), expected);

        let mut gs = gs::Gs::new(gs_soft::Soft::new());
        gs.transfer(gs::Path::Three, &fs::read(path("gif")).unwrap()).unwrap();
        assert_eq!(player.privileged().picture(gs.memory().unwrap()), expected);
        assert!(fs::read(path("elf")).unwrap().starts_with(b"\x7FELF"));
    }
}

#[test]
fn an_export_never_writes_over_its_scenes() {
    let folder = tempfile::tempdir().unwrap();
    let dump = folder.path().join("game.gs");
    Case::named("texture-t4").unwrap().write_dump(fs::File::create(&dump).unwrap()).unwrap();
    let error = Check::folder(folder.path()).unwrap().export(folder.path()).unwrap_err();
    assert!(error.to_string().contains("would overwrite"), "{error}");
    assert_eq!(files::list(folder.path()).unwrap(), [dump]);
}
