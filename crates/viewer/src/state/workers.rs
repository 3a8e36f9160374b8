//! The lanes, and what each of them works out.

use gs::{Backend, Memory, Picture};
use gs_soft::{Clut, Soft};
use harness::faults::{self, Fault};
use harness::inspect::{History, Pixel};
use harness::{BackendChoice, Engine};

use super::document::{self, Document, Opened, Press, Recipe, Request};
use super::surface::Surface;
use crate::lane::{Lane, Same, Wake};
use crate::tape::{Cursor, Deck};

/// A moment of a document, and the surface to look at.
#[derive(Clone, PartialEq)]
pub(crate) struct Moment {
    pub(crate) document: Same<Document>,
    pub(crate) cursor: Cursor,
    pub(crate) surface: Surface,
}

/// The software model at a moment.
pub(crate) struct Snapshot {
    pub(crate) moment: Moment,
    pub(crate) memory: Memory,
    pub(crate) clut: Clut,
    pub(crate) picture: Same<Picture>,
}

/// A pixel to trace to the end of a frame.
#[derive(Clone, PartialEq)]
pub(super) struct Trace {
    pub(super) document: Same<Document>,
    pub(super) frame: usize,
    pub(super) pixel: Pixel,
}

/// A picture, or why there is none.
pub(crate) type Drawn = Result<Same<Picture>, String>;

pub(super) struct Workers {
    pub(super) opener: Lane<Request, Result<Opened, String>>,
    pub(super) press: Lane<Recipe, Result<Document, String>>,
    /// For the picture.
    pub(super) stepper: Lane<Moment, Same<Snapshot>>,
    /// For the other panes, when they show a moment from a pixel's history.
    pub(super) inspector: Lane<Moment, Same<Snapshot>>,
    pub(super) gpu: Lane<Moment, Drawn>,
    pub(super) faults: Lane<(Same<Document>, Vec<Fault>), Drawn>,
    pub(super) tracer: Lane<Trace, (Trace, History)>,
}

impl Workers {
    pub(super) fn new(wake: &Wake) -> Self {
        let mut press = Press::default();
        Self {
            opener: Lane::new(wake, |request, _| Some(document::open(&request))),
            press: Lane::new(wake, move |recipe, job| press.make(recipe, job).transpose()),
            stepper: software(wake),
            inspector: software(wake),
            gpu: gpu(wake),
            faults: Lane::new(wake, |(document, faults): (Same<Document>, Vec<Fault>), _| {
                Some(faulty(&document, &faults))
            }),
            tracer: Lane::new(wake, |trace: Trace, job| {
                let history = trace.document.tape.trace(trace.pixel, trace.frame, job)?;
                Some((trace, history))
            }),
        }
    }

    /// How many answers have been taken in.
    pub(super) fn heard(&self) -> u64 {
        let Self { opener, press, stepper, inspector, gpu, faults, tracer } = self;
        let drawn = stepper.heard + inspector.heard + gpu.heard + faults.heard;
        opener.heard + press.heard + drawn + tracer.heard
    }

    pub(super) fn are_busy(&self) -> bool {
        let Self { opener, press, stepper, inspector, gpu, faults, tracer } = self;
        let loading = opener.is_busy() || press.is_busy();
        let drawing = stepper.is_busy() || inspector.is_busy() || gpu.is_busy();
        loading || drawing || faults.is_busy() || tracer.is_busy()
    }
}

/// A deck, and the document that is in it.
struct Loaded<B>(Deck<B>, Option<Same<Document>>);

impl<B: Backend> Loaded<B> {
    fn seek(&mut self, moment: &Moment, own_from: usize) -> &mut B {
        if self.1.replace(moment.document.clone()).as_ref() != Some(&moment.document) {
            self.0.eject();
        }
        self.0.seek(&moment.document.tape, moment.cursor, own_from);
        &mut self.0.backend
    }
}

fn software(wake: &Wake) -> Lane<Moment, Same<Snapshot>> {
    let mut loaded = Loaded(Deck::new(Soft::new()), None);
    Lane::new(wake, move |moment: Moment, _| {
        let soft = loaded.seek(&moment, usize::MAX);
        let memory = soft.memory().ok()?.clone();
        let picture = Same::new(moment.surface.picture(&memory));
        Some(Same::new(Snapshot { moment, memory, clut: soft.clut().clone(), picture }))
    })
}

/// The GPU draws this frame and the one before, which a game may be displaying. It takes the
/// earlier ones from the software model.
fn gpu(wake: &Wake) -> Lane<Moment, Drawn> {
    let mut loaded = None;
    let mut draw = move |moment: Moment| {
        let open = || Engine::new(BackendChoice::Wgpu).map(|gpu| Loaded(Deck::new(gpu), None));
        let loaded = loaded.get_or_insert_with(open).as_mut().map_err(|why| why.to_string())?;
        let tape = &moment.document.tape;
        let frame = tape.after(moment.cursor.events).frame.saturating_sub(1);
        let memory = loaded.seek(&moment, tape.frames[frame].events.start).memory();
        Ok(Same::new(moment.surface.picture(memory.map_err(|error| error.to_string())?)))
    };
    Lane::new(wake, move |moment, _| Some(draw(moment)))
}

fn faulty(document: &Document, chosen: &[Fault]) -> Drawn {
    let program = document.subject.program().ok_or("Faults apply to scenes, not to dumps.")?;
    let (start, _) = document.subject.records().map_err(|error| error.to_string())?;
    let memory =
        faults::run(chosen, document.recipe.profile, start.memory, program.packet.as_bytes());
    let memory = memory.map_err(|error| error.to_string())?;
    Ok(Same::new(Surface::Screen(program.display()).picture(&memory)))
}
