//! Every bit of the transfer registers, and when each is read.

use gs::Psm::Ct32;
use gs::reg::*;
use gs::{Block, Buffer, BufferWidth, Rect};

use super::List;
use crate::art;
use crate::probe::*;

const TILE: Rect = Rect::new(0, 0, 8, 8);
/// Between them, each of eleven bits is both set and clear.
const PLACES: [u32; 4] = [0x555, 0x2AA, 0x7F0, 0];

pub(super) fn add(list: &mut List) {
    bits(list);
    latching(list);
    for dir in 0..4 {
        let about = format!("A copy onto its own source, in the direction for which DIR = {dir}.");
        list.later(format!("copy-dir{dir}"), about, move |p| {
            let (back, up) = (u32::from(dir >> 1), u32::from(dir & 1));
            p.letters(p.screen(), SCREEN, 0);
            p.copy_within(Rect::new(6 - 4 * back, 0, 40, 12), (2 + 4 * back, 0), dir);
            p.copy_within(Rect::new(2, 17 - 3 * up, 40, 14), (2, 14 + 3 * up), dir);
        });
    }
    list.later("copy-over-itself", "A copy of 128 pixels is read before it is written.", |p| {
        p.letters(p.screen(), SCREEN, 0);
        p.copy_within(Rect::new(0, 4, 16, 8), (4, 4), 0);
    });
    list.later("copy-twice", "TRXDIR alone repeats a copy, from what is there now.", |p| {
        p.letters(p.screen(), LETTER, 0);
        p.copy_within(LETTER, (32, 8), 0);
        p.rect(Rect::new(4, 4, 8, 8), art::colour(0));
        p.set(TrxDir(0).with_xdir(Direction::Copy));
    });
    list.later(
        "download-then-upload",
        "A download changes nothing, and an upload may follow.",
        |p| {
            let screen = p.screen();
            p.letters(screen, cell(0), 0);
            p.set(BitBltBuf(0).with_source(screen).with_destination(screen));
            p.set(TrxPos(0).with_dsax(16)).set(TrxReg(0).with_rrw(16).with_rrh(16));
            p.set(TrxDir(0).with_xdir(Direction::Download));
            p.letters(screen, cell(2), 1);
        },
    );
}

fn bits(list: &mut List) {
    let blocks =
        || [0x1555, 0x2AAA, 0x3FFF, 0x0400].map(|n| Buffer::new(Block(n), BufferWidth(1), Ct32));
    let widths =
        || [1, 2, 10, 21, 32, 42, 63].map(|n| Buffer { width: BufferWidth(n), ..texture(0, Ct32) });
    let wide = Buffer { width: BufferWidth(32), ..texture(0, Ct32) };
    let rows: [(_, _, Vec<_>); 4] = [
        ("bp", "base", blocks().map(|buffer| (buffer, (0, 0))).into()),
        ("bw", "width", widths().map(|buffer| (buffer, (8, 40))).into()),
        ("sax", "column", PLACES.map(|x| (wide, (x, 0))).into()),
        ("say", "row", PLACES.map(|y| (texture(0, Ct32), (0, y))).into()),
    ];
    for (field, noun, places) in rows {
        let mut probe =
            |name: &str, about: &str, transfer: fn(&mut Probe, u32, Buffer, (u32, u32))| {
                let places = places.clone();
                list.later(
                    format!("{name}{field}"),
                    format!("Every bit of {about} {noun}."),
                    move |p| {
                        (0..).zip(places).for_each(|(n, (buffer, at))| transfer(p, n, buffer, at));
                    },
                );
            };
        probe("upload-d", "an upload's", |p, n, buffer, (x, y)| {
            p.paint(buffer, Rect { x, y, ..TILE }, |x, y| art::noise(n, y << 8 | x));
            p.peek(tile(n), buffer, (x, y));
        });
        probe("copy-d", "a copy's destination", |p, n, buffer, at| {
            p.paint(p.screen(), tile(n + 16), |x, y| art::noise(n, y << 8 | x));
            let screen = p.screen();
            p.copy(screen, tile(n + 16), buffer, at);
            p.peek(tile(n), buffer, at);
        });
        probe("copy-s", "a copy's source", |p, n, buffer, (x, y)| {
            let (page, (u, v)) = page_of(buffer, (x, y));
            p.paint(page, Rect { x: u, y: v, ..TILE }, |x, y| art::noise(n, y << 8 | x));
            let screen = p.screen();
            p.copy(buffer, Rect { x, y, ..TILE }, screen, (tile(n).x, tile(n).y));
        });
    }
    for (field, noun, across) in [("rrw", "width", true), ("rrh", "height", false)] {
        list.later(
            format!("upload-{field}"),
            format!("The end of an upload, for every bit of its {noun}."),
            move |p| {
                for (n, length) in (0..).zip([0x555, 0x2AA, 0x800]) {
                    let turned =
                        |along, beside| if across { (along, beside) } else { (beside, along) };
                    let (buffer, (width, height)) =
                        (if across { wide } else { texture(0, Ct32) }, turned(length, 4));
                    let end = turned((length - 4).min(2040), 0);
                    let (page, (x, y)) = page_of(buffer, end);
                    p.paint(page, Rect { x, y, ..TILE }, |_, _| BACKDROP.to_ct32());
                    p.paint(buffer, Rect::new(0, 0, width, height), |x, y| {
                        art::noise(n, y << 12 | x)
                    });
                    p.peek(tile(n), buffer, end);
                }
            },
        );
    }
}

fn latching(list: &mut List) {
    let mut probe = |name, about, halves: fn(&mut Probe, &[u8], &[u8])| {
        list.later(name, about, move |p| {
            // An upload makes an emulator finish the clear while BITBLTBUF still says where.
            let (screen, area) = (p.screen(), Rect { x: 4, y: 4, ..LETTER });
            p.paint(screen, SCREEN, |_, _| BACKDROP.to_ct32());
            let data = Ct32.pack(LETTER.pixels().map(|(x, y)| art::texel(Ct32, 0, x, y)));
            p.begin_upload(screen, area);
            halves(p, &data[..512], &data[512..]);
        });
    };
    probe(
        "upload-latched-buffer",
        "An upload keeps the BITBLTBUF that it began with.",
        |p, a, b| {
            p.set(BitBltBuf(0).with_destination(texture(0, Ct32))).image(&[a, b].concat());
        },
    );
    probe("upload-latched-place", "An upload keeps the TRXPOS that it began with.", |p, a, b| {
        p.set(TrxPos(0).with_dsax(32).with_dsay(8)).image(&[a, b].concat());
    });
    probe("upload-latched-size", "An upload keeps the TRXREG that it began with.", |p, a, b| {
        p.set(TrxReg(0).with_rrw(32).with_rrh(8)).image(&[a, b].concat());
    });
    probe("upload-stopped", "TRXDIR = 3 ends an upload, and later data is dropped.", |p, a, b| {
        p.image(a).set(TrxDir(0).with_xdir(Direction::Idle)).image(b);
    });
    probe("upload-restarted", "Another write to TRXDIR starts an upload afresh.", |p, a, b| {
        p.image(a).set(TrxDir(0).with_xdir(Direction::Upload)).image(b).image(a);
    });
    probe(
        "upload-interrupted",
        "An upload carries on after other registers are written.",
        |p, a, b| {
            p.image(a).set(Rgbaq(0)).set(FogCol(0)).image(b);
        },
    );
}
