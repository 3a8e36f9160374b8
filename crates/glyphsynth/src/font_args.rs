//! The options of every verb that opens a font.

use std::path::Path;

use files::Encoding;
use font::{Font, OpenOptions};

use crate::ui;

#[derive(clap::Args)]
#[command(next_help_heading = "Opening the font")]
pub(crate) struct FontArgs {
    /// Which font of an Oni family or a TrueType collection, counted from 0
    #[arg(long, value_name = "N", default_value_t = 0)]
    face: usize,
    /// The code page of the font's codes, such as mac-roman, windows-1251 or shift_jis
    #[arg(long, value_name = "NAME")]
    code_page: Option<Encoding>,
    /// The encoding of a text file or BMFont descriptor that is not in Unicode, such as shift_jis
    #[arg(long, value_name = "NAME")]
    pub(crate) encoding: Option<Encoding>,
    /// Open BMFont pages that lie outside the descriptor's folder
    #[arg(long)]
    allow_outside_pages: bool,
}

impl FontArgs {
    pub(crate) fn options(&self) -> OpenOptions {
        let mut options = OpenOptions::default();
        options.face = self.face;
        options.code_page = self.code_page;
        options.encoding = self.encoding;
        options.allow_outside_pages = self.allow_outside_pages;
        options
    }

    /// Opens a font and prints its warnings.
    pub(crate) fn open(&self, path: &Path) -> anyhow::Result<Font> {
        open_with(path, &self.options())
    }
}

/// As [`FontArgs::open`], for a verb that adds options of its own.
pub(crate) fn open_with(path: &Path, options: &OpenOptions) -> anyhow::Result<Font> {
    let font = Font::open(path, options)?;
    for warning in font.warnings() {
        ui::warn(format_args!("{}: {warning}", path.display()));
    }
    Ok(font)
}
