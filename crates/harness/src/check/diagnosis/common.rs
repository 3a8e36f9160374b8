//! What failing scenes have in common, when no fault has been named for them.

use std::collections::BTreeSet;

use super::evidence::{Evidence, SceneId};
use super::features::{self, Features};
use super::{Finding, scenes};
use crate::Mismatch;
use crate::check::Outcome;

const MAX_GROUPS: usize = 8;
/// A group this small is listed by name.
const FEW: usize = 3;

pub(super) fn no_known_kind(
    evidence: &Evidence<'_>,
    unexplained: &[SceneId],
    right: &[&Outcome],
) -> Option<Finding> {
    let failing: Vec<&Outcome> = unexplained.iter().map(|&scene| evidence.outcome(scene)).collect();
    let levels = failing.iter().map(|outcome| match outcome.difference()?.mismatch {
        Mismatch::Pixels { levels, .. } => Some(levels),
        _ => None,
    });
    let worst = levels.flatten().max()?;
    let mut sentences = shared(&failing, right);
    if worst <= 4 {
        sentences.push(format!("No pixel is off by more than {worst}, which points to rounding."));
    }
    if failing.iter().all(|outcome| outcome.difference().is_some_and(|at| is_blank(&at.actual))) {
        sentences.push("Each of these pictures is one flat colour: nothing was drawn.".into());
    }
    if failing.iter().any(|outcome| outcome.trial.path().is_some()) {
        sentences
            .push("The built-in suite has the probes that tell faults apart: run it too.".into());
    }
    let explanation = format!("No fault in the catalogue accounts for {}.", scenes(failing.len()));
    Some(Finding { evidence: sentences, ..Finding::new("no known kind", explanation, failing) })
}

pub(super) fn is_blank(picture: &gs::Picture) -> bool {
    picture.bytes().as_chunks::<4>().0.windows(2).all(|pair| pair[0] == pair[1])
}

pub(super) fn no_picture(silent: Vec<&Outcome>, others: &[&Outcome]) -> Option<Finding> {
    let first = silent.first()?;
    let mut evidence = vec![format!("In {}, {}.", first.name(), first.message()?)];
    if !others.is_empty() {
        evidence.extend(shared(&silent, others));
    }
    let explanation = format!("There is no picture to judge for {}.", scenes(silent.len()));
    Some(Finding { evidence, ..Finding::new("no picture", explanation, silent) })
}

/// Sentences on the features that set `these` scenes apart from the `others`.
pub(super) fn shared(these: &[&Outcome], others: &[&Outcome]) -> Vec<String> {
    let describe = |outcome: &&Outcome| outcome.trial.program().map(features::of);
    let others: Vec<Features> = others.iter().filter_map(describe).collect();
    let mut left: Vec<(&str, Features)> =
        these.iter().filter_map(|outcome| Some((outcome.name(), describe(outcome)?))).collect();
    if others.is_empty() && left.len() > FEW {
        return vec![
            "No scene passes, so look for something that they all need: the clear, the \
                     frame's address, or how the picture is saved."
                .into(),
        ];
    }
    let mut sentences = Vec::new();
    while let Some(mark) = best_mark(&left, &others).filter(|_| sentences.len() < MAX_GROUPS) {
        let has = |features: &Features| mark.iter().all(|part| features.contains(part));
        let (group, rest): (Vec<_>, Vec<_>) = left.into_iter().partition(|(_, at)| has(at));
        let who = match group.len() {
            ..=FEW => group.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(", "),
            count if count == these.len() => format!("All {count}"),
            count => format!("{count} of them"),
        };
        let verb = if group.len() == 1 { "uses" } else { "use" };
        let also = match others.iter().filter(|at| has(at)).count() {
            0 => "no other scene does".into(),
            1 => "1 other scene does too".into(),
            count => format!("{count} other scenes do too"),
        };
        sentences.push(format!("{who} {verb} {}; {also}.", mark.join(" with ")));
        left = rest;
    }
    sentences
}

/// The feature, or pair of them, that most scenes of `left` have and fewest of the `others`.
fn best_mark(left: &[(&str, Features)], others: &[Features]) -> Option<Vec<String>> {
    let all: BTreeSet<&String> = left.iter().flat_map(|(_, features)| features).collect();
    let score = |mark: &[&String]| {
        let has = |features: &&Features| mark.iter().all(|&part| features.contains(part));
        let hits = left.iter().map(|(_, features)| features).filter(has).count() as f64;
        let misses = others.iter().filter(has).count() as f64;
        // A second feature must earn its place.
        hits * (hits / (hits + misses + 0.1)).powi(2) / (mark.len() as f64).powf(0.25)
    };
    let singles = all.iter().map(|&one| vec![one]);
    let pairs = all
        .iter()
        .flat_map(|&one| all.iter().filter(move |&&two| one < two).map(move |&two| vec![one, two]));
    let scored = singles.chain(pairs).map(|mark| (score(&mark), mark));
    let (_, best) = scored.max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(best.into_iter().cloned().collect())
}
