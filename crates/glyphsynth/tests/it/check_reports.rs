//! The web page, JUnit, JSON and Markdown.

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
fn the_page_stands_alone_and_opens_with_a_pair_of_pictures() {
    let sandbox = Sandbox::new();
    let emulator = stand_in("-o {png} --fault depth-range");
    sandbox.fails(&[
        "check",
        "--filter",
        "depth-beyond-z??",
        "--emulator",
        &emulator,
        "--report",
        "r",
    ]);
    let page = sandbox.text("r/index.html");
    let at = |text| page.find(text).unwrap();
    assert!(at("<h1>2 of") < at("<img") && at("<img") < at("<h3>depth-range"));
    assert_eq!(page.matches("src=\"").count(), 8);
    assert_eq!(page.matches("src=\"data:image/png;base64,").count(), 8);
    assert!(!page.contains("http") && page.contains("--filter depth-beyond-z16"));
}

/// No file can have such a name on Windows.
#[cfg(unix)]
#[test]
fn a_scene_named_script_stays_text() {
    const NAME: &str = "<script>'\"&[*] #\x1B[2J|`@me";
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("s")).unwrap();
    let scene = "version = 1\ntext = 'Hi'\ndescription = \"</p><script>]]>\\u0000\"\n";
    fs::write(sandbox.path(&format!("s/{NAME}.toml")), scene).unwrap();
    fs::write(sandbox.path("s/other.toml"), scene).unwrap();
    sandbox.ok(&["check", "s", "--bless", "--backend", "soft"]);

    let emulator = stand_in("-o {png} --fault nibble-order");
    let check = ["check", "s", "--emulator", &emulator];
    let run = sandbox.fails(
        &[&check[..], &["--report", "r", "--junit", "j", "--json", "k", "--markdown", "m"]]
            .concat(),
    );
    assert!(!run.stdout.contains('\x1B'));
    assert_eq!(sandbox.json("k")["scenes"][0]["name"], NAME);
    let (page, junit) = (sandbox.text("r/index.html"), sandbox.text("j"));
    assert_eq!((page.matches("<script>").count(), junit.matches("<script").count()), (1, 0));
    for text in [&page, &junit] {
        assert!(text.contains("&lt;script&gt;&#39;&quot;&amp;") && !text.contains(['\x1B', '\0']));
    }
    sandbox.ok(&[&check[..], &["--expect-fail", "r/failures.txt"]].concat());

    let markdown = sandbox.text("m");
    assert!(markdown.contains("&lt;script&gt;") && !markdown.contains("@me"), "{markdown}");
    let mut rows = markdown.lines().filter(|line| line.starts_with('|'));
    assert!(rows.all(|row| row.matches('|').count() == 6), "{markdown}");
}

#[test]
fn junit_keeps_to_its_schema_and_markdown_puts_what_changed_first() {
    let sandbox = Sandbox::new();
    fs::write(sandbox.path("known"), "depth-beyond-z16\ndepth-within-z16").unwrap();
    let emulator = stand_in("-o {png} --fault depth-range,clut-offset");
    let scenes = ["check", "depth-beyond-z16", "depth-within-z16", "clut-csa-two", "texture-ct32"];
    let options = ["--expect-fail", "known", "--junit", "j", "--markdown", "m", "--emulator"];
    sandbox.fails(&[&scenes[..], &options, &[&emulator]].concat());

    let junit = sandbox.text("j");
    assert!(junit.contains(r#"tests="4" failures="2""#) && junit.contains(r#"skipped="1""#));
    for tag in junit.split('<').filter_map(|rest| rest.split_once('>')?.0.split_once(' ')) {
        // From Jenkins's junit-10.xsd.
        let allowed = match tag.0 {
            "?xml" => "version encoding",
            "testsuites" => "name time tests failures errors",
            "testsuite" => "name time tests failures errors skipped",
            "testcase" => "name time classname",
            _ => "type message",
        };
        let mut names = tag.1.split('"').step_by(2).filter_map(|it| it.trim().strip_suffix('='));
        assert!(names.all(|name| allowed.split(' ').any(|it| it == name)), "{tag:?}");
    }

    let markdown = sandbox.text("m");
    let order =
        ["1 of 4 scenes failed", "`clut-csa-two`", "passes now", "Known failures", "depth-range**"];
    assert!(order.map(|text| markdown.find(text).expect(text)).is_sorted(), "{markdown}");
}
