//! One field at a time, through its values and all its bits, and in both contexts.

use gs::reg::{Address, Context, Field, Values};

use super::List;
use crate::chart::Swatch;

/// Far into a large texture, where widths, sizes and upper bounds matter.
const LARGE: &str = "PRIM.TME=1 TEX0.TW=10 TEX0.TH=10 TEX0.TBP0=0x1000 TEX0.TBW=16";
const MIPMAPPED: &str = "TEX1.LCM=1 TEX1.MXL=6 TEX1.MMIN=NEAREST_MIPMAP_NEAREST";
const FROM_Q: &str = "PRIM.TME=1 PRIM.FST=0 TEX0.TW=9 TEX0.TH=9 TEX1.MXL=6 TEX1.MMIN=2";
const CSM2: &str = "PRIM.TME=1 TEX0.PSM=PSMT4 TEX0.CPSM=PSMCT16 TEX0.CSM=CSM2 TEX0.CBP=0x2000";
const FAILING: &str = "TEST.ATE=1 TEST.ATST=GEQUAL TEST.AREF=0x80";

pub(super) fn add(list: &mut List) {
    let swept = |field: &Field| base(*field).is_some();
    let mut registers: Vec<Address> = Vec::new();
    for field in Field::all().filter(swept) {
        let about = format!("{field} through its values, with nothing else written in between.");
        list.chart(name(field), about, move || swatches(field).unwrap_or_default());
        registers.push(field.address(Context::One));
    }
    registers.dedup();
    for address in registers.into_iter().filter(|address| address.context().is_some()) {
        let register = address.register().unwrap_or_default();
        let about = format!("Each field of {register} differs between the two contexts.");
        let rows = Field::at(address).filter_map(swatches).flat_map(|row| alternate(&row));
        list.chart(format!("contexts-{}", register.to_lowercase()), about, || rows.collect());
    }
}

/// Leaves the register out where it would spell a kind of fault, or say nothing.
fn name(field: Field) -> String {
    let is_enough = field.register() == "TEXA" || field.register() == field.name();
    let name = if is_enough { field.name().into() } else { field.to_string().replace('.', "-") };
    format!("field-{}", name.to_lowercase())
}

/// A row in which each context is drawn with after the other's register has been written.
fn alternate(swatches: &[Swatch]) -> [Swatch; 7] {
    let last = swatches.len() - 1;
    [(0, 0), (1, last), (0, 0), (1, last), (1, 0), (0, last), (1, 0)]
        .map(|(context, n)| swatches[n].clone().with(["PRIM.CTXT=0", "PRIM.CTXT=1"][context]))
}

/// The values to try. Among them, each bit is both set and clear.
fn values(field: Field) -> Vec<u64> {
    let stripes = [0x5555_5555 & field.max(), 0xAAAA_AAAA & field.max()];
    match field.values() {
        Values::Flag => vec![1, 0, 1, 0],
        // Each lies one bit from the first, so that a lost bit lands on another's data.
        Values::Block => {
            [0].into_iter().chain((0..14).map(|bit| 1 << bit)).map(|b| b ^ 0x1D55).collect()
        }
        Values::Width => vec![2, 3, 4, 10, 21, 32, 42, 63, 1],
        Values::Number | Values::Bits if field.width() > 3 => {
            let near = [1, field.max() / 2, field.max() / 2 + 2, field.max()];
            [&stripes[..], &[0], &near].concat()
        }
        _ => (0..=field.max()).filter(|&value| field.exists(value)).collect(),
    }
}

/// A swatch for each value of `field`, if a chart can show it.
fn swatches(field: Field) -> Option<Vec<Swatch>> {
    let base = base(field)?;
    let values = match field.to_string().as_str() {
        "TEX0.CSA" => vec![0, 5, 10, 15, 16, 31],
        "SCANMSK.MSK" => vec![2, 0, 3, 2],
        "TEX1.K" => vec![0, 16, 32, 48, 64, 80, 96],
        "TEX1.MMIN" => vec![0, 1, 2, 3, 4, 5],
        // Those in Z formats are tried in pairs.
        "TEX0.PSM" => vec![0, 1, 2, 0x0A, 0x13, 0x14, 0x1B, 0x24, 0x2C],
        "FRAME.PSM" => vec![0, 1, 0, 2, 0x0A],
        _ => values(field),
    };
    let swatch = |value: u64| {
        let mut swatch = base.clone();
        swatch.set(field, value);
        if field.name() == "AREF" {
            swatch.colours[0].a = value as u8;
        }
        swatch
    };
    Some(values.into_iter().map(swatch).collect())
}

/// A swatch on which `field` decides the picture.
fn base(field: Field) -> Option<Swatch> {
    let plain = |list: &str| Swatch::new().with(list);
    let textured = |list: &str| plain("PRIM.TME=1").with(list);
    let alpha = |mut swatch: Swatch| {
        swatch.shows_alpha = true;
        swatch
    };
    let at = |mut swatch: Swatch, level, origin| {
        (swatch.level, swatch.origin, swatch.q) = (level, origin, 0.5);
        swatch
    };
    let regions = "CLAMP.WMS=2 CLAMP.WMT=2 CLAMP.MAXU=1023 CLAMP.MAXV=1023";
    let small = "CLAMP.MINU=3 CLAMP.MAXU=4 CLAMP.MINV=1 CLAMP.MAXV=6";
    Some(match (field.register(), field.name()) {
        ("PRIM", "IIP") => plain("PRIM.KIND=TRIANGLE"),
        ("PRIM", "ABE") => plain(""),
        ("PRIM", "TME" | "FGE" | "FST") | ("TEX0", "TBP0") => textured(""),
        ("TEX0", "TBW") => at(plain(LARGE), 0, (1, 33)),
        ("TEX0", "TW" | "TH") => at(plain(LARGE), 0, (1009, 1009)),
        ("TEX0", "PSM") => textured("TEX0.TBP0=0x1000 TEX0.TBW=2"),
        ("TEX0", "TCC") => alpha(textured("")),
        ("TEX0", "TFX") => alpha(textured("")),
        ("TEX0", "CBP" | "CPSM" | "CSA") => {
            textured("TEX0.PSM=PSMT4 TEX0.CPSM=PSMCT16 TEX0.CBP=0x800")
        }
        ("TEX0", "CSM") => plain(CSM2).with("TEXCLUT.COV=4"),
        ("TEXCLUT", _) => plain(CSM2).with("TEXCLUT.CBW=16 TEXCLUT.COV=64"),
        ("TEX1", "MMAG") => textured("TEX1.MMIN=LINEAR"),
        ("TEX1", "MMIN") => at(plain(FROM_Q).with("TEX1.LCM=1 TEX1.K=16"), 1, (1, 1)),
        ("TEX1", "LCM" | "L") => at(plain(FROM_Q), 1, (1, 1)),
        ("TEX1", "MXL") => at(plain(FROM_Q).with("TEX1.LCM=1 TEX1.K=96"), 1, (1, 1)),
        ("TEX1", "K") => at(plain(FROM_Q).with("TEX1.LCM=1"), 1, (1, 1)),
        ("MIPTBP1" | "MIPTBP2", name) if !matches!(name, "TBW5" | "TBW6") => {
            let level = name[3..].parse().ok()?;
            let origin = if name.starts_with("TBW") { (1, 33) } else { (1, 1) };
            let fixed = format!("TEX1.K={} TEX1.MXL={level} TEX0.TBP0=0x3000", 16 * level);
            at(plain(LARGE).with(MIPMAPPED).with(&fixed), level, origin)
        }
        ("CLAMP", "WMS" | "WMT") => textured(small),
        ("CLAMP", "MINU" | "MINV") => plain(LARGE).with(regions),
        ("CLAMP", "MAXU") => at(plain(LARGE).with(regions), 0, (1009, 0)),
        ("CLAMP", "MAXV") => at(plain(LARGE).with(regions), 0, (0, 1009)),
        ("TEXA", _) => alpha(textured("TEX0.PSM=PSMCT16")),
        ("FOGCOL", _) => {
            let mut swatch = textured("PRIM.FGE=1");
            swatch.fog[0] = 0;
            swatch
        }
        ("SCANMSK", _) | ("FRAME", "PSM") => alpha(plain("")),
        ("TEST", "ATE") => plain(FAILING),
        ("TEST", "ATST") => plain("TEST.ATE=1 TEST.AREF=0x80").with("PRIM.TME=1"),
        ("TEST", "AREF") => plain("TEST.ATE=1 TEST.ATST=EQUAL"),
        ("TEST", "AFAIL") => alpha(plain(FAILING).with("ZBUF.ZMSK=0")),
        ("TEST", "DATE" | "DATM") => plain("TEST.DATE=1"),
        ("TEST", "ZTST") | ("ZBUF", "ZMSK") => plain(""),
        ("ALPHA", "FIX") => plain("PRIM.ABE=1 ALPHA.C=FIX"),
        ("ALPHA", _) => plain("PRIM.ABE=1 ALPHA.FIX=0x2B"),
        ("PABE" | "COLCLAMP", _) => plain("PRIM.ABE=1 ALPHA.B=2"),
        ("DTHE", _) => textured("PRIM.ABE=1 FRAME.PSM=PSMCT16"),
        ("FBA", _) | ("FRAME", "FBMSK") => alpha(plain("")),
        _ => return None,
    })
}
