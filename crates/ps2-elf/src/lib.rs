//! Scenes as PlayStation 2 programs, written without a toolchain.
//!
//! A program sends each [`Scene`]'s packets by DMA, displays the frame, reads it back, and prints
//! it on the serial port. [`Log`] finds the pictures again in whatever an emulator printed, and
//! [`Machine`] is just enough of a PS2 to test both.
//!
//! ```
//! use gs::display::Privileged;
//! use gs::{Block, Buffer, BufferWidth, Gs, Packet, Psm, Rect};
//! use ps2_elf::{Log, Machine, Purpose, Scene};
//!
//! let frame = Buffer::new(Block(0), BufferWidth(1), Psm::Ct32);
//! let mut packet = Packet::new();
//! packet.upload(frame, Rect::new(0, 0, 1, 1), &[255, 0, 0, 0x80]);
//! let scene = Scene::new("dot", packet.as_bytes(), Privileged::showing(frame, 64, 32));
//! let elf = ps2_elf::write(&[scene], Purpose::Print)?;
//!
//! let mut machine = Machine::load(&elf, Gs::new(gs_soft::Soft::new()))?;
//! machine.run()?;
//! assert_eq!(Log::parse(machine.serial()).picture(&scene)?.pixel(0, 0).r, 255);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Module | Its job |
//! |---|---|
//! | `program`, `transfer` | What a program does, as a script of stores, waits and kernel calls |
//! | `script`, `routines`, `printing` | That script as data, and the machine code that walks it |
//! | `mips`, `elf`, `ee` | Instructions, the file, and the Emotion Engine's addresses |
//! | `card` | The test picture that tells a broken read-back from a drawing fault |
//! | `line`, `log` | What is printed, and reading it again |

mod card;
mod ee;
mod elf;
mod line;
mod log;
mod machine;
mod mips;
mod printing;
mod program;
mod routines;
mod scene;
mod script;
mod transfer;

pub use elf::looks_like_elf;
pub use log::{Log, Missing};
pub use machine::{Graphics, Machine, Trap};
pub use program::{Error, Purpose, write};
pub use scene::Scene;
