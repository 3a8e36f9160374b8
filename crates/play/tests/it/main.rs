//! The ways into an emulator, and the ways out.

#[cfg(unix)]
mod commands;
mod folders;
mod packets;
mod screenshots;
mod shells;

use std::fs;
use std::path::Path;
use std::sync::atomic::AtomicBool;

use gs::{Gs, Picture};
use play::{Content, NoPicture, Piece, Player};
use ps2_elf::Machine;
use suite::Case;

fn case(name: &str) -> &'static Case {
    Case::named(name).unwrap()
}

/// A scene of the suite, under any name.
fn piece<'a>(name: &'a str, case: &'static Case) -> Piece<'a> {
    Piece::new(name, Content::Program(case.program(), suite::unused_memory()))
}

fn play(player: &impl Player, piece: &Piece<'_>) -> Result<Picture, NoPicture> {
    player.play(piece, &AtomicBool::new(false)).unwrap()
}

/// What a program prints on the test machine.
fn serial(elf: &[u8]) -> Vec<u8> {
    let mut machine = Machine::load(elf, Gs::new(gs_soft::Soft::new())).unwrap();
    machine.run().unwrap();
    machine.serial().to_vec()
}

fn save(path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
    fs::create_dir_all(path.as_ref().parent().unwrap()).unwrap();
    fs::write(path, bytes).unwrap();
}
