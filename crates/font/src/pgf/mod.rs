//! PGF, the PSP's system font format: 4-bit run-length glyphs, with shadows and composites.

mod header;
mod record;

use std::collections::{BTreeMap, HashMap};

use crate::code::Code;
use crate::error::Result;
use crate::glyph::{Block, Glyph, GlyphId, Pixels};
use crate::limits::Budget;
use crate::model::{Font, Format};
use header::Header;
use record::{Character, Metric};

const GLYPH_BLOCK: usize = 0;
const SHADOW_BLOCK: usize = 1;

pub(crate) fn recognises(data: &[u8]) -> bool {
    data.get(4..8) == Some(b"PGF0")
}

pub(crate) fn read(data: &[u8]) -> Result<Font> {
    let header = Header::read(data)?;
    let mut budget = Budget::default();
    let numbers = header.glyph_numbers(&mut budget)?;
    let block = |scale| Block { pixels: Pixels::Coverage { bits: 4 }, scale };
    let font = Font {
        variant: format!("revision {}", header.revision),
        name: header.name.clone(),
        comment: header.style.clone(),
        line: header.line,
        blocks: vec![block([1.0; 2]), block(header.shadow_scale)],
        ..Font::new(Format::Pgf)
    };
    let mut loader = Loader { header, numbers, budget, font, shadows: HashMap::new() };
    loader.load()?;
    Ok(loader.font)
}

struct Loader<'a> {
    header: Header<'a>,
    /// Each code's place in the pointer table.
    numbers: BTreeMap<Code, usize>,
    budget: Budget,
    font: Font,
    /// The shadows read so far, by the number of the character that carries them.
    shadows: HashMap<usize, GlyphId>,
}

impl Loader<'_> {
    fn load(&mut self) -> Result<()> {
        let (mut ids, mut composites) = (HashMap::new(), BTreeMap::new());
        for (code, number) in self.numbers.clone() {
            let id = match ids.get(&number) {
                Some(&id) => id,
                None => {
                    let (id, parts) = self.character(number).map_err(|error| error.within(code))?;
                    composites.extend(parts.map(|parts| (id, parts)));
                    *ids.entry(number).or_insert(id)
                }
            };
            self.font.codes.insert(code, id);
        }
        for (&id, parts) in &composites {
            let parts = parts.iter().filter(|part| part.0 != 0);
            let parts = parts.filter_map(|part| self.font.codes.get(part));
            let mut glyph = self.font.glyph(id).clone();
            // No known reader draws a part that is itself a composite.
            for &part in parts.filter(|part| !composites.contains_key(part)) {
                overlay(&mut glyph, self.font.glyph(part));
            }
            self.font.glyphs[id.0] = glyph;
        }
        Ok(())
    }

    /// Adds a character. A composite is left blank, and its parts are returned.
    fn character(&mut self, number: usize) -> Result<(GlyphId, Option<[Code; 3]>)> {
        let mut r = self.header.record(number)?;
        let metric = Metric::read(&mut r)?;
        let character = Character::read(&mut r, &metric, &self.header.advances)?;
        let parts = metric.is_composite().then(|| record::parts(&mut r)).transpose()?;
        let glyph = Glyph {
            block: GLYPH_BLOCK,
            advance64: character.advance64,
            shadow: self.shadow(character.shadow_id).map_err(|error| error.within("its shadow"))?,
            ..metric.glyph(&r, &mut self.budget)?
        };
        Ok((self.font.push(glyph), parts))
    }

    /// The shadow map gives a character code, and the shadow follows that character's record.
    fn shadow(&mut self, shadow_id: usize) -> Result<Option<GlyphId>> {
        let carrier = self.header.shadow_map.get(shadow_id);
        let Some(&number) = carrier.and_then(|code| self.numbers.get(&Code(code.value))) else {
            return Ok(None);
        };
        if let Some(&id) = self.shadows.get(&number) {
            return Ok(Some(id));
        }
        let mut r = self.header.record(number)?;
        let skip = Metric::read(&mut r.clone())?.record_bytes();
        r.bytes("record before the shadow", skip)?;
        let glyph = Metric::read(&mut r)?.glyph(&r, &mut self.budget)?;
        let id = self.font.push(Glyph { block: SHADOW_BLOCK, ..glyph });
        self.shadows.insert(number, id);
        Ok(Some(id))
    }
}

/// Draws a part into a composite's box, both placed from the same pen.
///
/// Guessed: overlapping ink adds up and saturates, as when the PSP draws a glyph into a buffer,
/// and ink outside the box is cut.
fn overlay(composite: &mut Glyph, part: &Glyph) {
    let (dx, dy) = (part.left - composite.left, composite.top - part.top);
    let (width, height) = (composite.size.width as i32, composite.size.height as i32);
    let (part_width, part_height) = (part.size.width as i32, part.size.height as i32);
    for y in dy.max(0)..height.min(dy + part_height) {
        for x in dx.max(0)..width.min(dx + part_width) {
            let pixel = &mut composite.data[(y * width + x) as usize];
            *pixel = pixel.saturating_add(part.data[((y - dy) * part_width + x - dx) as usize]);
        }
    }
}
