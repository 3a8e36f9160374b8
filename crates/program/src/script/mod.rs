//! A program taken apart, to be cut down, edited and written out again.
//!
//! A [`Script`] lists every register write, and remembers the form in which each was sent, so an
//! edit changes nothing but what it means to. Its [`steps`](Script::steps) are its primitives,
//! transfers and palette loads. Any choice of them can be [kept](Script::keep) as a script that
//! stands alone, with the writes that it depends on.
//!
//! ```
//! use gs::reg::{Prim, PrimKind, Xyz};
//! use program::script::Script;
//!
//! let mut packet = gs::Packet::new();
//! packet.set(Prim(0).with_kind(PrimKind::Point)).set(Xyz::at(0, 0)).set(Xyz::at(16, 16));
//! let script = Script::decode(packet.as_bytes());
//! assert_eq!(script.encode().as_bytes(), packet.as_bytes());
//!
//! let mut second = gs::Packet::new();
//! second.set(Prim(0).with_kind(PrimKind::Point)).set(Xyz::at(16, 16));
//! assert_eq!(script.keep(|step| step == 1).encode().as_bytes(), second.as_bytes());
//! ```

mod decode;
mod encode;
mod op;
mod rewrite;
mod settings;
mod slice;
mod steps;

pub use decode::Decoder;
pub use op::{Form, Op, Script, Write};
pub use rewrite::Rewrite;
pub use settings::{Settings, Work};
pub use steps::Step;
