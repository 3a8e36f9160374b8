//! The smallest ELF file that a PS2 loads: a header and one segment.

/// Where the segment is loaded, and where it starts to run. The first MiB is the kernel's.
pub(crate) const BASE: u32 = 0x0010_0000;

/// 32 bits, little-endian, version 1.
const IDENTITY: [u8; 7] = *b"\x7FELF\x01\x01\x01";
const HEADER_BYTES: u16 = 52;
const SEGMENT_HEADER_BYTES: u16 = 32;
const SEGMENT_OFFSET: u32 = 0x1000;

/// Whether a file starts as a PS2 program does.
pub fn looks_like_elf(bytes: &[u8]) -> bool {
    bytes.starts_with(&IDENTITY)
}

pub(crate) fn wrap(segment: &[u8]) -> Vec<u8> {
    const EXECUTABLE: u16 = 2;
    const MIPS: u16 = 8;
    const R5900_FLAGS: u32 = 0x2092_4001;
    const LOAD: u32 = 1;
    const READ_WRITE_EXECUTE: u32 = 7;

    let size = segment.len() as u32;
    let mut file = IDENTITY.to_vec();
    file.resize(16, 0);
    file.extend([EXECUTABLE, MIPS].map(u16::to_le_bytes).as_flattened());
    let (version, segments, sections) = (1, HEADER_BYTES.into(), 0);
    let places = [version, BASE, segments, sections, R5900_FLAGS];
    file.extend(places.map(u32::to_le_bytes).as_flattened());
    let sizes = [HEADER_BYTES, SEGMENT_HEADER_BYTES, 1, 0, 0, 0];
    file.extend(sizes.map(u16::to_le_bytes).as_flattened());
    // Loaders disagree on whether the virtual or the physical address counts.
    let header = [LOAD, SEGMENT_OFFSET, BASE, BASE, size, size, READ_WRITE_EXECUTE, SEGMENT_OFFSET];
    file.extend(header.map(u32::to_le_bytes).as_flattened());
    file.resize(SEGMENT_OFFSET as usize, 0);
    file.extend(segment);
    file
}

/// The entry point, and the first segment with its address.
pub(crate) fn unwrap(file: &[u8]) -> Option<(u32, u32, &[u8])> {
    let word = |at: usize| Some(u32::from_le_bytes(*file.get(at..)?.first_chunk()?));
    let (entry, header) = (word(24).filter(|_| looks_like_elf(file))?, word(28)? as usize);
    let field = |index: usize| word(header.checked_add(4 * index)?);
    let segment = file.get(field(1)? as usize..)?.get(..field(4)? as usize)?;
    Some((entry, field(2)?, segment))
}
