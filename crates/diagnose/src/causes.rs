//! Sorting into causes the failures that no kind explains.
//!
//! The smallest is put through experiments. The others that the result accounts for join it, and
//! the smallest that is left comes next.

use std::time::{Duration, Instant};

use experiment::{Conclusion, Inquiry, Lab, Leeway, Run, Specimen, Witness};
use gs::{Picture, Profile};
use judge::Mismatch;
use play::{Cause, NoPicture};
use scene::Tier;
use trial::{Failure, Outcome};

use crate::evidence::{Evidence, SceneId};
use crate::finding::{Finding, scenes};
use crate::{Experiments, common};

/// However few the scenes, this many runs are allowed, if they take no longer than this.
const LEAST: (usize, Duration) = (80, Duration::from_secs(30));
/// An inquiry with fewer runs than this would not get far.
const USEFUL_RUNS: usize = 12;
/// The inquiries that are made from the pictures alone.
const UNAIDED: usize = 6;

/// A failing scene, as experiments take it.
struct Failing<'a> {
    outcome: &'a Outcome,
    seen: Result<Picture, NoPicture>,
    /// A dump has none.
    witness: Option<Witness>,
}

/// One cause, and the failures laid at its door.
#[derive(Default)]
struct Group<'a> {
    conclusion: Conclusion,
    /// The first was put through the experiments.
    members: Vec<&'a Failing<'a>>,
    /// How many others draw just what the same slip would.
    reproduced: usize,
    /// How many are here only for having the features that bring the fault on.
    alike: usize,
    runs: usize,
}

pub(crate) fn find(
    outcomes: &[Outcome],
    evidence: &Evidence<'_>,
    unexplained: &[SceneId],
    named: &mut [Finding],
    experiments: Experiments<'_>,
) -> Vec<Finding> {
    let budget = experiments.budget.unwrap_or(outcomes.len().max(LEAST.0));
    let progress = |runs| (experiments.progress)(runs, budget);
    let mut lab = Lab::new(experiments.player, budget, experiments.stop, &progress);
    let spent: Duration = outcomes.iter().map(|outcome| outcome.time).sum();
    lab.deadline = experiments.budget.is_none().then(|| Instant::now() + spent.max(LEAST.1));
    named.iter_mut().for_each(|finding| shrink_if_random(&lab, finding, outcomes));

    let wrong = unexplained
        .iter()
        .filter_map(|&at| Some((evidence.outcome(at), Ok(evidence.wrong(at)?.picture.clone()))));
    let silent = outcomes.iter().filter_map(|outcome| match &outcome.failure {
        Some(Failure::NoPicture(nothing)) => Some((outcome, Err(nothing.clone()))),
        _ => None,
    });
    let mut failing: Vec<Failing<'_>> = (wrong.chain(silent))
        .map(|(outcome, seen)| {
            let witness = witness(outcome).map(|witness| witness.failed(seen.clone().ok()));
            Failing { outcome, seen, witness }
        })
        .collect();
    if failing.is_empty() {
        return Vec::new();
    }
    failing.sort_by_key(|it| {
        let is_faint = matches!(
            it.outcome.difference().map(|at| at.mismatch),
            Some(Mismatch::Pixels { levels: ..=4, .. })
        );
        let size = it.outcome.trial.program().map_or(usize::MAX, |at| at.packet.as_bytes().len());
        (it.outcome.listed, it.seen.is_ok(), is_faint, size)
    });
    let passing: Vec<&Outcome> =
        evidence.passing().into_iter().map(|at| evidence.outcome(at)).collect();
    let passed: Vec<Witness> = play::parallel::map(&passing, evidence.jobs(), |it| witness(it))
        .into_iter()
        .flatten()
        .collect();

    let groups = group(&lab, failing.iter().collect(), &passed);
    groups.into_iter().map(|group| group.into_finding(&passing)).collect()
}

/// A random scene is too busy to read, even when the catalogue has named its fault.
fn shrink_if_random(lab: &Lab<'_>, finding: &mut Finding, outcomes: &[Outcome]) {
    let is_first = |it: &&Outcome| finding.scenes.first().is_some_and(|name| name == it.name());
    let outcome = outcomes.iter().find(is_first).filter(|it| it.trial.tier == Tier::Random);
    if let Some((outcome, wrong)) = outcome.and_then(|it| Some((it, it.difference()?))) {
        let failing =
            Failing { outcome, seen: Ok(wrong.actual.clone()), witness: witness(outcome) };
        finding.smallest = inquire(lab, &failing, &[]).smallest.map(Into::into);
    }
}

fn witness(outcome: &Outcome) -> Option<Witness> {
    let trial = &outcome.trial;
    let specimen = Specimen::of(trial.program()?, trial.memory());
    Some(Witness::passed(specimen, trial.profiles()[0], trial.tolerance))
}

fn group<'a>(lab: &Lab<'_>, mut left: Vec<&'a Failing<'a>>, passed: &[Witness]) -> Vec<Group<'a>> {
    let (mut groups, mut unaided): (Vec<Group<'_>>, _) = (Vec::new(), 0);
    while let Some(at) = left.iter().position(|it| it.witness.is_some()) {
        if unaided == UNAIDED || lab.is_stopped() && !groups.is_empty() {
            break;
        }
        let (first, before) = (left[at], lab.runs());
        // Failures that were known before are most likely of other causes than a new one.
        let sort = |it: &Failing<'_>| (it.seen.is_ok(), it.outcome.listed);
        let is_like = |it: &Failing<'_>| sort(it) == sort(first);
        let others = left.iter().filter(|it| is_like(it)).filter_map(|it| it.witness.as_ref());
        let conclusion = inquire(lab, first, &others.chain(passed).collect::<Vec<_>>());
        let mut new = Group {
            conclusion,
            members: vec![left.remove(at)],
            runs: lab.runs() - before,
            ..Group::default()
        };
        unaided += usize::from(new.runs == 0);

        // Features mean little if most of the scenes that have them pass.
        let fits = |witness: &&Witness| new.conclusion.fits(witness);
        let failing = left.iter().filter_map(|it| it.witness.as_ref()).filter(fits).count();
        let is_telling = failing >= passed.iter().filter(fits).count();
        left.retain(|&it| {
            let Some(witness) = it.witness.as_ref().filter(|_| is_like(it)) else { return true };
            if !lab.is_stopped() && new.conclusion.reproduces(witness) {
                new.reproduced += 1;
            } else if is_telling && new.conclusion.fits(witness) {
                new.alike += 1;
            } else if !passed.is_empty() {
                return true;
            }
            new.members.push(it);
            false
        });
        match groups.iter_mut().find(|old| old.has_the_cause_of(&new)) {
            Some(old) => old.members.extend(new.members),
            None => groups.push(new),
        }
    }
    for it in left {
        let is_like = |group: &&mut Group<'_>| group.members[0].seen.is_ok() == it.seen.is_ok();
        let fits = |group: &&mut Group<'_>| {
            group.conclusion.suspects.is_empty()
                || it.witness.as_ref().is_some_and(|it| group.conclusion.fits(it))
        };
        match groups.iter_mut().filter(is_like).find(fits) {
            Some(group) => group.members.push(it),
            None => groups.push(Group { members: vec![it], ..Group::default() }),
        }
    }
    groups
}

fn inquire(lab: &Lab<'_>, failing: &Failing<'_>, witnesses: &[&Witness]) -> Conclusion {
    let (Some(witness), trial) = (&failing.witness, &failing.outcome.trial) else {
        return Conclusion::default();
    };
    // No scene is to blame if the way into the emulator is broken.
    let is_broken = |nothing: &NoPicture| {
        nothing.cause.cure().is_some() || witnesses.iter().all(|witness| witness.fails())
    };
    if failing.seen.as_ref().is_err_and(is_broken) {
        return Conclusion::default();
    }
    let profiles: &[&'static [Profile]] = match trial.profiles()[..] {
        [Profile::Console] => &[&[Profile::Console]],
        [Profile::Console, ..] => &[&[Profile::Console, Profile::Ideal], &[Profile::Console]],
        _ => &[&[Profile::Ideal, Profile::Console], &[Profile::Ideal]],
    };
    // The widest leeway under which it still fails, so that no edit is blamed for what is free.
    let fixed = profiles.iter().map(|&profiles| Leeway::fixed(profiles, trial.tolerance));
    let mut runs = [Leeway::new(profiles[0])].into_iter().chain(fixed).map(|leeway| {
        (leeway, Run::new(witness.specimen().clone(), failing.seen.clone(), &leeway))
    });
    let is_plain = |run: &Run| run.seen.is_err() || run.damage.is_beyond_doubt();
    // A golden that the model did not draw leaves experiments with no right answer.
    let Some((leeway, run)) = runs.find(|(_, run)| is_plain(run)) else {
        return Conclusion::default();
    };
    let mut inquiry = Inquiry::new(lab, leeway, run, None);
    // A hang costs the whole time-out each time, and other missing pictures are not the GS's doing.
    let can_ask = failing.seen.as_ref().err().is_none_or(|nothing| nothing.cause == Cause::Crashed);
    if can_ask && lab.runs_left() >= USEFUL_RUNS.min(lab.budget.get()).max(1) && inquiry.recurs() {
        inquiry.shrink(0);
        inquiry.simplify();
    }
    inquiry.conclude(witnesses)
}

impl Group<'_> {
    /// Two inquiries into one fault may put its fields in another order.
    fn has_the_cause_of(&self, new: &Self) -> bool {
        let (old, suspects) = (&self.conclusion.suspects, &new.conclusion.suspects);
        let leads = |one: &[_], other: &[_], within| {
            one.first().is_some_and(|top| other.iter().take(within).any(|it| it == top))
        };
        let is_guess = new.runs == 0 && !new.conclusion.has_slip();
        let fits = new.members[0].witness.as_ref().is_some_and(|it| self.conclusion.fits(it));
        self.members[0].seen.is_ok() == new.members[0].seen.is_ok()
            && (old.first() == suspects.first()
                || is_guess && fits
                || leads(old, suspects, 3) && leads(suspects, old, 3)
                || !new.conclusion.has_slip()
                    && (leads(old, suspects, 3) || leads(suspects, old, 2)))
    }

    fn into_finding(self, passing: &[&Outcome]) -> Finding {
        let Self { conclusion, members, reproduced, alike, runs } = self;
        let (first, count) = (members[0], scenes(members.len()));
        let outcomes: Vec<&Outcome> = members.iter().map(|it| it.outcome).collect();
        let (name, mut explanation, mut evidence) = match &first.seen {
            Ok(_) => (
                "no known kind",
                format!("No fault in the catalogue accounts for {count}."),
                Vec::new(),
            ),
            Err(nothing) => {
                let evidence = vec![format!("In {}, {}.", first.outcome.name(), nothing.reason)];
                ("no picture", format!("There is no picture to judge for {count}."), evidence)
            }
        };
        if first.seen.is_ok() || !passing.is_empty() {
            evidence.extend(common::shared(&outcomes, passing).into_iter().take(3));
        }
        if !conclusion.summary.is_empty() {
            explanation = conclusion.summary.clone();
            evidence.push(match runs {
                0 => format!(
                    "That is from the picture of {}, without experiments.",
                    first.outcome.name()
                ),
                runs => format!("That is from {runs} experiments on {}.", first.outcome.name()),
            });
        }
        evidence.extend(conclusion.evidence.iter().cloned());
        if reproduced > 0 {
            evidence
                .push(format!("The same slip draws the wrong pictures of {}.", others(reproduced)));
        }
        if alike > 0 {
            let marks = conclusion.marks();
            evidence.push(format!("For {}, the only link is the use of {marks}.", others(alike)));
        }
        if first.seen.is_ok() {
            evidence.extend(common::remarks(&outcomes));
        }
        if members.iter().any(|it| it.witness.is_none()) {
            evidence.push("`glyphsynth reduce` finds the draw at fault in a dump.".into());
        }
        let mut finding = Finding::new(name, explanation, outcomes);
        finding.evidence = evidence;
        finding.cure = first.seen.as_ref().err().and_then(|nothing| nothing.cause.cure());
        finding.suspects = conclusion.suspects.iter().map(ToString::to_string).collect();
        finding.smallest = conclusion.smallest.map(Into::into);
        finding
    }
}

/// `1 other scene` or `2 other scenes`.
fn others(count: usize) -> String {
    scenes(count).replacen(' ', " other ", 1)
}
