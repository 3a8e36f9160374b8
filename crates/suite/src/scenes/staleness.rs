//! Small and indirect changes to memory, which a cache of textures, palettes or frames may miss.

use gs::Psm::{self, *};
use gs::reg::*;
use gs::{Buffer, BufferWidth, Rect, Rgba};

use super::List;
use crate::art;
use crate::probe::*;

pub(super) fn add(list: &mut List) {
    for psm in [Ct32, Ct24, Ct16, T8, T4, T8H, T4HL, T4HH] {
        let about =
            format!("A {psm} texture is sent again eight times, with a few texels changed.");
        list.later(format!("cache-small-changes-{}", short(psm)), about, move |p| {
            small_changes(p, psm)
        });
    }
    textures(list);
    palettes(list);
    frames(list);
}

fn small_changes(p: &mut Probe, psm: Psm) {
    let area = Rect::new(0, 0, 32, 8);
    let changes = [(0, 0), (12, 0), (26, 0), (30, 7), (0, 7), (16, 3), (8, 4), (20, 6)];
    p.lettered(psm, 32, 8);
    for n in 0..8 {
        let is_changed = |x: u32, y| changes[..n as usize + 1].contains(&(x & !1, y));
        p.paint(texture(0, psm), area, |x, y| {
            art::texel(psm, 0, x, y) ^ (u32::from(is_changed(x, y)) * 15)
        });
        p.show(Rect { x: n % 2 * 32, y: n / 2 * 8, ..area }, (0, 0));
    }
}

fn textures(list: &mut List) {
    let atlas = Buffer { width: BufferWidth(4), ..texture(0, Ct32) };
    // The letter lies in the last of the texture's sixteen pages.
    let far = Rect::new(208, 104, 16, 16);
    let mut probe = |name, about, change: fn(&mut Probe, Buffer, Rect)| {
        list.later(name, about, move |p| {
            p.letters(atlas, far, 0);
            p.set(tex0(atlas, 256, 128));
            p.show(cell(0), (far.x, far.y));
            change(p, atlas, far);
            p.show(cell(1), (far.x, far.y));
        });
    };
    probe(
        "cache-last-page",
        "An upload replaces a letter in a texture's last page.",
        |p, atlas, far| {
            p.letters(atlas, far, 1);
        },
    );
    probe(
        "cache-other-base",
        "An upload with another base and width replaces a letter.",
        |p, atlas, far| {
            let (page, (x, y)) = page_of(atlas, (far.x, far.y));
            p.letters(page, Rect { x, y, ..far }, 1);
        },
    );
    probe(
        "cache-other-base-copy",
        "A copy with another base and width replaces a letter.",
        |p, atlas, far| {
            let (page, at) = page_of(atlas, (far.x, far.y));
            p.letters(texture(2, Ct32), LETTER, 1);
            p.copy(texture(2, Ct32), LETTER, page, at);
        },
    );
    probe(
        "cache-other-base-draw",
        "A draw with another base and width strikes a letter out.",
        |p, atlas, far| {
            let (page, (x, y)) = page_of(atlas, (far.x, far.y));
            p.off_screen(page, |p| p.rect(Rect::new(x, y + 6, 16, 4), art::colour(0)));
        },
    );
    probe("cache-depth-write", "Writes to a Z buffer replace a letter.", |p, atlas, far| {
        p.set(Zbuf(0).with_zbp(atlas.block(far.x, far.y).page()));
        p.off_screen(texture(2, Ct32), |p| p.rect_at(SCREEN, BACKDROP, 0x30_C0F0));
        p.set(Zbuf(0).with_zbp(DEPTH).with_zmsk(true));
    });
    list.later(
        "cache-other-part",
        "A part of a texture that was not sampled before, nor changed since.",
        |p| {
            p.lettered(T4, 128, 128);
            (0..)
                .zip([(0, 0), (112, 0), (16, 112), (96, 96)])
                .for_each(|(n, at)| p.show(cell(n), at));
        },
    );
    list.later("cache-mipmap", "An upload replaces level 1 of a texture, and not level 0.", |p| {
        let tex1 = Tex1(0).with_lcm(true).with_mxl(1).with_mmin(MinFilter::NearestMipmapNearest);
        let level = texture(1, Ct32);
        p.lettered(Ct32, 32, 32);
        p.set(tex1.with_k(16)).set(MipTbp1(0).with_tbp1(level.base).with_tbw1(level.width));
        for n in 0..2 {
            p.letters(level, LETTER, 1 + n);
            p.sprite_st(edges(cell(n)), [8, 8, 520, 520], 32, 1.0);
        }
    });
}

fn palettes(list: &mut List) {
    for cpsm in [Ct32, Ct16] {
        let about = format!("Single entries change, up to the last of 256 in {cpsm}.");
        list.later(format!("clut-reload-entries-{}", short(cpsm)), about, move |p| {
            p.paint(texture(0, T8), LETTER, |x, y| 16 * y + x);
            let mut entries = art::palette(cpsm, 256, 0);
            for (n, changed) in (0..).zip([0, 255, 16, 128, 111]) {
                entries[changed] = 0xFFFF;
                p.upload_palette(palette(0), cpsm, &entries);
                p.set(tex0(texture(0, T8), 16, 16).with_cpsm(cpsm));
                p.show(cell(n), (0, 0));
            }
        });
    }
    list.later(
        "clut-reload-csm2",
        "A CSM2 palette far from CBP changes, and is loaded again.",
        |p| {
            let buffer = Buffer::new(palette(0), BufferWidth(2), Ct16);
            p.letters(texture(0, T4), LETTER, 0);
            p.set(TexClut(0).with_cbw(buffer.width).with_cou(5).with_cov(9));
            for n in 0..2 {
                let entries = art::palette(Ct16, 16, n);
                p.paint(buffer, Rect::new(80, 9, 16, 1), |x, _| entries[x as usize]);
                // With CBP's own block, so that only a cache that looks at no more than that is caught.
                p.paint(buffer, Rect::new(0, 0, 16, 1), |_, _| 0);
                p.set(tex0(texture(0, T4), 16, 16).with_cpsm(Ct16).with_csm(Csm::Csm2));
                p.show(cell(n), (0, 0));
            }
        },
    );
}

fn frames(list: &mut List) {
    list.later(
        "cache-frame-takes-turns",
        "Draws, uploads and copies on one frame happen in order.",
        |p| {
            p.rect(Rect::new(0, 0, 24, 24), art::colour(0));
            p.letters(p.screen(), Rect { x: 4, y: 4, ..LETTER }, 0);
            p.rect(Rect::new(12, 10, 16, 4), art::colour(1));
            p.copy_within(Rect::new(0, 0, 28, 24), (32, 4), 0);
            p.begin(FLAT.with_abe(true), Rgba { a: 0x40, ..art::colour(2) });
            p.corners(edges(Rect::new(8, 16, 40, 14)), 0);
        },
    );
    list.later(
        "cache-frame-as-texture",
        "Each sprite copies the one before it, within the frame.",
        |p| {
            p.letters(p.screen(), LETTER, 0);
            let own = tex0(p.screen(), 64, 32);
            p.set(own.with_tfx(Tfx::Modulate));
            for n in 1..8 {
                p.write(Address::TEXFLUSH, 0);
                p.show_as(
                    TEXTURED,
                    Rgba::new(0x80, 0x70, 0x90, 0x80),
                    cell(n),
                    (cell(n - 1).x, cell(n - 1).y),
                );
            }
        },
    );
    list.later(
        "alias-t8h-under-mask",
        "A PSMT8H font outlasts a fill whose FBMSK keeps alpha.",
        |p| {
            let font = Buffer { psm: T8H, ..texture(0, Ct32) };
            p.lettered(T8H, 16, 16);
            p.show(cell(0), (0, 0));
            p.off_screen(texture(0, Ct32), |p| {
                p.set(Frame(0).with_buffer(texture(0, Ct32)).with_fbmsk(0xFF00_0000));
                p.rect(SCREEN, art::colour(0));
            });
            p.peek(cell(1), font, (0, 0));
            p.peek(cell(2), texture(0, Ct24), (0, 0));
        },
    );
}
