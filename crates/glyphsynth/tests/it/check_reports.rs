//! The web page, JUnit and JSON.

use std::fs;

use serde_json::Value;

use crate::check_emulator::stand_in;
use crate::sandbox::Sandbox;

/// Whether `now` has all the fields of `stored`, with values of the same types.
fn keeps_fields(stored: &Value, now: &Value) -> bool {
    match (stored, now) {
        (Value::Object(old), Value::Object(new)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| keeps_fields(old, new)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.iter().zip(new).all(|(old, new)| keeps_fields(old, new))
        }
        _ => std::mem::discriminant(stored) == std::mem::discriminant(now),
    }
}

#[test]
fn json_keeps_every_field_of_version_1() {
    let sandbox = Sandbox::new();
    let emulator = stand_in("-o {png} --fault depth-range");
    sandbox.fails(&["check", "--filter", "depth-[bw]*6", "--emulator", &emulator, "--json", "r"]);
    sandbox.ok(&["export", ".", "--filter", "size-tiny"]);
    for (stored, now) in
        [(include_str!("report-v1.json"), "r"), (include_str!("manifest-v1.json"), "manifest.json")]
    {
        let (stored, now) = (serde_json::from_str(stored).unwrap(), sandbox.json(now));
        assert!(keeps_fields(&stored, &now) && now["version"] == 1, "{now:#}");
    }
}

#[test]
fn the_page_stands_alone_and_has_the_diagnosis_before_the_pictures() {
    let sandbox = Sandbox::new();
    let emulator = stand_in("-o {png} --fault depth-range");
    sandbox.fails(&["check", "--filter", "depth-*", "--emulator", &emulator, "--report", "r"]);
    let page = sandbox.text("r/index.html");
    let at = |text| page.find(text).unwrap();
    assert!(at("<h1>2 of") < at("<h3>depth-range") && at("<h3>depth-range") < at("<img"));
    assert_eq!(page.matches("src=\"").count(), 6);
    assert_eq!(page.matches("src=\"data:image/png;base64,").count(), 6);
    assert!(!page.contains("http") && page.contains("--filter depth-beyond-z16"));
}

/// No file can have such a name on Windows.
#[cfg(unix)]
#[test]
fn a_scene_named_script_stays_text_and_its_command_runs_it_again() {
    const NAME: &str = "<script>'\"&[*] #\x1B[2J";
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("s")).unwrap();
    let scene = "version = 1\ntext = 'Hi'\ndescription = \"</p><script>]]>\\u0000\"\n";
    fs::write(sandbox.path(&format!("s/{NAME}.toml")), scene).unwrap();
    fs::write(sandbox.path("s/other.toml"), scene).unwrap();
    sandbox.ok(&["check", "s", "--bless", "--backend", "soft"]);

    let emulator = stand_in("-o {png} --fault nibble-order");
    let check = ["check", "s", "--emulator", &emulator];
    let run =
        sandbox.fails(&[&check[..], &["--report", "r", "--junit", "j", "--json", "k"]].concat());
    assert!(!run.stdout.contains('\x1B'));
    assert_eq!(sandbox.json("k")["scenes"][0]["name"], NAME);
    let (page, junit) = (sandbox.text("r/index.html"), sandbox.text("j"));
    assert_eq!((page.matches("<script>").count(), junit.matches("<script").count()), (1, 0));
    for text in [&page, &junit] {
        assert!(text.contains("&lt;script&gt;&#39;&quot;&amp;") && !text.contains(['\x1B', '\0']));
    }
    sandbox.ok(&[&check[..], &["--expect-fail", "r/failures.txt"]].concat());

    let command = page.split("<pre class=\"command\">glyphsynth").nth(1).unwrap();
    let mut command = command.split("&#10;").next().unwrap().to_owned();
    for (entity, text) in [("lt", "<"), ("gt", ">"), ("quot", "\""), ("#39", "'"), ("amp", "&")] {
        command = command.replace(&format!("&{entity};"), text);
    }
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", &format!("\"$0\"{command}"), env!("CARGO_BIN_EXE_glyphsynth")]);
    let again = crate::sandbox::Run::of(shell.current_dir(sandbox.path("")));
    assert!(again.stdout.contains("1 of 1 scene failed"), "{again:#?}");
}
