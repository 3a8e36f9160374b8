//! What the read circuits make of memory. Only a picture from the emulator can fail these: from its
//! memory, the model displays them itself.

use gs::Psm::*;
use gs::display::{Circuit, Privileged};
use gs::{Buffer, BufferWidth, Page, Rect, Rgba};
use judge::Tolerance;

use super::List;
use crate::art;
use crate::probe::*;

/// Nobody has measured how the merge rounds, or whether it divides by 255.
const MERGE_ROUNDING: Tolerance = Tolerance::new(2, 0);
const BLUE: Rgba = Rgba::new(0x10, 0x30, 0xC0, 0);

pub(super) fn add(list: &mut List) {
    one_circuit(list);
    merges(list);
}

/// Uploads letters to `area` of `buffer`, and returns a circuit that shows them.
fn circuit(p: &mut Probe, buffer: Buffer, area: Rect, seed: u32) -> Circuit {
    // Alpha stays within 1.0, beyond which the merge is unknown.
    let texel = |x, y| art::texel(Ct32, seed, x, y) & 0xFF_FFFF | (2 * x).min(0x80) << 24;
    p.paint(Buffer { psm: Ct32, ..buffer }, area, texel);
    let mut circuit = Privileged::showing(buffer, area.width, area.height).circuits[1];
    circuit.dispfb = circuit.dispfb.with_dbx(area.x as u16).with_dby(area.y as u16);
    circuit
}

/// Circuit 2 alone, or circuit 1 opaque over it.
fn registers(upper: Option<Circuit>, lower: Option<Circuit>) -> Privileged {
    let mut registers = Privileged::showing(texture(0, Ct32), SCREEN.width, SCREEN.height);
    registers.pmode = registers.pmode.with_en1(upper.is_some()).with_en2(lower.is_some());
    registers.pmode = registers.pmode.with_alp(0xFF);
    registers.circuits = [upper, lower].map(Option::unwrap_or_default);
    registers
}

fn one_circuit(list: &mut List) {
    let mut probe = |name, about, shown: fn(&mut Probe) -> Circuit| {
        list.later(name, about, move |p| {
            let lower = shown(p);
            p.display_through(registers(None, Some(lower)));
        });
    };
    probe("display-offset", "DBX and DBY choose the corner of a wide frame.", |p| {
        let frame = Buffer::new(Page(0x155).block(), BufferWidth(5), Ct32);
        circuit(p, frame, Rect { x: 85, y: 42, ..SCREEN }, 0)
    });
    probe("display-ct24", "A PSMCT24 frame is displayed.", |p| {
        circuit(p, texture(0, Ct24), SCREEN, 0)
    });
    probe("display-magnified", "MAGH and MAGV divide DW and DH.", |p| {
        let mut circuit = circuit(p, texture(0, Ct32), SCREEN, 0);
        circuit.display = circuit.display.with_magh(7).with_dw(511).with_magv(1).with_dh(63);
        circuit
    });
    list.later(
        "display-ct16",
        "A PSMCT16 frame is displayed, however its five bits are widened.",
        |p| {
            p.letters(texture(0, Ct16), SCREEN, 0);
            p.display_through(Privileged::showing(texture(0, Ct16), SCREEN.width, SCREEN.height));
        },
    )
    .within(Tolerance::new(7, 0));
    list.later("display-circuit1", "Circuit 1 alone, opaque.", |p| {
        let upper = circuit(p, texture(0, Ct32), SCREEN, 0);
        p.display_through(registers(Some(upper), None));
    })
    .within(MERGE_ROUNDING);
    list.later("display-wraps", "The displayed rows wrap at 2048.", |p| {
        let frame = Buffer { width: BufferWidth(1), ..texture(0, Ct32) };
        p.letters(frame, SCREEN, 0);
        let mut lower = circuit(p, frame, Rect::new(0, 2040, 64, 8), 1);
        lower.display = lower.display.with_dh(31);
        p.display_through(registers(None, Some(lower)));
    });
}

fn merges(list: &mut List) {
    let mut probe = |name, about, set: fn(&mut Privileged)| {
        list.later(name, about, move |p| {
            let [upper, lower] =
                [0, 1].map(|n| circuit(p, texture(n, Ct32), SCREEN, 3 * u32::from(n)));
            let mut registers = registers(Some(upper), Some(lower));
            registers.bgcolor = BLUE;
            set(&mut registers);
            p.display_through(registers);
        })
        .within(MERGE_ROUNDING);
    };
    probe("display-background", "Circuit 1 alone is mixed with BGCOLOR by ALP.", |r| {
        r.pmode = r.pmode.with_en2(false).with_alp(0x80);
    });
    probe("display-slbg", "With SLBG, BGCOLOR takes the place of circuit 2.", |r| {
        r.pmode = r.pmode.with_slbg(true).with_alp(0x80);
    });
    probe("display-merge-alp", "Circuit 1 is mixed with circuit 2 by ALP.", |r| {
        r.pmode = r.pmode.with_alp(0x55);
    });
    probe("display-merge-alpha", "With MMOD = 0, circuit 1 is mixed in by its own alpha.", |r| {
        r.pmode = r.pmode.with_mmod(false);
    });
    probe("display-inset", "DX and DY place a small circuit 1 inside circuit 2.", |r| {
        let own = r.circuits[0].display;
        r.circuits[0].display =
            own.with_dx(own.dx() + 64).with_dy(own.dy() + 8).with_dw(127).with_dh(15);
    });
}
