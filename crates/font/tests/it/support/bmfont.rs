//! Writes a BMFont's descriptor in each syntax, and its pages.

use files::{Rgba, RgbaImage};

use super::{Bytes, Ink};

const BASE: i32 = 19;
const PAGE_WIDTH: usize = 256;
const KEYS: [&str; 10] =
    ["id", "x", "y", "width", "height", "xoffset", "yoffset", "xadvance", "page", "chnl"];

#[derive(Clone)]
pub(crate) struct BmFont {
    pub inks: Vec<Ink>,
    /// The values of [`KEYS`] for each ink.
    pub chars: Vec<[i64; 10]>,
    pub pages: Vec<String>,
    pub outline: i64,
    /// The fields for alpha, red, green and blue.
    pub channels: [i64; 4],
    pub kerning: Vec<[i64; 3]>,
}

impl BmFont {
    /// Deals `inks` out over `pages`, in cells of 32 pixels. Code `u32::MAX` is written as -1.
    pub(crate) fn new(inks: &[Ink], pages: &[&str]) -> Self {
        let chars = inks.iter().enumerate().map(|(n, ink)| {
            let (page, x) = (n % pages.len(), n / pages.len() * 32);
            let [x, y, width, height, page] =
                [x % PAGE_WIDTH, x / PAGE_WIDTH * 32, ink.width, ink.height, page]
                    .map(|it| it as i32);
            [
                ink.code as i32,
                x,
                y,
                width,
                height,
                ink.left,
                BASE - ink.top,
                ink.advance64 / 64,
                page,
                15,
            ]
            .map(i64::from)
        });
        let (chars, pages) = (chars.collect(), pages.iter().map(|&page| page.to_owned()).collect());
        Self {
            inks: inks.to_vec(),
            chars,
            pages,
            outline: 0,
            channels: [0, 4, 4, 4],
            kerning: Vec::new(),
        }
    }

    /// A page on which `paint(ink, index)` gives each glyph's pixels.
    pub(crate) fn page(
        &self,
        page: i64,
        ground: [u8; 4],
        paint: impl Fn(&Ink, usize) -> [u8; 4],
    ) -> RgbaImage {
        let height = self.chars.iter().map(|record| record[2] as u32 + 32).max().unwrap();
        let mut picture = RgbaImage::from_pixel(PAGE_WIDTH as u32, height, Rgba(ground));
        for (ink, record) in
            self.inks.iter().zip(&self.chars).filter(|(_, record)| record[8] == page)
        {
            for n in 0..ink.coverage.len() {
                let (x, y) =
                    (record[1] as usize + n % ink.width, record[2] as usize + n / ink.width);
                picture.put_pixel(x as u32, y as u32, Rgba(paint(ink, n)));
            }
        }
        picture
    }

    /// A PNG page of white glyphs in alpha.
    pub(crate) fn png(&self, page: i64) -> Vec<u8> {
        files::encode_png(&self.page(page, [0; 4], |ink, n| [255, 255, 255, ink.coverage[n]]))
    }

    /// Each record's tag and its `key`, `value` pairs.
    fn records(&self) -> Vec<(&str, Vec<(&str, String)>)> {
        fn numbers<'a>(keys: &[&'a str], values: &[i64]) -> Vec<(&'a str, String)> {
            keys.iter().zip(values).map(|(&key, value)| (key, value.to_string())).collect()
        }
        let info = [
            vec![("face", "\"Sample\"".to_owned())],
            numbers(&["size", "outline"], &[-20, self.outline]),
        ];
        let common = [
            numbers(&["lineHeight", "base", "pages"], &[26, BASE.into(), self.pages.len() as i64]),
            numbers(&["alphaChnl", "redChnl", "greenChnl", "blueChnl"], &self.channels),
        ];
        let mut records = vec![("info", info.concat()), ("common", common.concat())];
        let pages = self.pages.iter().enumerate();
        records.extend(pages.map(|(id, file)| {
            ("page", vec![("id", id.to_string()), ("file", format!("\"{file}\""))])
        }));
        records.extend(self.chars.iter().map(|record| ("char", numbers(&KEYS, record))));
        records.extend(
            self.kerning
                .iter()
                .map(|pair| ("kerning", numbers(&["first", "second", "amount"], pair))),
        );
        records
    }

    /// The records whose tags `keep` accepts, each with its pairs spelt by `pair` and joined.
    fn spell(
        &self,
        keep: impl Fn(&str) -> bool,
        pair: fn(&str, &str) -> String,
        join: &str,
    ) -> Vec<(&str, String)> {
        let records = self.records().into_iter().filter(|(tag, _)| keep(tag));
        let pairs = |pairs: Vec<(&str, String)>| {
            pairs.iter().map(|(key, value)| pair(key, value)).collect::<Vec<_>>().join(join)
        };
        records.map(|(tag, values)| (tag, pairs(values))).collect()
    }

    pub(crate) fn text(&self) -> String {
        let lines = self.spell(|_| true, |key, value| format!("{key}={value}"), " ");
        lines.iter().map(|(tag, pairs)| format!("{tag} {pairs}\n")).collect()
    }

    pub(crate) fn xml(&self) -> String {
        let lines = self.spell(
            |_| true,
            |key, value| format!("{key}=\"{}\"", value.trim_matches('"')),
            " ",
        );
        let lines: String =
            lines.iter().map(|(tag, pairs)| format!("  <{tag} {pairs}/>\n")).collect();
        format!("<?xml version=\"1.0\"?>\n<font>\n{lines}</font>\n")
    }

    pub(crate) fn json(&self) -> String {
        let objects = |wanted: &str| {
            let records =
                self.spell(|tag| tag == wanted, |key, value| format!("\"{key}\": {value}"), ", ");
            records.iter().map(|(_, pairs)| format!("{{{pairs}}}")).collect::<Vec<_>>().join(",\n")
        };
        let [info, common, chars, kernings] = ["info", "common", "char", "kerning"].map(objects);
        let pages = &self.pages;
        format!(
            "{{\"info\": {info},\n\"common\": {common},\n\"pages\": {pages:?},\n\"chars\": [\n{chars}],\n\"kernings\": [\n{kernings}]}}\n"
        )
    }

    pub(crate) fn binary(&self, version: u8) -> Vec<u8> {
        let [mut info, mut common, mut pages, mut chars, mut kerning]: [Vec<u8>; 5] =
            Default::default();
        let code_bytes = if version == 3 { 4 } else { 2 };
        info.add(2, &[-20]);
        info.resize(13, 0);
        info.extend((version > 1).then_some(self.outline as u8).iter().chain(b"Sample\0"));
        common.add(2, &[26, BASE.into(), 256, 256, self.pages.len() as i64]);
        common.push(0);
        common.add(1, if version == 3 { &self.channels } else { &[] });
        self.pages.iter().for_each(|name| pages.extend(name.bytes().chain([0])));
        for record in &self.chars {
            chars.add(code_bytes, &record[..1]);
            chars.add(2, &record[1..8]);
            chars.add(1, &record[8..]);
        }
        for pair in &self.kerning {
            kerning.add(code_bytes, &pair[..2]);
            kerning.add(2, &pair[2..]);
        }
        let mut file = vec![b'B', b'M', b'F', version];
        for (kind, block) in (1..).zip([info, common, pages, chars, kerning]) {
            file.push(kind);
            file.add(4, &[block.len() as i64 + if version == 3 { 0 } else { 4 }]);
            file.extend(block);
        }
        file
    }
}

/// A DDS file. `format` holds the pixel format's flags, FourCC, bits and four masks.
pub(crate) fn dds(width: u32, height: u32, format: [i64; 7], pixels: &[u8]) -> Vec<u8> {
    let mut file = b"DDS ".to_vec();
    file.add(4, &[124, 0x1007, height.into(), width.into()]);
    file.resize(0x4C, 0);
    file.add(4, &[32]);
    file.add(4, &format);
    file.resize(128, 0);
    file.extend(pixels);
    file
}
