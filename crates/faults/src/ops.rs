//! GIF data as a list of register writes and transfers, which is easy to rewrite.
//!
//! Nothing that a GS can tell apart is lost on the way there and back.

use gs::Packet;
use gs::gif::{QUADWORD, Sink};
use gs::reg::{Address, BitBltBuf, Cld, Context, Direction, Registers};
use gs::reg::{Tex0, TrxDir, TrxPos, TrxReg};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Op {
    Write(Address, u64),
    /// A write to TEX0 or, if `partial`, to TEX2. `tex0` is the whole register afterwards.
    Texture {
        context: Context,
        tex0: Tex0,
        partial: bool,
    },
    /// A write to TRXDIR, and the registers that it latches.
    Transfer(Transfer),
    /// Whole doublewords for the upload under way, wanted or not.
    Data(Vec<u8>),
    /// The end of one of a dump's packets.
    Cut,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Transfer {
    pub(super) buffers: BitBltBuf,
    pub(super) position: TrxPos,
    pub(super) size: TrxReg,
    pub(super) direction: TrxDir,
}

impl Transfer {
    pub(super) fn is(&self, direction: Direction) -> bool {
        self.direction.xdir() == direction
    }

    /// It still ends the transfer before it.
    pub(super) fn cancel(&mut self) {
        self.direction = self.direction.with_xdir(Direction::Idle);
    }
}

/// Whether a write of `tex0` can load the CLUT buffer.
pub(super) fn may_load(tex0: Tex0) -> bool {
    tex0.psm().is_indexed() && tex0.cld() != Cld::Keep
}

/// Changes every transfer in `direction`.
pub(super) fn each_transfer(
    mut ops: Vec<Op>,
    direction: Direction,
    change: impl Fn(&mut Transfer),
) -> Vec<Op> {
    for op in &mut ops {
        match op {
            Op::Transfer(transfer) if transfer.is(direction) => change(transfer),
            _ => {}
        }
    }
    ops
}

/// Changes every upload, with all of its data as one run. Each part still arrives when it did,
/// and data can only shrink.
pub(super) fn each_upload(
    mut ops: Vec<Op>,
    change: impl Fn(&mut Transfer, &mut Vec<u8>),
) -> Vec<Op> {
    for run in ops.chunk_by_mut(|_, next| !matches!(next, Op::Transfer(_))) {
        let [Op::Transfer(upload), rest @ ..] = run else { continue };
        if !upload.is(Direction::Upload) {
            continue;
        }
        let parts = rest.iter_mut().filter_map(|op| match op {
            Op::Data(part) => Some(part),
            _ => None,
        });
        let parts: Vec<&mut Vec<u8>> = parts.collect();
        let mut data = Vec::new();
        parts.iter().for_each(|part| data.extend_from_slice(part));
        change(upload, &mut data);
        data.resize(data.len().next_multiple_of(QUADWORD), 0);
        let mut left = &data[..];
        for part in parts {
            let (now, later) = left.split_at(part.len().min(left.len()));
            (*part, left) = (now.to_vec(), later);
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

/// Changes every write to one of `addresses`.
pub(super) fn each_write(
    mut ops: Vec<Op>,
    addresses: &[Address],
    change: impl Fn(u64) -> u64,
) -> Vec<Op> {
    for op in &mut ops {
        match op {
            Op::Write(address, value) if addresses.contains(address) => *value = change(*value),
            _ => {}
        }
    }
    ops
}

/// The packet for ops that have no [`Op::Cut`] among them.
pub(super) fn encode(ops: &[Op]) -> Packet {
    let mut packet = Packet::new();
    for op in ops {
        match *op {
            Op::Write(address, value) => _ = packet.write(address, value),
            Op::Texture { context, tex0, partial: false } => _ = packet.set_in(context, tex0),
            Op::Texture { context, tex0, partial: true } => {
                packet.write([Address::TEX2_1, Address::TEX2_2][context as usize], tex0.0);
            }
            Op::Transfer(Transfer { buffers, position, size, direction }) => {
                packet.set(buffers).set(position).set(size).set(direction);
            }
            Op::Data(ref data) => {
                let (quadwords, rest) = data.as_chunks::<QUADWORD>();
                packet.image(quadwords.as_flattened());
                if let Some(&doubleword) = rest.first_chunk() {
                    packet.write(Address::HWREG, u64::from_le_bytes(doubleword));
                }
            }
            Op::Cut => {}
        }
    }
    packet
}

/// Collects what a GIF puts out.
#[derive(Default)]
pub(super) struct Decoder {
    pub(super) ops: Vec<Op>,
    tex0: [Tex0; 2],
    next: Transfer,
}

impl Decoder {
    /// Starts with writes that change nothing in a GS that has these registers, so that a fault
    /// takes hold of them as of any others.
    pub(super) fn resuming(registers: &Registers) -> Self {
        let Registers { bitbltbuf: buffers, trxpos: position, trxreg: size, .. } = *registers;
        let next = Transfer { buffers, position, size, direction: registers.trxdir };
        let [one, two] = &registers.contexts;
        let writes = [
            (Address::TEXA, registers.texa.0),
            (Address::DIMX, registers.dimx.0),
            (Address::CLAMP_1, one.clamp.0),
            (Address::CLAMP_2, two.clamp.0),
            (Address::SCISSOR_1, one.scissor.0),
            (Address::SCISSOR_2, two.scissor.0),
        ];
        let mut ops = writes.map(|(address, value)| Op::Write(address, value)).to_vec();
        // Restoring a state loads the palette of the context in use, and of no other.
        let used = registers.attributes().ctxt();
        let unused = if used == Context::One { Context::Two } else { Context::One };
        let tex0 = [one.tex0, two.tex0];
        let bound =
            [(unused, tex0[unused as usize].with_cld(Cld::Keep)), (used, tex0[used as usize])];
        ops.extend(bound.map(|(context, tex0)| Op::Texture { context, tex0, partial: true }));
        Self { ops, tex0, next }
    }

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
                self.ops.push(Op::Transfer(Transfer { direction: TrxDir(value), ..self.next }));
            }
            Address::HWREG => self.image(&value.to_le_bytes()),
            _ => self.ops.push(Op::Write(address, value)),
        }
    }

    fn image(&mut self, data: &[u8]) {
        match self.ops.last_mut() {
            Some(Op::Data(last)) => last.extend(data),
            _ => self.ops.push(Op::Data(data.to_vec())),
        }
    }
}
