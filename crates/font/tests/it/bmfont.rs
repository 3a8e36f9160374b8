//! BMFont descriptors: every syntax, as generators write them and as people save them.

use font::{Code, Error, Font, GsFont, LineMetrics, Table};

use crate::support::bmfont::BmFont;
use crate::support::{Folder, Ink, assert_refused, options, patched, table};

/// Three glyphs and one for missing characters, on two pages whose names differ in length.
struct Fixture {
    folder: Folder,
    font: BmFont,
}

impl Fixture {
    fn new() -> Self {
        let inks = [Ink::all("V A"), vec![Ink { code: u32::MAX, ..Ink::of('?') }]].concat();
        let mut font = BmFont::new(&inks, &["a page.png", "página-10.png"]);
        font.kerning = vec![[86, 65, -1], [65, 86, -2], [65, 86, -2]];
        let folder = Folder::new();
        (0..).zip(&font.pages).for_each(|(id, name)| _ = folder.put(name, font.png(id)));
        Self { folder, font }
    }

    fn open(&self, descriptor: impl AsRef<[u8]>) -> Result<Font, Error> {
        self.folder.open("font.fnt", descriptor)
    }

    #[track_caller]
    fn assert_reads(&self, descriptor: impl AsRef<[u8]>) {
        let font = self.open(descriptor).unwrap();
        assert_eq!(font.table(Table::Glyphs), table(&Ink::all(" AV")));
        assert_eq!(font.table(Table::Kerning), "first\tsecond\tamount\n65\t86\t-2\n86\t65\t-1\n");
        assert_eq!(font.line(), LineMetrics { ascent: 19, descent: -7, height: 26 });
        assert_eq!((font.name(), font.warnings(), font.files().len()), ("Sample", &[][..], 3));
        assert_eq!(font.kerning64(Code(65), Code(86)), -128);
        assert!(GsFont::new(&font, None).missing_glyph().is_some());
    }

    fn texts(&self) -> [String; 3] {
        [self.font.text(), self.font.xml(), self.font.json()]
    }
}

fn windows_1252(text: &str) -> Vec<u8> {
    text.chars().map(|character| character as u8).collect()
}

#[test]
fn every_syntax_and_binary_version_gives_the_same_font() {
    let it = Fixture::new();
    it.texts().iter().for_each(|text| it.assert_reads(text));
    (1..=3).for_each(|version| it.assert_reads(it.font.binary(version)));
}

#[test]
fn a_descriptor_reads_however_it_was_saved() {
    let it = Fixture::new();
    for text in it.texts() {
        for mark in ["", "\u{FEFF}"] {
            let text = format!("{mark}{text}");
            it.assert_reads(&text);
            it.assert_reads(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
            it.assert_reads(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<u8>>());
        }
        for line_end in ["\r\n", "\r", " \t\n\n"] {
            it.assert_reads(text.replace('\n', line_end));
        }
        it.assert_reads(text.trim_end());
        it.assert_reads(format!("\n\n{text}"));
        it.assert_reads(text.replace('á', "a\u{301}"));
    }
}

#[test]
fn the_quirks_of_text_generators_are_accepted() {
    let (it, text) = (Fixture::new(), Fixture::new().font.text());
    let quirks = [
        ("char id", "char   letter=\"\"\" id"),
        ("char id", "char letter=\"\\\" id"),
        ("char id", "char letter=\"=\" id"),
        ("char id", "char letter=\" \"\tid"),
        ("chnl=15", "chnl=0"),
        (" chnl=15", ""),
        ("face=\"Sample\"", "charset= unicode= face=Sample"),
        ("xoffset=0", "xoffset=-0"),
        (" x=", " x = "),
        ("lineHeight", "LINEHEIGHT"),
        ("common", "# a comment\nchars count=3\nkernings count=-1\nmetrics ascent=1\ncommon"),
    ];
    for (from, to) in quirks {
        assert!(text.contains(from));
        it.assert_reads(text.replace(from, to));
    }
}

#[test]
fn xml_may_have_entities_a_bare_ampersand_and_a_declared_code_page() {
    let it = Fixture::new();
    it.assert_reads(it.font.xml().replace("á", "&#xE1;").replace("<char ", "<char letter=\"&\" "));
    it.assert_reads(windows_1252(&it.font.xml().replace("?>", " encoding='ISO-8859-1'?>")));
}

#[test]
fn a_legacy_code_page_is_named_or_else_suggested() {
    let it = Fixture::new();
    let assumed = it.open(windows_1252(&it.font.text())).unwrap();
    assert!(assumed.warnings()[0].contains("--encoding"));

    it.folder.put("表.png", it.font.png(1));
    let text = it.font.text();
    let (before, after) = text.split_once("página-10").unwrap();
    // The second byte of this character is a backslash.
    let shift_jis = [before.as_bytes(), b"\x95\x5C", after.as_bytes()].concat();
    assert_refused(it.open(shift_jis), "--encoding");
    let named = options(|it| it.encoding = "shift_jis".parse().ok());
    assert!(Font::open(it.folder.path("font.fnt"), &named).unwrap().warnings().is_empty());
}

#[test]
fn a_syntax_error_in_an_assumed_code_page_suggests_naming_it() {
    let it = Fixture::new();
    let json = it.font.json();
    let (before, after) = json.split_once("Sample").unwrap();
    assert_refused(
        it.open([before.as_bytes(), b"\x95\x5C", after.as_bytes()].concat()),
        "--encoding",
    );
    assert_refused(it.open(format!("// exported\n{json}")), "line 1: JSON");
}

#[test]
fn fractions_and_codes_above_ffff_are_kept() {
    let it = Fixture::new();
    let json = it
        .font
        .json()
        .replace("\"id\": 32", "\"id\": 128512")
        .replace("\"xadvance\": 6", "\"xadvance\": 6.25");
    let font = it.open(json.replace("-1}", "-0.8203125}")).unwrap();
    assert_eq!(GsFont::new(&font, None).glyph(Code(0x1F600)).unwrap().advance64(), 400);
    assert!(font.table(Table::Kerning).ends_with("86\t65\t-0.8203125\n"));
}

#[test]
fn a_fault_in_a_text_is_named_with_its_line() {
    let (it, text) = (Fixture::new(), Fixture::new().font.text());
    let faults = [
        ("base=19", "base=high", "line 2: common: base is `high`"),
        ("base=19", "base=nan", "line 2: common: base is `nan`"),
        ("common", "uncommon", "common: the descriptor ends without one"),
        ("char ", "chat ", "char: the descriptor ends without one"),
        ("page id=1", "page id=0", "line 4: page: id 0 already"),
        ("id=86 x=0", "id=86 x=-3", "line 5: char: x is -3"),
        (
            "id=86 x=0",
            "id=86 x=250",
            "line 5: char: x=250 y=0 width=14 height=14 reaches outside page 0",
        ),
        ("id=86 x=0", "id=86", "line 5: char: x is missing"),
        ("page=0", "page=7", "line 5: char: page is 7"),
        (" page=1 chnl=15", "", "line 6: char: page is missing"),
        ("amount=-1", "amount=1e9", "line 9: kerning: amount"),
    ];
    for (from, to, words) in faults {
        assert_refused(it.open(text.replace(from, to)), words);
    }
    assert_refused(
        it.open(it.font.xml().replace("id=\"65\"", "id=\"A\"")),
        "line 9: char: id is `A`",
    );
    assert_refused(
        it.open(it.font.json().replace("\"id\": 65", "\"id\": null")),
        "line 7: char: id is `null`",
    );
}

#[test]
fn a_text_that_is_cut_inside_a_line_is_refused() {
    let it = Fixture::new();
    let text = it.font.text().replace("common", "chars count=95\ncommon");
    let start = text.find("char id=65").unwrap();
    let last_value = start + text[start..].find("chnl=").unwrap() + "chnl=".len();
    (start + 1..last_value).for_each(|length| assert_refused(it.open(&text[..length]), "line 8"));
}

#[test]
fn a_fault_in_a_binary_file_is_named_with_its_offset() {
    let it = Fixture::new();
    let file = it.font.binary(3);
    assert_refused(it.open(patched(&file, 3, 1, 4)), "version at 0x3");
    assert_refused(it.open(patched(&file, 4, 1, 9)), "block type at 0x4");
    assert_refused(it.open(patched(&file, 5, 4, 9999)), "info block at 0x9");
    let first_char = file.len() - (5 + 3 * 10) - 4 * 20;
    assert_refused(
        it.open(patched(&file, first_char + 4, 2, 999)),
        &format!("char at {first_char:#x}"),
    );
}

#[test]
fn a_distance_field_and_a_short_list_load_with_a_warning() {
    let it = Fixture::new();
    for (line, words) in
        [("distanceField fieldType=msdf", "distance field"), ("chars count=95", "cut short")]
    {
        let font = it.open(it.font.text() + line + "\n").unwrap();
        assert!(font.warnings()[0].contains(words));
    }
}
