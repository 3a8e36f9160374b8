//! The first and random tiers.

use std::collections::BTreeSet;

use gs::gif::{Gif, Sink};
use gs::reg::Address;
use gs::{Gs, Path};
use gs_soft::Plain;
use scene::Tier;
use suite::Case;

fn ladder() -> impl Iterator<Item = &'static Case> {
    suite::all().iter().filter(|case| case.tier() == Tier::First)
}

#[derive(Default)]
struct Written(BTreeSet<Address>);

impl Sink for Written {
    fn write(&mut self, address: Address, _: u64) {
        self.0.insert(address);
    }

    fn image(&mut self, _: &[u8]) {}
}

#[test]
fn each_rung_but_the_last_brings_few_new_registers_and_says_what_to_do() {
    let mut known = Written::default();
    for case in ladder().filter(|case| case.name() != "first-hello") {
        let before = known.0.len();
        Gif::default().feed(Path::Three, case.program().packet.as_bytes(), &mut known);
        assert!(known.0.len() - before <= 5, "{}", case.name());
    }
    assert!(known.0.len() <= 20, "{:?}", known.0);
    assert!(
        suite::all().iter().all(|case| case.lesson().is_some() == (case.tier() == Tier::First))
    );
}

#[test]
fn the_ladder_can_be_climbed_on_one_gs() {
    let mut gs = Gs::new(Plain::new());
    for case in ladder() {
        gs.transfer(Path::Three, case.program().packet.as_bytes()).unwrap();
        assert!(
            case.program().picture(gs.memory().unwrap()) == *case.expected(),
            "{}",
            case.name()
        );
    }
    assert_eq!(gs.warnings(), []);
}

#[test]
fn a_random_scene_needs_nothing_from_before() {
    let mut gs = Gs::new(Plain::new());
    for case in suite::random(1, 25) {
        gs.transfer(Path::Three, case.program().packet.as_bytes()).unwrap();
        assert!(
            case.program().picture(gs.memory().unwrap()) == *case.expected(),
            "{}",
            case.name()
        );
    }
    assert_eq!(gs.warnings(), []);
}

#[test]
fn a_random_scene_is_settled_by_its_name() {
    let case = Case::named("random-7-2").unwrap();
    assert!(std::ptr::eq(case, suite::random(7, 3)[2]));
    assert!(case.program() != suite::random(7 + (1 << 32), 3)[2].program());
    assert_eq!(crc32fast::hash(case.program().packet.as_bytes()), 0x68AA_9525);
    assert!(
        ["random-7", "random-07-2", "random-7-x"].into_iter().all(|n| Case::named(n).is_none())
    );
}
