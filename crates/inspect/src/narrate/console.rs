//! The working of a console's own arithmetic, beside what exact arithmetic would have given.

use gs::setup::Primitive;
use gs::{DrawState, Profile, Shape, Vertex};

use super::{Story, show_colour, sixteenths};

/// The primitive being told, as each profile sets it up.
pub(super) struct Twins {
    console: Primitive,
    ideal: Option<Primitive>,
}

impl Twins {
    /// `None` unless the profile is `console`.
    pub(super) fn new(state: &DrawState, vertices: &[Vertex]) -> Option<Self> {
        if state.profile != Profile::Console {
            return None;
        }
        let mut ideal = *state;
        ideal.profile = Profile::Ideal;
        Some(Self {
            console: Primitive::new(state, vertices)?,
            ideal: Primitive::new(&ideal, vertices),
        })
    }

    /// The part of each that draws the pixel.
    fn at(&self, (x, y): (u32, u32)) -> Option<(&Primitive, Option<&Primitive>)> {
        let ideal = self.ideal.as_ref().and_then(|ideal| part(ideal, x, y));
        Some((part(&self.console, x, y)?, ideal))
    }
}

/// A triangle covers whatever its fringes do, so they are asked first.
fn part(primitive: &Primitive, x: u32, y: u32) -> Option<&Primitive> {
    primitive.fringes.iter().chain([primitive]).find(|part| part.covers(x, y))
}

impl Story {
    /// Tells how colour, fog and depth were walked to the pixel.
    pub(super) fn walks(&mut self, state: &DrawState, (x, y): (u32, u32)) {
        let Some((console, ideal)) = self.twins.as_ref().and_then(|twins| twins.at((x, y))) else {
            return;
        };
        let Some(ideal) = ideal else {
            return self.say("Console", "only a console draws this column of AA1's edge");
        };
        let mut lines = Vec::new();
        let (colour, f) = ideal.colour_and_fog_at(x, y);
        let (own_colour, own_f) = console.colour_and_fog_at(x, y);
        if let Some(blocks) = console.blocks.filter(|_| state.prim.iip() || state.prim.fge()) {
            let size = format!("{}x2 pixels", blocks.width);
            lines.push((
                "Console",
                format!("walks colour and fog in blocks of {size}, with short slopes"),
            ));
            lines.extend(
                (colour != own_colour)
                    .then(|| ("", format!("the exact colour is {}", show_colour(colour)))),
            );
            lines.extend(
                (state.prim.fge() && f != own_f).then(|| ("", format!("the exact F is {f}"))),
            );
        }
        let z = ideal.depth_at(x, y);
        if z != console.depth_at(x, y) {
            lines.push(("Console", format!("walks depth just short of its plane, where Z is {z}")));
        }
        lines.into_iter().for_each(|(label, text)| self.say(label, text));
    }

    /// Tells how the pixel came by `uv`, which is then read in mipmap `level`.
    pub(super) fn console_coordinates(
        &mut self,
        state: &DrawState,
        (x, y): (u32, u32),
        uv: (i32, i32),
        level: u8,
    ) {
        let Some((console, ideal)) = self.twins.as_ref().and_then(|twins| twins.at((x, y))) else {
            return;
        };
        let texture = console.texture;
        let exact = ideal.map(|ideal| ideal.texture.at(x, y)).filter(|&exact| exact != uv);
        if let Some(reciprocal) = texture.reciprocal {
            let [s, t, q] = [texture.u, texture.v, texture.q].map(|plane| plane.at(x, y));
            let (factor, bits) = reciprocal.of(q);
            let unit = -texture.q_exponent;
            self.say(
                "Console",
                format!("has S, T and Q as ({s}, {t}, {q}) here, in units of 2^{unit},"),
            );
            self.say(
                "",
                format!("and multiplies by {factor} / 2^{bits} in place of dividing by {q}"),
            );
        } else if exact.is_some() && !state.prim.fst() {
            self.say(
                "Console",
                "puts S, T and Q on one 15-bit grid, and multiplies by a 16-bit 1 / Q",
            );
        }
        if let Some((u, v)) = exact {
            let short = texture.perspective.is_none()
                && matches!(state.shape(), Shape::Sprite | Shape::Triangle)
                && (u - uv.0 == 1 || v - uv.1 == 1);
            if uv.0 < 0 || uv.1 < 0 {
                self.say("Console", "cuts a negative coordinate toward zero");
            }
            if short {
                self.say(
                    "Console",
                    "walks a rising coordinate a hair short, except over a power of two",
                );
            }
            self.say("", format!("exact arithmetic gives ({}, {})", sixteenths(u), sixteenths(v)));
        }
        if [uv.0, uv.1].iter().any(|at| at.unsigned_abs() >> level >= 0x8000) {
            self.say(
                "Console",
                "stops a coordinate at -2048 and 2047.9375, and there takes off no half texel",
            );
        }
        if state.last_level() > 0 && !state.tex1.lcm() && !state.prim.fst() {
            self.say(
                "Console",
                "takes the LOD's logarithm from a table, by 7 bits of Q's mantissa",
            );
        }
    }
}
