//! The panes, drawn by egui with no window, and judged by the text that they show.

use crate::{Headless, Options};

fn viewer(subject: &str) -> Headless {
    Headless::new(Options { subject: Some(subject.into()), ..Options::default() })
}

#[track_caller]
fn assert_shows(viewer: &mut Headless, all: &[&str]) {
    assert!(viewer.is_at_rest(), "it redraws with nothing to show");
    let text = viewer.text();
    for words in all {
        assert!(text.contains(words), "no {words:?} in\n{text}");
    }
}

#[test]
fn typing_goes_to_the_text_and_keys_work_once_it_is_left() {
    let mut viewer = viewer("H");
    viewer.type_text("ello");
    viewer.press("M");
    assert_shows(&mut viewer, &["Live text: Draw 5", "Glyphs 5, uploads 4", "CLUT buffer"]);
    for key in ["Escape", "D", "R", "Left"] {
        viewer.press(key);
    }
    let shown =
        ["Live text: Draw 4", "upload T4 24x24", "TEX0_1", "PSM 20 (PSMT4)", "REGION_CLAMP"];
    assert_shows(&mut viewer, &shown);
    viewer.press("F1");
    assert_shows(&mut viewer, &["Previous or next primitive"]);
}

#[test]
fn the_options_change_what_is_sent() {
    let mut viewer = viewer("H");
    for label in ["sprite", "ct16", "console"] {
        viewer.click(label);
    }
    assert_shows(
        &mut viewer,
        &["Draw 2, 1 sprite", "PSMCT16 at block", "console profile", "not in use"],
    );
}

#[test]
fn a_click_tells_the_history_and_its_entries_can_be_chosen() {
    let mut viewer = viewer("H");
    viewer.click_pixel(7, 14);
    assert_shows(
        &mut viewer,
        &["pixel 7,14", "Draw 2, triangle", "REGION_CLAMP", "from the pixel's"],
    );
    viewer.click("Draw 1");
    assert_shows(
        &mut viewer,
        &["Draw 1, sprite 1 of 1", "off (ABE is 0)", "Draw 1 has no texture"],
    );
    viewer.click("Clear");
    assert_shows(&mut viewer, &["Click a pixel"]);
}

#[test]
fn a_fault_is_shown_with_what_it_changes() {
    let mut viewer = viewer("Hello");
    viewer.click("Faults");
    viewer.click("nibble-order");
    assert_shows(&mut viewer, &["Software against Faulty", "pixels differ"]);
}

#[test]
fn it_runs_to_the_draws_of_a_texture_or_a_target_and_goes_round() {
    let (subject, texture) = (Some("Hey".into()), Some(gs::Block(0x2F04)));
    let mut viewer = Headless::new(Options { subject, texture, ..Options::default() });
    assert_shows(&mut viewer, &["Live text: Draw 2"]);
    viewer.press("Escape");
    for (key, title) in [("P", "Draw 4"), ("P", "Draw 3"), ("N", "Draw 4"), ("N", "Draw 2")] {
        viewer.press(key);
        assert_shows(&mut viewer, &[&format!("Live text: {title}")]);
    }
    viewer.click("This");
    assert_shows(&mut viewer, &["Went round to the first", "0x2f04", "0x0000"]);

    let start = |draw, texture: Option<u16>, target: Option<u16>| {
        let (texture, target) = (texture.map(gs::Block), target.map(gs::Block));
        let subject = Some("clut-csa-two".into());
        Headless::new(Options { subject, draw, texture, target, ..Options::default() })
    };
    assert_shows(&mut start(None, None, Some(0)), &["clut-csa-two: Draw 1"]);
    assert_shows(&mut start(Some(2), None, None), &["clut-csa-two: Draw 2"]);
    assert_shows(&mut start(None, Some(0x3FFF), None), &["No draw has that"]);
    assert_shows(&mut start(Some(999), None, None), &["There is no draw 999"]);
}

#[test]
fn an_emulators_picture_stays_beside_ours_whatever_its_size() {
    let folder = tempfile::tempdir().unwrap();
    let (scene, shot) = (folder.path().join("a.toml"), folder.path().join("shot.png"));
    files::write(&scene, "version = 1\ntext = 'H'\ncanvas = '32x32'").unwrap();
    for (side, green) in [(32, 7), (96, 21), (50, 7)] {
        let picture = gs::Picture::from_fn(side, side, |x, _| gs::Rgba::new(1, x as u8, 3, 255));
        harness::write_png(&shot, &picture).unwrap();
        let mut viewer = viewer(scene.to_str().unwrap());
        viewer.drop_file(&shot);
        viewer.press("Left");
        viewer.click_pixel(7, 14);
        let theirs = format!("Emulator (1, {green}, 3, 255)");
        assert_shows(&mut viewer, &["a.toml: Draw 1", "Software (32, 40, 56", &theirs]);
        viewer.press("B");
        assert!(!viewer.text().contains(&theirs));
    }
}

#[test]
fn a_bad_file_shows_its_error() {
    let mut viewer = viewer("H");
    viewer.drop_file("absent.gs");
    assert_shows(&mut viewer, &["absent.gs: cannot", "Live text"]);
    viewer.click("Dismiss");
    assert!(!viewer.text().contains("absent.gs"));
}

#[test]
fn the_open_dialog_leads_through_folders() {
    let folder = tempfile::tempdir().unwrap();
    files::create_dir(folder.path().join("scenes")).unwrap();
    files::write(folder.path().join("scenes/a.toml"), "version = 1\ntext = 'a'").unwrap();
    let mut viewer = viewer("H");
    viewer.click("Open…");
    viewer.type_text(folder.path().join("SC").to_str().unwrap());
    viewer.is_at_rest();
    viewer.click(&format!("scenes{}", std::path::MAIN_SEPARATOR));
    viewer.click("a.toml");
    assert_shows(&mut viewer, &["a.toml: Draw 2"]);
}

#[test]
fn saving_asks_before_it_replaces_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.toml");
    files::write(&path, "precious").unwrap();
    let mut viewer = viewer("H");
    viewer.click("Save…");
    (0.."view.png".len()).for_each(|_| viewer.press("Backspace"));
    viewer.type_text(path.to_str().unwrap());
    viewer.press("Enter");
    assert_shows(&mut viewer, &["out.toml exists"]);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "precious");
    viewer.click("Replace");
    assert_shows(&mut viewer, &["Saved"]);
    assert!(std::fs::read_to_string(&path).unwrap().contains("text = "));
}

#[test]
fn every_pane_survives_random_registers() {
    let folder = tempfile::tempdir().unwrap();
    let mut writer = gs_dump::Writer::new(Vec::new(), &Default::default()).unwrap();
    for packet in gs_random::Generator::new(gs_random::Flavour::Wild, 3).take(10) {
        writer.transfer(packet.as_bytes()).unwrap();
    }
    let path = folder.path().join("wild.gs");
    files::write(&path, writer.finish().unwrap()).unwrap();
    let mut viewer = viewer(path.to_str().unwrap());
    while !viewer.text().starts_with("wild.gs: Start") {
        viewer.click_pixel(0, 0);
        ["X", "M", "R", "Left"].into_iter().for_each(|key| viewer.press(key));
    }
    assert_shows(&mut viewer, &["Nothing has been sent yet"]);
}
