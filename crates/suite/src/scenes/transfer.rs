//! Uploads and local copies. Each is made over other letters, and shown with its surround.

use gs::Psm::{self, *};
use gs::reg::*;
use gs::{Buffer, BufferWidth, Rect};

use super::List;
use crate::art;
use crate::probe::*;

const SURROUND: Rect = Rect::new(0, 0, 32, 32);

pub(super) fn add(list: &mut List) {
    uploads(list);
    nibble_streams(list);
    copies(list);
}

fn uploads(list: &mut List) {
    let strip = Rect::new(0, 0, 16, 8);
    list.probe("upload-origin", "A 16x8 upload at the origin touches nothing else.", |p| {
        upload(p, Ct32, strip, |p, data| _ = p.image(data));
    });
    list.probe("upload-offset", "A 16x8 upload at x = 8: RRW is a width, not an edge.", |p| {
        upload(p, Ct32, Rect { x: 8, ..strip }, |p, data| _ = p.image(data));
    });
    list.probe("upload-offset-one-row", "The start of one long row uploaded at x = 8.", |p| {
        upload(p, Ct32, Rect::new(8, 0, 64, 1), |p, data| _ = p.image(data));
    });
    list.probe("upload-surplus", "Data after an upload's last pixel is dropped.", |p| {
        upload(p, Ct32, strip, |p, data| _ = p.image(&[data, &[0xFF; 16]].concat()));
    });
    list.probe("upload-short", "An upload that stops early leaves the rest as it was.", |p| {
        upload(p, Ct32, LETTER, |p, data| _ = p.image(&data[..data.len() / 2]));
    });
    for psm in [Ct32, Ct24, T4] {
        let about = format!("A {psm} upload sent a quadword to each IMAGE tag.");
        list.probe(format!("upload-split-{}", short(psm)), about, |p| upload(p, psm, strip, split));
    }
    for psm in [Ct32, Ct24, Ct16, T8, T4, T8H] {
        let about = format!("A {psm} upload whose edges lie inside blocks and columns.");
        list.probe(format!("upload-unaligned-{}", short(psm)), about, |p| {
            upload(p, psm, Rect::new(2, 3, 26, 16), |p, data| _ = p.image(data));
        });
    }
}

fn nibble_streams(list: &mut List) {
    // Unless they are about padding, these fill their quadwords.
    let mut probe = |name: &str, about: &str, psm, area| {
        let case = list.probe(format!("upload-{}-{name}", short(psm)), about, |p| {
            upload(p, psm, area, |p, data| match name {
                "odd-split" => split(p, data),
                _ => _ = p.image(data),
            });
        });
        if psm.bits() == 4 && area.width % 2 == 1 {
            case.console();
        }
    };
    for psm in [T4, T4HL, T4HH] {
        let about = format!("A {psm} upload six texels wide, whose rows are whole bytes.");
        probe("even-width", &about, psm, Rect::new(0, 0, 6, 16));
        let about = format!("A {psm} upload five texels wide: rows are not padded to bytes.");
        probe("odd-width", &about, psm, Rect::new(0, 0, 5, 32));
    }
    probe("odd-x", "A PSMT4 upload five texels wide, from x = 3.", T4, Rect::new(3, 0, 5, 32));
    let about = "A PSMT4 upload seven texels wide, cut inside its rows.";
    probe("odd-split", about, T4, Rect::new(0, 0, 7, 32));
    for psm in [T4, T8] {
        let about = format!("The rest of the last quadword of a 6x3 {psm} upload is dropped.");
        probe("padded", &about, psm, Rect::new(0, 0, 6, 3));
    }
}

fn split(p: &mut Probe, data: &[u8]) {
    data.chunks(16).for_each(|quadword| _ = p.image(quadword));
}

fn upload(p: &mut Probe, psm: Psm, area: Rect, send: impl FnOnce(&mut Probe, &[u8])) {
    p.palette_for(psm, 0);
    p.letters(texture(0, psm), SURROUND, 0);
    // A ramp of seven, so that no two neighbours are alike and no row repeats the one above.
    let value = |n| if psm.bits() == 4 { 9 + n % 7 } else { art::noise(7, n) | 0x8080_C290 };
    p.begin_upload(texture(0, psm), area);
    send(p, &psm.pack((0..area.area() as u32).map(value)));
    p.write(Address::TEXFLUSH, 0).set(tex0(texture(0, psm), 32, 32));
    p.show(SURROUND, (0, 0));
}

fn copies(list: &mut List) {
    for psm in [Ct32, Ct24, Ct16, T8, T4] {
        let about = format!("A letter copied between {psm} buffers of different widths.");
        list.probe(format!("copy-{}", short(psm)), about, |p| copy(p, psm, psm));
    }
    for (from, to) in [(T4, T4HL), (T4, T4HH), (T4HL, T4), (T8, T8H), (T8H, T8), (Ct16, Ct16S)] {
        let about = format!("A letter uploaded as {from}, copied to {to} and drawn from there.");
        list.probe(format!("copy-{}-to-{}", short(from), short(to)), about, |p| copy(p, from, to));
    }
    list.probe("copy-overlap-forwards", "A copy up and left, onto its own source.", |p| {
        overlapping(p, (8, 8), (3, 5), 0);
    });
    list.probe("copy-overlap-backwards", "A copy down and right, in the order DIR = 3.", |p| {
        overlapping(p, (3, 5), (8, 8), 3);
    });
}

fn copy(p: &mut Probe, from: Psm, to: Psm) {
    let source = Buffer { width: BufferWidth(4), ..texture(1, from) };
    p.palette_for(to, 0);
    p.letters(source, SURROUND, 2);
    p.letters(texture(0, to), SURROUND, 0);
    p.copy(source, Rect::new(16, 16, 16, 16), texture(0, to), (8, 8));
    p.set(tex0(texture(0, to), 32, 32));
    p.show(SURROUND, (0, 0));
}

fn overlapping(p: &mut Probe, from: (u16, u16), to: (u16, u16), dir: u8) {
    let buffer = p.lettered(Ct32, 32, 32).buffer();
    p.set(BitBltBuf(0).with_source(buffer).with_destination(buffer));
    let position = TrxPos(0).with_ssax(from.0).with_ssay(from.1).with_dir(dir);
    p.set(position.with_dsax(to.0).with_dsay(to.1)).set(TrxReg(0).with_rrw(20).with_rrh(20));
    p.set(TrxDir(0).with_xdir(Direction::Copy)).write(Address::TEXFLUSH, 0);
    p.show(SURROUND, (0, 0));
}
