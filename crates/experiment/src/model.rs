//! The software model, as experiments use it: many small runs, some of them nudged.

use std::cell::RefCell;
use std::num::NonZeroUsize;

use gs::reg::{Filter, MinFilter, St, Tfx};
use gs::{Backend, BackendError, Command, Draw, DrawState, Gs, Memory, Packet, Path, Profile};
use gs::{Shape, Vertex};
use gs_soft::Soft;

thread_local! {
    /// Kept, because getting 4 MiB from the system takes longer than a run.
    static SOFT: RefCell<Soft> = RefCell::new(Soft::with_threads(NonZeroUsize::MIN));
}

/// Plays `packet`, and hands what it leaves to `read`.
pub(crate) fn play<T>(
    packet: &Packet,
    memory: &Memory,
    profile: Profile,
    read: impl FnOnce(&Memory) -> T,
) -> T {
    play_nudged(packet, memory, profile, None, read).0
}

/// As [`play`], with everything that the rules leave open pushed one way. Also says what that was.
pub(crate) fn play_nudged<T>(
    packet: &Packet,
    memory: &Memory,
    profile: Profile,
    nudge: Option<Nudge>,
    read: impl FnOnce(&Memory) -> T,
) -> (T, Freedom) {
    SOFT.with_borrow_mut(|soft| {
        soft.load(memory);
        let nudged = Nudged { soft, nudge, freedom: Freedom::default(), primitives: 0 };
        let mut gs = Gs::with_profile(nudged, profile);
        // The limit on work is for each part. A packet that passes it has been misread, and is
        // then no likeness of anything.
        let _ =
            packet.as_bytes().chunks(1 << 16).try_for_each(|part| gs.transfer(Path::Three, part));
        let mut nudged = gs.into_backend();
        (read(nudged.memory().expect("the software model cannot fail")), nudged.freedom)
    })
}

/// The ways in which a right emulator may differ from the model on one program.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Freedom {
    /// The levels that rounding may cost in one primitive.
    pub(crate) levels: u8,
    /// How many primitives with such rounding are blended, and so may add theirs up.
    pub(crate) layers: u32,
    /// Some primitive has a gradient that is not exact.
    pub(crate) gradients: bool,
}

/// Which way each gradient is pushed: 1 or -1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Nudge {
    u: i32,
    v: i32,
}

impl Nudge {
    pub(crate) const ALL: [Self; 4] =
        [Self { u: 1, v: 1 }, Self { u: -1, v: -1 }, Self { u: 1, v: -1 }, Self { u: -1, v: 1 }];
}

struct Nudged<'a> {
    soft: &'a mut Soft,
    nudge: Option<Nudge>,
    freedom: Freedom,
    primitives: u32,
}

/// Which attributes of a primitive change by steps that the hardware cannot hold exactly.
#[derive(Clone, Copy)]
struct Gradients {
    texture: bool,
    colour: bool,
    depth: bool,
}

impl Gradients {
    fn of(state: &DrawState, vertices: &[Vertex]) -> Self {
        let (first, last) = (vertices[0], vertices[vertices.len() - 1]);
        let varies = |of: fn(&Vertex) -> u32| {
            state.shape() != Shape::Sprite && vertices.iter().any(|vertex| of(vertex) != of(&first))
        };
        let whole_steps = |texels: [u16; 2], pixels: [u16; 2]| {
            let span = u32::from(pixels[0].abs_diff(pixels[1])).max(1);
            (16 * u32::from(texels[0].abs_diff(texels[1]))).is_multiple_of(span)
        };
        let exact = state.shape() == Shape::Sprite
            && state.prim.fst()
            && whole_steps([first.u, last.u], [first.xyz.x(), last.xyz.x()])
            && whole_steps([first.v, last.v], [first.xyz.y(), last.xyz.y()]);
        Self {
            texture: state.prim.tme() && !exact,
            colour: state.prim.iip() && varies(|vertex| vertex.rgbaq.0 as u32)
                || state.prim.fge() && varies(|vertex| vertex.f.into()),
            depth: (state.reads_depth() || state.writes_depth()) && varies(|vertex| vertex.xyz.z()),
        }
    }
}

/// The suite's tolerances, for one primitive.
fn rounding(state: &DrawState, gradients: Gradients) -> u8 {
    let DrawState { prim, tex0, tex1, .. } = *state;
    let is_filtered = tex1.mmag() == Filter::Bilinear || tex1.mmin() != MinFilter::Nearest;
    // A bright texel doubles the error in the vertex colour.
    let gradient = if prim.tme() && tex0.tfx() != Tfx::Decal { 6 } else { 3 };
    let levels = 2 * u8::from(prim.tme() && is_filtered)
        + 2 * u8::from(prim.fge())
        + gradient * u8::from(gradients.colour);
    if state.frame.psm().bits() == 16 { levels.next_multiple_of(8) } else { levels }
}

impl Nudged<'_> {
    fn draw(&mut self, draw: &Draw<'_>) {
        let mut state = *draw.state;
        let mut vertices = Vec::new();
        for primitive in draw.primitives() {
            let gradients = Gradients::of(&state, primitive);
            let levels = rounding(&state, gradients);
            self.freedom.levels = self.freedom.levels.max(levels);
            self.freedom.layers += u32::from(levels > 0 && state.prim.abe());
            self.freedom.gradients |= gradients.texture || gradients.colour || gradients.depth;
            self.primitives += 1;
            if let Some(nudge) = self.nudge {
                // Two surfaces at one depth must each get a turn in front.
                let depth = if self.primitives.is_multiple_of(2) { nudge.u } else { nudge.v };
                vertices.extend(
                    primitive.iter().map(|&at| nudged(&state, at, gradients, nudge, depth)),
                );
            }
        }
        let Some(nudge) = self.nudge else { return self.soft.execute(&Command::Draw(*draw)) };
        if !state.tex1.lcm() && state.last_level() > 0 {
            let k = (i32::from(state.tex1.k()) + 2 * nudge.u).clamp(-2048, 2047);
            state.tex1 = state.tex1.with_k(k as i16);
        }
        self.soft.execute(&Command::Draw(Draw::new(&state, &vertices)));
    }
}

/// Moves the texture by a sixteenth of a texel, and alpha and depth by enough to tip a test.
fn nudged(
    state: &DrawState,
    mut vertex: Vertex,
    free: Gradients,
    nudge: Nudge,
    depth: i32,
) -> Vertex {
    if free.texture {
        vertex.u = vertex.u.saturating_add_signed(nudge.u as i16);
        vertex.v = vertex.v.saturating_add_signed(nudge.v as i16);
        let step = |log2: u8, sign: i32| vertex.rgbaq.q() * sign as f32 / (16u32 << log2) as f32;
        let (s, t) = (step(state.tex0.tw(), nudge.u), step(state.tex0.th(), nudge.v));
        vertex.st = St::at(vertex.st.s() + s, vertex.st.t() + t);
    }
    if free.colour && state.test.ate() {
        vertex.rgbaq =
            vertex.rgbaq.with_a(vertex.rgbaq.a().saturating_add_signed(2 * nudge.v as i8));
    }
    if free.depth {
        let z = vertex.xyz.z();
        vertex.xyz = vertex.xyz.with_z(z.saturating_add_signed(depth * (2 + (z >> 20) as i32)));
    }
    vertex
}

impl Backend for Nudged<'_> {
    fn load(&mut self, memory: &Memory) {
        self.soft.load(memory);
    }

    fn execute(&mut self, command: &Command<'_>) {
        match command {
            Command::Draw(draw) => self.draw(draw),
            other => self.soft.execute(other),
        }
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        self.soft.memory()
    }
}
