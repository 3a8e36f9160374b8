//! Writers for each format, which share no code with the readers, and what the tests compare with.

pub(crate) mod bmfont;
pub(crate) mod oni;
pub(crate) mod pfont;
pub(crate) mod pgf;

use std::fmt::Debug;
use std::path::{Path, PathBuf};

use font::{Code, ColorMode, Error, Font, GsFont, GsGlyph, OpenOptions};
use proptest::test_runner::{Config, RngSeed};

pub(crate) fn testdata(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata").join(path)
}

pub(crate) fn reference(name: &str) -> Vec<u8> {
    std::fs::read(testdata("reference/pfont").join(name)).unwrap()
}

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

#[track_caller]
pub(crate) fn assert_refused<T: Debug>(result: Result<T, Error>, words: &str) {
    let message = result.expect_err(words).to_string();
    assert!(message.contains(words), "{message:?} does not say {words:?}");
}

/// A glyph of coverage alone.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ink {
    pub code: u32,
    pub width: usize,
    pub height: usize,
    pub left: i32,
    pub top: i32,
    pub advance64: i32,
    pub coverage: Vec<u8>,
}

impl Ink {
    /// A character of the built-in font. Its coverage comes in steps of 17.
    pub(crate) fn of(character: char) -> Self {
        let view = GsFont::new(Font::builtin(), Some(ColorMode::T8));
        let glyph = view.glyph(character.into()).unwrap();
        let (fan, texels) = (glyph.fan(), glyph.texels());
        let (width, height) =
            ((fan.r_bearing - fan.l_bearing) as usize, (fan.ascent - fan.descent) as usize);
        let rows = texels.chunks(glyph.block().picture().width as usize).take(height);
        let coverage = rows.flat_map(|row| &row[..width]).map(|index| index * 17).collect();
        let (left, top, advance64) = (fan.l_bearing, fan.ascent, glyph.advance64());
        Self { code: character.into(), width, height, left, top, advance64, coverage }
    }

    pub(crate) fn all(text: &str) -> Vec<Self> {
        text.chars().map(Self::of).collect()
    }

    /// The coverage at a point measured from the pen, with y down.
    pub(crate) fn at(&self, x: i32, y: i32) -> u8 {
        let (x, y) = ((x - self.left) as usize, (y + self.top) as usize);
        if x < self.width && y < self.height { self.coverage[y * self.width + x] } else { 0 }
    }

    /// A copy in another box, painted by `paint(x, y)` with the coordinates of [`Self::at`].
    pub(crate) fn repaint(
        &self,
        [left, top, width, height]: [i32; 4],
        paint: impl Fn(i32, i32) -> u8,
    ) -> Self {
        let coverage =
            (0..width * height).map(|n| paint(left + n % width, n / width - top)).collect();
        Self { left, top, width: width as usize, height: height as usize, coverage, ..*self }
    }

    /// The glyph's box, `margin` larger on every side.
    pub(crate) fn grown(&self, margin: i32) -> [i32; 4] {
        [
            self.left - margin,
            self.top + margin,
            self.width as i32 + 2 * margin,
            self.height as i32 + 2 * margin,
        ]
    }

    /// With the four levels of a 2-bit font.
    pub(crate) fn posterised(&self) -> Self {
        self.repaint(self.grown(0), |x, y| ((u32::from(self.at(x, y)) + 42) / 85 * 85) as u8)
    }
}

/// The glyph table of a font that holds `inks`.
pub(crate) fn table(inks: &[Ink]) -> String {
    colour_table(inks, |_, coverage| [255, 255, 255, coverage])
}

/// The same, where `paint(index, coverage)` gives each pixel's RGBA.
pub(crate) fn colour_table(inks: &[Ink], paint: impl Fn(usize, u8) -> [u8; 4]) -> String {
    let mut inks = inks.to_vec();
    inks.sort_by_key(|ink| ink.code);
    let rows = inks.iter().map(|Ink { code, width, height, left, top, advance64, coverage }| {
        let pixels = coverage.iter().enumerate().map(|(index, &level)| paint(index, level));
        let bytes: Vec<u8> =
            pixels.flat_map(|pixel| if pixel[3] == 0 { [0; 4] } else { pixel }).collect();
        format!(
            "{code}\t{width}\t{height}\t{left}\t{top}\t{advance64}\t{:08x}\n",
            crc32fast::hash(&bytes)
        )
    });
    "code\twidth\theight\tleft\ttop\tadvance64\tcrc32\n".to_owned() + &rows.collect::<String>()
}

/// The texels that the GS would draw for a glyph: each one's place from the pen, and its RGBA.
pub(crate) fn drawn(glyph: GsGlyph) -> Vec<([i32; 2], [u8; 4])> {
    let (block, fan, texels) = (glyph.block(), glyph.fan(), glyph.texels());
    let (width, height) = (block.picture().width as i32, block.picture().height as i32);
    let colour = |n: usize| match block.mode() {
        ColorMode::T4 => {
            block.palette()[usize::from(texels[n / 2] >> (n % 2 * 4) & 15)].0.to_le_bytes()
        }
        ColorMode::T8 => block.palette()[usize::from(texels[n])].0.to_le_bytes(),
        ColorMode::Ct16 => {
            let word = u16::from_le_bytes([texels[2 * n], texels[2 * n + 1]]);
            [word << 3, word >> 5 << 3, word >> 10 << 3, word >> 15 << 7]
                .map(|channel| channel as u8)
        }
        ColorMode::Ct24 => match texels[3 * n..][..3] {
            [r, g, b] if r | g | b != 0 => [r, g, b, 0x80],
            _ => [0; 4],
        },
        ColorMode::Ct32 => texels[4 * n..][..4].try_into().unwrap(),
    };
    let all = (0..width * height)
        .map(|n| ([n % width - fan.base_x, n / width - fan.base_y], colour(n as usize)));
    all.filter(|(_, colour)| colour[3] != 0).collect()
}

/// Asserts that two fonts have the same codes, and draw each alike in their own modes.
#[track_caller]
pub(crate) fn assert_draw_alike(a: &Font, b: &Font) {
    assert_eq!(a.codes().collect::<Vec<Code>>(), b.codes().collect::<Vec<Code>>());
    let views = [a, b].map(|font| GsFont::new(font, None));
    for code in a.codes() {
        let [a, b] = [0, 1].map(|n| views[n].glyph(code).unwrap());
        assert_eq!(
            (a.fan().width, a.block().scale()),
            (b.fan().width, b.block().scale()),
            "{code}"
        );
        assert!(drawn(a) == drawn(b), "{code} differs");
    }
}

/// A scratch folder.
pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn put(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, bytes).unwrap();
        path
    }

    /// Writes a file and opens it as a font.
    pub(crate) fn open(&self, name: &str, bytes: impl AsRef<[u8]>) -> Result<Font, Error> {
        Font::open(self.put(name, bytes), &OpenOptions::default())
    }
}

pub(crate) fn options(change: impl FnOnce(&mut OpenOptions)) -> OpenOptions {
    let mut options = OpenOptions::default();
    change(&mut options);
    options
}

/// Little-endian fields.
pub(crate) trait Bytes {
    /// Appends the low `size` bytes of each value.
    fn add(&mut self, size: usize, values: &[i64]);
    /// Overwrites `size` bytes.
    fn set(&mut self, offset: usize, size: usize, value: i64);
    fn word(&self, offset: usize) -> usize;
    fn pad(&mut self, multiple: usize);
}

impl Bytes for Vec<u8> {
    fn add(&mut self, size: usize, values: &[i64]) {
        values.iter().for_each(|value| self.extend(&value.to_le_bytes()[..size]));
    }

    fn set(&mut self, offset: usize, size: usize, value: i64) {
        self[offset..offset + size].copy_from_slice(&value.to_le_bytes()[..size]);
    }

    fn word(&self, offset: usize) -> usize {
        u32::from_le_bytes(self[offset..offset + 4].try_into().unwrap()) as usize
    }

    fn pad(&mut self, multiple: usize) {
        self.resize(self.len().next_multiple_of(multiple), 0);
    }
}

/// A copy of `file` with one field changed.
pub(crate) fn patched(file: &[u8], offset: usize, size: usize, value: i64) -> Vec<u8> {
    let mut file = file.to_vec();
    file.set(offset, size, value);
    file
}

/// Packs (value, width) fields, low bits first.
pub(crate) fn bits(fields: impl IntoIterator<Item = (i64, usize)>) -> Vec<u8> {
    let bits = fields
        .into_iter()
        .flat_map(|(value, width)| (0..width).map(move |bit| (value >> bit & 1) as u8));
    let bits: Vec<u8> = bits.collect();
    bits.chunks(8).map(|byte| byte.iter().rev().fold(0, |byte, bit| byte << 1 | bit)).collect()
}
