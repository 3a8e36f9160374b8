//! Flips, shifts and orders of channels, which can be undone without loss.

use gs::{Picture, Rect, Rgba};

use crate::evidence::Wrong;

const MAX_SHIFT: i32 = 8;
/// For R, G and B, the channel of the emulator's picture that holds it.
const ORDERS: [[usize; 3]; 6] = [[0, 1, 2], [2, 1, 0], [1, 0, 2], [0, 2, 1], [1, 2, 0], [2, 0, 1]];

#[derive(Clone, Copy)]
pub(super) struct Distortion {
    order: [usize; 3],
    /// Left to right, and top to bottom.
    flip: (bool, bool),
    /// How far right and down the picture has moved.
    shift: (i32, i32),
}

impl Distortion {
    /// None at all, and what reading a GPU's surface back is most likely to do.
    pub(super) fn usual() -> [Self; 4] {
        let one =
            |order: usize, flip| Self { order: ORDERS[order], flip: (false, flip), shift: (0, 0) };
        [one(0, false), one(0, true), one(1, false), one(1, true)]
    }

    /// Whether it takes pixels to other places.
    pub(super) fn moves(self) -> bool {
        self.flip != (false, false) || self.shift != (0, 0)
    }

    /// The simplest come first.
    pub(super) fn all() -> Vec<Self> {
        let range = || -MAX_SHIFT..=MAX_SHIFT;
        let mut shifts: Vec<_> = range().flat_map(|x| range().map(move |y| (x, y))).collect();
        shifts.sort_by_key(|(x, y)| x.abs() + y.abs());
        let flips = [(false, true), (true, false), (true, true)].map(|flip| (flip, (0, 0)));
        let moves = shifts.into_iter().map(|shift| ((false, false), shift)).chain(flips);
        let with_orders = |(flip, shift)| ORDERS.map(|order| Self { order, flip, shift });
        moves.flat_map(with_orders).skip(1).collect()
    }

    /// The part of a picture that a shift has not pushed out.
    pub(super) fn window(self, picture: &Picture) -> Rect {
        let whole = Rect::new(0, 0, picture.width(), picture.height());
        let kept = |size: u32, shift: i32| -shift..size as i32 - shift;
        let window = whole.clip(kept(whole.width, self.shift.0), kept(whole.height, self.shift.1));
        // Most of it must be left, or any picture would match.
        window.filter(|window| 2 * window.area() > whole.area()).unwrap_or(whole)
    }

    /// What belongs at (`x`, `y`).
    pub(super) fn pixel(self, picture: &Picture, x: u32, y: u32) -> Rgba {
        let source = |at: u32, size: u32, flip: bool, shift: i32| match flip {
            true => size - 1 - at,
            false => at.saturating_add_signed(shift).min(size - 1),
        };
        let x = source(x, picture.width(), self.flip.0, self.shift.0);
        let y = source(y, picture.height(), self.flip.1, self.shift.1);
        let [r, g, b] = self.order.map(|channel| picture.pixel(x, y).to_array()[channel]);
        Rgba::new(r, g, b, 255)
    }

    pub(super) fn undo(self, picture: &Picture) -> Wrong {
        let undone =
            Picture::from_fn(picture.width(), picture.height(), |x, y| self.pixel(picture, x, y));
        Wrong { picture: undone, window: self.window(picture), blur: 0 }
    }

    /// A name, an explanation and a cure for each of its parts.
    pub(super) fn parts(self) -> Vec<(&'static str, String, &'static str)> {
        let mut parts = Vec::new();
        if self.order != ORDERS[0] {
            let holds = |channel| {
                ['R', 'G', 'B'][self.order.iter().position(|&at| at == channel).unwrap_or(0)]
            };
            let order: String = (0..3).map(holds).collect();
            let cure = "A GS pixel has red in its lowest byte, then green, then blue. Check the \
                        order in which pictures are saved, and textures and palettes read.";
            parts.push(("swapped channels", format!("Colours come as {order}, not RGB."), cure));
        }
        let flip = match self.flip {
            (false, false) => None,
            (false, true) => Some("upside down"),
            (true, false) => Some("mirrored left to right"),
            (true, true) => Some("turned by 180 degrees"),
        };
        let cure =
            "Row 0 is the top and column 0 the left. OpenGL and BMP put the bottom row first.";
        parts.extend(flip.map(|how| ("flipped picture", format!("The picture is {how}."), cure)));
        if self.shift != (0, 0) {
            let (x, y) = self.shift;
            let way = |by: i32, less, more| {
                (by != 0).then(|| format!("{} {}", by.abs(), if by < 0 { less } else { more }))
            };
            let ways: Vec<_> =
                [way(x, "left", "right"), way(y, "up", "down")].into_iter().flatten().collect();
            let cure =
                "Check XYOFFSET, the viewport, and where the displayed rectangle is taken from.";
            parts.push((
                "whole-pixel shift",
                format!("The picture has moved, in pixels, {}.", ways.join(" and ")),
                cure,
            ));
        }
        parts
    }
}
