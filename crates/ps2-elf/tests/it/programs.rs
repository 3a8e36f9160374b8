use gs::gif::{Descriptor, Mode, Tag};
use gs::{BackendError, Memory};
use ps2_elf::{Error, Log, Missing};

use super::*;

#[test]
fn every_frame_format_and_size_comes_back() {
    // The last needs more than one DMA each way.
    let shapes =
        [(Psm::Ct24, 67, 5), (Psm::Ct16, 1, 1), (Psm::Ct16S, 70, 33), (Psm::Ct32, 1024, 260)];
    let drawings = shapes.map(|(psm, width, height)| Drawing::new(psm, width, height, 1));
    let scenes = drawings.each_ref().map(|drawing| drawing.scene("same name"));
    let text = printed(&scenes, soft());
    assert!(text.lines().all(|line| line.len() < 300 && !line.contains(['\\', '~', '%'])));
    let log = Log::parse(text.as_bytes());
    assert!(log.has_ended());
    for (scene, drawing) in scenes.iter().zip(&drawings) {
        assert_eq!(log.picture(scene), Ok(drawing.expected()));
    }
}

#[test]
fn two_circuits_are_read_back_and_merged() {
    let mut drawing = Drawing::new(Psm::Ct32, 64, 32, 2);
    let display = &mut drawing.display;
    display.circuits[0] = display.circuits[1];
    display.circuits[0].dispfb = display.circuits[0].dispfb.with_dby(1);
    for mmod in [true, false] {
        drawing.display.pmode = drawing.display.pmode.with_en1(true).with_alp(0x60).with_mmod(mmod);
        let scene = drawing.scene("merged");
        let log = Log::parse(printed(&[scene], soft()).as_bytes());
        assert_eq!(log.picture(&scene), Ok(drawing.expected()), "MMOD {mmod}");
    }
}

#[test]
fn a_scene_starts_from_zeros_whatever_came_before() {
    let drawing = Drawing::new(Psm::Ct32, 64, 32, 3);
    let nothing = Scene::new("nothing", &[], drawing.display);
    let (mut gs, mut memory) = (soft(), Memory::new());
    memory.bytes_mut().fill(0x77);
    gs.backend().load(&memory);
    let elf = ps2_elf::write(&[drawing.scene("first"), nothing], Purpose::Print).unwrap();
    let mut machine = Machine::load(&elf, gs).unwrap();
    machine.run().unwrap();
    assert!(machine.graphics().memory().unwrap().words().iter().all(|&word| word == 0));
}

#[test]
fn each_purpose_displays_the_frame_and_ends_in_its_own_way() {
    let drawing = Drawing::new(Psm::Ct32, 64, 32, 4);
    let purposes = [
        (Purpose::Print, true, true),
        (Purpose::Show, true, false),
        (Purpose::Screenshot, false, true),
    ];
    for (purpose, prints, exits) in purposes {
        let elf = ps2_elf::write(&[drawing.scene("a")], purpose).unwrap();
        let mut machine = Machine::load(&elf, soft()).unwrap();
        assert_eq!(machine.run(), Ok(exits), "{purpose:?}");
        let log = Log::parse(machine.serial());
        assert!(log.has_ended());
        assert_eq!(log.picture(&drawing.scene("a")).is_ok(), prints, "{purpose:?}");
        let shown = machine.display().picture(machine.graphics().memory().unwrap());
        assert_eq!(shown, Some(drawing.expected()), "{purpose:?}");
    }
}

#[test]
fn what_a_program_cannot_carry_is_refused() {
    let display = Drawing::new(Psm::Ct32, 8, 8, 0).display;
    let refusal = |packets: &[u8], display| {
        ps2_elf::write(&[Scene::new("a", packets, display)], Purpose::Print).unwrap_err()
    };
    let cut = Tag::new(Mode::Packed, 2, &[Descriptor::A_D]).to_bytes();
    assert_eq!(refusal(&cut, display), Error::Unfinished);
    assert_eq!(refusal(&[0; 5], display), Error::Unfinished);
    assert!(matches!(refusal(&vec![0; 30 << 20], display), Error::TooLarge(_)));
    assert!(matches!(refusal(&[], Privileged::default()), Error::Unreadable(_)));
}

/// A GS whose packets and downloads are tampered with.
struct Broken {
    gs: Gs<Soft>,
    takes: fn(&[u8]) -> Vec<u8>,
    gives: fn(&mut Vec<u8>),
}

impl Graphics for Broken {
    fn transfer(&mut self, path: Path, data: &[u8]) -> Result<(), BackendError> {
        Ok(self.gs.transfer(path, &(self.takes)(data))?)
    }

    fn download(&mut self, quadwords: usize) -> Result<Vec<u8>, BackendError> {
        let mut data = self.gs.download(quadwords)?;
        (self.gives)(&mut data);
        Ok(data)
    }
}

/// Turns every A+D write to one register into a write to none.
fn without<const ADDRESS: u8>(data: &[u8]) -> Vec<u8> {
    let mut data = data.to_vec();
    let writes = data.chunks_mut(16).filter(|item| item[8..] == u64::from(ADDRESS).to_le_bytes());
    writes.for_each(|item| item[8] = 0x7F);
    data
}

#[test]
fn a_broken_read_back_is_told_from_a_drawing_fault() {
    let drawing = Drawing::new(Psm::Ct32, 64, 32, 5);
    let scene = drawing.scene("a");
    let result = |takes, gives| {
        Log::parse(printed(&[scene], Broken { gs: soft(), takes, gives }).as_bytes())
            .picture(&scene)
    };
    let says = |result: Result<Picture, Missing>, words: &str| {
        assert!(
            matches!(&result, Err(Missing::ReadBack(how)) if how.contains(words)),
            "{result:?}"
        );
    };
    says(result(<[u8]>::to_vec, Vec::clear), "no pixels");
    says(result(<[u8]>::to_vec, |data| data.truncate(1024)), "only the first");
    says(result(<[u8]>::to_vec, |data| data.fill(0)), "neither");
    says(result(<[u8]>::to_vec, |data| data.reverse()), "neither");
    // XYZ2: as when a GPU's drawing is never copied back.
    says(result(without::<0x05>, |_| {}), "not what was drawn");

    // Without RGBAQ, or TRXDIR in all but a read-back's request, the read-back is not to blame.
    assert_eq!(result(without::<0x01>, |_| {}), Ok(drawing.expected()));
    let spared = |data: &[u8]| if data.len() == 96 { data.to_vec() } else { without::<0x53>(data) };
    assert!(result(spared, |_| {}).is_ok_and(|picture| picture != drawing.expected()));
}

#[test]
fn a_wait_that_runs_out_is_reported_and_the_program_goes_on() {
    let drawing = Drawing::new(Psm::Ct32, 8, 8, 6);
    let scene = drawing.scene("a");
    // Without the write to FINISH, the event never comes.
    let elf = without::<0x61>(&ps2_elf::write(&[scene], Purpose::Print).unwrap());
    let mut machine = Machine::load(&elf, soft()).unwrap();
    machine.run().unwrap();
    let text = String::from_utf8_lossy(machine.serial());
    assert!(text.contains("@GS1 late finish #"));
    assert_eq!(Log::parse(text.as_bytes()).picture(&scene), Ok(drawing.expected()));

    let (until_late, _) = text.split_once("@GS1 px").unwrap();
    let missing = Log::parse(until_late.as_bytes()).picture(&scene).unwrap_err();
    assert!(missing.to_string().contains("CSR.FINISH is never set"), "{missing}");
}
