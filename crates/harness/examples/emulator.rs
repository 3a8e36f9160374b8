//! An emulator written in Rust, with the suite and its diagnosis as one of its own tests.
//!
//! `cargo run -p glyphsynth-harness --example emulator` prints the diagnosis of a bug.

use gs::{Backend, Gs, Memory, Path, Psm};
use gs_soft::{Plain, Stages};
use harness::check::{Check, Emulator, Error};

/// Your GS goes here. This one borrows the model, and can get one stage of it wrong.
#[derive(Clone, Copy)]
struct MyGs {
    depth_wraps: bool,
}

impl Stages for MyGs {
    fn depth(&self, psm: Psm, z: u32) -> u32 {
        if self.depth_wraps { z & psm.max_value() } else { z.min(psm.max_value()) }
    }
}

impl Emulator for MyGs {
    fn run(&mut self, memory: &Memory, packet: &[u8]) -> Memory {
        let mut gs = Gs::new(Plain::with_stages(*self));
        gs.backend().load(memory);
        gs.transfer(Path::Three, packet).expect("the suite's packets are small");
        gs.into_backend().into_memory()
    }
}

fn main() -> Result<(), Error> {
    println!("{}", Check::suite().emulator(&mut MyGs { depth_wraps: true })?);
    Ok(())
}

#[test]
fn the_gs_passes_the_suite() -> Result<(), Error> {
    Check::suite().emulator(&mut MyGs { depth_wraps: false })?.assert_passed();
    Ok(())
}

#[test]
fn its_bug_is_named() -> Result<(), Error> {
    let report = Check::suite().emulator(&mut MyGs { depth_wraps: true })?;
    assert_eq!(report.findings()[0].name(), "depth-range", "{report}");
    Ok(())
}
