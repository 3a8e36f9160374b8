//! Reads a plain file. It refuses only what the console's library refuses or would crash on:
//! sizes, alignment, order and signs are the linter's business.

use std::collections::HashSet;

use super::layout::{self, BlockHeader, Header, Metrics, Range};
use crate::code::Code;
use crate::color::{ColorMode, GsColor};
use crate::error::Result;
use crate::glyph::{Block, Fan, Glyph, GlyphId, Pixels};
use crate::limits::Budget;
use crate::model::{Font, Format, LineMetrics};
use crate::reader::{Field, Reader, c_string};

pub(super) fn font(data: &[u8]) -> Result<Font> {
    let header = Header::read(data)?;
    for field in [header.section.id, header.section.version] {
        if field.value != 0 {
            return Err(field.error(format!("is {:#x}, but must be 0", field.value)));
        }
    }
    if header.block_offsets.is_empty() && header.section.size.value <= 0 {
        // The format has no signature, and any file that starts with zeros gets this far.
        return Err(header
            .section
            .size
            .error("is not positive, and there is no block: not a font"));
    }
    let (ascent, descent) = (header.maxima.ascent.value.into(), header.maxima.descent.value.into());
    let mut font = Font {
        name: c_string(&header.name.value),
        comment: c_string(&header.comment.value),
        line: LineMetrics { ascent, descent, height: ascent - descent },
        ..Font::new(Format::Libpfont)
    };
    let mut budget = Budget::default();
    for (index, &offset) in header.block_offsets.iter().enumerate() {
        add_block(&mut font, data, offset, &mut budget)
            .map_err(|error| error.within(format!("block {index}")))?;
    }
    Ok(font)
}

fn add_block(font: &mut Font, data: &[u8], offset: Field<i32>, budget: &mut Budget) -> Result<()> {
    let header = BlockHeader::read(data, offset)?;
    let (mode, size) = (header.mode()?, header.picture()?);
    if let Some(scale) = header.scale.iter().find(|scale| !scale.value.is_finite()) {
        return Err(scale.error(format!("is {}, but must be a finite number", scale.value)));
    }
    let stride = layout::picture_stride(mode, size);
    let (count, pictures) = header.pictures.all(data, stride)?;
    budget.glyphs(count, stride).map_err(|limit| header.pictures.count.error(limit))?;

    let first_glyph = font.glyphs.len();
    for (fan, picture) in
        fans(&header, data, count)?.into_iter().zip(pictures.rest().chunks(stride))
    {
        font.push(Glyph {
            block: font.blocks.len(),
            size,
            left: -fan.base_x,
            top: fan.base_y,
            advance64: fan.width * 64,
            fan: Some(fan),
            shadow: None,
            data: picture[..mode.bytes(size.area())].to_vec(),
        });
    }
    for (code, number) in codes(&header, data, count, budget)? {
        // The first block that has a code wins.
        font.codes.entry(code).or_insert(GlyphId(first_glyph + number));
    }
    let pixels = Pixels::Gs(mode, clut(&header, data, mode)?);
    font.blocks.push(Block { pixels, scale: header.scale.map(|scale| scale.value) });
    Ok(())
}

/// The metrics of each of the block's glyphs.
fn fans(header: &BlockHeader, data: &[u8], glyphs: usize) -> Result<Vec<Fan>> {
    let needs = header.metrics_in_use()?;
    let count = header.metrics.count;
    if count.unsigned()? < needs {
        return Err(count.error(format!("is {}, but the block needs {needs}", count.value)));
    }
    let mut records = header.metrics.records(data, needs, Metrics::BYTES)?;
    let fans = (0..needs).map(|_| Ok(Metrics::read(&mut records)?.fan()));
    Ok(fans.collect::<Result<Vec<_>>>()?.into_iter().cycle().take(glyphs).collect())
}

/// Each code that the block has, with its glyph number.
fn codes(
    header: &BlockHeader,
    data: &[u8],
    glyphs: usize,
    budget: &mut Budget,
) -> Result<Vec<(Code, usize)>> {
    let (range_count, mut ranges) = header.ranges.all(data, Range::BYTES)?;
    let (map_len, map) = header.code_map.all(data, 2)?;
    let (mut found, mut searched) = (Vec::new(), HashSet::new());
    for _ in 0..range_count {
        let range = Range::read(&mut ranges)?;
        budget.codes(range.len().max(1)).map_err(|limit| range.last.error(limit))?;
        if range.len() == 0 {
            continue;
        }
        let (first, start) = (range.first.unsigned()?, range.map_start.unsigned()?);
        if start + range.len() > map_len {
            let problem = format!(
                "{} codes from entry {start} pass the code map's {map_len} entries",
                range.len()
            );
            return Err(range.map_start.error(problem));
        }
        let mut entries = Reader::at(data, map.offset() + start * 2);
        for step in 0..range.len() {
            let (code, entry) = (Code((first + step) as u32), entries.u16("code map entry")?);
            // The search stops at the first range that spans a code, even at a hole.
            let is_first = searched.insert(code);
            let Some(relative) = layout::mapped(step, entry.value).filter(|_| is_first) else {
                continue;
            };
            let number = range.glyph_start.unsigned()? + usize::from(relative);
            if number >= glyphs {
                let problem = format!(
                    "maps {code} to glyph {number}, counting from the {} at {:#x}, but the block has {glyphs}",
                    range.glyph_start.name, range.glyph_start.offset
                );
                return Err(entry.error(problem));
            }
            budget.mapped_code().map_err(|limit| entry.error(limit))?;
            found.push((code, number));
        }
    }
    Ok(found)
}

/// The palette at the mode's full length. Entries that the file leaves out are clear.
fn clut(header: &BlockHeader, data: &[u8], mode: ColorMode) -> Result<Vec<GsColor>> {
    if mode.palette_len() == 0 {
        return Ok(Vec::new());
    }
    let count = header.clut.count.unsigned()?.min(mode.palette_len());
    if count == 0 {
        return Err(header.clut.count.error(format!("is 0, but a {mode} block needs a palette")));
    }
    let mut entries = header.clut.records(data, count, 4)?;
    let entries = (0..count).map(|_| Ok(GsColor(entries.u32("CLUT entry")?.value)));
    let mut palette = entries.collect::<Result<Vec<_>>>()?;
    palette.resize(mode.palette_len(), GsColor(0));
    Ok(palette)
}
