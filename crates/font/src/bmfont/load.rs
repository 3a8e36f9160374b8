//! Cuts the glyphs out of their pages.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use files::RgbaImage;

use super::channels::{PageKind, Source};
use super::descriptor::{Char, Common, Descriptor, MISSING};
use super::pages::PageReader;
use crate::color::GsColor;
use crate::error::{Error, Result};
use crate::glyph::{Block, Glyph, Pixels};
use crate::limits::{self, Budget};
use crate::model::{Font, Format, LineMetrics};

pub(super) fn font(descriptor: &Descriptor, pages: BTreeMap<u32, PathBuf>) -> Result<Font> {
    let common = descriptor.common.ok_or_else(|| descriptor.absent("common"))?;
    if descriptor.chars.is_empty() {
        return Err(descriptor.absent("char"));
    }
    let (ascent, height) = (common.base.round() as i32, common.line_height.round() as i32);
    let font = Font {
        variant: descriptor.variant.clone(),
        name: descriptor.face.clone(),
        comment: if descriptor.size == 0.0 {
            String::new()
        } else {
            format!("{} px", descriptor.size.abs() as u32)
        },
        line: LineMetrics { ascent, descent: (ascent - height).min(0), height },
        kerning: descriptor.kerning.clone(),
        ..Font::new(Format::BmFont)
    };
    let mut loader =
        Loader { descriptor, common, font, is_coloured: false, looks_like_a_field: false };
    loader.check_size(1)?;
    let mut reader = PageReader::default();
    for (page, numbers) in loader.add_blank_glyphs()? {
        let place = descriptor.chars[numbers[0]].place;
        let unknown = || {
            descriptor.error("char", place, format!("page is {page}, but there is no such page"))
        };
        loader.cut(&reader.read(pages.get(&page).ok_or_else(unknown)?)?, &numbers)?;
    }
    Ok(Font { files: pages.into_values().collect(), ..loader.finish() })
}

/// Builds a font whose glyph `n` is the descriptor's `char` number `n`.
struct Loader<'a> {
    descriptor: &'a Descriptor<'a>,
    common: Common,
    font: Font,
    /// Glyphs are kept as coverage until a pixel turns up that is not white.
    is_coloured: bool,
    looks_like_a_field: bool,
}

impl Loader<'_> {
    /// Any number of records may name one huge rectangle, so they are added up before it is cut.
    fn check_size(&self, bytes_a_pixel: usize) -> Result<()> {
        let mut budget = Budget::default();
        self.descriptor.chars.iter().try_for_each(|record| {
            let spent = budget.glyphs(1, record.size.area() * bytes_a_pixel);
            spent.map_err(|limit| self.error(record, limit))
        })
    }

    fn error(&self, record: &Char, problem: String) -> Error {
        self.descriptor.error("char", record.place, problem)
    }

    /// Adds every glyph without its pixels. Gives the numbers of those that have some, by page.
    fn add_blank_glyphs(&mut self) -> Result<BTreeMap<u32, Vec<usize>>> {
        let (mut by_page, mut blocks) = (BTreeMap::<u32, Vec<usize>>::new(), BTreeMap::new());
        for (number, record @ &Char { size, scale, .. }) in self.descriptor.chars.iter().enumerate()
        {
            let block =
                *blocks.entry((record.block, scale.map(f32::to_bits))).or_insert_with(|| {
                    self.font.blocks.push(Block { pixels: Pixels::Coverage { bits: 8 }, scale });
                    self.font.blocks.len() - 1
                });
            if block >= limits::BLOCKS {
                return Err(
                    self.error(record, format!("past the limit of {} blocks", limits::BLOCKS))
                );
            }
            let id = self.font.push(Glyph {
                block,
                size,
                left: record.xoffset.round() as i32,
                top: (self.common.base - record.yoffset).round() as i32,
                advance64: (record.xadvance * 64.0).round() as i32,
                ..Glyph::default()
            });
            match record.id {
                MISSING => self.font.missing = Some(id),
                code => _ = self.font.codes.insert(code, id),
            }
            if size.area() > 0 {
                by_page.entry(record.page).or_default().push(number);
            }
        }
        Ok(by_page)
    }

    fn cut(&mut self, page: &RgbaImage, numbers: &[usize]) -> Result<()> {
        let kind = PageKind::of(page);
        for &number in numbers {
            let record = &self.descriptor.chars[number];
            let source =
                Source::choose(record.chnl, kind, &self.common, self.descriptor.has_outline);
            self.looks_like_a_field |= source == Source::Opaque;
            let pixels = self.rectangle(page, record)?.map(|&pixel| source.rgba(pixel));
            let pixels: Vec<[u8; 4]> = pixels.collect();
            if !self.is_coloured && pixels.iter().any(|&[r, g, b, a]| a != 0 && r & g & b != 255) {
                self.widen_to_rgba()?;
            }
            self.font.glyphs[number].data = match self.is_coloured {
                true => pixels.into_flattened(),
                false => pixels.iter().map(|&[.., alpha]| alpha).collect(),
            };
        }
        Ok(())
    }

    fn rectangle<'p>(
        &self,
        page: &'p RgbaImage,
        record: &Char,
    ) -> Result<impl Iterator<Item = &'p [u8; 4]> + use<'p>> {
        let (x, y, width, height) = (record.x, record.y, record.size.width, record.size.height);
        if x.saturating_add(width) > page.width() || y.saturating_add(height) > page.height() {
            let (across, down, id) = (page.width(), page.height(), record.page);
            let problem = format!(
                "x={x} y={y} width={width} height={height} reaches outside page {id}, which is {across}x{down}"
            );
            return Err(self.error(record, problem));
        }
        let rows = page.as_chunks().0.chunks(page.width() as usize).skip(y as usize);
        Ok(rows.take(height as usize).flat_map(move |row| &row[x as usize..][..width as usize]))
    }

    fn widen_to_rgba(&mut self) -> Result<()> {
        self.check_size(4)?;
        self.is_coloured = true;
        for glyph in &mut self.font.glyphs {
            glyph.data = glyph.data.iter().flat_map(|&alpha| [255, 255, 255, alpha]).collect();
        }
        Ok(())
    }

    fn finish(mut self) -> Font {
        // A repeated id has displaced the earlier glyph.
        self.font.drop_unused_glyphs();
        let mut members = vec![Vec::new(); self.font.blocks.len()];
        self.font.glyphs.iter().for_each(|glyph| members[glyph.block].push(glyph));
        for (block, glyphs) in self.font.blocks.iter_mut().zip(members) {
            block.pixels = narrowest_pixels(&glyphs, self.is_coloured);
        }
        let Descriptor { is_distance_field, claimed_chars, chars, .. } = self.descriptor;
        if *is_distance_field || self.looks_like_a_field {
            let verb =
                if *is_distance_field { "is" } else { "has opaque coloured pages and may be" };
            self.font.warnings.push(format!(
                "the font {verb} a distance field; the GS has no shaders and cannot draw one as meant"
            ));
        }
        if self.descriptor.lacks_chars() {
            let found = chars.len();
            self.font.warnings.push(format!(
                "`chars count` is {claimed_chars}, but {found} follow; is the file cut short?"
            ));
        }
        self.font
    }
}

/// Counts colours, so that a font that came from a palette goes back into one.
fn narrowest_pixels(glyphs: &[&Glyph], is_coloured: bool) -> Pixels {
    let (step, most) = if is_coloured { (4, 255) } else { (1, 15) };
    let mut ink = HashSet::new();
    let mut previous: &[u8] = &[];
    let pixels = glyphs.iter().flat_map(|glyph| glyph.data.chunks(step));
    for pixel in pixels.filter(|pixel| pixel[step - 1] != 0) {
        if std::mem::replace(&mut previous, pixel) != pixel {
            ink.insert(GsColor::from_rgba(pixel.try_into().unwrap_or([255, 255, 255, pixel[0]])));
        }
        if ink.len() > most {
            break;
        }
    }
    match (is_coloured, ink.len()) {
        (false, ..16) => Pixels::Coverage { bits: 4 },
        (false, _) => Pixels::Coverage { bits: 8 },
        (true, ..16) => Pixels::Rgba { bits: 4 },
        (true, ..256) => Pixels::Rgba { bits: 8 },
        (true, _) => Pixels::Rgba { bits: 32 },
    }
}
