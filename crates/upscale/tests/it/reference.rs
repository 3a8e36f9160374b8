//! Frames from a real GPU renderer.

use std::path::{Path, PathBuf};

use gs::{Backend, Picture, Profile};
use upscale::Ideal;

use crate::renderer::Renderer;
use crate::support::{kinds, scale};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata/reference/upscaled")
}

#[test]
fn each_of_pcsx2s_frames_gets_its_verdict_and_no_other() {
    let folder = folder();
    let index = std::fs::read_to_string(folder.join("index.tsv")).unwrap();
    assert!(index.lines().count() > 15);
    for row in index.lines().skip(1) {
        let [file, scene, scale, _, verdict, _] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let dump = folder.join(format!("scenes/{scene}.gs.zst"));
        let ideal = Ideal::of_dump(&dump, Profile::Ideal, scale.parse().unwrap()).unwrap();
        assert_eq!(ideal.skip_reason(), None, "{file}");
        assert!(*ideal.native() == judge::Golden::beside(&dump).read().unwrap(), "{file}");
        let found = kinds(&ideal, &judge::read_picture(folder.join(file)).unwrap());
        let names: Vec<&str> = found.iter().map(|kind| kind.name()).collect();
        assert_eq!(names, if verdict == "good" { vec![] } else { vec![verdict] }, "{file}");
    }
}

/// A reference scene under a simulated upscaler, and its ideal.
fn simulated(scene: &str, renderer: Renderer, times: u32) -> (Ideal, Picture) {
    let path = folder().join(format!("scenes/{scene}.gs.zst"));
    let ideal = Ideal::of_dump(&path, Profile::Ideal, scale(times)).unwrap();
    let dump = gs_dump::Dump::read(std::fs::File::open(path).unwrap()).unwrap();
    let size = (ideal.native().width(), ideal.native().height());
    let play = |part: &mut dyn Backend| {
        dump.play(part, Profile::Ideal).unwrap().picture().unwrap().unwrap()
    };
    (ideal, renderer.draw_with(size, scale(times), play))
}

#[test]
fn the_simulated_plain_upscaler_draws_as_pcsx2_does_by_default() {
    for (scene, times) in
        [("atlas-strip-nearest", 3), ("atlas-short-bilinear", 2), ("box-xyhalf-bilinear", 3)]
    {
        let real =
            judge::read_picture(folder().join(format!("frames/{scene}.{times}x.default.png")));
        let (_, plain) = simulated(scene, Renderer::PLAIN, times);
        // A sixteenth of a texel, and rounding.
        assert_eq!(
            judge::compare(&real.unwrap(), &plain, judge::Tolerance::new(20, 0)),
            None,
            "{scene}"
        );
    }
}

#[test]
fn the_last_texel_of_an_inset_glyph_is_no_bleed() {
    for times in [2, 4] {
        let (ideal, frame) = simulated("atlas-inset-bilinear", Renderer::HALF_PIXEL, times);
        assert_eq!(kinds(&ideal, &frame), [], "{times}x");
    }
}
