//! A complete player of bare packets, in Rust:
//!
//! ```text
//! glyphsynth check --emulator 'gif_player {gif} {vram}'
//! ```

use std::error::Error;
use std::{env, fs};

use gs::{Gs, Path};

fn main() -> Result<(), Box<dyn Error + Send + Sync>> {
    let [_, packets, vram] = &env::args_os().collect::<Vec<_>>()[..] else {
        return Err("usage: gif_player PACKETS VRAM".into());
    };
    // Your GS goes here, with zeroed memory and registers.
    let mut gs = Gs::new(gs_soft::Soft::new());
    gs.transfer(Path::Three, &fs::read(packets)?)?;
    Ok(fs::write(vram, gs.memory()?.bytes())?)
}
