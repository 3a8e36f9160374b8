//! Giving one field another value.

use gs::reg::*;
use gs::{Block, Buffer, Psm, Rect};
use program::script::{Op, Script, Work};

use super::content::{carry, window, with_noisy_uploads};
use super::geometry::with_settings;
use crate::Specimen;

/// The value to which `field` is reset, if it is one that can be.
///
/// That is the table's neutral value, except that buffers must keep out of each other's way.
pub(crate) fn plain_value(specimen: &Specimen, field: Field, value: u64) -> Option<u64> {
    let indexed = |tex0: Tex0| matches!(tex0.psm(), Psm::T4 | Psm::T8);
    let tex0 = specimen.last_draw().map(|settings| Tex0(settings.selected(Address::TEX0_1)));
    Some(match (field.register(), field.name()) {
        (_, "X" | "Y" | "U" | "V" | "S" | "T" | "KIND" | "CTXT" | "AC" | "R" | "G" | "B")
            if field.register() != "ALPHA" =>
        {
            return None;
        }
        ("TRXREG" | "TRXDIR" | "MIPTBP1" | "MIPTBP2", _) => return None,
        ("SCISSOR", "SCAX1") => u64::from(specimen.view.width) - 1,
        ("SCISSOR", "SCAY1") => u64::from(specimen.view.height) - 1,
        (_, "ZBP") => 4,
        (_, "CBP") => 0x40,
        (_, "TBP0" | "SBP") => 0x100,
        (_, "DBP") if value != u64::from(specimen.view.frame.base.0) => 0x100,
        (_, "TBW") if tex0.is_some_and(indexed) => 2,
        (_, "SBW" | "DBW") if value == 2 => 2,
        _ => field.neutral(),
    })
}

/// Whether `area` of `buffer` holds nothing but the noise that it would hold anywhere.
pub(super) fn is_noise(specimen: &Specimen, buffer: Buffer, area: Rect) -> bool {
    let same = |at| specimen.memory().read(at) == program::noise().read(at);
    area.pixels().all(|(x, y)| same(buffer.locate(x, y)))
}

/// The specimen with `field` changed from `old` to `new` in every write.
pub(crate) fn with_field(
    specimen: &Specimen,
    field: Field,
    old: u64,
    new: u64,
) -> Option<Specimen> {
    let edited = match (field.register(), field.name(), field.values()) {
        (_, _, Values::Block) => moved(specimen, Block(old as u16), Block(new as u16)),
        ("FRAME", "FBP", _) => moved(specimen, Block(32 * old as u16), Block(32 * new as u16)),
        ("XYOFFSET", ..) => with_offset(specimen, field, old, new)?,
        ("PRIM", "FST", _) if new == 1 => with_uv(specimen)?,
        ("RGBAQ", "Q", _) => without_perspective(specimen),
        (_, "CLD", _) => {
            specimen.with_script(set(&specimen.script, field, |cld| if cld == 0 { 0 } else { new }))
        }
        (_, "SPSM" | "DPSM", _) => {
            let both = Field::at(Address::BITBLTBUF).filter(|at| at.name().ends_with("PSM"));
            let script = both.fold((*specimen.script).clone(), |script, at| {
                set(&script, at, |psm| if psm == old { new } else { psm })
            });
            with_noisy_uploads(&specimen.with_script(script))
        }
        _ => specimen.with_script(set(&specimen.script, field, |_| new)),
    };
    Some(refitted(specimen, edited))
}

/// Changes the field wherever it is written: in either context, and through TEX2 or PRMODE.
fn set(script: &Script, field: Field, change: impl Fn(u64) -> u64) -> Script {
    script.with_writes(|write| {
        let is_own =
            write.register().whole().in_context(Context::One) == field.address(Context::One);
        if is_own && Field::at(write.register()).any(|at| at.name() == field.name()) {
            write.value = field.write(write.value, change(field.read(write.value)));
        }
    })
}

/// Has the view follow the frame, and carries what lay under the last draw to its new buffers.
fn refitted(before: &Specimen, mut edited: Specimen) -> Specimen {
    let mut last = None;
    edited.script.each_step(|step, settings| {
        last = (step.work == Work::Primitive).then(|| settings.clone()).or(last.take());
    });
    let (Some(old), Some(new)) = (before.last_draw(), last) else { return edited };
    if old.frame() != new.frame() && old.frame().width == before.view.frame.width {
        edited.view = crate::View::onto(new.frame(), before.view.area());
    }
    let (area, mut memory) = (window(before, &old), None);
    for (from, to) in [(old.depth_buffer(), new.depth_buffer()), (old.frame(), new.frame())] {
        if from != to && !is_noise(before, from, area) {
            let memory = memory.get_or_insert_with(|| edited.memory().clone());
            carry((before.memory(), from), area, (memory, to), (area.x, area.y));
        }
    }
    if memory.is_some() { edited.with_memory(memory) } else { edited }
}

/// Moves a buffer in every register that points at it, with what memory holds there.
fn moved(specimen: &Specimen, from: Block, to: Block) -> Specimen {
    /// The most that is carried along: a texture of 256x256 in 32 bits.
    const BLOCKS: u32 = 1024;
    let script = specimen.script.with_writes(|write| {
        for field in Field::at(write.register()) {
            let (old, new) = match (field.values(), field.name()) {
                (Values::Block, _) => (from.0, to.0),
                (_, "FBP") if from == from.page().block() => (from.page().0, to.page().0),
                _ => continue,
            };
            if field.read(write.value) == u64::from(old) {
                write.value = field.write(write.value, new.into());
            }
        }
    });
    let mut edited = specimen.with_script(script);
    if edited.view.frame.base == from {
        edited.view.frame.base = to.page().block();
        return edited;
    }
    let words =
        |block: Block| usize::from(block.0) * Block::WORDS..usize::from(block.0 + 1) * Block::WORDS;
    let is_noise =
        |block| specimen.memory().words()[words(block)] == program::noise().words()[words(block)];
    if is_noise(from) {
        return edited;
    }
    let mut memory = specimen.memory().clone();
    // A palette is four blocks at most, and has a place just below the others.
    for n in 0..if to.0 < 0x100 { 4 } else { BLOCKS } {
        let source = &specimen.memory().words()[words(from.offset(n))];
        memory.words_mut()[words(to.offset(n))].copy_from_slice(source);
    }
    edited.with_memory(Some(memory))
}

/// Moves the vertices with the offset, so that they stay where they were in the frame.
fn with_offset(specimen: &Specimen, field: Field, old: u64, new: u64) -> Option<Specimen> {
    let (axis, mut fits) =
        (crate::suspect::field(if field.name() == "OFX" { "XYZ2.X" } else { "XYZ2.Y" }), true);
    let script = set(&specimen.script, field, |_| new).with_writes(|write| {
        if write.is_vertex() {
            let moved =
                (axis.read(write.value) + new).checked_sub(old).filter(|&at| axis.exists(at));
            fits &= moved.is_some();
            write.value = axis.write(write.value, moved.unwrap_or(0));
        }
    });
    fits.then(|| specimen.with_script(script))
}

/// S and T at each vertex, divided by Q.
fn projected(script: &Script) -> Vec<(usize, [f32; 2], Tex0, Rgbaq)> {
    let mut all = Vec::new();
    script.walk(|at, write, settings, _| {
        let (st, rgbaq) = (St(settings.at(Address::ST)), Rgbaq(settings.at(Address::RGBAQ)));
        if write.is_vertex() && settings.prim().tme() && !settings.prim().fst() {
            let tex0 = Tex0(settings.selected(Address::TEX0_1));
            all.push((at, [st.s(), st.t()].map(|n| n / rgbaq.q()), tex0, rgbaq));
        }
    });
    all
}

fn without_perspective(specimen: &Specimen) -> Specimen {
    let mut script = (*specimen.script).clone();
    for (at, [s, t], _, rgbaq) in projected(&specimen.script).into_iter().rev() {
        let writes = [
            Op::write(Address::ST, St::at(s, t).0),
            Op::write(Address::RGBAQ, rgbaq.with_q(1.0).0),
        ];
        script.ops.splice(at..at, writes);
    }
    specimen.with_script(script)
}

/// UV in place of ST. UV has no sign, so the coordinates move by whole textures.
fn with_uv(specimen: &Specimen) -> Option<Specimen> {
    let vertices = projected(&specimen.script);
    let least = |axis: usize| vertices.iter().map(|at| at.1[axis].floor()).fold(f32::MAX, f32::min);
    let mut script = with_settings(&specimen.script, |write, _| {
        if write.register().whole() == Address::PRIM {
            write.value = Prim(write.value).with_fst(true).0;
        }
    });
    for &(at, st, tex0, _) in vertices.iter().rev() {
        let sixteenths = |axis: usize, log2: u8| {
            let n = (st[axis] - least(axis)) * (16u32 << log2) as f32;
            (0.0..16384.0).contains(&n).then_some(n as u16)
        };
        let uv = Uv::at(sixteenths(0, tex0.tw())?, sixteenths(1, tex0.th())?);
        script.ops.insert(at, Op::write(Address::UV, uv.0));
    }
    Some(specimen.with_script(script))
}
