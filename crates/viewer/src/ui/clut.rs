//! The CLUT buffer, in rows of 16 entries as CSA counts them.

use egui::{Align2, FontId, Rect, Sense, StrokeKind, Ui, vec2};
use gs::reg::Texa;
use gs::{DrawState, Psm};
use gs_soft::{Clut, Hardware, Stages};

use super::theme;

const ROW: f32 = 11.0;
/// Room for the number of a row.
const MARGIN: f32 = 18.0;

/// `bound` says how to read it, and `lit` which slots made the picked pixel.
pub(super) fn show(ui: &mut Ui, clut: &Clut, bound: Option<&DrawState>, lit: &[u32]) {
    let bound = bound.filter(|state| state.tex0.psm().is_indexed());
    let psm = bound.map_or(Psm::Ct32, |state| state.tex0.clut_psm());
    let texa = bound.map_or(Texa(0), |state| state.texa);
    ui.add_space(4.0);
    ui.horizontal(|ui| {
        ui.strong("CLUT buffer");
        let reading = match bound {
            Some(state) => {
                format!("as {psm}; CSA {}; top half opaque, bottom with alpha", state.tex0.csa())
            }
            None => format!("as {psm}; not in use"),
        };
        theme::line(ui, egui::RichText::new(reading).weak());
    });

    // 16-bit entries are twice as many, so they take two columns.
    let columns = if psm == Psm::Ct32 { 1 } else { 2 };
    let (response, painter) =
        ui.allocate_painter(vec2(ui.available_width(), 16.0 * ROW + 4.0), Sense::hover());
    let column = (response.rect.width() - 2.0) / columns as f32;
    let size = vec2(((column - MARGIN) / 16.0).floor(), ROW);
    let place = |slot: u32| {
        let x = (slot / 256) as f32 * column + MARGIN + (slot % 16) as f32 * size.x;
        Rect::from_min_size(response.rect.min + vec2(x, 2.0 + (slot / 16 % 16) as f32 * ROW), size)
    };
    let mut hovered = None;
    for slot in 0..256 * columns {
        let (entry, cell) = (clut.entry(psm, slot), place(slot).shrink(0.5));
        let colour = Hardware.expand(texa, psm, entry);
        if colour == gs::Rgba::default() {
            // Most of the buffer is often like this, and stripes would draw the eye.
            painter.rect_filled(cell, 0, theme::MAT);
        } else {
            theme::two_tone(&painter, cell, colour);
        }
        if slot % 16 == 0 {
            let (font, weak) = (FontId::monospace(9.0), ui.visuals().weak_text_color());
            painter.text(
                cell.left_center() - vec2(4.0, 0.0),
                Align2::RIGHT_CENTER,
                slot / 16,
                font,
                weak,
            );
        }
        if response.hover_pos().is_some_and(|pointer| place(slot).contains(pointer)) {
            hovered = Some(format!("slot {slot}  {entry:#x}  {}", theme::numbers(colour)));
        }
    }
    if let Some(state) = bound.filter(|state| state.tex0.psm().bits() == 4) {
        let first = Hardware.clut_slot(state, 0);
        painter.rect_stroke(
            place(first).union(place(first + 15)),
            0,
            (1.0, theme::NOTE),
            StrokeKind::Outside,
        );
    }
    for &slot in lit {
        painter.rect_stroke(place(slot), 0, (2.0, theme::LIT), StrokeKind::Middle);
    }
    theme::line(ui, theme::mono(hovered.unwrap_or_default()));
}
