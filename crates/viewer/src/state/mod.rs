//! Everything that the viewer knows, with no window. The panes set the choices, and
//! [`State::update`] has the workers catch up with them.

mod document;
mod find;
mod opening;
mod pictures;
mod pixel;
mod save;
mod surface;
#[cfg(test)]
mod tests;
mod workers;

pub(crate) use document::{Content, Reference};
pub(crate) use pictures::Source;
pub(crate) use pixel::moment_of;
pub(crate) use save::Format;
pub(crate) use surface::Surface;
pub(crate) use workers::Snapshot;

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use harness::faults::Fault;
use harness::inspect::{History, Pixel};
use harness::scene::{Scene, Step, TextRun};

use crate::Options;
use crate::lane::{Same, Wake};
use crate::tape::{Cursor, Stride, Tape};
use document::{Document, Recipe, Request};
use find::Find;
use pictures::Comparison;
use workers::{Drawn, Moment, Trace, Workers};

const GREETING: &str = "Hello, GS!";

pub(crate) struct State {
    /// What to show. The document follows it.
    pub(crate) recipe: Recipe,
    pub(crate) source: Source,
    /// The two sources that the diff compares, once the user has chosen.
    pub(crate) pair: Option<[Source; 2]>,
    /// Whether the picture follows a draw to a buffer that is not on the screen.
    pub(crate) follow: bool,
    /// Whether the emulator's picture, if there is one, is shown beside the other.
    pub(crate) beside: bool,
    pub(crate) find: Find,
    /// Why the last file could not be opened or saved.
    pub(crate) error: Option<String>,
    /// Why the recipe gives no document.
    pub(crate) refusal: Option<String>,
    faults: Vec<Fault>,
    cursor: Cursor,
    pixel: Option<Pixel>,
    /// The moment from the pixel's history that the side panes show.
    focus: Option<Cursor>,
    /// A pixel has been picked, and its history should set the focus.
    focus_due: bool,

    /// The font and options that live text starts with.
    first_run: TextRun,
    /// These come from the command line, and apply to the first file only.
    forced: (Option<gs::Profile>, Option<PathBuf>),
    /// The command line has asked to start at a match, or at this draw.
    start: Option<Option<u64>>,
    waiting: VecDeque<Request>,
    /// The golden, and the content that it is for.
    golden: Option<(Content, Reference)>,
    actual: Reference,

    document: Option<Same<Document>>,
    snapshot: Option<Same<Snapshot>>,
    inspected: Option<Same<Snapshot>>,
    on_gpu: Option<Drawn>,
    faulty: Option<Drawn>,
    history: Option<(Trace, Same<History>)>,
    comparison: Option<Comparison>,
    workers: Workers,
}

impl State {
    pub(crate) fn new(options: Options, wake: &Wake) -> Self {
        let Options { subject, font, open, actual, profile, draw, texture, target } = options;
        let file = subject.as_ref().map(PathBuf::from).filter(|word| document::names_a_file(word));
        let text =
            subject.filter(|_| file.is_none()).map(|text| text.to_string_lossy().into_owned());
        let mut first_run = TextRun::new(text.unwrap_or_else(|| GREETING.to_owned()));
        (first_run.font, first_run.open) = (font.clone(), open);
        let content = Content::Scene(Box::new(Scene::text(first_run.clone())), None);
        let mut state = Self {
            recipe: Recipe { content, profile: profile.unwrap_or_default(), edition: 0 },
            source: Source::Software,
            pair: None,
            follow: true,
            beside: true,
            find: Find::new(texture, target),
            error: None,
            refusal: None,
            faults: Vec::new(),
            cursor: Cursor::default(),
            pixel: None,
            focus: None,
            focus_due: false,
            first_run,
            forced: if file.is_some() { (profile, font) } else { (None, None) },
            start: (draw.is_some() || texture.or(target).is_some()).then_some(draw),
            waiting: VecDeque::new(),
            golden: None,
            actual: Reference::default(),
            document: None,
            snapshot: None,
            inspected: None,
            on_gpu: None,
            faulty: None,
            history: None,
            comparison: None,
            workers: Workers::new(wake),
        };
        file.into_iter().for_each(|path| state.open(path));
        actual.into_iter().for_each(|path| state.request(path, true));
        state
    }

    /// Takes in the workers' answers, and asks them whatever the choices now call for. Returns
    /// whether there was an answer.
    pub(crate) fn update(&mut self) -> bool {
        let heard = self.workers.heard();
        if let Some(opened) = self.workers.opener.poll().filter(|_| !self.workers.opener.is_busy())
        {
            self.workers.opener.ask(None);
            self.waiting.pop_front();
            opened.map(|opened| self.adopt(opened)).unwrap_or_else(|why| self.error = Some(why));
        }
        self.workers.opener.ask(self.waiting.front().cloned());
        match self.workers.press.poll() {
            Some(Ok(document)) => self.show(document),
            Some(Err(why)) => self.refusal = Some(why),
            None => {}
        }
        if self.waiting.is_empty() {
            let on_show = self.document.as_ref().is_some_and(|shown| shown.recipe == self.recipe);
            self.refusal.take_if(|_| on_show);
            self.workers.press.ask((!on_show).then(|| self.recipe.clone()));
        }
        if let Some(document) = self.document.clone() {
            self.trace(&document);
            self.draw(&document);
            self.compare();
        }
        self.workers.heard() != heard
    }

    /// The runs of text that can be edited.
    pub(crate) fn runs(&mut self) -> impl Iterator<Item = &mut TextRun> {
        let steps = match &mut self.recipe.content {
            Content::Scene(scene, _) => scene.steps.as_mut_slice(),
            Content::Fixed(_) => &mut [],
        };
        steps
            .iter_mut()
            .filter_map(|step| if let Step::Text(run) = step { Some(run) } else { None })
    }

    fn show(&mut self, document: Document) {
        // Another profile or tint leaves the commands as they were, and the user where they were.
        let old = self.document.as_ref();
        let same_file = old.filter(|old| old.subject.path() == document.subject.path());
        let shape = |tape: &Tape| (tape.events.len(), tape.frames.len());
        if same_file.is_none_or(|old| shape(&old.tape) != shape(&document.tape)) {
            self.cursor = document.tape.end();
        }
        if same_file.is_none() {
            self.pixel = None;
        }
        self.cursor.primitive = None;
        self.focus_due = self.focus.take().is_some();
        self.refusal = None;
        self.document = Some(Same::new(document));
        self.start.take().into_iter().for_each(|draw| self.go_to_start(draw));
    }

    fn draw(&mut self, document: &Same<Document>) {
        let follow = self.follow;
        let moment = |cursor| {
            let surface = Surface::at(&document.tape, cursor, follow);
            Moment { document: document.clone(), cursor, surface }
        };
        let wants_gpu = self.needs(Source::Wgpu);
        let Workers { stepper, inspector, gpu, faults, .. } = &mut self.workers;
        stepper.ask(Some(moment(self.cursor)));
        inspector.ask(self.focus.map(moment));
        gpu.ask(wants_gpu.then(|| moment(self.cursor)));
        faults.ask((!self.faults.is_empty()).then(|| (document.clone(), self.faults.clone())));

        self.snapshot = stepper.poll().or(self.snapshot.take());
        self.inspected =
            inspector.poll().or(self.inspected.take()).filter(|_| self.focus.is_some());
        self.on_gpu = gpu.poll().or(self.on_gpu.take()).filter(|_| wants_gpu);
        self.faulty = faults.poll().or(self.faulty.take()).filter(|_| !self.faults.is_empty());
    }

    /// Whether an answer is still to come.
    pub(crate) fn is_busy(&self) -> bool {
        !self.waiting.is_empty() || self.workers.are_busy()
    }

    /// How much of a dump has been read, while one loads.
    pub(crate) fn loading(&self) -> Option<f32> {
        let dump = matches!(&self.recipe.content, Content::Fixed(s) if s.program().is_none());
        self.workers.press.progress().filter(|_| dump)
    }

    /// A driver may not survive the end of the process in the middle of its work.
    pub(crate) fn close(self) {
        self.workers.gpu.join();
    }

    /// The file or the built-in scene, unless this is live text.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.recipe.content.path()
    }

    pub(crate) fn document(&self) -> Option<Same<Document>> {
        self.document.clone()
    }

    pub(crate) fn cursor(&self) -> Cursor {
        self.cursor
    }

    pub(crate) fn go_to(&mut self, cursor: Cursor) {
        (self.cursor, self.focus, self.focus_due) = (cursor, None, false);
        self.find.note = None;
        // The other pictures are of the finished frame, so a step would seem to do nothing.
        if matches!(self.source, Source::Golden | Source::Emulator | Source::Faulty) {
            self.source = Source::Software;
        }
    }

    pub(crate) fn step(&mut self, stride: Stride, forward: bool) {
        if let Some(document) = self.document() {
            self.go_to(document.tape.step(self.cursor, stride, forward));
        }
    }

    /// The software model at the cursor, or a little behind it.
    pub(crate) fn snapshot(&self) -> Option<Same<Snapshot>> {
        self.snapshot.clone()
    }

    /// What the side panes show: the model at the focus, or else at the cursor.
    pub(crate) fn inspected(&self) -> Option<Same<Snapshot>> {
        self.inspected.clone().or_else(|| self.snapshot())
    }

    pub(crate) fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// Switches a fault on or off, and shows the result.
    pub(crate) fn set_fault(&mut self, fault: Fault, on: bool) {
        self.faults.retain(|other| other.kind() != fault.kind());
        self.faults.extend(on.then_some(fault));
        self.pair = None;
        if self.source != Source::Diff {
            self.source = if self.faults.is_empty() { Source::Software } else { Source::Faulty };
        }
    }
}
