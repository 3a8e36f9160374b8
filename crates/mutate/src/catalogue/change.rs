//! The kinds of change, with their names and suspects.

use std::fmt;

use gs::Psm;
use gs::reg::{Address, Context, Field};

use super::display::DisplayField;
use super::order::Stage;
use super::rules::Rule;
use crate::Family;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    /// A field is misread whenever its register is written.
    Field(Field, Edit),
    /// A write to this address goes astray.
    Register(Address, Route),
    /// In this context, the field has the other one's value.
    Borrowed(Field, Context),
    /// A draw keeps the field's last value if nothing else has changed.
    Stale(Field),
    /// The first field is neutral while the second has this value.
    Pair(Field, Field, u64),
    /// A bit of a GIFtag reads as zero.
    Tag(TagPart, u32),
    /// A descriptor is skipped in one form.
    Descriptor(Form, Address),
    /// A field loses its top bit in one form.
    Narrow(Form, Field),
    /// For one format and one user, this bit of x (0) or y (1) is lost.
    Coordinate(User, Psm, usize, u32),
    /// A local copy to this format does nothing.
    NoCopy(Psm),
    /// The first stage moves to just before the second.
    Order(Stage, Stage),
    Rule(Rule),
    Display(DisplayField),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Edit {
    Stuck { bit: u32, high: bool },
    Ignored,
    Taken { value: u64, taken_for: u64 },
    Plus,
    Minus,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Route {
    Lost,
    OtherContext,
    BothContexts,
    /// Nothing happens until PRIM is next written.
    Waits,
    /// Nothing happens if the value is the same as last time.
    NotRepeated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Packed,
    RegList,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TagPart {
    Nloop,
    Prim,
    Nreg,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum User {
    Texture,
    Upload,
}

impl Edit {
    pub(crate) fn apply(self, field: Field, register: u64) -> u64 {
        let old = field.read(register);
        let new = match self {
            Self::Stuck { bit, high } => old & !(1 << bit) | u64::from(high) << bit,
            Self::Ignored => field.neutral(),
            Self::Taken { value, taken_for } if old == value => taken_for,
            Self::Taken { .. } => old,
            Self::Plus => (old + 1).min(field.max()),
            Self::Minus => old.saturating_sub(1),
        };
        field.write(register, new)
    }
}

impl Form {
    fn suspect(self) -> &'static str {
        ["GIF.PACKED", "GIF.REGLIST"][self as usize]
    }
}

impl TagPart {
    /// Its lowest bit in the tag, and its width.
    pub(crate) fn place(self) -> (u32, u32) {
        [(0, 15), (47, 11), (60, 4)][self as usize]
    }

    fn suspect(self) -> &'static str {
        ["GIF.NLOOP", "GIF.PRE", "GIF.NREG"][self as usize]
    }
}

impl User {
    fn suspect(self) -> &'static str {
        ["TEX0.PSM", "BITBLTBUF.DPSM"][self as usize]
    }
}

impl Change {
    pub(crate) fn family(self) -> Family {
        match self {
            Self::Field(_, Edit::Stuck { .. }) => Family::Bit,
            Self::Field(..) => Family::Value,
            Self::Register(_, Route::OtherContext | Route::BothContexts) => Family::Context,
            Self::Borrowed(..) => Family::Context,
            Self::Register(..) => Family::Register,
            Self::Stale(_) => Family::Stale,
            Self::Pair(..) => Family::Pair,
            Self::Tag(..) | Self::Descriptor(..) | Self::Narrow(..) => Family::Gif,
            Self::Rule(rule) if rule.name().starts_with("GIF.") => Family::Gif,
            Self::Coordinate(..) | Self::NoCopy(_) => Family::Address,
            Self::Order(..) => Family::Order,
            Self::Rule(_) => Family::Rule,
            Self::Display(_) => Family::Display,
        }
    }

    pub(crate) fn suspects(self) -> Vec<String> {
        let words = |words: &str| words.split_whitespace().map(String::from).collect::<Vec<_>>();
        let register = |address: Address| {
            let name = address.register().unwrap_or_default().to_owned();
            std::iter::once(name).chain(Field::at(address).map(|field| field.to_string()))
        };
        match self {
            Self::Field(field, _) | Self::Stale(field) => vec![field.to_string()],
            Self::Borrowed(field, _) => words(&format!("{field} PRIM.CTXT")),
            Self::Register(address, _) => register(address).collect(),
            Self::Pair(lost, condition, _) => words(&format!("{lost} {condition}")),
            Self::Tag(part, _) => words(part.suspect()),
            Self::Descriptor(form, address) => {
                words(form.suspect()).into_iter().chain(register(address)).collect()
            }
            Self::Narrow(form, field) => words(&format!("{} {field}", form.suspect())),
            Self::Coordinate(user, ..) => words(user.suspect()),
            Self::NoCopy(_) => words("BITBLTBUF.DPSM BITBLTBUF.SPSM TRXDIR.XDIR"),
            Self::Order(moved, before) => words(&[moved.suspects(), before.suspects()].join(" ")),
            Self::Rule(rule) => {
                let place = rule.name().split(':').next().unwrap_or_default();
                words(&format!("{place} {}", rule.other_suspects()))
            }
            Self::Display(field) => words(field.name()),
        }
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = |field: Field, n| field.value_name(n).map_or(n.to_string(), String::from);
        match *self {
            Self::Field(field, edit) => match edit {
                Edit::Stuck { bit, high } => write!(f, "{field}:bit{bit}={}", u8::from(high)),
                Edit::Ignored => write!(f, "{field}:ignored"),
                Edit::Taken { value: from, taken_for } => {
                    write!(f, "{field}:{}-as-{}", value(field, from), value(field, taken_for))
                }
                Edit::Plus => write!(f, "{field}:plus-one"),
                Edit::Minus => write!(f, "{field}:minus-one"),
            },
            Self::Register(address, route) => {
                let route = match route {
                    Route::Lost => "lost",
                    Route::OtherContext => "to-other-context",
                    Route::BothContexts => "to-both-contexts",
                    Route::Waits => "waits-for-prim",
                    Route::NotRepeated => "repeat-skipped",
                };
                write!(f, "{address}:{route}")
            }
            Self::Borrowed(field, context) => {
                write!(f, "{field}:from-context{}", 2 - context as usize)
            }
            Self::Stale(field) => write!(f, "{field}:stale"),
            Self::Pair(lost, condition, n) => {
                write!(f, "{lost}:lost-if:{condition}={}", value(condition, n))
            }
            Self::Tag(part, bit) => write!(f, "{}:bit{bit}=0", part.suspect()),
            Self::Descriptor(form, address) => write!(f, "{}:{address}:lost", form.suspect()),
            Self::Narrow(form, field) => write!(f, "{}:{field}:top-bit-lost", form.suspect()),
            Self::Coordinate(user, psm, axis, bit) => {
                write!(f, "{}:{psm}:{}{bit}=0", user.suspect(), ["x", "y"][axis])
            }
            Self::NoCopy(psm) => write!(f, "BITBLTBUF.DPSM:{psm}:not-copied"),
            Self::Order(moved, before) => {
                write!(f, "ORDER:{}-before-{}", moved.name(), before.name())
            }
            Self::Rule(rule) => f.write_str(rule.name()),
            Self::Display(field) => write!(f, "{}:lost", field.name()),
        }
    }
}
