//! Data to the GS and back, by DMA. The order of a read-back is ps2sdk's.

use gs::gif::QUADWORD;
use gs::reg::*;
use gs::{Block, Packet};

use crate::ee::{self, Channel, call, vif};
use crate::line::Wait;
use crate::scene::Band;
use crate::script::{self, Script};

pub(crate) fn send(script: &mut Script, channel: Channel, data: &[u8]) {
    let what = if channel == Channel::Gif { Wait::Packets } else { Wait::Request };
    for part in data.chunks(ee::MAX_QWC * QUADWORD) {
        let address = script.data(part);
        dma(script, what, channel, address, part.len() as u32);
    }
}

fn dma(script: &mut Script, what: Wait, channel: Channel, address: u32, bytes: u32) {
    let direction = if what == Wait::Pixels { 0 } else { ee::FROM_MEMORY };
    script.store32(channel.madr(), address);
    script.store32(channel.qwc(), bytes / QUADWORD as u32);
    script.store32(channel.chcr(), ee::STR | direction);
    script.wait(what, channel.chcr(), ee::STR, 0);
}

/// Brings a band into the buffer. `dbp` must differ from one read-back to the next: a download has
/// no use for it, but Play! stops waiting for the GPU once it has seen the same BITBLTBUF a few times.
pub(crate) fn read_back(s: &mut Script, dbp: Block, Band { buffer, area, .. }: Band, bytes: u32) {
    let mut request = Packet::new();
    request.set(BitBltBuf(0).with_source(buffer).with_dbp(dbp));
    request.set(TrxPos(0).with_ssax(area.x as u16).with_ssay(area.y as u16));
    request.set(TrxReg(0).with_rrw(area.width as u16).with_rrh(area.height as u16));
    request.write(Address::FINISH, 0).set(TrxDir(0).with_xdir(Direction::Download));
    let direct = vif::DIRECT | (request.as_bytes().len() / QUADWORD) as u32;
    let codes = |codes: [u32; 4]| codes.map(u32::to_le_bytes).concat();
    let before = codes([vif::NOP, vif::MASK_PATH3, vif::FLUSHA, direct]);

    s.store64(ee::CSR, ee::FINISH);
    send(s, Channel::Vif1, &[&before, request.as_bytes()].concat());
    s.wait(Wait::Finish, ee::CSR, ee::FINISH, ee::FINISH);
    s.wait(Wait::Fifo, ee::VIF1_STAT, ee::FQC, 0);

    s.store32(ee::VIF1_STAT, ee::FDR);
    s.store64(ee::BUSDIR, 1u32);
    s.call(call::FLUSH_CACHE, [0; 3]);
    dma(s, Wait::Pixels, Channel::Vif1, script::BUFFER, bytes);

    s.store32(ee::VIF1_STAT, 0);
    s.store64(ee::BUSDIR, 0u32);
    s.store64(ee::CSR, ee::FINISH);
    send(s, Channel::Vif1, &codes([vif::UNMASK_PATH3, vif::NOP, vif::NOP, vif::NOP]));
}
