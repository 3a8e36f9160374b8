//! Why some mutants cannot be caught by the core tier. `cargo xtask mutate` fails if any other
//! survives, and with `--excused` also if one of these does not.

use gs::Psm;
use gs::reg::{Address, Context, Field};

use super::{Change, Edit, Form, Route, Stage, TagPart};

const NO_VALUE: &str = "It changes no value that the field may hold.";
const UNUSED_BIT: &str = "An entry of DIMX has three bits, and this is the fourth.";
const NO_MEMORY: &str = "The register does nothing to memory, and the model has no texture cache.";
const ONE_PAGE: &str = "Levels 5 and 6 are at most 32 texels high, so their widths never count.";
const ONE_LAYOUT: &str = "A CSM1 palette lies alike in PSMCT16 and PSMCT16S.";
const RESERVED: &str = "It gives a reserved value, which the model reads as the one written.";
const COMMUTES: &str = "Neither stage reads what the other changes.";
const FEATURE_IDLE: &str = "The feature has no effect under that condition.";
const NO_HOST: &str = "What a download sends goes to the host, and is in no picture.";

const PRECISION: &str = "Consoles and emulators themselves differ in these low bits of S, T and Q.";
const CONSOLE_ONLY: &str = "It shows only where consoles and PCSX2 differ: see the console tier.";
const UNKNOWN: &str = "Nobody has measured it, and the model ignores or guesses it.";

pub(crate) fn excuse(change: Change) -> Option<&'static str> {
    use Stage::*;
    match change {
        Change::Field(field, edit) => of_field(field).or_else(|| of_edit(field, edit)),
        Change::Stale(field) | Change::Borrowed(field, _) => of_field(field),
        Change::Pair(lost, condition, value) => of_pair(lost, condition, value),
        Change::Register(address, Route::Lost) => {
            let idle = [Address::TEXFLUSH, Address::SIGNAL, Address::FINISH, Address::LABEL];
            idle.contains(&address).then_some(NO_MEMORY)
        }
        Change::Tag(TagPart::Prim, 10) => Some(UNKNOWN),
        // The layout of descriptors 12 and 13.
        Change::Descriptor(Form::Packed, Address::XYZ3 | Address::XYZF3) => Some(UNKNOWN),
        Change::Narrow(Form::Packed, field) if field.address(Context::One) >= Address::XYZF3 => {
            Some(UNKNOWN)
        }
        Change::Order(AlphaTest, Fog)
        | Change::Order(DestinationTest, AlphaTest)
        | Change::Order(Blend, Depth)
        | Change::Order(Fba, Clamp) => Some(COMMUTES),
        _ => None,
    }
}

fn of_field(field: Field) -> Option<&'static str> {
    match (field.register(), field.name()) {
        ("PRIM" | "PRMODE", "FIX") => Some(UNKNOWN),
        ("MIPTBP2", "TBW5" | "TBW6") => Some(ONE_PAGE),
        ("TRXPOS", "DIR") => Some(CONSOLE_ONLY),
        _ => None,
    }
}

fn of_edit(field: Field, edit: Edit) -> Option<&'static str> {
    let keeps = |value| edit.apply(field, field.write(0, value)) == field.write(0, value);
    match (field.register(), field.name(), edit) {
        ("ST", _, Edit::Stuck { bit: 0..=8, .. }) => Some(PRECISION),
        ("RGBAQ", "Q", Edit::Stuck { bit: 0..=10, .. }) => Some(PRECISION),
        ("DIMX", _, Edit::Stuck { bit, .. }) if bit % 4 == 3 => Some(UNUSED_BIT),
        (_, "CPSM", Edit::Stuck { bit: 0 | 2, high: true }) => Some(RESERVED),
        (_, "CPSM", Edit::Stuck { bit: 3, high: false } | Edit::Taken { value: 0xA, .. }) => {
            Some(ONE_LAYOUT)
        }
        // The source is widened, which the destination undoes unless it is wider too.
        (_, "SPSM", Edit::Taken { value: 0x01, taken_for: 0x00 })
        | (_, "SPSM", Edit::Taken { value: 0x24, taken_for: 0x1B })
        | (_, "SPSM", Edit::Taken { value: 0x31, taken_for: 0x30 }) => Some(CONSOLE_ONLY),
        ("TRXDIR", _, Edit::Taken { value: 1, taken_for: 0 }) => Some(NO_HOST),
        _ if field.width() <= 6 && (0..=field.max()).filter(|&n| field.exists(n)).all(keeps) => {
            Some(NO_VALUE)
        }
        _ => None,
    }
}

fn of_pair(lost: Field, condition: Field, value: u64) -> Option<&'static str> {
    let bits = condition.values().format(value).map(Psm::bits);
    match (lost.name(), condition.register(), condition.name(), bits) {
        ("CSA", "TEX0", "PSM", Some(8)) | ("DTHE", "FRAME", "PSM", Some(24 | 32)) => {
            Some(CONSOLE_ONLY)
        }
        ("CSA", "TEX0", "PSM", Some(16..))
        | ("TA0" | "AEM", "TEX0", "PSM", Some(32))
        | ("TA0" | "AEM", "TEX0", "TCC", _)
        | ("FBA" | "DATM", "FRAME", "PSM", Some(24)) => Some(FEATURE_IDLE),
        // Points, and a depth test that nothing passes.
        ("IIP", "PRIM", "KIND", _) | (_, "TEST", "ZTST", _) if value == 0 => Some(FEATURE_IDLE),
        _ => None,
    }
}
