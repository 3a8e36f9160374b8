//! Writes the steps that speak to the GS directly, in the most readable form that loses no bit.

use gs::gif::QUADWORD;
use gs::reg::{Address, Field, Fog, Rgbaq, St, Uv, Values, Xyz};
use gs::{Buffer, Rect};

use super::Step;
use super::raw::KINDS;
use super::value::{hex, name_of, psm_name};

/// The pixel values on one line of an upload.
const PIXELS_A_LINE: usize = 8;

/// Writes the keys of one `[[step]]` that stands for the first few `steps`, and says how many.
pub(super) fn step(out: &mut String, steps: &[Step]) -> usize {
    if let Some((text, used)) = primitive(steps) {
        *out += &text;
        return used;
    }
    match &steps[0] {
        Step::Write(..) => return writes(out, steps),
        Step::Upload(buffer, area, pixels) => {
            upload(out, *buffer, *area);
            let line = |line: &[u32]| {
                line.iter().map(|pixel| format!("{pixel:#x}")).collect::<Vec<_>>().join(", ")
            };
            *out += &format!("upload.pixels = {}\n", list(pixels.chunks(PIXELS_A_LINE).map(line)));
        }
        Step::Noise(buffer, area, seed) => {
            upload(out, *buffer, *area);
            *out += &format!("upload.noise = {seed}\n");
        }
        Step::Gif(tag, data) => {
            let all =
                [tag.to_bytes()].into_iter().chain(data.as_chunks::<QUADWORD>().0.iter().copied());
            let halves = |bits: u128| format!("\"0x{:016x}_{:016x}\"", bits >> 64, bits as u64);
            *out += &format!("gif = {}\n", list(all.map(u128::from_le_bytes).map(halves)));
        }
        Step::Text(_) => {}
    }
    1
}

fn list(lines: impl Iterator<Item = String>) -> String {
    match &lines.collect::<Vec<_>>()[..] {
        [line] => format!("[{line}]"),
        lines => format!("[\n    {},\n]", lines.join(",\n    ")),
    }
}

fn upload(out: &mut String, buffer: Buffer, Rect { x, y, width, height }: Rect) {
    *out += &format!("upload.base = {:#x}\nupload.width = {}\n", buffer.base.0, buffer.width.0);
    *out += &format!("upload.psm = \"{}\"\n", psm_name(buffer.psm));
    *out += &format!("upload.at = [{x}, {y}]\nupload.size = [{width}, {height}]\n");
}

/// A table cannot have a key twice, so a step ends before a register comes again.
fn writes(out: &mut String, steps: &[Step]) -> usize {
    let mut written = Vec::new();
    while let Some(&Step::Write(address, bits)) = steps.get(written.len()) {
        if written.contains(&address) || primitive(&steps[written.len()..]).is_some() {
            break;
        }
        *out += &format!("write.{address} = {}\n", register(address, bits));
        written.push(address);
    }
    written.len()
}

/// A table of the fields that are not zero or, if that would lose a bit, all 64 bits.
fn register(address: Address, bits: u64) -> String {
    let known = Field::at(address).fold(0, |known, field| field.write(known, field.read(bits)));
    let set = Field::at(address).filter(|field| field.read(bits) != 0);
    let pair =
        |field: Field| Some(format!("{} = {}", field.name(), value(field, field.read(bits))?));
    match set.map(pair).collect::<Option<Vec<_>>>() {
        _ if bits == 0 => "0".into(),
        Some(pairs) if known == bits => format!("{{ {} }}", pairs.join(", ")),
        _ => format!("\"{bits:#x}\""),
    }
}

fn value(field: Field, n: u64) -> Option<String> {
    Some(match (field.values(), field.value_name(n)) {
        (Values::Float, _) => float(f32::from_bits(n as u32))?,
        (Values::Levels, _) => ((n as i16) << 4 >> 4).to_string(),
        (Values::Flag, _) => "true".into(),
        (Values::Block | Values::Bits, _) => format!("{n:#x}"),
        (_, Some(_)) if field.name() == "KIND" => format!("\"{}\"", name_of(KINDS, n)),
        (Values::Format(..), Some(_)) => format!("\"{}\"", psm_name(field.values().format(n)?)),
        (_, Some(name)) => format!("\"{name}\""),
        _ => n.to_string(),
    })
}

/// The text, if reading it gives the same bits.
fn float(number: f32) -> Option<String> {
    let text = format!("{number:?}");
    let again = text.parse::<f64>().ok().filter(|again| again.is_finite())? as f32;
    (again.to_bits() == number.to_bits()).then_some(text)
}

/// A `primitive` with `vertices`, if the steps begin with just the writes that one makes.
fn primitive(steps: &[Step]) -> Option<(String, usize)> {
    let Some(&Step::Write(Address::PRIM, prim)) = steps.first() else { return None };
    let (mut used, mut vertices, mut q) = (1, Vec::new(), 1.0);
    while let Some((text, length)) = vertex(&steps[used..], &mut q) {
        vertices.push(text);
        used += length;
    }
    let prim = Some(register(Address::PRIM, prim)).filter(|text| !text.starts_with('"'))?;
    (used > 1)
        .then(|| (format!("primitive = {prim}\nvertices = {}\n", list(vertices.into_iter())), used))
}

/// `q` is what carries on from the vertex before.
fn vertex(steps: &[Step], q: &mut f32) -> Option<(String, usize)> {
    let mut used = 0;
    let mut take = |wanted: Address| match steps.get(used) {
        Some(&Step::Write(address, bits)) if address == wanted => {
            used += 1;
            Some(bits)
        }
        _ => None,
    };
    let [st, uv, fog] = [Address::ST, Address::UV, Address::FOG].map(&mut take);
    let (rgbaq, xyz) = (Rgbaq(take(Address::RGBAQ)?), Xyz(take(Address::XYZ2)?));
    let pair = |a: u16, b: u16| format!("[{}, {}]", f64::from(a) / 16.0, f64::from(b) / 16.0);
    let mut keys = vec![format!("xy = {}", pair(xyz.x(), xyz.y()))];
    keys.extend((xyz.z() != 0).then(|| format!("z = {}", xyz.z())));
    if let Some(st) = st.map(St) {
        keys.push(format!("st = [{}, {}]", float(st.s())?, float(st.t())?));
    }
    if std::mem::replace(q, rgbaq.q()).to_bits() != q.to_bits() {
        keys.push(format!("q = {}", float(*q)?));
    }
    if let Some(uv) = uv.map(Uv) {
        (uv == Uv::at(uv.u(), uv.v()))
            .then(|| keys.push(format!("uv = {}", pair(uv.u(), uv.v()))))?;
    }
    if let Some(fog) = fog.map(Fog) {
        (fog == Fog(0).with_f(fog.f())).then(|| keys.push(format!("fog = {}", fog.f())))?;
    }
    keys.push(format!("rgba = \"{}\"", hex(rgbaq.colour())));
    Some((format!("{{ {} }}", keys.join(", ")), used))
}
