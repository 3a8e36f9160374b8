//! A software model of the PlayStation 2's Graphics Synthesizer.
//!
//! [`Plain`] is the definition: it takes one pixel at a time, can tell that pixel's story, and
//! lets any of its [`Stages`] be replaced. [`Soft`] gives the same bits, much faster.
//!
//! ```
//! use gs::reg::{Frame, Prim, PrimKind, Rgbaq, Scissor, Xyz};
//! use gs::{BufferWidth, Gs, Packet, Path, Rect, Rgba};
//!
//! let frame = Frame::default().with_fbw(BufferWidth(1));
//! let orange = Rgba::new(255, 128, 0, 0x80);
//! let mut packet = Packet::new();
//! packet.set(frame).set(Scissor::around(Rect::new(0, 0, 64, 32)));
//! packet.set(Prim::default().with_kind(PrimKind::Sprite)).set(Rgbaq::new(orange, 1.0));
//! packet.set(Xyz::at(0, 0)).set(Xyz::at(8 * 16, 8 * 16));
//!
//! let mut gs = Gs::new(gs_soft::Soft::new());
//! gs.transfer(Path::Three, packet.as_bytes())?;
//! assert_eq!(gs.memory()?.colour(frame.buffer(), 7, 7), orange);
//! # Ok::<(), gs::BackendError>(())
//! ```

mod fast;
mod plain;

pub use fast::Soft;
pub use plain::{Axis, Clut, Hardware, Levels, Plain, Stages, Step, Texel, copy_batches};
