//! The mutated GS is the real one, but for its mutants.

use gs::reg::{Frame, Prim, Rgbaq, Scissor, Xyz};
use gs::{BufferWidth, Gs, Memory, Packet, Path, Profile, Rect};
use gs_dump::{Dump, Record};
use gs_random::{Flavour, Generator};
use gs_soft::Plain;
use mutate::Mutant;

fn wild(seed: u64) -> Vec<u8> {
    Generator::new(Flavour::Wild, seed).take(6).flat_map(|at| at.as_bytes().to_vec()).collect()
}

#[test]
fn without_a_mutant_it_is_the_plain_path_however_packets_are_cut() {
    for seed in 0..12 {
        let packet = wild(seed);
        let mut gs = Gs::new(Plain::new());
        gs.transfer(Path::Three, &packet).unwrap();
        let mut dump = Dump::default();
        dump.records.extend(packet.chunks(48).map(|cut| Record::Transfer(Path::Two, cut.into())));
        let memory = mutate::play(&[], Profile::Ideal, &dump).unwrap();
        assert!(memory == *gs.memory().unwrap(), "seed {seed}");
    }
}

#[test]
fn stages_that_commute_give_the_plain_paths_memory() {
    let mutant = "ORDER:fba-before-clamp".parse().unwrap();
    for seed in 0..12 {
        let run = |mutants| mutate::run(mutants, Profile::Ideal, Memory::new(), &wild(seed));
        assert!(run(&[mutant]).unwrap() == run(&[]).unwrap(), "seed {seed}");
    }
}

#[test]
fn a_mutant_acts_on_the_registers_that_a_dump_has_saved() {
    let (mut dump, mut packet) = (Dump::default(), Packet::new());
    let saved = &mut dump.start.state.registers;
    (saved.prim, saved.rgbaq) = (Prim(6), Rgbaq(0xFF));
    saved.contexts[0].frame = Frame(0).with_fbw(BufferWidth(1));
    saved.contexts[0].scissor = Scissor::around(Rect::new(0, 0, 8, 8));
    packet.set(Xyz::at(0, 0)).set(Xyz::at(16, 16));
    dump.records.push(Record::Transfer(Path::Three, packet.as_bytes().into()));
    let pixel =
        |mutants: &[Mutant]| mutate::play(mutants, Profile::Ideal, &dump).unwrap().words()[0];
    assert_eq!(pixel(&[]), 0xFF);
    assert_eq!(pixel(&["RGBAQ.R:bit7=0".parse().unwrap()]), 0x7F);
}

#[test]
fn no_packet_makes_a_mutant_panic() {
    let mut memory = Memory::new();
    for (seed, mutants) in (0..).zip(Mutant::sample(2, 600).chunks(15)) {
        match mutate::run(mutants, Profile::Console, memory, &wild(seed)) {
            Ok(after) => memory = after,
            Err(error) => {
                assert_eq!(error, gs::Error::TooMuchWork);
                memory = Memory::new();
            }
        }
    }
}
