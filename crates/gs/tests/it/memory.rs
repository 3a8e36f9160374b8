use std::collections::HashSet;

use gs::{Block, Buffer, BufferWidth, Memory, Psm, Rect};

#[test]
fn a_pages_pixels_fill_it_without_sharing_a_bit() {
    for psm in Psm::ALL {
        let (buffer, (width, height)) =
            (Buffer::new(Block(32), BufferWidth(2), psm), psm.page_size());
        let mut words = [0u32; 2048];
        for (x, y) in Rect::new(0, 0, width, height).pixels() {
            let at = buffer.locate(x, y);
            assert_eq!(words[at.word() - 2048] & at.mask(), 0, "{psm} ({x}, {y})");
            words[at.word() - 2048] |= at.mask();
        }
        let used = 32 * psm.bits() / psm.storage_bits();
        assert!(words.iter().all(|word| word.count_ones() == used), "{psm}");
    }
}

#[test]
fn blocks_and_columns_have_the_stated_sizes() {
    for psm in Psm::ALL {
        let buffer = Buffer::new(Block(0), BufferWidth(2), psm);
        for ((width, height), words) in [(psm.block_size(), 64), (psm.column_size(), 16)] {
            let pixels = Rect::new(width, height, width, height).pixels();
            let units: HashSet<_> =
                pixels.map(|(x, y)| buffer.locate(x, y).word() / words).collect();
            assert_eq!((units.len(), width * height * psm.storage_bits()), (1, words as u32 * 32));
        }
    }
}

#[test]
fn a_write_keeps_the_rest_of_its_word() {
    let at = |psm| Buffer::new(Block(0), BufferWidth(1), psm).locate(0, 0);
    let mut memory = Memory::new();
    for (psm, value) in [(Psm::T4HH, 0xFA), (Psm::Ct24, 0xFF12_3456), (Psm::T4HL, 0xB)] {
        memory.write(at(psm), value);
    }
    assert_eq!(memory.bytes()[..4], [0x56, 0x34, 0x12, 0xAB]);
}

#[test]
fn packing_is_undone_by_unpacking() {
    assert_eq!(Psm::T4.pack([1, 2, 3]), [0x21, 0x03]);
    for psm in Psm::ALL {
        let pixels = [0x1234_5678, 0x9ABC_DEF1, 0x0F1E_2D3C].map(|pixel| pixel & psm.max_value());
        assert_eq!([0, 1, 2].map(|index| psm.unpack(&psm.pack(pixels), index)), pixels);
    }
}
