//! Giving up on an emulator that hangs on everything.

use std::sync::{Mutex, MutexGuard, PoisonError};

use play::{Cause, Error, Found};
use trial::Trial;

/// This many time-outs in a row raise the question.
const IN_A_ROW: usize = 3;

/// Scenes on one feature stand together, so time-outs in a row may only mean that the feature
/// hangs. A control settles it: a scene that has ended before, or else ones from far down the list.
pub(super) struct Watchdog<'a> {
    trials: &'a [&'a Trial],
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    in_a_row: usize,
    /// The scenes that have been begun.
    begun: usize,
    last_ended: Option<Trial>,
    gave_up: bool,
}

impl<'a> Watchdog<'a> {
    pub(super) fn new(trials: &'a [&'a Trial]) -> Self {
        Self { trials, state: Mutex::default() }
    }

    /// What `play` makes of the scene, or `None` once the emulator has been given up on. A time-out
    /// that `is_expected` raises no question.
    pub(super) fn play(
        &self,
        trial: &Trial,
        is_expected: bool,
        play: impl Fn(&Trial) -> Found,
    ) -> Option<Found> {
        match self.may_go_on(&play) {
            Ok(true) => {}
            Ok(false) => return None,
            Err(error) => return Some(Err(error)),
        }
        let found = play(trial);
        let mut state = self.state();
        match cause(&found) {
            Some(Cause::TimedOut) => state.in_a_row += usize::from(!is_expected),
            Some(Cause::Skipped) => {}
            _ => (state.in_a_row, state.last_ended) = (0, Some(trial.clone())),
        }
        Some(found)
    }

    /// Why the check gave up, if it did.
    pub(super) fn verdict(&self) -> Option<String> {
        let State { in_a_row, last_ended, gave_up, .. } = &*self.state();
        let control = match last_ended {
            Some(control) => format!("and then on {}, which it had got through", control.name),
            None => "and on others from all over the list".into(),
        };
        gave_up.then(|| {
            format!(
                "Gave up: the emulator timed out on {in_a_row} scenes in a row, {control}. Check \
                 that it exits by itself after one pass, and does not loop the dump or wait for a \
                 window, a key or a dialog. If it is only slow, raise --timeout or lower --jobs."
            )
        })
    }

    /// Other threads wait while the controls run.
    fn may_go_on(&self, play: impl Fn(&Trial) -> Found) -> Result<bool, Error> {
        let mut state = self.state();
        let left = &self.trials[state.begun.min(self.trials.len())..];
        state.begun += 1;
        if state.gave_up || state.in_a_row < IN_A_ROW || left.len() <= IN_A_ROW {
            return Ok(!state.gave_up);
        }
        let spread = || [1, 2, 3].map(|third| left[third * (left.len() - 1) / 3].clone()).to_vec();
        for control in state.last_ended.clone().map_or_else(spread, |ended| vec![ended]) {
            if !matches!(cause(&Ok(play(&control)?)), Some(Cause::TimedOut | Cause::Skipped)) {
                (state.in_a_row, state.last_ended) = (0, Some(control));
                return Ok(true);
            }
        }
        state.gave_up = true;
        Ok(false)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn cause(found: &Found) -> Option<Cause> {
    Some(found.as_ref().ok()?.as_ref().err()?.cause)
}
