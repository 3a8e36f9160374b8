//! Where a texel lies: formats, swizzles, buffer widths, and textures that share the frame's memory.

use gs::Psm::{self, *};
use gs::reg::*;
use gs::{Block, Buffer, BufferWidth, Rect};

use super::List;
use crate::art;
use crate::probe::*;

pub(super) fn add(list: &mut List) {
    formats(list);
    swizzles(list);
    widths(list);
    for (name, formats) in [("t4h", &[T4HL, T4HH][..]), ("t8h", &[T8H])] {
        let fonts = if name == "t4h" { "PSMT4HL and PSMT4HH fonts" } else { "A PSMT8H font" };
        let about = format!("{fonts} in the top byte of a wider PSMCT24 frame, after its clear.");
        list.probe(format!("alias-{name}-under-frame"), about, |p| alias(p, formats, Block(0)));
        let about = format!("{fonts} in other memory than the PSMCT24 frame that is drawn to.");
        list.probe(format!("alias-{name}-beside-frame"), about, |p| {
            alias(p, formats, texture(0, T8H).base);
        });
    }
}

fn formats(list: &mut List) {
    for psm in Psm::ALL {
        let about = format!("A {psm} texture, uploaded and drawn texel for pixel.");
        list.probe(format!("texture-{}", short(psm)), about, |p| {
            p.lettered(psm, 32, 16);
            p.show(Rect::new(0, 0, 32, 16), (0, 0));
        });
    }
    list.probe("texture-high-bits", "PSMCT24, PSMT4HL and PSMT4HH share words unharmed.", |p| {
        p.palette_for(T4, 0);
        let formats = || (0..).zip([T4HL, Ct24, T4HH]);
        formats().for_each(|(n, psm)| p.letters(texture(0, psm), LETTER, n));
        for (n, psm) in formats() {
            p.set(tex0(texture(0, psm), 16, 16));
            p.show(cell(n), (0, 0));
        }
    });
    list.probe("texture-base-in-page", "TBP0 inside a page is added to the block number.", |p| {
        let buffer = texture(0, Ct32);
        let buffer = Buffer { base: buffer.base.offset(27), ..buffer };
        // Block by block, so that an upload cannot cancel a sampler's mistake.
        for (x, y) in Rect::new(0, 0, 4, 2).pixels().map(|(x, y)| (8 * x, 8 * y)) {
            let block = Buffer { base: buffer.block(x, y), ..buffer };
            p.paint(block, Rect::new(0, 0, 8, 8), |u, v| art::texel(Ct32, 0, x + u, y + v));
        }
        p.set(tex0(buffer, 32, 16));
        p.show(Rect::new(0, 0, 32, 16), (0, 0));
    });
}

fn swizzles(list: &mut List) {
    let from_ct32 = [T4, T8, T4HL, T8H, Ct16, Ct16S, Z32].map(|psm| (Ct32, psm));
    for (written, read) in from_ct32.into_iter().chain([(T4, Ct32), (T8, Ct32)]) {
        let name = format!("reread-{}-as-{}", short(written), short(read));
        let about =
            format!("A page uploaded as {written}; parts of all its blocks read as {read}.");
        list.probe(name, about, |p| reinterpret(p, written, read));
    }
}

/// Lays a page out so that it spells letters when it is `read`.
fn reinterpret(p: &mut Probe, written: Psm, read: Psm) {
    let page = |psm: Psm| Rect::new(0, 0, psm.page_size().0, psm.page_size().1);
    let at = |psm, x, y| Buffer::new(Block(0), BufferWidth(2), psm).locate(x, y);
    let mut words: Vec<u32> = (0..2048).map(|n| art::noise(5, n)).collect();
    for (x, y) in page(read).pixels() {
        let (place, value) = (at(read, x, y), art::texel(read, 0, x, y));
        words[place.word()] = words[place.word()] & !place.mask() | value << place.shift();
    }
    p.palette_for(read, 0);
    p.paint(texture(0, written), page(written), |x, y| {
        words[at(written, x, y).word()] >> at(written, x, y).shift()
    });
    let Rect { width, height, .. } = page(read);
    p.set(tex0(texture(0, read), width, height));

    // Each 8x8 piece of the screen shows one of the 32 blocks, a different part of it each time.
    let (block_width, block_height) = read.block_size();
    for n in 0..32 {
        let (column, row) = (n % (width / block_width), n / (width / block_width));
        let (u, v) = (n * 8 % block_width, n / 4 * 8 % block_height);
        let from = (column * block_width + u, row * block_height + v);
        p.show(Rect::new(n % 8 * 8, n / 8 * 8, 8, 8), from);
    }
}

fn widths(list: &mut List) {
    const SQUARE: [(u32, u32); 4] = [(0, 0), (1, 0), (0, 1), (1, 1)];
    const ROW: [(u32, u32); 4] = [(0, 0), (1, 0), (2, 0), (3, 0)];
    for psm in [T4, T8] {
        let about = format!("A letter from each page of a {psm} atlas with two rows of pages.");
        list.probe(format!("width-rows-{}", short(psm)), about, |p| pages(p, psm, psm, 4, SQUARE));
        let about = format!("A letter from each page in the first row of a {psm} atlas.");
        let name = format!("width-first-row-{}", short(psm));
        list.probe(name, about, |p| pages(p, psm, psm, 8, ROW));
    }
    list.probe("width-odd-t8", "With TBW = 5, a row of PSMT8 holds two pages.", |p| {
        pages(p, T8, T8, 5, SQUARE);
    });
    for (parity, tbw) in [("odd", 7), ("even", 8)] {
        let about = format!("Two rows of pages of a PSMCT32 atlas with TBW = {tbw}.");
        list.probe(format!("width-{parity}-ct32"), about, |p| pages(p, Ct32, Ct32, tbw, SQUARE));
        let about = format!("TEX0 with PSMT8 and TBW = {tbw}, then TEX2 with PSMCT32.");
        list.probe(format!("width-{parity}-then-tex2"), about, |p| pages(p, T8, Ct32, tbw, SQUARE));
    }
}

/// Uploads a letter to the start of four pages, each as a buffer of its own, and draws them as one
/// texture. TEX0 says `first`, and TEX2 corrects that to `psm`.
fn pages(p: &mut Probe, first: Psm, psm: Psm, tbw: u8, pages: [(u32, u32); 4]) {
    let atlas = Buffer { width: BufferWidth(tbw), ..texture(0, psm) };
    let corners = pages.map(|(x, y)| (x * psm.page_size().0, y * psm.page_size().1));
    p.palette_for(psm, 0);
    for (n, (x, y)) in (0..).zip(corners) {
        p.letters(Buffer { base: atlas.block(x, y), ..texture(0, psm) }, LETTER, n);
    }
    let [width, height] = [corners[3].0, corners[3].1].map(|at| (at + 16).next_power_of_two());
    let tex0 = tex0(atlas, width, height);
    p.set(tex0.with_psm(first));
    if first != psm {
        p.write(Address::TEX2_1, tex0.0);
    }
    (0..).zip(corners).for_each(|(n, corner)| p.show(cell(n), corner));
}

fn alias(p: &mut Probe, formats: &[Psm], base: Block) {
    let font = |psm| Buffer::new(base, BufferWidth(8), psm);
    p.palette_for(formats[0], 0);
    (0..).zip(formats).for_each(|(n, &psm)| p.letters(font(psm), Rect::new(0, 0, 32, 48), 2 * n));

    let (frame, wide) = (Buffer::new(Block(0), BufferWidth(10), Ct24), Rect::new(0, 0, 640, 32));
    p.display(frame, wide);
    p.rect(wide, BACKDROP);
    p.display(frame, SCREEN);
    p.write(Address::TEXFLUSH, 0);
    for (n, &psm) in (0..).zip(formats) {
        p.set(tex0(font(psm), 32, 64));
        p.show(Rect::new(0, 16 * n, 32, 16), (0, 0));
        p.show(Rect::new(32, 16 * n, 32, 16), (0, 32));
    }
}
