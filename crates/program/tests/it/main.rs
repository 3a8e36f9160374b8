//! Scripts, held against the model on random programs.

use gs::reg::Address;
use gs::{Gs, Memory, Packet, Path};
use gs_random::{Flavour, Generator};
use program::script::{Decoder, Rewrite, Script, Work};

fn packets() -> impl Iterator<Item = (u64, Packet)> {
    (0..24).map(|seed| {
        let mut whole = Packet::new();
        let parts = Generator::new(Flavour::ALL[seed as usize % 2], seed).take(4);
        parts.for_each(|part| _ = whole.append(&part));
        (seed, whole)
    })
}

fn drawn(packet: &Packet) -> Memory {
    let mut gs = Gs::new(gs_soft::Soft::new());
    gs.restore(&gs::State::default(), program::noise());
    gs.transfer(Path::Three, packet.as_bytes()).unwrap();
    gs.memory().unwrap().clone()
}

#[test]
fn a_script_that_is_not_edited_gives_back_its_packet() {
    for (seed, packet) in packets() {
        let script = Script::decode(packet.as_bytes());
        assert!(script.encode().as_bytes() == packet.as_bytes(), "seed {seed}");
        assert!(script.keep(|_| true).encode().as_bytes() == packet.as_bytes(), "seed {seed}");
    }
}

#[test]
fn a_packet_may_be_cut_anywhere() {
    for (seed, packet) in packets() {
        let mut decoder = Decoder::default();
        packet
            .as_bytes()
            .chunks(16 * (1 + seed as usize))
            .for_each(|part| decoder.feed(Path::Two, part));
        assert!(decoder.script.encode().as_bytes() == packet.as_bytes(), "seed {seed}");
    }
}

#[test]
fn no_rewrite_changes_what_is_drawn() {
    for (seed, packet) in packets() {
        let (mut script, right) = (Script::decode(packet.as_bytes()), drawn(&packet));
        assert!(drawn(&script.lean().encode()) == right, "seed {seed}, lean");
        for rewrite in Rewrite::ALL {
            let plainer = rewrite.apply(&script);
            if plainer != script {
                assert!(drawn(&plainer.encode()) == right, "seed {seed}, {rewrite:?}");
            }
            script = plainer;
        }
    }
}

#[test]
fn a_step_that_is_kept_alone_reads_the_registers_that_it_read_before() {
    let reads = |script: &Script| {
        let mut all = Vec::new();
        script.each_step(|step, settings| {
            all.push((step.work, settings.fields(step.work, step.trigger)));
        });
        all
    };
    for (seed, packet) in packets() {
        let script = Script::decode(packet.as_bytes());
        // XYZF also sets FOG, which a step that is dropped no longer does.
        let script = Rewrite::NoXyzf.apply(&script);
        for (number, before) in reads(&script).iter().enumerate().step_by(7) {
            let alone = script.keep(|step| step == number).lean();
            assert!(reads(&alone).contains(before), "seed {seed}, step {number}");
            assert!(before.0 == Work::Load || !alone.unset().contains(&Address::TRXDIR));
        }
    }
}
