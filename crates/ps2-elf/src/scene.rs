//! What a program draws, and the parts of memory that make its picture.

use gs::display::Privileged;
use gs::{Buffer, Memory, Picture, Psm, Rect};

/// What a read-back's buffer holds before the transfer, to show whether one took place.
pub(crate) const UNREAD: u32 = 0xD1E5_D1E5;
/// One transfer must fit one DMA, which moves just under 1 MiB.
const MAX_TRANSFER_BYTES: u32 = 512 << 10;
const MAX_NAME: usize = 160;

/// Packets for PATH3, and the display registers that show their result.
#[derive(Clone, Copy, Debug)]
pub struct Scene<'a> {
    name: &'a str,
    pub(crate) packets: &'a [u8],
    pub(crate) display: Privileged,
}

/// A rectangle that is read back in one transfer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Band {
    pub(crate) buffer: Buffer,
    pub(crate) area: Rect,
    /// Only its alpha is printed. Otherwise that is left out, as no screen shows it.
    pub(crate) is_alpha: bool,
}

impl Band {
    pub(crate) fn pixels(self) -> u32 {
        self.area.area() as u32
    }

    pub(crate) fn pixel_bytes(self) -> u32 {
        self.buffer.psm.bits() / 8
    }

    /// The first byte of a pixel that is printed, and the bits from there on.
    pub(crate) fn printed(self) -> (u32, u32) {
        if self.is_alpha { (3, 0xFF) } else { (0, self.buffer.psm.max_value() & 0xFF_FFFF) }
    }

    /// What is printed for a pixel that never arrived.
    pub(crate) fn unread(self) -> u32 {
        let (byte, mask) = self.printed();
        UNREAD >> (8 * byte) & mask
    }
}

impl<'a> Scene<'a> {
    /// A scene that starts from zeroed memory and registers. `packets` must be whole tags with
    /// their data, and must not start a download or raise SIGNAL.
    pub fn new(name: &'a str, packets: &'a [u8], display: Privileged) -> Self {
        Self { name, packets, display }
    }

    /// Why the picture cannot be worked out from a read-back, if it cannot.
    pub(crate) fn obstacle(&self) -> Option<&'static str> {
        let bands = self.bands();
        let is_indexed = bands.iter().any(|band| band.buffer.psm.is_indexed());
        let blank = bands.is_empty().then_some("it displays nothing");
        blank.or(is_indexed.then_some("it displays a buffer in an indexed format"))
    }

    /// Its name as one word that any log keeps.
    pub(crate) fn printed_name(&self) -> String {
        let plain = |c: char| if c.is_ascii_alphanumeric() || "-./".contains(c) { c } else { '_' };
        self.name.chars().take(MAX_NAME).map(plain).collect()
    }

    /// Tells it from an earlier or later scene of the same name.
    pub(crate) fn fingerprint(&self) -> u32 {
        let mut hasher = crc32fast::Hasher::new();
        hasher.update(self.packets);
        for Band { buffer, area, .. } in self.bands() {
            let place = [buffer.base.0.into(), buffer.width.0.into(), buffer.psm as u32];
            let numbers = place.into_iter().chain([area.x, area.y, area.width, area.height]);
            numbers.for_each(|number| hasher.update(&number.to_le_bytes()));
        }
        hasher.finalize()
    }

    /// What each read circuit shows.
    pub(crate) fn bands(&self) -> Vec<Band> {
        let pmode = self.display.pmode;
        let alone = [pmode.with_en2(false), pmode.with_en1(false)].map(|pmode| {
            let mut display = self.display;
            display.pmode = pmode;
            display.frame()
        });
        let blends = alone[0].filter(|(buffer, _)| !pmode.mmod() && buffer.psm.bits() == 32);
        let alpha = blends.into_iter().flat_map(bands).map(|band| Band { is_alpha: true, ..band });
        alone.into_iter().flatten().flat_map(bands).chain(alpha).collect()
    }

    /// The picture that is displayed if its bands hold `pixels`.
    pub(crate) fn picture(&self, pixels: &[u32]) -> Option<Picture> {
        let (mut memory, mut pixels) = (Memory::new(), pixels.iter());
        for Band { buffer, area, is_alpha } in self.bands() {
            for (x, y) in area.pixels() {
                let (at, value) = (buffer.locate(x % 2048, y % 2048), *pixels.next()?);
                memory.write(at, if is_alpha { memory.read(at) | value << 24 } else { value });
            }
        }
        self.display.picture(&memory)
    }
}

fn bands((mut buffer, area): (Buffer, Rect)) -> impl Iterator<Item = Band> {
    // These lie as their 32-bit forms do, which more emulators can read back.
    buffer.psm = match buffer.psm {
        Psm::Ct24 => Psm::Ct32,
        Psm::Z24 => Psm::Z32,
        other => other,
    };
    // Rows of whole quadwords, since PCSX2 rounds a transfer down to one.
    let (width, height) = (area.width.min(2048).next_multiple_of(8), area.height.min(2048));
    let rows = MAX_TRANSFER_BYTES / (4 * width.max(1));
    (0..height).step_by(rows as usize).map(move |top| {
        let area = Rect::new(area.x, (area.y + top) % 2048, width, rows.min(height - top));
        Band { buffer, area, is_alpha: false }
    })
}
