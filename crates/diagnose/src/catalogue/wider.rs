//! Whether a fault is only one symptom of a wider one.
//!
//! A copy to PSMT4HL that does nothing looks just like one whose DPSM is misread. They differ in
//! the scenes that upload in that format, and make no copy.

use faults::Fault;
use gs::Path;
use gs::gif::{Gif, Sink};
use gs::reg::{Address, Context, Field};

use super::bench::Bench;
use crate::evidence::SceneId;

/// So many of the other scenes with a value must fail for each that passes.
const ODDS: usize = 6;

/// Whether the scenes that `fault` has `drawn` all give one of its suspects a value, or a bit, with
/// which nearly every scene fails, even those that it does not touch.
pub(super) fn exists(bench: &Bench<'_>, fault: Fault, drawn: &[SceneId], open: &[SceneId]) -> bool {
    let evidence = bench.evidence;
    let (wrong, mut right): (Vec<SceneId>, Vec<SceneId>) =
        open.iter().partition(|&&at| !bench.is_near(at, 1));
    right.extend(evidence.passing());
    let wrong: Vec<SceneId> = wrong.into_iter().filter(|&at| !bench.touches(at, fault)).collect();
    if wrong.len() < 2 {
        return false;
    }
    fault.suspects().iter().filter_map(|name| Field::named(name)).any(|field| {
        let [drawn, wrong, right] = [drawn, &wrong, &right]
            .map(|scenes| scenes.iter().map(|&at| written(bench, at, field)).collect::<Vec<_>>());
        let masks = (0..field.width()).map(|bit| 1 << bit).chain([field.max()]);
        let mut marks =
            masks.flat_map(|mask| drawn[0].iter().map(move |value| (mask, value & mask)));
        marks.any(|(mask, bits)| {
            let marked = |scenes: &[Vec<u64>]| {
                scenes
                    .iter()
                    .filter(|values| values.iter().any(|value| value & mask == bits))
                    .count()
            };
            let (failing, passing) = (marked(&wrong), marked(&right));
            let others_pass = right.len() - passing > wrong.len() - failing;
            marked(&drawn) == drawn.len() && failing >= (ODDS * passing).max(2) && others_pass
        })
    })
}

/// The values that a scene writes to `field`.
fn written(bench: &Bench<'_>, scene: SceneId, field: Field) -> Vec<u64> {
    struct Values(Field, Vec<u64>);
    impl Sink for Values {
        fn write(&mut self, address: Address, value: u64) {
            if [Context::One, Context::Two]
                .map(|context| self.0.address(context))
                .contains(&address)
            {
                self.1.push(self.0.read(value));
            }
        }

        fn image(&mut self, _: &[u8]) {}
    }
    let mut values = Values(field, Vec::new());
    if let Some(program) = bench.evidence.outcome(scene).trial.program() {
        Gif::default().feed(Path::Three, program.packet.as_bytes(), &mut values);
    }
    values.1.sort_unstable();
    values.1.dedup();
    values.1
}
