//! The colours that mean the same in every pane, and small widgets that several of them use.

use egui::{Color32, Context, Response, RichText, Sense, Theme, Ui, vec2};
use gs::Rgba;

/// The selected primitive or transfer.
pub(super) const OUTLINE: Color32 = Color32::from_rgb(0, 220, 255);
/// The picked pixel, and the texels and CLUT entries that made it.
pub(super) const LIT: Color32 = Color32::from_rgb(255, 64, 224);
/// The region clamp, the CLUT entries in use, and whatever has just changed.
pub(super) const NOTE: Color32 = Color32::from_rgb(255, 200, 64);
pub(super) const GOOD: Color32 = Color32::from_rgb(110, 210, 120);
pub(super) const BAD: Color32 = Color32::from_rgb(255, 120, 110);
pub(super) const CELL: Color32 = Color32::from_rgba_premultiplied(35, 85, 45, 110);
/// Behind a picture.
pub(super) const MAT: Color32 = Color32::from_gray(14);
/// Behind clear texels. Both white and black glyphs show on it.
pub(super) const CLEAR: Color32 = Color32::from_rgb(52, 54, 66);

pub(super) fn install(context: &Context) {
    context.set_theme(Theme::Dark);
    context.all_styles_mut(|style| {
        // Nothing moves by itself, so an idle window draws nothing.
        style.animation_time = 0.0;
        style.scroll_animation = egui::style::ScrollAnimation::none();
        style.visuals.text_cursor.blink = false;
        style.visuals.widgets.noninteractive.fg_stroke.color = Color32::from_gray(200);
        style.visuals.widgets.inactive.fg_stroke.color = Color32::from_gray(210);
        style.interaction.selectable_labels = false;
        style.spacing.button_padding.x = 5.0;
        style.spacing.item_spacing.x = 5.0;
        style.spacing.scroll = egui::style::ScrollStyle::solid();
        style.text_styles.insert(egui::TextStyle::Monospace, egui::FontId::monospace(12.0));
    });
}

pub(super) fn opaque(Rgba { r, g, b, .. }: Rgba) -> Color32 {
    Color32::from_rgb(r, g, b)
}

/// The colour laid over [`CLEAR`], with 128 as opaque.
pub(super) fn over_clear(colour: Rgba) -> Color32 {
    let alpha = u32::from(colour.a.min(128));
    let mix = |over: u8, under: u8| {
        ((u32::from(over) * alpha + u32::from(under) * (128 - alpha)) / 128) as u8
    };
    Color32::from_rgb(mix(colour.r, CLEAR.r()), mix(colour.g, CLEAR.g()), mix(colour.b, CLEAR.b()))
}

pub(super) fn numbers(Rgba { r, g, b, a }: Rgba) -> String {
    format!("({r}, {g}, {b}, {a})")
}

/// Opaque above, and with its alpha below.
pub(super) fn swatch(ui: &mut Ui, colour: Rgba) {
    let (rect, _) = ui.allocate_exact_size(vec2(18.0, 12.0), Sense::hover());
    ui.painter().rect_filled(rect, 0, Color32::GRAY);
    two_tone(ui.painter(), rect.shrink(1.0), colour);
}

pub(super) fn two_tone(painter: &egui::Painter, rect: egui::Rect, colour: Rgba) {
    let (top, bottom) = rect.split_top_bottom_at_fraction(0.5);
    painter.rect_filled(top, 0, opaque(colour));
    painter.rect_filled(bottom, 0, over_clear(colour));
}

pub(super) fn mono(text: impl Into<String>) -> RichText {
    RichText::new(text).monospace()
}

/// The rest of `ui`, less room for so many `lines` under it.
pub(super) fn above_lines(ui: &Ui, lines: u8) -> egui::Vec2 {
    let line = ui.text_style_height(&egui::TextStyle::Monospace) + ui.spacing().item_spacing.y;
    ui.available_size() - vec2(0.0, f32::from(lines) * line)
}

/// One line, cut short with the whole of it under the pointer.
pub(super) fn line(ui: &mut Ui, text: impl Into<egui::WidgetText>) -> Response {
    ui.add(egui::Label::new(text).truncate())
}

/// A drop-down list. Returns whether the choice changed.
pub(super) fn choose<T: Copy + PartialEq>(
    ui: &mut Ui,
    id: &str,
    chosen: &mut T,
    choices: impl IntoIterator<Item = T>,
    name: impl Fn(T) -> String,
) -> bool {
    let before = *chosen;
    egui::ComboBox::from_id_salt(id).width(0.0).height(400.0).selected_text(name(before)).show_ui(
        ui,
        |ui| {
            choices
                .into_iter()
                .for_each(|choice| _ = ui.selectable_value(chosen, choice, name(choice)))
        },
    );
    *chosen != before
}

/// A row of buttons, of which one is down.
pub(super) fn tabs<T: Copy + PartialEq>(ui: &mut Ui, chosen: &mut T, choices: &[(T, &str)]) {
    ui.horizontal(|ui| {
        choices.iter().for_each(|&(choice, name)| _ = ui.selectable_value(chosen, choice, name));
    });
}
