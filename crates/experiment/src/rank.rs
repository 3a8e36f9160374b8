//! Weighing the clues into a list of suspects.

use std::collections::BTreeMap;

use gs::reg::{Context, Field};

use crate::conclude::{Match, Witness};
use crate::features::live;
use crate::features::{self, Feature, Features};
use crate::inquiry::CureKind;
use crate::{Inquiry, Suspect};

/// What each kind of clue is worth. A misreading that nothing contradicts says most, then a
/// rewrite that cures, since neither can be a side effect of hiding the fault.
const MISREADING: f64 = 6.6;
const REWRITE: f64 = 3.5;
const RESET: f64 = 1.6;
const VAGUE: f64 = 0.6;
const OCHIAI: f64 = 2.0;
/// The fewest and the most suspects that are listed. Between the two, those with a third of the
/// best score are.
const LISTED: (usize, usize) = (3, 6);

pub(crate) struct Ranking {
    /// Every suspect, best first.
    pub(crate) suspects: Vec<Suspect>,
    /// How many of them are worth listing.
    pub(crate) listed: usize,
    /// The feature of each suspect that best parts failures from passes, and how well, from 0 to 1.
    pub(crate) marks: BTreeMap<Suspect, (Feature, f64)>,
}

pub(crate) fn rank(inquiry: &Inquiry<'_>, witnesses: &[&Witness], matches: &[Match]) -> Ranking {
    let marks = marks(inquiry, witnesses);
    let mut scores: BTreeMap<Suspect, [f64; 3]> = BTreeMap::new();
    let mut credit = |suspect, sort: usize, score: f64| {
        let slot = &mut scores.entry(suspect).or_default()[sort];
        *slot = slot.max(score);
    };
    for (&suspect, &(feature, ochiai)) in &marks {
        let is_usual = match feature {
            Feature::Is(field, value) => value == field.neutral(),
            Feature::Bit(field, _) | Feature::Set(field) => is_vertex_data(field),
            Feature::Uses(_) => false,
        };
        // Nearly every program has the usual value, and some vertices, so it takes the other scenes to make it a clue.
        if is_usual && (ochiai < 0.4 || witnesses.is_empty()) {
            continue;
        }
        credit(suspect, 0, OCHIAI * ochiai * if is_usual { 0.5 } else { 1.0 });
    }
    let still_live: Vec<Field> = live(&inquiry.best.specimen).into_iter().map(|at| at.0).collect();
    let needed = |field: &Field| {
        still_live.contains(field)
            && inquiry.cures.iter().any(|it| it.kind == CureKind::Reset(*field))
    };
    for cure in &inquiry.cures {
        let worth = match cure.kind {
            CureKind::Rewrite => REWRITE,
            CureKind::Reset(field) if !still_live.contains(&field) => continue,
            CureKind::Reset(_) => {
                // A switch that takes another needed field out of play says less than that field.
                let after = live(&cure.run.specimen);
                let gates = still_live
                    .iter()
                    .filter(|at| needed(at))
                    .any(|&at| after.iter().all(|it| it.0 != at));
                if gates { RESET / 2.0 } else { RESET }
            }
            CureKind::Vague => VAGUE,
        };
        (1..)
            .zip(&cure.suspects)
            .for_each(|(place, &at)| credit(at, 1, worth / f64::from(place).sqrt()));
        if cure.suspects.is_empty() {
            let is_display =
                |at: &&Suspect| matches!(at, Suspect::Other(unit, _) if *unit != "GIF");
            marks.keys().filter(is_display).for_each(|&at| credit(at, 1, worth));
        }
    }
    for it in matches {
        // When nothing is drawn, say, many fields can be blamed, and each means that much less.
        let mut rivals: Vec<_> = matches
            .iter()
            .filter(|other| other.quality > 0.9 * it.quality)
            .map(|other| other.misreading.suspect())
            .collect();
        rivals.sort();
        rivals.dedup();
        let mut score = MISREADING * it.quality / (rivals.len().max(1) as f64).sqrt();
        // A slip that is not made everywhere, in a field whose value plays no part, is a likeness.
        let is_needed =
            still_live.iter().any(|field| it.misreading.concerns(*field) && needed(field));
        if it.is_contradicted && !is_needed && !inquiry.log.is_empty() {
            score /= 2.0;
        }
        credit(it.misreading.suspect(), 2, score);
        match it.misreading.field() {
            // TEX2 and PRMODE are rare enough to be worth naming beside their fields.
            Some(field) if field.address(Context::One).whole() != field.address(Context::One) => {
                credit(Suspect::register(field.address(Context::One)), 2, score / 4.0);
            }
            Some(_) => {}
            None => {
                let own = still_live
                    .iter()
                    .filter(|&&field| it.misreading.concerns(field) && needed(&field));
                own.for_each(|&field| credit(Suspect::Field(field), 2, score / 2.0));
            }
        }
    }
    let mut ranked: Vec<(Suspect, f64)> =
        scores.into_iter().map(|(at, parts)| (at, parts.iter().sum())).collect();
    ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
    let strong = ranked.iter().filter(|it| 3.0 * it.1 >= ranked[0].1).count();
    Ranking {
        listed: strong.clamp(LISTED.0, LISTED.1).min(ranked.len()),
        suspects: ranked.into_iter().map(|(suspect, _)| suspect).collect(),
        marks,
    }
}

fn is_vertex_data(field: Field) -> bool {
    matches!(field.register(), "RGBAQ" | "ST" | "UV" | "XYZ2") && !matches!(field.name(), "Q" | "Z")
}

/// Ochiai's measure of each feature of the smallest failure: the geometric mean of the share of
/// failures that have it, and the share of its holders that fail. Scenes and experiments are
/// measured apart, since the experiments are all much alike.
fn marks(inquiry: &Inquiry<'_>, witnesses: &[&Witness]) -> BTreeMap<Suspect, (Feature, f64)> {
    let runs: Vec<(Features, bool)> =
        inquiry.log.iter().map(|(run, fails)| (features::of(&run.specimen), *fails)).collect();
    let runs: Vec<(&Features, bool)> =
        runs.iter().map(|(features, fails)| (features, *fails)).collect();
    let scenes: Vec<(&Features, bool)> =
        witnesses.iter().map(|it| (&it.features, it.fails)).collect();
    let ochiai = |feature, all: &[(&Features, bool)]| {
        let holders = || all.iter().filter(|(features, _)| features.contains(feature));
        let both = holders().filter(|at| at.1).count() as f64;
        let failures = all.iter().filter(|at| at.1).count();
        all.iter()
            .any(|at| !at.1)
            .then(|| both / ((failures * holders().count()).max(1) as f64).sqrt())
    };
    let mut marks: BTreeMap<Suspect, (Feature, f64)> = BTreeMap::new();
    for feature in &features::of(&inquiry.best.specimen) {
        let score = match (ochiai(feature, &scenes), ochiai(feature, &runs)) {
            (Some(scenes), Some(runs)) => 0.75 * scenes + 0.25 * runs,
            (scenes, runs) => scenes.or(runs.map(|runs| runs / 2.0)).unwrap_or(0.1),
        };
        let best = marks.entry(feature.suspect()).or_insert((*feature, score));
        if score >= best.1 {
            *best = (*feature, score);
        }
    }
    marks
}
