//! Reading PGF files.

use font::{Code, Font, GsFont, LineMetrics, Table};
use proptest::prelude::*;

use crate::support::pgf::{Character, write};
use crate::support::{Bytes, Ink, assert_refused, patched, seeded, table};

fn plain(inks: &[Ink]) -> Vec<Character> {
    inks.iter().cloned().map(Character::plain).collect()
}

fn any_ink() -> impl Strategy<Value = Ink> {
    (0..20_usize, 0..20_usize, -64..64, -64..64, -200..4000).prop_flat_map(
        |(width, height, left, top, advance64)| {
            let level = prop_oneof![Just(0), (0..16_u8).prop_map(|level| level * 17)];
            let ink =
                move |coverage| Ink { code: 0, width, height, left, top, advance64, coverage };
            prop::collection::vec(level, width * height).prop_map(ink)
        },
    )
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn both_revisions_and_every_kind_of_record_read_back(
        inks in prop::collection::btree_map(0..700_u32, any_ink(), 1..40),
        revision in 2..=3_i64,
    ) {
        let inks: Vec<Ink> = inks.into_iter().map(|(code, ink)| Ink { code, ..ink }).collect();
        let font = Font::from_bytes(&write(revision, &plain(&inks))).unwrap();
        prop_assert_eq!(font.table(Table::Glyphs), table(&inks));
        prop_assert!(!font.has_shadows());
    }
}

#[test]
fn the_header_gives_the_name_and_the_line() {
    let font = Font::from_bytes(&write(2, &plain(&Ink::all("a")))).unwrap();
    assert_eq!(
        (font.name(), font.line()),
        ("Sample", LineMetrics { ascent: 19, descent: -5, height: 24 })
    );
}

#[test]
fn a_shadow_may_be_shared_and_is_enlarged_only_when_drawn() {
    let [a, b, c] = ['A', 'B', 'i'].map(Ink::of);
    let carrier = Character::shadowed(b);
    let shadow = carrier.shadow.clone().unwrap();
    let borrower = Character { shadow_of: Some('B'.into()), ..Character::plain(c.clone()) };
    let font = Font::from_bytes(&write(3, &[Character::plain(a), carrier, borrower])).unwrap();
    let borrowed = Ink { code: c.code, advance64: c.advance64, ..shadow.clone() };
    assert_eq!(font.table(Table::Shadows), table(&[shadow, borrowed]));
    let view = GsFont::new(&font, None);
    assert!(view.shadow(Code(65)).is_none());
    assert_eq!(view.shadow(Code(66)).unwrap().block().scale(), [2.0; 2]);
}

#[test]
fn a_composite_adds_its_parts_up_inside_its_own_box() {
    let [slash, o] = ['/', 'o'].map(Ink::of);
    let sum = Ink {
        code: 0xF8,
        ..o.repaint([1, 12, 9, 13], |x, y| o.at(x, y).saturating_add(slash.at(x, y)))
    };
    let nested = Ink { code: 0xF9, ..o.clone() };
    let composite =
        |ink: &Ink, parts| Character { parts: Some(parts), ..Character::plain(ink.clone()) };
    let mut characters = plain(&[slash.clone(), o.clone()]);
    // Code 999 is not in the font, and a part that is a composite is skipped.
    characters.extend([composite(&sum, [47, 999, 111]), composite(&nested, [0xF8, 111, 0])]);
    let font = Font::from_bytes(&write(3, &characters)).unwrap();
    assert_eq!(font.table(Table::Glyphs), table(&[slash, o, sum, nested]));
}

#[test]
fn an_inconsistent_field_is_named() {
    let file = write(3, &[Character::shadowed(Ink::of('A'))]);
    // Four tables of one pair, the shadow map, two ranges, the charmap and the pointers.
    let [ranges, pointers, record] = [36, 48, 52].map(|offset| 412 + offset);
    let faults = [
        (0x02, 2, 392, "header length at 0x2"),
        (0x08, 4, 4, "revision at 0x8"),
        (0x10, 4, 1 << 30, "charmap length at 0x10"),
        (0x14, 4, 100_000, "glyph pointer at 0x1cc"),
        (0x18, 4, 0, "bits per entry at 0x18"),
        (0x1C, 4, 33, "bits per glyph pointer at 0x1c"),
        (0xD4, 4, 1 << 30, "ascender at 0xd4"),
        (0x178, 4, 0, "shadow x scale at 0x178"),
        (ranges + 2, 2, 2, "range's length at 0x1c2"),
        (pointers, 2, 9999, "glyph pointer at 0x1cc"),
        (record, 2, (file.word(record) | 0x3FFF) as i64, "record before the shadow at 0x1d0"),
        (record + 5, 1, 0xF0, "glyph metric at 0x1d0"),
        (record + 11, 1, 1, "advance index at 0x1db"),
    ];
    for (offset, size, value, words) in faults {
        assert_refused(Font::from_bytes(&patched(&file, offset, size, value)), words);
    }
}
