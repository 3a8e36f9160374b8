//! Programs that no manual settles, but that games send.

use gs::reg::*;
use gs::{Block, Buffer, BufferWidth, Error, Gs, Packet, Path, Profile, Psm, Rect};

use crate::{Recorder, begin, prim, send};

#[test]
fn prim_and_prmode_write_one_set_of_attributes() {
    let (textured, fogged) = (Prim(0).with_tme(true), Prim(0).with_fge(true));
    let writes = [
        (Address::PRMODE, fogged.0, textured),
        (Address::PRMODECONT, 0, textured),
        (Address::PRIM, fogged.0, textured),
        (Address::PRMODE, fogged.0 | 6, fogged),
        (Address::PRMODECONT, 1, fogged),
        (Address::PRIM, textured.0, textured),
    ];
    let mut packet = begin(textured);
    for (address, value, expected) in writes {
        packet.write(address, value).set(Xyz::at(0, 0));
        let (state, _) = send(Profile::Ideal, &packet).into_backend().primitives.pop().unwrap();
        assert_eq!(state.prim, expected, "after {address}");
    }
}

#[test]
fn an_address_has_seven_bits_and_0x11_is_rgbaq() {
    for rgbaq in [0x01, 0x11, 0x81, 0x91] {
        let mut packet = begin(prim(PrimKind::Point));
        packet.write(Address(rgbaq), 77).write(Address(0xBB), 5).write(Address(0x85), 0);
        let [(state, vertices)] = &send(Profile::Ideal, &packet).into_backend().primitives[..]
        else {
            panic!("one point was sent")
        };
        assert_eq!((vertices[0].rgbaq.r(), state.texa.ta0()), (77, 5));
    }
}

#[test]
fn a_z_format_turns_its_block_after_the_base_is_added() {
    let formats = [
        (Psm::Z32, Psm::Ct32),
        (Psm::Z24, Psm::Ct24),
        (Psm::Z16, Psm::Ct16),
        (Psm::Z16S, Psm::Ct16S),
    ];
    for (depth, colour) in formats {
        for base in (0..32).chain([16383]) {
            let [depth, colour] =
                [depth, colour].map(|psm| Buffer::new(Block(base), BufferWidth(2), psm));
            for (x, y) in Rect::new(0, 0, 16, 16).pixels().map(|(x, y)| (8 * x, 8 * y)) {
                assert_eq!(depth.block(x, y).0, colour.block(x, y).0 ^ 24);
            }
        }
    }
}

#[test]
fn a_packet_is_limited_by_what_it_draws_and_not_by_bounding_boxes() {
    let transfer = |prim: Prim, corners: &[(u16, u16)]| {
        let mut packet = begin(prim);
        packet.set(XyOffset(0).with_ofx(16384).with_ofy(16384));
        for &(x, y) in corners.iter().cycle().take(300 * corners.len()) {
            packet.set(Xyz::at(x * 16, y * 16));
        }
        Gs::new(Recorder::default()).transfer(Path::One, packet.as_bytes())
    };
    for aa1 in [false, true] {
        let [line, triangle] =
            [PrimKind::Line, PrimKind::Triangle].map(|kind| prim(kind).with_aa1(aa1));
        assert_eq!(transfer(line, &[(1024, 1024), (3071, 3071)]), Ok(()));
        assert_eq!(transfer(triangle, &[(1024, 1024), (3071, 3071), (3061, 3071)]), Ok(()));
        // This one is large, but only a corner of it lies in the scissor.
        assert_eq!(transfer(triangle, &[(0, 0), (2100, 0), (0, 2100)]), Ok(()));
        let half = [(1024, 1024), (3071, 1024), (1024, 3071)];
        assert_eq!(transfer(triangle, &half), Err(Error::TooMuchWork));
    }
}

#[test]
fn a_transfer_keeps_the_registers_that_it_began_with_and_wraps_at_2048() {
    let (buffer, area) =
        (Buffer::new(Block(0), BufferWidth(4), Psm::Ct32), Rect::new(2046, 2047, 4, 2));
    let (data, mut packet) = (Psm::Ct32.pack(1..9), Packet::new());
    let spoil = |packet: &mut Packet| {
        _ = packet.set(BitBltBuf(64 << 32 | 64)).set(TrxPos(0)).set(TrxReg(1))
    };
    spoil(packet.begin_upload(buffer, area));
    packet.image(&data).set(BitBltBuf(0).with_source(buffer));
    packet.set(TrxPos(0).with_ssax(2046).with_ssay(2047)).set(TrxReg(0).with_rrw(4).with_rrh(2));
    spoil(packet.set(TrxDir(0).with_xdir(Direction::Download)));

    let mut gs = send(Profile::Ideal, &packet);
    assert_eq!(gs.download(9).unwrap(), data);
    assert_eq!(gs.memory().unwrap().read(buffer.locate(1, 0)), 8);
}

#[test]
fn trxdir_3_ends_an_upload() {
    let (buffer, mut packet) = (Buffer::new(Block(0), BufferWidth(1), Psm::Ct32), Packet::new());
    packet.begin_upload(buffer, Rect::new(0, 0, 4, 2)).image(&[1; 16]);
    packet.set(TrxDir(3)).image(&[2; 16]);
    let memory = send(Profile::Ideal, &packet).into_backend().memory;
    assert_eq!([0, 1].map(|y| memory.read(buffer.locate(0, y))), [0x0101_0101, 0]);
}
