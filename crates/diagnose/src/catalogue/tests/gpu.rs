//! The traits of GPU renderers, and what is allowed for them.

use gs::reg::{Alpha, BlendColour, BlendFactor};
use gs::setup::Primitive;
use gs::{DrawState, Rgba, Vertex};
use gs_soft::{Clut, Hardware, Plain, Stages};

use super::*;
use crate::catalogue::proof::exact_faults;
use crate::{Allowance, allowed};

/// What each failing scene needs of `allowances`, if they are enough.
fn needs(outcomes: &[Outcome], allowances: &[Allowance]) -> Vec<(String, Option<Vec<Allowance>>)> {
    let need =
        |at: &Outcome| Some((at.name().into(), allowed(&at.trial, at.difference()?, allowances)));
    outcomes.iter().filter_map(need).collect()
}

/// The outcomes but for those of scenes that correct emulators fail today.
fn beyond_ideal(step: usize, draw_it: impl FnMut(&'static Case) -> Picture) -> Vec<Outcome> {
    let mut outcomes = outcomes(step, draw_it);
    let is_ideal = |case: &'static Case| case.answers().contains(&draw(case, &[], Profile::Ideal));
    outcomes.retain(|outcome| is_ideal(Case::named(outcome.name()).unwrap()));
    outcomes
}

fn check_trait(outcomes: &[Outcome], allowance: Allowance) {
    let named = Named::of(outcomes);
    assert_eq!(named.names(), [allowance.name()]);
    assert_eq!(named.unexplained, [""; 0]);
    assert!(named.findings[0].explanation.ends_with("A player would hardly see it."));
    for (scene, needed) in needs(outcomes, &[allowance]).into_iter().step_by(3) {
        assert_eq!(needed, Some(vec![allowance]), "{scene}");
    }
}

fn check_simulated(step: usize, faults: impl Iterator<Item = Fault>) {
    for fault in faults {
        println!("{fault}");
        let outcomes = beyond_ideal(step, |case| draw(case, &[fault], Profile::Ideal));
        check_trait(&outcomes, Allowance::of(fault.kind()).unwrap());
    }
}

#[test]
fn each_trait_is_one_finding_and_is_allowed_by_its_name() {
    check_simulated(SAMPLED, ["rounding", "nudge", "float-z"].map(fault).into_iter());
}

#[test]
#[ignore = "slow"]
fn every_variant_of_every_trait_is_one_finding() {
    check_simulated(WHOLE, Allowance::ALL.iter().flat_map(|allowance| allowance.kind().faults()));
}

#[test]
fn a_picture_that_loses_a_level_on_its_way_out_is_low_in_colour() {
    let lower = |case: &'static Case| {
        let right = draw(case, &[], Profile::Ideal);
        Picture::from_fn(right.width(), right.height(), |x, y| {
            let [r, g, b, _] = right.pixel(x, y).to_array().map(|level| level.saturating_sub(1));
            Rgba::new(r, g, b, 255)
        })
    };
    let outcomes: Vec<_> = beyond_ideal(SAMPLED, lower).into_iter().step_by(5).collect();
    check_trait(&outcomes, Allowance::LowColour);
}

/// A GPU that owes nothing to the catalogue. It blends in eight bits, as Mesa's software driver
/// does, leaves the blends that a host cannot do to an exact shader, and snaps its nudge to 1/256.
struct Host;

impl Stages for Host {
    fn set_up(&self, state: &DrawState, vertices: &[Vertex]) -> Option<Primitive> {
        let mut primitive = Hardware.set_up(state, vertices)?;
        let texture = &mut primitive.texture;
        for plane in [&mut texture.u, &mut texture.v, &mut texture.q] {
            plane.at_origin += (plane.per_x + plane.per_y) / 256;
        }
        Some(primitive)
    }

    fn blend(&self, alpha: Alpha, source: Rgba, destination: Rgba) -> [i32; 3] {
        use BlendColour::{Destination, Source};
        let is_usual = (alpha.a(), alpha.b(), alpha.c(), alpha.d())
            == (Source, Destination, BlendFactor::Source, Destination);
        if !is_usual || source.a > 0x80 {
            return Hardware.blend(alpha, source, destination);
        }
        let factor = (i32::from(source.a) * 255 + 64) / 128;
        let [source, destination] = [source, destination].map(|at| at.to_array().map(i32::from));
        [0, 1, 2].map(|at| (source[at] * factor + destination[at] * (255 - factor) + 127) / 255)
    }

    fn depth(&self, psm: gs::Psm, z: u32) -> u32 {
        let unit = Hardware.depth(psm, z) as f32 / 2f32.powi(32);
        (f64::from(unit) * 2f64.powi(32)) as u32
    }
}

fn check_host(step: usize) {
    let mut spare = Some(gs::Memory::new());
    let outcomes = beyond_ideal(step, |case| {
        let mut memory = spare.take().unwrap();
        memory.clone_from(suite::unused_memory());
        let gs = case.program().play(Plain::resume(Host, memory, Clut::default()), Profile::Ideal);
        case.program().picture(spare.insert(gs.unwrap().into_backend().into_memory()))
    });
    let named = Named::of(&outcomes);
    let mut names = named.names();
    assert_eq!(names.pop(), Some("rounding"));
    names.sort();
    assert_eq!((names, &named.unexplained[..]), (vec!["float-z", "nudge"], &[][..]));
    for (scene, needed) in needs(&outcomes, Allowance::ALL) {
        assert!(needed.is_some_and(|needed| !needed.contains(&Allowance::LowColour)), "{scene}");
    }
}

fn check_all_at_once(step: usize) {
    let all = ["clut-readback", "float-z", "low-colour", "nudge", "rounding"];
    let named = Named::of(&beyond_ideal(step, |case| draw(case, &all.map(fault), Profile::Ideal)));
    let mut names = named.names();
    assert_eq!(names[0], "clut-readback");
    names.sort();
    assert_eq!((&names[..], &named.unexplained[..]), (&all[..], &[][..]));
}

#[test]
fn a_gpu_with_arithmetic_of_its_own_gets_its_traits_and_a_green_job() {
    check_host(SAMPLED);
}

#[test]
fn with_every_trait_at_once_the_palette_comes_first() {
    check_all_at_once(SAMPLED);
}

#[test]
#[ignore = "slow"]
fn gpus_are_diagnosed_on_the_whole_suite() {
    check_host(WHOLE);
    check_all_at_once(WHOLE);
}

#[test]
fn no_real_fault_is_allowed() {
    // The one kind that is itself a nudge.
    let real =
        exact_faults().filter(|&at| at == at.kind().typical() && at.kind().name() != "uv-boundary");
    for fault in real {
        let case = Case::named(fault.kind().scene()).unwrap();
        let (trial, picture) = (Trial::built_in(case), draw(case, &[fault], Profile::Console));
        let failure = judged(&trial, case, picture);
        let Some(Failure::Wrong(wrong)) = failure else { panic!("{fault} passes its probe") };
        assert_eq!(allowed(&trial, &wrong, Allowance::ALL), None, "{fault}");
    }
}

#[test]
fn one_allowance_does_not_pass_another_trait() {
    let outcomes = beyond_ideal(SAMPLED, |case| draw(case, &[fault("float-z")], Profile::Ideal));
    let others = needs(&outcomes, &[Allowance::Rounding, Allowance::LowColour, Allowance::Nudge]);
    assert!(!others.is_empty() && others.iter().all(|(_, needed)| needed.is_none()));
}

#[test]
fn allowances_are_read_by_name() {
    for &allowance in Allowance::ALL {
        assert_eq!(allowance.to_string().to_uppercase().parse(), Ok(allowance));
    }
    assert_eq!("low-color".parse(), Ok(Allowance::LowColour));
    assert!("half-texel".parse::<Allowance>().unwrap_err().to_string().contains("rounding"));
}
