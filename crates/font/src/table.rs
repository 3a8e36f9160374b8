//! Tab-separated listings of a font, for comparing one decoder with another.

use std::collections::HashMap;

use crate::glyph::Glyph;
use crate::model::Font;

/// What [`Font::table`] lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Table {
    /// Each code's size, place, advance and pixel checksum.
    Glyphs,
    /// The same for each code's shadow, as stored and with the character's advance.
    Shadows,
    /// Each kerning pair, in pixels.
    Kerning,
}

impl Font {
    /// A header line, then one row for each code or pair, ascending.
    pub fn table(&self, table: Table) -> String {
        match table {
            Table::Glyphs => self.picture_table(false),
            Table::Shadows => self.picture_table(true),
            Table::Kerning => self.kerning_table(),
        }
    }

    fn picture_table(&self, shadows: bool) -> String {
        let mut text = String::from("code\twidth\theight\tleft\ttop\tadvance64\tcrc32\n");
        // Any number of codes can share one large picture.
        let mut checksums = HashMap::new();
        for (code, &id) in &self.codes {
            let Glyph { advance64, shadow, .. } = *self.glyph(id);
            let Some(id) = (if shadows { shadow } else { Some(id) }) else { continue };
            let glyph @ Glyph { size, left, top, .. } = self.glyph(id);
            let crc = *checksums.entry(id).or_insert_with(|| self.checksum(glyph));
            let (code, width, height) = (code.0, size.width, size.height);
            text += &format!("{code}\t{width}\t{height}\t{left}\t{top}\t{advance64}\t{crc:08x}\n");
        }
        text
    }

    /// CRC-32 of straight RGBA, in which every clear pixel counts as four zeros.
    fn checksum(&self, glyph: &Glyph) -> u32 {
        let visible = |pixel: [u8; 4]| if pixel[3] == 0 { [0; 4] } else { pixel };
        crc32fast::hash(self.rgba(glyph).map(visible).collect::<Vec<_>>().as_flattened())
    }

    fn kerning_table(&self) -> String {
        let mut text = String::from("first\tsecond\tamount\n");
        for ((first, second), amount) in &self.kerning {
            // Adding zero turns -0 into 0.
            text += &format!("{}\t{}\t{}\n", first.0, second.0, amount + 0.0);
        }
        text
    }
}
