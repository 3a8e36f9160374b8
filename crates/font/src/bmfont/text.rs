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
        let values: Vec<_> = std::iter::from_fn(|| pair(&mut rest)).take(MOST_KEYS).collect();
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
fn pair<'a>(rest: &mut &'a str) -> Option<(&'a str, Cow<'a, str>)> {
    let (before, after) = rest.split_once('=')?;
    // `charset= unicode=1` has an empty value, but `x = 1` only has spaces.
    let spaced = after.trim_start();
    let is_empty =
        spaced.len() < after.len() && !spaced.starts_with('"') && word(spaced).0.contains('=');
    let value;
    (value, *rest) = match spaced.strip_prefix('"') {
        _ if is_empty => ("", spaced),
        Some(inside) => quoted(inside),
        None => word(spaced),
    };
    Some((before.split_whitespace().next_back().unwrap_or_default(), value.into()))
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
