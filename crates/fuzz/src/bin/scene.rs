//! Scene files. One that is read must be written so that it reads back the same.

#![no_main]

use harness::scene::{Fonts, Scene, Step};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Ok(text) = files::decode_text(data, None) else { return };
    let Ok(scene) = Scene::parse(&text, "") else { return };
    let written = scene.to_toml("");
    let again = Scene::parse(&written, "").unwrap_or_else(|error| panic!("{error}\n{written}"));
    assert_eq!(again.to_toml(""), written);
    // A made-up path must not be opened.
    let names_a_font = |step: &Step| matches!(step, Step::Text(run) if run.font.is_some());
    if fuzz::fonts::seed(data) % 8 == 0 && !scene.steps.iter().any(names_a_font) {
        drop(scene.build(&mut Fonts::new()));
    }
});
