//! Chooses between Unicode's equivalent spellings by what the font has.
//!
//! Normalising the whole text would lose glyphs: it turns the ohm sign into omega, and the
//! compatibility ideographs of Korean and Japanese fonts into others. So each letter and its marks
//! are respelt by themselves, and a lone code that the font has is left alone.

use std::iter::once;

use font::Code;
use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::text::Item;

/// `items` with every letter and its marks spelt so that `has` knows them, where that can be done.
pub(crate) fn respell(items: &[Item], has: impl Fn(Code) -> bool) -> Vec<Item> {
    let mut respelt = Vec::with_capacity(items.len());
    for cluster in items.chunk_by(|&a, &b| scalar(a).is_some() && scalar(b).is_some_and(joins)) {
        match *cluster {
            [Item::Code(code)] if has(code) => respelt.push(Item::Code(code)),
            [item] if scalar(item).is_none() => respelt.push(item),
            _ => {
                let typed = cluster.iter().filter_map(|&item| scalar(item)).collect();
                let best = best_spelling(typed, &|c| has(c.into()));
                respelt.extend(best.into_iter().map(|c| Item::Code(c.into())));
            }
        }
    }
    respelt
}

fn best_spelling(typed: Vec<char>, has: &dyn Fn(char) -> bool) -> Vec<char> {
    let composed: Vec<char> = typed.iter().copied().nfc().collect();
    let decomposed: Vec<char> = typed.iter().copied().nfd().collect();
    // A font may have ê and a loose tilde, but neither ễ nor a loose circumflex.
    let partly = decomposed.split_at_checked(2).map(|(pair, marks)| {
        pair.iter().copied().nfc().chain(marks.iter().copied()).collect::<Vec<char>>()
    });
    let spellings = [Some(&composed), partly.as_ref(), Some(&decomposed), Some(&typed)];
    let complete = spellings.into_iter().flatten().find(|codes| codes.iter().all(|&c| has(c)));
    match complete {
        Some(complete) => complete.clone(),
        // The same picture either way, and the warning then names the code that was typed.
        None if typed.len() == 1 && composed.len() == 1 => typed,
        None => composed,
    }
}

fn scalar(item: Item) -> Option<char> {
    match item {
        Item::Code(code) => char::from_u32(code.0),
        Item::Tab | Item::LineEnd => None,
    }
}

/// Whether `c` is a mark, or may compose with what precedes it, as Hangul's vowels do.
fn joins(c: char) -> bool {
    c >= '\u{300}'
        && (canonical_combining_class(c) != 0 || is_nfc_quick(once(c)) == IsNormalized::Maybe)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Text;

    #[test]
    fn the_spelling_follows_the_font() {
        for (font, typed, drawn) in [
            ("e\u{301}é", "e\u{301}", "é"),
            ("e\u{301}", "é", "e\u{301}"),
            ("e", "e\u{301}", "é"),
            ("ê\u{303}", "ễ", "ê\u{303}"),
            ("ậ", "a\u{302}\u{323}", "ậ"),
            ("한", "\u{1112}\u{1161}\u{11AB}", "한"),
            ("が", "か\u{3099}", "が"),
            ("\u{2126}\u{3A9}", "\u{2126}", "\u{2126}"),
            ("\u{3A9}", "\u{2126}", "\u{3A9}"),
            ("", "\u{2126}", "\u{2126}"),
            ("\u{F900}\u{8C48}", "\u{F900}", "\u{F900}"),
            ("", "\\u{D803}\u{301}\t\u{301}", "\\u{D803}\u{301}\t\u{301}"),
        ] {
            let items = |text: &str| text.parse::<Text>().unwrap().0;
            let has = |code| font.chars().any(|c| Code::from(c) == code);
            assert_eq!(respell(&items(typed), has), items(drawn), "{typed:?} in {font:?}");
        }
    }
}
