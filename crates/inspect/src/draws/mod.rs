//! Lists the draws and transfers of a dump as it plays.

mod bleed;
mod extent;
mod ink;
mod lettering;
mod lister;
mod options;
mod quad;
mod row;
mod search;

use std::ops::ControlFlow;

use files::Error;
use gs::display::Privileged;
use gs_dump::{Player, Record};

use crate::Subject;
pub use bleed::Bleed;
use lister::Lister;
pub use options::{Listed, Listing};
pub use row::Row;
pub use search::{Condition, Search, parse_block};

impl Listing {
    /// Plays `subject` as it is read, and hands `each` row over at once, until that breaks off.
    /// `progress` is told fractions from 0 to 1.
    pub fn run(
        &self,
        subject: &Subject,
        mut each: impl FnMut(&Row) -> ControlFlow<()>,
        mut progress: impl FnMut(f64),
    ) -> Result<Listed, Error> {
        self.list(subject, &mut each, &mut progress)
    }

    /// Not generic, so that it is compiled in this crate.
    fn list(
        &self,
        subject: &Subject,
        each: &mut dyn FnMut(&Row) -> ControlFlow<()>,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Listed, Error> {
        let (start, mut records) = subject.records()?;
        let displayed = |registers: &Privileged| registers.frame().map(|(buffer, _)| buffer.base);
        let mut lister = Lister::new(self, each);
        lister.frames.extend(displayed(&start.privileged));
        let mut player = Player::new(lister, self.profile.unwrap_or(subject.profile()), &start);
        let (mut failure, mut frames) = (None, 0);
        while let Some(record) = records.next() {
            let vsync = matches!(record, Ok(Record::Vsync));
            let played = record.and_then(|it| player.play(&it).map_err(|e| subject.error(e)));
            failure = played.err();
            if failure.is_some() {
                break;
            }
            // Asking for the backend ends a draw, so that is done only where one ends anyway.
            if vsync {
                let shown = displayed(player.privileged());
                let lister = player.gs().backend();
                lister.frames.extend(shown);
                frames += 1;
                if lister.is_done() {
                    break;
                }
            }
            progress(records.progress());
        }
        let mut warnings = records.warnings();
        warnings.extend(player.warnings().iter().map(ToString::to_string));
        let mut lister = player.into_gs().into_backend();
        lister.end_upload();

        let ran_out = failure.is_none() && !lister.is_done();
        if ran_out && self.frames.first > frames.max(lister.last_frame).max(1) {
            let (wanted, last) = (self.frames.first, frames.max(lister.last_frame).max(1));
            return Err(subject.error(format!("there is no frame {wanted}: the last is {last}")));
        }
        if ran_out && self.draws.first > lister.position.draws.max(1) {
            let (wanted, last) = (self.draws.first, lister.position.draws);
            return Err(subject.error(format!("there is no draw {wanted}: the last is {last}")));
        }
        Ok(Listed { bleeds: lister.bleeds.found, warnings, failure })
    }
}
