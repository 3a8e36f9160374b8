//! What the suite promises about its tiers.

mod editions;
mod margins;
mod tiers;
