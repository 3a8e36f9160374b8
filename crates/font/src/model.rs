//! The in-memory font that every format is read into.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;

use crate::code::Code;
use crate::glyph::{Block, Glyph, GlyphId};

/// The kind of file that a font came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The PlayStation 2 library's own format, plain or packed.
    Libpfont,
    /// The PSP's system font format.
    Pgf,
    /// AngelCode's descriptor with picture pages.
    BmFont,
    /// The TSFT and TSGA instances of the game Oni.
    Oni,
    /// TrueType or OpenType outlines, rasterised at one size.
    OpenType,
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Libpfont => "libpfont",
            Self::Pgf => "PGF",
            Self::BmFont => "BMFont",
            Self::Oni => "Oni",
            Self::OpenType => "OpenType",
        })
    }
}

/// A line of text in whole pixels, with the blocks' scales applied and y up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LineMetrics {
    /// From the baseline to the line's top.
    pub ascent: i32,
    /// From the baseline to the line's bottom, so usually negative.
    pub descent: i32,
    /// From one baseline to the next.
    pub height: i32,
}

/// A bitmap font with its source's own pixels, advances, kerning, shadows and codes.
/// [`GsFont`](crate::GsFont) gives its glyphs as the GS takes them.
#[derive(Clone, PartialEq)]
pub struct Font {
    pub(crate) format: Format,
    /// Which form of the format, such as "packed" or "revision 3".
    pub(crate) variant: String,
    pub(crate) name: String,
    /// A style or a remark.
    pub(crate) comment: String,
    pub(crate) line: LineMetrics,
    pub(crate) blocks: Vec<Block>,
    pub(crate) glyphs: Vec<Glyph>,
    pub(crate) codes: BTreeMap<Code, GlyphId>,
    pub(crate) missing: Option<GlyphId>,
    /// The code page from which the codes were turned into Unicode.
    pub(crate) code_page: Option<files::Encoding>,
    /// In pixels.
    pub(crate) kerning: BTreeMap<(Code, Code), f64>,
    pub(crate) warnings: Vec<String>,
    /// Every font of the file, if it can hold several.
    pub(crate) faces: Vec<String>,
    pub(crate) files: Vec<PathBuf>,
}

impl Font {
    pub(crate) fn new(format: Format) -> Self {
        Self {
            format,
            variant: String::new(),
            name: String::new(),
            comment: String::new(),
            line: LineMetrics::default(),
            blocks: Vec::new(),
            glyphs: Vec::new(),
            codes: BTreeMap::new(),
            missing: None,
            code_page: None,
            kerning: BTreeMap::new(),
            warnings: Vec::new(),
            faces: Vec::new(),
            files: Vec::new(),
        }
    }

    /// The kind of file that the font came from.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The name that the file gives, which may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Changes the name that a conversion will store.
    pub fn set_name(&mut self, name: impl Into<String>) {
        self.name = name.into();
    }

    /// The height of a line and the baseline's place in it.
    pub fn line(&self) -> LineMetrics {
        self.line
    }

    /// Every code that has a glyph, ascending.
    pub fn codes(&self) -> impl ExactSizeIterator<Item = Code> + '_ {
        self.codes.keys().copied()
    }

    /// How much further the pen moves between `first` and `second`, in 1/64 pixel.
    pub fn kerning64(&self, first: Code, second: Code) -> i32 {
        self.kerning.get(&(first, second)).map_or(0, |pixels| (pixels * 64.0).round() as i32)
    }

    /// Whether any glyph has a shadow.
    pub fn has_shadows(&self) -> bool {
        self.glyphs.iter().any(|glyph| glyph.shadow.is_some())
    }

    /// What the user should be told about this font, a sentence each.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The files that it was read from: the one named, then any pages or raw data.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Keeps only the codes that `keep` accepts, with their shadows and their kerning.
    pub fn retain(&mut self, keep: impl Fn(Code) -> bool) {
        self.codes.retain(|&code, _| keep(code));
        self.kerning.retain(|&(first, second), _| keep(first) && keep(second));
        self.drop_unused_glyphs();
    }

    /// A glyph that nothing leads to would still weigh on picture sizes and palettes.
    pub(crate) fn drop_unused_glyphs(&mut self) {
        let mut used = vec![false; self.glyphs.len()];
        for &id in self.codes.values().chain(&self.missing) {
            [id].iter().chain(&self.glyph(id).shadow).for_each(|id| used[id.0] = true);
        }
        let mut new_ids = Vec::with_capacity(used.len());
        for (glyph, used) in std::mem::take(&mut self.glyphs).into_iter().zip(used) {
            new_ids.push(used.then(|| self.push(glyph)));
        }
        let shadows = self.glyphs.iter_mut().flat_map(|glyph| &mut glyph.shadow);
        for id in self.codes.values_mut().chain(&mut self.missing).chain(shadows) {
            *id = new_ids[id.0].unwrap_or(*id);
        }
    }

    pub(crate) fn push(&mut self, glyph: Glyph) -> GlyphId {
        self.glyphs.push(glyph);
        GlyphId(self.glyphs.len() - 1)
    }

    pub(crate) fn glyph(&self, id: GlyphId) -> &Glyph {
        &self.glyphs[id.0]
    }

    /// A glyph's pixels as straight RGBA, row by row.
    pub(crate) fn rgba<'a>(&'a self, glyph: &'a Glyph) -> impl Iterator<Item = [u8; 4]> + 'a {
        let pixels = &self.blocks[glyph.block].pixels;
        pixels.values(glyph).map(|value| pixels.rgba(value))
    }
}

impl fmt::Debug for Font {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} font {:?} of {} codes", self.format, self.name, self.codes.len())
    }
}
