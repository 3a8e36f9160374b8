//! What it means when a rewrite cures a failure.

use gs::reg::Address;
use program::script::{Form, Rewrite, Script, Work};

use crate::Suspect;

/// What a rewrite takes out of `script`, and a clause that says so.
pub(crate) fn describe(rewrite: Rewrite, script: &Script) -> (Vec<Suspect>, &'static str) {
    let (gif, register) = (Suspect::gif, Suspect::register);
    let sent = |wanted: &[Address]| -> Vec<Suspect> {
        let is_sent =
            |address: &&Address| script.writes().any(|write| write.register() == **address);
        wanted.iter().filter(is_sent).map(|&address| register(address)).collect()
    };
    let mode =
        gif(if script.writes().any(|it| it.form == Form::RegList) { "REGLIST" } else { "PACKED" });
    let has_image = script.steps().iter().any(|step| step.work == Work::Upload);
    match rewrite {
        Rewrite::NoEmptyTags => {
            (vec![gif("NLOOP"), gif("PRE")], "without the tag whose NLOOP is 0")
        }
        Rewrite::NoPre => (vec![gif("PRE")], "when no tag has PRE set"),
        Rewrite::AlwaysEop => (vec![gif("EOP")], "when every tag has EOP set"),
        Rewrite::NoSkippedItems => {
            (vec![gif("NOP"), mode], "without the items that should be skipped")
        }
        Rewrite::NoFullTags => (vec![gif("NREG")], "when no tag has sixteen descriptors"),
        Rewrite::NoSpareBits => {
            (vec![mode, gif("A+D")], "when the bits that the GIF should ignore are zero")
        }
        Rewrite::ShortTags if has_image => {
            (vec![gif("NLOOP"), gif("IMAGE")], "when NLOOP is at most 64")
        }
        Rewrite::ShortTags => (vec![gif("NLOOP")], "when NLOOP is at most 64"),
        Rewrite::NoAdc => (
            [vec![gif("ADC")], sent(&[Address::XYZ3, Address::XYZF3])].concat(),
            "when no vertex has ADC set",
        ),
        Rewrite::NoPackedQ => {
            (vec![gif("Q"), Suspect::named("RGBAQ.Q")], "when Q is sent with RGBAQ as A+D")
        }
        Rewrite::NoRegList => (vec![gif("REGLIST")], "with A+D in place of REGLIST"),
        Rewrite::NoPacked => (vec![gif("PACKED")], "with A+D in place of the other PACKED items"),
        Rewrite::UsualAddresses => (vec![gif("A+D")], "when each register has its usual address"),
        Rewrite::NoHwreg => (vec![register(Address::HWREG)], "with IMAGE data in place of HWREG"),
        Rewrite::WholeImages => {
            (vec![gif("IMAGE")], "when an upload's data is under one tag with FLG = 2")
        }
        Rewrite::NoTex2 => (vec![register(Address::TEX2_1)], "with TEX0 in place of TEX2"),
        Rewrite::NoPrmode => (
            vec![register(Address::PRMODE), Suspect::named("PRMODECONT.AC")],
            "with PRIM in place of PRMODE",
        ),
        Rewrite::NoQuietVertices => {
            (sent(&[Address::XYZ3, Address::XYZF3]), "when every vertex is a drawing kick")
        }
        Rewrite::NoXyzf => {
            (sent(&[Address::XYZF2, Address::XYZF3]), "with FOG and XYZ in place of XYZF")
        }
        Rewrite::FirstContext => (vec![Suspect::named("PRIM.CTXT")], "in context 1"),
        _ => (
            [sent(&[Address::XYZ3, Address::XYZF3]), vec![Suspect::named("PRIM.KIND")]].concat(),
            "with a list in place of the strip or fan",
        ),
    }
}
