//! A fault's rewrite changes nothing else about what is sent.

use gs::reg::{Address, Clamp, Context, Wrap};
use gs::{Buffer, Gs, Memory, Packet, Path, Profile, Rect};
use gs_dump::{Dump, Record};
use gs_random::{Flavour, Generator};
use gs_soft::Plain;

use crate::flaw::Flaw;
use crate::ops::Op;
use crate::traffic::Traffic;

/// Has everything taken apart and put together again.
struct Identity;

impl Flaw for Identity {
    fn ops(&self, ops: &[Op]) -> Option<Vec<Op>> {
        Some(crate::ops::each_upload(ops.to_vec(), |_, _| {}))
    }
}

fn assert_unchanged(dump: &Dump) {
    let traffic = Traffic::of_records(&dump.start.state, &dump.records);
    let [plain, rewritten] = [None, traffic.rewritten(&[Box::new(Identity) as _])].map(|ops| {
        let mut gs = Gs::new(Plain::new());
        let sent = traffic.send(ops.as_deref(), &mut gs, &dump.start.memory);
        (sent, gs.into_backend().into_memory())
    });
    assert!(plain == rewritten);
}

#[test]
fn random_packets_survive_from_a_saved_state_cut_up_and_on_two_paths() {
    for seed in 0..12 {
        let mut packets = Generator::new(Flavour::Wild, seed);
        let mut gs = Gs::new(Plain::new());
        packets.by_ref().take(2).for_each(|at| _ = gs.transfer(Path::Three, at.as_bytes()));
        let mut dump = Dump::default();
        dump.start.state.registers = gs.registers().clone();
        dump.start.memory = gs.into_backend().into_memory();
        for (packet, path) in packets.take(4).zip([Path::Two, Path::Three].into_iter().cycle()) {
            let parts = packet.as_bytes().chunks(16 * 7);
            dump.records.extend(parts.map(|part| Record::Transfer(path, part.to_vec())));
        }
        assert_unchanged(&dump);
    }
}

#[test]
fn an_upload_in_odd_doublewords_gains_no_padding() {
    let mut packet = Packet::new();
    packet.upload(Buffer::default(), Rect::new(0, 0, 8, 1), &[0xEE; 32]);
    packet.begin_upload(Buffer::default(), Rect::new(0, 0, 8, 1)).write(Address::HWREG, 0x1234);
    let mut dump = Dump::default();
    dump.records.push(Record::Transfer(Path::One, packet.as_bytes().to_vec()));
    assert_unchanged(&dump);
}

#[test]
fn a_fault_takes_hold_of_saved_registers() {
    let mut dump = Dump::default();
    let clamp = Clamp(0).with_wms(Wrap::RegionClamp).with_maxu(7);
    dump.start.state.registers.contexts[Context::Two as usize].clamp = clamp;
    let traffic = Traffic::of_records(&dump.start.state, &dump.records);
    let ops = traffic.rewritten(&["region-clamp".parse::<crate::Fault>().unwrap().flaw()]);
    assert!(ops.unwrap().contains(&Op::Write(Address::CLAMP_2, clamp.with_maxu(6).0)));
    assert!(crate::play(&[], Profile::Ideal, &dump).unwrap() == Memory::new());
}
