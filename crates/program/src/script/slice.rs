//! Cutting a script down to some of its steps, and to the writes that those need.

use gs::reg::{Address, Cld, PrimKind, Tex0, Tex1};

use super::op::{Op, Script, Write};
use super::settings::{Settings, Work};

/// A set of registers, a bit for each address. PRIM stands for the kind of primitive, and PRMODE
/// for the attributes, whichever register writes them.
type Set = u128;

/// Unassigned addresses, which here stand for a PRMODE that is ignored and for an empty tag.
const IGNORED_PRMODE: Address = Address(0x7E);
const EMPTY_TAG: Address = Address(0x7F);

const fn set(address: Address) -> Set {
    1 << address.0
}

/// The part that an op plays.
#[derive(Clone, Copy)]
enum Part {
    /// It gives these registers a value, and then needs those.
    Setting { gives: Set, needs: Set },
    /// It is, or belongs to, a step that needs these registers.
    Action { gives: Set, needs: Set },
    /// It stays or goes with its neighbours.
    Marker,
}

impl Script {
    /// The steps whose numbers `wanted` accepts, as a script that stands alone. Between two steps
    /// that were neighbours nothing changes. Elsewhere only each register's last write stays.
    #[must_use]
    pub fn keep(&self, wanted: impl Fn(usize) -> bool) -> Self {
        let (script, in_gap) = self.without_steps(wanted);
        script.pruned(|_, _, _| Set::MAX, |op| in_gap[op], 0).0
    }

    /// As [`keep`](Self::keep), and it leaves the registers as the whole script does.
    #[must_use]
    pub fn keep_for_later(&self, wanted: impl Fn(usize) -> bool) -> Self {
        self.without_steps(wanted).0.pruned(|_, _, _| Set::MAX, |_| true, Set::MAX).0
    }

    /// The same steps, with no write that they do not read.
    #[must_use]
    pub fn lean(&self) -> Self {
        self.pruned(read_by, |_| true, 0).0
    }

    /// As [`lean`](Self::lean), for the writes to these registers alone.
    #[must_use]
    pub fn lean_in(&self, registers: &[Address]) -> Self {
        let is_chosen = |at: usize| matches!(&self.ops[at], Op::Write(it) if registers.contains(&it.register()));
        self.pruned(read_by, is_chosen, 0).0
    }

    /// The registers that a step reads before anything has written them.
    pub fn unset(&self) -> Vec<Address> {
        let (_, unset) = self.pruned(read_by, |_| false, 0);
        let is_whole =
            |address: &Address| address.whole() == *address && !address.fields().is_empty();
        Address::ALL.iter().copied().filter(|&at| unset & set(at) != 0).filter(is_whole).collect()
    }

    /// The script without the other steps, and for each op whether one of those lay beside it.
    fn without_steps(&self, wanted: impl Fn(usize) -> bool) -> (Self, Vec<bool>) {
        // For the ops of steps: whether they stay.
        let mut stays: Vec<Option<bool>> = vec![None; self.ops.len()];
        for (number, step) in self.steps().iter().enumerate() {
            let wanted = wanted(number);
            step.ops().iter().for_each(|&op| *stays[op].get_or_insert(false) |= wanted);
        }
        let (mut ops, mut in_gap) = (Vec::new(), Vec::new());
        let (mut transfer, mut previous, mut gap_from, mut is_gap) =
            (wanted(0), wanted(0), 0, false);
        let (mut prim, mut queued, mut broken) = (None, false, false);
        for (op, own) in self.ops.iter().zip(stays) {
            let write = if let Op::Write(write) = op { Some(*write) } else { None };
            let is_vertex = write.is_some_and(|write| write.is_vertex());
            let stays = match (op, write.map(|write| write.register())) {
                (Op::Image(_), _) | (_, Some(Address::HWREG)) => Some(transfer),
                (_, Some(Address::TRXDIR)) => own.inspect(|&own| transfer = own),
                (_, Some(Address::PRIM)) => {
                    (prim, queued, broken) = (write, false, false);
                    None
                }
                // A vertex that completes nothing goes with the step before it.
                _ if is_vertex => own.or(Some(previous)),
                _ => own,
            };
            previous = stays.unwrap_or(previous);
            match (stays, write) {
                (None, _) => ops.push(op.clone()),
                (Some(true), _) => {
                    if is_vertex && queued && broken {
                        // Or the strip would join up across the vertices that have gone.
                        ops.extend(prim.filter(is_strip).map(Op::Write));
                    }
                    (queued, broken) = (queued || is_vertex, broken && !is_vertex);
                    in_gap.resize(gap_from, false);
                    in_gap.resize(ops.len() + 1, is_gap);
                    ops.push(op.clone());
                    (gap_from, is_gap) = (ops.len(), false);
                }
                (Some(false), write) => {
                    (is_gap, broken) = (true, broken || is_vertex);
                    ops.extend(write.and_then(without_load).map(Op::Write));
                }
            }
        }
        in_gap.resize(ops.len(), is_gap);
        (Self { ops }, in_gap)
    }

    /// Works backwards from the registers wanted `at_end`, and drops the ops that `may_drop`
    /// accepts and nothing needs. Also returns what is still wanted at the start.
    fn pruned(
        &self,
        needs: impl Fn(&Settings, Work, Address) -> Set,
        may_drop: impl Fn(usize) -> bool,
        at_end: Set,
    ) -> (Self, Set) {
        let marker = |op: &Op| match op {
            Op::Tag(tag) if tag.head.nloop() == 0 => {
                Part::Setting { gives: set(EMPTY_TAG), needs: 0 }
            }
            Op::Image(_) => Part::Action { gives: 0, needs: 0 },
            _ => Part::Marker,
        };
        let mut parts: Vec<Part> = self.ops.iter().map(marker).collect();
        self.walk(|at, write, settings, step| {
            let (gives, also) = effect(write, settings);
            let work = step.map(|step| step.work).or(write.is_vertex().then_some(Work::Primitive));
            parts[at] = match work {
                Some(work) => {
                    Part::Action { gives, needs: also | needs(settings, work, write.register()) }
                }
                None if write.register() == Address::HWREG => Part::Action { gives: 0, needs: 0 },
                None => Part::Setting { gives, needs: also },
            };
        });
        let (mut wanted, mut ops) = (at_end, Vec::new());
        for (at, (op, part)) in self.ops.iter().zip(parts).enumerate().rev() {
            match part {
                Part::Setting { gives, needs } if wanted & gives != 0 => {
                    wanted = wanted & !gives | needs
                }
                Part::Setting { .. } if may_drop(at) => continue,
                Part::Action { gives, needs } => wanted = (wanted | needs) & !gives,
                // A tag with nothing left under it.
                Part::Marker
                    if matches!((op, ops.last()), (Op::Tag(_), None | Some(Op::Tag(_)))) =>
                {
                    continue;
                }
                _ => {}
            }
            ops.push(op.clone());
        }
        ops.reverse();
        (Self { ops }, wanted)
    }
}

fn is_strip(prim: &Write) -> bool {
    matches!(gs::reg::Prim(prim.value).kind(), PrimKind::LineStrip | PrimKind::TriangleStrip)
}

/// What is left of a write whose step is dropped: a TEX0 or TEX2 still sets its fields.
fn without_load(write: Write) -> Option<Write> {
    let is_texture = matches!(write.register().whole(), Address::TEX0_1 | Address::TEX0_2);
    is_texture.then(|| Write { value: Tex0(write.value).with_cld(Cld::Keep).0, ..write })
}

/// The part of TEX0 or PRIM that TEX2 or PRMODE can write.
fn part_of(address: Address) -> Set {
    match address {
        Address::TEX0_1 => set(Address::TEX2_1),
        Address::TEX0_2 => set(Address::TEX2_2),
        Address::PRIM => set(Address::PRMODE),
        _ => 0,
    }
}

fn read_by(settings: &Settings, work: Work, trigger: Address) -> Set {
    let registers = settings.registers(work, trigger).into_iter();
    registers.fold(0, |all, address| all | set(address) | part_of(address))
}

/// The registers that a write sets, and those that decide how.
fn effect(write: &Write, settings: &Settings) -> (Set, Set) {
    let (address, control) = (write.register(), set(Address::PRMODECONT));
    match (address, address.context()) {
        (Address::PRIM, _) if settings.uses_prmode() => (set(address), control),
        (Address::PRIM, _) => (set(address) | part_of(address), control),
        (Address::PRMODE, _) if settings.uses_prmode() => (set(address), control),
        (Address::PRMODE, _) => (set(IGNORED_PRMODE), control),
        (Address::TEX0_1 | Address::TEX0_2, Some(context)) => {
            let tex1 = Address::TEX1_1.in_context(context);
            let needs = if Tex1(settings.at(tex1)).mtba() { set(tex1) } else { 0 };
            (set(address) | part_of(address), needs)
        }
        _ => (set(address), 0),
    }
}
