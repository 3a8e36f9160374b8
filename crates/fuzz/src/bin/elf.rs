//! PS2 programs, loaded into the test machine. They are not run, as one may loop for minutes.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    drop(ps2_elf::Machine::load(data, gs::Gs::new(fuzz::gs::Hollow)));
});
