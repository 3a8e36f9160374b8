//! The front end, set-up and display, against values worked out without them.

mod antialiasing;
mod display;
mod front_end;
mod memory;
mod setup;
mod unusual;
mod walks;

use gs::reg::{Prim, PrimKind, Scissor};
use gs::{
    Backend, BackendError, Command, DrawState, Gs, Memory, Packet, Path, Profile, Rect, Vertex,
};
use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Keeps each primitive, and carries out uploads alone.
#[derive(Default)]
struct Recorder {
    primitives: Vec<(DrawState, Vec<Vertex>)>,
    memory: Memory,
}

impl Backend for Recorder {
    fn load(&mut self, memory: &Memory) {
        self.memory.clone_from(memory);
    }

    fn execute(&mut self, command: &Command<'_>) {
        match command {
            Command::Draw(draw) => {
                self.primitives.extend(draw.primitives().map(|each| (*draw.state, each.to_vec())));
            }
            Command::Upload(upload) => {
                for ((x, y), value) in upload.pixels() {
                    self.memory.write(upload.buffer.locate(x, y), value);
                }
            }
            _ => {}
        }
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        Ok(&self.memory)
    }
}

fn send(profile: Profile, packet: &Packet) -> Gs<Recorder> {
    let mut gs = Gs::with_profile(Recorder::default(), profile);
    gs.transfer(Path::Three, packet.as_bytes()).unwrap();
    gs
}

/// A packet that opens the scissor wide and starts a primitive.
fn begin(prim: Prim) -> Packet {
    let mut packet = Packet::new();
    packet.set(Scissor::around(Rect::new(0, 0, 2048, 2048))).set(prim);
    packet
}

fn prim(kind: PrimKind) -> Prim {
    Prim(0).with_kind(kind)
}
