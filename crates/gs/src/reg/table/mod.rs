//! The one table of register fields. Whatever names, lists, sweeps or resets fields reads it, so a
//! user meets one spelling, such as `TEX0.CBP`, everywhere.

mod rows;
mod values;

use std::fmt;
use std::sync::LazyLock;

pub use values::Values;

use super::{Address, Context, FieldInfo};

/// One field of one register, in whichever context.
///
/// ```
/// use gs::reg::{Address, Context, Field};
///
/// let psm = Field::named("TEX0.PSM").unwrap();
/// assert_eq!(psm.address(Context::Two), Address::TEX0_2);
/// assert_eq!(psm.describe(psm.read(0x0140_2F04)), "20 (PSMT4)");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Field(usize);

struct Row {
    /// Its address in context 1.
    address: Address,
    register: &'static str,
    info: FieldInfo,
    values: Values,
    neutral: u64,
}

/// The bits come from each register's declaration, and what they mean from [`rows`].
static TABLE: LazyLock<Vec<Row>> = LazyLock::new(|| {
    let firsts = Address::ALL.iter().copied().filter(|at| at.context() != Some(Context::Two));
    let rows = firsts.flat_map(|address| {
        address.fields().iter().filter_map(move |&info| {
            let &(_, values, neutral) = rows::of(address).iter().find(|row| row.0 == info.name)?;
            Some(Row { address, register: address.register()?, info, values, neutral })
        })
    });
    rows.collect()
});

impl Field {
    /// Every field, by address and then by bit.
    pub fn all() -> impl ExactSizeIterator<Item = Self> + Clone {
        (0..TABLE.len()).map(Self)
    }

    /// The fields that a write to `address` sets. TEX2 and PRMODE have fewer than their layouts.
    pub fn at(address: Address) -> impl Iterator<Item = Self> + Clone {
        let address = address.in_context(Context::One);
        let first = TABLE.partition_point(|row| row.address < address);
        (first..TABLE.len()).map(Self).take_while(move |field| field.row().address == address)
    }

    /// The field spelt `REGISTER.FIELD`, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        let (register, name) = name.split_once('.')?;
        Self::at(Address::named(register)?).find(|field| field.name().eq_ignore_ascii_case(name))
    }

    /// The field that one of [`Address::fields`] stands for. Where TEX2 or PRMODE ignores those
    /// bits, it is that of TEX0 or PRIM.
    pub fn of(address: Address, info: &FieldInfo) -> Option<Self> {
        let find = |address| Self::at(address).find(|field| field.row().info == *info);
        find(address).or_else(|| find(address.whole()))
    }

    /// The register's name, without a context.
    pub fn register(self) -> &'static str {
        self.row().register
    }

    /// The field's own name, such as `CBP`.
    pub fn name(self) -> &'static str {
        self.row().info.name
    }

    /// Where it is written in `context`.
    pub fn address(self, context: Context) -> Address {
        self.row().address.in_context(context)
    }

    /// Its lowest bit.
    pub fn low(self) -> u32 {
        self.row().info.low
    }

    /// Its number of bits.
    pub fn width(self) -> u32 {
        self.row().info.width
    }

    /// The largest value that its bits hold.
    pub fn max(self) -> u64 {
        u64::MAX >> (64 - self.width())
    }

    /// What its values stand for.
    pub fn values(self) -> Values {
        self.row().values
    }

    /// The value with which it does least to a picture, or else the plainest.
    pub fn neutral(self) -> u64 {
        self.row().neutral
    }

    /// Whether `value` fits, and is not reserved.
    pub fn exists(self, value: u64) -> bool {
        value <= self.max() && self.values().exists(value)
    }

    /// Its value in `register`.
    pub fn read(self, register: u64) -> u64 {
        self.row().info.read(register)
    }

    /// `register`, with this field replaced by as much of `value` as fits.
    #[must_use]
    pub fn write(self, register: u64, value: u64) -> u64 {
        register & !(self.max() << self.low()) | (value & self.max()) << self.low()
    }

    /// The hardware's name for `value`, such as `PSMT4`, if the field's values have names.
    pub fn value_name(self, value: u64) -> Option<&'static str> {
        self.values().name(value)
    }

    /// The number and, where it stands for something, that too. Such as `20 (PSMT4)`.
    pub fn describe(self, value: u64) -> String {
        self.values().describe(value, self.width())
    }

    fn row(self) -> &'static Row {
        &TABLE[self.0]
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}.{}", self.register(), self.name()))
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Address {
    /// The address with this name in any letter case, with or without the `_1` of context 1.
    pub fn named(name: &str) -> Option<Self> {
        let is = |own: Option<&str>| own.is_some_and(|own| own.eq_ignore_ascii_case(name));
        Self::ALL.iter().copied().find(|address| is(address.name()) || is(address.register()))
    }

    /// Its name without the context, such as `TEX0`.
    pub fn register(self) -> Option<&'static str> {
        let name = self.name()?;
        Some(if self.context().is_some() { &name[..name.len() - 2] } else { name })
    }

    /// Its context, unless the two share it.
    pub fn context(self) -> Option<Context> {
        match self.name()?.as_bytes() {
            [.., b'_', b'1'] => Some(Context::One),
            [.., b'_', b'2'] => Some(Context::Two),
            _ => None,
        }
    }

    /// The same register in `context`. The second of a pair follows the first.
    #[must_use]
    pub fn in_context(self, context: Context) -> Self {
        self.context().map_or(self, |own| Self(self.0 - own as u8 + context as u8))
    }

    /// The value in which every field is [neutral](Field::neutral).
    pub fn neutral(self) -> u64 {
        Field::at(self).fold(0, |bits, field| field.write(bits, field.neutral()))
    }

    /// The register that TEX2 or PRMODE writes a part of. Any other is itself.
    #[must_use]
    pub fn whole(self) -> Self {
        match self {
            Self::TEX2_1 => Self::TEX0_1,
            Self::TEX2_2 => Self::TEX0_2,
            Self::PRMODE => Self::PRIM,
            _ => self,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_declared_field_has_a_row_and_every_row_a_field() {
        for &address in Address::ALL {
            for info in address.fields() {
                assert!(Field::of(address, info).is_some(), "{address}.{}", info.name);
            }
            let rows = rows::of(address.in_context(Context::One));
            assert_eq!(Field::at(address).count(), rows.len(), "{address}");
        }
    }

    #[test]
    fn a_field_is_found_by_its_spelling_and_holds_its_neutral_value() {
        for field in Field::all() {
            assert_eq!(Field::named(&field.to_string().to_lowercase()), Some(field));
            assert!(field.exists(field.neutral()), "{field}");
            assert_eq!(field.read(field.address(Context::Two).neutral()), field.neutral());
            assert_eq!(field.write(u64::MAX, 0).count_zeros(), field.width());
        }
    }

    #[test]
    fn the_contexts_of_a_register_share_its_name() {
        for &address in Address::ALL {
            for &context in Context::ALL {
                let twin = address.in_context(context);
                assert_eq!(twin.register(), address.register());
                assert_eq!(twin.context(), address.context().and(Some(context)));
            }
        }
    }
}
