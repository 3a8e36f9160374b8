//! The dumps that the benchmark times.

use std::path::Path;

use gs::Profile;
use gs_dump::{Dump, Record};

use crate::{Plain, Soft};

/// The first frame of each, or all four if `GLYPHSYNTH_SEEDS` asks for a long run.
#[test]
fn the_game_dumps_stay_on_the_fast_path_and_give_the_plain_paths_bits() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata/reference/game");
    for name in ["landscape", "landscape_trilinear", "models", "particles", "effects", "menu"] {
        let file = std::fs::File::open(folder.join(format!("{name}.gs.zst"))).unwrap();
        let mut dump = Dump::read(file).unwrap();
        if std::env::var_os("GLYPHSYNTH_SEEDS").is_none() {
            let end = dump.records.iter().position(|record| matches!(record, Record::Vsync));
            dump.records.truncate(end.unwrap());
        }
        for &profile in Profile::ALL {
            let mut plain = dump.play(Plain::new(), profile).unwrap().into_gs();
            let threads = 2.try_into().unwrap();
            let mut soft = dump.play(Soft::with_threads(threads), profile).unwrap().into_gs();
            assert!(plain.memory().unwrap() != &dump.start.memory, "{name} draws nothing");
            assert!(soft.memory().unwrap() == plain.memory().unwrap(), "{name}, {profile}");
            assert_eq!(soft.backend().plain_pixels(), 0, "{name}, {profile}");
        }
    }
}
