//! From a scene to its packet.

use font::GsFont;
use gs::{Buffer, Packet};
use gs_text::{Canvas, Layout, Painter, Point, Text};

use super::warnings::Warnings;
use super::{Fonts, Scene, Step, TextRun};
use program::Program;

/// Pixels left around text that the scene does not place itself.
const MARGIN: f64 = 4.0;
/// As much as sixteen times all of GS memory holds in PSMCT32.
const MAX_UPLOADED_PIXELS: u64 = 1 << 24;
const MAX_FONTS: usize = 64;

/// Why a scene could not be turned into packets.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// A font could not be opened.
    #[error(transparent)]
    Font(#[from] font::Error),
    /// The text could not be drawn.
    #[error(transparent)]
    Text(#[from] gs_text::Error),
    /// No canvas was given, and the one that fits the text is too large.
    #[error(
        "{0}; it was fitted to the text, so break or shrink the text, or set a canvas to crop it"
    )]
    Fitted(gs_text::Error),
    /// A run chooses a face or a code page of the built-in font.
    #[error("a face or a code page applies to a font file, and none is named")]
    NoFont,
    /// The scene is bare, and has text or no canvas.
    #[error("a scene with `show` needs a canvas, and cannot hold text")]
    Bare,
    /// The steps upload too many pixels.
    #[error("the uploads are past the limit of {MAX_UPLOADED_PIXELS} pixels in all")]
    TooManyPixels,
    /// The runs use too many fonts.
    #[error("the scene is past the limit of {MAX_FONTS} fonts, counting each format of each")]
    TooManyFonts,
}

impl Scene {
    /// Opens the fonts that `fonts` lacks, sets the text, and writes the packet.
    pub fn build(&self, fonts: &mut Fonts) -> Result<Program, BuildError> {
        self.check_uploads()?;
        let runs: Vec<&TextRun> = self.runs().collect();
        if let Some((page, width)) = self.show {
            let (columns, rows) =
                self.canvas.filter(|_| runs.is_empty()).ok_or(BuildError::Bare)?;
            let mut packet = Packet::new();
            self.steps.iter().for_each(|step| send(step, &mut packet));
            let frame = Buffer::new(page.block(), width, self.frame);
            return Ok(Program::new(packet, frame, columns, rows));
        }
        let (distinct, view_of) = distinct_fonts(&runs)?;
        distinct.iter().try_for_each(|run| fonts.load(run))?;
        // Runs that share a view share their glyphs in the cache.
        let views: Vec<_> =
            distinct.iter().map(|run| GsFont::new(fonts.of(run), run.psm)).collect();

        let mut warnings = Warnings::default();
        let mut layouts = Vec::new();
        for ((run, text), view) in runs.iter().zip(parse_texts(&runs)?).zip(view_of) {
            let layout = Layout::new(&views[view], &text, &run.options)?;
            warnings.about(run, views[view].font(), &text, &layout);
            layouts.push(layout);
        }
        let (canvas, pens) = self.arrange(&runs, &layouts);
        let mut painter = Painter::new(&canvas, &layouts).map_err(|error| self.explain(error))?;

        let mut texts = layouts.iter().zip(pens);
        for step in &self.steps {
            match step {
                Step::Text(_) => {
                    let (layout, pen) = texts.next().expect("one layout a run");
                    if painter.draw(layout, pen)? == 0 && !layout.is_empty() {
                        warnings.add("the text lies wholly outside the canvas".to_owned());
                    }
                }
                raw => send(raw, painter.packet()),
            }
        }
        let cache = painter.cache_use().clone();
        let mut program =
            Program::new(painter.into_packet(), canvas.buffer(), canvas.width, canvas.height);
        (program.warnings, program.cache) = (warnings.finish(), cache);
        Ok(program)
    }

    pub(super) fn runs(&self) -> impl Iterator<Item = &TextRun> {
        self.steps
            .iter()
            .filter_map(|step| if let Step::Text(run) = step { Some(run) } else { None })
    }

    fn check_uploads(&self) -> Result<(), BuildError> {
        let pixels = self.steps.iter().fold(0u64, |sum, step| match step {
            Step::Upload(_, area, _) | Step::Noise(_, area, _) => sum.saturating_add(area.area()),
            _ => sum,
        });
        if pixels > MAX_UPLOADED_PIXELS { Err(BuildError::TooManyPixels) } else { Ok(()) }
    }

    /// The canvas and each run's pen, filling in whichever the scene leaves open.
    fn arrange(&self, runs: &[&TextRun], layouts: &[Layout<'_>]) -> (Canvas, Vec<Point>) {
        // On a tight canvas, the margin gives way before the text does.
        let margin = |side: Option<u32>, text: f64| {
            side.map_or(MARGIN, |side| ((f64::from(side) - text) / 2.0).floor().clamp(0.0, MARGIN))
        };
        let (mut right, mut bottom) = (0.0, None);
        let pens = runs.iter().zip(layouts).map(|(run, layout)| {
            let (min, max) = (layout.bounds().min, layout.bounds().max);
            let (left, top) = (min.x.floor(), min.y.floor());
            let x = margin(self.canvas.map(|size| size.0), max.x - left);
            let y = bottom.unwrap_or_else(|| margin(self.canvas.map(|size| size.1), max.y - top));
            let pen = run.at.unwrap_or(Point::new(x - left, y - top));
            right = (pen.x + max.x).ceil().max(right);
            bottom = Some((pen.y + max.y).ceil().max(bottom.unwrap_or(0.0)));
            pen
        });
        let pens = pens.collect();
        let fitted = ((right + MARGIN) as u32, (bottom.unwrap_or(0.0) + MARGIN) as u32);
        let (width, height) = self.canvas.unwrap_or(fitted);
        let mut canvas = Canvas::new(width, height);
        canvas.psm = self.frame;
        canvas.background = self.background;
        canvas.cache_pages = self.cache_pages;
        (canvas, pens)
    }

    fn explain(&self, error: gs_text::Error) -> BuildError {
        use gs_text::Error::{CanvasSize, Memory};
        match error {
            CanvasSize(..) | Memory { .. } if self.canvas.is_none() => BuildError::Fitted(error),
            _ => error.into(),
        }
    }
}

/// Sends a step other than text.
fn send(step: &Step, packet: &mut Packet) {
    match step {
        Step::Text(_) => packet,
        &Step::Write(address, value) => packet.write(address, value),
        Step::Upload(buffer, area, pixels) => {
            let pixels = pixels.iter().copied().cycle().take(area.area() as usize);
            packet.upload(*buffer, *area, &buffer.psm.pack(pixels))
        }
        &Step::Noise(buffer, area, seed) => {
            packet.upload(buffer, area, &buffer.psm.pack(program::noise_pixels(seed, buffer, area)))
        }
        Step::Gif(tag, data) => packet.tagged(*tag, data),
    };
}

/// The first run of each font and format, and for every run the place of its own among them.
fn distinct_fonts<'a>(runs: &[&'a TextRun]) -> Result<(Vec<&'a TextRun>, Vec<usize>), BuildError> {
    let mut distinct: Vec<&TextRun> = Vec::new();
    let mut places = Vec::new();
    for &run in runs {
        if run.font.is_none() && (run.open.face != 0 || run.open.code_page.is_some()) {
            return Err(BuildError::NoFont);
        }
        let same = |o: &&TextRun| (&o.font, &o.open, o.psm) == (&run.font, &run.open, run.psm);
        places.push(distinct.iter().position(same).unwrap_or_else(|| {
            distinct.push(run);
            distinct.len() - 1
        }));
        if distinct.len() > MAX_FONTS {
            return Err(BuildError::TooManyFonts);
        }
    }
    Ok((distinct, places))
}

/// The limit on a text's length holds for all the runs together.
fn parse_texts(runs: &[&TextRun]) -> Result<Vec<Text>, gs_text::Error> {
    let texts = runs.iter().map(|run| run.text.parse()).collect::<Result<Vec<Text>, _>>()?;
    let characters = texts.iter().flat_map(Text::codes).count();
    if characters > Text::MAX_CHARACTERS { Err(gs_text::Error::TooLong) } else { Ok(texts) }
}
