//! What a program does. The order of the reset is gsKit's.

use gs::display::Privileged;
use gs::gif::{Mode, QUADWORD, Tag};
use gs::reg::*;
use gs::{Block, Buffer, BufferWidth, Memory, Packet, Psm, Rect};

use crate::ee::{self, Channel, call};
use crate::line::{self, Wait, word};
use crate::scene::{Band, Scene, UNREAD};
use crate::script::{self, Script};
use crate::transfer::{read_back, send};
use crate::{card, elf};

/// Both fields of a frame, and one more for an emulator that presents late.
const SCREENSHOT_VSYNCS: u32 = 4;
/// Five seconds.
const LINGER_VSYNCS: u32 = 300;
/// More than the buffer in which C, C++ or Python holds back what is printed to a file.
const PADDING_BYTES: u32 = 9 << 10;

/// How a program's pictures will be taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// Each frame is read back and printed. Then the program exits.
    Print,
    /// The same, but the last frame stays on the screen for ever.
    Show,
    /// Nothing is read back. The last frame stays for five seconds, and then the program exits.
    Screenshot,
}

/// Why scenes cannot be made into a program.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The program would take this many bytes.
    #[error(
        "its program would take {} MiB, and a PS2 has room for {}",
        .0.div_ceil(1 << 20),
        script::MAX_BYTES >> 20
    )]
    TooLarge(usize),
    /// The packets stop inside a tag's data, for which the GIF would wait for ever.
    #[error("its GIF data ends inside a tag's data")]
    Unfinished,
    /// A read-back does not give the picture, for this reason.
    #[error("{0}")]
    Unreadable(&'static str),
}

/// The ELF file of a program that draws `scenes`, each from zeroed memory and registers.
pub fn write(scenes: &[Scene<'_>], purpose: Purpose) -> Result<Vec<u8>, Error> {
    let packet_bytes = scenes.iter().map(|scene| scene.packets.len()).sum();
    if packet_bytes > script::MAX_BYTES {
        return Err(Error::TooLarge(packet_bytes));
    }
    let prints = purpose != Purpose::Screenshot;
    let mut program = Program { script: Script::new(), video: None, read_backs: 0 };
    program.script.print(word::START);
    program.reset();
    if let Some(first) = scenes.first().filter(|_| prints) {
        program.set_video_mode(&first.display);
        program.script.print(word::CARD);
        program.send(zero_registers().append(&card::packet()).as_bytes());
        program.print_frame(&[card::BAND], 0);
        program.script.print(word::DONE);
    }
    for scene in scenes {
        if let Some(obstacle) = scene.obstacle().filter(|_| prints) {
            return Err(Error::Unreadable(obstacle));
        }
        program.play(scene)?;
        match prints {
            true => program.print_frame(&scene.bands(), line::first_pixel(scene.fingerprint())),
            false => program.wait_for_vsyncs(SCREENSHOT_VSYNCS),
        }
        program.script.print(word::DONE);
    }
    program.end(purpose);
    let segment = program.script.finish();
    match segment.len() {
        ..=script::MAX_BYTES => Ok(elf::wrap(&segment)),
        bytes => Err(Error::TooLarge(bytes)),
    }
}

struct Program {
    script: Script,
    /// The arguments of the last SetGsCrt.
    video: Option<[u32; 3]>,
    read_backs: u16,
}

impl Program {
    fn reset(&mut self) {
        let s = &mut self.script;
        s.call(call::FLUSH_CACHE, [0; 3]);
        for register in [ee::D_CTRL, ee::GIF_CTRL, ee::VIF1_FBRST] {
            s.store32(register, 1);
        }
        s.store64(ee::CSR, ee::RESET);
        s.store64(ee::CSR, 0u32);
        // With every interrupt masked, CSR's events can be polled.
        s.call(call::GS_PUT_IMR, [0x7F00, 0, 0]);
    }

    fn set_video_mode(&mut self, display: &Privileged) {
        const NTSC: u32 = 2;
        const PAL: u32 = 3;
        let (interlaced, frame_mode) = (display.smode2.int(), display.smode2.ffmd());
        let lines = display.size().map_or(0, |(_, height)| height);
        let standard = if lines > if interlaced { 480 } else { 240 } { PAL } else { NTSC };
        let video = [interlaced.into(), standard, frame_mode.into()];
        if self.video.replace(video) != Some(video) {
            self.script.call(call::SET_GS_CRT, video);
        }
    }

    fn play(&mut self, scene: &Scene<'_>) -> Result<(), Error> {
        let (fingerprint, name) = (scene.fingerprint(), scene.printed_name());
        self.script.print(&format!("{} {fingerprint:08x} {name}", word::SCENE));
        self.set_video_mode(&scene.display);
        self.wipe();
        self.send(scene.packets);
        // A read-back waits for PATH3 to fall idle, which it does only at an EOP.
        if !last_tag(scene.packets)?.is_none_or(|tag| tag.head.eop()) {
            self.send(&Tag::new(Mode::Packed, 0, &[]).to_bytes());
        }

        let (s, display) = (&mut self.script, scene.display);
        for (index, circuit) in display.circuits.into_iter().enumerate() {
            s.store64(ee::DISPFB[index], circuit.dispfb.0);
            s.store64(ee::DISPLAY[index], circuit.display.0);
        }
        s.store64(ee::BGCOLOR, display.bgcolor.to_ct32() & 0xFF_FFFF);
        s.store64(ee::PMODE, display.pmode.0);
        Ok(())
    }

    /// Zeroes memory, the CLUT buffer and the registers, where the BIOS or an earlier scene could
    /// have left something that hides a fault. It uploads, as a draw would leave a GPU renderer
    /// with a target that covers all of memory.
    fn wipe(&mut self) {
        const PART: usize = 16 << 10;
        let all = Buffer::new(Block(0), BufferWidth(16), Psm::Ct32);
        self.send(Packet::new().begin_upload(all, Rect::new(0, 0, 1024, 1024)).as_bytes());
        self.script.repeat((Memory::BYTES / PART) as u32, |s| {
            send(s, Channel::Gif, Packet::new().image(&[0; PART]).as_bytes());
        });
        let texture = Buffer::new(Block(0), BufferWidth(2), Psm::T8);
        let palette = Tex0(0).with_buffer(texture).with_cbp(card::BAND.buffer.base);
        let mut packet = Packet::new();
        packet.write(Address::TEXFLUSH, 0).set(palette.with_cld(Cld::Load));
        self.send(packet.append(&zero_registers()).as_bytes());
    }

    fn send(&mut self, packets: &[u8]) {
        send(&mut self.script, Channel::Gif, packets);
    }

    fn print_frame(&mut self, bands: &[Band], mut first: u32) {
        self.script.print(word::READ);
        for &band in bands {
            let bytes = band.pixels() * band.pixel_bytes();
            self.script.fill_buffer(bytes, UNREAD);
            self.read_backs = self.read_backs.wrapping_add(1);
            read_back(&mut self.script, Block(self.read_backs), band, bytes);
            self.script.print_buffer(bytes, band.pixel_bytes(), band.printed(), first);
            first += band.pixels();
        }
    }

    fn wait_for_vsyncs(&mut self, count: u32) {
        self.script.repeat(count, |s| {
            s.store64(ee::CSR, ee::VSINT);
            s.wait(Wait::Vsync, ee::CSR, ee::VSINT, ee::VSINT);
        });
    }

    fn end(&mut self, purpose: Purpose) {
        self.script.print(word::END);
        // An emulator that never exits would otherwise keep that line in its buffer.
        let dots = ".".repeat(256);
        self.script.repeat(PADDING_BYTES / dots.len() as u32, |s| s.print(&dots));
        if purpose == Purpose::Screenshot {
            self.wait_for_vsyncs(LINGER_VSYNCS);
        }
        if purpose != Purpose::Show {
            self.script.call(call::EXIT, [0; 3]);
        }
    }
}

/// Sets the drawing registers as a dump of an idle GS has them.
fn zero_registers() -> Packet {
    let is_setting = |address: &&Address| match **address {
        Address::TEX2_1 | Address::TEX2_2 | Address::TEXFLUSH | Address::PRMODECONT => false,
        Address::XYZF2 | Address::XYZ2 | Address::XYZF3 | Address::XYZ3 | Address::RGBAQ => false,
        address => address < Address::TRXDIR,
    };
    let mut packet = Packet::new();
    packet.set(PrModeCont(0).with_ac(true)).set(Rgbaq(0).with_q(1.0));
    for &address in Address::ALL.iter().filter(is_setting) {
        packet.write(address, 0);
    }
    packet
}

fn last_tag(mut packets: &[u8]) -> Result<Option<Tag>, Error> {
    let mut last = None;
    while !packets.is_empty() {
        let tag = Tag::from_bytes(*packets.first_chunk().ok_or(Error::Unfinished)?);
        packets = packets.get(QUADWORD * (1 + tag.data_quadwords())..).ok_or(Error::Unfinished)?;
        last = Some(tag);
    }
    Ok(last)
}
