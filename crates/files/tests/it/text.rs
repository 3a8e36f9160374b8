use files::{Encoding, decode_text};

fn named(label: &str) -> Option<Encoding> {
    Some(label.parse().unwrap())
}

#[test]
fn every_unicode_form_and_line_end_gives_the_same_text() {
    for clean in ["Wäß €5\nЖя 𝄞\n", "Привет", "A", "name = \"日本語\"\n"] {
        for (mark, end) in ["", "\u{FEFF}"]
            .into_iter()
            .flat_map(|mark| ["\n", "\r\n", "\r", "\r\r\n"].map(|end| (mark, end)))
        {
            let saved = format!("{mark}{}", clean.replace('\n', end));
            let mut forms: Vec<Vec<u8>> = vec![
                saved.clone().into_bytes(),
                saved.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                saved.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            ];
            if !mark.is_empty() {
                forms.push(saved.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect());
                forms.push(saved.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect());
            }
            for bytes in forms {
                assert_eq!(decode_text(&bytes, None).as_deref(), Ok(clean), "{bytes:x?}");
            }
        }
    }
}

#[test]
fn a_legacy_code_page_is_asked_for_and_never_guessed() {
    let bytes = b"ok\r\n\x93\xfa\x96\x7b";
    let error = decode_text(bytes, None).unwrap_err();
    assert_eq!((error.line, error.offset, error.byte), (2, 4, 0x93));
    assert!(error.to_string().contains("--encoding"));
    assert_eq!(decode_text(bytes, named("shift_jis")).unwrap(), "ok\n日本");
    assert_eq!(decode_text(&bytes[..7], named("sjis")).unwrap_err().offset, 6);
}

#[test]
fn text_may_grow_threefold_when_decoded() {
    assert_eq!(decode_text(&[0x80; 999], named("cp1252")).unwrap(), "€".repeat(999));
}

#[test]
fn a_byte_order_mark_outranks_the_label() {
    assert_eq!(decode_text("\u{FEFF}é".as_bytes(), named("cp1251")).unwrap(), "é");
}

#[test]
fn binary_data_is_not_text() {
    assert_eq!(decode_text(b"ab\0\0cd", None).unwrap_err().offset, 2);
}

#[test]
fn labels_are_taken_as_people_spell_them() {
    for (label, name) in [
        ("Shift JIS", "Shift_JIS"),
        ("cp932", "Shift_JIS"),
        ("1251", "windows-1251"),
        ("Mac-Roman", "macintosh"),
        ("latin-1", "windows-1252"),
        ("ISO_8859_5", "ISO-8859-5"),
        ("UTF16", "UTF-16LE"),
    ] {
        assert_eq!(named(label).unwrap().name(), name);
    }
    assert!("klingon".parse::<Encoding>().is_err());
}

#[test]
fn a_code_has_its_lead_byte_on_top() {
    assert_eq!(named("shift_jis").unwrap().code('日'), Some(0x93FA));
    assert_eq!(named("mac-roman").unwrap().code('é'), Some(0x8E));
    assert_eq!(named("mac-roman").unwrap().code('Ж'), None);
    assert_eq!(named("utf-16").unwrap().code('Ж'), Some(0x416));
}
