//! A backend that draws with the fast path, and has the plain path narrate one pixel.

use std::collections::VecDeque;

use gs::reg::Scissor;
use gs::setup::Primitive;
use gs::{
    Backend, BackendError, Command, Draw, DrawState, LocalCopy, Memory, Rect, Upload, Vertex,
};
use gs_soft::{Hardware, Plain, Soft, Step};

use super::alias::aliases;
use super::narrate::{ClutOrigins, Story};
use super::{Entry, History, Pixel, Position};

/// A [`Backend`] that keeps the [`History`] of one pixel.
#[derive(Debug)]
pub struct Tracer {
    soft: Soft,
    position: Position,
    history: History,
    keep: usize,
    origins: ClutOrigins,
}

impl Tracer {
    /// Carries on from `soft`, which stands at `position`, and keeps the last `keep` entries.
    pub fn new(soft: Soft, position: Position, pixel: Pixel, keep: usize) -> Self {
        let history =
            History { pixel, start: position, omitted: 0, entries: VecDeque::new(), value: 0 };
        Self { soft, position, history, keep, origins: ClutOrigins::default() }
    }

    /// The history so far.
    pub fn finish(mut self) -> History {
        History { value: self.value(), ..self.history }
    }

    fn contents(&mut self) -> &Memory {
        self.soft.memory().expect("the software model cannot fail")
    }

    fn value(&mut self) -> u32 {
        let location = self.history.pixel.location();
        self.contents().read(location)
    }

    fn upload(&mut self, upload: &Upload<'_>) {
        let Upload { buffer, area, first, count, .. } = *upload;
        let index = |(x, y): (u32, u32)| (y - area.y) * area.width + (x - area.x);
        let (top, bottom) = (first / area.width, (first + count).div_ceil(area.width));
        let rows = Rect::new(area.x, area.y + top, area.width, bottom - top);
        let mut hits = aliases(buffer, rows, self.history.pixel.location());
        hits.retain(|&hit| (first..first + count).contains(&index(hit)));

        let mut story = Story::new(self.history.pixel);
        for &hit in &hits {
            let value = buffer.psm.unpack(upload.data, (index(hit) - first) as usize);
            story.upload(upload, hit, index(hit), value);
        }
        let title = || format!("Upload {}", self.position.between_draws());
        let title = (!hits.is_empty()).then(title);
        self.transfer(&Command::Upload(*upload), title, story);
    }

    fn copy(&mut self, copy: &LocalCopy) {
        let hits = aliases(copy.destination, copy.to, self.history.pixel.location());
        let mut story = Story::new(self.history.pixel);
        for &hit in &hits {
            story.copy(copy, hit, self.contents());
        }
        let title = (!hits.is_empty()).then(|| format!("Copy {}", self.position.between_draws()));
        self.transfer(&Command::Copy(*copy), title, story);
    }

    /// A transfer has a title if it reaches the pixel.
    fn transfer(&mut self, command: &Command<'_>, title: Option<String>, story: Story) {
        match title {
            Some(title) => self.record(command, title, None, story),
            None => self.soft.execute(command),
        }
    }

    /// Runs the primitives that miss the pixel together, and the others one by one.
    fn draw(&mut self, draw: &Draw<'_>) {
        let state = draw.state;
        let candidates = self.candidates(draw);
        let (size, count) = (state.shape().vertices(), draw.primitives().len());
        let mut done = 0;
        for (index, vertices) in
            draw.primitives().enumerate().take_while(|_| !candidates.is_empty())
        {
            let Some((bounds, hits)) = covered(state, vertices, &candidates) else { continue };
            self.run(state, &draw.vertices[done..index * size]);
            done = (index + 1) * size;

            let mut story = Story::new(self.history.pixel);
            story.vertices(state, vertices);
            for &hit in &hits {
                let steps = self.watch(state, vertices, hit, bounds, hits.len() == 1);
                story.primitive(state, hit, &steps, &self.origins);
            }
            let shape = format!("{:?}", state.shape()).to_lowercase();
            let title = format!("Draw {}, {shape} {} of {count}", self.position.draws, index + 1);
            let command = Command::Draw(Draw::new(state, vertices));
            self.record(&command, title, Some((index, *state)), story);
        }
        self.run(state, &draw.vertices[done..]);
    }

    /// The pixels within a draw's reach whose colour or depth would land on the traced bits.
    fn candidates(&self, draw: &Draw<'_>) -> Vec<(u32, u32)> {
        let (state, target) = (draw.state, self.history.pixel.location());
        let Some(reach) = state.reach(draw.vertices) else { return Vec::new() };
        let mut pixels = aliases(state.frame.buffer(), reach, target);
        if state.writes_depth() {
            pixels.extend(aliases(state.depth_buffer(), reach, target));
            pixels.sort_unstable_by_key(|&(x, y)| (y, x));
            pixels.dedup();
        }
        pixels.retain(|&(_, y)| !state.scanmsk.skips(y));
        pixels
    }

    /// What the plain path does at (`x`, `y`) of one primitive, on a copy of memory.
    fn watch(
        &mut self,
        state: &DrawState,
        vertices: &[Vertex],
        (x, y): (u32, u32),
        bounds: Rect,
        only_hit: bool,
    ) -> Vec<Step> {
        // The primitive's other pixels can be left out, unless one writes what this one reads.
        let (frame, depth) = (state.frame.buffer(), state.depth_buffer());
        let alone = |written, read: gs::Buffer| {
            aliases(written, bounds, read.locate(x, y)).iter().all(|&other| other == (x, y))
        };
        let buffers: &[_] = if state.test.zte() { &[frame, depth] } else { &[frame] };
        let mut state = *state;
        if only_hit && buffers.iter().all(|&a| buffers.iter().all(|&b| alone(a, b))) {
            state.scissor = Scissor::around(Rect::new(x, y, 1, 1));
        }
        let mut plain = Plain::resume(Hardware, self.contents().clone(), self.soft.clut().clone());
        plain.watch(x, y);
        plain.execute(&Command::Draw(Draw::new(&state, vertices)));
        plain.take_steps()
    }

    fn run(&mut self, state: &DrawState, vertices: &[Vertex]) {
        if !vertices.is_empty() {
            self.soft.execute(&Command::Draw(Draw::new(state, vertices)));
        }
    }

    /// Carries out a command that reaches the pixel, and adds its entry.
    fn record(
        &mut self,
        command: &Command<'_>,
        title: String,
        primitive: Option<(usize, DrawState)>,
        story: Story,
    ) {
        let before = self.value();
        self.soft.execute(command);
        let after = self.value();
        let (lines, texels) = story.finish(before, after);
        let position = self.position;
        let History { entries, omitted, .. } = &mut self.history;
        entries.push_back(Entry { position, primitive, title, lines, texels, before, after });
        if entries.len() > self.keep {
            entries.pop_front();
            *omitted += 1;
        }
    }
}

/// The primitive's bounds and the `candidates` that it covers, if there are any.
fn covered(
    state: &DrawState,
    vertices: &[Vertex],
    candidates: &[(u32, u32)],
) -> Option<(Rect, Vec<(u32, u32)>)> {
    let reach = state.reach(vertices)?;
    candidates.iter().find(|&&(x, y)| reach.contains(x, y))?;
    let primitive = Primitive::new(state, vertices)?;
    let hits: Vec<_> =
        candidates.iter().copied().filter(|&(x, y)| primitive.covers(x, y)).collect();
    (!hits.is_empty()).then_some((primitive.bounds, hits))
}

impl Backend for Tracer {
    fn load(&mut self, memory: &Memory) {
        let mut soft = std::mem::take(&mut self.soft);
        soft.load(memory);
        *self = Self::new(soft, Position::START, self.history.pixel, self.keep);
    }

    fn execute(&mut self, command: &Command<'_>) {
        self.position.advance(command);
        match command {
            Command::Upload(upload) => self.upload(upload),
            Command::Copy(copy) => self.copy(copy),
            Command::Draw(draw) => self.draw(draw),
            other => {
                if let Command::LoadClut(load) = other {
                    self.origins.note(load, self.position);
                }
                self.soft.execute(other);
            }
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
