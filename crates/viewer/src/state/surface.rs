//! What the picture pane looks at: the screen, or the buffer that a draw goes to.

use gs::display::Privileged;
use gs::{Buffer, Memory, Picture, Rect, Rgba};
use harness::inspect::{Pixel, describe_buffer};

use crate::tape::{Cursor, Tape};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Surface {
    Screen(Privileged),
    /// With its width and height.
    Target(Buffer, (u32, u32)),
}

impl Surface {
    /// The screen, unless it is off, or `follow` is set and the draw at hand would not show on it.
    pub(crate) fn at(tape: &Tape, cursor: Cursor, follow: bool) -> Self {
        let display = tape.frames[cursor.frame].display;
        let screen = Self::Screen(display);
        let Some((_, draw)) = tape.nearest_draw(cursor) else { return screen };
        let (frame, scissor) = (draw.state.frame.buffer(), draw.state.scissor.area());
        let within_frame = cursor != tape.end_of(cursor.frame);
        if display.size().is_some() && !(follow && within_frame && screen.mapping(frame).is_none())
        {
            return screen;
        }
        let width = scissor.columns().end.min(frame.width.pixels().max(64));
        Self::Target(frame, (width.max(1), scissor.rows().end.max(1)))
    }

    /// Its pixels, with the alpha that memory holds.
    pub(crate) fn picture(&self, memory: &Memory) -> Picture {
        let display = match *self {
            Self::Target(buffer, (width, height)) => {
                return memory.picture(buffer, Rect::new(0, 0, width, height));
            }
            Self::Screen(display) => display,
        };
        let (Some(shown), Some((buffer, area))) = (display.picture(memory), display.frame()) else {
            return Picture::from_fn(640, 448, |_, _| display.bgcolor);
        };
        let (width, height) = (shown.width(), shown.height());
        Picture::from_fn(width, height, |x, y| {
            let (column, row) =
                (area.x + x * area.width / width, area.y + y * area.height / height);
            Rgba { a: memory.colour(buffer, column % 2048, row % 2048).a, ..shown.pixel(x, y) }
        })
    }

    /// The pixel in memory that shows at (`x`, `y`). Where two circuits do, the upper one's.
    pub(crate) fn pixel(&self, x: u32, y: u32) -> Option<Pixel> {
        match *self {
            Self::Target(buffer, (width, height)) => {
                (x < width && y < height).then_some(Pixel { buffer, x, y })
            }
            Self::Screen(display) => {
                let (buffer, x, y) = display.sources(x, y).into_iter().flatten().next()?;
                Some(Pixel { buffer, x, y })
            }
        }
    }

    /// How the pixels of `buffer` lie on the picture, if they show there.
    pub(crate) fn mapping(&self, buffer: Buffer) -> Option<Mapping> {
        let alike = |own: Buffer| {
            let layout = |b: Buffer| (b.base, b.width, b.psm.storage_bits(), b.psm.is_depth());
            layout(own) == layout(buffer)
        };
        match *self {
            Self::Target(own, _) => alike(own).then_some(Mapping::IDENTITY),
            Self::Screen(display) => {
                let ((_, area), (width, height)) = (display.frame()?, display.size()?);
                let middle = display.sources(width / 2, height / 2);
                let (_, x, y) = middle.into_iter().flatten().find(|&(own, ..)| alike(own))?;
                let (across, down) = ((width / area.width).max(1), (height / area.height).max(1));
                let origin =
                    |middle: u32, side: u32, scale: u32| middle as f32 - (side / 2 / scale) as f32;
                Some(Mapping {
                    origin: [origin(x, width, across), origin(y, height, down)],
                    scale: [across as f32, down as f32],
                })
            }
        }
    }

    pub(crate) fn describe(&self) -> String {
        match *self {
            Self::Target(buffer, _) => format!("Draw target: {}", describe_buffer(buffer)),
            Self::Screen(display) => match display.frame() {
                Some((buffer, _)) => format!("Screen: {}", describe_buffer(buffer)),
                None => "Screen: both read circuits are off".to_owned(),
            },
        }
    }
}

/// From a buffer's coordinates to the picture's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Mapping {
    origin: [f32; 2],
    scale: [f32; 2],
}

impl Mapping {
    const IDENTITY: Self = Self { origin: [0.0; 2], scale: [1.0; 2] };

    pub(crate) fn apply(&self, x: f32, y: f32) -> [f32; 2] {
        [(x - self.origin[0]) * self.scale[0], (y - self.origin[1]) * self.scale[1]]
    }
}
