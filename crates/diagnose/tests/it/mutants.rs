//! Mutants of the model, each diagnosed as if it were someone's emulator.

use std::num::NonZeroUsize;
use std::sync::atomic::AtomicBool;

use diagnose::{Experiments, Finding};
use gs::{Memory, Profile};
use mutate::{Mutant, Sweep};
use play::{Emulator, InProcess, Player};
use scene::{Fonts, Scene, Tier};
use trial::{Failure, Outcome, Trial};

struct Mutated(Vec<Mutant>);

impl Emulator for Mutated {
    fn run(&mut self, memory: &Memory, packet: &[u8]) -> Memory {
        mutate::run(&self.0, Profile::Ideal, memory.clone(), packet).unwrap()
    }
}

/// The findings on the core scenes that `wanted` accepts, and how many experiments they took.
fn diagnose(
    mutants: &[Mutant],
    wanted: impl Fn(&str) -> bool,
    budget: Option<usize>,
) -> (Vec<Finding>, usize) {
    let (mut emulator, stop) = (Mutated(mutants.to_vec()), &AtomicBool::new(false));
    let player = InProcess::new(&mut emulator);
    let cases =
        suite::cases().iter().filter(|case| case.tier() == Tier::Core && wanted(case.name()));
    let mut sweep = Sweep::over(Vec::new());
    let judge = |case| {
        let trial = Trial::built_in(case);
        // It tells far sooner than a run that a scene passes.
        if !mutants.iter().any(|&mutant| sweep.catches(case, mutant)) {
            return Outcome::new(trial, None);
        }
        let failure = match player.play(&trial.piece(), stop).unwrap() {
            Ok(actual) => Failure::of_emulator(
                &trial,
                trial.expected().unwrap().unwrap(),
                actual,
                &mut Default::default(),
            )
            .unwrap(),
            Err(nothing) => Some(Failure::NoPicture(nothing)),
        };
        Outcome::new(trial, failure)
    };
    let outcomes: Vec<_> = cases.map(judge).collect();
    let runs = std::cell::Cell::new(0);
    let experiments =
        Experiments { player: Some(&player), budget, stop, progress: &|done, _| runs.set(done) };
    (diagnose::diagnose_with(&outcomes, NonZeroUsize::MIN, experiments), runs.get())
}

fn is_located(mutant: Mutant, finding: &Finding) -> bool {
    finding.suspects().iter().take(3).any(|suspect| mutant.suspects().contains(suspect))
}

fn number(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

/// Returns the share of the mutants, of those that some scene catches, that are located.
fn sweep(mutants: Vec<Mutant>, budget: Option<usize>) -> f64 {
    let (mut caught, mut located, mut first) = (0, 0, 0);
    for mutant in mutants {
        let (findings, runs) = diagnose(&[mutant], |_| true, budget);
        let Some(finding) = findings.first() else { continue };
        let verdict = if is_located(mutant, finding) { "ok" } else { "MISSED" };
        let (name, suspects, count) =
            (finding.name(), finding.suspects().join(" "), findings.len());
        println!("{verdict} {mutant}: {name} [{suspects}], {count} findings, {runs} runs");
        if std::env::var_os("GLYPHSYNTH_MUTANT").is_some() {
            findings.iter().for_each(|it| {
                println!("  {:?} {} {:#?}", it.suspects(), it.explanation(), it.evidence())
            });
        }
        caught += 1;
        located += u32::from(is_located(mutant, finding));
        first += u32::from(
            finding.suspects().first().is_some_and(|top| mutant.suspects().contains(top)),
        );
    }
    println!("{located} of {caught} among the first three suspects, {first} first");
    f64::from(located) / f64::from(caught)
}

#[test]
fn a_sample_of_mutants_is_located() {
    assert_eq!(sweep(Mutant::sample(1, 3), None), 1.0);
}

#[test]
#[ignore = "takes some seconds for each mutant"]
fn most_mutants_are_located() {
    let sample =
        || Mutant::sample(number("GLYPHSYNTH_SEED", 2), number("GLYPHSYNTH_MUTANTS", 200) as usize);
    let named = std::env::var("GLYPHSYNTH_MUTANT")
        .map(|names| names.split(',').map(|it| it.parse().unwrap()).collect());
    let budget = std::env::var("GLYPHSYNTH_EXPERIMENTS").ok().map(|runs| runs.parse().unwrap());
    assert!(sweep(named.unwrap_or_else(|_| sample()), budget) >= 0.95);
}

fn about_textures(name: &str) -> bool {
    ["field-tex0", "size-", "blend-", "field-frame"].iter().any(|start| name.starts_with(start))
}

#[test]
fn a_dropped_bit_is_told_with_its_boundary_and_a_pair_of_scenes() {
    let mutant: Mutant = "TEX0.TBP0:bit13=0".parse().unwrap();
    let (findings, _) = diagnose(&[mutant], about_textures, None);
    let [finding] = &findings[..] else { panic!("{findings:#?}") };
    let sentence =
        "Wrong only when TEX0.TBP0 is 0x2000 or more; right at 0x1FFF. Bit 13 may be dropped.";
    assert!(finding.explanation().starts_with(sentence), "{}", finding.explanation());

    let smallest = finding.smallest().unwrap();
    assert!(smallest.history.as_ref().unwrap().contains("0x2000"));
    for (example, fails) in [(&smallest.failing, true), (smallest.passing.as_ref().unwrap(), false)]
    {
        // As a user would have it: read back from its file.
        let scene = Scene::parse(&example.scene.to_toml(""), "").unwrap();
        let program = scene.build(&mut Fonts::new()).unwrap();
        let drawn =
            program.picture(&Mutated(vec![mutant]).run(&Memory::new(), program.packet.as_bytes()));
        assert_eq!(judge::compare(&example.expected, &drawn, scene.tolerance).is_some(), fails);
    }
}

#[test]
fn unrelated_faults_get_a_finding_each() {
    let mutants = ["TEX0.TBP0:bit13=0", "FRAME.FBMSK:bit9=0"].map(|name| name.parse().unwrap());
    let (findings, _) = diagnose(&mutants, about_textures, Some(300));
    let mut tops: Vec<_> = findings.iter().map(|finding| finding.suspects()[0].as_str()).collect();
    tops.sort();
    assert_eq!(tops, ["FRAME.FBMSK", "TEX0.TBP0"]);
}

#[test]
fn the_budget_is_kept_and_none_still_gives_suspects() {
    let mutant = "TEX0.TBP0:bit13=0".parse().unwrap();
    for budget in [0, 1, 9] {
        let (findings, runs) = diagnose(&[mutant], about_textures, Some(budget));
        assert!(runs <= budget && is_located(mutant, &findings[0]), "{runs} runs: {findings:#?}");
    }
}
