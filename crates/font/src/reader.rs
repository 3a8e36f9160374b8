//! Little-endian fields that remember their name and offset, so that every error can give both.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::error::{Error, Result};

/// A value and where it was read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field<T> {
    pub name: &'static str,
    pub offset: usize,
    pub value: T,
}

impl<T> Field<T> {
    pub(crate) fn error(&self, problem: impl Display) -> Error {
        Error::Field { field: self.name, offset: self.offset, problem: problem.to_string() }
    }
}

impl<T: Copy + Into<i64>> Field<T> {
    /// The value as a count, size or offset, if it lies in `range`.
    pub(crate) fn within(&self, range: RangeInclusive<usize>) -> Result<usize> {
        let (value, low, high) = (self.value.into(), range.start(), range.end());
        let accepted = usize::try_from(value).ok().filter(|value| range.contains(value));
        accepted.ok_or_else(|| self.error(format!("is {value}, but must be from {low} to {high}")))
    }

    /// The value as a count, size or offset, if it is not negative.
    pub(crate) fn unsigned(&self) -> Result<usize> {
        let value = self.value.into();
        usize::try_from(value).map_err(|_| self.error(format!("is negative ({value})")))
    }
}

/// A position in a file. Offsets always count from the file's start.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    data: &'a [u8],
    offset: usize,
}

macro_rules! numbers {
    ($($type:ident),*) => {$(
        pub(crate) fn $type(&mut self, name: &'static str) -> Result<Field<$type>> {
            let Field { offset, value, .. } = self.array(name)?;
            Ok(Field { name, offset, value: $type::from_le_bytes(value) })
        }
    )*};
}

impl<'a> Reader<'a> {
    pub(crate) fn at(data: &'a [u8], offset: usize) -> Self {
        Self { data, offset }
    }

    pub(crate) fn offset(&self) -> usize {
        self.offset
    }

    /// Everything that is still unread.
    pub(crate) fn rest(&self) -> &'a [u8] {
        self.data.get(self.offset..).unwrap_or_default()
    }

    pub(crate) fn bytes(&mut self, name: &'static str, needs: usize) -> Result<Field<&'a [u8]>> {
        let field = Field { name, offset: self.offset, value: self.rest() };
        let Some(value) = field.value.get(..needs) else {
            return Err(field.error(format!("needs {needs} bytes, {} left", field.value.len())));
        };
        self.offset += needs;
        Ok(Field { value, ..field })
    }

    pub(crate) fn array<const N: usize>(&mut self, name: &'static str) -> Result<Field<[u8; N]>> {
        let Field { offset, value, .. } = self.bytes(name, N)?;
        Ok(Field { name, offset, value: std::array::from_fn(|index| value[index]) })
    }

    numbers!(u8, u16, i16, u32, i32, f32);
}

/// The text before the first NUL.
pub(crate) fn c_string(bytes: &[u8]) -> String {
    let text = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
    String::from_utf8_lossy(text).into_owned()
}
