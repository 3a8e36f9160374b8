//! From what became of each scene to a report with its findings.

use std::sync::atomic::Ordering;

use diagnose::Experiments;
use play::Player;
use trial::Outcome;

use super::report::Subject;
use super::{Check, Report, flaws};

/// The size of an experiment's frame, which a crop must be able to hold.
const EXPERIMENT: (u32, u32) = (64, 32);

impl Check {
    pub(super) fn report(&self, subject: Subject, outcomes: Vec<Outcome>) -> Report {
        let mut report = Report::new(subject, outcomes);
        let is_of_suite = report.outcomes().iter().any(|it| it.trial.edition().is_some());
        report.edition = is_of_suite.then(|| self.selection.edition.unwrap_or(suite::EDITION));
        self.known_failures.iter().for_each(|list| report.hold_against(list));
        report
    }

    /// `player` is the emulator, if it can be run again.
    pub(super) fn diagnosed(
        &self,
        subject: String,
        outcomes: Vec<Outcome>,
        player: Option<&dyn Player>,
    ) -> Report {
        let mut report = self.report(Subject::Emulator(subject), outcomes);
        let fits = self.crop.is_none_or(|at| at.width >= EXPERIMENT.0 && at.height >= EXPERIMENT.1);
        // A green job should not spend its time on failures that are known.
        let is_wanted = self.experiments.map_or(!report.passed(), |runs| runs > 0);
        let experiments = Experiments {
            player: player.filter(|_| is_wanted && fits && self.scale.is_none()),
            budget: self.experiments,
            stop: &self.stop,
            progress: &self.on_experiment,
        };
        // The catalogue knows only native pictures.
        let is_native = |outcome: &Outcome| self.scale.is_none() || outcome.difference().is_none();
        report
            .diagnose(is_native, |judged| diagnose::diagnose_with(judged, self.jobs, experiments));
        if let Some(scale) = self.scale {
            report.diagnose(|_| true, |judged| flaws::findings(judged, scale));
        }
        report.is_cut_short = self.stop.load(Ordering::Relaxed);
        report
    }
}
