//! What a script is made of.

use std::sync::Arc;

use gs::Rgba;
use gs::gif::{Descriptor, Tag};
use gs::reg::{Address, Fog, Rgbaq, Uv, Xyz, Xyzf};

/// GIF data as a list of what it does.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Script {
    /// In the order sent.
    pub ops: Vec<Op>,
}

/// One thing that is sent.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Op {
    /// The tag under which what follows was sent. It is used again for as much as still fits it.
    Tag(Tag),
    /// A register write, or an item that is skipped.
    Write(Write),
    /// Upload data.
    Image(Arc<[u8]>),
    /// The end of a frame. It sends nothing.
    Vsync,
}

/// A register write.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Write {
    /// The address as sent. For an item that is skipped, its descriptor.
    pub address: Address,
    /// What the register gets.
    pub value: u64,
    /// How it travels.
    pub form: Form,
    /// The bits of its quadword that the GIF should ignore, or the padding after a REGLIST.
    pub(super) spare: [u32; 4],
}

/// How a write travels through the GIF.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// As an A+D item.
    Addressed,
    /// As a PACKED item, under its register's own descriptor.
    Packed,
    /// As a PACKED XYZ2 or XYZF2 whose ADC bit turns it into XYZ3 or XYZF3.
    Adc,
    /// As a REGLIST item.
    RegList,
    /// In a tag's PRIM field.
    Pre,
}

impl Op {
    /// An A+D write.
    pub fn write(address: Address, value: u64) -> Self {
        Self::Write(Write::new(address, value))
    }
}

impl Script {
    /// Every write.
    pub fn writes(&self) -> impl Iterator<Item = &Write> {
        self.ops.iter().filter_map(|op| if let Op::Write(write) = op { Some(write) } else { None })
    }

    /// The same script, with each write put through `edit`.
    #[must_use]
    pub fn with_writes(&self, mut edit: impl FnMut(&mut Write)) -> Self {
        let mut script = self.clone();
        for op in &mut script.ops {
            if let Op::Write(write) = op {
                edit(write);
            }
        }
        script
    }

    /// The same script, less the writes that `drop` picks.
    #[must_use]
    pub fn without_writes(&self, drop: impl Fn(&Write) -> bool) -> Self {
        let stays = |op: &&Op| !matches!(op, Op::Write(write) if drop(write));
        Self { ops: self.ops.iter().filter(stays).cloned().collect() }
    }
}

impl Write {
    /// An A+D write.
    pub fn new(address: Address, value: u64) -> Self {
        Self { address, value, form: Form::Addressed, spare: [0; 4] }
    }

    /// The register that it reaches.
    pub fn register(&self) -> Address {
        self.address.canonical()
    }

    /// Whether it adds a vertex to the queue.
    pub fn is_vertex(&self) -> bool {
        matches!(self.register(), Address::XYZ2 | Address::XYZF2 | Address::XYZ3 | Address::XYZF3)
    }

    /// Whether its descriptor says to skip it.
    pub fn is_skipped(&self) -> bool {
        self.form != Form::Addressed && self.address.0 >= Descriptor::A_D.0
    }

    pub(super) fn descriptor(&self) -> Descriptor {
        match (self.form, self.address) {
            (Form::Addressed | Form::Pre, _) => Descriptor::A_D,
            (Form::Adc, Address::XYZF3) => Address::XYZF2.into(),
            (Form::Adc, _) => Address::XYZ2.into(),
            (_, address) => address.into(),
        }
    }

    /// The four words of its PACKED item, with zeros wherever the GIF does not look.
    pub(super) fn packed(&self) -> [u32; 4] {
        let Self { address, value, form, .. } = *self;
        let (low, high) = (value as u32, (value >> 32) as u32);
        let (xyz, adc) = (Xyz(value), u32::from(form == Form::Adc) << 15);
        let (x, y, fog) = (xyz.x().into(), xyz.y().into(), u32::from(Fog(value).f()) << 4);
        match address {
            _ if self.descriptor() == Descriptor::A_D => [low, high, address.0.into(), 0],
            Address::RGBAQ => Rgba::to_array(Rgbaq(value).colour()).map(u32::from),
            Address::UV => [Uv(value).u().into(), Uv(value).v().into(), 0, 0],
            Address::XYZ2 | Address::XYZ3 => [x, y, high, adc],
            Address::XYZF2 | Address::XYZF3 => [x, y, Xyzf(value).z() << 4, fog | adc],
            Address::FOG => [0, 0, 0, fog],
            _ => [low, high, 0, 0],
        }
    }
}
