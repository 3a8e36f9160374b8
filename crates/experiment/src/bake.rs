//! Turning the memory that a specimen reads into uploads, so that it can start from zeros.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use gs::reg::Csm;
use gs::{Buffer, BufferWidth, Command, Gs, Location, Memory, Packet, Path, Profile, Psm, Rect};
use gs_soft::{Clut, Plain, Stages};
use program::script::Script;

use crate::{Specimen, edit, hazard};

/// Texels are gathered in squares of this side, so that a few far apart stay a few.
const TILE: u32 = 32;
/// Uploads have corners at multiples of this, which every format and emulator can take.
const ALIGN: u32 = 8;
/// If all that is read of a buffer fits in a rectangle of so many pixels, one upload brings it.
const ONE_UPLOAD: u64 = 64 * 64;

/// How much of memory is brought along.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    /// The pixels that change the model's picture.
    Needed,
    /// Whole pages: all that the model touches, and the view. A faulty emulator may read more.
    Pages,
}

pub(crate) fn baked(specimen: &Specimen, profile: Profile, extent: Extent) -> Specimen {
    let mut areas = touched(&edit::cropped(specimen, specimen.view.area()), profile);
    if extent == Extent::Pages {
        areas.push((specimen.view.frame, specimen.view.area()));
        let pages: BTreeSet<_> =
            areas.iter().flat_map(|&(buffer, area)| hazard::pages(buffer, area)).collect();
        let whole = |page: gs::Page| {
            (Buffer::new(page.block(), BufferWidth(1), Psm::Ct32), Rect::new(0, 0, 64, 32))
        };
        areas = pages.into_iter().map(whole).collect();
    }
    let pixels = |&(buffer, area): &(Buffer, Rect)| {
        area.pixels().map(move |(x, y)| specimen.memory().read(buffer.locate(x % 2048, y % 2048)))
    };
    areas.retain(|area| pixels(area).any(|pixel| pixel != 0));
    let zeros = specimen.with_memory(Some(Memory::new()));
    let with = |areas: &[(Buffer, Rect)]| {
        let mut packet = Packet::new();
        areas.iter().for_each(|at| _ = packet.upload(at.0, at.1, &at.0.psm.pack(pixels(at))));
        zeros.with_script(Script::decode(packet.append(&specimen.script.encode()).as_bytes()))
    };
    if extent == Extent::Needed {
        let right = with(&areas).draw(profile);
        for buffer in areas.iter().map(|at| at.0).collect::<std::collections::HashSet<_>>() {
            let others: Vec<_> = areas.iter().copied().filter(|at| at.0 != buffer).collect();
            if with(&others).draw(profile) == right {
                areas = others;
            }
        }
    }
    with(&areas)
}

fn touched(specimen: &Specimen, profile: Profile) -> Vec<(Buffer, Rect)> {
    let tiles = RefCell::default();
    let plain = Plain::resume(Recorder(&tiles), specimen.memory().clone(), Clut::default());
    let mut gs = Gs::with_profile(plain, profile);
    // What a refused packet has read so far is all that there is to bring.
    let _ = gs.transfer(Path::Three, specimen.script.encode().as_bytes());
    gs.backend();
    let mut buffers: Vec<(Buffer, Vec<Rect>)> = Vec::new();
    for (buffer, area) in tiles.take().into_values() {
        match buffers.last_mut().filter(|last| last.0 == buffer) {
            Some((_, areas)) => areas.push(area),
            None => buffers.push((buffer, vec![area])),
        }
    }
    let merged = |(buffer, areas): (Buffer, Vec<Rect>)| {
        let all = areas.iter().copied().reduce(union).filter(|all| all.area() <= ONE_UPLOAD);
        all.map_or(areas, |all| vec![all]).into_iter().map(move |area| (buffer, area))
    };
    buffers.into_iter().flat_map(merged).collect()
}

fn union(a: Rect, b: Rect) -> Rect {
    let (x, y) = (a.x.min(b.x), a.y.min(b.y));
    Rect::new(x, y, a.columns().end.max(b.columns().end) - x, a.rows().end.max(b.rows().end) - y)
}

/// The part of each tile of each buffer that is read.
type Tiles = BTreeMap<(u16, u8, u8, u32, u32), (Buffer, Rect)>;

struct Recorder<'a>(&'a RefCell<Tiles>);

impl Recorder<'_> {
    fn note(&self, buffer: Buffer, x: u32, y: u32) {
        let (x, y) = (x % 2048, y % 2048);
        let key = (buffer.base.0, buffer.width.0, buffer.psm as u8, y / TILE, x / TILE);
        let cell = Rect::new(x / ALIGN * ALIGN, y / ALIGN * ALIGN, ALIGN, ALIGN);
        let mut tiles = self.0.borrow_mut();
        let (_, area) = tiles.entry(key).or_insert((buffer, cell));
        *area = union(*area, cell);
    }

    fn note_all(&self, buffer: Buffer, area: Rect) {
        area.pixels().for_each(|(x, y)| self.note(buffer, x, y));
    }
}

impl Stages for Recorder<'_> {
    fn before(&mut self, command: &Command<'_>, _: &Memory) {
        match command {
            Command::Copy(copy) => self.note_all(copy.source, copy.from),
            Command::LoadClut(load) => self.note_all(
                load.buffer(),
                match load.tex0.csm() {
                    Csm::Csm1 if load.entries() == 16 => Rect::new(0, 0, 8, 2),
                    Csm::Csm1 => Rect::new(0, 0, 16, 16),
                    Csm::Csm2 => Rect::new(
                        16 * u32::from(load.texclut.cou()),
                        load.texclut.cov().into(),
                        load.entries(),
                        1,
                    ),
                },
            ),
            Command::Draw(draw) => {
                let state = draw.state;
                let area = state.reach(draw.vertices).unwrap_or_default();
                self.note_all(state.frame.buffer(), area);
                if state.reads_depth() {
                    self.note_all(state.depth_buffer(), area);
                }
            }
            _ => {}
        }
    }

    fn texel_address(&self, buffer: Buffer, x: u32, y: u32) -> Location {
        self.note(buffer, x, y);
        buffer.locate(x, y)
    }
}
