//! Which frames are compared, and which of their differences are worth following.

use std::collections::BTreeSet;
use std::rc::Rc;

use experiment::{Leeway, Specimen};
use play::Error;

use super::{RUNS, Search};
use crate::parts::{End, Part, Parts};
use crate::survey::{self, Lead};

/// The most frames that are compared. In a longer dump they are spread evenly.
const FRAMES: u64 = 24;
/// The leads that are kept, and followed if those before turn out to be free.
const LEADS: usize = 3;

/// What the frames showed.
#[derive(Default)]
pub(super) struct Survey {
    /// The most promising first.
    pub(super) leads: Vec<Lead>,
    /// The frames in which anything differs.
    pub(super) frames: BTreeSet<u64>,
    /// The whole of the last part, as it is displayed.
    pub(super) displayed: Option<Specimen>,
}

impl Search<'_> {
    pub(super) fn survey(&mut self, leeway: &Leeway, frames: u64) -> Result<Survey, Error> {
        let (mut survey, mut parts) =
            (Survey::default(), Parts::new(self.subject, leeway.profiles[0])?);
        let (stride, mut asked, mut next) = (frames.div_ceil(FRAMES), 0, 1);
        self.result.frames = (0, 0);
        while let Some(part) = parts.next()?.map(Rc::new) {
            let mut first = 0;
            for (at, &end) in part.ends.iter().enumerate() {
                let is_new = end.steps > first
                    || at > 0 && end.display.frame() != part.ends[at - 1].display.frame();
                let is_last = end.steps == part.ends[part.ends.len() - 1].steps;
                self.result.frames.0 += u64::from(is_new);
                let is_wanted = self
                    .options
                    .frame
                    .map_or(is_new && (end.frame >= next || is_last), |frame| frame == end.frame);
                if is_wanted && self.lab.runs_left() > RUNS / 2 {
                    (asked, next) = (asked + 1, end.frame + stride);
                    self.look(&mut survey, leeway, &part, first, end);
                    first = end.steps;
                } else if self.options.frame.is_some() {
                    first = end.steps;
                }
            }
            let has_crashed = survey.leads.iter().any(|lead| lead.seen.is_err());
            let is_past = part
                .ends
                .last()
                .zip(self.options.frame)
                .is_some_and(|(end, frame)| end.frame > frame);
            survey.displayed = part.ends.last().and_then(|end| {
                Some(part.whole.with_view(experiment::View::through(end.display)?))
            });
            if has_crashed || is_past || self.lab.is_stopped() {
                break;
            }
        }
        self.result.notes.extend(
            parts
                .warnings()
                .into_iter()
                .filter(|_| leeway.fixed.is_none() || self.options.tolerance.is_some()),
        );
        if asked > 0 && self.result.frames.1 == 0 && self.lab.runs_left() > 0 {
            let why = "the emulator's pictures are not of the frame's size, or this way into it cannot carry the dump; `check` says which";
            return Err(Error::Usage(why.into()));
        }
        Ok(survey)
    }

    fn look(
        &mut self,
        survey: &mut Survey,
        leeway: &Leeway,
        part: &Rc<Part>,
        first: usize,
        end: End,
    ) {
        if survey.leads.iter().any(|lead| lead.seen.is_err()) {
            return;
        }
        let Some(leads) =
            survey::look(self.lab, leeway, part, (first..end.steps, end), self.options.region)
        else {
            return;
        };
        self.result.frames.1 += 1;
        survey.frames.extend(leads.first().map(|lead| lead.frame));
        survey.leads.extend(leads);
        // The worst comes first, and of those that are nearly as bad, the earliest.
        let harm = |lead: &Lead| match lead.seen {
            Ok(_) => {
                f64::from(lead.damage.worst()) * f64::from(lead.damage.count(1).min(1024)).sqrt()
            }
            Err(_) => f64::INFINITY,
        };
        let worst = survey.leads.iter().map(harm).fold(0.0, f64::max);
        survey.leads.sort_by_cached_key(|lead| (4.0 * harm(lead) < worst, lead.frame));
        survey.leads.truncate(LEADS);
    }
}
