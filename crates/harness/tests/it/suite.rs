//! What the built-in suite promises about its scenes.

use std::collections::HashSet;

use gs::{Gs, Memory, Path, Picture, Profile};
use gs_soft::Soft;
use harness::compare;
use harness::faults::{self, Fault, Kind};
use harness::scene::Tier;
use harness::suite::{Case, cases, unused_memory};

fn draw(case: &Case, faults: &[Fault], profile: Profile) -> Picture {
    let (program, memory) = (case.program(), unused_memory().clone());
    program.picture(&faults::run(faults, profile, memory, program.packet.as_bytes()).unwrap())
}

/// Whether an emulator of either profile fails the scene if it has the fault.
fn catches(case: &Case, fault: Fault) -> bool {
    let answers = [case.expected().clone(), draw(case, &[], Profile::Console)];
    let is_wrong = |actual| answers.iter().all(|a| compare(a, &actual, case.tolerance()).is_some());
    is_wrong(draw(case, &[fault], case.profile()))
        && is_wrong(draw(case, &[fault], Profile::Console))
}

#[test]
fn there_are_enough_scenes_each_with_a_name_and_a_sentence_of_its_own() {
    assert!(cases().iter().filter(|case| case.tier() == Tier::Core).count() >= 150);
    let (mut names, mut sentences) = (HashSet::new(), HashSet::new());
    for case in cases() {
        let (name, sentence) = (case.name(), case.description());
        assert!(names.insert(name) && sentences.insert(sentence), "{name}");
        assert!(name.bytes().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == b'-'));
        assert!(sentence.ends_with('.') && sentence.len() > 15, "{name}");
        // A list of failing scenes must not read as a diagnosis.
        assert!(Kind::all().all(|kind| !name.contains(kind.name())), "{name}");
    }
}

#[test]
fn scenes_need_nothing_from_before_and_nothing_that_is_not_modelled() {
    // One GS for all, from empty memory: each scene meets what the last one left, then itself.
    let mut gs = Gs::with_profile(Soft::new(), Profile::Console);
    for case in cases().iter().rev() {
        let expected = case.answers().last().unwrap();
        for _ in 0..2 {
            gs.transfer(Path::Three, case.program().packet.as_bytes()).unwrap();
            assert!(case.program().picture(gs.memory().unwrap()) == *expected, "{}", case.name());
        }
        assert_eq!(gs.warnings(), [], "{}", case.name());
    }
}

#[test]
fn every_scene_shows_something() {
    for case in cases() {
        let colours: HashSet<_> = case.expected().bytes().chunks(4).collect();
        assert!(colours.len() > 1, "{}", case.name());
    }
}

#[test]
fn every_tolerance_still_catches_half_a_texel() {
    let fault = |variant| format!("half-texel:{variant}").parse::<Fault>().unwrap();
    let mut checked = 0;
    for case in
        cases().iter().filter(|case| case.edition() == 1 && case.tolerance() != <_>::default())
    {
        let untextured = ["raster-", "fog-gradient", "depth-"]
            .iter()
            .any(|start| case.name().starts_with(start));
        let variants = if untextured { &["pixel-centres"][..] } else { &["late", "early"] };
        for variant in variants {
            assert!(catches(case, fault(variant)), "{} misses {variant}", case.name());
        }
        checked += 1;
    }
    assert!(checked > 40, "{checked}");
}

#[test]
fn each_kinds_own_scene_shows_it() {
    for kind in Kind::all() {
        assert!(catches(Case::named(kind.scene()).unwrap(), kind.typical()), "{}", kind.name());
    }
}

#[test]
fn a_dump_starts_from_the_pattern_and_replays_to_the_expected_picture() {
    assert!(unused_memory().bytes().iter().all(|byte| byte & 0xF != 0 && byte >> 4 != 0));
    for case in cases().iter().step_by(43) {
        let mut file = Vec::new();
        case.write_dump(&mut file).unwrap();
        let dump = gs_dump::Dump::read(file.as_slice()).unwrap();
        assert!(dump.start.memory == *unused_memory());
        let shown = dump.play(Soft::new(), case.profile()).unwrap().picture().unwrap();
        assert!(shown.as_ref() == Some(case.expected()), "{}", case.name());
    }
}

#[test]
fn faults_are_written_and_read_by_name() {
    for fault in Fault::all() {
        assert_eq!(fault.to_string().parse(), Ok(fault));
        assert_eq!(fault.kind().name().to_uppercase().parse(), Ok(fault.kind().typical()));
    }
    assert!("texel".parse::<Fault>().unwrap_err().to_string().contains("half-texel"));
    assert!("texa:x".parse::<Fault>().unwrap_err().to_string().contains("texa:in-palette"));
}

#[test]
fn no_packet_makes_a_fault_panic() {
    for (seed, fault) in (0..).zip(Fault::all()) {
        let generator = gs_random::Generator::new(gs_random::Flavour::Wild, seed);
        let packet: Vec<u8> = generator.take(6).flat_map(|at| at.as_bytes().to_vec()).collect();
        let result = faults::run(&[fault], Profile::Console, Memory::new(), &packet);
        assert!(matches!(result, Ok(_) | Err(gs::Error::TooMuchWork)), "{fault}");
    }
}
