//! Every scene in `testdata/scenes`, and every row of the libpfont reference's `renders.tsv`, as a
//! named test on each backend. Pictures are compared exactly.

use std::path::{Path, PathBuf};

use gs::Picture;
use gs_text::Style;
use harness::scene::{Fonts, Scene, TextRun, value};
use harness::{BackendChoice, Engine, Golden, Tolerance};
use libtest_mimic::{Arguments, Failed, Trial};

fn testdata(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap().join("testdata").join(path)
}

fn draw(scene: &Scene, backend: BackendChoice) -> Result<Picture, Failed> {
    let program = scene.build(&mut Fonts::new())?;
    Ok(program.run(Engine::new(backend)?, scene.profile)?)
}

/// On a mismatch, leaves the picture and a diff, and ends with `advice`.
fn judge(test: &str, expected: &Path, actual: &Picture, advice: &str) -> Result<(), Failed> {
    let golden = harness::read_picture(expected);
    let verdict = match &golden {
        Ok(golden) => harness::compare(golden, actual, Tolerance::EXACT).map(|m| m.to_string()),
        Err(error) => Some(error.to_string()),
    };
    let Some(verdict) = verdict else { return Ok(()) };

    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("goldens");
    files::create_dir(&folder)?;
    let mut message = format!("{verdict}\nexpected: {}\n", expected.display());
    let diff = golden.ok().map(|golden| harness::diff_picture(&golden, actual));
    for (kind, picture) in [("actual", Some(actual)), ("diff", diff.as_ref())] {
        let Some(picture) = picture else { continue };
        let path = folder.join(format!("{}.{kind}.png", test.replace("::", "-").replace('/', "-")));
        harness::write_png(&path, picture)?;
        message += &format!("{:9} {}\n", format!("{kind}:"), path.display());
    }
    Err((message + advice).into())
}

fn scene_trials(backend: BackendChoice) -> impl Iterator<Item = Trial> {
    let folder = testdata("scenes");
    let scenes = Scene::files_in(&folder).unwrap();
    assert!(scenes.len() >= 40, "only {} scenes in {}", scenes.len(), folder.display());
    scenes.into_iter().map(move |(path, golden)| {
        let name = path.strip_prefix(&folder).unwrap().with_extension("");
        let name = name.to_string_lossy().replace('\\', "/");
        let test = format!("{backend}::scenes/{name}");
        let advice = match backend {
            BackendChoice::Soft => format!("If it is right, accept it: cargo xtask bless {name}"),
            _ => format!("If soft fails too and is right, accept it: cargo xtask bless {name}"),
        };
        Trial::test(test.clone(), move || {
            judge(&test, golden.path(), &draw(&Scene::open(path, None)?, backend)?, &advice)
        })
    })
}

/// The scene of one row of `renders.tsv`.
fn reference_scene(row: &[&str], style: Style) -> Scene {
    let [_, font, canvas, at, background, tint, text] = *row else { panic!("bad row {row:?}") };
    let mut run = TextRun::new(text);
    run.font = Some(testdata("reference/pfont").join(font));
    run.at = Some(value::point(at).unwrap());
    run.options.style = style;
    run.options.tint = value::colour(tint).unwrap();
    let mut scene = Scene::text(run);
    scene.canvas = Some(value::size(canvas).unwrap());
    scene.background = value::colour(background).unwrap();
    scene
}

fn reference_trials(backend: BackendChoice) -> Vec<Trial> {
    const ADVICE: &str = "This picture was worked out without our model. It is never blessed.";
    let table =
        files::read_text(testdata("reference/pfont/renders.tsv"), files::MIB, None).unwrap();
    let mut trials = Vec::new();
    for row in table.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()) {
        for style in ["libpfont", "sprite"] {
            let scene = reference_scene(&row, value::style(style).unwrap());
            let expected = testdata(&format!("reference/pfont/{}.png", row[0]));
            let test = format!("{backend}::renders/{}/{style}", row[0]);
            trials.push(Trial::test(test.clone(), move || {
                judge(&test, &expected, &draw(&scene, backend)?, ADVICE)
            }));
        }
    }
    assert_eq!(trials.len(), 2 * 13);
    trials
}

fn no_golden_is_an_orphan() -> Result<(), Failed> {
    match &Golden::orphans(testdata("scenes"))?[..] {
        [] => Ok(()),
        orphans => Err(format!("these have no scene; delete them: {orphans:?}").into()),
    }
}

/// Every scene, saved somewhere else and opened again, sends the same packet.
fn every_scene_survives_saving() -> Result<(), Failed> {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let (copy, fonts) = (folder.path().join("copy.toml"), &mut Fonts::new());
    for (path, _) in Scene::files_in(testdata("scenes"))? {
        let scene = Scene::open(&path, None)?;
        assert!(!scene.description.is_empty(), "{} has no description", path.display());
        scene.save(&copy)?;
        let packets = (scene.build(fonts)?.packet, Scene::open(&copy, None)?.build(fonts)?.packet);
        assert!(packets.0 == packets.1, "{} changed", path.display());
    }
    Ok(())
}

/// Every scene's dump displays the scene's picture, and sets all that it needs: it also does so
/// when played a second time, over the registers and memory that the first left.
fn every_dump_replays_to_its_golden() -> Result<(), Failed> {
    for (path, golden) in Scene::files_in(testdata("scenes"))? {
        let scene = Scene::open(&path, None)?;
        let program = scene.build(&mut Fonts::new())?;
        let mut bytes = Vec::new();
        program.write_dump(&mut bytes)?;
        let dump = gs_dump::Dump::read(&bytes[..])?;
        let mut player = dump.play(gs_soft::Soft::new(), scene.profile)?;
        for _ in 0..2 {
            let shown = program.display().picture(player.gs().memory()?).ok_or("no display")?;
            assert_eq!(golden.check(&shown, Tolerance::EXACT)?, None, "{}", path.display());
            player.gs().transfer(gs::Path::Three, program.packet.as_bytes())?;
        }
    }
    Ok(())
}

fn the_eviction_scenes_evict() -> Result<(), Failed> {
    for (path, _) in Scene::files_in(testdata("scenes/eviction"))? {
        let program = Scene::open(&path, None)?.build(&mut Fonts::new())?;
        assert!(program.cache.evictions > 0, "{}", path.display());
    }
    Ok(())
}

/// The README's picture is still what its scene draws, and every scene in the manual draws.
fn the_docs_are_current() -> Result<(), Failed> {
    let picture = testdata("../docs/images/hello.toml");
    let drawn = draw(&Scene::open(&picture, None)?, BackendChoice::Soft)?;
    let advice = "If it is right, run the command in the scene's first line.";
    judge("readme", Golden::beside(picture).path(), &drawn, advice)?;

    let manual = files::read_text(testdata("../docs/scenes.md"), files::MIB, None)?;
    let examples: Vec<_> =
        manual.split("```").filter_map(|part| part.strip_prefix("toml")).collect();
    assert!(!examples.is_empty());
    examples
        .iter()
        .try_for_each(|toml| draw(&Scene::parse(toml, "")?, BackendChoice::Soft).map(drop))
}

fn main() {
    let mut trials = vec![
        Trial::test("no_golden_is_an_orphan", no_golden_is_an_orphan),
        Trial::test("the_eviction_scenes_evict", the_eviction_scenes_evict),
        Trial::test("the_docs_are_current", the_docs_are_current),
        Trial::test("every_scene_survives_saving", every_scene_survives_saving),
        Trial::test("every_dump_replays_to_its_golden", every_dump_replays_to_its_golden),
    ];
    for backend in [BackendChoice::Soft, BackendChoice::Wgpu] {
        // In CI nothing is skipped: the tests run, and fail with the reason.
        let skip = Engine::new(backend).err().filter(|_| std::env::var_os("CI").is_none());
        if let Some(why) = &skip {
            eprintln!("SKIPPING the goldens on {backend}: {why}");
        }
        let named = scene_trials(backend).chain(reference_trials(backend));
        trials.extend(named.map(|trial| trial.with_ignored_flag(skip.is_some())));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
