//! Pictures in (PNG, BMP, TGA, PPM) and out (PNG).

use std::io::Cursor;
use std::path::Path;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{DynamicImage, ExtendedColorType, ImageDecoder, ImageEncoder, ImageError};
use image::{ImageFormat, ImageReader, RgbaImage};

use crate::{Error, MIB};

const MAX_FILE: u64 = 320 * MIB;
const MAX_SIDE: u32 = 16384;
const MAX_PIXELS: u64 = 8192 * 8192;

/// Why bytes are not a picture that can be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PictureError {
    /// The bytes start as no known picture does.
    #[error("is not a PNG, BMP, TGA or PPM picture")]
    Unknown,
    /// A picture, but of a kind that is not read.
    #[error("is a {0} picture; save it as PNG or BMP")]
    Unsupported(String),
    /// A picture of a kind that changes pixels.
    #[error("is a {0} picture, a lossy format that changes pixels; save it as PNG or BMP")]
    Lossy(String),
    /// Its width and height are past the limit.
    #[error("is {0}x{1} pixels; the limit is {MAX_SIDE} a side and {MAX_PIXELS} in all")]
    TooLarge(u32, u32),
    /// The format's name and the decoder's complaint.
    #[error("is a damaged or cut-off {0} picture: {1}")]
    Damaged(String, String),
}

/// Reads a picture file and decodes it as [`decode_picture`] does.
pub fn read_picture(path: impl AsRef<Path>) -> Result<RgbaImage, Error> {
    decode_picture(&crate::read(&path, MAX_FILE)?).map_err(|error| Error::new(path, error))
}

/// Decodes a PNG of any colour type and depth, a BMP, a TGA or a PPM, recognised by content.
pub fn decode_picture(bytes: &[u8]) -> Result<RgbaImage, PictureError> {
    let format = format_of(bytes)?;
    let damaged = |error: ImageError| PictureError::Damaged(name(format), error.to_string());
    let decoder =
        ImageReader::with_format(Cursor::new(bytes), format).into_decoder().map_err(damaged)?;
    let (width, height) = decoder.dimensions();
    if width.max(height) > MAX_SIDE || u64::from(width) * u64::from(height) > MAX_PIXELS {
        return Err(PictureError::TooLarge(width, height));
    }
    let picture = DynamicImage::from_decoder(decoder).map_err(damaged)?;
    let colour = picture.color();
    if colour.bytes_per_pixel() == colour.channel_count() {
        return Ok(picture.into_rgba8());
    }
    // Writers widen 8 bits by repeating them or by shifting. The top byte undoes both.
    let wide = picture.into_rgba16();
    let top_bytes = wide.iter().map(|&sample| (sample >> 8) as u8).collect();
    RgbaImage::from_raw(width, height, top_bytes).ok_or(PictureError::Unknown)
}

fn format_of(bytes: &[u8]) -> Result<ImageFormat, PictureError> {
    // TGA has no signature, so its header must make sense: a colour map flag, a type and a depth.
    let is_tga = matches!(bytes.get(1..3), Some([0 | 1, 1..=3 | 9..=11]))
        && matches!(bytes.get(16), Some(8 | 15 | 16 | 24 | 32));
    match image::guess_format(bytes) {
        Ok(format @ (ImageFormat::Png | ImageFormat::Bmp | ImageFormat::Pnm)) => Ok(format),
        _ if is_tga => Ok(ImageFormat::Tga),
        Ok(ImageFormat::WebP) if bytes.get(12..16) == Some(b"VP8L") => {
            Err(PictureError::Unsupported(name(ImageFormat::WebP)))
        }
        Ok(
            lossy @ (ImageFormat::Jpeg | ImageFormat::WebP | ImageFormat::Avif | ImageFormat::Gif),
        ) => Err(PictureError::Lossy(name(lossy))),
        Ok(other) => Err(PictureError::Unsupported(name(other))),
        Err(_) => Err(PictureError::Unknown),
    }
}

fn name(format: ImageFormat) -> String {
    format!("{format:?}").to_uppercase()
}

/// Replaces a file with the PNG that [`encode_png`] makes.
pub fn write_png(path: impl AsRef<Path>, picture: &RgbaImage) -> Result<(), Error> {
    crate::write(path, encode_png(picture))
}

/// Encodes a PNG, favouring speed over size. An opaque picture is stored without alpha.
///
/// PNG cannot hold a picture with no pixels, so that becomes one clear pixel.
pub fn encode_png(picture: &RgbaImage) -> Vec<u8> {
    let (width, height) = picture.dimensions();
    if width == 0 || height == 0 {
        return encode_png(&RgbaImage::new(1, 1));
    }
    let pixels = &picture.as_chunks::<4>().0[..width as usize * height as usize];
    let mut png = Vec::new();
    let encoder = PngEncoder::new_with_quality(&mut png, CompressionType::Fast, FilterType::Up);
    if pixels.iter().all(|pixel| pixel[3] == u8::MAX) {
        let rgb: Vec<_> = pixels.iter().map(|&[r, g, b, _]| [r, g, b]).collect();
        encoder.write_image(rgb.as_flattened(), width, height, ExtendedColorType::Rgb8)
    } else {
        encoder.write_image(pixels.as_flattened(), width, height, ExtendedColorType::Rgba8)
    }
    .expect("writing to memory cannot fail");
    png
}
