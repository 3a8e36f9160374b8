//! The JSON syntax: an object of `info`, `common`, `pages`, `chars` and `kernings`.
//!
//! Values stay slices of the source for as long as they can, so that each error has a line.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::descriptor::{Descriptor, Page};
use super::record::{MOST_KEYS, Record};
use crate::error::{Error, Result};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Document<'a> {
    #[serde(borrow)]
    info: Option<&'a RawValue>,
    common: Option<&'a RawValue>,
    distance_field: Option<&'a RawValue>,
    pages: Option<Vec<&'a RawValue>>,
    chars: Option<Vec<&'a RawValue>>,
    kernings: Option<Vec<&'a RawValue>>,
}

pub(super) fn parse(source: &str, descriptor: &mut Descriptor) -> Result<()> {
    descriptor.variant = "JSON".to_owned();
    let document: Document = serde_json::from_str(source).map_err(|error| Error::Line {
        line: error.line(),
        problem: format!("JSON: {}", cause(&error)),
    })?;
    let place = |raw: &RawValue| raw.get().as_ptr().addr() - source.as_ptr().addr();
    let add = |descriptor: &mut Descriptor, tag, raw: &RawValue| {
        let object: BTreeMap<String, &RawValue> = serde_json::from_str(raw.get())
            .map_err(|error| descriptor.error(tag, place(raw), cause(&error)))?;
        let values = object.iter().take(MOST_KEYS).map(|(key, value)| (key.as_str(), text(value)));
        descriptor.add(tag, &Record { place: place(raw), values: values.collect() })
    };
    let records = [
        ("info", document.info.as_slice()),
        ("common", document.common.as_slice()),
        ("distanceField", document.distance_field.as_slice()),
        ("char", document.chars.as_deref().unwrap_or_default()),
        ("kerning", document.kernings.as_deref().unwrap_or_default()),
    ];
    for (tag, objects) in records {
        objects.iter().try_for_each(|raw| add(descriptor, tag, raw))?;
    }
    for (id, raw) in (0..).zip(document.pages.unwrap_or_default()) {
        if raw.get().starts_with('{') {
            add(descriptor, "page", raw)?;
        } else {
            descriptor.add_page(id, Page { place: place(raw), file: text(raw).into_owned() })?;
        }
    }
    Ok(())
}

/// A string's contents, or any other value as it is written.
fn text(raw: &RawValue) -> Cow<'_, str> {
    let string = raw.get().starts_with('"').then(|| serde_json::from_str(raw.get()).ok());
    string.flatten().map_or(raw.get().into(), Cow::Owned)
}

/// The parser's complaint without its position.
fn cause(error: &serde_json::Error) -> String {
    let message = error.to_string();
    format!(
        "{:.200}",
        message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause)
    )
}
