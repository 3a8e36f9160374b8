//! No verb writes over a file that the same run reads, however it comes to read it.

use std::fs;

use crate::sandbox::{Run, Sandbox};

/// Holds `menu.toml`, whose BMFont has the page `page`, and the dump `menu.gs`.
fn with_page(page: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let image = files::RgbaImage::from_pixel(8, 8, files::Rgba([255; 4]));
    files::write_png(sandbox.path(page), &image).unwrap();
    let font = format!(
        "info face=\"m\" size=8\ncommon lineHeight=8 base=8 scaleW=8 scaleH=8 pages=1\n\
         page id=0 file=\"{page}\"\nchars count=1\n\
         char id=65 x=0 y=0 width=8 height=8 xoffset=0 yoffset=0 xadvance=8 page=0 chnl=15\n"
    );
    fs::write(sandbox.path("menu.fnt"), font).unwrap();
    fs::write(sandbox.path("menu.toml"), "version = 1\ntext = 'A'\nfont = 'menu.fnt'").unwrap();
    sandbox.ok(&words("render A --backend soft -o drawn.png --dump drawn.gs"));
    sandbox
}

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[test]
fn a_golden_never_replaces_a_page_of_its_own_font_or_a_siblings() {
    let bless = "check . --bless --backend soft";
    with_page("menu.png").refuses(&words(bless), &["golden of menu", "page", "menu.fnt"]);

    let sandbox = with_page("other.png");
    fs::write(sandbox.path("other.toml"), "version = 1\ntext = 'B'").unwrap();
    sandbox.refuses(&words(bless), &["golden of other", "menu.fnt"]);
    sandbox.refuses(&words(&format!("{bless} --filter other")), &["golden of other", "menu.fnt"]);
    sandbox.ok(&words(&format!("{bless} --filter menu")));
}

#[cfg(unix)]
#[test]
fn a_golden_that_links_to_another_file_of_the_run_is_refused() {
    for target in ["menu.toml", "drawn.gs", "drawn.png"] {
        let sandbox = with_page("page.png");
        std::os::unix::fs::symlink(target, sandbox.path("menu.png")).unwrap();
        sandbox.refuses(&words("check . --bless --backend soft"), &["golden of menu"]);
    }
}

#[test]
fn every_output_flag_refuses_every_file_that_its_verb_reads() {
    let sandbox = with_page("page.png");
    fs::write(sandbox.path("known.txt"), "").unwrap();
    fs::write(sandbox.path("emulator.ini"), "").unwrap();
    let font = ["menu.fnt", "page.png"];
    let scene = ["menu.toml", "menu.fnt", "page.png"];
    let folder = ["menu.toml", "menu.fnt", "page.png", "drawn.gs", "drawn.png", "known.txt"];
    let reports = ["--json", "--junit"];
    let verbs: [(&str, &[&str], &[&str]); 9] = [
        ("render --scene menu.toml --backend soft", &["-o", "--dump"], &scene),
        ("render A --font menu.fnt --backend soft", &["-o", "--dump"], &font),
        ("replay drawn.gs", &["-o", "--vram"], &["drawn.gs"]),
        ("simulate drawn.gs", &["-o", "--vram"], &["drawn.gs"]),
        ("font sheet menu.fnt", &["-o"], &font),
        ("font convert menu.fnt", &["-o"], &["menu.fnt"]),
        ("check . --backend soft --expect-fail known.txt", &reports, &folder),
        ("check --actual .", &reports, &["drawn.png"]),
        ("check --emulator emulator.ini", &reports, &["emulator.ini"]),
    ];
    for (verb, flags, inputs) in verbs {
        for (flag, input) in flags.iter().flat_map(|flag| inputs.iter().map(move |at| (flag, at))) {
            sandbox.refuses(&words(&format!("{verb} {flag} {input}")), &[input, "overwrite"]);
        }
    }
}

#[test]
fn a_folder_of_outputs_is_refused_before_its_first_file() {
    for page in ["texture-0002-psmt4-8x8.png", "palette-0001.png"] {
        with_page(page).refuses(&words("textures menu.toml -o ."), &[page, "overwrite"]);
    }
    let sandbox = with_page("page.png");
    fs::hard_link(sandbox.path("drawn.gs"), sandbox.path("drawn_frame00003.png")).unwrap();
    sandbox.refuses(&words("replay drawn.gs --frames ."), &["frame00003", "overwrite"]);
    fs::write(sandbox.path("failures.txt"), "").unwrap();
    let check = "check --backend soft --expect-fail failures.txt --report .";
    sandbox.refuses(&words(check), &["failures.txt", "list of known failures"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_that_no_verb_lists_is_guarded_too() {
    let sandbox = Sandbox::new();
    fs::write(sandbox.path("text"), "A").unwrap();
    let mut command = sandbox.command(&words("render --text-file - --backend soft -o text"));
    let run = Run::of(command.stdin(fs::File::open(sandbox.path("text")).unwrap()));
    assert!(run.status == Some(2) && run.stderr.contains("overwrite"), "{run:#?}");
    assert_eq!(fs::read(sandbox.path("text")).unwrap(), b"A");
}
