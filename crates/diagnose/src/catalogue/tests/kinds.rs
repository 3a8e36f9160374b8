//! Kinds are named when they are there, and only then.

use gs::Rgba;
use gs::reg::{Address, Field};

use super::*;
use crate::catalogue::proof::exact_faults;

fn check_alone(step: usize, faults: impl Iterator<Item = Fault>) {
    let wrong = faults.filter(|&fault| {
        let named = Named::simulating(step, &[fault]);
        println!("{fault}");
        let wrong = named.names() != [fault.kind().name()] || !named.unexplained.is_empty();
        if wrong {
            println!("{fault}: {:?}, and unexplained {:?}", named.names(), named.unexplained);
        }
        wrong
    });
    assert_eq!(wrong.collect::<Vec<_>>(), []);
}

fn typical() -> impl Iterator<Item = Fault> {
    exact_faults().filter(|&fault| fault == fault.kind().typical())
}

#[test]
fn each_kind_is_named_alone() {
    check_alone(SAMPLED, typical());
}

#[test]
#[ignore = "slow"]
fn each_kind_is_named_alone_on_the_whole_suite() {
    check_alone(WHOLE, typical());
}

#[test]
#[ignore = "slow"]
fn every_variant_of_every_kind_is_named_alone() {
    check_alone(WHOLE, exact_faults());
}

/// Of every `step`th pair of kinds, nothing else may be named, and both must be in 19 of 20.
fn check_pairs(step: usize) {
    let typical: Vec<Fault> = typical().collect();
    let pairs = (0..typical.len()).flat_map(|a| (0..a).map(move |b| [b, a]));
    let (mut named, mut missed, mut hidden, mut false_names) = (0, 0, 0, 0);
    for pair in pairs.step_by(step).map(|pair| pair.map(|index| typical[index])) {
        let found = Named::simulating(SAMPLED, &pair);
        let draws_as_both = |alone| {
            scenes(SAMPLED).all(|case| {
                draw(case, &[alone], Profile::Console) == draw(case, &pair, Profile::Console)
            })
        };
        let tally = match found.names() {
            names if names.iter().any(|&name| pair.iter().all(|at| at.kind().name() != name)) => {
                &mut false_names
            }
            names if names.len() == 2 => {
                named += 1;
                continue;
            }
            names if names.len() == 1 && pair.into_iter().any(draws_as_both) => &mut hidden,
            _ => &mut missed,
        };
        *tally += 1;
        println!("{pair:?}: {:?}, and {} unexplained", found.names(), found.unexplained.len());
    }
    println!("{named} pairs named, {missed} missed, {hidden} hidden, {false_names} falsely named");
    assert!(named > 0 && named >= 19 * missed && false_names == 0);
}

#[test]
fn pairs_of_faults_are_named() {
    check_pairs(67);
}

#[test]
#[ignore = "slow"]
fn all_pairs_of_faults_are_named() {
    check_pairs(1);
}

/// A picture with every pixel wrong, in a way that no fault draws.
fn spoilt(picture: &Picture) -> Picture {
    Picture::from_fn(picture.width(), picture.height(), |x, y| {
        let Rgba { r, g, b, a } = picture.pixel(x, y);
        Rgba::new(r ^ 0x55, g ^ 0xA0, b, a)
    })
}

/// An emulator with one fault, that draws the scenes which `special` picks in its own way.
fn except(name: &str, special: impl Fn(&'static Case, Picture) -> Picture) -> Named {
    Named::of(&outcomes(SAMPLED, |case| {
        special(case, draw(case, &[fault(name)], Profile::Console))
    }))
}

#[test]
fn one_passing_scene_refutes_a_name() {
    let named = except("clut-offset", |case, faulty| match case.name() {
        "clut-csa-ct16" => case.expected().clone(),
        _ => faulty,
    });
    assert_eq!(named.names(), [""; 0]);
    assert!(named.unexplained.iter().any(|scene| scene == "clut-csa-two"));
}

#[test]
fn a_scene_that_fails_otherwise_refutes_a_name_unless_a_second_fault_is_seen() {
    let spoiling = |names: &'static [&str]| {
        except(
            "clut-offset",
            |case, at| if names.contains(&case.name()) { spoilt(&at) } else { at },
        )
    };
    assert_eq!(spoiling(&["clut-csa-ct16"]).names(), [""; 0]);
    let named = spoiling(&["clut-csa-ct16", "texture-ct16"]);
    assert_eq!(named.names(), ["clut-offset"]);
    assert_eq!(named.unexplained, ["texture-ct16", "clut-csa-ct16"]);
    assert!(named.findings[0].evidence[1].contains("clut-csa-ct16"), "{named:?}");
}

#[test]
fn a_probe_that_fails_in_a_way_of_its_own_names_nothing() {
    let probes: Vec<&str> = Kind::all().map(Kind::scene).collect();
    let draw = |case: &Case| match probes.contains(&case.name()) {
        true => spoilt(case.expected()),
        false => case.expected().clone(),
    };
    assert_eq!(Named::of(&outcomes(SAMPLED, draw)).names(), [""; 0]);
}

#[test]
fn a_control_that_fails_for_another_reason_hides_nothing() {
    for name in ["clut-unlatched", "depth-range", "region-clamp"] {
        let controls = fault(name).kind().proofs.iter().flat_map(|proof| proof.controls);
        let controls: Vec<&str> = controls.copied().collect();
        let named = except(name, |case, at| {
            if controls.contains(&case.name()) && at == *case.expected() { spoilt(&at) } else { at }
        });
        assert_eq!(named.names(), [name]);
        assert!(named.findings[0].evidence.iter().any(|line| line.starts_with("Its control")));
    }
}

#[test]
fn a_wrong_read_is_named_in_an_emulator_that_starts_from_zeros() {
    let faults = [fault("copy-format")];
    let named = Named::of(&outcomes(SAMPLED, |case| {
        draw_from(Start::Zeros, case, &faults, Profile::Console)
    }));
    assert_eq!(named.names(), ["copy-format"]);
}

#[test]
fn a_stopped_search_names_nothing() {
    let outcomes = outcomes(SAMPLED, |case| draw(case, &[fault("texa")], Profile::Console));
    let evidence = Evidence::new(&outcomes, NonZeroUsize::MIN);
    let (findings, open) = crate::catalogue::name(&evidence, &AtomicBool::new(true));
    assert!(findings.is_empty() && !open.is_empty() && open == evidence.failing());
}

#[test]
fn one_program_gives_the_faults_that_draw_its_picture() {
    let case = Case::named("wrap-region-max").unwrap();
    let leads = |picture| crate::reproducing(case.program(), suite::unused_memory(), &picture);
    assert_eq!(
        leads(draw(case, &[fault("region-clamp")], Profile::Ideal)),
        [fault("region-clamp")]
    );
    assert_eq!(leads(case.expected().clone()), []);
    assert_eq!(leads(spoilt(case.expected())), []);
}

#[test]
fn every_proof_names_scenes_and_every_suspect_a_part_of_the_gs() {
    for proof in Kind::all().flat_map(|kind| kind.proofs) {
        for name in proof.controls.iter().chain([&proof.scene]) {
            assert!(Case::named(name).is_some(), "{name}");
        }
    }
    assert!(Fault::all().all(|fault| !fault.suspects().is_empty()));
    for &suspect in Fault::all().flat_map(Fault::suspects) {
        let is_field = Field::all().any(|field| field.to_string() == suspect);
        let is_register = (0..=255).any(|at| Address(at).register() == Some(suspect));
        assert!(is_field || is_register || suspect.starts_with("GIF."), "{suspect}");
    }
}

#[test]
fn a_fault_changes_no_scene_that_it_is_said_not_to_touch_and_leaves_nothing_behind() {
    for (case, fault) in
        cases().iter().step_by(7).zip(Fault::all().collect::<Vec<_>>().into_iter().cycle())
    {
        let (memory, packet) = (suite::unused_memory().clone(), case.program().packet.as_bytes());
        let afresh = faults::run(&[fault], Profile::Console, memory, packet).unwrap();
        assert!(
            draw(case, &[fault], Profile::Console) == case.program().picture(&afresh),
            "{fault} {}",
            case.name()
        );
    }
}

#[test]
fn the_manual_lists_every_kind_and_variant() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/faults.md");
    let manual = std::fs::read_to_string(path).unwrap();
    let row = |kind: &'static Kind| {
        let variants =
            kind.faults().map(|fault| fault.to_string()[kind.name().len() + 1..].to_owned());
        let variants = variants.collect::<Vec<_>>().join(", ");
        let (name, does, looks, scene) =
            (kind.name(), kind.explanation(), kind.symptom(), kind.scene());
        format!("| `{name}` | {does} | {looks} | `{scene}` | {variants} |")
    };
    let missing: Vec<String> = Kind::all().map(row).filter(|row| !manual.contains(row)).collect();
    assert!(missing.is_empty(), "docs/faults.md lacks:\n{}", missing.join("\n"));
}
