//! Ways to say the same thing more plainly. If one cures an emulator, it names the feature at fault.

use gs::gif::{Descriptor, Mode, QUADWORD, Tag};
use gs::reg::{Address, Context, Fog, Prim, PrimKind, Xyz, Xyzf};

use super::op::{Form, Op, Script, Write};
use super::settings::{Settings, Work};

/// The most items, or quadwords of an image, under one of [`Rewrite::ShortTags`].
const SHORT: usize = 64;

/// An edit that takes one feature out of a script, and changes nothing that it draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rewrite {
    /// No tag has NLOOP = 0.
    NoEmptyTags,
    /// PRIM is written as A+D, and no tag has PRE set.
    NoPre,
    /// Every tag has EOP set.
    AlwaysEop,
    /// No item is skipped.
    NoSkippedItems,
    /// No tag has sixteen descriptors.
    NoFullTags,
    /// The bits that the GIF ignores are zero, padding too.
    NoSpareBits,
    /// No tag has a large NLOOP.
    ShortTags,
    /// XYZ3 and XYZF3 are written as such, and not through ADC.
    NoAdc,
    /// An RGBAQ whose Q is not 1 is written as A+D.
    NoPackedQ,
    /// A+D takes the place of REGLIST.
    NoRegList,
    /// A+D takes the place of the other PACKED items.
    NoPacked,
    /// Each address is its register's usual one.
    UsualAddresses,
    /// Uploads are sent as IMAGE data, and not through HWREG.
    NoHwreg,
    /// Each upload's data is under one tag with FLG = 2.
    WholeImages,
    /// TEX0 takes the place of TEX2.
    NoTex2,
    /// PRIM takes the place of PRMODE.
    NoPrmode,
    /// XYZ2 takes the place of each XYZ3 that completes no primitive.
    NoQuietVertices,
    /// FOG and XYZ take the place of XYZF.
    NoXyzf,
    /// The contexts change places, if every draw is in the second.
    FirstContext,
    /// Lists take the place of strips and fans.
    Lists,
}

impl Rewrite {
    /// Every rewrite. Each comes before those that would do its work too.
    pub const ALL: &[Self] = {
        use Rewrite::*;
        &[
            NoEmptyTags,
            NoPre,
            AlwaysEop,
            NoSkippedItems,
            NoFullTags,
            NoSpareBits,
            ShortTags,
            NoAdc,
            NoPackedQ,
            NoRegList,
            NoPacked,
            UsualAddresses,
            NoHwreg,
            WholeImages,
            NoTex2,
            NoPrmode,
            NoQuietVertices,
            NoXyzf,
            FirstContext,
            Lists,
        ]
    };

    /// The script without the feature.
    #[must_use]
    pub fn apply(self, script: &Script) -> Script {
        let addressed = |picks: fn(&Write) -> bool| {
            let plain = script.without_writes(|write| picks(write) && write.is_skipped());
            plain.with_writes(|write| {
                if picks(write) {
                    *write = Write::new(write.address, write.value);
                }
            })
        };
        match self {
            Self::NoEmptyTags => with_tags(script, |tag| (tag.head.nloop() > 0).then_some(tag)),
            Self::NoPre => with_tags(&addressed(|write| write.form == Form::Pre), |tag| {
                Some(Tag { head: tag.head.with_pre(false).with_prim(0), ..tag })
            }),
            Self::AlwaysEop => {
                with_tags(script, |tag| Some(Tag { head: tag.head.with_eop(true), ..tag }))
            }
            Self::NoSkippedItems => script.without_writes(Write::is_skipped),
            Self::NoFullTags => with_tags(script, |tag| {
                let is_full = tag.head.nreg() == 0 && tag.head.flg() != Mode::Image;
                Some(if is_full && tag.head.nloop() > 0 { plain_tag() } else { tag })
            }),
            Self::NoSpareBits => script.with_writes(|write| {
                let holds_q = write.form == Form::Packed && write.address == Address::ST;
                write.spare = [0, 0, if holds_q { write.spare[2] } else { 0 }, 0];
            }),
            Self::ShortTags => short_tags(script),
            Self::NoAdc => addressed(|write| write.form == Form::Adc),
            Self::NoPackedQ => addressed(|write| {
                let q = gs::reg::Rgbaq(write.value).q();
                write.form == Form::Packed && write.address == Address::RGBAQ && q != 1.0
            }),
            Self::NoRegList => addressed(|write| write.form == Form::RegList),
            Self::NoPacked => addressed(|write| write.form == Form::Packed),
            Self::UsualAddresses => script.with_writes(|write| write.address = write.register()),
            Self::NoHwreg => joined_images(script, true),
            Self::WholeImages => joined_images(script, false),
            Self::NoTex2 => replaced(script, |write, settings, _| {
                let is_tex2 = matches!(write.register(), Address::TEX2_1 | Address::TEX2_2);
                is_tex2.then(|| {
                    vec![Write::new(write.register().whole(), settings.at(write.register()))]
                })
            }),
            Self::NoPrmode => no_prmode(script),
            Self::NoQuietVertices => replaced(script, |write, _, completes| {
                let address = match write.register() {
                    Address::XYZ3 if !completes => Address::XYZ2,
                    Address::XYZF3 if !completes => Address::XYZF2,
                    _ => return None,
                };
                Some(vec![Write::new(address, write.value)])
            }),
            Self::NoXyzf => replaced(script, |write, _, _| {
                let address = match write.register() {
                    Address::XYZF2 => Address::XYZ2,
                    Address::XYZF3 => Address::XYZ3,
                    _ => return None,
                };
                let vertex = Xyzf(write.value);
                let (fog, xyz) = (Fog(0).with_f(vertex.f()), Xyz(vertex.0).with_z(vertex.z()));
                Some(vec![Write::new(Address::FOG, fog.0), Write::new(address, xyz.0)])
            }),
            Self::FirstContext => first_context(script),
            Self::Lists => lists(script),
        }
    }
}

fn plain_tag() -> Tag {
    Tag::new(Mode::Packed, 1, &[Descriptor::A_D])
}

fn with_tags(script: &Script, edit: impl Fn(Tag) -> Option<Tag>) -> Script {
    let op =
        |op: &Op| if let Op::Tag(tag) = op { edit(*tag).map(Op::Tag) } else { Some(op.clone()) };
    Script { ops: script.ops.iter().filter_map(op).collect() }
}

/// Puts in each write's place those that `replace` gives, which is told whether it sets off a step.
fn replaced(
    script: &Script,
    mut replace: impl FnMut(&Write, &Settings, bool) -> Option<Vec<Write>>,
) -> Script {
    let (mut ops, mut copied) = (Vec::new(), 0);
    script.walk(|at, write, settings, step| {
        if let Some(writes) = replace(write, settings, step.is_some()) {
            ops.extend_from_slice(&script.ops[copied..at]);
            ops.extend(writes.into_iter().map(Op::Write));
            copied = at + 1;
        }
    });
    ops.extend_from_slice(&script.ops[copied..]);
    Script { ops }
}

fn short_tags(script: &Script) -> Script {
    let (mut ops, mut tag, mut items) = (Vec::new(), plain_tag(), 0);
    for op in &script.ops {
        match op {
            Op::Tag(next) => (tag, items) = (*next, 0),
            Op::Write(write) if write.form != Form::Pre => {
                if items == SHORT * usize::from(tag.descriptor_count()) {
                    ops.push(Op::Tag(tag));
                    items = 0;
                }
                items += 1;
            }
            Op::Image(data) if data.len() > SHORT * QUADWORD => {
                let parts = data.chunks(SHORT * QUADWORD);
                ops.extend(parts.flat_map(|part| [Op::Tag(tag), Op::Image(part.into())]));
                continue;
            }
            _ => {}
        }
        ops.push(op.clone());
    }
    Script { ops }
}

/// Gathers each run of upload data, with that of HWREG if `hwreg` is set, under one plain tag.
fn joined_images(script: &Script, hwreg: bool) -> Script {
    let is_hwreg = |write: &Write| write.register() == Address::HWREG;
    if hwreg && !script.writes().any(is_hwreg) {
        return script.clone();
    }
    let (mut ops, mut data, mut tag) = (Vec::new(), Vec::new(), None);
    for op in script.ops.iter().map(Some).chain([None]) {
        match op {
            Some(Op::Image(part)) => data.extend_from_slice(part),
            Some(Op::Write(write)) if hwreg && is_hwreg(write) => {
                data.extend(write.value.to_le_bytes())
            }
            Some(Op::Tag(next)) if next.head.nloop() > 0 => tag = Some(*next),
            _ => {
                // Half a quadword can go only through HWREG.
                let odd = data.split_off(data.len() - data.len() % QUADWORD);
                if !data.is_empty() {
                    ops.push(Op::Tag(Tag::new(Mode::Image, 1, &[])));
                    ops.push(Op::Image(std::mem::take(&mut data).into()));
                }
                let odd = odd.first_chunk().map(|&half| u64::from_le_bytes(half));
                ops.extend(odd.map(|half| Op::write(Address::HWREG, half)));
                ops.extend(tag.take().map(Op::Tag).into_iter().chain(op.cloned()));
            }
        }
    }
    Script { ops }
}

fn no_prmode(script: &Script) -> Script {
    replaced(script, |write, settings, _| match write.register() {
        Address::PRMODECONT => Some(vec![Write { value: write.value | 1, ..*write }]),
        Address::PRMODE if !settings.uses_prmode() => Some(Vec::new()),
        Address::PRMODE => Some(vec![Write::new(Address::PRIM, settings.prim().0)]),
        Address::PRIM if settings.uses_prmode() => {
            Some(vec![Write { value: settings.prim().0, ..*write }])
        }
        _ => None,
    })
}

fn first_context(script: &Script) -> Script {
    let mut contexts = Vec::new();
    script.each_step(|step, settings| {
        contexts.extend((step.work == Work::Primitive).then(|| settings.prim().ctxt()));
    });
    if contexts.is_empty() || contexts.contains(&Context::One) {
        return script.clone();
    }
    script.with_writes(|write| match write.register() {
        Address::PRIM | Address::PRMODE => {
            write.value = Prim(write.value).with_ctxt(Context::One).0
        }
        address => match address.context() {
            Some(Context::One) => write.address = address.in_context(Context::Two),
            Some(Context::Two) => write.address = address.in_context(Context::One),
            None => {}
        },
    })
}

/// Sends each primitive of a strip or fan whole, with each vertex's own attributes.
fn lists(script: &Script) -> Script {
    let list_of = |kind| match kind {
        PrimKind::LineStrip => Some(PrimKind::Line),
        PrimKind::TriangleStrip | PrimKind::TriangleFan => Some(PrimKind::Triangle),
        _ => None,
    };
    let mut vertices = std::collections::HashMap::new();
    let mut spelt = Vec::new();
    script.walk(|at, write, settings, step| {
        if !write.is_vertex() || list_of(settings.prim().kind()).is_none() {
            return;
        }
        let attributes = [Address::ST, Address::UV, Address::FOG, Address::RGBAQ];
        let mut writes =
            attributes.map(|address| Write::new(address, settings.at(address))).to_vec();
        let has_fog = matches!(write.register(), Address::XYZF2 | Address::XYZF3);
        writes.push(Write::new(if has_fog { Address::XYZF2 } else { Address::XYZ2 }, write.value));
        vertices.insert(at, writes);
        let mut ops = step
            .filter(|step| step.work == Work::Primitive)
            .map_or(vec![], |step| step.ops().to_vec());
        ops.dedup();
        spelt.push(ops.iter().filter_map(|op| vertices.get(op)).flatten().copied().collect());
    });
    let mut spelt = spelt.into_iter();
    replaced(script, |write, settings, _| {
        let kind = list_of(settings.prim().kind())?;
        match write.register() {
            Address::PRIM => {
                Some(vec![Write { value: Prim(write.value).with_kind(kind).0, ..*write }])
            }
            _ if write.is_vertex() => spelt.next(),
            _ => None,
        }
    })
}
