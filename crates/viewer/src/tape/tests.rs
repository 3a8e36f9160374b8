//! Any moment of a tape, reached in any order, is what playing from the start gives.

use gs::display::Privileged;
use gs::{Backend, Command, Draw, Memory, Profile};
use gs_random::{Flavour, Generator};
use gs_soft::Soft;
use harness::inspect::Subject;

use super::*;
use crate::lane::Job;

const MIB: usize = 1 << 20;

fn random_tape(flavour: Flavour, max_bytes: usize, checkpoint_budget: usize) -> Tape {
    let mut writer = gs_dump::Writer::new(Vec::new(), &Privileged::default()).unwrap();
    for (index, packet) in Generator::new(flavour, 7).take(300).enumerate() {
        writer.transfer(packet.as_bytes()).unwrap();
        // Some frames are empty.
        (0..[2, 0, 0, 0, 1, 0, 0][index % 7]).for_each(|_| writer.vsync().unwrap());
    }
    let folder = tempfile::tempdir().unwrap();
    files::write(folder.path().join("random.gs"), writer.finish().unwrap()).unwrap();
    let subject = Subject::open(folder.path().join("random.gs"), None).unwrap();
    let limits = Limits { max_bytes, checkpoint_budget, first_interval: 20_000 };
    Tape::record_within(&subject, Profile::Ideal, &Job::alone(), limits).unwrap().unwrap()
}

fn from_the_start(tape: &Tape, cursor: Cursor) -> (Memory, gs_soft::Clut) {
    let mut soft = Soft::new();
    for (index, event) in tape.events[..cursor.events].iter().enumerate() {
        match (event.draw(), cursor.primitive) {
            (Some(draw), Some(last)) if index + 1 == cursor.events => {
                let vertices = &draw.vertices[..(last + 1) * draw.state.shape().vertices()];
                soft.execute(&Command::Draw(Draw::new(draw.state, vertices)));
            }
            _ => soft.execute(&event.command()),
        }
    }
    (soft.memory().unwrap().clone(), soft.clut().clone())
}

#[test]
fn a_random_walk_always_finds_the_right_memory() {
    for flavour in Flavour::ALL {
        let tape = random_tape(flavour, usize::MAX, 8 * MIB);
        assert!(tape.checkpoints.before(tape.events.len()).events() > 0);
        assert!(tape.checkpoint_bytes() <= 8 * MIB);
        let (mut deck, mut cursor, mut dice) = (Deck::new(Soft::new()), tape.end(), 1usize);
        for _ in 0..40 {
            dice = dice.wrapping_mul(1_103_515_245).wrapping_add(12_345) % (1 << 31);
            let strides = [Stride::Primitive, Stride::Command, Stride::Draw, Stride::Frame];
            cursor = match (dice >> 8) % 7 {
                0 => tape.after((dice >> 12) % tape.events.len()),
                n => {
                    tape.step(cursor, strides[n.saturating_sub(3)], (dice >> 20).is_multiple_of(2))
                }
            };
            deck.seek(&tape, cursor, usize::MAX);
            let (memory, clut) = from_the_start(&tape, cursor);
            assert!(*deck.backend.memory().unwrap() == memory, "{flavour:?} {cursor:?}");
            assert!(*deck.backend.clut() == clut, "{flavour:?} {cursor:?}");
        }
    }
}

#[test]
fn each_stride_visits_everything_once_in_both_directions() {
    let tape = random_tape(Flavour::Wild, usize::MAX, usize::MAX);
    let primitives = tape.events.iter().filter_map(Event::draw).map(|d| d.primitives().len()).sum();
    for (stride, count) in [
        (Stride::Primitive, primitives),
        (Stride::Command, tape.events.len()),
        (Stride::Draw, tape.draws() as usize),
        (Stride::Frame, tape.frames.len()),
    ] {
        let walk = |from, forward| -> Vec<Cursor> {
            let next =
                |&at: &Cursor| Some(tape.step(at, stride, forward)).filter(|&next| next != at);
            std::iter::successors(Some(from), next).collect()
        };
        let there = walk(tape.after(0), true);
        assert_eq!(there.len(), count + 1, "{stride:?}");
        let back: Vec<_> = walk(there[count], false).into_iter().take(count).collect();
        assert!(back.iter().eq(there[1..].iter().rev()), "{stride:?}");
    }
}

#[test]
fn a_dump_past_the_limit_is_cut_with_a_warning() {
    let whole = random_tape(Flavour::Text, usize::MAX, usize::MAX);
    let cut = random_tape(Flavour::Text, 20_000, usize::MAX);
    assert!((1..whole.events.len() / 2).contains(&cut.events.len()));
    assert!(cut.warnings[0].contains("only the start"), "{:?}", cut.warnings);
    assert_eq!(cut.end().events, cut.events.len());
}
