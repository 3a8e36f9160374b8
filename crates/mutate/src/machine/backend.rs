//! The plain path, with mutated draws and transfers.

use std::rc::Rc;

use gs::{Backend, BackendError, Block, Buffer, Command, Draw, DrawState, LocalCopy, Location};
use gs::{Memory, Rect, Upload};
use gs_soft::{Clut, Plain};

use super::output::Output;
use super::stages::{MutatedStages, Shaded, coordinates};
use super::{Changes, slots};
use crate::catalogue::Rule::*;
use crate::catalogue::{Change, User};

pub(super) struct Mutated {
    changes: Rc<Changes>,
    pub(super) memory: Option<Memory>,
    pub(super) written: Vec<Block>,
    clut: Clut,
    /// The last draw's state as it should have been, and as it was used.
    last: Option<(DrawState, DrawState)>,
}

impl Mutated {
    pub(super) fn new(changes: Rc<Changes>, memory: Option<Memory>) -> Self {
        Self { changes, memory, written: Vec::new(), clut: Clut::default(), last: None }
    }

    fn mutate_state(&mut self, right: DrawState) -> DrawState {
        let used =
            self.changes.list.iter().fold(right, |state, change| match (*change, self.last) {
                (Change::Pair(lost, condition, value), _)
                    if slots::read(right, condition) == value =>
                {
                    slots::with(state, lost, lost.neutral())
                }
                (Change::Stale(field), Some((before, used)))
                    if slots::with(before, field, 0) == slots::with(right, field, 0) =>
                {
                    slots::with(state, field, slots::read(used, field))
                }
                (Change::Coordinate(User::Texture, psm, ..), _) => {
                    self.changes.note(state.prim.tme() && state.tex0.psm() == psm);
                    state
                }
                _ => state,
            });
        self.changes.note(used != right);
        self.last = Some((right, used));
        used
    }

    fn draw(&mut self, draw: &Draw<'_>) {
        let mut state = self.mutate_state(*draw.state);
        let Some(reach) = state.reach(draw.vertices).filter(|_| self.memory.is_some()) else {
            return;
        };
        self.mark(state.frame.buffer(), reach);
        self.mark(state.depth_buffer(), reach);
        super::primitives::mutate_attributes(&self.changes, &mut state);
        if !Output::is_needed(&self.changes, &state) {
            self.carry_out(&Command::Draw(Draw::new(&state, draw.vertices)));
            return;
        }
        let shading = Output::shading_only(state);
        for vertices in draw.primitives() {
            let shaded = self.carry_out(&Command::Draw(Draw::new(&shading, vertices)));
            if let Some(memory) = &mut self.memory {
                Output { changes: &self.changes, state: &state, memory }.write(shaded);
            }
        }
    }

    fn carry_out(&mut self, command: &Command<'_>) -> Shaded {
        let shaded = Default::default();
        if let Some(memory) = self.memory.take() {
            let stages = MutatedStages { changes: &self.changes, shaded: &shaded };
            let mut plain = Plain::resume(stages, memory, self.clut.clone());
            plain.execute(command);
            self.clut = plain.clut().clone();
            self.memory = Some(plain.into_memory());
        }
        shaded.into_inner()
    }

    fn upload(&mut self, upload: &Upload<'_>) {
        let (changes, buffer) = (&*self.changes, upload.buffer);
        let is_mine = |change: &Change| matches!(*change, Change::Coordinate(User::Upload, psm, ..) if psm == buffer.psm);
        changes.note(changes.list.iter().any(is_mine));
        let Some(memory) = &mut self.memory else { return };
        for ((x, y), value) in upload.pixels() {
            let (x, y) = coordinates(changes, User::Upload, buffer.psm, (x, y));
            let at = buffer.locate(x, y);
            store(
                memory,
                at,
                value,
                changes.has(UploadClearsWord) && buffer.psm.storage_bits() == 32,
            );
            if self.written.last() != Some(&at.block()) {
                self.written.push(at.block());
            }
        }
    }

    fn copy(&mut self, mut copy: LocalCopy) {
        let (changes, psm) = (self.changes.clone(), copy.destination.psm);
        if changes.acts(Change::NoCopy(psm)) || self.memory.is_none() {
            return;
        }
        self.mark(copy.destination, copy.to);
        let clears = changes.has(CopyClearsWord) && psm.storage_bits() == 32;
        let in_turn = [CopyPixelByPixel, CopyAlwaysDown, CopyAlwaysRight];
        copy.bottom_up &= !changes.has(CopyAlwaysDown);
        copy.right_to_left &= !changes.has(CopyAlwaysRight);
        match &mut self.memory {
            Some(memory) if clears || in_turn.into_iter().any(|rule| changes.has(rule)) => {
                for (from, to) in copy.pixels() {
                    let value = memory.read(copy.source.locate(from.0, from.1));
                    store(memory, copy.destination.locate(to.0, to.1), value, clears);
                }
            }
            _ => _ = self.carry_out(&Command::Copy(copy)),
        }
    }

    /// No block is smaller than 8x8.
    fn mark(&mut self, buffer: Buffer, area: Rect) {
        // The list stays short however long a dump is.
        if self.written.len() > 16 * Block::COUNT {
            self.written.sort_unstable();
            self.written.dedup();
        }
        for y in (area.y & !7..area.rows().end).step_by(8) {
            let columns = (area.x & !7..area.columns().end).step_by(8);
            self.written.extend(columns.map(|x| buffer.block(x % 2048, y % 2048)));
        }
    }
}

fn store(memory: &mut Memory, at: Location, value: u32, clears_word: bool) {
    if clears_word {
        memory.words_mut()[at.word()] = 0;
    }
    memory.write(at, value);
}

impl Backend for Mutated {
    fn load(&mut self, memory: &Memory) {
        self.memory.get_or_insert_default().clone_from(memory);
        (self.clut, self.last) = Default::default();
    }

    fn execute(&mut self, command: &Command<'_>) {
        match command {
            Command::Draw(draw) => self.draw(draw),
            Command::Upload(upload) => self.upload(upload),
            Command::Copy(copy) => self.copy(*copy),
            _ => _ = self.carry_out(command),
        }
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        Ok(self.memory.as_ref().ok_or("this run draws nothing")?)
    }
}
