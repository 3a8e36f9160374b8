//! The rules for a block's ranges, code map and metrics.

use super::Linter;
use crate::error::Result;
use crate::libpfont::layout::{self, BlockHeader, Metrics, Range};
use crate::libpfont::maxima::Extremes;
use crate::reader::Reader;

impl Linter<'_> {
    pub(super) fn ranges(&mut self, block: &BlockHeader) -> Result<()> {
        let (count, mut records) = block.ranges.all(self.data, Range::BYTES)?;
        let (entries, map) = block.code_map.all(self.data, 2)?;
        let glyphs = i64::from(block.pictures.count.value);
        let mut previous: Option<Range> = None;
        for _ in 0..count {
            let range = Range::read(&mut records)?;
            let (first, last) = (range.first.value, range.last.value);
            for code in [range.first, range.last] {
                self.demand(&code, |code| (0..=0xFFFF).contains(&code), "UCS-2, from 0 to 65535");
            }
            self.demand(
                &range.last,
                |_| first <= last,
                format_args!("at least the first code, {first}"),
            );
            let rule = format_args!("one of the code map's {entries} entries");
            self.demand(&range.map_start, |start| (0..entries as i64).contains(&start), rule);
            let rule = format_args!("one of the block's {glyphs} glyphs");
            self.demand(&range.glyph_start, |start| (0..glyphs).contains(&start), rule);
            match previous.map(|range| (range.first.value, range.last.value)) {
                Some((start, _)) if first < start => {
                    self.error(
                        &range.first,
                        format_args!("is {first}, out of order after a range from {start}"),
                    );
                }
                Some((_, end)) if first <= end => {
                    self.error(
                        &range.first,
                        format_args!("is {first}, so it overlaps a range up to {end}"),
                    );
                }
                _ => {}
            }
            if range.len() > 0 {
                self.code_map(
                    &range,
                    Reader::at(self.data, map.offset() + 2 * range.map_start.unsigned()?),
                )?;
            }
            previous = Some(range);
        }
        Ok(())
    }

    fn code_map(&mut self, range: &Range, mut entries: Reader) -> Result<()> {
        let (mut previous, mut zero_hole) = (None, None);
        for step in 0..range.len() {
            let entry = entries.u16("code map entry")?;
            match layout::mapped(step, entry.value) {
                None if step == 0 => {
                    self.error(&entry, "is absent, but a range's first code must have a glyph")
                }
                None if entry.value == 0 => zero_hole = zero_hole.or(Some(entry)),
                None => {}
                Some(number) => {
                    if let Some(higher) =
                        previous.replace(number).filter(|&previous| previous > number)
                    {
                        self.error(
                            &entry,
                            format_args!("is {number}, out of order after {higher}"),
                        );
                    }
                }
            }
        }
        if let Some(entry) = zero_hole {
            self.warn(
                &entry,
                "marks a hole with 0; the console's library takes only 0xFFFF as absent",
            );
        }
        Ok(())
    }

    /// Gives the extremes of the records that glyphs use.
    pub(super) fn metrics(&mut self, block: &BlockHeader) -> Result<Extremes> {
        let count = block.metrics_in_use()?;
        let mut records = block.metrics.records(self.data, count, Metrics::BYTES)?;
        let mut fans = Vec::new();
        for _ in 0..count {
            let record = Metrics::read(&mut records)?;
            let [base_x, base_y, l_bearing, r_bearing, ascent, descent, width, tag] = &record.0;
            for field in [base_x, base_y, r_bearing, ascent] {
                self.demand(field, |value| value >= 0, "at least 0");
            }
            for field in [l_bearing, descent] {
                self.demand(field, |value| value <= 0, "at most 0");
            }
            self.demand(width, |width| width > 0, "at least 1");
            self.zero(tag);
            let fan = record.fan();
            if fan.width > fan.r_bearing {
                // The fan's right edge lies one texel past the bearing.
                let verb = if fan.width > fan.r_bearing + 1 { "folds" } else { "all but folds" };
                let (bearing, width) = (fan.r_bearing, fan.width);
                let problem = format_args!(
                    "is {bearing} and the width {width}, so the fan {verb} over itself"
                );
                self.warn(r_bearing, problem);
            }
            fans.push(fan);
        }
        Ok(Extremes::of(fans.into_iter()))
    }
}
