//! How much a picture resembles a frame, though it may be resized or partly wrong.

use std::collections::HashMap;

use gs::{Picture, Rect};

use crate::distance;

/// Resizing and rounding move a colour about this far.
pub(super) const LEVELS: u8 = 16;
const SAMPLES: usize = 2048;

/// Samples of a frame. Text is mostly background, so that and the ink are counted apart.
pub(super) struct Likeness {
    /// The commonest colour.
    pub(super) background: [u8; 4],
    /// The background's samples, and the ink's.
    samples: [Vec<Sample>; 2],
}

struct Sample {
    at: (u32, u32),
    colour: [u8; 4],
}

impl Likeness {
    pub(super) fn to(frame: &Picture) -> Self {
        let places = Rect::new(0, 0, frame.width(), frame.height()).pixels();
        let all = places.map(|at| Sample { at, colour: frame.pixel(at.0, at.1).to_array() });
        let mut counts: HashMap<[u8; 4], u32> = HashMap::new();
        for &colour in frame.bytes().as_chunks().0.iter().step_by(7) {
            *counts.entry(colour).or_default() += 1;
        }
        let commonest = counts.into_iter().max_by_key(|&(colour, count)| (count, colour));
        let background = commonest.unwrap_or_default().0;
        let (ground, ink) = all.partition(|sample| distance(sample.colour, background) <= LEVELS);
        let thin = |all: Vec<Sample>| {
            // Odd, so that the samples do not line up in columns.
            let step = (all.len() / SAMPLES) | 1;
            all.into_iter().step_by(step).collect()
        };
        Self { background, samples: [ground, ink].map(thin) }
    }

    /// From 0 to 1: the share of the background or of the ink that `pixel` has, whichever is less.
    pub(super) fn of(&self, pixel: impl Fn(u32, u32) -> [u8; 4]) -> f32 {
        let agrees =
            |&&Sample { at, colour }: &&Sample| distance(pixel(at.0, at.1), colour) <= LEVELS;
        let share = |all: &Vec<Sample>| all.iter().filter(agrees).count() as f32 / all.len() as f32;
        self.samples.iter().filter(|all| !all.is_empty()).map(share).fold(1.0, f32::min)
    }
}
