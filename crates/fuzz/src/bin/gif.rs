//! GIF data through the front end. The fast path must leave the same memory as the plain one.

#![no_main]

use fuzz::gs::Rationed;
use gs::{Backend, Gs, Path, Profile};

/// The first byte picks the profile, the path, and where the data is cut in two.
fn play<B: Backend>(backend: B, choice: u8, data: &[u8]) -> Gs<Rationed<B>> {
    let profile = if choice & 1 == 0 { Profile::Ideal } else { Profile::Console };
    let path = [Path::One, Path::Two, Path::Three, Path::Three][usize::from(choice >> 1 & 3)];
    let mut gs = Gs::with_profile(Rationed::new(backend), profile);
    let (first, second) = data.split_at(data.len().min(16 * usize::from(choice >> 3)));
    for part in [first, second] {
        // Too much work for one packet is a refusal, not a fault.
        let _ = gs.transfer(path, part);
    }
    gs
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, data)) = input.split_first() else { return };
    let mut plain = play(gs_soft::Plain::new(), choice, data);
    let mut fast = play(gs_soft::Soft::new(), choice, data);
    assert!(plain.memory().unwrap() == fast.memory().unwrap(), "the two paths differ");
    drop(fast.download(64));
});
