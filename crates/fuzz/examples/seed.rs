//! Fills `corpus/` with starting inputs made from `testdata`.

use std::fs;
use std::io::{Read, Write};
use std::path::Path;

use fuzz::gs::{BLANK_MEMORY, BLANK_REGISTERS, MEMORY_BYTES, REGISTER_BYTES};
use fuzz::log::{sign, with_scene};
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

const PICTURES: [&[u8]; 4] = [
    b"P6\n# a comment\n2 1 255\nabcdef",
    b"P6 1 1 65535 abcdef",
    b"P3 2 1 15 0 1 2 13 14 15",
    b"\0\0\x0A\0\0\0\0\0\0\0\0\0\x02\0\x01\0\x18\x20\x81abc",
];

const KNOWN_FAILURES: &str = "# edition 2\nclut-* # no known kind\r\n\
    fog-[a-z]? # [pixels 3, worst 4, total 9] [crash] a remark\ntext-t4\t# [time-out]\n";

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
    for (index, picture) in PICTURES.iter().enumerate() {
        save("picture", &format!("form-{index}"), picture);
    }
    save("known", "utf-8", KNOWN_FAILURES.as_bytes());
    let utf16: Vec<u8> = KNOWN_FAILURES.encode_utf16().flat_map(u16::to_le_bytes).collect();
    save("known", "utf-16", &utf16);
    let scenes = files::list(testdata("scenes")).unwrap();
    for (index, path) in scenes.iter().filter(|it| files::has_extension(it, &["toml"])).enumerate()
    {
        save("scene", &format!("sample-{index}"), &fs::read(path).unwrap());
    }
    let words = [
        r#""C:\My Emu\a.exe" '{dump}' -o={png}"#,
        "1,2,30,40",
        "3..=5",
        "TEX0.PSM=T4",
        "U+20-7E,a-z",
    ];
    for (index, text) in words.iter().enumerate() {
        save("words", &format!("form-{index}"), text.as_bytes());
    }
    seed_log();
    seed_containers();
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
        save("replay", &name, &file);
        let mut plain = Vec::new();
        gs_dump::write(&mut plain, &packet, &dump.start.privileged).unwrap();
        let longest_run = plain.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).unwrap();
        let start = plain.element_offset(&longest_run[0]).unwrap();
        plain.splice(start..start + MEMORY_BYTES, BLANK_MEMORY.iter().copied());
        save("replay", &format!("{name}.plain"), &plain);
        seed_bare_dump(&name, &file);
    }
}

/// The dump without its memory, and up to its first change of the privileged registers.
fn seed_bare_dump(name: &str, file: &[u8]) {
    let mut bytes = Vec::new();
    gs_dump::unpack(file).and_then(|mut dump| dump.read_to_end(&mut bytes)).unwrap();
    let word = |at: usize| u32::from_le_bytes(*bytes[at..].first_chunk().unwrap()) as usize;
    let state_end = 8 + word(4) + if word(0) == u32::MAX as usize { word(12) } else { 0 };
    // The GIF's four paths and its Q follow the memory.
    let (memory_end, packets) = (state_end - 84, state_end + 0x2000);
    let mut end = packets;
    while bytes.get(end) == Some(&0) {
        end += 6 + word(end + 2);
    }
    let parts = [
        &bytes[..memory_end - MEMORY_BYTES],
        &bytes[memory_end..packets - REGISTER_BYTES],
        BLANK_REGISTERS,
        &bytes[packets..end],
        &[1, 0],
    ];
    save("dump", name, &parts.concat());
}

fn seed_containers() {
    let dump = b"\xFF\xFF\xFF\xFF a dump, a dump, a dump";
    let mut zstd = gs_dump::Packer::zstd(Vec::new());
    let mut xz =
        lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(0)).unwrap();
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    let packers: [&mut dyn Write; 3] = [&mut zstd, &mut xz, &mut gzip];
    packers.into_iter().for_each(|packer| packer.write_all(dump).unwrap());
    let packed = [zstd.finish().unwrap(), xz.finish().unwrap(), gzip.finish().unwrap()];
    for (name, data) in ["a.gs.zst", "in/a.gs.xz", "a.bin"].into_iter().zip(packed) {
        let mut archive = rawzip::ZipArchiveWriter::new(Vec::new());
        for (name, data) in [("b.png", &b"PNG"[..]), (name, &data)] {
            let file =
                archive.new_file(name).compression_method(rawzip::CompressionMethod::DEFLATE);
            let (mut entry, config) = file.start().unwrap();
            let mut writer =
                config.wrap(flate2::write::DeflateEncoder::new(&mut entry, Default::default()));
            writer.write_all(data).unwrap();
            let (encoder, descriptor) = writer.finish().unwrap();
            encoder.finish().unwrap();
            entry.finish(descriptor).unwrap();
        }
        let name = name.replace('/', "-");
        save("zip", &format!("{name}.zip"), &archive.finish().unwrap());
        save("zip", &name, &data);
    }
}

/// What a real program prints, less its padding and with each line's check left for the target to add.
fn seed_log() {
    let elf = with_scene(|scene| ps2_elf::write(&[scene], ps2_elf::Purpose::Print)).unwrap();
    save("elf", "dots", &elf);
    let mut machine = ps2_elf::Machine::load(&elf, gs::Gs::new(gs_soft::Soft::new())).unwrap();
    machine.run().unwrap();
    let printed = String::from_utf8_lossy(machine.serial());
    let lines = printed.lines().filter_map(|line| line.split_once('#')).map(|(words, _)| words);
    let log: String = lines.filter(|it| !it.contains(" .")).map(|it| format!("{it}#\n")).collect();
    with_scene(|scene| ps2_elf::Log::parse(&sign(log.as_bytes())).picture(&scene)).unwrap();
    save("log", "unsigned", log.as_bytes());
    save("log", "printed", machine.serial());
}
