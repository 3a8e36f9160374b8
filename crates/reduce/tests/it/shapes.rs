//! Each thing that real dumps and real emulators do.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};

use gs::reg::{Address, Prim};
use gs::{Profile, Rect};
use gs_dump::{Dump, Record};
use inspect::Subject;
use play::{Cause, NoPicture};
use program::script::Decoder;
use reduce::{Options, Reduction, Symptom};

use crate::emulators::{Emulator, mutated, right};
use crate::game;

/// The frame, the draw and the first suspect.
fn verdict(reduction: &Reduction) -> (u64, u64, &str) {
    let culprit = reduction.culprit.as_ref().unwrap();
    let origin = culprit.origin.as_ref().unwrap();
    (origin.frame, origin.draw, &culprit.suspects[0])
}

#[test]
fn a_right_emulator_of_either_profile_shows_no_difference() {
    let (_folder, path) = game::dump();
    for &profile in Profile::ALL {
        let emulator =
            Emulator { play: |dump: &Dump| Ok(right(dump, profile)), shows_memory: true };
        let reduction = emulator.reduce(&path, &Options::default());
        assert!(!reduction.differs(), "{profile}: {reduction}");
    }
}

#[test]
fn a_fault_in_drawing_a_texture_is_found_there_with_or_without_memory() {
    let (_folder, path) = game::dump();
    for shows_memory in [true, false] {
        let emulator = Emulator { shows_memory, ..mutated("FOGCOL.FCG:bit7=0") };
        let mut options = Options::default();
        options.region = (!shows_memory).then_some(Rect::new(0, 0, 64, 64));
        let reduction = emulator.reduce_well(&path, &options);
        assert_eq!(verdict(&reduction), (1, 2, "FOGCOL.FCG"), "{reduction}");
        assert!(!reduction.culprit.unwrap().has_original_texels());
    }
}

#[test]
fn a_result_that_is_never_displayed_is_judged_too() {
    let (_folder, path) = game::dump();
    for shows_memory in [true, false] {
        let emulator = Emulator { shows_memory, ..mutated("FRAME.FBMSK:bit15=0") };
        let reduction = emulator.reduce_well(&path, &Options::default());
        assert_eq!(verdict(&reduction), (2, 9, "FRAME.FBMSK"), "{reduction}");
    }
}

#[test]
fn a_region_and_a_frame_choose_among_faults() {
    let (_folder, path) = game::dump();
    let emulator = mutated("FOGCOL.FCG:bit7=0,ALPHA.D:bit0=0");
    let mut options = Options::default();
    (options.region, options.frame) = (Some(Rect::new(64, 0, 64, 64)), Some(3));
    let reduction = emulator.reduce_well(&path, &options);
    assert_eq!(verdict(&reduction), (3, 13, "ALPHA.D"), "{reduction}");
    options.region = Some(Rect::new(48, 0, 16, 64));
    assert!(!emulator.reduce(&path, &options).differs());
    (options.region, options.tolerance) = (None, Some(255));
    assert!(!emulator.reduce(&path, &options).differs());
}

#[test]
fn a_crash_is_reduced_to_what_brings_it_on() {
    let (_folder, path) = game::dump();
    let play = |dump: &Dump| {
        let mut decoder = Decoder::default();
        for record in &dump.records {
            if let Record::Transfer(path, data) = record {
                decoder.feed(*path, data);
            }
        }
        match decoder.script.writes().any(|it| it.address == Address::PRIM && Prim(it.value).fge())
        {
            true => Err(NoPicture::new(Cause::Crashed, "the emulator crashed")),
            false => Ok(right(dump, Profile::Ideal)),
        }
    };
    let reduction = Emulator { play, shows_memory: true }.reduce_well(&path, &Options::default());
    assert_eq!(verdict(&reduction), (1, 2, "PRIM.FGE"), "{reduction}");
    assert!(matches!(reduction.culprit.unwrap().symptom, Symptom::NoPicture(_)));
}

#[test]
fn an_emulator_that_does_not_repeat_itself_is_said_to_be_so() {
    let (_folder, path) = game::dump();
    let runs = Cell::new(0);
    let play = |dump: &Dump| {
        let mut memory = right(dump, Profile::Ideal);
        memory.words_mut()[runs.replace(runs.get() + 1) % 64] ^= 0xFF;
        Ok(memory)
    };
    let reduction = Emulator { play, shows_memory: true }.reduce(&path, &Options::default());
    assert!(
        reduction.differs() && reduction.to_string().contains("not deterministic"),
        "{reduction}"
    );
}

#[test]
fn a_fault_in_reading_the_dump_is_not_laid_at_a_draw() {
    let (_folder, path) = game::dump();
    let play = |dump: &Dump| {
        let mut dump = dump.clone();
        dump.start.state = Default::default();
        Ok(right(&dump, Profile::Ideal))
    };
    let reduction = Emulator { play, shows_memory: true }.reduce(&path, &Options::default());
    let culprit = reduction.culprit.unwrap();
    assert!(culprit.origin.is_none() && culprit.summary.contains("saved registers"));
}

#[test]
fn an_interruption_leaves_the_best_so_far() {
    let (folder, path) = game::dump();
    let (subject, emulator) = (Subject::open(&path, None).unwrap(), mutated("FOGCOL.FCG:bit7=0"));
    for last in [3, 8, 16] {
        let stop = AtomicBool::new(false);
        let progress = |_, runs| stop.store(runs >= last, Ordering::Relaxed);
        let reduction =
            reduce::reduce(&subject, &emulator, &Options::default(), &stop, &progress).unwrap();
        assert!(reduction.was_stopped && reduction.runs == last, "{reduction}");
        reduction.write(&subject, folder.path()).unwrap();
        let best = Dump::read(files::open(folder.path().join("reduced.gs")).unwrap()).unwrap();
        assert!(
            (emulator.play)(&best).unwrap() != right(&best, Profile::Ideal),
            "after {last} runs"
        );
    }
}
