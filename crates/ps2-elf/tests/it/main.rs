//! Programs, run on the test machine, and their logs.

mod logs;
mod programs;

use gs::display::Privileged;
use gs::{Backend, Buffer, BufferWidth, Gs, Packet, Page, Path, Picture, Psm, Rect};
use gs_soft::Soft;
use ps2_elf::{Graphics, Machine, Purpose, Scene};

/// An uploaded frame of noise and runs, and the registers that show it.
struct Drawing {
    packet: Packet,
    display: Privileged,
}

impl Drawing {
    fn new(psm: Psm, width: u32, height: u32, seed: u32) -> Self {
        let frame = Buffer::new(Page(3).block(), BufferWidth(width.div_ceil(64) as u8), psm);
        let area = Rect::new(0, 0, width, height);
        let value = |(x, y): (u32, u32)| {
            let x = if y % 16 < 2 { x } else { x / (y * 7) };
            (x + 977 * y + seed).wrapping_mul(0x9E37_79B1) & psm.max_value()
        };
        let mut packet = Packet::new();
        packet.upload(frame, area, &psm.pack(area.pixels().map(value)));
        Self { packet, display: Privileged::showing(frame, width, height) }
    }

    fn scene<'a>(&'a self, name: &'a str) -> Scene<'a> {
        Scene::new(name, self.packet.as_bytes(), self.display)
    }

    fn expected(&self) -> Picture {
        let mut gs = soft();
        gs.transfer(Path::Three, self.packet.as_bytes()).unwrap();
        self.display.picture(gs.backend().memory().unwrap()).unwrap()
    }
}

fn soft() -> Gs<Soft> {
    Gs::new(Soft::new())
}

fn printed(scenes: &[Scene<'_>], graphics: impl Graphics) -> String {
    let elf = ps2_elf::write(scenes, Purpose::Print).unwrap();
    let mut machine = Machine::load(&elf, graphics).unwrap();
    assert!(machine.run().unwrap(), "the program must exit");
    String::from_utf8(machine.serial().to_vec()).unwrap()
}
