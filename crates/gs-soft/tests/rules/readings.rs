//! The console profile against the tables that were read from a console.

use gs::reg::*;
use gs::{Block, Buffer, BufferWidth, Page, Profile, Psm, Rect};

use crate::{FRAME, SPRITE, TEXTURE, begin, decal, dot, mipmapped, row, run};

fn table(name: &str) -> Vec<Vec<String>> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/reference/readings/tables");
    let text = std::fs::read_to_string(format!("{folder}/{name}.tsv")).unwrap();
    let rows = text.lines().filter(|line| !line.starts_with('#')).skip(1);
    rows.map(|line| line.split('\t').map(String::from).collect()).collect()
}

#[test]
fn extreme_s_t_and_q_read_the_texels_that_a_console_read() {
    let (texture, area) =
        (Buffer { width: BufferWidth(16), ..TEXTURE }, Rect::new(0, 0, 1024, 256));
    let (mut packet, readings) = (begin(), table("stq-extremes"));
    packet.upload(texture, area, &Psm::Ct32.pack(area.pixels().map(|(x, y)| x | y << 16)));
    let cells = Rect::new(0, 0, 16, 8).pixels().map(|(x, y)| (4 * x, 4 * y));
    let mut expected = Vec::new();
    for (reading, (x, y)) in readings.iter().zip(cells) {
        let [tw, th, u, v] = [1, 2, 6, 7].map(|column| reading[column].parse::<u32>().unwrap());
        let [s, t, q] = [3, 4, 5].map(|column| u64::from_str_radix(&reading[column], 16).unwrap());
        let (prim, corners): (_, &[_]) = match &*reading[0] {
            "sprite" => (SPRITE, &[(0, 0), (3, 3)]),
            _ => (Prim(3), &[(0, 0), (3, 0), (0, 3)]),
        };
        packet.set(decal(texture, tw as u8).with_th(th as u8)).set(prim.with_tme(true));
        packet.set(St(s | t << 32)).set(Rgbaq(q << 32));
        for (dx, dy) in corners {
            packet.set(Xyz::at(16 * (x + dx) as u16, 16 * (y + dy) as u16));
        }
        expected.push((FRAME.locate(x + 1, y + 1), u | v << 16, reading));
    }
    assert_eq!(expected.len(), 92);
    let memory = run(Profile::Console, &packet);
    for (at, texel, reading) in expected {
        assert_eq!(memory.read(at), texel, "{reading:?}");
    }
}

#[test]
fn the_level_of_detail_follows_the_table_for_every_l() {
    let entries = table("lod-logarithm");
    assert_eq!(entries.len(), 128);
    for (l, entries) in (0..4).flat_map(|l| entries.chunks(64).map(move |half| (l, half))) {
        let mut packet = mipmapped();
        for (x, entry) in (0..).zip(entries) {
            let [index, logarithm] =
                [0, usize::from(l) + 1].map(|at| entry[at].parse::<i16>().unwrap());
            // With Q just above a half, this K leaves half a level.
            let k = logarithm - (16 << l) + 8;
            let mmin = MinFilter::NearestMipmapLinear;
            packet.set(Tex1(0).with_mxl(2).with_mmin(mmin).with_l(l).with_k(k));
            dot(&mut packet, x, 0.0, (128.9 + f32::from(index)) / 256.0);
        }
        assert_eq!(row(&run(Profile::Console, &packet)), [80; 64], "L = {l}");
    }
}

#[test]
fn overlapping_copies_slip_in_the_rows_where_a_console_slipped() {
    let readings = table("copy-overlap");
    assert_eq!(readings.len(), 6);
    for reading in readings {
        let psm = Psm::ALL.into_iter().find(|psm| psm.name()[3..] == reading[0]).unwrap();
        let [width, from, to, dir] = [1, 2, 3, 4].map(|at| reading[at].parse::<u16>().unwrap());
        let slipped: Vec<u32> = reading[5].split([',', '.']).flat_map(str::parse).collect();
        let slip: i32 = reading[6].parse().unwrap();

        let (buffer, mut packet) = (Buffer::new(Block(0), BufferWidth(2), psm), begin());
        let source = Rect::new(0, from.into(), width.into(), 32);
        packet.upload(buffer, source, &psm.pack(source.pixels().map(|(_, y)| y - source.y)));
        packet.set(BitBltBuf(0).with_source(buffer).with_destination(buffer));
        packet.set(TrxPos(0).with_ssay(from).with_dsay(to).with_dir(dir as u8));
        let memory = run(Profile::Console, packet.set(TrxDir(0).with_xdir(Direction::Copy)));
        for (x, y) in Rect::new(0, 0, width.into(), 32).pixels() {
            let slips = matches!(slipped[..], [first, second, last]
                if (first..=last).step_by((second - first) as usize).any(|row| row == y));
            let expected = y.wrapping_add_signed(if slips { slip } else { 0 });
            assert_eq!(memory.read(buffer.locate(x, y + u32::from(to))), expected, "{reading:?}");
        }
    }
}

#[test]
fn a_copy_to_larger_pixels_keeps_their_high_bits_only_on_a_console() {
    for (psm, low) in
        [(Psm::Ct24, 0xFF_FFFF), (Psm::Ct16, 0xFFFF), (Psm::T8, 0xFF), (Psm::T4HH, 0xF)]
    {
        let (source, pixel) =
            (Buffer::new(Page(8).block(), BufferWidth(2), psm), Rect::new(0, 0, 1, 1));
        let mut packet = begin();
        packet.upload(FRAME, pixel, &[0xAA; 4]).upload(source, pixel, &[0x55; 4]);
        packet.copy(source, pixel, FRAME, (0, 0));
        assert_eq!(row(&run(Profile::Ideal, &packet)), [0x5555_5555 & low]);
        assert_eq!(row(&run(Profile::Console, &packet)), [0xAAAA_AAAA ^ low]);
    }
}

#[test]
fn only_a_console_dithers_a_24_bit_frame_and_that_keeps_its_top_byte() {
    let mut packet = begin();
    packet.upload(FRAME, Rect::new(0, 0, 2, 1), &[0x77; 8]);
    packet.set(Frame(0).with_buffer(FRAME).with_psm(Psm::Ct24)).set(Dthe(1)).set(Dimx(0x43));
    packet.set(SPRITE).set(Rgbaq(0x10_1010)).set(Xyz::at(0, 0)).set(Xyz::at(32, 16));
    assert_eq!(row(&run(Profile::Ideal, &packet)), [0x7710_1010; 2]);
    assert_eq!(row(&run(Profile::Console, &packet)), [0x7713_1313, 0x770C_0C0C]);
}
