//! A packet as a list of register writes and whole transfers, which is easy to rewrite.

use gs::gif::{Gif, Sink};
use gs::reg::{Address, BitBltBuf, Cld, Context, Direction, Tex0, TrxDir, TrxPos, TrxReg};
use gs::{Packet, Path};

#[derive(Clone, Debug)]
pub(super) enum Op {
    Write(Address, u64),
    /// A write to TEX0 or, if `partial`, to TEX2. `tex0` is the whole register afterwards.
    Texture {
        context: Context,
        tex0: Tex0,
        partial: bool,
    },
    Transfer(Transfer),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Transfer {
    pub(super) buffers: BitBltBuf,
    pub(super) position: TrxPos,
    pub(super) size: TrxReg,
    pub(super) direction: TrxDir,
    /// All that was sent for it, wanted or not.
    pub(super) data: Vec<u8>,
}

impl Transfer {
    pub(super) fn is(&self, direction: Direction) -> bool {
        self.direction.xdir() == direction
    }
}

/// Whether a write of `tex0` can load the CLUT buffer.
pub(super) fn may_load(tex0: Tex0) -> bool {
    tex0.psm().is_indexed() && tex0.cld() != Cld::Keep
}

/// Changes every upload.
pub(super) fn each_upload(mut ops: Vec<Op>, change: impl Fn(&mut Transfer)) -> Vec<Op> {
    for op in &mut ops {
        match op {
            Op::Transfer(transfer) if transfer.is(Direction::Upload) => change(transfer),
            _ => {}
        }
    }
    ops
}

/// Changes every write to TEX0 and TEX2.
pub(super) fn each_tex0(mut ops: Vec<Op>, mut change: impl FnMut(Tex0) -> Tex0) -> Vec<Op> {
    for op in &mut ops {
        if let Op::Texture { tex0, .. } = op {
            *tex0 = change(*tex0);
        }
    }
    ops
}

pub(super) fn decode(packet: &[u8]) -> Vec<Op> {
    let mut decoder = Decoder::default();
    Gif::default().feed(Path::Three, packet, &mut decoder);
    decoder.ops
}

pub(super) fn encode(ops: &[Op]) -> Packet {
    let mut packet = Packet::new();
    for op in ops {
        match *op {
            Op::Write(address, value) => packet.write(address, value),
            Op::Texture { context, tex0, partial: false } => packet.set_in(context, tex0),
            Op::Texture { context, tex0, partial: true } => {
                packet.write([Address::TEX2_1, Address::TEX2_2][context as usize], tex0.0)
            }
            Op::Transfer(Transfer { buffers, position, size, direction, ref data }) => {
                packet.set(buffers).set(position).set(size).set(direction).image(data)
            }
        };
    }
    packet
}

#[derive(Default)]
struct Decoder {
    ops: Vec<Op>,
    tex0: [Tex0; 2],
    next: Transfer,
    /// The place in `ops` of the transfer that data belongs to.
    current: Option<usize>,
}

impl Decoder {
    fn texture(&mut self, context: Context, value: Tex0, partial: bool) {
        let tex0 = &mut self.tex0[context as usize];
        *tex0 = if partial { tex0.after_tex2(value) } else { value };
        self.ops.push(Op::Texture { context, tex0: *tex0, partial });
    }
}

impl Sink for Decoder {
    fn write(&mut self, address: Address, value: u64) {
        match address {
            Address::TEX0_1 => self.texture(Context::One, Tex0(value), false),
            Address::TEX0_2 => self.texture(Context::Two, Tex0(value), false),
            Address::TEX2_1 => self.texture(Context::One, Tex0(value), true),
            Address::TEX2_2 => self.texture(Context::Two, Tex0(value), true),
            Address::BITBLTBUF => self.next.buffers = BitBltBuf(value),
            Address::TRXPOS => self.next.position = TrxPos(value),
            Address::TRXREG => self.next.size = TrxReg(value),
            Address::TRXDIR => {
                self.current = Some(self.ops.len());
                let transfer = Transfer { direction: TrxDir(value), ..self.next.clone() };
                self.ops.push(Op::Transfer(transfer));
            }
            Address::HWREG => self.image(&value.to_le_bytes()),
            _ => self.ops.push(Op::Write(address, value)),
        }
    }

    fn image(&mut self, data: &[u8]) {
        if let Some(Op::Transfer(transfer)) = self.current.map(|at| &mut self.ops[at]) {
            transfer.data.extend(data);
        }
    }
}
