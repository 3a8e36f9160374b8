//! Fonts to draw with, and ways to look at what was drawn.

use font::{Font, GsFont};
use gs::gif::{Gif, Sink};
use gs::reg::{Address, Xyz};
use gs::{Gs, Packet, Path, Picture, Rect};
use gs_text::{CacheUse, Canvas, Error, Layout, Options, Painter, Point, Style};

pub(crate) fn reference(name: &str) -> Font {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/reference/pfont");
    Font::open(format!("{folder}/{name}"), &Default::default()).unwrap()
}

/// A libpfont file of one solid glyph, `A`. The metrics are base x and y, left and right
/// bearing, ascent, descent and width.
pub(crate) fn one_glyph(mode: usize, size: [i16; 2], scale: [f32; 2], metrics: [i16; 7]) -> Font {
    let words = |values: &[u32]| values.iter().flat_map(|v| v.to_le_bytes()).collect::<Vec<u8>>();
    let halves = |values: &[i16]| values.iter().flat_map(|v| v.to_le_bytes()).collect::<Vec<u8>>();
    let bits = size[0] as usize * size[1] as usize * [4, 8, 16, 24, 32][mode];
    let colours = [16, 256, 0, 0, 0][mode];
    let pictures = 0x90 + 4 * colours;
    let mut file = vec![0; 0x60 + pictures as usize];
    let mut put = |at: usize, bytes: Vec<u8>| file[at..][..bytes.len()].copy_from_slice(&bytes);
    put(0x50, halves(&[metrics[4], metrics[5], metrics[6], 0]));
    put(0x58, words(&[1, 0x60]));
    put(0x70, words(&[mode as u32, scale[0].to_bits(), scale[1].to_bits()]));
    put(0x7C, halves(&size));
    put(0x88, words(&[1, pictures, 1, 0x60, 1, 0x70, 1, 0x80, 0, 0, colours, 0x90]));
    put(0xC0, words(&[0x41, 0x41, 0, 0]));
    put(0xE0, halves(&metrics));
    put(0xF0, words(&(0..colours).map(|i| i.min(1) * 0x80FF_FFFF).collect::<Vec<_>>()));
    file.resize(file.len() + bits.div_ceil(128) * 16, 0xFF);
    Font::from_bytes(&file).unwrap()
}

/// One text on one canvas.
#[derive(Clone)]
pub(crate) struct Job<'a> {
    pub(crate) font: &'a Font,
    pub(crate) text: String,
    pub(crate) options: Options,
    pub(crate) canvas: Canvas,
    pub(crate) at: Point,
}

impl<'a> Job<'a> {
    pub(crate) fn new(font: &'a Font, text: &str) -> Self {
        let (canvas, at) = (Canvas::new(256, 96), Point::new(10.0, 40.0));
        Self { font, text: text.into(), options: Options::default(), canvas, at }
    }

    pub(crate) fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }

    pub(crate) fn sprites(self) -> Self {
        self.with(|job| job.options.style = Style::Sprite)
    }

    pub(crate) fn paint(&self) -> Result<(Packet, CacheUse), Error> {
        let font = GsFont::new(self.font, None);
        let layout = Layout::new(&font, &self.text.parse()?, &self.options)?;
        let mut painter = Painter::new(&self.canvas, [&layout])?;
        painter.draw(&layout, self.at)?;
        let used = painter.cache_use().clone();
        Ok((painter.into_packet(), used))
    }

    /// Each value written to `address`, in order.
    pub(crate) fn writes(&self, address: Address) -> Vec<u64> {
        let mut log = Log::default();
        Gif::default().feed(Path::Three, self.paint().unwrap().0.as_bytes(), &mut log);
        log.0.into_iter().filter(|write| write.0 == address).map(|write| write.1).collect()
    }

    /// The glyphs' vertices, in pixels from the first pen.
    pub(crate) fn vertices(&self) -> Vec<(f64, f64)> {
        let pixels = |fixed: u16, side: u32| f64::from(fixed) / 16.0 - f64::from(2048 - side / 2);
        let vertices = self.writes(Address::XYZ2).into_iter().skip(2).map(Xyz);
        let place = |v: Xyz| (pixels(v.x(), self.canvas.width), pixels(v.y(), self.canvas.height));
        vertices.map(place).map(|(x, y)| (x - self.at.x, y - self.at.y)).collect()
    }

    /// Each fan's first vertex.
    pub(crate) fn pens(&self) -> Vec<(f64, f64)> {
        self.vertices().into_iter().step_by(12).collect()
    }

    pub(crate) fn picture(&self) -> Picture {
        self.picture_on(Gs::new(gs_soft::Soft::new()))
    }

    pub(crate) fn picture_on(&self, mut gs: Gs<gs_soft::Soft>) -> Picture {
        gs.transfer(Path::Three, self.paint().unwrap().0.as_bytes()).unwrap();
        assert_eq!(gs.warnings(), []);
        let area = Rect::new(0, 0, self.canvas.width, self.canvas.height);
        gs.memory().unwrap().picture(self.canvas.buffer(), area).opaque()
    }
}

#[derive(Default)]
struct Log(Vec<(Address, u64)>);

impl Sink for Log {
    fn write(&mut self, address: Address, value: u64) {
        self.0.push((address, value));
    }

    fn image(&mut self, _: &[u8]) {}
}
