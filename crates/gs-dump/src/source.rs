//! Reading a stream field by field, knowing the offset.

use std::io::{self, BufReader, ErrorKind, Read};

use crate::Error;

pub(crate) struct Source<'a> {
    input: BufReader<Box<dyn Read + 'a>>,
    offset: u64,
}

impl<'a> Source<'a> {
    pub(crate) fn new(input: Box<dyn Read + 'a>) -> Self {
        Self { input: BufReader::with_capacity(1 << 16, input), offset: 0 }
    }

    pub(crate) fn offset(&self) -> u64 {
        self.offset
    }

    /// Whether the stream has come to its proper end.
    pub(crate) fn at_end(&mut self) -> Result<bool, Error> {
        let buffered = io::BufRead::fill_buf(&mut self.input).map(<[u8]>::is_empty);
        buffered.map_err(|error| self.explain("packet", error))
    }

    pub(crate) fn fill(&mut self, field: &'static str, bytes: &mut [u8]) -> Result<(), Error> {
        self.input.read_exact(bytes).map_err(|error| self.explain(field, error))?;
        self.offset += bytes.len() as u64;
        Ok(())
    }

    pub(crate) fn array<const N: usize>(&mut self, field: &'static str) -> Result<[u8; N], Error> {
        let mut bytes = [0; N];
        self.fill(field, &mut bytes)?;
        Ok(bytes)
    }

    pub(crate) fn u32(&mut self, field: &'static str) -> Result<u32, Error> {
        self.array(field).map(u32::from_le_bytes)
    }

    pub(crate) fn u64(&mut self, field: &'static str) -> Result<u64, Error> {
        self.array(field).map(u64::from_le_bytes)
    }

    /// The caller bounds `length`. Untouched zeroed memory costs nothing if the stream is shorter.
    pub(crate) fn bytes(&mut self, field: &'static str, length: usize) -> Result<Vec<u8>, Error> {
        let mut bytes = vec![0; length];
        self.fill(field, &mut bytes)?;
        Ok(bytes)
    }

    fn explain(&self, field: &'static str, error: io::Error) -> Error {
        match error.kind() {
            ErrorKind::UnexpectedEof => Error::Truncated { field, offset: self.offset },
            _ => Error::Io(error),
        }
    }
}

/// Refuses a field unless it is `valid`.
pub(crate) fn require(
    valid: bool,
    (field, offset): (&'static str, u64),
    value: impl Into<u64>,
    expected: impl ToString,
) -> Result<(), Error> {
    let refusal =
        || Error::Impossible { field, offset, value: value.into(), expected: expected.to_string() };
    if valid { Ok(()) } else { Err(refusal()) }
}
