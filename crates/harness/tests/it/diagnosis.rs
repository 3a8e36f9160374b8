//! Whether the diagnosis tells the truth.
//!
//! The ignored tests try everything that the others sample:
//! `cargo test --workspace --test it -- --ignored --nocapture`.

use gs::reg::*;
use gs::{Memory, Profile};
use harness::check::{Check, Emulator, Finding, Report, Status};
use harness::faults::{self, Fault, Kind};
use harness::scene::Tier;
use harness::suite::{cases, unused_memory};

use crate::emulators::{Own, Quirk, Simple, rewriting, with_faults};

fn all_tiers(mut emulator: impl Emulator) -> Report {
    Check::suite().tiers(&[Tier::Core, Tier::Console]).emulator(&mut emulator).unwrap()
}

fn core(mut emulator: impl Emulator) -> Report {
    Check::suite().emulator(&mut emulator).unwrap()
}

fn names(report: &Report) -> Vec<&str> {
    report.findings().iter().map(Finding::name).collect()
}

fn fault(name: &str) -> Fault {
    name.parse().unwrap()
}

#[test]
fn a_correct_emulator_gets_no_finding_whatever_its_rounding_or_profile() {
    for report in [all_tiers(with_faults(&[], Profile::Console)), core(Own(Quirk::None))] {
        report.assert_passed();
        assert!(report.findings().is_empty());
        assert!(report.verdict().starts_with("the emulator is right"));
    }
}

#[test]
fn the_ideal_profile_fails_only_where_consoles_differ_and_a_real_fault_comes_before_that() {
    let report = all_tiers(with_faults(&[], Profile::Ideal));
    assert_eq!(names(&report), ["uv-boundary", "clut-offset"], "{report}");
    assert!(report.verdict().ends_with("the whole core tier passed"));

    let report = all_tiers(with_faults(&[fault("upload-odd-width")], Profile::Ideal));
    assert_eq!(names(&report), ["upload-odd-width", "uv-boundary", "clut-offset"], "{report}");
}

#[test]
fn each_kind_is_named_alone() {
    check_alone(Kind::all().map(Kind::typical));
}

#[test]
fn a_shifted_texture_is_not_taken_for_a_shifted_picture() {
    check_alone(["half-texel:early", "half-texel:u-early", "half-texel:v-early"].map(fault));
}

#[test]
#[ignore = "slow"]
fn every_variant_of_every_kind_is_named_alone() {
    check_alone(Fault::all());
}

fn check_alone(faults: impl IntoIterator<Item = Fault>) {
    let wrong = faults.into_iter().filter(|&fault| {
        let report = all_tiers(with_faults(&[fault], Profile::Console));
        let wrong = names(&report) != [fault.kind().name()];
        if wrong {
            println!("{fault}: {report}");
        }
        wrong
    });
    assert_eq!(wrong.collect::<Vec<_>>(), []);
}

/// Whether one of the two draws just what both draw, in every scene.
fn one_hides_the_other(pair: [Fault; 2]) -> bool {
    pair.into_iter().any(|alone| {
        cases().iter().all(|case| {
            let draw = |faults: &[Fault]| {
                let (memory, packet) = (unused_memory().clone(), case.program().packet.as_bytes());
                case.program()
                    .picture(&faults::run(faults, Profile::Console, memory, packet).unwrap())
            };
            draw(&[alone]) == draw(&pair)
        })
    })
}

/// Of every `step`th pair of kinds, both must be named, and nothing else, in nine of ten.
fn check_pairs(step: usize) {
    let typical: Vec<Fault> = Kind::all().map(Kind::typical).collect();
    let pairs = (0..typical.len()).flat_map(|a| (0..a).map(move |b| [b, a]));
    let (mut named, mut missed, mut hidden) = (0, 0, 0);
    for pair in pairs.step_by(step).map(|pair| pair.map(|index| typical[index])) {
        let report = all_tiers(with_faults(&pair, Profile::Console));
        let found = names(&report);
        if found.len() == 2 && pair.iter().all(|fault| found.contains(&fault.kind().name())) {
            named += 1;
        } else if one_hides_the_other(pair) {
            println!("{pair:?}: one hides the other; found {found:?}");
            hidden += 1;
        } else {
            println!("{pair:?}: found {found:?}");
            missed += 1;
        }
    }
    println!("{named} pairs named, {missed} missed, {hidden} hidden");
    assert!(named > 0 && named >= 9 * missed);
}

#[test]
fn pairs_of_faults_are_named() {
    check_pairs(23);
}

#[test]
#[ignore = "slow"]
fn all_pairs_of_faults_are_named() {
    check_pairs(1);
}

#[test]
fn five_faults_at_once_are_all_named() {
    let kinds = ["alpha-scale", "clut-order", "half-texel", "late-draw", "nibble-order"];
    let report = core(with_faults(&kinds.map(fault), Profile::Ideal));
    let mut found = names(&report);
    found.sort();
    assert_eq!(found, kinds, "{report}");
}

#[test]
fn an_emulators_own_form_of_a_kind_is_named() {
    for (quirk, kind) in [
        (Quirk::SwizzleBothWays, "swizzle"),
        (Quirk::CsaTimesEight, "clut-offset"),
        (Quirk::IndicesRounded, "filter-indices"),
        (Quirk::RegionOneTooFar, "region-clamp"),
        (Quirk::DepthSignBit, "depth-range"),
        (Quirk::BlendOver255, "alpha-scale"),
        (Quirk::BilinearUncentred, "half-texel"),
    ] {
        let report = core(Own(quirk));
        assert_eq!(names(&report), [kind], "{quirk:?}: {report}");
    }
}

#[test]
fn a_fault_outside_the_catalogue_is_no_known_kind_and_is_described() {
    for (quirk, clue) in [
        (Quirk::FogInverted, "fog"),
        (Quirk::BlendRoundsUp, "blending"),
        (Quirk::GreaterOrEqual, "the depth test"),
        (Quirk::RepeatClamps, "REPEAT"),
        (Quirk::WeightsExchanged, "bilinear"),
        (Quirk::Ct16Replicated, "16-bit"),
        (Quirk::AlphaTestIgnored, "the alpha test"),
    ] {
        let report = core(Own(quirk));
        assert_eq!(names(&report), ["no known kind"], "{quirk:?}: {report}");
        assert!(report.findings()[0].evidence()[0].contains(clue), "{quirk:?}: {report}");
    }
}

#[test]
fn an_unknown_fault_is_told_apart_from_a_known_one_beside_it() {
    let no_mask =
        |at, value| if at == Address::FRAME_1 { Frame(value).with_fbmsk(0).0 } else { value };
    let report = core(rewriting(no_mask, with_faults(&[fault("clut-order")], Profile::Ideal)));
    assert_eq!(names(&report), ["clut-order", "no known kind"], "{report}");
    assert!(report.findings()[1].evidence()[0].contains("FBMSK"), "{report}");
}

#[test]
fn an_emulator_that_draws_nothing_is_blamed_for_no_kind() {
    for blank in [Memory::new(), unused_memory().clone()] {
        let report = core(Simple(|_: &Memory, _: &[u8]| blank.clone()));
        assert_eq!(names(&report), ["no known kind"], "{report}");
    }
}

#[test]
fn a_kind_is_named_without_its_probes_only_if_its_pictures_are_reproduced() {
    let text = Check::suite().filter("text-sprite-*").unwrap();
    let report = text.emulator(&mut with_faults(&[fault("nibble-order")], Profile::Ideal)).unwrap();
    assert_eq!(names(&report), ["nibble-order"], "{report}");
    let report = text.emulator(&mut Own(Quirk::WeightsExchanged)).unwrap();
    assert_eq!(names(&report), ["no known kind"], "{report}");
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
