//! The XML syntax: the text syntax's tags as elements, and its keys as attributes.

use std::borrow::Cow;

use files::Encoding;
use quick_xml::events::{BytesStart, Event};

use super::descriptor::Descriptor;
use super::record::{MOST_KEYS, Record};
use crate::error::Result;
use crate::limits;

/// The encoding in `<?xml version="1.0" encoding="..."?>`.
pub(super) fn declared_encoding(start: &str) -> Option<Encoding> {
    let (declaration, _) = start.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?.parse().ok()
}

pub(super) fn parse(source: &str, descriptor: &mut Descriptor) -> Result<()> {
    descriptor.variant = "XML".to_owned();
    let mut reader = quick_xml::Reader::from_str(source);
    let mut depth = 0;
    loop {
        let place = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|error| descriptor.error("XML", place, error))?;
        match &event {
            Event::Start(element) | Event::Empty(element) => {
                let record = record(place, element)
                    .map_err(|error| descriptor.error("XML", place, error))?;
                descriptor.add(element.local_name().as_ref(), &record)?;
                depth += usize::from(matches!(event, Event::Start(_)));
            }
            Event::End(_) => depth = depth.saturating_sub(1),
            Event::Eof if depth == 0 => return Ok(()),
            Event::Eof => {
                return Err(descriptor.error(
                    "XML",
                    source.trim_end().len(),
                    "the file ends before </font>",
                ));
            }
            _ => {}
        }
        if depth > limits::NESTING {
            let problem = format!("elements nest past the limit of {}", limits::NESTING);
            return Err(descriptor.error("XML", place, problem));
        }
    }
}

fn record<'a>(place: usize, element: &'a BytesStart) -> Result<Record<'a>, quick_xml::Error> {
    let mut values = Vec::new();
    for attribute in element.attributes().with_checks(false).take(MOST_KEYS) {
        let attribute = attribute?;
        // Generators leave a bare `&` in names and in `letter`.
        let value = match quick_xml::escape::unescape(&attribute.value) {
            Ok(Cow::Owned(unescaped)) => unescaped.into(),
            _ => attribute.value.clone(),
        };
        values.push((attribute.key.0, value));
    }
    Ok(Record { place, values })
}
