//! Register values in the hardware's words.

use std::fmt::Debug;

use gs::Buffer;
use gs::reg::*;

/// Reads as `PSMT4 at block 0x2f04, 384 wide`.
pub fn describe_buffer(buffer: Buffer) -> String {
    format!("{} at block {:#x}, {} wide", buffer.psm, buffer.base.0, buffer.width.pixels())
}

/// What one of [`Address::fields`] holds in a register whose value is `bits`: the number and,
/// where it stands for something, that too. Such as `20 (PSMT4)`.
pub fn describe_field(address: Address, field: &FieldInfo, bits: u64) -> String {
    let value = field.read(bits);
    Field::of(address, field).map_or_else(|| value.to_string(), |field| field.describe(value))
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
