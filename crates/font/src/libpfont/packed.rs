//! The LZ packing in which the console ships its font.
//!
//! After the unpacked size come groups of a big-endian flag word and 30 items. The word's bits,
//! from the top, mark each item as a literal byte or a copy; its low two bits say how a copy's 16
//! bits divide into length and distance.

use crate::error::Result;
use crate::limits;
use crate::reader::Reader;

/// The packing has no mark of its own, so look for a plain file's eight zeros inside it.
pub(super) fn is_packed(data: &[u8]) -> bool {
    let mut r = Reader::at(data, 0);
    r.u32("unpacked size").is_ok_and(|size| size.value != 0)
        && expand(&mut r, 8).is_ok_and(|start| start == [0; 8])
}

pub(super) fn unpack(data: &[u8]) -> Result<Vec<u8>> {
    let mut r = Reader::at(data, 0);
    let size = r.u32("unpacked size")?.within(0..=limits::FILE_BYTES)?;
    expand(&mut r, size)
}

/// The first `size` bytes. The output grows as it is made, since the size may be a lie.
fn expand(r: &mut Reader, size: usize) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    while out.len() < size {
        let flags = u32::from_be_bytes(r.array("packed group's flags")?.value);
        let distance_bits = 14 - (flags & 3);
        for item in 0..30 {
            if out.len() >= size {
                break;
            } else if flags << item >> 31 == 0 {
                out.extend(r.array::<1>("packed literal")?.value);
                continue;
            }
            let copy = r.array("packed copy")?;
            let word = usize::from(u16::from_be_bytes(copy.value));
            let (length, distance) = ((word >> distance_bits) + 3, word % (1 << distance_bits) + 1);
            let Some(from) = out.len().checked_sub(distance) else {
                let problem = format!("reaches {distance} bytes back, with {} unpacked", out.len());
                return Err(copy.error(problem));
            };
            // Byte by byte, since a copy may overlap its own output.
            for index in from..from + length {
                out.push(out[index]);
            }
        }
    }
    out.truncate(size);
    Ok(out)
}
