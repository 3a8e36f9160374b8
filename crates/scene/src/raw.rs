//! Reads the steps that speak to the GS directly: register writes, uploads and primitives.

use gs::gif::Tag;
use gs::reg::{Address, Field, Fog, Register, Rgbaq, St, Uv, Values, Xyz};
use gs::{Block, Buffer, BufferWidth, Rect, Rgba};

use super::Step;
use super::table::{Entry, Result};
use super::value::{self, choice};

pub(super) const KINDS: &[(&str, u64)] = &[
    ("point", 0),
    ("line", 1),
    ("line-strip", 2),
    ("triangle", 3),
    ("triangle-strip", 4),
    ("triangle-fan", 5),
    ("sprite", 6),
];

/// `{ TEXA = { TA0 = 0x80 }, TEST_1 = 0x30000 }`, in the order written.
pub(super) fn writes(table: Entry<'_>) -> Result<Vec<Step>> {
    let write = |entry| {
        let address = address(entry)?;
        Ok(Step::Write(address, register(address, entry)?))
    };
    table.entries()?.into_iter().map(write).collect()
}

/// A register's name, with or without the `_1` of context 1, or an address such as `0x7f`.
fn address(entry: Entry<'_>) -> Result<Address> {
    let key = entry.key.to_ascii_uppercase();
    let numbered = || u8::from_str_radix(key.strip_prefix("0X")?, 16).ok().map(Address);
    Address::named(&key).or_else(numbered).ok_or_else(|| {
        let names: Vec<_> = Address::ALL.iter().filter_map(|address| address.name()).collect();
        entry.unknown("register", &names)
    })
}

/// All 64 bits, or a table of fields in which those left out are zero.
fn register(address: Address, entry: Entry<'_>) -> Result<u64> {
    if let Some(text) = entry.value.as_str() {
        // TOML's own integers stop at 63 bits.
        let bits = text.strip_prefix("0x").and_then(|hex| u64::from_str_radix(hex, 16).ok());
        return bits
            .ok_or_else(|| entry.expected("a table of fields, or 64 bits such as \"0x44\""));
    }
    if !entry.value.is_table() {
        return entry.integer(0..=u64::MAX);
    }
    let fields = address.fields();
    entry.entries()?.into_iter().try_fold(0, |bits, entry| {
        let info = fields.iter().find(|field| field.name.eq_ignore_ascii_case(entry.key));
        match info.and_then(|info| Field::of(address, info)) {
            Some(field) => Ok(field.write(bits, field_value(field, entry)?)),
            None if fields.is_empty() => Err(entry.error(format_args!("{address} has no fields"))),
            None => Err(entry.unknown("field", &fields.iter().map(|f| f.name).collect::<Vec<_>>())),
        }
    })
}

fn field_value(field: Field, entry: Entry<'_>) -> Result<u64> {
    match (field.values(), entry.value.is_str()) {
        (Values::Float, _) => Ok((entry.number()? as f32).to_bits().into()),
        (Values::Levels, _) => Ok(entry.integer(-2048..=2047i64)? as u64),
        (Values::Choice(_), true) if field.name() == "KIND" => {
            entry.parsed(|name| choice(KINDS, name))
        }
        (Values::Choice(names), true) => {
            let names: Vec<_> = names.iter().copied().zip(0..).collect();
            entry.parsed(|name| choice(&names, name))
        }
        (Values::Format(formats, mask), true) => {
            let psm = entry.parsed(value::psm)?;
            // ZBUF.PSM keeps the low four bits of a Z format, and CPSM those of a colour format.
            let fits =
                field.width() == 6 || !psm.is_indexed() && psm.is_depth() == formats[0].is_depth();
            let code = u64::from(psm as u8 & mask);
            fits.then_some(code).ok_or_else(|| entry.error("cannot hold that format"))
        }
        _ if field.width() == 1 && entry.value.is_bool() => entry.flag().map(u64::from),
        _ => entry.integer(0..=field.max()),
    }
}

pub(super) fn upload(table: Entry<'_>) -> Result<Step> {
    table.only(&["base", "width", "psm", "at", "size", "pixels", "noise"])?;
    let psm = table.require("psm")?.parsed(value::psm)?;
    let base = Block(table.require("base")?.integer(0..=0x3FFF)?);
    let [x, y] = table
        .optional("at", |at| at.pair(|n| n.integer(0..=2047)))
        .map(Option::unwrap_or_default)?;
    let [columns, rows] = table.require("size")?.pair(|n| n.integer(1..=2048))?;
    let width = table.require("width")?.integer(0..=63)?;
    let area = Rect::new(x, y, columns, rows);

    let buffer = Buffer::new(base, BufferWidth(width), psm);
    if let Some(noise) = table.get("noise") {
        if table.get("pixels").is_some() {
            return Err(noise.error("takes the place of `pixels`: give one of the two"));
        }
        return Ok(Step::Noise(buffer, area, noise.integer(0..=u8::MAX)?));
    }
    let list = table.require("pixels")?;
    let pixels = list.items()?.map(|pixel| pixel.integer(0..=psm.max_value()));
    let pixels = pixels.collect::<Result<Vec<u32>>>()?;
    if pixels.is_empty() || !area.area().is_multiple_of(pixels.len() as u64) {
        let (count, needed) = (pixels.len(), area.area());
        return Err(list.error(format_args!(
            "{count} values do not fill {columns}x{rows}; give {needed}, or a number that divides it"
        )));
    }
    Ok(Step::Upload(buffer, area, pixels))
}

/// A tag and then its data, each quadword as a number of 128 bits.
pub(super) fn gif(list: Entry<'_>) -> Result<Step> {
    let quadword = |entry: Entry<'_>| {
        let hex = entry.string()?.replace('_', "").to_ascii_lowercase();
        let bits = hex.strip_prefix("0x").and_then(|hex| u128::from_str_radix(hex, 16).ok());
        bits.map(u128::to_le_bytes).ok_or_else(|| entry.expected("128 bits such as \"0x8001\""))
    };
    let quadwords = list.items()?.map(quadword).collect::<Result<Vec<_>>>()?;
    let (&tag, data) = quadwords.split_first().ok_or_else(|| list.expected("at least a tag"))?;
    let tag = Tag::from_bytes(tag);
    if tag.data_quadwords() != data.len() {
        let (wanted, given) = (tag.data_quadwords(), data.len());
        return Err(list.error(format_args!("the tag announces {wanted} quadwords, not {given}")));
    }
    Ok(Step::Gif(tag, data.concat()))
}

/// A write of PRIM, then each vertex's registers. Colour and Q carry on to the next vertex.
pub(super) fn primitive(prim: Entry<'_>, vertices: Entry<'_>) -> Result<Vec<Step>> {
    let bits = match prim.value.is_str() {
        true => prim.parsed(|name| choice(KINDS, name))?,
        false => register(Address::PRIM, prim)?,
    };
    let mut steps = vec![Step::Write(Address::PRIM, bits)];
    let (mut colour, mut q) = (Rgba::new(0x80, 0x80, 0x80, 0x80), 1.0);
    for vertex in vertices.items()? {
        vertex.only(&["xy", "z", "uv", "st", "q", "rgba", "fog"])?;
        colour = vertex.optional("rgba", |entry| entry.parsed(value::colour))?.unwrap_or(colour);
        q = vertex.optional("q", Entry::number)?.unwrap_or(q);
        let st = vertex.optional("st", |entry| entry.pair(Entry::number))?;
        let uv = vertex.optional("uv", |entry| entry.pair(|n| sixteenths(n, 0x3FFF)))?;
        let fog = vertex.optional("fog", |entry| entry.integer(0..=u8::MAX))?;
        let z = vertex.optional("z", |entry| entry.integer(0..=u32::MAX))?;
        let [x, y] = vertex.require("xy")?.pair(|n| sixteenths(n, u16::MAX))?;
        steps.extend(st.map(|[s, t]| set(St::at(s as f32, t as f32))));
        steps.extend(uv.map(|[u, v]| set(Uv::at(u, v))));
        steps.extend(fog.map(|f| set(Fog(0).with_f(f))));
        steps
            .extend([set(Rgbaq::new(colour, q as f32)), set(Xyz::at(x, y).with_z(z.unwrap_or(0)))]);
    }
    Ok(steps)
}

fn set<R: Register>(register: R) -> Step {
    Step::Write(R::address(gs::reg::Context::One), register.bits())
}

/// Refuses rather than rounds: a probe must send what its author wrote.
fn sixteenths(entry: Entry<'_>, most: u16) -> Result<u16> {
    let (fixed, most) = (entry.number()? * 16.0, f64::from(most));
    if fixed.fract() != 0.0 || !(0.0..=most).contains(&fixed) {
        return Err(entry.expected(format_args!("a multiple of 0.0625 from 0 to {}", most / 16.0)));
    }
    Ok(fixed as u16)
}
