//! Listing and trimming dumps.

mod draws;
mod trim;
