//! The steps of a script: each primitive, transfer and palette load.

use gs::reg::{Address, Direction, PrimKind, Tex0, TrxDir};

use super::op::{Op, Script, Write};
use super::settings::{Settings, Work, may_load};

/// One thing that a script has the GS do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// What it does.
    pub work: Work,
    /// The register whose write sets it off.
    pub trigger: Address,
    /// The places in [`Script::ops`] of its vertices, the last repeated if there are under three.
    ops: [u32; 3],
}

impl Step {
    /// The place in [`Script::ops`] of the write that sets it off.
    pub fn at(&self) -> usize {
        self.ops[2] as usize
    }

    /// The places of all its vertices, or else of that write.
    pub fn ops(&self) -> [usize; 3] {
        self.ops.map(|op| op as usize)
    }
}

impl Script {
    /// Every step, in order.
    pub fn steps(&self) -> Vec<Step> {
        let mut steps = Vec::new();
        self.walk(|_, _, _, step| steps.extend(step));
        steps
    }

    /// Calls `visit` for each step, with the registers as they then stand.
    pub fn each_step(&self, mut visit: impl FnMut(Step, &Settings)) {
        self.walk(|_, _, settings, step| step.into_iter().for_each(|step| visit(step, settings)));
    }

    /// Calls `visit` after each write, with its place and the step that it sets off, if any.
    pub fn walk(&self, mut visit: impl FnMut(usize, &Write, &Settings, Option<Step>)) {
        let (mut settings, mut queue) = (Settings::default(), Vec::new());
        for (at, op) in self.ops.iter().enumerate() {
            let Op::Write(write) = op else { continue };
            settings.apply(write);
            let trigger = write.register();
            let alone = |work| Step { work, trigger, ops: [at as u32; 3] };
            let step = match trigger {
                Address::PRIM => {
                    queue.clear();
                    None
                }
                _ if write.is_vertex() => {
                    let draws = matches!(trigger, Address::XYZ2 | Address::XYZF2);
                    let work = if draws { Work::Primitive } else { Work::Suppressed };
                    let ops = kick(&mut queue, settings.prim().kind(), at as u32);
                    ops.map(|ops| Step { work, trigger, ops })
                }
                Address::TRXDIR => Some(alone(match TrxDir(write.value).xdir() {
                    Direction::Upload => Work::Upload,
                    Direction::Copy => Work::Copy,
                    _ => Work::OtherTransfer,
                })),
                Address::TEX0_1 | Address::TEX0_2 | Address::TEX2_1 | Address::TEX2_2 => {
                    may_load(Tex0(write.value)).then(|| alone(Work::Load))
                }
                _ => None,
            };
            visit(at, write, &settings, step);
        }
    }
}

/// Queues a vertex, and returns the primitive that it completes.
fn kick(queue: &mut Vec<u32>, kind: PrimKind, vertex: u32) -> Option<[u32; 3]> {
    let needed = match kind {
        PrimKind::Point | PrimKind::Reserved => 1,
        PrimKind::Line | PrimKind::LineStrip | PrimKind::Sprite => 2,
        _ => 3,
    };
    queue.push(vertex);
    (queue.len() >= needed).then(|| {
        let ops = std::array::from_fn(|index| queue.get(index).copied().unwrap_or(vertex));
        match kind {
            PrimKind::LineStrip | PrimKind::TriangleStrip => _ = queue.remove(0),
            PrimKind::TriangleFan => _ = queue.remove(1),
            _ => queue.clear(),
        }
        ops
    })
}
