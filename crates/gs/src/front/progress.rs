//! How far the transfer under way has got.

use crate::{Buffer, Rect};

/// An upload that has begun. The registers that described it may have changed since.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UploadProgress {
    /// The buffer written.
    pub buffer: Buffer,
    /// The rectangle written.
    pub area: Rect,
    /// How many of its pixels are in memory.
    pub stored: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Transfer {
    Idle,
    Upload(UploadProgress, PartialPixel),
    Download { buffer: Buffer, area: Rect, bytes_sent: u64 },
}

/// The first bytes of a 24-bit pixel whose last ones are still to come.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PartialPixel {
    pub(super) bytes: [u8; 3],
    pub(super) len: usize,
}

impl Transfer {
    pub(super) fn resume(progress: UploadProgress) -> Self {
        // A saved state may hold anything, but the registers have only so many bits.
        let Rect { x, y, width, height } = progress.area;
        let area = Rect::new(x % 2048, y % 2048, width % 4096, height % 4096);
        Self::Upload(UploadProgress { area, ..progress }, PartialPixel::default())
    }
}
