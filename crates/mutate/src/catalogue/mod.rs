//! What each mutant changes, as data. The `machine` carries it out.

mod change;
mod display;
mod excuses;
mod generate;
mod order;
mod rules;

pub(crate) use change::{Change, Edit, Form, Route, TagPart, User};
pub(crate) use excuses::excuse;
pub(crate) use generate::all;
pub(crate) use order::Stage;
pub(crate) use rules::Rule;
