//! Naming the kinds of fault that are in the catalogue.

pub(crate) mod isolate;
pub(crate) mod reproduce;
pub(crate) mod verdict;
