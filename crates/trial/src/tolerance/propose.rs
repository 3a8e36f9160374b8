//! How far right emulators may differ on a dump, found by drawing it as they might.

use gs::reg::FogCol;
use gs::setup::{Plane, Primitive};
use gs::{DrawState, Picture, Profile, Rgba, Vertex};
use gs_soft::{Hardware, Plain, Stages, Texel};
use judge::{Tolerance, distance};
use play::Error;

use crate::Trial;

/// The most that the suite allows for rounding. More would hide a wrong colour everywhere.
const MAX_LEVELS: u8 = 6;

const WHOLE: i128 = 1 << Plane::FRACTION_BITS;

/// The tolerance that passes the scene however its gradients, filter and fog are rounded. It is
/// exact if none of those shows.
pub fn propose(trial: &Trial) -> Result<Tolerance, Error> {
    let model = trial.draw_golden()?;
    let lean = |direction| trial.draw(Plain::with_stages(Leaning(direction)), Profile::Ideal);
    let mut errors = vec![0; model.bytes().len() / 4];
    for other in [lean(-1)?, lean(1)?] {
        for (error, (a, b)) in errors.iter_mut().zip(pixels(&model).zip(pixels(&other))) {
            *error = distance(a, b).max(*error);
        }
    }
    let levels = errors.iter().copied().filter(|&error| error <= MAX_LEVELS).max().unwrap_or(0);
    let beyond = errors.iter().filter(|&&error| error > levels).count();
    Ok(Tolerance::new(levels, beyond as u32))
}

fn pixels(picture: &Picture) -> impl Iterator<Item = [u8; 4]> {
    picture.bytes().as_chunks().0.iter().copied()
}

fn slopes(plane: &Plane) -> [i128; 2] {
    [plane.per_x, plane.per_y]
}

/// An emulator whose every free rounding goes down (-1) or up (1).
struct Leaning(i8);

impl Stages for Leaning {
    fn set_up(&self, state: &DrawState, vertices: &[Vertex]) -> Option<Primitive> {
        let mut primitive = Hardware.set_up(state, vertices)?;
        let Primitive { colour, fog, z, texture, .. } = &mut primitive;
        for plane in colour.iter_mut().chain([fog, z]).filter(|plane| slopes(plane) != [0; 2]) {
            plane.at_origin += i128::from(self.0) * WHOLE;
        }
        // Whole steps add up without error in any arithmetic.
        for plane in [&mut texture.u, &mut texture.v] {
            if slopes(plane).iter().any(|slope| slope % WHOLE != 0) {
                plane.at_origin += i128::from(self.0) * WHOLE / 8;
            }
        }
        Some(primitive)
    }

    fn bilinear(&self, texels: &[Texel; 4], at: (u8, u8), decode: &dyn Fn(u32) -> Rgba) -> Rgba {
        let mixed = Hardware.bilinear(texels, at, decode);
        let is_mixed = at != (0, 0) && texels.iter().any(|texel| texel.colour != mixed);
        if is_mixed { self.lean(mixed) } else { mixed }
    }

    fn fog(&self, fogcol: FogCol, colour: Rgba, f: u8) -> Rgba {
        Rgba { a: colour.a, ..self.lean(Hardware.fog(fogcol, colour, f)) }
    }
}

impl Leaning {
    fn lean(&self, colour: Rgba) -> Rgba {
        colour.to_array().map(|level| level.saturating_add_signed(self.0)).into()
    }
}
