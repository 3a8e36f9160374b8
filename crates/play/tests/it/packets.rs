use gs::display::Privileged;
use gs::gif::{Descriptor, Mode, Tag};
use gs::reg::{Address, Direction, Rgbaq, TrxDir};
use gs::{Backend, Memory, Packet, Profile};
use gs_dump::Dump;
use gs_soft::Soft;
use play::{Packets, Pictures, Purpose};
use program::Program;

use super::*;

fn memory_after(packets: &[u8]) -> Memory {
    let mut gs = Gs::new(Soft::new());
    gs.transfer(gs::Path::Three, packets).unwrap();
    gs.memory().unwrap().clone()
}

fn packets<'a>(piece: &Piece<'a>) -> Packets<'a> {
    Packets::of(piece).unwrap().unwrap()
}

#[test]
fn one_program_prints_every_core_scene() {
    let core: Vec<_> = suite::cases().iter().filter(|case| case.tier().name() == "core").collect();
    let pieces: Vec<_> = core.iter().map(|case| piece(case.name(), case)).collect();
    let all: Vec<_> = pieces.iter().map(packets).collect();
    let [elf] = &Packets::to_programs(&all, Purpose::Print)[..] else { panic!("it must be one") };
    let folder = tempfile::tempdir().unwrap();
    save(folder.path().join("serial"), serial(elf));

    let log = Pictures::list(&folder.path().join("serial"), &pieces).unwrap();
    assert!(core.len() >= 300);
    for (case, piece) in core.iter().zip(&pieces) {
        assert_eq!(play(&log, piece).as_ref().ok(), Some(case.expected()), "{}", case.name());
    }
}

#[test]
fn memory_is_uploaded_only_if_the_picture_depends_on_it() {
    let whole = case("texture-t8");
    assert_eq!(packets(&piece("a", whole)).bytes(), whole.program().packet.as_bytes());

    let nothing = Program::new(Packet::new(), whole.program().frame, 64, 32);
    let piece = Piece::new("a", Content::Program(&nothing, suite::unused_memory()));
    assert!(memory_after(packets(&piece).bytes()).bytes() == suite::unused_memory().bytes());
}

/// The reference dumps start from saved memory, registers and transfers, and use every path.
#[test]
fn a_dumps_packets_leave_the_memory_that_the_dump_does() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata/reference/gs/gif");
    let mut compared = 0;
    for path in files::list(folder).unwrap().iter().filter(|it| gs_dump::name::stem(it).is_some()) {
        let dump = Dump::read(files::open(path).unwrap()).unwrap();
        let mut player = dump.play(Soft::new(), Profile::Ideal).unwrap();
        match Packets::of(&Piece::new("a", Content::DumpFile(path))).unwrap() {
            Ok(packets) => {
                let expected = player.gs().backend().memory().unwrap();
                assert!(memory_after(packets.bytes()).bytes() == expected.bytes(), "{path:?}");
                assert!(packets.to_elf(Purpose::Screenshot).is_ok(), "{path:?}");
                compared += 1;
            }
            Err(skipped) => assert!(skipped.reason.contains("middle of an upload"), "{path:?}"),
        }
    }
    assert!(compared > 10, "only {compared} dumps were found");
}

#[test]
fn what_would_stall_a_gs_is_taken_out() {
    let right = case("raster-sprites");
    let endings: [fn(&mut Packet) -> &mut Packet; 3] = [
        |packet| packet.write(Address::SIGNAL, 1).write(Address::SIGNAL, 2),
        |packet| packet.set(Rgbaq(0)).set(TrxDir(0).with_xdir(Direction::Download)),
        |packet| packet.tagged(Tag::new(Mode::Packed, 5, &[Descriptor::A_D]), &[]),
    ];
    for end in endings {
        let mut program = right.program().clone();
        end(&mut program.packet);
        let memory = Memory::new();
        let packets = packets(&Piece::new("a", Content::Program(&program, &memory)));
        assert_ne!(packets.bytes(), program.packet.as_bytes());
        let log = ps2_elf::Log::parse(&serial(&packets.to_elf(Purpose::Print).unwrap()));
        assert_eq!(log.picture(&packets.scene()).as_ref(), Ok(right.expected()));
    }
}

#[test]
fn a_scene_that_displays_nothing_is_skipped() {
    let mut program = case("raster-sprites").program().clone();
    program.screen = Some(Privileged::default());
    let memory = Memory::new();
    let packets = packets(&Piece::new("a", Content::Program(&program, &memory)));
    assert_eq!(packets.to_elf(Purpose::Print).unwrap_err().cause, play::Cause::Skipped);
}
