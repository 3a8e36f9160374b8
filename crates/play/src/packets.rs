//! A piece as nothing but packets for PATH3, for an emulator that starts from zeros.

use gs::display::Privileged;
use gs::gif::{Gif, Sink};
use gs::reg::*;
use gs::{Block, Buffer, BufferWidth, Memory, Packet, Page, Path, Psm, Rect};
use gs_dump::{Reader, Record, Start};
use program::Program;

use crate::piece::draw;
use crate::{Content, Error, Found, NoPicture, Piece};

/// Many frames of a game. A longer dump is better trimmed than played.
const MAX_BYTES: usize = 256 << 20;

/// GIF data that draws a piece from zeroed memory and registers.
#[derive(Clone, Debug)]
pub struct Packets<'a> {
    name: &'a str,
    bytes: Vec<u8>,
    display: Privileged,
}

impl<'a> Packets<'a> {
    /// The packets of `piece`, or why it must be skipped.
    ///
    /// A dump's saved memory and registers become uploads and writes. So does a program's memory,
    /// if its picture depends on that.
    pub fn of(piece: &Piece<'a>) -> Found<Self> {
        Self::new(piece, |program, memory| draw(program, memory) != draw(program, &Memory::new()))
    }

    /// The same, with all of a program's memory.
    pub(crate) fn with_all_memory(piece: &Piece<'a>) -> Found<Self> {
        Self::new(piece, |_, _| true)
    }

    fn new(piece: &Piece<'a>, needs_memory: fn(&Program, &Memory) -> bool) -> Found<Self> {
        let (bytes, display) = match piece.content {
            Content::Program(program, memory) => {
                let own = program.packet.as_bytes();
                let mut before = Packet::new();
                if !is_zero(memory.words()) && needs_memory(program, memory) {
                    upload(&mut before, memory);
                }
                let mut stream = Stream::new(before, Gif::default());
                stream.add(Path::Three, own);
                (stream.finish(), program.display())
            }
            Content::DumpFile(path) => match of_dump(path)? {
                Ok(found) => found,
                Err(reason) => return Ok(Err(NoPicture::skipped(reason))),
            },
        };
        Ok(Ok(Self { name: piece.name, bytes, display }))
    }

    /// Whole tags, with their data.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The same, as a part of a PS2 program.
    pub fn scene(&self) -> ps2_elf::Scene<'_> {
        ps2_elf::Scene::new(self.name, &self.bytes, self.display)
    }

    /// A PS2 program of this piece alone, or why it must be skipped.
    pub fn to_elf(&self, purpose: ps2_elf::Purpose) -> Result<Vec<u8>, NoPicture> {
        ps2_elf::write(&[self.scene()], purpose).map_err(NoPicture::skipped)
    }

    /// Programs that play `all` in turn: one, unless they overflow a PS2's memory. Any that has no
    /// program of its own is left out.
    pub fn to_programs(all: &[Self], purpose: ps2_elf::Purpose) -> Vec<Vec<u8>> {
        let scenes: Vec<_> = all.iter().map(Self::scene).collect();
        match (ps2_elf::write(&scenes, purpose), all.split_at(all.len() / 2)) {
            (Ok(elf), _) if !all.is_empty() => vec![elf],
            (_, ([], _)) => Vec::new(),
            (_, (first, rest)) => {
                [first, rest].map(|half| Self::to_programs(half, purpose)).concat()
            }
        }
    }
}

/// The packets up to the last vsync, and what that displays.
fn of_dump(path: &std::path::Path) -> Result<Result<(Vec<u8>, Privileged), String>, Error> {
    let (start, records) = Reader::open(path)?;
    if start.state.upload.is_some_and(|it| (1..it.area.area()).contains(&it.stored.into())) {
        return Ok(Err("the dump starts in the middle of an upload".into()));
    }
    let mut stream = Stream::new(restoration(&start), start.state.gif.clone());
    let (mut display, mut shown) = (start.privileged, None);
    let (mut pending, mut bytes) = (Vec::new(), 0);
    for record in records {
        let record = record.map_err(|error| files::Error::new(path, error))?;
        bytes += record.bytes();
        match record {
            _ if bytes > MAX_BYTES => {
                return Ok(Err(format!(
                    "the dump has more than {} MiB of packets",
                    MAX_BYTES >> 20
                )));
            }
            Record::Transfer(path, data) => pending.push((path, data)),
            Record::Registers(changed) => display = changed,
            Record::Vsync => {
                pending.drain(..).for_each(|(path, data)| stream.add(path, &data));
                shown = Some(display);
            }
            _ => {}
        }
    }
    if shown.is_none() {
        pending.drain(..).for_each(|(path, data)| stream.add(path, &data));
    }
    Ok(Ok((stream.finish(), shown.unwrap_or(display))))
}

fn is_zero(words: &[u32]) -> bool {
    words.iter().all(|&word| word == 0)
}

/// Uploads each page that is not all zeros.
fn upload(packet: &mut Packet, memory: &Memory) {
    let area = Rect::new(0, 0, 64, 32);
    for (page, words) in (0..).zip(memory.words().chunks(Page::BLOCKS * Block::WORDS)) {
        if !is_zero(words) {
            let buffer = Buffer::new(Page(page).block(), BufferWidth(1), Psm::Ct32);
            packet.upload(buffer, area, memory.picture(buffer, area).bytes());
        }
    }
}

/// The packet that takes a GS from zeros to the start of a dump.
fn restoration(start: &Start) -> Packet {
    let (mut packet, r) = (Packet::new(), &start.state.registers);
    upload(&mut packet, &start.memory);
    packet.set(r.prmodecont).write(Address::PRMODE, r.prmode.0).set(r.prim);
    packet.set(r.rgbaq).set(r.st).set(r.uv).set(r.fog).set(r.texclut).set(r.texa).set(r.fogcol);
    packet.set(r.scanmsk).set(r.dimx).set(r.dthe).set(r.colclamp).set(r.pabe);
    for (context, c) in [Context::One, Context::Two].into_iter().zip(&r.contexts) {
        // A dump has no CLUT buffer, and only the TEX0 in use loads it again.
        let loads = context == r.attributes().ctxt();
        packet.set_in(context, if loads { c.tex0 } else { c.tex0.with_cld(Cld::ALL[0]) });
        packet.set_in(context, c.tex1).set_in(context, c.miptbp1).set_in(context, c.miptbp2);
        packet.set_in(context, c.clamp).set_in(context, c.xyoffset).set_in(context, c.scissor);
        packet.set_in(context, c.alpha).set_in(context, c.test).set_in(context, c.fba);
        packet.set_in(context, c.frame).set_in(context, c.zbuf);
    }
    if let Some(upload) = start.state.upload.filter(|upload| upload.stored == 0) {
        packet.begin_upload(upload.buffer, upload.area);
    }
    packet.set(r.bitbltbuf).set(r.trxpos).set(r.trxreg);
    packet
}

/// The traffic of all three paths, joined into one.
///
/// It is left as it came, so that a fault in an emulator's GIF still shows, unless that would
/// change its meaning or stall a GS. Then it is sent as the register writes that it stands for.
struct Stream {
    before: Packet,
    gif: Gif,
    as_it_came: Vec<u8>,
    writes: Packet,
    /// The path whose tag is still waiting for data.
    open: Option<Path>,
    must_rewrite: bool,
}

impl Stream {
    fn new(before: Packet, gif: Gif) -> Self {
        let must_rewrite = gif.paths.iter().any(|path| path.tag.head.nloop() > 0);
        Self {
            before,
            gif,
            as_it_came: Vec::new(),
            writes: Packet::new(),
            open: None,
            must_rewrite,
        }
    }

    fn add(&mut self, path: Path, data: &[u8]) {
        self.must_rewrite |= self.open.is_some_and(|open| open != path);
        self.as_it_came.extend(data);
        let mut gif = std::mem::take(&mut self.gif);
        gif.feed(path, data, self);
        self.open = (gif.paths[path as usize].tag.head.nloop() > 0).then_some(path);
        self.gif = gif;
    }

    fn finish(self) -> Vec<u8> {
        let rewrite = self.must_rewrite || self.open.is_some();
        let own = if rewrite { self.writes.as_bytes() } else { &self.as_it_came };
        [self.before.as_bytes(), own].concat()
    }
}

impl Sink for Stream {
    fn write(&mut self, address: Address, value: u64) {
        // Both wait for a host that is not there.
        if address == Address::TRXDIR && TrxDir(value).xdir() == Direction::Download {
            self.must_rewrite = true;
            self.writes.set(TrxDir(0).with_xdir(Direction::Idle));
        } else if address == Address::SIGNAL {
            self.must_rewrite = true;
        } else {
            self.writes.write(address, value);
        }
    }

    fn image(&mut self, data: &[u8]) {
        self.writes.image(data);
    }
}
