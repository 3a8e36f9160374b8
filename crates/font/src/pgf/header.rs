//! Everything before the glyph records: the header, the metric tables and the three packed maps.

use std::collections::BTreeMap;

use crate::code::Code;
use crate::error::Result;
use crate::limits::{self, Budget};
use crate::model::LineMetrics;
use crate::reader::{Field, Reader, c_string};

pub(super) struct Header<'a> {
    data: &'a [u8],
    pub revision: usize,
    pub name: String,
    pub style: String,
    pub line: LineMetrics,
    /// How much a shadow is enlarged when drawn: the inverse of the header's field.
    pub shadow_scale: [f32; 2],
    /// The horizontal half of each pair in the advance table.
    pub advances: Vec<Field<i32>>,
    pub shadow_map: Packed<'a>,
    /// The first code and the length of each run of charmap slots.
    ranges: Vec<(u32, Field<u32>)>,
    charmap: Packed<'a>,
    pointers: Packed<'a>,
    records_start: usize,
}

impl<'a> Header<'a> {
    pub(super) fn read(data: &'a [u8]) -> Result<Self> {
        let at = |offset| Reader::at(data, offset);
        let revision = at(0x08).u32("revision")?.within(2..=3)?;
        let least = if revision == 3 { 412 } else { 392 };
        let mut r = at(0);
        r.bytes("header", at(0x02).u16("header length")?.within(least..=0xFFFF)?)?;

        let counts = at(0x102).array::<4>("table lengths")?.value.map(usize::from);
        r.bytes("dimension table", counts[0] * 8)?;
        r.bytes("x adjust table", counts[1] * 8)?;
        r.bytes("y adjust table", counts[2] * 8)?;
        let advances = (0..counts[3]).map(|_| horizontal_advance(&mut r)).collect::<Result<_>>()?;

        let shadows = at(0x16C).u32("shadow count")?;
        let shadow_map = Packed::read(
            &mut r,
            "shadow map",
            shadows,
            at(0x170).u32("shadow map's bits per entry")?,
        )?;
        let slots = at(0x10).u32("charmap length")?;
        let ranges =
            if revision == 3 { listed_ranges(data, &mut r)? } else { one_range(data, slots)? };
        let charmap =
            Packed::read(&mut r, "charmap", slots, at(0x18).u32("charmap's bits per entry")?)?;
        let glyphs = at(0x14).u32("glyph count")?;
        let pointers =
            Packed::read(&mut r, "glyph pointer", glyphs, at(0x1C).u32("bits per glyph pointer")?)?;
        Ok(Self {
            data,
            revision,
            name: c_string(at(0x35).bytes("font name", 64)?.value),
            style: c_string(at(0x75).bytes("font style", 64)?.value),
            line: line_metrics(data)?,
            shadow_scale: if shadows.value == 0 { [1.0; 2] } else { shadow_scale(data)? },
            advances,
            shadow_map,
            ranges,
            charmap,
            pointers,
            records_start: r.offset(),
        })
    }

    /// Each code that has a glyph, with its place in the pointer table.
    pub(super) fn glyph_numbers(&self, budget: &mut Budget) -> Result<BTreeMap<Code, usize>> {
        let (mut numbers, mut slots) = (BTreeMap::new(), 0..);
        for &(first, length) in &self.ranges {
            budget.codes(length.value as usize).map_err(|limit| length.error(limit))?;
            for (code, slot) in (first..first + length.value).zip(&mut slots) {
                let Some(number) = self.charmap.get(slot).map(|entry| entry.value as usize) else {
                    return Err(length.error(format!("runs past the charmap's {slot} slots")));
                };
                // An absent code is stored as all ones.
                if number < self.pointers.len {
                    numbers.entry(Code(code)).or_insert(number);
                }
            }
        }
        Ok(numbers)
    }

    /// A reader at the record of a glyph number that [`Self::glyph_numbers`] gave.
    pub(super) fn record(&self, number: usize) -> Result<Reader<'a>> {
        let pointer = self.pointers.entry(number);
        let (start, end) =
            (self.records_start as u64 + 4 * u64::from(pointer.value), self.data.len());
        if start >= end as u64 {
            return Err(
                pointer.error(format!("leads to {start:#x}, but the file ends at {end:#x}"))
            );
        }
        Ok(Reader::at(self.data, start as usize))
    }
}

/// Reads a pair of 26.6 advances and keeps the first.
pub(super) fn horizontal_advance(r: &mut Reader) -> Result<Field<i32>> {
    let advance = r.i32("advance")?;
    r.i32("vertical advance")?;
    Ok(advance)
}

/// A 26.6 distance, if it is within the limit.
pub(super) fn distance64(field: Field<i32>) -> Result<i32> {
    let (pixels, limit) = (field.value / 64, limits::GLYPH_SIDE);
    if pixels.abs() > limit {
        return Err(field.error(format!("is {pixels} pixels, past the limit of {limit}")));
    }
    Ok(field.value)
}

fn line_metrics(data: &[u8]) -> Result<LineMetrics> {
    let read = |offset, name| distance64(Reader::at(data, offset).i32(name)?);
    let ascent = (read(0xD4, "ascender")? + 63) >> 6;
    let descent = read(0xD8, "descender")? >> 6;
    let advance = (read(0xF0, "maximum vertical advance")? + 32) >> 6;
    Ok(LineMetrics { ascent, descent, height: advance.max(ascent - descent) })
}

fn shadow_scale(data: &[u8]) -> Result<[f32; 2]> {
    let mut r = Reader::at(data, 0x178);
    let mut read = |name| r.i32(name)?.within(1..=4096).map(|scale64| 64.0 / scale64 as f32);
    Ok([read("shadow x scale")?, read("shadow y scale")?])
}

/// Revision 2: the charmap runs from the first code to the last.
fn one_range(data: &[u8], slots: Field<u32>) -> Result<Vec<(u32, Field<u32>)>> {
    let mut r = Reader::at(data, 0xB6);
    let first = r.u16("first code")?.value;
    let last = r.u16("last code")?.within(first.into()..=0xFFFF)? as u32;
    let value = slots.value.min(last - u32::from(first) + 1);
    Ok(vec![(first.into(), Field { value, ..slots })])
}

/// Revision 3: two lists of ranges, of which only the first maps characters.
fn listed_ranges(data: &[u8], r: &mut Reader) -> Result<Vec<(u32, Field<u32>)>> {
    let count = |offset| Reader::at(data, offset).u16("range count").map(|count| count.value);
    let ranges = (0..count(0x18C)?).map(|_| {
        let first = r.u16("range's first code")?.value.into();
        let Field { name, offset, value } = r.u16("range's length")?;
        Ok((first, Field { name, offset, value: value.into() }))
    });
    let ranges = ranges.collect::<Result<_>>()?;
    r.bytes("second range list", usize::from(count(0x194)?) * 4)?;
    Ok(ranges)
}

/// Entries of any width, low bits first, padded to 32 bits at the end.
pub(super) struct Packed<'a> {
    bytes: Field<&'a [u8]>,
    len: usize,
    bits: usize,
}

impl<'a> Packed<'a> {
    fn read(
        r: &mut Reader<'a>,
        name: &'static str,
        len: Field<u32>,
        bits: Field<u32>,
    ) -> Result<Self> {
        let len = len.within(0..=limits::CODES)?;
        let bits = if len == 0 { 0 } else { bits.within(1..=32)? };
        Ok(Self { bytes: r.bytes(name, (len * bits).div_ceil(32) * 4)?, len, bits })
    }

    pub(super) fn get(&self, index: usize) -> Option<Field<u32>> {
        (index < self.len).then(|| self.entry(index))
    }

    fn entry(&self, index: usize) -> Field<u32> {
        let (byte, bit) = (index * self.bits / 8, index * self.bits % 8);
        let window = self.bytes.value[byte..].iter().take(5).rev();
        let window = window.fold(0, |window, &byte| window << 8 | u64::from(byte));
        let value = (window >> bit & ((1 << self.bits) - 1)) as u32;
        Field { name: self.bytes.name, offset: self.bytes.offset + byte, value }
    }
}
