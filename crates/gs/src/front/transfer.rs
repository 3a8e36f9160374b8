//! Uploads, downloads and copies.

use super::checks;
use super::port::Port;
use super::progress::{Transfer, UploadProgress};
use crate::command::position;
use crate::gif::QUADWORD;
use crate::reg::{Direction, Registers, TrxDir};
use crate::{BackendError, Command, LocalCopy, Profile, Rect, Upload, Warning};

impl Port<'_> {
    pub(super) fn start_transfer(&mut self, trxdir: TrxDir) {
        self.front.registers.trxdir = trxdir;
        let Registers { bitbltbuf, trxpos, trxreg, .. } = self.front.registers;
        checks::transfer(bitbltbuf, trxdir.xdir(), &mut self.front.warnings);
        let area = |x: u16, y: u16| {
            Rect::new(x.into(), y.into(), trxreg.rrw().into(), trxreg.rrh().into())
        };
        let (source, from) = (bitbltbuf.source(), area(trxpos.ssax(), trxpos.ssay()));
        let (destination, to) = (bitbltbuf.destination(), area(trxpos.dsax(), trxpos.dsay()));
        self.front.transfer = match trxdir.xdir() {
            Direction::Upload => {
                Transfer::resume(UploadProgress { buffer: destination, area: to, stored: 0 })
            }
            Direction::Download => Transfer::Download { buffer: source, area: from, bytes_sent: 0 },
            Direction::Copy => {
                let (bottom_up, right_to_left) = (trxpos.dir() & 1 != 0, trxpos.dir() & 2 != 0);
                let profile = self.front.state.profile;
                self.copy(LocalCopy {
                    source,
                    from,
                    destination,
                    to,
                    bottom_up,
                    right_to_left,
                    profile,
                });
                Transfer::Idle
            }
            Direction::Idle => Transfer::Idle,
        };
    }

    fn copy(&mut self, copy: LocalCopy) {
        if copy.from.area() > 0 && self.afford(copy.from.area()) {
            let same_size = copy.source.psm.bits() == copy.destination.psm.bits();
            let ideal = copy.profile == Profile::Ideal;
            self.warn_if(ideal && !same_size, Warning::CopyBetweenSizes);
            self.warn_if(ideal && checks::overruns_itself(&copy), Warning::CopyOverItself);
            self.execute(Command::Copy(copy));
        }
    }

    /// Takes upload data. It is one unbroken stream, and what does not fit the rectangle is dropped.
    pub(super) fn receive(&mut self, mut data: &[u8]) {
        let Transfer::Upload(mut progress, mut partial) = self.front.transfer else { return };
        if progress.buffer.psm.bits() == 24 {
            while partial.len > 0 && partial.len < 3 {
                let Some((&byte, rest)) = data.split_first() else { break };
                partial.bytes[partial.len] = byte;
                (partial.len, data) = (partial.len + 1, rest);
            }
            if partial.len == 3 {
                self.store_pixels(&mut progress, &std::mem::take(&mut partial).bytes);
            }
            let (_, rest) = data.as_chunks::<3>();
            partial.bytes[partial.len..][..rest.len()].copy_from_slice(rest);
            partial.len += rest.len();
        }
        self.store_pixels(&mut progress, data);
        self.front.transfer = Transfer::Upload(progress, partial);
    }

    fn store_pixels(&mut self, progress: &mut UploadProgress, data: &[u8]) {
        let UploadProgress { buffer, area, stored } = *progress;
        let bits = u64::from(buffer.psm.bits());
        let count = (data.len() as u64 * 8 / bits).min(area.area().saturating_sub(stored.into()));
        if count > 0 {
            let (data, count) = (&data[..(count * bits).div_ceil(8) as usize], count as u32);
            self.execute(Command::Upload(Upload { buffer, area, first: stored, count, data }));
            progress.stored += count;
        }
    }

    /// A download is laid out as an upload is, and padded with zeros to a quadword.
    pub(super) fn download(&mut self, quadwords: usize) -> Result<Vec<u8>, BackendError> {
        self.flush();
        let Transfer::Download { buffer, area, bytes_sent } = &mut self.front.transfer else {
            return Ok(Vec::new());
        };
        let bits = u64::from(buffer.psm.bits());
        let total = (area.area() * bits).div_ceil(8).next_multiple_of(QUADWORD as u64);
        let start = *bytes_sent;
        let end =
            start.saturating_add((quadwords as u64).saturating_mul(QUADWORD as u64)).min(total);
        let memory = self.backend.memory()?;
        let pixels = start * 8 / bits..(end * 8).div_ceil(bits).min(area.area());
        let mut data = buffer.psm.pack(pixels.clone().map(|index| {
            let (x, y) = position(*area, index as u32);
            memory.read(buffer.locate(x, y))
        }));
        // The first bytes of a 24-bit pixel may have gone out with the quadword before.
        data.drain(..((start - pixels.start * bits / 8) as usize).min(data.len()));
        data.resize((end - start) as usize, 0);
        *bytes_sent = end;
        Ok(data)
    }
}
