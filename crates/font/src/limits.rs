//! Bounds on what a font may ask of us. `docs/limits.md` lists them for users.

/// Bytes of a font file, packed or unpacked, read or written.
pub(crate) const FILE_BYTES: usize = 128 << 20;
/// Glyphs in a font, shadows included.
pub(crate) const GLYPHS: usize = 1 << 18;
/// Pixels along a glyph's side.
pub(crate) const GLYPH_SIDE: i32 = 2048;
/// Bytes of decoded glyph pixels in a font.
pub(crate) const PIXEL_BYTES: usize = 256 << 20;
/// Blocks in a libpfont file.
pub(crate) const BLOCKS: usize = 4096;
/// Fonts in one file.
pub(crate) const FACES: usize = 4096;
/// Pixels to the em of a rasterised outline font.
#[cfg(feature = "opentype")]
pub(crate) const PPEM: f32 = 1024.0;
/// Bytes of a BMFont descriptor.
pub(crate) const DESCRIPTOR_BYTES: usize = 64 << 20;
/// Depth of an XML descriptor's elements.
pub(crate) const NESTING: usize = 64;
/// Kerning pairs in a font.
pub(crate) const KERNING_PAIRS: usize = 1 << 21;
/// Steps spent in searching an outline font for them.
#[cfg(feature = "opentype")]
pub(crate) const KERNING_STEPS: usize = 1 << 27;
/// Pages of a BMFont.
pub(crate) const PAGES: usize = 1024;
/// A page's file, side and area, as for any other picture.
pub(crate) const PAGE_BYTES: u64 = 320 << 20;
pub(crate) const PAGE_SIDE: usize = 16384;
pub(crate) const PAGE_AREA: usize = 8192 * 8192;
/// Pixels of all of a font's pages together.
pub(crate) const PAGE_PIXELS: usize = 1 << 28;
/// Codes that a font's ranges span together, holes and repeats included.
pub(crate) const CODES: usize = 1 << 22;

/// What a font has spent so far. Records can share their data in every format, so the size of a
/// file does not bound the work that it asks for.
#[derive(Default)]
pub(crate) struct Budget {
    glyphs: usize,
    pixel_bytes: usize,
    codes: usize,
    mapped_codes: usize,
}

impl Budget {
    /// Accounts for `count` glyphs of `bytes` each, before they are decoded.
    pub(crate) fn glyphs(&mut self, count: usize, bytes: usize) -> Result<(), String> {
        self.glyphs = self.glyphs.saturating_add(count);
        self.pixel_bytes = self.pixel_bytes.saturating_add(count.saturating_mul(bytes));
        if self.glyphs > GLYPHS {
            Err(format!("the font is past the limit of {GLYPHS} glyphs"))
        } else if self.pixel_bytes > PIXEL_BYTES {
            Err(format!("the glyphs are past the limit of {} MiB of pixels", PIXEL_BYTES >> 20))
        } else {
            Ok(())
        }
    }

    /// Accounts for a code that has a glyph. Codes can share one, so they are counted apart.
    pub(crate) fn mapped_code(&mut self) -> Result<(), String> {
        self.mapped_codes += 1;
        if self.mapped_codes > GLYPHS {
            return Err(format!("the font is past the limit of {GLYPHS} characters"));
        }
        Ok(())
    }

    /// Accounts for a range of `count` codes, before it is walked.
    pub(crate) fn codes(&mut self, count: usize) -> Result<(), String> {
        self.codes = self.codes.saturating_add(count);
        if self.codes > CODES {
            return Err(format!("the font's ranges are past the limit of {CODES} codes"));
        }
        Ok(())
    }
}
