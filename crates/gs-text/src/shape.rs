//! A glyph's outline, in texels from its base point with y down.

use font::{Fan, Size};

/// The glyph's box with a margin of one texel, into which the bilinear filter fades it.
fn sides(fan: Fan) -> [i32; 4] {
    [fan.l_bearing - 1, -(fan.ascent + 1), fan.r_bearing + 1, -(fan.descent - 1)]
}

/// Observed: the library's fan. It goes once around the box from the base point, with a vertex
/// wherever the baseline, the pen or the next pen meets a side.
pub(crate) fn fan(fan: Fan) -> [[i32; 2]; 12] {
    let ([l, t, r, b], w) = (sides(fan), fan.width);
    [[0, 0], [0, t], [l, t], [l, 0], [l, b], [0, b], [w, b], [r, b], [r, 0], [r, t], [w, t], [0, t]]
}

/// The corners of a box that holds the fan, even one that folds over itself.
pub(crate) fn hull(fan: Fan) -> [[i32; 2]; 4] {
    let ([l, t, r, b], w) = (sides(fan), fan.width);
    corners([l.min(r).min(w).min(0), t.min(b).min(0), r.max(l).max(w).max(0), b.max(t).max(0)])
}

/// The same box as the fan's, cut to the picture and its border because UV has no sign.
/// The corners are in the order of a triangle strip, so the first and last make a sprite.
pub(crate) fn sprite(fan: Fan, picture: Size) -> Option<[[i32; 2]; 4]> {
    let [l, t, r, b] = sides(fan);
    let (l, r) = (l.max(-fan.base_x - 1), r.min(picture.width as i32 + 1 - fan.base_x));
    let (t, b) = (t.max(-fan.base_y - 1), b.min(picture.height as i32 + 1 - fan.base_y));
    (l < r && t < b).then(|| corners([l, t, r, b]))
}

fn corners([l, t, r, b]: [i32; 4]) -> [[i32; 2]; 4] {
    [[l, t], [r, t], [l, b], [r, b]]
}
