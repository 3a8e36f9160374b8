//! A dump as a few scripts that each stand alone, so that a large one fits in memory.

use std::sync::Arc;

use experiment::{Specimen, View, live_loads};
use files::Error;
use gs::display::Privileged;
use gs::{Buffer, Profile, Rect};
use gs_dump::Record;
use inspect::{Records, Subject};
use program::script::{Decoder, Op, Step, Work};

/// A part ends at the first vsync after this many bytes of GIF data, or inside a frame at twice that.
const PART_BYTES: usize = 12 << 20;

/// Some frames of a dump, from the memory that the model has where they begin.
pub(crate) struct Part {
    pub(crate) whole: Specimen,
    pub(crate) ends: Vec<End>,
    /// How many of the dump's primitives came before it.
    pub(crate) before: u64,
}

/// The end of a frame, or of a part that ends inside one.
#[derive(Clone, Copy)]
pub(crate) struct End {
    pub(crate) frame: u64,
    /// The part's steps so far.
    pub(crate) steps: usize,
    pub(crate) display: Privileged,
}

pub(crate) struct Parts<'a> {
    records: Records<'a>,
    decoder: Decoder,
    /// The part before, or what stands for it at the start.
    last: Specimen,
    profile: Profile,
    display: Privileged,
    frame: u64,
    before: u64,
    is_over: bool,
}

impl<'a> Parts<'a> {
    pub(crate) fn new(subject: &'a Subject, profile: Profile) -> Result<Self, Error> {
        let (start, records) = subject.records()?;
        // A scene sets what it needs, and an emulator may lack the rest.
        let decoder =
            if subject.program().is_some() { Decoder::default() } else { Decoder::resume(&start) };
        let view = View::onto(Buffer::default(), Rect::default());
        let last = Specimen::new(Default::default(), start.memory.into(), view);
        Ok(Self {
            records,
            decoder,
            last,
            profile,
            display: start.privileged,
            frame: 1,
            before: 0,
            is_over: false,
        })
    }

    pub(crate) fn warnings(&self) -> Vec<String> {
        self.records.warnings()
    }

    pub(crate) fn next(&mut self) -> Result<Option<Part>, Error> {
        if self.is_over {
            return Ok(None);
        }
        // Each end is first noted as a place among the ops.
        let (mut ends, mut bytes, mut is_open) = (Vec::new(), 0, self.frame == 1);
        while bytes < if is_open { 2 * PART_BYTES } else { PART_BYTES } {
            match self.records.next().transpose()? {
                Some(Record::Transfer(path, data)) => {
                    self.decoder.feed(path, &data);
                    (bytes, is_open) = (bytes + data.len(), true);
                }
                Some(Record::Registers(display)) => self.display = display,
                Some(Record::Vsync) => {
                    self.decoder.script.ops.push(Op::Vsync);
                    ends.push(self.end());
                    (self.frame, is_open) = (self.frame + 1, false);
                }
                Some(_) => {}
                None => {
                    self.is_over = true;
                    break;
                }
            }
        }
        ends.extend(is_open.then(|| self.end()));
        let mut script = std::mem::take(&mut self.decoder.script);
        let mut steps = script.steps();
        let before = self.before;
        if !self.is_over {
            // An upload that the cut may have caught half sent is left whole to the next part.
            let is_cut = is_open && steps.last().is_some_and(|step| step.work == Work::Upload);
            let done = steps.len() - usize::from(is_cut);
            let loads = live_loads(&script, done);
            self.decoder.script =
                script.keep_for_later(|step| step >= done || loads.contains(&step));
            self.decoder.script.ops.retain(|op| *op != Op::Vsync);
            if let Some(upload) = steps.pop_if(|_| is_cut) {
                script.ops.truncate(upload.at());
            }
            self.before += primitives(&steps);
        }
        ends.iter_mut()
            .for_each(|end| end.steps = steps.partition_point(|step| step.at() < end.steps));
        let memory = Arc::new(self.last.memory_after(self.profile));
        self.last = Specimen::new(script, memory, self.last.view);
        Ok(Some(Part { whole: self.last.clone(), ends, before }))
    }

    fn end(&self) -> End {
        End { frame: self.frame, steps: self.decoder.script.ops.len(), display: self.display }
    }
}

pub(crate) fn primitives(steps: &[Step]) -> u64 {
    steps.iter().filter(|step| step.work == Work::Primitive).count() as u64
}
