//! The working of the texture unit, the texture function and fog.

use gs::reg::{Filter, Tfx, Wrap};
use gs::{ClutLoad, DrawState, Profile, Psm, Rgba};
use gs_soft::{Axis, Hardware, Levels, Stages, Step, Texel};

use super::super::Position;
use super::super::registers::hardware_name;
use super::{CHANNELS, Story, describe_buffer, show_colour, show_value, sixteenths};

/// The load that last filled each 16 halfwords of the CLUT buffer.
#[derive(Debug, Default)]
pub(in super::super) struct ClutOrigins([Option<(ClutLoad, Position)>; 32]);

impl ClutOrigins {
    pub(in super::super) fn note(&mut self, load: &ClutLoad, position: Position) {
        for group in load.slots().step_by(16).map(|(_, slot)| slot as usize / 16) {
            let halves = match load.tex0.clut_psm() {
                Psm::Ct32 => [group, group + 16],
                _ => [group; 2],
            };
            halves.into_iter().for_each(|half| self.0[half] = Some((*load, position)));
        }
    }
}

impl Story {
    pub(super) fn texture_step(
        &mut self,
        state: &DrawState,
        pixel: (u32, u32),
        step: &Step,
        origins: &ClutOrigins,
    ) {
        match *step {
            Step::Coordinates { u, v, lod, levels } => {
                self.coordinates(state, pixel, (u, v), lod, levels)
            }
            Step::Nearest { level, texel } => {
                self.level(state, level, &[texel], origins);
                self.say("Filter", "nearest: the texel that holds the coordinates");
                self.texel(state, level, "", &texel);
            }
            Step::Bilinear { level, texels, fractions, result } => {
                self.level(state, level, &texels, origins);
                self.bilinear(state, level, &texels, fractions, result);
            }
            Step::TextureFunction { texel, vertex, result } => {
                if self.texels.first().map(|t| t.0) != self.texels.last().map(|t| t.0) {
                    self.show("Levels", format!("mixed: {}", show_colour(texel)), texel);
                }
                self.texture_function(state, texel, vertex, result);
            }
            Step::Fog { f, result } => self.fog(state, f, result),
            _ => {}
        }
    }

    fn coordinates(
        &mut self,
        state: &DrawState,
        pixel: (u32, u32),
        (u, v): (i32, i32),
        lod: i32,
        levels: Levels,
    ) {
        let from = if state.prim.fst() { "UV" } else { "S / Q and T / Q" };
        let texels = format!("({}, {})", sixteenths(u), sixteenths(v));
        self.say("Samples", format!("at {texels} in texels: {from} here, cut to sixteenths"));
        self.console_coordinates(state, pixel, (u, v), levels.level);
        if state.last_level() > 0 {
            let mut text = format!("LOD {} selects level {}", sixteenths(lod), levels.level);
            if levels.fraction > 0 {
                text += &format!(", with {}/16 of level {}", levels.fraction, levels.level + 1);
            }
            let register = if lod > 0 { "MMIN" } else { "MMAG" };
            let filter = if levels.filter == Filter::Nearest { "nearest" } else { "bilinear" };
            self.say("Mipmap", format!("{text}; {register} is {filter}"));
        }
    }

    fn level(&mut self, state: &DrawState, level: u8, texels: &[Texel], origins: &ClutOrigins) {
        let (width, height) = state.texture_size(level);
        let name = if state.last_level() > 0 { format!("level {level}, ") } else { String::new() };
        let buffer = describe_buffer(state.texture_buffer(level));
        self.say("Texture", format!("{name}{width}x{height}, in {buffer}"));
        if state.tex0.tw().max(state.tex0.th()) > 10 {
            self.say("", "TW or TH is above 10, so that axis wraps at the size shown");
        }
        let [across, down] = Axis::both(state, level).map(describe_wrap);
        self.say("Wrap", format!("across {across}; down {down}"));

        let Some((slot, _)) = texels[0].entry else { return };
        let (psm, csa) = (state.tex0.clut_psm(), state.tex0.csa());
        self.say("Palette", format!("{psm} entries in the CLUT buffer, with CSA {csa}"));
        if psm == Psm::Ct32 && state.tex0.psm().bits() == 8 && csa % 16 > 0 {
            match state.profile {
                Profile::Console => {
                    self.say("", "which a console ORs into the index's high nibble")
                }
                _ => self.say("", "which is added to the index's high nibble, up to 15"),
            }
        }
        if let Some((load, position)) = origins.0[slot as usize / 16 % 32] {
            let (block, layout) = (load.tex0.cbp().0, hardware_name(load.tex0.csm()));
            let when = position.between_draws();
            self.say("", format!("loaded {when} from block {block:#x} ({layout})"));
        }
    }

    fn bilinear(
        &mut self,
        state: &DrawState,
        level: u8,
        texels: &[Texel; 4],
        (across, down): (u8, u8),
        result: Rgba,
    ) {
        let [a, b, c, d] = *texels;
        let (column, row) = a.wanted;
        self.say("Filter", "bilinear: texel centres lie half a texel in, so this is");
        self.say("", format!("{across}/16 of the way from column {column} to {}, and", column + 1));
        self.say("", format!("{down}/16 of the way from row {row} to {}", row + 1));
        for (index, texel) in texels.iter().enumerate() {
            let weight = |far, fraction: u8| u32::from(if far { fraction } else { 16 - fraction });
            let weight = weight(index % 2 == 1, across) * weight(index >= 2, down);
            self.texel(state, level, &format!(", weight {weight}/256"), texel);
        }
        self.say("Mix", "each channel goes from a to b as a + (((b - a) * sixteenths) >> 4)");
        for (name, [left, right]) in [("top", [a, b]), ("bottom", [c, d])] {
            let row = [left, right, left, right];
            let mixed = Hardware.bilinear(&row, (across, 0), &|_| Rgba::default());
            self.show(
                "",
                format!("{across}/16 along the {name} row: {}", show_colour(mixed)),
                mixed,
            );
        }
        self.show("", format!("{down}/16 from top to bottom: {}", show_colour(result)), result);
    }

    fn texel(&mut self, state: &DrawState, level: u8, note: &str, texel: &Texel) {
        self.texels.push((level, *texel));
        let ((u, v), (x, y)) = (texel.wanted, texel.wrapped);
        match (u, v) == (x as i32, y as i32) {
            true => self.say("Texel", format!("({x}, {y}){note}")),
            false => self.say("Texel", format!("({u}, {v}) wraps to ({x}, {y}){note}")),
        }
        self.say("", texel.address.to_string());
        let (psm, stored, prefix) = match texel.entry {
            Some((slot, entry)) => {
                (state.tex0.clut_psm(), entry, format!("index {}; CLUT slot {slot} ", texel.value))
            }
            None => (state.tex0.psm(), texel.value, String::new()),
        };
        let texa = if psm.bits() < 32 { ", with alpha from TEXA" } else { "" };
        let (stored, colour) = (show_value(psm, stored), show_colour(texel.colour));
        self.show("", format!("{prefix}holds {stored}{texa}: {colour}"), texel.colour);
    }

    fn texture_function(&mut self, state: &DrawState, texel: Rgba, vertex: Rgba, result: Rgba) {
        let (tfx, tcc) = (state.tex0.tfx(), state.tex0.tcc());
        let rule = match tfx {
            Tfx::Modulate => "texel times vertex colour, where 128 is 1.0",
            Tfx::Decal => "the texel as it is",
            Tfx::Highlight | Tfx::Highlight2 => {
                "texel times vertex colour, plus the vertex's alpha"
            }
        };
        let alpha = if tcc { "" } else { "; TCC is 0, so A is the vertex's" };
        self.say("Function", format!("{}: {rule}{alpha}", hardware_name(tfx)));
        let [t, v, out] = [texel, vertex, result].map(Rgba::to_array);
        for (i, name) in CHANNELS.into_iter().enumerate() {
            let product = u32::from(t[i]) * u32::from(v[i]) / 128;
            let (formula, exact) = match (tfx, name) {
                (_, 'A') if !tcc => (None, 0),
                (Tfx::Decal, _) | (Tfx::Highlight2, 'A') => (None, 0),
                (Tfx::Modulate, _) => (Some(format!("({} * {}) >> 7", t[i], v[i])), product),
                (_, 'A') => {
                    (Some(format!("{} + {}", t[i], v[i])), u32::from(t[i]) + u32::from(v[i]))
                }
                _ => {
                    let formula = format!("(({} * {}) >> 7) + {}", t[i], v[i], vertex.a);
                    (Some(formula), product + u32::from(vertex.a))
                }
            };
            let text = match formula {
                Some(formula) if exact > 255 => format!("min({formula}, 255) = {}", out[i]),
                Some(formula) => format!("{formula} = {}", out[i]),
                None => out[i].to_string(),
            };
            self.say("", format!("{name} = {text}"));
        }
        self.show("", format!("giving {}", show_colour(result)), result);
    }

    fn fog(&mut self, state: &DrawState, f: u8, result: Rgba) {
        // Fog works on the colour that was last arrived at.
        let before = self.lines.iter().rev().find_map(|line| line.colour).unwrap_or_default();
        let fog = [state.fogcol.fcr(), state.fogcol.fcg(), state.fogcol.fcb()];
        self.say("Fog", format!("F is {f}, so {f}/256 of the way from FOGCOL to the colour"));
        for (i, fog) in fog.into_iter().enumerate() {
            let (name, colour, out) = (CHANNELS[i], before.to_array()[i], result.to_array()[i]);
            self.say("", format!("{name} = {fog} + ((({colour} - {fog}) * {f}) >> 8) = {out}"));
        }
        self.show("", format!("giving {}", show_colour(result)), result);
    }
}

fn describe_wrap(Axis { mode, size, min, max, .. }: Axis) -> String {
    let name = hardware_name(mode);
    match mode {
        Wrap::Repeat => format!("{name} every {size}"),
        Wrap::Clamp => format!("{name} from 0 to {}", size - 1),
        Wrap::RegionClamp => format!("{name} from {min} to {max}"),
        Wrap::RegionRepeat => format!("{name} as (n & {min:#x}) | {max:#x}"),
    }
}
