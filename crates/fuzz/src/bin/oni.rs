//! Oni instance files. A PS2 `.dat` gets the pixels of the sample font.

#![no_main]

use fuzz::fonts::{open, put, seed};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    put("ps2.dat", data);
    open("ps2.dat", seed(data));
});
