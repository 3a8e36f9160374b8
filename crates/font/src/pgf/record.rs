//! One glyph's record: a 48-bit metric, a character's extension, and a run-length bitmap.

use super::header::{distance64, horizontal_advance};
use crate::code::Code;
use crate::error::Result;
use crate::glyph::{Glyph, Size};
use crate::limits::Budget;
use crate::reader::{Field, Reader};

/// Values of the metric's transposition field.
const ROWS: u32 = 1;
const COLUMNS: u32 = 2;
const COMPOSITE: u32 = 3;

/// What characters and shadows both start with.
pub(super) struct Metric(Field<u64>);

impl Metric {
    pub(super) fn read(r: &mut Reader) -> Result<Self> {
        let Field { name, offset, value: [a, b, c, d, e, f] } = r.array("glyph metric")?;
        Ok(Self(Field { name, offset, value: u64::from_le_bytes([a, b, c, d, e, f, 0, 0]) }))
    }

    fn bits(&self, first: u32, count: u32) -> u32 {
        (self.0.value >> first) as u32 & ((1 << count) - 1)
    }

    fn signed7(&self, first: u32) -> i32 {
        (self.bits(first, 7) as i32) << 25 >> 25
    }

    /// From the record's start to its shadow's.
    pub(super) fn record_bytes(&self) -> usize {
        self.bits(0, 14) as usize
    }

    fn transposition(&self) -> u32 {
        self.bits(42, 2)
    }

    pub(super) fn is_composite(&self) -> bool {
        self.transposition() == COMPOSITE
    }

    /// Whether pair `n` (dimension, x adjust, y adjust, advance) is a table index and not inline.
    fn is_indexed(&self, n: u32) -> bool {
        self.bits(44 + n, 1) == 1
    }

    /// The picture whose bitmap starts at `r`. A composite's is blank.
    pub(super) fn glyph(&self, r: &Reader, budget: &mut Budget) -> Result<Glyph> {
        let size = Size { width: self.bits(14, 7), height: self.bits(21, 7) };
        budget.glyphs(1, size.area()).map_err(|limit| self.0.error(limit))?;
        let data = match self.transposition() {
            _ if size.area() == 0 => Vec::new(),
            ROWS => bitmap(r, size.area())?,
            COLUMNS => transpose(&bitmap(r, size.area())?, size),
            COMPOSITE => vec![0; size.area()],
            _ => return Err(self.0.error("has transposition 0, which is no known pixel order")),
        };
        Ok(Glyph { size, left: self.signed7(28), top: self.signed7(35), data, ..Glyph::default() })
    }
}

/// The extension that only a character's record has.
pub(super) struct Character {
    pub shadow_id: usize,
    pub advance64: i32,
}

impl Character {
    pub(super) fn read(r: &mut Reader, metric: &Metric, advances: &[Field<i32>]) -> Result<Self> {
        let shadow_id = usize::from(r.u16("shadow id")?.value >> 7);
        // Converted fonts point these at meaningless entries. The metric places the bitmap.
        for (n, name) in (0..).zip(["dimension", "x adjust", "y adjust"]) {
            r.bytes(name, if metric.is_indexed(n) { 1 } else { 8 })?;
        }
        let advance = if metric.is_indexed(3) {
            let index = r.u8("advance index")?;
            let problem =
                || format!("is {}, but the table has {} entries", index.value, advances.len());
            *advances.get(usize::from(index.value)).ok_or_else(|| index.error(problem()))?
        } else {
            horizontal_advance(r)?
        };
        Ok(Self { shadow_id, advance64: distance64(advance)? })
    }
}

/// The codes that stand in place of a composite's bitmap.
pub(super) fn parts(r: &mut Reader) -> Result<[Code; 3]> {
    let mut part = || r.u16("composite's part").map(|code| Code(code.value.into()));
    Ok([part()?, part()?, part()?])
}

/// Expands runs of nibbles to `count` bytes of coverage.
fn bitmap(r: &Reader, count: usize) -> Result<Vec<u8>> {
    let (bytes, mut next) = (r.rest(), 0);
    let mut nibble = || {
        next += 1;
        bytes.get((next - 1) / 2).map(|byte| byte >> ((next - 1) % 2 * 4) & 15)
    };
    let mut pixels = vec![0; count];
    let mut done = 0;
    let mut expand = || {
        while done < count {
            let control = usize::from(nibble()?);
            let end = count.min(done + if control < 8 { control + 1 } else { 16 - control });
            if control < 8 {
                pixels[done..end].fill(nibble()? * 17);
            } else {
                for pixel in &mut pixels[done..end] {
                    *pixel = nibble()? * 17;
                }
            }
            done = end;
        }
        Some(())
    };
    if expand().is_none() {
        let field = Field { name: "glyph bitmap", offset: r.offset(), value: () };
        return Err(field.error(format!("the file ends after {done} of its {count} pixels")));
    }
    Ok(pixels)
}

fn transpose(columns: &[u8], size: Size) -> Vec<u8> {
    let mut rows = Vec::with_capacity(columns.len());
    for y in 0..size.height as usize {
        rows.extend(columns[y..].iter().step_by(size.height as usize));
    }
    rows
}
