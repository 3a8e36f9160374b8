//! The picture on the screen: two read circuits, merged as the privileged registers say.

use crate::reg::field::register;
use crate::{Buffer, BufferWidth, Memory, Page, Picture, Psm, Rect, Rgba, Warning};

register! {
    /// PMODE: which read circuits show, and how circuit 1 is laid over circuit 2.
    Pmode {
        /// EN1: circuit 1 is on.
        en1: bool = 0:1,
        /// EN2: circuit 2 is on.
        en2: bool = 1:1,
        /// CRTMD: always 1.
        crtmd: u8 = 2:3,
        /// MMOD: circuit 1's opacity is ALP, not its own alpha.
        mmod: bool = 5:1,
        /// AMOD: the alpha passed on is circuit 2's.
        amod: bool = 6:1,
        /// SLBG: BGCOLOR takes circuit 2's place.
        slbg: bool = 7:1,
        /// ALP: circuit 1's opacity; 255 is 1.0.
        alp: u8 = 8:8,
    }
}

register! {
    /// SMODE2: interlacing.
    Smode2 {
        /// INT: the output is interlaced.
        int: bool = 0:1,
        /// FFMD: each field reads every line of a buffer half as high.
        ffmd: bool = 1:1,
    }
}

register! {
    /// DISPFB: the memory that a read circuit shows.
    DispFb {
        /// FBP: the buffer's first page.
        fbp: Page = 0:9,
        /// FBW: its width.
        fbw: BufferWidth = 9:6,
        /// PSM: its format.
        psm: Psm = 15:5,
        /// DBX: the first column shown.
        dbx: u16 = 32:11,
        /// DBY: the first row shown.
        dby: u16 = 43:11,
    }
}

register! {
    /// DISPLAY: where on the screen a read circuit shows, in video clocks and lines.
    Display {
        /// DX: the left edge.
        dx: u16 = 0:12,
        /// DY: the top edge.
        dy: u16 = 12:11,
        /// MAGH: the clocks that a pixel lasts, less one.
        magh: u8 = 23:4,
        /// MAGV: the lines that a row lasts, less one.
        magv: u8 = 27:2,
        /// DW: the width, less one.
        dw: u16 = 32:12,
        /// DH: the height, less one.
        dh: u16 = 44:11,
    }
}

/// One of the two read circuits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Circuit {
    /// What it reads.
    pub dispfb: DispFb,
    /// Where it shows.
    pub display: Display,
}

impl Circuit {
    /// The buffer that it reads.
    pub fn buffer(&self) -> Buffer {
        Buffer::new(self.dispfb.fbp().block(), self.dispfb.fbw(), self.dispfb.psm())
    }

    /// Some games turn on a circuit whose registers they never wrote. It would show for one clock
    /// of one line, outside any screen. Guessed, as PCSX2 has it: such a circuit counts as off.
    fn is_set_up(&self) -> bool {
        let Self { dispfb, display } = self;
        (dispfb.fbw().0, display.dw(), display.dh(), display.magh()) != (0, 0, 0, 0)
    }

    /// The clocks and lines that one pixel takes.
    fn magnification(&self) -> (u32, u32) {
        (u32::from(self.display.magh()) + 1, u32::from(self.display.magv()) + 1)
    }

    /// The clocks and lines that it fills.
    fn on_screen(&self) -> Rect {
        let Self { display, .. } = self;
        let (width, height) = (u32::from(display.dw()) + 1, u32::from(display.dh()) + 1);
        Rect::new(display.dx().into(), display.dy().into(), width, height)
    }
}

/// Where the picture's pixels lie on the screen, in clocks and lines.
#[derive(Clone, Copy)]
struct Grid {
    origin: (u32, u32),
    step: (u32, u32),
    /// In pixels.
    size: (u32, u32),
}

impl Grid {
    fn place(self, x: u32, y: u32) -> (u32, u32) {
        (self.origin.0 + x * self.step.0, self.origin.1 + y * self.step.1)
    }
}

/// The privileged registers that decide the picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Privileged {
    /// PMODE.
    pub pmode: Pmode,
    /// SMODE2.
    pub smode2: Smode2,
    /// Circuits 1 and 2.
    pub circuits: [Circuit; 2],
    /// EXTWRITE: the picture is written back to memory, which is not modelled.
    pub extwrite: bool,
    /// BGCOLOR: what shows where no circuit does. Its alpha is unused.
    pub bgcolor: Rgba,
}

impl Privileged {
    /// Shows the top left `width` by `height` pixels of `frame` unchanged, as NTSC would place
    /// them. The frame must start on a page, and be at most 2048 pixels each way.
    pub fn showing(frame: Buffer, width: u32, height: u32) -> Self {
        // An NTSC line has 2560 clocks, of which a pixel of a 640-wide frame takes four.
        let clocks = (2560 / width.max(1)).clamp(1, 4);
        let dispfb =
            DispFb(0).with_fbp(frame.base.page()).with_fbw(frame.width).with_psm(frame.psm);
        let display = Display(0).with_dx(636).with_dy(50).with_magh(clocks as u8 - 1);
        let display = display
            .with_dw((width * clocks).saturating_sub(1) as u16)
            .with_dh(height.saturating_sub(1) as u16);
        Self {
            pmode: Pmode(0).with_en2(true).with_crtmd(1).with_mmod(true).with_amod(true),
            smode2: Smode2(0).with_int(true),
            circuits: [Circuit::default(), Circuit { dispfb, display }],
            ..Self::default()
        }
    }

    /// The buffer and pixels that the lowest circuit in use reads, if any is on.
    pub fn frame(&self) -> Option<(Buffer, Rect)> {
        let [upper, lower] = self.shown();
        let circuit = lower.or(upper)?;
        let (area, (clocks, lines)) = (circuit.on_screen(), circuit.magnification());
        let (x, y) = (circuit.dispfb.dbx().into(), circuit.dispfb.dby().into());
        let height = area.height.div_ceil(lines * self.lines_per_row());
        Some((circuit.buffer(), Rect::new(x, y, area.width.div_ceil(clocks), height)))
    }

    /// What these registers ask for that is not modelled.
    pub fn warnings(&self) -> Vec<Warning> {
        let odd = |Circuit { dispfb, .. }: Circuit| {
            dispfb.with_psm(dispfb.psm()) != dispfb || dispfb.psm().is_indexed()
        };
        let odd_format = self.shown().into_iter().flatten().any(odd);
        [(odd_format, Warning::DisplayFormat), (self.extwrite, Warning::FeedbackWrite)]
            .into_iter()
            .filter_map(|(applies, warning)| applies.then_some(warning))
            .collect()
    }

    /// The opaque picture that the circuits make, just large enough to hold both, with one pixel
    /// for each pixel of the finer. `None` if both are off.
    pub fn picture(&self, memory: &Memory) -> Option<Picture> {
        let (grid, shown) = (self.grid()?, self.shown());
        let picture = Picture::from_fn(grid.size.0, grid.size.1, |x, y| {
            let read = |circuit| {
                let (buffer, x, y) = self.source(circuit, grid.place(x, y))?;
                Some(memory.colour(buffer, x, y))
            };
            let under = shown[1].and_then(read).unwrap_or(self.bgcolor);
            shown[0].and_then(read).map_or(under, |over| self.merge(over, under))
        });
        Some(picture.opaque())
    }

    /// The width and height of the [`picture`](Self::picture).
    pub fn size(&self) -> Option<(u32, u32)> {
        self.grid().map(|grid| grid.size)
    }

    /// The buffer and pixel that circuits 1 and 2 each show at (`x`, `y`) of the picture.
    pub fn sources(&self, x: u32, y: u32) -> [Option<(Buffer, u32, u32)>; 2] {
        let grid = self.grid().filter(|grid| x < grid.size.0 && y < grid.size.1);
        self.shown().map(|circuit| self.source(circuit?, grid?.place(x, y)))
    }

    fn grid(&self) -> Option<Grid> {
        let circuits = || self.shown().into_iter().flatten();
        let least = |(a, b): (u32, u32), (c, d): (u32, u32)| (a.min(c), b.min(d));
        let most = |(a, b): (u32, u32), (c, d): (u32, u32)| (a.max(c), b.max(d));
        let areas = || circuits().map(|circuit| circuit.on_screen());
        let (clocks, lines) = circuits().map(|circuit| circuit.magnification()).reduce(least)?;
        let (left, top) = areas().map(|area| (area.x, area.y)).reduce(least)?;
        let (right, bottom) =
            areas().map(|area| (area.columns().end, area.rows().end)).reduce(most)?;
        let size = (((right - left) / clocks).max(1), ((bottom - top) / lines).max(1));
        Some(Grid { origin: (left, top), step: (clocks, lines), size })
    }

    fn shown(&self) -> [Option<Circuit>; 2] {
        let [one, two] = self.circuits;
        [(self.pmode.en1(), one), (self.pmode.en2() && !self.pmode.slbg(), two)]
            .map(|(on, circuit)| (on && circuit.is_set_up()).then_some(circuit))
    }

    /// In frame mode both fields read the same rows, so each row is two lines high.
    fn lines_per_row(&self) -> u32 {
        if self.smode2.int() && self.smode2.ffmd() { 2 } else { 1 }
    }

    fn source(&self, circuit: Circuit, (clock, line): (u32, u32)) -> Option<(Buffer, u32, u32)> {
        let (area, (clocks, lines)) = (circuit.on_screen(), circuit.magnification());
        area.contains(clock, line).then(|| {
            let x = u32::from(circuit.dispfb.dbx()) + (clock - area.x) / clocks;
            let y =
                u32::from(circuit.dispfb.dby()) + (line - area.y) / (lines * self.lines_per_row());
            (circuit.buffer(), x % 2048, y % 2048)
        })
    }

    /// Guessed: the rounding.
    fn merge(&self, over: Rgba, under: Rgba) -> Rgba {
        let opacity = if self.pmode.mmod() { self.pmode.alp() } else { over.a.saturating_mul(2) };
        let [over, under] = [over, under].map(|colour| colour.to_array().map(u32::from));
        let opacity = u32::from(opacity);
        let mix = |i: usize| ((over[i] * opacity + under[i] * (255 - opacity) + 127) / 255) as u8;
        Rgba::from(std::array::from_fn(mix))
    }
}
