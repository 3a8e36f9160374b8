//! The saved state: registers, the transfer under way, memory, and the GIF.

use gs::gif::{PathState, Tag};
use gs::reg::{BitBltBuf, Direction, Fog, Registers, TrxPos, TrxReg, Uv};
use gs::{Memory, Path, Rect, State, UploadProgress};

use crate::Error;
use crate::source::Source;

/// The version that is written, and the newest that is read.
pub(crate) const VERSION: u32 = 9;
/// The size of version 9's description of the transfer.
const TRANSFER_SIZE: usize = 61;
/// The two bits above ZBUF.PSM, which tell a Z format from a colour format.
const ZBUF_Z_LAYOUT: u64 = 0x30 << 24;
/// The path that each saved tag belongs to. The first is an obsolete form of PATH1.
const SAVED_PATHS: [Option<Path>; 4] = [None, Some(Path::Two), Some(Path::Three), Some(Path::One)];

/// The size of a state, if its version is known.
pub(crate) fn size(version: u32) -> Option<u32> {
    let extra = match version {
        1..=4 => 24 + 56,
        5 | 6 => 24,
        7 | 8 => 0,
        9 => TRANSFER_SIZE,
        _ => return None,
    };
    Some((364 + extra + Memory::BYTES + SAVED_PATHS.len() * 20 + 4) as u32)
}

/// One item in the saved list of registers.
enum Item<'a> {
    Register(&'a mut u64),
    Unused(usize),
}

/// The registers from PRIM to ST, in the order that `version` saves them.
fn layout(registers: &mut Registers, version: u32) -> Vec<Item<'_>> {
    use Item::{Register as R, Unused};
    let until = |last_version, bytes| Unused(if version <= last_version { bytes } else { 0 });
    let r = registers;
    #[rustfmt::skip]
    let mut items = vec![
        R(&mut r.prim.0), until(6, 8), R(&mut r.prmodecont.0), R(&mut r.texclut.0),
        R(&mut r.scanmsk.0), R(&mut r.texa.0), R(&mut r.fogcol.0), R(&mut r.dimx.0),
        R(&mut r.dthe.0), R(&mut r.colclamp.0), R(&mut r.pabe.0), R(&mut r.bitbltbuf.0),
        R(&mut r.trxdir.0), R(&mut r.trxpos.0), Unused(8), R(&mut r.trxreg.0),
    ];
    for c in &mut r.contexts {
        #[rustfmt::skip]
        items.extend([
            R(&mut c.xyoffset.0), R(&mut c.tex0.0), R(&mut c.tex1.0), until(6, 8),
            R(&mut c.clamp.0), R(&mut c.miptbp1.0), R(&mut c.miptbp2.0), R(&mut c.scissor.0),
            R(&mut c.alpha.0), R(&mut c.test.0), R(&mut c.fba.0), R(&mut c.frame.0),
            R(&mut c.zbuf.0), until(4, 28),
        ]);
    }
    items.extend([R(&mut r.rgbaq.0), R(&mut r.st.0)]);
    items
}

/// Reads all of a state but its version. Its memory goes to `memory`.
pub(crate) fn read(
    source: &mut Source<'_>,
    version: u32,
    memory: &mut [u8],
) -> Result<State, Error> {
    const FIELD: &str = "saved registers";
    let mut state = State::default();
    let registers = &mut state.registers;
    for item in layout(registers, version) {
        match item {
            Item::Register(bits) => *bits = source.u64(FIELD)?,
            Item::Unused(bytes) => drop(source.bytes(FIELD, bytes)?),
        }
    }
    // The saved PRIM holds the attributes in force, whichever register they came from.
    registers.prmode = registers.prim;
    registers.uv = Uv(source.u32(FIELD)?.into());
    registers.fog = Fog(0).with_f(source.u32(FIELD)? as u8);
    source.array::<16>(FIELD)?;
    state.upload = read_upload(source, version, registers)?;

    source.fill("saved memory", memory)?;
    for path in SAVED_PATHS {
        let tag = Tag::from_bytes(source.array("saved GIF tag")?);
        let next = source.u32("saved GIF tag")? as u8;
        if let Some(path) = path {
            state.gif.paths[path as usize] = PathState { tag, next };
        }
    }
    state.gif.q = f32::from_bits(source.u32("saved Q")?);
    Ok(state)
}

fn read_upload(
    source: &mut Source<'_>,
    version: u32,
    registers: &Registers,
) -> Result<Option<UploadProgress>, Error> {
    const FIELD: &str = "saved transfer";
    let (x, y) = (source.u32(FIELD)?, source.u32(FIELD)?);
    let Registers { mut bitbltbuf, mut trxpos, mut trxreg, trxdir, .. } = *registers;
    let mut finished = false;
    if version >= 9 {
        source.array::<8>(FIELD)?;
        bitbltbuf = BitBltBuf(source.u64(FIELD)?);
        trxpos = TrxPos(source.u64(FIELD)?);
        trxreg = TrxReg(source.u64(FIELD)?);
        source.array::<16>(FIELD)?;
        let (total, stored) = (source.u32(FIELD)?, source.u32(FIELD)?);
        finished = total > 0 && stored >= total;
        source.array::<5>(FIELD)?;
    }
    let [left, top, width, height] =
        [trxpos.dsax(), trxpos.dsay(), trxreg.rrw(), trxreg.rrh()].map(u32::from);
    let stored = y.saturating_sub(top).saturating_mul(width).saturating_add(x.saturating_sub(left));
    let area = Rect::new(left, top, width, height);
    let under_way = trxdir.xdir() == Direction::Upload && !finished;
    Ok(under_way.then(|| UploadProgress { buffer: bitbltbuf.destination(), area, stored }))
}

/// A state in the current version.
pub(crate) fn encode(state: &State, memory: &Memory) -> Vec<u8> {
    let mut registers = state.registers.clone();
    registers.prim = registers.attributes();
    for context in registers.contexts.iter_mut().filter(|it| **it != Default::default()) {
        // PCSX2 saves all six bits of the Z buffer's format, and believes them when it loads.
        let z_layout = if context.frame.psm().is_depth() { 0 } else { ZBUF_Z_LAYOUT };
        context.zbuf.0 = context.zbuf.0 & !ZBUF_Z_LAYOUT | z_layout;
    }
    let under_way = state.upload.filter(|it| u64::from(it.stored) < it.area.area());
    if under_way.is_none() && registers.trxdir.xdir() == Direction::Upload {
        registers.trxdir = registers.trxdir.with_xdir(Direction::Idle);
    }
    let mut bytes = VERSION.to_le_bytes().to_vec();
    for item in layout(&mut registers, VERSION) {
        match item {
            Item::Register(bits) => bytes.extend(bits.to_le_bytes()),
            Item::Unused(length) => bytes.resize(bytes.len() + length, 0),
        }
    }
    bytes.extend([registers.uv.0 as u32, registers.fog.f().into()].map(u32::to_le_bytes).concat());
    // XYZ, which the next vertex replaces, and eight unused bytes.
    bytes.extend([0; 16]);
    bytes.extend(under_way.map_or(vec![0; 8 + TRANSFER_SIZE - 1], encode_upload));
    // The transfer is a write.
    bytes.push(1);
    bytes.reserve(Memory::BYTES + SAVED_PATHS.len() * 20 + 4);
    bytes.extend_from_slice(memory.bytes());
    for path in SAVED_PATHS {
        let path = path.map(|path| state.gif.paths[path as usize]).unwrap_or_default();
        bytes.extend(path.tag.to_bytes());
        bytes.extend(u32::from(path.next).to_le_bytes());
    }
    bytes.extend(state.gif.q.to_le_bytes());
    bytes
}

fn encode_upload(UploadProgress { buffer, area, stored }: UploadProgress) -> Vec<u8> {
    let Rect { x, y, width, height } = area;
    let registers = [
        BitBltBuf(0).with_destination(buffer).0,
        TrxPos(0).with_dsax(x as u16).with_dsay(y as u16).0,
        TrxReg(0).with_rrw(width as u16).with_rrh(height as u16).0,
    ];
    let in_bytes = |pixels: u64| (pixels * u64::from(buffer.psm.bits())).div_ceil(8) as u32;
    let (total, done) = (in_bytes(area.area()), in_bytes(stored.into()));
    [
        [x + stored % width, y + stored / width, width, height].map(u32::to_le_bytes).concat(),
        registers.map(u64::to_le_bytes).concat(),
        [x, y, x + width, y + height, total, done, done].map(u32::to_le_bytes).concat(),
    ]
    .concat()
}
