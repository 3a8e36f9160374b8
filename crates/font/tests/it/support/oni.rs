//! Writes Oni instance files that hold one family, `TSFFSample`.

use super::{Bytes, Ink, bits};

pub(crate) const PC: i64 = 0x0003_BCDF_33DC_271F;
pub(crate) const MAC: i64 = 0x0003_BCDF_23C1_3061;
pub(crate) const PS2: i64 = 0x0003_BA70_A8DB_AE11;

pub(crate) struct Face {
    pub points: i64,
    pub style: i64,
    pub inks: Vec<Ink>,
}

/// A `.dat` and its `.raw`, or with `export` an `.oni` that holds both.
pub(crate) fn write(checksum: i64, export: bool, faces: &[Face]) -> (Vec<u8>, Vec<u8>) {
    let (mut instances, mut raw) = (vec![(b"FFST", vec![0; 0x1C])], vec![0; 32]);
    instances[0].1.add(4, &[faces.len() as i64]);
    for face in faces {
        let link = (instances.len() as i64) << 8 | 1;
        instances[0].1.add(4, &[link]);
        instances.extend(font(face, link, (checksum == PS2).then_some(&mut raw)));
    }
    let (mut file, mut table) = (Vec::new(), Vec::new());
    file.add(8, &[checksum]);
    file.extend(if export { b"23RV" } else { b"13RV" });
    file.add(2, &[64, 20, 16, 8]);
    file.add(4, &[instances.len() as i64]);
    file.resize(0x40, 0);
    for (index, (tag, mut body)) in instances.into_iter().enumerate() {
        body.pad(32);
        body.set(0, 4, (index as i64) << 8 | 1);
        file.extend(tag);
        file.add(4, &[table.len() as i64 + 8, 0, body.len() as i64, i64::from(index > 0)]);
        table.extend(body);
    }
    let names: &[u8] = if export { b"" } else { b"TSFFSample\0" };
    for (offset, part) in
        [(0x20, &table[..]), (0x28, names), (0x30, if export { &raw } else { &[] })]
    {
        file.set(offset, 4, if part.is_empty() { 0 } else { file.len() as i64 });
        file.set(offset + 4, 4, part.len() as i64);
        file.extend(part);
    }
    (file, raw)
}

/// A TSFT, which `link` leads to, and the TSGAs after it.
fn font(face: &Face, link: i64, raw: Option<&mut Vec<u8>>) -> Vec<(&'static [u8; 4], Vec<u8>)> {
    let mut tsft = vec![0; 0x0E];
    tsft.add(2, &[face.points, face.style, 0, 19, 5, 2, 2]);
    tsft.resize(0x420, 0);
    let (mut arrays, mut pixels) = (Vec::new(), Vec::<u8>::new());
    for inks in face.inks.chunk_by(|a, b| a.code >> 8 == b.code >> 8) {
        tsft.set(
            0x1C + 4 * (inks[0].code as usize >> 8),
            4,
            link + 0x100 * (1 + arrays.len() as i64),
        );
        let mut tsga = vec![0; 8 + 256 * 20];
        for ink in inks {
            let mut record = Vec::new();
            record.add(2, &[i64::from(ink.code & 0xFF), i64::from(ink.advance64 / 64)]);
            record
                .add(2, &[ink.width as i64, ink.height as i64, (-ink.left).into(), ink.top.into()]);
            record.add(4, &[pixels.len() as i64 / if raw.is_some() { 1 } else { 4 }]);
            tsga[8 + 20 * (ink.code as usize & 0xFF)..][..16].copy_from_slice(&record);
            pixels.extend(&ink.coverage);
            pixels.pad(if raw.is_some() { 1 } else { 4 });
        }
        arrays.push((b"AGST", tsga));
    }
    if let Some(raw) = raw {
        tsft.set(0x41C, 4, raw.len() as i64);
        raw.extend(bits(pixels.iter().map(|level| (i64::from(level / 85), 2))));
    } else {
        tsft.set(0x41C, 4, pixels.len() as i64 / 4);
        tsft.extend(pixels.iter().map(|level| 255 - level));
    }
    [vec![(b"TFST", tsft)], arrays].concat()
}
