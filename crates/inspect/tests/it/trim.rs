//! A trimmed dump ends as the whole one stood at that point, wherever the cuts fall.

use std::path::Path as FilePath;

use gs::display::Privileged;
use gs::gif::{Descriptor, Gif, Mode, Tag};
use gs::reg::*;
use gs::{Backend, BackendError, Block, Buffer, BufferWidth, Command, Memory, Packet, Path};
use gs::{Profile, Psm, Rect};
use gs_dump::{Dump, Record, Video, Writer};
use gs_random::{Flavour, Generator};
use gs_soft::Soft;
use inspect::{Position, Subject, Trim};

const FRAME: Buffer = Buffer::new(Block(0), BufferWidth(1), Psm::Ct32);

fn write(path: &FilePath, memory: &Memory, records: &[Record]) -> Subject {
    let display = Privileged::showing(FRAME, 64, 32);
    let mut writer = Writer::with_memory(Vec::new(), &display, memory).unwrap();
    records.iter().for_each(|record| writer.record(record, &Video::default()).unwrap());
    files::write(path, writer.into_output().unwrap()).unwrap();
    Subject::open(path, None).unwrap()
}

fn read(path: &FilePath) -> Dump {
    Dump::read(files::open(path).unwrap()).unwrap()
}

fn trim(subject: &Subject, frames: &str, draws: &str) -> Dump {
    let (mut trim, path) = (Trim::default(), subject.path().with_file_name("out.gs"));
    (trim.frames, trim.draws) = (frames.parse().unwrap(), draws.parse().unwrap());
    trim.run(subject, &path, |_| {}).unwrap();
    read(&path)
}

/// Draws up to a given draw, and counts the primitives of each.
struct UpTo {
    last: u64,
    soft: Soft,
    position: Position,
    primitives: Vec<usize>,
}

impl Backend for UpTo {
    fn load(&mut self, memory: &Memory) {
        self.soft.load(memory);
    }

    fn execute(&mut self, command: &Command<'_>) {
        if self.position.draws < self.last {
            self.position.advance(command);
            self.soft.execute(command);
            if let Command::Draw(draw) = command {
                self.primitives.push(draw.primitives().len());
            }
        }
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        self.soft.memory()
    }
}

fn play(dump: &Dump, last: u64) -> (Memory, Vec<usize>) {
    let backend = UpTo { last, soft: Soft::new(), position: Position::START, primitives: vec![] };
    let mut backend = dump.play(backend, Profile::Ideal).unwrap().into_gs().into_backend();
    (backend.memory().unwrap().clone(), backend.primitives)
}

fn frames(dump: &Dump) -> usize {
    dump.records.iter().filter(|record| **record == Record::Vsync).count()
}

/// `data` with a vsync after every `step` quadwords, wherever in a tag that is.
fn chopped(data: &[u8], step: usize) -> Vec<Record> {
    let frame = |part: &[u8]| [Record::Transfer(Path::Two, part.to_vec()), Record::Vsync];
    data.chunks(16 * step).flat_map(frame).collect()
}

/// Keeps the frames from each one in turn to the end.
fn assert_cuts_anywhere(memory: &Memory, records: &[Record], case: &str) {
    let folder = tempfile::tempdir().unwrap();
    let subject = write(&folder.path().join("in.gs"), memory, records);
    let whole = read(subject.path());
    let (end, _) = play(&whole, u64::MAX);
    for first in 1..=frames(&whole) {
        let part = trim(&subject, &format!("{first}.."), "..");
        assert_eq!(frames(&part), frames(&whole) + 1 - first);
        assert!(play(&part, u64::MAX).0 == end, "{case}, from frame {first}");
    }
}

fn random(flavour: Flavour, seed: u64) -> (Memory, Vec<u8>) {
    let mut generator = Generator::new(flavour, seed);
    let memory = generator.memory();
    (memory, generator.take(6).flat_map(|packet| packet.as_bytes().to_vec()).collect())
}

fn cut_random_programs(seeds: std::ops::Range<u64>) {
    for (seed, flavour) in seeds.flat_map(|seed| Flavour::ALL.map(|flavour| (seed, flavour))) {
        let ((memory, data), case) = (random(flavour, seed), format!("{flavour:?} {seed}"));
        assert_cuts_anywhere(&memory, &chopped(&data, data.len() / 16 / 5 + 1), &case);

        let folder = tempfile::tempdir().unwrap();
        let records = [Record::Transfer(Path::Three, data), Record::Vsync];
        let subject = write(&folder.path().join("in.gs"), &memory, &records);
        let whole = read(subject.path());
        let (_, primitives) = play(&whole, u64::MAX);
        let count = primitives.len();
        for (first, last) in [(1, count / 2), (count / 3 + 1, count - 1), (count / 2, count / 2)] {
            if (1..=last).contains(&first) {
                let part = trim(&subject, "..", &format!("{first}..{last}"));
                let (memory, kept) = play(&part, u64::MAX);
                let wanted: usize = primitives[first - 1..last].iter().sum();
                assert_eq!(kept.iter().sum::<usize>(), wanted, "{case}, {first}..{last}");
                assert!(memory == play(&whole, last as u64).0, "{case}, {first}..{last}");
                assert_whole_tags(&part);
            }
        }
    }
}

fn assert_whole_tags(dump: &Dump) {
    let mut gif = Gif::default();
    assert_eq!(dump.start.state.gif, gif);
    for record in &dump.records {
        if let Record::Transfer(path, data) = record {
            gif.feed(*path, data, &mut Packet::new());
            assert_eq!(gif.paths[*path as usize].tag.head.nloop(), 0);
        }
    }
}

#[test]
fn random_programs_can_be_cut_at_any_frame_or_draw() {
    cut_random_programs(0..3);
}

#[test]
#[ignore = "takes minutes"]
fn many_random_programs_can_be_cut_at_any_frame_or_draw() {
    cut_random_programs(3..150);
}

fn canvas() -> Packet {
    let mut packet = Packet::new();
    packet.set(Frame(0).with_buffer(FRAME)).set(Scissor::around(Rect::new(0, 0, 64, 32)));
    packet
}

#[test]
fn a_palette_outlives_its_memory_and_cbp0_is_remembered() {
    for (cpsm, csa) in [(Psm::Ct32, 3), (Psm::Ct16, 19)] {
        let palette = Buffer::new(Block(16383), BufferWidth(1), cpsm);
        let texture = Buffer::new(Block(100), BufferWidth(2), Psm::T4);
        let tex0 = Tex0(0).with_buffer(texture).with_tw(4).with_cbp(palette.base).with_csa(csa);
        let tex0 = tex0.with_cpsm(cpsm).with_tfx(Tfx::Decal);
        let mut packets = [canvas(), Packet::new(), Packet::new()];
        packets[0].upload(texture, Rect::new(0, 0, 16, 1), &Psm::T4.pack(0..16));
        packets[0].upload(palette, Rect::new(0, 0, 8, 2), &cpsm.pack(0x1234..0x1244));
        packets[0].set(tex0.with_cld(Cld::LoadCbp0));
        packets[1].upload(palette, Rect::new(0, 0, 8, 2), &cpsm.pack(0..16));
        packets[2].set(tex0.with_cld(Cld::CompareCbp0));
        packets[2].set(Prim(0).with_kind(PrimKind::Sprite).with_tme(true).with_fst(true));
        packets[2].set(Uv(0)).set(Xyz(0)).set(Uv::at(256, 16)).set(Xyz::at(256, 16));
        let records: Vec<_> = packets.iter().flat_map(|it| chopped(it.as_bytes(), 1000)).collect();
        assert_cuts_anywhere(&Memory::new(), &records, cpsm.name());
    }
}

#[test]
fn a_strip_and_a_24_bit_upload_go_on_across_a_cut_while_another_path_interrupts() {
    let mut strip = canvas();
    strip.set(Prim(0).with_kind(PrimKind::TriangleStrip).with_iip(true));
    let vertex = |n: u16| [0x3F1F_2F0F * u64::from(n + 1), Xyz::at(100 * n, 400 * (n % 2)).0];
    let values: Vec<u8> = (0..5).flat_map(vertex).flat_map(u64::to_le_bytes).collect();
    let descriptors = [Address::RGBAQ, Address::XYZ2].map(|address| Descriptor(address.0));
    strip.tagged(Tag::new(Mode::RegList, 5, &descriptors), &values);
    let mut upload = Packet::new();
    let buffer = Buffer::new(Block(200), BufferWidth(1), Psm::Ct24);
    upload.upload(buffer, Rect::new(1, 1, 7, 3), &Psm::Ct24.pack((1..22).map(|n| n * 0x07_0503)));

    let [strip, upload] = [&strip, &upload].map(|it| it.as_bytes().split_at(16 * 5));
    let mut records = vec![
        Record::Transfer(Path::One, strip.0.to_vec()),
        Record::Transfer(Path::Three, upload.0.to_vec()),
    ];
    for (vertices, pixels) in strip.1.chunks(16).zip(upload.1.chunks(16)) {
        records.push(Record::Transfer(Path::One, vertices.to_vec()));
        records.extend([Record::Transfer(Path::Three, pixels.to_vec()), Record::Vsync]);
    }
    assert_cuts_anywhere(&Memory::new(), &records, "two paths");
}

#[test]
fn whole_frames_keep_their_packets_byte_for_byte() {
    let frame = |red| {
        let mut packet = canvas();
        packet.set(Prim(0).with_kind(PrimKind::Sprite)).set(Rgbaq(red));
        packet.set(Xyz(0)).set(Xyz::at(64, 64));
        chopped(packet.as_bytes(), 1000)
    };
    let records: Vec<_> = (1..=4).flat_map(frame).collect();
    let folder = tempfile::tempdir().unwrap();
    let subject = write(&folder.path().join("in.gs"), &Memory::new(), &records);
    for (frames, draws) in [("2..3", ".."), ("..", "2..3"), ("2..", "..3"), ("..3", "2-4")] {
        let part = trim(&subject, frames, draws);
        assert_eq!(part.records[1..], records[2..6], "{frames} {draws}");
        assert_eq!(part.start.memory.read(FRAME.locate(0, 0)), 1);
    }
}

#[test]
fn the_saved_registers_are_not_relied_on() {
    let folder = tempfile::tempdir().unwrap();
    for flavour in Flavour::ALL {
        let (memory, data) = random(flavour, 7);
        let records = chopped(&data, data.len() / 16 / 6 + 1);
        let subject = write(&folder.path().join("in.gs"), &memory, &records);
        let (end, _) = play(&read(subject.path()), u64::MAX);
        for frames in ["2..", "4..", "6.."] {
            let mut part = trim(&subject, frames, "..");
            part.start.state = Default::default();
            assert!(play(&part, u64::MAX).0 == end, "{flavour:?} {frames}");
        }
    }
}
