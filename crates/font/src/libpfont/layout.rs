//! The records of a libpfont file, field by field. The reader and the linter both start here.

use crate::color::ColorMode;
use crate::error::Result;
use crate::glyph::{Fan, Size};
use crate::limits;
use crate::reader::{Field, Reader};

/// Blocks, their tables and their pictures all start on a multiple of this.
pub(super) const QWORD: usize = 16;
/// The code map entry of a code without a glyph.
pub(super) const ABSENT: u16 = 0xFFFF;
/// Block flag: every glyph has a metrics record of its own.
pub(super) const PROPORTIONAL: u32 = 8;

/// The four words that open the file and each block.
pub(super) struct Section {
    pub id: Field<u32>,
    pub version: Field<u32>,
    pub size: Field<i32>,
    pub reserved: Field<u32>,
}

impl Section {
    fn read(r: &mut Reader) -> Result<Self> {
        Ok(Self {
            id: r.u32("ID")?,
            version: r.u32("version")?,
            size: r.i32("size")?,
            reserved: r.u32("reserved word")?,
        })
    }
}

/// The largest metrics of the file or of a block.
pub(super) struct Maxima {
    pub ascent: Field<i16>,
    pub descent: Field<i16>,
    pub width: Field<i16>,
    pub reserved: Field<u16>,
}

impl Maxima {
    fn read(r: &mut Reader) -> Result<Self> {
        Ok(Self {
            ascent: r.i16("maximum ascent")?,
            descent: r.i16("maximum descent")?,
            width: r.i16("maximum width")?,
            reserved: r.u16("reserved field")?,
        })
    }
}

pub(super) struct Header {
    pub section: Section,
    pub name: Field<[u8; 32]>,
    pub comment: Field<[u8; 32]>,
    pub maxima: Maxima,
    pub block_offsets: Vec<Field<i32>>,
}

impl Header {
    /// Up to the first block offset.
    pub(super) const BYTES: usize = 0x5C;

    pub(super) fn read(data: &[u8]) -> Result<Self> {
        let r = &mut Reader::at(data, 0);
        let section = Section::read(r)?;
        let (name, comment) = (r.array("font name")?, r.array("comment")?);
        let maxima = Maxima::read(r)?;
        let count = r.i32("block count")?.within(0..=limits::BLOCKS)?;
        let block_offsets = (0..count).map(|_| r.i32("block offset")).collect::<Result<_>>()?;
        Ok(Self { section, name, comment, maxima, block_offsets })
    }
}

/// One of a block's six (count, offset) pairs.
pub(super) struct Table {
    pub count: Field<i32>,
    pub offset: Field<i32>,
    block_start: usize,
}

impl Table {
    /// A reader at the first of `count` records of `bytes` each, if they all lie in the file.
    pub(super) fn records<'a>(
        &self,
        data: &'a [u8],
        count: usize,
        bytes: usize,
    ) -> Result<Reader<'a>> {
        if count == 0 {
            return Ok(Reader::at(data, data.len()));
        }
        let start = self.block_start.saturating_add(self.offset.unsigned()?);
        let Some(left) = data.len().checked_sub(start) else {
            let problem = format!("leads to {start:#x}, but the file ends at {:#x}", data.len());
            return Err(self.offset.error(problem));
        };
        let needs = count as u64 * bytes as u64;
        if needs > left as u64 {
            let problem = format!("{count} of them need {needs} bytes at {start:#x}, {left} left");
            return Err(self.count.error(problem));
        }
        Ok(Reader::at(data, start))
    }

    /// As [`Self::records`], for as many as the table says it has.
    pub(super) fn all<'a>(&self, data: &'a [u8], bytes: usize) -> Result<(usize, Reader<'a>)> {
        let count = self.count.unsigned()?;
        Ok((count, self.records(data, count, bytes)?))
    }
}

pub(super) struct BlockHeader {
    pub start: usize,
    pub section: Section,
    pub flags: Field<u32>,
    pub scale: [Field<f32>; 2],
    pub width: Field<i16>,
    pub height: Field<i16>,
    pub maxima: Maxima,
    pub pictures: Table,
    pub ranges: Table,
    pub code_map: Table,
    pub metrics: Table,
    pub kerning: Table,
    pub clut: Table,
}

impl BlockHeader {
    pub(super) const BYTES: usize = 0x58;

    pub(super) fn read(data: &[u8], offset: Field<i32>) -> Result<Self> {
        let start = offset.unsigned()?;
        if start < Header::BYTES || start >= data.len() {
            let problem =
                format!("is {start:#x}, outside the file's blocks, which end at {:#x}", data.len());
            return Err(offset.error(problem));
        }
        let r = &mut Reader::at(data, start);
        let table = |r: &mut Reader, count, offset| -> Result<Table> {
            Ok(Table { count: r.i32(count)?, offset: r.i32(offset)?, block_start: start })
        };
        Ok(Self {
            start,
            section: Section::read(r)?,
            flags: r.u32("flags")?,
            scale: [r.f32("x scale")?, r.f32("y scale")?],
            width: r.i16("picture width")?,
            height: r.i16("picture height")?,
            maxima: Maxima::read(r)?,
            pictures: table(r, "glyph count", "picture offset")?,
            ranges: table(r, "range count", "range offset")?,
            code_map: table(r, "code map count", "code map offset")?,
            metrics: table(r, "metrics count", "metrics offset")?,
            kerning: table(r, "kerning count", "kerning offset")?,
            clut: table(r, "CLUT count", "CLUT offset")?,
        })
    }

    pub(super) fn mode(&self) -> Result<ColorMode> {
        let mode = Field { name: "colour mode", value: self.flags.value & 7, ..self.flags };
        Ok(ColorMode::ALL[mode.within(0..=4)?])
    }

    pub(super) fn is_proportional(&self) -> bool {
        self.flags.value & PROPORTIONAL != 0
    }

    /// How many metrics records the glyphs refer to.
    pub(super) fn metrics_in_use(&self) -> Result<usize> {
        let glyphs = self.pictures.count.unsigned()?;
        Ok(if self.is_proportional() { glyphs } else { glyphs.min(1) })
    }

    pub(super) fn picture(&self) -> Result<Size> {
        let side = |field: Field<i16>| field.within(1..=limits::GLYPH_SIDE as usize);
        Ok(Size { width: side(self.width)? as u32, height: side(self.height)? as u32 })
    }
}

/// Bytes from one picture to the next.
pub(super) fn picture_stride(mode: ColorMode, picture: Size) -> usize {
    mode.bytes(picture.area()).next_multiple_of(QWORD)
}

/// A run of codes, which the manual calls a codeindex.
pub(super) struct Range {
    pub first: Field<i32>,
    pub last: Field<i32>,
    /// The code map entry of the first code.
    pub map_start: Field<i32>,
    /// Added to each code map entry to give a glyph number.
    pub glyph_start: Field<i32>,
}

impl Range {
    pub(super) const BYTES: usize = 16;

    pub(super) fn read(r: &mut Reader) -> Result<Self> {
        Ok(Self {
            first: r.i32("range's first code")?,
            last: r.i32("range's last code")?,
            map_start: r.i32("range's code map start")?,
            glyph_start: r.i32("range's first glyph")?,
        })
    }

    /// How many codes it spans. A range that runs backwards matches none.
    pub(super) fn len(&self) -> usize {
        usize::try_from(i64::from(self.last.value) - i64::from(self.first.value) + 1).unwrap_or(0)
    }
}

/// The glyph number, counted from the range's first, that a range's `step`th entry gives.
/// Entries ascend, so past the first a 0 can only be a hole, as the manual's sample code has it.
pub(super) fn mapped(step: usize, entry: u16) -> Option<u16> {
    (entry != ABSENT && (entry != 0 || step == 0)).then_some(entry)
}

/// One glyph's metrics, or a whole fixed block's.
pub(super) struct Metrics(pub [Field<i16>; 8]);

impl Metrics {
    pub(super) const BYTES: usize = 16;

    pub(super) fn read(r: &mut Reader) -> Result<Self> {
        Ok(Self([
            r.i16("base point x")?,
            r.i16("base point y")?,
            r.i16("left bearing")?,
            r.i16("right bearing")?,
            r.i16("ascent")?,
            r.i16("descent")?,
            r.i16("width")?,
            r.i16("kerning tag")?,
        ]))
    }

    pub(super) fn fan(&self) -> Fan {
        let [base_x, base_y, l_bearing, r_bearing, ascent, descent, width, _] =
            self.0.map(|field| i32::from(field.value));
        Fan { base_x, base_y, l_bearing, r_bearing, ascent, descent, width }
    }
}
