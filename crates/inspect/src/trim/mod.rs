//! Cuts a dump down to some of its frames or draws.
//!
//! What comes before them is drawn by the model, and becomes the new dump's saved state. The packets
//! that are kept are copied, so that an emulator still meets what the game sent.

mod options;
mod plan;
mod prologue;
mod scout;
mod splice;

use std::io::{self, Write};
use std::path::Path;

use files::{Error, Output};
use gs::gif::Gif;
use gs::reg::Cld;
use gs::{Backend, BackendError, ClutLoad, Command, Memory, Packet};
use gs_dump::{Packer, Player, Record, Start, Writer};
use gs_soft::Soft;

use crate::Subject;
pub use options::{Trim, Trimmed};
use plan::{Cut, Plan};
use prologue::Moment;
use scout::Scout;
use splice::Splice;

impl Trim {
    /// Reads `subject` twice, and writes the part to `path`, compressed if that ends in `.zst`.
    /// `progress` is told fractions from 0 to 1.
    pub fn run(
        &self,
        subject: &Subject,
        path: &Path,
        mut progress: impl FnMut(f64),
    ) -> Result<Trimmed, Error> {
        let mut roles = files::Roles::new();
        for input in subject.inputs() {
            roles.input(input, format!("the input {}", input.display()));
        }
        roles.output(path, "the shorter dump").check()?;
        let mut output = Packer::for_name(Output::create(path)?, path)?;
        let trimmed = self.write(subject, &mut output, path, &mut progress)?;
        output.finish().map_err(|error| Error::io(path, "write", &error))?.commit()?;
        Ok(trimmed)
    }

    fn write(
        &self,
        subject: &Subject,
        output: &mut dyn Write,
        path: &Path,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Trimmed, Error> {
        let profile = self.profile.unwrap_or(subject.profile());
        let mut plan = Plan::new(self, subject, profile, &mut |done| progress(done / 5.0))?;
        let (mut start, mut records) = subject.records()?;
        let mut scout = Scout::new(&start, profile);
        // The rest of a record that the first cut goes through.
        let mut rest = None;

        let mut prologue = Packet::new();
        let mut splice = Splice::new(&start.state.gif);
        if plan.start != Cut::Frames(0) {
            let mut player = Player::new(Lead::default(), profile, &start);
            while !scout.has_reached(plan.start) {
                let Some(mut record) = records.next().transpose()? else { break };
                rest = scout.advance(&mut record, plan.start).map_err(|e| subject.error(e))?;
                player.play(&record).map_err(|error| subject.error(error))?;
                progress(0.2 + 0.8 * records.progress());
            }
            let unmodelled = player.warnings().into_iter();
            plan.kept.warnings.extend(unmodelled.map(|it| format!("before the cut, {it}")));
            prologue = save(player, &mut start).map_err(|error| subject.error(error))?;
            splice = Splice::new(&start.state.gif);
        }
        start.state.gif = Gif::default();

        let failed = |error: io::Error| Error::io(path, "write", &error);
        let mut writer = Writer::resume(output, &start, records.video()).map_err(failed)?;
        writer.transfer(prologue.as_bytes()).map_err(failed)?;
        let mid_frame = matches!(plan.end, Cut::Primitives(_));
        while !scout.has_reached(plan.end) {
            let Some(mut record) = rest.take().map(Ok).or_else(|| records.next()).transpose()?
            else {
                break;
            };
            scout.advance(&mut record, plan.end).map_err(|error| subject.error(error))?;
            if let Record::Transfer(path, data) = record {
                let is_last = mid_frame && scout.has_reached(plan.end);
                record = Record::Transfer(path, splice.mend(path, data, is_last));
            }
            writer.record(&record, records.video()).map_err(failed)?;
            progress(0.2 + 0.8 * records.progress());
        }
        if mid_frame {
            let (screen, video) = &plan.screen;
            writer.record(&Record::Registers(*screen), video).map_err(failed)?;
            writer.record(&Record::Vsync, video).map_err(failed)?;
        }
        Ok(plan.kept)
    }
}

/// Makes `start` the state that `player` has reached. Returns the packet that completes it.
fn save(mut player: Player<Lead>, start: &mut Start) -> Result<Packet, BackendError> {
    start.privileged = *player.privileged();
    start.memory = player.gs().memory()?.clone();
    let front = player.gs().snapshot();
    let Lead { soft, load } = player.into_gs().into_backend();
    let moment = Moment { front: &front, memory: &start.memory, clut: soft.clut(), load };
    let prologue = moment.prologue()?;
    start.state = front.state;
    start.state.upload = None;
    // Loading a dump applies its TEX0, which would load a palette from memory as it is now.
    for context in &mut start.state.registers.contexts {
        context.tex0 = context.tex0.with_cld(Cld::Keep);
    }
    Ok(prologue)
}

/// Draws the part that leads up to the cut.
#[derive(Default)]
struct Lead {
    soft: Soft,
    /// The latest load of the CLUT buffer.
    load: Option<ClutLoad>,
}

impl Backend for Lead {
    fn load(&mut self, memory: &Memory) {
        self.soft.load(memory);
    }

    fn execute(&mut self, command: &Command<'_>) {
        if let Command::LoadClut(load) = command {
            self.load = Some(*load);
        }
        self.soft.execute(command);
    }

    fn end_frame(&mut self) {
        self.soft.end_frame();
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        self.soft.memory()
    }
}
