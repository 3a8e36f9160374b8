//! Fonts whose codes are not Unicode.

use std::collections::BTreeMap;

use files::Encoding;

use crate::code::Code;
use crate::model::{Font, Format};

impl Font {
    /// Reads the font's codes as those of `page`, and turns them into Unicode.
    pub(crate) fn apply_code_page(&mut self, page: Encoding) {
        let unicode = |code: Code| page.character(code.0).map(Code::from);
        let (mut codes, mut unknown) = (BTreeMap::new(), Vec::new());
        for (&code, &id) in &self.codes {
            match unicode(code) {
                Some(character) => _ = codes.entry(character).or_insert(id),
                None => unknown.push(code.0),
            }
        }
        if let Some(first) = unknown.first() {
            self.warnings.push(format!(
                "{page} has no character for {} of the font's {} codes (the first is {first:#X}); \
                 is it the right code page?",
                unknown.len(),
                self.codes.len()
            ));
        }
        let pairs = self.kerning.iter();
        let pairs =
            pairs.filter_map(|(&(a, b), &amount)| Some(((unicode(a)?, unicode(b)?), amount)));
        self.kerning = pairs.collect();
        (self.codes, self.code_page) = (codes, Some(page));
        self.drop_unused_glyphs();
    }

    /// A warning to give if `codes` are about to be taken for Unicode, which the font's are not.
    /// ASCII is the same in every code page, and needs none.
    pub fn code_page_warning(&self, codes: impl IntoIterator<Item = Code>) -> Option<String> {
        let is_legacy = self.format == Format::Oni && self.code_page.is_none();
        let code = codes.into_iter().find(|code| is_legacy && code.0 > 0x7F)?;
        Some(format!(
            "an Oni font's codes are not Unicode, so {code} may be another character; name the \
             font's --code-page (mac-roman, windows-1251 or shift_jis)"
        ))
    }
}
