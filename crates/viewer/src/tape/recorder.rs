//! Making a tape: the dump is played once, on the software model.

use gs::{Backend, BackendError, Command, Memory, Profile, Rect};
use gs_dump::{Player, Record};
use gs_soft::Soft;
use harness::inspect::{Position, Subject};

use super::{Body, Checkpoints, Event, Frame, LIMITS, Limits, Tape};
use crate::lane::Job;

/// Setting up a primitive or a command costs about as much as this many pixels.
const SET_UP: u64 = 64;

impl Tape {
    /// `Ok(None)` means that the job was cancelled. A dump that turns bad is kept up to there.
    pub(crate) fn record(
        subject: &Subject,
        profile: Profile,
        job: &Job,
    ) -> Result<Option<Self>, files::Error> {
        Self::record_within(subject, profile, job, LIMITS)
    }

    pub(super) fn record_within(
        subject: &Subject,
        profile: Profile,
        job: &Job,
        Limits { max_bytes, checkpoint_budget, first_interval }: Limits,
    ) -> Result<Option<Self>, files::Error> {
        let (start, mut records) = subject.records()?;
        let bytes = std::cell::Cell::new(0);
        let recorder = Recorder {
            soft: Soft::new(),
            position: Position::START,
            events: Vec::new(),
            checkpoints: Checkpoints::new(checkpoint_budget, first_interval),
            bytes: &bytes,
            max_bytes,
        };
        let mut player = Player::new(recorder, profile, &start);
        let (mut frames, mut warnings) = (Vec::new(), Vec::new());
        while let Some(record) = records.next() {
            let record = record.map_err(|error| error.cause().to_string());
            match record.and_then(|r| player.play(&r).map(|()| r).map_err(|e| e.to_string())) {
                Ok(Record::Vsync) => {
                    bytes.set(bytes.get() + size_of::<Frame>());
                    end_frame(&mut frames, &mut player);
                }
                Ok(_) => {}
                Err(cause) => warnings.push(format!("{cause}; the dump is shown up to there")),
            }
            if bytes.get() > max_bytes {
                let limit = max_bytes >> 20;
                warnings
                    .push(format!("only the start is shown: the limit is {limit} MiB of commands"));
            }
            if !job.report(records.progress()) {
                return Ok(None);
            }
            if !warnings.is_empty() {
                break;
            }
        }
        let recorded = player.gs().backend().events.len();
        if frames.last().is_none_or(|last: &Frame| last.events.end < recorded) {
            end_frame(&mut frames, &mut player);
        }
        warnings.extend(records.warnings());
        warnings.extend(player.warnings().iter().map(ToString::to_string));
        let Recorder { events, checkpoints, .. } = player.into_gs().into_backend();
        Ok(Some(Self { events, frames, warnings, checkpoints }))
    }
}

fn end_frame(frames: &mut Vec<Frame>, player: &mut Player<Recorder<'_>>) {
    let start = frames.last().map_or(0, |last| last.events.end);
    let events = start..player.gs().backend().events.len();
    frames.push(Frame { events, display: *player.privileged() });
}

struct Recorder<'a> {
    soft: Soft,
    position: Position,
    events: Vec<Event>,
    checkpoints: Checkpoints,
    /// Shared, since asking the GS for its backend would end the draw under way.
    bytes: &'a std::cell::Cell<usize>,
    max_bytes: usize,
}

impl Recorder<'_> {
    fn checkpoint(&mut self) {
        let clut = self.soft.clut().clone();
        let memory = self.soft.memory().expect("the software model cannot fail");
        self.checkpoints.take(self.position, clut, memory);
    }
}

impl Backend for Recorder<'_> {
    fn load(&mut self, memory: &Memory) {
        self.soft.load(memory);
        self.checkpoint();
    }

    fn execute(&mut self, command: &Command<'_>) {
        if self.bytes.get() > self.max_bytes {
            return;
        }
        let (body, bytes, work) = match *command {
            Command::Draw(draw) => {
                let pixels = |vertices| draw.state.reach(vertices).map_or(0, Rect::area) + SET_UP;
                let bytes = size_of_val(draw.state) + size_of_val(draw.vertices);
                let body = Body::Draw(Box::new(*draw.state), draw.vertices.into());
                (body, bytes, draw.primitives().map(pixels).sum())
            }
            Command::Upload(upload) => {
                let body = Body::Upload(upload.with_data(&[]), upload.data.into());
                (body, upload.data.len(), upload.count.into())
            }
            Command::Copy(copy) => (Body::Copy(copy), 0, copy.to.area()),
            Command::LoadClut(load) => (Body::LoadClut(load), 0, load.entries().into()),
            other => unimplemented!("{other:?} is newer than this version of the viewer"),
        };
        self.soft.execute(command);
        self.position.advance(command);
        self.events.push(Event { position: self.position, body });
        self.bytes.set(self.bytes.get() + size_of::<Event>() + bytes);
        if self.checkpoints.is_due(work + SET_UP) {
            self.checkpoint();
        }
    }

    fn end_frame(&mut self) {
        self.position.frame += 1;
        self.soft.end_frame();
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        self.soft.memory()
    }
}
