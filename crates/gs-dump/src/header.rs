//! The two headers.
//!
//! The old one is the game's CRC and the state's size. The new one has `0xFFFFFFFF` in the CRC's
//! place and its own size in the other's, and adds the serial number and a screenshot.

use crate::source::{Source, require};
use crate::{Error, compression, state, zip};

const NEW_HEADER: u32 = u32::MAX;
/// The new header's nine fields. The offsets among them count from the first.
const FIELDS_SIZE: u32 = 36;
/// Room for the screenshot of an 8K screen.
const MAX_SIZE: u32 = 160 << 20;

pub(crate) struct Header {
    pub(crate) version: u32,
    pub(crate) serial: String,
    pub(crate) crc: u32,
}

/// Whether a file that begins with these bytes, of which 12 are enough, may be a dump. Any
/// compressed file or archive may.
pub fn looks_like_dump(start: &[u8]) -> bool {
    let (words, _) = start.as_chunks();
    let word = |index: usize| words.get(index).copied().map(u32::from_le_bytes);
    let old = word(1).zip(word(2)).is_some_and(|(size, version)| is_old_header(size, version));
    old || word(0) == Some(NEW_HEADER) || compression::is_compressed(start) || zip::is_zip(start)
}

/// The old header has no magic number, but a state is a little over 4 MiB and starts with a small
/// version. Either is enough to say what is wrong with the other.
fn is_old_header(state_size: u32, version: u32) -> bool {
    let near_4_mib = (4 << 20..(4 << 20) + 4096).contains(&state_size);
    near_4_mib || (state_size > 0 && matches!(version, 8 | 9))
}

/// Reads the header and the version that opens the state.
pub(crate) fn read(source: &mut Source<'_>) -> Result<Header, Error> {
    let (crc, size) = (source.u32("header"), source.u32("header"));
    let too_short = |error| match error {
        Error::Truncated { .. } => Error::NotADump,
        other => other,
    };
    let crc = crc.map_err(too_short)?;
    if crc == NEW_HEADER {
        return read_new(source, size?);
    }
    let (size, version) = (size.map_err(too_short)?, source.u32("header").map_err(too_short)?);
    if !is_old_header(size, version) {
        return Err(Error::NotADump);
    }
    check_state(version, size, 4)?;
    Ok(Header { version, serial: String::new(), crc })
}

fn read_new(source: &mut Source<'_>, size: u32) -> Result<Header, Error> {
    let sizes = format_args!("from {FIELDS_SIZE} to {MAX_SIZE}");
    require((FIELDS_SIZE..=MAX_SIZE).contains(&size), ("header size", 4), size, sizes)?;
    let mut fields = [0; 9];
    for field in &mut fields {
        *field = source.u32("header")?;
    }
    let [version, state_size, serial_at, serial_size, crc, _, _, picture_at, picture_size] = fields;
    check_state(version, state_size, 12)?;
    for (field, at, length) in [
        (("serial size", 20), serial_at, serial_size),
        (("screenshot size", 40), picture_at, picture_size),
    ] {
        let inside = length == 0 || (at >= FIELDS_SIZE && length <= size.saturating_sub(at));
        require(inside, field, length, format_args!("within the header's {size} bytes"))?;
    }

    let rest = source.bytes("header", (size - FIELDS_SIZE) as usize)?;
    let serial = rest.iter().skip(serial_at.saturating_sub(FIELDS_SIZE) as usize);
    let serial: Vec<u8> = serial.take(serial_size.min(256) as usize).copied().collect();
    let (offset, repeated) = (source.offset(), source.u32("state version")?);
    let same = format_args!("the header's {version}");
    require(repeated == version, ("state version", offset), repeated, same)?;
    Ok(Header { version, serial: String::from_utf8_lossy(&serial).into_owned(), crc })
}

fn check_state(version: u32, size: u32, size_offset: u64) -> Result<(), Error> {
    let expected = state::size(version).ok_or(Error::Version(version))?;
    let message = format_args!("{expected} in version {version}");
    require(size == expected, ("state size", size_offset), size, message)
}

/// The new header, with no screenshot.
pub(crate) fn new(serial: &str, crc: u32, state_size: u32) -> Vec<u8> {
    let (serial_size, version) = (serial.len() as u32, state::VERSION);
    let size = FIELDS_SIZE + serial_size;
    let fields =
        [NEW_HEADER, size, version, state_size, FIELDS_SIZE, serial_size, crc, 0, 0, size, 0];
    [fields.map(u32::to_le_bytes).as_flattened(), serial.as_bytes()].concat()
}
