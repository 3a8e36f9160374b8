//! The macros that turn a column of bit ranges into a register type.

use crate::{Block, BufferWidth, Page, Psm};

/// A value that a range of a register's bits stands for.
pub(crate) trait Field: Copy {
    /// Reads a field `width` bits wide.
    fn from_bits(bits: u64, width: u32) -> Self;
    /// The bits to store. The caller cuts them to the field's width.
    fn to_bits(self) -> u64;
}

macro_rules! fields {
    ($($ty:ty: |$bits:ident, $width:tt| $from:expr, |$value:ident| $to:expr;)+) => {$(
        impl Field for $ty {
            #[inline]
            fn from_bits($bits: u64, $width: u32) -> Self { $from }
            #[inline]
            fn to_bits(self) -> u64 { let $value = self; $to as u64 }
        }
    )+};
}

fields! {
    bool: |bits, _| bits != 0, |flag| flag;
    u8: |bits, _| bits as u8, |number| number;
    u16: |bits, _| bits as u16, |number| number;
    u32: |bits, _| bits as u32, |number| number;
    i16: |bits, width| (bits as i16) << (16 - width) >> (16 - width), |number| number;
    f32: |bits, _| f32::from_bits(bits as u32), |number| number.to_bits();
    Block: |bits, _| Block(bits as u16), |block| block.0;
    Page: |bits, _| Page(bits as u16), |page| page.0;
    BufferWidth: |bits, _| BufferWidth(bits as u8), |width| width.0;
    // Guessed: a reserved code acts as PSMCT32. The front end warns of it.
    Psm: |bits, _| Psm::from_code(bits as u8).unwrap_or(Psm::Ct32), |psm| psm;
}

/// Declares a register. `name: Type = a:n` is a field of n bits from bit a.
macro_rules! register {
    (
        $(#[$doc:meta])* $name:ident $(at $first:ident $(, $second:ident)?)? {
            $($(#[$field_doc:meta])* $field:ident: $ty:ty = $low:literal : $width:literal,)+
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
        pub struct $name(pub u64);

        pastey::paste! {
            impl $name {$(
                $(#[$field_doc])*
                #[inline]
                pub fn $field(self) -> $ty {
                    let bits = self.0 >> $low & u64::MAX >> (64 - $width);
                    $crate::reg::field::Field::from_bits(bits, $width)
                }

                #[doc = concat!("Replaces [`", stringify!($field), "`](Self::", stringify!($field), ").")]
                #[inline]
                #[must_use]
                pub fn [<with_ $field>](self, value: $ty) -> Self {
                    let mask = u64::MAX >> (64 - $width) << $low;
                    Self(self.0 & !mask | $crate::reg::field::Field::to_bits(value) << $low & mask)
                }
            )+

                /// The name and place of every field.
                pub const FIELDS: &[$crate::reg::FieldInfo] = &[$(
                    $crate::reg::FieldInfo { name: stringify!([<$field:upper>]), low: $low, width: $width },
                )+];
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct(stringify!($name))
                    $(.field(stringify!($field), &format_args!("{:?}", self.$field())))+
                    .finish()
            }
        }

        $(impl $crate::reg::Register for $name {
            #[inline]
            fn address(context: $crate::reg::Context) -> $crate::reg::Address {
                let addresses = [$crate::reg::Address::$first $(, $crate::reg::Address::$second)?];
                addresses[context as usize % addresses.len()]
            }

            #[inline]
            fn bits(self) -> u64 {
                self.0
            }
        })?
    };
}

/// Declares the values of a field, which count up from zero. Reserved values read as the last.
macro_rules! choices {
    ($(#[$doc:meta])* $name:ident { $($(#[$choice_doc:meta])* $choice:ident,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name { $($(#[$choice_doc])* $choice,)+ }

        impl $name {
            /// Every value, in the order of their codes.
            pub const ALL: &[Self] = &[$(Self::$choice),+];
        }

        impl $crate::reg::field::Field for $name {
            #[inline]
            fn from_bits(bits: u64, _: u32) -> Self {
                Self::ALL[(bits as usize).min(Self::ALL.len() - 1)]
            }

            #[inline]
            fn to_bits(self) -> u64 {
                self as u64
            }
        }
    };
}

pub(crate) use {choices, register};
