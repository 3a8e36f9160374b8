//! From a difference to its culprit.

use experiment::{Example, Inquiry, Leeway, Run, Specimen};
use gs::{Memory, Picture};
use play::{Error, NoPicture};

use super::frames::Survey;
use super::{RUNS, Search, Stage};
use crate::reduction::Smallest;
use crate::survey::Lead;
use crate::{Culprit, Symptom, origin};

/// A scene file with more steps than this is of no use to a reader, or to the parser.
const SCENE_STEPS: usize = 5000;

impl Search<'_> {
    /// Cuts a lead down. `false` if it turns out to be only rounding that has piled up.
    pub(super) fn follow(&mut self, lead: &Lead, leeway: Leeway) -> Result<bool, Error> {
        self.stage.set(Stage::Shrinking);
        let mut inquiry = Inquiry::new(self.lab, leeway, lead.run(), lead.region);
        if self.lab.runs_left() > 0 && !inquiry.recurs() && self.lab.runs_left() > 0 {
            self.note_erratic();
        }
        let step = inquiry.shrink(lead.steps.start);
        if !inquiry.is_confirmed() {
            return Ok(false);
        }
        let origin = origin::of(self.subject, &lead.part, step)?;
        self.conclude(inquiry, origin, leeway);
        Ok(true)
    }

    fn conclude(
        &mut self,
        mut inquiry: Inquiry<'_>,
        origin: Option<origin::Origin>,
        leeway: Leeway,
    ) {
        self.stage.set(Stage::Experimenting);
        inquiry.simplify();
        self.lab.budget.set(RUNS);
        let found = inquiry.conclude(&[]);
        let Run { specimen, seen, .. } = inquiry.best().clone();
        let mut culprit = Culprit {
            symptom: seen
                .as_ref()
                .map_or_else(|it| Symptom::NoPicture(it.reason.clone()), |_| Symptom::Picture),
            origin,
            suspects: found.suspects.iter().map(ToString::to_string).collect(),
            summary: found.summary,
            evidence: found.evidence,
            expected: specimen.draw(leeway.profiles[0]),
            actual: seen.ok(),
            smallest: Smallest::Whole,
            passing: None,
            history: None,
        };
        if let Some(it) = found.smallest {
            (culprit.expected, culprit.actual) =
                (it.failing.expected.clone(), it.failing.actual.clone());
            (culprit.passing, culprit.history) = (it.passing, it.history);
            add_known_kinds(&mut culprit, &it.failing);
            culprit.smallest = Smallest::Scene(it.failing.into());
        } else {
            let fits = specimen.script.ops.len() < SCENE_STEPS && specimen.view.screen.is_none();
            culprit.smallest =
                Smallest::Program(specimen, fits.then(|| inquiry.untried_scene().into()));
            self.result.notes.push(match fits {
                true => "reduced.gs shows the fault from the memory saved in it. The scene file, which uploads that instead, was not seen to.".into(),
                false => "No scene file can hold what is left, so there is only reduced.gs.".into(),
            });
        }
        self.result.culprit = Some(culprit);
    }

    /// Every buffer is right when the dump's packets are sent plainly. If its own picture is still
    /// wrong, the fault is in the display, or in how the dump is read.
    pub(super) fn blame_the_rest(
        &mut self,
        seen: Result<Picture, NoPicture>,
        displayed: Specimen,
        leeway: Leeway,
    ) {
        let size = (displayed.view.width, displayed.view.height);
        if seen.as_ref().is_ok_and(|picture| (picture.width(), picture.height()) != size) {
            return self.result.notes.push("The emulator's picture of the dump itself has another size than the display's, and was not judged.".into());
        }
        let is_wrong = |run: &mut Run| {
            run.damage
                .pixels
                .retain(|&((x, y), _)| self.options.region.is_none_or(|it| it.contains(x, y)));
            run.seen.is_err() || run.damage.is_beyond_doubt()
        };
        let mut saved = Run::new(displayed.clone(), seen, &leeway);
        if self.result.is_erratic || !is_wrong(&mut saved) {
            return;
        }
        let again =
            self.lab.picture(&displayed).map(|seen| Run::new(displayed.clone(), seen, &leeway));
        if let Some(again) = again.and_then(|mut run| is_wrong(&mut run).then_some(run)) {
            let mut inquiry = Inquiry::new(self.lab, leeway, again, self.options.region);
            inquiry.shrink(0);
            return self.conclude(inquiry, None, leeway);
        }
        self.result.culprit = Some(Culprit {
            symptom: saved.seen.as_ref().map_or_else(|it| Symptom::NoPicture(it.reason.clone()), |_| Symptom::Picture),
            origin: None,
            suspects: vec!["GIF.PATH".into()],
            summary: "Wrong only in the dump as it was saved; right when the same writes come down one path in \
                      whole packets. Look at how paths take turns, at packets that are cut, at vsyncs, and at how \
                      the saved registers are loaded."
                .into(),
            evidence: Vec::new(),
            smallest: Smallest::Whole,
            expected: displayed.draw(leeway.profiles[0]),
            actual: saved.seen.ok(),
            passing: None,
            history: None,
        });
    }

    pub(super) fn say_what_else(&mut self, lead: &Lead, survey: &Survey) {
        if lead.seen.is_ok() {
            let (pixels, frame) = (lead.damage.pixels.len(), lead.frame);
            let (frames, compared) = (survey.frames.len(), self.result.frames.1);
            self.result.notes.push(format!(
                "At the end of frame {frame}, {pixels} pixels of that buffer differ, and something differs in {frames} of the \
                 {compared} frames compared. Other faults may be among them: run this again after the fix, or with --region."
            ));
        }
    }
}

/// Consults the catalogue. One small scene cannot convict a kind, so it only lends a suspect.
fn add_known_kinds(culprit: &mut Culprit, example: &Example) {
    let Some(actual) = &example.actual else { return };
    let mut faults = diagnose::reproducing(&example.program, &Memory::new(), actual);
    faults.dedup_by_key(|fault| fault.kind());
    // When many draw it, it is a picture that any fault could draw, such as none.
    for fault in faults.iter().filter(|_| faults.len() <= 2) {
        let (kind, how) = (fault.kind().name(), fault.description());
        culprit.evidence.push(format!(
            "Simulating {kind} ({how}) draws the same picture; `check` can confirm that."
        ));
        let is_listed = |name: &&str| culprit.suspects.iter().take(3).any(|it| it == name);
        if let Some(&name) =
            fault.suspects().first().filter(|_| !fault.suspects().iter().take(2).any(is_listed))
        {
            culprit.suspects.retain(|it| it != name);
            culprit.suspects.insert(culprit.suspects.len().min(1), name.to_owned());
        }
    }
}
