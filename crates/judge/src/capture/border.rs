//! Finding a frame, right or wrong, inside a screenshot of a whole screen or window.
//!
//! There are three clues, the surest first: an outline of the frame's size, edges that the right
//! picture has too, and a little content in the middle of nothing.

use gs::{Picture, Rect};

use super::likeness::{LEVELS, Likeness};
use super::nearest;
use crate::distance;

/// The [`Likeness`] from which a picture is taken to show the frame.
const ALIKE: f32 = 0.5;
/// How many of the right picture's edges are looked for, and how far their colours may be off.
const LANDMARKS: usize = u64::BITS as usize;
const LANDMARK_LEVELS: u8 = 3;
/// How many of the places that most landmarks agree on are looked at closely.
const CANDIDATES: usize = 8;

/// Where `shot` holds a frame of `expected`'s size, pixel for pixel. `None` if it is no larger,
/// is a resized copy of the frame, or gives no clue.
pub fn find_frame(expected: &Picture, shot: &Picture) -> Option<Rect> {
    let (width, height) = (expected.width(), expected.height());
    let room = (shot.width().checked_sub(width)?, shot.height().checked_sub(height)?);
    if room == (0, 0) || width == 0 || height == 0 {
        return None;
    }
    let search = Search { shot, pixels: shot.bytes().as_chunks().0, width, height, room };
    let likeness = Likeness::to(expected);
    let score = |area: Rect| likeness.of(|x, y| search.pixel(area.x + x, area.y + y));
    let as_resized_to = |area: Rect| {
        let pixel = |x, y| (nearest(x, width, area.width), nearest(y, height, area.height));
        likeness.of(|x, y| search.pixel(area.x + pixel(x, y).0, area.y + pixel(x, y).1))
    };
    let content = search.content();
    let is_larger = content.width > width || content.height > height;
    let as_resized = as_resized_to(Rect::new(0, 0, shot.width(), shot.height()));
    let as_resized = as_resized.max(if is_larger { as_resized_to(content) } else { 0.0 });

    let usual = [search.at(room.0 / 2, room.1 / 2), search.at(0, 0)];
    let scored = usual.into_iter().chain(search.by_landmarks(expected)).map(|at| (at, score(at)));
    let (best, as_found) = scored.reduce(|best, next| if next.1 > best.1 { next } else { best })?;

    // The outline stays where it is when the emulator draws everything a little to one side.
    let is_near = |area: &Rect| {
        as_found < ALIKE || (area.x.abs_diff(best.x) < width && area.y.abs_diff(best.y) < height)
    };
    let outlined = search.outlines(likeness.background).filter(is_near).take(CANDIDATES);
    let outlined = outlined.map(|at| (at, score(at))).max_by(|a, b| a.1.total_cmp(&b.1));
    let as_found = outlined.map_or(as_found, |(_, score)| score.max(as_found));
    if as_resized >= as_found.max(ALIKE) {
        None
    } else if let Some((area, _)) = outlined {
        Some(area)
    } else if as_found >= ALIKE {
        Some(best)
    } else if shot.width() * height == shot.height() * width {
        None
    } else {
        let is_plain = same(search.pixels[search.pixels.len() - 1], likeness.background);
        let holds_all = |area: &Rect| content.pixels().all(|(x, y)| area.contains(x, y));
        usual.into_iter().find(holds_all).filter(|_| is_plain)
    }
}

struct Search<'a> {
    shot: &'a Picture,
    pixels: &'a [[u8; 4]],
    /// The frame's size.
    width: u32,
    height: u32,
    /// The furthest right and down that it can start.
    room: (u32, u32),
}

/// Alpha is ignored.
fn same(a: [u8; 4], b: [u8; 4]) -> bool {
    (u32::from_le_bytes(a) ^ u32::from_le_bytes(b)) << 8 == 0
}

impl Search<'_> {
    fn at(&self, x: u32, y: u32) -> Rect {
        Rect::new(x, y, self.width, self.height)
    }

    fn pixel(&self, x: u32, y: u32) -> [u8; 4] {
        self.pixels[y as usize * self.shot.width() as usize + x as usize]
    }

    /// A landmark is a pair of unlike neighbours in the right picture. Wherever the screenshot
    /// has the same pair, that is a vote for one place of the frame.
    fn by_landmarks(&self, expected: &Picture) -> Vec<Rect> {
        let pair = |(x, y): (u32, u32)| [x - 1, x].map(|x| expected.pixel(x, y).to_array());
        let is_edge = |&at: &(u32, u32)| distance(pair(at)[0], pair(at)[1]) > 2 * LANDMARK_LEVELS;
        let edges: Vec<_> =
            Rect::new(1, 0, self.width - 1, self.height).pixels().filter(is_edge).collect();
        let step = edges.len().div_ceil(LANDMARKS) | 1;
        let landmarks: Vec<_> = edges.into_iter().step_by(step).collect();

        // For each channel of each pixel of a pair, the landmarks that each level could be.
        let mut fits = [[[0u64; 256]; 3]; 2];
        for (index, &at) in landmarks.iter().enumerate() {
            for (tables, colour) in fits.iter_mut().zip(pair(at)) {
                for (table, level) in tables.iter_mut().zip(colour) {
                    let near = level.saturating_sub(LANDMARK_LEVELS)
                        ..=level.saturating_add(LANDMARK_LEVELS);
                    near.for_each(|level| table[usize::from(level)] |= 1 << index);
                }
            }
        }
        let could_be = |tables: &[[u64; 256]; 3], [r, g, b, _]: [u8; 4]| {
            tables[0][usize::from(r)] & tables[1][usize::from(g)] & tables[2][usize::from(b)]
        };

        let columns = self.room.0 as usize + 1;
        let mut votes = vec![0u8; columns * (self.room.1 as usize + 1)];
        for (y, row) in (0u32..).zip(self.pixels.chunks(self.shot.width() as usize)) {
            for (x, pair) in (1u32..).zip(row.windows(2)).filter(|(_, at)| !same(at[0], at[1])) {
                let mut found = could_be(&fits[0], pair[0]) & could_be(&fits[1], pair[1]);
                while found != 0 {
                    let landmark = landmarks[found.trailing_zeros() as usize];
                    let (left, top) = (x.wrapping_sub(landmark.0), y.wrapping_sub(landmark.1));
                    if left <= self.room.0 && top <= self.room.1 {
                        votes[top as usize * columns + left as usize] += 1;
                    }
                    found &= found - 1;
                }
            }
        }
        let enough = (votes.iter().copied().max().unwrap_or(0) / 2).max(1);
        let mut places: Vec<_> = (0..votes.len()).filter(|&at| votes[at] >= enough).collect();
        places.sort_by_key(|&at| std::cmp::Reverse(votes[at]));
        let place = |at: usize| self.at((at % columns) as u32, (at / columns) as u32);
        places.into_iter().take(CANDIDATES).map(place).collect()
    }

    /// The rectangles that have, along each side, the screenshot's edge or a line of one colour.
    /// A line of the frame's own `background` is more likely a part of the frame.
    fn outlines(&self, background: [u8; 4]) -> impl Iterator<Item = Rect> {
        let is_corner = |&(x, y): &(u32, u32)| {
            (x == 0 || !same(self.pixel(x - 1, y), self.pixel(x, y)))
                && (y == 0 || !same(self.pixel(x, y - 1), self.pixel(x, y)))
        };
        let is_border = move |(inside, outside): (Rect, Rect)| {
            let colour = self.pixel(outside.x, outside.y);
            let is_plain = |line: Rect| line.pixels().all(|(x, y)| same(self.pixel(x, y), colour));
            distance(colour, background) > LEVELS && is_plain(outside) && !is_plain(inside)
        };
        let is_outlined = move |area: &Rect| {
            let row = |y| Rect { y, height: 1, ..*area };
            let column = |x| Rect { x, width: 1, ..*area };
            let (right, bottom) = (area.columns().end, area.rows().end);
            let sides = [
                (area.y > 0).then(|| (row(area.y), row(area.y - 1))),
                (area.x > 0).then(|| (column(area.x), column(area.x - 1))),
                (area.y < self.room.1).then(|| (row(bottom - 1), row(bottom))),
                (area.x < self.room.0).then(|| (column(right - 1), column(right))),
            ];
            sides.into_iter().flatten().all(is_border)
        };
        let starts = Rect::new(0, 0, self.room.0 + 1, self.room.1 + 1).pixels();
        starts.filter(is_corner).map(|(x, y)| self.at(x, y)).filter(is_outlined)
    }

    /// What is left without the rows and columns that have only the last pixel's colour.
    fn content(&self) -> Rect {
        let border = self.pixels[self.pixels.len() - 1];
        let (mut left, mut top, mut right, mut bottom) = (u32::MAX, u32::MAX, 0, 0);
        for (y, row) in (0..).zip(self.pixels.chunks(self.shot.width() as usize)) {
            let differs = |&pixel: &[u8; 4]| !same(pixel, border);
            if let Some((first, last)) =
                row.iter().position(differs).zip(row.iter().rposition(differs))
            {
                (left, right) = (left.min(first as u32), right.max(last as u32 + 1));
                (top, bottom) = (top.min(y), y + 1);
            }
        }
        if bottom == 0 { Rect::default() } else { Rect::new(left, top, right - left, bottom - top) }
    }
}
