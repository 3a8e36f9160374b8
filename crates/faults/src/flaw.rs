//! The places at which a fault can take hold.

use gs::reg::{Alpha, Tex0};
use gs::setup::Primitive;
use gs::{Buffer, ClutLoad, Command, DrawState, Location, Memory, Psm, Rgba, Vertex};
use gs_soft::{Levels, Texel};

use super::ops::Op;

/// A fault's mechanism. Methods that change their arguments add up across faults. Those that
/// return `Some` replace the stage, and the first fault to do so wins.
pub(super) trait Flaw {
    /// Changes one path's GIF data, which starts with a tag, before it is parsed.
    fn bytes(&self, _stream: &[u8]) -> Option<Vec<u8>> {
        None
    }

    /// Changes the register writes and transfers.
    fn ops(&self, _ops: &[Op]) -> Option<Vec<Op>> {
        None
    }

    /// Whether the stages below can change what a draw in this state does. They are called only
    /// if so, and the diagnosis skips scenes that have no such draw.
    fn affects(&self, _state: &DrawState) -> bool {
        false
    }

    /// Likewise for [`palette_address`](Self::palette_address).
    fn affects_load(&self, _load: &ClutLoad) -> bool {
        false
    }

    /// Sees every command before it is carried out.
    fn observe(&mut self, _command: &Command<'_>, _memory: &Memory) {}

    fn palette_address(&self, _load: &ClutLoad, _index: u32) -> Option<Location> {
        None
    }

    fn before_set_up(&self, _state: &mut DrawState, _vertices: &mut [Vertex]) {}

    fn after_set_up(&self, _state: &DrawState, _vertices: &[Vertex], _primitive: &mut Primitive) {}

    /// Changes the filter and mipmap levels that were chosen for `lod`.
    fn levels(&self, _state: &DrawState, _lod: i32, _levels: &mut Levels) {}

    /// Changes a texel's column or row before it is wrapped.
    fn texel_number(&self, _n: &mut i32) {}

    /// Changes which texel is fetched.
    fn texel(&self, _buffer: &mut Buffer, _x: &mut u32, _y: &mut u32) {}

    fn read_texel(&self, _address: Location) -> Option<u32> {
        None
    }

    fn clut_slot(&self, _state: &DrawState, _index: u32) -> Option<u32> {
        None
    }

    fn read_clut(&self, _state: &DrawState, _slot: u32) -> Option<u32> {
        None
    }

    /// Changes a texel or palette entry that has been widened to eight bits a channel.
    fn expanded(&self, _colour: &mut Rgba) {}

    fn bilinear(&self, _taps: &Taps<'_>) -> Option<Rgba> {
        None
    }

    /// Changes the colour that the texture function is given.
    fn texel_colour(&self, _texel: &mut Rgba) {}

    fn texture_function(&self, _tex0: Tex0, _texel: Rgba, _vertex: Rgba) -> Option<Rgba> {
        None
    }

    /// Changes the colour that the texture function gave.
    fn textured(&self, _colour: &mut Rgba) {}

    fn depth(&self, _psm: Psm, _z: u32) -> Option<u32> {
        None
    }

    fn blend(&self, _alpha: Alpha, _source: Rgba, _destination: Rgba) -> Option<[i32; 3]> {
        None
    }
}

/// The arguments of [`gs_soft::Stages::bilinear`].
pub(super) struct Taps<'a> {
    pub(super) texels: &'a [Texel; 4],
    pub(super) fractions: (u8, u8),
    pub(super) decode: &'a dyn Fn(u32) -> Rgba,
}

impl Taps<'_> {
    /// The four texels' mean by their weights, rounded to nearest.
    pub(super) fn mean(&self, value: impl Fn(&Texel) -> u32) -> u32 {
        let (u, v) = (u32::from(self.fractions.0), u32::from(self.fractions.1));
        let weights = [(16 - u) * (16 - v), u * (16 - v), (16 - u) * v, u * v];
        let sum: u32 = self.texels.iter().zip(weights).map(|(at, weight)| value(at) * weight).sum();
        (sum + 128) / 256
    }
}

/// Whether a draw samples a texture in a format that passes `test`.
pub(super) fn samples(state: &DrawState, test: impl Fn(Psm) -> bool) -> bool {
    state.prim.tme() && test(state.tex0.psm())
}

/// Whether some pixel of a draw can be filtered.
pub(super) fn filters(state: &DrawState) -> bool {
    state.prim.tme() && (state.tex1.mmag() as u8 != 0 || state.tex1.mmin() as u8 != 0)
}

/// The commonest mechanism: a rewrite of the register writes and transfers, and nothing else.
pub(super) fn rewrite(rewrite: impl Fn(Vec<Op>) -> Vec<Op> + 'static) -> Box<dyn Flaw> {
    struct Rewrite<F>(F);
    impl<F: Fn(Vec<Op>) -> Vec<Op>> Flaw for Rewrite<F> {
        fn ops(&self, ops: &[Op]) -> Option<Vec<Op>> {
            Some(self.0(ops.to_vec())).filter(|rewritten| rewritten != ops)
        }
    }
    Box::new(Rewrite(rewrite))
}

/// A wrong address for texels in the `affected` formats, and nothing else.
pub(super) fn misaddress(
    affected: fn(Psm) -> bool,
    texel: fn(&mut Buffer, &mut u32, &mut u32),
) -> Box<dyn Flaw> {
    struct Misaddress(fn(Psm) -> bool, fn(&mut Buffer, &mut u32, &mut u32));
    impl Flaw for Misaddress {
        fn affects(&self, state: &DrawState) -> bool {
            samples(state, self.0)
        }

        fn texel(&self, buffer: &mut Buffer, x: &mut u32, y: &mut u32) {
            self.1(buffer, x, y);
        }
    }
    Box::new(Misaddress(affected, texel))
}
