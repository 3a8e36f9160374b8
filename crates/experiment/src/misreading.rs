//! Ways to get one field or one register wrong.
//!
//! Many faults come down to that. If the model, so misled, draws the emulator's very picture, the
//! field is found without another run.

use std::collections::BTreeSet;
use std::fmt;

use gs::reg::{Address, Context, Field, Values};
use gs::{Picture, Profile};
use judge::distance;
use program::script::{Op, Script, Write};

use crate::features::is_choice;
use crate::features::live;
use crate::leeway::pixels;
use crate::{Specimen, Suspect};

/// One way to misread a script.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Misreading {
    pub(crate) slip: Slip,
    scope: Scope,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Slip {
    /// A bit reads as 0, or as 1.
    Bit(Field, u32, bool),
    /// One value is taken for another.
    Value(Field, u64, u64),
    /// Every value is taken for this one.
    Always(Field, u64),
    Offset(Field, i64),
    /// The value is shifted left, or right if this is negative.
    Shift(Field, i32),
    /// The first field gets the value of the second.
    Copy(Field, Field),
    Swap(Field, Field),
    /// Writes to the register are lost.
    Lost(Address),
    /// Writes to the first register go to the second.
    Redirect(Address, Address),
}

/// Which writes it touches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Scope {
    All,
    In(bool),
    /// The register's last write, which stands for a fault that depends on something else.
    Last,
}

impl Misreading {
    /// Every misreading of the fields that `wanted` accepts, and of their registers.
    pub(crate) fn candidates(specimen: &Specimen, wanted: impl Fn(Field) -> bool) -> Vec<Self> {
        let live: BTreeSet<_> =
            live(specimen).iter().map(|(field, _)| (field.register(), field.name())).collect();
        let mut all = BTreeSet::new();
        for write in specimen.script.writes() {
            let address = write.register();
            let is_read = |field: &Field| {
                let whole = address.whole().register().unwrap_or_default();
                live.contains(&(whole, field.name()))
                    || write.is_vertex()
                    || field.values() == Values::Flag
            };
            let fields: Vec<Field> =
                Field::at(address).filter(|&at| is_read(&at) && wanted(at)).collect();
            let mut slips: Vec<_> = fields.iter().flat_map(|&at| slips(at, write)).collect();
            if !fields.is_empty() || address.fields().is_empty() || address.context().is_some() {
                slips.extend(register_slips(address));
            }
            all.extend(slips.into_iter().map(|slip| Self { slip, scope: Scope::All }));
        }
        all.into_iter().filter(|it| it.touches(&specimen.script)).collect()
    }

    /// The same slip in fewer writes.
    pub(crate) fn narrower(self) -> Vec<Self> {
        let contexts = [Scope::In(false), Scope::In(true)].into_iter();
        let has_contexts = self.address().context().is_some() && self.field().is_some();
        contexts
            .filter(|_| has_contexts)
            .chain([Scope::Last])
            .map(|scope| Self { scope, ..self })
            .collect()
    }

    /// Whether it is meant for every program, and not just for one write.
    pub(crate) fn is_general(self) -> bool {
        self.scope != Scope::Last
    }

    pub(crate) fn field(self) -> Option<Field> {
        use Slip::*;
        match self.slip {
            Bit(field, ..) | Value(field, ..) | Always(field, _) | Offset(field, _) => Some(field),
            Shift(field, _) | Copy(field, _) | Swap(field, _) => Some(field),
            Lost(_) | Redirect(..) => None,
        }
    }

    fn address(self) -> Address {
        match (self.slip, self.field()) {
            (Slip::Lost(address) | Slip::Redirect(address, _), _) => address,
            (_, field) => field.map_or(Address::PRIM, |field| field.address(Context::One)),
        }
    }

    pub(crate) fn suspect(self) -> Suspect {
        self.field().map_or(Suspect::register(self.address()), Suspect::Field)
    }

    /// How readily a programmer makes this slip, from 0 to 1.
    pub(crate) fn plausibility(self) -> f64 {
        let slip = match self.slip {
            // A feature that is off can be mimicked through any of its fields, and is the simplest account.
            Slip::Bit(field, _, false) if field.values() == Values::Flag => 1.0,
            Slip::Bit(_, _, false) => 0.9,
            Slip::Lost(_) | Slip::Always(_, 0) => 0.89,
            Slip::Value(_, from, to) if from.abs_diff(to) == 1 => 0.88,
            Slip::Bit(..) | Slip::Redirect(..) | Slip::Swap(..) | Slip::Always(..) => 0.86,
            _ => 0.82,
        };
        slip * if self.scope == Scope::All { 1.0 } else { 0.95 }
    }

    /// What becomes of a write, if it is changed. `Some(None)` is a write that is lost.
    fn misread(self, write: &Write) -> Option<Option<Write>> {
        let (address, bits) = (write.register(), write.value);
        let in_scope = match self.scope {
            Scope::In(second) => address.context() == Some(Context::ALL[usize::from(second)]),
            _ => true,
        };
        let Some(field) = self.field() else {
            return (address == self.address()).then(|| match self.slip {
                Slip::Redirect(_, to) => Some(Write::new(to, bits)),
                _ => None,
            });
        };
        (in_scope
            && address.0.wrapping_sub(self.address().0) < 2
            && address.in_context(Context::One) == self.address())
        .then_some(())?;
        let old = field.read(bits);
        let value = match self.slip {
            Slip::Bit(_, bit, set) => field.write(bits, old & !(1 << bit) | u64::from(set) << bit),
            Slip::Value(_, from, to) => field.write(bits, if old == from { to } else { old }),
            Slip::Always(_, value) => field.write(bits, value),
            Slip::Offset(_, by) => field.write(bits, old.wrapping_add_signed(by)),
            Slip::Shift(_, by) => field.write(bits, if by < 0 { old >> -by } else { old << by }),
            Slip::Copy(_, other) => field.write(bits, other.read(bits)),
            Slip::Swap(_, other) => other.write(field.write(bits, other.read(bits)), old),
            _ => bits,
        };
        let mut write = *write;
        write.value = value;
        (value != bits).then_some(Some(write))
    }

    pub(crate) fn touches(self, script: &Script) -> bool {
        script.writes().any(|write| self.misread(write).is_some())
    }

    pub(crate) fn writes_touched(self, script: &Script) -> usize {
        script.writes().filter(|write| self.misread(write).is_some()).count()
    }

    /// Whether it changes `field`, which may be written through TEX2 or PRMODE.
    pub(crate) fn concerns(self, field: Field) -> bool {
        let address = self.address().whole().in_context(Context::One);
        address == field.address(Context::One)
            && self.field().is_none_or(|own| own.name() == field.name())
    }

    /// What the model draws if it misreads `specimen` so.
    pub(crate) fn draw(self, specimen: &Specimen, profile: Profile) -> Picture {
        self.apply(specimen).draw(profile)
    }

    /// What a right GS would have to be sent, to do the same.
    pub(crate) fn apply(self, specimen: &Specimen) -> Specimen {
        let misread = |op: &Op| if let Op::Write(write) = op { self.misread(write) } else { None };
        let ops = &specimen.script.ops;
        let last = ops.iter().rposition(|op| misread(op).is_some());
        let edit = |(at, op): (usize, &Op)| match misread(op) {
            Some(write) if self.scope != Scope::Last || Some(at) == last => write.map(Op::Write),
            _ => Some(op.clone()),
        };
        specimen.with_script(Script { ops: ops.iter().enumerate().filter_map(edit).collect() })
    }
}

fn slips(field: Field, write: &Write) -> Vec<Slip> {
    let value = field.read(write.value);
    let mut all: Vec<_> =
        (0..field.width()).map(|bit| Slip::Bit(field, bit, value >> bit & 1 == 0)).collect();
    if field.width() == 1 {
        return all;
    }
    all.extend([0, field.neutral()].map(|value| Slip::Always(field, value)));
    if is_choice(field) {
        all.extend(
            (0..=field.max())
                .filter(|&to| field.exists(to))
                .map(|to| Slip::Value(field, value, to)),
        );
    } else if field.values() != Values::Float {
        let steps: &[i64] = if field.values() == Values::Sixteenths { &[1, 8, 16] } else { &[1] };
        all.extend(
            steps.iter().flat_map(|&by| [Slip::Offset(field, by), Slip::Offset(field, -by)]),
        );
        all.extend([1, -1, 4, -4].map(|by| Slip::Shift(field, by)));
    }
    let is_alike = |other: &Field| {
        *other != field && (other.values(), other.width()) == (field.values(), field.width())
    };
    for other in Field::at(write.register()).filter(is_alike) {
        all.extend([
            Slip::Copy(field, other),
            Slip::Swap(Ord::min(field, other), Ord::max(field, other)),
        ]);
    }
    all
}

fn register_slips(address: Address) -> Vec<Slip> {
    use Address as A;
    let twins = match address {
        A::XYZ2 => vec![A::XYZF2, A::XYZ3],
        A::XYZF2 => vec![A::XYZ2, A::XYZF3],
        A::XYZ3 => vec![A::XYZ2, A::XYZF3],
        A::XYZF3 => vec![A::XYZF2, A::XYZ3],
        _ => vec![
            address.whole(),
            address.in_context(Context::One),
            address.in_context(Context::Two),
        ],
    };
    let others = twins.into_iter().filter(|&twin| twin != address);
    let lost = address.name().map(|_| Slip::Lost(address));
    others.map(|twin| Slip::Redirect(address, twin)).chain(lost).collect()
}

/// How many pixels of two pictures are more than `slack` levels apart.
pub(crate) fn differing(a: &Picture, b: &Picture, slack: u8) -> u32 {
    if (a.width(), a.height()) != (b.width(), b.height()) {
        return u32::MAX;
    }
    let pairs = pixels(a).iter().zip(pixels(b));
    pairs.filter(|(a, b)| a != b && distance(**a, **b) > slack).count() as u32
}

/// A clause that can follow "if".
impl fmt::Display for Misreading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.slip {
            Slip::Bit(field, _, set) if field.width() == 1 => {
                write!(f, "{field} is taken as {}", u8::from(set))
            }
            Slip::Bit(field, bit, false) => write!(f, "bit {bit} of {field} is dropped"),
            Slip::Bit(field, bit, true) => write!(f, "bit {bit} of {field} is stuck at 1"),
            Slip::Value(field, from, to) => {
                write!(f, "{field} = {} is taken for {}", field.describe(from), field.describe(to))
            }
            Slip::Always(field, value) => {
                write!(f, "{field} is always taken as {}", field.describe(value))
            }
            Slip::Offset(field, by) => {
                write!(f, "{field} is {} too {}", by.abs(), if by < 0 { "low" } else { "high" })
            }
            Slip::Shift(field, by) => write!(
                f,
                "{field} is {} by {}",
                if by < 0 { "divided" } else { "multiplied" },
                1 << by.abs()
            ),
            Slip::Copy(field, other) => write!(f, "{other} is used for {field}"),
            Slip::Swap(field, other) => write!(f, "{field} and {other} change places"),
            Slip::Lost(address) => write!(f, "a write to {address} is lost"),
            Slip::Redirect(from, to) => write!(f, "a write to {from} is taken for one to {to}"),
        }?;
        match self.scope {
            Scope::All => Ok(()),
            Scope::In(second) => write!(f, " in context {}", 1 + u8::from(second)),
            Scope::Last => f.write_str(", the last time only"),
        }
    }
}
