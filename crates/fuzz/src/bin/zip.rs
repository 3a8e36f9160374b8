//! What dumps come in: zip, xz, zstd and gzip.

#![no_main]

use std::io::{self, Read};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let read =
        gs_dump::unpack(data).and_then(|dump| io::copy(&mut dump.take(1 << 16), &mut io::sink()));
    if let Err(error) = read {
        let message = error.to_string();
        assert!(!message.contains(|c: char| c.is_control() && c != '\n'), "{message:?}");
    }
});
