//! Mutants: thousands of small faults of the GS, most of them generated from the table of fields.
//!
//! They stand for bugs that nobody has listed. The suite is measured by how many of them it
//! catches, and a diagnosis by whether it names their [`suspects`](Mutant::suspects).
//!
//! ```
//! use gs::{Memory, Packet, Profile};
//! use mutate::Mutant;
//!
//! let mutant: Mutant = "TEX0.CBP:bit13=0".parse()?;
//! assert_eq!(mutant.suspects()[0], "TEX0.CBP");
//! let memory = mutate::run(&[mutant], Profile::Ideal, Memory::new(), Packet::new().as_bytes())?;
//! # Ok::<(), gs::BackendError>(())
//! ```

mod catalogue;
mod machine;
mod mutant;
mod sweep;

use gs::display::Privileged;
use gs::{Memory, Path, Profile};
use gs_dump::{Dump, Record};

use machine::Machine;
pub use mutant::{Family, Mutant, UnknownMutant};
pub use sweep::Sweep;

/// Sends `packet` to an idle GS that holds `memory` and has `mutants`, and returns what memory
/// becomes.
pub fn run(
    mutants: &[Mutant],
    profile: Profile,
    memory: Memory,
    packet: &[u8],
) -> Result<Memory, gs::Error> {
    let mut machine = Machine::new(mutants, profile, Some(memory));
    machine.transfer(Path::Three, packet)?;
    Ok(machine.finish().memory.unwrap_or_default())
}

/// As [`run`], for a whole dump. The mutants also act on the registers that it has saved.
pub fn play(mutants: &[Mutant], profile: Profile, dump: &Dump) -> Result<Memory, gs::Error> {
    let mut machine = Machine::new(mutants, profile, Some(Memory::new()));
    machine.restore(&dump.start.state, &dump.start.memory);
    for record in &dump.records {
        if let Record::Transfer(path, data) = record {
            machine.transfer(*path, data)?;
        }
    }
    Ok(machine.finish().memory.unwrap_or_default())
}

/// The display registers, as a GS with `mutants` reads them.
pub fn display(mutants: &[Mutant], registers: Privileged) -> Privileged {
    mutants.iter().fold(registers, |registers, mutant| match mutant.change() {
        catalogue::Change::Display(field) => field.lose(registers),
        _ => registers,
    })
}
