//! The binary syntax, versions 1 to 3: `BMF`, the version, then blocks of a type and a size.
//!
//! Writers disagree on the order of the flag bits, so no flag of version 3 is used.

use super::Decoder;
use super::descriptor::{Channel, Char, Common, Descriptor, MISSING, Page};
use crate::code::Code;
use crate::error::Result;
use crate::glyph::Size;
use crate::limits;
use crate::reader::{Field, Reader};

const INFO: u8 = 1;
const COMMON: u8 = 2;
const PAGES: u8 = 3;
const CHARS: u8 = 4;
const KERNING: u8 = 5;

pub(super) fn parse(data: &[u8], decoder: &mut Decoder) -> Result<Descriptor<'static>> {
    let mut file = Reader::at(data, 3);
    let version = file.u8("version")?.within(1..=3)?;
    let mut parser = Parser { version, descriptor: Descriptor::new(None), decoder };
    parser.descriptor.variant = format!("binary version {version}");
    while !file.rest().is_empty() {
        let kind = file.u8("block type")?;
        let names = ["info block", "common block", "pages block", "chars block", "kerning block"];
        let name = names[kind.within(1..=5)? - 1];
        // Before version 3, the size counts its own four bytes.
        let own = if version < 3 { 4 } else { 0 };
        let size = file.u32("block size")?.within(own..=limits::DESCRIPTOR_BYTES)? - own;
        let start = file.bytes(name, size)?.offset;
        parser.block(kind.value, &mut Reader::at(&data[..start + size], start))?;
    }
    let descriptor = parser.descriptor;
    match (descriptor.common, descriptor.chars.len()) {
        (None, _) => Err(descriptor.error("common block", data.len(), "the file ends without one")),
        (_, 0) => Err(descriptor.error("chars block", data.len(), "the file ends without a glyph")),
        _ => Ok(descriptor),
    }
}

struct Parser<'a> {
    version: usize,
    descriptor: Descriptor<'static>,
    decoder: &'a mut Decoder,
}

impl Parser<'_> {
    fn block(&mut self, kind: u8, r: &mut Reader) -> Result<()> {
        match kind {
            INFO => return self.info(r),
            COMMON => return self.common(r),
            _ => {}
        }
        while !r.rest().is_empty() {
            let place = r.offset();
            match kind {
                PAGES => {
                    let (id, file) = (self.descriptor.pages.len() as u32, self.string(r)?);
                    self.descriptor.add_page(id, Page { place, file })?;
                }
                CHARS => self.descriptor.add_char(self.char(r)?)?,
                _ => {
                    debug_assert_eq!(kind, KERNING);
                    let pair = (self.code(r, "first")?, self.code(r, "second")?);
                    self.descriptor.add_kerning(place, pair, r.i16("amount")?.value.into())?;
                }
            }
        }
        Ok(())
    }

    fn info(&mut self, r: &mut Reader) -> Result<()> {
        self.descriptor.size = r.i16("fontSize")?.value.into();
        r.bytes("info fields", 11)?;
        self.descriptor.has_outline = self.version >= 2 && r.u8("outline")?.value > 0;
        self.descriptor.face = self.string(r)?;
        Ok(())
    }

    fn common(&mut self, r: &mut Reader) -> Result<()> {
        let mut distance = |name| r.u16(name)?.within(0..=limits::GLYPH_SIDE as usize);
        let (line_height, base) = (distance("lineHeight")? as f64, distance("base")? as f64);
        let page_size = Some((r.u16("scaleW")?.value.into(), r.u16("scaleH")?.value.into()));
        r.bytes("page count", 2)?;
        let flags = r.u8("bitField")?.value;
        let [alpha, rgb @ ..] = match self.version {
            3 => r.array("channel fields")?.value.map(Channel::new),
            2 if flags & 2 != 0 => [Channel::GlyphAndOutline; 4],
            _ => [Channel::Other; 4],
        };
        self.descriptor.common = Some(Common { line_height, base, page_size, alpha, rgb });
        Ok(())
    }

    fn char(&self, r: &mut Reader) -> Result<Char> {
        Ok(Char {
            place: r.offset(),
            id: self.code(r, "id")?,
            x: r.u16("x")?.value.into(),
            y: r.u16("y")?.value.into(),
            size: Size {
                width: r.u16("width")?.value.into(),
                height: r.u16("height")?.value.into(),
            },
            xoffset: r.i16("xoffset")?.value.into(),
            yoffset: r.i16("yoffset")?.value.into(),
            xadvance: r.i16("xadvance")?.value.into(),
            page: r.u8("page")?.value.into(),
            chnl: r.u8("chnl")?.value,
            block: 0,
            scale: [1.0; 2],
        })
    }

    /// Codes have 16 bits before version 3, and -1 is then 0xFFFF.
    fn code(&self, r: &mut Reader, name: &'static str) -> Result<Code> {
        if self.version == 3 {
            return Ok(Code(r.u32(name)?.value));
        }
        Ok(match r.u16(name)?.value {
            0xFFFF => MISSING,
            code => Code(code.into()),
        })
    }

    /// Up to a NUL or the block's end. Page names may differ in length.
    fn string(&mut self, r: &mut Reader) -> Result<String> {
        let text = r.rest().split(|&byte| byte == 0).next().unwrap_or_default();
        let field: Field<_> = r.bytes("name", r.rest().len().min(text.len() + 1))?;
        self.decoder.decode(text).map_err(|error| field.error(error))
    }
}
