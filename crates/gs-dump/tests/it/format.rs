//! The dump format, on files that these tests write and then alter byte by byte.

use std::io::{Read, Write};

use gs::display::Privileged;
use gs::gif::{Mode, Tag};
use gs::reg::{BitBltBuf, TrxReg};
use gs::{Block, Buffer, BufferWidth, Packet, Path, Profile, Psm, Rect};
use gs_dump::{Dump, Error, Reader, Record, Writer};
use gs_soft::Soft;

const FRAME: Buffer = Buffer::new(Block(32), BufferWidth(1), Psm::Ct32);
/// Where the state starts in what we write, and where the packets do.
const STATE: usize = 54;
const PACKETS: usize = STATE + 4_194_813 + 8192;

/// Each frame uploads noise.
pub(crate) fn dump(frames: u32) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new(), &Privileged::showing(FRAME, 64, 64)).unwrap();
    for frame in 0..frames {
        let noise =
            (0..4096u32).map(|n| (n + frame * 4096).wrapping_pow(3).wrapping_mul(0x9E37_79B9));
        let mut packet = Packet::new();
        packet.upload(FRAME, Rect::new(0, 0, 64, 64), &Psm::Ct32.pack(noise));
        writer.transfer(packet.as_bytes()).unwrap();
        writer.vsync().unwrap();
    }
    writer.finish().unwrap()
}

fn patched(mut file: Vec<u8>, offset: usize, bytes: &[u8]) -> Vec<u8> {
    file[offset..][..bytes.len()].copy_from_slice(bytes);
    file
}

pub(crate) fn refusal(file: &[u8]) -> String {
    Dump::read(file).unwrap_err().to_string()
}

pub(crate) fn zstd(bytes: &[u8]) -> Vec<u8> {
    ruzstd::encoding::compress_to_vec(bytes, ruzstd::encoding::CompressionLevel::Uncompressed)
}

pub(crate) fn xz(bytes: &[u8]) -> Vec<u8> {
    let mut writer =
        lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(0)).unwrap();
    writer.write_all(bytes).unwrap();
    writer.finish().unwrap()
}

#[test]
fn what_we_write_is_an_idle_version_9_state_and_ends_in_several_vsyncs() {
    let file = dump(1);
    assert_eq!(file[8..16], [9u32, 4_194_813].map(u32::to_le_bytes).concat());
    assert_eq!((file[STATE + 424], &file[PACKETS..][..2]), (1, &[0, 3][..]));
    let read = Dump::read(file.as_slice()).unwrap();
    assert_eq!(
        (read.start.serial.as_str(), &read.start.state),
        ("GLYPHSYNTH", &gs::State::default())
    );
    assert_eq!(read.start.privileged, Privileged::showing(FRAME, 64, 64));
    assert_eq!(read.records.iter().filter(|record| **record == Record::Vsync).count(), 5);
}

#[test]
fn long_data_is_cut_only_between_tags() {
    let mut packet = Packet::new();
    for _ in 0..8 {
        packet.tagged(Tag::new(Mode::Packed, 400, &[]), &[0xFF; 400 * 256]);
    }
    let mut file = Vec::new();
    gs_dump::write(&mut file, packet.as_bytes(), &Privileged::default()).unwrap();
    let length =
        |record| if let Record::Transfer(_, data) = record { Some(data.len()) } else { None };
    let lengths: Vec<_> =
        Dump::read(file.as_slice()).unwrap().records.into_iter().filter_map(length).collect();
    assert_eq!(lengths, [3, 3, 2].map(|tags| tags * (400 * 256 + 16)));
    assert!(gs_dump::write(Vec::new(), &packet.as_bytes()[..32], &Privileged::default()).is_err());
}

#[test]
fn compression_is_recognised_by_content_and_may_come_in_several_streams() {
    let file = dump(2);
    let (first, second) = file.split_at(PACKETS + 100);
    let skippable = [0x50, 0x2A, 0x4D, 0x18, 1, 0, 0, 0, 9].to_vec();
    for packed in
        [[skippable, zstd(first), zstd(second)].concat(), [xz(first), xz(second)].concat()]
    {
        assert!(gs_dump::looks_like_dump(&packed[..12]));
        let read = Dump::read(packed.as_slice()).unwrap();
        assert_eq!(
            (read.records, read.cut_short),
            (Dump::read(file.as_slice()).unwrap().records, None)
        );
    }
}

#[test]
fn a_dump_cut_short_yields_its_whole_packets_however_it_is_packed() {
    let file = dump(30);
    let whole = Dump::read(file.as_slice()).unwrap().records;
    for (name, packed) in [("zstd", zstd(&file)), ("xz", xz(&file)), ("raw", file)] {
        let mut before = whole.len();
        for lost in [1, 5, 13, 100_001, 250_003] {
            let cut = Dump::read(&packed[..packed.len() - lost]).unwrap();
            let (count, case) = (cut.records.len(), format!("{name}, {lost} bytes lost"));
            assert!(cut.cut_short.is_some() && whole.starts_with(&cut.records), "{case}");
            assert!((30..=before).contains(&count), "{case}: {count} records");
            before = count;
        }
    }
}

#[test]
fn damaged_compression_is_an_error() {
    let file = dump(2);
    for (name, mut packed) in [("zstd", zstd(&file)), ("xz", xz(&file))] {
        let middle = packed.len() / 2;
        packed[middle] ^= 0x55;
        assert!(refusal(&packed).contains(&format!("{name} compression is damaged")), "{name}");
    }
}

#[test]
fn what_is_no_dump_is_refused_by_name() {
    for file in [
        &b""[..],
        b"abc",
        b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR",
        &[0; 4096],
        &zstd(b"plain text, packed"),
    ] {
        assert!(matches!(Dump::read(file), Err(Error::NotADump)), "{file:?}");
    }
    let file = dump(1);
    let cases: [(usize, u32, &str); 10] = [
        (4, 35, "header size at 0x4 is 35"),
        (4, u32::MAX, "header size at 0x4"),
        (8, 10, "unknown dump state version 10"),
        (8, 0, "unknown dump state version 0"),
        (12, u32::MAX, "state size at 0xc"),
        (20, 11, "serial size at 0x14"),
        (40, u32::MAX, "screenshot size at 0x28"),
        (STATE, 8, "state version at 0x36 is 8"),
        (PACKETS + 2, 17, "transfer length"),
        (PACKETS + 2, 0xFFFF_FFF0, "transfer length"),
    ];
    for (offset, value, words) in cases {
        let message = refusal(&patched(file.clone(), offset, &value.to_le_bytes()));
        assert!(message.contains(words), "{message}");
    }
    assert!(refusal(&patched(file.clone(), PACKETS, &[4])).starts_with("packet type"));
    assert!(refusal(&patched(file.clone(), PACKETS + 1, &[5])).starts_with("transfer path"));
    assert!(refusal(&file[..100_000]).starts_with("saved memory at 0x1df"));
}

/// The state of a version 9 `file`, laid out as an older version under the old header.
fn as_version(file: &[u8], version: u32) -> Vec<u8> {
    let new = &file[STATE..PACKETS - 8192];
    let gap = |last_version, bytes| vec![0xEE; if version <= last_version { bytes } else { 0 }];
    let context =
        |at: usize| [&new[at..at + 24], &gap(6, 8), &new[at + 24..at + 96], &gap(4, 28)].concat();
    let state = [
        &version.to_le_bytes(),
        &new[4..12],
        &gap(6, 8),
        &new[12..124],
        &context(124),
        &context(220),
        &new[316..364],
        &new[425..],
    ]
    .concat();
    [&[1, 2, 3, 4], &(state.len() as u32).to_le_bytes(), &state[..], &file[PACKETS - 8192..]]
        .concat()
}

#[test]
fn every_older_version_gives_the_same_state() {
    let registers: Vec<u8> = (0..328).map(|n| (n * 7 + 1) as u8).collect();
    let mut file = patched(dump(1), STATE + 4, &registers);
    file = patched(patched(file, STATE + 92, &[3]), STATE + 425, b"memory");
    let new = Dump::read(file.as_slice()).unwrap();
    assert_eq!(new.start.state.registers.contexts[1].zbuf.0.to_le_bytes(), registers[304..312]);
    for version in 1..=8 {
        let old = Dump::read(as_version(&file, version).as_slice()).unwrap();
        assert_eq!((old.start.version, &old.start.state), (version, &new.start.state));
        assert!(old.start.memory == new.start.memory && old.records == new.records);
    }
}

#[test]
fn a_dump_may_start_in_the_middle_of_an_upload() {
    let buffers = BitBltBuf(0).with_destination(FRAME).0.to_le_bytes();
    let size = TrxReg(0).with_rrw(4).with_rrh(3).0.to_le_bytes();
    let tag = Tag::new(Mode::Image, 1, &[]).to_bytes();
    let mut file = dump(0)[..PACKETS].to_vec();
    let saved_path = 425 + (4 << 20) + 3 * 20;
    let fields: [(usize, &[u8]); 7] = [
        (84, &buffers),
        (92, &[0]),
        (116, &size),
        (360, &[2]),
        (372, &buffers),
        (388, &size),
        (saved_path, &tag),
    ];
    for (offset, bytes) in fields {
        file = patched(file, STATE + offset, bytes);
    }
    file.extend([0, 3, 16, 0, 0, 0]);
    file.extend(Psm::Ct32.pack(1..5));
    for file in [as_version(&file, 8), file] {
        let mut player =
            Dump::read(file.as_slice()).unwrap().play(Soft::new(), Profile::Ideal).unwrap();
        let memory = player.gs().memory().unwrap();
        assert_eq!(
            [(0, 0), (0, 2), (3, 2)].map(|(x, y)| memory.read(FRAME.locate(x, y))),
            [0, 1, 4]
        );
    }
}

#[test]
fn every_kind_of_packet_is_read_and_a_huge_transfer_comes_in_pieces() {
    let mut file = dump(0)[..PACKETS].to_vec();
    for path in 0..5 {
        file.extend([0, path, 0, 0, 0, 0]);
    }
    file.extend([2, 7, 0, 0, 0, 1, 0, 0, 2]);
    file.extend((33u32 << 20).to_le_bytes());
    let (_, reader) =
        Reader::new(file.as_slice().chain(std::io::repeat(0).take(33 << 20))).unwrap();
    let records: Vec<_> = reader.map(Result::unwrap).collect();
    let transfer = |path, megabytes: usize| Record::Transfer(path, vec![0; megabytes << 20]);
    let mut expected =
        [Path::One, Path::Two, Path::Three, Path::One].map(|path| transfer(path, 0)).to_vec();
    expected.extend([
        Record::ReadFifo(7),
        Record::Vsync,
        transfer(Path::Three, 32),
        transfer(Path::Three, 1),
    ]);
    assert!(records == expected);
}

#[test]
fn a_copy_keeps_the_state_the_game_and_the_video_mode() {
    let registers: Vec<u8> = (0..328).map(|n| (n * 7 + 1) as u8).collect();
    let pal = 0x7_4083_6504_u64.to_le_bytes();
    let mut file = patched(patched(dump(2), STATE + 4, &registers), 24, b"CRC!");
    file = patched(patched(file, STATE + 92, &[3]), PACKETS - 8192 + 0x10, &pal);
    file.extend([0, 1, 0, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 7, 0, 0, 0, 1, 1]);
    let (mut start, mut reader) = Reader::new(file.as_slice()).unwrap();
    let area = Rect::new(3, 4, 5, 6);
    start.state.registers.trxdir.0 = 0;
    start.state.upload = Some(gs::UploadProgress { buffer: FRAME, area, stored: 12 });
    start.state.gif.paths[1] = gs::gif::PathState { tag: Tag::new(Mode::Packed, 9, &[]), next: 2 };

    let [one, two] = &mut start.state.registers.contexts;
    (one.frame, one.zbuf.0) = (one.frame.with_psm(Psm::Ct32), 0x0100_0046);
    (two.frame, two.zbuf.0) = (two.frame.with_psm(Psm::Z32), 0x3100_0046);

    let mut writer = Writer::resume(Vec::new(), &start, reader.video()).unwrap();
    while let Some(record) = reader.next() {
        writer.record(&record.unwrap(), reader.video()).unwrap();
    }
    let copy = writer.into_output().unwrap();
    assert!(copy[..STATE] == file[..STATE] && copy[PACKETS - 8192..] == file[PACKETS - 8192..]);
    // As PCSX2 would have saved them.
    let [one, two] = &mut start.state.registers.contexts;
    (one.zbuf.0, two.zbuf.0) = (0x3100_0046, 0x0100_0046);
    assert_eq!(Reader::new(copy.as_slice()).unwrap().0.state, start.state);
}
