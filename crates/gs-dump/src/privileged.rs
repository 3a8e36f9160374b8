//! The block of privileged registers, which mirrors addresses 0x12000000 to 0x12001FFF.

use gs::Rgba;
use gs::display::{Circuit, DispFb, Display, Pmode, Privileged, Smode2};

pub(crate) const SIZE: usize = 0x2000;

const PMODE: usize = 0x00;
const SMODE2: usize = 0x20;
const DISPFB: [usize; 2] = [0x70, 0x90];
const DISPLAY: [usize; 2] = [0x80, 0xA0];
const EXTWRITE: usize = 0xD0;
const BGCOLOR: usize = 0xE0;

/// The registers that do not decide the picture, as an NTSC program leaves them.
const NTSC: [(usize, u64); 7] = [
    (0x10, 0x7_4083_4504),       // SMODE1
    (0x30, 8),                   // SRFSH
    (0x40, 0x7_F5B6_1F06_F040),  // SYNCH1
    (0x50, 0x33_A4D8),           // SYNCH2
    (0x60, 0xC7_8006_01A0_1801), // SYNCV
    (0x1000, 0x551B_4000),       // CSR
    (0x1010, 0x7F00),            // IMR
];

/// What a dump says of the video signal, beyond the registers that decide the picture. The model has
/// no use for it, but other players tell PAL from NTSC by it, so a copy of a dump keeps it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Video {
    pub(crate) block: Box<[u8; SIZE]>,
    /// The field of the last vsync.
    pub(crate) field: u8,
}

/// NTSC.
impl Default for Video {
    fn default() -> Self {
        let mut block = Box::new([0; SIZE]);
        store(&mut block, NTSC);
        Self { block, field: 0 }
    }
}

pub(crate) fn decode(block: &[u8; SIZE]) -> Privileged {
    let register = |offset: usize| u64::from_le_bytes(block.as_chunks().0[offset / 8]);
    let mut registers = Privileged::default();
    registers.pmode = Pmode(register(PMODE));
    registers.smode2 = Smode2(register(SMODE2));
    registers.circuits = [0, 1].map(|circuit| Circuit {
        dispfb: DispFb(register(DISPFB[circuit])),
        display: Display(register(DISPLAY[circuit])),
    });
    registers.extwrite = register(EXTWRITE) & 1 == 1;
    registers.bgcolor = Rgba::from_ct32(register(BGCOLOR) as u32);
    registers
}

pub(crate) fn encode(registers: &Privileged, video: &Video) -> [u8; SIZE] {
    let [one, two] = registers.circuits;
    let own = [
        (PMODE, registers.pmode.0),
        (SMODE2, registers.smode2.0),
        (DISPFB[0], one.dispfb.0),
        (DISPLAY[0], one.display.0),
        (DISPFB[1], two.dispfb.0),
        (DISPLAY[1], two.display.0),
        (EXTWRITE, registers.extwrite.into()),
        (BGCOLOR, registers.bgcolor.to_ct32().into()),
    ];
    let mut block = *video.block;
    store(&mut block, own);
    block
}

fn store(block: &mut [u8; SIZE], registers: impl IntoIterator<Item = (usize, u64)>) {
    for (offset, value) in registers {
        block[offset..][..8].copy_from_slice(&value.to_le_bytes());
    }
}
