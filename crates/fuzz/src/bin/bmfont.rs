//! BMFont descriptors in every syntax, and DDS pages.

#![no_main]

use fuzz::fonts::{open, put, seed};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if data.starts_with(b"DDS ") {
        put("fuzzed.dds", data);
        put(
            "fuzzed.fnt",
            b"common lineHeight=4 base=3\npage id=0 file=fuzzed.dds\n\
            char id=65 x=0 y=0 width=4 height=4 xoffset=0 yoffset=0 xadvance=4",
        );
    } else {
        put("fuzzed.fnt", data);
    }
    open("fuzzed.fnt", seed(data));
});
