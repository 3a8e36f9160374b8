//! GS dumps without their saved memory, through the reader, the front end and the display's geometry.
//! Nothing here touches 4 MiB, so it runs a hundred times as often as `replay` does.

#![no_main]

use std::cell::RefCell;

use fuzz::gs::{BLANK_REGISTERS, Hollow, REGISTER_BYTES, expand};
use gs::Profile;
use gs::display::Privileged;
use gs_dump::{Player, Reader, Start};

thread_local!(static START: RefCell<Start> = RefCell::default());

fn look_at(display: &Privileged) {
    let (width, height) = display.size().unwrap_or((1, 1));
    assert_eq!(display.frame().is_some(), display.size().is_some());
    std::hint::black_box([display.sources(0, 0), display.sources(width - 1, height - 1)]);
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| START.with_borrow_mut(|start| {
    let input = expand(data, BLANK_REGISTERS, REGISTER_BYTES);
    let Ok(records) = Reader::without_memory(input, start) else { return };
    let mut player = Player::new(Hollow, Profile::Ideal, start);
    look_at(player.privileged());
    for record in records.map_while(Result::ok) {
        if player.play(&record).is_err() {
            break;
        }
    }
    look_at(player.privileged());
    drop((player.warnings(), player.into_gs().into_backend()));
}));
