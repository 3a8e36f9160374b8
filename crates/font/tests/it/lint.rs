//! Each rule of the libpfont format, broken by itself.

use font::{Font, Lint, Severity};

use crate::support::{Bytes, assert_refused, patched, reference, testdata};

/// The findings for `file`, which the lenient reader must accept.
#[track_caller]
fn assert_finds(file: &[u8], severity: Severity, field: &str, offset: usize) {
    Font::from_bytes(file).unwrap();
    let Lint { findings, errors, .. } = Lint::from_bytes(file).unwrap();
    let found =
        findings.iter().any(|it| (it.severity, it.field, it.offset) == (severity, field, offset));
    assert!(found, "no {field} at {offset:#x} in {findings:#?}");
    assert_eq!(errors > 0, severity == Severity::Error, "{findings:#?}");
}

/// `odd-t4.pf`, with the offsets of its block and of that block's tables.
fn font() -> (Vec<u8>, usize, [usize; 6]) {
    let file = reference("odd-t4.pf");
    let block = file.word(0x5C);
    let tables = std::array::from_fn(|table| block + file.word(block + 0x2C + 8 * table));
    (file, block, tables)
}

#[test]
fn the_reference_fonts_are_clean() {
    for name in [
        "t4.pf",
        "t8.pf",
        "ct16.pf",
        "ct24.pf",
        "ct32.pf",
        "odd-t4.pf",
        "fixed.pf",
        "blocks.packed",
    ] {
        assert_eq!(Lint::from_bytes(&reference(name)).unwrap().findings, [], "{name}");
    }
}

#[test]
fn each_broken_field_is_named_with_its_offset() {
    let (file, block, [pictures, ranges, map, metrics, ..]) = font();
    let faults = [
        ("size", 0x08, 4, 16),
        ("reserved word", 0x0C, 4, 1),
        ("font name", 0x10, 1, 0xFF),
        ("padding", 0x2F, 1, 1),
        ("maximum ascent", 0x50, 2, 14),
        ("maximum ascent", 0x50, 2, 16),
        ("maximum descent", 0x52, 2, 4),
        ("maximum width", 0x54, 2, 0),
        ("reserved field", 0x56, 2, 1),
        ("ID", block, 4, 1),
        ("version", block + 4, 4, 1),
        ("size", block + 8, 4, 0x100),
        ("size", block + 8, 4, 1 << 20),
        ("reserved word", block + 0x0C, 4, 1),
        ("flags", block + 0x10, 4, 0x18),
        ("maximum ascent", block + 0x20, 2, 3),
        ("maximum descent", block + 0x22, 2, -1),
        ("maximum width", block + 0x24, 2, 99),
        ("reserved field", block + 0x26, 2, 1),
        ("picture offset", block + 0x2C, 4, 0x58),
        ("picture offset", block + 0x2C, 4, 0x50),
        ("metrics count", block + 0x40, 4, 117),
        ("kerning count", block + 0x48, 4, 1),
        ("CLUT offset", block + 0x54, 4, (metrics + 16 - block) as i64),
        ("padding", block + 0x58, 1, 1),
        ("padding", pictures + 199, 1, 0x10),
        ("padding", pictures + 207, 1, 1),
        ("range's last code", ranges + 4, 4, 31),
        ("code map entry", map, 2, 0xFFFF),
        ("code map entry", map + 10, 2, 2),
        ("base point x", metrics, 2, -1),
        ("base point y", metrics + 2, 2, -1),
        ("left bearing", metrics + 4, 2, 1),
        ("right bearing", metrics + 6, 2, -1),
        ("ascent", metrics + 8, 2, -1),
        ("descent", metrics + 10, 2, 1),
        ("width", metrics + 12, 2, 0),
        ("kerning tag", metrics + 14, 2, 1),
    ];
    for (field, offset, size, value) in faults {
        assert_finds(&patched(&file, offset, size, value), Severity::Error, field, offset);
    }
}

#[test]
fn ranges_must_ascend_apart_and_stay_in_ucs_2() {
    let (file, _, [_, ranges, ..]) = font();
    let (second, span) = (ranges + 16, (file.word(ranges + 20) - file.word(ranges + 16)) as i64);
    for first in [1, 126, 0x10000] {
        let moved = patched(&patched(&file, second, 4, first), second + 4, 4, first + span);
        assert_finds(&moved, Severity::Error, "range's first code", second);
    }
}

#[test]
fn blocks_must_be_aligned_and_apart() {
    let (mut file, block, _) = font();
    file.splice(block..block, [0; 4]);
    file.set(8, 4, file.len() as i64);
    assert_finds(&patched(&file, 0x5C, 4, block as i64 + 4), Severity::Error, "block offset", 0x5C);

    let file = reference("blocks.pf");
    assert_finds(
        &patched(&file, 0x60, 4, file.word(0x5C) as i64),
        Severity::Error,
        "block offset",
        0x60,
    );
}

#[test]
fn a_name_must_end_in_nul() {
    let (mut file, ..) = font();
    file[0x30..0x50].fill(b'x');
    assert_finds(&file, Severity::Error, "comment", 0x30);
}

#[test]
fn the_header_maxima_follow_the_block_scale_rounded_either_way() {
    let (file, block, _) = font();
    let halved = patched(&file, block + 0x18, 4, 0.5_f32.to_bits().into());
    assert_finds(&halved, Severity::Error, "maximum ascent", 0x50);
    for ascent in [7, 8] {
        let file = patched(&patched(&halved, 0x50, 2, ascent), 0x52, 2, -2);
        assert_eq!(Lint::from_bytes(&file).unwrap().findings, []);
    }
}

#[test]
fn a_folded_fan_and_a_zero_hole_are_only_warnings() {
    let (file, _, [.., metrics, _, _]) = font();
    assert_finds(
        &patched(&file, metrics + 6, 2, 1),
        Severity::Warning,
        "right bearing",
        metrics + 6,
    );
    assert_finds(&reference("zero-holes.pf"), Severity::Warning, "code map entry", 0x9A12);
}

#[test]
fn what_is_no_readable_libpfont_file_is_an_error() {
    assert_refused(Lint::open(testdata("fonts/shadowed.pgf")), "shadowed.pgf: is in PGF format");
    assert_refused(Lint::from_bytes(&reference("bad/colour-mode-7.pf")), "colour mode at 0x70");
}
