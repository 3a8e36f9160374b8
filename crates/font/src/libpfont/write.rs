//! Writes any font as a libpfont file that keeps every rule of the format.

use super::layout::{self, ABSENT, BlockHeader, Header, PROPORTIONAL, QWORD};
use super::maxima::Extremes;
use crate::code::Code;
use crate::color::ColorMode;
use crate::error::{Error, Result};
use crate::export::{Export, Losses};
use crate::glyph::{Fan, GlyphId};
use crate::gs_font::{GsBlock, GsFont, GsGlyph};
use crate::limits;
use crate::model::Font;

/// A hole of more codes than this costs more in the code map than a new range does.
const WIDEST_HOLE: usize = 8;
/// No range spans more codes, so entries also suit a reader that takes them as single bytes.
const LONGEST_RANGE: usize = 256;
const NAME_BYTES: usize = 32;

impl Font {
    /// Converts to a libpfont file in `mode`, or in the narrowest modes that keep the pixels.
    pub fn to_libpfont(&self, mode: Option<ColorMode>) -> Result<Export> {
        let font = restrict(self);
        if font.codes.is_empty() {
            return Err(Error::Unsuitable("there is no glyph up to U+FFFF to write".to_owned()));
        }
        let view = GsFont::new(&font, mode);
        let mut blocks: Vec<Contents> =
            view.blocks().iter().map(|block| Contents { block, entries: Vec::new() }).collect();
        for (&code, &id) in &font.codes {
            let glyph = view.by_id(id);
            blocks[glyph.block().index()].entries.push(Entry { code, glyph, fan: glyph.fan() });
        }
        check_size(&blocks)?;
        keep_line_height(&font, &mut blocks);
        let data = file(&font, &blocks);
        Ok(Export { data, pages: Vec::new(), codes: font.codes.len(), losses: losses(self) })
    }
}

/// What goes into one block, ascending by code.
struct Contents<'a> {
    block: &'a GsBlock<'a>,
    entries: Vec<Entry<'a>>,
}

struct Entry<'a> {
    code: Code,
    glyph: GsGlyph<'a>,
    fan: Fan,
}

impl Contents<'_> {
    fn extremes(&self) -> Extremes {
        Extremes::of(self.entries.iter().map(|entry| entry.fan))
    }
}

/// The nearest fan that keeps the sign rules, unless its base point lies off the picture.
fn with_legal_signs(fan: Fan) -> Option<Fan> {
    (fan.base_x >= 0 && fan.base_y >= 0).then_some(Fan {
        l_bearing: fan.l_bearing.min(0),
        r_bearing: fan.r_bearing.max(0),
        ascent: fan.ascent.max(0),
        descent: fan.descent.min(0),
        width: fan.width.max(1),
        ..fan
    })
}

/// The part of a font that the format can hold.
fn restrict(font: &Font) -> Font {
    let mut font = Font { missing: None, ..font.clone() };
    for glyph in &mut font.glyphs {
        (glyph.shadow, glyph.fan) = (None, glyph.fan.and_then(with_legal_signs));
    }
    font.retain(|code| code.0 <= 0xFFFF);
    font
}

fn losses(font: &Font) -> Vec<String> {
    let mut losses = Losses { font, format: "libpfont", sentences: Vec::new() };
    if !font.kerning.is_empty() {
        losses.note("kerning", format!("pairs dropped: {}", font.kerning.len()));
    }
    losses.shadows_and_fractions();
    losses.codes("codes above U+FFFF", "dropped", font.codes().filter(|code| code.0 > 0xFFFF));
    losses.glyphs("an advance below 1", "raised to 1", |glyph| glyph.advance64 < 32);
    losses.glyphs("metrics of the wrong sign", "corrected", |glyph| {
        glyph.fan.is_some_and(|fan| {
            with_legal_signs(fan) != Some(Fan { width: fan.width.max(1), ..fan })
        })
    });
    if font.missing.is_some() {
        losses.note("a glyph for missing characters", "dropped");
    }
    if font.name.len().max(font.comment.len()) >= NAME_BYTES {
        losses.note("a name or comment of more than 31 bytes", "shortened");
    }
    losses.sentences
}

/// Every picture of a block has the full size, and each code has its own.
fn check_size(blocks: &[Contents]) -> Result<()> {
    let mut bytes = 0;
    for Contents { block, entries } in blocks {
        let (picture, limit) = (block.picture(), limits::GLYPH_SIDE);
        if picture.width.max(picture.height) > limit as u32 {
            let largest =
                entries.iter().max_by_key(|e| e.fan.r_bearing.max(e.fan.ascent - e.fan.descent));
            let code = largest.map_or(Code(0), |entry| entry.code);
            let problem =
                format!("with its bearings, {code} is past the limit of {limit} pixels a side");
            return Err(Error::Unsuitable(problem));
        }
        // Metrics, a range and a few code map entries come on top.
        bytes += entries.len() as u64 * (layout::picture_stride(block.mode(), picture) as u64 + 64)
            + 2048;
    }
    if bytes > limits::FILE_BYTES as u64 {
        let (needs, limit) = (bytes >> 20, limits::FILE_BYTES >> 20);
        return Err(Error::Unsuitable(format!(
            "the libpfont file would take {needs} MiB, past the limit of {limit}; \
             choose fewer --chars or a narrower --psm"
        )));
    }
    Ok(())
}

/// libpfont has no line height but the extent of its glyphs, so the space is made as tall as a line.
fn keep_line_height(font: &Font, blocks: &mut [Contents]) {
    let is_blank = |&id: &GlyphId| font.rgba(font.glyph(id)).all(|pixel| pixel[3] == 0);
    let space = font.codes.get(&Code::from(' ')).copied().filter(is_blank);
    let all = overall(blocks);
    let ascent = font.line.ascent.max(all.ascent);
    let descent = ascent - font.line.height;
    let unscaled = blocks.iter_mut().filter(|contents| contents.block.scale()[1] == 1.0);
    let mut entries = unscaled.flat_map(|contents| &mut contents.entries);
    if let Some(Entry { fan, .. }) = entries.find(|entry| Some(entry.glyph.id()) == space) {
        if ascent > all.ascent {
            fan.ascent = ascent;
        }
        if descent < all.descent {
            fan.descent = descent;
        }
    }
}

fn overall(blocks: &[Contents]) -> Extremes {
    Extremes::overall(blocks.iter().map(|it| (it.extremes(), it.block.scale())), f32::ceil)
}

fn file(font: &Font, blocks: &[Contents]) -> Vec<u8> {
    let mut out = Output(vec![0; 16]);
    out.name(&font.name);
    out.name(&font.comment);
    out.maxima(overall(blocks));
    out.words([blocks.len()]);
    out.0.resize(Header::BYTES + 4 * blocks.len(), 0);
    out.align();
    for (index, contents) in blocks.iter().enumerate() {
        out.patch(Header::BYTES + 4 * index, out.0.len());
        out.0.extend(block(contents));
    }
    out.patch(8, out.0.len());
    out.0
}

fn block(contents @ Contents { block, entries }: &Contents) -> Vec<u8> {
    let is_fixed = entries.iter().all(|entry| entry.fan == entries[0].fan);
    let metrics = if is_fixed { &entries[..1] } else { entries };
    let (ranges, code_map) = code_tables(entries);

    let mut out = Output(vec![0; 16]);
    out.words([block.mode() as usize | if is_fixed { 0 } else { PROPORTIONAL as usize }]);
    out.0.extend(block.scale().into_iter().flat_map(f32::to_le_bytes));
    out.halves([block.picture().width as i32, block.picture().height as i32]);
    out.maxima(contents.extremes());
    let mut pair = out.0.len();
    out.0.resize(BlockHeader::BYTES, 0);
    let mut start_table = |out: &mut Output, count: usize| {
        out.align();
        out.patch(pair, count);
        out.patch(pair + 4, if count == 0 { 0 } else { out.0.len() });
        pair += 8;
    };

    start_table(&mut out, entries.len());
    for entry in entries {
        out.0.extend(entry.glyph.texels());
        out.align();
    }
    start_table(&mut out, ranges.len());
    out.words(ranges.into_iter().flatten());
    start_table(&mut out, code_map.len());
    out.0.extend(code_map.into_iter().flat_map(u16::to_le_bytes));
    start_table(&mut out, metrics.len());
    for &Entry { fan, .. } in metrics {
        out.halves([fan.base_x, fan.base_y, fan.l_bearing, fan.r_bearing]);
        out.halves([fan.ascent, fan.descent, fan.width, 0]);
    }
    // Kerning is reserved.
    start_table(&mut out, 0);
    start_table(&mut out, block.palette().len());
    out.words(block.palette().iter().map(|color| color.0 as usize));
    out.patch(8, out.0.len());
    out.0
}

/// Each range's first code, last code, first map entry and first glyph; and the code map.
fn code_tables(entries: &[Entry]) -> (Vec<[usize; 4]>, Vec<u16>) {
    let (mut ranges, mut map) = (Vec::<[usize; 4]>::new(), Vec::new());
    for (number, entry) in entries.iter().enumerate() {
        let code = entry.code.0 as usize;
        match ranges.last_mut() {
            Some([first, last, map_start, glyph_start])
                if code - *last <= WIDEST_HOLE + 1 && code - *first < LONGEST_RANGE =>
            {
                *last = code;
                map.resize(*map_start + code - *first, ABSENT);
                map.push((number - *glyph_start) as u16);
            }
            _ => {
                ranges.push([code, code, map.len(), number]);
                map.push(0);
            }
        }
    }
    (ranges, map)
}

struct Output(Vec<u8>);

impl Output {
    fn words(&mut self, words: impl IntoIterator<Item = usize>) {
        self.0.extend(words.into_iter().flat_map(|word| (word as u32).to_le_bytes()));
    }

    fn halves<const N: usize>(&mut self, halves: [i32; N]) {
        let narrow = |half: i32| half.clamp(i16::MIN.into(), i16::MAX.into()) as i16;
        self.0.extend(halves.into_iter().flat_map(|half| narrow(half).to_le_bytes()));
    }

    fn maxima(&mut self, Extremes { ascent, descent, width }: Extremes) {
        self.halves([ascent, descent, width, 0]);
    }

    fn name(&mut self, name: &str) {
        let (end, name) = (self.0.len() + NAME_BYTES, name.split('\0').next().unwrap_or_default());
        self.0.extend(&name.as_bytes()[..name.floor_char_boundary(NAME_BYTES - 1)]);
        self.0.resize(end, 0);
    }

    fn patch(&mut self, offset: usize, word: usize) {
        self.0[offset..offset + 4].copy_from_slice(&(word as u32).to_le_bytes());
    }

    fn align(&mut self) {
        self.0.resize(self.0.len().next_multiple_of(QWORD), 0);
    }
}
