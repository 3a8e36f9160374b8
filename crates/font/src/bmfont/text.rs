//! The text syntax: on each line a tag, then `key=value` pairs.

use std::borrow::Cow;

use super::descriptor::Descriptor;
use super::record::{MOST_KEYS, Record};
use crate::error::Result;

pub(super) fn parse(source: &str, descriptor: &mut Descriptor) -> Result<()> {
    descriptor.variant = "text".to_owned();
    let (mut place, mut previous_keys) = (0, 0);
    for line in source.split_inclusive('\n') {
        let (tag, mut rest) = word(line.trim_start());
        let pairs = std::iter::from_fn(|| pair(&mut rest, &mut descriptor.warnings));
        let values: Vec<_> = pairs.take(MOST_KEYS).collect();
        let keys = values.len();
        descriptor.add(tag, &Record { place, values })?;
        // Nothing marks a text's end, and neither a wrong count nor a last line without a newline
        // is rare. Together with a line that stops early, they mean that the file was cut.
        if descriptor.lacks_chars() && !line.ends_with('\n') && keys < previous_keys {
            let (found, claimed) = (descriptor.chars.len(), descriptor.claimed_chars);
            let problem = format!("the file is cut short after {found} of {claimed}");
            return Err(descriptor.error("char", place, problem));
        }
        (place, previous_keys) = (place + line.len(), keys);
    }
    Ok(())
}

/// Splits at the first white space.
fn word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).unwrap_or((text, ""))
}

/// Takes the next pair off `rest`.
fn pair<'a>(rest: &mut &'a str, warnings: &mut Vec<String>) -> Option<(&'a str, Cow<'a, str>)> {
    let (before, after) = rest.split_once('=')?;
    // `charset= unicode=1` has an empty value, but `x = 1` only has spaces.
    let spaced = after.trim_start();
    let is_empty =
        spaced.len() < after.len() && !spaced.starts_with('"') && word(spaced).0.contains('=');
    let key = before.split_whitespace().next_back().unwrap_or_default();
    let is_file = key.eq_ignore_ascii_case("file");
    let value;
    (value, *rest) = match spaced.strip_prefix('"') {
        _ if is_empty => ("", spaced),
        Some(inside) => quoted(inside),
        None if is_file || key.eq_ignore_ascii_case("face") => {
            let (name, rest) = unquoted_name(spaced);
            if is_file && name.contains(char::is_whitespace) && warnings.is_empty() {
                warnings
                    .push(format!("a page's name has no quotes, and was read as `{name:.200}`"));
            }
            (name, rest)
        }
        None => word(spaced),
    };
    Some((key, value.into()))
}

/// A name runs to the next key, or to the word that ends as a picture's name does.
fn unquoted_name(text: &str) -> (&str, &str) {
    let is_picture = |word: &str| {
        let extension = word.rsplit_once('.').map_or("", |(_, extension)| extension);
        ["png", "tga", "bmp", "dds"].iter().any(|known| extension.eq_ignore_ascii_case(known))
    };
    let (mut last, mut rest) = word(text);
    loop {
        let (next, after) = word(rest.trim_start());
        let is_key = next.contains('=') || after.trim_start().starts_with('=');
        if is_picture(last) || next.is_empty() || is_key {
            return (text[..text.len() - rest.len()].trim_end(), rest);
        }
        (last, rest) = (next, after);
    }
}

/// Strings have no escapes: a quote ends one only before white space or the line's end, which
/// makes `letter="""` a quotation mark.
fn quoted(inside: &str) -> (&str, &str) {
    let closes =
        |&index: &usize| inside[index + 1..].chars().next().is_none_or(char::is_whitespace);
    match inside.match_indices('"').map(|(index, _)| index).find(closes) {
        Some(index) => (&inside[..index], &inside[index + 1..]),
        None => (inside.trim_end(), ""),
    }
}
