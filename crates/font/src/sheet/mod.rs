//! A labelled picture of a font's glyphs.

mod canvas;

use files::RgbaImage;

use crate::color::ColorMode;
use crate::error::{Error, Result};
use crate::glyph::Fan;
use crate::gs_font::{GsFont, GsGlyph};
use crate::limits;
use crate::model::Font;
use canvas::{Canvas, DIGIT_HEIGHT, DIGIT_WIDTH, Rgb};

/// Cells are not black, so that black outlines and shadows show.
const CELL: Rgb = [0x30, 0x36, 0x42];
const GRID: Rgb = [0x14, 0x16, 0x1C];
const LABEL: Rgb = [0x98, 0xA4, 0xB8];
const BOX: Rgb = [0x2C, 0x5A, 0x94];
const BASELINE: Rgb = [0xE0, 0x58, 0x48];
/// Around a cell's contents.
const MARGIN: u32 = 2;
/// How far outside its picture a glyph's pen and guides are shown.
const OVERHANG: i32 = 64;
/// A sheet is zoomed, by default, if that keeps it within this width.
const COMFORTABLE_WIDTH: u64 = 2400;

/// What [`Font::sheet`] draws.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SheetOptions {
    /// The mode in which to show the pixels. By default, their own.
    pub mode: Option<ColorMode>,
    /// Underline each glyph from its pen to the next.
    pub baselines: bool,
    /// Shade each glyph's box: its bearings, ascent and descent.
    pub boxes: bool,
    /// Glyphs in a row. By default, a multiple of 16 that makes the sheet roughly square.
    pub columns: Option<u32>,
    /// Pixels to a texel. By default 2, or 1 for a large sheet.
    pub zoom: Option<u32>,
}

struct Cell<'a> {
    label: String,
    glyph: GsGlyph<'a>,
}

impl Cell<'_> {
    /// The glyph's metrics, kept near its picture. One absurd bearing would enlarge every cell.
    fn fan(&self) -> Fan {
        let (fan, size) = (self.glyph.fan(), self.glyph.extent());
        let near = |at: i32, side: u32| at.clamp(-OVERHANG, side as i32 + OVERHANG);
        let (base_x, base_y) = (near(fan.base_x, size.width), near(fan.base_y, size.height));
        let x = |right: i32| near(base_x + right, size.width) - base_x;
        let y = |up: i32| base_y - near(base_y - up, size.height);
        let [l_bearing, r_bearing, width] = [fan.l_bearing, fan.r_bearing, fan.width].map(x);
        let [ascent, descent] = [fan.ascent, fan.descent].map(y);
        Fan { base_x, base_y, l_bearing, r_bearing, ascent, descent, width }
    }
}

/// The cells of one block, with room for each of them around a common pen.
struct Section<'a> {
    cells: Vec<Cell<'a>>,
    /// From a cell's corner to the pen.
    pen: [i32; 2],
    width: u32,
    height: u32,
}

impl Font {
    /// Draws each glyph under its hexadecimal code, block by block and without the blocks' scales.
    /// The glyph for missing characters comes last, under a question mark.
    pub fn sheet(&self, options: &SheetOptions) -> Result<RgbaImage> {
        let view = GsFont::new(self, options.mode);
        let sections = sections(&view);
        let widths = sections.iter().map(|section| section.width);
        let (Some(first), Some(widest)) =
            (sections.iter().max_by_key(|it| it.cells.len()), widths.max())
        else {
            return Err(Error::Unsuitable("there is no glyph to draw".to_owned()));
        };
        let area: u64 = sections
            .iter()
            .map(|it| it.cells.len() as u64 * u64::from(it.width) * u64::from(it.height))
            .sum();
        let square = (area.isqrt() / u64::from(first.width)).max(1).next_multiple_of(16);
        let columns = options.columns.map_or(square, u64::from).clamp(1, first.cells.len() as u64);
        let width = (columns * u64::from(first.width)).max(widest.into());
        let rows = |section: &Section| {
            (section.cells.len() as u64).div_ceil(width / u64::from(section.width))
        };
        let height =
            sections.iter().map(|section| rows(section) * u64::from(section.height)).sum::<u64>();
        let fits_twice = width.max(height / 2) * 2 <= COMFORTABLE_WIDTH;
        let zoom = options.zoom.unwrap_or(if fits_twice { 2 } else { 1 }).max(1);
        check_size([width + 1, height + 1].map(|side| side.saturating_mul(zoom.into())))?;

        let mut canvas = Canvas::new(width as u32 + 1, height as u32 + 1, zoom, GRID);
        let mut y = 1;
        for section in &sections {
            for row in section.cells.chunks((width as u32 / section.width) as usize) {
                for (x, cell) in (1..).step_by(section.width as usize).zip(row) {
                    section.draw(&mut canvas, [x, y], cell, options);
                }
                y += section.height;
            }
        }
        Ok(canvas.picture)
    }
}

fn check_size([width, height]: [u64; 2]) -> Result<()> {
    let (side, area) = (limits::PAGE_SIDE as u64, limits::PAGE_AREA as u64);
    if width.max(height) > side || width * height > area {
        return Err(Error::Unsuitable(format!(
            "the sheet would be {width}x{height} pixels, past the limit of {side} a side and \
             {area} in all; choose fewer --chars, other --columns or less --zoom"
        )));
    }
    Ok(())
}

fn sections<'a>(view: &'a GsFont) -> Vec<Section<'a>> {
    let mut blocks: Vec<Vec<Cell>> = view.blocks().iter().map(|_| Vec::new()).collect();
    let coded =
        view.font().codes.iter().map(|(code, &id)| (format!("{:04X}", code.0), view.by_id(id)));
    for (label, glyph) in coded.chain(view.missing_glyph().map(|glyph| ("?".to_owned(), glyph))) {
        blocks[glyph.block().index()].push(Cell { label, glyph });
    }
    blocks.into_iter().filter(|cells| !cells.is_empty()).map(Section::new).collect()
}

impl<'a> Section<'a> {
    fn new(cells: Vec<Cell<'a>>) -> Self {
        // How far any picture, box or baseline reaches from the pen: left, right, up and down.
        let (mut reach, mut label) = ([0, 1, 0, 1], 0);
        for cell in &cells {
            let (fan, size) = (cell.fan(), cell.glyph.extent());
            let own = [
                fan.base_x.max(-fan.l_bearing),
                (size.width as i32 - fan.base_x).max(fan.r_bearing).max(fan.width),
                fan.base_y.max(fan.ascent),
                (size.height as i32 - fan.base_y).max(-fan.descent),
            ];
            reach = std::array::from_fn(|side| own[side].max(reach[side]));
            label = label.max(cell.label.len() as u32 * DIGIT_WIDTH - 1);
        }
        let [left, right, up, down] = reach.map(|distance| distance as u32);
        let heading = MARGIN + DIGIT_HEIGHT + MARGIN;
        Self {
            cells,
            pen: [(MARGIN + left) as i32, (heading + up) as i32],
            // One more for the grid.
            width: (left + right).max(label) + 2 * MARGIN + 1,
            height: heading + up + down + MARGIN + 1,
        }
    }

    fn draw(&self, canvas: &mut Canvas, [x, y]: [u32; 2], cell: &Cell, options: &SheetOptions) {
        canvas.fill(x, y, self.width - 1, self.height - 1, CELL);
        canvas.label(x + MARGIN, y + MARGIN, &cell.label, LABEL);
        let (fan, block) = (cell.fan(), cell.glyph.block());
        let at =
            |right: i32, up: i32| (x + (self.pen[0] + right) as u32, y + (self.pen[1] - up) as u32);
        let length = |from: i32, to: i32| (to - from).max(0) as u32;
        if options.boxes && fan.l_bearing < fan.r_bearing && fan.descent < fan.ascent {
            let (x, y) = at(fan.l_bearing, fan.ascent);
            canvas.fill(
                x,
                y,
                length(fan.l_bearing, fan.r_bearing),
                length(fan.descent, fan.ascent),
                BOX,
            );
        }
        if options.baselines {
            let (x, y) = at(0, 0);
            canvas.fill(x, y, length(0, fan.width), 1, BASELINE);
        }
        let ((x, y), size, texels) =
            (at(-fan.base_x, fan.base_y), cell.glyph.extent(), cell.glyph.texels());
        for (column, row) in
            (0..size.height).flat_map(|row| (0..size.width).map(move |column| (column, row)))
        {
            let texel = block.mode().get(&texels, (row * block.picture().width + column) as usize);
            canvas.blend(x + column, y + row, block.mode().color(texel, block.palette()).to_rgba());
        }
    }
}
