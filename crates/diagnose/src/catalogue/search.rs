//! The search for faults whose simulation draws the emulator's wrong pictures.

use faults::Fault;
use play::parallel;

use super::bench::Bench;
use super::proof::{Charge, all_but, exact_faults, unexplained};
use super::testimony::Testimony;
use crate::evidence::SceneId;

/// Besides its kind's probes, a fault is tried on this many failures before it is given up.
const SAMPLE: usize = 6;
/// Pairs are tried among this many faults that are refuted alone.
const PAIRED: usize = 8;

/// Adds the faults that account for most, until none accounts for more. Then strikes out one that
/// is not proved, if there is one, and looks again without it.
pub(super) fn search(bench: &Bench<'_>) -> Vec<Charge> {
    let (mut candidates, mut faults): (Vec<Fault>, _) = (exact_faults().collect(), Vec::new());
    while !bench.is_stopped() {
        let charges = match bring_all(bench, &faults) {
            Ok(charges) => charges,
            Err(needless) => {
                faults.retain(|&fault| fault != needless);
                continue;
            }
        };
        let mut open = unexplained(bench.evidence, &charges);
        let added = grow(bench, &faults, &candidates, &open);
        if !added.is_empty() {
            // No fault is taken up twice, so the search ends.
            candidates.retain(|fault| !added.contains(fault));
            faults.extend(added);
            continue;
        }
        // To draw as correct emulators do is no sign of a further fault.
        open.retain(|&scene| !bench.is_ideal(scene));
        let is_proved = |at: &&Charge| at.is_proved(bench, &all_but(&charges, at.fault), &open);
        match charges.iter().rfind(|charge| !is_proved(charge)) {
            Some(unproved) => faults.retain(|&fault| fault != unproved.fault),
            None => return charges,
        }
    }
    Vec::new()
}

/// A charge for each fault beside all the others, or one that they refute or make needless.
fn bring_all(bench: &Bench<'_>, faults: &[Fault]) -> Result<Vec<Charge>, Fault> {
    let bring = |&fault: &Fault| {
        let others: Vec<Fault> = faults.iter().copied().filter(|&other| other != fault).collect();
        Charge::bring(bench, &others, fault).filter(|charge| !charge.drawn.is_empty()).ok_or(fault)
    };
    faults.iter().map(bring).collect()
}

/// Further faults, each of which draws a scene in `open` that those before it do not.
fn grow(bench: &Bench<'_>, faults: &[Fault], candidates: &[Fault], open: &[SceneId]) -> Vec<Fault> {
    if open.is_empty() {
        return Vec::new();
    }
    let evidence = bench.evidence;
    let promising = parallel::map(candidates, evidence.jobs(), |&fault| {
        is_promising(bench, faults, fault, open).then_some(fault)
    });
    let (mut charges, mut refuted) = (Vec::new(), Vec::new());
    for fault in promising.into_iter().flatten() {
        match Charge::bring(bench, faults, fault) {
            Some(charge) => charges.push(charge),
            None => refuted.push(fault),
        }
    }
    charges.sort_by_cached_key(|charge| charge.rank(evidence));

    let (mut all, mut open) = (faults.to_vec(), open.to_vec());
    for Charge { fault, drawn, .. } in charges {
        let is_new = |drawn: &[SceneId]| drawn.iter().any(|scene| open.contains(scene));
        let again = is_new(&drawn).then(|| Charge::bring(bench, &all, fault)).flatten();
        if let Some(charge) = again.filter(|charge| is_new(&charge.drawn)) {
            open.retain(|scene| !charge.drawn.contains(scene));
            all.push(fault);
        }
    }
    match all.split_off(faults.len()) {
        added if added.is_empty() => pair(bench, faults, &refuted[..refuted.len().min(PAIRED)]),
        added => added,
    }
}

fn is_promising(bench: &Bench<'_>, faults: &[Fault], fault: Fault, open: &[SceneId]) -> bool {
    let mut probes = bench.probes(fault.kind());
    probes.retain(|&probe| bench.touches(probe, fault));
    let all = [faults, &[fault]].concat();
    let draws = |scene: SceneId| {
        bench.glance(scene).allows(bench, scene, &all)
            && bench.hear(scene, faults, fault).is_match()
    };
    let refutes = |&probe: &SceneId| bench.hear(probe, faults, fault) == Testimony::Refutes;
    probes.iter().any(|probe| open.contains(probe) && draws(*probe))
        || ((open.len() <= SAMPLE || !probes.iter().any(refutes))
            && bench.sample(open, fault, SAMPLE).into_iter().any(draws))
}

/// Two faults that are each refuted alone, because the other undoes it in some scene.
fn pair(bench: &Bench<'_>, faults: &[Fault], refuted: &[Fault]) -> Vec<Fault> {
    let pairs =
        refuted.iter().enumerate().flat_map(|(at, &a)| refuted[..at].iter().map(move |&b| [a, b]));
    let mut pairs = pairs.filter(|[a, b]| a.kind() != b.kind());
    let holds = |fault, other| Charge::bring(bench, &[faults, &[other]].concat(), fault).is_some();
    pairs.find(|&[a, b]| holds(a, b) && holds(b, a)).map_or(Vec::new(), Vec::from)
}
