//! The large picture as N by N native ones, each of which holds one sample of every pixel.
//!
//! Every plane is drawn by the ordinary software model, from the same commands with their
//! coordinates moved by a fraction of a pixel. Blending, tests and copies need nothing new.

use gs::reg::{Clamp, St};
use gs::{Backend, Command, Draw, DrawState, Memory, Upload, Vertex};
use gs_soft::Soft;

use super::figure::{Gradient, st_unit};
use crate::Scale;

/// Once this much waits, it is cheaper to keep every plane than the commands.
const MAX_WAITING_BYTES: usize = 64 << 20;

/// How a figure differs from plane to plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sampling {
    /// Not at all.
    Native,
    /// Its pixels stay, and its texture coordinates move within `clamp`.
    Cell { gradient: Gradient, clamp: Clamp, offset: [f64; 2] },
    /// Its vertices move. The samples lie around the native one if `centred`, or else after it.
    Geometry { centred: bool },
}

#[derive(Clone, Debug)]
enum Step {
    Upload(Upload<'static>, Vec<u8>),
    Draw(Box<DrawState>, Vec<Vertex>, Sampling),
    Other(Command<'static>),
}

/// Commands wait until the picture is wanted, so one backend can usually draw each plane in turn.
#[derive(Clone, Debug)]
pub(super) struct Planes {
    scale: Scale,
    start: Memory,
    waiting: Vec<Step>,
    waiting_bytes: usize,
    /// None, or all of them in reading order.
    kept: Vec<Soft>,
}

impl Planes {
    pub(super) fn new(scale: Scale, start: Memory) -> Self {
        Self { scale, start, waiting: Vec::new(), waiting_bytes: 0, kept: Vec::new() }
    }

    pub(super) fn upload(&mut self, upload: &Upload<'_>) {
        self.waiting.push(Step::Upload(upload.with_data(&[]), upload.data.to_vec()));
        self.grow(upload.data.len());
    }

    pub(super) fn other(&mut self, command: Command<'static>) {
        self.waiting.push(Step::Other(command));
        self.grow(0);
    }

    pub(super) fn draw(&mut self, state: &DrawState, vertices: &[Vertex], sampling: Sampling) {
        match self.waiting.last_mut() {
            Some(Step::Draw(last, all, same)) if **last == *state && *same == sampling => {
                all.extend(vertices);
            }
            _ => self.waiting.push(Step::Draw(Box::new(*state), vertices.to_vec(), sampling)),
        }
        self.grow(size_of_val(vertices) + size_of::<DrawState>());
    }

    /// Shows `see` each plane's column, row and memory. Unless this is the `last` time, the planes
    /// are kept, so that the next time costs only what is new.
    pub(super) fn each(&mut self, last: bool, mut see: impl FnMut([u32; 2], &Memory)) {
        if last && self.kept.is_empty() {
            let mut soft = Soft::new();
            for phase in phases(self.scale) {
                soft.load(&self.start);
                play(&self.waiting, &mut soft, phase, self.scale);
                see(phase, memory(&mut soft));
            }
        } else {
            self.catch_up();
            phases(self.scale).zip(&mut self.kept).for_each(|(at, soft)| see(at, memory(soft)));
        }
    }

    fn grow(&mut self, bytes: usize) {
        self.waiting_bytes += bytes + size_of::<Step>();
        if self.waiting_bytes > MAX_WAITING_BYTES {
            self.catch_up();
        }
    }

    fn catch_up(&mut self) {
        for (index, phase) in phases(self.scale).enumerate() {
            if index == self.kept.len() {
                self.kept.push_mut(Soft::new()).load(&self.start);
            }
            play(&self.waiting, &mut self.kept[index], phase, self.scale);
        }
        (self.waiting, self.waiting_bytes) = (Vec::new(), 0);
    }
}

pub(super) fn memory(soft: &mut Soft) -> &Memory {
    soft.memory().expect("the software model always has its memory")
}

fn phases(scale: Scale) -> impl Iterator<Item = [u32; 2]> {
    gs::Rect::new(0, 0, scale.get(), scale.get()).pixels().map(Into::into)
}

fn play(steps: &[Step], soft: &mut Soft, phase: [u32; 2], scale: Scale) {
    let n = f64::from(scale.get());
    let from_corner = phase.map(|index| f64::from(index) / n);
    let from_centre = phase.map(|index| (f64::from(index) - (n - 1.0) / 2.0) / n);
    let mut moved = Vec::new();
    for step in steps {
        match step {
            Step::Upload(upload, data) => soft.execute(&Command::Upload(upload.with_data(data))),
            Step::Other(command) => soft.execute(command),
            Step::Draw(state, vertices, sampling) => {
                let mut state = **state;
                moved.clone_from(vertices);
                match *sampling {
                    Sampling::Native => {}
                    Sampling::Cell { gradient, clamp, offset } => {
                        let [x, y] = from_centre;
                        let by =
                            [0, 1].map(|i| offset[i] + gradient[i][0] * x + gradient[i][1] * y);
                        move_texture(&mut state, &mut moved, by);
                        state.clamp = clamp;
                    }
                    Sampling::Geometry { centred } => {
                        let sample = if centred { from_centre } else { from_corner };
                        move_geometry(&mut state, &mut moved, sample);
                    }
                }
                soft.execute(&Command::Draw(Draw::new(&state, &moved)));
            }
        }
    }
}

/// Adds texels to each vertex. UV has no sign and only sixteenths, so it becomes ST.
fn move_texture(state: &mut DrawState, vertices: &mut [Vertex], [across, down]: [f64; 2]) {
    let [width, height] = st_unit(state);
    for primitive in vertices.chunks_exact_mut(state.shape().vertices()) {
        let q = f64::from(primitive[primitive.len() - 1].rgbaq.q());
        for vertex in primitive {
            let [s, t] = if state.prim.fst() {
                vertex.rgbaq = vertex.rgbaq.with_q(1.0);
                let [u, v] = [vertex.u, vertex.v].map(|sixteenths| f64::from(sixteenths) / 16.0);
                [(u + across) / width, (v + down) / height]
            } else {
                let [s, t] = [vertex.st.s(), vertex.st.t()].map(f64::from);
                [s + across / width * q, t + down / height * q]
            };
            vertex.st = St::at(s as f32, t as f32);
        }
    }
    state.prim = state.prim.with_fst(false);
}

/// Brings the place `sample` of each pixel to where the GS samples, to the nearest sixteenth.
fn move_geometry(state: &mut DrawState, vertices: &mut [Vertex], sample: [f64; 2]) {
    // Neither register has a sign, so one or the other grows.
    let sixteenths = sample.map(|pixels| (pixels * 16.0).round() as i16);
    let [right, down] = sixteenths.map(|by| by.max(0).unsigned_abs());
    let [left, up] = sixteenths.map(|by| by.min(0).unsigned_abs());
    let (ofx, ofy) = (state.xyoffset.ofx(), state.xyoffset.ofy());
    state.xyoffset =
        state.xyoffset.with_ofx(ofx.saturating_add(right)).with_ofy(ofy.saturating_add(down));
    for Vertex { xyz, .. } in vertices {
        *xyz = xyz.with_x(xyz.x().saturating_add(left)).with_y(xyz.y().saturating_add(up));
    }
}
