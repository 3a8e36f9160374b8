//! The fonts of the game Oni. A family (TSFF) links fonts (TSFT), each of which links arrays of
//! 256 glyph records (TSGA) and holds, or on the PS2 points to, their pixels.

mod container;

use std::path::{Path, PathBuf};

use crate::code::Code;
use crate::error::{Error, Result};
use crate::glyph::{Block, Glyph, Pixels, Size};
use crate::limits::{self, Budget};
use crate::model::{Font, Format, LineMetrics};
use crate::options::check_face;
use crate::reader::{Field, Reader};
use crate::sibling;
use container::{Container, Instance, Platform};

pub(crate) use container::recognises;

const RECORD_BYTES: usize = 20;

/// Reads font number `face`. A PS2 `.dat` needs its `path`, to find the `.raw` beside it.
pub(crate) fn read(data: &[u8], path: Option<&Path>, face: usize) -> Result<Font> {
    let container = Container::read(data)?;
    let faces = faces(&container, path)?;
    check_face(face, faces.len())?;
    let Face { family, style, tsft } = &faces[face];
    let mut font = Font {
        variant: container.platform.name().to_owned(),
        name: family.clone(),
        comment: style.clone(),
        line: line_metrics(tsft)?,
        faces: faces
            .iter()
            .map(|face| format!("{} {}", face.family, face.style).trim().to_owned())
            .collect(),
        ..Font::new(Format::Oni)
    };

    let raw_file;
    let store = if container.platform != Platform::Ps2 {
        let mut r = tsft.at(0x41C);
        let elements = r.u32("pixel array length")?.unsigned()?;
        Store { bits: 8, bytes: r.bytes("pixel array", elements.saturating_mul(4))?.value }
    } else if let Some(raw) = container.embedded_raw()? {
        Store::ps2(tsft, raw)?
    } else {
        let raw_path = raw_path(path)?;
        raw_file = files::read(&raw_path, limits::FILE_BYTES as u64)?;
        font.files.push(raw_path);
        Store::ps2(tsft, &raw_file)?
    };
    font.blocks.push(Block { pixels: Pixels::Coverage { bits: store.bits }, scale: [1.0; 2] });
    add_glyphs(&mut font, &container, tsft, &store)?;
    Ok(font)
}

struct Face<'a> {
    family: String,
    /// Such as "9 pt bold".
    style: String,
    tsft: Instance<'a>,
}

/// The fonts of every family, in the order of their links.
fn faces<'a>(container: &Container<'a>, path: Option<&Path>) -> Result<Vec<Face<'a>>> {
    let mut faces = Vec::new();
    for (index, family) in container.all("TSFF").take(limits::FACES) {
        let family = family?;
        // An export keeps its first instance's name only as the file's.
        let exported =
            path.and_then(Path::file_stem).map(|stem| stem.to_string_lossy().into_owned());
        let name = container.name(index)?.or(exported).unwrap_or_default();
        let mut r = family.at(0x1C);
        for _ in 0..r.u32("family's font count")?.within(0..=limits::FACES - faces.len())? {
            let link = r.u32("font link")?;
            if let Some(tsft) = container.follow(link, "TSFT")? {
                let family = name.strip_prefix("TSFF").unwrap_or(&name).to_owned();
                faces.push(Face { family, style: style(&tsft)?, tsft });
            }
        }
    }
    if faces.is_empty() {
        for (_, tsft) in container.all("TSFT").take(limits::FACES) {
            let tsft = tsft?;
            faces.push(Face { family: String::new(), style: style(&tsft)?, tsft });
        }
    }
    if faces.is_empty() {
        let advice = "is an Oni file with no font; try level0_Final.dat or a TSFF*.oni export";
        return Err(Error::Unsuitable(advice.to_owned()));
    }
    Ok(faces)
}

fn style(tsft: &Instance) -> Result<String> {
    let mut r = tsft.at(0x0E);
    let points = r.i16("font size")?.value;
    let style =
        ["normal", "bold", "italic", "bold italic"][r.u32("font style")?.value as usize & 3];
    Ok(format!("{points} pt {style}"))
}

fn line_metrics(tsft: &Instance) -> Result<LineMetrics> {
    let mut r = tsft.at(0x14);
    let ascent = distance(r.i16("ascender height")?)?;
    let descent = -distance(r.i16("descender height")?)?.abs();
    Ok(LineMetrics { ascent, descent, height: ascent - descent + distance(r.i16("leading")?)? })
}

fn distance(field: Field<i16>) -> Result<i32> {
    let (value, limit) = (i32::from(field.value), limits::GLYPH_SIDE);
    if value.abs() > limit {
        return Err(field.error(format!("is {value}, past the limit of {limit} pixels")));
    }
    Ok(value)
}

fn raw_path(dat: Option<&Path>) -> Result<PathBuf> {
    let missing = |name: &dyn std::fmt::Display| {
        Error::Unsuitable(format!("a PS2 font keeps its pixels in {name}, which is missing"))
    };
    let wanted = dat.ok_or_else(|| missing(&"a .raw file"))?.with_extension("raw");
    sibling::find(&wanted)?.ok_or_else(|| missing(&wanted.display()))
}

/// A font's pixels.
struct Store<'a> {
    bits: u8,
    bytes: &'a [u8],
}

impl<'a> Store<'a> {
    fn ps2(tsft: &Instance, raw: &'a [u8]) -> Result<Self> {
        let offset = tsft.at(0x41C).u32("pixel offset in the raw data")?.within(0..=raw.len())?;
        Ok(Self { bits: 2, bytes: &raw[offset..] })
    }

    /// The coverage of `count` pixels from a record's `first`.
    fn coverage(&self, first: Field<u32>, count: usize) -> Result<Vec<u8>> {
        // PC and Mac count in elements of four pixels, the PS2 in pixels.
        let start = u64::from(first.value) * if self.bits == 8 { 4 } else { 1 };
        let stored = self.bytes.len() as u64 * 8 / u64::from(self.bits);
        if count > 0 && start + count as u64 > stored {
            let place = if self.bits == 8 { "the font's array" } else { "the raw data" };
            let problem = format!("{count} pixels from pixel {start} pass the {stored} in {place}");
            return Err(first.error(problem));
        }
        let pixel = |index: usize| match self.bits {
            8 => 255 - self.bytes[index],
            _ => (self.bytes[index / 4] >> (index % 4 * 2) & 3) * 85,
        };
        Ok((start as usize..).take(count).map(pixel).collect())
    }
}

fn add_glyphs(
    font: &mut Font,
    container: &Container,
    tsft: &Instance,
    store: &Store,
) -> Result<()> {
    let (mut links, mut budget) = (tsft.at(0x1C), Budget::default());
    for lead in 0..256 {
        let Some(tsga) = container.follow(links.u32("glyph array link")?, "TSGA")? else {
            continue;
        };
        let mut r = tsga.at(0x08);
        for slot in 0..256 {
            // The record's own code may lack the lead byte, so its place decides.
            let (code, record) = (Code(lead << 8 | slot), r);
            if r.array("glyph record")?.value != [0; RECORD_BYTES] {
                let glyph =
                    glyph(record, store, &mut budget).map_err(|error| error.within(code))?;
                let id = font.push(glyph);
                font.codes.insert(code, id);
            }
        }
    }
    Ok(())
}

fn glyph(mut r: Reader, store: &Store, budget: &mut Budget) -> Result<Glyph> {
    r.u16("character code")?;
    let advance64 = distance(r.i16("advance")?)? * 64;
    let mut side = |name| r.i16(name)?.within(0..=limits::GLYPH_SIDE as usize);
    let size = Size { width: side("bitmap width")? as u32, height: side("bitmap height")? as u32 };
    // Guessed: the origin is the pen's place inside the bitmap.
    let (left, top) = (-distance(r.i16("x origin")?)?, distance(r.i16("y origin")?)?);
    let first = r.u32("first pixel")?;
    budget.glyphs(1, size.area()).map_err(|limit| first.error(limit))?;
    let data = store.coverage(first, size.area())?;
    Ok(Glyph { size, left, top, advance64, data, ..Glyph::default() })
}
