//! Values that no manual settles, but that games send.

use gs::reg::*;
use gs::{Buffer, BufferWidth, Packet, Page, Profile, Psm, Rect, Rgba};

use crate::{FRAME, SPRITE, TEXTURE, begin, decal, row, run};

/// What texels `first` and `first + 1` of the texture's top row look like, in each profile.
fn two_texels(packet: &Packet, first: u16) -> [[u32; 2]; 2] {
    let mut packet = packet.clone();
    packet.set(SPRITE.with_tme(true).with_fst(true));
    packet.set(Uv::at(16 * first, 0)).set(Xyz::at(0, 0));
    packet.set(Uv::at(16 * first + 32, 16)).set(Xyz::at(32, 16));
    [Profile::Ideal, Profile::Console].map(|profile| row(&run(profile, &packet)))
}

/// A texture in which each texel holds its column.
fn numbered(tex0: Tex0, clamp: Clamp) -> Packet {
    let mut packet = begin();
    packet.upload(TEXTURE, Rect::new(0, 0, 64, 1), &Psm::Ct32.pack(0..64)).set(tex0).set(clamp);
    packet
}

#[test]
fn region_repeat_cuts_its_mask_to_the_size_but_not_its_fixed_bits() {
    let clamp = Clamp(0).with_wms(Wrap::RegionRepeat).with_minu(0x1F).with_maxu(0x20);
    assert_eq!(two_texels(&numbered(decal(TEXTURE, 3), clamp), 15), [[39, 32]; 2]);
}

#[test]
fn an_axis_above_1024_texels_wraps_as_one_texel_but_a_region_still_clamps() {
    let (wide, huge) = (decal(TEXTURE, 4).with_tw(11), decal(TEXTURE, 11));
    assert_eq!(two_texels(&numbered(wide, Clamp(0)), 13), [[0, 0]; 2]);
    assert_eq!(two_texels(&numbered(huge, Clamp(0)), 13), [[5, 6], [0, 0]]);
    let region = Clamp(0).with_wms(Wrap::RegionClamp).with_maxu(13);
    assert_eq!(two_texels(&numbered(huge, region), 12), [[12, 13]; 2]);
}

/// Indices 0x1F and 0x20, and a palette in which each entry holds 1000 plus its index.
fn indexed() -> (Packet, Tex0) {
    let (texture, palette) =
        (Buffer { psm: Psm::T8, ..TEXTURE }, Buffer { base: Page(9).block(), ..TEXTURE });
    let swapped = |n: u32| 1000 + (n & !0x18 | n >> 1 & 8 | n << 1 & 16);
    let mut packet = begin();
    packet.upload(texture, Rect::new(0, 0, 2, 1), &[0x1F, 0x20]);
    packet.upload(palette, Rect::new(0, 0, 16, 16), &Psm::Ct32.pack((0..256).map(swapped)));
    (packet, decal(texture, 4).with_cbp(palette.base))
}

#[test]
fn csa_says_where_an_8_bit_load_begins_and_each_profile_how_it_is_read() {
    let (mut packet, tex0) = indexed();
    packet.set(tex0.with_cld(Cld::Load).with_csa(18));
    assert_eq!(two_texels(packet.set(tex0), 0), [[0, 1032]; 2]);
    assert_eq!(two_texels(packet.set(tex0.with_csa(2)), 0), [[1063, 1064], [1063, 1032]]);
    assert_eq!(two_texels(packet.set(tex0.with_csa(14)), 0), [[1255, 1240], [1255, 1224]]);
}

#[test]
fn any_psm_that_ends_in_3_loads_256_entries() {
    for code in 0..64 {
        let (mut packet, tex0) = indexed();
        packet.set(Tex0(tex0.with_cld(Cld::Load).with_psm(Psm::Ct32).0 | code << 20)).set(tex0);
        let expected = if code & 7 == 3 { [1031, 1032] } else { [0, 0] };
        assert_eq!(two_texels(&packet, 0), [expected; 2], "{code:#x}");
    }
}

#[test]
fn a_frame_in_a_high_bit_format_takes_those_bits_of_alpha() {
    for (psm, expected) in
        [(Psm::T8H, 0xAB11_1111), (Psm::T4HL, 0x1B11_1111), (Psm::T4HH, 0xA111_1111)]
    {
        let mut packet = begin();
        packet.upload(FRAME, Rect::new(0, 0, 1, 1), &[0x11; 4]);
        packet.set(Frame(0).with_buffer(FRAME).with_psm(psm)).set(Rgbaq(0xABCD_EF99));
        assert_eq!(row(&run(Profile::Ideal, packet.set(Xyz::at(0, 0)))), [expected]);
    }
}

#[test]
fn fbw_stops_at_32_for_the_z_buffer_too() {
    let mut packet = begin();
    packet.set(Frame(0).with_fbw(BufferWidth(50))).set(Scissor::around(Rect::new(0, 0, 64, 64)));
    packet
        .set(Zbuf(0).with_zbp(Page(100)))
        .set(Test(0).with_zte(true).with_ztst(DepthTest::Always));
    let memory = run(Profile::Ideal, packet.set(Rgbaq(5)).set(Xyz::at(0, 32 * 16).with_z(6)));
    let first =
        |page, psm| memory.read(Buffer::new(Page(page).block(), BufferWidth(1), psm).locate(0, 0));
    assert_eq!((first(32, Psm::Ct32), first(132, Psm::Z32)), (5, 6));
}

#[test]
fn coverage_replaces_alpha_and_blends_but_writes_no_depth() {
    // A level line a quarter of a pixel below row 0 covers 96 of 128 there.
    for (abe, alpha, used) in [(false, 0x20, 96), (true, 0x80, 96), (true, 0x20, 0x20)] {
        let mut packet = begin();
        packet.set(Alpha::SOURCE_OVER).set(Zbuf(0).with_zbp(Page(4)));
        packet.set(Test(0).with_zte(true).with_ztst(DepthTest::Greater));
        packet.set(Prim(1).with_aa1(true).with_abe(abe));
        packet.set(Rgbaq::new(Rgba::new(128, 0, 0, alpha), 1.0));
        packet.set(Xyz::at(0, 4).with_z(9)).set(Xyz::at(64, 4).with_z(9));
        let memory = run(Profile::Ideal, &packet);
        assert_eq!(memory.colour(FRAME, 1, 0), Rgba::new(used, 0, 0, used));
        assert_eq!(
            memory.read(Buffer::new(Page(4).block(), BufferWidth(1), Psm::Z32).locate(1, 0)),
            0
        );
    }
}
