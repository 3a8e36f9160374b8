//! Register values in the hardware's words.

use std::fmt::Debug;

use gs::reg::*;
use gs::{Block, Buffer, Psm};

/// Reads as `PSMT4 at block 0x2f04, 384 wide`.
pub fn describe_buffer(buffer: Buffer) -> String {
    format!("{} at block {:#x}, {} wide", buffer.psm, buffer.base.0, buffer.width.pixels())
}

/// What one of [`Address::fields`] holds in a register whose value is `bits`: the number and,
/// where it stands for something, that too. Such as `20 (PSMT4)`.
pub fn describe_field(address: Address, field: &FieldInfo, bits: u64) -> String {
    let n = field.read(bits);
    let zbuf = matches!(address, Address::ZBUF_1 | Address::ZBUF_2);
    let blend = matches!(address, Address::ALPHA_1 | Address::ALPHA_2);
    let meaning = match field.name {
        "FBMSK" => return format!("{n:#010x}"),
        "DM0" | "DM1" | "DM2" | "DM3" => return format!("{n:#06x}"),
        name if name.starts_with("TBP") || matches!(name, "CBP" | "SBP" | "DBP") => {
            return format!("{n:#x} (page {})", Block(n as u16).page().0);
        }
        name if name.starts_with("TBW") || name.ends_with("BW") => format!("{} pixels", n * 64),
        "FBP" | "ZBP" => format!("block {:#x}", n * 32),
        "PSM" if zbuf => psm_name(n | 0x30),
        "PSM" | "SPSM" | "DPSM" => psm_name(n),
        "CPSM" => Tex0(bits).clut_psm().to_string(),
        "TW" | "TH" => format!("{} texels", 1 << n),
        "OFX" | "OFY" => format!("{} pixels", n as f64 / 16.0),
        "K" => format!("{} levels", f64::from(Tex1(bits).k()) / 16.0),
        "CTXT" => format!("context {}", n + 1),
        "KIND" => choice(PrimKind::ALL, n),
        "TFX" => choice(Tfx::ALL, n),
        "CSM" => choice(Csm::ALL, n),
        "CLD" => choice(Cld::ALL, n),
        "MMAG" => choice(&[MinFilter::Nearest, MinFilter::Linear], n),
        "MMIN" => choice(MinFilter::ALL, n),
        "WMS" | "WMT" => choice(Wrap::ALL, n),
        "ATST" => choice(AlphaTest::ALL, n),
        "AFAIL" => choice(AlphaFail::ALL, n),
        "ZTST" => choice(DepthTest::ALL, n),
        "A" | "B" | "D" if blend => BLEND_COLOURS[n.min(2) as usize].to_owned(),
        "C" if blend => BLEND_FACTORS[n.min(2) as usize].to_owned(),
        _ => return n.to_string(),
    };
    format!("{n} ({meaning})")
}

const BLEND_COLOURS: [&str; 3] = ["Cs", "Cd", "0"];
const BLEND_FACTORS: [&str; 3] = ["As", "Ad", "FIX"];

/// Reads as `(((Cs - Cd) * As) >> 7) + Cd`.
pub(super) fn blend_equation(alpha: Alpha) -> String {
    let [a, b, d] = [alpha.a(), alpha.b(), alpha.d()].map(|colour| BLEND_COLOURS[colour as usize]);
    format!("((({a} - {b}) * {}) >> 7) + {d}", BLEND_FACTORS[alpha.c() as usize])
}

/// `RegionClamp` becomes `REGION_CLAMP`.
pub(super) fn hardware_name(choice: impl Debug) -> String {
    let mut name = String::new();
    let mut after_lowercase = false;
    for letter in format!("{choice:?}").chars() {
        if letter.is_uppercase() && after_lowercase && name != "NOT" {
            name.push('_');
        }
        after_lowercase = letter.is_lowercase();
        name.push(letter.to_ascii_uppercase());
    }
    name
}

fn choice(all: &[impl Debug], code: u64) -> String {
    all.get(code as usize).map_or_else(|| "RESERVED".to_owned(), hardware_name)
}

fn psm_name(code: u64) -> String {
    Psm::from_code(code as u8).map_or("RESERVED", Psm::name).to_owned()
}
