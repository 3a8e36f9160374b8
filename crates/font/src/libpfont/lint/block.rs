//! The rules for a block's header and for where its tables lie.

use super::{Linter, Part};
use crate::error::Result;
use crate::libpfont::layout::{self, BlockHeader, Metrics, Range, Table};
use crate::libpfont::maxima::Extremes;
use crate::reader::Field;

impl Linter<'_> {
    /// Gives the extremes of the block's glyphs, and the offset at which the block ends.
    pub(super) fn block(&mut self, block: &BlockHeader) -> Result<(Extremes, usize)> {
        self.section(&block.section);
        if block.flags.value >> 4 != 0 {
            let problem = format!("are {:#x}, but bits 4 to 31 are reserved", block.flags.value);
            self.error(&block.flags, problem);
        }
        for scale in block.scale.iter().filter(|scale| scale.value <= 0.0) {
            self.warn(scale, format!("is {}, which hides or mirrors every glyph", scale.value));
        }
        self.counts(block)?;
        let end = self.places(block)?;
        self.picture_padding(block)?;
        self.ranges(block)?;
        let extremes = self.metrics(block)?;
        self.maxima(&block.maxima, extremes, extremes, "the block's glyphs");
        Ok((extremes, end))
    }

    fn counts(&mut self, block: &BlockHeader) -> Result<()> {
        for table in [&block.pictures, &block.ranges, &block.code_map] {
            self.demand(&table.count, |count| count > 0, "at least 1");
        }
        let (records, kind) = match block.is_proportional() {
            true => (block.pictures.count.value, "proportional"),
            false => (1, "fixed"),
        };
        let rule = format!("{records} in this {kind} block");
        self.demand(&block.metrics.count, |count| count == i64::from(records), rule);
        self.zero(&block.kerning.count);

        let (mode, count) = (block.mode()?, block.clut.count);
        self.demand(&count, |count| count >= 0, "at least 0");
        if count.value >= 0 && count.value as usize != mode.palette_len() {
            self.warn(
                &count,
                format!("is {}, but a {mode} block uses {}", count.value, mode.palette_len()),
            );
        }
        Ok(())
    }

    /// Alignment, order, overlap and the block's size. Gives the offset at which the block ends.
    fn places(&mut self, block: &BlockHeader) -> Result<usize> {
        let tables: [(&str, &Table, usize); 6] = [
            ("pictures", &block.pictures, layout::picture_stride(block.mode()?, block.picture()?)),
            ("ranges", &block.ranges, Range::BYTES),
            ("code map", &block.code_map, 2),
            ("metrics", &block.metrics, Metrics::BYTES),
            // A record's size is not documented.
            ("kerning", &block.kerning, 0),
            ("CLUT", &block.clut, 4),
        ];
        let mut parts: Vec<Part> = Vec::new();
        for (name, &Table { count, offset, .. }, record_bytes) in tables {
            self.demand(&offset, |offset| offset >= 0, "at least 0");
            // The manual asks no alignment of the CLUT, but a DMA transfer does.
            if name != "CLUT" {
                self.aligned(&offset);
            } else if offset.value % 16 != 0 {
                self.warn(
                    &offset,
                    format!("is {}, which is not aligned to 16 bytes", offset.value),
                );
            }
            let length = (count.value.max(0) as usize).saturating_mul(record_bytes);
            if length > 0 && offset.value >= 0 {
                let start = block.start + offset.value as usize;
                if let Some(previous) = parts.last().filter(|previous| previous.bytes.start > start)
                {
                    self.warn(
                        &offset,
                        format!("puts the {name} before the {}, unlike the manual", previous.name),
                    );
                }
                parts.push(Part {
                    name,
                    field: offset,
                    bytes: start..start.saturating_add(length),
                });
            }
        }
        let header_end = block.start + BlockHeader::BYTES;
        let used = parts.iter().map(|part| part.bytes.end).fold(header_end, usize::max);
        let (least, most) = (used - block.start, self.data.len() - block.start);
        let size = block.section.size;
        let rule = format!("at least its tables' {least} and at most the {most} left in the file");
        self.demand(&size, |size| (least as i64..=most as i64).contains(&size), rule);
        let end = size.within(least..=most).map_or(used, |size| block.start + size);
        self.layout(header_end, parts, end);
        Ok(end)
    }

    fn picture_padding(&mut self, block: &BlockHeader) -> Result<()> {
        let (mode, size) = (block.mode()?, block.picture()?);
        let stride = layout::picture_stride(mode, size);
        let (count, pictures) = block.pictures.all(self.data, stride)?;
        let used_bits = size.area() * mode.bits();
        for start in (pictures.offset()..).step_by(stride).take(count) {
            let end = start + used_bits / 8;
            // An odd number of 4-bit texels leaves half a byte.
            if used_bits % 8 != 0 {
                self.zero(&Field { name: "padding", offset: end, value: self.data[end] >> 4 });
            }
            self.padding(start + used_bits.div_ceil(8)..start + stride);
        }
        Ok(())
    }
}
