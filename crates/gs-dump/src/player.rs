//! Playing records on a GS.

use gs::display::Privileged;
use gs::{Backend, BackendError, Gs, Picture, Profile, Warning};

use crate::{Error, Record, Start};

/// A GS and its display, driven by a dump.
#[derive(Clone, Debug)]
pub struct Player<B> {
    gs: Gs<B>,
    privileged: Privileged,
    display_warnings: Vec<Warning>,
    played: u64,
}

impl<B: Backend> Player<B> {
    /// Loads `start` into a backend.
    pub fn new(backend: B, profile: Profile, start: &Start) -> Self {
        let mut gs = Gs::with_profile(backend, profile);
        gs.restore(&start.state, &start.memory);
        Self { gs, privileged: start.privileged, display_warnings: Vec::new(), played: 0 }
    }

    /// Plays the next record.
    pub fn play(&mut self, record: &Record) -> Result<(), Error> {
        self.played += 1;
        match record {
            Record::Transfer(path, data) => {
                let refused = |cause| Error::Refused { packet: self.played, cause };
                self.gs.transfer(*path, data).map_err(refused)?;
            }
            Record::Vsync => {
                self.gs.vsync();
                let mut warnings = self.privileged.warnings();
                warnings.retain(|warning| !self.display_warnings.contains(warning));
                self.display_warnings.extend(warnings);
            }
            // A download changes nothing in the GS, and a dump has no host to take it.
            Record::ReadFifo(_) => {}
            Record::Registers(privileged) => self.privileged = *privileged,
        }
        Ok(())
    }

    /// What the screen would show now. `None` if both read circuits are off.
    pub fn picture(&mut self) -> Result<Option<Picture>, BackendError> {
        Ok(self.privileged.picture(self.gs.memory()?))
    }

    /// The display registers.
    pub fn privileged(&self) -> &Privileged {
        &self.privileged
    }

    /// The GS, for its memory and its backend.
    pub fn gs(&mut self) -> &mut Gs<B> {
        &mut self.gs
    }

    /// Ends the replay, and returns the GS.
    pub fn into_gs(self) -> Gs<B> {
        self.gs
    }

    /// What the dump has asked for that is not modelled, each kind once.
    pub fn warnings(&self) -> Vec<Warning> {
        [self.gs.warnings(), &self.display_warnings].concat()
    }
}
