//! The records that the shaders read. `work.wgsl` and `tables.wgsl` document their fields.

use bytemuck::{Pod, Zeroable};
use gs::{Buffer, DrawState, LocalCopy, Profile, Upload, setup};

/// Which copy of memory a buffer is read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bank {
    Live,
    Snapshot,
}

fn pack(buffer: Buffer, bank: Bank) -> u32 {
    let Buffer { base, width, psm } = buffer;
    u32::from(base.offset(0).0)
        | u32::from(width.0) << 14
        | (psm as u32) << 20
        | (bank as u32) << 26
}

pub(crate) fn halves(register: u64) -> [u32; 2] {
    [register as u32, (register >> 32) as u32]
}

/// A place in the ring of CLUT buffers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ClutVersion(pub(crate) u32);

impl ClutVersion {
    pub(crate) const COUNT: u32 = 1024;

    pub(crate) fn next(self) -> Self {
        Self((self.0 + 1) % Self::COUNT)
    }
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Job {
    pub(crate) item: u32,
    pub(crate) place: u32,
}

impl Job {
    pub(crate) fn at(item: u32, (x, y): (u32, u32)) -> Self {
        Self { item, place: x | y << 16 }
    }
}

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Transfer {
    origin: [u32; 2],
    size: [u32; 2],
    destination: u32,
    first: u32,
    count: u32,
    data: u32,
    source_origin: [u32; 2],
    source: u32,
    is_copy: u32,
}

impl Transfer {
    pub(crate) fn upload(upload: &Upload<'_>, data: u32) -> Self {
        let Upload { buffer, area, first, count, .. } = *upload;
        let (origin, size) = ([area.x, area.y], [area.width, area.height]);
        Self {
            origin,
            size,
            destination: pack(buffer, Bank::Live),
            first,
            count,
            data,
            ..Self::default()
        }
    }

    pub(crate) fn copy(copy: &LocalCopy) -> Self {
        Self {
            origin: [copy.to.x, copy.to.y],
            size: [copy.to.width, copy.to.height],
            destination: pack(copy.destination, Bank::Live),
            count: copy.to.area() as u32,
            source_origin: [copy.from.x, copy.from.y],
            source: pack(copy.source, Bank::Snapshot),
            is_copy: 1,
            ..Self::default()
        }
    }
}

// The texels that `tables.wgsl` expects of each.
const _: () = assert!(size_of::<Registers>() == 9 * 16);
const _: () = assert!(size_of::<Primitive>() == 8 * 16);
const _: () = assert!(size_of::<Plane>() == 3 * 16);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Registers {
    /// TEX0, TEX1, CLAMP, TEXA, ALPHA, DIMX and ZBUF.
    wide: [[u32; 2]; 7],
    /// PRIM, SCANMSK, FOGCOL, TEST, PABE, DTHE, COLCLAMP and FBA.
    narrow: [u32; 8],
    fbmsk: u32,
    console: u32,
    clut: u32,
    frame: u32,
    depth: u32,
    levels: [u32; 7],
    padding: [u32; 2],
}

impl Registers {
    pub(crate) fn new(state: &DrawState, clut: ClutVersion, texture: Bank) -> Self {
        let s = state;
        let wide = [s.tex0.0, s.tex1.0, s.clamp.0, s.texa.0, s.alpha.0, s.dimx.0, s.zbuf.0];
        let narrow = [
            s.prim.with_aa1(s.antialiases()).0,
            s.scanmsk.0,
            s.fogcol.0,
            s.test.0,
            s.pabe.0,
            s.dthe.0,
            s.colclamp.0,
            s.fba.0,
        ];
        Self {
            wide: wide.map(halves),
            narrow: narrow.map(|register| register as u32),
            fbmsk: state.frame_mask(),
            console: (state.profile == Profile::Console).into(),
            clut: clut.0,
            frame: pack(state.frame.buffer(), Bank::Live),
            depth: pack(state.depth_buffer(), Bank::Live),
            levels: std::array::from_fn(|level| pack(state.texture_buffer(level as u8), texture)),
            padding: [0; 2],
        }
    }
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Primitive {
    bounds: [u32; 4],
    edges_at_origin: [i32; 4],
    edges_per_x: [i32; 4],
    edges_per_y: [i32; 4],
    attributes: [u32; 9],
    perspective: i32,
    q_exponent: i32,
    registers: u32,
    varying_attributes: u32,
    falloff: u32,
    depth: i32,
    padding: u32,
}

impl Primitive {
    /// `store` keeps a plane, and returns its index.
    pub(crate) fn new(
        primitive: &setup::Primitive,
        registers: u32,
        mut store: impl FnMut(Plane) -> u32,
    ) -> Self {
        let setup::Primitive { bounds, colour: [r, g, b, a], fog, z, texture, .. } = primitive;
        let edges = primitive.four_edges();
        let planes = [r, g, b, a, fog, z, &texture.u, &texture.v, &texture.q];
        let varies = |plane: &setup::Plane| plane.per_x != 0 || plane.per_y != 0;
        Self {
            bounds: [bounds.x, bounds.y, bounds.columns().end, bounds.rows().end],
            edges_at_origin: edges.map(|edge| edge.at_origin),
            edges_per_x: edges.map(|edge| edge.per_x),
            edges_per_y: edges.map(|edge| edge.per_y),
            attributes: planes.map(|plane| {
                if varies(plane) { store(Plane::new(plane)) } else { plane.at(0, 0) as u32 }
            }),
            perspective: texture.perspective.map_or(-1, |shift| shift as i32),
            q_exponent: texture.q_exponent,
            registers,
            varying_attributes: planes
                .iter()
                .rfold(0, |bits, plane| bits << 1 | u32::from(varies(plane))),
            falloff: primitive.falloff.map_or(0, |falloff| {
                let (pixel, short) = (falloff.pixel as u32, (falloff.pixel - falloff.reach) as u32);
                pixel | short << 24 | u32::from(falloff.of_line) << 31
            }),
            depth: match primitive.depth_saturates() && varies(z) {
                true => store(Plane::new(&scaled(z, -8))) as i32,
                false => -1,
            },
            padding: 0,
        }
    }
}

/// A plane times 2 to the power of `exponent`.
fn scaled(plane: &setup::Plane, exponent: i32) -> setup::Plane {
    let [at_origin, per_x, per_y] = [plane.at_origin, plane.per_x, plane.per_y]
        .map(|term| term << exponent.max(0) >> (-exponent).max(0));
    setup::Plane { at_origin, per_x, per_y }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Plane([[u32; 4]; 3]);

impl Plane {
    fn new(plane: &setup::Plane) -> Self {
        const { assert!(setup::Plane::FRACTION_BITS == 3 * 20) };
        let limb = |term: i128, place: u32| (term >> place) as u32 & 0xF_FFFF;
        let limbs = |term| [limb(term, 0), limb(term, 20), limb(term, 40), (term >> 60) as u32];
        Self([plane.at_origin, plane.per_x, plane.per_y].map(limbs))
    }
}
