//! `check --upscale` and `--crop`.

use gs::{Picture, Rgba};

use super::{folder, words};

#[test]
fn upscaled_frames_are_judged_without_goldens_and_their_flaws_named() {
    let sandbox = folder();
    let native = harness::read_picture(sandbox.path("yo.png")).unwrap();
    std::fs::create_dir(sandbox.path("3")).unwrap();
    let save = |shift: u32, border: u32| {
        let (width, height) = (3 * native.width(), 3 * native.height());
        let frame = Picture::from_fn(width + border, height, |x, y| match x.checked_sub(border) {
            Some(x) => native.pixel(x.saturating_sub(shift) / 3, y / 3),
            None => Rgba::new(200, 0, 0, 255),
        });
        harness::write_png(sandbox.path("3/yo.png"), &frame).unwrap();
    };
    let check = "check s/yo.gs --actual 3 --json j --report r --upscale";
    save(0, 0);
    sandbox.ok(&words(&format!("{check} 3")));
    sandbox.fails(&words(&format!("{check} 2")));
    assert_eq!(sandbox.json("j")["scenes"][0]["status"], "misframed");
    assert!(sandbox.text("j").contains("That is 3 times its native size"));
    #[cfg(unix)]
    sandbox.ok(&["check", "s/yo.gs", "--upscale", "3", "--emulator", "cp {scale}/yo.png {png}"]);

    save(3, 7);
    let crop = format!("--crop 7,0,{},{}", 3 * native.width(), 3 * native.height());
    sandbox.fails(&words(&format!("{check} 3 {crop}")));
    let (report, page) = (sandbox.json("j"), sandbox.text("r/index.html"));
    assert_eq!(report["diagnosis"][0]["name"], "shifted", "{report:#}");
    assert_eq!(report["scenes"][0]["flaws"][0]["side"], "right");
    assert!(
        page.contains("shifted: ideal, and actual")
            && page.contains(&format!("--upscale 3 {crop}"))
    );

    sandbox.refuses(&words("check --upscale 2"), &["--emulator"]);
    sandbox.refuses(&words(&format!("{check} 9")), &["--upscale"]);
}
