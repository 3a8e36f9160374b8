//! libpfont files in the console's packing.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // A plain file starts with zeros, and has its own target.
    if !data.starts_with(&[0; 4]) {
        fuzz::fonts::from_bytes(data);
    }
});
