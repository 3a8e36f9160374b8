//! Writes PGF files. Records take both row orders and all 16 mixes of inline and indexed metrics
//! in turn.

use super::{Bytes, Ink, bits};

#[derive(Clone, Default)]
pub(crate) struct Character {
    pub ink: Ink,
    /// The codes that stand in place of the bitmap.
    pub parts: Option<[u16; 3]>,
    /// A shadow stored after this character.
    pub shadow: Option<Ink>,
    /// The code of the character that stores this one's shadow.
    pub shadow_of: Option<u32>,
}

impl Character {
    pub(crate) fn plain(ink: Ink) -> Self {
        Self { ink, ..Self::default() }
    }

    /// With a blurred shadow at half the size.
    pub(crate) fn shadowed(ink: Ink) -> Self {
        let [left, top, width, height] = ink.grown(3);
        let blur = |x: i32, y: i32| {
            let sum: u32 =
                (0..25).map(|n| u32::from(ink.at(2 * x + n % 5 - 2, 2 * y + n / 5 - 2))).sum();
            (sum / 170).min(15) as u8 * 17
        };
        let shadow = ink.repaint([left >> 1, (top + 1) >> 1, width / 2 + 1, height / 2 + 1], blur);
        Self { shadow: Some(shadow), shadow_of: Some(ink.code), ..Self::plain(ink) }
    }
}

/// `characters` ascend by code. Revision 3 gets a range for each run of codes without a wide hole.
pub(crate) fn write(revision: i64, characters: &[Character]) -> Vec<u8> {
    let codes: Vec<i64> = characters.iter().map(|character| character.ink.code.into()).collect();
    let runs = codes.chunk_by(|a, b| revision == 2 || b - a < 16);
    let ranges: Vec<[i64; 2]> = runs.map(|run| [run[0], run[run.len() - 1] - run[0] + 1]).collect();
    let slots = ranges.iter().flat_map(|&[first, length]| first..first + length);
    let charmap: Vec<i64> =
        slots.map(|code| codes.binary_search(&code).map_or(-1, |n| n as i64)).collect();
    let carriers = characters.iter().filter(|character| character.shadow.is_some());
    let shadow_map: Vec<i64> = carriers.map(|character| character.ink.code.into()).collect();
    let mut advances: Vec<i64> = characters.iter().map(|it| it.ink.advance64.into()).collect();
    advances.sort_unstable();
    advances.dedup();

    let (mut records, mut pointers) = (Vec::new(), Vec::new());
    for (number, character) in characters.iter().enumerate() {
        records.pad(4);
        pointers.push(records.len() as i64 / 4);
        records.extend(record(number as i64, character, &shadow_map, &advances));
    }

    let mut file = vec![0; if revision == 3 { 412 } else { 392 }];
    file.set(2, 2, file.len() as i64);
    file[4..8].copy_from_slice(b"PGF0");
    file[0x35..0x3B].copy_from_slice(b"Sample");
    file[0x75..0x7C].copy_from_slice(b"Regular");
    let words = [
        (0x08, revision),
        (0x0C, 6),
        (0x10, charmap.len() as i64),
        (0x14, codes.len() as i64),
        (0x18, 17),
        (0x1C, 23),
        (0xB6, codes[0] | codes[codes.len() - 1] << 16),
        (0xD4, 19 * 64),
        (0xD8, -5 * 64),
        (0xF0, 24 * 64),
        (0x102, 0x01_01_01 | (advances.len() as i64) << 24),
        (0x16C, shadow_map.len() as i64),
        (0x170, 16),
        (0x178, 32),
        (0x17C, 32),
    ];
    words.into_iter().for_each(|(offset, value)| file.set(offset, 4, value));
    file.extend([0; 3 * 8]);
    advances.iter().for_each(|&advance| file.add(4, &[advance, 24 * 64]));
    let add_packed = |file: &mut Vec<u8>, values: &[i64], width| {
        file.extend(bits(values.iter().map(|&value| (value, width))));
        file.pad(4);
    };
    add_packed(&mut file, &shadow_map, 16);
    if revision == 3 {
        file.set(0x18C, 2, ranges.len() as i64);
        file.set(0x194, 2, 1);
        file.add(2, ranges.as_flattened());
        // The second list maps nothing.
        file.add(2, &[0x100, 4]);
    }
    add_packed(&mut file, &charmap, 17);
    add_packed(&mut file, &pointers, 23);
    file.extend(records);
    file
}

fn record(number: i64, character: &Character, shadow_map: &[i64], advances: &[i64]) -> Vec<u8> {
    let Character { ink, parts, shadow, shadow_of } = character;
    let index_of =
        |list: &[i64], value: i64| list.iter().position(|&it| it == value).unwrap() as i64;
    let (order, indexed) = (if parts.is_some() { 3 } else { 1 + number / 3 % 2 }, 15 - number % 16);
    let mut rest = Vec::new();
    rest.add(2, &[shadow_of.map_or(511, |code| index_of(shadow_map, code.into())) << 7]);
    for pair in 0..4 {
        match (indexed >> pair & 1, pair) {
            (1, 3) => rest.add(1, &[index_of(advances, ink.advance64.into())]),
            (1, _) => rest.add(1, &[0]),
            (_, 3) => rest.add(4, &[ink.advance64.into(), 24 * 64]),
            _ => rest.add(4, &[-1, -1]),
        }
    }
    match parts {
        Some(parts) => rest.add(2, &parts.map(i64::from)),
        None => rest.extend(bitmap(ink, order)),
    }
    let mut record = [metric(ink, 6 + rest.len() as i64, order, indexed), rest].concat();
    if let Some(shadow) = shadow {
        record.extend(
            [metric(shadow, 0, 1 + number % 2, 0), bitmap(shadow, 1 + number % 2)].concat(),
        );
    }
    record
}

fn metric(ink: &Ink, size: i64, order: i64, indexed: i64) -> Vec<u8> {
    let place = [ink.width as i64, ink.height as i64, ink.left.into(), ink.top.into()]
        .map(|value| (value, 7));
    bits([(size, 14)].into_iter().chain(place).chain([(order, 2), (indexed, 4)]))
}

fn bitmap(ink: &Ink, order: i64) -> Vec<u8> {
    let index = |n: usize| if order == 1 { n } else { n % ink.height * ink.width + n / ink.height };
    let values: Vec<i64> =
        (0..ink.coverage.len()).map(|n| i64::from(ink.coverage[index(n)] / 17)).collect();
    let (mut rest, mut nibbles) = (&values[..], Vec::new());
    while let Some(first) = rest.first() {
        let run = rest.iter().take(8).take_while(|&value| value == first).count();
        let taken = if run > 1 { run } else { rest.len().min(1 + rest.len() % 8) };
        if run > 1 {
            nibbles.extend([run as i64 - 1, *first]);
        } else {
            nibbles.push(16 - taken as i64);
            nibbles.extend(&rest[..taken]);
        }
        rest = &rest[taken..];
    }
    bits(nibbles.into_iter().map(|nibble| (nibble, 4)))
}
