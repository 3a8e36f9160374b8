//! Frames from a real GPU renderer.

use std::path::Path;

use gs::Profile;
use upscale::Ideal;

use crate::support::kinds;

#[test]
fn each_of_pcsx2s_frames_gets_its_verdict_and_no_other() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata/reference/upscaled");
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
