//! What a descriptor says, whichever syntax it came in.

use std::collections::BTreeMap;
use std::fmt::Display;

use crate::code::Code;
use crate::error::{Error, Result};
use crate::glyph::Size;
use crate::limits;

/// The id of the glyph for missing characters, which text writes as -1.
pub(super) const MISSING: Code = Code(u32::MAX);

/// What the descriptor claims that a channel of the pages holds.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Channel {
    Glyph,
    /// The lower half of the range is the outline's alpha, the upper half the glyph's brightness.
    GlyphAndOutline,
    Zero,
    /// The outline, all ones, or nothing said.
    #[default]
    Other,
}

impl Channel {
    pub(super) fn new(field: u8) -> Self {
        match field {
            0 => Self::Glyph,
            2 => Self::GlyphAndOutline,
            3 => Self::Zero,
            _ => Self::Other,
        }
    }
}

/// The `common` record.
#[derive(Clone, Copy)]
pub(super) struct Common {
    pub line_height: f64,
    /// From the line's top to the baseline.
    pub base: f64,
    /// `scaleW` and `scaleH`, which generators do not always get right.
    pub page_size: Option<(u32, u32)>,
    pub alpha: Channel,
    pub rgb: [Channel; 3],
}

/// A `char` record. `place`, here and below, is the record's offset in the source.
pub(super) struct Char {
    pub place: usize,
    pub id: Code,
    pub x: u32,
    pub y: u32,
    pub size: Size,
    pub xoffset: f64,
    pub yoffset: f64,
    pub xadvance: f64,
    pub page: u32,
    pub chnl: u8,
    /// The libpfont block that it came from, and that block's scale. These are our writer's own
    /// keys: `pfblock`, `xscale` and `yscale`.
    pub block: u32,
    pub scale: [f32; 2],
}

pub(super) struct Page {
    pub place: usize,
    pub file: String,
}

#[derive(Default)]
pub(super) struct Descriptor<'a> {
    /// The decoded text, or `None` for a binary file.
    source: Option<&'a str>,
    pub variant: String,
    pub face: String,
    /// Negative if it is the character height and not the cell height.
    pub size: f64,
    pub has_outline: bool,
    pub is_distance_field: bool,
    pub common: Option<Common>,
    pub pages: BTreeMap<u32, Page>,
    /// What `chars count=` says, which is often a little off.
    pub claimed_chars: usize,
    /// Whether a `char` has named its page. If one does, all that follow must.
    pub names_pages: bool,
    pub chars: Vec<Char>,
    pub kerning: BTreeMap<(Code, Code), f64>,
    pub warnings: Vec<String>,
}

impl<'a> Descriptor<'a> {
    pub(super) fn new(source: Option<&'a str>) -> Self {
        Self { source, ..Self::default() }
    }

    /// An error in the `tag` record at `place`, by line in a text and by offset in a binary file.
    pub(super) fn error(&self, tag: &'static str, place: usize, problem: impl Display) -> Error {
        let Some(source) = self.source else {
            return Error::Field { field: tag, offset: place, problem: problem.to_string() };
        };
        let line = 1 + source.bytes().take(place).filter(|&byte| byte == b'\n').count();
        Error::Line { line, problem: format!("{tag}: {problem}") }
    }

    /// The error for a `tag` record that the file ends without.
    pub(super) fn absent(&self, tag: &'static str) -> Error {
        let end = self.source.map_or(0, |source| source.trim_end().len());
        self.error(tag, end, "the descriptor ends without one")
    }

    /// Whether clearly fewer glyphs follow than `chars count` says. Some generators are off by one,
    /// or count the glyph for missing characters.
    pub(super) fn lacks_chars(&self) -> bool {
        self.claimed_chars > self.chars.len() + 2
    }

    pub(super) fn add_page(&mut self, id: u32, page: Page) -> Result<()> {
        if self.pages.len() >= limits::PAGES {
            return Err(self.error(
                "page",
                page.place,
                format!("past the limit of {} pages", limits::PAGES),
            ));
        }
        match self.pages.get(&id) {
            Some(earlier) if earlier.file != page.file => {
                Err(self.error("page", page.place, format!("id {id} already names another file")))
            }
            _ => {
                self.pages.insert(id, page);
                Ok(())
            }
        }
    }

    pub(super) fn add_char(&mut self, record: Char) -> Result<()> {
        let limit = limits::GLYPH_SIDE;
        let Char { size, xoffset, yoffset, xadvance, .. } = record;
        let distances = [size.width.into(), size.height.into(), xoffset, yoffset, xadvance];
        let mut named =
            ["width", "height", "xoffset", "yoffset", "xadvance"].into_iter().zip(distances);
        let problem = match named.find(|(_, value)| value.abs() > limit.into()) {
            Some((key, value)) => format!("{key} is {value}, past the limit of {limit} pixels"),
            None if self.chars.len() >= limits::GLYPHS => {
                format!("past the limit of {} glyphs", limits::GLYPHS)
            }
            None => {
                self.chars.push(record);
                return Ok(());
            }
        };
        Err(self.error("char", record.place, problem))
    }

    /// A repeated pair is not added up.
    pub(super) fn add_kerning(
        &mut self,
        place: usize,
        pair: (Code, Code),
        amount: f64,
    ) -> Result<()> {
        let problem = if amount.abs() > limits::GLYPH_SIDE.into() {
            format!("amount is {amount}, past the limit of {} pixels", limits::GLYPH_SIDE)
        } else if self.kerning.len() >= limits::KERNING_PAIRS {
            format!("past the limit of {} pairs", limits::KERNING_PAIRS)
        } else {
            self.kerning.insert(pair, amount);
            return Ok(());
        };
        Err(self.error("kerning", place, problem))
    }
}
