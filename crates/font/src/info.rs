//! A summary of a font, for people and for scripts.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use crate::color::ColorMode;
use crate::glyph::Size;
use crate::gs_font::{GsBlock, GsFont};
use crate::model::Font;

const PAGE_BYTES: u64 = 8192;
/// Texels along the side of the GS's largest texture.
const TEXTURE_SIDE: u32 = 1024;

/// What [`Font::info`] found. It displays as a short report, and serialises with a format version.
#[derive(Clone, Debug, Serialize)]
pub struct Info {
    version: u32,
    format: String,
    variant: String,
    name: String,
    comment: String,
    faces: Vec<String>,
    code_page: Option<&'static str>,
    ascent: i32,
    descent: i32,
    line_height: i32,
    glyphs: usize,
    shadows: usize,
    kerning_pairs: usize,
    missing_glyph: bool,
    blocks: Vec<BlockInfo>,
    coverage: Vec<Coverage>,
    gs_memory: Memory,
}

#[derive(Clone, Debug, Serialize)]
struct BlockInfo {
    psm: &'static str,
    /// Pictures, those of shadows and those that an earlier block hides included.
    glyphs: usize,
    picture: [u32; 2],
    cell: [u32; 2],
    scale: [f32; 2],
    gs_memory: Memory,
}

#[derive(Clone, Copy, Debug, Default, Serialize)]
struct Memory {
    /// The whole pages of a cache with one cell.
    least_bytes: u64,
    /// The whole pages that hold every glyph at once.
    all_glyphs_bytes: u64,
    clut_bytes: u64,
}

/// A Unicode block, and how many of its codes the font has.
#[derive(Clone, Debug, Serialize)]
struct Coverage {
    name: &'static str,
    first: u32,
    last: u32,
    glyphs: usize,
}

impl Font {
    /// Sums the font up, with its blocks as they would be drawn in `mode`.
    pub fn info(&self, mode: Option<ColorMode>) -> Info {
        let view = GsFont::new(self, mode);
        let blocks: Vec<BlockInfo> = view.blocks().iter().map(BlockInfo::new).collect();
        let memories = || blocks.iter().map(|block| block.gs_memory);
        // One cache and one CLUT serve the blocks in turn.
        let gs_memory = Memory {
            least_bytes: memories().map(|memory| memory.least_bytes).max().unwrap_or(0),
            all_glyphs_bytes: memories().map(|memory| memory.all_glyphs_bytes).sum(),
            clut_bytes: memories().map(|memory| memory.clut_bytes).max().unwrap_or(0),
        };
        Info {
            version: 1,
            format: self.format.to_string(),
            variant: self.variant.clone(),
            name: one_line(&self.name),
            comment: one_line(&self.comment),
            faces: self.faces.iter().map(|name| one_line(name)).collect(),
            code_page: self.code_page.map(|page| page.name()),
            ascent: self.line.ascent,
            descent: self.line.descent,
            line_height: self.line.height,
            glyphs: self.codes.len(),
            shadows: self.codes.values().filter(|&&id| self.glyph(id).shadow.is_some()).count(),
            kerning_pairs: self.kerning.len(),
            missing_glyph: self.missing.is_some(),
            blocks,
            coverage: coverage(self),
            gs_memory,
        }
    }
}

/// A name comes from the file, and must not be able to forge a row or steer a terminal.
fn one_line(name: &str) -> String {
    name.replace(char::is_control, "\u{FFFD}")
}

impl BlockInfo {
    fn new(block: &GsBlock) -> Self {
        let (mode, picture, cell) = (block.mode(), block.picture(), block.cell());
        Self {
            psm: mode.name(),
            glyphs: block.glyphs,
            picture: [picture.width, picture.height],
            cell: [cell.width, cell.height],
            scale: block.scale(),
            gs_memory: Memory {
                least_bytes: pages(mode, cell, 1) * PAGE_BYTES,
                all_glyphs_bytes: pages(mode, cell, block.glyphs as u64) * PAGE_BYTES,
                clut_bytes: mode.palette_len() as u64 * 4,
            },
        }
    }
}

/// The fewest pages that hold `count` cells in rows.
fn pages(mode: ColorMode, cell: Size, count: u64) -> u64 {
    let (width, height) = match mode {
        ColorMode::T4 => (128, 128),
        ColorMode::T8 => (128, 64),
        ColorMode::Ct16 => (64, 64),
        ColorMode::Ct24 | ColorMode::Ct32 => (64, 32),
    };
    let narrowest = cell.width.div_ceil(width);
    let with_width = |across: u32| {
        let rows = count.div_ceil((across * width / cell.width).into());
        u64::from(across) * (rows * u64::from(cell.height)).div_ceil(height)
    };
    (narrowest..=narrowest.max(TEXTURE_SIDE / width)).map(with_width).min().unwrap_or(0)
}

fn coverage(font: &Font) -> Vec<Coverage> {
    let mut ranges = BTreeMap::new();
    for code in font.codes() {
        let (name, first, last) = match char::from_u32(code.0)
            .map(unicode_blocks::find_unicode_block)
        {
            _ if font.code_page_warning([code]).is_some() => ("Unnamed code page", 0x80, 0xFFFF),
            Some(Some(block)) => (block.name(), block.start(), block.end()),
            None if code.0 <= 0xDFFF => ("Surrogates", 0xD800, 0xDFFF),
            _ => ("Outside Unicode's blocks", u32::MAX, 0),
        };
        let range = ranges.entry(name).or_insert(Coverage { name, first, last, glyphs: 0 });
        (range.first, range.last) = (range.first.min(code.0), range.last.max(code.0));
        range.glyphs += 1;
    }
    let mut ranges: Vec<Coverage> = ranges.into_values().collect();
    ranges.sort_by_key(|range| range.first);
    ranges
}

impl fmt::Display for Info {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_summary(f)?;
        if !self.faces.is_empty() {
            write!(f, "\n\nFace  Name")?;
            for (index, name) in self.faces.iter().enumerate() {
                write!(f, "\n{index:>4}  {name}")?;
            }
        }
        write!(f, "\n\nBlock  PSM   Glyphs  Picture  Cell     Scale")?;
        for (index, BlockInfo { psm, glyphs, picture, cell, scale: [x, y], .. }) in
            self.blocks.iter().enumerate()
        {
            let [picture, cell] =
                [picture, cell].map(|[width, height]| format!("{width}x{height}"));
            write!(f, "\n{index:>5}  {psm:<4}  {glyphs:>6}  {picture:<7}  {cell:<7}  {x} x {y}")?;
        }
        write!(f, "\n\nCodes              Glyphs  Range")?;
        for Coverage { name, first, last, glyphs } in &self.coverage {
            write!(f, "\n{:<17}  {glyphs:>6}  {name}", format!("U+{first:04X}..U+{last:04X}"))?;
        }
        Ok(())
    }
}

impl Info {
    fn write_summary(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { ascent, descent, line_height, gs_memory: memory, .. } = self;
        let some = |count: usize| if count == 0 { String::new() } else { count.to_string() };
        let (least, all) = (memory.least_bytes / 1024, memory.all_glyphs_bytes / 1024);
        let rows = [
            ("Form", self.variant.clone()),
            ("Name", self.name.clone()),
            ("Comment", self.comment.clone()),
            ("Code page", self.code_page.unwrap_or_default().to_owned()),
            ("Line", format!("ascent {ascent}, descent {descent}, height {line_height}")),
            ("Glyphs", self.glyphs.to_string()),
            (
                "Missing",
                if self.missing_glyph { "drawn with a glyph of their own" } else { "" }.to_owned(),
            ),
            ("Shadows", some(self.shadows)),
            (
                "Kerning",
                if self.kerning_pairs == 0 {
                    String::new()
                } else {
                    format!("{} pairs", self.kerning_pairs)
                },
            ),
            (
                "GS memory",
                format!(
                    "{least} KiB for a cache, {all} KiB for every glyph at once, {} bytes of CLUT",
                    memory.clut_bytes
                ),
            ),
        ];
        write!(f, "Format     {}", self.format)?;
        let mut rows = rows.iter().filter(|(_, value)| !value.is_empty());
        rows.try_for_each(|(label, value)| write!(f, "\n{label:<9}  {value}"))
    }
}
