//! The registers pane: the selected command, decoded.

use egui::Ui;
use gs::reg::{Address, FieldInfo};
use gs::{Buffer, Command, Draw, DrawState, Rect};
use harness::inspect::{describe_buffer, describe_field, texel_coordinates};

use super::theme::{self, mono};
use crate::state::Snapshot;

const MAX_VERTICES: usize = 6;

pub(super) fn show(ui: &mut Ui, snapshot: &Snapshot) {
    let (tape, cursor) = (&snapshot.moment.document.tape, snapshot.moment.cursor);
    let Some(event) = tape.selected(cursor) else {
        ui.label("Nothing has been sent yet.");
        return;
    };
    match event.command() {
        Command::Upload(upload) => {
            area(ui, "To", upload.area, upload.buffer);
            let (first, last) = (upload.first + 1, upload.first + upload.count);
            let (all, bytes) = (upload.area.area(), upload.data.len());
            ui.label(format!("Pixels {first} to {last} of {all}, in {bytes} bytes"));
        }
        Command::Copy(copy) => {
            area(ui, "From", copy.from, copy.source);
            area(ui, "To", copy.to, copy.destination);
        }
        Command::LoadClut(load) => {
            ui.label(format!("{} entries from {}", load.entries(), describe_buffer(load.buffer())));
            register(ui, "TEX0", (Address::TEX0_1, load.tex0.0), None);
            register(ui, "TEXCLUT", (Address::TEXCLUT, load.texclut.0), None);
        }
        _ => {
            let Some(draw) = tape.selected_draw(cursor) else { return };
            let earlier =
                tape.index_of(event.position.draws - 1).and_then(|i| tape.events[i].draw());
            vertices(ui, &draw);
            registers(ui, draw.state, earlier.map(|draw| draw.state));
        }
    }
}

fn area(ui: &mut Ui, name: &str, Rect { x, y, width, height }: Rect, buffer: Buffer) {
    ui.label(format!("{name}: {width}x{height} at ({x}, {y}) of {}", describe_buffer(buffer)));
}

fn vertices(ui: &mut Ui, draw: &Draw<'_>) {
    let state = draw.state;
    let texels = draw.primitives().flat_map(|vertices| texel_coordinates(state, vertices));
    egui::ScrollArea::horizontal().id_salt("vertices").show(ui, |ui| {
        egui::Grid::new("vertices").striped(true).min_row_height(0.0).spacing([10.0, 2.0]).show(
            ui,
            |ui| {
                let names = ["X, Y", "Z", "RGBA", if state.prim.tme() { "Texel" } else { "" }];
                names.into_iter().for_each(|name| _ = ui.weak(name));
                ui.end_row();
                for (vertex, (u, v)) in draw.vertices.iter().zip(texels).take(MAX_VERTICES) {
                    let (x, y) = state.window(vertex);
                    ui.monospace(format!("{}, {}", f64::from(x) / 16.0, f64::from(y) / 16.0));
                    ui.monospace(vertex.xyz.z().to_string());
                    ui.monospace(format!(
                        "{:08x}",
                        u32::from_be_bytes(vertex.rgbaq.colour().to_array())
                    ));
                    if state.prim.tme() {
                        let round = |texels: f64| (texels * 1e4).round() / 1e4;
                        let texel = ui.monospace(format!("{}, {}", round(u), round(v)));
                        if !state.prim.fst() {
                            let (s, t, q) = (vertex.st.s(), vertex.st.t(), vertex.rgbaq.q());
                            texel.on_hover_text(format!("S {s:?}, T {t:?}, Q {q:?}"));
                        }
                    }
                    ui.end_row();
                }
            },
        );
    });
    if let more @ 1.. = draw.vertices.len().saturating_sub(MAX_VERTICES) {
        ui.weak(format!("and {more} more vertices: step by primitive to see them"));
    }
}

fn registers(ui: &mut Ui, state: &DrawState, earlier: Option<&DrawState>) {
    let before = earlier.unwrap_or(state).registers();
    let all = state.registers().into_iter().zip(before);
    let (used, idle): (Vec<_>, Vec<_>) =
        all.partition(|((address, _), _)| matters(state, *address));
    let list = |ui: &mut Ui, list: Vec<((Address, u64), (Address, u64))>| {
        for (now, (_, before)) in list {
            register(ui, &now.0.to_string(), now, Some(before));
        }
    };
    ui.separator();
    ui.weak("Yellow fields differ from the draw before.");
    list(ui, used);
    ui.add_space(4.0);
    ui.collapsing("Registers that play no part", |ui| list(ui, idle));
}

fn matters(state: &DrawState, address: Address) -> bool {
    let prim = state.prim;
    match address.name().and_then(|name| name.split('_').next()).unwrap_or_default() {
        "TEX0" | "TEX1" | "CLAMP" => prim.tme(),
        "TEXA" => {
            let psm = state.tex0.psm();
            prim.tme() && (if psm.is_indexed() { state.tex0.clut_psm() } else { psm }).bits() < 32
        }
        "MIPTBP1" => prim.tme() && state.last_level() > 0,
        "MIPTBP2" => prim.tme() && state.last_level() > 3,
        "FOGCOL" => prim.fge(),
        "ALPHA" => prim.abe(),
        "PABE" => prim.abe() && state.pabe.pabe(),
        "DIMX" | "DTHE" => state.dthe.dthe(),
        "COLCLAMP" => prim.abe() || state.dthe.dthe(),
        "SCANMSK" => state.scanmsk.msk() != 0,
        "FBA" => state.fba.fba(),
        "ZBUF" => state.reads_depth() || state.writes_depth(),
        _ => true,
    }
}

fn register(ui: &mut Ui, name: &str, (address, bits): (Address, u64), before: Option<u64>) {
    ui.add_space(3.0);
    ui.horizontal(|ui| {
        ui.label(mono(name).strong());
        ui.label(mono(format!("{bits:#018x}")).weak());
    });
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = egui::vec2(14.0, 0.0);
        ui.spacing_mut().interact_size.y = 0.0;
        for field in address.fields() {
            ui.add(egui::Label::new(field_text(ui, address, field, bits, before)).extend());
        }
    });
}

fn field_text(
    ui: &Ui,
    address: Address,
    field: &FieldInfo,
    bits: u64,
    before: Option<u64>,
) -> egui::text::LayoutJob {
    let changed = before.is_some_and(|before| field.read(before) != field.read(bits));
    let colour = if changed { theme::NOTE } else { ui.visuals().text_color() };
    let format = |colour| egui::TextFormat::simple(egui::FontId::monospace(12.0), colour);
    let mut job = egui::text::LayoutJob::default();
    job.append(&format!("{} ", field.name), 0.0, format(ui.visuals().weak_text_color()));
    job.append(&describe_field(address, field, bits), 0.0, format(colour));
    job
}
