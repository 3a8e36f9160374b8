//! The state of one investigation: the smallest failing run so far, and what has been learnt.

use std::rc::Rc;

use gs::reg::{Address, Field};
use gs::{Picture, Profile, Rect};
use play::NoPicture;
use program::script::{Op, Script, Settings};

use crate::{Damage, Lab, Leeway, Specimen, Suspect};

/// One specimen, and what the emulator made of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// What was played.
    pub specimen: Specimen,
    /// The picture, or why there was none.
    pub seen: Result<Picture, NoPicture>,
    /// What is wrong in the picture.
    pub damage: Damage,
}

impl Run {
    /// Judges what was seen.
    pub fn new(specimen: Specimen, seen: Result<Picture, NoPicture>, leeway: &Leeway) -> Self {
        let damage =
            seen.as_ref().map(|actual| leeway.judge(&specimen, actual)).unwrap_or_default();
        Self { specimen, seen, damage }
    }

    /// A run that has been judged already.
    pub fn judged(specimen: Specimen, seen: Result<Picture, NoPicture>, damage: Damage) -> Self {
        Self { specimen, seen, damage }
    }

    /// Whether nothing at all is wrong with it.
    pub fn is_right(&self) -> bool {
        self.seen.is_ok() && self.damage.count(1) == 0
    }
}

/// An edit that made the emulator right.
#[derive(Clone, Debug)]
pub(crate) struct Cure {
    /// What the edit took out, best first.
    pub(crate) suspects: Vec<Suspect>,
    pub(crate) kind: CureKind,
    /// The edit, as a clause that can follow "right".
    pub(crate) clause: String,
    pub(crate) run: Rc<Run>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum CureKind {
    /// The program meant the same as before.
    Rewrite,
    /// A field got its neutral value.
    Reset(Field),
    /// Something changed that could hide nearly any fault, such as a colour.
    Vague,
}

/// An investigation of one failure.
pub struct Inquiry<'a> {
    pub(crate) lab: &'a Lab<'a>,
    pub(crate) leeway: Leeway,
    pub(crate) best: Rc<Run>,
    /// The runs of small specimens, each with whether it failed.
    pub(crate) log: Vec<(Rc<Run>, bool)>,
    pub(crate) cures: Vec<Cure>,
    /// A pixel counts only if it is out by this many levels, so that the worst damage is chased.
    pub(crate) bar: u8,
    /// While the view is the first one, only these pixels count.
    pub(crate) region: Option<Rect>,
    /// The registers that the first specimen does without. An emulator may well lack them.
    unset: Vec<Address>,
}

impl<'a> Inquiry<'a> {
    /// Starts from a run that failed.
    pub fn new(lab: &'a Lab<'a>, leeway: Leeway, failure: Run, region: Option<Rect>) -> Self {
        let (bar, unset) = ((failure.damage.worst() / 4).max(1), failure.specimen.script.unset());
        let (log, cures) = Default::default();
        Self { lab, leeway, best: failure.into(), log, cures, bar, region, unset }
    }

    /// The smallest run so far that fails.
    pub fn best(&self) -> &Run {
        &self.best
    }

    /// Whether that run is wrong by more than the rounding of many layers could add up to.
    pub fn is_confirmed(&self) -> bool {
        self.fails(&self.best)
    }

    /// Runs it once more, and says whether the emulator does just the same.
    pub fn recurs(&self) -> bool {
        self.lab.picture(&self.best.specimen).is_some_and(|again| match (&again, &self.best.seen) {
            (Ok(now), Ok(before)) => now == before,
            (Err(now), Err(before)) => now.cause == before.cause,
            _ => false,
        })
    }

    pub(crate) fn profile(&self) -> Profile {
        self.leeway.profiles[0]
    }

    /// Puts a specimen to the emulator. `None` if it could not be asked.
    pub(crate) fn run(&self, specimen: &Specimen) -> Option<Rc<Run>> {
        if self.lab.runs_left() == 0 {
            return None;
        }
        let specimen = self.completed(specimen);
        let seen = self.lab.picture(&specimen)?;
        let mut run = Run::new(specimen, seen, &self.leeway);
        if let Some(region) = self.region.filter(|_| run.specimen.view == self.best.specimen.view) {
            run.damage.pixels.retain(|&((x, y), _)| region.contains(x, y));
        }
        Some(run.into())
    }

    /// How many pixels show the failure under study. No picture counts as all of them.
    pub(crate) fn shows(&self, run: &Run, bar: u8) -> u32 {
        match (&run.seen, &self.best.seen) {
            (Ok(_), Ok(_)) => run.damage.count(bar),
            (Err(now), Err(before)) if now.cause == before.cause => u32::MAX,
            _ => 0,
        }
    }

    /// Whether the failure shows, beyond what the rounding of many layers could do.
    pub(crate) fn fails(&self, run: &Run) -> bool {
        self.shows(run, self.bar.max(run.damage.piled.saturating_add(1))) > 0
    }

    /// Runs a specimen, and goes on from it if it fails.
    pub(crate) fn adopt_if_failing(&mut self, specimen: &Specimen) -> bool {
        let failing = self.run(specimen).filter(|run| self.fails(run));
        failing.map(|run| self.adopt(run)).is_some()
    }

    pub(crate) fn adopt(&mut self, run: Rc<Run>) {
        self.region = self.region.filter(|_| run.specimen.view == self.best.specimen.view);
        self.best = run;
    }

    /// An emulator in this process keeps its registers between runs, so an edit that brings one
    /// into play must also write it.
    fn completed(&self, specimen: &Specimen) -> Specimen {
        let unset = specimen.script.unset().into_iter().filter(|at| !self.unset.contains(at));
        let mut ops: Vec<Op> = unset.map(|at| Op::write(at, Settings::default().at(at))).collect();
        if ops.is_empty() {
            return specimen.clone();
        }
        ops.extend_from_slice(&specimen.script.ops);
        specimen.with_script(Script { ops })
    }
}
