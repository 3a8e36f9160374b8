//! What happens to a frame on its way into a screenshot: a border round it, and other colours.

mod border;
mod conversion;
mod likeness;

use gs::{Picture, Rect};

pub use border::find_frame;
pub use conversion::Conversion;

/// A screenshot of up to this many pixels is always kept as it is.
const SMALL: u64 = 1 << 16;

/// The part of `picture` in `area`, if all of that lies within it.
pub fn crop(picture: &Picture, area: Rect) -> Option<Picture> {
    let fits = |at: u32, size: u32, room: u32| at.checked_add(size).is_some_and(|end| end <= room);
    (fits(area.x, area.width, picture.width()) && fits(area.y, area.height, picture.height())).then(
        || Picture::from_fn(area.width, area.height, |x, y| picture.pixel(area.x + x, area.y + y)),
    )
}

/// `picture` at another size, each pixel taken from the nearest.
pub fn resize(picture: &Picture, width: u32, height: u32) -> Picture {
    Picture::from_fn(width, height, |x, y| {
        picture.pixel(nearest(x, width, picture.width()), nearest(y, height, picture.height()))
    })
}

/// The middle of pixel `at` of `size`, among `other` pixels.
fn nearest(at: u32, size: u32, other: u32) -> u32 {
    (u64::from(2 * at + 1) * u64::from(other) / u64::from(2 * size)) as u32
}

/// What to keep of a screenshot for a report: itself, or a smaller copy if it is much larger than
/// the frame. A run's memory then does not depend on the size of the screen.
pub fn keepsake(expected: &Picture, shot: Picture) -> Picture {
    let area = |picture: &Picture| u64::from(picture.width()) * u64::from(picture.height());
    let room = SMALL.max(2 * area(expected));
    if area(&shot) <= room {
        return shot;
    }
    let step = area(&shot).div_ceil(room).isqrt() as u32 + 1;
    resize(&shot, shot.width().div_ceil(step), shot.height().div_ceil(step))
}
