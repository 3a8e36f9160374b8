//! The serial log of a PS2 program. Where it is cut into parts must make no difference.

#![no_main]

use fuzz::log::{sign, with_scene};
use ps2_elf::Log;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (bytes, mut in_parts) = (sign(data), Log::default());
    bytes.chunks(1 + data.len() % 97).for_each(|part| in_parts.feed(part));
    let picture =
        |log: &Log| with_scene(|scene| log.picture(&scene).map_err(|why| why.to_string()));
    assert!(picture(&Log::parse(&bytes)) == picture(&in_parts));
});
