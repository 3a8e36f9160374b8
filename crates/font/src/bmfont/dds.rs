//! DirectDraw Surface pages: plain pixels of any channel masks, and DXT1, DXT3 and DXT5.
//!
//! The generator's 8-bit pages declare only an alpha mask, which picture libraries refuse.

use files::{Rgba, RgbaImage};

use crate::error::Result;
use crate::limits;
use crate::reader::Reader;

const HEADER_BYTES: usize = 128;
/// Pixel format flags.
const HAS_ALPHA: u32 = 0x1 | 0x2;
const FOUR_CC: u32 = 0x4;

type Pixel = [u8; 4];
/// Expands the bytes of 4 by 4 pixels.
type DecodeBlock = fn(&[u8]) -> [Pixel; 16];

pub(super) fn recognises(data: &[u8]) -> bool {
    data.starts_with(b"DDS ")
}

/// The largest mipmap level. A picture of one channel comes out grey and opaque.
pub(super) fn decode(data: &[u8]) -> Result<RgbaImage> {
    let at = |offset| Reader::at(data, offset);
    at(0).bytes("DDS header", HEADER_BYTES)?;
    let height = at(0x0C).u32("height")?.within(1..=limits::PAGE_SIDE)?;
    let width =
        at(0x10).u32("width")?.within(1..=limits::PAGE_SIDE.min(limits::PAGE_AREA / height))?;
    let flags = at(0x50).u32("pixel format flags")?.value;
    if flags & FOUR_CC == 0 {
        return plain(data, flags, width, height);
    }
    let format = at(0x54).array("compression")?;
    let (bytes, block): (usize, DecodeBlock) = match &format.value {
        b"DXT1" => (8, |block| colours(block, true)),
        b"DXT3" => (16, dxt3),
        b"DXT5" => (16, dxt5),
        other => {
            let name = other.escape_ascii();
            return Err(format.error(format!("is {name}; only DXT1, DXT3 and DXT5 are read")));
        }
    };
    let across = width.div_ceil(4);
    let blocks = at(HEADER_BYTES).bytes("pixels", across * height.div_ceil(4) * bytes)?.value;
    let mut picture = RgbaImage::new(width as u32, height as u32);
    for (index, pixels) in blocks.chunks(bytes).map(block).enumerate() {
        for (place, pixel) in pixels.into_iter().enumerate() {
            let (x, y) = (index % across * 4 + place % 4, index / across * 4 + place / 4);
            if let Some(target) = picture.get_pixel_mut_checked(x as u32, y as u32) {
                *target = Rgba(pixel);
            }
        }
    }
    Ok(picture)
}

fn plain(data: &[u8], flags: u32, width: usize, height: usize) -> Result<RgbaImage> {
    let mut r = Reader::at(data, 0x58);
    let bits = r.u32("bits per pixel")?;
    if ![8, 16, 24, 32].contains(&bits.value) {
        return Err(bits.error(format!("is {}, but must be 8, 16, 24 or 32", bits.value)));
    }
    let mut mask = || r.u32("channel mask").map(|mask| mask.value);
    let [red, green, blue, alpha] = [mask()?, mask()?, mask()?, mask()?];
    let masks = match [red, green, blue, if flags & HAS_ALPHA == 0 { 0 } else { alpha }] {
        _ if bits.value == 8 && (green == 0 || green == red) && (red == 0 || red == 0xFF) => {
            [0xFF, 0xFF, 0xFF, 0]
        }
        [grey, 0, 0, alpha] => [grey, grey, grey, alpha],
        masks => masks,
    };
    let bytes = bits.value as usize / 8;
    let pixels = Reader::at(data, HEADER_BYTES).bytes("pixels", width * height * bytes)?.value;
    let mut picture = RgbaImage::new(width as u32, height as u32);
    for (target, stored) in picture.pixels_mut().zip(pixels.chunks(bytes)) {
        let stored = little_endian(stored) as u32;
        *target = Rgba(masks.map(|mask| channel(stored, mask)));
    }
    Ok(picture)
}

fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |value, &byte| value << 8 | u64::from(byte))
}

/// The masked bits, widened to 8. A channel that is not there is full.
fn channel(stored: u32, mask: u32) -> u8 {
    (u64::from(stored & mask) * 255).checked_div(mask.into()).unwrap_or(255) as u8
}

/// Two RGB565 colours, then two bits a pixel that pick one or a mix. In DXT1, colours in rising
/// order mean that the fourth choice is clear.
fn colours(block: &[u8], may_be_clear: bool) -> [Pixel; 16] {
    let [first, second] = [&block[0..2], &block[2..4]].map(little_endian);
    let [a, b] = [first, second].map(|rgb| {
        let (r, g, b) = (rgb >> 11, rgb >> 5 & 63, rgb & 31);
        [r << 3 | r >> 2, g << 2 | g >> 4, b << 3 | b >> 2, 255]
    });
    let mix = |of_a: u64, of_b: u64| {
        [0, 1, 2, 3].map(|c| ((a[c] * of_a + b[c] * of_b) / (of_a + of_b)) as u8)
    };
    let choices = if first > second || !may_be_clear {
        [mix(1, 0), mix(0, 1), mix(2, 1), mix(1, 2)]
    } else {
        [mix(1, 0), mix(0, 1), mix(1, 1), [0; 4]]
    };
    let picks = little_endian(&block[4..8]);
    std::array::from_fn(|place| choices[(picks >> (2 * place) & 3) as usize])
}

fn with_alpha(block: &[u8], alpha: impl Fn(usize) -> u64) -> [Pixel; 16] {
    let mut pixels = colours(&block[8..], false);
    (0..16).for_each(|place| pixels[place][3] = alpha(place) as u8);
    pixels
}

/// Four bits of alpha a pixel.
fn dxt3(block: &[u8]) -> [Pixel; 16] {
    let alphas = little_endian(&block[..8]);
    with_alpha(block, |place| (alphas >> (4 * place) & 15) * 17)
}

/// Two alphas, then three bits a pixel that pick one or a step between them.
fn dxt5(block: &[u8]) -> [Pixel; 16] {
    let (a, b, picks) = (u64::from(block[0]), u64::from(block[1]), little_endian(&block[2..8]));
    with_alpha(block, |place| match picks >> (3 * place) & 7 {
        0 => a,
        1 => b,
        pick if a > b => ((8 - pick) * a + (pick - 1) * b) / 7,
        6 => 0,
        7 => 255,
        pick => ((6 - pick) * a + (pick - 1) * b) / 5,
    })
}
