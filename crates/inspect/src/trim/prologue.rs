//! Packets that put back what a dump does not save: the CLUT buffer, CBP0 and CBP1, the vertex
//! queue, and an upload's stray bytes. They write every register again, and change no memory.

use gs::gif::QUADWORD;
use gs::reg::*;
use gs::{
    Block, Buffer, BufferWidth, ClutLoad, Memory, Packet, Psm, Rect, Shape, Snapshot,
    UploadProgress, Vertex,
};
use gs_soft::Clut;

/// The blocks that a palette of 256 entries takes.
const PALETTE_BLOCKS: u16 = 4;

/// The GS at the cut.
pub(super) struct Moment<'a> {
    pub(super) front: &'a Snapshot,
    pub(super) memory: &'a Memory,
    pub(super) clut: &'a Clut,
    /// The latest load of the CLUT buffer, if there has been one.
    pub(super) load: Option<ClutLoad>,
}

impl Moment<'_> {
    /// To be sent to a GS that has the same memory and registers, and has loaded no palette.
    pub(super) fn prologue(&self) -> Result<Packet, &'static str> {
        let (mut packet, registers) = (Packet::new(), &self.front.state.registers);
        if let Some(load) = self.load {
            self.restore_clut(&mut packet, load);
        }
        if let Some(upload) = self.front.state.upload {
            self.resume_upload(&mut packet, upload)?;
        }
        write_settings(&mut packet, registers);
        self.restore_queue(&mut packet);
        packet.set(registers.rgbaq).set(registers.st).set(registers.uv).set(registers.fog);
        Ok(packet)
    }

    /// The palettes' memory may have been reused since, so they come from the CLUT buffer itself.
    fn restore_clut(&self, packet: &mut Packet, latest: ClutLoad) {
        let base = Block(latest.tex0.cbp().0.min(Block::COUNT as u16 - PALETTE_BLOCKS));
        let loader = Tex0(0).with_psm(Psm::T8).with_tbw(BufferWidth(2)).with_cbp(base);
        for (tag, cld) in self.front.clut_tags.into_iter().zip([Cld::LoadCbp0, Cld::LoadCbp1]) {
            if tag != Block(0) {
                packet.set(loader.with_cbp(tag).with_cld(cld));
            }
        }
        // Entries of 32 bits fill the whole buffer.
        let whole = loader.with_cld(Cld::Load);
        self.load_palette(packet, whole);
        // Not every emulator keeps entries of 16 bits in the halves of those, as the GS does.
        if latest.tex0.clut_psm() != Psm::Ct32 {
            let narrow = whole.with_cpsm(latest.tex0.cpsm());
            match latest.entries() {
                16 => {
                    self.load_palette(packet, narrow.with_psm(Psm::T4).with_csa(latest.tex0.csa()))
                }
                _ => self.load_palette(packet, narrow),
            }
        }
        let (borrowed, area) =
            (Buffer::new(base, BufferWidth(1), Psm::Ct32), Rect::new(0, 0, 16, 16));
        packet.upload(borrowed, area, &self.pixels(borrowed, area, area.area()));
    }

    /// Uploads the entries that `tex0` would load into the CLUT buffer, and loads them.
    fn load_palette(&self, packet: &mut Packet, tex0: Tex0) {
        let (psm, first) = (tex0.clut_psm(), 16 * u32::from(tex0.csa()));
        let area =
            if tex0.psm() == Psm::T4 { Rect::new(0, 0, 8, 2) } else { Rect::new(0, 0, 16, 16) };
        // Sixteen entries make an 8x2 column.
        let index = |(x, y): (u32, u32)| x & 7 | (y & 1) << 3 | (x & 8) << 1 | (y & 14) << 4;
        let entries = area.pixels().map(|pixel| self.clut.entry(psm, first + index(pixel)));
        packet.upload(Buffer::new(tex0.cbp(), BufferWidth(1), psm), area, &psm.pack(entries));
        packet.set(tex0);
    }

    /// Starts the upload again, and sends it what memory already has of it.
    fn resume_upload(
        &self,
        packet: &mut Packet,
        upload: UploadProgress,
    ) -> Result<(), &'static str> {
        let UploadProgress { buffer, area, stored } = upload;
        if u64::from(stored) >= area.area() {
            return Ok(());
        }
        let mut data = self.pixels(buffer, area, stored.into());
        data.extend(&self.front.partial_pixel);
        let (quadwords, rest) = data.split_at(data.len() / QUADWORD * QUADWORD);
        packet.begin_upload(buffer, area).image(quadwords);
        if !rest.is_empty() {
            let odd = "an upload that the dump starts in is still under way there; cut later";
            packet.write(Address::HWREG, u64::from_le_bytes(rest.try_into().map_err(|_| odd)?));
        }
        Ok(())
    }

    /// The first `count` pixels of `area`, as an upload has them.
    fn pixels(&self, buffer: Buffer, area: Rect, count: u64) -> Vec<u8> {
        let read = |(x, y): (u32, u32)| self.memory.read(buffer.locate(x % 2048, y % 2048));
        buffer.psm.pack(area.pixels().take(count as usize).map(read))
    }

    /// XYZ3 queues a vertex and draws nothing.
    fn restore_queue(&self, packet: &mut Packet) {
        let (registers, queue) = (&self.front.state.registers, &self.front.queue);
        let is_spent = match registers.prim.kind() {
            PrimKind::LineStrip | PrimKind::TriangleStrip | PrimKind::TriangleFan => false,
            PrimKind::Triangle => queue.len() == Shape::Triangle.vertices(),
            PrimKind::Line | PrimKind::Sprite => queue.len() == Shape::Line.vertices(),
            PrimKind::Point | PrimKind::Reserved => true,
        };
        if is_spent || queue.is_empty() {
            return;
        }
        for &Vertex { xyz, rgbaq, st, u, v, f, .. } in queue {
            packet.set(rgbaq).set(st).set(Uv::at(u, v)).set(Fog(0).with_f(f));
            packet.write(Address::XYZ3, xyz.0);
        }
    }
}

/// Some players read no saved registers, and none restores them when it loops.
fn write_settings(packet: &mut Packet, registers: &Registers) {
    for (context, own) in [Context::One, Context::Two].into_iter().zip(&registers.contexts) {
        macro_rules! set {
            ($($register:ident),+) => { $(packet.set_in(context, own.$register);)+ };
        }
        // MIPTBP1 comes after TEX0, which changes it under MTBA.
        packet.set_in(context, own.tex0.with_cld(Cld::Keep));
        set!(tex1, miptbp1, miptbp2, clamp, xyoffset, scissor, alpha, test, fba, frame, zbuf);
    }
    let r = registers;
    packet.set(r.texclut).set(r.texa).set(r.fogcol).set(r.scanmsk).set(r.dimx).set(r.dthe);
    packet.set(r.colclamp).set(r.pabe).set(r.bitbltbuf).set(r.trxpos).set(r.trxreg);
    packet.set(r.prmodecont).set(r.attributes());
    if !r.prmodecont.ac() {
        packet.write(Address::PRMODE, r.attributes().0);
    }
}
