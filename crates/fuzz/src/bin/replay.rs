//! GS dumps, read and played as far as the displayed picture.

#![no_main]

use fuzz::gs::{BLANK_MEMORY, MEMORY_BYTES, Rationed, expand};
use gs::Profile;
use gs_dump::{Player, Reader};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Ok((start, records)) = Reader::new(expand(data, BLANK_MEMORY, MEMORY_BYTES)) else {
        return;
    };
    let mut player = Player::new(Rationed::new(gs_soft::Soft::new()), Profile::Ideal, &start);
    for record in records.take(1000).map_while(Result::ok) {
        if player.play(&record).is_err() {
            break;
        }
    }
    drop((player.picture().unwrap(), player.warnings()));
});
