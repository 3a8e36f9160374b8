//! Edits of where primitives lie.

use gs::reg::*;
use gs::{Block, Rect};
use program::script::{Op, Script, Settings, Work, Write};

use super::content::{carry, window};
use crate::Specimen;

/// The size of the suite's scenes: one page.
const PAGE: (u32, u32) = (64, 32);

/// Edits each write that `edit` accepts, with the registers as they stand after it.
pub(super) fn with_settings(
    script: &Script,
    mut edit: impl FnMut(&mut Write, &Settings),
) -> Script {
    let mut settings = Settings::default();
    script.with_writes(|write| {
        settings.apply(write);
        edit(write, &settings);
    })
}

fn draws_only_to(specimen: &Specimen, base: Block) -> bool {
    let mut only = true;
    specimen.script.each_step(|step, settings| {
        only &= step.work != Work::Primitive || settings.frame().base == base
    });
    only
}

/// Shows no more than reaches to `area`, and scissors the draws to it.
pub(crate) fn cropped(specimen: &Specimen, area: Rect) -> Specimen {
    let mut view = specimen.view;
    view.width = view.width.min(area.columns().end.next_multiple_of(PAGE.0));
    view.height = view.height.min(area.rows().end.next_multiple_of(PAGE.1));
    if !draws_only_to(specimen, view.frame.base) {
        return specimen.with_view(view);
    }
    let script = specimen.script.with_writes(|write| {
        if write.register().register() == Some("SCISSOR") {
            let signed = |range: std::ops::Range<u32>| range.start as i32..range.end as i32;
            let inside =
                Scissor(write.value).area().clip(signed(area.columns()), signed(area.rows()));
            write.value = inside.map_or(write.value, |inside| Scissor::around(inside).0);
        }
    });
    specimen.with_script(script).with_view(view)
}

/// Moves the draws up and left, with what lies under them, until their scissor meets the origin.
pub(crate) fn at_origin(specimen: &Specimen) -> Option<Specimen> {
    let settings =
        specimen.last_draw().filter(|_| draws_only_to(specimen, specimen.view.frame.base))?;
    let area = window(specimen, &settings);
    // By multiples of 8, so that dithering and SCANMSK stay in step.
    let (across, down) = (area.x / 8 * 8, area.y / 8 * 8);
    if area.columns().end <= PAGE.0 && area.rows().end <= PAGE.1 {
        return None;
    }
    let offset = XyOffset(settings.selected(Address::XYOFFSET_1));
    let vertices =
        || specimen.script.writes().filter(|write| write.is_vertex()).map(|write| Xyz(write.value));
    // A vertex cannot go below zero, so XYOFFSET takes up the rest.
    let split = |by: u32, least: u16, offset: u16| {
        let vertex = (16 * by as u16).min(least / 16 * 16);
        Some((vertex, offset.checked_add(16 * by as u16 - vertex)?))
    };
    let (x, ofx) = split(across, vertices().map(Xyz::x).min()?, offset.ofx())?;
    let (y, ofy) = split(down, vertices().map(Xyz::y).min()?, offset.ofy())?;
    let moved = Rect { x: area.x - across, y: area.y - down, ..area };
    let script = specimen.script.with_writes(|write| {
        let xyz = Xyz(write.value);
        write.value = match write.register().register() {
            _ if write.is_vertex() => xyz.with_x(xyz.x() - x).with_y(xyz.y() - y).0,
            Some("XYOFFSET") => offset.with_ofx(ofx).with_ofy(ofy).0,
            Some("SCISSOR") => Scissor::around(moved).0,
            _ => write.value,
        }
    });
    let mut memory = specimen.memory().clone();
    for buffer in [settings.depth_buffer(), settings.frame()] {
        if !super::field::is_noise(specimen, buffer, area) {
            carry((specimen.memory(), buffer), area, (&mut memory, buffer), (moved.x, moved.y));
        }
    }
    let edited = specimen.with_script(script).with_memory(Some(memory));
    Some(cropped(&edited, moved))
}

/// Every vertex on the corner of a pixel.
pub(crate) fn on_whole_pixels(specimen: &Specimen) -> Specimen {
    specimen.with_script(with_settings(&specimen.script, |write, settings| {
        let (xyz, offset) = (Xyz(write.value), XyOffset(settings.selected(Address::XYOFFSET_1)));
        let whole = |at: u16, offset: u16| at.saturating_add(offset.wrapping_sub(at) % 16);
        if write.is_vertex() {
            write.value =
                xyz.with_x(whole(xyz.x(), offset.ofx())).with_y(whole(xyz.y(), offset.ofy())).0;
        }
    }))
}

/// Every UV at the centre of a texel.
pub(crate) fn on_whole_texels(specimen: &Specimen) -> Specimen {
    specimen.with_script(specimen.script.with_writes(|write| {
        if write.register() == Address::UV {
            write.value = Uv::at(Uv(write.value).u() & !15 | 8, Uv(write.value).v() & !15 | 8).0;
        }
    }))
}

/// One sprite over `area` in place of the primitives, with the last vertex's colour and depth.
pub(crate) fn as_sprite(specimen: &Specimen, area: Rect) -> Option<Specimen> {
    let steps = specimen.script.steps();
    let last = steps.iter().rposition(|step| step.work == Work::Primitive)?;
    let is_drawn = |number: usize| matches!(steps[number].work, Work::Primitive | Work::Suppressed);
    let start = (0..=last).rev().take_while(|&number| is_drawn(number)).last()?;
    let settings = specimen.last_draw()?;
    let mut script = specimen.script.keep_for_later(|number| number < start);
    let (prim, trigger) = (settings.prim(), steps[last].trigger);
    let (offset, tex0) = (
        XyOffset(settings.selected(Address::XYOFFSET_1)),
        Tex0(settings.selected(Address::TEX0_1)),
    );
    let (uv, st, q) = (
        Uv(settings.at(Address::UV)),
        St(settings.at(Address::ST)),
        Rgbaq(settings.at(Address::RGBAQ)).q(),
    );
    script.ops.push(Op::write(Address::PRIM, prim.with_kind(PrimKind::Sprite).0));
    for (across, down) in [(0, 0), (area.width as u16, area.height as u16)] {
        // One texel to a pixel, from where the last vertex was.
        let texels = |pixels: u16, log2: u8| q * f32::from(pixels) / (1u32 << log2) as f32;
        let st = St::at(st.s() + texels(across, tex0.tw()), st.t() + texels(down, tex0.th()));
        let uv = Uv::at(uv.u() + 16 * across, uv.v() + 16 * down);
        let mapping =
            if prim.fst() { Op::write(Address::UV, uv.0) } else { Op::write(Address::ST, st.0) };
        script.ops.extend(prim.tme().then_some(mapping));
        let x = offset.ofx().checked_add(16 * (area.x as u16 + across))?;
        let y = offset.ofy().checked_add(16 * (area.y as u16 + down))?;
        script.ops.push(Op::write(trigger, Xyz(settings.at(trigger)).with_x(x).with_y(y).0));
    }
    Some(specimen.with_script(script))
}
