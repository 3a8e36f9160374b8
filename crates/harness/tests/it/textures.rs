//! Which textures and palettes come out of a dump.

use gs::display::Privileged;
use gs::reg::*;
use gs::{Block, Buffer, BufferWidth, Packet, Picture, Psm, Rect, Rgba};
use harness::inspect::{Extracted, Extraction, Subject};
use serde_json::Value;

const FRAME: Buffer = Buffer::new(Block(0), BufferWidth(1), Psm::Ct32);
const ATLAS: Buffer = Buffer::new(Block(3200), BufferWidth(2), Psm::T4);
const PALETTE: Buffer = Buffer::new(Block(6400), BufferWidth(1), Psm::Ct32);

struct Game(Packet);

struct Folder {
    path: tempfile::TempDir,
    found: Extracted,
    index: Value,
}

impl Game {
    fn new() -> Self {
        let mut packet = Packet::new();
        packet.set(Frame(0).with_buffer(FRAME)).set(Scissor::around(Rect::new(0, 0, 64, 32)));
        Self(packet)
    }

    /// Entry n is (16n, `green`, 0), half opaque.
    fn palette(&mut self, green: u8) -> &mut Self {
        let entries = (0..16).map(|n| Rgba::new(16 * n, green, 0, 0x40).to_ct32());
        self.0.upload(PALETTE, Rect::new(0, 0, 8, 2), &Psm::Ct32.pack(entries));
        self
    }

    /// Fills one of the two 8x8 cells of a 16x8 texture.
    fn glyph(&mut self, buffer: Buffer, cell: u32, value: u32) -> &mut Self {
        self.0.upload(buffer, Rect::new(8 * cell, 0, 8, 8), &buffer.psm.pack([value; 64]));
        self
    }

    fn draw(&mut self, buffer: Buffer, cell: u16) -> &mut Self {
        let tex0 = Tex0(0).with_buffer(buffer).with_tw(4).with_th(3).with_tcc(true);
        self.0.set(tex0.with_cbp(PALETTE.base).with_cld(Cld::Load));
        self.0.set(Prim(0).with_kind(PrimKind::Sprite).with_tme(true).with_fst(true));
        self.0.set(Uv::at(128 * cell, 0)).set(Xyz::at(0, 0));
        self.0.set(Uv::at(128 * cell + 128, 128)).set(Xyz::at(128, 128));
        self
    }

    fn extract(&self, change: impl FnOnce(&mut Extraction)) -> Folder {
        let path = tempfile::tempdir().unwrap();
        let (dump, mut bytes) = (path.path().join("a&b.gs"), Vec::new());
        gs_dump::write(&mut bytes, self.0.as_bytes(), &Privileged::showing(FRAME, 64, 32)).unwrap();
        files::write(&dump, bytes).unwrap();
        let mut extraction = Extraction::default();
        change(&mut extraction);
        let subject = Subject::open(dump, None).unwrap();
        let found = extraction.run(&subject, path.path(), |_| {}).unwrap();
        let index = serde_json::from_slice(&std::fs::read(path.path().join("index.json")).unwrap());
        Folder { path, found, index: index.unwrap() }
    }
}

impl Folder {
    fn picture(&self, texture: usize, key: &str) -> Picture {
        let file = self.index["textures"][texture][key].as_str().unwrap();
        harness::read_picture(self.path.path().join(file)).unwrap()
    }

    /// The index that each texture has in each of its cells.
    fn cells(&self) -> Vec<[u8; 2]> {
        let cells = |n| [0, 8].map(|x| self.picture(n, "file").pixel(x, 0).r / 16);
        (0..self.found.textures).map(cells).collect()
    }
}

#[test]
fn a_texture_comes_with_its_palette_and_registers() {
    let folder = Game::new().palette(7).glyph(ATLAS, 1, 3).draw(ATLAS, 1).extract(|_| {});
    let (texture, palette) = (folder.picture(0, "file"), folder.picture(0, "palette"));
    assert_eq!((texture.width(), texture.height()), (16, 8));
    assert_eq!(texture.pixel(8, 0), Rgba::new(48, 7, 0, 0x80));
    assert_eq!((palette.width(), palette.height(), palette.pixel(9, 0).r), (16, 1, 144));
    let page = std::fs::read_to_string(&folder.found.page).unwrap();
    assert!(page.contains("a&amp;b.gs") && page.contains("PSM&nbsp;20 (PSMT4)"), "{page}");

    // Whatever version 1 has must stay as it is; more may be added.
    fn holds(now: &Value, stored: &Value) -> bool {
        match stored {
            Value::Object(fields) => fields.iter().all(|(key, value)| holds(&now[key], value)),
            Value::Array(items) => items.iter().enumerate().all(|(i, item)| holds(&now[i], item)),
            _ => now == stored,
        }
    }
    let stored = serde_json::from_str(include_str!("textures-v1.json")).unwrap();
    assert!(holds(&folder.index, &stored), "{:#}", folder.index);
}

#[test]
fn raw_alpha_is_the_gs_s() {
    let folder = Game::new().palette(0).draw(ATLAS, 0).extract(|options| options.raw_alpha = true);
    assert_eq!(folder.picture(0, "file").pixel(0, 0).a, 0x40);
}

#[test]
fn the_same_content_is_written_once_wherever_it_lies() {
    let twin = Buffer { base: Block(4000), ..ATLAS };
    let mut game = Game::new();
    game.palette(0).glyph(ATLAS, 0, 5).draw(ATLAS, 0).glyph(twin, 0, 5).draw(twin, 0);
    game.glyph(ATLAS, 0, 6).draw(ATLAS, 0).glyph(ATLAS, 0, 5).draw(ATLAS, 0);
    let folder = game.extract(|_| {});
    assert_eq!(folder.cells(), [[5, 0], [6, 0]]);
    assert_eq!(folder.index["textures"][0]["draws"], 3);
    assert_eq!(folder.index["textures"][0]["uses"][1]["block"], 4000);
}

#[test]
fn a_palette_changed_in_place_gives_another_texture() {
    let folder = Game::new().palette(1).draw(ATLAS, 0).palette(2).draw(ATLAS, 0).extract(|_| {});
    assert_eq!((folder.found.textures, folder.found.palettes), (2, 2));
    assert_eq!(folder.picture(1, "file").pixel(0, 0).g, 2);
}

#[test]
fn a_glyph_cache_is_written_when_a_cell_in_use_is_replaced() {
    let mut game = Game::new();
    game.palette(0).glyph(ATLAS, 0, 1).draw(ATLAS, 0).glyph(ATLAS, 1, 2).draw(ATLAS, 1);
    game.glyph(ATLAS, 0, 3).draw(ATLAS, 0);
    assert_eq!(game.extract(|_| {}).cells(), [[1, 2], [3, 2]]);
    assert_eq!(
        game.extract(|options| options.every_change = true).cells(),
        [[1, 0], [1, 2], [3, 2]]
    );
}

#[test]
fn a_cache_filled_bit_by_bit_is_one_texture_however_its_cells_are_sampled() {
    // In sixteenths of a texel: how far the coordinates lie in from the cell's near and far edges.
    let insets = [(0, 0), (8, -8), (8, 8), (4, -4), (0, 1)];
    let ways =
        [Filter::Nearest, Filter::Bilinear].map(|filter| insets.map(|inset| (filter, inset)));
    for &(filter, (near, far)) in ways.as_flattened() {
        for (kind, order) in [(PrimKind::Sprite, [0, 1]), (PrimKind::TriangleStrip, [1, 0])] {
            let show = |game: &mut Game, cell: u16, value| {
                game.glyph(ATLAS, cell.into(), value);
                let tex0 = Tex0(0).with_buffer(ATLAS).with_tw(4).with_th(3).with_tcc(true);
                game.0.set(tex0.with_cbp(PALETTE.base).with_cld(Cld::Load));
                game.0.set(Tex1(0).with_mmag(filter));
                game.0.set(Prim(0).with_kind(kind).with_tme(true).with_fst(true));
                let corners = [(0, 0), (1, 0), (0, 1), (1, 1)].into_iter();
                for (x, y) in corners.filter(|(x, y)| kind != PrimKind::Sprite || x == y) {
                    let edge = |side: u16| [near as u16, (128 - far) as u16][usize::from(side)];
                    game.0
                        .set(Uv::at(128 * cell + edge(x), edge(y)))
                        .set(Xyz::at(200 * x, 128 * y));
                }
            };
            let mut game = Game::new();
            order.into_iter().for_each(|cell| show(game.palette(0), cell, u32::from(cell) + 1));
            show(&mut game, 0, 3);
            let found = game.extract(|_| {}).cells();
            assert_eq!(found, [[1, 2], [3, 2]], "{filter:?} {near} {far} {kind:?}");
        }
    }
}

#[test]
fn the_limit_keeps_a_place_for_a_texture_that_never_changes() {
    let video = Buffer { base: Block(4000), ..ATLAS };
    let mut game = Game::new();
    game.palette(0).glyph(ATLAS, 1, 15).draw(ATLAS, 1);
    (1..10).for_each(|picture| _ = game.glyph(video, 0, picture).draw(video, 0));
    let folder = game.extract(|options| options.limit = 4);
    assert!(folder.found.stopped_early && folder.index["complete"] == false);
    assert_eq!(folder.found.textures, 4);
    assert!(folder.cells().contains(&[0, 15]), "{:?}", folder.cells());
    assert!(!game.extract(|options| options.limit = 10).found.stopped_early);
}

#[test]
fn random_registers_are_survived() {
    for seed in 0..6 {
        let mut game = Game::new();
        let packets = gs_random::Generator::new(gs_random::Flavour::Wild, seed).take(20);
        packets.for_each(|packet| _ = game.0.append(&packet));
        let folder = game.extract(|options| options.limit = 30);
        assert_eq!(folder.index["textures"].as_array().unwrap().len(), folder.found.textures);
        assert!(folder.found.textures > 0);
    }
}
