//! The records that the shaders read. `work.wgsl` and `tables.wgsl` document their fields.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use gs::{Buffer, DrawState, LocalCopy, Profile, Upload};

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
    copy: u32,
    mask: u32,
    padding: u32,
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
            mask: buffer.psm.max_value(),
            ..Self::default()
        }
    }

    /// Some of a copy's `pixels`, counted in its own order.
    pub(crate) fn copy(copy: &LocalCopy, pixels: Range<u32>) -> Self {
        Self {
            origin: [copy.to.x, copy.to.y],
            size: [copy.to.width, copy.to.height],
            destination: pack(copy.destination, Bank::Live),
            first: pixels.start,
            count: pixels.len() as u32,
            source_origin: [copy.from.x, copy.from.y],
            source: pack(copy.source, Bank::Snapshot),
            copy: 1 | u32::from(copy.right_to_left) << 1 | u32::from(copy.bottom_up) << 2,
            mask: copy.mask(),
            ..Self::default()
        }
    }
}

// The texels that `tables.wgsl` expects.
const _: () = assert!(size_of::<Registers>() == 9 * 16);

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
