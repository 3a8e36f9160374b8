//! Memory, the DMA controller, VIF1, the GS's ports, the serial port and the kernel.

use gs::display::{DispFb, Display, Pmode, Privileged};
use gs::gif::{Gif, QUADWORD, Sink};
use gs::reg::Address;
use gs::{Path, Rgba};

use super::Graphics;
use crate::ee::{self, Channel, call, vif};

/// A vsync comes at every so many reads of CSR.
const READS_PER_VSYNC: u32 = 4;

pub(super) struct Bus<G> {
    ram: Vec<u8>,
    pub(super) graphics: G,
    pub(super) display: Privileged,
    pub(super) serial: Vec<u8>,
    pub(super) has_exited: bool,
    ports: Ports,
}

#[derive(Default)]
struct Ports {
    dma_is_on: bool,
    /// MADR and QWC, for VIF1 and for the GIF.
    channels: [(u32, u32); 2],
    path3_is_masked: bool,
    fdr: bool,
    busdir: bool,
    csr: u32,
    csr_reads: u32,
    /// The serial port is full after each byte, until it has been asked once.
    serial_is_full: bool,
}

/// Watches PATH2 for FINISH.
impl Sink for Ports {
    fn write(&mut self, address: Address, _: u64) {
        self.csr |= if address == Address::FINISH { ee::FINISH } else { 0 };
    }

    fn image(&mut self, _: &[u8]) {}
}

fn require(condition: bool, complaint: &str) -> Result<(), String> {
    if condition { Ok(()) } else { Err(complaint.into()) }
}

fn is_ram(address: u32) -> bool {
    address & !ee::UNCACHED < ee::RAM_BYTES
}

impl<G: Graphics> Bus<G> {
    pub(super) fn new(graphics: G) -> Self {
        let (ram, serial) = (vec![0; ee::RAM_BYTES as usize], Vec::new());
        let (display, ports) = Default::default();
        Self { ram, graphics, display, serial, has_exited: false, ports }
    }

    pub(super) fn ram(&mut self, address: u32, bytes: usize) -> Result<&mut [u8], String> {
        let from = self.ram.get_mut(address as usize..).filter(|_| address >= 1 << 20);
        from.and_then(|from| from.get_mut(..bytes))
            .ok_or_else(|| format!("{bytes} bytes at {address:#x} are outside the program's RAM"))
    }

    pub(super) fn fetch(&mut self, address: u32) -> Result<u32, String> {
        let bytes = self.ram(address, 4)?;
        Ok(u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]))
    }

    pub(super) fn load(&mut self, address: u32, bytes: usize) -> Result<u64, String> {
        require(address.is_multiple_of(bytes as u32), "a load is not aligned")?;
        if is_ram(address) {
            let ram = self.ram(address & !ee::UNCACHED, bytes)?;
            return Ok(ram.iter().rfold(0, |value, &byte| value << 8 | u64::from(byte)));
        }
        let ports = &mut self.ports;
        Ok(match (address, bytes) {
            (ee::SIO_ISR, 4) if std::mem::take(&mut ports.serial_is_full) => ee::TX_FULL.into(),
            (ee::SIO_ISR | ee::VIF1_STAT, 4) => 0,
            (ee::CSR, 8) => {
                ports.csr_reads = (ports.csr_reads + 1) % READS_PER_VSYNC;
                ports.csr |= if ports.csr_reads == 0 { ee::VSINT } else { 0 };
                ports.csr.into()
            }
            // Every DMA ends at once.
            (_, 4) if [Channel::Vif1.chcr(), Channel::Gif.chcr()].contains(&address) => 0,
            _ => return Err(format!("unknown load of {bytes} bytes from {address:#x}")),
        })
    }

    pub(super) fn store(&mut self, address: u32, bytes: usize, value: u64) -> Result<(), String> {
        require(address.is_multiple_of(bytes as u32), "a store is not aligned")?;
        if is_ram(address) {
            self.ram(address & !ee::UNCACHED, bytes)?
                .copy_from_slice(&value.to_le_bytes()[..bytes]);
            return Ok(());
        }
        let (ports, display, word) = (&mut self.ports, &mut self.display, value as u32);
        let circuit = usize::from(address >= ee::DISPFB[1]);
        let channel = if address >= Channel::Gif.chcr() { Channel::Gif } else { Channel::Vif1 };
        let (madr, qwc) = &mut ports.channels[usize::from(channel == Channel::Gif)];
        match (address, bytes) {
            (ee::SIO_TXFIFO, 1) => {
                require(!ports.serial_is_full, "the serial port overflows")?;
                ports.serial_is_full = true;
                self.serial.push(value as u8);
            }
            (ee::D_CTRL, 4) => ports.dma_is_on = word & 1 == 1,
            (ee::GIF_CTRL | ee::VIF1_FBRST, 4) => {}
            (ee::VIF1_STAT, 4) => ports.fdr = word & ee::FDR != 0,
            (_, 4) if address == channel.madr() => *madr = word,
            (_, 4) if address == channel.qwc() => *qwc = word & 0xFFFF,
            (_, 4) if address == channel.chcr() => {
                let (madr, qwc) = (*madr, std::mem::take(qwc));
                self.dma(channel, word, madr, qwc as usize)?;
            }
            (ee::CSR, 8) => ports.csr &= !word,
            (ee::BUSDIR, 8) => ports.busdir = word & 1 == 1,
            (ee::PMODE, 8) => display.pmode = Pmode(value),
            (ee::BGCOLOR, 8) => display.bgcolor = Rgba::from_ct32(word),
            (_, 8) if ee::DISPFB.contains(&address) => {
                display.circuits[circuit].dispfb = DispFb(value)
            }
            (_, 8) if ee::DISPLAY.contains(&address) => {
                display.circuits[circuit].display = Display(value);
            }
            _ => return Err(format!("unknown store of {bytes} bytes to {address:#x}")),
        }
        Ok(())
    }

    pub(super) fn call(&mut self, number: u32, [a0, a1, a2]: [u32; 3]) -> Result<u32, String> {
        match number {
            call::SETUP_THREAD => return Ok(a1.wrapping_add(a2)),
            call::SET_GS_CRT => {
                self.display.smode2 = self.display.smode2.with_int(a0 == 1).with_ffmd(a2 == 1);
            }
            call::EXIT => self.has_exited = true,
            call::FLUSH_CACHE | call::GS_PUT_IMR => {}
            _ => return Err(format!("unknown kernel call {number:#x}")),
        }
        Ok(0)
    }

    fn dma(&mut self, channel: Channel, chcr: u32, madr: u32, qwc: usize) -> Result<(), String> {
        let Ports { dma_is_on, fdr, busdir, path3_is_masked, .. } = self.ports;
        let outward = chcr & ee::FROM_MEMORY != 0;
        require(chcr & !ee::FROM_MEMORY == ee::STR, "a DMA is not in normal mode")?;
        require(dma_is_on, "a DMA starts while D_CTRL has it off")?;
        require(qwc > 0 && madr.is_multiple_of(16), "a DMA is empty or not aligned")?;
        require(fdr != outward && busdir != outward, "a DMA runs against FDR or BUSDIR")?;
        let data = self.ram(madr, qwc * QUADWORD)?.to_vec();
        match (channel, outward) {
            (Channel::Gif, true) => {
                require(!path3_is_masked, "PATH3 is used while it is masked")?;
                self.graphics.transfer(Path::Three, &data).map_err(|error| error.to_string())
            }
            (Channel::Vif1, true) => self.vif1(&data),
            (Channel::Vif1, false) => {
                let mut pixels = self.graphics.download(qwc).map_err(|error| error.to_string())?;
                pixels.truncate(data.len());
                self.ram(madr, pixels.len())?.copy_from_slice(&pixels);
                Ok(())
            }
            (Channel::Gif, false) => Err("the GIF's channel cannot write to memory".into()),
        }
    }

    fn vif1(&mut self, mut data: &[u8]) -> Result<(), String> {
        while let Some((code, rest)) = data.split_first_chunk() {
            data = rest;
            match u32::from_le_bytes(*code) {
                vif::NOP | vif::FLUSHA => {}
                vif::MASK_PATH3 => self.ports.path3_is_masked = true,
                vif::UNMASK_PATH3 => self.ports.path3_is_masked = false,
                code if code & !0xFFFF == vif::DIRECT => {
                    require(data.len().is_multiple_of(QUADWORD), "DIRECT's data is not aligned")?;
                    let packet;
                    let split = data.split_at_checked(usize::from(code as u16) * QUADWORD);
                    (packet, data) = split.ok_or("DIRECT's data is cut short")?;
                    Gif::default().feed(Path::Two, packet, &mut self.ports);
                    self.graphics.transfer(Path::Two, packet).map_err(|error| error.to_string())?;
                }
                code => return Err(format!("unknown VIF code {code:#010x}")),
            }
        }
        Ok(())
    }
}
