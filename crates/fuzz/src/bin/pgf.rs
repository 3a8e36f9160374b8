//! PSP PGF files.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if data.get(4..8) == Some(b"PGF0") {
        fuzz::fonts::from_bytes(data);
    }
});
