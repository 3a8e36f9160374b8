//! What is typed as an option: an emulator's command under either system's rules, a crop, a range
//! of frames or characters, and a condition on a register field.

#![no_main]

use harness::inspect::{Condition, Numbers};
use play::shell::Shell;

libfuzzer_sys::fuzz_target!(|text: &str| {
    drop([Shell::Posix, Shell::Windows].map(|shell| shell.split(text)));
    drop((play::parse_crop(text), text.parse::<Condition>(), text.parse::<font::CodeSet>()));
    if let Ok(numbers) = text.parse::<Numbers>() {
        assert_eq!(numbers.to_string().parse(), Ok(numbers));
    }
});
