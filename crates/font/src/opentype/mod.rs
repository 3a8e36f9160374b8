//! Rasterises TrueType and OpenType outlines at one size.

mod gpos;
mod kerning;
mod pairs;

use std::collections::BTreeMap;

use ab_glyph_rasterizer::{Point, Rasterizer, point};
use skrifa::instance::{LocationRef, Size as Ppem};
use skrifa::outline::{
    DrawSettings, Engine, HintingInstance, HintingOptions, OutlineGlyph, OutlinePen, SmoothMode,
};
use skrifa::raw::FileRef;
use skrifa::string::StringId;
use skrifa::{FontRef, MetadataProvider};

use crate::code::Code;
use crate::error::{Error, Result};
use crate::glyph::{Block, Glyph, Pixels, Size};
use crate::limits::{self, Budget};
use crate::model::{Font, Format, LineMetrics};
use crate::options::{OpenOptions, check_face};

pub(crate) fn rasterise(data: &[u8], options: &OpenOptions) -> Result<Font> {
    let ppem = ppem(options.size)?;
    let faces = FileRef::new(data).map_err(damaged)?;
    let faces: Vec<FontRef> =
        faces.fonts().take(limits::FACES).collect::<Result<_, _>>().map_err(damaged)?;
    check_face(options.face, faces.len())?;
    let face = &faces[options.face];
    let outlines = face.outline_glyphs();
    if outlines.format().is_none() {
        return Err(damaged("it has no readable outlines (glyf, CFF or CFF2 table)"));
    }
    // Light hinting snaps heights to the grid and leaves shapes and widths alone.
    let hints = HintingOptions { engine: Engine::Auto(None), target: SmoothMode::Light.into() };
    let hinting =
        HintingInstance::new(&outlines, ppem, LocationRef::default(), hints).map_err(damaged)?;
    let advances = face.glyph_metrics(ppem, LocationRef::default());

    let mut font = Font { faces: faces.iter().map(full_name).collect(), ..empty_font(face, ppem) };
    let (mut budget, mut codes) = (Budget::default(), BTreeMap::<_, Vec<_>>::new());
    for (code, id) in face.charmap().mappings() {
        budget.codes(1).map_err(Error::Unsuitable)?;
        if id.to_u32() == 0
            || options.chars.as_ref().is_some_and(|chars| !chars.contains(Code(code)))
        {
            continue;
        }
        let outline = outlines.get(id).ok_or_else(|| damaged("its outline is missing"));
        let glyph = outline.and_then(|outline| draw(&outline, &hinting, &mut budget));
        let glyph = glyph.map_err(|error| error.within(Code(code)))?;
        let advance = advances.advance_width(id).unwrap_or(0.0).min(limits::GLYPH_SIDE as f32);
        codes.entry(id).or_default().push(Code(code));
        let id = font.push(Glyph { advance64: advance.round() as i32 * 64, ..glyph });
        font.codes.insert(Code(code), id);
    }
    let units = face.metrics(ppem, LocationRef::default()).units_per_em.max(1);
    let scale = f64::from(ppem.ppem().unwrap_or_default()) / f64::from(units);
    match kerning::read(face, &codes, scale) {
        Ok(kerning) => font.kerning = kerning,
        Err(cause) => font.warnings.push(format!("the kerning is left out, as {cause}")),
    }
    Ok(font)
}

fn ppem(size: Option<f32>) -> Result<Ppem> {
    Err(Error::Unsuitable(match size {
        Some(size) if (1.0..=limits::PPEM).contains(&size) => return Ok(Ppem::new(size)),
        Some(size) => format!("the size is {size}, but must be from 1 to {}", limits::PPEM),
        None => {
            "is an outline font; make a bitmap font from it with `font convert --size N`".into()
        }
    }))
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::Unsuitable(format!("damaged or unsupported outline font: {cause}"))
}

fn full_name(face: &FontRef) -> String {
    let name = face.localized_strings(StringId::FULL_NAME).english_or_first();
    name.map(|name| name.to_string()).unwrap_or_default()
}

fn empty_font(face: &FontRef, ppem: Ppem) -> Font {
    let metrics = face.metrics(ppem, LocationRef::default());
    let whole =
        |pixels: f32| (pixels.round() as i32).clamp(-limits::GLYPH_SIDE, limits::GLYPH_SIDE);
    let (ascent, descent) = (whole(metrics.ascent), whole(metrics.descent));
    Font {
        name: full_name(face),
        comment: format!("{} px", ppem.ppem().unwrap_or_default()),
        line: LineMetrics { ascent, descent, height: ascent - descent + whole(metrics.leading) },
        blocks: vec![Block { pixels: Pixels::Coverage { bits: 8 }, scale: [1.0; 2] }],
        ..Font::new(Format::OpenType)
    }
}

fn draw(outline: &OutlineGlyph, hinting: &HintingInstance, budget: &mut Budget) -> Result<Glyph> {
    let mut path = Path::default();
    outline.draw(DrawSettings::hinted(hinting, false), &mut path).map_err(damaged)?;
    path.close();
    // A curve stays inside its control points. The margin keeps it off the rasteriser's edges.
    let span = |axis: fn(&Point) -> f32| {
        let values = || path.segments.iter().flatten().map(axis);
        let (low, high) = (values().fold(0.0, f32::min), values().fold(0.0, f32::max));
        (low.floor() - 1.0, high.ceil() + 1.0)
    };
    let ((left, right), (bottom, top)) = (span(|point| point.x), span(|point| point.y));
    if (right - left).max(top - bottom) > limits::GLYPH_SIDE as f32 {
        let limit = limits::GLYPH_SIDE;
        return Err(Error::Unsuitable(format!(
            "the glyph is past the limit of {limit} pixels a side"
        )));
    }
    let size = Size { width: (right - left) as u32, height: (top - bottom) as u32 };
    budget.glyphs(1, size.area()).map_err(Error::Unsuitable)?;

    let mut raster = Rasterizer::new(size.width as usize, size.height as usize);
    for segment in &path.segments {
        let points: Vec<Point> = segment.iter().map(|p| point(p.x - left, top - p.y)).collect();
        match points[..] {
            [a, b] => raster.draw_line(a, b),
            [a, b, c] => raster.draw_quad(a, b, c),
            [a, b, c, d] => raster.draw_cubic(a, b, c, d),
            _ => unreachable!("the pen adds one to three points"),
        }
    }
    let mut data = vec![0; size.area()];
    raster.for_each_pixel(|index, coverage| data[index] = (coverage * 255.0).round() as u8);
    let mut glyph = Glyph { size, left: left as i32, top: top as i32, data, ..Glyph::default() };
    glyph.trim(1);
    Ok(glyph)
}

/// Lines and Bézier curves, each with all of its control points.
#[derive(Default)]
struct Path {
    segments: Vec<Vec<Point>>,
    start: Point,
    pen: Point,
}

impl Path {
    fn add(&mut self, points: &[Point]) {
        self.segments.push([&[self.pen], points].concat());
        self.pen = points[points.len() - 1];
    }
}

impl OutlinePen for Path {
    fn move_to(&mut self, x: f32, y: f32) {
        self.close();
        (self.start, self.pen) = (point(x, y), point(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.add(&[point(x, y)]);
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.add(&[point(cx, cy), point(x, y)]);
    }

    fn curve_to(&mut self, cx0: f32, cy0: f32, cx1: f32, cy1: f32, x: f32, y: f32) {
        self.add(&[point(cx0, cy0), point(cx1, cy1), point(x, y)]);
    }

    fn close(&mut self) {
        if self.pen != self.start {
            self.add(&[self.start]);
        }
    }
}
