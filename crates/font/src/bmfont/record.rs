//! A tag with keys and values: what text, XML and JSON descriptors have in common.
//!
//! Generators add keys and tags of their own and leave others out, so only those needed to place
//! a glyph are demanded.

use std::borrow::Cow;

use super::descriptor::{Channel, Char, Common, Descriptor, MISSING, Page};
use crate::code::Code;
use crate::error::Result;
use crate::glyph::Size;
use crate::limits;

/// Keys of one record that are kept. Real records have under 20.
pub(super) const MOST_KEYS: usize = 256;

pub(super) struct Record<'a> {
    /// Its offset in the source.
    pub place: usize,
    pub values: Vec<(&'a str, Cow<'a, str>)>,
}

/// What is wrong with a key.
type Checked<T> = Result<T, String>;

impl Descriptor<'_> {
    /// Takes in a record. Unknown tags are skipped.
    pub(super) fn add(&mut self, tag: &str, record: &Record) -> Result<()> {
        let place = record.place;
        let tags = ["char", "kerning", "info", "common", "page", "chars", "distanceField"];
        let Some(tag) = tags.into_iter().find(|known| known.eq_ignore_ascii_case(tag)) else {
            return Ok(());
        };
        let wrong = |problem| self.error(tag, place, problem);
        match tag {
            "char" => {
                self.add_char(record.char(self.names_pages).map_err(wrong)?)?;
                self.names_pages |= record.text("page").is_some();
            }
            "kerning" => {
                let (pair, amount) = record.kerning().map_err(wrong)?;
                self.add_kerning(place, pair, amount)?;
            }
            "page" => {
                let (id, page) = record.page().map_err(wrong)?;
                self.add_page(id, page)?;
            }
            "common" => self.common = Some(record.common().map_err(wrong)?),
            "info" => {
                self.face = record.text("face").unwrap_or_default().to_owned();
                self.size = record.number("size").unwrap_or(0.0);
                self.has_outline = record.number("outline").is_ok_and(|outline| outline > 0.0);
            }
            "chars" => self.claimed_chars = record.whole("count").unwrap_or(0) as usize,
            _ => self.is_distance_field = record.text("fieldType") != Some("none"),
        }
        Ok(())
    }
}

impl Record<'_> {
    fn char(&self, needs_page: bool) -> Checked<Char> {
        let scale = |key| self.text(key).map_or(Ok(1.0), |_| self.distance(key));
        Ok(Char {
            place: self.place,
            id: self.code("id")?,
            x: self.whole("x")?,
            y: self.whole("y")?,
            size: Size { width: self.whole("width")?, height: self.whole("height")? },
            xoffset: self.number("xoffset")?,
            yoffset: self.number("yoffset")?,
            xadvance: self.number("xadvance")?,
            page: if needs_page { self.whole("page")? } else { self.whole_or("page", 0)? },
            chnl: self.whole_or("chnl", 15)?.min(15) as u8,
            block: self.whole_or("pfblock", 0)?,
            scale: [scale("xscale")? as f32, scale("yscale")? as f32],
        })
    }

    fn kerning(&self) -> Checked<((Code, Code), f64)> {
        Ok(((self.code("first")?, self.code("second")?), self.number("amount")?))
    }

    fn page(&self) -> Checked<(u32, Page)> {
        let file = self.text("file").ok_or("file is missing")?.to_owned();
        Ok((self.whole_or("id", 0)?, Page { place: self.place, file }))
    }

    fn common(&self) -> Checked<Common> {
        let channel =
            |key| self.whole(key).map_or(Channel::Other, |field| Channel::new(field.min(4) as u8));
        Ok(Common {
            line_height: self.distance("lineHeight")?,
            base: self.distance("base")?,
            page_size: self.whole("scaleW").ok().zip(self.whole("scaleH").ok()),
            alpha: channel("alphaChnl"),
            rgb: ["redChnl", "greenChnl", "blueChnl"].map(channel),
        })
    }

    /// An empty value counts as none.
    fn text(&self, key: &str) -> Option<&str> {
        let (_, value) = self.values.iter().find(|(name, _)| name.eq_ignore_ascii_case(key))?;
        Some(value.as_ref()).filter(|value| !value.is_empty())
    }

    fn number(&self, key: &str) -> Checked<f64> {
        let text = self.text(key).ok_or_else(|| format!("{key} is missing"))?;
        let number = text.trim().parse::<f64>().ok().filter(|number| number.is_finite());
        number.ok_or_else(|| format!("{key} is `{text:.40}`, which is not a number"))
    }

    fn distance(&self, key: &str) -> Checked<f64> {
        let (number, limit) = (self.number(key)?, limits::GLYPH_SIDE);
        if number.abs() > limit.into() {
            return Err(format!("{key} is {number:?}, past the limit of {limit}"));
        }
        Ok(number)
    }

    fn whole(&self, key: &str) -> Checked<u32> {
        let number = self.number(key)?;
        if f64::from(number as u32) != number {
            return Err(format!(
                "{key} is {number:?}, but must be a whole number from 0 to {}",
                u32::MAX
            ));
        }
        Ok(number as u32)
    }

    fn whole_or(&self, key: &str, default: u32) -> Checked<u32> {
        self.text(key).map_or(Ok(default), |_| self.whole(key))
    }

    fn code(&self, key: &str) -> Checked<Code> {
        if self.number(key)? == -1.0 { Ok(MISSING) } else { self.whole(key).map(Code) }
    }
}
