//! Why some mutants cannot be caught by the core tier.

use super::Change;

pub(crate) fn excuse(change: Change) -> Option<&'static str> {
    match change {
        Change::Register(gs::reg::Address::TEXFLUSH, _) => Some("The model has no texture cache."),
        _ => None,
    }
}
