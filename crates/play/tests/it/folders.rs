use play::{Packets, Pictures, Purpose};

use super::*;

/// Which of `paths` is judged for the scene `name`, beside the scenes `page-2` and `sub/page`.
fn chosen(name: &str, paths: &[&str]) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    paths.iter().for_each(|path| save(folder.path().join(path), ""));
    let pieces = [piece(name, case("texture-t4"))];
    let pictures = Pictures::among(folder.path(), &pieces, &["page-2", "sub/page"]);
    let pictures = pictures.map_err(|error| error.to_string())?;
    let path = pictures.files().next().unwrap().strip_prefix(folder.path()).unwrap();
    Ok(path.to_str().unwrap().replace('\\', "/"))
}

#[test]
fn a_scenes_picture_is_found_under_any_usual_name() {
    for path in [
        "page.tga",
        "PAGE.PPM",
        "run1/snaps/page.png",
        "page_20240131120559.png",
        "page_2024-01-31_12-05-59.png",
        "page 2024-01-31 at 12.05.59 PM.png",
        "page-2024-01-31T120559Z.png",
        "2024-01-31_page.png",
        "Screenshot_001_page.bmp",
        "page (3).png",
        "page-3.png",
        "page0007.png",
        "page.elf.png",
        "out/page/frame0001.png",
    ] {
        assert_eq!(chosen("page", &[path]).as_deref(), Ok(path));
    }
    assert!(chosen("sub/page", &["run/sub/page_01.png"]).is_ok());
}

#[test]
fn another_scenes_picture_or_a_right_answer_is_never_taken() {
    for paths in [
        &["page-2.png"][..],
        &["page-2_0001.png"],
        &["page1.png"],
        &["pages.png"],
        &["my-page.png"],
        &["page_alpha.png"],
        &["page.console.png"],
        &["sub/page.png"],
        &["suite/expected/page.png", "suite/manifest.json"],
        &["report/attachments/page.png", "report/attachments/.glyphsynth-report"],
        &["scenes/page.png", "scenes/page.toml"],
    ] {
        assert!(chosen("page", paths).is_err_and(|error| error.contains("holds no")), "{paths:?}");
    }
}

#[test]
fn of_several_the_nearest_and_latest_is_judged() {
    for [best, other] in [
        ["page_2024-02-01_09-00-00.png", "page_2024-01-31_23-59-59.png"],
        ["page_10.png", "page_9.png"],
        ["page.png", "old/page.png"],
        ["snaps/page.bmp", "page.jpg"],
    ] {
        assert_eq!(chosen("page", &[best, other]).as_deref(), Ok(best));
    }
    let error = chosen("page", &["run1/page.png", "run2/page.png"]).unwrap_err();
    assert!(error.contains("run1") && error.contains("run2"), "{error}");
    assert!(chosen("page", &["page.jpg"]).unwrap_err().contains("lossy"));
}

#[test]
fn logs_are_read_from_a_folder_and_an_empty_one_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let pieces = ["texture-t4", "texture-t8", "raster-fan"].map(|name| piece(name, case(name)));
    for piece in &pieces[..2] {
        let elf = Packets::of(piece).unwrap().unwrap().to_elf(Purpose::Show).unwrap();
        save(folder.path().join(piece.name).join("emulog.txt"), serial(&elf));
    }
    let pictures = Pictures::list(folder.path(), &pieces).unwrap();
    assert_eq!(&play(&pictures, &pieces[1]).unwrap(), case("texture-t8").expected());
    assert!(play(&pictures, &pieces[2]).unwrap_err().reason.contains("did not come to"));

    save(folder.path().join("empty.log"), "booting\n");
    let error = Pictures::list(&folder.path().join("empty.log"), &pieces).unwrap_err();
    assert!(error.to_string().contains("never ran"), "{error}");
}
