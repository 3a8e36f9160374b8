use gs::gif::{Descriptor, Mode, Tag};
use gs::reg::*;
use gs::{Block, Buffer, BufferWidth, Error, Gs, Packet, Path, Profile, Psm, Rect, Warning};
use proptest::prelude::*;

use crate::{Recorder, begin, prim, seeded, send};

fn sprites(packet: &mut Packet, mode: Mode, count: u16) {
    let bytes = usize::from(count) * if mode == Mode::Packed { 48 } else { 24 };
    let data: Vec<u8> = (0..bytes).map(|index| (index * 7 % 127) as u8).collect();
    let descriptors = [Address::RGBAQ, Address::XYZ2, Address::XYZ2].map(Descriptor::from);
    packet.tagged(Tag::new(mode, count, &descriptors), &data);
}

#[test]
fn a_packet_can_be_cut_between_any_two_quadwords() {
    let mut packet = begin(prim(PrimKind::Sprite));
    sprites(&mut packet, Mode::Packed, 3);
    sprites(&mut packet, Mode::RegList, 3);
    let buffer = Buffer::new(Block(0), BufferWidth(1), Psm::Ct24);
    packet.upload(buffer, Rect::new(1, 1, 7, 5), &Psm::Ct24.pack(0x10_2030..0x10_2030 + 35));

    let whole = send(Profile::Ideal, &packet).into_backend();
    assert_eq!((whole.primitives.len(), whole.memory.read(buffer.locate(7, 5))), (6, 0x10_2052));
    for quadwords in 1..8 {
        let mut gs = Gs::new(Recorder::default());
        packet
            .as_bytes()
            .chunks(16 * quadwords)
            .for_each(|part| gs.transfer(Path::One, part).unwrap());
        let cut = gs.into_backend();
        assert!(cut.primitives == whole.primitives && cut.memory == whole.memory, "{quadwords}");
    }
}

#[test]
fn another_path_can_interrupt_an_image() {
    let buffer = Buffer::new(Block(0), BufferWidth(1), Psm::Ct32);
    let mut upload = Packet::new();
    upload.begin_upload(buffer, Rect::new(0, 0, 8, 1)).image(&Psm::Ct32.pack(1..9));
    let (first, last) = upload.as_bytes().split_at(upload.as_bytes().len() - 16);

    let mut gs = Gs::new(Recorder::default());
    gs.transfer(Path::Three, first).unwrap();
    gs.transfer(Path::One, begin(prim(PrimKind::Point)).set(Xyz::at(1, 2)).as_bytes()).unwrap();
    gs.transfer(Path::Three, last).unwrap();
    let recorder = gs.into_backend();
    assert_eq!((recorder.primitives.len(), recorder.memory.read(buffer.locate(7, 0))), (1, 8));
}

#[test]
fn a_download_returns_what_was_uploaded_however_it_is_cut() {
    for psm in Psm::ALL {
        let (buffer, area) = (Buffer::new(Block(5), BufferWidth(2), psm), Rect::new(3, 2, 13, 7));
        let mut expected = psm.pack((1..=91u32).map(|n| n.wrapping_mul(0x9E37_79B9)));
        let mut packet = Packet::new();
        packet.upload(buffer, area, &expected).set(BitBltBuf(0).with_source(buffer));
        packet
            .set(TrxPos(0).with_ssax(3).with_ssay(2))
            .set(TrxDir(0).with_xdir(Direction::Download));
        expected.resize(expected.len().next_multiple_of(16), 0);
        for quadwords in [1, 2, usize::MAX] {
            let mut gs = send(Profile::Ideal, &packet);
            let parts = std::iter::repeat_with(|| gs.download(quadwords).unwrap());
            let received: Vec<u8> = parts.take_while(|part| !part.is_empty()).flatten().collect();
            assert_eq!(received, expected, "{psm}");
        }
    }
}

#[test]
fn mtba_lays_three_levels_after_the_first_on_a_write_to_tex0_alone() {
    let tex0 = Tex0(0).with_tbp0(Block(100)).with_tw(8).with_th(8);
    let levels = |address, tex0: Tex0| {
        let mut packet = Packet::new();
        packet.set(Tex1(0).with_mtba(true)).write(address, tex0.0);
        let found = send(Profile::Ideal, &packet).registers().contexts[0].miptbp1;
        [(found.tbp1(), found.tbw1()), (found.tbp2(), found.tbw2()), (found.tbp3(), found.tbw3())]
            .map(|(base, width)| (base.0, width.0))
    };
    // 256x256 texels of four bytes are 1024 blocks.
    assert_eq!(levels(Address::TEX0_1, tex0), [(1124, 2), (1380, 1), (1444, 1)]);
    assert_eq!(
        levels(Address::TEX0_1, tex0.with_psm(Psm::T4).with_tw(5)),
        [(102, 1), (103, 1), (104, 1)]
    );
    assert_eq!(levels(Address::TEX2_1, tex0), [(0, 0); 3]);
}

#[test]
fn what_is_not_modelled_is_named_once() {
    let triangle = prim(PrimKind::Triangle);
    let cases = [
        (Address::PRIM, triangle.with_fix(true).0, Warning::FixedInterpolators, "FIX"),
        (Address::PRIM, 7, Warning::Reserved("PRIM.PRIM"), "PRIM"),
        (Address::FRAME_1, Frame(0).with_psm(Psm::T8).0, Warning::IndexedFrame, "FRAME.PSM"),
        (Address::FRAME_1, 0x05 << 24, Warning::Reserved("FRAME.PSM"), "FRAME.PSM"),
    ];
    for (address, value, warning, word) in cases {
        let mut packet = begin(triangle);
        packet.write(address, value);
        for n in 0..6 {
            packet.set(Texa(n)).set(Xyz::at(0, 0));
        }
        assert_eq!(send(Profile::Ideal, &packet).warnings(), [warning]);
        assert!(warning.to_string().contains(word));
    }
}

#[test]
fn only_a_copy_that_overruns_its_source_is_warned_of() {
    let buffer = Buffer::new(Block(0), BufferWidth(1), Psm::Ct32);
    for (to, overruns) in
        [((3, 4), false), ((5, 4), true), ((4, 5), true), ((5, 3), false), ((12, 4), false)]
    {
        let mut packet = Packet::new();
        packet.copy(buffer, Rect::new(4, 4, 8, 8), buffer, to);
        let warned = send(Profile::Ideal, &packet).warnings() == [Warning::CopyOverItself];
        assert_eq!(warned, overruns, "{to:?}");
    }
}

#[test]
fn a_packet_with_too_much_work_is_refused_and_the_next_is_not() {
    let mut packet = begin(prim(PrimKind::Sprite));
    for _ in 0..65 {
        packet.set(Xyz::at(0, 0)).set(Xyz::at(32768, 32768));
    }
    let mut gs = Gs::new(Recorder::default());
    assert_eq!(gs.transfer(Path::One, packet.as_bytes()), Err(Error::TooMuchWork));
    assert_eq!(gs.transfer(Path::One, &[0; 17]), Err(Error::PartialQuadword(17)));
    gs.transfer(Path::One, Packet::new().set(Xyz::at(0, 0)).set(Xyz::at(16, 16)).as_bytes())
        .unwrap();
    assert_eq!(gs.into_backend().primitives.len(), 1);
}

#[test]
fn more_writes_than_one_tag_holds_all_arrive() {
    let mut packet = begin(prim(PrimKind::Point));
    (0..40_000).for_each(|x| _ = packet.set(Xyz::at(x, 0)));
    let points = send(Profile::Ideal, &packet).into_backend().primitives;
    assert!(points.iter().map(|(_, vertices)| vertices[0].xyz.x()).eq(0..40_000));
}

proptest! {
    #![proptest_config(seeded(300))]

    /// Each primitive that comes out can be set up, and lies within its scissor and its reach.
    #[test]
    fn any_register_values_are_safe(
        writes in prop::collection::vec((prop_oneof![0u8..7, 4u8..6, 0u8..0x64], any::<u64>()), 0..200),
        console: bool,
    ) {
        let mut packet = begin(prim(PrimKind::TriangleStrip).with_tme(true));
        writes.into_iter().for_each(|(address, value)| _ = packet.write(Address(address), value));
        let mut gs = Gs::with_profile(Recorder::default(), Profile::ALL[usize::from(console)]);
        let _ = gs.transfer(Path::Two, packet.as_bytes());
        for (state, vertices) in gs.into_backend().primitives {
            let Some(primitive) = gs::setup::Primitive::new(&state, &vertices) else { continue };
            let (Rect { x, y, width, height }, reach) = (primitive.bounds, state.reach(&vertices).unwrap());
            for (x, y) in [(x, y), (x + width - 1, y + height - 1)] {
                prop_assert!(reach.contains(x, y) && state.scissor.area().contains(x, y));
                let _ = (primitive.covers(x, y), primitive.texture.at(x, y));
            }
        }
    }
}
