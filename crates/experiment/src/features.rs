//! What a program uses, in the words of the table of fields.

use std::collections::BTreeSet;

use gs::display::{DispFb, Display, Pmode, Privileged, Smode2};
use gs::gif::Mode;
use gs::reg::{Address, Field, FieldInfo, Rgbaq, Values};
use program::script::{Form, Op, Work};

use crate::{Specimen, Suspect};

/// One thing that a program may or may not do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Feature {
    /// A field of few values has this one, where it bears on a step.
    Is(Field, u64),
    /// A number has this bit set, likewise.
    Bit(Field, u32),
    /// A number is not neutral, likewise.
    Set(Field),
    /// A register or a part of the GIF is used at all.
    Uses(Suspect),
}

pub(crate) type Features = BTreeSet<Feature>;

impl Feature {
    pub(crate) fn suspect(self) -> Suspect {
        match self {
            Self::Is(field, _) | Self::Bit(field, _) | Self::Set(field) => Suspect::Field(field),
            Self::Uses(suspect) => suspect,
        }
    }

    /// A phrase that can follow "uses".
    pub(crate) fn phrase(self) -> String {
        match self {
            Self::Is(field, value) => format!("{field} = {}", field.describe(value)),
            Self::Bit(field, bit) => format!("bit {bit} of {field}"),
            Self::Set(field) => format!("a {field} other than {}", field.describe(field.neutral())),
            Self::Uses(suspect) => suspect.to_string(),
        }
    }
}

/// Whether each of a field's values is a case of its own, and not a point on a scale.
pub(crate) fn is_choice(field: Field) -> bool {
    field.width() <= 2 || matches!(field.values(), Values::Choice(_) | Values::Format(..))
}

/// Each field that bears on some step, with each value that it has, in the table's order.
pub(crate) fn live(specimen: &Specimen) -> BTreeSet<(Field, u64)> {
    let (mut all, mut before) = (BTreeSet::new(), Vec::new());
    specimen.script.each_step(|step, settings| {
        // Most are as they were at the step before, which is quicker to see than to insert them.
        let now = settings.fields(step.work, step.trigger);
        all.extend((0..).zip(&now).filter(|&(at, it)| before.get(at) != Some(it)).map(|at| *at.1));
        before = now;
    });
    all
}

pub(crate) fn of(specimen: &Specimen) -> Features {
    let mut features = Features::new();
    for (field, value) in live(specimen) {
        if is_choice(field) {
            features.insert(Feature::Is(field, value));
        } else if value != field.neutral() {
            features.insert(Feature::Set(field));
            let bits = (0..field.width())
                .filter(|bit| value >> bit & 1 == 1 && field.values() != Values::Float);
            features.extend(bits.map(|bit| Feature::Bit(field, bit)));
        }
    }
    let mut uses = BTreeSet::new();
    specimen.script.ops.iter().for_each(|op| uses.extend(used_by(op)));
    if specimen.script.steps().iter().any(|step| step.work == Work::Suppressed) {
        uses.insert(Suspect::register(Address::XYZ3));
    }
    if let Some(screen) = specimen.view.screen {
        let view = specimen.view;
        uses.extend(display(&screen, &Privileged::showing(view.frame, view.width, view.height)));
    }
    features.extend(uses.into_iter().map(Feature::Uses));
    features
}

fn used_by(op: &Op) -> Vec<Suspect> {
    let gif = |applies: bool, name| applies.then_some(Suspect::gif(name));
    let found = match op {
        Op::Tag(tag) => [
            gif(tag.head.nloop() == 0, "NLOOP"),
            gif(tag.head.nreg() == 0 && tag.head.flg() != Mode::Image, "NREG"),
            gif(!tag.head.eop(), "EOP"),
            gif(tag.head.pre(), "PRE"),
        ],
        Op::Write(write) => {
            use Address as A;
            let is_rare = matches!(
                write.register(),
                A::TEX2_1
                    | A::TEX2_2
                    | A::PRMODE
                    | A::XYZ3
                    | A::XYZF2
                    | A::XYZF3
                    | A::HWREG
                    | A::FOG
            );
            let has_q = write.register() == A::RGBAQ && Rgbaq(write.value).q() != 1.0;
            [
                is_rare.then(|| Suspect::register(write.register())),
                gif(write.is_skipped(), "NOP").or(gif(write.form == Form::Packed && has_q, "Q")),
                gif(write.form == Form::Packed, "PACKED")
                    .or(gif(write.form == Form::RegList, "REGLIST")),
                gif(write.form == Form::Adc, "ADC")
                    .or(gif(write.address != write.register(), "A+D")),
            ]
        }
        Op::Image(_) => [gif(true, "IMAGE"), None, None, None],
        _ => [None; 4],
    };
    found.into_iter().flatten().collect()
}

/// The fields in which `screen` differs from a `plain` display of the frame.
fn display(screen: &Privileged, plain: &Privileged) -> Vec<Suspect> {
    let differ = |name, fields: &'static [FieldInfo], a: u64, b: u64| {
        let changed = fields.iter().filter(move |field| field.read(a) != field.read(b));
        changed.map(move |field| Suspect::Other(name, field.name))
    };
    let mut all: Vec<_> = differ("PMODE", Pmode::FIELDS, screen.pmode.0, plain.pmode.0).collect();
    all.extend(differ("SMODE2", Smode2::FIELDS, screen.smode2.0, plain.smode2.0));
    let shown = plain.circuits[usize::from(!plain.pmode.en1())];
    for (circuit, _) in
        screen.circuits.iter().zip([screen.pmode.en1(), screen.pmode.en2()]).filter(|at| at.1)
    {
        all.extend(differ("DISPFB", DispFb::FIELDS, circuit.dispfb.0, shown.dispfb.0));
        all.extend(differ("DISPLAY", Display::FIELDS, circuit.display.0, shown.display.0));
    }
    all.extend((screen.bgcolor != plain.bgcolor).then_some(Suspect::Other("BGCOLOR", "")));
    all
}
