//! Puts what was proved into words, a finding for each kind.

use faults::{Fault, Kind, Sight};
use scene::Tier;

use super::bench::Bench;
use super::proof::{Charge, all_but};
use super::testimony::SLACK;
use super::traits::Trait;
use crate::evidence::{Evidence, SceneId};
use crate::finding::{Finding, scenes};
use crate::harm::Reach;

/// A finding for each kind that is charged. The scenes in `open` are left unexplained.
pub(super) fn kinds(bench: &Bench<'_>, charges: &[Charge], open: &[SceneId]) -> Vec<Finding> {
    let of_kind = |kind: &'static Kind| {
        let own: Vec<&Charge> = charges.iter().filter(|at| at.fault.kind() == kind).collect();
        own.first()?;
        let faults: Vec<Fault> = own.iter().map(|charge| charge.fault).collect();
        let drawn = own.iter().flat_map(|charge| charge.drawn.iter().chain(&charge.shared));
        let drawn: Vec<SceneId> = drawn.copied().collect();
        let sentences = own.iter().flat_map(|charge| sentences(bench, charge, charges, open));
        let mut finding = finding(bench.evidence, &faults, &drawn, sentences.collect());
        if drawn.iter().all(|&scene| bench.is_ideal(scene)) {
            finding.harm.reach = finding.harm.reach.min(Reach::IdealProfile);
            finding
                .evidence
                .push("The ideal profile draws the same, as correct emulators do today.".into());
        }
        Some(finding)
    };
    Kind::all().filter_map(of_kind).collect()
}

pub(super) fn of_trait(evidence: &Evidence<'_>, found: &Trait) -> Finding {
    let (name, count) = (found.allowance, scenes(found.scenes.len()));
    let mut sentences = vec![match found.is_shared {
        true => {
            format!("Allowing for it, and for the other findings, leaves nothing wrong in {count}.")
        }
        false => format!("Allowing for it leaves nothing wrong in {count}."),
    }];
    if found.spared > 0 {
        let (how, count) = (found.fault.description(), scenes(found.spared));
        sentences.push(format!("Not every draw has it: if {how}, that fails {count} that passed."));
    }
    let mut finding = finding(evidence, &[found.fault], &found.scenes, sentences);
    finding.explanation += " A player would hardly see it.";
    finding
        .evidence
        .push(format!("`--allow {name}` passes the scenes that differ only in this way."));
    finding
}

/// `faults` are of one kind, and account for `explained`.
fn finding(
    evidence: &Evidence<'_>,
    faults: &[Fault],
    explained: &[SceneId],
    sentences: Vec<String>,
) -> Finding {
    let kind = faults[0].kind();
    let mut explained = explained.to_vec();
    explained.sort();
    explained.dedup();
    let outcomes: Vec<_> = explained.iter().map(|&scene| evidence.outcome(scene)).collect();
    let is_for_consoles = outcomes.iter().all(|outcome| outcome.trial.tier == Tier::Console);
    let mut finding = Finding::new(kind.name(), kind.explanation(), outcomes);
    (finding.kind, finding.evidence) = (Some(kind), sentences);
    let probe = |name: &String| kind.proofs.iter().position(|proof| proof.scene == name);
    finding.scenes.sort_by_key(|name| probe(name).unwrap_or(usize::MAX));
    for &suspect in faults.iter().flat_map(|fault| fault.suspects()) {
        if !finding.suspects.iter().any(|known| known == suspect) {
            finding.suspects.push(suspect.into());
        }
    }
    match kind.sight {
        Sight::Nothing => finding.harm.reach = Reach::Unseen,
        Sight::Seldom => finding.harm.reach = Reach::Rare,
        Sight::Text if !is_for_consoles => finding.harm = finding.harm.on_text(),
        Sight::Text | Sight::Graphics => {}
    }
    finding
}

fn sentences(bench: &Bench<'_>, charge: &Charge, all: &[Charge], open: &[SceneId]) -> Vec<String> {
    let (fault, others) = (charge.fault, all_but(all, charge.fault));
    let is_alone =
        others.is_empty() || charge.drawn.iter().all(|&at| bench.hear(at, &[], fault).is_match());
    let company = if is_alone { "" } else { " beside the other faults that are named" };
    let slack = match bench.evidence.most_blur() + if charge.is_rough { SLACK } else { 0 } {
        0 => String::new(),
        levels => format!(", give or take {levels} levels,"),
    };
    let mut sentences = vec![format!(
        "Simulating it ({}){company} gives the same wrong picture{slack} in {}. No passing scene \
         contradicts it.",
        fault.description(),
        scenes(charge.drawn.len()),
    )];
    if let Some(rival) = charge.rival(bench, &others).map(Kind::name) {
        sentences.push(format!("Simulating {rival} gives those pictures too."));
    }
    let name = |scene: &SceneId| bench.evidence.outcome(*scene).name();
    let doubts = charge.shown.iter().chain(&charge.differing).filter(|scene| open.contains(scene));
    if let Some(first) = doubts.clone().next().map(name) {
        let count = scenes(doubts.count());
        sentences.push(format!(
            "It would change {count} in which something else is wrong, such as {first}."
        ));
    }
    if let Some(control) =
        charge.controls(bench.evidence).iter().find(|at| open.contains(at)).map(name)
    {
        sentences
            .push(format!("Its control {control} fails too, and this does not account for that."));
    }
    sentences
}
