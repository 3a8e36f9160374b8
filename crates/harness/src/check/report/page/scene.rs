//! One failing scene on the page.

use std::fmt::{self, Write};

use judge::{Mismatch, Tolerance, diff_picture};
use scene::Tier;

use super::Page;
use crate::check::Outcome;
use crate::check::report::markup::escaped;
use crate::check::report::message;

impl Page<'_> {
    pub(super) fn write_scene(
        &mut self,
        place: usize,
        outcome: &Outcome,
        open: bool,
    ) -> fmt::Result {
        let (trial, open) = (&outcome.trial, if open { " open" } else { "" });
        let name = escaped(&trial.name);
        write!(self, "<details class=\"scene\" id=\"scene-{place}\"{open}><summary><b>{name}</b>")?;
        let tier = (trial.tier != Tier::Core).then(|| trial.tier.name());
        for tag in tier.into_iter().chain(outcome.notes.listed_as.as_ref().map(|_| "got worse")) {
            write!(self, " <small>{tag}</small>")?;
        }
        writeln!(self, " <span>{}</span></summary>", escaped(&trial.description))?;

        let upscaled = outcome.notes.upscaled.as_ref();
        let aside = match (upscaled.map(|it| it.window), outcome.difference()) {
            (Some(Some(at)), _) => {
                format!(" (the pictures start at {},{} of the frame)", at.x, at.y)
            }
            (None, Some(_)) => format!(" ({})", allowed(trial.tolerance)),
            _ => String::new(),
        };
        writeln!(self, "<p class=\"message\">{}{aside}</p>", escaped(message(outcome)))?;
        upscaled.iter().flat_map(|it| &it.flaws).try_for_each(|flaw| self.write_crop(flaw))?;
        if let Some(difference) = outcome.difference() {
            let (expected, actual) = (&difference.answers[0], &difference.actual);
            let diff = matches!(difference.mismatch, Mismatch::Pixels { .. }).then(|| {
                upscaled.map_or_else(|| diff_picture(expected, actual), |it| it.diff.clone())
            });
            let mut pictures = vec![("expected", expected), ("actual", actual)];
            pictures.extend(diff.as_ref().map(|diff| ("difference", diff)));
            self.write_pictures(&pictures)?;
        }
        outcome.log().map_or(Ok(()), |log| writeln!(self, "<pre>{}</pre>", escaped(log)))?;
        for command in self.report.rerun(outcome).into_iter().chain(self.report.explain(outcome)) {
            writeln!(self, "<pre class=\"command\">{}</pre>", escaped(command))?;
        }
        match (self.attachments.as_mut().and_then(|files| files.add_dump(trial)), trial.path()) {
            (Some(link), _) => {
                writeln!(self, "<p><a download href=\"{link}\">Download the dump</a></p>")?
            }
            (None, Some(path)) => writeln!(self, "<p>It is in {}.</p>", escaped(path.display()))?,
            (None, None) => {}
        }
        writeln!(self, "</details>")
    }
}

fn allowed(tolerance: Tolerance) -> String {
    match tolerance {
        Tolerance::EXACT => "the scene is exact".into(),
        Tolerance { levels, pixels: 0, .. } => format!("{levels} levels are allowed"),
        Tolerance { levels, pixels, .. } => {
            format!("{pixels} pixels may be off by more than {levels}")
        }
    }
}
