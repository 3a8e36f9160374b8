//! From a small failing specimen to what can be said of it.

use std::collections::BTreeSet;
use std::rc::Rc;

use gs::{Picture, Profile};
use judge::Tolerance;

use crate::features::live;
use crate::features::{self, Feature, Features, is_choice};
use crate::misreading::{Misreading, differing};
use crate::{Inquiry, Run, Smallest, Specimen, Suspect, edit, model, rank};

/// The pixels and writes that the search for misreadings may go through, for one specimen.
const SEARCH_WORK: usize = 24_000_000;
/// The runs spent on telling apart misreadings that draw the same picture.
const DECIDERS: usize = 16;
/// The other scenes, failing and passing, against which each misreading is held.
const SAMPLE: usize = 8;
/// The misreadings that are looked at more closely.
const RIVALS: usize = 48;

/// Another scene that the emulator has been run on.
#[derive(Debug)]
pub struct Witness {
    specimen: Specimen,
    profile: Profile,
    tolerance: Tolerance,
    /// The emulator's picture, if it was wrong.
    wrong: Option<Picture>,
    is_untouched: bool,
    pub(crate) fails: bool,
    pub(crate) features: Features,
}

impl Witness {
    /// A scene that passed.
    pub fn passed(specimen: Specimen, profile: Profile, tolerance: Tolerance) -> Self {
        Self {
            features: features::of(&specimen),
            specimen,
            profile,
            tolerance,
            wrong: None,
            is_untouched: false,
            fails: false,
        }
    }

    /// The same scene, if it failed, with the picture if there was one.
    #[must_use]
    pub fn failed(self, wrong: Option<Picture>) -> Self {
        let is_untouched = wrong == Some(self.specimen.view.picture(self.specimen.memory()));
        Self { wrong, is_untouched, fails: true, ..self }
    }

    /// Whether it failed.
    pub fn fails(&self) -> bool {
        self.fails
    }

    /// What was played.
    pub fn specimen(&self) -> &Specimen {
        &self.specimen
    }

    /// Whether its wrong picture is more than the memory that it started from.
    fn shows_something(&self) -> bool {
        self.wrong.is_some() && !self.is_untouched
    }

    fn is_drawn_by(&self, misreading: Misreading) -> bool {
        let Tolerance { levels, pixels, .. } = self.tolerance;
        let drawn = || misreading.draw(&self.specimen, self.profile);
        let alike = |wrong| differing(&drawn(), wrong, levels) <= pixels;
        misreading.touches(&self.specimen.script) && self.wrong.as_ref().is_some_and(alike)
    }

    /// Whether the scene would fail under `misreading`.
    fn is_broken_by(&self, misreading: Misreading) -> bool {
        let (right, drawn) =
            (self.specimen.draw(self.profile), misreading.draw(&self.specimen, self.profile));
        judge::compare(&right, &drawn, self.tolerance).is_some()
    }
}

/// What an inquiry has found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Conclusion {
    /// Where to look, best first.
    pub suspects: Vec<Suspect>,
    /// What is wrong, in a sentence or two.
    pub summary: String,
    /// The rest of what was seen, a sentence each.
    pub evidence: Vec<String>,
    /// The smallest scenes that fail and pass, if the emulator could be asked.
    pub smallest: Option<Smallest>,
    pub(crate) misreading: Option<Misreading>,
    /// What marks out the programs that this fault touches.
    pub(crate) marks: Vec<Feature>,
}

impl Conclusion {
    /// Whether the same slip draws that scene's wrong picture too.
    pub fn reproduces(&self, witness: &Witness) -> bool {
        self.misreading.is_some_and(|misreading| witness.is_drawn_by(misreading))
    }

    /// Whether some slip of one field or register draws the wrong picture.
    pub fn has_slip(&self) -> bool {
        self.misreading.is_some()
    }

    /// Whether that scene has everything that was seen to bring the fault on.
    pub fn fits(&self, witness: &Witness) -> bool {
        !self.marks.is_empty() && self.marks.iter().all(|mark| witness.features.contains(mark))
    }

    /// That, as a phrase that can follow "uses".
    pub fn marks(&self) -> String {
        self.marks.iter().map(|mark| mark.phrase()).collect::<Vec<_>>().join(" with ")
    }
}

/// A misreading that draws the wrong picture, and how it fares on everything else.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Match {
    pub(crate) misreading: Misreading,
    /// From 0 to 1.
    pub(crate) quality: f64,
    /// It would have broken a run or a scene that passed.
    pub(crate) is_contradicted: bool,
}

impl Inquiry<'_> {
    /// Names the suspects. `witnesses` are the scenes that passed, and those still unexplained.
    pub fn conclude(&mut self, witnesses: &[&Witness]) -> Conclusion {
        let first = rank::rank(self, witnesses, &[]);
        let mut rivals = self.misreadings(&first.suspects);
        if rivals.is_empty() && !self.log.is_empty() && self.best.seen.is_ok() {
            self.vary_neutral_choices();
        }
        self.tell_apart(&rivals);
        let mut matches: Vec<Match> =
            rivals.drain(..).map(|it| self.weigh(it, witnesses)).collect();
        matches.sort_by(|a, b| b.quality.total_cmp(&a.quality));
        let ranking = rank::rank(self, witnesses, &matches);
        self.tell(ranking, &matches)
    }

    /// Whether the model under `misreading` draws what the emulator drew in `run`.
    fn predicts(&self, misreading: Misreading, run: &Run) -> bool {
        let Ok(seen) = &run.seen else { return false };
        let drawn = misreading.draw(&run.specimen, self.profile());
        let wrong = run.damage.pixels.len() as u32;
        let allowed = if wrong == 0 {
            run.damage.strays
        } else {
            run.damage.strays.min(wrong / 4) + wrong / 32
        };
        differing(&drawn, seen, run.damage.slack) <= allowed
    }

    /// The misreadings that draw the wrong picture. If there is no time for all, those of the
    /// `likely` fields come first.
    fn misreadings(&self, likely: &[Suspect]) -> Vec<Misreading> {
        let specimen = &self.best.specimen;
        let cost = 4096 + specimen.view.area().area() as usize + 64 * specimen.script.ops.len();
        let mut all = Misreading::candidates(specimen, |_| self.best.seen.is_ok());
        all.sort_by_key(|it| {
            likely.iter().position(|&at| at == it.suspect()).unwrap_or(likely.len())
        });
        all.truncate(SEARCH_WORK / cost / if self.log.is_empty() { 4 } else { 1 });
        let fits = |it: &Misreading| !self.lab.is_stopped() && self.predicts(*it, &self.best);
        let mut found: Vec<_> = all.iter().copied().filter(fits).collect();
        if found.is_empty() && specimen.script.steps().len() > 1 && !self.log.is_empty() {
            let is_repeated = |it: &&Misreading| it.writes_touched(&specimen.script) > 1;
            found.extend(all.iter().filter(is_repeated).flat_map(|it| it.narrower()).filter(fits));
        }
        let narrower: Vec<_> =
            found.iter().flat_map(|it| it.narrower()).filter(|it| it.is_general()).collect();
        found.extend(narrower.into_iter().filter(|it| it.touches(&specimen.script) && fits(it)));
        found.sort();
        found.dedup();
        self.sift_by_memory(&mut found);
        // Each suspect keeps its likeliest few, so that one field's many do not crowd out the rest.
        found.sort_by(|a, b| b.plausibility().total_cmp(&a.plausibility()));
        let mut ranked: Vec<_> = (0..)
            .zip(&found)
            .map(|(at, it)| {
                (found[..at].iter().filter(|other| other.suspect() == it.suspect()).count(), *it)
            })
            .collect();
        ranked.sort_by_key(|&(rank, _)| rank);
        ranked.into_iter().take(RIVALS).map(|(_, it)| it).collect()
    }

    /// A draw or an upload that is missing from the picture may have landed somewhere else. If the
    /// emulator shows all its memory, that settles it.
    fn sift_by_memory(&self, rivals: &mut Vec<Misreading>) {
        let specimen = &self.best.specimen;
        if self.log.is_empty() || rivals.iter().all(|it| it.suspect() == rivals[0].suspect()) {
            return;
        }
        let Some(Ok(actual)) = self.lab.memory(specimen) else { return };
        let misses = |it: &Misreading| {
            let packet = it.apply(specimen).script.encode();
            model::play(&packet, specimen.memory(), self.profile(), |memory| {
                let pages = memory.words().chunks(2048).zip(actual.words().chunks(2048));
                let words = pages.filter(|(a, b)| a != b).flat_map(|(a, b)| a.iter().zip(b));
                words.filter(|(a, b)| a != b).count()
            })
        };
        let mut missed = rivals.iter().map(misses).collect::<Vec<_>>().into_iter();
        let least = missed.clone().min().unwrap_or(0);
        // Rounding that is free may cost a few words.
        rivals.retain(|_| missed.next().is_some_and(|count| count <= least + least / 4));
    }

    /// Runs variations on which the rivals predict different pictures.
    fn tell_apart(&mut self, rivals: &[Misreading]) {
        let misses = |inquiry: &Self, it: Misreading| {
            inquiry.log.iter().filter(|(run, _)| !inquiry.predicts(it, run)).count()
        };
        let best = self.best.specimen.clone();
        // At an alpha of 0x80, blending and most uses of alpha hide each other.
        let (values, alpha) = (live(&best), crate::suspect::field("RGBAQ.A"));
        let mut missed: Vec<usize> = rivals.iter().map(|&it| misses(self, it)).collect();
        let mut tried = BTreeSet::new();
        for _ in 0..DECIDERS.min(self.lab.runs_left()) {
            let least = missed.iter().copied().min().unwrap_or(0);
            let tied: Vec<Misreading> =
                rivals.iter().zip(&missed).filter(|at| *at.1 == least).map(|at| *at.0).collect();
            if tied.iter().all(|it| it.suspect() == tied[0].suspect()) {
                break;
            }
            let is_rival = |&&(field, _): &&(gs::reg::Field, u64)| {
                field == alpha || tied.iter().any(|it| it.concerns(field))
            };
            let mut edits = values.iter().filter(is_rival).flat_map(|&(field, old)| {
                let others: Vec<u64> = match is_choice(field) {
                    true => (0..=field.max()).collect(),
                    false => vec![
                        field.max(),
                        field.neutral(),
                        old ^ 1,
                        old / 2,
                        old ^ (field.max() / 2 + 1),
                    ],
                };
                others
                    .into_iter()
                    .filter(move |&new| new != old && field.exists(new))
                    .map(move |new| (field, old, new))
            });
            let splits = |edited: &Specimen| {
                let first = tied[0].draw(edited, self.profile());
                let others = tied.iter().filter(|it| it.suspect() != tied[0].suspect());
                others.into_iter().any(|it| it.draw(edited, self.profile()) != first)
            };
            let found = edits.find_map(|(field, old, new)| {
                let edited = tried
                    .insert((field, new))
                    .then(|| edit::with_field(&best, field, old, new))??;
                (splits(&edited) && self.is_fair(&edited)).then_some(edited)
            });
            let Some(run): Option<Rc<Run>> = found.and_then(|edited| self.logged(&edited)) else {
                break;
            };
            missed
                .iter_mut()
                .zip(rivals)
                .for_each(|(count, &it)| *count += usize::from(!self.predicts(it, &run)));
        }
    }

    fn weigh(&self, misreading: Misreading, witnesses: &[&Witness]) -> Match {
        let share = |hits: usize, all: usize| (hits as f64 + 0.5) / (all as f64 + 0.5);
        let runs = |fails: bool| self.log.iter().filter(move |at| at.1 == fails).map(|at| &*at.0);
        let spread = |fails: bool, count: usize| {
            let is_chosen = |it: &&&Witness| {
                it.fails == fails && (fails || misreading.touches(&it.specimen.script))
            };
            let mut all: Vec<_> = witnesses
                .iter()
                .filter(|_| misreading.is_general() && !self.lab.is_stopped())
                .filter(is_chosen)
                .collect();
            // Any number of slips draw nothing at all.
            if all.iter().any(|it| it.shows_something()) {
                all.retain(|it| it.shows_something());
            }
            all.iter().step_by(all.len().div_ceil(count).max(1)).map(|&&it| it).collect::<Vec<_>>()
        };
        let explained = share(
            runs(true).filter(|run| self.predicts(misreading, run)).count(),
            runs(true).count(),
        );
        let refuted = runs(false).filter(|run| !self.predicts(misreading, run)).count();
        let (failed, passed) = (spread(true, SAMPLE), spread(false, 2 * SAMPLE));
        // Other scenes may fail for other reasons, so they count for little.
        let drawn =
            share(failed.iter().filter(|it| it.is_drawn_by(misreading)).count(), failed.len());
        let broken = passed.iter().filter(|it| it.is_broken_by(misreading)).count();
        // A fault that needs a second feature is contradicted wherever that is off.
        let doubt = |count: usize| 0.6 + 0.4 * 0.6f64.powi(count as i32);
        let quality = explained
            * (0.65 + 0.35 * drawn)
            * doubt(refuted)
            * doubt(broken)
            * misreading.plausibility();
        Match { misreading, quality, is_contradicted: refuted + broken > 0 }
    }
}
