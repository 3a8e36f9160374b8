//! Oni's instance files: a level's `.dat`, or an `.oni` exported from one. All are little-endian.

use crate::error::Result;
use crate::reader::{Field, Reader, c_string};

const HEADER_BYTES: usize = 0x40;
const DESCRIPTOR_BYTES: usize = 20;
/// Descriptor flags.
const UNNAMED: u32 = 1;
const PLACEHOLDER: u32 = 2;
/// Bytes of a name that are read. The game's own are under 64.
const NAME_BYTES: usize = 256;

pub(crate) fn recognises(data: &[u8]) -> bool {
    matches!(data.get(8..12), Some(b"13RV" | b"23RV"))
}

/// Told apart only by the header's checksum.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Platform {
    Pc,
    Mac,
    Ps2,
}

impl Platform {
    pub(super) fn name(self) -> &'static str {
        ["PC", "Mac", "PS2"][self as usize]
    }
}

pub(super) struct Container<'a> {
    data: &'a [u8],
    pub platform: Platform,
    descriptors: &'a [[u8; DESCRIPTOR_BYTES]],
    data_table: usize,
    name_table: usize,
}

/// An instance's bytes, from its id and level id on.
pub(super) struct Instance<'a> {
    /// The file, cut off where the instance ends.
    data: &'a [u8],
    start: usize,
}

impl<'a> Instance<'a> {
    pub(super) fn at(&self, offset: usize) -> Reader<'a> {
        Reader::at(self.data, self.start + offset)
    }
}

impl<'a> Container<'a> {
    pub(super) fn read(data: &'a [u8]) -> Result<Self> {
        let at = |offset| Reader::at(data, offset);
        at(0).bytes("header", HEADER_BYTES)?;
        let checksum = at(0).array("platform checksum")?;
        let platform = match u64::from_le_bytes(checksum.value) {
            0x0003_BCDF_33DC_271F => Platform::Pc,
            0x0003_BCDF_23C1_3061 => Platform::Mac,
            0x0003_BA70_A8DB_AE11 => Platform::Ps2,
            other => {
                return Err(checksum.error(format!("{other:#x} is not that of PC, Mac or PS2")));
            }
        };
        let count = at(0x14).u32("instance count")?.unsigned()?;
        let descriptors = at(HEADER_BYTES)
            .bytes("instance descriptors", count.saturating_mul(DESCRIPTOR_BYTES))?;
        let table = |offset, name, size_name| {
            let mut r = at(offset);
            let (start, size) = (r.u32(name)?, r.u32(size_name)?);
            if size.value != 0 {
                size.within(0..=data.len() - start.within(0..=data.len())?)?;
            }
            start.unsigned()
        };
        Ok(Self {
            data,
            platform,
            descriptors: descriptors.value.as_chunks().0,
            data_table: table(0x20, "data table offset", "data table size")?,
            name_table: table(0x28, "name table offset", "name table size")?,
        })
    }

    /// The raw data of an `.oni`. A `.dat` keeps it in another file.
    pub(super) fn embedded_raw(&self) -> Result<Option<&'a [u8]>> {
        if &self.data[8..12] != b"23RV" {
            return Ok(None);
        }
        let mut r = Reader::at(self.data, 0x30);
        let (start, size) =
            (r.u32("raw data offset")?.unsigned()?, r.u32("raw data size")?.unsigned()?);
        Ok(Some(Reader::at(self.data, start).bytes("raw data", size)?.value))
    }

    /// Every instance with `tag` whose data is in this file, and its index.
    pub(super) fn all(&self, tag: &str) -> impl Iterator<Item = (usize, Result<Instance<'a>>)> {
        let tagged = (0..self.descriptors.len()).filter(move |&index| self.has_tag(index, tag));
        tagged.filter_map(|index| Some((index, self.instance(index).transpose()?)))
    }

    /// The instance that a link leads to, or `None` for an empty link.
    pub(super) fn follow(&self, link: Field<u32>, tag: &str) -> Result<Option<Instance<'a>>> {
        let index = link.value as usize >> 8;
        if link.value == 0 {
            return Ok(None);
        } else if index >= self.descriptors.len() || !self.has_tag(index, tag) {
            return Err(link.error(format!("leads to instance {index}, which is no {tag}")));
        }
        let elsewhere = || link.error(format!("leads to a {tag} whose data is in another file"));
        self.instance(index)?.ok_or_else(elsewhere).map(Some)
    }

    pub(super) fn name(&self, index: usize) -> Result<Option<String>> {
        let [_, name, _, flags] = self.descriptor(index)?;
        let is_export = &self.data[8..12] == b"23RV" && index == 0;
        let text = Reader::at(self.data, self.name_table.saturating_add(name.unsigned()?)).rest();
        let is_named = flags.value & UNNAMED == 0 && !is_export;
        Ok(is_named.then(|| c_string(&text[..text.len().min(NAME_BYTES)])))
    }

    /// Tags are stored backwards.
    fn has_tag(&self, index: usize, tag: &str) -> bool {
        self.descriptors[index][..4].iter().copied().eq(tag.bytes().rev())
    }

    fn descriptor(&self, index: usize) -> Result<[Field<u32>; 4]> {
        let mut r = Reader::at(self.data, HEADER_BYTES + index * DESCRIPTOR_BYTES + 4);
        Ok([
            r.u32("instance offset")?,
            r.u32("name offset")?,
            r.u32("instance size")?,
            r.u32("instance flags")?,
        ])
    }

    fn instance(&self, index: usize) -> Result<Option<Instance<'a>>> {
        let [offset, _, size, flags] = self.descriptor(index)?;
        if flags.value & PLACEHOLDER != 0 || offset.value == 0 || size.value == 0 {
            return Ok(None);
        }
        // The offset leads past the two ids, which the size counts.
        let room = self.data.len().saturating_sub(self.data_table);
        let start = self.data_table + offset.within(8..=room)? - 8;
        let end = start + size.within(8..=self.data.len() - start)?;
        Ok(Some(Instance { data: &self.data[..end], start }))
    }
}
