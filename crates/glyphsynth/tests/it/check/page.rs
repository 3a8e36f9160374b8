//! The report's folder, and its page in a real browser.

use std::fs;

use super::browser::Browser;
use super::{folder, words};
use crate::check_emulator::stand_in;
use crate::sandbox::Sandbox;

#[test]
fn the_page_folds_filters_and_flips() {
    let sandbox = Sandbox::new();
    let emulator = stand_in("-o {png} --fault depth-range,nibble-order");
    fs::write(sandbox.path("known"), "depth-beyond-z*\nsize-tiny").unwrap();
    let options = "check --edition 1 --filter depth-beyond-z* --filter text-fan-t4-nearest \
                   --filter texture-t4 --filter size-tiny --expect-fail known --report r --emulator";
    sandbox.fails(&[&words(options)[..], &[&emulator]].concat());
    let Some(page) = Browser::open(&sandbox.path("r/index.html")) else { return };

    // It opens on the text, with what changed first and every finding folded.
    assert_eq!(page.visible("figcaption"), ["expected", "actual"]);
    assert_eq!(page.visible("#opening a"), ["text-fan-t4-nearest"]);
    assert_eq!(page.visible("h2")[0], "New failures");
    assert_eq!(page.visible("h2").last().unwrap(), "Known failures");
    assert_eq!(page.visible("h3"), ["nibble-order", "depth-range"]);
    assert!(page.visible(".scene b").is_empty() && page.visible("#legend").len() == 1);

    page.click("#known .finding > summary");
    assert_eq!(page.visible(".scene b"), ["depth-beyond-z16", "depth-beyond-z24"]);
    assert_eq!(page.visible(".scene figcaption"), ["expected", "actual", "difference"]);
    page.click("#fold");
    assert_eq!(page.visible(".scene figcaption").len(), 3 * page.visible(".scene").len());
    page.click("#fold");
    assert!(page.visible(".scene").is_empty());

    let first = || page.eval("document.querySelector('#opening img').src");
    let expected = first();
    page.click("#opening img");
    assert!(first() != expected && page.visible("figcaption") == ["actual", "expected"]);
    assert!(page.visible("#opening output")[0].contains("expected "));
    page.type_in("body", "f");
    assert_eq!(first(), expected);

    // An F in the filter is only a letter.
    page.type_in("#filter", "NIBBLE fan");
    assert_eq!(page.visible(".scene b"), ["text-fan-t4-nearest"]);
    assert!(page.visible("h3") == ["nibble-order"] && first() == expected);
    page.type_in("#filter", "fare");
    assert!(page.visible("h3").is_empty() && page.visible("#nothing").len() == 1);
    page.click("#opening a");
    assert!(page.visible(".scene[open] b").contains(&"text-fan-t4-nearest".into()));
}

#[test]
fn a_downloaded_dump_shows_the_failure() {
    let sandbox = Sandbox::new();
    let emulator = stand_in("-o {png} --fault depth-range");
    sandbox.fails(&["check", "depth-beyond-z16", "--emulator", &emulator, "--report", "r"]);
    let page = sandbox.text("r/index.html");
    let link = page.split("<a download href=\"").nth(1).unwrap().split('"').next().unwrap();
    let (mut attached, mut exported) = (Vec::new(), Vec::new());
    let mut dump = gs_dump::open(sandbox.path("r").join(link)).unwrap();
    std::io::copy(&mut dump, &mut attached).unwrap();
    harness::suite::Case::named("depth-beyond-z16").unwrap().write_dump(&mut exported).unwrap();
    assert!(link.ends_with(".gs.zst") && attached == exported);
}

#[test]
fn a_report_replaces_only_its_own_attachments_and_is_never_taken_for_scenes() {
    let sandbox = folder();
    sandbox.ok(&words("check s --bless --backend soft"));
    let [wrong, right] =
        [" --fault nibble-order", ""].map(|it| stand_in(&format!("-o {{png}}{it}")));
    let check = |emulator| ["check", "s", "--report", "s/r", "--emulator", emulator];
    let attached = || files::list(sandbox.path("s/r/attachments")).unwrap().len();
    sandbox.fails(&check(&wrong));
    assert!(attached() >= 2);
    fs::write(sandbox.path("s/r/attachments/mine.gs.zst"), "notes").unwrap();
    assert!(sandbox.ok(&check(&right)).stdout.contains("2 scenes passed"));
    assert_eq!(attached(), 1);

    fs::create_dir(sandbox.path("attachments")).unwrap();
    fs::write(sandbox.path("attachments/yo.gs.zst"), "mine").unwrap();
    sandbox.refuses(&words("check s --backend soft --report ."), &["attachments"]);
}

#[cfg(unix)]
#[test]
fn every_command_on_the_page_works_when_pasted_into_a_shell() {
    let emulator = stand_in("-o {png} --fault nibble-order");
    for (folder, name) in [("-a {1..2}", "it's {en,fr} $x !y"), ("~", "=[*] #\x1B\u{202E}\t-")] {
        let sandbox = Sandbox::new();
        fs::create_dir(sandbox.path(folder)).unwrap();
        let scene = b"version = 1\ntext = 'Hi'\ndescription = '\x95\x5C'";
        fs::write(sandbox.path(&format!("{folder}/{name}.toml")), scene).unwrap();
        let check = |more: &[&'static str]| {
            [&["check", "--encoding", "sjis"], more, &["--", folder]].concat()
        };
        sandbox.ok(&check(&["--bless", "--backend", "soft"]));
        let mut failing: Vec<&str> = check(&["--report", "r", "--emulator"]);
        failing.insert(6, &emulator);
        sandbox.fails(&failing);

        let page = sandbox.text("r/index.html");
        let commands: Vec<_> = page.split("<pre class=\"command\">").skip(1).collect();
        assert!(commands.len() >= 2);
        for command in commands {
            let mut command = command.split("</pre>").next().unwrap().to_owned();
            let entities = [
                ("lt", "<"),
                ("gt", ">"),
                ("quot", "\""),
                ("#39", "'"),
                ("#9", "\t"),
                ("amp", "&"),
            ];
            for (entity, text) in entities {
                command = command.replace(&format!("&{entity};"), text);
            }
            let mut shell = std::process::Command::new("bash");
            let run =
                crate::sandbox::Run::of(shell.args(["-c", &command]).current_dir(sandbox.path("")));
            let is_check = command.contains(" check ");
            assert_eq!(run.status, Some(is_check.into()), "{command}: {run:#?}");
            assert_eq!(run.stdout.contains("1 of 1 scene failed"), is_check, "{run:#?}");
        }
    }
}
