//! What a scene's author should be told about its text.

use std::collections::HashSet;

use font::{Code, Font};
use gs_text::{Layout, Text};

use super::TextRun;

/// A text in the wrong font can lack more glyphs than anybody will read about.
const MOST: usize = 1000;

/// Each warning once, in the order first met.
#[derive(Default)]
pub(super) struct Warnings {
    list: Vec<String>,
    seen: HashSet<String>,
    overflowed: bool,
}

impl Warnings {
    pub(super) fn add(&mut self, warning: String) {
        if self.list.len() == MOST {
            self.overflowed |= !self.seen.contains(&warning);
        } else if self.seen.insert(warning.clone()) {
            self.list.push(warning);
        }
    }

    /// Adds whatever is amiss with a run's font, or missing from it.
    pub(super) fn about(&mut self, run: &TextRun, font: &Font, text: &Text, layout: &Layout<'_>) {
        let name = run.font.as_ref().map(|path| path.to_string_lossy());
        let name = name.as_deref().unwrap_or("the built-in font");
        for warning in font.warnings().iter().chain(&font.code_page_warning(text.codes())) {
            self.add(format!("{name}: {warning}"));
        }
        if run.options.shadow && !font.has_shadows() {
            self.add(format!("{name} has no shadows to draw"));
        }
        if text.codes().next().is_none() {
            self.add("the text is empty".to_owned());
        }
        for &code in layout.missing() {
            self.add(format!("{name} has no glyph for {}", describe(code)));
        }
    }

    pub(super) fn finish(mut self) -> Vec<String> {
        self.list
            .extend(self.overflowed.then(|| format!("only the first {MOST} warnings are shown")));
        self.list
    }
}

fn describe(code: Code) -> String {
    // The standard library escapes just those characters that do not show by themselves.
    match char::from_u32(code.0).filter(|c| c.is_ascii_graphic() || c.escape_debug().len() == 1) {
        Some(character) => format!("{code} ({character})"),
        None => code.to_string(),
    }
}
