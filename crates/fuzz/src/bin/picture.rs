//! An emulator's screenshot: PPM, TGA, BMP or PNG.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Ok(picture) = files::decode_picture(data) {
        assert_eq!(picture.len() as u32, 4 * picture.width() * picture.height());
    }
});
