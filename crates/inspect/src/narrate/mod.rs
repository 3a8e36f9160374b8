//! Turns the plain path's steps into lines of working. Every result shown is the model's own:
//! the formulas here only spell out its operands.

mod console;
mod output;
mod texture;
mod transfer;

pub(super) use texture::ClutOrigins;

use gs::{DrawState, Rgba, Shape, Vertex};
use gs_soft::{Step, Texel};

use super::alias::overlap;
use super::history::{show_colour, show_value};
use super::{Line, Pixel, describe_buffer};
use console::Twins;

const CHANNELS: [char; 4] = ['R', 'G', 'B', 'A'];

/// The working of one entry, as it is written.
pub(super) struct Story {
    traced: Pixel,
    lines: Vec<Line>,
    texels: Vec<(u8, Texel)>,
    twins: Option<Twins>,
}

impl Story {
    pub(super) fn new(traced: Pixel) -> Self {
        Self { traced, lines: Vec::new(), texels: Vec::new(), twins: None }
    }

    pub(super) fn finish(mut self, before: u32, after: u32) -> (Vec<Line>, Vec<(u8, Texel)>) {
        let [old, new] = [before, after].map(|value| show_value(self.traced.buffer.psm, value));
        match before == after {
            true => self.say("Result", format!("{old} stays as it is")),
            false => self.say("Result", format!("{old} becomes {new}")),
        }
        (self.lines, self.texels)
    }

    pub(super) fn vertices(&mut self, state: &DrawState, vertices: &[Vertex]) {
        self.twins = Twins::new(state, vertices);
        for (index, vertex) in vertices.iter().enumerate() {
            let (x, y) = state.window(vertex);
            let mut text = format!("at ({}, {})", sixteenths(x), sixteenths(y));
            text += &format!(", Z {}, RGBA {}", vertex.xyz.z(), show_colour(vertex.rgbaq.colour()));
            if state.prim.tme() && state.prim.fst() {
                text += &format!(", UV ({}, {})", sixteenths(vertex.u), sixteenths(vertex.v));
            } else if state.prim.tme() {
                let (s, t, q) = (vertex.st.s(), vertex.st.t(), vertex.rgbaq.q());
                text += &format!(", STQ ({s:?}, {t:?}, {q:?})");
            }
            if state.prim.fge() {
                text += &format!(", F {}", vertex.f);
            }
            self.say(if index == 0 { "Vertices" } else { "" }, text);
        }
        let (x, y) = (state.xyoffset.ofx(), state.xyoffset.ofy());
        if (x, y) != (0, 0) {
            self.say("", format!("XYOFFSET, ({}, {}), is taken off", sixteenths(x), sixteenths(y)));
        }
    }

    /// Tells what one primitive did at pixel (`x`, `y`) of its own frame.
    pub(super) fn primitive(
        &mut self,
        state: &DrawState,
        (x, y): (u32, u32),
        steps: &[Step],
        origins: &ClutOrigins,
    ) {
        let frame = Pixel { buffer: state.frame.buffer(), x, y };
        let depth = Pixel { buffer: state.depth_buffer(), x, y };
        if overlap(frame.location(), self.traced.location()) {
            self.alias(frame, "its frame");
        } else {
            self.alias(depth, "its Z buffer");
        }
        for step in steps {
            if let Step::Covered { colour, z, .. } = *step {
                self.covered(state, (x, y), colour, z);
            }
            self.texture_step(state, (x, y), step, origins);
            self.output_step(state, step);
        }
    }

    fn covered(&mut self, state: &DrawState, (x, y): (u32, u32), colour: Rgba, z: u32) {
        self.say("Covers", format!("pixel ({x}, {y}), sampled at its top left corner; Z is {z}"));
        let gouraud = state.prim.iip() && matches!(state.shape(), Shape::Line | Shape::Triangle);
        let how = if gouraud { "interpolated (Gouraud)" } else { "of the last vertex (flat)" };
        self.show("Colour", format!("{how}: {}", show_colour(colour)), colour);
        self.walks(state, (x, y));
    }

    /// Says so if a write names the traced bits in another way.
    fn alias(&mut self, written: Pixel, role: &str) {
        if written != self.traced {
            let Pixel { buffer, x, y } = written;
            self.say("Alias", format!("the same memory is pixel ({x}, {y}) of {role},"));
            self.say("", describe_buffer(buffer));
        }
    }

    fn say(&mut self, label: &'static str, text: impl Into<String>) {
        self.lines.push(Line { label, text: text.into(), colour: None });
    }

    fn show(&mut self, label: &'static str, text: String, colour: Rgba) {
        self.lines.push(Line { label, text, colour: Some(colour) });
    }
}

/// Every such fraction has a short, exact decimal form.
fn sixteenths(count: impl Into<f64>) -> f64 {
    count.into() / 16.0
}

#[cfg(test)]
mod tests;
