//! Writes any font as a text descriptor with PNG pages, for editing in ordinary tools.

use std::collections::btree_map::{BTreeMap, Entry};

use files::{Rgba, RgbaImage};

use crate::color::OPAQUE;
use crate::error::{Error, Result};
use crate::export::{Export, Losses};
use crate::glyph::{Glyph, GlyphId, Pixels, Size};
use crate::limits::Budget;
use crate::model::{Font, Format};

/// Pages grow to this side before a second is started, unless one glyph needs more.
const PAGE_SIDE: u32 = 2048;
/// Clear pixels around each glyph, so that filtering never reaches a neighbour.
const GAP: u32 = 1;

impl Font {
    /// Converts to a BMFont whose pages are called `{stem}_0.png` and so on.
    pub fn to_bmfont(&self, stem: &str) -> Result<Export> {
        if self.codes.is_empty() {
            return Err(Error::Unsuitable("there is no glyph to write".to_owned()));
        }
        let (mut pictures, mut budget) = (BTreeMap::new(), Budget::default());
        for &id in self.codes.values().chain(&self.missing) {
            if let Entry::Vacant(entry) = pictures.entry(id) {
                let picture = visible_picture(self, self.glyph(id));
                budget.glyphs(1, picture.data.len()).map_err(Error::Unsuitable)?;
                entry.insert(picture);
            }
        }
        let atlas = Atlas::pack(&pictures);
        // Descriptor strings have no escapes.
        let stem = stem.replace(|c: char| c == '"' || c == '\\' || c == ':' || c.is_control(), "_");
        let page = |index| {
            (format!("{stem}_{index}.png"), files::encode_png(&atlas.page(index, &pictures)))
        };
        let pages: Vec<_> = (0..atlas.pages).map(page).collect();
        let data = descriptor(self, &atlas, &pictures, &pages).into_bytes();
        Ok(Export { data, pages, codes: self.codes.len(), losses: losses(self) })
    }
}

/// Whether the console's fan reaches pixel `index` of a glyph's picture.
fn is_drawn(glyph: &Glyph, index: usize) -> bool {
    glyph.fan.is_none_or(|fan| {
        let [x, y] = glyph.place(index);
        let across = (fan.l_bearing - 1).min(0)..(fan.r_bearing + 1).max(fan.width);
        across.contains(&x) && ((-fan.ascent - 1).min(0)..(1 - fan.descent).max(0)).contains(&y)
    })
}

/// The glyph as it is drawn, in RGBA and without its clear margins.
fn visible_picture(font: &Font, glyph: &Glyph) -> Glyph {
    let pixels = font.rgba(glyph).enumerate();
    let data = pixels
        .flat_map(|(index, [r, g, b, a])| [r, g, b, if is_drawn(glyph, index) { a } else { 0 }]);
    let mut picture = Glyph { data: data.collect(), ..*glyph };
    picture.trim(4);
    picture
}

fn losses(font: &Font) -> Vec<String> {
    let mut losses = Losses { font, format: "BMFont", sentences: Vec::new() };
    losses.shadows_and_fractions();
    if font.kerning.values().any(|amount| amount.fract() != 0.0) {
        losses.note("fractional kerning", "rounded");
    }
    losses.glyphs("a block's scale", "kept in keys that only Glyphsynth reads", |glyph| {
        font.blocks[glyph.block].scale != [1.0; 2]
    });
    losses.glyphs("ink that the bearings hide", "dropped", |glyph| {
        let is_hidden_ink =
            |(index, [.., alpha]): (usize, [u8; 4])| alpha != 0 && !is_drawn(glyph, index);
        glyph.fan.is_some() && font.rgba(glyph).enumerate().any(is_hidden_ink)
    });
    losses.glyphs("alpha above 0x80", "made opaque", |glyph| {
        let pixels = &font.blocks[glyph.block].pixels;
        matches!(pixels, Pixels::Gs(..))
            && pixels.values(glyph).any(|value| pixels.gs_color(value).alpha() > OPAQUE)
    });
    losses.sentences
}

#[derive(Clone, Copy, Default)]
struct Place {
    page: usize,
    x: u32,
    y: u32,
}

/// Where each picture lies on square pages.
struct Atlas {
    side: u32,
    pages: usize,
    places: BTreeMap<GlyphId, Place>,
}

impl Atlas {
    /// The smallest power of two that needs one page, or else several large pages.
    fn pack(pictures: &BTreeMap<GlyphId, Glyph>) -> Self {
        let mut sizes: Vec<(GlyphId, Size)> =
            pictures.iter().map(|(&id, glyph)| (id, glyph.size)).collect();
        sizes.retain(|(_, size)| size.area() > 0);
        sizes.sort_by_key(|&(_, size)| std::cmp::Reverse(size.height));
        let longest = sizes.iter().map(|(_, size)| size.width.max(size.height)).max().unwrap_or(0);
        let mut atlas = Self::shelves(&sizes, (longest + 2 * GAP).next_power_of_two());
        while atlas.pages > 1 && atlas.side < PAGE_SIDE {
            atlas = Self::shelves(&sizes, atlas.side * 2);
        }
        atlas
    }

    /// Fills rows from the left. The sizes come tallest first.
    fn shelves(sizes: &[(GlyphId, Size)], side: u32) -> Self {
        let (mut next, mut shelf_height) = (Place { page: 0, x: GAP, y: GAP }, 0);
        let mut places = BTreeMap::new();
        for &(id, size) in sizes {
            if next.x + size.width + GAP > side {
                next =
                    Place { x: GAP, y: next.y + std::mem::take(&mut shelf_height) + GAP, ..next };
            }
            if next.y + size.height + GAP > side {
                next = Place { page: next.page + 1, x: GAP, y: GAP };
            }
            places.insert(id, next);
            next.x += size.width + GAP;
            shelf_height = shelf_height.max(size.height);
        }
        Self { side, pages: next.page + 1, places }
    }

    fn page(&self, index: usize, pictures: &BTreeMap<GlyphId, Glyph>) -> RgbaImage {
        let mut page = RgbaImage::from_pixel(self.side, self.side, Rgba([255, 255, 255, 0]));
        for (id, place) in self.places.iter().filter(|(_, place)| place.page == index) {
            let Glyph { size, data, .. } = &pictures[id];
            for (n, &pixel) in (0..).zip(data.as_chunks().0) {
                page.put_pixel(place.x + n % size.width, place.y + n / size.width, Rgba(pixel));
            }
        }
        page
    }
}

fn descriptor(
    font: &Font,
    atlas: &Atlas,
    pictures: &BTreeMap<GlyphId, Glyph>,
    pages: &[(String, Vec<u8>)],
) -> String {
    let face = font.name.replace(|c: char| c == '"' || c.is_control(), "'");
    let (height, base, side) = (font.line.height, font.line.ascent, atlas.side);
    // Declaring RGB as "one" makes every reader, ours included, take the pixels as they are.
    let mut text = format!(
        "info face=\"{face}\" size={height} bold=0 italic=0 charset=\"\" unicode=1 stretchH=100 \
         smooth=1 aa=1 padding=0,0,0,0 spacing={GAP},{GAP} outline=0\n\
         common lineHeight={height} base={base} scaleW={side} scaleH={side} pages={} packed=0 \
         alphaChnl=0 redChnl=4 greenChnl=4 blueChnl=4\n",
        pages.len()
    );
    for (id, (file, _)) in pages.iter().enumerate() {
        text += &format!("page id={id} file=\"{file}\"\n");
    }
    text += &format!("chars count={}\n", font.codes.len() + font.missing.iter().len());
    let codes = font.codes.iter().map(|(code, id)| (i64::from(code.0), id));
    for (code, id) in font.missing.iter().map(|id| (-1, id)).chain(codes) {
        let Glyph { size: Size { width, height }, left, top, advance64, block, .. } = pictures[id];
        let Place { page, x, y } = atlas.places.get(id).copied().unwrap_or_default();
        let (yoffset, xadvance) = (base - top, (advance64 + 32) >> 6);
        text += &format!(
            "char id={code} x={x} y={y} width={width} height={height} xoffset={left} \
             yoffset={yoffset} xadvance={xadvance} page={page} chnl=15"
        );
        // Other readers skip keys that they do not know.
        if font.format == Format::Libpfont && font.blocks.len() > 1 {
            text += &format!(" pfblock={block}");
        }
        text += &match font.blocks[block].scale {
            [1.0, 1.0] => "\n".to_owned(),
            [x, y] => format!(" xscale={x} yscale={y}\n"),
        };
    }
    text += &format!("kernings count={}\n", font.kerning.len());
    for ((first, second), amount) in &font.kerning {
        text += &format!(
            "kerning first={} second={} amount={}\n",
            first.0,
            second.0,
            amount.round() as i32
        );
    }
    text
}
