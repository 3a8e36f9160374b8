use std::io::Cursor;

use files::{PictureError, Rgba, RgbaImage, decode_picture, encode_png};
use image::{DynamicImage, ImageBuffer, ImageFormat};

fn sample(alpha: u8) -> RgbaImage {
    RgbaImage::from_fn(5, 3, |x, y| Rgba([255 - x as u8, y as u8 * 90, 128, alpha]))
}

fn saved(picture: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    picture.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

#[test]
fn every_format_is_recognised_by_content() {
    for picture in [sample(255), sample(9)] {
        assert_eq!(decode_picture(&encode_png(&picture)).unwrap(), picture);
        for format in [ImageFormat::Bmp, ImageFormat::Tga] {
            assert_eq!(decode_picture(&saved(picture.clone(), format)).unwrap(), picture);
        }
    }
}

#[test]
fn sixteen_bits_narrow_exactly_however_they_were_widened() {
    for factor in [256, 257] {
        let samples = sample(255).iter().map(|&byte| u16::from(byte) * factor).collect();
        let wide = ImageBuffer::<Rgba<u16>, Vec<u16>>::from_raw(5, 3, samples).unwrap();
        assert_eq!(decode_picture(&saved(wide, ImageFormat::Png)).unwrap(), sample(255));
    }
}

#[test]
fn bad_pictures_say_what_they_are() {
    let png = encode_png(&sample(255));
    assert!(matches!(decode_picture(&png[..50]), Err(PictureError::Damaged(..))));
    assert_eq!(decode_picture(b""), Err(PictureError::Unknown));
    assert!(decode_picture(b"\xFF\xD8\xFF\xE0").unwrap_err().to_string().contains("JPEG"));
    let mut tga = saved(sample(255), ImageFormat::Tga);
    tga[12..16].fill(0xFF);
    assert_eq!(decode_picture(&tga), Err(PictureError::TooLarge(65535, 65535)));
}
