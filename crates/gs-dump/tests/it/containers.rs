//! Dumps as people have them: compressed in any way, zipped, and under any name.

use std::io::{Read, Write};
use std::path::Path;

use gs_dump::{Packer, name};
use rawzip::CompressionMethod as Method;

use crate::format::{dump, refusal, xz, zstd};

/// Unpacking does not look past the first bytes, so these stand for a whole dump.
const DUMP: &[u8] = b"\xFF\xFF\xFF\xFF the first dump, the first dump, the first dump";
const OTHER: &[u8] = b"\xFF\xFF\xFF\xFF the second dump";

fn zip(method: Method, members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = rawzip::ZipArchiveWriter::new(Vec::new());
    for (name, data) in members {
        let (mut entry, config) =
            archive.new_file(*name).compression_method(method).start().unwrap();
        let mut summed = config.wrap(Vec::new());
        summed.write_all(data).unwrap();
        let (_, descriptor) = summed.finish().unwrap();
        let packed = match method {
            Method::DEFLATE => all(flate2::read::DeflateEncoder::new(*data, Default::default())),
            Method::XZ => xz(data),
            Method::ZSTD => zstd(data),
            _ => data.to_vec(),
        };
        entry.write_all(&packed).unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap()
}

fn gzip(data: &[u8]) -> Vec<u8> {
    all(flate2::read::GzEncoder::new(data, Default::default()))
}

fn all(mut input: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes).unwrap();
    bytes
}

/// What `path` gives, in a folder where `file` is `bug.zip`.
fn opened(file: &[u8], path: &str) -> Result<Vec<u8>, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("bug.zip"), file).unwrap();
    let path = folder.path().join(path);
    assert_eq!(gs_dump::file_of(&path), folder.path().join("bug.zip"));
    let mut bytes = Vec::new();
    let mut input = gs_dump::open(path).map_err(|error| error.to_string().replace('\\', "/"))?;
    input.read_to_end(&mut bytes).map_err(|error| error.to_string())?;
    Ok(bytes)
}

#[test]
fn a_zip_gives_its_one_dump_however_that_is_packed_or_named() {
    for method in [Method::STORE, Method::DEFLATE, Method::XZ, Method::ZSTD] {
        for (name, data) in [
            ("Some Game.gs", DUMP.to_vec()),
            ("snaps/GAME.GS.XZ", xz(DUMP)),
            ("ゲーム.gs.zst", zstd(DUMP)),
            ("game.gs.gz", gzip(DUMP)),
            ("renamed.bin", DUMP.to_vec()),
        ] {
            let twin = format!("__MACOSX/._{}", name.replace('/', ""));
            let file = zip(method, &[("a.png", b"\x89PNG"), (name, &data), (&twin, OTHER)]);
            assert!(gs_dump::looks_like_dump(&file[..12]));
            assert_eq!(opened(&file, "bug.zip").unwrap(), DUMP, "{method} {name}");
            assert_eq!(all(gs_dump::unpack(file.as_slice()).unwrap()), DUMP, "{method} {name}");
        }
    }
}

#[test]
fn several_dumps_are_named_and_a_longer_path_chooses() {
    let members = [("a/one.gs", DUMP), ("a/two.gs", OTHER), ("b/two.gs", DUMP), ("log.txt", b"")];
    let file = zip(Method::DEFLATE, &members);
    let message = opened(&file, "bug.zip").unwrap_err();
    assert!(message.contains("holds 3 dumps") && !message.contains("log.txt"), "{message}");
    for (name, data) in &members[..3] {
        let path = format!("bug.zip/{name}");
        assert!(message.contains(&path), "{message}");
        assert_eq!(opened(&file, &path).unwrap(), *data);
    }
    assert_eq!(opened(&file, "bug.zip/ONE.gs").unwrap(), DUMP);
    assert!(opened(&file, "bug.zip/two.gs").unwrap_err().ends_with("a/two.gs\n  b/two.gs"));
    assert!(opened(&file, "bug.zip/three.gs").unwrap_err().contains("no such file; it holds:"));
    assert!(opened(DUMP, "bug.zip/one.gs").unwrap_err().contains("is no folder or zip"));
}

#[test]
fn a_name_in_a_code_page_or_with_controls_can_be_shown_and_typed_back() {
    let mut file = zip(Method::STORE, &[("~~.gs", DUMP), ("b.gs", OTHER)]);
    let name = file.windows(5).rposition(|it| it == b"~~.gs").unwrap();
    file[name..][..2].copy_from_slice(b"\x83\x1B");
    assert!(opened(&file, "bug.zip").unwrap_err().contains("bug.zip/%83%1B.gs"));
    assert_eq!(opened(&file, "bug.zip/%83%1B.gs").unwrap(), DUMP);
}

#[test]
fn an_archive_that_cannot_be_read_says_why() {
    let good = zip(Method::STORE, &[("a.gs", DUMP)]);
    let changed = |pattern: &[u8], offset: usize| {
        let mut file = good.clone();
        let at = file.windows(pattern.len()).position(|it| it == pattern).unwrap();
        file[at + offset] ^= 1;
        file
    };
    for (file, words) in [
        (zip(Method::STORE, &[]), "holds no GS dump; it is empty"),
        (zip(Method::STORE, &[("inner.zip", &good)]), "no GS dump; it holds:\n  inner.zip"),
        (zip(Method::BZIP2, &[("a.gs", DUMP)]), "unzip it first"),
        (changed(b"PK\x01\x02", 8), "a.gs is locked with a password"),
        (changed(b"first", 0), "zip compression is damaged"),
        (good[..good.len() - 30].to_vec(), "zip is cut short or damaged"),
        (b"7z\xBC\xAF\x27\x1C\0\x04".to_vec(), "a 7z archive"),
        (b"Rar!\x1A\x07\x01\0".to_vec(), "a RAR archive"),
    ] {
        let message = opened(&file, "bug.zip").unwrap_err();
        assert!(message.contains(words), "{message}");
    }
}

/// An xz file whose block declares a dictionary of `2^(12 + code / 2)` bytes, or half as much more.
fn xz_with_window(code: u8) -> Vec<u8> {
    let mut file = xz(DUMP);
    let length = usize::from(file[12]) * 4;
    let header = &mut file[12..][..length + 4];
    let filter = header.windows(2).position(|it| it == [0x21, 1]).unwrap();
    header[filter + 2] = code;
    let mut crc = flate2::Crc::new();
    crc.update(&header[..length]);
    header[length..].copy_from_slice(&crc.sum().to_le_bytes());
    file
}

fn zstd_with_window(log: u8) -> Vec<u8> {
    let last_raw_block = ((DUMP.len() as u32) << 3 | 1).to_le_bytes();
    [&[0x28, 0xB5, 0x2F, 0xFD, 0, (log - 10) << 3], &last_raw_block[..3], DUMP].concat()
}

#[test]
fn any_window_that_the_usual_tools_make_is_read() {
    for file in [xz_with_window(30), xz_with_window(37), zstd_with_window(27), zstd_with_window(31)]
    {
        assert_eq!(all(gs_dump::unpack(file.as_slice()).unwrap()), DUMP);
    }
    for file in [xz_with_window(39), zstd_with_window(32)] {
        assert!(refusal(&file).contains("window is past the limit of 2 GiB"));
    }
}

#[test]
fn a_games_crc_is_not_taken_for_compression() {
    let old_header = [0x0008_8B1F_u32, 4_194_752, 8].map(u32::to_le_bytes).concat();
    assert_eq!(all(gs_dump::unpack(old_header.as_slice()).unwrap()), old_header);
}

#[test]
fn what_is_packed_reads_back_and_is_small() {
    let file = [dump(1), dump(2), dump(1)].concat();
    let pack = |name: &str| {
        let mut packer = Packer::for_name(Vec::new(), Path::new(name))?;
        packer.write_all(&file).unwrap();
        Ok::<_, files::Error>(packer.finish().unwrap())
    };
    let packed = pack("a.gs.ZST").unwrap();
    assert!(packed.len() < 100_000 && all(gs_dump::unpack(packed.as_slice()).unwrap()) == file);
    assert!(pack("a.gs").unwrap() == file);
    assert!(pack("a.gs.xz").unwrap_err().to_string().contains(".gs or .gs.zst"));
}

#[test]
fn names_lose_only_the_extensions_of_dumps() {
    for (path, stem, title) in [
        ("in/v1.2.GS", Some("v1.2"), "v1.2"),
        ("a.gs.zst.zip", Some("a"), "a"),
        ("bug.zip/a.gs.xz", Some("a"), "a"),
        ("bug.zip", None, "bug"),
        ("a.vram.zst", None, "a.vram"),
        ("a.bin", None, "a.bin"),
    ] {
        let path = Path::new(path);
        assert_eq!(
            (name::stem(path), name::title(path)),
            (stem.map(AsRef::as_ref), title.as_ref())
        );
        assert_eq!(name::has_dump_extension(path), title != "a.bin");
    }
}
