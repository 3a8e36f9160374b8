//! The least that an emulator needs for `{elf}`: it runs a program, and prints its serial output.
//! Given a second file, it saves the screen there instead.
//!
//! ```text
//! glyphsynth check --emulator 'elf_player {elf}'
//! glyphsynth check --emulator 'elf_player {elf} {png}'
//! ```

use std::error::Error;
use std::io::{self, Write};
use std::{env, fs};

use gs::Gs;
use ps2_elf::Machine;

fn main() -> Result<(), Box<dyn Error + Send + Sync>> {
    let mut arguments = env::args_os().skip(1);
    let program = fs::read(arguments.next().ok_or("usage: elf_player PROGRAM [SCREENSHOT]")?)?;
    let mut machine = Machine::load(&program, Gs::new(gs_soft::Soft::new()))?;
    machine.run()?;
    let Some(path) = arguments.next() else {
        return Ok(io::stdout().write_all(machine.serial())?);
    };
    let screen = machine.display().picture(machine.graphics().memory()?);
    Ok(judge::write_png(path, &screen.ok_or("nothing is displayed")?)?)
}
