//! The places at which a fault can take hold, and how several share them.

use gs::reg::{Alpha, Tex0};
use gs::setup::Primitive;
use gs::{Buffer, ClutLoad, Command, DrawState, Location, Memory, Packet, Psm, Rgba, Vertex};
use gs_soft::{Hardware, Stages, Texel};

use super::ops::{self, Op};

/// A fault's mechanism. Methods that change their arguments add up across faults. Those that
/// return `Some` replace the stage, and the first fault to do so wins.
pub(super) trait Flaw {
    /// Changes the GIF data before it is parsed.
    fn bytes(&self, _packet: &mut [u8]) {}

    /// Changes the register writes and transfers.
    fn ops(&self, ops: Vec<Op>) -> Vec<Op> {
        ops
    }

    /// Sees each command before it is carried out.
    fn observe(&mut self, _command: &Command<'_>, _memory: &Memory) {}

    fn palette_address(&self, _load: &ClutLoad, _index: u32) -> Option<Location> {
        None
    }

    fn before_set_up(&self, _state: &mut DrawState, _vertices: &mut [Vertex]) {}

    fn after_set_up(&self, _state: &DrawState, _vertices: &[Vertex], _primitive: &mut Primitive) {}

    /// Changes which texel is fetched.
    fn texel(&self, _buffer: &mut Buffer, _x: &mut u32, _y: &mut u32) {}

    fn read_texel(&self, _address: Location) -> Option<u32> {
        None
    }

    fn clut_slot(&self, _state: &DrawState, _index: u32) -> Option<u32> {
        None
    }

    fn bilinear(&self, _taps: &Taps<'_>) -> Option<Rgba> {
        None
    }

    /// Changes the colour that the texture function is given.
    fn texel_colour(&self, _texel: &mut Rgba) {}

    fn texture_function(&self, _tex0: Tex0, _texel: Rgba, _vertex: Rgba) -> Option<Rgba> {
        None
    }

    fn depth(&self, _psm: Psm, _z: u32) -> Option<u32> {
        None
    }

    fn blend(&self, _alpha: Alpha, _source: Rgba, _destination: Rgba) -> Option<[i32; 3]> {
        None
    }
}

/// The arguments of [`Stages::bilinear`].
pub(super) struct Taps<'a> {
    pub(super) texels: &'a [Texel; 4],
    pub(super) fractions: (u8, u8),
    pub(super) decode: &'a dyn Fn(u32) -> Rgba,
}

/// The commonest mechanism: a rewrite of the register writes and transfers, and nothing else.
pub(super) fn rewrite(rewrite: impl Fn(Vec<Op>) -> Vec<Op> + 'static) -> Box<dyn Flaw> {
    struct Rewrite<F>(F);
    impl<F: Fn(Vec<Op>) -> Vec<Op>> Flaw for Rewrite<F> {
        fn ops(&self, ops: Vec<Op>) -> Vec<Op> {
            self.0(ops)
        }
    }
    Box::new(Rewrite(rewrite))
}

/// A wrong texel address, and nothing else.
pub(super) fn misaddress(texel: fn(&mut Buffer, &mut u32, &mut u32)) -> Box<dyn Flaw> {
    struct Misaddress(fn(&mut Buffer, &mut u32, &mut u32));
    impl Flaw for Misaddress {
        fn texel(&self, buffer: &mut Buffer, x: &mut u32, y: &mut u32) {
            self.0(buffer, x, y);
        }
    }
    Box::new(Misaddress(texel))
}

/// The plain path's stages under a set of flaws.
pub(super) struct Flawed(pub(super) Vec<Box<dyn Flaw>>);

impl Flawed {
    /// The packet that a correct GS would have to get to do what the flawed one does.
    pub(super) fn rewrite(&self, packet: &[u8]) -> Packet {
        let mut bytes = packet.to_vec();
        self.0.iter().for_each(|flaw| flaw.bytes(&mut bytes));
        ops::encode(&self.0.iter().fold(ops::decode(&bytes), |ops, flaw| flaw.ops(ops)))
    }

    fn first<T>(&self, stage: impl Fn(&dyn Flaw) -> Option<T>) -> Option<T> {
        self.0.iter().find_map(|flaw| stage(flaw.as_ref()))
    }
}

impl Stages for Flawed {
    fn before(&mut self, command: &Command<'_>, memory: &Memory) {
        self.0.iter_mut().for_each(|flaw| flaw.observe(command, memory));
    }

    fn palette_address(&self, load: &ClutLoad, index: u32) -> Location {
        self.first(|flaw| flaw.palette_address(load, index))
            .unwrap_or_else(|| Hardware.palette_address(load, index))
    }

    fn set_up(&self, state: &DrawState, vertices: &[Vertex]) -> Option<Primitive> {
        let (mut state, mut vertices) = (*state, vertices.to_vec());
        self.0.iter().for_each(|flaw| flaw.before_set_up(&mut state, &mut vertices));
        let mut primitive = Hardware.set_up(&state, &vertices)?;
        self.0.iter().for_each(|flaw| flaw.after_set_up(&state, &vertices, &mut primitive));
        Some(primitive)
    }

    fn texel_address(&self, mut buffer: Buffer, mut x: u32, mut y: u32) -> Location {
        self.0.iter().for_each(|flaw| flaw.texel(&mut buffer, &mut x, &mut y));
        buffer.locate(x, y)
    }

    fn read_texel(&self, memory: &Memory, address: Location) -> u32 {
        self.first(|flaw| flaw.read_texel(address)).unwrap_or_else(|| memory.read(address))
    }

    fn clut_slot(&self, state: &DrawState, index: u32) -> u32 {
        self.first(|flaw| flaw.clut_slot(state, index))
            .unwrap_or_else(|| Hardware.clut_slot(state, index))
    }

    fn bilinear(
        &self,
        texels: &[Texel; 4],
        fractions: (u8, u8),
        decode: &dyn Fn(u32) -> Rgba,
    ) -> Rgba {
        self.first(|flaw| flaw.bilinear(&Taps { texels, fractions, decode }))
            .unwrap_or_else(|| Hardware.bilinear(texels, fractions, decode))
    }

    fn texture_function(&self, tex0: Tex0, mut texel: Rgba, vertex: Rgba) -> Rgba {
        self.0.iter().for_each(|flaw| flaw.texel_colour(&mut texel));
        self.first(|flaw| flaw.texture_function(tex0, texel, vertex))
            .unwrap_or_else(|| Hardware.texture_function(tex0, texel, vertex))
    }

    fn depth(&self, psm: Psm, z: u32) -> u32 {
        self.first(|flaw| flaw.depth(psm, z)).unwrap_or_else(|| Hardware.depth(psm, z))
    }

    fn blend(&self, alpha: Alpha, source: Rgba, destination: Rgba) -> [i32; 3] {
        self.first(|flaw| flaw.blend(alpha, source, destination))
            .unwrap_or_else(|| Hardware.blend(alpha, source, destination))
    }
}
