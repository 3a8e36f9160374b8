//! Bilinear filtering and mipmaps.

use gs::Buffer;
use gs::Psm::*;
use gs::reg::*;

use super::{FILTER_ROUNDING, List};
use crate::probe::*;

pub(super) fn add(list: &mut List) {
    centres(list);
    for psm in [Ct32, Ct16, T8, T4] {
        let about = format!("{psm} enlarged four times: colours are mixed, after any lookup.");
        list.probe(format!("filter-{}", short(psm)), about, |p| {
            p.lettered(psm, 32, 16);
            enlarge(p);
        })
        .within(FILTER_ROUNDING);
    }
    list.probe("filter-alpha", "Alpha is filtered as colours are.", |p| {
        p.lettered(Ct32, 32, 16);
        enlarge(p);
        p.reveal_alpha(SCREEN);
    })
    .within(FILTER_ROUNDING);
    for (axis, from) in [("across", [40, 24, 104, 536]), ("down", [24, 24, 1048, 56])] {
        let about = format!("All sixteen weights {axis}, with texel centres on the other axis.");
        list.probe(format!("filter-weights-{axis}"), about, |p| {
            p.lettered(Ct32, 32, 32);
            p.set(BILINEAR);
            p.sprite(edges(SCREEN), from);
        })
        .within(FILTER_ROUNDING);
    }
    mipmaps(list);
}

/// Draws 16x8 texels on the whole screen.
pub(super) fn enlarge(p: &mut Probe) {
    p.set(BILINEAR);
    p.sprite(edges(SCREEN), moved([0, 0, 256, 128], 24, 24));
}

fn centres(list: &mut List) {
    let filtered = |p: &mut Probe| {
        p.lettered(Ct32, 32, 32);
        p.set(BILINEAR);
    };
    list.probe("sample-bilinear-centres", "Filtering at texel centres is sharp.", |p| {
        filtered(p);
        p.sprite(edges(LETTER), moved(edges(cell(5)), 8, 8));
    });
    list.probe("sample-bilinear-st", "Filtering at texel centres is sharp with ST too.", |p| {
        filtered(p);
        p.sprite_st(edges(LETTER), moved(edges(cell(5)), 8, 8), 32, 1.0);
    });
    list.probe("sample-bilinear-corners", "Filtering at whole UV mixes four texels evenly.", |p| {
        filtered(p);
        p.sprite(edges(LETTER), edges(cell(5)));
    })
    .within(FILTER_ROUNDING);
}

/// Uploads a letter to each of levels 0 to 5 of a 512x512 texture, and selects it.
fn levels(p: &mut Probe) {
    let first = texture(0, Ct32);
    let level = |n: u32| Buffer { base: first.base.offset(128 * n), ..first };
    (0..6).for_each(|n| p.letters(level(n), LETTER, n));
    let three = |first: u32| {
        let fields = |n| u64::from(level(first + n).base.0) | u64::from(level(0).width.0) << 14;
        (0..3).fold(0, |bits, n| bits | fields(n) << (20 * n))
    };
    p.set(MipTbp1(three(1))).set(MipTbp2(three(4))).set(tex0(level(0), 512, 512));
}

/// Draws so that each pixel of cell `n` is one texel of `level`.
fn show_level(p: &mut Probe, n: u32, level: u32, offset: i32, q: f32) {
    let from = moved(edges(LETTER), offset, offset).map(|at| at << level);
    p.sprite_st(edges(cell(n)), from, 512, q);
}

fn mipmaps(list: &mut List) {
    let nearest = Tex1(0).with_mxl(5).with_mmin(MinFilter::NearestMipmapNearest);
    let fixed = |p: &mut Probe, tex1: Tex1, offset, choices: &[(i16, u32)]| {
        levels(p);
        for (n, &(k, level)) in (0..).zip(choices) {
            p.set(tex1.with_lcm(true).with_k(k));
            show_level(p, n, level, offset, 1.0);
        }
    };
    list.probe("mipmap-fixed", "With LCM = 1, K picks each of levels 0 to 5.", |p| {
        fixed(p, nearest, 4, &[(0, 0), (16, 1), (32, 2), (48, 3), (64, 4), (80, 5)]);
    });
    list.probe("mipmap-rounded", "K between two levels picks the nearer.", |p| {
        fixed(p, nearest, 4, &[(4, 0), (12, 1), (20, 1), (28, 2)]);
    });
    list.probe("mipmap-limits", "The level stays between 0 and MXL.", |p| {
        fixed(p, nearest.with_mxl(2), 4, &[(-32, 0), (32, 2), (64, 2)]);
    });
    list.probe("mipmap-from-q", "With LCM = 0, the level is (log2(1 / Q) << L) + K.", |p| {
        levels(p);
        let choices = [(1.0, 0, 0, 0), (0.5, 0, 0, 1), (0.25, 0, 16, 3), (0.5, 1, 0, 2)];
        for (n, (q, l, k, level)) in (0..).zip(choices) {
            p.set(nearest.with_l(l).with_k(k));
            show_level(p, n, level, 4, q);
        }
    });
    list.probe("mipmap-bilinear", "MMAG filters level 0, and MMIN the smaller levels.", |p| {
        p.set(Clamp(0).with_wms(Wrap::Clamp).with_wmt(Wrap::Clamp));
        fixed(
            p,
            nearest.with_mmin(MinFilter::LinearMipmapNearest),
            4,
            &[(-16, 0), (16, 1), (32, 2)],
        );
    })
    .within(FILTER_ROUNDING);
}
