//! The registers that move rectangles of pixels.

use super::field::{choices, register};
use crate::{Block, Buffer, BufferWidth, Psm};

register! {
    /// BITBLTBUF: the buffers that a transfer reads and writes.
    BitBltBuf at BITBLTBUF {
        /// SBP: the source's first block.
        sbp: Block = 0:14,
        /// SBW: the source's width.
        sbw: BufferWidth = 16:6,
        /// SPSM: the source's format.
        spsm: Psm = 24:6,
        /// DBP: the destination's first block.
        dbp: Block = 32:14,
        /// DBW: the destination's width.
        dbw: BufferWidth = 48:6,
        /// DPSM: the destination's format.
        dpsm: Psm = 56:6,
    }
}

impl BitBltBuf {
    /// SBP, SBW and SPSM together.
    pub fn source(self) -> Buffer {
        Buffer::new(self.sbp(), self.sbw(), self.spsm())
    }

    /// DBP, DBW and DPSM together.
    pub fn destination(self) -> Buffer {
        Buffer::new(self.dbp(), self.dbw(), self.dpsm())
    }

    /// Replaces SBP, SBW and SPSM.
    #[must_use]
    pub fn with_source(self, buffer: Buffer) -> Self {
        self.with_sbp(buffer.base).with_sbw(buffer.width).with_spsm(buffer.psm)
    }

    /// Replaces DBP, DBW and DPSM.
    #[must_use]
    pub fn with_destination(self, buffer: Buffer) -> Self {
        self.with_dbp(buffer.base).with_dbw(buffer.width).with_dpsm(buffer.psm)
    }
}

register! {
    /// TRXPOS: the top left pixels of a transfer's two rectangles.
    TrxPos at TRXPOS {
        /// SSAX: the source's x.
        ssax: u16 = 0:11,
        /// SSAY: the source's y.
        ssay: u16 = 16:11,
        /// DSAX: the destination's x.
        dsax: u16 = 32:11,
        /// DSAY: the destination's y.
        dsay: u16 = 48:11,
        /// DIR, for copies: bit 0 takes the rows bottom up, bit 1 the pixels right to left.
        dir: u8 = 59:2,
    }
}

register! {
    /// TRXREG: a transfer's size in pixels.
    TrxReg at TRXREG {
        /// RRW: the width.
        rrw: u16 = 0:12,
        /// RRH: the height.
        rrh: u16 = 32:12,
    }
}

choices! {
    /// XDIR: which way a transfer goes.
    Direction {
        /// From the host to local memory.
        Upload,
        /// From local memory to the host.
        Download,
        /// Within local memory.
        Copy,
        /// No transfer.
        Idle,
    }
}

register! {
    /// TRXDIR: starts a transfer, and ends the one before.
    TrxDir at TRXDIR {
        /// XDIR: its direction.
        xdir: Direction = 0:2,
    }
}
