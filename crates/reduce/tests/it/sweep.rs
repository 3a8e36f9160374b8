//! Mutants on the game-shaped dumps.

use gs::Profile;
use gs_dump::Dump;
use mutate::Mutant;
use reduce::Options;

use crate::emulators::{mutated, right};

#[test]
#[ignore = "takes some seconds for each mutant"]
fn faults_that_show_in_a_game_are_reduced_and_located() {
    let number =
        |name, default| std::env::var(name).map_or(default, |text: String| text.parse().unwrap());
    let (seed, each) = (number("GLYPHSYNTH_SEED", 1), number("GLYPHSYNTH_MUTANTS", 5) as usize);
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/reference/game");
    let dumps =
        files::list(folder).unwrap().into_iter().filter(|it| gs_dump::name::stem(it).is_some());
    let (mut all, mut located) = (0, 0);
    for (path, seed) in dumps.zip(seed * 100..) {
        let mut dump = Dump::read(files::open(&path).unwrap()).unwrap();
        dump.records
            .truncate(dump.records.iter().position(|it| *it == gs_dump::Record::Vsync).unwrap());
        let picture = |memory| dump.start.privileged.picture(&memory).unwrap();
        let expected = picture(right(&dump, Profile::Ideal));
        let shows = |mutant: &Mutant| {
            let actual = mutate::play(&[*mutant], Profile::Ideal, &dump).map(picture);
            actual.is_ok_and(|actual| {
                judge::compare(&expected, &actual, judge::Tolerance::new(40, 100)).is_some()
            })
        };
        for mutant in Mutant::sample(seed, 1000).into_iter().filter(shows).take(each) {
            let reduction = mutated(&mutant.to_string()).reduce_well(&path, &Options::default());
            let suspects = reduction.culprit.unwrap().suspects;
            let is_located = suspects.iter().take(3).any(|it| mutant.suspects().contains(it));
            println!(
                "{is_located} {mutant} in {}: {suspects:?}, {} runs",
                path.display(),
                reduction.runs
            );
            (all, located) = (all + 1, located + u32::from(is_located));
        }
    }
    println!("{located} of {all} among the first three suspects");
    assert!(all > 0 && 10 * located >= 9 * all);
}
