//! The fields of the display registers, each of which a mutant loses.

use gs::display::{Circuit, Privileged};
use gs::{BufferWidth, Page, Psm, Rgba};

/// A field's name, and how to give it the value that a plain display has.
type Row = (&'static str, fn(&mut Privileged));

const ROWS: &[Row] = &[
    ("PMODE.EN1", |r| r.pmode = r.pmode.with_en1(false)),
    ("PMODE.EN2", |r| r.pmode = r.pmode.with_en2(!r.pmode.en1())),
    ("PMODE.MMOD", |r| r.pmode = r.pmode.with_mmod(true)),
    ("PMODE.SLBG", |r| r.pmode = r.pmode.with_slbg(false)),
    ("PMODE.ALP", |r| r.pmode = r.pmode.with_alp(0xFF)),
    ("BGCOLOR", |r| r.bgcolor = Rgba::new(0, 0, 0, 0)),
    ("DISPFB.FBP", |r| both(r, |c| c.dispfb = c.dispfb.with_fbp(Page(0)))),
    ("DISPFB.FBW", |r| both(r, |c| c.dispfb = c.dispfb.with_fbw(BufferWidth(1)))),
    ("DISPFB.PSM", |r| both(r, |c| c.dispfb = c.dispfb.with_psm(Psm::Ct32))),
    ("DISPFB.DBX", |r| both(r, |c| c.dispfb = c.dispfb.with_dbx(0))),
    ("DISPFB.DBY", |r| both(r, |c| c.dispfb = c.dispfb.with_dby(0))),
    ("DISPLAY.DX", |r| both(r, |c| c.display = c.display.with_dx(0))),
    ("DISPLAY.DY", |r| both(r, |c| c.display = c.display.with_dy(0))),
    ("DISPLAY.MAGH", |r| both(r, |c| c.display = c.display.with_magh(3))),
    ("DISPLAY.MAGV", |r| both(r, |c| c.display = c.display.with_magv(0))),
];

fn both(registers: &mut Privileged, change: fn(&mut Circuit)) {
    registers
        .circuits
        .iter_mut()
        .filter(|circuit| **circuit != Circuit::default())
        .for_each(change);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct DisplayField(usize);

impl DisplayField {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        (0..ROWS.len()).map(Self)
    }

    pub(super) fn name(self) -> &'static str {
        ROWS[self.0].0
    }

    pub(crate) fn lose(self, mut registers: Privileged) -> Privileged {
        ROWS[self.0].1(&mut registers);
        registers
    }
}
