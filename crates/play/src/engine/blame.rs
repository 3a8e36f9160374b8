//! Finding the command and the pixel at which the backends part.

use gs::setup::Primitive;
use gs::{Backend, BackendError, Buffer, Command, Draw, Memory};
use gs_soft::Soft;
use gs_wgpu::Gpu;

use super::Disagreement;

type Result<T> = std::result::Result<T, BackendError>;

/// A moment at which the backends agreed.
#[derive(Debug)]
pub(super) struct Checkpoint {
    pub(super) soft: Soft,
    /// The vsyncs and draws before it.
    pub(super) frames: u64,
    pub(super) draws: u64,
}

impl Checkpoint {
    pub(super) fn start(soft: &Soft) -> Self {
        Self { soft: soft.clone(), frames: 0, draws: 0 }
    }
}

pub(super) fn agree(soft: &mut Soft, gpu: &mut Gpu) -> Result<bool> {
    Ok(soft.memory()? == gpu.memory()? && *soft.clut().halfwords() == gpu.clut()?)
}

pub(super) fn count_draws<'a>(commands: impl Iterator<Item = Command<'a>>) -> u64 {
    commands.filter(|command| matches!(command, Command::Draw(_))).count() as u64
}

/// Two backends that differ, to be played again from a checkpoint.
pub(super) struct Inquiry<'a> {
    checkpoint: &'a Checkpoint,
    soft: Soft,
    gpu: &'a mut Gpu,
}

impl<'a> Inquiry<'a> {
    pub(super) fn new(checkpoint: &'a Checkpoint, soft: Soft, gpu: &'a mut Gpu) -> Self {
        Self { checkpoint, soft, gpu }
    }

    /// Says which of the `commands` since the checkpoint is the first after which they differ.
    pub(super) fn blame(mut self, commands: &[Command<'_>]) -> Result<Disagreement> {
        let frame = self.checkpoint.frames + 1;
        let as_found = self.describe_difference(None)?;
        self.rewind(&[])?;
        let index = match self.step_through(commands.iter().copied())? {
            Some(index) => Some(index),
            None => self.bisect(commands)?,
        };
        let Some(index) = index else {
            let unsteady = "they agree when it is played again, so the adapter is unsteady";
            return Ok(Disagreement(format!("frame {frame}: {as_found}; {unsteady}")));
        };

        let draws = self.checkpoint.draws + count_draws(commands[..index].iter().copied());
        let mut culprit = name(&commands[index], draws);
        let mut difference = self.describe_difference(Some(&commands[index]))?;
        if let Command::Draw(draw) = commands[index] {
            let primitives: Vec<_> =
                draw.primitives().map(|one| Command::Draw(Draw::new(draw.state, one))).collect();
            self.rewind(&commands[..index])?;
            if let Some(index) = self.step_through(primitives.iter().copied())? {
                culprit += &format!(", primitive {}", index + 1);
                difference = self.describe_difference(Some(&primitives[index]))?;
            }
        }
        Ok(Disagreement(format!("frame {frame}, {culprit}: {difference}")))
    }

    /// Goes back to the checkpoint, and plays `commands`.
    fn rewind(&mut self, commands: &[Command<'_>]) -> Result<()> {
        self.soft.clone_from(&self.checkpoint.soft);
        let clut = *self.soft.clut().halfwords();
        self.gpu.resume(self.soft.memory()?, &clut);
        commands.iter().for_each(|command| self.execute(command));
        Ok(())
    }

    fn execute(&mut self, command: &Command<'_>) {
        self.soft.execute(command);
        self.gpu.execute(command);
    }

    /// Plays commands one at a time until the backends differ in a page that was written.
    fn step_through<'c>(
        &mut self,
        commands: impl Iterator<Item = Command<'c>>,
    ) -> Result<Option<usize>> {
        for (index, command) in commands.enumerate() {
            self.execute(&command);
            if !agree(&mut self.soft, self.gpu)? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// Stepping hides a stray write, and a fault in how commands share a dispatch. This finds a
    /// command that brings one on, and leaves the backends just after it.
    fn bisect(&mut self, commands: &[Command<'_>]) -> Result<Option<usize>> {
        let mut differ_after = |count: usize| -> Result<bool> {
            self.rewind(&commands[..count])?;
            self.gpu.whole_memory()?;
            Ok(!agree(&mut self.soft, self.gpu)?)
        };
        let (mut good, mut bad) = (0, commands.len());
        while bad - good > 1 {
            let middle = good.midpoint(bad);
            *(if differ_after(middle)? { &mut bad } else { &mut good }) = middle;
        }
        Ok(differ_after(bad)?.then_some(good))
    }

    /// The first pixel of `command` that differs or, failing that, the first word or halfword.
    fn describe_difference(&mut self, command: Option<&Command<'_>>) -> Result<String> {
        let cluts = (*self.soft.clut().halfwords(), self.gpu.clut()?);
        let (soft, gpu) = (self.soft.memory()?, self.gpu.memory()?);
        if let Some(pixel) = command.and_then(|command| describe_pixel(command, soft, gpu)) {
            return Ok(pixel);
        }
        Ok(
            match (
                first_difference(soft.words(), gpu.words()),
                first_difference(&cluts.0, &cluts.1),
            ) {
                (Some((word, soft, gpu)), _) => {
                    format!("the word at byte {:#x} {}", word * 4, values(soft, gpu, 32))
                }
                (_, Some((slot, soft, gpu))) => {
                    format!("halfword {slot} of the CLUT buffer {}", values(soft, gpu, 16))
                }
                _ => "memory differed".into(),
            },
        )
    }
}

/// Draws count from 1, and other commands are placed between them.
fn name(command: &Command<'_>, draws_before: u64) -> String {
    let kind = match command {
        Command::Draw(_) => return format!("draw {}", draws_before + 1),
        Command::Upload(_) => "an upload",
        Command::Copy(_) => "a local copy",
        Command::LoadClut(_) => "a CLUT load",
        _ => "a command",
    };
    match draws_before {
        0 => format!("{kind} before the first draw"),
        _ => format!("{kind} after draw {draws_before}"),
    }
}

fn describe_pixel(command: &Command<'_>, soft: &Memory, gpu: &Memory) -> Option<String> {
    let check = |role: &str, buffer: Buffer, (x, y): (u32, u32)| {
        let at = buffer.locate(x, y);
        (soft.read(at) != gpu.read(at)).then(|| {
            let values = values(soft.read(at), gpu.read(at), buffer.psm.bits());
            format!("pixel ({x}, {y}) of the {} {role} {values} ({at})", buffer.psm)
        })
    };
    match command {
        Command::Upload(upload) => {
            upload.pixels().find_map(|(at, _)| check("buffer", upload.buffer, at))
        }
        Command::Copy(copy) => {
            copy.pixels().find_map(|(_, at)| check("buffer", copy.destination, at))
        }
        Command::Draw(draw) => {
            let (frame, depth) = (draw.state.frame.buffer(), draw.state.depth_buffer());
            let in_depth = |at| check("Z buffer", depth, at).filter(|_| draw.state.writes_depth());
            let primitives = draw.primitives().filter_map(|one| Primitive::new(draw.state, one));
            let pixels =
                |one: Primitive| one.bounds.pixels().filter(move |&(x, y)| one.covers(x, y));
            primitives
                .flat_map(pixels)
                .find_map(|at| check("frame", frame, at).or_else(|| in_depth(at)))
        }
        _ => None,
    }
}

fn first_difference<T: Copy + PartialEq + Into<u32>>(
    soft: &[T],
    gpu: &[T],
) -> Option<(usize, u32, u32)> {
    let index = std::iter::zip(soft, gpu).position(|(soft, gpu)| soft != gpu)?;
    Some((index, soft[index].into(), gpu[index].into()))
}

fn values(soft: u32, gpu: u32, bits: u32) -> String {
    let width = 2 + bits as usize / 4;
    format!("is {soft:#0width$x} on soft and {gpu:#0width$x} on wgpu")
}
