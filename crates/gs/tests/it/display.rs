use gs::display::Privileged;
use gs::{Buffer, BufferWidth, Memory, Page, Picture, Psm, Rect, Rgba};

const LOWER: Buffer = Buffer::new(Page(1).block(), BufferWidth(1), Psm::Ct32);
const UPPER: Buffer = Buffer::new(Page(2).block(), BufferWidth(1), Psm::Ct32);

/// The lower frame holds its coordinates in R and G. The upper is blue, with alpha 0x40.
fn show(registers: Privileged) -> Picture {
    let mut memory = Memory::new();
    for (x, y) in Rect::new(0, 0, 64, 32).pixels() {
        memory.write(LOWER.locate(x, y), x | y << 8);
        memory.write(UPPER.locate(x, y), 0x40FF_0000);
    }
    registers.picture(&memory).unwrap()
}

fn both() -> Privileged {
    let mut registers = Privileged::showing(LOWER, 64, 32);
    registers.circuits[0] = Privileged::showing(UPPER, 8, 8).circuits[1];
    registers.pmode = registers.pmode.with_en1(true);
    registers
}

#[test]
fn a_frame_of_any_size_shows_one_to_one() {
    for (width, height) in [(1, 1), (33, 7), (640, 448), (641, 1), (1281, 2), (2048, 2048)] {
        let registers = Privileged::showing(LOWER, width, height);
        assert_eq!(registers.size(), Some((width, height)));
        assert_eq!(registers.frame(), Some((LOWER, Rect::new(0, 0, width, height))));
    }
    assert_eq!(show(Privileged::showing(LOWER, 64, 32)).pixel(63, 31), Rgba::new(63, 31, 0, 255));
    assert_eq!(Privileged::default().picture(&Memory::new()), None);
}

#[test]
fn circuit_1_is_laid_over_circuit_2_by_alp_or_by_its_own_alpha() {
    let mut registers = both();
    registers.pmode = registers.pmode.with_alp(255);
    assert_eq!(show(registers).pixel(4, 6), Rgba::new(0, 0, 255, 255));
    assert_eq!(show(registers).pixel(8, 6), Rgba::new(8, 6, 0, 255));
    registers.pmode = registers.pmode.with_mmod(false);
    assert_eq!(show(registers).pixel(4, 6), Rgba::new(2, 3, 128, 255));
    (registers.pmode, registers.bgcolor) =
        (registers.pmode.with_slbg(true), Rgba::new(200, 0, 0, 0));
    assert_eq!(show(registers).pixel(4, 6), Rgba::new(100, 0, 128, 255));
}

#[test]
fn circuits_keep_their_places_on_the_screen() {
    let mut registers = both();
    registers.pmode = registers.pmode.with_alp(255);
    let [upper, lower] = &mut registers.circuits;
    upper.display = upper.display.with_dx(636 - 2 * 4).with_dy(51);
    lower.dispfb = lower.dispfb.with_dbx(5).with_dby(3);
    let picture = show(registers);
    assert_eq!((picture.width(), picture.height()), (66, 32));
    let row = |y| [0, 2, 8].map(|x| picture.pixel(x, y).to_ct32() & 0xFF_FFFF);
    assert_eq!([row(0), row(1)], [[0, 0x0305, 0x030B], [0xFF_0000, 0xFF_0000, 0x040B]]);
}

#[test]
fn frame_mode_shows_each_row_twice() {
    let mut registers = Privileged::showing(LOWER, 64, 32);
    registers.smode2 = registers.smode2.with_ffmd(true);
    assert_eq!([4, 5, 6].map(|y| show(registers).pixel(0, y).g), [2, 2, 3]);
}

#[test]
fn a_circuit_that_is_on_but_was_never_set_up_counts_as_off() {
    let blank = gs::display::Circuit::default();
    let placed = gs::display::Circuit { display: blank.display.with_dx(636).with_dy(50), ..blank };
    for (unset, circuit) in [(0, blank), (1, blank), (0, placed), (1, placed)] {
        let mut on = both();
        on.pmode = on.pmode.with_alp(0x80);
        on.circuits[unset] = circuit;
        let mut off = on;
        off.pmode = on.pmode.with_en1(unset != 0).with_en2(unset != 1);
        assert_eq!((show(on), on.frame()), (show(off), off.frame()));
        assert_eq!(on.sources(0, 0), off.sources(0, 0));
        on.circuits = [circuit; 2];
        assert_eq!(on.size(), None);
    }
}
