//! Jobs that were set up for an earlier edition keep working.

use scene::Tier;
use suite::{Case, EDITION, all, cases};

#[test]
fn the_first_edition_keeps_its_names_order_tiers_and_pictures() {
    let released: Vec<&Case> = cases().iter().take_while(|case| case.edition() == 1).collect();
    assert_eq!(released.len(), all().iter().filter(|case| case.edition() == 1).count());
    let mut sum = crc32fast::Hasher::new();
    for case in &released {
        sum.update(case.name().as_bytes());
        sum.update(&[u8::from(case.tier() == Tier::Core)]);
        sum.update(case.expected().bytes());
    }
    assert_eq!((released.len(), sum.finalize()), (317, 0xC70D_7370));
    assert!(all().iter().all(|case| (1..=EDITION).contains(&case.edition())));
}

#[test]
fn cases_are_all_of_the_core_and_console_tiers_and_no_other() {
    let is_general = |case: &&Case| matches!(case.tier(), Tier::Core | Tier::Console);
    assert_eq!(cases().iter().filter(is_general).count(), cases().len());
    assert_eq!(all().iter().filter(is_general).count(), cases().len());
    assert!(cases().iter().filter(|case| case.tier() == Tier::Core).count() < 1000);
}

#[test]
fn a_case_can_cross_threads_and_panics() {
    fn is_plain<T: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe>(
        _: &T,
    ) {
    }
    is_plain(&cases()[0]);
}
