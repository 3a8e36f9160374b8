//! Sets of codes, as users type them.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::str::FromStr;

use unicode_normalization::UnicodeNormalization;

use crate::code::Code;

/// Ranges of codes, parsed from a list such as `32-126,U+0400-U+04FF,0x20AC,a-z`.
///
/// Bare numbers are decimal, unless one in the list can only be hexadecimal (`20-7E`, `0400-0450`),
/// when all are. Single characters stand for themselves, so `0-9` is the digits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CodeSet(
    /// Ascending and apart.
    Vec<RangeInclusive<u32>>,
);

impl CodeSet {
    /// Whether one of the ranges holds `code`.
    pub fn contains(&self, code: Code) -> bool {
        let next = self.0.partition_point(|range| *range.end() < code.0);
        self.0.get(next).is_some_and(|range| range.contains(&code.0))
    }

    /// The characters that it takes to draw `text`. A letter and its accents count as the one
    /// character that they compose, and line ends, tabs and byte order marks as none.
    pub fn of_text(text: &str) -> Self {
        let drawn = text.nfc().filter(|&c| !c.is_control() && c != '\u{FEFF}').map(u32::from);
        let codes: BTreeSet<u32> = drawn.collect();
        Self::merged(codes.into_iter().map(|code| code..=code).collect())
    }

    /// The codes of both sets.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self::merged([&self.0[..], &other.0].concat())
    }

    /// Every code, ascending.
    pub fn codes(&self) -> impl Iterator<Item = Code> + '_ {
        self.0.iter().cloned().flatten().map(Code)
    }

    fn merged(mut ranges: Vec<RangeInclusive<u32>>) -> Self {
        ranges.sort_by_key(|range| *range.start());
        ranges.dedup_by(|next, kept| {
            let joins = *next.start() <= kept.end().saturating_add(1);
            if joins {
                *kept = *kept.start()..=*kept.end().max(next.end());
            }
            joins
        });
        Self(ranges)
    }
}

impl FromStr for CodeSet {
    type Err = String;

    fn from_str(list: &str) -> Result<Self, String> {
        let items = list.split(',').map(str::trim).filter(|item| !item.is_empty());
        let items: Vec<[&str; 2]> = items.map(ends).collect();
        if items.is_empty() {
            return Err("names no codes; try 32-126,U+0400-U+04FF".to_owned());
        }
        let radix = if items.as_flattened().iter().any(|end| only_hex(end)) { 16 } else { 10 };
        items.into_iter().map(|item| range(item, radix)).collect::<Result<_, _>>().map(Self::merged)
    }
}

fn ends(item: &str) -> [&str; 2] {
    let pair = item.split_once("..").or_else(|| item.split_once('-'));
    let pair = pair.filter(|(first, last)| !first.is_empty() && !last.is_empty());
    pair.map_or([item; 2], |(first, last)| [first.trim(), last.trim()])
}

fn only_hex(end: &str) -> bool {
    let is_number = end.len() > 1 && end.chars().all(|c| c.is_ascii_hexdigit());
    is_number && (end.starts_with('0') || end.parse::<u64>().is_err())
}

fn range([first, last]: [&str; 2], radix: u32) -> Result<RangeInclusive<u32>, String> {
    let (start, end) = match (first.parse::<char>(), last.parse::<char>()) {
        (Ok(start), Ok(end)) => (start.into(), end.into()),
        // As in CSS, `U+20-7E` needs its prefix only once.
        _ if hex_digits(first).is_some() && first.contains('+') => {
            (code(first, 16)?, code(last, 16)?)
        }
        _ => (code(first, radix)?, code(last, radix)?),
    };
    if start > end {
        return Err(format!("{first}-{last} runs backwards"));
    }
    Ok(start..=end)
}

fn hex_digits(end: &str) -> Option<&str> {
    ["U+", "u+", "0x", "0X"].iter().find_map(|prefix| end.strip_prefix(prefix))
}

fn code(end: &str, radix: u32) -> Result<u32, String> {
    let (digits, radix) = hex_digits(end).map_or((end, radix), |digits| (digits, 16));
    let number = u32::from_str_radix(digits, radix).ok();
    let code = number.or_else(|| end.parse::<char>().ok().map(u32::from));
    code.ok_or_else(|| format!("`{end}` is no code; write one as 65, 0x41, U+0041 or A"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_common_spelling_of_ascii_means_ascii() {
        for list in
            ["32-126", "0x20-0x7e", "U+0020-U+007E", "u+20-7e", "20-7E", "0020..007e", " 32 - ~ ,"]
        {
            assert_eq!(list.parse(), Ok(CodeSet(vec![32..=126])), "{list}");
        }
    }

    #[test]
    fn single_characters_stand_for_themselves() {
        assert_eq!(
            "0-9,a-f,€,-".parse(),
            Ok(CodeSet::merged(vec![48..=57, 97..=102, 0x20AC..=0x20AC, 45..=45]))
        );
        assert_eq!("0-127".parse(), Ok(CodeSet(vec![0..=127])));
    }

    #[test]
    fn a_text_gives_the_same_set_however_it_was_saved() {
        for text in ["ab é\n𠮷", "\u{FEFF}b\ta e\u{301}\r\n𠮷a\r\n"] {
            assert_eq!(Ok(CodeSet::of_text(text)), "32,a-b,é,𠮷".parse(), "{text:?}");
        }
    }

    #[test]
    fn ranges_may_overlap_and_come_in_any_order() {
        let set = "m-p,a-z,c-d".parse::<CodeSet>().unwrap().union(&CodeSet::of_text("{0"));
        let held: Vec<_> = (0..200).map(Code).filter(|&code| set.contains(code)).collect();
        assert_eq!(held, set.codes().collect::<Vec<_>>());
        assert_eq!(set, CodeSet(vec![48..=48, 97..=123]));
    }

    #[test]
    fn nonsense_is_refused() {
        for list in ["", "126-32", "latin", "32-", "99999999999"] {
            assert!(list.parse::<CodeSet>().is_err(), "{list}");
        }
    }
}
