//! From a game's dump to the one draw that an emulator gets wrong.
//!
//! The dump is read in `parts`, each of which stands alone. A `survey` compares the ends of its
//! frames, and picks the worst damage. An [`experiment::Inquiry`] cuts that down and names the
//! suspects, and the `report` writes what is left as a scene.

mod origin;
mod page;
mod parts;
mod reduction;
mod report;
mod search;
mod survey;

pub use origin::Origin;
pub use reduction::{Culprit, Options, Reduction, Symptom};
pub use report::FILES;
pub use search::{Stage, reduce};
