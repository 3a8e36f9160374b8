//! Writing packets.

use super::{Descriptor, Mode, QUADWORD, Sink, Tag};
use crate::reg::{Address, BitBltBuf, Context, Direction, Register, TrxDir, TrxPos, TrxReg};
use crate::{Buffer, Rect};

/// GIF data under construction. It is complete and ready to send after every call.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Packet {
    quadwords: Vec<[u8; QUADWORD]>,
    /// The index of the last tag, while further A+D writes can join it.
    open_tag: Option<usize>,
}

impl Packet {
    /// An empty packet.
    pub fn new() -> Self {
        Self::default()
    }

    /// The bytes to send.
    pub fn as_bytes(&self) -> &[u8] {
        self.quadwords.as_flattened()
    }

    /// Writes a register, in context 1 if it has two.
    pub fn set<R: Register>(&mut self, register: R) -> &mut Self {
        self.set_in(Context::One, register)
    }

    /// Writes a register in the given context.
    pub fn set_in<R: Register>(&mut self, context: Context, register: R) -> &mut Self {
        self.write(R::address(context), register.bits())
    }

    /// Writes any address. Consecutive writes share one PACKED tag, as A+D items.
    pub fn write(&mut self, address: Address, value: u64) -> &mut Self {
        let end = self.quadwords.len();
        let open = self.open_tag.filter(|tag| end - tag <= usize::from(Tag::MAX_LOOPS));
        let tag = open.unwrap_or_else(|| {
            self.quadwords.push([0; QUADWORD]);
            end
        });
        self.quadwords.push((u128::from(address.0) << 64 | u128::from(value)).to_le_bytes());
        let loops = (self.quadwords.len() - tag - 1) as u16;
        self.quadwords[tag] = Tag::new(Mode::Packed, loops, &[Descriptor::A_D]).to_bytes();
        self.open_tag = Some(tag);
        self
    }

    /// Appends a tag and its data, padded with zeros to a quadword. The tag is not checked
    /// against the data.
    pub fn tagged(&mut self, tag: Tag, data: &[u8]) -> &mut Self {
        let (whole, rest) = data.as_chunks();
        self.quadwords.push(tag.to_bytes());
        self.quadwords.extend(whole);
        if !rest.is_empty() {
            self.quadwords.push(std::array::from_fn(|i| rest.get(i).copied().unwrap_or(0)));
        }
        self.open_tag = None;
        self
    }

    /// Sends upload data under as many IMAGE tags as it needs, padded to a quadword.
    pub fn image(&mut self, data: &[u8]) -> &mut Self {
        for part in data.chunks(usize::from(Tag::MAX_LOOPS) * QUADWORD) {
            self.tagged(Tag::new(Mode::Image, part.len().div_ceil(QUADWORD) as u16, &[]), part);
        }
        self
    }

    /// Starts an upload to `area` of `buffer`. [`image`](Self::image) sends its pixels.
    pub fn begin_upload(&mut self, buffer: Buffer, area: Rect) -> &mut Self {
        self.set(BitBltBuf(0).with_destination(buffer));
        self.set(TrxPos(0).with_dsax(area.x as u16).with_dsay(area.y as u16));
        self.begin(area, Direction::Upload)
    }

    /// Uploads `pixels`, laid out as by [`Psm::pack`](crate::Psm::pack), and writes TEXFLUSH.
    pub fn upload(&mut self, buffer: Buffer, area: Rect, pixels: &[u8]) -> &mut Self {
        self.begin_upload(buffer, area).image(pixels).write(Address::TEXFLUSH, 0)
    }

    /// Copies `area` of `source` to (`x`, `y`) of `destination`, and writes TEXFLUSH.
    pub fn copy(
        &mut self,
        source: Buffer,
        area: Rect,
        destination: Buffer,
        (x, y): (u32, u32),
    ) -> &mut Self {
        let from = TrxPos(0).with_ssax(area.x as u16).with_ssay(area.y as u16);
        self.set(BitBltBuf(0).with_source(source).with_destination(destination));
        self.set(from.with_dsax(x as u16).with_dsay(y as u16));
        self.begin(area, Direction::Copy).write(Address::TEXFLUSH, 0)
    }

    /// Appends all of another packet.
    pub fn append(&mut self, other: &Self) -> &mut Self {
        self.quadwords.extend(&other.quadwords);
        self.open_tag = None;
        self
    }

    fn begin(&mut self, area: Rect, direction: Direction) -> &mut Self {
        self.set(TrxReg(0).with_rrw(area.width as u16).with_rrh(area.height as u16));
        self.set(TrxDir(0).with_xdir(direction))
    }
}

/// Packs a GIF's output up again, so that a filter between the two can rewrite a packet.
impl Sink for Packet {
    fn write(&mut self, address: Address, value: u64) {
        Packet::write(self, address, value);
    }

    fn image(&mut self, data: &[u8]) {
        Packet::image(self, data);
    }
}
