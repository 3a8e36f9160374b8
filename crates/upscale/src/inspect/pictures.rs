//! Pictures that show a flaw.

use gs::{Picture, Rect, Rgba};
use judge::distance;

use super::envelope::Window;
use super::frame::Frame;
use crate::piece::{grown, overlap};
use crate::sheet::Sheet;
use crate::{Flaw, Kind};

/// The native pixels that a crop shows across and down, at least and at most.
const CROP_SIZES: (u32, u32) = (24, 40);
/// About how large a native pixel is in a crop.
const MAGNIFIED: u32 = 10;
const GAP: u32 = 8;
const OUTLINE: Rgba = Rgba::new(255, 48, 48, 255);

/// The ideal and the frame side by side, around `focus`. The outline keeps clear of what it shows.
pub(super) fn crop(sheet: &Sheet, actual: &Picture, focus: Rect) -> Picture {
    let span = |start: u32, length: u32, whole: u32| {
        let size = (length + 8).clamp(CROP_SIZES.0, CROP_SIZES.1).min(whole);
        let before = (size.saturating_sub(length) / 2).max(4);
        (start.saturating_sub(before).min(whole - size), size)
    };
    let (x, width) = span(focus.x, focus.width, sheet.native.width());
    let (y, height) = span(focus.y, focus.height, sheet.native.height());
    let zoom = MAGNIFIED.div_ceil(sheet.scale.get());
    let size = zoom * sheet.scale.get();
    let magnified =
        |it: Rect| Rect::new(it.x * size, it.y * size, it.width * size, it.height * size);
    let shown = magnified(Rect::new(x, y, width, height));
    let clear = grown(magnified(focus), size);
    let outline = grown(clear, 2);
    Picture::from_fn(2 * shown.width + GAP, shown.height, |x, y| {
        let picture = if x < shown.width { &sheet.ideal } else { actual };
        let (x, y) = (shown.x + x % (shown.width + GAP), shown.y + y);
        match shown.contains(x, y) {
            false => Rgba::new(255, 255, 255, 255),
            true if outline.contains(x, y) && !clear.contains(x, y) => OUTLINE,
            true => picture.pixel(x / zoom, y / zoom),
        }
    })
    .opaque()
}

/// A dim copy of the frame. Samples that no shift explains are red. In a glyph that is clipped,
/// shifted or wrong, whatever else differs from the ideal is yellow.
pub(super) fn diff(frame: &Frame<'_>, flaws: &[Flaw]) -> Picture {
    let (sheet, window) = (frame.sheet, Window::half(frame));
    let (width, height) = (sheet.ideal.width(), sheet.ideal.height());
    let dim = |&[r, g, b, _]: &[u8; 4]| {
        let grey = r / 12 + g / 6 + b / 24;
        [grey, grey, grey, 255]
    };
    let mut pixels: Vec<_> = frame.actual.within(Rect::new(0, 0, width, height)).map(dim).collect();
    let mut seen = vec![false; sheet.footing.len()];
    for (kind, area) in flaws.iter().flat_map(|flaw| flaw.places.iter().map(|&it| (flaw.kind, it)))
    {
        let is_line = matches!(kind, Kind::Bleed | Kind::Seam);
        let area = if is_line { area } else { grown(area, frame.pitch()) };
        for (x, y) in overlap(area, sheet.inner()).pixels() {
            if !is_line && std::mem::replace(&mut seen[sheet.index(x, y)], true) {
                continue;
            }
            let tolerance = if is_line { u8::MAX } else { frame.tolerance(x, y) };
            for (x, y) in sheet.enlarged(Rect::new(x, y, 1, 1)).pixels() {
                if distance(frame.ideal.at(x, y), frame.actual.at(x, y)) > tolerance {
                    pixels[(y * width + x) as usize] = [255, 228, 0, 255];
                }
            }
            for [x, y] in window.strays(frame, (x, y)).map(|stray| stray.at) {
                pixels[(y * width + x) as usize] = [255, 0, 0, 255];
            }
        }
    }
    Picture::from_bytes(width, height, pixels.as_flattened()).expect("one for each of the frame's")
}
