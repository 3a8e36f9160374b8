//! Pictures to and from files.

use std::path::Path;

use files::RgbaImage;
use gs::Picture;

/// Reads a PNG of any colour type and depth, a BMP or a TGA.
pub fn read_picture(path: impl AsRef<Path>) -> Result<Picture, files::Error> {
    let image = files::read_picture(path)?;
    Ok(Picture::from_bytes(image.width(), image.height(), &image).expect("four bytes a pixel"))
}

/// Replaces a file with a PNG of `picture`.
pub fn write_png(path: impl AsRef<Path>, picture: &Picture) -> Result<(), files::Error> {
    files::write(path, encode_png(picture))
}

/// A PNG of `picture`. An opaque one is stored without alpha.
pub fn encode_png(picture: &Picture) -> Vec<u8> {
    let image = RgbaImage::from_raw(picture.width(), picture.height(), picture.bytes().to_vec());
    files::encode_png(&image.expect("four bytes a pixel"))
}
