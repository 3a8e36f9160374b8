//! The general registers. Each holds its raw bits, so any value round-trips.
//!
//! ```
//! use gs::reg::Tex0;
//! use gs::{Block, Psm};
//!
//! let tex0 = Tex0::default().with_tbp0(Block(0x2F04)).with_psm(Psm::T4);
//! assert_eq!(tex0.0, 0x0140_2F04);
//! ```

mod address;
pub(crate) mod field;
mod file;
mod pixel;
mod table;
mod texture;
mod transfer;
mod vertex;

pub use address::Address;
pub use file::{ContextRegisters, Registers};
pub use pixel::*;
pub use table::{Field, Values};
pub use texture::*;
pub use transfer::*;
pub use vertex::*;

/// A register that a [`Packet`](crate::Packet) can write.
pub trait Register: Copy {
    /// Its address. A register that the contexts share has the same one in both.
    fn address(context: Context) -> Address;
    /// Its 64 bits.
    fn bits(self) -> u64;
}

/// The name and place of one field of a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FieldInfo {
    /// The hardware's name, such as `TBP0`.
    pub name: &'static str,
    /// The lowest bit.
    pub low: u32,
    /// The number of bits.
    pub width: u32,
}

impl FieldInfo {
    /// This field's bits of a register's value.
    pub const fn read(self, register: u64) -> u64 {
        register >> self.low & u64::MAX >> (64 - self.width)
    }
}

field::choices! {
    /// One of the two sets of drawing registers.
    Context {
        /// The registers whose names end in `_1`.
        One,
        /// The registers whose names end in `_2`.
        Two,
    }
}
