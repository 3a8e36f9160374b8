//! Where each glyph's pen stands.

use std::collections::HashSet;

use font::{Code, GsFont, GsGlyph};

use crate::geometry::Matrix;
use crate::text::Item;
use crate::{Bounds, Error, Options, Point, Text, accents, shape};

/// Tab stops lie this many spaces apart.
const TAB_SPACES: f64 = 8.0;

/// A text set in a font, with the first glyph's base point at the origin.
pub struct Layout<'a> {
    pub(crate) options: Options,
    pub(crate) matrix: Matrix,
    /// Drawn first, so that no shadow falls on a neighbour.
    pub(crate) shadows: Vec<Placed<'a>>,
    pub(crate) glyphs: Vec<Placed<'a>>,
    bounds: Bounds,
    missing: Vec<Code>,
}

/// A glyph and its pen, after the text's matrix.
#[derive(Clone, Copy)]
pub(crate) struct Placed<'a> {
    pub(crate) code: Code,
    pub(crate) glyph: GsGlyph<'a>,
    pub(crate) pen: Point,
}

impl Placed<'_> {
    /// Where the texel corner (`x`, `y`), counted from the base point, lands.
    pub(crate) fn position(&self, matrix: Matrix, [x, y]: [i32; 2]) -> Point {
        let [scale_x, scale_y] = self.glyph.block().scale().map(f64::from);
        self.pen + matrix.apply(f64::from(x) * scale_x, f64::from(y) * scale_y)
    }

    /// A box that holds the glyph in either style.
    pub(crate) fn bounds(&self, matrix: Matrix) -> Bounds {
        let corners = shape::hull(self.glyph.fan()).map(|corner| self.position(matrix, corner));
        corners.into_iter().fold(Bounds::at(self.pen), Bounds::with)
    }
}

impl<'a> Layout<'a> {
    /// Sets `text` from left to right, a line below each line end.
    pub fn new(font: &'a GsFont<'a>, text: &Text, options: &Options) -> Result<Self, Error> {
        options.check()?;
        let mut layout = Self {
            options: *options,
            matrix: Matrix::new(options.scale, options.slant, options.rotate),
            shadows: Vec::new(),
            glyphs: Vec::new(),
            bounds: Bounds::default(),
            missing: Vec::new(),
        };
        layout.hold_line(font, Point::default());
        let items = accents::respell(&text.0, |code| font.glyph(code).is_some());
        let items: Vec<Item> = items.into_iter().map(|item| as_control(font, item)).collect();
        // Without the slant, which would push each line further left than the one above.
        let lines = Matrix::new(options.scale, 0.0, options.rotate);
        let height = f64::from(font.font().line().height);
        for (number, line) in items.split(|&item| item == Item::LineEnd).enumerate() {
            layout.set_line(font, line, lines.apply(0.0, number as f64 * height));
        }
        let mut seen = HashSet::new();
        layout.missing.retain(|&code| seen.insert(code));
        Ok(layout)
    }

    /// A box that holds every glyph that has a height, and the full height of each line that has one.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// Whether there is no glyph to draw.
    pub fn is_empty(&self) -> bool {
        self.glyphs.is_empty()
    }

    /// The codes that the font lacks: each once, in the order first met.
    pub fn missing(&self) -> &[Code] {
        &self.missing
    }

    fn set_line(&mut self, font: &'a GsFont<'a>, line: &[Item], start: Point) {
        let mut x = 0.0;
        let mut previous = None;
        for &item in line {
            let Item::Code(code) = item else {
                let stop = tab_width(font);
                (x, previous) = (((x / stop).floor() + 1.0) * stop, None);
                continue;
            };
            let own = font.glyph(code);
            if own.is_none() {
                self.missing.push(code);
            }
            // Observed: a code with no glyph draws nothing and leaves the pen where it is.
            let Some(glyph) = own.or_else(|| font.missing_glyph()) else { continue };
            if let Some(previous) = previous.filter(|_| self.options.kerning && own.is_some()) {
                x += f64::from(font.font().kerning64(previous, code)) / 64.0;
            }
            self.place(font, Placed { code, glyph, pen: start + self.matrix.apply(x, 0.0) });
            (x, previous) = (x + advance(glyph), own.map(|_| code));
        }
    }

    fn place(&mut self, font: &'a GsFont<'a>, placed: Placed<'a>) {
        if let Some(glyph) = self.options.shadow.then(|| font.shadow(placed.code)).flatten() {
            let shadow = Placed { glyph, ..placed };
            self.hold(shadow.bounds(self.matrix));
            self.shadows.push(shadow);
        }
        // Spaces left at the end of a line do not enlarge the box.
        let fan = placed.glyph.fan();
        if fan.ascent != fan.descent {
            self.hold(placed.bounds(self.matrix));
            self.hold_line(font, placed.pen);
        }
        self.glyphs.push(placed);
    }

    fn hold(&mut self, bounds: Bounds) {
        self.bounds = self.bounds.with(bounds.min).with(bounds.max);
    }

    fn hold_line(&mut self, font: &GsFont<'_>, pen: Point) {
        let line = font.font().line();
        for height in [line.ascent, line.descent] {
            self.bounds = self.bounds.with(pen + self.matrix.apply(0.0, -f64::from(height)));
        }
    }
}

/// `\u{9}` and `\u{A}` draw the font's glyph if it has one, and are otherwise a tab and a line end.
fn as_control(font: &GsFont<'_>, item: Item) -> Item {
    match item {
        Item::Code(code @ Code(0x9)) if font.glyph(code).is_none() => Item::Tab,
        Item::Code(code @ Code(0xA)) if font.glyph(code).is_none() => Item::LineEnd,
        other => other,
    }
}

fn advance(glyph: GsGlyph<'_>) -> f64 {
    f64::from(glyph.advance64()) / 64.0 * f64::from(glyph.block().scale()[0])
}

fn tab_width(font: &GsFont<'_>) -> f64 {
    let space = font.glyph(' '.into()).map(advance).filter(|&space| space > 0.0);
    TAB_SPACES * space.unwrap_or_else(|| f64::from((font.font().line().height / 4).max(1)))
}
