//! What the model draws of a scene if it has faults.

use std::borrow::Cow;
use std::sync::{Arc, LazyLock};

use faults::{Fault, Ground, Subject, Take};
use gs::display::Privileged;
use gs::{Memory, Picture, Profile, Rect};
use gs_dump::{Dump, Record};
use program::Program;
use trial::Trial;

/// What memory holds before a scene of the suite.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Start {
    /// The suite's noise.
    Given,
    /// Zeros, as when the emulator is sent the packets alone.
    Zeros,
}

/// A scene, ready to be drawn with any faults.
pub(crate) struct Simulator<'a> {
    subject: Subject<'a>,
    ground: Arc<Ground>,
    view: View<'a>,
}

/// Where the picture is found.
enum View<'a> {
    Program(&'a Program),
    Screen(Box<Privileged>),
}

impl<'a> Simulator<'a> {
    /// `None` for a dump that cannot be read.
    pub(crate) fn new(trial: &'a Trial, start: Start) -> Option<Self> {
        static NOISE: LazyLock<Arc<Ground>> =
            LazyLock::new(|| Ground::new(Cow::Borrowed(suite::unused_memory())));
        static ZEROS: LazyLock<Arc<Ground>> = LazyLock::new(|| Ground::new(Cow::default()));
        let Some(program) = trial.program() else {
            return Some(Self::of_dump(Dump::read(gs_dump::open(trial.path()?).ok()?).ok()?));
        };
        let is_noisy =
            start == Start::Given && std::ptr::eq(trial.memory(), suite::unused_memory());
        Some(Self::on(program, Arc::clone(if is_noisy { &NOISE } else { &ZEROS })))
    }

    pub(crate) fn of_program(program: &'a Program, memory: &Memory) -> Self {
        Self::on(program, Ground::new(Cow::Owned(memory.clone())))
    }

    fn on(program: &'a Program, ground: Arc<Ground>) -> Self {
        let subject = Subject::of_packet(program.packet.as_bytes());
        Self { subject, ground, view: View::Program(program) }
    }

    /// A dump's picture is what its last vsync shows.
    fn of_dump(dump: Dump) -> Self {
        let last_vsync = dump.records.iter().rposition(|record| *record == Record::Vsync);
        let records = &dump.records[..last_vsync.unwrap_or(dump.records.len())];
        let screen = records.iter().rev().find_map(|record| match record {
            Record::Registers(changed) => Some(*changed),
            _ => None,
        });
        Self {
            subject: Subject::of_records(&dump.start.state, records),
            view: View::Screen(screen.unwrap_or(dump.start.privileged).into()),
            ground: Ground::new(Cow::Owned(dump.start.memory)),
        }
    }

    pub(crate) fn is_touched_by(&self, fault: Fault) -> bool {
        self.subject.is_touched_by(fault, &self.ground)
    }

    pub(crate) fn work(&self, window: Option<Rect>) -> u64 {
        self.subject.work(window, &self.ground)
    }

    /// The picture, or the part of it in the take's window. It is empty if there is none, as when
    /// a misread packet asks for endless work.
    pub(crate) fn draw(&self, take: Take<'_>) -> Picture {
        let read = |memory: &Memory| {
            let whole = match (&self.view, take.window) {
                (View::Program(program), Some(window)) if program.screen.is_none() => {
                    return memory.picture(program.frame, window).opaque();
                }
                (View::Program(program), _) => program.picture(memory),
                (View::Screen(screen), _) => screen.picture(memory).unwrap_or_default().opaque(),
            };
            match take.window {
                Some(window) => crop(&whole, window),
                None => whole,
            }
        };
        self.subject.draw(take, &self.ground, read).unwrap_or_default()
    }
}

/// The part of `picture` in `window`, or an empty one if that reaches past it.
pub(crate) fn crop(picture: &Picture, window: Rect) -> Picture {
    if window.columns().end > picture.width() || window.rows().end > picture.height() {
        return Picture::default();
    }
    Picture::from_fn(window.width, window.height, |x, y| picture.pixel(window.x + x, window.y + y))
}

/// One picture of a scene. A dump is not simulated.
pub(crate) fn simulate(trial: &Trial, faults: &[Fault], profile: Profile) -> Option<Picture> {
    trial.program()?;
    Some(Simulator::new(trial, Start::Given)?.draw(Take { faults, profile, ..Take::default() }))
}
