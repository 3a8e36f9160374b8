//! A front end that runs ahead, to find the quadword at which a cut falls.

use gs::gif::QUADWORD;
use gs::{Gs, Path, Profile};
use gs_dump::{Record, Start};

use super::plan::{Counter, Cut};

pub(super) struct Scout {
    gs: Gs<Counter>,
    frames: u64,
}

impl Scout {
    pub(super) fn new(start: &Start, profile: Profile) -> Self {
        let mut gs = Gs::with_profile(Counter::default(), profile);
        gs.restore(&start.state, &start.memory);
        Self { gs, frames: 0 }
    }

    pub(super) fn has_reached(&mut self, cut: Cut) -> bool {
        match cut {
            Cut::Frames(frames) => self.frames >= frames,
            Cut::Primitives(primitives) => self.gs.backend().0 >= primitives,
        }
    }

    /// Goes through `record`. If `cut` comes before its end, the rest is split off and returned.
    pub(super) fn advance(
        &mut self,
        record: &mut Record,
        cut: Cut,
    ) -> Result<Option<Record>, gs::Error> {
        self.frames += u64::from(*record == Record::Vsync);
        let Record::Transfer(path, data) = record else { return Ok(None) };
        let before = matches!(cut, Cut::Primitives(_)).then(|| self.gs.clone());
        self.gs.transfer(*path, data)?;
        let Some(before) = before.filter(|_| self.has_reached(cut)) else { return Ok(None) };
        self.gs = before;
        let length = self.step_to(cut, *path, data)?;
        Ok((length < data.len()).then(|| Record::Transfer(*path, data.split_off(length))))
    }

    fn step_to(&mut self, cut: Cut, path: Path, data: &[u8]) -> Result<usize, gs::Error> {
        let mut length = 0;
        while !self.has_reached(cut) && length < data.len() {
            self.gs.transfer(path, &data[length..][..QUADWORD])?;
            length += QUADWORD;
        }
        Ok(length)
    }
}
