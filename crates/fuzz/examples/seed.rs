//! Fills `corpus/` with starting inputs made from `testdata`.

use std::fs;
use std::path::Path;

use fuzz::gs::{BLANK_MEMORY, MEMORY_BYTES};
use fuzz::testdata;
use gs_dump::{Dump, Record};

/// Larger inputs slow the fuzzer more than they teach it.
const LONGEST: usize = 48 << 10;

/// The text syntaxes, for which `testdata` has no small file.
const BMFONTS: [&str; 3] = [
    "info face=\"A\" size=-8 outline=1\ncommon lineHeight=8 base=6 alphaChnl=2\n\
     page id=0 file=\".\\PLAIN_0.dds\"\nchars count=1\nkerning first=65 second=65 amount=-1\n\
     char id=65 x=32 y=0 width=9 height=9 xoffset=0 yoffset=-1 xadvance=4 page=0 chnl=8 xscale=2",
    "<?xml version='1.0' encoding='cp1252'?><font><common lineHeight='8' base='6'/>\
     <pages><page id='0' file='plain&#95;0.dds'/></pages><distanceField fieldType='sdf'/>\
     <char id='65' x='32' y='0' width='9' height='9' xoffset='0' yoffset='1' xadvance='4'/></font>",
    r#"{"info":{"face":"A"},"common":{"lineHeight":8.5,"base":6},"pages":["plain_0.dds"],
     "chars":[{"id":65,"x":32,"y":0,"width":9,"height":9,"xoffset":0.5,"yoffset":1,"xadvance":4}],
     "kernings":[{"first":65,"second":-1,"amount":0.25}]}"#,
];

fn main() {
    let samples = [
        ("libpfont", "fonts/small.pf"),
        ("libpfont", "reference/pfont/bad/colour-mode-7.pf"),
        ("libpfont", "reference/pfont/fixed.pf"),
        ("packed", "fonts/small.packed"),
        ("pgf", "fonts/shadowed.pgf"),
        ("bmfont", "fonts/colour.fnt"),
        ("bmfont", "fonts/plain.fnt"),
        ("bmfont", "fonts/plain_0.dds"),
        ("oni", "fonts/family.dat"),
        ("oni", "fonts/ps2.dat"),
    ];
    for (index, (target, sample)) in samples.into_iter().enumerate() {
        save(target, &format!("sample-{index}"), &fs::read(testdata(sample)).unwrap());
    }
    for (index, descriptor) in BMFONTS.iter().enumerate() {
        save("bmfont", &format!("syntax-{index}"), descriptor.as_bytes());
    }
    for set in ["reference/gs", "reference/console"] {
        seed_dumps(&testdata(set));
    }
}

fn save(target: &str, name: &str, data: &[u8]) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(target);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join(name), data).unwrap();
}

fn seed_dumps(path: &Path) {
    if let Ok(entries) = path.read_dir() {
        return entries.flatten().for_each(|entry| seed_dumps(&entry.path()));
    }
    let (file, name) = (fs::read(path).unwrap(), path.file_name().unwrap().to_string_lossy());
    let Ok(dump) = Dump::read(file.as_slice()) else { return };
    let transfers = dump.records.iter().filter_map(|record| match record {
        Record::Transfer(_, data) => Some(data.as_slice()),
        _ => None,
    });
    let packet = transfers.collect::<Vec<_>>().concat();
    if packet.len() > LONGEST {
        return;
    }
    save("gif", &name, &[&[4], &packet[..]].concat());
    // The compressed files have the other headers and versions, but they mutate poorly.
    if packet.len() < LONGEST / 16 {
        save("dump", &name, &file);
        let mut plain = Vec::new();
        gs_dump::write(&mut plain, &packet, &dump.start.privileged).unwrap();
        let longest_run = plain.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).unwrap();
        let start = plain.element_offset(&longest_run[0]).unwrap();
        plain.splice(start..start + MEMORY_BYTES, BLANK_MEMORY.iter().copied());
        save("dump", &format!("{name}.plain"), &plain);
    }
}
