//! The Emotion Engine's registers and kernel calls, as far as a program needs them.
//! All are documented by ps2sdk's headers.

pub(crate) const RAM_BYTES: u32 = 32 << 20;
/// Added to an address in RAM, this bypasses the data cache, as DMA does.
pub(crate) const UNCACHED: u32 = 0x2000_0000;

pub(crate) const GIF_CTRL: u32 = 0x1000_3000;
pub(crate) const VIF1_STAT: u32 = 0x1000_3C00;
pub(crate) const VIF1_FBRST: u32 = 0x1000_3C10;
/// VIF1_STAT.FDR: the FIFO runs from the GS to memory.
pub(crate) const FDR: u32 = 1 << 23;
/// VIF1_STAT.FQC: the quadwords in the FIFO.
pub(crate) const FQC: u32 = 0x1F << 24;

/// The VIF codes that a read-back uses. A code's low 16 bits are its argument.
pub(crate) mod vif {
    pub(crate) const NOP: u32 = 0;
    pub(crate) const UNMASK_PATH3: u32 = 0x0600_0000;
    pub(crate) const MASK_PATH3: u32 = 0x0600_8000;
    /// Waits until all three paths are idle.
    pub(crate) const FLUSHA: u32 = 0x1300_0000;
    /// Passes so many quadwords to PATH2.
    pub(crate) const DIRECT: u32 = 0x5000_0000;
}

pub(crate) const D_CTRL: u32 = 0x1000_E000;

/// A DMA channel, by the address of its registers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Channel {
    Vif1 = 0x1000_9000,
    Gif = 0x1000_A000,
}

impl Channel {
    pub(crate) const fn chcr(self) -> u32 {
        self as u32
    }

    pub(crate) const fn madr(self) -> u32 {
        self as u32 + 0x10
    }

    pub(crate) const fn qwc(self) -> u32 {
        self as u32 + 0x20
    }
}

/// CHCR.DIR.
pub(crate) const FROM_MEMORY: u32 = 1;
/// CHCR.STR: set to start a transfer, and clear once it has ended.
pub(crate) const STR: u32 = 1 << 8;
pub(crate) const MAX_QWC: usize = 0xFFFF;

pub(crate) const SIO_ISR: u32 = 0x1000_F130;
pub(crate) const SIO_TXFIFO: u32 = 0x1000_F180;
/// The bits of SIO_ISR that count the bytes waiting to go out, and their value when no more fit.
pub(crate) const TX_COUNT: u16 = 0xF000;
pub(crate) const TX_FULL: u16 = 0x8000;

// The GS's privileged registers, which are 64 bits wide.
pub(crate) const PMODE: u32 = 0x1200_0000;
pub(crate) const DISPFB: [u32; 2] = [0x1200_0070, 0x1200_0090];
pub(crate) const DISPLAY: [u32; 2] = [0x1200_0080, 0x1200_00A0];
pub(crate) const BGCOLOR: u32 = 0x1200_00E0;
pub(crate) const CSR: u32 = 0x1200_1000;
pub(crate) const BUSDIR: u32 = 0x1200_1040;
// Writing one of CSR's events clears it.
pub(crate) const FINISH: u32 = 1 << 1;
pub(crate) const VSINT: u32 = 1 << 3;
pub(crate) const RESET: u32 = 1 << 9;

/// Kernel calls. The number goes in v1, and the arguments in a0 to a3 and t0.
pub(crate) mod call {
    pub(crate) const SET_GS_CRT: u32 = 0x02;
    pub(crate) const EXIT: u32 = 0x04;
    pub(crate) const SETUP_THREAD: u32 = 0x3C;
    pub(crate) const FLUSH_CACHE: u32 = 0x64;
    pub(crate) const GS_PUT_IMR: u32 = 0x71;
}
