//! A font converted to files, and an account of what they cannot hold.

use std::path::{Path, PathBuf};

use crate::code::Code;
use crate::error::Error;
use crate::glyph::Glyph;
use crate::model::Font;

/// The result of a conversion, still in memory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Export {
    /// The libpfont file or the BMFont descriptor.
    pub data: Vec<u8>,
    /// The file name and the PNG of each BMFont page.
    pub pages: Vec<(String, Vec<u8>)>,
    /// How many codes it holds.
    pub codes: usize,
    /// What the format cannot hold, a sentence each.
    pub losses: Vec<String>,
}

impl Export {
    /// Writes the data to `path` and the pages beside it. No file changes until all are complete,
    /// and none of those that `source` was read from is overwritten.
    pub fn save(&self, path: impl AsRef<Path>, source: &Font) -> Result<(), Error> {
        let path = path.as_ref();
        let pages = self.pages.iter().map(|(name, png)| (path.with_file_name(name), png));
        let all: Vec<(PathBuf, _)> = pages.chain([(path.to_owned(), &self.data)]).collect();
        files::protect_inputs(source.files(), all.iter().rev().map(|(path, _)| path))?;
        let mut outputs = Vec::new();
        for (path, bytes) in all.iter().rev() {
            let mut output = files::Output::create(path)?;
            output.append(bytes)?;
            outputs.push(output);
        }
        // The descriptor comes last, so that it never names a page that is not there.
        Ok(files::Output::commit_all(outputs.into_iter().rev())?)
    }
}

/// Collects the sentences of [`Export::losses`].
pub(crate) struct Losses<'a> {
    pub font: &'a Font,
    pub format: &'static str,
    pub sentences: Vec<String>,
}

impl Losses<'_> {
    /// Notes that the format cannot hold `what`, and what became of it.
    pub(crate) fn note(&mut self, what: &str, outcome: impl std::fmt::Display) {
        self.sentences.push(format!("{} cannot hold {what}: {outcome}", self.format));
    }

    /// The same for `codes`, if there are any.
    pub(crate) fn codes(
        &mut self,
        what: &str,
        outcome: &str,
        mut codes: impl Iterator<Item = Code>,
    ) {
        match codes.next().map(|first| (first, codes.count())) {
            None => {}
            Some((first, 0)) => self.note(what, format!("{outcome} ({first})")),
            Some((first, more)) => self.note(what, format!("{outcome} ({first} and {more} more)")),
        }
    }

    /// The same for the codes whose glyphs are `affected`.
    pub(crate) fn glyphs(&mut self, what: &str, outcome: &str, affected: impl Fn(&Glyph) -> bool) {
        let font = self.font;
        let affected: Vec<bool> = font.glyphs.iter().map(affected).collect();
        let codes = font.codes.iter().filter(|(_, id)| affected[id.0]);
        self.codes(what, outcome, codes.map(|(&code, _)| code));
    }

    /// What neither libpfont nor BMFont holds.
    pub(crate) fn shadows_and_fractions(&mut self) {
        self.glyphs("shadows", "dropped", |glyph| glyph.shadow.is_some());
        self.glyphs("fractional advances", "rounded", |glyph| glyph.advance64 % 64 != 0);
    }
}
