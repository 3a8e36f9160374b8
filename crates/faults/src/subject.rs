//! One program, made ready to be drawn with many sets of faults.

use std::borrow::Cow;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use gs::{Backend, BackendError, Command, Gs, Memory, Profile, Rect, State};
use gs_dump::Record;
use gs_soft::{Clut, Plain};

use crate::Fault;
use crate::flaw::Flaw;
use crate::flawed::{Flawed, affects};
use crate::pages::Pages;
use crate::traffic::Traffic;

const UNPOISONED: &str = "nothing panics while it holds the lock";

/// What memory holds before a program, and copies of it to draw on. Copying 4 MiB takes longer
/// than drawing a small scene, so a copy is mended and used again.
pub struct Ground {
    memory: Cow<'static, Memory>,
    spare: Mutex<Vec<Memory>>,
}

impl Ground {
    /// A ground that any number of subjects can share.
    pub fn new(memory: Cow<'static, Memory>) -> Arc<Self> {
        Arc::new(Self { memory, spare: Mutex::default() })
    }
}

/// How to draw a [`Subject`].
#[derive(Clone, Copy, Default)]
pub struct Take<'a> {
    /// The faults, in any order.
    pub faults: &'a [Fault],
    /// The profile of the GS that has them.
    pub profile: Profile,
    /// Draws skip every pixel of their frame but these.
    pub window: Option<Rect>,
    /// Once this is set, nothing more is drawn.
    pub stop: Option<&'a AtomicBool>,
}

/// A program to try faults on.
pub struct Subject<'a>(Traffic<'a>);

impl<'a> Subject<'a> {
    /// One packet, sent to an idle GS.
    pub fn of_packet(packet: &'a [u8]) -> Self {
        Self(Traffic::of_packet(packet))
    }

    /// The GIF data of a dump.
    pub fn of_records(start: &State, records: &[Record]) -> Self {
        Self(Traffic::of_records(start, records))
    }

    /// `false` if `fault` cannot change what the program does. Nothing is drawn to find out.
    pub fn is_touched_by(&self, fault: Fault, ground: &Ground) -> bool {
        let flaws = [fault.flaw()];
        let mut touched = self.0.rewritten(&flaws).is_some();
        if !touched {
            self.survey(ground, |command| touched |= affects(flaws[0].as_ref(), command));
        }
        touched
    }

    /// Roughly the work of drawing it within `window`, in pixels.
    pub fn work(&self, window: Option<Rect>, ground: &Ground) -> u64 {
        let most = window.map_or(u64::MAX, Rect::area);
        let mut work = self.0.bytes() as u64;
        self.survey(ground, |command| match command {
            Command::Draw(draw) => {
                let reaches = draw.primitives().filter_map(|at| draw.state.reach(at));
                work += reaches.map(|reach| reach.area().min(most)).sum::<u64>();
            }
            Command::Copy(copy) => work += copy.from.area(),
            _ => {}
        });
        work
    }

    /// Draws it on `ground`, and has `read` look at the memory that results.
    pub fn draw<T>(
        &self,
        take: Take<'_>,
        ground: &Ground,
        read: impl FnOnce(&Memory) -> T,
    ) -> Result<T, gs::Error> {
        let spare = ground.spare.lock().expect(UNPOISONED).pop();
        let memory = spare.unwrap_or_else(|| Memory::clone(&ground.memory));
        let mut written = Pages::new();
        let (mut memory, sent) = self.play(take, memory, &ground.memory, &mut written);
        let seen = sent.map(|()| read(&memory));
        written.restore(&mut memory, &ground.memory);
        ground.spare.lock().expect(UNPOISONED).push(memory);
        seen
    }

    /// Draws it on `memory`. A saved state is restored with `saved`, which must hold the same.
    pub(crate) fn play(
        &self,
        take: Take<'_>,
        memory: Memory,
        saved: &Memory,
        written: &mut Pages,
    ) -> (Memory, Result<(), gs::Error>) {
        let mut faults = take.faults.to_vec();
        faults.sort_by_key(|fault| fault.place());
        faults.dedup();
        let flaws: Vec<Box<dyn Flaw>> = faults.into_iter().map(Fault::flaw).collect();
        let rewritten = self.0.rewritten(&flaws);
        let stages = Flawed::new(flaws, take.window, take.stop, written);
        let mut gs = Gs::with_profile(Plain::resume(stages, memory, Clut::default()), take.profile);
        let sent = self.0.send(rewritten.as_deref(), &mut gs, saved);
        (gs.into_backend().into_memory(), sent)
    }

    /// Shows `see` each command that a correct GS would carry out.
    fn survey(&self, ground: &Ground, see: impl FnMut(&Command<'_>)) {
        struct Survey<'a, F>(F, &'a Memory);
        impl<F: FnMut(&Command<'_>)> Backend for Survey<'_, F> {
            fn load(&mut self, _: &Memory) {}

            fn execute(&mut self, command: &Command<'_>) {
                self.0(command);
            }

            fn memory(&mut self) -> Result<&Memory, BackendError> {
                Ok(self.1)
            }
        }
        let mut gs = Gs::new(Survey(see, &ground.memory));
        // A packet that is refused has still shown what it could.
        let _ = self.0.send(None, &mut gs, &ground.memory);
        gs.into_backend();
    }
}
