//! Every feature together with every other, since emulators have a path for each combination.

use super::List;
use crate::chart::{Feature, Group, PARTNERS, PRINCIPALS, Swatch};

pub(super) fn add(list: &mut List) {
    for (n, first) in PRINCIPALS.iter().enumerate() {
        for second in PRINCIPALS[n..].iter().chain(PARTNERS) {
            add_pair(list, first, second);
        }
    }
}

fn swatches(first: &Group, second: &Group) -> Vec<Swatch> {
    let is_one_group = first.0 == second.0;
    let mut swatches: Vec<Swatch> = Vec::new();
    for (n, &one) in first.2.iter().enumerate() {
        let others = second.2.iter().skip(if is_one_group { n + 1 } else { 0 });
        let pairs = others.filter(|other| !other.excludes(one)).map(|&other| [one, other]);
        swatches.extend(pairs.map(|pair| Feature::combine(&pair)).filter(Swatch::is_settled));
    }
    swatches
}

fn add_pair(list: &mut List, first: &'static Group, second: &'static Group) {
    let (name, about) = match first.0 == second.0 {
        true => (format!("pair-{}", first.0), format!("Two at a time of {}.", first.1)),
        false => (
            format!("pair-{}-{}", first.0, second.0),
            format!("Each of {}, with each of {}.", first.1, second.1),
        ),
    };
    list.chart(name, about, || swatches(first, second));
}
