//! What failing scenes have in common, when no fault has been named for them.

use std::collections::BTreeSet;

use crate::features::{self, Features};
use crate::finding::scenes;
use judge::Mismatch;
use trial::Outcome;

const MAX_GROUPS: usize = 8;
/// A group this small is listed by name.
const FEW: usize = 3;
/// The levels that rounding the wrong way a few times can cost.
const ROUNDING: u8 = 3;

/// What can be said of these failures without knowing their cause.
pub(crate) fn remarks(failing: &[&Outcome]) -> Vec<String> {
    let mut sentences = Vec::new();
    let is_slight = |outcome: &&&Outcome| {
        let mismatch = outcome.difference().map(|at| at.mismatch);
        matches!(mismatch, Some(Mismatch::Pixels { levels: ..=ROUNDING, .. }))
    };
    let slight = failing.iter().filter(is_slight).count();
    if 2 * slight > failing.len() {
        let count = scenes(slight);
        sentences
            .push(format!("In {count} no pixel is off by more than {ROUNDING}: look at rounding."));
    }
    if failing.iter().all(|outcome| outcome.difference().is_some_and(|at| is_blank(&at.actual))) {
        sentences
            .push("Each of these pictures is one flat colour, as if nothing were drawn.".into());
    }
    if failing.iter().any(|outcome| outcome.trial.path().is_some()) {
        sentences
            .push("The built-in suite has the probes that tell faults apart: run it too.".into());
    }
    sentences
}

pub(crate) fn is_blank(picture: &gs::Picture) -> bool {
    picture.bytes().as_chunks::<4>().0.windows(2).all(|pair| pair[0] == pair[1])
}

/// Sentences on the features that set `these` scenes apart from the `others`, which pass.
pub(crate) fn shared(these: &[&Outcome], others: &[&Outcome]) -> Vec<String> {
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
        let group: Vec<&str> = left.iter().filter(|(_, at)| has(at)).map(|at| at.0).collect();
        let also = others.iter().filter(|at| has(at)).count();
        // The best feature is worth telling even if it is common. After that, only rare ones are.
        if !sentences.is_empty() && also > group.len() {
            break;
        }
        let who = match group.len() {
            1 => format!("{} uses", group[0]),
            ..=FEW => format!("{} use", group.join(", ")),
            count if count == these.len() => format!("All {count} use"),
            count => format!("{count} of them use"),
        };
        let also = match also {
            0 => "no scene that passes does".into(),
            1 => "so does 1 scene that passes".into(),
            count => format!("so do {count} scenes that pass"),
        };
        sentences.push(format!("{who} {}; {also}.", mark.join(" with ")));
        left.retain(|(_, features)| !has(features));
    }
    if !left.is_empty() {
        let names: Vec<_> = left.iter().take(2 * FEW).map(|&(name, _)| name).collect();
        let more = if left.len() > names.len() { " and others" } else { "" };
        sentences.push(format!("No one feature marks out the rest: {}{more}.", names.join(", ")));
    }
    sentences
}

/// The feature, or pair of them, that most scenes of `left` have and fewest of the `others`.
fn best_mark(left: &[(&str, Features)], others: &[Features]) -> Option<Vec<String>> {
    let all: BTreeSet<&String> = left.iter().flat_map(|(_, features)| features).collect();
    let holders = |feature: &String| -> Vec<bool> {
        let scenes = left.iter().map(|(_, features)| features).chain(others);
        scenes.map(|features| features.contains(feature)).collect()
    };
    let all: Vec<_> = all.into_iter().map(|feature| (feature, holders(feature))).collect();
    let score = |(one, two): (usize, usize)| {
        let both = || all[one].1.iter().zip(&all[two].1).map(|(&a, &b)| u32::from(a && b));
        let hits = f64::from(both().take(left.len()).sum::<u32>());
        let precision = hits / (f64::from(both().sum::<u32>()) + 0.1);
        // Nearly any one scene is marked out by some pair, so a second feature must earn its place.
        precision * if one == two { hits } else { 0.7 * (hits - 1.0) }
    };
    let marks = (0..all.len()).flat_map(|two| (0..=two).map(move |one| (one, two)));
    let (_, (one, two)) =
        marks.map(|mark| (score(mark), mark)).max_by(|a, b| a.0.total_cmp(&b.0))?;
    let mut mark = vec![all[one].0.clone(), all[two].0.clone()];
    mark.dedup();
    Some(mark)
}
