//! Plain libpfont files, through the reader and the linter.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| fuzz::fonts::from_bytes(data));
