//! A list of known failures, in any encoding.

#![no_main]

use fuzz::fonts::put;
use harness::check::Check;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Err(error) = Check::suite().expect_failures(put("known.txt", data)) {
        assert!(error.to_string().contains("known.txt"), "{error}");
    }
});
