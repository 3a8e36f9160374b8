//! Puts what the two searches found into words, a finding for each kind.

use gs::Profile;

use super::isolate::Isolated;
use super::reproduce::{Reproduced, rival, spared};
use crate::evidence::{Evidence, SceneId};
use crate::finding::{Finding, scenes};
use crate::harm::Reach;
use crate::simulate::simulate;
use faults::{Fault, Kind};
use scene::Tier;

/// The findings, and the failing scenes that none of them accounts for.
pub(crate) fn kinds(
    evidence: &Evidence<'_>,
    reproduced: &Reproduced,
    isolated: &[Isolated],
) -> (Vec<Finding>, Vec<SceneId>) {
    let mut open = reproduced.unsettled(evidence);
    open.retain(|scene| !isolated.iter().any(|found| found.scenes.contains(scene)));

    let mut ranked = Vec::new();
    for kind in Kind::all() {
        let mut case =
            Charge { kind, shown: Vec::new(), touched: Vec::new(), sentences: Vec::new() };
        for &fault in reproduced.faults.iter().filter(|fault| fault.kind() == kind) {
            case.add_reproduced(evidence, reproduced, fault, &mut open);
        }
        for found in isolated.iter().filter(|found| found.kind == kind) {
            case.add_isolated(evidence, found);
        }
        ranked.extend(case.finish(evidence));
    }
    (ranked, open)
}

/// All that is held against one kind.
struct Charge {
    kind: &'static Kind,
    /// The scenes that prove it.
    shown: Vec<SceneId>,
    /// Other failing scenes that it would fail.
    touched: Vec<SceneId>,
    sentences: Vec<String>,
}

impl Charge {
    fn add_reproduced(
        &mut self,
        evidence: &Evidence<'_>,
        reproduced: &Reproduced,
        fault: Fault,
        open: &mut Vec<SceneId>,
    ) {
        let owed: Vec<_> = reproduced.owed_to(fault).collect();
        let (how, count) = (fault.description(), scenes(owed.len()));
        self.sentences
            .push(format!("Simulating it ({how}) gives the same wrong picture in {count}."));
        self.shown.extend(owed);

        if let Some(rival) = rival(evidence, reproduced, fault).map(Kind::name) {
            self.sentences
                .push(format!("So would {rival}; run the whole tier to tell them apart."));
        }
        let spared = spared(evidence, fault);
        if let Some(&first) = spared.first() {
            let (count, first) = (scenes(spared.len()), evidence.outcome(first).name());
            self.sentences.push(format!(
                "The emulator's fault is narrower: the simulation also fails {count} that passed, such \
                 as {first}."
            ));
        }
        let touched = evidence.select(open, |scene| evidence.breaks(scene, fault));
        open.retain(|scene| !touched.contains(scene));
        self.touched.extend(touched);
    }

    fn add_isolated(&mut self, evidence: &Evidence<'_>, found: &Isolated) {
        let proof = found.proofs[0];
        self.sentences.push(format!(
            "{} fails, though all else that it needs works ({}). No simulated form of the fault \
             draws that picture, so the emulator has one of its own.",
            proof.scene,
            proof.controls.join(", "),
        ));
        self.shown.extend(found.proofs.iter().filter_map(|proof| evidence.named(proof.scene)));
        self.touched.extend(found.scenes.iter().filter(|scene| !self.shown.contains(scene)));
    }

    fn finish(mut self, evidence: &Evidence<'_>) -> Option<Finding> {
        self.shown.sort();
        self.shown.dedup();
        let outcomes = |list: &[SceneId]| list.iter().map(|&at| evidence.outcome(at)).collect();
        if self.shown.is_empty() {
            return None;
        }
        let mut finding =
            Finding::new(self.kind.name(), self.kind.explanation(), outcomes(&self.shown));
        let probe = |name: &String| self.kind.proofs.iter().position(|proof| proof.scene == name);
        finding.scenes.sort_by_key(|name| probe(name).unwrap_or(usize::MAX));
        if !self.touched.is_empty() {
            let count = scenes(self.touched.len());
            self.sentences
                .push(format!("It probably also accounts for {count} that it would fail."));
            finding
                .scenes
                .extend(self.touched.iter().map(|&at| evidence.outcome(at).name().to_owned()));
        }
        finding.harm.reach = self.weight(evidence);
        if finding.harm.reach == Reach::IdealProfile {
            self.sentences
                .push("The ideal profile draws the same, as correct emulators do today.".into());
        }
        Some(Finding { kind: Some(self.kind), evidence: self.sentences, ..finding })
    }

    fn weight(&self, evidence: &Evidence<'_>) -> Reach {
        let trial = |scene: &SceneId| &evidence.outcome(*scene).trial;
        let is_ideal = |scene: &SceneId| {
            let pictures = evidence.wrong(*scene).zip(simulate(trial(scene), &[], Profile::Ideal));
            pictures.is_some_and(|(wrong, ideal)| wrong.matches(&ideal, trial(scene).tolerance))
        };
        if self.shown.iter().any(|scene| trial(scene).tier == Tier::Core) {
            Reach::Text
        } else if self.shown.iter().all(is_ideal) {
            Reach::IdealProfile
        } else {
            Reach::Console
        }
    }
}
