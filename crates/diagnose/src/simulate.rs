//! What the model draws of a scene if it has faults.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex};

use faults::Fault;
use gs::{Memory, Picture, Profile};
use judge::compare;
use trial::{Source, Trial};

const UNPOISONED: &str = "nothing panics while it holds the lock";

/// A dump is not simulated.
pub(crate) fn simulate(trial: &Trial, faults: &[Fault], profile: Profile) -> Option<Picture> {
    // Getting 4 MiB from the system takes longer than drawing a scene.
    static SPARE: Mutex<Vec<Memory>> = Mutex::new(Vec::new());
    let program = trial.program()?;
    let mut memory = SPARE.lock().expect(UNPOISONED).pop().unwrap_or_default();
    memory.clone_from(trial.memory());
    let Ok(memory) = faults::run(faults, profile, memory, program.packet.as_bytes()) else {
        // A misread packet can ask for endless work. No picture is like that one.
        return Some(Picture::default());
    };
    let picture = program.picture(&memory);
    SPARE.lock().expect(UNPOISONED).push(memory);
    Some(picture)
}

/// Whether `fault` by itself takes the picture out of tolerance.
pub(crate) fn is_broken_by(trial: &Trial, fault: Fault) -> bool {
    static KNOWN: LazyLock<Mutex<HashMap<(&str, Fault), bool>>> = LazyLock::new(Mutex::default);
    let draw = |faults: &[Fault]| simulate(trial, faults, trial.profiles()[0]);
    let differs = |right: &Picture| {
        draw(&[fault]).is_some_and(|faulty| compare(right, &faulty, trial.tolerance).is_some())
    };
    let Source::BuiltIn(case) = trial.source else {
        return draw(&[]).is_some_and(|right| differs(&right));
    };
    let known = KNOWN.lock().expect(UNPOISONED).get(&(case.name(), fault)).copied();
    known.unwrap_or_else(|| {
        let broken = differs(case.expected());
        KNOWN.lock().expect(UNPOISONED).insert((case.name(), fault), broken);
        broken
    })
}
