//! Names, suspects and samples.

use std::collections::HashSet;

use gs::reg::{Address, Field};
use mutate::{Family, Mutant};

#[test]
fn every_name_is_its_own_and_safe_in_a_shell() {
    let mut names = HashSet::new();
    for name in Mutant::all().map(|mutant| mutant.to_string()) {
        assert!(name.chars().all(|c| c.is_ascii_alphanumeric() || "_.:=+-".contains(c)), "{name}");
        assert!(names.insert(name.to_lowercase()), "{name}");
    }
}

#[test]
fn a_name_parses_back_in_any_letter_case() {
    for mutant in Mutant::all().step_by(151) {
        assert_eq!(mutant.to_string().to_lowercase().parse(), Ok(mutant));
    }
    let error = "TEX0.CBP:bit".parse::<Mutant>().unwrap_err().to_string();
    assert!(error.contains("TEX0.CBP:bit0=0"), "{error}");
}

#[test]
fn every_suspect_is_a_field_a_register_or_a_feature_of_the_gif() {
    let features = "PACKED REGLIST IMAGE A+D PRE NLOOP NREG EOP ADC NOP Q PATH";
    for mutant in Mutant::all().filter(|mutant| mutant.family() != Family::Display) {
        assert!(!mutant.suspects().is_empty(), "{mutant}");
        for suspect in mutant.suspects() {
            let is_feature = |name| features.split(' ').any(|feature| feature == name);
            let is_known = suspect.strip_prefix("GIF.").is_some_and(is_feature)
                || Field::named(&suspect).is_some()
                || Address::named(&suspect).is_some();
            assert!(is_known, "{mutant}: {suspect}");
        }
    }
}

#[test]
fn a_sample_depends_on_its_seed_alone() {
    let sample = Mutant::sample(5, 50);
    assert_eq!(sample[..20], Mutant::sample(5, 20));
    assert_eq!(sample.iter().collect::<HashSet<_>>().len(), 50);
    assert!(Mutant::sample(6, 50).iter().filter(|mutant| sample.contains(mutant)).count() < 5);
}
