//! The harder cases of sampling: exact filtering, the choice of filter and level, and odd regions.

use gs::Psm::*;
use gs::reg::*;
use gs::{Buffer, BufferWidth, Rect};

use super::{FILTER_ROUNDING, List};
use crate::art;
use crate::chart::Swatch;
use crate::probe::*;

const MIPMAPPED: &str = "PRIM.TME=1 PRIM.FST=0 TEX0.TW=6 TEX0.TH=6 TEX1.MXL=3";

pub(super) fn add(list: &mut List) {
    filters(list);
    mipmaps(list);
    regions(list);
    keys(list);
    palettes(list);
}

fn filters(list: &mut List) {
    for (axis, from) in [("across", [40, 24, 104, 536]), ("down", [24, 24, 1048, 56])] {
        let about =
            format!("Mixing two texels {axis} rounds down, at each of the sixteen weights.");
        list.later(format!("filter-exact-{axis}"), about, move |p| {
            p.lettered(Ct32, 64, 64);
            p.set(BILINEAR);
            p.sprite(edges(SCREEN), from);
        });
    }
    list.chart("filter-small", "Textures of 2 and 4 texels are filtered too.", || {
        let sizes = ["TEX0.TW=2 TEX0.TH=2", "TEX0.TW=1 TEX0.TH=3", "TEX0.TW=3 TEX0.TH=1"];
        sizes.map(|size| Swatch::new().with("PRIM.TME=1 TEX1.MMAG=1 TEX1.MMIN=1").with(size)).into()
    });
    for (name, filters) in
        [("mmag", "TEX1.MMAG=1 TEX1.MMIN=0"), ("mmin", "TEX1.MMAG=0 TEX1.MMIN=1")]
    {
        let about = format!(
            "At LOD 0 the filter is MMAG's, when only {} is bilinear.",
            name.to_uppercase()
        );
        list.chart(format!("filter-lod0-{name}"), about, move || {
            let levels =
                ["TEX1.MXL=0", "TEX1.LCM=1 TEX1.MXL=1", "TEX1.LCM=1 TEX1.MXL=1 TEX1.K=0xFF0"];
            levels.map(|levels| Swatch::new().with("PRIM.TME=1").with(filters).with(levels)).into()
        });
    }
}

fn mipmaps(list: &mut List) {
    list.chart("mipmap-large-k", "Each high bit of K, cancelled by Q.", || {
        let swatch = |exponent: i32| {
            let k = (16 * (1 + 8 * exponent)) & 0xFFF;
            let mut swatch =
                Swatch::new().with(MIPMAPPED).with(&format!("TEX1.MMIN=2 TEX1.L=3 TEX1.K={k}"));
            (swatch.q, swatch.level) = (2f32.powi(exponent), 1);
            swatch
        };
        [1, 2, 4, 8, -1, -5, -10].map(swatch).into()
    });
    list.chart(
        "mipmap-rounded-bilinear",
        "MMIN = 4 filters the nearer level, and no other.",
        || {
            let swatch = |k| {
                let settings = format!("TEX1.LCM=1 TEX1.MMIN=4 TEX1.K={k}");
                let mut swatch = Swatch::new().with(MIPMAPPED).with(&settings);
                (swatch.level, swatch.origin) = (1, (2, 2));
                swatch
            };
            [16, 20, 23].map(swatch).into()
        },
    );
    for (name, mmin) in [("nearest", 3), ("bilinear", 5)] {
        let about = format!("The fraction of K mixes two {name} levels.");
        list.chart(format!("mipmap-mixed-{name}"), about, move || {
            let swatch = |k| {
                let mut swatch =
                    Swatch::new().with(MIPMAPPED).with(&format!("TEX1.MMIN={mmin} TEX1.K={k}"));
                (swatch.level, swatch.origin, swatch.q) = (1, (2, 2), 1.0);
                swatch
            };
            [17, 18, 20, 24, 26, 29, 31].map(swatch).into()
        })
        .within(FILTER_ROUNDING);
    }
    list.later("mipmap-automatic", "With MTBA, levels 1 to 3 follow level 0 in memory.", |p| {
        let first = Buffer { width: BufferWidth(1), ..texture(0, Ct32) };
        let tex1 = Tex1(0).with_lcm(true).with_mxl(3).with_mmin(MinFilter::NearestMipmapNearest);
        for (n, blocks) in (0..).zip([0, 64, 80, 84]) {
            let level = Buffer { base: first.base.offset(blocks), ..first };
            p.paint(level, Rect::new(0, 0, 8, 8), |x, y| art::texel(Ct32, n, 2 * x, 2 * y));
        }
        p.set(MipTbp1(0)).set(tex1.with_mtba(true)).set(tex0(first, 64, 64));
        for level in 0..4 {
            p.set(tex1.with_k(16 * level as i16));
            p.sprite_st(edges(cell(level)), [4, 4, 132, 132].map(|at| at << level), 64, 1.0);
        }
    });
}

fn regions(list: &mut List) {
    let region = Clamp(0).with_wms(Wrap::RegionClamp).with_wmt(Wrap::RegionClamp);
    list.later(
        "wrap-region-past-size",
        "REGION_CLAMP reaches past the size that TW gives.",
        move |p| {
            let tex0 = p.lettered(Ct32, 32, 32);
            p.set(tex0.with_tw(4).with_th(4)).set(region.with_maxu(31).with_maxv(31));
            p.show(Rect::new(0, 0, 32, 32), (0, 0));
        },
    );
    list.later("sides-2048", "TW = TH = 11 scale S and T by 2048.", move |p| {
        let tex0 = p.lettered(Ct32, 16, 16);
        p.set(tex0.with_tw(11).with_th(11)).set(region.with_maxu(15).with_maxv(15));
        p.sprite_st(edges(LETTER), moved(edges(LETTER), 4, 4), 2048, 1.0);
    });
    list.chart(
        "wrap-masked-bits",
        "REGION_REPEAT ANDs and then ORs, with bits that overlap.",
        || {
            let swatch = |(mask, fixed): (u32, u32)| {
                let bounds = format!(
                    "CLAMP.MINU={mask} CLAMP.MAXU={fixed} CLAMP.MINV={mask} CLAMP.MAXV={fixed}"
                );
                let mut swatch =
                    Swatch::new().with("PRIM.TME=1 TEX0.TW=7 TEX0.TH=7 CLAMP.WMS=3 CLAMP.WMT=3");
                swatch.origin = (58, 58);
                swatch.with(&bounds)
            };
            [(7, 2), (0x55, 0x11), (0x2A, 0x03), (0x7F, 0), (0x0F, 0x48)].map(swatch).into()
        },
    );
}

fn keys(list: &mut List) {
    for psm in [Ct24, Ct16] {
        let about = format!("With AEM, any one bit keeps a {psm} texel opaque; alpha is shown.");
        list.later(format!("expand-one-bit-{}", short(psm)), about, move |p| {
            p.paint(texture(0, psm), SCREEN, |x, _| 1 << (x / 2));
            p.set(Texa(0).with_ta0(0x60).with_ta1(0xC0).with_aem(true));
            p.set(tex0(texture(0, psm), 64, 32));
            p.show(SCREEN, (0, 0));
            p.reveal_alpha(SCREEN);
        });
    }
}

fn palettes(list: &mut List) {
    list.later("clut-direct-loads-nothing", "CLD does nothing when PSM is a direct format.", |p| {
        let tex0 = p.lettered(T8, 16, 16);
        p.palette_for(T8, 1);
        p.set(tex0.with_psm(Ct32).with_cbp(palette(1))).set(tex0.with_cld(Cld::Keep));
        p.show(cell(0), (0, 0));
    });
    for (name, csm) in [("csm1", Csm::Csm1), ("csm2", Csm::Csm2)] {
        let about =
            format!("A {} load through TEX0_2, while PRIM selects context 1.", name.to_uppercase());
        list.later(format!("clut-{name}-context2"), about, move |p| {
            let tex0 = p.lettered(T4, 16, 16);
            p.paint(Buffer::new(palette(1), BufferWidth(1), Ct16), LETTER, |x, y| {
                art::noise(12, y << 4 | x)
            });
            p.reset(Context::Two);
            p.set_in(Context::Two, tex0.with_cbp(palette(1)).with_cpsm(Ct16).with_csm(csm));
            p.show_as(TEXTURED.with_ctxt(Context::Two), NEUTRAL, cell(0), (0, 0));
        });
    }
    list.later(
        "clut-tex2-in-turn",
        "TEX2 alone changes palette and format between sprites.",
        |p| {
            p.letters(texture(0, Ct32), SCREEN, 0);
            (0..4).for_each(|n| p.palette_for(T8, n));
            p.set(tex0(texture(0, Ct32), 16, 16));
            p.begin(TEXTURED, NEUTRAL);
            for (n, psm) in (0..).zip([T8, T8H, T4HL, T4HH]) {
                p.write(
                    Address::TEX2_1,
                    Tex0(0).with_psm(psm).with_cbp(palette(n)).with_cld(Cld::Load).0,
                );
                p.mapped(edges(cell(n)), moved(edges(LETTER), 4, 4));
            }
        },
    );
    list.later(
        "clut-tex2-again",
        "The same TEX2 loads a palette again after it has changed.",
        |p| {
            let tex0 = p.lettered(T4, 16, 16);
            for n in 0..2 {
                p.upload_palette(palette(0), Ct32, &art::palette(Ct32, 16, n));
                p.write(Address::TEX2_1, tex0.0);
                p.show(cell(n), (0, 0));
            }
        },
    );
    list.later("clut-csa-8-bit-load", "A load of 256 colours at CSA 5 keeps the first 80.", |p| {
        p.paint(texture(0, T8), LETTER, |x, y| 16 * y + x);
        (0..2).for_each(|n| p.palette_for(T8, n));
        let tex0 = tex0(texture(0, T8), 16, 16);
        p.set(tex0).set(tex0.with_cbp(palette(1)).with_csa(5)).set(tex0.with_cld(Cld::Keep));
        p.show(cell(0), (0, 0));
    });
}
