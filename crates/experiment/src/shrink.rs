//! From a failing program to the few steps that its failure needs.

use std::collections::HashSet;

use gs::reg::Tex0;
use program::script::{Script, Work};

use crate::{Inquiry, Specimen, View};

/// So many triangles have twelve vertices.
const FEW: usize = 4;
/// Damage to so many pixels is plain to see, and tells one fault from another.
pub(crate) const PLAIN: u32 = 12;

impl Inquiry<'_> {
    /// Cuts the specimen down, given that the emulator is right for its first `right` steps.
    /// Returns the number of the step at fault.
    pub fn shrink(&mut self, right: usize) -> usize {
        let whole = self.best.specimen.clone();
        let end = self.first_wrong_prefix(&whole, right);
        let Some(last) = end.checked_sub(1) else { return 0 };
        // One sliver of a triangle may show too little, so it comes with those before it.
        let near = start_of_draw(&whole.script, last).max(end.saturating_sub(FEW));
        let first = self.latest_start(&whole, near, end);
        let (from, loads) = self.from(&whole, first);
        if first < near && self.fails_in_its_own_target(&from, first, &loads) {
            self.fewest(
                &self.best.specimen.with_script((*whole.script).clone()),
                vec![first],
                loads,
            );
            return first;
        }
        let needed = if first < near { vec![first, last] } else { vec![last] };
        let between = (first..last).filter(|number| !needed.contains(number));
        let kept = self.fewest(&from, needed.clone(), loads.into_iter().chain(between).collect());
        kept.into_iter().max().unwrap_or(last)
    }

    /// Bisects for a number of steps after which the emulator is wrong, and before which it is not.
    fn first_wrong_prefix(&mut self, whole: &Specimen, mut right: usize) -> usize {
        let mut wrong = whole.script.steps().len();
        let enough = (self.shows(&self.best, self.bar) / 64).clamp(1, PLAIN);
        while right + 1 < wrong {
            let middle = right.midpoint(wrong);
            let Some(run) = self.run(&whole.keep(|step| step < middle)) else { break };
            if self.shows(&run, self.bar) >= enough {
                wrong = middle;
                self.adopt(run);
            } else {
                right = middle;
            }
        }
        wrong
    }

    /// The specimen with the model's memory at step `first`, and the palette loads in force there.
    fn from(&self, whole: &Specimen, first: usize) -> (Specimen, Vec<usize>) {
        if first == 0 {
            return (whole.clone(), Vec::new());
        }
        let memory = whole.keep(|step| step < first).memory_after(self.profile());
        (whole.with_memory(Some(memory)), live_loads(&whole.script, first))
    }

    /// The latest step from which the emulator must do the work itself to be wrong at `end`. The
    /// model does what comes before, so that step leaves something wrong: a texture, say, or a cache.
    fn latest_start(&mut self, whole: &Specimen, near: usize, end: usize) -> usize {
        let fails_from = |inquiry: &mut Self, first: usize| {
            inquiry.lab.runs_left() > 0 && {
                let (from, loads) = inquiry.from(whole, first);
                let wanted = |step| (first..end).contains(&step) || loads.contains(&step);
                inquiry.adopt_if_failing(&from.keep(wanted))
            }
        };
        let (mut wrong, mut right, mut reach) = (near, near + 1, 2);
        while wrong > 0 && !fails_from(self, wrong) {
            (right, wrong, reach) = (wrong, wrong.saturating_sub(reach), 8 * reach);
        }
        while wrong + 1 < right {
            let middle = wrong.midpoint(right);
            *if fails_from(self, middle) { &mut wrong } else { &mut right } = middle;
        }
        wrong
    }

    fn fails_in_its_own_target(&mut self, from: &Specimen, number: usize, loads: &[usize]) -> bool {
        let alone = from.keep(|step| step == number || loads.contains(&step));
        let mut view = None;
        alone.script.each_step(|step, settings| view = View::of_step(step, settings));
        view.is_some_and(|view| self.adopt_if_failing(&alone.with_view(view)))
    }

    /// Finds by bisection each of the `doubtful` steps that the failure needs, and returns all that
    /// are kept.
    fn fewest(
        &mut self,
        from: &Specimen,
        mut needed: Vec<usize>,
        mut doubtful: Vec<usize>,
    ) -> Vec<usize> {
        let fails = |inquiry: &mut Self, steps: [&[usize]; 2]| {
            let steps: HashSet<usize> = steps.concat().into_iter().collect();
            let enough = inquiry.shows(&inquiry.best, inquiry.bar).min(PLAIN);
            let run = inquiry.run(&from.keep(|step| steps.contains(&step)));
            let run =
                run.filter(|run| inquiry.fails(run) && inquiry.shows(run, inquiry.bar) >= enough);
            run.map(|run| inquiry.adopt(run)).is_some()
        };
        while !doubtful.is_empty() && self.lab.runs_left() > 0 && !fails(self, [&needed, &[]]) {
            // The shortest tail that is enough begins with a step that is needed.
            let (mut enough, mut too_late) = (0, doubtful.len());
            while enough + 1 < too_late {
                let middle = enough.midpoint(too_late);
                *if fails(self, [&needed, &doubtful[middle..]]) {
                    &mut enough
                } else {
                    &mut too_late
                } = middle;
            }
            needed.push(doubtful[enough]);
            doubtful.drain(..=enough);
        }
        // The last step may only have shown what an earlier one did, or have been one of several.
        let last = needed.iter().copied().max();
        let others: Vec<usize> =
            needed.iter().copied().filter(|&step| Some(step) != last).collect();
        let steps = from.script.steps();
        let writes = others.iter().any(|&step| steps[step].work != Work::Load);
        if writes && fails(self, [&others, &[]]) { others } else { needed }
    }
}

/// The first of the run of like primitives that ends with step `last`.
fn start_of_draw(script: &Script, last: usize) -> usize {
    let (mut start, mut number, mut before) = (0, 0, None);
    script.each_step(|step, settings| {
        let state = (step.work == Work::Primitive).then(|| (settings.frame(), settings.prim()));
        if number <= last && (state.is_none() || state != before) {
            start = number;
        }
        (before, number) = (state, number + 1);
    });
    start
}

/// The palette loads before step `first` that may still have entries in the CLUT buffer.
pub fn live_loads(script: &Script, first: usize) -> Vec<usize> {
    let (mut loads, mut number): (Vec<(usize, u8)>, usize) = (Vec::new(), 0);
    script.each_step(|step, settings| {
        if step.work == Work::Load && number < first {
            let tex0 = Tex0(settings.at(step.trigger));
            let fills = tex0.psm().bits() == 8 && tex0.clut_psm().bits() == 32;
            let slot = if tex0.psm().bits() == 8 { tex0.csa() | 0x80 } else { tex0.csa() };
            loads.retain(|&(_, other)| !fills && other != slot);
            loads.push((number, slot));
        }
        number += 1;
    });
    loads.into_iter().map(|(number, _)| number).collect()
}
