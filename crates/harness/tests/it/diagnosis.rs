//! Whether a whole check tells the truth about an emulator. Every kind, pairs of them and mutants
//! are tried in the `diagnose` crate's own tests, which need not run an emulator on each scene.

use gs::reg::*;
use gs::{Memory, Profile};
use harness::check::{Check, Emulator, Finding, Report, Status};
use harness::faults::Fault;
use harness::scene::Tier;
use harness::suite::unused_memory;

use crate::emulators::{Own, Quirk, Simple, rewriting, with_faults};

fn all_tiers(mut emulator: impl Emulator) -> Report {
    Check::suite().tiers(&[Tier::Core, Tier::Console]).emulator(&mut emulator).unwrap()
}

/// The core scenes of the first edition, which has every probe.
fn released(mut emulator: impl Emulator) -> Report {
    Check::suite().edition(1).unwrap().emulator(&mut emulator).unwrap()
}

fn names(report: &Report) -> Vec<&str> {
    report.findings().iter().map(Finding::name).collect()
}

fn fault(name: &str) -> Fault {
    name.parse().unwrap()
}

#[test]
fn a_correct_emulator_gets_no_finding_whatever_its_rounding_or_profile() {
    // The second edition holds fog and filtering to the rounding that has since been measured.
    for report in [all_tiers(with_faults(&[], Profile::Console)), released(Own(Quirk::None))] {
        report.assert_passed();
        assert!(report.findings().is_empty());
        assert!(report.verdict().starts_with("the emulator is right"));
    }
}

/// The names of the findings that are kinds of the catalogue.
fn kinds(report: &Report) -> Vec<&str> {
    report.findings().iter().filter_map(Finding::kind).map(|kind| kind.name()).collect()
}

#[test]
fn a_real_fault_comes_before_what_the_ideal_profile_draws_too() {
    let report = all_tiers(with_faults(&[fault("upload-odd-width")], Profile::Ideal));
    assert_eq!(names(&report)[0], "upload-odd-width", "{report}");
    let mut found = kinds(&report);
    found.sort();
    assert_eq!(found, ["clut-offset", "upload-odd-width", "uv-boundary"], "{report}");
}

#[test]
fn a_shifted_texture_is_not_taken_for_a_shifted_picture() {
    for name in ["half-texel:early", "half-texel:u-early"] {
        let report = released(with_faults(&[fault(name)], Profile::Console));
        assert_eq!(names(&report), ["half-texel"], "{report}");
    }
}

#[test]
fn five_faults_at_once_are_all_named() {
    let kinds = ["alpha-scale", "clut-order", "half-texel", "late-draw", "nibble-order"];
    let report = released(with_faults(&kinds.map(fault), Profile::Ideal));
    let mut found = names(&report);
    found.sort();
    assert_eq!(found, kinds, "{report}");
}

#[test]
fn a_kind_is_named_in_an_emulator_with_arithmetic_of_its_own() {
    let quirks = [
        (Quirk::CsaTimesEight, "clut-offset"),
        (Quirk::IndicesRounded, "filter-indices"),
        (Quirk::RegionOneTooFar, "region-clamp"),
        (Quirk::BlendOver255, "alpha-scale"),
        (Quirk::BilinearUncentred, "half-texel"),
        (Quirk::BlendRoundsUp, "rounding"),
        (Quirk::Ct16Replicated, "colour-widening"),
    ];
    let missed = quirks.into_iter().filter_map(|(quirk, kind)| {
        let report = released(Own(quirk));
        (names(&report) != [kind]).then(|| format!("{quirk:?}: {report}"))
    });
    let missed: Vec<_> = missed.collect();
    assert!(missed.is_empty(), "{}", missed.join("\n"));
}

#[test]
fn a_fault_that_no_simulation_draws_gets_no_name_even_if_it_fails_a_probe() {
    for quirk in [
        Quirk::SwizzleBothWays,
        Quirk::DepthSignBit,
        Quirk::FogInverted,
        Quirk::GreaterOrEqual,
        Quirk::RepeatClamps,
        Quirk::WeightsExchanged,
        Quirk::AlphaTestIgnored,
    ] {
        let report = released(Own(quirk));
        assert!(!report.findings().is_empty() && kinds(&report).is_empty(), "{quirk:?}: {report}");
    }
}

#[test]
fn an_unknown_fault_is_told_apart_from_a_known_one_beside_it() {
    let no_mask =
        |at, value| if at == Address::FRAME_1 { Frame(value).with_fbmsk(0).0 } else { value };
    let report = released(rewriting(no_mask, with_faults(&[fault("clut-order")], Profile::Ideal)));
    assert_eq!((names(&report)[0], kinds(&report).len()), ("clut-order", 1), "{report}");
    assert!(report.findings()[1].suspects().iter().any(|at| at == "FRAME.FBMSK"), "{report}");
}

#[test]
fn an_emulator_that_draws_nothing_is_blamed_for_no_kind() {
    for blank in [Memory::new(), unused_memory().clone()] {
        let report = released(Simple(|_: &Memory, _: &[u8]| blank.clone()));
        assert!(!report.findings().is_empty() && kinds(&report).is_empty(), "{report}");
    }
}

#[test]
fn a_kind_is_named_without_its_probes_only_if_its_pictures_are_reproduced() {
    let text = Check::suite().filter("text-sprite-*").unwrap();
    let report = text.emulator(&mut with_faults(&[fault("nibble-order")], Profile::Ideal)).unwrap();
    assert_eq!(names(&report), ["nibble-order"], "{report}");
    let report = text.emulator(&mut Own(Quirk::WeightsExchanged)).unwrap();
    assert!(!report.findings().is_empty() && kinds(&report).is_empty(), "{report}");
}

#[test]
fn a_panic_fails_its_scene_alone() {
    let (mut calls, mut inner) = (0, with_faults(&[], Profile::Ideal));
    let mut emulator = Simple(|memory: &Memory, packet: &[u8]| {
        calls += 1;
        assert!(calls != 2, "not implemented");
        inner.run(memory, packet)
    });
    let report = Check::suite().filter("size-*").unwrap().emulator(&mut emulator).unwrap();
    let statuses: Vec<_> = report.outcomes().iter().map(|outcome| outcome.status()).collect();
    assert_eq!(statuses, [Status::Passed, Status::Failed, Status::Passed]);
    assert!(report.to_string().contains("| not implemented"), "{report}");
}
