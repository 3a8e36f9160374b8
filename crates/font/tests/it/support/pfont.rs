//! Writes libpfont files, with a range for each code, and packs them.

use super::Bytes;

#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub mode: usize,
    pub scale: [f32; 2],
    pub size: [usize; 2],
    /// Each glyph's code, seven metrics and picture, ascending by code.
    pub glyphs: Vec<(u16, [i16; 7], Vec<u8>)>,
    pub clut: Vec<u32>,
}

pub(crate) const BITS: [usize; 5] = [4, 8, 16, 24, 32];

/// The headers' maxima are left at 0.
pub(crate) fn write(blocks: &[Block]) -> Vec<u8> {
    let mut file = vec![0; 0x5C + 4 * blocks.len()];
    file.set(0x58, 4, blocks.len() as i64);
    for (index, block) in blocks.iter().enumerate() {
        file.pad(16);
        file.set(0x5C + 4 * index, 4, file.len() as i64);
        file.extend(self::block(block));
    }
    file.set(8, 4, file.len() as i64);
    file
}

fn block(Block { mode, scale, size, glyphs, clut }: &Block) -> Vec<u8> {
    let mut tables: [Vec<u8>; 6] = Default::default();
    for (number, (code, metrics, picture)) in (0..).zip(glyphs) {
        tables[0].extend(picture);
        tables[0].pad(16);
        tables[1].add(4, &[(*code).into(), (*code).into(), number, number]);
        tables[2].add(2, &[0]);
        tables[3].add(2, &metrics.map(i64::from));
        tables[3].pad(16);
    }
    tables[5].extend(clut.iter().flat_map(|colour| colour.to_le_bytes()));
    let mut block = vec![0; 16];
    block.add(4, &[*mode as i64 | 8, scale[0].to_bits().into(), scale[1].to_bits().into()]);
    block.add(2, &size.map(|side| side as i64));
    block.resize(0x58, 0);
    let counts = [glyphs.len(), glyphs.len(), glyphs.len(), glyphs.len(), 0, clut.len()];
    for (index, table) in tables.iter().enumerate() {
        block.pad(16);
        block.set(0x28 + 8 * index, 4, counts[index] as i64);
        block.set(0x2C + 8 * index, 4, block.len() as i64);
        block.extend(table);
    }
    block.set(8, 4, block.len() as i64);
    block
}

/// Packs greedily, and takes the four divisions of a copy's bits in turn.
pub(crate) fn pack(data: &[u8]) -> Vec<u8> {
    let (mut packed, mut done) = ((data.len() as u32).to_le_bytes().to_vec(), 0);
    for n in (0..4).cycle() {
        let (mut flags, mut items) = (n as u32, Vec::new());
        for item in 0..30 {
            let matching = |distance: usize| {
                let pairs = data[done..].iter().zip(&data[done - distance..]);
                (pairs.take((4 << n) + 2).take_while(|(a, b)| a == b).count(), distance)
            };
            match (1..=done.min(300)).map(matching).max() {
                Some((length @ 3.., distance)) => {
                    flags |= 1 << (31 - item);
                    items
                        .extend((((length - 3) << (14 - n) | (distance - 1)) as u16).to_be_bytes());
                    done += length;
                }
                _ => {
                    items.extend(data.get(done));
                    done = data.len().min(done + 1);
                }
            }
        }
        packed.extend(flags.to_be_bytes().into_iter().chain(items));
        if done == data.len() {
            break;
        }
    }
    packed
}
