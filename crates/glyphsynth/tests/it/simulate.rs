//! `simulate`, on built-in scenes and with mutants.

use harness::read_picture;
use harness::suite::Case;

use crate::sandbox::Sandbox;

#[test]
fn a_built_in_scene_is_right_until_a_fault_or_a_mutant_is_given() {
    let sandbox = Sandbox::new();
    let is_right = |name: &str, options: &[&str]| {
        sandbox.ok(&[&["simulate", name, "-o", "out.png"], options].concat());
        read_picture(sandbox.path("out.png")).unwrap() == *Case::named(name).unwrap().expected()
    };
    assert!(is_right("clut-csa-two", &[]));
    assert!(!is_right("clut-csa-two", &["--fault", "clut-offset"]));
    assert!(!is_right("clut-csa-two", &["--mutant", "tex0.csa:bit0=0"]));
    assert!(is_right("display-merge-alp", &[]));
    assert!(!is_right("display-merge-alp", &["--mutant", "PMODE.ALP:lost"]));
}

#[test]
fn an_unknown_mutant_is_refused_with_the_nearest_names() {
    let args = ["simulate", "clut-csa-two", "-o", "out.png", "--mutant", "TEX0.CSA:bit"];
    Sandbox::new().refuses(&args, &["TEX0.CSA:bit0=0"]);
}
