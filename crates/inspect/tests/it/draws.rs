//! What the list of draws says, and which rows each filter leaves.

use std::ops::ControlFlow;

use gs::display::Privileged;
use gs::reg::*;
use gs::{Block, Buffer, BufferWidth, Packet, Psm, Rect};
use gs_random::{Flavour, Generator};
use inspect::{Listed, Listing, Row, Subject};

const FRAME: Buffer = Buffer::new(Block(0), BufferWidth(1), Psm::Ct32);
const OTHER: Buffer = Buffer::new(Block(320), BufferWidth(1), Psm::Ct32);
const ATLAS: Buffer = Buffer::new(Block(3200), BufferWidth(2), Psm::T4);
const PALETTE: Buffer = Buffer::new(Block(6400), BufferWidth(1), Psm::Ct32);

fn list(frames: &[Packet], change: impl FnOnce(&mut Listing)) -> (Vec<Row>, Listed) {
    let mut writer = gs_dump::Writer::new(Vec::new(), &Privileged::showing(FRAME, 64, 32)).unwrap();
    for packet in frames {
        writer.transfer(packet.as_bytes()).unwrap();
        writer.vsync().unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    files::write(folder.path().join("a.gs"), writer.into_output().unwrap()).unwrap();
    let subject = Subject::open(folder.path().join("a.gs"), None).unwrap();
    let (mut listing, mut rows) = (Listing::default(), Vec::new());
    change(&mut listing);
    let each = |row: &Row| {
        rows.push(row.clone());
        ControlFlow::Continue(())
    };
    let listed = listing.run(&subject, each, |_| {}).unwrap();
    (rows, listed)
}

/// An atlas of 16x16 cells, four to a row, that all have ink where `has_ink` says.
fn atlas(has_ink: impl Fn(u32, u32) -> bool) -> Packet {
    let (mut packet, area) = (Packet::new(), Rect::new(0, 0, 64, 64));
    packet.set(Frame(0).with_buffer(FRAME)).set(Scissor::around(Rect::new(0, 0, 64, 32)));
    packet.upload(ATLAS, area, &Psm::T4.pack(area.pixels().map(|(x, y)| has_ink(x, y).into())));
    packet.upload(PALETTE, Rect::new(0, 0, 2, 1), &Psm::Ct32.pack([0, 0x80FF_FFFF]));
    let tex0 = Tex0(0).with_buffer(ATLAS).with_tw(6).with_th(6).with_tcc(true);
    packet.set(tex0.with_cbp(PALETTE.base).with_cld(Cld::Load)).set(tex0);
    packet.set(Prim(0).with_kind(PrimKind::Sprite).with_tme(true).with_fst(true).with_abe(true));
    packet
}

/// Draws the cell in `column` of the second row at `x`, with U and V `offset` sixteenths on.
fn cell(packet: &mut Packet, column: u16, x: u16, offset: u16) {
    let (u, v) = (256 * column + offset, 256 + offset);
    packet.set(Uv::at(u, v)).set(Xyz::at(16 * x, 0));
    packet.set(Uv::at(u + 256, v + 256)).set(Xyz::at(16 * x + 256, 256));
}

/// An L along each cell's left and bottom edges.
fn letter(x: u32, y: u32) -> bool {
    x % 16 < 2 || y % 16 >= 14
}

fn game() -> [Packet; 2] {
    let (mut first, mut second) = (atlas(letter), Packet::new());
    cell(&mut first, 1, 4, 0);
    cell(&mut first, 2, 56, 0);
    second.set(Frame(0).with_buffer(OTHER)).set(Prim(0).with_kind(PrimKind::Triangle));
    second.set(Xyz::at(0, 0)).set(Xyz::at(128, 0)).set(Xyz::at(0, 128));
    second.copy(OTHER, Rect::new(1, 2, 3, 4), FRAME, (6, 6));
    second.begin_upload(FRAME, Rect::new(6, 6, 4, 3)).image(&[0; 16]).image(&[0; 16]);
    [first, second]
}

#[test]
fn each_draw_and_transfer_has_a_row() {
    let words = |row: &Row| row.to_string().split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(
        list(&game(), |_| {}).0.iter().map(words).collect::<Vec<_>>(),
        [
            "1 - upload - 0,0 64x64 4096 0x0c80 PSMT4 - -",
            "1 - upload - 0,0 2x1 2 0x1900 PSMCT32 - -",
            "1 1 SPRITE 4 4,0 60x16 384 0x0000 PSMCT32 0x0c80 PSMT4 64x64 0x1900 PSMCT32 text",
            "2 2 TRIANGLE 3 0,0 8x8 36 0x0140 PSMCT32 - -",
            "2 - copy - 6,6 3x4 12 0x0000 PSMCT32 0x0140 PSMCT32 1,2 -",
            "2 - upload - 6,6 4x2 8 0x0000 PSMCT32 - -",
        ]
    );
}

#[test]
fn filters_leave_the_rows_that_they_name() {
    type Change = fn(&mut Listing);
    let cases: [(Change, &[usize]); 9] = [
        (|it| it.frames = "2".parse().unwrap(), &[3, 4, 5]),
        (|it| it.draws = "1".parse().unwrap(), &[0, 1, 2]),
        (|it| it.search.target = Some(FRAME.base), &[2, 4, 5]),
        (|it| it.search.texture = Some(ATLAS.base), &[2]),
        (|it| it.search.texture = Some(OTHER.base), &[4]),
        (|it| it.search.conditions = vec!["prim.kind=triangle".parse().unwrap()], &[3]),
        // The triangle's bounds hold this pixel, and so do the atlas's.
        (|it| it.pixel = Some((6, 6)), &[2, 4, 5]),
        (|it| it.pixel = Some((30, 6)), &[]),
        (|it| it.text_only = true, &[2]),
    ];
    let (all, _) = list(&game(), |_| {});
    for (change, wanted) in cases {
        let wanted: Vec<_> = wanted.iter().map(|&index| all[index].clone()).collect();
        assert_eq!(list(&game(), change).0, wanted);
    }
}

#[test]
fn strokes_are_text_and_blobs_and_blanks_are_not() {
    let disc = |x: u32, y: u32| (x % 16).abs_diff(8).pow(2) + (y % 16).abs_diff(8).pow(2) < 40;
    for (mut packet, is_text) in [
        (atlas(letter), true),
        (atlas(|x, y| x % 16 == 3 && y % 16 > 2), true),
        (atlas(|x, _| x % 16 == 3), false),
        (atlas(disc), false),
        (atlas(|_, _| true), false),
    ] {
        cell(&mut packet, 1, 0, 0);
        assert_eq!(list(&[packet], |_| {}).0[2].is_text, is_text);
    }
}

#[test]
fn a_cell_bleeds_only_on_a_side_where_an_upscaler_reaches_foreign_ink() {
    let bleeds = |mut packet: Packet, offset| {
        [0, 20].into_iter().for_each(|x| cell(&mut packet, 1, x, offset));
        let found = list(&[packet], |_| {}).1.bleeds;
        found.into_iter().map(|bleed| (bleed.cell, bleed.sides)).collect::<Vec<_>>()
    };
    assert_eq!(bleeds(atlas(letter), 8), [(Rect::new(16, 16, 16, 16), vec!["right"])]);
    assert_eq!(bleeds(atlas(letter), 0), []);
    assert_eq!(bleeds(atlas(|x, y| x % 16 != 0 && letter(x, y)), 8), []);
    let mut clamped = atlas(letter);
    clamped.set(Clamp(0).with_wms(Wrap::RegionClamp).with_minu(16).with_maxu(31));
    assert_eq!(bleeds(clamped, 8), []);
}

#[test]
fn a_picture_drawn_in_pieces_bleeds_only_at_its_outer_edge() {
    let mut packet = atlas(|x, _| x % 16 < 8);
    [(1, 0), (2, 16)].into_iter().for_each(|(column, x)| cell(&mut packet, column, x, 8));
    let found = list(&[packet], |_| {}).1.bleeds;
    assert_eq!(found.iter().map(|it| (it.at, it.is_text)).collect::<Vec<_>>(), [((16, 0), false)]);
}

#[test]
fn random_programs_are_numbered_without_gaps() {
    for flavour in Flavour::ALL {
        let frames: Vec<_> = Generator::new(flavour, 1).take(60).collect();
        let (rows, listed) = list(&frames, |_| {});
        let draws = rows.iter().filter(|row| row.state.is_some()).map(|row| row.position.draws);
        assert!(draws.zip(1..).all(|(number, place)| number == place) && listed.failure.is_none());
        assert!(rows.len() > 60);
    }
}
