//! Where drawing goes: every bit of the offset, the scissor, and the frame's and Z buffer's places.

use gs::Psm::*;
use gs::reg::*;
use gs::{Buffer, BufferWidth, Page, Rect};

use super::List;
use crate::art;
use crate::probe::*;

pub(super) fn add(list: &mut List) {
    list.later("raster-offset-bits", "Every bit of OFX and OFY, changed one at a time.", offsets);
    list.later(
        "raster-scissor-moved",
        "Each bound of the scissor moves, with no other write.",
        |p| {
            let mut scissor = Scissor::around(Rect::new(1, 1, 30, 14));
            p.begin(FLAT, art::colour(0));
            for (n, (field, to)) in
                (0..).zip(Field::at(Address::SCISSOR_1).cycle().zip([1, 60, 5, 28, 9, 40, 11, 21]))
            {
                scissor.0 = field.write(scissor.0, to);
                p.set(scissor).set(Rgbaq::new(art::colour(n), 1.0));
                p.corners(edges(SCREEN), 0);
            }
        },
    );
    for (axis, across) in [("across", true), ("down", false)] {
        let about = format!("Every bit of the scissor's two bounds {axis}.");
        list.later(format!("raster-scissor-{axis}"), about, move |p| far_scissors(p, across));
    }
    list.later("frame-bases", "Frames whose FBP differ in one bit, with no other write.", |p| {
        let frames = pages().map(|page| Buffer::new(page.block(), BufferWidth(1), Ct32));
        frames_in_turn(p, &frames, (0, 0));
    });
    list.later("frame-widths", "The second row of pages, in frames of six widths.", |p| {
        let frame = |width| Buffer { width: BufferWidth(width), ..texture(0, Ct32) };
        frames_in_turn(p, &[2, 3, 10, 21, 31, 32].map(frame), (8, 40));
    });
    list.later("zbuf-bases", "Z buffers whose ZBP differ in one bit, with no other write.", |p| {
        depths_in_turn(p, &pages().map(|page| Zbuf(0).with_zbp(page)));
    });
    list.later("depth-formats", "Z buffers of each format, with no other write.", |p| {
        depths_in_turn(
            p,
            &[Z32, Z24, Z16, Z16S].map(|psm| Zbuf(0).with_zbp(Page(200)).with_psm(psm)),
        );
    });
    list.later("zbuf-width", "The Z buffer is as wide as the frame.", |p| {
        let (frame, area) =
            (Buffer { width: BufferWidth(5), ..texture(1, Ct32) }, Rect::new(72, 40, 16, 16));
        p.set(Zbuf(0).with_zbp(Page(128))).set(Scissor::around(area));
        p.off_screen(frame, |p| p.rect_at(area, BACKDROP, 0x30_C0F0));
        p.set(Zbuf(0).with_zbp(DEPTH).with_zmsk(true)).set(Scissor::around(SCREEN));
        p.peek(cell(0), Buffer::new(Page(128).block(), frame.width, Z32), (area.x, area.y));
    });
    list.later(
        "depth-24-shares-words",
        "A PSMZ24 buffer neither reads nor writes the top byte.",
        |p| {
            p.letters(texture(0, Ct32), SCREEN, 0);
            p.set(Zbuf(0).with_zbp(Page(128)).with_psm(Z24))
                .set(NO_TESTS.with_ztst(DepthTest::GEqual));
            p.rect_at(SCREEN, art::colour(0), 0x80_0000);
            p.set(NO_TESTS)
                .set(Zbuf(0).with_zbp(DEPTH).with_zmsk(true))
                .write(Address::TEXFLUSH, 0);
            p.palette_for(T8H, 0);
            p.peek(Rect::new(32, 0, 32, 32), texture(0, T8H), (0, 0));
        },
    );
    list.later(
        "frame-past-width",
        "A pixel right of the frame's width lands in the next row of pages.",
        |p| {
            let area = Rect { height: 64, ..SCREEN };
            p.display(p.screen(), area);
            p.rect(area, BACKDROP);
            p.set(Scissor::around(Rect { width: 128, ..SCREEN }));
            p.rect(Rect::new(50, 6, 40, 20), art::colour(0));
        },
    );
}

/// One page, and the nine that differ from it in a bit.
fn pages() -> [Page; 10] {
    std::array::from_fn(|n| Page(0x155 ^ ((1 << n) >> 1)))
}

fn offsets(p: &mut Probe) {
    p.set(Prim(3));
    let mut offset = [0, 0];
    for n in 0..32 {
        offset[n as usize % 2] = [0x5555, 0xAAAA, 0x0FFF, 0xF000][n as usize / 2 % 4];
        p.set(XyOffset(0).with_ofx(offset[0] as u16).with_ofy(offset[1] as u16));
        p.set(Rgbaq::new(art::colour(n), 1.0));
        // The edges lie on a pixel or just past one, so that a sixteenth either way shows.
        let past = n as i32 / 16;
        let [left, top, ..] = moved(edges(tile(n)), offset[0] + past, offset[1] + past);
        p.set(xy(left, top)).set(xy(left + 112, top)).set(xy(left, top + 96));
    }
}

fn far_scissors(p: &mut Probe, across: bool) {
    let frame = Buffer { width: BufferWidth(if across { 32 } else { 1 }), ..texture(0, Ct32) };
    let turned = |along: u32, length| match across {
        true => Rect::new(along, 0, length, 16),
        false => Rect::new(0, along, 16, length),
    };
    for (n, (first, last)) in (0..).zip([(0x555, 0x55A), (0x2AA, 0x2AD), (0x7F3, 0x7F6), (1, 9)]) {
        let area = turned(first & !15, 16);
        p.paint(frame, area, |_, _| 0x8060_2020);
        p.set(Scissor::around(turned(first, last - first + 1)));
        p.off_screen(frame, |p| p.rect(area, art::colour(n)));
        p.set(Scissor::around(SCREEN));
        p.peek(cell(n), frame, (area.x, area.y));
    }
}

/// Draws a square `at` the same place of each frame, and then shows them all.
fn frames_in_turn(p: &mut Probe, frames: &[Buffer], (x, y): (u32, u32)) {
    let (screen, area) = (p.screen(), Rect::new(x, y, 8, 8));
    frames.iter().for_each(|&frame| p.paint(frame, area, |_, _| BACKDROP.to_ct32()));
    p.set(Scissor::around(area)).set(FLAT);
    for (n, &frame) in (0..).zip(frames) {
        p.set(Frame(0).with_buffer(frame)).set(Rgbaq::new(art::colour(n), 1.0));
        p.corners(edges(Rect { width: 7, height: 7, ..area }), 0);
    }
    p.display(screen, SCREEN);
    p.write(Address::TEXFLUSH, 0);
    (0..).zip(frames).for_each(|(n, &frame)| p.peek(tile(n), frame, (x, y)));
}

/// Fills a block of each Z buffer with a depth of its own, and then shows them as textures.
fn depths_in_turn(p: &mut Probe, zbufs: &[Zbuf]) {
    let buffer = |zbuf: Zbuf| {
        let psm = [Z32, Z24, Z16, Z16S].into_iter().find(|&psm| zbuf.with_psm(psm) == zbuf);
        Buffer::new(zbuf.zbp().block(), BufferWidth(1), psm.unwrap_or(Z32))
    };
    // These rows keep the four formats in different blocks.
    let place = |n: u32| Rect::new(16 * (n % 2), 8 * (n / 2 % 2), 8, 8);
    p.begin(FLAT, BACKDROP);
    for (n, &zbuf) in (0..).zip(zbufs) {
        p.set(zbuf);
        p.corners(edges(place(n)), art::noise(10, n) & buffer(zbuf).psm.max_value());
    }
    p.set(Zbuf(0).with_zbp(DEPTH).with_zmsk(true)).write(Address::TEXFLUSH, 0);
    for (n, &zbuf) in (0..).zip(zbufs) {
        p.peek(tile(n), buffer(zbuf), (place(n).x, place(n).y));
    }
}
